/* Each operation on every combination of edge values, against the interpreter, with its operands
 * arriving in each way that selection tells apart. */
#include "backend/backend.h"
#include "base/cpu.h"
#include "base/memory.h"
#include "ir/builder.h"
#include "testing.h"

#include <math.h>

static const uint32_t edges[] = {
    0,          1,          2,          31,         32,         33,         127,        128,
    256,        0x00007fff, 0x80008000, 0x0000ffff, 0x7fffffff, 0x80000000, 0xffffff80, 0xffffffff,
    0x007fffff, 0x00800000, 0x3effffff, 0x3f000000, 0xbf000000, 0x3f800000, 0x3f800001, 0xbfc00000,
    0x40200000, 0x4effffff, 0x4f000000, 0xcf000000, 0x7f7fffff, 0x7f800000, 0xff800000, 0x7f800001,
};

enum {
    EDGE_COUNT = BASE_COUNT(edges),
    CASE_COUNT = EDGE_COUNT * EDGE_COUNT,
    ROW_SIZE = CASE_COUNT * 4,
    MAX_SOURCES = 3,
};

/* A case's operands, constants apart, are a column of this. */
static uint32_t inputs[MAX_SOURCES][CASE_COUNT];

typedef enum route {
    PER_LANE,
    MASKED, /* Per lane, and some lanes of the result are cleared. */
    UNIFORM,
    STEERING, /* Uniform, and a branch depends on the result. */
} route;

typedef struct trial {
    ir_opcode opcode;
    bool on_bools;
    route route;
    uint32_t constants; /* A bit for each operand that is one: then there is a row for each edge. */
} trial;

static int fill_inputs(void **state) {
    (void)state;
    for (uint32_t i = 0; i < CASE_COUNT; i++) {
        inputs[0][i] = edges[i % EDGE_COUNT];
        inputs[1][i] = edges[i / EDGE_COUNT];
        inputs[2][i] = edges[(i * 7 + i / EDGE_COUNT * 3) % EDGE_COUNT];
    }
    return 0;
}

static uint32_t row_count(const trial *test) {
    return test->constants ? EDGE_COUNT : 1;
}

static ir_value add_operand(ir_builder *builder, const trial *test, uint32_t index, ir_value offset,
                            uint32_t row) {
    char letter = ir_opcodes[test->opcode].operands[index];
    uint32_t input = index - (test->constants && test->constants < 1U << index);
    ir_address address = {ir_argument(builder, 0), offset, input * ROW_SIZE, false};
    ir_value word = test->constants >> index & 1 ? ir_word(builder, edges[row])
                    : test->route < UNIFORM      ? ir_load_lanes(builder, address)
                                                 : ir_load(builder, address);
    bool is_bool = letter == 'b' || (letter == '*' && test->on_bools);
    return is_bool ? ir_binary_word(builder, IR_SLESS, word, 2) : word;
}

static ir_value clear_some_lanes(ir_builder *builder, ir_value value) {
    ir_value pair = ir_binary_word(builder, IR_AND, ir_lane_index(builder), 6);
    ir_value is_kept = ir_binary_word(builder, IR_SLESS, pair, 5);
    return ir_type_of(builder, value) == IR_TYPE_BOOL
               ? ir_binary(builder, IR_AND, value, is_kept)
               : ir_select(builder, is_kept, value, ir_word(builder, 0));
}

static void add_row(ir_builder *builder, const trial *test, ir_value offset, uint32_t row) {
    ir_instruction instruction = {.opcode = (uint8_t)test->opcode};
    for (uint32_t i = 0; ir_opcodes[test->opcode].operands[i]; i++) {
        instruction.operands[i] = add_operand(builder, test, i, offset, row);
    }
    instruction.immediate = test->opcode == IR_SHUFFLE              ? IR_PATTERN(2, 0, 3, 1)
                            : test->opcode == IR_HALVES_SHIFT_RIGHT ? 5
                                                                    : 0;
    ir_value result = ir_insert(builder, instruction);
    if (test->route == MASKED) {
        result = clear_some_lanes(builder, result);
    }
    if (ir_type_of(builder, result) == IR_TYPE_BOOL) {
        result = ir_select(builder, result, ir_word(builder, 7), ir_word(builder, 9));
    }

    ir_address address = {ir_argument(builder, 1), offset, row * ROW_SIZE, false};
    if (test->route < UNIFORM) {
        ir_store_lanes(builder, address, result);
    } else if (test->route == UNIFORM) {
        ir_store(builder, address, result, IR_NONE);
    } else {
        ir_value is_odd_one = ir_binary(builder, IR_EQUAL, result, offset);
        ir_store(builder, address, result, IR_NONE);
        ir_if(builder, is_odd_one);
        ir_store(builder, address, ir_word(builder, 12345), IR_NONE);
        ir_end_if(builder);
    }
}

static ir_program *build(const trial *test, uint32_t lanes) {
    ir_builder *builder = ir_builder_create();
    ir_variable position = ir_declare(builder, IR_TYPE_WORD, 1);
    ir_loop(builder);
    ir_value offset = ir_get(builder, position);
    for (uint32_t row = 0; row < row_count(test); row++) {
        add_row(builder, test, offset, row);
    }
    ir_value next = ir_binary_word(builder, IR_ADD, offset, test->route < UNIFORM ? lanes * 4 : 4);
    ir_set(builder, position, next);
    /* Beside a constant, a few passes through the edges are enough. */
    uint32_t end = test->constants ? 4 * EDGE_COUNT * 4 : ROW_SIZE;
    ir_end_loop(builder, ir_binary_word(builder, IR_ULESS, next, end));
    return ir_finish(builder);
}

static uint32_t *run_program(ir_program *program, backend_kind kind, uint32_t rows) {
    backend_options options = {.kind = kind};
    backend_code *code = backend_compile(program, &options);
    assert_non_null(code);
    void *scratch = base_allocate_bulk(NULL, code->scratch_size);
    uint32_t *results = base_allocate_array(rows, ROW_SIZE);
    base_float_mode mode = base_float_mode_enter();
    backend_run(code, inputs, results, NULL, scratch);
    base_float_mode_leave(mode);
    base_free_bulk(scratch);
    backend_destroy(code);
    return results;
}

static uint32_t *run(const trial *test, backend_kind kind) {
    return run_program(build(test, backend_lanes(kind)), kind, row_count(test));
}

/* A NaN's payload may differ. */
static bool is_new_nan(ir_opcode opcode, const uint32_t *results, uint32_t index) {
    if (opcode >= IR_PAIR_ADD) {
        double pair;
        memcpy(&pair, &results[index & ~1U], sizeof pair);
        return isnan(pair);
    }
    return opcode <= IR_ROUND && opcode != IR_FMIN && opcode != IR_FMAX &&
           isnan(base_bits_float(results[index]));
}

static void compare(const trial *test) {
    uint32_t *expected = run(test, BACKEND_INTERPRETER);
    for (backend_kind kind = BACKEND_INTERPRETER + 1; kind < BACKEND_KIND_COUNT; kind++) {
        uint32_t *actual = backend_is_available(kind) ? run(test, kind) : NULL;
        for (uint32_t i = 0; actual && i < row_count(test) * CASE_COUNT; i++) {
            if (actual[i] != expected[i] &&
                !(is_new_nan(test->opcode, actual, i) && is_new_nan(test->opcode, expected, i))) {
                fail_msg("%s on %s, route %d, constants %x, case %u: %08x and not %08x",
                         ir_opcodes[test->opcode].name, backend_name(kind), test->route,
                         test->constants, i, actual[i], expected[i]);
            }
        }
        base_free(actual);
    }
    base_free(expected);
}

static void compare_operation(trial test) {
    compare(&test);
    const char *letters = ir_opcodes[test.opcode].operands;
    for (uint32_t i = 0; letters[1] && letters[i]; i++) {
        test.constants = 1U << i;
        compare(&test);
    }
}

static void compare_all(route way) {
    if (backend_best() == BACKEND_INTERPRETER) {
        skip();
    }
    ir_opcode last = way < UNIFORM ? IR_PAIR_SQRT : IR_INTERLEAVE_HIGH;
    for (ir_opcode opcode = IR_FADD; opcode <= last; opcode++) {
        /* These two depend on the number of lanes. */
        if (opcode == IR_LANE_INDEX || opcode == IR_ANY_LANE) {
            continue;
        }
        compare_operation((trial){opcode, false, way, 0});
        if (ir_opcodes[opcode].type == IR_TYPE_ANY) {
            compare_operation((trial){opcode, true, way, 0});
        }
    }
}

static void operations_agree_in_every_lane(void **state) {
    (void)state;
    compare_all(PER_LANE);
}

static void operations_agree_under_a_mask(void **state) {
    (void)state;
    compare_all(MASKED);
}

static void operations_agree_on_uniform_values(void **state) {
    (void)state;
    compare_all(UNIFORM);
}

static void operations_agree_in_general_registers(void **state) {
    (void)state;
    compare_all(STEERING);
}

/* A conversion of a scaled clamp of a sum, each with an edge as its constant. A code generator may
 * leave out a guard where it knows what made the operand. */
static ir_program *build_clamps(ir_opcode extreme, uint32_t lanes) {
    ir_builder *builder = ir_builder_create();
    for (uint32_t first = 0; first < EDGE_COUNT; first += lanes) {
        ir_value x = ir_load_lanes(
            builder, (ir_address){ir_argument(builder, 0), .displacement = first * 4});
        ir_value quiet = ir_binary(builder, IR_FADD, x, x);
        for (uint32_t row = 0; row < EDGE_COUNT; row++) {
            ir_value clamped = ir_binary_word(builder, extreme, row % 2 ? quiet : x, edges[row]);
            ir_value limited = ir_binary_word(builder, extreme, quiet, edges[row]);
            ir_value is_number = ir_binary(builder, IR_FEQUAL, limited, limited);
            const ir_value results[] = {
                ir_select(builder, is_number, limited, ir_word(builder, 1)),
                ir_unary(builder, IR_FLOAT_TO_INT, ir_unary(builder, IR_FLOOR, clamped)),
                ir_unary(builder, IR_ROUND_TO_INT, ir_binary_float(builder, IR_FMUL, clamped, 2)),
                ir_unary(builder, IR_ROUND_TO_INT, ir_binary_float(builder, IR_FMUL, clamped, -2)),
            };
            for (uint32_t i = 0; i < BASE_COUNT(results); i++) {
                uint32_t place = row * ROW_SIZE + (i * EDGE_COUNT + first) * 4;
                ir_store_lanes(builder,
                               (ir_address){ir_argument(builder, 1), .displacement = place},
                               results[i]);
            }
        }
    }
    return ir_finish(builder);
}

static void clamps_and_their_conversions_agree(void **state) {
    (void)state;
    backend_kind kind = backend_best();
    if (kind == BACKEND_INTERPRETER) {
        skip();
    }
    for (ir_opcode extreme = IR_FMIN; extreme <= IR_FMAX; extreme++) {
        uint32_t *expected =
            run_program(build_clamps(extreme, IR_MAX_LANES), BACKEND_INTERPRETER, EDGE_COUNT);
        uint32_t *actual =
            run_program(build_clamps(extreme, backend_lanes(kind)), kind, EDGE_COUNT);
        assert_memory_equal(actual, expected, EDGE_COUNT * ROW_SIZE);
        base_free(expected);
        base_free(actual);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operations_agree_in_every_lane),
        cmocka_unit_test(operations_agree_under_a_mask),
        cmocka_unit_test(operations_agree_on_uniform_values),
        cmocka_unit_test(operations_agree_in_general_registers),
        cmocka_unit_test(clamps_and_their_conversions_agree),
    };
    return cmocka_run_group_tests(tests, fill_inputs, NULL);
}

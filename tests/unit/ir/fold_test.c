/* The builder's folds: that they are exact, and that the expected ones happen. */
#include "random_program.h"

#include "ir/maths.h"
#include "testing.h"

enum {
    EXPRESSIONS = 48,
    ROW_SIZE = IR_MAX_LANES * 4,
    MAX_INSTRUCTIONS = 8192,
};

/* Expressions over so few leaves and operations that the shapes which fold keep coming up. */
typedef struct dialect {
    ir_opcode operations[8];
    ir_opcode comparisons[2];
    uint32_t constants[6];
    bool makes_nans;
} dialect;

/* clang-format off */
static const dialect dialects[] = {
    {{IR_AND, IR_OR, IR_XOR, IR_AND_NOT, IR_AND, IR_OR, IR_SHIFT_LEFT, IR_SHIFT_RIGHT},
     {IR_EQUAL, IR_ULESS}, {0, 8, 0xff, 0xffffff, 0xffffff00, 0xffffffff}, false},
    {{IR_SHIFT_LEFT, IR_SHIFT_RIGHT, IR_SHIFT_LEFT, IR_SHIFT_RIGHT, IR_AND, IR_AND, IR_SELECT,
      IR_SELECT},
     {IR_EQUAL, IR_EQUAL}, {8, 8, 8, 7, 0xffffff, 0xffffff00}, false},
    {{IR_ADD, IR_SUB, IR_SUB, IR_MUL, IR_AND, IR_SHIFT_RIGHT_SIGNED, IR_SHIFT_LEFT, IR_SHIFT_RIGHT},
     {IR_EQUAL, IR_SLESS}, {0, 1, 3, 20, 32, 0xffffffff}, false},
    {{IR_UMIN, IR_UMIN, IR_UMIN, IR_ADD, IR_MUL, IR_SHIFT_LEFT, IR_SMIN, IR_UMAX},
     {IR_SLESS, IR_ULESS}, {2, 3, 5, 6, 31, 0xfffffffe}, false},
    {{IR_SMIN, IR_SMAX, IR_UMIN, IR_UMAX, IR_AND, IR_SELECT, IR_SELECT, IR_SELECT},
     {IR_SLESS, IR_ULESS}, {0, 3, 4, 0x7fffffff, 0x80000000, 0xffffffff}, false},
    {{IR_SELECT, IR_SELECT, IR_SELECT, IR_SELECT, IR_SELECT, IR_SELECT, IR_FMIN, IR_FMAX},
     {IR_FLESS, IR_FEQUAL}, {0, 0x80000000, 0x3f800000, 0xbf800000, 0x7f800000, 0x7fc00000}, false},
    {{IR_FMIN, IR_FMAX, IR_FMAX, IR_AND, IR_AND, IR_SMAX, IR_SHIFT_RIGHT_SIGNED, IR_SELECT},
     {IR_SLESS, IR_ULESS}, {0, 1, 0x80000000, 0x7fffffff, 0x3f800000, 0xbf800000}, false},
    {{IR_FADD, IR_FSUB, IR_FMUL, IR_FDIV, IR_FMA, IR_FMS, IR_FNMA, IR_XOR},
     {IR_FLESS, IR_FNOT_EQUAL}, {0, 0x80000000, 0x3f800000, 0xbf800000, 0x7f000000, 0x800000}, true},
    {{IR_FLOOR, IR_TRUNCATE, IR_ROUND, IR_FLOAT_TO_INT, IR_ROUND_TO_INT, IR_INT_TO_FLOAT, IR_FMUL,
      IR_CEIL},
     {IR_FLESS_EQUAL, IR_FEQUAL}, {0, 0x3f000000, 0x3fc00000, 0x4b000001, 0xcf000000, 1}, true},
};
/* clang-format on */

typedef struct writer {
    test_random random;
    const dialect *dialect;
    ir_instruction instructions[MAX_INSTRUCTIONS];
    uint32_t count;
    ir_value leaves[2][3]; /* Words, then bools. The last of each is a recent expression. */
} writer;

static ir_value put(writer *state, ir_instruction instruction) {
    assert_true(state->count < MAX_INSTRUCTIONS);
    state->instructions[state->count] = instruction;
    return state->count++;
}

static ir_value put_constant(writer *state, ir_type type, uint32_t bits) {
    return put(state, (ir_instruction){IR_CONSTANT, (uint8_t)type, .immediate = bits});
}

static ir_value put_leaf(writer *state, ir_type type) {
    uint32_t choice = test_random_below(&state->random, type == IR_TYPE_BOOL ? 4 : 5);
    if (choice < 3) {
        return state->leaves[type == IR_TYPE_BOOL][choice];
    }
    uint32_t index = test_random_below(&state->random, 6);
    return put_constant(state, type,
                        type == IR_TYPE_BOOL ? index != 0 : state->dialect->constants[index]);
}

static ir_value put_expression(writer *state, ir_type type, uint32_t depth) {
    static const ir_opcode logic[] = {IR_AND, IR_OR, IR_XOR, IR_AND_NOT, IR_SELECT};
    if (!depth || test_random_below(&state->random, 4) == 0) {
        return put_leaf(state, type);
    }
    uint32_t choice = test_random_below(&state->random, 8);
    ir_opcode opcode = type == IR_TYPE_WORD ? state->dialect->operations[choice]
                       : choice < 5         ? logic[choice]
                                            : state->dialect->comparisons[choice % 2];
    ir_instruction instruction = {.opcode = (uint8_t)opcode, .type = (uint8_t)type};
    const char *letters = ir_opcodes[opcode].operands;
    for (uint32_t i = 0; letters[i]; i++) {
        ir_type wanted = letters[i] == '*' ? type : letters[i] == 'b' ? IR_TYPE_BOOL : IR_TYPE_WORD;
        instruction.operands[i] = put_expression(state, wanted, depth - 1);
    }
    /* Neither of these may show a NaN's payload. */
    if (opcode == IR_INT_TO_FLOAT) {
        ir_value mask =
            put_constant(state, type, UINT32_MAX >> test_random_below(&state->random, 10));
        instruction.operands[0] = put(
            state, (ir_instruction){IR_AND, IR_TYPE_WORD, .operands = {state->leaves[0][0], mask}});
    } else if (opcode == IR_XOR && type == IR_TYPE_WORD && state->dialect->makes_nans) {
        instruction.operands[1] = put_constant(state, type, 0x80000000);
    }
    ir_value value = put(state, instruction);
    state->leaves[type == IR_TYPE_BOOL][2] = value;
    return value;
}

static void put_result(writer *state, ir_value output, uint32_t row) {
    ir_type type = row % 2 ? IR_TYPE_BOOL : IR_TYPE_WORD;
    ir_value value = put_expression(state, type, 2 + row / 2 % 2);
    ir_value condition = value;
    ir_value mark = put_constant(state, IR_TYPE_WORD, 12345);
    if (type == IR_TYPE_BOOL) {
        value = put_constant(state, IR_TYPE_WORD, 0);
    } else if (state->dialect->makes_nans) {
        condition =
            put(state, (ir_instruction){IR_FNOT_EQUAL, IR_TYPE_BOOL, .operands = {value, value}});
    } else {
        condition = put_constant(state, IR_TYPE_BOOL, 0);
    }
    value =
        put(state, (ir_instruction){IR_SELECT, IR_TYPE_WORD, .operands = {condition, mark, value}});
    put(state,
        (ir_instruction){IR_STORE_LANES, .immediate = row * ROW_SIZE, .operands = {output, value}});
}

static void put_program(writer *state) {
    state->count = 1;
    ir_value input = put(state, (ir_instruction){IR_ARGUMENT, IR_TYPE_POINTER, .immediate = 0});
    ir_value output = put(state, (ir_instruction){IR_ARGUMENT, IR_TYPE_POINTER, .immediate = 1});
    ir_value rows[6];
    for (uint32_t i = 0; i < 6; i++) {
        rows[i] = put(state, (ir_instruction){IR_LOAD_LANES, IR_TYPE_WORD,
                                              .immediate = i * ROW_SIZE, .operands = {input}});
    }
    for (uint32_t row = 0; row < EXPRESSIONS; row++) {
        for (uint32_t i = 0; i < 3; i++) {
            state->leaves[0][i] = rows[i];
            state->leaves[1][i] = put(state, (ir_instruction){IR_SLESS, IR_TYPE_BOOL,
                                                              .operands = {rows[i], rows[i + 3]}});
        }
        put_result(state, output, row);
    }
}

static void folds_change_no_bit(void **unused) {
    (void)unused;
    static writer state;
    for (uint64_t seed = 0; seed < test_scaled(180); seed++) {
        state.random.state = seed;
        state.dialect = &dialects[seed % BASE_COUNT(dialects)];
        put_program(&state);
        ir_program program = {.instructions = state.instructions, .count = state.count};
        if (!test_backend_matches_model(&program, BACKEND_INTERPRETER, seed)) {
            fail_msg("program %llu", (unsigned long long)seed);
        }
    }
}

static ir_value unknown(ir_builder *builder, uint32_t number) {
    return ir_field(builder, ir_argument(builder, 0), 4 * number);
}

static void equal_values_are_one_within_their_scope(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_value x = unknown(builder, 0);
    ir_value y = unknown(builder, 1);
    ir_value product = ir_binary(builder, IR_FMUL, x, y);

    ir_if(builder, ir_binary(builder, IR_FLESS, x, y));
    assert_int_equal(ir_binary(builder, IR_FMUL, y, x), product);
    ir_value root = ir_unary(builder, IR_FSQRT, x);
    ir_value seven = ir_word(builder, 7);
    ir_else(builder);
    assert_int_not_equal(ir_unary(builder, IR_FSQRT, x), root);
    ir_end_if(builder);
    assert_int_equal(ir_word(builder, 7), seven);

    ir_address address = {.pointer = ir_argument(builder, 1), .is_mutable = true};
    ir_value first = ir_load(builder, address);
    assert_int_not_equal(ir_load(builder, address), first);
    ir_builder_destroy(builder);
}

static void a_scalar_is_read_back_only_where_nothing_can_have_changed_it(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_value x = unknown(builder, 0);
    ir_value condition = ir_binary_word(builder, IR_EQUAL, x, 1);
    ir_variable variable = ir_declare(builder, IR_TYPE_WORD, 1);
    ir_set(builder, variable, x);

    ir_if(builder, condition);
    assert_int_equal(ir_get(builder, variable), x);
    ir_set(builder, variable, ir_word(builder, 2));
    ir_end_if(builder);
    ir_value merged = ir_get(builder, variable);
    assert_false(merged == x || ir_is_constant(builder, merged, NULL));

    ir_loop(builder);
    assert_int_not_equal(ir_get(builder, variable), merged);
    ir_builder_destroy(builder);
}

static void round_trips_and_repeats_vanish(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_value x = unknown(builder, 0);
    ir_value y = unknown(builder, 1);
    ir_value c = ir_binary(builder, IR_FLESS, unknown(builder, 2), y);
    ir_value word = ir_select(builder, c, ir_word(builder, 1), ir_word(builder, 0));
    assert_int_equal(ir_not(builder, ir_binary_word(builder, IR_EQUAL, word, 0)), c);
    assert_int_equal(ir_select(builder, ir_not(builder, c), x, y), ir_select(builder, c, y, x));
    assert_int_equal(ir_select(builder, c, ir_select(builder, c, x, word), y),
                     ir_select(builder, c, x, y));

    ir_value byte = ir_binary_word(builder, IR_SHIFT_RIGHT, x, 24);
    assert_int_equal(ir_binary_word(builder, IR_AND, byte, 255), byte);
    assert_int_equal(ir_binary_word(builder, IR_UMIN, byte, 300), byte);
    assert_int_equal(ir_binary_word(builder, IR_MUL, x, 8),
                     ir_binary_word(builder, IR_SHIFT_LEFT, x, 3));
    assert_int_equal(ir_saturate(builder, ir_saturate(builder, x)), ir_saturate(builder, x));
    assert_true(ir_is_constant(builder, ir_derivative_x(builder, ir_float(builder, 3)), NULL));
    ir_builder_destroy(builder);
}

static void a_constant_moves_into_a_displacement_only_if_the_offset_stays_in_range(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_value pointer = ir_argument(builder, 1);
    ir_value offsets[2] = {unknown(builder, 0)};
    offsets[1] = ir_binary_word(builder, IR_AND, offsets[0], 0xffc);
    for (int is_safe = 0; is_safe < 2; is_safe++) {
        ir_value sum = ir_binary_word(builder, IR_ADD, offsets[is_safe], 16);
        ir_value added = ir_load(builder, (ir_address){pointer, sum, 0, false});
        ir_value displaced = ir_load(builder, (ir_address){pointer, offsets[is_safe], 16, false});
        assert_int_equal(added == displaced, is_safe);
    }
    ir_builder_destroy(builder);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(folds_change_no_bit),
        cmocka_unit_test(equal_values_are_one_within_their_scope),
        cmocka_unit_test(a_scalar_is_read_back_only_where_nothing_can_have_changed_it),
        cmocka_unit_test(round_trips_and_repeats_vanish),
        cmocka_unit_test(a_constant_moves_into_a_displacement_only_if_the_offset_stays_in_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

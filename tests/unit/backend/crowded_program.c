#include "crowded_program.h"

#include "ir/builder.h"
#include "testing.h"

enum {
    MAX_VARIABLES = 40,
    MAX_DEPTH = 4,
    ROW_SIZE = IR_MAX_LANES * 4,
};

/* Counters are uniform and steer branches and addresses, so they live in general registers. */
typedef enum family {
    COUNTERS,
    WORDS,
    BOOLS,
    FAMILY_COUNT,
} family;

typedef struct generator {
    test_random random;
    ir_builder *builder;
    ir_variable variables[FAMILY_COUNT][MAX_VARIABLES];
    uint32_t counts[FAMILY_COUNT];
    uint32_t budget, depth;
} generator;

static uint32_t below(generator *state, uint32_t limit) {
    return test_random_below(&state->random, limit);
}

static ir_variable pick(generator *state, family kind) {
    return state->variables[kind][below(state, state->counts[kind])];
}

static ir_value get(generator *state, family kind) {
    return ir_get(state->builder, pick(state, kind));
}

static ir_value combine(generator *state, ir_opcode opcode, family kind) {
    ir_value a = get(state, kind);
    return ir_binary(state->builder, opcode, a, get(state, kind));
}

static ir_value mix(generator *state, family kind) {
    static const ir_opcode opcodes[] = {IR_ADD, IR_SUB, IR_XOR, IR_MUL, IR_AND_NOT, IR_UMAX};
    ir_value mixed = combine(state, opcodes[below(state, BASE_COUNT(opcodes))], kind);
    return ir_binary_word(state->builder, IR_ADD, mixed, below(state, 24));
}

/* Small integers as floats, so that no NaN arises. */
static ir_value multiply_add(generator *state) {
    ir_builder *builder = state->builder;
    ir_value terms[3];
    for (int i = 0; i < 3; i++) {
        terms[i] = below(state, 4) ? ir_unary(builder, IR_INT_TO_FLOAT, get(state, WORDS))
                                   : ir_float(builder, (float)below(state, 5) + 2.5F);
    }
    return ir_ternary(builder, IR_FMA + below(state, 3), terms[0], terms[1], terms[2]);
}

static ir_address input_at(generator *state, family kind) {
    ir_value offset = ir_binary_word(state->builder, IR_AND, get(state, kind), 0x1ff);
    return (ir_address){.pointer = ir_argument(state->builder, 0), .offset = offset};
}

static ir_value load_quad(generator *state, ir_value offsets) {
    ir_address address = {.pointer = ir_argument(state->builder, 0), .offset = offsets};
    return ir_load_quad(state->builder, address, below(state, IR_QUAD_LANES));
}

/* Offsets whose lanes selection can follow through shuffles to a constant or a word. */
static ir_value traceable_offsets(generator *state, uint32_t depth) {
    ir_builder *builder = state->builder;
    if (depth && below(state, 3)) {
        ir_instruction shuffle = {.opcode = (uint8_t)(IR_SHUFFLE + below(state, 3))};
        shuffle.immediate = shuffle.opcode == IR_SHUFFLE ? below(state, 256) : 0;
        shuffle.operands[0] = traceable_offsets(state, depth - 1);
        shuffle.operands[1] = traceable_offsets(state, depth - 1);
        return ir_insert(builder, shuffle);
    }
    if (below(state, 2)) {
        return input_at(state, below(state, 2) ? WORDS : COUNTERS).offset;
    }
    ir_value lane = ir_binary_word(builder, IR_XOR, ir_lane_index(builder), below(state, 16));
    return ir_binary_word(builder, IR_MUL, lane, below(state, 32));
}

static ir_value new_word(generator *state) {
    ir_builder *builder = state->builder;
    switch (below(state, 8)) {
    case 0:
        return multiply_add(state);
    case 1:
        return ir_load(builder, input_at(state, WORDS));
    case 2:
        return ir_load_lanes(builder, input_at(state, COUNTERS));
    case 3:
        return load_quad(state, traceable_offsets(state, 3));
    case 4: {
        ir_value condition = get(state, BOOLS);
        ir_value counter = get(state, COUNTERS);
        return ir_select(builder, condition, counter, get(state, WORDS));
    }
    default:
        return mix(state, WORDS);
    }
}

static void assign(generator *state, family kind) {
    ir_value value = kind == COUNTERS  ? mix(state, COUNTERS)
                     : kind == WORDS   ? new_word(state)
                     : below(state, 2) ? combine(state, IR_ULESS, WORDS)
                                       : combine(state, IR_AND + below(state, 4), BOOLS);
    ir_set(state->builder, pick(state, kind), value);
}

/* Makes the phis of an edge a cycle. */
static void rotate(generator *state, family kind) {
    ir_variable first = pick(state, kind);
    for (uint32_t length = 1 + below(state, 5); length; length--) {
        ir_variable second = pick(state, kind);
        ir_value saved = ir_get(state->builder, first);
        ir_set(state->builder, first, ir_get(state->builder, second));
        ir_set(state->builder, second, saved);
    }
}

static void add_statements(generator *state, uint32_t count);

static void add_if(generator *state) {
    ir_if(state->builder, below(state, 3)
                              ? combine(state, IR_SLESS, COUNTERS)
                              : ir_unary(state->builder, IR_ANY_LANE, get(state, BOOLS)));
    add_statements(state, below(state, 20));
    if (below(state, 2)) {
        ir_else(state->builder);
        add_statements(state, below(state, 20));
    }
    ir_end_if(state->builder);
}

static void add_loop(generator *state) {
    ir_builder *builder = state->builder;
    ir_variable turns = ir_declare(builder, IR_TYPE_WORD, 1);
    ir_set(builder, turns, ir_binary_word(builder, IR_AND, get(state, COUNTERS), 3));
    ir_loop(builder);
    add_statements(state, below(state, 40));
    ir_value next = ir_binary_word(builder, IR_ADD, ir_get(builder, turns), 1);
    ir_set(builder, turns, next);
    ir_value repeat = ir_binary_word(builder, IR_ULESS, next, 4);
    if (below(state, 3) == 0) {
        ir_value any = ir_unary(builder, IR_ANY_LANE, get(state, BOOLS));
        repeat = ir_binary(builder, IR_AND, repeat, any);
    }
    ir_end_loop(builder, repeat);
}

static void add_statements(generator *state, uint32_t count) {
    state->depth++;
    for (; count && state->budget; count--) {
        state->budget--;
        uint32_t choice = below(state, state->depth < MAX_DEPTH ? 16 : 14);
        if (choice < 11) {
            assign(state, below(state, 2) ? WORDS : below(state, FAMILY_COUNT));
        } else if (choice < 14) {
            rotate(state, below(state, FAMILY_COUNT));
        } else if (choice == 14) {
            add_if(state);
        } else {
            add_loop(state);
        }
    }
    state->depth--;
}

static void declare(generator *state, family kind) {
    ir_builder *builder = state->builder;
    state->counts[kind] = 1 + below(state, below(state, 2) ? MAX_VARIABLES : MAX_VARIABLES / 4);
    for (uint32_t i = 0; i < state->counts[kind]; i++) {
        ir_address address = {ir_argument(builder, 0), IR_NONE, 4 * below(state, 200), false};
        ir_value value =
            kind == COUNTERS ? ir_load(builder, address) : ir_load_lanes(builder, address);
        value = kind == BOOLS ? ir_binary_word(builder, IR_SLESS, value, 3) : value;
        state->variables[kind][i] = ir_declare(builder, ir_type_of(builder, value), 1);
        if (below(state, 8)) {
            ir_set(builder, state->variables[kind][i], value);
        }
    }
}

static void record(generator *state, family kind) {
    ir_builder *builder = state->builder;
    for (uint32_t i = 0; i < state->counts[kind]; i++) {
        ir_value value = ir_get(builder, state->variables[kind][i]);
        ir_address row = {.pointer = ir_argument(builder, 1),
                          .displacement = (kind * MAX_VARIABLES + i) * ROW_SIZE};
        if (kind == COUNTERS) {
            row.offset = ir_binary_word(builder, IR_AND, value, ROW_SIZE - 4);
            ir_store(builder, row, value, IR_NONE);
        } else if (kind == WORDS) {
            ir_store_lanes(builder, row, value);
        } else {
            row.offset = ir_binary_word(builder, IR_MUL, ir_lane_index(builder), 4);
            ir_store(builder, row, ir_word(builder, 1), value);
        }
    }
}

ir_program *test_crowded_program(uint64_t seed, uint32_t statements) {
    generator state = {.random = {seed}, .builder = ir_builder_create(), .budget = statements};
    assert_non_null(state.builder);
    for (family kind = 0; kind < FAMILY_COUNT; kind++) {
        declare(&state, kind);
    }
    add_statements(&state, statements);
    for (family kind = 0; kind < FAMILY_COUNT; kind++) {
        record(&state, kind);
    }
    ir_program *program = ir_finish(state.builder);
    assert_non_null(program);
    return program;
}

ir_program *test_loop_amid_many_values(void) {
    ir_builder *builder = ir_builder_create();
    ir_address input = {.pointer = ir_argument(builder, 0), .is_mutable = true};
    ir_value values[40];
    for (uint32_t i = 0; i < BASE_COUNT(values); i++, input.displacement += 64) {
        values[i] = ir_load_lanes(builder, input);
    }

    ir_variable sum = ir_declare(builder, IR_TYPE_WORD, 1);
    ir_variable turn = ir_declare(builder, IR_TYPE_WORD, 1);
    ir_loop(builder);
    for (uint32_t i = 0; i < 4; i++) {
        ir_set(builder, sum,
               ir_ternary(builder, IR_FMA, ir_get(builder, sum), values[i * 9],
                          ir_float(builder, (float)i + 2)));
    }
    ir_set(builder, turn, ir_binary_word(builder, IR_ADD, ir_get(builder, turn), 1));
    ir_value limit = ir_field(builder, ir_argument(builder, 2), 0);
    ir_end_loop(builder, ir_binary(builder, IR_ULESS, ir_get(builder, turn), limit));

    ir_address output = {.pointer = ir_argument(builder, 1)};
    for (uint32_t i = 0; i < BASE_COUNT(values); i++, output.displacement += 64) {
        ir_store_lanes(builder, output,
                       ir_binary(builder, IR_XOR, values[i], ir_get(builder, sum)));
    }
    return ir_finish(builder);
}

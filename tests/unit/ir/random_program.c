#include "random_program.h"

#include "base/memory.h"
#include "ir/evaluate.h"
#include "testing.h"

enum {
    MAX_DEPTH = 5,
    MAX_LOOP_DEPTH = 3,
    VARIABLE_COUNT = 10,
    ROW_SIZE = IR_MAX_SPLIT_LANES * 4,
    /* Any statement may read or write the start of the output. The rest is rows, each written by
     * one statement, so that few results are lost. */
    SHARED_SIZE = 1024,
    OFFSET_MASK = 255,
};

typedef struct entry {
    ir_value value;
    bool is_bool;
    bool is_uniform;
    bool may_be_nan; /* Made by float arithmetic, so its bits may differ between back ends. */
} entry;

typedef enum need {
    NEED_FLOAT,
    NEED_WORD,
    NEED_BOOL,
} need;

typedef struct generator {
    test_random random;
    test_program_shape shape;
    ir_program *program;
    uint32_t capacity;
    entry *pool; /* The values in sight. */
    uint32_t pool_size, pool_capacity;
    uint32_t reach; /* How far back operands come from, which sets the register pressure. */
    uint32_t budget;
    uint32_t depth, loop_depth;
    uint32_t next_row;
    bool may_be_masked;
    ir_value input, output, indirect;
} generator;

static const uint32_t special_words[] = {
    0,          1,          2,          3,          4,          8,          16,         31,
    32,         0xff,       0xff00,     0xffff,     0x80008000, 0x7fffffff, 0x80000000, 0xffffffff,
    0x3f800000, 0xbf800000, 0x3f000000, 0x40000000, 0x40200000, 0xbf000000, 0x4b000001, 0x4f000000,
    0xcf000000, 0x7f800000, 0xff800000, 0x7fc00000, 0x00800000, 0x7f7fffff, 0x7f000000, 0x3effffff,
};

static uint32_t random_bits(test_random *random) {
    switch (test_random_below(random, 5)) {
    case 0:
        return special_words[test_random_below(random, BASE_COUNT(special_words))];
    case 1:
        return test_random_below(random, 12) - 2;
    case 2:
        return test_random_word(random);
    default:
        return base_float_bits(test_random_between(random, -10, 10));
    }
}

void test_random_memory(uint64_t seed, test_memory *memory) {
    test_random random = {~seed};
    for (uint32_t i = 0; i < TEST_INPUT_SIZE; i += 4) {
        uint32_t bits = random_bits(&random);
        memcpy(&memory->input[i], &bits, sizeof bits);
    }
    for (uint32_t i = 0; i < TEST_OUTPUT_SIZE; i++) {
        memory->output[i] = (uint8_t)(i * 7);
    }
    memory->pointers[0] = memory->input + 64;
    memory->pointers[1] = memory->input + 128;
}

static uint32_t below(generator *state, uint32_t limit) {
    return test_random_below(&state->random, limit);
}

static bool one_in(generator *state, uint32_t odds) {
    return below(state, odds) == 0;
}

static ir_value append(generator *state, ir_instruction instruction) {
    ir_program *program = state->program;
    assert_true(base_reserve(&program->instructions, &state->capacity, program->count + 1,
                             sizeof instruction));
    if (ir_opcodes[instruction.opcode].type != IR_TYPE_ANY) {
        instruction.type = (uint8_t)ir_opcodes[instruction.opcode].type;
    } else if (!instruction.type) {
        ir_value model = instruction.operands[instruction.opcode == IR_SELECT];
        instruction.type = program->instructions[model].type;
    }
    program->instructions[program->count] = instruction;
    return program->count++;
}

static ir_value emit(generator *state, ir_opcode opcode, ir_value a, ir_value b,
                     uint32_t immediate) {
    return append(
        state,
        (ir_instruction){.opcode = (uint8_t)opcode, .immediate = immediate, .operands = {a, b}});
}

static ir_value constant(generator *state, ir_type type, uint32_t bits) {
    return append(
        state, (ir_instruction){.opcode = IR_CONSTANT, .type = (uint8_t)type, .immediate = bits});
}

static ir_value with_word(generator *state, ir_opcode opcode, ir_value a, uint32_t bits) {
    return emit(state, opcode, a, constant(state, IR_TYPE_WORD, bits), 0);
}

static void offer(generator *state, ir_value value, bool is_uniform, bool may_be_nan) {
    assert_true(base_reserve(&state->pool, &state->pool_capacity, state->pool_size + 1,
                             sizeof *state->pool));
    bool is_bool = state->program->instructions[value].type == IR_TYPE_BOOL;
    state->pool[state->pool_size++] = (entry){value, is_bool, is_uniform, may_be_nan && !is_bool};
}

static entry without_payload(generator *state, entry found) {
    if (found.may_be_nan) {
        ir_value is_nan = emit(state, IR_FNOT_EQUAL, found.value, found.value, 0);
        ir_value nan = constant(state, IR_TYPE_WORD, 0x7fc00000);
        found.value = append(
            state, (ir_instruction){.opcode = IR_SELECT, .operands = {is_nan, nan, found.value}});
        found.may_be_nan = false;
    }
    return found;
}

/* The pool starts with a uniform word and a uniform bool, so the search always ends. */
static entry pick(generator *state, need wanted, bool must_be_uniform) {
    if (one_in(state, wanted == NEED_BOOL ? 16 : 5)) {
        ir_value value = wanted == NEED_BOOL
                             ? constant(state, IR_TYPE_BOOL, below(state, 2))
                             : constant(state, IR_TYPE_WORD, random_bits(&state->random));
        return (entry){value, wanted == NEED_BOOL, true, false};
    }
    uint32_t reach = base_min_unsigned(one_in(state, 2) ? 3 : state->reach, state->pool_size - 1);
    const entry *found = &state->pool[state->pool_size - 1 - below(state, reach)];
    while (found->is_bool != (wanted == NEED_BOOL) || (must_be_uniform && !found->is_uniform)) {
        found--;
    }
    return wanted == NEED_WORD ? without_payload(state, *found) : *found;
}

static ir_value pick_word(generator *state) {
    return pick(state, NEED_WORD, false).value;
}

static void add_operation(generator *state, ir_opcode opcode, bool on_bools) {
    bool takes_floats =
        opcode <= IR_ROUND_TO_INT || (opcode >= IR_FEQUAL && opcode <= IR_FLESS_EQUAL);
    bool wants_uniform = one_in(state, 5);
    bool is_uniform = true;
    ir_instruction instruction = {.opcode = (uint8_t)opcode};
    const char *letters = ir_opcodes[opcode].operands;
    for (uint32_t i = 0; letters[i]; i++) {
        bool is_bool = letters[i] == 'b' || (letters[i] == '*' && on_bools);
        entry operand = pick(state,
                             is_bool        ? NEED_BOOL
                             : takes_floats ? NEED_FLOAT
                                            : NEED_WORD,
                             wants_uniform);
        instruction.operands[i] = operand.value;
        is_uniform &= operand.is_uniform;
    }
    instruction.immediate = opcode == IR_HALVES_SHIFT_RIGHT ? below(state, 16) : 0;
    offer(state, append(state, instruction), is_uniform, opcode <= IR_ROUND);
}

static void add_arithmetic(generator *state) {
    add_operation(state, IR_FADD + below(state, IR_SELECT - IR_FADD + 1), false);
}

static void add_logic(generator *state) {
    static const ir_opcode opcodes[] = {IR_AND,    IR_OR,    IR_XOR,   IR_AND_NOT, IR_SELECT,
                                        IR_SELECT, IR_SLESS, IR_ULESS, IR_FLESS};
    add_operation(state, opcodes[below(state, BASE_COUNT(opcodes))], !one_in(state, 3));
}

/* The shapes that the folds look for: one value through a few operations with special constants. */
static void add_chain(generator *state) {
    static const ir_opcode opcodes[] = {IR_AND,  IR_OR,   IR_XOR,        IR_ADD,
                                        IR_SUB,  IR_MUL,  IR_SHIFT_LEFT, IR_SHIFT_RIGHT,
                                        IR_UMIN, IR_UMAX, IR_SMIN,       IR_SHIFT_RIGHT_SIGNED,
                                        IR_SMAX, IR_FMIN, IR_FMAX};
    entry chain = pick(state, NEED_WORD, false);
    for (uint32_t length = 1 + below(state, 3); length; length--) {
        ir_opcode opcode = opcodes[below(state, BASE_COUNT(opcodes))];
        uint32_t bits = special_words[below(state, BASE_COUNT(special_words))];
        chain.value = with_word(state, opcode, chain.value, bits);
    }
    offer(state, chain.value, chain.is_uniform, false);
}

static void add_negation(generator *state) {
    entry source = pick(state, one_in(state, 2) ? NEED_BOOL : NEED_FLOAT, false);
    ir_value flip = source.is_bool ? constant(state, IR_TYPE_BOOL, 1)
                                   : constant(state, IR_TYPE_WORD, IR_SIGN_BIT);
    offer(state, emit(state, IR_XOR, source.value, flip, 0), source.is_uniform, source.may_be_nan);
}

static void add_across_lanes(generator *state) {
    if (state->may_be_masked && !state->shape.reads_inactive_lanes) {
        return;
    }
    if (one_in(state, 4) && !state->shape.reads_inactive_lanes) {
        offer(state, emit(state, IR_ANY_LANE, pick(state, NEED_BOOL, false).value, 0, 0), true,
              false);
        return;
    }
    ir_opcode opcode = IR_SHUFFLE + below(state, 3);
    ir_value a = pick_word(state);
    ir_value b = one_in(state, 2) ? a : pick_word(state);
    offer(state, emit(state, opcode, a, b, opcode == IR_SHUFFLE ? below(state, 256) : 0), false,
          false);
}

static entry pick_offset(generator *state, bool must_be_uniform) {
    entry offset = pick(state, NEED_WORD, must_be_uniform);
    offset.value = with_word(state, IR_AND, offset.value, OFFSET_MASK - (one_in(state, 4) ? 0 : 3));
    if (one_in(state, 4)) {
        offset.value = with_word(state, IR_ADD, offset.value, 4 * below(state, 8));
    }
    return offset;
}

/* Starts a load or a store of any of the three kinds, and says whether its address is uniform. */
static ir_instruction pick_access(generator *state, ir_opcode opcode, ir_value pointer,
                                  bool *is_uniform) {
    if (one_in(state, 3)) {
        pointer = emit(state, IR_POINTER_ADD, pointer, pick_offset(state, true).value, 0);
    }
    ir_instruction access = {
        .opcode = (uint8_t)opcode, .immediate = 4 * below(state, 16), .operands = {pointer}};
    bool is_quad = opcode == IR_LOAD_QUAD || opcode == IR_STORE_QUAD;
    *is_uniform = opcode == IR_LOAD;
    if (is_quad || ((opcode == IR_LOAD || opcode == IR_STORE) && !one_in(state, 4))) {
        entry offset = pick_offset(state, one_in(state, 4));
        access.operands[1] = offset.value;
        access.lane = (uint8_t)(is_quad ? below(state, IR_QUAD_LANES) : 0);
        *is_uniform &= offset.is_uniform;
    }
    return access;
}

static void add_load(generator *state) {
    bool is_isolated = state->shape.reads_inactive_lanes;
    if (is_isolated && one_in(state, 2)) {
        offer(state, emit(state, IR_LOAD_LANES, state->input, 0, ROW_SIZE * below(state, 8)), false,
              false);
        return;
    }
    bool is_mutable = !is_isolated && one_in(state, 3);
    ir_value pointer = is_mutable ? state->output : state->input;
    if (is_isolated) {
        pointer = with_word(state, IR_POINTER_ADD, pointer, TEST_INPUT_SIZE / 2);
        ir_value offset = pick_offset(state, false).value;
        offer(state, emit(state, IR_LOAD, pointer, offset, 0), false, false);
        return;
    }
    if (!is_mutable && one_in(state, 3)) {
        pointer =
            emit(state, IR_LOAD_POINTER, state->indirect, 0, sizeof(void *) * below(state, 2));
    }
    bool is_uniform;
    ir_opcode opcode = IR_LOAD + below(state, state->may_be_masked ? 2 : 3);
    ir_instruction load = pick_access(state, opcode, pointer, &is_uniform);
    load.flags = is_mutable ? IR_MUTABLE : 0;
    offer(state, append(state, load), is_uniform, false);
}

/* Neighbouring gathers, as from an array of vectors. */
static void add_row(generator *state) {
    ir_value pointer = with_word(state, IR_POINTER_ADD, state->input, TEST_INPUT_SIZE / 2);
    ir_value index = with_word(state, IR_UMIN, pick_word(state), 9);
    ir_value offset = with_word(state, IR_MUL, index, 20);
    ir_value sum = index;
    for (uint32_t i = below(state, 3), end = 5 + below(state, 5); i < end; i++) {
        ir_value word = with_word(state, IR_UMIN, with_word(state, IR_ADD, offset, 4 * i), 208);
        sum = emit(state, IR_SUB, emit(state, IR_LOAD, pointer, word, 0), sum, 0);
    }
    offer(state, sum, false, false);
}

static void record(generator *state, entry found) {
    ir_value word = without_payload(state, found).value;
    if (found.is_bool) {
        ir_value one = constant(state, IR_TYPE_WORD, 1);
        ir_value zero = constant(state, IR_TYPE_WORD, 0);
        word = append(state, (ir_instruction){.opcode = IR_SELECT, .operands = {word, one, zero}});
    }
    uint32_t row = SHARED_SIZE + state->next_row++ * ROW_SIZE % (TEST_OUTPUT_SIZE - SHARED_SIZE);
    if (!state->may_be_masked) {
        emit(state, IR_STORE_LANES, state->output, word, row);
        return;
    }
    ir_value offset = with_word(state, IR_MUL, emit(state, IR_LANE_INDEX, 0, 0, 0), 4);
    append(state, (ir_instruction){.opcode = IR_STORE,
                                   .immediate = row,
                                   .operands = {state->output, offset, word}});
}

static void add_record(generator *state) {
    record(state, state->pool[state->pool_size - 1 - below(state, 2)]);
}

static void add_store(generator *state) {
    if (state->shape.reads_inactive_lanes) {
        add_record(state);
        return;
    }
    bool is_uniform;
    ir_opcode opcode = IR_STORE + (state->may_be_masked ? 0 : below(state, 3));
    ir_instruction store = pick_access(state, opcode, state->output, &is_uniform);
    store.operands[opcode == IR_STORE_LANES ? 1 : 2] =
        pick(state, NEED_WORD, one_in(state, 4)).value;
    if (opcode == IR_STORE && one_in(state, 2)) {
        store.operands[3] = pick(state, NEED_BOOL, false).value;
    }
    append(state, store);
}

/* On a few words, so that lanes collide. */
static void add_atomic(generator *state) {
    if (state->shape.reads_inactive_lanes) {
        return;
    }
    ir_instruction atomic = {
        .opcode = IR_ATOMIC, .immediate = 4 * below(state, 8), .operands = {state->output}};
    atomic.atomic = (uint8_t)below(state, IR_ATOMIC_OPERATION_COUNT);
    ir_value offset = pick(state, NEED_WORD, one_in(state, 3)).value;
    atomic.operands[1] = with_word(state, IR_AND, offset, one_in(state, 2) ? IR_SIGN_BIT | 12 : 12);
    atomic.operands[2] = pick_word(state);
    if (atomic.atomic == IR_ATOMIC_COMPARE_EXCHANGE) {
        ir_instruction present = {IR_LOAD, .flags = IR_MUTABLE, .immediate = atomic.immediate,
                                  .operands = {state->output}};
        atomic.operands[3] = one_in(state, 2) ? append(state, present) : pick_word(state);
    }
    offer(state, append(state, atomic), false, false);
}

/* Operands have their exponents' top bit cleared, so they are finite. A root is of a positive
 * number and a divisor is not zero, so no result is a NaN. */
static void add_pair(generator *state) {
    if (state->may_be_masked && !state->shape.reads_inactive_lanes) {
        return;
    }
    ir_instruction pair = {.opcode = (uint8_t)(IR_PAIR_ADD + below(state, 6))};
    for (uint32_t i = 0; ir_opcodes[pair.opcode].operands[i]; i++) {
        ir_value word = pick_word(state);
        word =
            with_word(state, IR_AND, word, pair.opcode == IR_PAIR_SQRT ? 0x3fffffff : 0xbfffffff);
        pair.operands[i] = with_word(state, IR_OR, word, pair.opcode == IR_PAIR_DIV);
    }
    offer(state, append(state, pair), false, false);
}

/* Sometimes out of range. Half of the arrays only get constants, and can leave memory. */
static ir_value pick_index(generator *state, uint32_t variable) {
    uint32_t length = state->program->variables[variable].length;
    if (length == 1 || variable % 4 == 1 || one_in(state, 3)) {
        return constant(state, IR_TYPE_WORD, below(state, length + one_in(state, 20)));
    }
    return with_word(state, IR_AND, pick(state, NEED_WORD, one_in(state, 2)).value, 7);
}

static ir_value get(generator *state, uint32_t variable, ir_value index) {
    ir_instruction access = {.opcode = IR_GET, .immediate = variable, .operands = {index}};
    access.type = (uint8_t)state->program->variables[variable].type;
    return append(state, access);
}

static void add_get(generator *state) {
    uint32_t variable = below(state, VARIABLE_COUNT);
    offer(state, get(state, variable, pick_index(state, variable)), false, false);
}

static void add_set(generator *state) {
    uint32_t variable = below(state, VARIABLE_COUNT);
    bool is_bool = state->program->variables[variable].type == IR_TYPE_BOOL;
    ir_value index = pick_index(state, variable);
    ir_value value = pick(state, is_bool ? NEED_BOOL : NEED_WORD, variable % 3 == 0).value;
    emit(state, IR_SET, index, value, variable);
}

static uint32_t declare(generator *state, ir_type type, uint32_t length) {
    state->program->variables[state->program->variable_count] = (ir_variable_info){type, length};
    return state->program->variable_count++;
}

static void add_table(generator *state) {
    uint32_t variable = declare(state, IR_TYPE_WORD, 6);
    for (uint32_t i = one_in(state, 4); i < 6; i++) {
        ir_value index = constant(state, IR_TYPE_WORD, i);
        emit(state, IR_SET, index, constant(state, IR_TYPE_WORD, random_bits(&state->random)),
             variable);
    }
    offer(state, get(state, variable, with_word(state, IR_AND, pick_word(state), 7)), false, false);
}

static void add_statements(generator *state, uint32_t count);

/* Returns a word made inside, or not. */
static ir_value add_arm(generator *state) {
    uint32_t pool_size = state->pool_size;
    add_statements(state, below(state, one_in(state, 2) ? 4 : 16));
    ir_value result = pick_word(state);
    state->pool_size = pool_size;
    return result;
}

static void add_if(generator *state) {
    if (state->depth == MAX_DEPTH) {
        return;
    }
    bool was_masked = state->may_be_masked;
    entry condition = pick(state, NEED_BOOL, one_in(state, 4));
    state->may_be_masked |= !condition.is_uniform;
    state->depth++;
    emit(state, IR_IF, condition.value, 0, 0);
    ir_value first = add_arm(state);
    ir_value second = state->pool[0].value;
    emit(state, IR_ELSE, 0, 0, 0);
    if (one_in(state, 2)) {
        second = add_arm(state);
    }
    emit(state, IR_END_IF, 0, 0, 0);
    offer(state, emit(state, IR_PHI, first, second, 0), false, false);
    state->depth--;
    state->may_be_masked = was_masked;
}

/* A loop with a counter, which may also end when a flag is raised, as a `break` would. */
static void add_loop(generator *state) {
    if (state->depth == MAX_DEPTH || state->loop_depth == MAX_LOOP_DEPTH) {
        return;
    }
    bool was_masked = state->may_be_masked;
    uint32_t pool_size = state->pool_size;
    entry limit = pick(state, NEED_WORD, one_in(state, 2));
    limit.value = one_in(state, 3) ? constant(state, IR_TYPE_WORD, below(state, 5))
                                   : with_word(state, IR_AND, limit.value, 3);
    bool breaks = one_in(state, 3);
    state->may_be_masked |= breaks || !limit.is_uniform;
    uint32_t counter = declare(state, IR_TYPE_WORD, 1);
    uint32_t flag = declare(state, IR_TYPE_BOOL, 1);
    ir_value zero = constant(state, IR_TYPE_WORD, 0);
    emit(state, IR_SET, zero, zero, counter);
    emit(state, IR_SET, zero, constant(state, IR_TYPE_BOOL, 0), flag);

    state->depth++;
    state->loop_depth++;
    emit(state, IR_LOOP, 0, 0, 0);
    ir_value turn = get(state, counter, zero);
    offer(state, turn, !was_masked, false);
    add_statements(state, below(state, 12));
    if (breaks) {
        emit(state, IR_IF, pick(state, NEED_BOOL, false).value, 0, 0);
        emit(state, IR_SET, zero, constant(state, IR_TYPE_BOOL, 1), flag);
        emit(state, IR_ELSE, 0, 0, 0);
        add_arm(state);
        emit(state, IR_END_IF, 0, 0, 0);
    }
    ir_value next = with_word(state, IR_ADD, turn, 1);
    emit(state, IR_SET, zero, next, counter);
    ir_value result = pick_word(state);
    ir_value has_turns = emit(state, IR_SLESS, next, limit.value, 0);
    emit(state, IR_END_LOOP, emit(state, IR_AND_NOT, has_turns, get(state, flag, zero), 0), 0, 0);
    state->pool_size = pool_size;
    offer(state, emit(state, IR_LOOP_RESULT, result, 0, 0), false, false);
    offer(state, get(state, counter, zero), false, false);
    state->depth--;
    state->loop_depth--;
    state->may_be_masked = was_masked;
}

static const struct {
    void (*add)(generator *state);
    uint32_t weight;
} statements[] = {
    {add_arithmetic, 22}, {add_atomic, 1}, {add_pair, 2},     {add_row, 1},
    {add_logic, 14},      {add_chain, 6},  {add_negation, 4}, {add_across_lanes, 4},
    {add_load, 7},        {add_record, 9}, {add_store, 3},    {add_get, 8},
    {add_set, 10},        {add_table, 1},  {add_if, 5},       {add_loop, 3},
};

static void add_statements(generator *state, uint32_t count) {
    for (; count && state->budget; count--) {
        state->budget--;
        uint32_t choice = below(state, 100);
        size_t kind = 0;
        while (choice >= statements[kind].weight) {
            choice -= statements[kind++].weight;
        }
        statements[kind].add(state);
    }
}

static void begin(generator *state) {
    append(state, (ir_instruction){.opcode = IR_NOTHING});
    for (uint32_t i = 0; i < VARIABLE_COUNT; i++) {
        declare(state, one_in(state, 4) ? IR_TYPE_BOOL : IR_TYPE_WORD,
                i < VARIABLE_COUNT / 2 ? 1 : 2 + below(state, 7));
    }
    state->input = emit(state, IR_ARGUMENT, 0, 0, 0);
    state->output = emit(state, IR_ARGUMENT, 0, 0, 1);
    state->indirect = emit(state, IR_ARGUMENT, 0, 0, 2);

    ir_value uniform = emit(state, IR_LOAD, state->input, 0, TEST_INPUT_SIZE - 4);
    offer(state, uniform, true, false);
    offer(state, with_word(state, IR_SLESS, uniform, 4), true, false);
    if (!state->shape.reads_inactive_lanes) {
        offer(state, emit(state, IR_LANE_INDEX, 0, 0, 0), false, false);
    }
    for (uint32_t i = 0; i < 4; i++) {
        ir_value row = emit(state, IR_LOAD_LANES, state->input, 0, i * ROW_SIZE);
        offer(state, row, false, false);
        offer(state, with_word(state, IR_SLESS, row, 2), false, false);
    }
}

ir_program *test_random_program(uint64_t seed, test_program_shape shape) {
    generator state = {.random = {seed}, .shape = shape, .budget = shape.statements};
    state.reach = 4U << below(&state, 6);
    state.program = base_allocate(sizeof *state.program);
    assert_non_null(state.program);
    state.program->variables =
        base_allocate_array(VARIABLE_COUNT + 2 * shape.statements, sizeof(ir_variable_info));
    assert_non_null(state.program->variables);

    begin(&state);
    add_statements(&state, shape.statements);
    for (uint32_t i = 0; i < VARIABLE_COUNT; i++) {
        offer(&state, get(&state, i, pick_index(&state, i)), false, false);
    }
    uint32_t recorded = base_min_unsigned(state.pool_size, VARIABLE_COUNT + state.reach / 2);
    for (uint32_t i = 1; i <= recorded; i++) {
        record(&state, state.pool[state.pool_size - i]);
    }
    base_free(state.pool);
    return state.program;
}

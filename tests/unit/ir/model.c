/* A plain evaluator of IR, written from opcodes.def alone. Inactive lanes do nothing at all. */
#include "random_program.h"

#include "base/cpu.h"
#include "base/memory.h"
#include "testing.h"

#include <math.h>
#include <stdlib.h>

enum {
    RUBBISH = 0xa5
};

typedef uint64_t vector[IR_MAX_SPLIT_LANES]; /* Wide enough for pointers. */

typedef struct model {
    const ir_program *program;
    uint32_t lanes;
    void *arguments[IR_MAX_ARGUMENTS];
    vector *values;
    vector *previous; /* The next values of LOOP_PHIs, so that they all change at once. */
    vector **variables;
} model;

static uint32_t to_int(float whole) {
    return whole >= -0x1p31F && whole < 0x1p31F ? (uint32_t)(int32_t)whole : 0x80000000U;
}

static uint32_t from_half(uint32_t half) {
    uint32_t sign = (half & 0x8000) << 16;
    uint32_t mantissa = half & 0x3ff;
    int exponent = (int)(half >> 10 & 31);
    if (exponent == 31) {
        return sign | (mantissa ? 0x7fc00000 : 0x7f800000) | mantissa << 13;
    }
    float size = ldexpf((float)(mantissa + (exponent ? 0x400 : 0)), base_max(exponent, 1) - 25);
    return sign | base_float_bits(size);
}

static uint32_t to_half(uint32_t bits) {
    uint32_t sign = bits >> 16 & 0x8000;
    float size = fabsf(base_bits_float(bits));
    if (!(size < 65536)) {
        return sign | (isnan(size) ? 0x7e00 | (bits >> 13 & 0x3ff) : 0x7c00);
    }
    int exponent = size < 0x1p-14F ? -14 : ilogbf(size);
    return sign | (uint32_t)((exponent + 14) * 0x400 + (int)rintf(ldexpf(size, 10 - exponent)));
}

static uint32_t float_operation(ir_opcode opcode, uint32_t a, uint32_t b, uint32_t c) {
    float x = base_bits_float(a);
    float y = base_bits_float(b);
    float z = base_bits_float(c);
    /* clang-format off */
    switch (opcode) {
    case IR_FADD: return base_float_bits(x + y);
    case IR_FSUB: return base_float_bits(x - y);
    case IR_FMUL: return base_float_bits((float)((double)x * y));
    case IR_FDIV: return base_float_bits((float)((double)x / y));
    case IR_FMA: return base_float_bits(fmaf(x, y, z));
    case IR_FMS: return base_float_bits(fmaf(x, y, -z));
    case IR_FNMA: return base_float_bits(fmaf(x, -y, z));
    case IR_FMIN: return x < y ? a : b;
    case IR_FMAX: return x > y ? a : b;
    case IR_FSQRT: return base_float_bits(sqrtf(x));
    case IR_FLOOR: return base_float_bits(floorf(x));
    case IR_CEIL: return base_float_bits(ceilf(x));
    case IR_TRUNCATE: return base_float_bits(truncf(x));
    case IR_ROUND: return base_float_bits(nearbyintf(x));
    case IR_FLOAT_TO_INT: return to_int(truncf(x));
    case IR_ROUND_TO_INT: return to_int(nearbyintf(x));
    case IR_INT_TO_FLOAT: return base_float_bits((float)(int32_t)a);
    case IR_HALF_TO_FLOAT: return from_half(a);
    case IR_FLOAT_TO_HALF: return to_half(a);
    case IR_FEQUAL: return x == y;
    case IR_FNOT_EQUAL: return !(x == y);
    case IR_FLESS: return x < y;
    case IR_FLESS_EQUAL: return x <= y;
    default: fail_msg("the model lacks %s", ir_opcodes[opcode].name); return 0;
    }
    /* clang-format on */
}

static uint32_t half_operation(const ir_instruction *instruction, uint16_t a, uint16_t b) {
    /* clang-format off */
    switch (instruction->opcode) {
    case IR_HALVES_ADD: return (uint16_t)(a + b);
    case IR_HALVES_SUB: return (uint16_t)(a - b);
    case IR_HALVES_MUL: return (uint32_t)a * b % 65536;
    case IR_HALVES_MUL_HIGH: return (uint32_t)a * b / 65536;
    case IR_HALVES_SHIFT_RIGHT: return a >> instruction->immediate;
    default: return (uint16_t)(int32_t)floor((double)(int16_t)a * (int16_t)b / 32768 + 0.5);
    }
    /* clang-format on */
}

static uint32_t arithmetic(const ir_instruction *instruction, uint32_t a, uint32_t b, uint32_t c) {
    if (instruction->opcode >= IR_HALVES_ADD && instruction->opcode <= IR_HALVES_SHIFT_RIGHT) {
        return half_operation(instruction, (uint16_t)a, (uint16_t)b) +
               half_operation(instruction, (uint16_t)(a >> 16), (uint16_t)(b >> 16)) * 65536;
    }
    int64_t x = (int32_t)a;
    int64_t y = (int32_t)b;
    /* clang-format off */
    switch (instruction->opcode) {
    case IR_ADD: return (uint32_t)(x + y);
    case IR_SUB: return (uint32_t)(x - y);
    case IR_MUL: return (uint32_t)(x * y);
    case IR_SMIN: return x < y ? a : b;
    case IR_SMAX: return x < y ? b : a;
    case IR_UMIN: return a < b ? a : b;
    case IR_UMAX: return a < b ? b : a;
    case IR_SHIFT_LEFT: return b > 31 ? 0 : a << b;
    case IR_SHIFT_RIGHT: return b > 31 ? 0 : a >> b;
    case IR_SHIFT_RIGHT_SIGNED: return (uint32_t)(x >> (b > 32 ? 32 : b));
    case IR_AND: return a & b;
    case IR_OR: return a | b;
    case IR_XOR: return a ^ b;
    case IR_AND_NOT: return a - (a & b);
    case IR_EQUAL: return a == b;
    case IR_SLESS: return x < y;
    case IR_ULESS: return a < b;
    case IR_SELECT: return a ? b : c;
    default: return float_operation(instruction->opcode, a, b, c);
    }
    /* clang-format on */
}

static char *address_in_lane(const model *state, const ir_instruction *access, uint32_t lane) {
    char *base = (char *)(uintptr_t)state->values[access->operands[0]][lane] + access->immediate;
    const uint64_t *offsets = state->values[access->operands[1]];
    switch (access->opcode) {
    case IR_LOAD_LANES:
    case IR_STORE_LANES:
        return base + 4 * lane;
    case IR_LOAD_QUAD:
    case IR_STORE_QUAD:
        return base + offsets[lane / 4 * 4 + access->lane] + 4 * (lane % 4);
    default:
        return base + offsets[lane];
    }
}

static uint64_t access_memory(const model *state, const ir_instruction *access, uint32_t lane) {
    char *address = address_in_lane(state, access, lane);
    const ir_value *operands = access->operands;
    uint32_t word =
        (uint32_t)state->values[operands[access->opcode == IR_STORE_LANES ? 1 : 2]][lane];
    if (access->opcode == IR_LOAD_POINTER) {
        return (uintptr_t) * (void **)address;
    }
    if (access->type == IR_TYPE_WORD) {
        memcpy(&word, address, sizeof word);
    } else if (!operands[3] || state->values[operands[3]][lane]) {
        memcpy(address, &word, sizeof word);
    }
    return word;
}

static uint64_t apply_atomic(const model *state, const ir_instruction *atomic, uint32_t lane) {
    static const ir_opcode opcodes[] = {IR_ADD,  IR_SMIN, IR_UMIN, IR_SMAX,
                                        IR_UMAX, IR_AND,  IR_OR,   IR_XOR};
    if ((int32_t)state->values[atomic->operands[1]][lane] < 0) {
        return 0;
    }
    char *address = address_in_lane(state, atomic, lane);
    uint32_t word = (uint32_t)state->values[atomic->operands[2]][lane];
    uint32_t old;
    memcpy(&old, address, sizeof old);
    if (atomic->atomic < BASE_COUNT(opcodes)) {
        word =
            arithmetic(&(ir_instruction){.opcode = (uint8_t)opcodes[atomic->atomic]}, old, word, 0);
    }
    if (atomic->atomic != IR_ATOMIC_COMPARE_EXCHANGE ||
        old == state->values[atomic->operands[3]][lane]) {
        memcpy(address, &word, sizeof word);
    }
    return old;
}

static uint64_t pair_operation(const model *state, const ir_instruction *pair, uint32_t lane) {
    double x[3];
    for (uint32_t i = 0; i < 3; i++) {
        const uint64_t *words = &state->values[pair->operands[i]][lane / 2 * 2];
        memcpy(&x[i], &(uint64_t){words[0] | words[1] << 32}, sizeof(double));
    }
    double results[] = {x[0] + x[1], x[0] - x[1],           x[0] * x[1],
                        x[0] / x[1], fma(x[0], x[1], x[2]), sqrt(x[0])};
    uint64_t bits;
    memcpy(&bits, &results[pair->opcode - IR_PAIR_ADD], sizeof bits);
    return (uint32_t)(bits >> lane % 2 * 32);
}

static uint64_t access_variable(const model *state, const ir_instruction *access, uint32_t lane) {
    uint64_t index = state->values[access->operands[0]][lane];
    if (index >= state->program->variables[access->immediate].length) {
        return 0;
    }
    uint64_t *element = &state->variables[access->immediate][index][lane];
    if (access->opcode == IR_SET) {
        *element = state->values[access->operands[1]][lane];
    }
    return *element;
}

static uint64_t across_lanes(const model *state, const ir_instruction *instruction, uint32_t lane) {
    const uint64_t *a = state->values[instruction->operands[0]];
    const uint64_t *b = state->values[instruction->operands[1]];
    uint32_t quad = lane / 4 * 4;
    uint32_t place = lane % 4;
    if (instruction->opcode == IR_SHUFFLE) {
        return (place < 2 ? a : b)[quad + (instruction->immediate >> (2 * place)) % 4];
    }
    if (instruction->opcode != IR_ANY_LANE) {
        uint32_t first = instruction->opcode == IR_INTERLEAVE_HIGH ? 2 : 0;
        return (place % 2 ? b : a)[quad + first + place / 2];
    }
    bool any = false;
    for (uint32_t i = 0; i < state->lanes; i++) {
        any = any || a[i];
    }
    return any;
}

static uint64_t evaluate(const model *state, const ir_instruction *instruction, uint32_t lane) {
    ir_opcode opcode = instruction->opcode;
    uint64_t a = state->values[instruction->operands[0]][lane];
    uint64_t b = state->values[instruction->operands[1]][lane];
    uint64_t c = state->values[instruction->operands[2]][lane];
    uint32_t properties = ir_opcodes[opcode].properties;
    /* clang-format off */
    switch (opcode) {
    case IR_CONSTANT: return instruction->immediate;
    case IR_LANE_INDEX: return lane;
    case IR_ARGUMENT: return (uintptr_t)state->arguments[instruction->immediate];
    case IR_POINTER_ADD: return a + b;
    case IR_LOOP_RESULT: return a;
    case IR_ATOMIC: return apply_atomic(state, instruction, lane);
    case IR_GET:
    case IR_SET: return access_variable(state, instruction, lane);
    default: break;
    }
    /* clang-format on */
    if (opcode >= IR_PAIR_ADD && opcode <= IR_PAIR_SQRT) {
        return pair_operation(state, instruction, lane);
    }
    if (properties & IR_ACROSS_LANES) {
        return across_lanes(state, instruction, lane);
    }
    if (properties & (IR_READS | IR_EFFECT)) {
        return access_memory(state, instruction, lane);
    }
    return arithmetic(instruction, (uint32_t)a, (uint32_t)b, (uint32_t)c);
}

static uint32_t lanes_where(const model *state, ir_value condition) {
    uint32_t mask = 0;
    for (uint32_t lane = 0; lane < state->lanes; lane++) {
        mask |= state->values[condition][lane] ? 1U << lane : 0;
    }
    return mask;
}

/* Gives the merges from `first` on their operand in some lanes. Returns the position after them. */
static uint32_t merge(model *state, uint32_t first, uint32_t operand, uint32_t mask) {
    const ir_instruction *instructions = state->program->instructions;
    uint32_t end = first;
    for (; end < state->program->count &&
           (ir_opcodes[instructions[end].opcode].properties & IR_MERGES);
         end++) {
        memcpy(state->previous[end], state->values[instructions[end].operands[operand]],
               sizeof(vector));
    }
    for (uint32_t phi = first; phi < end; phi++) {
        for (uint32_t lane = 0; lane < state->lanes; lane++) {
            if (mask >> lane & 1) {
                state->values[phi][lane] = state->previous[phi][lane];
            }
        }
    }
    return end;
}

static uint32_t run_region(model *state, uint32_t position, uint32_t mask);

static uint32_t run_if(model *state, uint32_t position, uint32_t mask) {
    uint32_t taken = lanes_where(state, state->program->instructions[position].operands[0]);
    uint32_t middle = run_region(state, position + 1, mask & taken);
    uint32_t end = run_region(state, middle + 1, mask & ~taken);
    merge(state, end + 1, 0, mask & taken);
    return merge(state, end + 1, 1, mask & ~taken);
}

static uint32_t run_loop(model *state, uint32_t position, uint32_t mask) {
    uint32_t end;
    uint32_t operand = 0;
    do {
        end = run_region(state, merge(state, position + 1, operand, mask), mask);
        mask &= lanes_where(state, state->program->instructions[end].operands[0]);
        operand = 1;
    } while (mask);
    return end + 1;
}

/* Returns the position of whatever ends the region. */
static uint32_t run_region(model *state, uint32_t position, uint32_t mask) {
    while (position < state->program->count) {
        const ir_instruction *instruction = &state->program->instructions[position];
        if (instruction->opcode == IR_IF) {
            position = run_if(state, position, mask);
        } else if (instruction->opcode == IR_LOOP) {
            position = run_loop(state, position, mask);
        } else if (ir_opcodes[instruction->opcode].properties & IR_CONTROL) {
            break;
        } else {
            for (uint32_t lane = 0; lane < state->lanes; lane++) {
                if (mask >> lane & 1 || instruction->opcode == IR_CONSTANT) {
                    state->values[position][lane] = evaluate(state, instruction, lane);
                }
            }
            position++;
        }
    }
    return position;
}

void test_run_model(const ir_program *program, uint32_t lanes, test_memory *memory) {
    model state = {program,
                   lanes,
                   {memory->input, memory->output, memory->pointers},
                   base_allocate_array(program->count, sizeof(vector)),
                   base_allocate_array(program->count, sizeof(vector)),
                   base_allocate_array(program->variable_count, sizeof(vector *))};
    for (uint32_t i = 0; i < program->variable_count; i++) {
        state.variables[i] = base_allocate_array(program->variables[i].length, sizeof(vector));
    }
    run_region(&state, 1, UINT32_MAX >> (32 - lanes));
    for (uint32_t i = 0; i < program->variable_count; i++) {
        base_free(state.variables[i]);
    }
    base_free(state.variables);
    base_free(state.previous);
    base_free(state.values);
}

uint64_t test_scaled(uint64_t count) {
    const char *rounds = getenv("SOFTGL_TEST_ROUNDS");
    return rounds ? count * strtoull(rounds, NULL, 10) : count;
}

static void run_on_lanes(const ir_program *program, backend_kind kind, uint32_t lanes,
                         test_memory *memory) {
    backend_options options = {.kind = kind, .name = "a test"};
    backend_code *code = backend_compile_for(ir_program_copy(program), lanes, &options);
    assert_non_null(code);
    uint8_t *scratch = base_allocate_bulk(NULL, code->scratch_size + 1);
    assert_non_null(scratch);
    memset(scratch, RUBBISH, code->scratch_size + 1);

    base_float_mode mode = base_float_mode_enter();
    backend_run(code, memory->input, memory->output, memory->pointers, scratch);
    base_float_mode_leave(mode);
    assert_int_equal(scratch[code->scratch_size], RUBBISH);
    base_free_bulk(scratch);
    backend_destroy(code);
}

void test_run_backend(const ir_program *program, backend_kind kind, test_memory *memory) {
    run_on_lanes(program, kind, backend_lanes(kind), memory);
}

bool test_backend_matches_model(const ir_program *program, backend_kind kind,
                                uint64_t memory_seed) {
    return test_lanes_match_model(program, kind, backend_lanes(kind), memory_seed);
}

bool test_lanes_match_model(const ir_program *program, backend_kind kind, uint32_t lanes,
                            uint64_t memory_seed) {
    test_memory expected;
    test_memory actual;
    test_random_memory(memory_seed, &expected);
    test_random_memory(memory_seed, &actual);
    test_run_model(program, lanes, &expected);
    run_on_lanes(program, kind, lanes, &actual);
    for (uint32_t offset = 0; offset < TEST_OUTPUT_SIZE; offset += 4) {
        uint32_t words[2];
        memcpy(&words[0], &actual.output[offset], 4);
        memcpy(&words[1], &expected.output[offset], 4);
        if (words[0] != words[1]) {
            print_error("%s leaves 0x%08x at byte %u, and the model 0x%08x\n", backend_name(kind),
                        words[0], offset, words[1]);
            return false;
        }
    }
    return true;
}

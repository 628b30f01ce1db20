/* The interpreter's actions: loops over the lanes, written so that the C compiler vectorises them.
 *
 * On x86-64 the arithmetic is built a second time for AVX2, where fmaf is one instruction. */
#include "backend/interpreter_steps.h"

#include "base/cpu.h"
#include "ir/evaluate.h"

#include <stdatomic.h>

enum {
    LANES = BACKEND_INTERPRETER_LANES,
    QUAD_SIZE = IR_QUAD_LANES * IR_WORD_SIZE,
};

BASE_INLINE uint32_t *operand(const backend_step *step, backend_slot *slots, uint32_t index) {
    return slots[step->operands[index]].words;
}

BASE_INLINE void evaluate_lanes(ir_opcode opcode, uint32_t *restrict result, const uint32_t *a,
                                const uint32_t *b, const uint32_t *c, uint32_t immediate) {
    for (uint32_t i = 0; i < LANES; i++) {
        result[i] = ir_evaluate(opcode, a[i], b[i], c[i], immediate);
    }
}

#define DEFINE_ARITHMETIC(attributes, function, opcode)                                        \
    attributes static const backend_step *function(const backend_step *step,                   \
                                                   backend_slot *slots) {                      \
        if ((opcode) >= IR_FADD && (opcode) <= IR_SELECT) {                                    \
            evaluate_lanes(opcode, slots[step->result].words, operand(step, slots, 0),         \
                           operand(step, slots, 1), operand(step, slots, 2), step->immediate); \
        }                                                                                      \
        return step + 1;                                                                       \
    }

#define IR_OPCODE(name, ...) DEFINE_ARITHMETIC(, portable_##name, IR_##name)
#include "ir/opcodes.def"
#undef IR_OPCODE

static backend_action *const portable_arithmetic[] = {
#define IR_OPCODE(name, ...) portable_##name,
#include "ir/opcodes.def"
#undef IR_OPCODE
};

#ifdef __x86_64__
#define IR_OPCODE(name, ...) \
    DEFINE_ARITHMETIC(__attribute__((target("avx2,fma"))), avx2_##name, IR_##name)
#include "ir/opcodes.def"
#undef IR_OPCODE

static backend_action *const avx2_arithmetic[] = {
#define IR_OPCODE(name, ...) avx2_##name,
#include "ir/opcodes.def"
#undef IR_OPCODE
};
#endif

static const backend_step *fill(const backend_step *step, backend_slot *slots, uint32_t word) {
    uint32_t *result = slots[step->result].words;
    for (uint32_t i = 0; i < LANES; i++) {
        result[i] = word;
    }
    return step + 1;
}

static const backend_step *constant(const backend_step *step, backend_slot *slots) {
    return fill(step, slots, step->immediate);
}

static const backend_step *lane_index(const backend_step *step, backend_slot *slots) {
    uint32_t *result = slots[step->result].words;
    for (uint32_t i = 0; i < LANES; i++) {
        result[i] = i;
    }
    return step + 1;
}

static const backend_step *any_lane(const backend_step *step, backend_slot *slots) {
    const uint32_t *a = operand(step, slots, 0);
    uint32_t any = 0;
    for (uint32_t i = 0; i < LANES; i++) {
        any |= a[i];
    }
    return fill(step, slots, any);
}

enum {
    UPPER_LANES = 0xc,
    ODD_LANES = 0xa,
};

/* `sources` has a bit for each lane of a quad that comes from the second operand. */
BASE_INLINE const backend_step *permute(const backend_step *step, backend_slot *slots,
                                        uint32_t sources, uint32_t pattern) {
    uint32_t *result = slots[step->result].words;
    for (uint32_t i = 0; i < IR_QUAD_LANES; i++) {
        const uint32_t *source =
            operand(step, slots, (sources >> i) & 1) + ((pattern >> 2 * i) & 3);
        for (uint32_t quad = 0; quad < LANES; quad += IR_QUAD_LANES) {
            result[quad + i] = source[quad];
        }
    }
    return step + 1;
}

static const backend_step *shuffle(const backend_step *step, backend_slot *slots) {
    return permute(step, slots, UPPER_LANES, step->immediate);
}

static const backend_step *interleave_low(const backend_step *step, backend_slot *slots) {
    return permute(step, slots, ODD_LANES, IR_PATTERN(0, 0, 1, 1));
}

static const backend_step *interleave_high(const backend_step *step, backend_slot *slots) {
    return permute(step, slots, ODD_LANES, IR_PATTERN(2, 2, 3, 3));
}

static const backend_step *pair_operation(const backend_step *step, backend_slot *slots) {
    uint32_t *result = slots[step->result].words;
    for (uint32_t i = 0; i < LANES; i += 2) {
        double values[3];
        for (uint32_t k = 0; k < 3; k++) {
            values[k] = ir_words_double(operand(step, slots, k)[i], operand(step, slots, k)[i + 1]);
        }
        uint64_t bits =
            ir_double_bits(ir_evaluate_pair(step->opcode, values[0], values[1], values[2]));
        result[i] = (uint32_t)bits;
        result[i + 1] = (uint32_t)(bits >> 32);
    }
    return step + 1;
}

static char *address(const backend_step *step, const backend_slot *slots) {
    return slots[step->operands[0]].pointer + (int32_t)step->immediate;
}

static const backend_step *pointer_add(const backend_step *step, backend_slot *slots) {
    uintptr_t base = (uintptr_t)slots[step->operands[0]].pointer;
    slots[step->result].pointer = (char *)(base + operand(step, slots, 1)[0]);
    return step + 1;
}

static const backend_step *load_pointer(const backend_step *step, backend_slot *slots) {
    memcpy(&slots[step->result].pointer, address(step, slots), sizeof(char *));
    return step + 1;
}

/* As in generated code, an aligned word is read whole, so another thread may be changing it. */
static const backend_step *load_uniform(const backend_step *step, backend_slot *slots) {
    void *source = address(step, slots) + operand(step, slots, 1)[0];
    uint32_t word;
    if ((uintptr_t)source % IR_WORD_SIZE) {
        memcpy(&word, source, IR_WORD_SIZE);
    } else {
        word = atomic_load_explicit((_Atomic uint32_t *)source, memory_order_relaxed);
    }
    return fill(step, slots, word);
}

static const backend_step *gather(const backend_step *step, backend_slot *slots) {
    const char *base = address(step, slots);
    const uint32_t *offsets = operand(step, slots, 1);
    uint32_t *result = slots[step->result].words;
    for (uint32_t i = 0; i < LANES; i++) {
        memcpy(&result[i], base + offsets[i], IR_WORD_SIZE);
    }
    return step + 1;
}

static const backend_step *load_lanes(const backend_step *step, backend_slot *slots) {
    memcpy(&slots[step->result], address(step, slots), sizeof *slots);
    return step + 1;
}

static const backend_step *load_quad(const backend_step *step, backend_slot *slots) {
    const char *base = address(step, slots);
    const uint32_t *offsets = operand(step, slots, 1) + step->lane;
    uint32_t *result = slots[step->result].words;
    for (uint32_t quad = 0; quad < LANES; quad += IR_QUAD_LANES) {
        memcpy(&result[quad], base + offsets[quad], QUAD_SIZE);
    }
    return step + 1;
}

static const backend_step *scatter(const backend_step *step, backend_slot *slots) {
    char *base = address(step, slots);
    const uint32_t *offsets = operand(step, slots, 1);
    const uint32_t *words = operand(step, slots, 2);
    const uint32_t *conditions = operand(step, slots, 3);
    for (uint32_t i = 0; i < LANES; i++) {
        if (conditions[i]) {
            memcpy(base + offsets[i], &words[i], IR_WORD_SIZE);
        }
    }
    return step + 1;
}

static const backend_step *store_lanes(const backend_step *step, backend_slot *slots) {
    memcpy(address(step, slots), operand(step, slots, 1), sizeof *slots);
    return step + 1;
}

static const backend_step *store_quad(const backend_step *step, backend_slot *slots) {
    char *base = address(step, slots);
    const uint32_t *offsets = operand(step, slots, 1) + step->lane;
    const uint32_t *words = operand(step, slots, 2);
    for (uint32_t quad = 0; quad < LANES; quad += IR_QUAD_LANES) {
        memcpy(base + offsets[quad], &words[quad], QUAD_SIZE);
    }
    return step + 1;
}

static uint32_t apply_atomic(ir_atomic_operation operation, _Atomic uint32_t *word, uint32_t value,
                             uint32_t compare) {
    uint32_t old = atomic_load(word);
    while (!atomic_compare_exchange_weak(word, &old,
                                         ir_evaluate_atomic(operation, old, value, compare))) {
    }
    return old;
}

static const backend_step *atomic(const backend_step *step, backend_slot *slots) {
    const uint32_t *offsets = operand(step, slots, 1);
    uint32_t *result = slots[step->result].words;
    for (uint32_t i = 0; i < LANES; i++) {
        result[i] = 0;
        if (offsets[i] <= INT32_MAX) {
            void *word = address(step, slots) + offsets[i];
            result[i] = apply_atomic(step->lane, word, operand(step, slots, 2)[i],
                                     operand(step, slots, 3)[i]);
        }
    }
    return step + 1;
}

static const backend_step *fence(const backend_step *step, backend_slot *slots) {
    (void)slots;
    atomic_thread_fence(memory_order_seq_cst);
    return step + 1;
}

/* The interpreter is too slow to wait for memory. */
static const backend_step *prefetch(const backend_step *step, backend_slot *slots) {
    (void)slots;
    return step + 1;
}

const backend_step *backend_copy_slot(const backend_step *step, backend_slot *slots) {
    slots[step->result] = slots[step->operands[0]];
    return step + 1;
}

const backend_step *backend_jump(const backend_step *step, backend_slot *slots) {
    (void)slots;
    return step + (int32_t)step->immediate;
}

const backend_step *backend_jump_unless(const backend_step *step, backend_slot *slots) {
    return operand(step, slots, 0)[0] ? step + 1 : backend_jump(step, slots);
}

const backend_step *backend_stop(const backend_step *step, backend_slot *slots) {
    (void)step;
    (void)slots;
    return NULL;
}

static backend_action *const other_actions[IR_OPCODE_COUNT] = {
    [IR_CONSTANT] = constant,
    [IR_LANE_INDEX] = lane_index,
    [IR_ANY_LANE] = any_lane,
    [IR_SHUFFLE] = shuffle,
    [IR_INTERLEAVE_LOW] = interleave_low,
    [IR_INTERLEAVE_HIGH] = interleave_high,
    [IR_PAIR_ADD] = pair_operation,
    [IR_PAIR_SUB] = pair_operation,
    [IR_PAIR_MUL] = pair_operation,
    [IR_PAIR_DIV] = pair_operation,
    [IR_PAIR_FMA] = pair_operation,
    [IR_PAIR_SQRT] = pair_operation,
    [IR_POINTER_ADD] = pointer_add,
    [IR_LOAD_POINTER] = load_pointer,
    [IR_LOAD] = gather,
    [IR_LOAD_LANES] = load_lanes,
    [IR_LOAD_QUAD] = load_quad,
    [IR_STORE] = scatter,
    [IR_STORE_LANES] = store_lanes,
    [IR_STORE_QUAD] = store_quad,
    [IR_ATOMIC] = atomic,
    [IR_FENCE] = fence,
    [IR_PREFETCH] = prefetch,
};

backend_action *backend_action_for(const ir_instruction *instruction) {
    if (!ir_is_arithmetic(instruction->opcode)) {
        bool loads_one = instruction->opcode == IR_LOAD && (instruction->flags & IR_IS_UNIFORM);
        return loads_one ? load_uniform : other_actions[instruction->opcode];
    }
#ifdef __x86_64__
    if (base_cpu_instruction_set() >= BASE_AVX2) {
        return avx2_arithmetic[instruction->opcode];
    }
#endif
    return portable_arithmetic[instruction->opcode];
}

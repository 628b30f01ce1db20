/* Decides which loops to unroll, by running the part of a loop that its condition depends on. */
#include "ir/evaluate.h"
#include "ir/passes/pass.h"

enum {
    MAX_SLICE = 32,
    /* The most instructions that a loop may become. It is allowed more when that may take an array
     * out of memory, or settle which texture is read. */
    USUAL_LIMIT = 640,
    INDEXING_LIMIT = 4096,
    USUAL_TURNS = 32,
};

/* The values that the condition depends on, in the program's order, and their bits this turn. */
typedef struct slice {
    ir_value values[MAX_SLICE];
    uint32_t bits[MAX_SLICE];
    uint32_t count;
} slice;

static uint32_t index_in(const slice *part, ir_value value) {
    uint32_t index = 0;
    while (index < part->count && part->values[index] < value) {
        index++;
    }
    return index;
}

static uint32_t bits_of(const slice *part, ir_value value) {
    return value ? part->bits[index_in(part, value)] : 0;
}

static bool is_fixed(const ir_pass *pass, uint32_t loop, ir_value value) {
    return value < loop || ir_source(pass, value)->opcode == IR_CONSTANT;
}

/* Adds a value and all that it needs. The slice's size bounds the recursion. */
static bool gather(ir_pass *pass, uint32_t loop, slice *part, ir_value value) {
    uint32_t index = index_in(part, value);
    if (!value || (index < part->count && part->values[index] == value)) {
        return true;
    }
    if (part->count == MAX_SLICE) {
        return false;
    }
    for (uint32_t i = part->count++; i > index; i--) {
        part->values[i] = part->values[i - 1];
        part->bits[i] = part->bits[i - 1];
    }
    part->values[index] = value;
    if (is_fixed(pass, loop, value)) {
        return ir_is_constant(pass->builder, ir_mapped(pass, value), &part->bits[index]);
    }

    const ir_instruction *instruction = ir_source(pass, value);
    if (!ir_is_arithmetic(instruction->opcode) && instruction->opcode != IR_LOOP_PHI) {
        return false;
    }
    return gather(pass, loop, part, instruction->operands[0]) &&
           gather(pass, loop, part, instruction->operands[1]) &&
           gather(pass, loop, part, instruction->operands[2]);
}

static void run_turn(const ir_pass *pass, uint32_t loop, slice *part, bool is_first) {
    slice previous = *part;
    for (uint32_t i = 0; i < part->count; i++) {
        const ir_instruction *instruction = ir_source(pass, part->values[i]);
        const ir_value *operands = instruction->operands;
        if (is_fixed(pass, loop, part->values[i])) {
            continue;
        }
        if (instruction->opcode == IR_LOOP_PHI) {
            part->bits[i] = bits_of(&previous, operands[!is_first]);
        } else {
            uint32_t bits[3] = {bits_of(part, operands[0]), bits_of(part, operands[1]),
                                bits_of(part, operands[2])};
            part->bits[i] = ir_evaluate_instruction(instruction, bits);
        }
    }
}

static bool has_varying_index(const ir_pass *pass, uint32_t loop, const ir_instruction *user) {
    ir_value index = user->operands[0];
    if (user->opcode == IR_TEXTURE || user->opcode == IR_IMAGE) {
        index = ir_source(pass, index)->operands[0];
    } else if (!ir_is_variable_access(user)) {
        return false;
    }
    return !is_fixed(pass, loop, index);
}

/* Zero for a loop that is too long even to look at. */
static uint32_t most_turns(const ir_pass *pass, uint32_t loop, uint32_t *size) {
    enum {
        TEXTURE_SIZE = 100, /* About what a sample becomes. */
    };
    uint32_t end = pass->places[loop].partner;
    if (end - loop > INDEXING_LIMIT) {
        return 0;
    }
    bool indexes = false;
    *size = 1;
    for (uint32_t i = loop + 1; i < end; i++) {
        const ir_instruction *instruction = ir_source(pass, i);
        indexes |= has_varying_index(pass, loop, instruction);
        *size += instruction->opcode != IR_CONSTANT && instruction->opcode != IR_LOOP_PHI;
        *size += instruction->opcode == IR_TEXTURE ? TEXTURE_SIZE : 0;
    }
    uint32_t turns =
        indexes ? INDEXING_LIMIT / *size : base_min_unsigned(USUAL_LIMIT / *size, USUAL_TURNS);
    return base_min_unsigned(turns, pass->unroll_budget / *size);
}

uint32_t ir_turns_to_unroll(ir_pass *pass, uint32_t loop) {
    ir_value condition = ir_source(pass, pass->places[loop].partner)->operands[0];
    slice part = {0};
    if (!gather(pass, loop, &part, condition)) {
        return 0;
    }
    run_turn(pass, loop, &part, true);
    if (!bits_of(&part, condition)) {
        return 1;
    }
    uint32_t size = 0;
    uint32_t limit = most_turns(pass, loop, &size);
    for (uint32_t turns = 2; turns <= limit; turns++) {
        run_turn(pass, loop, &part, false);
        if (!bits_of(&part, condition)) {
            pass->unroll_budget -= (turns - 1) * size;
            return turns;
        }
    }
    return 0;
}

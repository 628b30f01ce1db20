/* Looks among the terms of a loop's condition for a counter that is compared with a constant. */
#include "ir/turns.h"

#include <math.h>

enum {
    MAX_TERM_DEPTH = 4,
    /* A float counter that stays within this many steps of zero loses at most an eighth of each
     * step to rounding. */
    MAX_FLOAT_STEPS = 1 << 20,
};

typedef enum number_kind {
    SIGNED,
    UNSIGNED,
    FLOAT,
} number_kind;

typedef struct search {
    const ir_instruction *instructions;
    uint32_t loop;
} search;

/* The values that a counter shows the condition: first, first + step, and so on. */
typedef struct progression {
    double first, step;
} progression;

static double number_of(uint32_t bits, number_kind kind) {
    if (kind == FLOAT) {
        return base_bits_float(bits);
    }
    return kind == SIGNED ? (double)(int32_t)bits : (double)bits;
}

/* `value` may be the counter before its step, or after. */
static bool find_progression(const search *state, ir_value value, number_kind kind,
                             progression *found) {
    const ir_instruction *instructions = state->instructions;
    bool has_stepped = instructions[value].opcode != IR_LOOP_PHI;
    ir_value phi = has_stepped ? instructions[value].operands[0] : value;
    /* No inner loop's merges are in sight, so one that follows the LOOP is its own. */
    if (instructions[phi].opcode != IR_LOOP_PHI || phi < state->loop) {
        return false;
    }
    ir_value next = instructions[phi].operands[1];
    const ir_instruction *sum = &instructions[next];
    const ir_instruction *start = &instructions[instructions[phi].operands[0]];
    const ir_instruction *step = &instructions[sum->operands[1]];
    bool subtracts = kind == FLOAT && sum->opcode == IR_FSUB;
    if ((sum->opcode != (kind == FLOAT ? IR_FADD : IR_ADD) && !subtracts) ||
        sum->operands[0] != phi || (has_stepped && value != next) || start->opcode != IR_CONSTANT ||
        step->opcode != IR_CONSTANT) {
        return false;
    }

    found->step = number_of(step->immediate, kind == FLOAT ? FLOAT : SIGNED) * (subtracts ? -1 : 1);
    if (kind == FLOAT) {
        found->first = number_of(start->immediate, kind) + (has_stepped ? found->step : 0);
    } else {
        found->first = number_of(start->immediate + (has_stepped ? step->immediate : 0), kind);
    }
    return true;
}

/* Whether the counter gets past `bound` without wrapping, or being stalled by rounding. */
static bool passes(progression counter, double bound, number_kind kind) {
    if (kind == FLOAT) {
        double reach = fabs(counter.step) * MAX_FLOAT_STEPS;
        return fabs(counter.first) <= reach && fabs(bound) <= reach && isfinite(reach);
    }
    double beyond = bound + counter.step;
    return kind == SIGNED ? beyond >= INT32_MIN && beyond <= INT32_MAX
                          : beyond >= 0 && beyond <= UINT32_MAX;
}

/* For a loop that goes on only while `value` is at most `limit` - `margin`, or if it falls, at
 * least `limit` + `margin`. */
static uint32_t turns_until(const search *state, ir_value value, ir_value limit, number_kind kind,
                            bool rises, double margin) {
    const ir_instruction *bound = &state->instructions[limit];
    if (rises && kind != FLOAT && bound->opcode == (kind == SIGNED ? IR_SMIN : IR_UMIN)) {
        bound = &state->instructions[bound->operands[1]];
    }
    progression counter;
    if (bound->opcode != IR_CONSTANT || !find_progression(state, value, kind, &counter)) {
        return UINT32_MAX;
    }
    double last = number_of(bound->immediate, kind) + (rises ? -margin : margin);
    if (!(rises ? counter.step > 0 : counter.step < 0) || !passes(counter, last, kind)) {
        return UINT32_MAX;
    }
    double steps = (last - counter.first) / counter.step * (kind == FLOAT ? 1.25 : 1);
    return steps < 0 ? 2 : steps < INT32_MAX ? (uint32_t)steps + 2 : UINT32_MAX;
}

static uint32_t turns_by_comparison(const search *state, const ir_instruction *less, bool holds) {
    number_kind kind = less->opcode == IR_SLESS   ? SIGNED
                       : less->opcode == IR_ULESS ? UNSIGNED
                                                  : FLOAT;
    ir_value lower = less->operands[!holds];
    ir_value upper = less->operands[holds];
    double margin = holds && kind != FLOAT ? 1 : 0;
    return base_min_unsigned(turns_until(state, lower, upper, kind, true, margin),
                             turns_until(state, upper, lower, kind, false, margin));
}

/* For a loop that ends when its counter is equal to a constant. Steps of one cannot miss it. */
static uint32_t turns_until_equal(const search *state, const ir_instruction *equal) {
    const ir_instruction *goal = &state->instructions[equal->operands[1]];
    progression counter;
    if (goal->opcode != IR_CONSTANT ||
        !find_progression(state, equal->operands[0], SIGNED, &counter) || fabs(counter.step) != 1) {
        return UINT32_MAX;
    }
    double steps = (number_of(goal->immediate, SIGNED) - counter.first) * counter.step;
    return steps >= 0 && steps < INT32_MAX ? (uint32_t)steps + 1 : UINT32_MAX;
}

/* For a loop that goes on only while `term` has the value `holds`. */
static uint32_t turns_by_term(const search *state, ir_value term, bool holds, uint32_t depth) {
    const ir_instruction *instruction = &state->instructions[term];
    const ir_value *operands = instruction->operands;
    ir_opcode opcode = instruction->opcode;
    if (opcode == IR_CONSTANT) {
        return (instruction->immediate != 0) == holds ? UINT32_MAX : 1;
    }
    if (opcode == IR_SLESS || opcode == IR_ULESS || opcode == IR_FLESS ||
        opcode == IR_FLESS_EQUAL) {
        return turns_by_comparison(state, instruction, holds);
    }
    if (opcode == IR_EQUAL && !holds) {
        return turns_until_equal(state, instruction);
    }
    if (depth && opcode == IR_XOR && state->instructions[operands[1]].opcode == IR_CONSTANT) {
        bool flips = state->instructions[operands[1]].immediate;
        return turns_by_term(state, operands[0], holds != flips, depth - 1);
    }
    if (depth && (holds ? opcode == IR_AND || opcode == IR_AND_NOT : opcode == IR_OR)) {
        return base_min_unsigned(turns_by_term(state, operands[0], holds, depth - 1),
                                 turns_by_term(state, operands[1], opcode == IR_AND, depth - 1));
    }
    return UINT32_MAX;
}

uint32_t ir_most_turns(const ir_program *program, uint32_t loop, uint32_t end_loop) {
    search state = {program->instructions, loop};
    return turns_by_term(&state, program->instructions[end_loop].operands[0], true, MAX_TERM_DEPTH);
}

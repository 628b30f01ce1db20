/* Moves each pure value in front of the outermost loop that does not change it.
 *
 * A value's level is the number of loops around the place where it ends up. Values that meet in
 * front of a loop are numbered again, so twins from different arms become one. */
#include "ir/passes/pass.h"

typedef struct hoister {
    ir_pass *pass;
    uint32_t *levels;
    /* A list runs from each LOOP through the values that move in front of it, and back to it. */
    uint32_t *links;
    bool *has_moved;
} hoister;

/* A PHI whose condition and operands have all left the loop can follow them, as a select. */
static inline ir_instruction as_pure(const ir_pass *pass, uint32_t position) {
    ir_instruction instruction = *ir_source(pass, position);
    if (instruction.opcode == IR_PHI) {
        instruction.opcode = IR_SELECT;
        instruction.operands[2] = instruction.operands[1];
        instruction.operands[1] = instruction.operands[0];
        instruction.operands[0] = ir_source(pass, pass->places[position].partner)->operands[0];
    }
    return instruction;
}

static uint32_t least_level(const hoister *state, uint32_t position, uint32_t depth) {
    ir_instruction instruction = as_pure(state->pass, position);
    if (!ir_is_pure(&instruction)) {
        return depth;
    }
    const uint32_t *levels = state->levels;
    const ir_value *operands = instruction.operands;
    return base_max_unsigned(base_max_unsigned(levels[operands[0]], levels[operands[1]]),
                             levels[operands[2]]);
}

/* Returns whether anything moves. */
static bool choose_levels(hoister *state) {
    ir_pass *pass = state->pass;
    uint32_t *tails = IR_ARRAY(pass, uint32_t, pass->program->count / 2);
    uint32_t depth = 0;
    bool moves = false;
    for (uint32_t i = 1; i < pass->program->count; i++) {
        ir_opcode opcode = ir_source(pass, i)->opcode;
        if (opcode == IR_LOOP) {
            state->links[i] = i;
            tails[depth++] = i;
        } else if (opcode == IR_END_LOOP) {
            depth--;
        } else if (opcode != IR_CONSTANT) {
            uint32_t level = least_level(state, i, depth);
            state->levels[i] = level;
            if (level < depth) {
                state->links[i] = state->links[tails[level]];
                state->links[tails[level]] = i;
                tails[level] = i;
                state->has_moved[i] = true;
                moves = true;
            }
        }
    }
    return moves;
}

static void copy_hoisted(hoister *state, uint32_t loop) {
    ir_pass *pass = state->pass;
    for (uint32_t moved = state->links[loop]; moved != loop; moved = state->links[moved]) {
        ir_instruction instruction = as_pure(pass, moved);
        instruction = ir_renumbered(&instruction, pass->map);
        pass->map[moved] = ir_insert_numbered(pass->builder, &instruction);
    }
}

static void copy_in_new_order(hoister *state) {
    ir_pass *pass = state->pass;
    uint32_t count = pass->program->count;
    for (uint32_t i = 1; i < count; i++) {
        if (ir_source(pass, i)->opcode == IR_CONSTANT) {
            pass->map[i] = ir_append(pass->builder, ir_source(pass, i));
        }
    }
    for (uint32_t i = 1; i < count; i++) {
        ir_opcode opcode = ir_source(pass, i)->opcode;
        if (opcode == IR_LOOP) {
            copy_hoisted(state, i);
        } else if (opcode == IR_END_LOOP) {
            ir_close_loop_phis(pass, pass->places[i].partner);
        }
        if (opcode != IR_CONSTANT && !state->has_moved[i]) {
            ir_instruction instruction = ir_renumbered(ir_source(pass, i), pass->map);
            pass->map[i] = ir_append(pass->builder, &instruction);
        }
    }
}

void ir_hoist(ir_pass *pass) {
    ir_begin_step(pass);
    uint32_t count = pass->program->count;
    hoister state = {pass, IR_ARRAY(pass, uint32_t, count), IR_ARRAY(pass, uint32_t, count),
                     IR_ARRAY(pass, bool, count)};
    if (choose_levels(&state)) {
        ir_begin_rewrite(pass);
        copy_in_new_order(&state);
        ir_end_rewrite(pass, "hoisting");
    }
}

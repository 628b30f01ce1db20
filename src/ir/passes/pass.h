/* What the steps of the passes share.
 *
 * A step reads `program` and replaces it, usually by copying it through a builder. Running out of
 * memory jumps out of the whole pass, so no step checks for it. */
#pragma once

#include "base/arena.h"
#include "ir/builder_state.h"

typedef struct ir_pass {
    ir_program *program;
    uint32_t lanes;         /* For ir_vectorise. */
    uint32_t unroll_budget; /* The instructions that unrolling may still add. */

    base_arena arena; /* Emptied at the start of each step. */
    ir_place *places;
    ir_builder *builder;
    ir_value *map; /* From the program's values to the builder's. */
    jmp_buf failure;
} ir_pass;

#define IR_ARRAY(pass, type, count) ((type *)base_arena_array(&(pass)->arena, count, sizeof(type)))

bool ir_run_pass(ir_program **program, void (*steps)(ir_pass *pass), uint32_t lanes);

/* Finds `places`. */
void ir_begin_step(ir_pass *pass);
/* Debug builds check the program here. */
void ir_end_step(ir_pass *pass, const char *name);

/* Makes the builder and an empty map. Ending puts the builder's program in place. */
void ir_begin_rewrite(ir_pass *pass);
void ir_end_rewrite(ir_pass *pass, const char *name);
void ir_copy_variables(ir_pass *pass);

/* Instruction i of the new program is order[i] of the old, for as many as there are. */
void ir_reorder(ir_pass *pass, const ir_value *order, const char *name);

static inline const ir_instruction *ir_source(const ir_pass *pass, ir_value value) {
    return &pass->program->instructions[value];
}

/* Constants are copied on first use, since they may stand in an arm that was never copied. */
static inline ir_value ir_mapped(ir_pass *pass, ir_value value) {
    if (!pass->map[value] && value && ir_source(pass, value)->opcode == IR_CONSTANT) {
        pass->map[value] = ir_insert_numbered(pass->builder, ir_source(pass, value));
    }
    return pass->map[value];
}

static inline ir_value ir_mapped_operand(ir_pass *pass, ir_value user, uint32_t operand) {
    return ir_mapped(pass, ir_source(pass, user)->operands[operand]);
}

static inline ir_instruction ir_with_mapped_operands(ir_pass *pass, ir_value value) {
    ir_instruction instruction = *ir_source(pass, value);
    for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++) {
        if (instruction.operands[i]) {
            instruction.operands[i] = ir_mapped(pass, instruction.operands[i]);
        }
    }
    return instruction;
}

/* Copies an instruction that is neither control nor a merge, folding it. */
static inline void ir_copy(ir_pass *pass, ir_value value) {
    if (ir_source(pass, value)->opcode != IR_CONSTANT) {
        ir_instruction instruction = ir_with_mapped_operands(pass, value);
        pass->map[value] = ir_insert_folded(pass->builder, &instruction);
    }
}

/* Appends a PHI, a LOOP_PHI or a LOOP_RESULT. Its operands must exist before the control
 * instruction that it follows. */
ir_value ir_append_merge(ir_builder *builder, ir_opcode opcode, ir_value a, ir_value b);

/* Gives the copies of a loop's LOOP_PHIs their second operands. */
void ir_close_loop_phis(ir_pass *pass, uint32_t loop);

/* One past the last merge that follows a control instruction. */
static inline uint32_t ir_after_merges(const ir_pass *pass, uint32_t control) {
    return control + 1 + ir_merge_count(pass->program, control);
}

static inline uint32_t ir_end_if_of(const ir_pass *pass, uint32_t opener) {
    return pass->places[pass->places[opener].partner].partner;
}

/* Whether the instructions between two positions can run unasked, for no more than `limit` simple
 * operations. */
bool ir_is_cheap(const ir_pass *pass, uint32_t after, uint32_t before, uint32_t limit);

/* The steps. Those that return a bool say whether they leave more for the others to do. */
bool ir_promote(ir_pass *pass);
bool ir_simplify(ir_pass *pass);
void ir_sweep(ir_pass *pass);
void ir_hoist_tables(ir_pass *pass);
void ir_predicate(ir_pass *pass);
void ir_hoist(ir_pass *pass);
void ir_schedule(ir_pass *pass);

/* During a rewrite that has reached a loop: how many turns to unroll it into, or 0 to keep it. */
uint32_t ir_turns_to_unroll(ir_pass *pass, uint32_t loop);

/* Whether each value may differ between lanes; after those, each variable. For IF and END_LOOP it
 * is their condition, and for ELSE and LOOP whether some lanes inside may be inactive. */
const bool *ir_find_varying(ir_pass *pass);

/* For each gather that is a column of a row of four words, one more than its column. NULL if there
 * are none. A rewrite copies such a gather with ir_load_from_row. */
const uint8_t *ir_find_rows(ir_pass *pass, const bool *varies);
ir_value ir_load_from_row(ir_pass *pass, ir_value load, uint32_t column);

/* The instruction that tells whether lanes may be inactive in a region. */
static inline uint32_t ir_masking_of(const ir_pass *pass, uint32_t region) {
    return ir_source(pass, region)->opcode == IR_IF ? pass->places[region].partner : region;
}

/* How a program's `if`s and loops nest, and what may move among them.
 *
 * A region is an arm or a loop's body. It is named by the IF, ELSE or LOOP that opens it, and the
 * whole program is region 0. */
#pragma once

#include "ir/ir.h"

typedef struct ir_place {
    /* The innermost region around the instruction. Control instructions stand outside their own. */
    uint32_t region;
    /* For whatever opens a region, the instruction that ends it (for instruction 0, the count).
     * For END_IF, END_LOOP and merges, their IF or LOOP. */
    uint32_t partner;
} ir_place;

/* Fills a place for each instruction. Returns 0, or the first instruction that is out of place. */
uint32_t ir_find_places(const ir_program *program, ir_place *places);

static inline bool ir_has(const ir_instruction *instruction, uint32_t properties) {
    return (ir_opcodes[instruction->opcode].properties & properties) != 0;
}

/* Whether it reads or writes the variable that its immediate names. */
static inline bool ir_is_variable_access(const ir_instruction *instruction) {
    return instruction->opcode == IR_GET || instruction->opcode == IR_SET;
}

/* Whether its operands alone decide its value, so that it may move, or merge with a twin. */
static inline bool ir_is_pure(const ir_instruction *instruction) {
    return !ir_has(instruction, IR_EFFECT | IR_CONTROL | IR_MERGES) &&
           instruction->opcode != IR_GET && !(instruction->flags & IR_MUTABLE);
}

/* A copy whose operands have gone through a map. */
static inline ir_instruction ir_renumbered(const ir_instruction *instruction, const ir_value *map) {
    ir_instruction copy = *instruction;
    copy.operands[0] = map[copy.operands[0]];
    copy.operands[1] = map[copy.operands[1]];
    copy.operands[2] = map[copy.operands[2]];
    copy.operands[3] = map[copy.operands[3]];
    return copy;
}

/* Where an operand is read: a merge reads on the edge that the value comes by. */
static inline uint32_t ir_use_position(const ir_program *program, const ir_place *places,
                                       ir_value user, uint32_t operand) {
    uint32_t opener = places[user].partner;
    switch (program->instructions[user].opcode) {
    case IR_PHI:
        return operand == 0 ? places[opener].partner : places[places[opener].partner].partner;
    case IR_LOOP_PHI:
        return operand == 0 ? opener : places[opener].partner;
    case IR_LOOP_RESULT:
        return places[opener].partner;
    default:
        return user;
    }
}

/* The number of merges that follow an END_IF, a LOOP or an END_LOOP. */
static inline uint32_t ir_merge_count(const ir_program *program, uint32_t control) {
    uint32_t next = control + 1;
    while (next < program->count && ir_has(&program->instructions[next], IR_MERGES)) {
        next++;
    }
    return next - control - 1;
}

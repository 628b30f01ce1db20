/* Pairs each control instruction with its partner in one walk, which also checks the nesting. */
#include "ir/structure.h"

static bool may_follow(ir_opcode merge, ir_opcode previous) {
    ir_opcode leader = merge == IR_PHI ? IR_END_IF : merge == IR_LOOP_PHI ? IR_LOOP : IR_END_LOOP;
    return previous == merge || previous == leader;
}

static ir_opcode opener_of(ir_opcode closer) {
    return closer == IR_ELSE ? IR_IF : closer == IR_END_IF ? IR_ELSE : IR_LOOP;
}

uint32_t ir_find_places(const ir_program *program, ir_place *places) {
    const ir_instruction *instructions = program->instructions;
    uint32_t region = 0;
    places[0] = (ir_place){0, program->count};

    for (uint32_t i = 1; i < program->count; i++) {
        ir_opcode opcode = instructions[i].opcode;
        places[i] = (ir_place){region, 0};
        if (opcode < IR_IF || opcode > IR_LOOP_RESULT) {
            continue;
        }
        if (opcode == IR_IF || opcode == IR_LOOP) {
            places[i].partner = i;
            region = i;
        } else if (ir_has(&instructions[i], IR_MERGES)) {
            if (!may_follow(opcode, instructions[i - 1].opcode)) {
                return i;
            }
            places[i].partner = places[i - 1].partner;
        } else {
            if (instructions[region].opcode != opener_of(opcode)) {
                return i;
            }
            /* While a region is open, its opener's partner is the IF or LOOP. */
            places[i] = places[region];
            places[region].partner = i;
            region = opcode == IR_ELSE ? i : places[i].region;
        }
    }
    return region;
}

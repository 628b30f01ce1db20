/* Takes known bools apart into their terms, and evaluates another from those. */
#include "ir/passes/truth.h"

enum {
    MAX_FACTS = 16,
    MAX_DEPTH = 3,
};

typedef struct knowledge {
    const ir_instruction *instructions;
    ir_fact facts[MAX_FACTS];
    uint32_t count;
} knowledge;

static void add_fact(knowledge *known, ir_value value, bool holds) {
    if (known->count < MAX_FACTS) {
        known->facts[known->count++] = (ir_fact){value, holds};
    }
}

static void add_consequences(knowledge *known, ir_fact fact) {
    const ir_instruction *instruction = &known->instructions[fact.value];
    const ir_instruction *second = &known->instructions[instruction->operands[1]];
    ir_opcode opcode = instruction->opcode;
    if (opcode == IR_XOR && second->opcode == IR_CONSTANT) {
        add_fact(known, instruction->operands[0], fact.holds != (second->immediate != 0));
    } else if (fact.holds ? opcode == IR_AND || opcode == IR_AND_NOT : opcode == IR_OR) {
        add_fact(known, instruction->operands[0], fact.holds);
        add_fact(known, instruction->operands[1], opcode == IR_AND);
    }
}

static ir_truth negate(ir_truth truth) {
    return truth == IR_UNKNOWN ? IR_UNKNOWN : truth == IR_TRUE ? IR_FALSE : IR_TRUE;
}

static ir_truth conjoin(ir_truth a, ir_truth b) {
    return a == IR_FALSE || b == IR_FALSE ? IR_FALSE : a == IR_TRUE ? b : IR_UNKNOWN;
}

static ir_truth deduce(const knowledge *known, ir_value value, uint32_t depth) {
    const ir_instruction *instruction = &known->instructions[value];
    ir_opcode opcode = instruction->opcode;
    if (opcode == IR_CONSTANT) {
        return instruction->immediate ? IR_TRUE : IR_FALSE;
    }
    for (uint32_t i = 0; i < known->count; i++) {
        if (known->facts[i].value == value) {
            return known->facts[i].holds ? IR_TRUE : IR_FALSE;
        }
    }
    if (!depth || opcode < IR_AND || opcode > IR_AND_NOT) {
        return IR_UNKNOWN;
    }
    ir_truth a = deduce(known, instruction->operands[0], depth - 1);
    ir_truth b = deduce(known, instruction->operands[1], depth - 1);
    switch (opcode) {
    case IR_AND:
        return conjoin(a, b);
    case IR_AND_NOT:
        return conjoin(a, negate(b));
    case IR_OR:
        return negate(conjoin(negate(a), negate(b)));
    default:
        return b == IR_UNKNOWN ? IR_UNKNOWN : b == IR_TRUE ? negate(a) : a;
    }
}

ir_truth ir_deduce(const ir_program *program, const ir_fact *facts, uint32_t fact_count,
                   ir_value value) {
    knowledge known = {.instructions = program->instructions};
    for (uint32_t i = 0; i < fact_count; i++) {
        add_fact(&known, facts[i].value, facts[i].holds);
    }
    for (uint32_t i = 0; i < known.count; i++) {
        add_consequences(&known, known.facts[i]);
    }
    return deduce(&known, value, MAX_DEPTH);
}

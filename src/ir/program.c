/* The opcode table, and the life of a finished program. */
#include "ir/ir.h"

#include "base/memory.h"

const ir_opcode_info ir_opcodes[IR_OPCODE_COUNT] = {
#define IR_OPCODE(name, type, operands, properties) {#name, operands, IR_TYPE_##type, properties},
#include "ir/opcodes.def"
#undef IR_OPCODE
};

ir_program *ir_program_copy(const ir_program *program) {
    ir_program *copy = base_duplicate(program, sizeof *program);
    if (!copy) {
        return NULL;
    }
    copy->instructions =
        base_duplicate(program->instructions, program->count * sizeof *program->instructions);
    copy->variables =
        base_duplicate(program->variables, program->variable_count * sizeof *program->variables);
    if (!copy->instructions || !copy->variables) {
        ir_program_destroy(copy);
        return NULL;
    }
    return copy;
}

void ir_program_destroy(ir_program *program) {
    if (program) {
        base_free(program->instructions);
        base_free(program->variables);
        base_free(program);
    }
}

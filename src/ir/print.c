/* A program as text. `v` names a value that varies by lane (or may), and `u` a uniform one. */
#include "ir/structure.h"

enum {
    MAX_INDENT = 32,
    /* Words nearer to zero than this read better as integers than as floats. */
    SMALL_INTEGER = 1 << 24,
};

static void print_constant(const ir_instruction *constant, base_text *text) {
    int32_t number = (int32_t)constant->immediate;
    if (constant->type == IR_TYPE_BOOL) {
        base_text_print(text, "%s", number ? "true" : "false");
    } else if (number > -SMALL_INTEGER / 2 && number < SMALL_INTEGER) {
        base_text_print(text, "%d", number);
    } else {
        base_text_print(text, "0x%08x(%g)", constant->immediate,
                        (double)base_bits_float(constant->immediate));
    }
}

static void print_value(const ir_program *program, ir_value value, base_text *text) {
    if (value == IR_NONE || value >= program->count) {
        base_text_print(text, "_");
    } else if (program->instructions[value].opcode == IR_CONSTANT) {
        print_constant(&program->instructions[value], text);
    } else {
        bool is_uniform = program->instructions[value].flags & IR_IS_UNIFORM;
        base_text_print(text, "%c%u", is_uniform ? 'u' : 'v', value);
    }
}

static void print_instruction(const ir_program *program, ir_value value, base_text *text) {
    const ir_instruction *instruction = &program->instructions[value];
    const ir_opcode_info *info = &ir_opcodes[instruction->opcode];
    if (instruction->type != IR_TYPE_VOID) {
        print_value(program, value, text);
        base_text_print(text, " = ");
    }
    base_text_print(text, "%s", info->name);
    for (uint32_t i = 0; info->operands[i]; i++) {
        base_text_print(text, i ? ", " : " ");
        print_value(program, instruction->operands[i], text);
    }
    if (instruction->immediate) {
        base_text_print(text, " #%u", instruction->immediate);
    }
    if (instruction->opcode == IR_LOAD_QUAD || instruction->opcode == IR_STORE_QUAD) {
        base_text_print(text, " lane %u", instruction->lane);
    }
    if (instruction->opcode == IR_ATOMIC) {
        base_text_print(text, " operation %u", instruction->atomic);
    }
    base_text_print(text, "%s%s\n", instruction->flags & IR_MUTABLE ? " mutable" : "",
                    instruction->flags & IR_EXACT ? " exact" : "");
}

void ir_print(const ir_program *program, base_text *text) {
    for (uint32_t i = 0; i < program->variable_count; i++) {
        const ir_variable_info *variable = &program->variables[i];
        base_text_print(text, "variable #%u: %s[%u]\n", i,
                        variable->type == IR_TYPE_BOOL ? "bool" : "word", variable->length);
    }
    int32_t depth = 0;
    for (ir_value value = 1; value < program->count; value++) {
        ir_opcode opcode = program->instructions[value].opcode;
        if (opcode == IR_CONSTANT) {
            continue;
        }
        depth -= opcode == IR_ELSE || opcode == IR_END_IF || opcode == IR_END_LOOP;
        base_text_print(text, "%*s", 2 * base_clamp(depth, 0, MAX_INDENT), "");
        print_instruction(program, value, text);
        depth += opcode == IR_IF || opcode == IR_ELSE || opcode == IR_LOOP;
    }
}

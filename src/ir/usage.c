/* Finds what a shader's program does. */
#include "ir/shader.h"
#include "ir/structure.h"

enum {
    /* A longer loop has enough independent work, as a rule. */
    LONGEST_SERIAL_LOOP = 1024,
    SAMPLE_INSTRUCTIONS = 200,
    /* A loop that would start fewer than this in a cycle has room for a second half. */
    INSTRUCTIONS_PER_CYCLE = 2,
};

/* In cycles, roughly, on the processors of the last ten years. */
static uint32_t latency_of(ir_opcode opcode) {
    if (opcode == IR_FDIV || opcode == IR_FSQRT) {
        return 12;
    }
    return (opcode >= IR_FADD && opcode <= IR_INT_TO_FLOAT) || opcode == IR_MUL ? 4 : 1;
}

static bool is_counter(const ir_program *program, ir_value phi) {
    const ir_instruction *next = &program->instructions[program->instructions[phi].operands[1]];
    return (next->opcode == IR_ADD || next->opcode == IR_FADD) && next->operands[0] == phi &&
           program->instructions[next->operands[1]].opcode == IR_CONSTANT;
}

/* Compares the time that the next turn waits for this one with the time to start its instructions.
 * Work that hangs on a counter alone can run ahead, and makes no one wait. */
static bool is_serial(const ir_program *program, uint32_t loop, uint32_t end) {
    if (end - loop > LONGEST_SERIAL_LOOP) {
        return false;
    }
    uint16_t ready[LONGEST_SERIAL_LOOP] = {0}; /* Zero for what does not wait. */
    uint32_t work = 0;
    for (ir_value value = loop + 1; value < end; value++) {
        const ir_instruction *instruction = &program->instructions[value];
        uint32_t start = instruction->opcode == IR_LOOP_PHI && !is_counter(program, value);
        for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++) {
            ir_value operand = instruction->operands[i];
            if (operand > loop && operand < value) {
                start = base_max_unsigned(start, ready[operand - loop]);
            }
        }
        ready[value - loop] = (uint16_t)(start ? start + latency_of(instruction->opcode) : 0);
        work += instruction->opcode == IR_TEXTURE ? SAMPLE_INSTRUCTIONS
                                                  : instruction->opcode != IR_CONSTANT;
    }

    uint32_t wait = 0;
    for (ir_value phi = loop + ir_merge_count(program, loop); phi > loop; phi--) {
        ir_value next = program->instructions[phi].operands[1];
        wait = base_max_unsigned(wait, next > loop ? ready[next - loop] : 0);
    }
    return wait * INSTRUCTIONS_PER_CYCLE > work;
}

void ir_shader_find_usage(const ir_program *program, ir_shader_usage *usage) {
    *usage = (ir_shader_usage){0};
    uint32_t innermost_loop = 0;
    for (uint32_t i = 1; i < program->count; i++) {
        const ir_instruction *instruction = &program->instructions[i];
        ir_opcode opcode = instruction->opcode;
        uint32_t immediate = instruction->immediate;
        if (opcode == IR_INPUT && immediate < IR_SLOT_COUNT) {
            usage->reads[immediate] = true;
        } else if (opcode == IR_OUTPUT && immediate < IR_SLOT_COUNT) {
            usage->writes[immediate] = true;
        } else if (opcode == IR_SYSTEM) {
            usage->system_values |= 1U << immediate;
        } else if (opcode == IR_LOOP) {
            innermost_loop = i;
        } else if (opcode == IR_END_LOOP && innermost_loop) {
            usage->has_serial_loop |= is_serial(program, innermost_loop, i);
            innermost_loop = 0;
        }
        usage->discards |= opcode == IR_DISCARD;
        usage->has_loops |= opcode == IR_LOOP;
        usage->needs_quads |=
            ir_has(instruction, IR_ACROSS_LANES) ||
            (opcode == IR_TEXTURE && ir_texture_operation_of(instruction) == IR_SAMPLE);
    }
}

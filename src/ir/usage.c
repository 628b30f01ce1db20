/* Finds what a shader's program does. */
#include "base/memory.h"
#include "ir/phases.h"
#include "ir/request.h"
#include "ir/structure.h"

enum {
    /* A longer loop has enough independent work, as a rule. */
    LONGEST_SERIAL_LOOP = 1024,
    SAMPLE_INSTRUCTIONS = 200,
    USUAL_TURNS = 8,
    /* A loop that would start fewer than this in a cycle has room for a second half. */
    INSTRUCTIONS_PER_CYCLE = 2,
    LARGEST_QUICK_SHADER = 512,
};

/* In cycles, roughly, on the processors of the last ten years. */
static uint32_t latency_of(ir_opcode opcode) {
    if (opcode == IR_FDIV || opcode == IR_FSQRT) {
        return 12;
    }
    return (opcode >= IR_FADD && opcode <= IR_FLOAT_TO_HALF) || opcode == IR_MUL ? 4 : 1;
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

static bool is_one(const ir_program *program, ir_value value) {
    const ir_instruction *instruction = &program->instructions[value];
    return instruction->opcode == IR_CONSTANT && instruction->immediate == base_float_bits(1);
}

static void note_slot(bool slots[IR_SLOT_COUNT], uint32_t slot) {
    if (slot < IR_SLOT_COUNT) {
        slots[slot] = true;
    }
}

static void note_texture(const ir_program *program, ir_value value, bool is_in_loop,
                         ir_shader_usage *usage) {
    ir_texture_operation operation = ir_texture_request_of(program, value, NULL).operation;
    uint32_t samplers = ir_texture_samplers(program, value);
    usage->takes_derivatives |= operation == IR_QUERY_LEVEL;
    usage->implicit_samplers |= operation == IR_SAMPLE ? samplers : 0;
    if (operation == IR_FETCH || operation == IR_TEXTURE_SIZE || operation == IR_QUERY_LEVEL) {
        return;
    }
    for (; samplers; samplers &= samplers - 1) {
        uint8_t *lookups = &usage->lookups[__builtin_ctz(samplers)];
        *lookups = (uint8_t)base_min(*lookups + (is_in_loop ? USUAL_TURNS : 1), UINT8_MAX);
    }
}

static void note(const ir_program *program, ir_value value, ir_shader_usage *usage) {
    const ir_instruction *instruction = &program->instructions[value];
    switch (instruction->opcode) {
    case IR_INTERPOLATE:
    case IR_INTERPOLATE_AT_SAMPLE:
    case IR_INPUT:
        note_slot(usage->reads, instruction->immediate);
        break;
    case IR_OUTPUT:
        usage->has_perspective |= instruction->immediate == IR_SLOT_POSITION + 3 &&
                                  !is_one(program, instruction->operands[0]);
        /* fall through */
    case IR_READ_OUTPUT:
        note_slot(usage->writes, instruction->immediate);
        break;
    case IR_SYSTEM:
        usage->system_values |= 1U << instruction->immediate;
        break;
    case IR_DISCARD:
        usage->discards = true;
        break;
    case IR_SHUFFLE:
        /* A shuffle of two values only takes doubles apart. */
        usage->takes_derivatives |= instruction->operands[0] == instruction->operands[1];
        break;
    case IR_COUNTER:
        usage->uses_counters = true;
        usage->has_side_effects |= program->instructions[instruction->operands[1]].immediate != 0;
        break;
    case IR_IMAGE:
        usage->has_side_effects |=
            ir_image_request_of(program, value, NULL).operation != IR_IMAGE_LOAD;
        break;
    default:
        break;
    }
}

static uint32_t count_values_and_elements(const ir_program *program) {
    uint32_t count = program->count;
    for (uint32_t i = 0; i < program->variable_count; i++) {
        count += program->variables[i].length;
    }
    return count;
}

/* Without the memory to count them, it allows for every value and element. */
static uint32_t count_saved_words(const ir_program *program) {
    uint32_t count = count_values_and_elements(program);
    base_free(ir_find_crossings(program, &count));
    return count;
}

void ir_shader_find_usage(const ir_program *program, ir_shader_usage *usage) {
    *usage = (ir_shader_usage){0};
    uint32_t innermost_loop = 0;
    int32_t loop_depth = 0;
    for (uint32_t i = 1; i < program->count; i++) {
        ir_opcode opcode = program->instructions[i].opcode;
        note(program, i, usage);
        loop_depth += (opcode == IR_LOOP) - (opcode == IR_END_LOOP);
        if (opcode == IR_TEXTURE) {
            note_texture(program, i, loop_depth > 0, usage);
        }
        if (opcode == IR_LOOP) {
            usage->has_loops = true;
            innermost_loop = i;
        } else if (opcode == IR_END_LOOP && innermost_loop) {
            usage->has_serial_loop |= is_serial(program, innermost_loop, i);
            innermost_loop = 0;
        }
    }
    usage->is_slow = usage->has_loops || count_values_and_elements(program) > LARGEST_QUICK_SHADER;
    usage->saved_words = ir_phase_count(program) > 1 ? count_saved_words(program) : 0;
}

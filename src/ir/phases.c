/* Finds the values and variables that live across a barrier, and numbers their saved words. */
#include "ir/phases.h"

#include "base/memory.h"
#include "ir/shader.h"
#include "ir/structure.h"

uint32_t ir_phase_count(const ir_program *program) {
    uint32_t count = 1;
    for (uint32_t i = 1; i < program->count; i++) {
        count += program->instructions[i].opcode == IR_BARRIER;
    }
    return count;
}

/* What is made again needs its operands for as long as it lives. */
static void find_lives(const ir_program *program, ir_crossing *crossings) {
    for (uint32_t i = program->count - 1; i; i--) {
        const ir_instruction *instruction = &program->instructions[i];
        uint32_t use = ir_is_made_again(instruction) ? base_max_unsigned(crossings[i].last, i) : i;
        crossings[i].first = i;
        for (uint32_t k = 0; k < IR_MAX_OPERANDS; k++) {
            ir_crossing *operand = &crossings[instruction->operands[k]];
            operand->last = base_max_unsigned(operand->last, use);
        }
        if (ir_is_variable_access(instruction)) {
            ir_crossing *variable = &crossings[program->count + instruction->immediate];
            variable->first = i;
            variable->last = base_max_unsigned(variable->last, i);
        }
    }
}

ir_crossing *ir_find_crossings(const ir_program *program, uint32_t *saved_words) {
    size_t count = (size_t)program->count + program->variable_count;
    ir_crossing *crossings = base_allocate_array(count, sizeof *crossings);
    uint32_t *phases = base_allocate_array(program->count, sizeof *phases);
    if (!crossings || !phases) {
        base_free(crossings);
        base_free(phases);
        return NULL;
    }
    for (uint32_t i = 1; i < program->count; i++) {
        phases[i] = phases[i - 1] + (program->instructions[i].opcode == IR_BARRIER);
    }
    find_lives(program, crossings);

    *saved_words = 0;
    for (size_t i = 1; i < count; i++) {
        const ir_instruction *value = i < program->count ? &program->instructions[i] : NULL;
        ir_crossing *crossing = &crossings[i];
        if (phases[crossing->first] < phases[crossing->last] &&
            (!value || !ir_is_made_again(value))) {
            crossing->is_saved = true;
            crossing->number = *saved_words;
            *saved_words += value ? 1 : program->variables[i - program->count].length;
        }
    }
    base_free(phases);
    return crossings;
}

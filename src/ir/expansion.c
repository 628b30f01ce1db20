/* Estimates what a shader becomes once a routine has written out its operations. */
#include "ir/shader.h"

enum {
    SAMPLES = 4,
    /* Each phase walks the whole program, which costs about this many times less than compiling. */
    WALKS_PER_COMPILE = 32,
    SAVING_SIZE = 16, /* Of saving and restoring one word. */
};

/* What each adds, as it often is: filters and formats are not known yet. */
static const uint16_t sizes[IR_OPCODE_COUNT] = {
    [IR_TEXTURE] = 256,     [IR_IMAGE] = 128,
    [IR_INTERPOLATE] = 32,  [IR_INTERPOLATE_AT_SAMPLE] = 32,
    [IR_EMIT_VERTEX] = 256, [IR_COUNTER] = 32,
    [IR_READ_OUTPUT] = 16,  [IR_BARRIER] = 32,
    [IR_INPUT] = 16,        [IR_UNIFORM] = 16,
    [IR_GET] = 16,          [IR_SET] = 16,
};

static bool is_chosen_at_run_time(const ir_program *program, ir_value value) {
    return value && program->instructions[value].opcode != IR_CONSTANT;
}

/* How many times its entry in `sizes` is paid. */
static uint32_t count_copies(const ir_shader *shader, ir_value value) {
    const ir_program *program = shader->program;
    const ir_instruction *instruction = &program->instructions[value];
    switch (instruction->opcode) {
    case IR_TEXTURE:
    case IR_IMAGE: {
        /* A request's first word says which sampler or image, and each has its own code. */
        ir_value number = program->instructions[instruction->operands[0]].operands[0];
        bool is_image = instruction->opcode == IR_IMAGE;
        uint32_t choices = is_image ? shader->image_count : shader->sampler_count;
        return is_chosen_at_run_time(program, number) ? choices : 1;
    }
    case IR_INPUT:
    case IR_UNIFORM:
    case IR_GET:
    case IR_SET:
        return is_chosen_at_run_time(program, instruction->operands[0]);
    default:
        return 1;
    }
}

uint64_t ir_expanded_size(const ir_shader *shader, const ir_shader_usage *usage) {
    const ir_program *program = shader->program;
    uint64_t size = program->count;
    for (ir_value value = 1; value < program->count; value++) {
        size += sizes[program->instructions[value].opcode] * count_copies(shader, value);
    }
    uint64_t barriers = ir_phase_count(program) - 1;
    size += barriers * (program->count / WALKS_PER_COMPILE + program->variable_count);
    for (uint32_t i = 0; i < program->variable_count && usage->saved_words; i++) {
        size += barriers * program->variables[i].length * SAVING_SIZE;
    }
    size += (uint64_t)usage->saved_words * SAVING_SIZE;
    bool repeats = shader->stage == IR_STAGE_FRAGMENT && shader->fragment.runs_for_each_sample;
    return repeats ? size * SAMPLES : size;
}

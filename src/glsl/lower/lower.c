/* Lowering a whole stage or a constant expression, within the limits. */
#include "glsl/lower/lowerer.h"

void glsl_spend(glsl_lowerer *lowerer, uint32_t amount) {
    glsl_job *job = lowerer->job;
    job->lowered_size += amount;
    if (job->lowered_size > GLSL_MAX_INLINED_SIZE) {
        glsl_fail(job, lowerer->position,
                  "with its calls inlined, the shader exceeds the limit of %d scalar values",
                  GLSL_MAX_INLINED_SIZE);
    }
    if (ir_instruction_count(lowerer->builder) > GLSL_MAX_INSTRUCTIONS) {
        glsl_fail(job, lowerer->position,
                  "with its calls inlined, the shader exceeds the limit of %d instructions",
                  GLSL_MAX_INSTRUCTIONS);
    }
}

void glsl_lowerer_descend(glsl_lowerer *lowerer) {
    glsl_spend(lowerer, 1);
    if (++lowerer->nesting > GLSL_MAX_INLINED_NESTING) {
        glsl_fail(lowerer->job, lowerer->position,
                  "with its calls inlined, the shader is nested deeper than the limit of %d",
                  GLSL_MAX_INLINED_NESTING);
    }
}

void glsl_lowerer_ascend(glsl_lowerer *lowerer) {
    lowerer->nesting--;
}

glsl_value glsl_new_value(glsl_lowerer *lowerer, const glsl_type *type) {
    glsl_spend(lowerer, type->words);
    return (glsl_value){type, GLSL_NEW(&lowerer->job->scratch, ir_value, type->words)};
}

const uint32_t *glsl_evaluate(glsl_job *job, const glsl_expression *node) {
    glsl_lowerer lowerer = {.job = job, .builder = glsl_open_builder(job)};
    glsl_value value = glsl_lower_expression(&lowerer, node);
    uint32_t *words = GLSL_NEW(&job->kept, uint32_t, value.type->words);
    for (uint32_t i = 0; i < value.type->words; i++) {
        if (!ir_is_constant(lowerer.builder, value.words[i], &words[i])) {
            glsl_fail_for_memory(job);
        }
    }
    return words;
}

/* A colour is written whole if any of its components is, and otherwise its target is left alone. */
static bool is_assigned(const glsl_object *object, uint32_t word) {
    if (!object->written) {
        return true;
    }
    uint32_t rows = glsl_without_array(object->type)->rows;
    return memchr(object->written + word / rows * rows, true, rows);
}

void glsl_write_outputs(glsl_lowerer *lowerer, uint32_t stream) {
    const glsl_global_list *globals = &lowerer->outputs;
    glsl_spend(lowerer, globals->count);
    for (uint32_t i = 0; i < globals->count; i++) {
        const glsl_global *global = globals->items[i];
        if (global->variable->stream != stream) {
            continue;
        }
        glsl_value value = glsl_read_object(lowerer, global->object);
        for (uint32_t word = 0; word < value.type->words; word++) {
            if (global->slots[word] != GLSL_NO_SLOT && is_assigned(global->object, word)) {
                ir_output(lowerer->builder, global->slots[word], value.words[word]);
            }
        }
    }
}

static glsl_object *new_writable(glsl_lowerer *lowerer, const glsl_global *global) {
    glsl_value initial = {0};
    if (global->constant) {
        initial =
            glsl_read_object(lowerer, glsl_hold_constant(lowerer, global->type, global->constant));
    }
    glsl_object *object = glsl_new_variables(
        lowerer, global->type, glsl_traits(global->is_indexed, global->is_precise), initial);
    if (lowerer->plan->stage == IR_STAGE_FRAGMENT && global->variable->storage == GLSL_OUTPUT) {
        object->written = GLSL_NEW(&lowerer->job->scratch, bool, global->type->words);
    }
    return object;
}

static glsl_object_kind kind_of(ir_stage stage, const glsl_global *global) {
    switch (global->variable->storage) {
    case GLSL_INPUT:
        return GLSL_OBJECT_INPUT;
    case GLSL_SYSTEM:
        return GLSL_OBJECT_SYSTEM;
    case GLSL_FIXED_STATE:
    case GLSL_UNIFORM:
    case GLSL_SUBROUTINE:
        if (global->type->contents & GLSL_HAS_COUNTER) {
            return GLSL_OBJECT_COUNTERS;
        }
        return global->block ? GLSL_OBJECT_BLOCK_MEMBER : GLSL_OBJECT_UNIFORM;
    case GLSL_OUTPUT:
        return stage == IR_STAGE_CONTROL ? GLSL_OBJECT_SHARED_OUTPUT : GLSL_OBJECT_VARIABLES;
    default:
        /* A global that only its initialiser sets is as good as a constant, and tables gain. */
        return global->constant && !global->is_written ? GLSL_OBJECT_CONSTANT
                                                       : GLSL_OBJECT_VARIABLES;
    }
}

static const glsl_object *new_global(glsl_lowerer *lowerer, const glsl_global *global) {
    glsl_object_kind kind = kind_of(lowerer->plan->stage, global);
    if (kind == GLSL_OBJECT_VARIABLES) {
        return new_writable(lowerer, global);
    }
    if (kind == GLSL_OBJECT_CONSTANT) {
        return glsl_hold_constant(lowerer, global->type, global->constant);
    }
    glsl_object *object = glsl_new_object(lowerer, kind, global->type);
    object->global = global;
    object->base =
        global->variable->builtin ? (uint32_t)global->variable->builtin->place : global->offset;
    object->is_precise = global->is_precise;
    return object;
}

static void start_globals(glsl_lowerer *lowerer) {
    const glsl_stage_plan *plan = lowerer->plan;
    for (uint32_t i = 0; i < plan->globals.count; i++) {
        glsl_global *global = plan->globals.items[i];
        if (glsl_is_used_in(global, plan->stage) || global->slots) {
            global->object = new_global(lowerer, global);
        }
        if (global->variable->storage == GLSL_OUTPUT && global->slots) {
            GLSL_APPEND(&lowerer->job->scratch, lowerer->outputs, global);
        }
    }
    for (uint32_t i = 0; i < plan->units.count; i++) {
        glsl_unit *unit = plan->units.items[i];
        unit->locals =
            GLSL_NEW(&lowerer->job->scratch, const glsl_object *, unit->shader->variable_count);
    }
    for (uint32_t i = 0; i < plan->units.count; i++) {
        lowerer->unit = plan->units.items[i];
        glsl_lower_block(lowerer, lowerer->unit->shader->functions.items[0]->body);
    }
}

void glsl_lower_stage(glsl_job *job, const glsl_stage_plan *plan) {
    glsl_lowerer lowerer = {
        .job = job, .builder = glsl_open_builder(job), .plan = plan, .uniform_start = UINT32_MAX};
    lowerer.discarded = ir_declare(lowerer.builder, IR_TYPE_BOOL, 1);
    job->lowered_size = 0;

    start_globals(&lowerer);
    glsl_lower_function(&lowerer, plan->main, NULL);
    if (plan->stage != IR_STAGE_GEOMETRY && plan->stage != IR_STAGE_CONTROL) {
        glsl_write_outputs(&lowerer, 0);
    }

    ir_shader *shader = &plan->result->shader;
    shader->program = glsl_finish_builder(job);
    shader->first_uniform = lowerer.uniform_end ? lowerer.uniform_start : 0;
    shader->uniform_count = lowerer.uniform_end - shader->first_uniform;
}

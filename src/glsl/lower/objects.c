/* Making objects, and reading and writing their words. */
#include "glsl/builtin/arithmetic.h"
#include "glsl/lower/lowerer.h"

glsl_object *glsl_new_object(glsl_lowerer *lowerer, glsl_object_kind kind, const glsl_type *type) {
    glsl_object *object = GLSL_NEW(&lowerer->job->scratch, glsl_object, 1);
    object->kind = kind;
    object->type = type;
    return object;
}

static glsl_object *declare_array(glsl_lowerer *lowerer, const glsl_type *type) {
    lowerer->indexed_words += type->words;
    if (lowerer->indexed_words > GLSL_MAX_INDEXED_WORDS) {
        glsl_fail(lowerer->job, lowerer->position,
                  "the shader's dynamically indexed variables exceed the limit of %d scalars",
                  GLSL_MAX_INDEXED_WORDS);
    }
    glsl_object *object = glsl_new_object(lowerer, GLSL_OBJECT_ARRAY, type);
    ir_variable variable = ir_declare(lowerer->builder, IR_TYPE_WORD, type->words);
    object->variables = base_arena_duplicate(&lowerer->job->scratch, &variable, sizeof variable);
    return object;
}

static glsl_object *declare_scalars(glsl_lowerer *lowerer, const glsl_type *type) {
    glsl_spend(lowerer, type->words);
    ir_variable *variables = GLSL_NEW(&lowerer->job->scratch, ir_variable, type->words);
    for (uint32_t i = 0; i < type->words; i++) {
        bool is_bool = glsl_scalar_at(type, i) == GLSL_BOOL;
        variables[i] = ir_declare(lowerer->builder, is_bool ? IR_TYPE_BOOL : IR_TYPE_WORD, 1);
    }
    glsl_object *object = glsl_new_object(lowerer, GLSL_OBJECT_VARIABLES, type);
    object->variables = variables;
    return object;
}

glsl_object *glsl_new_variables(glsl_lowerer *lowerer, const glsl_type *type, bool is_indexed,
                                glsl_value initial) {
    glsl_object *object =
        is_indexed ? declare_array(lowerer, type) : declare_scalars(lowerer, type);

    /* IR variables start as zero, so only a loop can leave anything in them. */
    if (!initial.words && lowerer->loop_depth) {
        initial = glsl_new_value(lowerer, type);
        for (uint32_t i = 0; i < type->words; i++) {
            initial.words[i] = glsl_zero(lowerer->builder, glsl_scalar_at(type, i));
        }
    }
    if (initial.words) {
        glsl_write_object(lowerer, object, initial);
    }
    return object;
}

const glsl_object *glsl_hold_value(glsl_lowerer *lowerer, glsl_value value) {
    glsl_object *object = glsl_new_object(lowerer, GLSL_OBJECT_VALUES, value.type);
    object->values = value.words;
    return object;
}

const glsl_object *glsl_hold_constant(glsl_lowerer *lowerer, const glsl_type *type,
                                      const uint32_t *words) {
    glsl_object *object = glsl_new_object(lowerer, GLSL_OBJECT_CONSTANT, type);
    object->constant = words;
    return object;
}

const glsl_object *glsl_object_of(const glsl_lowerer *lowerer, const glsl_variable *variable) {
    const glsl_unit *unit = lowerer->unit;
    return variable->storage == GLSL_LOCAL ? unit->locals[variable->number]
                                           : unit->globals[variable->number]->object;
}

static uint32_t offset_of(const glsl_place *place, uint32_t word) {
    const glsl_object *object = place->object;
    if (glsl_is_numeric(place->type) && !glsl_is_matrix(place->type)) {
        return place->offset + place->components[word];
    }
    if (object->kind == GLSL_OBJECT_BLOCK_MEMBER) {
        bool is_row_major = object->global->variable->is_row_major;
        return place->offset + glsl_std140_offset(place->type, word, is_row_major);
    }
    return place->offset + word;
}

static ir_value add_dynamic(ir_builder *builder, ir_value dynamic, uint32_t offset) {
    return dynamic ? ir_binary_word(builder, IR_ADD, dynamic, offset) : ir_word(builder, offset);
}

static ir_value read_input(glsl_lowerer *lowerer, const glsl_place *place, uint32_t offset) {
    const uint16_t *slots = place->object->global->slots;
    ir_value vertex = IR_NONE;
    if (lowerer->plan->stage == IR_STAGE_GEOMETRY) {
        uint32_t vertex_words = place->object->type->element->words;
        vertex = place->dynamic ? place->dynamic : ir_word(lowerer->builder, offset / vertex_words);
        offset %= vertex_words;
    }
    if (!slots || slots[offset] == GLSL_NO_SLOT) {
        return ir_word(lowerer->builder, 0);
    }
    return ir_input(lowerer->builder, slots[offset], vertex);
}

static ir_value read_system(ir_builder *builder, ir_system_value value) {
    if (value <= IR_SYSTEM_DEPTH_FAR) {
        return ir_system(builder, value);
    }
    /* The word after those two is gl_DepthRange.diff. */
    ir_value near = ir_system(builder, IR_SYSTEM_DEPTH_NEAR);
    return ir_binary(builder, IR_FSUB, ir_system(builder, IR_SYSTEM_DEPTH_FAR), near);
}

/* A stage numbers its samplers as it comes to read them. */
static ir_value sampler_number(glsl_lowerer *lowerer, const glsl_type *type, uint32_t word) {
    glsl_linked_stage *stage = lowerer->plan->result;
    uint32_t number = 0;
    while (number < stage->shader.sampler_count && stage->sampler_words[number] != word) {
        number++;
    }
    if (number == IR_MAX_SAMPLERS) {
        glsl_fail(lowerer->job, lowerer->position,
                  "the %s shader uses more than the limit of %d samplers",
                  glsl_stage_name(lowerer->plan->stage), IR_MAX_SAMPLERS);
    }
    stage->sampler_words[number] = word;
    stage->sampler_types[number] = glsl_reflect_type(type);
    stage->shader.sampler_targets[number] = type->target;
    stage->shader.sampler_count = base_max_unsigned(stage->shader.sampler_count, number + 1);
    return ir_word(lowerer->builder, number);
}

static ir_value read_sampler(glsl_lowerer *lowerer, const glsl_place *place, const glsl_type *type,
                             uint32_t offset) {
    const glsl_object *object = place->object;
    ir_value number = sampler_number(lowerer, type, object->base + offset);
    if (!place->dynamic) {
        return number;
    }
    glsl_spend(lowerer, object->type->words);
    for (uint32_t word = offset + 1; word < object->type->words; word++) {
        if (glsl_same_type(glsl_leaf_at(object->type, word), type)) {
            ir_value is_it =
                ir_binary_word(lowerer->builder, IR_EQUAL, place->dynamic, word - offset);
            ir_value candidate = sampler_number(lowerer, type, object->base + word);
            number = ir_select(lowerer->builder, is_it, candidate, number);
        }
    }
    return number;
}

static ir_value read_uniform(glsl_lowerer *lowerer, const glsl_place *place, uint32_t offset) {
    const glsl_object *object = place->object;
    ir_builder *builder = lowerer->builder;
    uint32_t word = object->base + offset;
    uint32_t end = place->dynamic ? object->base + object->type->words : word + 1;
    lowerer->uniform_start = base_min_unsigned(lowerer->uniform_start, word);
    lowerer->uniform_end = base_max_unsigned(lowerer->uniform_end, end);

    ir_value bytes =
        place->dynamic ? ir_binary_word(builder, IR_SHIFT_LEFT, place->dynamic, 2) : IR_NONE;
    return ir_uniform(builder, 0, add_dynamic(builder, bytes, word * 4));
}

/* Of an object that holds its bools as words. */
static ir_value read_stored(glsl_lowerer *lowerer, const glsl_place *place, uint32_t offset) {
    const glsl_object *object = place->object;
    ir_builder *builder = lowerer->builder;
    switch (object->kind) {
    case GLSL_OBJECT_ARRAY:
        return ir_get_element(builder, object->variables[0],
                              add_dynamic(builder, place->dynamic, offset));
    case GLSL_OBJECT_CONSTANT:
        return ir_word(builder, object->constant[offset]);
    case GLSL_OBJECT_INPUT:
        return read_input(lowerer, place, offset);
    case GLSL_OBJECT_SYSTEM:
        return read_system(builder, object->base + offset);
    case GLSL_OBJECT_UNIFORM:
        return read_uniform(lowerer, place, offset);
    default:
        return ir_uniform(builder, object->global->block_number + place->block_element,
                          add_dynamic(builder, place->dynamic, object->base + offset));
    }
}

static ir_value read_word(glsl_lowerer *lowerer, const glsl_place *place, uint32_t word) {
    const glsl_object *object = place->object;
    uint32_t offset = offset_of(place, word);
    if (object->kind == GLSL_OBJECT_VALUES) {
        return object->values[offset];
    }
    if (object->kind == GLSL_OBJECT_VARIABLES) {
        return ir_get(lowerer->builder, object->variables[offset]);
    }
    const glsl_type *leaf = glsl_leaf_at(place->type, word);
    if (leaf->kind == GLSL_TYPE_SAMPLER && object->kind == GLSL_OBJECT_UNIFORM) {
        return read_sampler(lowerer, place, leaf, offset);
    }
    ir_value value = read_stored(lowerer, place, offset);
    return leaf->scalar == GLSL_BOOL
               ? glsl_convert_scalar(lowerer->builder, value, GLSL_UINT, GLSL_BOOL)
               : value;
}

glsl_value glsl_read(glsl_lowerer *lowerer, const glsl_place *place) {
    glsl_value value = glsl_new_value(lowerer, place->type);
    for (uint32_t i = 0; i < place->type->words; i++) {
        value.words[i] = read_word(lowerer, place, i);
    }
    for (uint32_t i = 1; i < place->choices; i++) {
        ir_value is_it = ir_binary_word(lowerer->builder, IR_EQUAL, place->chooser, i);
        value.words[0] =
            ir_select(lowerer->builder, is_it, read_word(lowerer, place, i), value.words[0]);
    }
    return value;
}

glsl_value glsl_read_object(glsl_lowerer *lowerer, const glsl_object *object) {
    glsl_place place = glsl_whole(object);
    return glsl_read(lowerer, &place);
}

static void write_word(glsl_lowerer *lowerer, const glsl_place *place, uint32_t word,
                       ir_value value) {
    const glsl_object *object = place->object;
    ir_builder *builder = lowerer->builder;
    uint32_t offset = offset_of(place, word);
    if (object->written) {
        memset(object->written + offset, true, place->dynamic ? object->type->words - offset : 1);
    }
    if (object->kind == GLSL_OBJECT_VARIABLES) {
        ir_set(builder, object->variables[offset], value);
        return;
    }
    if (glsl_scalar_at(place->type, word) == GLSL_BOOL) {
        value = glsl_convert_scalar(builder, value, GLSL_BOOL, GLSL_UINT);
    }
    ir_set_element(builder, object->variables[0], add_dynamic(builder, place->dynamic, offset),
                   value);
}

void glsl_write(glsl_lowerer *lowerer, const glsl_place *place, glsl_value value) {
    glsl_spend(lowerer, place->type->words);
    for (uint32_t i = 0; i < place->choices; i++) {
        ir_value is_it = ir_binary_word(lowerer->builder, IR_EQUAL, place->chooser, i);
        ir_value old = read_word(lowerer, place, i);
        write_word(lowerer, place, i, ir_select(lowerer->builder, is_it, value.words[0], old));
    }
    for (uint32_t i = 0; !place->choices && i < place->type->words; i++) {
        write_word(lowerer, place, i, value.words[i]);
    }
}

void glsl_write_object(glsl_lowerer *lowerer, const glsl_object *object, glsl_value value) {
    glsl_place place = glsl_whole(object);
    glsl_write(lowerer, &place, value);
}

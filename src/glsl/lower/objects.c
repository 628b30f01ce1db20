/* Making objects, and reading and writing their words. */
#include "glsl/builtin/arithmetic.h"
#include "glsl/lower/lowerer.h"
#include "glsl/std140.h"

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

glsl_object *glsl_new_variables(glsl_lowerer *lowerer, const glsl_type *type, glsl_trait traits,
                                glsl_value initial) {
    glsl_object *object =
        traits & GLSL_INDEXED ? declare_array(lowerer, type) : declare_scalars(lowerer, type);
    object->is_precise = traits & GLSL_PRECISE;

    /* IR variables start as zero, so only a loop can leave anything in them. */
    if (!initial.words && lowerer->loop_depth) {
        initial = glsl_new_value(lowerer, type);
        for (uint32_t i = 0; i < type->words; i++) {
            initial.words[i] = glsl_constant(lowerer->builder, glsl_scalar_at(type, i), 0).low;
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
        uint32_t width = glsl_width(place->type->scalar);
        uint32_t word_size = object->kind == GLSL_OBJECT_BLOCK_MEMBER ? 4 : 1;
        return place->offset + place->components[word / width] + word % width * word_size;
    }
    if (object->kind == GLSL_OBJECT_BLOCK_MEMBER) {
        bool is_row_major = object->global->variable->is_row_major;
        return place->offset + glsl_std140_offset(place->type, word, is_row_major);
    }
    return place->offset + word;
}

ir_value glsl_add_offset(ir_builder *builder, ir_value dynamic, uint32_t offset) {
    return dynamic ? ir_binary_word(builder, IR_ADD, dynamic, offset) : ir_word(builder, offset);
}

static ir_value read_word(glsl_lowerer *lowerer, const glsl_place *place, uint32_t word) {
    const glsl_object *object = place->object;
    ir_builder *builder = lowerer->builder;
    uint32_t offset = offset_of(place, word);
    if (object->kind == GLSL_OBJECT_VALUES) {
        return object->values[offset];
    }
    if (object->kind == GLSL_OBJECT_VARIABLES) {
        return ir_get(builder, object->variables[offset]);
    }

    /* The rest hold their bools as words. */
    const glsl_type *leaf = glsl_leaf_at(place->type, word);
    ir_value value;
    if (object->kind == GLSL_OBJECT_CONSTANT) {
        value = ir_word(builder, object->constant[offset]);
    } else if (object->kind == GLSL_OBJECT_ARRAY) {
        value = ir_get_element(builder, object->variables[0],
                               glsl_add_offset(builder, place->dynamic, offset));
    } else {
        value = glsl_read_interface(lowerer, place, leaf, offset);
    }
    return leaf->scalar == GLSL_BOOL
               ? glsl_convert_number(builder, glsl_word(value), GLSL_UINT, GLSL_BOOL).low
               : value;
}

glsl_value glsl_read(glsl_lowerer *lowerer, const glsl_place *place) {
    glsl_value value = glsl_new_value(lowerer, place->type);
    uint32_t size = place->type->words;
    for (uint32_t i = 0; i < size; i++) {
        value.words[i] = read_word(lowerer, place, i);
    }
    for (uint32_t i = size; i < place->choices * size; i++) {
        ir_value is_it = ir_binary_word(lowerer->builder, IR_EQUAL, place->chooser, i / size);
        value.words[i % size] =
            ir_select(lowerer->builder, is_it, read_word(lowerer, place, i), value.words[i % size]);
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
    glsl_scalar scalar = glsl_scalar_at(place->type, word);
    if (object->written) {
        memset(object->written + offset, true, place->limit + 1);
    }
    if (object->is_precise && scalar == GLSL_FLOAT) {
        value = ir_precise(builder, value);
    }

    if (object->kind == GLSL_OBJECT_VARIABLES) {
        ir_set(builder, object->variables[offset], value);
    } else if (object->kind == GLSL_OBJECT_SHARED_OUTPUT) {
        glsl_write_shared_output(lowerer, place, offset, value);
    } else {
        value = scalar == GLSL_BOOL
                    ? glsl_convert_number(builder, glsl_word(value), GLSL_BOOL, GLSL_UINT).low
                    : value;
        ir_set_element(builder, object->variables[0],
                       glsl_add_offset(builder, place->dynamic, offset), value);
    }
}

/* The other components of a shared output may be another invocation's, so they are not rewritten.
 */
static void write_if_chosen(glsl_lowerer *lowerer, const glsl_place *place, uint32_t word,
                            ir_value value) {
    ir_builder *builder = lowerer->builder;
    ir_value is_it = ir_binary_word(builder, IR_EQUAL, place->chooser, word / place->type->words);
    if (place->object->kind == GLSL_OBJECT_SHARED_OUTPUT) {
        ir_if(builder, is_it);
        write_word(lowerer, place, word, value);
        ir_end_if(builder);
    } else {
        write_word(lowerer, place, word,
                   ir_select(builder, is_it, value, read_word(lowerer, place, word)));
    }
}

void glsl_write(glsl_lowerer *lowerer, const glsl_place *place, glsl_value value) {
    uint32_t size = place->type->words;
    glsl_spend(lowerer, size);
    for (uint32_t i = 0; i < place->choices * size; i++) {
        write_if_chosen(lowerer, place, i, value.words[i % size]);
    }
    for (uint32_t i = 0; !place->choices && i < size; i++) {
        write_word(lowerer, place, i, value.words[i]);
    }
}

void glsl_write_object(glsl_lowerer *lowerer, const glsl_object *object, glsl_value value) {
    glsl_place place = glsl_whole(object);
    glsl_write(lowerer, &place, value);
}

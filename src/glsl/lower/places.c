/* Narrowing a place by indices, fields and swizzles.
 *
 * Types come from the object and not from the tree, because linking gives arrays their sizes. */
#include "glsl/lower/lowerer.h"
#include "glsl/std140.h"

enum {
    /* A constant table up to this size is indexed by selects, which vanish if its loop unrolls. */
    LARGEST_SELECTED_TABLE = 32,
    /* An offset past any variable or block, yet small enough for every nested index to add one. */
    FAR_OUTSIDE = 1 << 23,
};

static bool is_in_block(const glsl_place *place) {
    return place->object->kind == GLSL_OBJECT_BLOCK_MEMBER;
}

static bool is_row_major(const glsl_place *place) {
    return is_in_block(place) && place->object->global->variable->is_row_major;
}

static void space_components(glsl_place *place, uint32_t spacing) {
    for (uint32_t i = 0; i < 4; i++) {
        place->components[i] = (uint8_t)(i * spacing);
    }
}

/* Gives the place a type, whose components lie side by side if it is a vector. */
static void set_type(glsl_place *place, const glsl_type *type) {
    place->type = type;
    space_components(place, glsl_width(type->scalar) * (is_in_block(place) ? 4 : 1));
}

glsl_place glsl_whole(const glsl_object *object) {
    glsl_place place = {.object = object};
    set_type(&place, object->type);
    return place;
}

static void select_field(glsl_place *place, uint32_t number) {
    const glsl_field *field = &place->type->fields[number];
    place->offset +=
        is_in_block(place) ? field->std140_offset[is_row_major(place)] : field->first_word;
    set_type(place, field->type);
}

static void swizzle(glsl_place *place, const uint8_t *picks, uint32_t count) {
    uint8_t old[4];
    memcpy(old, place->components, sizeof old);
    for (uint32_t i = 0; i < count; i++) {
        place->components[i] = old[picks[i]];
    }
    place->type = glsl_vector_type(place->type->scalar, count);
}

static void index_vector(const glsl_lowerer *lowerer, glsl_place *place, ir_value index) {
    uint32_t number;
    if (ir_is_constant(lowerer->builder, index, &number) && number < place->type->rows) {
        swizzle(place, &(uint8_t){(uint8_t)number}, 1);
        return;
    }
    place->chooser = index;
    place->choices = place->type->rows;
    place->type = glsl_part_type(place->type);
}

/* Moves to the first element or column, and returns the distance to the next. */
static uint32_t enter_part(glsl_place *place) {
    const glsl_type *whole = place->type;
    set_type(place, glsl_part_type(whole));
    if (!is_in_block(place)) {
        return place->type->words;
    }
    if (!glsl_is_matrix(whole)) {
        return glsl_std140_stride(place->type, is_row_major(place));
    }
    uint32_t stride = glsl_std140_matrix_stride(whole, is_row_major(place));
    if (is_row_major(place)) {
        space_components(place, stride);
        return glsl_width(whole->scalar) * 4;
    }
    return stride;
}

static void index_by_selects(glsl_lowerer *lowerer, glsl_place *place, ir_value index) {
    glsl_value whole = glsl_read(lowerer, place);
    glsl_value part = glsl_new_value(lowerer, glsl_part_type(whole.type));
    uint32_t size = part.type->words;
    memcpy(part.words, whole.words, size * sizeof *part.words);
    for (uint32_t i = size; i < whole.type->words; i++) {
        ir_value is_it = ir_binary_word(lowerer->builder, IR_EQUAL, index, i / size);
        part.words[i % size] =
            ir_select(lowerer->builder, is_it, whole.words[i], part.words[i % size]);
    }
    *place = glsl_whole(glsl_hold_value(lowerer, part));
}

static uint32_t common_divisor(uint32_t a, uint32_t b) {
    return b ? common_divisor(b, a % b) : a;
}

/* An index into uniforms or counters is clamped, so that nothing else need check it. Any other
 * index out of range goes far outside, where it reaches nothing. */
static void index_by_address(glsl_lowerer *lowerer, glsl_place *place, ir_value index) {
    ir_builder *builder = lowerer->builder;
    uint32_t count = glsl_part_count(place->type);
    uint32_t stride = enter_part(place);
    bool is_clamped = is_in_block(place) || place->object->kind == GLSL_OBJECT_UNIFORM ||
                      place->object->kind == GLSL_OBJECT_COUNTERS;
    ir_value safe = is_clamped ? ir_binary_word(builder, IR_UMIN, index, count - 1) : index;
    ir_value offset = ir_binary_word(builder, IR_MUL, safe, stride);
    ir_value is_inside = ir_binary_word(builder, IR_ULESS, index, count);
    if (!is_clamped) {
        offset = ir_select(builder, is_inside, offset, ir_word(builder, FAR_OUTSIDE));
    } else if (is_in_block(place)) {
        place->is_inside =
            place->is_inside ? ir_binary(builder, IR_AND, place->is_inside, is_inside) : is_inside;
    }
    place->dynamic = place->dynamic ? ir_binary(builder, IR_ADD, place->dynamic, offset) : offset;
    place->step = common_divisor(stride, place->step);
    place->limit += (count - 1) * stride;
}

/* Moves a large constant into the default block, where one gather reads it, if there is room. */
static const glsl_object *as_table(glsl_lowerer *lowerer, const glsl_object *object) {
    for (uint32_t i = 0; i < lowerer->tables.count; i++) {
        if (lowerer->tables.items[i]->constant == object->constant) {
            return lowerer->tables.items[i];
        }
    }
    glsl_word_list *block = lowerer->plan->default_block;
    if (object->type->words <= LARGEST_SELECTED_TABLE ||
        block->count + object->type->words > GLSL_MAX_UNIFORM_WORDS) {
        return object;
    }

    glsl_object *table = glsl_new_object(lowerer, GLSL_OBJECT_UNIFORM, object->type);
    table->constant = object->constant;
    table->base = block->count;
    for (uint32_t i = 0; i < object->type->words; i++) {
        GLSL_APPEND(&lowerer->job->kept, *block, object->constant[i]);
    }
    GLSL_APPEND(&lowerer->job->scratch, lowerer->tables, table);
    return table;
}

static void index_dynamically(glsl_lowerer *lowerer, glsl_place *place, ir_value index) {
    if (place->object->kind == GLSL_OBJECT_CONSTANT && lowerer->plan) {
        place->object = as_table(lowerer, place->object);
    }
    glsl_object_kind kind = place->object->kind;
    if (kind == GLSL_OBJECT_VARIABLES || kind == GLSL_OBJECT_VALUES ||
        kind == GLSL_OBJECT_CONSTANT || kind == GLSL_OBJECT_SYSTEM) {
        index_by_selects(lowerer, place, index);
    } else {
        index_by_address(lowerer, place, index);
    }
}

/* Whether the place is an array of vertices or of uniform blocks, which lie apart. */
static bool is_outer_array(const glsl_place *place) {
    const glsl_global *global = place->object->global;
    return global && place->type == place->object->type &&
           (is_in_block(place) ? global->is_in_block_array : global->variable->is_per_vertex);
}

static void apply_index(glsl_lowerer *lowerer, glsl_place *place, ir_value index) {
    uint32_t number;
    if (glsl_is_vector(place->type)) {
        index_vector(lowerer, place, index);
    } else if (is_outer_array(place)) {
        place->outer = ir_binary_word(lowerer->builder, IR_UMIN, index, place->type->length - 1);
        enter_part(place);
    } else if (ir_is_constant(lowerer->builder, index, &number) &&
               number < glsl_part_count(place->type)) {
        place->offset += number * enter_part(place);
    } else {
        index_dynamically(lowerer, place, index);
    }
}

static glsl_place *new_place(glsl_lowerer *lowerer, const glsl_object *object) {
    glsl_place *place = GLSL_NEW(&lowerer->job->scratch, glsl_place, 1);
    *place = glsl_whole(object);
    return place;
}

static glsl_place *lower_access(glsl_lowerer *lowerer, const glsl_expression *node) {
    glsl_lowerer_descend(lowerer);
    glsl_place *place = glsl_lower_place(lowerer, node->operands.items[0]);
    if (node->kind == GLSL_EXPRESSION_FIELD) {
        select_field(place, node->field);
    } else if (node->kind == GLSL_EXPRESSION_SWIZZLE) {
        /* A chosen component can be spread to a vector only as a value. */
        if (place->choices && node->type->rows > 1) {
            *place = glsl_whole(glsl_hold_value(lowerer, glsl_read(lowerer, place)));
        }
        swizzle(place, node->swizzle, node->type->rows);
    } else {
        apply_index(lowerer, place,
                    glsl_lower_expression(lowerer, node->operands.items[1]).words[0]);
    }
    glsl_lowerer_ascend(lowerer);
    return place;
}

glsl_place *glsl_lower_place(glsl_lowerer *lowerer, const glsl_expression *node) {
    if (node->constant) {
        return new_place(lowerer, glsl_hold_constant(lowerer, node->type, node->constant));
    }
    if (node->kind == GLSL_EXPRESSION_VARIABLE) {
        return new_place(lowerer, glsl_object_of(lowerer, node->variable));
    }
    if (glsl_is_access(node)) {
        return lower_access(lowerer, node);
    }
    return new_place(lowerer, glsl_hold_value(lowerer, glsl_lower_expression(lowerer, node)));
}

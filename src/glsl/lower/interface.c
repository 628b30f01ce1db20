/* The words that lie outside the shader: inputs, uniforms, system values and shared outputs.
 *
 * Slots, samplers, images and blocks can be named only by constants. So where an index is dynamic,
 * each word that it could reach is tried in turn. */
#include "glsl/lower/lowerer.h"

/* Reads one word that a dynamic index could reach. IR_NONE if it is not of the type `leaf`. */
typedef ir_value reader(glsl_lowerer *lowerer, const glsl_place *place, const glsl_type *leaf,
                        uint32_t offset);

static ir_value read_any(glsl_lowerer *lowerer, const glsl_place *place, const glsl_type *leaf,
                         uint32_t offset, reader *read) {
    ir_value value = read(lowerer, place, leaf, offset);
    for (uint32_t distance = place->step; distance && distance <= place->limit;
         distance += place->step) {
        glsl_spend(lowerer, 1);
        ir_value other = read(lowerer, place, leaf, offset + distance);
        if (other) {
            ir_value is_it = ir_binary_word(lowerer->builder, IR_EQUAL, place->dynamic, distance);
            value = ir_select(lowerer->builder, is_it, other, value);
        }
    }
    return value;
}

static uint32_t slot_at(const glsl_global *global, uint32_t offset) {
    return global->slots ? global->slots[offset % glsl_passed_type(global)->words] : GLSL_NO_SLOT;
}

static ir_value interpolate(ir_builder *builder, uint32_t slot, glsl_value where) {
    if (where.words && where.type->rows == 2) {
        return ir_interpolate(builder, slot, where.words[0], where.words[1]);
    }
    return ir_interpolate_at_sample(builder, slot, where.words ? where.words[0] : IR_NONE);
}

static ir_value read_slot(glsl_lowerer *lowerer, const glsl_place *place, const glsl_type *leaf,
                          uint32_t offset) {
    (void)leaf;
    ir_builder *builder = lowerer->builder;
    const glsl_global *global = place->object->global;
    uint32_t slot = slot_at(global, offset);
    if (slot == GLSL_NO_SLOT) {
        return ir_word(builder, 0);
    }
    if (place->interpolation && !(global->variable->interpolation & IR_FLAT)) {
        return interpolate(builder, slot, *place->interpolation);
    }
    ir_value vertex = place->outer;
    if (global->variable->is_per_vertex && !vertex) {
        vertex = ir_word(builder, offset / glsl_passed_type(global)->words);
    }
    return place->object->kind == GLSL_OBJECT_INPUT ? ir_input(builder, slot, vertex)
                                                    : ir_read_output(builder, slot, vertex);
}

void glsl_write_shared_output(glsl_lowerer *lowerer, const glsl_place *place, uint32_t offset,
                              ir_value value) {
    ir_builder *builder = lowerer->builder;
    for (uint32_t distance = 0; distance <= place->limit;
         distance += base_max_unsigned(place->step, 1)) {
        uint32_t slot = slot_at(place->object->global, offset + distance);
        glsl_spend(lowerer, 1);
        if (slot != GLSL_NO_SLOT && place->dynamic) {
            ir_if(builder, ir_binary_word(builder, IR_EQUAL, place->dynamic, distance));
            ir_output(builder, slot, value);
            ir_end_if(builder);
        } else if (slot != GLSL_NO_SLOT) {
            ir_output(builder, slot, value);
        }
    }
}

static ir_value read_system(ir_builder *builder, const glsl_object *object, uint32_t offset) {
    enum {
        DEPTH_DIFFERENCE = 2 /* The last field of gl_DepthRange. */
    };
    if (object->type->kind != GLSL_TYPE_STRUCT || offset != DEPTH_DIFFERENCE) {
        return ir_system(builder, object->base + offset);
    }
    ir_value near = ir_system(builder, IR_SYSTEM_DEPTH_NEAR);
    return ir_binary(builder, IR_FSUB, ir_system(builder, IR_SYSTEM_DEPTH_FAR), near);
}

/* A stage numbers its samplers, and its images, as it comes to read them. */
static ir_value read_handle(glsl_lowerer *lowerer, const glsl_place *place, const glsl_type *leaf,
                            uint32_t offset) {
    if (!glsl_same_type(glsl_leaf_at(place->object->type, offset), leaf)) {
        return IR_NONE;
    }
    glsl_linked_stage *stage = lowerer->plan->result;
    bool is_image = leaf->kind == GLSL_TYPE_IMAGE;
    uint32_t *words = is_image ? stage->image_words : stage->sampler_words;
    uint32_t *count = is_image ? &stage->shader.image_count : &stage->shader.sampler_count;
    uint32_t number = 0;
    while (number < *count && words[number] != place->object->base + offset) {
        number++;
    }
    if (number == (is_image ? IR_MAX_IMAGES : IR_MAX_SAMPLERS)) {
        glsl_fail(lowerer->job, lowerer->position,
                  "the %s shader uses more than the limit of %u %s",
                  glsl_stage_name(lowerer->plan->stage), number, is_image ? "images" : "samplers");
    }

    words[number] = place->object->base + offset;
    glsl_reflected_type type = glsl_reflect_type(leaf);
    type.compares_to_scalar = type.is_shadow && lowerer->unit->shader->language.version >= 130;
    (is_image ? stage->image_types : stage->sampler_types)[number] = type;
    (is_image ? stage->shader.image_targets : stage->shader.sampler_targets)[number] = leaf->target;
    *count = base_max_unsigned(*count, number + 1);
    return ir_word(lowerer->builder, number);
}

static ir_value read_uniform(glsl_lowerer *lowerer, const glsl_place *place, uint32_t offset) {
    ir_builder *builder = lowerer->builder;
    uint32_t word = place->object->base + offset;
    bool is_fixed_state = place->object->global && place->object->global->variable->builtin;
    if (!is_fixed_state) {
        lowerer->uniform_start = base_min_unsigned(lowerer->uniform_start, word);
        lowerer->uniform_end = base_max_unsigned(lowerer->uniform_end, word + place->limit + 1);
    }

    ir_value bytes =
        place->dynamic ? ir_binary_word(builder, IR_SHIFT_LEFT, place->dynamic, 2) : IR_NONE;
    return ir_uniform(builder, is_fixed_state ? IR_FIXED_STATE_BLOCK : 0,
                      glsl_add_offset(builder, bytes, word * 4));
}

static ir_value read_block_word(ir_builder *builder, const glsl_place *place, uint32_t offset) {
    const glsl_object *object = place->object;
    uint32_t first = object->global->block_number;
    ir_value bytes = glsl_add_offset(builder, place->dynamic, object->base + offset);
    uint32_t element = 0;
    if (!place->outer || ir_is_constant(builder, place->outer, &element)) {
        return ir_uniform(builder, first + element, bytes);
    }
    ir_value value = ir_uniform(builder, first, bytes);
    for (uint32_t i = 1; i < object->type->length; i++) {
        ir_value is_it = ir_binary_word(builder, IR_EQUAL, place->outer, i);
        value = ir_select(builder, is_it, ir_uniform(builder, first + i, bytes), value);
    }
    return value;
}

static ir_value read_block_member(ir_builder *builder, const glsl_place *place, uint32_t offset) {
    ir_value word = read_block_word(builder, place, offset);
    return place->is_inside ? ir_select(builder, place->is_inside, word, ir_word(builder, 0))
                            : word;
}

/* A counter is two words here, and four bytes in its buffer. */
static ir_value read_counter(ir_builder *builder, const glsl_place *place, uint32_t offset) {
    if (offset % 2 == 0) {
        return ir_word(builder, (uint32_t)place->object->global->binding);
    }
    ir_value bytes =
        place->dynamic ? ir_binary_word(builder, IR_SHIFT_LEFT, place->dynamic, 1) : IR_NONE;
    return glsl_add_offset(builder, bytes, place->object->base + offset / 2 * 4);
}

ir_value glsl_read_interface(glsl_lowerer *lowerer, const glsl_place *place, const glsl_type *leaf,
                             uint32_t offset) {
    switch (place->object->kind) {
    case GLSL_OBJECT_SYSTEM:
        return read_system(lowerer->builder, place->object, offset);
    case GLSL_OBJECT_COUNTERS:
        return read_counter(lowerer->builder, place, offset);
    case GLSL_OBJECT_BLOCK_MEMBER:
        return read_block_member(lowerer->builder, place, offset);
    case GLSL_OBJECT_UNIFORM:
        return leaf->contents & (GLSL_HAS_SAMPLER | GLSL_HAS_IMAGE)
                   ? read_any(lowerer, place, leaf, offset, read_handle)
                   : read_uniform(lowerer, place, offset);
    default:
        return read_any(lowerer, place, leaf, offset, read_slot);
    }
}

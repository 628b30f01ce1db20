/* glBegin and glEnd. Each primitive becomes an ordinary draw from a stream buffer. */
#include "gl/legacy/vertex/immediate.h"

#include "gl/draw/path.h"
#include "gl/legacy/fixed/pipeline.h"
#include "gl/legacy/state/parameters.h"

enum {
    NO_ATTRIBUTE = IR_ATTRIBUTE_COUNT,
    POSITION_BIT = 1 << IR_ATTRIBUTE_VERTEX,
};

static uint32_t count_of(uint32_t attributes) {
    return (uint32_t)__builtin_popcount(attributes);
}

static const void *current_value(gl_context *context, uint32_t location) {
    uint32_t property = location - GL_FIRST_MATERIAL_LOCATION;
    if (property < 2 * GL_PROPERTY_COUNT &&
        (context->legacy.immediate->varying_properties >> property & 1)) {
        return gl_material_values(&context->legacy.lighting, property);
    }
    return context->vertices.values[location];
}

static bool make_room(gl_immediate *immediate, size_t vertices, uint32_t attributes) {
    immediate->has_failed |= !base_reserve(&immediate->values, &immediate->value_capacity,
                                           vertices * count_of(attributes), sizeof(format_color));
    return !immediate->has_failed;
}

/* The vertices so far get the value that the attribute has had until now. */
static void add_attribute(gl_context *context, uint32_t location) {
    gl_immediate *immediate = context->legacy.immediate;
    size_t old_count = count_of(immediate->attributes);
    size_t before = count_of(immediate->attributes & ((1U << location) - 1));
    immediate->attributes |= 1U << location;
    if (!make_room(immediate, immediate->vertex_count, immediate->attributes)) {
        return;
    }
    for (size_t vertex = immediate->vertex_count; vertex--;) {
        const format_color *old = immediate->values + vertex * old_count;
        format_color *moved = immediate->values + vertex * (old_count + 1);
        memmove(moved + before + 1, old + before, (old_count - before) * sizeof *old);
        memmove(moved, old, before * sizeof *old);
        memcpy(moved + before, current_value(context, location), sizeof *old);
    }
}

static void add_vertex(gl_context *context) {
    gl_immediate *immediate = context->legacy.immediate;
    if (!make_room(immediate, (size_t)immediate->vertex_count + 1, immediate->attributes)) {
        return;
    }
    format_color *next =
        immediate->values + (size_t)immediate->vertex_count++ * count_of(immediate->attributes);
    for (uint32_t rest = immediate->attributes; rest; rest &= rest - 1) {
        memcpy(next++, current_value(context, (uint32_t)__builtin_ctz(rest)), sizeof *next);
    }
}

static uint32_t wanted_attributes(const gl_context *context) {
    const render_program *program = context->draw.render.program;
    return program ? render_program_attributes(program) & ~1U : 0;
}

void gl_set_current(gl_context *context, uint32_t location, const format_color *value) {
    gl_immediate *immediate = context->legacy.immediate;
    bool is_inside = context->legacy.is_between_begin_and_end;
    if (location == IR_ATTRIBUTE_VERTEX || (location == 0 && is_inside)) {
        context->vertices.values[IR_ATTRIBUTE_VERTEX][0] = *value;
        if (is_inside) {
            add_vertex(context);
        }
        return;
    }

    uint32_t bit = 1U << location;
    if (is_inside && !(immediate->attributes & bit) &&
        (location == IR_ATTRIBUTE_EDGE_FLAG || location == IR_ATTRIBUTE_COLOR ||
         (wanted_attributes(context) & bit))) {
        add_attribute(context, location);
    }
    immediate->changed |= bit;
    immediate->habitual |= bit;
    context->vertices.values[location][0] = *value;
    if (location == IR_ATTRIBUTE_COLOR && context->legacy.lighting.tracks_color) {
        gl_track_color(context);
    }
}

static void set_varying_properties(gl_context *context, uint32_t properties) {
    gl_draw_purpose *purpose = &context->legacy.pipeline->purpose;
    if (purpose->varying_properties != properties) {
        purpose->varying_properties = (uint16_t)properties;
        gl_legacy_touch(context, 0);
    }
}

static void draw_primitive(gl_context *context) {
    gl_immediate *immediate = context->legacy.immediate;
    gl_vertex_block block;
    render_range range;
    if (immediate->has_failed) {
        gl_fail(context, OUT_OF_MEMORY);
    } else if (immediate->vertex_count &&
               gl_stream_block(context, immediate->attributes, immediate->values,
                               immediate->vertex_count, &block, &range)) {
        set_varying_properties(context, immediate->varying_properties);
        gl_draw_block(context, &block, immediate->mode, &range, 1);
        set_varying_properties(context, 0);
    }
    immediate->vertex_count = 0;
}

/* A user's shader has the material as a uniform, where a change counts from glEnd. */
void gl_vary_materials(gl_context *context, uint32_t properties) {
    gl_immediate *immediate = context->legacy.immediate;
    if (!context->legacy.is_between_begin_and_end) {
        return;
    }
    if (context->program.stages[IR_STAGE_VERTEX]) {
        if (!immediate->holds_materials) {
            memcpy(immediate->materials, context->legacy.lighting.materials,
                   sizeof immediate->materials);
            immediate->holds_materials = true;
        }
        return;
    }
    if (!immediate->vertex_count) {
        return;
    }
    for (uint32_t rest = properties & ~immediate->varying_properties; rest; rest &= rest - 1) {
        uint32_t property = (uint32_t)__builtin_ctz(rest);
        immediate->varying_properties |= 1U << property;
        add_attribute(context, GL_FIRST_MATERIAL_LOCATION + property);
    }
}

GL_LOCK_FREE void gl_begin(gl_context *context, GLenum mode) {
    gl_immediate *immediate = context->legacy.immediate;
    if (!gl_draw_begin_arrays(context, mode)) {
        return;
    }
    immediate->mode = mode;
    immediate->attributes = POSITION_BIT | (immediate->habitual & wanted_attributes(context));
    immediate->vertex_count = 0;
    immediate->has_failed = false;
    context->legacy.is_between_begin_and_end = true;
}

static void swap_held_materials(gl_context *context) {
    gl_immediate *immediate = context->legacy.immediate;
    for (size_t face = 0; immediate->holds_materials && face < 2; face++) {
        glsl_material_parameters held = immediate->materials[face];
        immediate->materials[face] = context->legacy.lighting.materials[face];
        context->legacy.lighting.materials[face] = held;
        gl_legacy_touch(context, GL_DERIVED_LIGHTS | GL_DERIVED_MATERIALS);
    }
}

GL_LOCK_FREE void gl_end(gl_context *context) {
    gl_immediate *immediate = context->legacy.immediate;
    if (!context->legacy.is_between_begin_and_end) {
        gl_fail(context, END_WITHOUT_BEGIN);
        return;
    }
    context->legacy.is_between_begin_and_end = false;
    swap_held_materials(context);
    draw_primitive(context);
    swap_held_materials(context);
    immediate->holds_materials = false;
    immediate->varying_properties = 0;
}

void gl_set_conventional(gl_context *context, uint32_t attribute, GLint size, GLenum type,
                         gl_reading reading, const void *values) {
    if (attribute != NO_ATTRIBUTE && gl_check_pointer(context, "the value", values)) {
        format_color value = gl_attribute_value(size, type, reading, values);
        gl_set_current(context, attribute, &value);
    }
}

void gl_set_packed_conventional(gl_context *context, uint32_t attribute, GLint size, GLenum type,
                                gl_reading reading, const GLuint *value) {
    if (type == GL_INT_2_10_10_10_REV || type == GL_UNSIGNED_INT_2_10_10_10_REV) {
        gl_set_conventional(context, attribute, size, type, reading, value);
    } else {
        gl_fail(context, BAD_ENUM, "type", type);
    }
}

uint32_t gl_texture_attribute(gl_context *context, GLenum texture) {
    bool exists = gl_check_choice(context, "texture", texture, GL_TEXTURE0,
                                  GL_TEXTURE0 + GLSL_MAX_TEXTURE_COORDINATES - 1);
    return exists ? IR_ATTRIBUTE_TEXTURE + texture - GL_TEXTURE0 : NO_ATTRIBUTE;
}

void gl_draw_rectangle(gl_context *context, GLenum type, const void *first, const void *second) {
    float corners[2][2];
    if (!gl_take_numbers(context, (gl_numbers){type, true, first}, 2, corners[0]) ||
        !gl_take_numbers(context, (gl_numbers){type, true, second}, 2, corners[1])) {
        return;
    }
    gl_begin(context, GL_POLYGON);
    for (size_t i = 0; context->legacy.is_between_begin_and_end && i < 4; i++) {
        format_color corner = {.floats = {corners[i == 1 || i == 2][0], corners[i / 2][1], 0, 1}};
        gl_set_current(context, IR_ATTRIBUTE_VERTEX, &corner);
    }
    if (context->legacy.is_between_begin_and_end) {
        gl_end(context);
    }
}

/* The position comes last, since it makes the vertex. */
GL_LOCK_FREE void gl_array_element(gl_context *context, GLint i) {
    const gl_vertex_state *state = &context->vertices;
    uint32_t enabled = state->array->enabled;
    if (state->restarts && (GLuint)i == state->restart_index) {
        if (context->legacy.is_between_begin_and_end) {
            draw_primitive(context);
        }
        return;
    }
    if (!gl_check_not_negative(context, "i", i)) {
        return;
    }

    format_color value;
    for (uint32_t rest = enabled & ~(POSITION_BIT | 1U); rest; rest &= rest - 1) {
        gl_read_array(context, (uint32_t)__builtin_ctz(rest), (uint32_t)i, &value);
        gl_set_current(context, (uint32_t)__builtin_ctz(rest), &value);
    }
    if (enabled & (POSITION_BIT | 1U)) {
        gl_read_array(context, enabled & 1 ? 0 : IR_ATTRIBUTE_VERTEX, (uint32_t)i, &value);
        gl_set_current(context, IR_ATTRIBUTE_VERTEX, &value);
    }
}

bool gl_get_current_value(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    static const struct {
        uint16_t name;
        uint8_t attribute, count, kind;
    } rows[] = {
        {GL_CURRENT_COLOR, IR_ATTRIBUTE_COLOR, 4, GL_VALUE_NORMALIZED},
        {GL_CURRENT_SECONDARY_COLOR, IR_ATTRIBUTE_SECONDARY_COLOR, 4, GL_VALUE_NORMALIZED},
        {GL_CURRENT_NORMAL, IR_ATTRIBUTE_NORMAL, 3, GL_VALUE_NORMALIZED},
        {GL_CURRENT_FOG_COORD, IR_ATTRIBUTE_FOG, 1, GL_VALUE_FLOAT},
        {GL_CURRENT_INDEX, IR_ATTRIBUTE_INDEX, 1, GL_VALUE_FLOAT},
        {GL_EDGE_FLAG, IR_ATTRIBUTE_EDGE_FLAG, 1, GL_VALUE_FLOAT},
        {GL_CURRENT_TEXTURE_COORDS, IR_ATTRIBUTE_TEXTURE, 4, GL_VALUE_FLOAT},
    };
    (void)index;
    size_t row = 0;
    while (row + 1 < BASE_COUNT(rows) && rows[row].name != name) {
        row++;
    }
    uint32_t attribute = rows[row].attribute;
    if (attribute == IR_ATTRIBUTE_TEXTURE) {
        if (!gl_active_fixed_unit(context)) {
            return false;
        }
        attribute += context->image.active_unit;
    }
    *value = gl_floats_value(context->vertices.values[attribute]->floats, rows[row].count,
                             rows[row].kind);
    return true;
}

/* The conventional vertex arrays. They are attributes of the vertex array object like any other. */
#include "gl/context.h"

#include "gl/legacy/state/parameters.h"
#include "gl/legacy/vertex/selection.h"
#include "gl/legacy/vertices.h"

/* A bit for each plain type, by its distance from GL_BYTE, and one for the packed ones. */
#define TYPE(name) (1U << (GL_##name - GL_BYTE))
enum {
    PACKED = 1 << 15,
    REALS = TYPE(HALF_FLOAT) | TYPE(FLOAT) | TYPE(DOUBLE),
    COORDINATES = REALS | TYPE(SHORT) | TYPE(INT) | PACKED,
    COLORS =
        COORDINATES | TYPE(BYTE) | TYPE(UNSIGNED_BYTE) | TYPE(UNSIGNED_SHORT) | TYPE(UNSIGNED_INT),
    INDEXES = TYPE(UNSIGNED_BYTE) | TYPE(SHORT) | TYPE(INT) | TYPE(FLOAT) | TYPE(DOUBLE),
};

typedef enum array_query {
    ENABLED,
    SIZE,
    TYPE,
    STRIDE,
    BUFFER,
    POINTER,
    QUERY_COUNT
} array_query;

typedef struct array_row {
    uint16_t queries[QUERY_COUNT];
    uint16_t types;
    uint8_t least, most; /* Components. */
    bool is_normalized;
} array_row;

#define QUERIES(name, size) \
    { name, size, name##_TYPE, name##_STRIDE, name##_BUFFER_BINDING, name##_POINTER }

/* In the order of ir_attribute. */
static const array_row rows[] = {
    {QUERIES(GL_VERTEX_ARRAY, GL_VERTEX_ARRAY_SIZE), COORDINATES, 2, 4, false},
    {QUERIES(GL_NORMAL_ARRAY, 0), COORDINATES | TYPE(BYTE), 3, 3, true},
    {QUERIES(GL_COLOR_ARRAY, GL_COLOR_ARRAY_SIZE), COLORS, 3, 4, true},
    {QUERIES(GL_SECONDARY_COLOR_ARRAY, GL_SECONDARY_COLOR_ARRAY_SIZE), COLORS, 3, 4, true},
    {QUERIES(GL_FOG_COORD_ARRAY, 0), REALS, 1, 1, false},
    {{GL_EDGE_FLAG_ARRAY, 0, 0, GL_EDGE_FLAG_ARRAY_STRIDE, GL_EDGE_FLAG_ARRAY_BUFFER_BINDING,
      GL_EDGE_FLAG_ARRAY_POINTER},
     TYPE(UNSIGNED_BYTE),
     1,
     1,
     false},
    {QUERIES(GL_INDEX_ARRAY, 0), INDEXES, 1, 1, false},
    {QUERIES(GL_TEXTURE_COORD_ARRAY, GL_TEXTURE_COORD_ARRAY_SIZE), COORDINATES, 1, 4, false},
};

static uint32_t location_of(const gl_context *context, uint32_t attribute) {
    return attribute == IR_ATTRIBUTE_TEXTURE ? attribute + context->legacy.client_unit : attribute;
}

/* The location of the array that a name asks about, or zero. */
static uint32_t find_array(const gl_context *context, GLenum name, array_query query) {
    for (uint32_t index = 0; name && index < BASE_COUNT(rows); index++) {
        if (rows[index].queries[query] == name) {
            return location_of(context, IR_ATTRIBUTE_VERTEX + index);
        }
    }
    return 0;
}

static void set_pointer(gl_context *context, ir_attribute attribute, GLint size, GLenum type,
                        GLsizei stride, const void *pointer) {
    const array_row *row = &rows[attribute - IR_ATTRIBUTE_VERTEX];
    bool is_packed = type == GL_INT_2_10_10_10_REV || type == GL_UNSIGNED_INT_2_10_10_10_REV;
    uint32_t type_bit = is_packed                                  ? PACKED
                        : type >= GL_BYTE && type <= GL_HALF_FLOAT ? 1U << (type - GL_BYTE)
                                                                   : 0;
    if (!(row->types & type_bit)) {
        gl_fail(context, BAD_ENUM, "type", type);
    } else if ((size < row->least || size > row->most) &&
               (size != GL_BGRA || row->types != COLORS)) {
        gl_fail(context, ARRAY_SIZE, size, row->least, row->most);
    } else {
        gl_set_attribute_pointer(
            context, location_of(context, attribute), is_packed && row->most == 3 ? 4 : size, type,
            row->is_normalized ? GL_READ_NORMALIZED : GL_READ_SCALED, stride, pointer);
    }
}

GL_LOCK_FREE void gl_vertex_pointer(gl_context *context, GLint size, GLenum type, GLsizei stride,
                                    const void *pointer) {
    set_pointer(context, IR_ATTRIBUTE_VERTEX, size, type, stride, pointer);
}

GL_LOCK_FREE void gl_normal_pointer(gl_context *context, GLenum type, GLsizei stride,
                                    const void *pointer) {
    set_pointer(context, IR_ATTRIBUTE_NORMAL, 3, type, stride, pointer);
}

GL_LOCK_FREE void gl_color_pointer(gl_context *context, GLint size, GLenum type, GLsizei stride,
                                   const void *pointer) {
    set_pointer(context, IR_ATTRIBUTE_COLOR, size, type, stride, pointer);
}

GL_LOCK_FREE void gl_secondary_color_pointer(gl_context *context, GLint size, GLenum type,
                                             GLsizei stride, const void *pointer) {
    set_pointer(context, IR_ATTRIBUTE_SECONDARY_COLOR, size, type, stride, pointer);
}

GL_LOCK_FREE void gl_fog_coord_pointer(gl_context *context, GLenum type, GLsizei stride,
                                       const void *pointer) {
    set_pointer(context, IR_ATTRIBUTE_FOG, 1, type, stride, pointer);
}

GL_LOCK_FREE void gl_edge_flag_pointer(gl_context *context, GLsizei stride, const void *pointer) {
    set_pointer(context, IR_ATTRIBUTE_EDGE_FLAG, 1, GL_UNSIGNED_BYTE, stride, pointer);
}

GL_LOCK_FREE void gl_index_pointer(gl_context *context, GLenum type, GLsizei stride,
                                   const void *pointer) {
    set_pointer(context, IR_ATTRIBUTE_INDEX, 1, type, stride, pointer);
}

GL_LOCK_FREE void gl_tex_coord_pointer(gl_context *context, GLint size, GLenum type, GLsizei stride,
                                       const void *pointer) {
    set_pointer(context, IR_ATTRIBUTE_TEXTURE, size, type, stride, pointer);
}

/* EXT_vertex_array's forms have a count, which is only a hint. */
GL_LOCK_FREE void gl_vertex_pointer_ext(gl_context *context, GLint size, GLenum type,
                                        GLsizei stride, GLsizei count, const void *pointer) {
    if (gl_check_not_negative(context, "count", count)) {
        gl_vertex_pointer(context, size, type, stride, pointer);
    }
}

GL_LOCK_FREE void gl_normal_pointer_ext(gl_context *context, GLenum type, GLsizei stride,
                                        GLsizei count, const void *pointer) {
    if (gl_check_not_negative(context, "count", count)) {
        gl_normal_pointer(context, type, stride, pointer);
    }
}

GL_LOCK_FREE void gl_color_pointer_ext(gl_context *context, GLint size, GLenum type, GLsizei stride,
                                       GLsizei count, const void *pointer) {
    if (gl_check_not_negative(context, "count", count)) {
        gl_color_pointer(context, size, type, stride, pointer);
    }
}

GL_LOCK_FREE void gl_index_pointer_ext(gl_context *context, GLenum type, GLsizei stride,
                                       GLsizei count, const void *pointer) {
    if (gl_check_not_negative(context, "count", count)) {
        gl_index_pointer(context, type, stride, pointer);
    }
}

GL_LOCK_FREE void gl_tex_coord_pointer_ext(gl_context *context, GLint size, GLenum type,
                                           GLsizei stride, GLsizei count, const void *pointer) {
    if (gl_check_not_negative(context, "count", count)) {
        gl_tex_coord_pointer(context, size, type, stride, pointer);
    }
}

GL_LOCK_FREE void gl_edge_flag_pointer_ext(gl_context *context, GLsizei stride, GLsizei count,
                                           const GLboolean *pointer) {
    if (gl_check_not_negative(context, "count", count)) {
        gl_edge_flag_pointer(context, stride, pointer);
    }
}

static void enable_array(gl_context *context, GLenum name, bool is_on) {
    uint32_t location = find_array(context, name, ENABLED);
    uint32_t *enabled = &context->vertices.array->enabled;
    if (!location) {
        gl_fail(context, BAD_ENUM, "array", name);
        return;
    }
    *enabled = (*enabled & ~(1U << location)) | (uint32_t)is_on << location;
    context->dirty |= GL_DIRTY_VERTICES;
}

GL_LOCK_FREE void gl_enable_client_state(gl_context *context, GLenum array) {
    enable_array(context, array, true);
}

GL_LOCK_FREE void gl_disable_client_state(gl_context *context, GLenum array) {
    enable_array(context, array, false);
}

GL_LOCK_FREE void gl_client_active_texture(gl_context *context, GLenum texture) {
    if (gl_texture_attribute(context, texture) < IR_ATTRIBUTE_COUNT) {
        context->legacy.client_unit = texture - GL_TEXTURE0;
    }
}

/* The components of each array in each format, from GL_V2F on, in the order that they are stored.
 */
typedef struct interleaving {
    uint8_t sizes[4];
    bool has_byte_colors;
} interleaving;

static const interleaving interleavings[] = {
    {{0, 0, 0, 2}, false}, {{0, 0, 0, 3}, false}, {{0, 4, 0, 2}, true},  {{0, 4, 0, 3}, true},
    {{0, 3, 0, 3}, false}, {{0, 0, 3, 3}, false}, {{0, 4, 3, 3}, false}, {{2, 0, 0, 3}, false},
    {{4, 0, 0, 4}, false}, {{2, 4, 0, 3}, true},  {{2, 3, 0, 3}, false}, {{2, 0, 3, 3}, false},
    {{2, 4, 3, 3}, false}, {{4, 4, 3, 4}, false},
};

GL_LOCK_FREE void gl_interleaved_arrays(gl_context *context, GLenum format, GLsizei stride,
                                        const void *pointer) {
    static const uint8_t stored[] = {IR_ATTRIBUTE_TEXTURE, IR_ATTRIBUTE_COLOR, IR_ATTRIBUTE_NORMAL,
                                     IR_ATTRIBUTE_VERTEX};
    if (!gl_check_not_negative(context, "stride", stride) ||
        !gl_check_choice(context, "format", format, GL_V2F, GL_T4F_C4F_N3F_V4F) ||
        !gl_check_attribute_pointer(context, pointer)) {
        return;
    }
    /* An offset from NULL would be taken for an address. */
    bool has_memory = pointer || context->buffers.bound[GL_TARGET_ARRAY];
    const interleaving *layout = &interleavings[format - GL_V2F];
    size_t offsets[5] = {0};
    for (size_t i = 0; i < 4; i++) {
        offsets[i + 1] = offsets[i] + layout->sizes[i] *
                                          (i == 1 && layout->has_byte_colors ? 1 : sizeof(GLfloat));
    }
    for (size_t index = 0; index < BASE_COUNT(rows); index++) {
        enable_array(context, rows[index].queries[ENABLED], false);
    }
    for (size_t i = 0; i < 4; i++) {
        if (layout->sizes[i]) {
            enable_array(context, rows[stored[i] - IR_ATTRIBUTE_VERTEX].queries[ENABLED], true);
            set_pointer(context, stored[i], layout->sizes[i],
                        i == 1 && layout->has_byte_colors ? GL_UNSIGNED_BYTE : GL_FLOAT,
                        stride ? stride : (GLsizei)offsets[4],
                        has_memory ? (const void *)((uintptr_t)pointer + offsets[i]) : NULL);
        }
    }
}

bool gl_get_client_unit(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)name;
    (void)index;
    value->integers[0] = GL_TEXTURE0 + context->legacy.client_unit;
    return true;
}

bool gl_get_array_parameter(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    const gl_vertex_array *array = context->vertices.array;
    (void)index;
    for (array_query query = ENABLED; query < POINTER; query++) {
        uint32_t location = find_array(context, name, query);
        if (location) {
            const gl_attribute *attribute = &array->attributes[location];
            const int64_t answers[] = {array->enabled >> location & 1, attribute->size,
                                       attribute->type, attribute->stride,
                                       gl_object_name(array->bindings[location].buffer)};
            value->integers[0] = answers[query];
        }
    }
    return true;
}

bool gl_get_legacy_pointer(gl_context *context, GLenum pname, void **result) {
    uint32_t location = find_array(context, pname, POINTER);
    const gl_selection *selection = context->legacy.selection;
    if (!selection || (!location && pname != GL_SELECTION_BUFFER_POINTER &&
                       pname != GL_FEEDBACK_BUFFER_POINTER)) {
        return false;
    }
    *result = location ? (void *)context->vertices.array->attributes[location].pointer
              : pname == GL_SELECTION_BUFFER_POINTER ? selection->hits.words
                                                     : selection->feedback.words;
    return true;
}

/* As in a draw, an element that is not there reads as zero. */
static void read_element(gl_context *context, uint32_t location, uint32_t element,
                         format_color *value) {
    static const uint8_t zeros[4 * sizeof(GLdouble)];
    const gl_attribute *attribute = &context->vertices.array->attributes[location];
    const gl_vertex_binding *binding = &context->vertices.array->bindings[attribute->binding];
    uint32_t index = binding->divisor ? 0 : element;
    size_t offset = binding->offset + attribute->relative_offset + (size_t)index * binding->stride;
    const uint8_t *bytes =
        binding->is_client && index <= INT32_MAX ? (const uint8_t *)offset : zeros;
    size_t size = binding->buffer ? render_buffer_size(binding->buffer->storage) : 0;
    if (offset < size && attribute->layout.size <= size - offset) {
        bytes =
            render_buffer_access(context->renderer, binding->buffer->storage, RENDER_READ) + offset;
    }

    if (attribute->reading == GL_READ_DOUBLE) {
        *value = (format_color){0};
        memcpy(value, bytes, base_min_size(attribute->layout.size, sizeof *value));
        return;
    }
    format_unpack(&attribute->layout, bytes, value);
}

/* Another context must not replace a buffer's storage while it is read. */
void gl_read_array(gl_context *context, uint32_t location, uint32_t element, format_color *value) {
    const gl_vertex_array *array = context->vertices.array;
    if (array->bindings[array->attributes[location].binding].buffer) {
        gl_lock(context);
        read_element(context, location, element, value);
        gl_unlock(context);
    } else {
        read_element(context, location, element, value);
    }
}

/* The formats of vertex attributes, and the attribute values that are given in them. */
#include "gl/context.h"

#include "gl/legacy/vertices.h"

typedef struct attribute_type {
    GLenum type;
    uint8_t number;  /* FORMAT_SINT or FORMAT_UINT where the reading decides. */
    uint8_t bits[4]; /* A packed type gives each channel's, and any other only the first. */
} attribute_type;

static const attribute_type types[] = {
    {GL_FLOAT, FORMAT_FLOAT, {32}},
    {GL_BYTE, FORMAT_SINT, {8}},
    {GL_UNSIGNED_BYTE, FORMAT_UINT, {8}},
    {GL_SHORT, FORMAT_SINT, {16}},
    {GL_UNSIGNED_SHORT, FORMAT_UINT, {16}},
    {GL_INT, FORMAT_SINT, {32}},
    {GL_UNSIGNED_INT, FORMAT_UINT, {32}},
    {GL_HALF_FLOAT, FORMAT_FLOAT, {16}},
    {GL_HALF_FLOAT_OES, FORMAT_FLOAT, {16}},
    {GL_DOUBLE, FORMAT_FLOAT, {64}},
    {GL_FIXED, FORMAT_FIXED, {32}},
    {GL_INT_2_10_10_10_REV, FORMAT_SINT, {10, 10, 10, 2}},
    {GL_UNSIGNED_INT_2_10_10_10_REV, FORMAT_UINT, {10, 10, 10, 2}},
    {GL_UNSIGNED_INT_10F_11F_11F_REV, FORMAT_FLOAT, {11, 11, 10}},
};

static const attribute_type *find_type(GLenum type) {
    for (size_t row = 0; row < BASE_COUNT(types); row++) {
        if (types[row].type == type) {
            return &types[row];
        }
    }
    return NULL;
}

static bool is_packed(const attribute_type *type) {
    return type->bits[1] != 0;
}

static bool is_integer(const attribute_type *type) {
    return type->number == FORMAT_SINT || type->number == FORMAT_UINT;
}

static GLint packed_size(const attribute_type *type) {
    return type->bits[3] ? 4 : 3;
}

static bool size_suits_type(GLint size, const attribute_type *type) {
    if (is_packed(type)) {
        return (size == GL_BGRA ? 4 : size) == packed_size(type);
    }
    return size != GL_BGRA || type->type == GL_UNSIGNED_BYTE;
}

static bool type_suits_reading(const attribute_type *type, gl_reading reading) {
    if (reading == GL_READ_DOUBLE) {
        return type->type == GL_DOUBLE;
    }
    return reading != GL_READ_INTEGER || (is_integer(type) && !is_packed(type));
}

bool gl_check_attribute_format(gl_context *context, GLint size, GLenum type, gl_reading reading) {
    const attribute_type *row = find_type(type);
    bool is_offered =
        type == GL_HALF_FLOAT_OES ? context->profile == GL_PROFILE_ES : !gl_es_lacks(context, type);
    if (!row || !is_offered || !type_suits_reading(row, reading)) {
        return gl_fail(context, BAD_ENUM, "type", type);
    }
    if ((size < 1 || size > 4) && (size != GL_BGRA || reading == GL_READ_INTEGER ||
                                   reading == GL_READ_DOUBLE || gl_es_lacks(context, size))) {
        return gl_fail(context, ATTRIBUTE_SIZE, size);
    }
    if (!size_suits_type(size, row)) {
        return gl_fail(context, ATTRIBUTE_SIZE_FOR_TYPE, size, type);
    }
    return size != GL_BGRA || reading == GL_READ_NORMALIZED ||
           gl_fail(context, ATTRIBUTE_BGRA_NOT_NORMALIZED);
}

static uint8_t number_of(const attribute_type *type, gl_reading reading) {
    bool is_signed = type->number == FORMAT_SINT;
    if (!is_integer(type) || reading == GL_READ_INTEGER) {
        return type->number;
    }
    if (reading == GL_READ_NORMALIZED) {
        return is_signed ? FORMAT_SNORM : FORMAT_UNORM;
    }
    return is_signed ? FORMAT_SSCALED : FORMAT_USCALED;
}

format_layout gl_attribute_layout(GLint size, GLenum type, gl_reading reading) {
    if (reading == GL_READ_DOUBLE) {
        return format_array(FORMAT_UINT, 64, size);
    }
    const attribute_type *row = find_type(type);
    format_layout layout = {0};
    uint32_t offset = 0;
    for (GLint channel = 0; channel < base_min(size, 4); channel++) {
        uint8_t bits = row->bits[is_packed(row) ? channel : 0];
        GLint place = size == GL_BGRA && channel < 3 ? 2 - channel : channel;
        if (bits) {
            layout.channels[place] =
                (format_channel){number_of(row, reading), bits, (uint8_t)offset};
        }
        offset += bits;
    }
    layout.size = (uint8_t)(is_packed(row) ? sizeof(GLuint) : offset / 8);
    return layout;
}

static bool check_value(gl_context *context, GLuint index, const void *values) {
    return gl_check_index(context, "index", index, IR_MAX_ATTRIBUTES) &&
           gl_check_pointer(context, "the value", values);
}

static void store_value(gl_context *context, GLuint index, format_color value) {
    if (context->legacy.immediate) {
        gl_set_current(context, index, &value);
    } else {
        context->vertices.values[index][0] = value;
        context->dirty |= GL_DIRTY_VERTICES;
    }
}

void gl_set_double_attribute(gl_context *context, GLuint index, GLint size,
                             const GLdouble *values) {
    if (check_value(context, index, values)) {
        GLdouble whole[] = {0, 0, 0, 1};
        format_color halves[2];
        memcpy(whole, values, size * sizeof(GLdouble));
        memcpy(halves, whole, sizeof whole);
        context->vertices.values[index][1] = halves[1];
        store_value(context, index, halves[0]);
    }
}

format_color gl_attribute_value(GLint size, GLenum type, gl_reading reading, const void *values) {
    format_color value = {.floats = {0, 0, 0, 1}};
    if (type == GL_FLOAT) {
        for (GLint index = 0; index < size; index++) {
            value.floats[index] = ((const GLfloat *)values)[index];
        }
        return value;
    }
    format_layout layout = gl_attribute_layout(size, type, reading);
    base_float_mode mode = base_float_mode_enter();
    format_unpack(&layout, values, &value);
    base_float_mode_leave(mode);
    return value;
}

void gl_set_attribute(gl_context *context, GLuint index, GLint size, GLenum type,
                      gl_reading reading, const void *values) {
    if (check_value(context, index, values)) {
        store_value(context, index, gl_attribute_value(size, type, reading, values));
    }
}

void gl_set_packed_attribute(gl_context *context, GLuint index, GLint size, GLenum type,
                             GLboolean is_normalized, const GLuint *value) {
    const attribute_type *row = find_type(type);
    if (!row || !is_packed(row) || size > packed_size(row)) {
        gl_fail(context, BAD_ENUM, "type", type);
        return;
    }
    gl_set_attribute(context, index, size, type,
                     is_normalized ? GL_READ_NORMALIZED : GL_READ_SCALED, value);
}

/* A format says which channel each component goes to, and a type how wide each component is and
 * where it lies. Their product is a format_layout. */
#include "gl/image/client_format.h"

#include "gl/context.h"

typedef struct format_row {
    uint16_t name, integer_name;
    uint8_t flags; /* format_flag bits. */
    uint8_t count;
    uint8_t channels[4];
} format_row;

static const format_row format_rows[] = {
    {GL_RGBA, GL_RGBA_INTEGER, 0, 4, {0, 1, 2, 3}},
    {GL_BGRA, GL_BGRA_INTEGER, 0, 4, {2, 1, 0, 3}},
    {GL_RGB, GL_RGB_INTEGER, 0, 3, {0, 1, 2}},
    {GL_BGR, GL_BGR_INTEGER, 0, 3, {2, 1, 0}},
    {GL_RG, GL_RG_INTEGER, 0, 2, {0, 1}},
    {GL_RED, GL_RED_INTEGER, 0, 1, {0}},
    {GL_GREEN, GL_GREEN_INTEGER, 0, 1, {1}},
    {GL_BLUE, GL_BLUE_INTEGER, 0, 1, {2}},
    {GL_DEPTH_COMPONENT, GL_NONE, FORMAT_DEPTH, 1, {0}},
    {GL_STENCIL_INDEX, GL_NONE, FORMAT_STENCIL, 1, {0}},
    {GL_DEPTH_STENCIL, GL_NONE, FORMAT_DEPTH | FORMAT_STENCIL, 2, {0, 1}},
    /* Not in the core profile. Luminance is in red, until it is unpacked. */
    {GL_ALPHA, GL_ALPHA_INTEGER, 0, 1, {3}},
    {GL_LUMINANCE, GL_LUMINANCE_INTEGER_EXT, 0, 1, {0}},
    {GL_LUMINANCE_ALPHA, GL_LUMINANCE_ALPHA_INTEGER_EXT, 0, 2, {0, 3}},
    {GL_ABGR_EXT, GL_NONE, 0, 4, {3, 2, 1, 0}},
};

enum {
    LEGACY_FORMAT_COUNT = 4,
    CORE_FORMAT_COUNT = BASE_COUNT(format_rows) - LEGACY_FORMAT_COUNT,
};

typedef struct type_row {
    uint16_t name;
    uint8_t size;
    uint8_t number; /* A format_number, as a format that is not an integer one reads it. */
    /* The rest is for packed types. */
    uint8_t count;
    uint8_t bits[4], offsets[4];
} type_row;

#define PLAIN(type, bytes, kind) \
    { .name = (type), .size = (bytes), .number = (kind) }

static const type_row type_rows[] = {
    PLAIN(GL_UNSIGNED_BYTE, 1, FORMAT_UNORM),
    PLAIN(GL_BYTE, 1, FORMAT_SNORM),
    PLAIN(GL_UNSIGNED_SHORT, 2, FORMAT_UNORM),
    PLAIN(GL_SHORT, 2, FORMAT_SNORM),
    PLAIN(GL_UNSIGNED_INT, 4, FORMAT_UNORM),
    PLAIN(GL_INT, 4, FORMAT_SNORM),
    PLAIN(GL_HALF_FLOAT, 2, FORMAT_FLOAT),
    PLAIN(GL_FLOAT, 4, FORMAT_FLOAT),
    {GL_UNSIGNED_BYTE_3_3_2, 1, FORMAT_UNORM, 3, {3, 3, 2}, {5, 2, 0}},
    {GL_UNSIGNED_BYTE_2_3_3_REV, 1, FORMAT_UNORM, 3, {3, 3, 2}, {0, 3, 6}},
    {GL_UNSIGNED_SHORT_5_6_5, 2, FORMAT_UNORM, 3, {5, 6, 5}, {11, 5, 0}},
    {GL_UNSIGNED_SHORT_5_6_5_REV, 2, FORMAT_UNORM, 3, {5, 6, 5}, {0, 5, 11}},
    {GL_UNSIGNED_SHORT_4_4_4_4, 2, FORMAT_UNORM, 4, {4, 4, 4, 4}, {12, 8, 4, 0}},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV, 2, FORMAT_UNORM, 4, {4, 4, 4, 4}, {0, 4, 8, 12}},
    {GL_UNSIGNED_SHORT_5_5_5_1, 2, FORMAT_UNORM, 4, {5, 5, 5, 1}, {11, 6, 1, 0}},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, FORMAT_UNORM, 4, {5, 5, 5, 1}, {0, 5, 10, 15}},
    {GL_UNSIGNED_INT_8_8_8_8, 4, FORMAT_UNORM, 4, {8, 8, 8, 8}, {24, 16, 8, 0}},
    {GL_UNSIGNED_INT_8_8_8_8_REV, 4, FORMAT_UNORM, 4, {8, 8, 8, 8}, {0, 8, 16, 24}},
    {GL_UNSIGNED_INT_10_10_10_2, 4, FORMAT_UNORM, 4, {10, 10, 10, 2}, {22, 12, 2, 0}},
    {GL_UNSIGNED_INT_2_10_10_10_REV, 4, FORMAT_UNORM, 4, {10, 10, 10, 2}, {0, 10, 20, 30}},
    {GL_UNSIGNED_INT_10F_11F_11F_REV, 4, FORMAT_FLOAT, 3, {11, 11, 10}, {0, 11, 22}},
    {GL_UNSIGNED_INT_5_9_9_9_REV, 4, FORMAT_FLOAT, 3, {9, 9, 9}, {0, 9, 18}},
    {GL_UNSIGNED_INT_24_8, 4, FORMAT_UNORM, 2, {24, 8}, {8, 0}},
    {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 8, FORMAT_FLOAT, 2, {32, 8}, {0, 32}},
};

static const format_row *find_format(const gl_context *context, GLenum name) {
    size_t count =
        context->profile == GL_PROFILE_CORE ? CORE_FORMAT_COUNT : BASE_COUNT(format_rows);
    for (size_t index = 0; name != GL_NONE && index < count; index++) {
        if (format_rows[index].name == name || format_rows[index].integer_name == name) {
            return &format_rows[index];
        }
    }
    return NULL;
}

static const type_row *find_type(GLenum name) {
    for (size_t index = 0; index < BASE_COUNT(type_rows); index++) {
        if (type_rows[index].name == name) {
            return &type_rows[index];
        }
    }
    return NULL;
}

/* Table 3.5. */
static bool packed_type_fits(const type_row *type, const format_row *format, bool is_integer) {
    switch (type->count) {
    case 2:
        return format->name == GL_DEPTH_STENCIL;
    case 3:
        return format->name == GL_RGB && !(is_integer && type->number == FORMAT_FLOAT);
    default:
        return format->count == type->count;
    }
}

static format_number whole_number(format_number number) {
    return number == FORMAT_UNORM ? FORMAT_UINT : number == FORMAT_SNORM ? FORMAT_SINT : number;
}

static format_layout combine(const format_row *format, const type_row *type, bool is_integer) {
    format_layout layout = {.flags = format->flags};
    layout.size = (uint8_t)(type->count ? type->size : type->size * format->count);
    bool is_whole = is_integer || format->name == GL_STENCIL_INDEX;

    for (uint32_t index = 0; index < format->count; index++) {
        format_channel *channel = &layout.channels[format->channels[index]];
        channel->number = (uint8_t)(is_whole ? whole_number(type->number) : type->number);
        channel->bits = (uint8_t)(type->count ? type->bits[index] : 8 * type->size);
        channel->offset = (uint8_t)(type->count ? type->offsets[index] : index * channel->bits);
    }

    if (format->name == GL_DEPTH_STENCIL) {
        layout.channels[1].number = FORMAT_UINT;
    }
    if (type->name == GL_UNSIGNED_INT_5_9_9_9_REV) {
        layout.flags |= FORMAT_SHARED_EXPONENT;
    }
    return layout;
}

bool gl_client_format_find(gl_context *context, GLenum format, GLenum type,
                           gl_client_format *client) {
    const format_row *components = find_format(context, format);
    const type_row *elements = find_type(
        context->profile == GL_PROFILE_ES && type == GL_HALF_FLOAT_OES ? GL_HALF_FLOAT : type);
    if (!components) {
        return gl_fail(context, BAD_ENUM, "format", format);
    }
    if (!elements) {
        return gl_fail(context, BAD_ENUM, "type", type);
    }

    bool is_integer = format == components->integer_name;
    if (elements->count && !packed_type_fits(elements, components, is_integer)) {
        return gl_fail(context, PACKED_TYPE_MISMATCH, type, format);
    }
    if (!elements->count &&
        (format == GL_DEPTH_STENCIL || (is_integer && elements->number == FORMAT_FLOAT))) {
        return gl_fail(context, TYPE_MISMATCH, format, type);
    }

    *client = (gl_client_format){
        .name = format,
        .layout = combine(components, elements, is_integer),
        .element_size = (uint8_t)base_min(elements->size, 4),
        .is_integer = is_integer,
        .is_luminance = components->name == GL_LUMINANCE || components->name == GL_LUMINANCE_ALPHA,
    };
    return true;
}

bool gl_client_format_check(gl_context *context, const gl_client_format *client,
                            const gl_format *format) {
    if (!gl_format_has(format, gl_client_format_component(client))) {
        return gl_fail(context, COMPONENTS_MISMATCH, client->name, format->name);
    }
    return client->is_integer == gl_format_is_integer(format) ||
           gl_fail(context, INTEGER_MISMATCH, client->name, format->name);
}

void gl_layout_drop_stencil(format_layout *layout) {
    if (layout->flags == (FORMAT_DEPTH | FORMAT_STENCIL)) {
        layout->flags = FORMAT_DEPTH;
        layout->channels[1] = (format_channel){0};
    }
}

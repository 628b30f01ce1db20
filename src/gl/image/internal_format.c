/* The table of internal formats. Sizes and types are reported from the storage, so they are true.
 */
#include "gl/context.h"
#include "gl/es/images.h"

/* Short names for the rows. */
enum {
    PLAIN = 0,
    BUFFER = GL_FORMAT_BUFFER,
    SAMPLED_ONLY = GL_FORMAT_SAMPLED_ONLY,
    LISTED = GL_FORMAT_LISTED,
    DECODES_TO_SRGB = GL_FORMAT_DECODES_TO_SRGB,
    UNSIZED = GL_FORMAT_UNSIZED,
    IMAGE = GL_FORMAT_IMAGE,
    VOLUMES = GL_FORMAT_VOLUMES,
    LEGACY = GL_FORMAT_LEGACY,
};

static const gl_format formats[] = {
#define FORMAT(name, base, storage, flags) \
    {GL_##name, GL_##base, FORMAT_##storage, FORMAT_UNCOMPRESSED, flags},
#define COMPRESSED(name, base, compression, flags) \
    {GL_##name, GL_##base, FORMAT_NONE, FORMAT_##compression, flags},
#define GENERIC(name, replacement)
#define NUMBERED(count, base, storage) \
    {count, GL_##base, FORMAT_##storage, FORMAT_UNCOMPRESSED, LEGACY | UNSIZED},
#include "gl/image/internal_formats.def"
#undef FORMAT
#undef COMPRESSED
#undef GENERIC
#undef NUMBERED
};

static const struct {
    uint16_t name, replacement;
} generic_formats[] = {
#define FORMAT(...)
#define COMPRESSED(...)
#define NUMBERED(...)
#define GENERIC(name, replacement) {GL_##name, GL_##replacement},
#include "gl/image/internal_formats.def"
#undef FORMAT
#undef COMPRESSED
#undef GENERIC
#undef NUMBERED
};

const gl_format *gl_format_find(GLenum name) {
    for (size_t index = 0; index < BASE_COUNT(formats); index++) {
        if (formats[index].name == name) {
            return &formats[index];
        }
    }
    return NULL;
}

const gl_format *gl_format_offered(const gl_context *context, GLenum name) {
    const gl_format *format = gl_format_find(name);
    if (!format || context->profile == GL_PROFILE_COMPATIBILITY) {
        return format;
    }
    bool is_offered = context->profile == GL_PROFILE_ES ? gl_es_has_format(format)
                                                        : !(format->flags & GL_FORMAT_LEGACY);
    return is_offered ? format : NULL;
}

const gl_format *gl_format_choose(const gl_context *context, GLenum name) {
    for (size_t index = 0; index < BASE_COUNT(generic_formats); index++) {
        if (generic_formats[index].name == name) {
            return gl_format_offered(context, generic_formats[index].replacement);
        }
    }
    return gl_format_offered(context, name);
}

const gl_format *gl_format_of_storage(format_id storage, bool has_stencil) {
    for (size_t index = 0; index < BASE_COUNT(formats); index++) {
        const gl_format *format = &formats[index];
        if (format->storage == storage && (format->base == GL_DEPTH_STENCIL) == has_stencil) {
            return format;
        }
    }
    return NULL;
}

format_id gl_format_storage(const gl_format *format) {
    if (!format->compression) {
        return format->storage;
    }
    format_id decoded = format_decoded_format(format->compression);
    if (format->flags & GL_FORMAT_DECODES_TO_SRGB) {
        return decoded == FORMAT_RGBX8_UNORM ? FORMAT_RGBX8_SRGB : FORMAT_RGBA8_SRGB;
    }
    return decoded;
}

format_id gl_format_buffer_storage(const gl_format *format) {
    if (format->base != GL_ALPHA && format->base != GL_LUMINANCE_ALPHA) {
        return format->storage;
    }
    format_channel channel = format_layouts[format->storage].channels[0];
    format_layout wanted =
        format_array(channel.number, channel.bits, format->base == GL_ALPHA ? 1 : 2);
    format_id found = FORMAT_COUNT - 1;
    while (found != FORMAT_NONE && memcmp(&format_layouts[found], &wanted, sizeof wanted) != 0) {
        found--;
    }
    return found;
}

/* A bit for each gl_component that a base format stores. */
static uint32_t components_of(GLenum base) {
    switch (base) {
    case GL_RED:
    case GL_LUMINANCE:
    case GL_INTENSITY:
        return 0x1;
    case GL_RG:
        return 0x3;
    case GL_RGB:
        return 0x7;
    case GL_ALPHA:
    case GL_LUMINANCE_ALPHA:
        return 0x9;
    case GL_RGBA:
        return 0xf;
    case GL_DEPTH_COMPONENT:
        return 1 << GL_COMPONENT_DEPTH;
    case GL_DEPTH_STENCIL:
        return 1 << GL_COMPONENT_DEPTH | 1 << GL_COMPONENT_STENCIL;
    default:
        return 1 << GL_COMPONENT_STENCIL;
    }
}

format_channel gl_format_channel(const gl_format *format, gl_component component) {
    if (!format || !(components_of(format->base) >> component & 1)) {
        return (format_channel){0};
    }
    format_id storage =
        component == GL_COMPONENT_STENCIL ? FORMAT_STENCIL8 : gl_format_storage(format);
    return format_layouts[storage].channels[component <= GL_COMPONENT_ALPHA ? component : 0];
}

/* Zero unless the format's blocks have fewer bits of alpha than they decode to. */
static uint8_t coarse_alpha_bits(const gl_format *format) {
    bool is_cut_out =
        format->compression == FORMAT_DXT1_RGBA || format->compression == FORMAT_ETC2_PUNCHTHROUGH;
    return format->compression == FORMAT_DXT3 ? 4 : is_cut_out;
}

format_channel gl_format_reported(const gl_format *format, gl_component component) {
    uint8_t alpha_bits = format && component == GL_COMPONENT_ALPHA ? coarse_alpha_bits(format) : 0;
    if (alpha_bits) {
        return (format_channel){.number = FORMAT_UNORM, .bits = alpha_bits};
    }
    GLenum base = format ? format->base : GL_NONE;
    bool is_luminance = base == GL_LUMINANCE || base == GL_LUMINANCE_ALPHA;
    gl_component owner_of_red = is_luminance           ? GL_COMPONENT_LUMINANCE
                                : base == GL_INTENSITY ? GL_COMPONENT_INTENSITY
                                : base == GL_ALPHA     ? GL_COMPONENT_ALPHA
                                                       : GL_COMPONENT_RED;
    if (component == owner_of_red) {
        return gl_format_channel(format, GL_COMPONENT_RED);
    }
    return component == GL_COMPONENT_RED ? (format_channel){0}
                                         : gl_format_channel(format, component);
}

GLenum gl_channel_type(format_channel channel) {
    static const uint16_t types[] = {
        [FORMAT_ABSENT] = GL_NONE,
        [FORMAT_UNORM] = GL_UNSIGNED_NORMALIZED,
        [FORMAT_SNORM] = GL_SIGNED_NORMALIZED,
        [FORMAT_UINT] = GL_UNSIGNED_INT,
        [FORMAT_SINT] = GL_INT,
        [FORMAT_FLOAT] = GL_FLOAT,
    };
    return types[channel.number];
}

bool gl_format_is_renderable(const gl_format *format) {
    return format && !format->compression && !(format->flags & GL_FORMAT_SAMPLED_ONLY);
}

bool gl_format_is_srgb(const gl_format *format) {
    return format && (format_layouts[gl_format_storage(format)].flags & FORMAT_SRGB);
}

/* OpenGL lists the formats that suit any picture, which one bit of alpha does not. ES lists all. */
static bool is_listed(const gl_context *context, const gl_format *format) {
    return (format->flags & GL_FORMAT_LISTED) &&
           (context->profile == GL_PROFILE_ES || format->name != GL_COMPRESSED_RGBA_S3TC_DXT1_EXT);
}

bool gl_get_compressed_formats(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)index;
    uint32_t count = 0;
    for (size_t row = 0; row < BASE_COUNT(formats) && count < GL_VALUE_CAPACITY; row++) {
        if (is_listed(context, &formats[row])) {
            value->integers[count++] = formats[row].name;
        }
    }
    if (name == GL_NUM_COMPRESSED_TEXTURE_FORMATS) {
        value->integers[0] = count;
    } else {
        value->count = count;
    }
    return true;
}

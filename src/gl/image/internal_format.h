/* OpenGL's internal formats: how each is stored, what it may be used for and what it reports.
 * Constant data, for any thread. */
#pragma once

#include "format/compressed.h"
#include "gl/entry/prototypes.h"

typedef enum gl_format_flag {
    GL_FORMAT_BUFFER = 1 << 0,       /* A buffer texture may have it. */
    GL_FORMAT_SAMPLED_ONLY = 1 << 1, /* Not renderable, although it is not compressed. */
    GL_FORMAT_LISTED = 1 << 2,       /* It is among the GL_COMPRESSED_TEXTURE_FORMATS. */
    GL_FORMAT_DECODES_TO_SRGB = 1 << 3,
    GL_FORMAT_UNSIZED = 1 << 4,
    GL_FORMAT_IMAGE = 1 << 5,   /* An image unit may have it. */
    GL_FORMAT_VOLUMES = 1 << 6, /* A 3D texture may have it, although it is compressed. */
    GL_FORMAT_LEGACY = 1 << 7,  /* The core profile lacks it. */
} gl_format_flag;

/* There is one of these for each name, so formats are equal when their addresses are. */
typedef struct gl_format {
    uint16_t name, base;
    uint8_t storage;     /* Read it through gl_format_storage. */
    uint8_t compression; /* A format_compression. */
    uint8_t flags;
} gl_format;

typedef enum gl_component {
    GL_COMPONENT_RED,
    GL_COMPONENT_GREEN,
    GL_COMPONENT_BLUE,
    GL_COMPONENT_ALPHA,
    GL_COMPONENT_DEPTH,
    GL_COMPONENT_STENCIL,
    GL_COMPONENT_LUMINANCE, /* These two are only reported: they are stored as red. */
    GL_COMPONENT_INTENSITY,
} gl_component;

/* NULL for a name that is not in the table. */
const gl_format *gl_format_find(GLenum name);
/* The same, and NULL for a format that the context's API lacks. */
const gl_format *gl_format_offered(const gl_context *context, GLenum name);
/* The same, but a generic compressed format gives the format that stands in for it. */
const gl_format *gl_format_choose(const gl_context *context, GLenum name);
/* The format that describes an image which OpenGL did not make. */
const gl_format *gl_format_of_storage(format_id storage, bool has_stencil);

/* Of a combined format, that of its depth. Of a compressed one, what it is decoded to. */
format_id gl_format_storage(const gl_format *format);

/* In a buffer texture, where there are no spare channels: alpha comes last of what there is. */
format_id gl_format_buffer_storage(const gl_format *format);

/* The rest take NULL as a format with no components. */

/* As it is stored. Every colour format has red, even if only as a spare channel. */
format_channel gl_format_channel(const gl_format *format, gl_component component);
/* As queries give it. */
format_channel gl_format_reported(const gl_format *format, gl_component component);
/* GL_NONE, GL_UNSIGNED_NORMALIZED, GL_FLOAT and so on. */
GLenum gl_channel_type(format_channel channel);
bool gl_format_is_renderable(const gl_format *format);
bool gl_format_is_srgb(const gl_format *format);

static inline GLenum gl_format_type(const gl_format *format, gl_component component) {
    return gl_channel_type(gl_format_channel(format, component));
}

/* OpenGL 1.0's formats, 1 to 4, which only glTexImage takes. */
static inline bool gl_format_is_numbered(const gl_format *format) {
    return format && format->name <= 4;
}

static inline bool gl_format_has(const gl_format *format, gl_component component) {
    return gl_format_channel(format, component).bits != 0;
}

static inline bool gl_format_is_color(const gl_format *format) {
    return gl_format_has(format, GL_COMPONENT_RED);
}

/* Whether it holds integer colours. */
static inline bool gl_format_is_integer(const gl_format *format) {
    uint8_t number = gl_format_channel(format, GL_COMPONENT_RED).number;
    return number == FORMAT_UINT || number == FORMAT_SINT;
}

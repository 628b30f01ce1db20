/* OSMesa: a context whose picture is copied to the caller's buffer at glFlush and glFinish.
 *
 * It is not copied when the context is released, rebound or destroyed, because programs free the
 * buffer first. And a thread may take a context that another has left current, because old versions
 * of OSMesa had no way to release one. */
#include "platform/osmesa/osmesa.h"

#include "base/debug.h"
#include "platform/context.h"
#include "platform/drawable.h"
#include "platform/settings.h"

#include <stdio.h>

/* Its bulk memory is the copy of the depth buffer, once that has been asked for. */
struct osmesa_context {
    platform_context base;
    GLenum format, type;
    platform_pixel_format storage;
    format_layout layout;
    void *buffer;
    GLint width, height, row_length;
    bool is_top_down;
};

/* Where each of red, green, blue and alpha comes in a pixel. */
typedef struct channel_order {
    GLenum format;
    uint8_t count, places[4];
} channel_order;

static const channel_order orders[] = {
    {GL_RGBA, 4, {0, 1, 2, 3}}, {OSMESA_BGRA, 4, {2, 1, 0, 3}}, {OSMESA_ARGB, 4, {1, 2, 3, 0}},
    {GL_RGB, 3, {0, 1, 2}},     {OSMESA_BGR, 3, {2, 1, 0}},     {OSMESA_RGB_565, 0, {0}},
};

static const struct {
    GLenum type;
    format_id with_alpha, without_alpha;
} types[] = {
    {GL_UNSIGNED_BYTE, FORMAT_RGBA8_UNORM, FORMAT_RGBX8_UNORM},
    {GL_UNSIGNED_SHORT, FORMAT_RGBA16_UNORM, FORMAT_RGBX16_UNORM},
    {GL_FLOAT, FORMAT_RGBA32_FLOAT, FORMAT_RGB32_FLOAT},
};

static const channel_order *find_order(GLenum format) {
    for (size_t i = 0; i < BASE_COUNT(orders); i++) {
        if (orders[i].format == format) {
            return &orders[i];
        }
    }
    return NULL;
}

/* Gives the storage format, or FORMAT_NONE if the type does not suit. */
static format_id describe_pixels(GLenum format, GLenum type, format_layout *layout) {
    if (format == OSMESA_RGB_565) {
        *layout = format_layouts[FORMAT_RGB565_UNORM];
        return type == GL_UNSIGNED_SHORT_5_6_5 ? FORMAT_RGB565_UNORM : FORMAT_NONE;
    }
    const channel_order *order = find_order(format);
    for (size_t i = 0; i < BASE_COUNT(types); i++) {
        if (types[i].type == type) {
            format_channel red = format_layouts[types[i].with_alpha].channels[0];
            *layout = format_array(red.number, red.bits, order->count);
            for (uint32_t channel = 0; channel < order->count; channel++) {
                layout->channels[channel].offset = (uint8_t)(order->places[channel] * red.bits);
            }
            return order->count == 4 ? types[i].with_alpha : types[i].without_alpha;
        }
    }
    return FORMAT_NONE;
}

typedef struct request {
    int format, depth_bits, stencil_bits, accumulation_bits, profile, major, minor;
} request;

static int *field_of(request *wanted, int name) {
    switch (name) {
    case OSMESA_FORMAT:
        return &wanted->format;
    case OSMESA_DEPTH_BITS:
        return &wanted->depth_bits;
    case OSMESA_STENCIL_BITS:
        return &wanted->stencil_bits;
    case OSMESA_ACCUM_BITS:
        return &wanted->accumulation_bits;
    case OSMESA_PROFILE:
        return &wanted->profile;
    case OSMESA_CONTEXT_MAJOR_VERSION:
        return &wanted->major;
    case OSMESA_CONTEXT_MINOR_VERSION:
        return &wanted->minor;
    default:
        return NULL;
    }
}

static bool read_request(const int *attributes, request *wanted) {
    *wanted = (request){.format = GL_RGBA, .profile = OSMESA_COMPAT_PROFILE, .major = 1};
    for (; attributes && attributes[0]; attributes += 2) {
        int *field = field_of(wanted, attributes[0]);
        if (!field || attributes[1] < 0) {
            return false;
        }
        *field = attributes[1];
    }
    return find_order(wanted->format) && wanted->major >= 1 &&
           (wanted->profile == OSMESA_COMPAT_PROFILE || wanted->profile == OSMESA_CORE_PROFILE);
}

/* The accumulation buffer is made when it is first used, so its size needs no choosing. */
static platform_pixel_format choose_storage(const request *wanted) {
    bool has_stencil = wanted->stencil_bits > 0;
    format_id depth = has_stencil || wanted->depth_bits > 16 ? FORMAT_DEPTH24
                      : wanted->depth_bits > 0               ? FORMAT_DEPTH16
                                                             : FORMAT_NONE;
    return (platform_pixel_format){.depth = depth, .has_stencil = has_stencil, .samples = 1};
}

osmesa_context *OSMesaCreateContextAttribs(const int *attributes, osmesa_context *share) {
    request wanted;
    if (!read_request(attributes, &wanted)) {
        return NULL;
    }
    gl_context_options options = {.share = share ? share->base.gl : NULL};
    gl_profile profile =
        wanted.profile == OSMESA_CORE_PROFILE ? GL_PROFILE_CORE : GL_PROFILE_COMPATIBILITY;
    if (share) {
        options.render = *render_options_of(share->base.gl->renderer);
    }
    if (!platform_choose_version(profile, wanted.major, wanted.minor, &options) ||
        (!share && !platform_default_settings(&options.render))) {
        return NULL;
    }

    osmesa_context *context = platform_context_create(sizeof *context, &options);
    if (context) {
        context->format = wanted.format;
        context->storage = choose_storage(&wanted);
    }
    return context;
}

osmesa_context *OSMesaCreateContextExt(GLenum format, GLint depth_bits, GLint stencil_bits,
                                       GLint accumulation_bits, osmesa_context *share) {
    const int attributes[] = {OSMESA_FORMAT,     (int)format,         OSMESA_DEPTH_BITS,
                              depth_bits,        OSMESA_STENCIL_BITS, stencil_bits,
                              OSMESA_ACCUM_BITS, accumulation_bits,   0};
    return OSMesaCreateContextAttribs(attributes, share);
}

osmesa_context *OSMesaCreateContext(GLenum format, osmesa_context *share) {
    return OSMesaCreateContextExt(format, 24, 8, 0, share);
}

void OSMesaDestroyContext(osmesa_context *context) {
    if (context) {
        platform_context_destroy(&context->base);
    }
}

/* 16 bits, or a word with 24 bits of depth below any stencil value. */
static format_layout depth_layout(const osmesa_context *context) {
    if (context->storage.depth == FORMAT_DEPTH16) {
        return (format_layout){2, FORMAT_DEPTH, {{FORMAT_UNORM, 16, 0}}};
    }
    if (context->storage.has_stencil) {
        return (format_layout){
            4, FORMAT_DEPTH | FORMAT_STENCIL, {{FORMAT_UNORM, 24, 0}, {FORMAT_UINT, 8, 24}}};
    }
    return (format_layout){4, FORMAT_DEPTH, {{FORMAT_UNORM, 24, 0}}};
}

static void present(void *data, render_context *renderer) {
    osmesa_context *context = data;
    if (context != platform_current_context()) {
        return;
    }
    ptrdiff_t stride = (ptrdiff_t)(context->row_length ? context->row_length : context->width) *
                       context->layout.size;
    render_rows rows = {.first = context->buffer, .stride = stride, .layout = context->layout};
    if (context->is_top_down) {
        rows.first = (uint8_t *)rows.first + (context->height - 1) * stride;
        rows.stride = -stride;
    }
    platform_read_image(renderer, context->base.drawable.color, &rows);

    if (context->base.bulk) {
        rows = (render_rows){.first = context->base.bulk, .layout = depth_layout(context)};
        rows.stride = (ptrdiff_t)context->width * rows.layout.size;
        platform_read_image(renderer, context->base.drawable.depth_stencil, &rows);
    }
}

/* The picture stays if the new buffer is like the old one. */
static bool fit_drawable(osmesa_context *context, format_id color, GLsizei width, GLsizei height) {
    if (color == context->storage.color && width == context->width && height == context->height) {
        return true;
    }
    platform_pixel_format storage = context->storage;
    storage.color = color;
    gl_drawable drawable;
    if (!platform_drawable_create(&drawable, storage, width, height, NULL)) {
        return false;
    }
    drawable.is_double_buffered = false;
    drawable.present = present;
    drawable.present_data = context;

    platform_drawable_free(&context->base.drawable);
    base_free_bulk(context->base.bulk);
    context->base.bulk = NULL;
    context->base.drawable = drawable;
    context->storage = storage;
    context->width = width;
    context->height = height;
    return true;
}

GLboolean OSMesaMakeCurrent(osmesa_context *context, void *buffer, GLenum type, GLsizei width,
                            GLsizei height) {
    if (!context && !buffer) {
        platform_release_current();
        return GL_TRUE;
    }
    if (!context || !buffer || !platform_is_side(width) || !platform_is_side(height)) {
        return GL_FALSE;
    }
    format_layout layout;
    format_id color = describe_pixels(context->format, type, &layout);
    if (color == FORMAT_NONE || !fit_drawable(context, color, width, height)) {
        return GL_FALSE;
    }
    context->buffer = buffer;
    context->type = type;
    context->layout = layout;
    return platform_make_current(&context->base, true);
}

osmesa_context *OSMesaGetCurrentContext(void) {
    return platform_current_context();
}

static void refuse_name(osmesa_context *context, const char *call, GLint name) {
    if (context) {
        gl_fail(gl_enter(call), BAD_ENUM, "pname", name);
    }
}

void OSMesaPixelStore(GLint name, GLint value) {
    osmesa_context *context = platform_current_context();
    if (context && name == OSMESA_ROW_LENGTH) {
        if (gl_check_not_negative(gl_enter("OSMesaPixelStore"), "the row length", value)) {
            context->row_length = value;
        }
    } else if (context && name == OSMESA_Y_UP) {
        context->is_top_down = value == 0;
    } else {
        refuse_name(context, "OSMesaPixelStore", name);
    }
}

void OSMesaGetIntegerv(GLint name, GLint *value) {
    static const osmesa_context none;
    osmesa_context *current = platform_current_context();
    const osmesa_context *context = current ? current : &none;
    const GLint answers[][2] = {
        {OSMESA_WIDTH, context->width},           {OSMESA_HEIGHT, context->height},
        {OSMESA_FORMAT, (GLint)context->format},  {OSMESA_TYPE, (GLint)context->type},
        {OSMESA_ROW_LENGTH, context->row_length}, {OSMESA_Y_UP, !context->is_top_down},
        {OSMESA_MAX_WIDTH, FORMAT_MAX_SIDE},      {OSMESA_MAX_HEIGHT, FORMAT_MAX_SIDE},
    };
    for (size_t i = 0; i < BASE_COUNT(answers); i++) {
        if (answers[i][0] == name) {
            *value = answers[i][1];
            return;
        }
    }
    refuse_name(current, "OSMesaGetIntegerv", name);
}

/* Brings the buffer up to date, if the context is this thread's. */
static GLboolean give_buffer(osmesa_context *context, void *found, GLint *width, GLint *height,
                             void **buffer) {
    *buffer = found;
    *width = found ? context->width : 0;
    *height = found ? context->height : 0;
    if (found && context == platform_current_context()) {
        glFlush();
    }
    return found != NULL;
}

GLboolean OSMesaGetColorBuffer(osmesa_context *context, GLint *width, GLint *height, GLint *format,
                               void **buffer) {
    void *found = context ? context->buffer : NULL;
    *format = found ? (GLint)context->format : 0;
    return give_buffer(context, found, width, height, buffer);
}

GLboolean OSMesaGetDepthBuffer(osmesa_context *context, GLint *width, GLint *height,
                               GLint *value_size, void **buffer) {
    void *found = NULL;
    if (context && context->base.drawable.depth_stencil) {
        size_t size = (size_t)context->width * context->height * depth_layout(context).size;
        found = context->base.bulk ? context->base.bulk : base_allocate_bulk(NULL, size);
        context->base.bulk = found;
    }
    *value_size = found ? depth_layout(context).size : 0;
    return give_buffer(context, found, width, height, buffer);
}

void OSMesaColorClamp(GLboolean enable) {
    glClampColor(GL_CLAMP_FRAGMENT_COLOR, enable ? GL_TRUE : GL_FALSE);
}

/* The filters are effects that Mesa lays over the picture, and the call has no way to fail. */
void OSMesaPostprocess(osmesa_context *context, const char *filter, unsigned strength) {
    if (context && filter && strength &&
        render_options_of(context->base.gl->renderer)->debug & BASE_DEBUG_ERRORS) {
        fprintf(stderr, "softgl: OSMesaPostprocess: there is no filter %s\n", filter);
    }
}

#define ROW(function) \
    { #function, (osmesa_function *)(function) }

osmesa_function *OSMesaGetProcAddress(const char *name) {
    static const struct {
        const char *name;
        osmesa_function *function;
    } functions[] = {
        ROW(OSMesaColorClamp),        ROW(OSMesaCreateContext),  ROW(OSMesaCreateContextAttribs),
        ROW(OSMesaCreateContextExt),  ROW(OSMesaDestroyContext), ROW(OSMesaGetColorBuffer),
        ROW(OSMesaGetCurrentContext), ROW(OSMesaGetDepthBuffer), ROW(OSMesaGetIntegerv),
        ROW(OSMesaGetProcAddress),    ROW(OSMesaMakeCurrent),    ROW(OSMesaPixelStore),
        ROW(OSMesaPostprocess),
    };
    for (size_t i = 0; name && i < BASE_COUNT(functions); i++) {
        if (strcmp(functions[i].name, name) == 0) {
            return functions[i].function;
        }
    }
    return gl_find_function(name);
}

/* The native API of <softgl/softgl.h>: a GL context with a default framebuffer of its own. */
#include "platform/drawable.h"
#include "platform/settings.h"
#include "platform/thread_exit.h"

enum {
    /* A larger size is taken for an uninitialised one, and nothing is read. */
    LARGEST_DESC = 4096,

    IS_CURRENT = 1 << 0,
    IS_DESTROYED = 1 << 1,
};

/* A field that a later release put in padding would be uninitialised in older programs. */
_Static_assert(sizeof(softgl_context_desc) ==
                   offsetof(softgl_context_desc, stride) + sizeof(ptrdiff_t),
               "the description must not end in padding");

struct softgl_context {
    gl_context *gl;
    gl_drawable drawable; /* Zero if there is no default framebuffer. */
    render_rows own_pixels;
    /* Whichever comes last, its destruction or its release, frees the context. */
    atomic_uint state;
};

static _Thread_local softgl_context *current;

static const format_id color_formats[] = {
    [SOFTGL_COLOR_RGBA8] = FORMAT_RGBA8_UNORM,
    [SOFTGL_COLOR_BGRA8] = FORMAT_RGBA8_UNORM,
    [SOFTGL_COLOR_RGBA8_SRGB] = FORMAT_RGBA8_SRGB,
    [SOFTGL_COLOR_RGBA32F] = FORMAT_RGBA32_FLOAT,
};

static const platform_pixel_format depth_formats[] = {
    [SOFTGL_DEPTH_24_STENCIL_8] = {.depth = FORMAT_DEPTH24, .has_stencil = true},
    [SOFTGL_DEPTH_NONE] = {.depth = FORMAT_NONE},
    [SOFTGL_DEPTH_24] = {.depth = FORMAT_DEPTH24},
    [SOFTGL_DEPTH_32F] = {.depth = FORMAT_DEPTH32_FLOAT},
    [SOFTGL_DEPTH_32F_STENCIL_8] = {.depth = FORMAT_DEPTH32_FLOAT, .has_stencil = true},
};

/* An older program's description is shorter, and a newer one's is longer. */
static bool copy_desc(const softgl_context_desc *given, softgl_context_desc *copy) {
    size_t size = given->size;
    if (size < offsetof(softgl_context_desc, color_format) || size > LARGEST_DESC) {
        return false;
    }
    for (size_t i = sizeof *copy; i < size; i++) {
        if (((const uint8_t *)given)[i]) {
            return false;
        }
    }
    memset(copy, 0, sizeof *copy);
    memcpy(copy, given, base_min_size(size, sizeof *copy));
    return true;
}

static bool is_side(int32_t side) {
    return side >= 1 && side <= FORMAT_MAX_SIDE;
}

static ptrdiff_t row_size(const softgl_context_desc *desc) {
    return (ptrdiff_t)desc->width * format_layouts[color_formats[desc->color_format]].size;
}

static bool is_stride_valid(const softgl_context_desc *desc) {
    if (desc->stride == 0) {
        return true;
    }
    size_t distance = desc->stride < 0 ? 0 - (size_t)desc->stride : (size_t)desc->stride;
    return desc->pixels && distance >= (size_t)row_size(desc) &&
           distance <= (size_t)PTRDIFF_MAX / FORMAT_MAX_SIDE;
}

static softgl_status check_framebuffer(const softgl_context_desc *desc) {
    bool has_none = desc->width == 0 && desc->height == 0 && !desc->pixels;
    if (!has_none && !(is_side(desc->width) && is_side(desc->height))) {
        return SOFTGL_ERROR_DIMENSIONS;
    }
    if ((size_t)desc->color_format >= BASE_COUNT(color_formats) ||
        (size_t)desc->depth_format >= BASE_COUNT(depth_formats)) {
        return SOFTGL_ERROR_FORMAT;
    }
    if (desc->samples < 0 || desc->samples > FORMAT_MAX_SAMPLES) {
        return SOFTGL_ERROR_SAMPLES;
    }
    return is_stride_valid(desc) ? SOFTGL_OK : SOFTGL_ERROR_STRIDE;
}

static bool is_version_offered(const softgl_context_desc *desc) {
    int32_t major = desc->major_version;
    int32_t minor = desc->minor_version;
    return desc->profile == SOFTGL_PROFILE_CORE && major >= 0 && minor >= 0 &&
           (major < GL_NEWEST_MAJOR || (major == GL_NEWEST_MAJOR && minor <= GL_NEWEST_MINOR));
}

static softgl_status choose_options(const softgl_context_desc *desc, gl_context_options *options) {
    if (!is_version_offered(desc)) {
        return SOFTGL_ERROR_VERSION;
    }
    *options = (gl_context_options){.major = GL_NEWEST_MAJOR,
                                    .minor = GL_NEWEST_MINOR,
                                    .profile = GL_PROFILE_CORE,
                                    .is_debug = desc->debug,
                                    .reference_page_draws = desc->reference_page_draws,
                                    .share = desc->share ? desc->share->gl : NULL};
    if (!options->share) {
        return platform_settings(desc->backend, desc->threads, &options->render);
    }

    /* Shared programs hold compiled code. */
    backend_kind shared = render_options_of(options->share->renderer)->backend;
    const char *backend = desc->backend ? desc->backend : backend_name(shared);
    softgl_status status = platform_settings(backend, desc->threads, &options->render);
    return status == SOFTGL_OK && options->render.backend != shared ? SOFTGL_ERROR_SHARE : status;
}

static base_rectangle whole_area(const render_image *image) {
    return (base_rectangle){0, 0, (int32_t)image->shape.width, (int32_t)image->shape.height};
}

static void present(void *data, render_context *renderer) {
    softgl_context *context = data;
    render_image *color = context->drawable.color;
    render_read_pixels(renderer, (render_surface){.image = color}, whole_area(color),
                       &context->own_pixels);
}

static void adopt_pixels(softgl_context *context, const softgl_context_desc *desc) {
    render_image *color = context->drawable.color;
    format_layout layout = format_layouts[color->shape.format];
    if (desc->color_format == SOFTGL_COLOR_BGRA8) {
        layout.channels[0].offset = 16;
        layout.channels[2].offset = 0;
    }
    context->own_pixels = (render_rows){.first = desc->pixels,
                                        .stride = desc->stride ? desc->stride : row_size(desc),
                                        .layout = layout};
    context->drawable.present = present;
    context->drawable.present_data = context;
    render_write_pixels(context->gl->renderer, (render_surface){.image = color}, whole_area(color),
                        &context->own_pixels);
}

static bool add_framebuffer(softgl_context *context, const softgl_context_desc *desc) {
    platform_pixel_format format = depth_formats[desc->depth_format];
    format.color = color_formats[desc->color_format];
    format.samples = desc->samples > 1 ? FORMAT_MAX_SAMPLES : 1;
    if (!platform_drawable_create(&context->drawable, format, desc->width, desc->height,
                                  gl_budget(context->gl))) {
        return false;
    }
    if (desc->pixels) {
        adopt_pixels(context, desc);
    }
    return true;
}

static void free_context(softgl_context *context) {
    if (context->gl) {
        gl_context_destroy(context->gl);
    }
    platform_drawable_free(&context->drawable);
    base_free(context);
}

static softgl_context *create(const softgl_context_desc *desc, gl_context_options options) {
    softgl_context *context = base_allocate(sizeof *context);
    if (!context) {
        return NULL;
    }
    options.render.budget = base_budget_create(desc->memory_limit);
    if (options.render.budget) {
        context->gl = gl_context_create(&options);
        base_budget_release(options.render.budget);
    }
    if (!context->gl || (desc->width > 0 && !add_framebuffer(context, desc))) {
        free_context(context);
        return NULL;
    }
    return context;
}

softgl_status softgl_create_context(const softgl_context_desc *desc, softgl_context **context) {
    if (context) {
        *context = NULL;
    }
    if (!desc || !context) {
        return SOFTGL_ERROR_NULL_ARGUMENT;
    }
    softgl_context_desc whole;
    if (!copy_desc(desc, &whole)) {
        return SOFTGL_ERROR_DESC_SIZE;
    }

    gl_context_options options;
    softgl_status status = check_framebuffer(&whole);
    if (status == SOFTGL_OK) {
        status = choose_options(&whole, &options);
    }
    if (status != SOFTGL_OK) {
        return status;
    }
    *context = create(&whole, options);
    return *context ? SOFTGL_OK : SOFTGL_ERROR_OUT_OF_MEMORY;
}

static void release_current(void) {
    softgl_context *context = current;
    if (context) {
        gl_context_make_current(NULL, NULL, NULL);
        current = NULL;
        if (atomic_fetch_and(&context->state, ~IS_CURRENT) & IS_DESTROYED) {
            free_context(context);
        }
    }
}

void softgl_destroy_context(softgl_context *context) {
    if (!context) {
        return;
    }
    if (context == current) {
        release_current();
    }
    if (!(atomic_fetch_or(&context->state, IS_DESTROYED) & IS_CURRENT)) {
        free_context(context);
    }
}

softgl_status softgl_make_current(softgl_context *context) {
    static const platform_exit_handler exit_handler = {release_current};
    if (context == current) {
        return SOFTGL_OK;
    }
    if (context && atomic_fetch_or(&context->state, IS_CURRENT) & IS_CURRENT) {
        return SOFTGL_ERROR_CONTEXT_BUSY;
    }

    release_current();
    if (context) {
        const gl_drawable *drawable = context->drawable.color ? &context->drawable : NULL;
        gl_context_make_current(context->gl, drawable, drawable);
        current = context;
        platform_at_thread_exit(&exit_handler);
    }
    return SOFTGL_OK;
}

softgl_context *softgl_get_current_context(void) {
    return current;
}

softgl_proc softgl_get_proc_address(const char *name) {
    return gl_find_function(name);
}

/* The native API of <softgl/softgl.h>: a GL context with a default framebuffer of its own. */
#include "gl/draw/stopping.h"
#include "platform/context.h"
#include "platform/drawable.h"
#include "platform/settings.h"

enum {
    /* A larger size is taken for an uninitialised one, and nothing is read. */
    LARGEST_DESC = 4096
};

/* A field that a later release put in padding would be uninitialised in older programs. */
_Static_assert(sizeof(softgl_context_desc) ==
                   offsetof(softgl_context_desc, loop_budget) + sizeof(size_t),
               "the description must not end in padding");

struct softgl_context {
    platform_context base;
    render_rows own_pixels;
};

static const gl_profile profiles[] = {
    [SOFTGL_PROFILE_CORE] = GL_PROFILE_CORE,
    [SOFTGL_PROFILE_COMPATIBILITY] = GL_PROFILE_COMPATIBILITY,
    [SOFTGL_PROFILE_ES] = GL_PROFILE_ES,
};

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
    if (!has_none && !(platform_is_side(desc->width) && platform_is_side(desc->height))) {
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

static softgl_status choose_options(const softgl_context_desc *desc, gl_context_options *options) {
    *options = (gl_context_options){.is_debug = desc->debug,
                                    .reference_page_draws = desc->reference_page_draws,
                                    .share = desc->share ? desc->share->base.gl : NULL};
    if ((size_t)desc->profile >= BASE_COUNT(profiles) ||
        !platform_choose_version(profiles[desc->profile], desc->major_version, desc->minor_version,
                                 options)) {
        return SOFTGL_ERROR_VERSION;
    }
    if (!platform_may_share(options)) {
        return SOFTGL_ERROR_SHARE;
    }
    if (!options->share) {
        return platform_settings(desc->backend, desc->threads, &options->render);
    }

    /* Shared programs hold compiled code. The other's back end may no longer be available to a new
     * context, if executable memory has since been refused, but its routines fall back. */
    backend_kind shared = render_options_of(options->share->renderer)->backend;
    bool chooses = desc->backend && *desc->backend;
    const char *backend = chooses ? desc->backend : backend_name(BACKEND_INTERPRETER);
    softgl_status status = platform_settings(backend, desc->threads, &options->render);
    if (status == SOFTGL_OK && chooses && options->render.backend != shared) {
        return SOFTGL_ERROR_SHARE;
    }
    options->render.backend = shared;
    return status;
}

static void present(void *data, render_context *renderer) {
    softgl_context *context = data;
    platform_read_image(renderer, context->base.drawable.color, &context->own_pixels);
}

static void adopt_pixels(softgl_context *context, const softgl_context_desc *desc) {
    gl_drawable *drawable = &context->base.drawable;
    format_layout layout = format_layouts[drawable->color->shape.format];
    if (desc->color_format == SOFTGL_COLOR_BGRA8) {
        layout.channels[0].offset = 16;
        layout.channels[2].offset = 0;
    }
    context->own_pixels = (render_rows){.first = desc->pixels,
                                        .stride = desc->stride ? desc->stride : row_size(desc),
                                        .layout = layout};
    drawable->present = present;
    drawable->present_data = context;
    platform_write_image(context->base.gl->renderer, drawable->color, &context->own_pixels);
}

static bool add_framebuffer(softgl_context *context, const softgl_context_desc *desc) {
    platform_pixel_format format = depth_formats[desc->depth_format];
    format.color = color_formats[desc->color_format];
    format.samples = desc->samples > 1 ? FORMAT_MAX_SAMPLES : 1;
    if (!platform_drawable_create(&context->base.drawable, format, desc->width, desc->height,
                                  gl_budget(context->base.gl))) {
        return false;
    }
    if (desc->pixels) {
        adopt_pixels(context, desc);
    }
    return true;
}

static softgl_context *create(const softgl_context_desc *desc, const gl_context_options *options) {
    softgl_context *context = platform_context_create(sizeof *context, options);
    if (context && desc->width > 0 && !add_framebuffer(context, desc)) {
        platform_context_destroy(&context->base);
        return NULL;
    }
    return context;
}

/* The caller may have another context current, whose budget must not pay for this one. */
static softgl_context *create_within_limit(const softgl_context_desc *desc,
                                           gl_context_options options) {
    options.render.loop_budget = (uint32_t)base_min_size(desc->loop_budget, IR_MAX_LOOP_BUDGET);
    options.render.budget = desc->memory_limit ? base_budget_create(desc->memory_limit) : NULL;
    if (desc->memory_limit && !options.render.budget) {
        return NULL;
    }
    base_budget *callers = base_budget_use(options.render.budget);
    softgl_context *context = create(desc, &options);
    base_budget_use(callers);
    base_budget_release(options.render.budget);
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
    *context = create_within_limit(&whole, options);
    return *context ? SOFTGL_OK : SOFTGL_ERROR_OUT_OF_MEMORY;
}

void softgl_destroy_context(softgl_context *context) {
    if (context) {
        platform_context_destroy(&context->base);
    }
}

softgl_status softgl_make_current(softgl_context *context) {
    if (!context) {
        platform_release_current();
    } else if (context != platform_current_context() &&
               !platform_make_current(&context->base, false)) {
        return SOFTGL_ERROR_CONTEXT_BUSY;
    }
    return SOFTGL_OK;
}

softgl_context *softgl_get_current_context(void) {
    return platform_current_context();
}

void softgl_cancel(softgl_context *context) {
    if (context) {
        render_cancel(context->base.gl->renderer);
    }
}

bool softgl_resume(void) {
    return gl_current_context && gl_resume(gl_current_context);
}

softgl_proc softgl_get_proc_address(const char *name) {
    return gl_find_function(name);
}

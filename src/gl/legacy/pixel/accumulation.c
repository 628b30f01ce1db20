/* The accumulation buffer (compatibility 4.2.4): floats the size of the window, made on first use.
 *
 * Colours are read into and written from bands of rows, so the work needs little more memory. */
#include "format/number.h"
#include "gl/context.h"
#include "gl/legacy/pixel/target.h"

typedef struct operation {
    gl_context *context;
    GLenum name;
    float value;
    base_rectangle band;
    format_color *colors; /* The band's, in rows. */
} operation;

static bool draws_to_window(gl_context *context) {
    return gl_framebuffer_is_window(gl_bound_framebuffer(context, GL_ROLE_DRAW));
}

bool gl_get_accumulation_bits(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)name;
    (void)index;
    value->integers[0] = draws_to_window(context) ? 16 : 0;
    return true;
}

GL_LOCK_FREE void gl_clear_accum(gl_context *context, GLfloat red, GLfloat green, GLfloat blue,
                                 GLfloat alpha) {
    const float color[4] = {red, green, blue, alpha};
    for (uint32_t c = 0; c < 4; c++) {
        context->legacy.pixel.accumulation_clear[c] = format_clamp(color[c], -1, 1);
    }
}

/* A window of another size starts afresh. */
static bool make_buffer(gl_context *context, const render_framebuffer *window) {
    gl_accumulation *buffer = &context->legacy.pixel.accumulation;
    if (buffer->pixels && buffer->width == window->width && buffer->height == window->height) {
        return true;
    }
    size_t size = (size_t)window->width * window->height * sizeof(format_color);
    format_color *pixels = base_allocate_bulk(gl_budget(context), size);
    if (!pixels) {
        return gl_fail(context, OUT_OF_MEMORY);
    }
    base_free_bulk(buffer->pixels);
    *buffer = (gl_accumulation){pixels, window->width, window->height};
    return true;
}

static format_color *sum_at(const gl_context *context, int32_t x, int32_t y) {
    const gl_accumulation *buffer = &context->legacy.pixel.accumulation;
    return &buffer->pixels[(size_t)y * buffer->width + x];
}

void gl_clear_accumulation(gl_context *context) {
    const gl_pixel_state *state = &context->legacy.pixel;
    const float *color = state->accumulation_clear;
    bool is_zero = color[0] == 0 && color[1] == 0 && color[2] == 0 && color[3] == 0;
    gl_pixel_target target;
    if (!draws_to_window(context) || (is_zero && !state->accumulation.pixels) ||
        !gl_open_pixel_target(context, &target) || base_is_empty(target.bounds) ||
        !make_buffer(context, &target.surfaces)) {
        return;
    }
    for (int32_t y = target.bounds.bottom; y < target.bounds.top; y++) {
        for (int32_t x = target.bounds.left; x < target.bounds.right; x++) {
            memcpy(sum_at(context, x, y), color, sizeof(format_color));
        }
    }
}

static render_rows rows_of(const operation *work) {
    return (render_rows){
        .first = work->colors,
        .stride = (work->band.right - work->band.left) * (ptrdiff_t)sizeof(format_color),
        .layout = format_layouts[FORMAT_RGBA32_FLOAT],
    };
}

/* A bit for each channel that has to pass between sRGB and linear. */
static uint32_t srgb_channels(const operation *work, render_surface surface) {
    bool is_srgb =
        surface.image && (format_layouts[surface.image->shape.format].flags & FORMAT_SRGB);
    return is_srgb && work->context->output.converts_srgb ? 7 : 0;
}

static float accumulated(const operation *work, float sum, float color, bool is_srgb) {
    color = is_srgb ? format_srgb_decode((uint32_t)(color * UINT8_MAX + 0.5F)) : color;
    switch (work->name) {
    case GL_ACCUM:
        return sum + color * work->value;
    case GL_LOAD:
        return color * work->value;
    case GL_MULT:
        return sum * work->value;
    default:
        return sum + work->value;
    }
}

/* `source` has no image for the operations that read no colours. */
static void accumulate_band(const operation *work, render_surface source) {
    if (source.image) {
        render_rows rows = rows_of(work);
        render_read_pixels(work->context->renderer, source, work->band, &rows);
    }
    uint32_t srgb = srgb_channels(work, source);
    const format_color *color = work->colors;
    for (int32_t y = work->band.bottom; y < work->band.top; y++) {
        for (int32_t x = work->band.left; x < work->band.right; x++, color++) {
            float *sum = sum_at(work->context, x, y)->floats;
            for (uint32_t c = 0; c < 4; c++) {
                sum[c] = accumulated(work, sum[c], color->floats[c], srgb >> c & 1);
            }
        }
    }
}

static void return_band(const operation *work, render_surface surface, uint32_t mask) {
    render_rows rows = rows_of(work);
    if (mask != 0xf) {
        render_read_pixels(work->context->renderer, surface, work->band, &rows);
    }
    uint32_t srgb = srgb_channels(work, surface);
    format_color *color = work->colors;
    for (int32_t y = work->band.bottom; y < work->band.top; y++) {
        for (int32_t x = work->band.left; x < work->band.right; x++, color++) {
            for (uint32_t c = 0; c < 4; c++) {
                float value = sum_at(work->context, x, y)->floats[c] * work->value;
                value = srgb >> c & 1 ? format_srgb_encode(format_clamp(value, 0, 1)) : value;
                color->floats[c] = mask >> c & 1 ? value : color->floats[c];
            }
        }
    }
    rows.clamps = gl_clamps_fragment_colors(work->context);
    render_write_pixels(work->context->renderer, surface, work->band, &rows);
}

static void run_bands(operation *work, const gl_pixel_target *target, render_surface source) {
    base_rectangle *band = &work->band;
    for (*band = target->bounds; band->bottom < target->bounds.top; band->bottom = band->top) {
        band->top = base_min(band->bottom + FORMAT_TILE_SIDE, target->bounds.top);
        if (work->name != GL_RETURN) {
            accumulate_band(work, source);
        }
        for (uint32_t i = 0; work->name == GL_RETURN && i < IR_MAX_COLORS; i++) {
            if (target->surfaces.colors[i].image && work->context->output.color_masks[i]) {
                return_band(work, target->surfaces.colors[i], work->context->output.color_masks[i]);
            }
        }
    }
}

/* Also narrows the bounds, since the drawable that is read may be a smaller one. */
static bool find_source(gl_context *context, gl_pixel_target *target, render_surface *source) {
    const gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_READ);
    gl_framebuffer_shape shape;
    const gl_attachment *attachment =
        gl_check_readable(context, framebuffer, &shape)
            ? gl_read_attachment(context, framebuffer, GL_COMPONENT_RED)
            : NULL;
    if (!attachment) {
        return false;
    }
    *source = gl_attachment_surface(attachment, GL_COMPONENT_RED);
    target->bounds = base_intersect(target->bounds,
                                    gl_clip_to_framebuffer(&shape, 0, 0, UINT32_MAX, UINT32_MAX));
    return true;
}

static bool check_windows(gl_context *context) {
    return (draws_to_window(context) &&
            gl_framebuffer_is_window(gl_bound_framebuffer(context, GL_ROLE_READ))) ||
           gl_fail(context, NO_ACCUMULATION_BUFFER);
}

void gl_accum(gl_context *context, GLenum op, GLfloat value) {
    gl_pixel_target target;
    render_surface source = {0};
    if (!gl_check_choice(context, "op", op, GL_ACCUM, GL_ADD) || !check_windows(context) ||
        !gl_open_pixel_target(context, &target) ||
        ((op == GL_ACCUM || op == GL_LOAD) && !find_source(context, &target, &source)) ||
        context->legacy.render_mode != GL_RENDER || base_is_empty(target.bounds) ||
        !make_buffer(context, &target.surfaces)) {
        return;
    }

    size_t band_size = (size_t)target.surfaces.width * FORMAT_TILE_SIDE * sizeof(format_color);
    operation work = {context, op, value,
                      .colors = base_allocate_bulk(gl_budget(context), band_size)};
    if (!work.colors) {
        gl_fail(context, OUT_OF_MEMORY);
        return;
    }
    run_bands(&work, &target, source);
    base_free_bulk(work.colors);
}

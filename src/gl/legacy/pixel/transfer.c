/* The pixel transfer modes and operations (compatibility 3.7.3 and 3.7.6). The renderer calls the
 * operations back as it converts each run of pixels, on any of its threads. */
#include "gl/legacy/pixel/transfer.h"

#include "format/number.h"
#include "gl/context.h"

#include <math.h>

void gl_pixel_state_start(gl_pixel_state *state) {
    state->modes = (gl_pixel_mode_group){.scales = {1, 1, 1, 1, 1}, .zoom = {1, 1}};
}

void gl_pixel_state_free(gl_pixel_state *state) {
    base_free_bulk(state->accumulation.pixels);
}

static float *find_factor(gl_pixel_mode_group *modes, GLenum name) {
    static const uint16_t names[][2] = {
        {GL_RED_SCALE, GL_RED_BIAS},     {GL_GREEN_SCALE, GL_GREEN_BIAS},
        {GL_BLUE_SCALE, GL_BLUE_BIAS},   {GL_ALPHA_SCALE, GL_ALPHA_BIAS},
        {GL_DEPTH_SCALE, GL_DEPTH_BIAS},
    };
    for (size_t i = 0; i < BASE_COUNT(names); i++) {
        if (name == names[i][0] || name == names[i][1]) {
            return name == names[i][0] ? &modes->scales[i] : &modes->biases[i];
        }
    }
    return NULL;
}

static void set_mode(gl_context *context, GLenum name, GLfloat real, GLint integer) {
    gl_pixel_mode_group *modes = &context->legacy.pixel.modes;
    float *factor = find_factor(modes, name);
    if (factor) {
        *factor = real;
    } else if (name == GL_MAP_COLOR || name == GL_MAP_STENCIL) {
        *(name == GL_MAP_COLOR ? &modes->maps_colors : &modes->maps_stencils) = real != 0;
    } else if (name == GL_INDEX_SHIFT || name == GL_INDEX_OFFSET) {
        *(name == GL_INDEX_SHIFT ? &modes->index_shift : &modes->index_offset) = integer;
    } else {
        gl_fail(context, BAD_ENUM, "pname", name);
    }
}

GL_LOCK_FREE void gl_pixel_transferf(gl_context *context, GLenum pname, GLfloat param) {
    set_mode(context, pname, param, gl_round_parameter(param));
}

GL_LOCK_FREE void gl_pixel_transferi(gl_context *context, GLenum pname, GLint param) {
    set_mode(context, pname, (GLfloat)param, param);
}

GL_LOCK_FREE void gl_pixel_zoom(gl_context *context, GLfloat xfactor, GLfloat yfactor) {
    context->legacy.pixel.modes.zoom[0] = xfactor;
    context->legacy.pixel.modes.zoom[1] = yfactor;
}

/* Wraps, since only the low bits are ever used. */
static uint32_t whole_part(double value) {
    return fabs(value) < 0x1p62 ? (uint32_t)(int64_t)floor(value) : 0;
}

static uint32_t shifted_index(const gl_pixel_mode_group *modes, const format_layout *layout,
                              const format_color *group) {
    double index = !format_is_integer(layout)                   ? (double)group->floats[0]
                   : format_first_number(layout) == FORMAT_SINT ? (double)group->integers[0]
                                                                : (double)group->words[0];
    index = ldexp(index, base_clamp(modes->index_shift, -64, 32));
    return whole_part(index) + (uint32_t)modes->index_offset;
}

static float look_up(const gl_pixel_state *state, GLenum name, uint32_t index) {
    const gl_pixel_map *map = gl_pixel_map_of(state, name);
    return map->values[index & map->last];
}

void gl_look_up_indices(const gl_pixel_state *state, const format_layout *layout,
                        format_color *colors, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        uint32_t index = shifted_index(&state->modes, layout, &colors[i]);
        for (uint32_t c = 0; c < 4; c++) {
            colors[i].floats[c] = look_up(state, GL_PIXEL_MAP_I_TO_R + c, index);
        }
    }
}

static void adjust_stencil(const gl_pixel_state *state, const format_layout *layout,
                           format_color *group) {
    uint32_t index = shifted_index(&state->modes, layout, group);
    if (state->modes.maps_stencils) {
        index = whole_part(look_up(state, GL_PIXEL_MAP_S_TO_S, index));
    }
    if (format_is_integer(layout)) {
        group->words[0] = index;
    } else {
        group->floats[0] = (float)(index & UINT16_MAX);
    }
}

static void adjust_color(const gl_pixel_state *state, format_color *color) {
    for (uint32_t c = 0; c < 4; c++) {
        float value = color->floats[c] * state->modes.scales[c] + state->modes.biases[c];
        if (state->modes.maps_colors) {
            const gl_pixel_map *map = gl_pixel_map_of(state, GL_PIXEL_MAP_R_TO_R + c);
            value = map->values[(uint32_t)(format_clamp(value, 0, 1) * (float)map->last + 0.5F)];
        }
        color->floats[c] = value;
    }
}

static void adjust(const void *data, const format_layout *layout, format_color *groups,
                   uint32_t count) {
    const gl_pixel_state *state = data;
    for (uint32_t i = 0; i < count; i++) {
        if (layout->flags & FORMAT_STENCIL) {
            adjust_stencil(state, layout, &groups[i]);
        } else if (layout->flags & FORMAT_DEPTH) {
            float depth = groups[i].floats[0] * state->modes.scales[GL_SCALED_DEPTH];
            groups[i].floats[0] = format_clamp(depth + state->modes.biases[GL_SCALED_DEPTH], 0, 1);
        } else {
            adjust_color(state, &groups[i]);
        }
    }
}

static bool scales_any(const gl_pixel_mode_group *modes, uint32_t first, uint32_t end) {
    for (uint32_t i = first; i < end; i++) {
        if (modes->scales[i] != 1 || modes->biases[i] != 0) {
            return true;
        }
    }
    return false;
}

static bool changes_pixels(const gl_pixel_mode_group *modes, const format_layout *layout) {
    if (!(layout->flags & (FORMAT_DEPTH | FORMAT_STENCIL))) {
        return !format_is_integer(layout) && (modes->maps_colors || scales_any(modes, 0, 4));
    }
    bool changes_stencil = modes->maps_stencils || modes->index_shift || modes->index_offset;
    return ((layout->flags & FORMAT_STENCIL) && changes_stencil) ||
           ((layout->flags & FORMAT_DEPTH) &&
            scales_any(modes, GL_SCALED_DEPTH, GL_SCALED_DEPTH + 1));
}

void gl_apply_pixel_transfer(const gl_context *context, render_rows *rows) {
    if (changes_pixels(&context->legacy.pixel.modes, &rows->layout)) {
        rows->adjustment = (render_adjustment){adjust, &context->legacy.pixel};
    }
}

bool gl_blit_with_pixel_transfer(gl_context *context, const render_blit *blit) {
    render_rows rows = {.layout = format_layouts[blit->source.image->shape.format]};
    if (!changes_pixels(&context->legacy.pixel.modes, &rows.layout)) {
        return render_blit_pixels(context->renderer, blit);
    }

    base_rectangle from = blit->source_area;
    rows.stride = (ptrdiff_t)(from.right - from.left) * rows.layout.size;
    rows.first =
        base_allocate_bulk(gl_budget(context), (size_t)rows.stride * (from.top - from.bottom));
    if (!rows.first) {
        return false;
    }
    render_read_pixels(context->renderer, blit->source, from, &rows);
    gl_apply_pixel_transfer(context, &rows);
    render_write_pixels(context->renderer, blit->destination, blit->destination_area, &rows);
    base_free_bulk(rows.first);
    return true;
}

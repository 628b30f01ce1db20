/* The parts of the draw path that need not be inline. */
#include "gl/draw/path.h"

#include "gl/draw/stopping.h"
#include "gl/legacy/fixed/pipeline.h"
#include "gl/legacy/vertex/immediate.h"

const uint8_t gl_topologies[GL_PATCHES + 1] = {
    [GL_POINTS] = GEOMETRY_POINTS,
    [GL_LINES] = GEOMETRY_LINES,
    [GL_LINE_LOOP] = GEOMETRY_LINE_LOOP,
    [GL_LINE_STRIP] = GEOMETRY_LINE_STRIP,
    [GL_TRIANGLES] = GEOMETRY_TRIANGLES,
    [GL_TRIANGLE_STRIP] = GEOMETRY_TRIANGLE_STRIP,
    [GL_TRIANGLE_FAN] = GEOMETRY_TRIANGLE_FAN,
    [GL_QUADS] = GEOMETRY_QUADS,
    [GL_QUAD_STRIP] = GEOMETRY_QUAD_STRIP,
    [GL_POLYGON] = GEOMETRY_POLYGON,
    [GL_LINES_ADJACENCY] = GEOMETRY_LINES_ADJACENCY,
    [GL_LINE_STRIP_ADJACENCY] = GEOMETRY_LINE_STRIP_ADJACENCY,
    [GL_TRIANGLES_ADJACENCY] = GEOMETRY_TRIANGLES_ADJACENCY,
    [GL_TRIANGLE_STRIP_ADJACENCY] = GEOMETRY_TRIANGLE_STRIP_ADJACENCY,
    [GL_PATCHES] = GEOMETRY_PATCHES,
};

bool gl_cached_modes_are_right(gl_context *context) {
    gl_lock(context);
    gl_legal_modes fresh = gl_find_legal_modes(context);
    bool are_right =
        gl_dirty_bits(context) || memcmp(&fresh, &context->draw.modes, sizeof fresh) == 0;
    gl_unlock(context);
    return are_right;
}

bool gl_draw_prepare(gl_context *context, const render_draw_call *call) {
    const gl_legacy_state *legacy = &context->legacy;
    if (legacy->pipeline && !gl_fixed_prepare(context, call->topology)) {
        return false;
    }
    bool reads_arrays = !legacy->immediate || !legacy->immediate->drawn_block;
    return !context->draw.client_arrays || !reads_arrays || gl_upload_client_arrays(context, call);
}

void gl_draw_warn(gl_context *context, const render_draw_call *call) {
    gl_report_stopped_draws(context);
    if (!context->draw.render.program) {
        gl_fail(context, DRAW_WITHOUT_PROGRAM);
        return;
    }
    if (context->raster.smooths_polygons && !context->draw.has_warned_of_smoothing) {
        context->draw.has_warned_of_smoothing = true;
        gl_fail(context, DRAW_NOT_SMOOTHED);
    }
    for (uint32_t index = 0; call->elements && index < call->range_count; index++) {
        const render_range *range = &call->ranges[index];
        size_t size = render_buffer_size(call->elements);
        if (range->start > size || range->count > (size - range->start) / call->index_size) {
            gl_fail(context, DRAW_INDICES_PAST_END, range->count, (size_t)range->start, size);
            return;
        }
    }
}

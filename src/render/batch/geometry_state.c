/* The snapshot of everything between the indices and the bins. */
#include "render/batch/batch.h"

enum {
    PLAIN_RECORD_SIZE = 64
};

static float larger(float a, float b) {
    return a > b ? a : b;
}

static float smaller(float a, float b) {
    return a < b ? a : b;
}

/* Triangles are clipped to the guard band, and the scissor does the rest. Lines and points reach
 * beyond their vertices, so they are clipped to the viewport itself. */
static routine_viewport viewport_of(const render_raster_state *raster, ir_primitive drawn) {
    const float corner[2] = {raster->viewports[0].x, raster->viewports[0].y};
    const float size[2] = {raster->viewports[0].width, raster->viewports[0].height};
    routine_viewport viewport = {
        .scale[2] = (raster->viewports[0].depth_far - raster->viewports[0].depth_near) / 2,
        .offset[2] = (raster->viewports[0].depth_far + raster->viewports[0].depth_near) / 2,
    };
    for (uint32_t axis = 0; axis < 2; axis++) {
        float half = size[axis] / 2;
        float center = corner[axis] + half;
        viewport.scale[axis] = half * ROUTINE_SUBPIXELS;
        viewport.offset[axis] = center * ROUTINE_SUBPIXELS;
        viewport.low[axis] = (ROUTINE_GUARD_LOW - center) / larger(half, 0.5F);
        viewport.high[axis] = (ROUTINE_GUARD_HIGH - center) / larger(half, 0.5F);
        if (drawn != IR_TRIANGLES) {
            viewport.low[axis] = larger(viewport.low[axis], -1);
            viewport.high[axis] = smaller(viewport.high[axis], 1);
        }
    }
    return viewport;
}

/* Planes that have crossed over leave nothing between them: the viewport is off the guard band. */
static bool is_out_of_sight(const routine_viewport *viewport) {
    return viewport->low[0] >= viewport->high[0] || viewport->low[1] >= viewport->high[1];
}

static routine_vertex_data data_of(const render_context *context, const render_state *state,
                                   ir_stage stage) {
    const render_snapshots *snapshots = &context->snapshots;
    routine_vertex_data data = {snapshots->resources[stage],
                                viewport_of(&state->raster, snapshots->drawn),
                                snapshots->attributes};
    data.resources.depth_near = state->raster.viewports[0].depth_near;
    data.resources.depth_far = state->raster.viewports[0].depth_far;
    return data;
}

static const routine *routine_of(render_context *context, const render_state *state,
                                 ir_stage stage) {
    const routine_stage *own = &state->program->stages[stage];
    routine_vertex_key key = {.common = context->snapshots.keys[stage]};
    if (stage == IR_STAGE_VERTEX) {
        memcpy(key.attributes, context->snapshots.attribute_keys, sizeof key.attributes);
    }
    if (own == state->program->last_vertex_stage) {
        key.projects = true;
        key.clamps_depth = state->raster.clamps_depth;
        for (uint32_t i = 0; i < IR_MAX_CLIP_DISTANCES; i++) {
            key.clip_distances |= (uint8_t)(own->usage.writes[IR_SLOT_CLIP_DISTANCE + i] << i);
        }
        key.clip_distances &= state->raster.clip_distances;
    }
    return render_hold_routine(
        context, stage == IR_STAGE_VERTEX ? RENDER_VERTEX_ROUTINE : RENDER_GEOMETRY_ROUTINE,
        &key.common, sizeof key);
}

/* By the memory that a primitive fills. With a geometry shader it may also have six corners. */
static uint32_t weight_of(const geometry_state *geometry) {
    uint32_t weight = (geometry->vertex_stage->output.size - 1) / PLAIN_RECORD_SIZE + 1;
    const routine_stage *stage = geometry->geometry_stage;
    if (!stage) {
        return weight;
    }
    uint32_t emitted = stage->shader.geometry.max_vertices * stage->output.size / PLAIN_RECORD_SIZE;
    return base_max_unsigned(2 * weight, emitted);
}

static void describe_rasterisation(const render_state *state, geometry_state *geometry) {
    const render_raster_state *raster = &state->raster;
    geometry->cull = (geometry_cull_state){
        .extent = render_extent_of(state),
        .culls = {raster->culls[0], raster->culls[1]},
        .front_is_clockwise = raster->front_is_clockwise,
        .provokes_first = raster->provokes_first,
    };
    geometry->discards = raster->discards || base_is_empty(geometry->cull.extent.scissor) ||
                         is_out_of_sight(&geometry->vertex_data.viewport);

    for (uint32_t face = 0; face < 2; face++) {
        geometry->polygon_modes[face] = raster->polygon_modes[face];
        geometry->has_polygon_modes |=
            !raster->culls[face] && raster->polygon_modes[face] != GEOMETRY_FILL;
    }
    memcpy(geometry->offsets, raster->offsets, sizeof geometry->offsets);
    geometry->offset_factor = raster->offset_factor;
    geometry->offset_units = raster->offset_units;
    geometry->depth_step = render_depth_step(&state->framebuffer);
    if (render_multisamples(state)) {
        geometry->multisampled_line_width =
            smaller(larger(raster->line_width, 1), RENDER_MAX_LINE_WIDTH);
    }
}

bool render_snapshot_geometry(render_context *context, const render_state *state) {
    const render_program *program = state->program;
    const render_counting *counting = context->snapshots.counting;
    geometry_state *geometry = base_arena_allocate(&context->batch.arena, sizeof *geometry);
    if (!geometry) {
        return false;
    }
    context->snapshots.geometry = geometry;

    geometry->vertex_stage = &program->stages[IR_STAGE_VERTEX];
    geometry->vertex_routine = routine_of(context, state, IR_STAGE_VERTEX);
    geometry->vertex_data = data_of(context, state, IR_STAGE_VERTEX);
    if (program->last_vertex_stage != geometry->vertex_stage) {
        geometry->geometry_stage = program->last_vertex_stage;
        geometry->geometry_routine = routine_of(context, state, IR_STAGE_GEOMETRY);
        geometry->geometry_data = data_of(context, state, IR_STAGE_GEOMETRY);
    }

    geometry->layout = &program->last_vertex_stage->output;
    geometry->interpolation = program->interpolation;
    geometry->has_flat_words = program->has_flat_words;
    geometry->weight = weight_of(geometry);
    geometry->needs_primitive_ids =
        geometry->geometry_stage ||
        (program->stages[IR_STAGE_FRAGMENT].usage.system_values >> IR_SYSTEM_PRIMITIVE_ID & 1);
    geometry->tallies = counting != NULL;
    if (counting && counting->vertices) {
        geometry->capture = (geometry_capture){program->captured_words, program->captured_total};
    }
    describe_rasterisation(state, geometry);
    return geometry->vertex_routine && (!geometry->geometry_stage || geometry->geometry_routine);
}

/* The snapshot of everything between the indices and the bins. */
#include "render/batch/batch.h"

enum {
    PLAIN_RECORD_SIZE = 64,
    /* How finely a patch will be cut is not known until its control shader has run. */
    PATCH_WEIGHT = 64,
    DRAW_PARAMETERS = 1 << IR_SYSTEM_BASE_VERTEX | 1 << IR_SYSTEM_DRAW_ID,
};

static float larger(float a, float b) {
    return a > b ? a : b;
}

static float smaller(float a, float b) {
    return a < b ? a : b;
}

/* Triangles are clipped to the guard band, and the scissor does the rest. Lines and points reach
 * beyond their vertices, so they are clipped to the viewport itself. */
static routine_viewport viewport_of(const render_raster_state *raster, uint32_t number,
                                    ir_primitive drawn) {
    const render_viewport *source = &raster->viewports[number];
    const float corner[2] = {source->x, source->y};
    const float size[2] = {source->width, source->height};
    float depth = source->depth_far - source->depth_near;
    routine_viewport viewport = {
        .scale[2] = raster->depth_is_from_zero ? depth : depth / 2,
        .offset[2] = raster->depth_is_from_zero ? source->depth_near
                                                : (source->depth_far + source->depth_near) / 2,
        .low[2] = raster->depth_is_from_zero ? 0 : -1,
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
    if (raster->origin_is_upper) {
        float low = viewport.low[1];
        viewport.low[1] = -viewport.high[1];
        viewport.high[1] = -low;
        viewport.scale[1] = -viewport.scale[1];
    }
    return viewport;
}

/* Planes that have crossed over leave nothing between them: the viewport is off the guard band. */
static bool is_out_of_sight(const routine_viewport *viewport) {
    return viewport->low[0] >= viewport->high[0] || viewport->low[1] >= viewport->high[1];
}

static bool describe_viewports(render_context *context, const render_state *state,
                               geometry_state *geometry) {
    const render_raster_state *raster = &state->raster;
    uint32_t count = render_viewport_count(state->program);
    routine_viewport *viewports = base_arena_array(&context->batch.arena, count, sizeof *viewports);
    geometry_cull_state *culls = base_arena_array(&context->batch.arena, count, sizeof *culls);
    for (uint32_t i = 0; viewports && culls && i < count; i++) {
        viewports[i] =
            viewport_of(raster, i, state->counting.observer ? IR_LINES : context->snapshots.drawn);
        culls[i] = (geometry_cull_state){
            .extent = render_extent_of(state, i),
            .culls = {raster->culls[0], raster->culls[1]},
            .front_is_clockwise = raster->front_is_clockwise != raster->origin_is_upper,
            .provokes_first = raster->provokes_first,
        };
        /* A smooth line also reaches the pixels that it only touches. */
        culls[i].extent.line_width += geometry->smooths_lines ? 2 : 0;
        if (is_out_of_sight(&viewports[i])) {
            culls[i].extent.scissor = (base_rectangle){0};
        }
    }
    geometry->viewports = viewports;
    geometry->culls = culls;
    geometry->raster_state_size = sizeof(raster_state);
    return viewports && culls;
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
    return render_hold_routine(context, stage, &key.common, sizeof key);
}

static bool describe_shader(render_context *context, const render_state *state, ir_stage stage,
                            geometry_state *geometry) {
    const render_snapshots *snapshots = &context->snapshots;
    geometry_shader *shader = base_arena_allocate(&context->batch.arena, sizeof *shader);
    if (!shader) {
        return false;
    }
    *shader = (geometry_shader){
        .stage = &state->program->stages[stage],
        .routine = routine_of(context, state, stage),
        .data = {snapshots->resources[stage], geometry->viewports},
    };
    shader->data.resources.depth_near = state->raster.viewports[0].depth_near;
    shader->data.resources.depth_far = state->raster.viewports[0].depth_far;
    geometry->shaders[stage] = shader;
    return shader->routine != NULL;
}

/* By the memory that a primitive fills. With a geometry shader it may also have six corners. */
static uint32_t weight_of(const render_program *program) {
    const routine_stage *amplifier = &program->stages[IR_STAGE_GEOMETRY];
    uint32_t weight = (program->stages[IR_STAGE_VERTEX].output.size - 1) / PLAIN_RECORD_SIZE + 1;
    if (amplifier->shader.program) {
        uint32_t emitted =
            amplifier->shader.geometry.max_vertices * routine_invocation_count(&amplifier->shader);
        weight =
            base_max_unsigned(2 * weight, emitted * amplifier->output.size / PLAIN_RECORD_SIZE);
    }
    return program->stages[IR_STAGE_EVALUATION].shader.program ? weight * PATCH_WEIGHT : weight;
}

static void describe_program(const render_program *program, geometry_state *geometry) {
    const ir_shader_usage *vertex = &program->stages[IR_STAGE_VERTEX].usage;
    const ir_shader_usage *fragment = &program->stages[IR_STAGE_FRAGMENT].usage;
    geometry->layout = &program->last_vertex_stage->output;
    geometry->interpolation = program->interpolation;
    geometry->has_flat_words = program->has_flat_words;
    geometry->weight = weight_of(program);
    geometry->needs_primitive_ids = program->last_vertex_stage->shader.stage != IR_STAGE_VERTEX ||
                                    (fragment->system_values >> IR_SYSTEM_PRIMITIVE_ID & 1);
    geometry->needs_draw_parameters = vertex->system_values & DRAW_PARAMETERS;
    geometry->shades_only_used = vertex->has_side_effects;
}

static void describe_rasterisation(const render_context *context, const render_state *state,
                                   geometry_state *geometry) {
    const render_raster_state *raster = &state->raster;
    geometry->observes = state->counting.observer != NULL;
    geometry->discards = raster->discards;
    for (uint32_t face = 0; face < 2; face++) {
        geometry->polygon_modes[face] = raster->polygon_modes[face];
        geometry->has_polygon_modes |=
            !raster->culls[face] && raster->polygon_modes[face] != GEOMETRY_FILL;
    }
    geometry->needs_primitive_ids |= geometry->has_polygon_modes || geometry->observes ||
                                     geometry->layout->words[IR_SLOT_LINE_DISTANCE];
    memcpy(geometry->offsets, raster->offsets, sizeof geometry->offsets);
    geometry->offset_factor = raster->offset_factor;
    geometry->offset_units = raster->offset_units;
    geometry->depth_step = render_depth_step(&state->framebuffer);
    geometry->smooths_lines = render_smooths_lines(context, state);
    if (geometry->smooths_lines || render_multisamples(state)) {
        geometry->rectangle_width = smaller(larger(raster->line_width, 1), RENDER_MAX_LINE_WIDTH);
    }
}

bool render_snapshot_geometry(render_context *context, const render_state *state) {
    const render_program *program = state->program;
    geometry_state *geometry = base_arena_allocate(&context->batch.arena, sizeof *geometry);
    if (!geometry) {
        return false;
    }
    context->snapshots.geometry = geometry;

    describe_program(program, geometry);
    describe_rasterisation(context, state, geometry);
    memcpy(geometry->default_levels.outer, state->raster.outer_levels,
           sizeof state->raster.outer_levels);
    memcpy(geometry->default_levels.inner, state->raster.inner_levels,
           sizeof state->raster.inner_levels);
    geometry->tallies = context->snapshots.counting != NULL;
    geometry->captures = state->counting.feedback_vertices[0] ? program->captures : NULL;

    bool is_whole = describe_viewports(context, state, geometry);
    for (ir_stage stage = 0; is_whole && stage < IR_STAGE_FRAGMENT; stage++) {
        is_whole = !program->stages[stage].shader.program ||
                   describe_shader(context, state, stage, geometry);
    }
    return is_whole;
}

/* The snapshot of everything between the bins and the framebuffer. This is where a draw is found
 * fit for the early depth test, and for deferred shading. */
#include "render/batch/batch.h"

#include <math.h>

enum {
    LOGIC_COPY = ROUTINE_LOGIC_BOTH | ROUTINE_LOGIC_SOURCE_ONLY,
};

/* The first pixel whose centre is not before a viewport's edge. */
static int32_t pixel_after(float edge) {
    return (int32_t)lrintf(ceilf(edge - 0.5F));
}

bool render_smooths_lines(const render_context *context, const render_state *state) {
    const render_raster_state *raster = &state->raster;
    bool are_lines = context->snapshots.drawn != IR_POINTS;
    for (uint32_t face = 0; context->snapshots.drawn == IR_TRIANGLES && face < 2; face++) {
        are_lines &= raster->culls[face] || raster->polygon_modes[face] == GEOMETRY_OUTLINE;
    }
    return are_lines && raster->smooths_lines && !render_multisamples(state);
}

routine_extent_state render_extent_of(const render_state *state, uint32_t number) {
    const render_viewport *source = &state->raster.viewports[number];
    const render_raster_state *raster = &state->raster;
    const render_framebuffer *framebuffer = &state->framebuffer;
    base_rectangle whole = {0, 0, (int32_t)framebuffer->width, (int32_t)framebuffer->height};
    base_rectangle viewport = {pixel_after(source->x), pixel_after(source->y),
                               pixel_after(source->x + source->width),
                               pixel_after(source->y + source->height)};
    float width = raster->line_width;
    width = width > RENDER_MAX_LINE_WIDTH ? RENDER_MAX_LINE_WIDTH : width > 1 ? width : 1;
    const routine_layout *layout = &state->program->last_vertex_stage->output;

    routine_extent_state extent = {
        .scissor = base_intersect(source->scissor, whole),
        .sample_reach = render_multisamples(state) ? ROUTINE_SAMPLE_REACH : 0,
        .line_width = (int32_t)(width + 0.5F),
        .point_size = raster->point_size,
        .largest_point = RENDER_MAX_POINT_SIZE,
        .point_size_word = raster->shader_sets_point_size ? layout->words[IR_SLOT_POINT_SIZE] : 0,
    };
    extent.polygon_scissor = base_intersect(extent.scissor, viewport);
    return extent;
}

/* Depths pass through floats, whose own step near 1 is that of 24 bits. Twice that survives. */
float render_depth_step(const render_framebuffer *framebuffer) {
    format_id format =
        framebuffer->depth.image ? framebuffer->depth.image->shape.format : FORMAT_DEPTH24;
    float scale = routine_depth_scale(format);
    return scale != 0 ? 1 / scale + 0x1p-24F : 0;
}

static bool replaces(routine_blend_function function) {
    return function.equation == ROUTINE_BLEND_ADD && function.source == ROUTINE_FACTOR_ONE &&
           function.destination == ROUTINE_FACTOR_ZERO;
}

/* State that makes no difference is left zero, so that it makes no new routine. */
static routine_color_key color_key(const render_state *state, uint32_t target) {
    const routine_stage *stage = &state->program->stages[IR_STAGE_FRAGMENT];
    const render_image *image = state->framebuffer.colors[target].image;
    const routine_blend *blend = &state->output.blends[target];
    const bool *writes = stage->usage.writes + IR_SLOT_COLOR +
                         (stage->shader.fragment.broadcasts_color ? 0 : 4 * target);
    if (!image || !blend->write_mask || !(writes[0] || writes[1] || writes[2] || writes[3])) {
        return (routine_color_key){0};
    }

    const format_layout *layout = &format_layouts[image->shape.format];
    routine_color_key key = {.format = (uint8_t)image->shape.format};
    if (blend->enabled && !state->output.uses_logic && !format_is_integer(layout) &&
        !(replaces(blend->color) && replaces(blend->alpha))) {
        key.blend = *blend;
    }
    key.blend.write_mask = blend->write_mask & ROUTINE_ALL_CHANNELS;
    for (uint32_t i = 0; i < 4; i++) {
        key.blend.write_mask |= (uint8_t)(!layout->channels[i].bits << i);
    }
    return key;
}

/* Returns whether every colour that is written is wholly replaced. */
static bool describe_colors(const render_state *state, routine_fragment_key *key,
                            raster_state *raster) {
    key->uses_logic = state->output.uses_logic && state->output.logic != LOGIC_COPY;
    key->logic = key->uses_logic ? state->output.logic : 0;
    bool is_opaque = !key->uses_logic;
    for (uint32_t target = 0; target < IR_MAX_COLORS; target++) {
        routine_color_key *color = &key->colors[target];
        *color = color_key(state, target);
        if (color->format != FORMAT_NONE) {
            raster->targets |= 1U << target;
            is_opaque &= !color->blend.enabled && color->blend.write_mask == ROUTINE_ALL_CHANNELS;
            key->converts_srgb |=
                state->output.converts_srgb && (format_layouts[color->format].flags & FORMAT_SRGB);
        }
    }
    memcpy(raster->data.blend_color, state->output.blend_color, sizeof raster->data.blend_color);
    return is_opaque;
}

static void describe_samples(const render_state *state, routine_fragment_key *key) {
    const render_image *first = state->framebuffer.colors[0].image;
    bool has_alpha = !first || !format_is_integer(&format_layouts[first->shape.format]);
    key->samples = (uint8_t)state->framebuffer.samples;
    key->sample_mask = (uint8_t)((1U << key->samples) - 1);
    key->multisamples = render_multisamples(state);
    if (key->multisamples) {
        key->sample_mask &= state->output.sample_mask;
        key->alpha_to_coverage = state->output.alpha_to_coverage && has_alpha;
        key->alpha_to_one = state->output.alpha_to_one && has_alpha;
        key->interpolates_at_samples = state->output.shades_each_sample;
        key->shades_each_sample =
            state->output.shades_each_sample ||
            state->program->stages[IR_STAGE_FRAGMENT].shader.fragment.runs_for_each_sample;
    }
}

/* Returns whether a fragment that fails can change a stencil value. */
static bool describe_stencil(const render_state *state, routine_fragment_key *key,
                             raster_state *raster) {
    bool acts_on_failure = false;
    if (!state->output.tests_stencil || !state->framebuffer.stencil.image) {
        return false;
    }
    for (uint32_t face = 0; face < 2; face++) {
        const render_stencil_face *source = &state->output.stencil[face];
        routine_stencil_face *test = &key->stencil[face];
        *test = source->write_mask ? source->test
                                   : (routine_stencil_face){.compare = source->test.compare};
        raster->data.stencil[face] =
            (routine_stencil_data){source->reference, source->compare_mask, source->write_mask};
        acts_on_failure |= test->on_stencil_fail || test->on_depth_fail;
        key->tests_stencil |=
            test->compare != ROUTINE_ALWAYS || test->on_depth_fail || test->on_pass;
    }
    raster->targets |= (uint32_t)key->tests_stencil << ROUTINE_STENCIL_TARGET;
    return acts_on_failure && key->tests_stencil;
}

/* Takes the stencil test from the routine, and gives it to the rasteriser. */
static bool test_stencil_early(base_arena *arena, routine_fragment_key *key, raster_state *raster) {
    raster_stencil_face *faces = base_arena_array(arena, 2, sizeof *faces);
    for (uint32_t face = 0; faces && face < 2; face++) {
        faces[face] = raster_stencil_face_for(key->stencil[face], raster->data.stencil[face]);
    }
    memset(key->stencil, 0, sizeof key->stencil);
    key->tests_stencil = false;
    raster->stencil = faces;
    return faces != NULL;
}

static void describe_viewport(const render_state *state, uint32_t number, raster_state *raster) {
    const render_viewport *viewport = &state->raster.viewports[number];
    bool is_reversed = viewport->depth_far < viewport->depth_near;
    raster->extent = render_extent_of(state, number);
    raster->data.highest_depth = 1;
    if (state->raster.clamps_depth) {
        raster->data.lowest_depth = fabsf(is_reversed ? viewport->depth_far : viewport->depth_near);
        raster->data.highest_depth =
            fabsf(is_reversed ? viewport->depth_near : viewport->depth_far);
    }
}

static void describe_offset(const render_state *state, raster_state *raster) {
    raster->offsets = state->raster.offsets[GEOMETRY_FILL];
    raster->offset_factor = state->raster.offset_factor;
    raster->offset_units = state->raster.offset_units;
    raster->depth_step = render_depth_step(&state->framebuffer);
}

/* A late test may have an early one before it, which reads depths that queued fragments have yet
 * to write. That is sound if those writes can only make the test harder to pass. */
static void describe_depth(const render_state *state, bool is_late, bool may_reject_early,
                           routine_fragment_key *key, raster_state *raster) {
    const render_output_state *output = &state->output;
    const render_image *image = state->framebuffer.depth.image;
    routine_compare compare = output->depth_compare;
    if (!output->tests_depth || !image || (compare == ROUTINE_ALWAYS && !output->writes_depth)) {
        return;
    }
    bool is_one_sided = !(compare & ROUTINE_LESS) || !(compare & ROUTINE_GREATER);
    raster->targets |= 1U << ROUTINE_DEPTH_TARGET;
    raster->depth_test = raster_comparison_for(compare);
    raster->depth_scale = routine_depth_scale(image->shape.format);
    raster->tests_depth = !is_late || (may_reject_early && (is_one_sided || !output->writes_depth));
    raster->writes_depth = !is_late && output->writes_depth;
    raster->rejects_farther =
        raster->tests_depth && may_reject_early && !(compare & ROUTINE_GREATER);
    raster->changes_depth = output->writes_depth;
    raster->may_move_farther = output->writes_depth && (compare & ROUTINE_GREATER);
    if (is_late) {
        key->depth_format = (uint8_t)image->shape.format;
        key->depth_compare = (uint8_t)compare;
        key->writes_depth = output->writes_depth;
    }
}

static bool needs_extra_setup(const render_program *program, const routine_fragment_key *key) {
    uint32_t interpolation = 0;
    for (uint32_t word = 0; word < program->last_vertex_stage->output.size / 4; word++) {
        interpolation |= program->interpolation[word];
    }
    uint32_t extra_values =
        1U << IR_SYSTEM_FRAGMENT_Z | 1U << IR_SYSTEM_FRONT_FACING | 1U << IR_SYSTEM_PRIMITIVE_ID;
    return key->depth_format != FORMAT_NONE || key->tests_stencil || key->smooths_lines ||
           (interpolation & IR_NO_PERSPECTIVE) ||
           (program->stages[IR_STAGE_FRAGMENT].usage.system_values & extra_values);
}

static bool find_routines(render_context *context, routine_fragment_key *key, bool takes_spans,
                          raster_state *raster) {
    key->shape = raster->shades_by_pixel ? ROUTINE_PIXELS : ROUTINE_QUADS;
    raster->quad_routine =
        render_hold_routine(context, IR_STAGE_FRAGMENT, &key->common, sizeof *key);
    if (!raster->quad_routine || !takes_spans) {
        return raster->quad_routine != NULL;
    }
    key->shape = ROUTINE_SPANS;
    raster->span_routine =
        render_hold_routine(context, RENDER_SPAN_ROUTINE, &key->common, sizeof *key);
    return raster->span_routine != NULL;
}

/* Whether the shader must see fragments as the rasteriser made them, before any depth test. */
static bool shader_precedes_depth(const routine_stage *stage, const routine_fragment_key *key) {
    const ir_shader_usage *usage = &stage->usage;
    bool reads_coverage = key->multisamples && (usage->system_values >> IR_SYSTEM_SAMPLE_MASK & 1);
    return reads_coverage || (!stage->shader.fragment.tests_early &&
                              (usage->writes[IR_SLOT_DEPTH] || usage->has_side_effects));
}

static bool shader_drops_samples(const routine_stage *stage, const routine_fragment_key *key) {
    return stage->usage.discards || key->alpha_to_coverage ||
           (key->multisamples && stage->usage.writes[IR_SLOT_SAMPLE_MASK]);
}

static bool describe_fragments(render_context *context, const render_state *state,
                               raster_state *raster) {
    const routine_stage *stage = &state->program->stages[IR_STAGE_FRAGMENT];
    const ir_shader_usage *usage = &stage->usage;
    routine_fragment_key key = {.common = context->snapshots.keys[IR_STAGE_FRAGMENT]};
    describe_samples(state, &key);
    key.smooths_lines = render_smooths_lines(context, state);
    bool is_opaque = describe_colors(state, &key, raster);
    bool acts_on_failure = describe_stencil(state, &key, raster);
    bool precedes_depth = shader_precedes_depth(stage, &key);
    bool is_late = precedes_depth || shader_drops_samples(stage, &key) ||
                   key.sample_mask != (1U << key.samples) - 1;
    describe_depth(state, is_late, !precedes_depth && !acts_on_failure, &key, raster);
    if (!is_late && key.tests_stencil && !test_stencil_early(&context->batch.arena, &key, raster)) {
        return false;
    }

    raster->multisamples = key.multisamples;
    raster->routine_counts = key.counts_samples = is_late && raster->samples_passed;
    if (!is_late && !(raster->targets & ROUTINE_COLOR_TARGETS) && !usage->has_side_effects) {
        return true;
    }
    bool treats_samples_alike = !is_late && !key.shades_each_sample;
    raster->defers = key.is_deferred =
        treats_samples_alike && is_opaque && !usage->has_side_effects;
    raster->shades_by_pixel = raster->defers && !routine_needs_quads(stage, &key.common);
    raster->needs_extra_setup = needs_extra_setup(state->program, &key);
    return find_routines(context, &key, key.samples == 1 || treats_samples_alike, raster);
}

bool render_snapshot_raster(render_context *context, const render_state *state) {
    render_snapshots *snapshots = &context->snapshots;
    render_counter *counter = state->counting.samples_passed;
    uint32_t count = render_viewport_count(state->program);
    raster_state *raster = base_arena_array(&context->batch.arena, count, sizeof *raster);
    if (!raster || !render_hold_counter(context, counter)) {
        return false;
    }
    snapshots->raster = raster;

    raster->uniforms = snapshots->uniforms[IR_STAGE_FRAGMENT];
    raster->data.resources = snapshots->resources[IR_STAGE_FRAGMENT];
    raster->meters = snapshots->meters;
    raster->data.height = (float)state->framebuffer.height;
    raster->data.resources.depth_near = state->raster.viewports[0].depth_near;
    raster->data.resources.depth_far = state->raster.viewports[0].depth_far;
    raster->point_origin_is_lower = state->raster.point_origin_is_lower;
    raster->layer_word = state->program->last_vertex_stage->output.words[IR_SLOT_LAYER];
    raster->samples_passed = counter ? &counter->value : NULL;
    describe_offset(state, raster);
    if (!state->raster.discards && !state->counting.observer &&
        !describe_fragments(context, state, raster)) {
        return false;
    }
    for (uint32_t number = count; number--;) {
        raster[number] = raster[0];
        describe_viewport(state, number, &raster[number]);
    }
    return true;
}

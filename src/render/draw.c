/* Records a draw. With no state changed but uniforms, that is one small copy and one record. */
#include "render/draw.h"

#include "render/batch/batch.h"

/* What each snapshot is made from. */
enum {
    RESOURCE_CHANGES = RENDER_CHANGED_PROGRAM | RENDER_CHANGED_RESOURCES,
    ATTRIBUTE_CHANGES = RENDER_CHANGED_PROGRAM | RENDER_CHANGED_ATTRIBUTES,
    COUNTING_CHANGES = RENDER_CHANGED_PROGRAM | RENDER_CHANGED_COUNTING,
    GEOMETRY_CHANGES = RENDER_CHANGED_ALL & ~(RENDER_CHANGED_UNIFORMS | RENDER_CHANGED_ATTRIBUTES |
                                              RENDER_CHANGED_OUTPUT),
    RASTER_CHANGES = RENDER_CHANGED_ALL & ~(RENDER_CHANGED_UNIFORMS | RENDER_CHANGED_ATTRIBUTES),
};

static bool same_framebuffer(const render_framebuffer *a, const render_framebuffer *b) {
    for (uint32_t number = 0; number < ROUTINE_TARGET_COUNT; number++) {
        render_surface first = render_target_of(a, number);
        render_surface second = render_target_of(b, number);
        if (first.image != second.image ||
            (first.image && (first.level != second.level || first.layer != second.layer))) {
            return false;
        }
    }
    return a->width == b->width && a->height == b->height && a->layers == b->layers &&
           a->samples == b->samples;
}

static void prepare_images(render_context *context, const render_state *state) {
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        const ir_shader *shader = &state->program->stages[stage].shader;
        for (uint32_t i = 0; i < shader->sampler_count; i++) {
            render_image *image = state->resources[stage].textures[i].image;
            if (image) {
                render_image_prepare_read(context, image);
            }
        }
        for (uint32_t i = 0; i < shader->image_count; i++) {
            render_image *image = state->resources[stage].images[i].image;
            if (image) {
                render_image_prepare_read(context, image);
                render_image_forget_clears(image);
            }
        }
    }
}

static bool batch_is_full(const render_context *context) {
    return context->batch.arena.used > context->record_budget ||
           context->batch.orphaned_bytes > context->orphan_budget;
}

/* Runs the batch if the draw cannot join it. That empties the arena, so this comes first. */
static uint32_t resolve_hazards(render_context *context, const render_state *state,
                                uint32_t changes) {
    const render_batch *batch = &context->batch;
    if (batch_is_full(context) || state->program->has_side_effects ||
        ((changes & RENDER_CHANGED_FRAMEBUFFER) && batch->first_draw &&
         !same_framebuffer(&batch->framebuffer, &state->framebuffer))) {
        render_flush(context);
    }
    if ((changes | context->stale) & (RESOURCE_CHANGES | RENDER_CHANGED_FRAMEBUFFER)) {
        prepare_images(context, state);
    }
    return changes | context->stale;
}

static bool adopt_framebuffer(render_context *context, const render_framebuffer *framebuffer) {
    context->batch.framebuffer = *framebuffer;
    for (uint32_t number = 0; number < ROUTINE_TARGET_COUNT; number++) {
        render_image *image = render_target_of(framebuffer, number).image;
        if (!render_hold_written_image(context, image)) {
            return false;
        }
    }
    return true;
}

static bool adopt_program(render_context *context, render_program *program) {
    render_snapshots *snapshots = &context->snapshots;
    if (snapshots->program == program) {
        return true;
    }
    memset(snapshots->routines, 0, sizeof snapshots->routines);
    memset(snapshots->uniforms, 0, sizeof snapshots->uniforms);
    snapshots->program = render_hold_program(context, program) ? program : NULL;
    return snapshots->program != NULL;
}

static const uint32_t *copy_uniforms(render_context *context, const uint32_t *words, size_t size,
                                     const render_choices *choices) {
    uint32_t *copy = base_arena_duplicate(&context->batch.arena, words, size);
    for (uint32_t i = 0; copy && i < choices->count; i++) {
        copy[choices->first + i] = choices->values[i];
    }
    return copy;
}

/* A stage whose own uniforms are as they were keeps its copy, and so its draws stay joined. */
static bool snapshot_uniforms(render_context *context, const render_state *state) {
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        const ir_shader *shader = &state->program->stages[stage].shader;
        const uint32_t **copy = &context->snapshots.uniforms[stage];
        size_t size = sizeof(uint32_t) * shader->uniform_count;
        if (!size) {
            continue;
        }
        const uint32_t *words = state->uniforms[stage] + shader->first_uniform;
        if (!*copy || state->choices[stage].count || memcmp(*copy, words, size) != 0) {
            *copy = copy_uniforms(context, words, size, &state->choices[stage]);
            if (!*copy) {
                return false;
            }
        }
    }
    return true;
}

static bool follow_fragment_uniforms(render_context *context) {
    render_snapshots *snapshots = &context->snapshots;
    if (snapshots->raster->uniforms == snapshots->uniforms[IR_STAGE_FRAGMENT]) {
        return true;
    }
    uint32_t count = render_viewport_count(snapshots->program);
    raster_state *raster =
        base_arena_duplicate(&context->batch.arena, snapshots->raster, count * sizeof *raster);
    for (uint32_t i = 0; raster && i < count; i++) {
        raster[i].uniforms = snapshots->uniforms[IR_STAGE_FRAGMENT];
    }
    snapshots->raster = raster;
    return raster != NULL;
}

static bool snapshot_all_resources(render_context *context, const render_state *state) {
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        bool is_used = state->program->stages[stage].shader.program || stage == IR_STAGE_FRAGMENT;
        if (is_used && !render_snapshot_resources(context, state, stage)) {
            return false;
        }
    }
    return true;
}

static bool snapshot_state(render_context *context, const render_state *state, uint32_t changes) {
    base_float_mode mode = base_float_mode_enter();
    bool is_whole =
        (context->batch.first_draw || adopt_framebuffer(context, &state->framebuffer)) &&
        adopt_program(context, state->program) && snapshot_uniforms(context, state) &&
        (!(changes & RESOURCE_CHANGES) || snapshot_all_resources(context, state)) &&
        (!(changes & ATTRIBUTE_CHANGES) || render_snapshot_attributes(context, state)) &&
        (!(changes & COUNTING_CHANGES) || render_snapshot_counting(context, state)) &&
        ((context->snapshots.geometry && !(changes & GEOMETRY_CHANGES)) ||
         render_snapshot_geometry(context, state)) &&
        (!(changes & RASTER_CHANGES) || render_snapshot_raster(context, state));
    base_float_mode_leave(mode);
    return is_whole;
}

static ir_primitive drawn_by(const render_program *program, geometry_topology topology) {
    const ir_shader *shader = &program->last_vertex_stage->shader;
    switch (shader->stage) {
    case IR_STAGE_GEOMETRY:
        return shader->geometry.output;
    case IR_STAGE_EVALUATION:
        return geometry_tessellated_primitive(shader->tessellation);
    default:
        return geometry_drawn_primitive(topology);
    }
}

static bool renew_snapshots(render_context *context, const render_state *state, uint32_t changes,
                            geometry_topology topology) {
    ir_primitive drawn = drawn_by(state->program, topology);
    if (drawn != context->snapshots.drawn) {
        context->snapshots.drawn = drawn;
        context->snapshots.geometry = NULL;
        changes |= state->raster.smooths_lines ? RENDER_CHANGED_RASTER : 0;
    }
    if (!changes && context->snapshots.geometry) {
        return true;
    }
    bool is_whole = changes == RENDER_CHANGED_UNIFORMS && context->snapshots.geometry
                        ? snapshot_uniforms(context, state)
                        : snapshot_state(context, state, changes);
    return is_whole && follow_fragment_uniforms(context);
}

/* The caller's indices are copied, since they may be gone by the time that the batch runs. */
static bool describe_range(render_context *context, const render_draw_call *call,
                           const render_range *source, geometry_range *range) {
    *range = (geometry_range){.count = source->count, .base_vertex = (uint32_t)source->base_vertex};
    if (!call->index_size) {
        range->base_vertex = (uint32_t)source->start;
    } else if (call->elements) {
        const render_storage *storage = context->snapshots.elements;
        size_t start = base_min_size(source->start, storage->size);
        size_t room = (storage->size - start) >> __builtin_ctz(call->index_size);
        range->indices = storage->bytes + start;
        range->count = (uint32_t)base_min_size(source->count, room);
    } else if (source->count) {
        size_t size = (size_t)source->count * call->index_size;
        uint8_t *copy = base_arena_allocate(&context->batch.arena, size + ROUTINE_READ_SLACK);
        range->indices = copy ? memcpy(copy, (const void *)source->start, size) : NULL;
        return copy != NULL;
    }
    return true;
}

static bool hold_elements(render_context *context, const render_draw_call *call) {
    const render_storage **held = &context->snapshots.elements;
    if (call->index_size && call->elements && !render_buffer_has_storage(call->elements, *held)) {
        *held = render_hold_buffer(context, call->elements);
        return *held != NULL;
    }
    return true;
}

static void append(render_batch *batch, geometry_draw *draw, uint64_t vertices) {
    uint64_t primitives = vertices / draw->shape.step + 1;
    batch->weight +=
        base_min_size(base_min_size(primitives, UINT32_MAX) * draw->instance_count, UINT32_MAX) *
        draw->state->weight;
    if (batch->last_draw) {
        batch->last_draw->next = draw;
    } else {
        batch->first_draw = draw;
    }
    batch->last_draw = draw;
}

static bool record(render_context *context, const render_draw_call *call) {
    const render_snapshots *snapshots = &context->snapshots;
    geometry_draw *draw = base_arena_allocate(
        &context->batch.arena, sizeof *draw + call->range_count * sizeof(geometry_range));
    if (!draw || !hold_elements(context, call)) {
        return false;
    }
    *draw = (geometry_draw){
        .state = snapshots->geometry,
        .attributes = snapshots->attributes,
        .raster_state = snapshots->raster,
        .counting_state = snapshots->counting,
        .shape = geometry_shape_of(call->topology, call->patch_vertices,
                                   snapshots->geometry->shaders[IR_STAGE_GEOMETRY] != NULL),
        .index_size = (uint8_t)call->index_size,
        .restarts = call->restarts && call->index_size,
        .vertex_id_omits_base = call->vertex_id_omits_base,
        .restart_index = call->restart_index,
        .instance_count = call->instance_count,
        .base_instance = call->base_instance,
        .first_draw_id = call->first_draw_id,
        .range_count = call->range_count,
    };

    memcpy(draw->uniforms, snapshots->uniforms, sizeof draw->uniforms);

    uint64_t vertices = 0;
    for (uint32_t i = 0; i < call->range_count; i++) {
        if (!describe_range(context, call, &call->ranges[i], &draw->ranges[i])) {
            return false;
        }
        vertices += draw->ranges[i].count;
    }
    if (geometry_may_share(draw)) {
        draw->shared = base_arena_allocate(&context->batch.arena, sizeof *draw->shared);
    }
    append(&context->batch, draw, vertices);
    return true;
}

bool render_draw(render_context *context, const render_state *state, uint32_t changes,
                 const render_draw_call *call) {
    bool tessellates = state->program->stages[IR_STAGE_EVALUATION].shader.program != NULL;
    if (!call->range_count || !call->instance_count || routine_is_cancelled(&context->watch) ||
        tessellates != (call->topology == GEOMETRY_PATCHES)) {
        context->stale |= changes;
        return true;
    }
    /* What the batch held may be all that stood in the way, so a failure earns a second try. */
    for (bool may_retry = true;; may_retry = false) {
        changes = resolve_hazards(context, state, changes | context->stale);
        if (renew_snapshots(context, state, changes, call->topology) && record(context, call)) {
            break;
        }
        render_flush(context);
        if (!may_retry) {
            return false;
        }
    }
    context->stale = 0;

    /* Nothing is ever waiting for feedback or for a shader's stores, so reads need no check. */
    if (state->counting.feedback_vertices[0] || state->counting.observer ||
        state->program->has_side_effects) {
        render_flush(context);
    }
    return true;
}

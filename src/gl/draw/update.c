/* Translates the dirty groups of a context's state for the renderer. A group that comes out the
 * same as before is not reported as changed, since programs often set what is already set. */
#include "gl/context.h"

#include "gl/legacy/fixed/pipeline.h"

static const render_framebuffer no_framebuffer;

/* `fresh` was zeroed before it was filled, so that padding compares equal. */
static void replace(gl_draw_state *draw, void *held, const void *fresh, size_t size,
                    render_change change) {
    if (memcmp(held, fresh, size) != 0) {
        memcpy(held, fresh, size);
        draw->changes |= change;
    }
}

/* Moves a reference from one image to another. Either may be NULL. */
static void exchange_image(render_image *old, render_image *fresh) {
    if (fresh != old) {
        if (fresh) {
            render_image_retain(fresh);
        }
        render_image_release(old);
    }
}

static void set_framebuffer(gl_draw_state *draw, const render_framebuffer *fresh) {
    render_framebuffer *held = &draw->render.framebuffer;
    for (size_t buffer = 0; buffer < IR_MAX_COLORS; buffer++) {
        exchange_image(held->colors[buffer].image, fresh->colors[buffer].image);
    }
    exchange_image(held->depth.image, fresh->depth.image);
    exchange_image(held->stencil.image, fresh->stencil.image);
    replace(draw, held, fresh, sizeof *held, RENDER_CHANGED_FRAMEBUFFER);
}

static void update_framebuffer(gl_context *context) {
    render_framebuffer fresh = {0};
    context->draw.framebuffer_is_complete = gl_image_describe_framebuffer(context, &fresh);
    /* Whether a point's size is rounded depends on the samples. */
    if (context->legacy.pipeline && fresh.samples != context->draw.render.framebuffer.samples) {
        context->dirty |= GL_DIRTY_RASTER;
    }
    set_framebuffer(&context->draw,
                    context->draw.framebuffer_is_complete ? &fresh : &no_framebuffer);
}

static void update_program(gl_context *context) {
    const gl_program_state *state = &context->program;
    gl_draw_state *draw = &context->draw;
    draw->pipeline_fault =
        state->pipeline && !state->current ? gl_stages_fault(state->stages) : NULL;
    draw->render.program = draw->pipeline_fault ? NULL : gl_program_for_renderer(context);
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        draw->render.uniforms[stage] = state->stages[stage] ? state->stages[stage]->uniforms : NULL;
        draw->render.choices[stage] = gl_subroutines_describe(state, state->stages[stage], stage);
    }
    draw->changes |= RENDER_CHANGED_PROGRAM | RENDER_CHANGED_UNIFORMS | RENDER_CHANGED_RESOURCES;
}

static void update_vertices(gl_context *context) {
    gl_draw_state *draw = &context->draw;
    const gl_vertex_state *state = &context->vertices;
    gl_vertex_describe(context, draw->render.attributes);
    draw->client_arrays = gl_vertex_client_arrays(state->array);
    draw->needs_preparing = draw->client_arrays || context->legacy.pipeline;
    draw->changes |= RENDER_CHANGED_ATTRIBUTES;

    /* One of these calls may be under way, if another context has just changed a buffer. */
    draw->array_call.patch_vertices = state->patch_vertices;
    for (uint32_t type = 0; type < GL_INDEX_TYPE_COUNT; type++) {
        render_draw_call *call = &draw->indexed_calls[type];
        call->index_size = 1U << type;
        call->elements = state->array->elements ? state->array->elements->storage : NULL;
        call->restarts = state->restarts || state->restarts_at_greatest;
        call->restart_index = gl_restart_index(state, call->index_size);
        call->patch_vertices = state->patch_vertices;
        call->vertex_id_omits_base = context->reference_page_draws;
    }
}

static void update_raster(gl_context *context) {
    render_raster_state fresh;
    memset(&fresh, 0, sizeof fresh);
    gl_raster_describe(&context->raster, &fresh);
    if (context->legacy.pipeline) {
        gl_fixed_adjust_raster(context, &fresh);
    }
    replace(&context->draw, &context->draw.render.raster, &fresh, sizeof fresh,
            RENDER_CHANGED_RASTER);
}

static void update_output(gl_context *context) {
    render_output_state fresh;
    memset(&fresh, 0, sizeof fresh);
    gl_output_describe(&context->output, &fresh);
    replace(&context->draw, &context->draw.render.output, &fresh, sizeof fresh,
            RENDER_CHANGED_OUTPUT);
}

static void set_texture(gl_draw_state *draw, ir_stage stage, uint32_t sampler,
                        const render_texture *fresh, gl_buffer *buffer) {
    render_texture *held = &draw->render.resources[stage].textures[sampler];
    exchange_image(held->image, fresh->image);
    gl_object_bind(&draw->held[stage].buffers[sampler], buffer);
    replace(draw, held, fresh, sizeof *held, RENDER_CHANGED_RESOURCES);
}

/* Lets go of the stage's textures from `count` on. */
static void set_texture_count(gl_draw_state *draw, ir_stage stage, uint32_t count) {
    static const render_texture none;
    for (uint32_t sampler = count; sampler < draw->held[stage].count; sampler++) {
        set_texture(draw, stage, sampler, &none, NULL);
    }
    draw->held[stage].count = count;
}

static void set_image(gl_draw_state *draw, ir_stage stage, uint32_t image,
                      const render_image_unit *fresh, gl_buffer *buffer) {
    render_image_unit *held = &draw->render.resources[stage].images[image];
    exchange_image(held->image, fresh->image);
    gl_object_bind(&draw->held[stage].image_buffers[image], buffer);
    replace(draw, held, fresh, sizeof *held, RENDER_CHANGED_RESOURCES);
}

static void set_image_count(gl_draw_state *draw, ir_stage stage, uint32_t count) {
    static const render_image_unit none;
    for (uint32_t image = count; image < draw->held[stage].image_count; image++) {
        set_image(draw, stage, image, &none, NULL);
    }
    draw->held[stage].image_count = count;
}

static void update_images(gl_context *context, ir_stage stage) {
    const gl_executable *executable = context->program.stages[stage];
    const glsl_linked_stage *linked = executable ? &executable->linked->stages[stage] : NULL;
    uint32_t count = linked ? linked->shader.image_count : 0;
    set_image_count(&context->draw, stage, count);
    for (uint32_t image = 0; image < count; image++) {
        render_image_unit fresh;
        memset(&fresh, 0, sizeof fresh);
        gl_buffer *buffer = gl_image_describe_unit(
            context, executable->uniforms[linked->image_words[image]], &fresh);
        set_image(&context->draw, stage, image, &fresh, buffer);
    }
}

static void update_textures(gl_context *context) {
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        const gl_executable *executable = context->program.stages[stage];
        if (!executable && stage == IR_STAGE_FRAGMENT) {
            executable = context->draw.fixed_fragment;
        }
        const glsl_linked_stage *linked = executable ? &executable->linked->stages[stage] : NULL;
        uint32_t count = linked ? linked->shader.sampler_count : 0;
        set_texture_count(&context->draw, stage, count);
        for (uint32_t sampler = 0; sampler < count; sampler++) {
            uint32_t unit = executable->uniforms[linked->sampler_words[sampler]];
            render_texture fresh;
            memset(&fresh, 0, sizeof fresh);
            gl_buffer *buffer =
                gl_image_describe_texture(context, unit, &linked->sampler_types[sampler], &fresh);
            set_texture(&context->draw, stage, sampler, &fresh, buffer);
        }
        update_images(context, stage);
    }
    context->draw.conflicting_unit = gl_stages_conflicting_unit(context->program.stages);
}

/* These are not compared: a new buffer may have the address of one that was just freed. */
static void update_blocks(gl_context *context) {
    render_state *render = &context->draw.render;
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        const gl_executable *executable = context->program.stages[stage];
        const glsl_linked_stage *linked = executable ? &executable->linked->stages[stage] : NULL;
        for (uint32_t block = 0; linked && block < linked->shader.block_count; block++) {
            uint32_t binding = executable->block_bindings[linked->blocks[block]];
            render->resources[stage].blocks[block] =
                gl_buffer_range_describe(&context->buffers.blocks[binding]);
        }
    }
    for (size_t binding = 0; binding < IR_MAX_COUNTER_BUFFERS; binding++) {
        render->counter_buffers[binding] =
            gl_buffer_range_describe(&context->buffers.counters[binding]);
    }
    context->draw.changes |= RENDER_CHANGED_RESOURCES;
}

static render_counter *counter_of(const gl_context *context, gl_query_slot slot) {
    const gl_query *query = context->queries.active[slot];
    return query ? query->counter : NULL;
}

static void update_counting(gl_context *context) {
    static const gl_feedback idle;
    const gl_feedback *feedback =
        gl_feedback_capturing(&context->feedback) ? context->feedback.bound : &idle;
    render_counting_state *counting = &context->draw.render.counting;
    counting->samples_passed = counter_of(context, GL_SLOT_OCCLUSION);
    for (uint32_t stream = 0; stream < IR_MAX_STREAMS; stream++) {
        counting->primitives_generated[stream] = counter_of(context, GL_SLOT_GENERATED + stream);
        counting->primitives_written[stream] = counter_of(context, GL_SLOT_WRITTEN + stream);
        counting->feedback_vertices[stream] = feedback->vertices[stream];
    }
    for (size_t index = 0; index < RENDER_MAX_FEEDBACK_BUFFERS; index++) {
        counting->feedback[index] = gl_buffer_range_describe(&feedback->ranges[index]);
    }
    context->draw.changes |= RENDER_CHANGED_COUNTING;
}

/* In the order of the gl_dirty bits. */
static void (*const updates[])(gl_context *context) = {
    update_raster,      update_textures, update_blocks,   update_output,
    update_framebuffer, update_program,  update_vertices, update_counting,
};
_Static_assert(1 << BASE_COUNT(updates) == GL_DIRTY_LEGALITY, "each other bit needs an update");

/* The lock must be held, so that no other context sets a bit between the load and the store. */
static uint32_t take_dirty(gl_context *context) {
    uint32_t dirty = gl_dirty_bits(context);
    atomic_store_explicit(&context->foreign_dirty, 0, memory_order_relaxed);
    context->dirty = 0;
    return dirty;
}

/* What could not be made is tried again, with the room that the cached programs took. */
static void recover_from_lack_of_memory(gl_context *context) {
    context->lacked_memory = false;
    context->dirty = GL_DIRTY_ALL;
    gl_program_forget_mixtures(&context->program);
    if (context->legacy.pipeline) {
        gl_fixed_forget_programs(context->legacy.pipeline);
    }
}

void gl_draw_update(gl_context *context) {
    gl_lock(context);
    if (context->lacked_memory) {
        recover_from_lack_of_memory(context);
    }
    /* One update may call for another, as when describing a texture moves its images. */
    while (gl_dirty_bits(context) && !context->lacked_memory) {
        uint32_t dirty = take_dirty(context);
        for (uint32_t left = dirty & ~GL_DIRTY_LEGALITY; left; left &= left - 1) {
            updates[__builtin_ctz(left)](context);
        }
        if (context->legacy.pipeline) {
            gl_fixed_update(context, dirty);
        }
    }
    context->draw.modes = gl_find_legal_modes(context);
    context->draw.has_effect = context->draw.render.program && !context->queries.skips_rendering &&
                               !context->lacked_memory;
    gl_unlock(context);
}

void gl_draw_release_images(gl_draw_state *state, uint32_t dirty) {
    if (dirty & GL_DIRTY_FRAMEBUFFER) {
        set_framebuffer(state, &no_framebuffer);
    }
    for (ir_stage stage = 0; dirty & GL_DIRTY_TEXTURES && stage < IR_STAGE_COUNT; stage++) {
        set_texture_count(state, stage, 0);
        set_image_count(state, stage, 0);
    }
}

void gl_draw_state_free(gl_draw_state *state) {
    gl_draw_release_images(state, GL_DIRTY_ALL);
    base_free(state->ranges);
    render_buffer_destroy(state->stream);
    gl_object_release(state->fixed_fragment);
}

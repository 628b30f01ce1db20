/* The path that every draw call takes, on its context's thread:
 *
 * 1. Its function, in calls.c or indirect.c, checks the arguments.
 * 2. gl_draw_begin brings dirty state up to date (update.c), and tests the mode (legality.c).
 * 3. gl_draw_submit adds the ranges, and gives the call to the renderer. Only the compatibility
 *    profile and arrays in the caller's memory need gl_draw_prepare on the way.
 *
 * That costs a few dozen instructions and no lock, while the state stays the same. */
#pragma once

#include "gl/context.h"

#include <assert.h>

#define GL_RARELY(condition) __builtin_expect(!!(condition), 0)

extern const uint8_t gl_topologies[GL_PATCHES + 1];

/* For debug builds: it catches a change of state that set no dirty bit. */
bool gl_cached_modes_are_right(gl_context *context);

/* Brings in fixed-function state and the caller's own arrays. False if there is nothing to draw. */
bool gl_draw_prepare(gl_context *context, const render_draw_call *call);

/* Says what is legal, but will not give what the caller wants. */
void gl_draw_warn(gl_context *context, const render_draw_call *call);

/* Starts the description of a draw, from one of the state's. NULL after an error. */
BASE_INLINE render_draw_call *gl_draw_begin(gl_context *context, GLenum mode,
                                            render_draw_call *call, bool is_indexed) {
    const gl_legal_modes *modes = &context->draw.modes;
    if (GL_RARELY(gl_dirty_bits(context))) {
        gl_draw_update(context);
    }
    assert(gl_cached_modes_are_right(context));
    if (GL_RARELY(!gl_mode_is_among(mode, is_indexed ? modes->indexed : modes->arrays))) {
        gl_refuse_mode(context, mode, is_indexed);
        return NULL;
    }
    call->topology = gl_topologies[mode];
    return call;
}

BASE_INLINE render_draw_call *gl_draw_begin_arrays(gl_context *context, GLenum mode) {
    return gl_draw_begin(context, mode, &context->draw.array_call, false);
}

/* The three types are two apart. */
BASE_INLINE render_draw_call *gl_draw_begin_indexed(gl_context *context, GLenum mode, GLenum type) {
    uint32_t step = type - GL_UNSIGNED_BYTE;
    if (GL_RARELY(step > GL_UNSIGNED_INT - GL_UNSIGNED_BYTE || step % 2)) {
        gl_fail(context, BAD_ENUM, "type", type);
        return NULL;
    }
    return gl_draw_begin(context, mode, &context->draw.indexed_calls[step / 2], true);
}

/* The one way to the renderer. Returns false if it reports that memory ran out. */
BASE_INLINE bool gl_draw_record(gl_context *context, const render_draw_call *call) {
    gl_draw_state *draw = &context->draw;
    uint32_t changes = draw->changes;
    draw->changes = 0;
    if (GL_RARELY(!render_draw(context->renderer, &draw->render, changes, call))) {
        draw->changes = RENDER_CHANGED_ALL;
        return gl_fail(context, OUT_OF_MEMORY);
    }
    return true;
}

BASE_INLINE void gl_draw_submit(gl_context *context, render_draw_call *call,
                                const render_range *ranges, uint32_t range_count,
                                uint32_t instance_count, uint32_t base_instance) {
    gl_draw_state *draw = &context->draw;
    call->ranges = ranges;
    call->range_count = range_count;
    call->instance_count = instance_count;
    call->base_instance = base_instance;
    bool has_work = draw->has_effect && (!draw->needs_preparing || gl_draw_prepare(context, call));
    if (has_work && !gl_draw_record(context, call)) {
        return;
    }
    if (GL_RARELY(gl_debug_is_heard(&context->debug))) {
        gl_draw_warn(context, call);
    }
}

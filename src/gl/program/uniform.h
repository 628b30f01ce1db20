/* Sets uniforms. The common case is inline in each glUniform* entry point, and takes no lock. */
#pragma once

#include "gl/context.h"

/* A scalar, vector or matrix type as one number, which is never zero. */
BASE_INLINE uint32_t gl_uniform_shape(glsl_scalar scalar, uint32_t columns, uint32_t rows) {
    return (uint32_t)scalar << 8 | columns << 4 | rows;
}

BASE_INLINE glsl_scalar gl_shape_scalar(uint32_t shape) {
    return shape >> 8;
}

BASE_INLINE uint32_t gl_shape_columns(uint32_t shape) {
    return shape >> 4 & 0xf;
}

BASE_INLINE uint32_t gl_shape_rows(uint32_t shape) {
    return shape & 0xf;
}

static inline uint32_t gl_type_words(const glsl_reflected_type *type) {
    return type->is_sampler ? 1 : (uint32_t)type->columns * type->rows;
}

/* Handles every case: arrays, conversions, samplers and errors. */
void gl_set_any_uniform(gl_context *context, GLint location, GLsizei count, uint32_t shape,
                        GLboolean transposes, const void *values);

BASE_INLINE void gl_set_uniform(gl_context *context, GLint location, GLsizei count, uint32_t shape,
                                GLboolean transposes, const void *values) {
    const gl_program_state *state = &context->program;
    if ((GLuint)location < state->location_count && count == 1 && !transposes && values &&
        state->locations[location].plain_shape == shape) {
        memcpy(state->locations[location].words, values,
               sizeof(uint32_t) * gl_shape_columns(shape) * gl_shape_rows(shape));
        context->draw.changes |= RENDER_CHANGED_UNIFORMS;
        return;
    }
    gl_set_any_uniform(context, location, count, shape, transposes, values);
}

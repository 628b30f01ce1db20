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

BASE_INLINE uint32_t gl_shape_words(uint32_t shape) {
    return gl_shape_columns(shape) * gl_shape_rows(shape) *
           (gl_shape_scalar(shape) == GLSL_DOUBLE ? 2 : 1);
}

static inline bool gl_type_holds_unit(const glsl_reflected_type *type) {
    return type->is_sampler || type->is_image;
}

/* How a uniform of the default block is stored. */
static inline uint32_t gl_type_shape(const glsl_reflected_type *type) {
    return gl_type_holds_unit(type) ? gl_uniform_shape(GLSL_INT, 1, 1)
                                    : gl_uniform_shape(type->scalar, type->columns, type->rows);
}

/* Handles every case: arrays, conversions, samplers and errors. */
void gl_set_any_uniform(gl_context *context, GLint location, GLsizei count, uint32_t shape,
                        GLboolean transposes, const void *values);

/* Every glProgramUniform*. */
void gl_set_program_uniform(gl_context *context, GLuint program, GLint location, GLsizei count,
                            uint32_t shape, GLboolean transposes, const void *values);

BASE_INLINE void gl_set_uniform(gl_context *context, GLint location, GLsizei count, uint32_t shape,
                                GLboolean transposes, const void *values) {
    const gl_program_state *state = &context->program;
    if ((GLuint)location < state->location_count && count == 1 && !transposes && values &&
        state->locations[location].plain_shape == shape) {
        memcpy(state->locations[location].words, values, sizeof(uint32_t) * gl_shape_words(shape));
        context->draw.changes |= RENDER_CHANGED_UNIFORMS;
        return;
    }
    gl_set_any_uniform(context, location, count, shape, transposes, values);
}

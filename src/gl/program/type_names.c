/* OpenGL's name for each type of GLSL. */
#include "gl/context.h"

#define VECTORS(scalar) \
    { GL_##scalar, GL_##scalar##_VEC2, GL_##scalar##_VEC3, GL_##scalar##_VEC4 }

/* By scalar and then rows. */
static const uint16_t vector_names[][4] = {
    [GLSL_FLOAT] = VECTORS(FLOAT),       [GLSL_INT] = VECTORS(INT),
    [GLSL_UINT] = VECTORS(UNSIGNED_INT), [GLSL_BOOL] = VECTORS(BOOL),
    [GLSL_DOUBLE] = VECTORS(DOUBLE),
};

/* By columns and then rows. */
static const uint16_t float_matrix_names[3][3] = {
    {GL_FLOAT_MAT2, GL_FLOAT_MAT2x3, GL_FLOAT_MAT2x4},
    {GL_FLOAT_MAT3x2, GL_FLOAT_MAT3, GL_FLOAT_MAT3x4},
    {GL_FLOAT_MAT4x2, GL_FLOAT_MAT4x3, GL_FLOAT_MAT4},
};

static const uint16_t double_matrix_names[3][3] = {
    {GL_DOUBLE_MAT2, GL_DOUBLE_MAT2x3, GL_DOUBLE_MAT2x4},
    {GL_DOUBLE_MAT3x2, GL_DOUBLE_MAT3, GL_DOUBLE_MAT3x4},
    {GL_DOUBLE_MAT4x2, GL_DOUBLE_MAT4x3, GL_DOUBLE_MAT4},
};

#define BY_SCALAR(name) \
    { GL_##name, GL_INT_##name, GL_UNSIGNED_INT_##name }
#define OPAQUE(target, shadow) \
    { BY_SCALAR(SAMPLER_##target), BY_SCALAR(IMAGE_##target), shadow }

static const struct {
    uint16_t samplers[3], images[3];
    uint16_t shadow;
} opaque_names[IR_TEXTURE_TARGET_COUNT] = {
    [IR_TEXTURE_1D] = OPAQUE(1D, GL_SAMPLER_1D_SHADOW),
    [IR_TEXTURE_2D] = OPAQUE(2D, GL_SAMPLER_2D_SHADOW),
    [IR_TEXTURE_3D] = OPAQUE(3D, GL_NONE),
    [IR_TEXTURE_CUBE] = OPAQUE(CUBE, GL_SAMPLER_CUBE_SHADOW),
    [IR_TEXTURE_RECTANGLE] = OPAQUE(2D_RECT, GL_SAMPLER_2D_RECT_SHADOW),
    [IR_TEXTURE_1D_ARRAY] = OPAQUE(1D_ARRAY, GL_SAMPLER_1D_ARRAY_SHADOW),
    [IR_TEXTURE_2D_ARRAY] = OPAQUE(2D_ARRAY, GL_SAMPLER_2D_ARRAY_SHADOW),
    [IR_TEXTURE_CUBE_ARRAY] = OPAQUE(CUBE_MAP_ARRAY, GL_SAMPLER_CUBE_MAP_ARRAY_SHADOW),
    [IR_TEXTURE_BUFFER] = OPAQUE(BUFFER, GL_NONE),
    [IR_TEXTURE_2D_MULTISAMPLE] = OPAQUE(2D_MULTISAMPLE, GL_NONE),
    [IR_TEXTURE_2D_MULTISAMPLE_ARRAY] = OPAQUE(2D_MULTISAMPLE_ARRAY, GL_NONE),
};

GLenum gl_type_name(const glsl_reflected_type *type) {
    if (type->is_counter) {
        return GL_UNSIGNED_INT_ATOMIC_COUNTER;
    }
    if (type->is_image) {
        return opaque_names[type->target].images[type->scalar];
    }
    if (type->is_sampler) {
        return type->is_shadow ? opaque_names[type->target].shadow
                               : opaque_names[type->target].samplers[type->scalar];
    }
    if (type->columns > 1) {
        const uint16_t(*names)[3] =
            type->scalar == GLSL_DOUBLE ? double_matrix_names : float_matrix_names;
        return names[type->columns - 2][type->rows - 2];
    }
    return type->rows ? vector_names[type->scalar][type->rows - 1] : GL_NONE;
}

/* The compatibility profile's built-in uniforms, as block IR_FIXED_STATE_BLOCK holds them.
 *
 * Like the default block it is packed with no padding, and each struct has GLSL's own members in
 * GLSL's order. No routine sees this block: the GL layer moves the words that a shader reads into
 * its default block. */
#pragma once

#include "ir/shader.h"

enum {
    GLSL_MAX_LIGHTS = 8,
    GLSL_MAX_TEXTURE_COORDINATES = IR_MAX_TEXTURE_COORDINATES,
    GLSL_MAX_FIXED_TEXTURES = 8,
};

/* The forms of a matrix: gl_ModelViewMatrix, gl_ModelViewMatrixTranspose and so on. */
typedef enum glsl_matrix_form {
    GLSL_MATRIX_PLAIN,
    GLSL_MATRIX_TRANSPOSE,
    GLSL_MATRIX_INVERSE,
    GLSL_MATRIX_INVERSE_TRANSPOSE,
    GLSL_MATRIX_FORM_COUNT,
} glsl_matrix_form;

typedef struct glsl_point_parameters {
    float size, size_min, size_max, fade_threshold_size;
    float attenuation[3]; /* Constant, linear, quadratic. */
} glsl_point_parameters;

typedef struct glsl_material_parameters {
    float emission[4], ambient[4], diffuse[4], specular[4];
    float shininess;
} glsl_material_parameters;

typedef struct glsl_light_parameters {
    float ambient[4], diffuse[4], specular[4], position[4], half_vector[4];
    float spot_direction[3];
    float spot_exponent, spot_cutoff, spot_cos_cutoff;
    float attenuation[3];
} glsl_light_parameters;

typedef struct glsl_light_products {
    float ambient[4], diffuse[4], specular[4];
} glsl_light_products;

typedef struct glsl_fog_parameters {
    float color[4];
    float density, start, end, scale;
} glsl_fog_parameters;

/* Face 0 is the front. Planes come as S, T, R and Q. */
typedef struct glsl_fixed_state {
    float model_view[GLSL_MATRIX_FORM_COUNT][16];
    float projection[GLSL_MATRIX_FORM_COUNT][16];
    float model_view_projection[GLSL_MATRIX_FORM_COUNT][16];
    float normal_matrix[9];
    float normal_scale;
    float texture_matrices[GLSL_MATRIX_FORM_COUNT][GLSL_MAX_TEXTURE_COORDINATES][16];

    glsl_light_parameters lights[GLSL_MAX_LIGHTS];
    float light_model_ambient[4];
    glsl_material_parameters materials[2];
    float scene_colors[2][4]; /* gl_FrontLightModelProduct and gl_BackLightModelProduct. */
    glsl_light_products light_products[2][GLSL_MAX_LIGHTS];

    float clip_planes[IR_MAX_CLIP_DISTANCES][4];
    float eye_planes[4][GLSL_MAX_TEXTURE_COORDINATES][4];
    float object_planes[4][GLSL_MAX_TEXTURE_COORDINATES][4];
    float texture_environment_colors[GLSL_MAX_FIXED_TEXTURES][4];
    glsl_point_parameters point;
    glsl_fog_parameters fog;
} glsl_fixed_state;

/* Arithmetic on 4 x 4 matrices. Plain values: any thread may call. */
#pragma once

#include "gl/legacy/state.h"

extern const gl_matrix gl_identity;

gl_matrix gl_matrix_product(const gl_matrix *left, const gl_matrix *right);
gl_matrix gl_matrix_transpose(const gl_matrix *matrix);
/* The identity, if there is no inverse. */
gl_matrix gl_matrix_inverse(const gl_matrix *matrix);
bool gl_matrix_is_identity(const gl_matrix *matrix);

/* matrix x column, and row x matrix. The result may be the vector. */
void gl_transform_point(const gl_matrix *matrix, const float column[4], float result[4]);
void gl_transform_plane(const gl_matrix *matrix, const float row[4], float result[4]);

/* Exact at right angles, and the same with every C library. */
void gl_sine_and_cosine(double degrees, double *sine, double *cosine);

static inline const gl_matrix *gl_current_matrix(const gl_legacy_state *legacy,
                                                 gl_stack_number number) {
    return &legacy->stacks[number].matrices[legacy->stacks[number].top];
}

/* From object coordinates, by the current model-view matrix. */
void gl_plane_to_eye(const gl_legacy_state *legacy, const float plane[4], float result[4]);

/* The std140 layout, in bytes. It serves for shared and packed blocks too. */
#pragma once

#include "glsl/types.h"

enum {
    GLSL_STD140_ROW = 16
};
uint32_t glsl_std140_alignment(const glsl_type *type, bool is_row_major);
uint32_t glsl_std140_size(const glsl_type *type, bool is_row_major);
uint32_t glsl_std140_stride(const glsl_type *element, bool is_row_major);
/* Between the columns of a matrix, or its rows. */
uint32_t glsl_std140_matrix_stride(const glsl_type *matrix, bool is_row_major);
/* Of one word of a value. */
uint32_t glsl_std140_offset(const glsl_type *type, uint32_t word, bool is_row_major);
/* Places a member at or after `*end`, which it moves on, and returns the member's offset. */
uint32_t glsl_std140_place(const glsl_type *type, bool is_row_major, uint32_t *end);

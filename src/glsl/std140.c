/* The alignments, sizes and offsets of std140. A struct's are kept in its type. */
#include "glsl/std140.h"

static uint32_t vector_alignment(glsl_scalar scalar, uint32_t count) {
    return (count == 3 ? 4 : count) * glsl_width(scalar) * 4;
}

uint32_t glsl_std140_matrix_stride(const glsl_type *matrix, bool is_row_major) {
    uint32_t count = is_row_major ? matrix->columns : matrix->rows;
    return base_max_unsigned(vector_alignment(matrix->scalar, count), GLSL_STD140_ROW);
}

uint32_t glsl_std140_alignment(const glsl_type *type, bool is_row_major) {
    if (glsl_is_array(type)) {
        return base_max_unsigned(glsl_std140_alignment(type->element, is_row_major),
                                 GLSL_STD140_ROW);
    }
    if (!glsl_is_numeric(type)) {
        return base_max_unsigned(type->std140_alignment[is_row_major], GLSL_STD140_ROW);
    }
    return glsl_is_matrix(type) ? glsl_std140_matrix_stride(type, is_row_major)
                                : vector_alignment(type->scalar, type->rows);
}

uint32_t glsl_std140_size(const glsl_type *type, bool is_row_major) {
    if (glsl_is_array(type)) {
        return type->length * glsl_std140_stride(type->element, is_row_major);
    }
    if (type->kind == GLSL_TYPE_STRUCT) {
        return (uint32_t)base_align(type->std140_size[is_row_major],
                                    glsl_std140_alignment(type, is_row_major));
    }
    if (glsl_is_matrix(type)) {
        return (is_row_major ? type->rows : type->columns) *
               glsl_std140_matrix_stride(type, is_row_major);
    }
    return type->words * 4;
}

uint32_t glsl_std140_stride(const glsl_type *element, bool is_row_major) {
    uint32_t alignment = glsl_std140_alignment(element, is_row_major);
    return (uint32_t)base_align(glsl_std140_size(element, is_row_major),
                                base_max_unsigned(alignment, GLSL_STD140_ROW));
}

uint32_t glsl_std140_offset(const glsl_type *type, uint32_t word, bool is_row_major) {
    if (glsl_is_array(type)) {
        const glsl_type *element = type->element;
        return word / element->words * glsl_std140_stride(element, is_row_major) +
               glsl_std140_offset(element, word % element->words, is_row_major);
    }
    if (type->kind == GLSL_TYPE_STRUCT) {
        const glsl_field *field = glsl_field_at(type, word);
        return field->std140_offset[is_row_major] +
               glsl_std140_offset(field->type, word - field->first_word, is_row_major);
    }
    if (!glsl_is_matrix(type)) {
        return word * 4;
    }
    uint32_t width = glsl_width(type->scalar);
    uint32_t column = word / width / type->rows;
    uint32_t row = word / width % type->rows;
    return (is_row_major ? row : column) * glsl_std140_matrix_stride(type, is_row_major) +
           ((is_row_major ? column : row) * width + word % width) * 4;
}

uint32_t glsl_std140_place(const glsl_type *type, bool is_row_major, uint32_t *end) {
    uint32_t offset = (uint32_t)base_align(*end, glsl_std140_alignment(type, is_row_major));
    *end = offset + glsl_std140_size(type, is_row_major);
    return offset;
}

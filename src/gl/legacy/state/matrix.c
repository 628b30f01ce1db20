/* Products, inverses and sines, which give the same bits on every processor. */
#include "gl/legacy/state/matrix.h"

#include <math.h>

const gl_matrix gl_identity = {{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1}};

void gl_transform_point(const gl_matrix *matrix, const float column[4], float result[4]) {
    const float *values = matrix->values;
    float sums[4];
    for (size_t row = 0; row < 4; row++) {
        sums[row] = values[row] * column[0] + values[4 + row] * column[1] +
                    values[8 + row] * column[2] + values[12 + row] * column[3];
    }
    memcpy(result, sums, sizeof sums);
}

void gl_transform_plane(const gl_matrix *matrix, const float row[4], float result[4]) {
    gl_matrix transpose = gl_matrix_transpose(matrix);
    gl_transform_point(&transpose, row, result);
}

void gl_plane_to_eye(const gl_legacy_state *legacy, const float plane[4], float result[4]) {
    gl_matrix inverse = gl_matrix_inverse(gl_current_matrix(legacy, GL_STACK_MODEL_VIEW));
    gl_transform_plane(&inverse, plane, result);
}

gl_matrix gl_matrix_product(const gl_matrix *left, const gl_matrix *right) {
    gl_matrix product;
    for (size_t column = 0; column < 4; column++) {
        gl_transform_point(left, right->values + 4 * column, product.values + 4 * column);
    }
    return product;
}

gl_matrix gl_matrix_transpose(const gl_matrix *matrix) {
    gl_matrix transpose;
    for (size_t i = 0; i < 16; i++) {
        transpose.values[i] = matrix->values[i % 4 * 4 + i / 4];
    }
    return transpose;
}

bool gl_matrix_is_identity(const gl_matrix *matrix) {
    bool is_identity = true;
    for (size_t i = 0; i < 16; i++) {
        is_identity &= matrix->values[i] == gl_identity.values[i];
    }
    return is_identity;
}

/* The determinant of what is left without one column and one row, with its sign. */
static double cofactor(const gl_matrix *matrix, size_t column, size_t row) {
    const float *a = matrix->values + (column + 1) % 4 * 4;
    const float *b = matrix->values + (column + 2) % 4 * 4;
    const float *c = matrix->values + (column + 3) % 4 * 4;
    size_t i = (row + 1) % 4;
    size_t j = (row + 2) % 4;
    size_t k = (row + 3) % 4;
    double minor = a[i] * ((double)b[j] * c[k] - (double)b[k] * c[j]) +
                   a[j] * ((double)b[k] * c[i] - (double)b[i] * c[k]) +
                   a[k] * ((double)b[i] * c[j] - (double)b[j] * c[i]);
    return (column + row) % 2 ? -minor : minor;
}

gl_matrix gl_matrix_inverse(const gl_matrix *matrix) {
    double cofactors[16];
    double determinant = 0;
    for (size_t i = 0; i < 16; i++) {
        cofactors[i] = cofactor(matrix, i % 4, i / 4);
    }
    for (size_t row = 0; row < 4; row++) {
        determinant += matrix->values[row] * cofactors[4 * row];
    }

    gl_matrix inverse = gl_identity;
    for (size_t i = 0; determinant != 0 && i < 16; i++) {
        inverse.values[i] = (float)(cofactors[i] / determinant);
    }
    return inverse;
}

void gl_sine_and_cosine(double degrees, double *sine, double *cosine) {
    enum {
        LAST_TERM = 18
    };
    double turned = isfinite(degrees) ? fmod(degrees, 360) + 360 : 0;
    int quarters = (int)(turned / 90 + 0.5);
    double angle = (turned - 90 * quarters) * (M_PI / 180);

    /* Taylor's series, from the inside out. */
    double odd = 1;
    double even = 1;
    for (int power = LAST_TERM; power > 0; power -= 2) {
        odd = 1 - odd * angle * angle / (power * (power + 1));
        even = 1 - even * angle * angle / (power * (power - 1));
    }
    const double sines[] = {odd * angle, even, -odd * angle, -even};
    *sine = sines[quarters % 4];
    *cosine = sines[(quarters + 1) % 4];
}

/* The matrix stacks, and clip planes. */
#include "gl/context.h"

#include "gl/legacy/state/matrix.h"
#include "gl/legacy/state/parameters.h"

#include <math.h>

/* What follows from each kind of stack. */
static const uint32_t dependents[] = {
    [GL_STACK_MODEL_VIEW] = GL_DERIVED_MODEL_VIEW | GL_DERIVED_MODEL_VIEW_INVERSE |
                            GL_DERIVED_PRODUCT | GL_DERIVED_PRODUCT_INVERSE,
    [GL_STACK_PROJECTION] = GL_DERIVED_PROJECTION | GL_DERIVED_PRODUCT | GL_DERIVED_PRODUCT_INVERSE,
    [GL_STACK_TEXTURE] = GL_DERIVED_TEXTURE_MATRICES,
};

/* NULL after an error. */
static gl_matrix_stack *stack_for(gl_context *context, GLenum mode) {
    gl_matrix_stack *stacks = context->legacy.stacks;
    if (mode != GL_TEXTURE) {
        return &stacks[mode == GL_MODELVIEW ? GL_STACK_MODEL_VIEW : GL_STACK_PROJECTION];
    }
    return gl_active_fixed_unit(context) ? &stacks[GL_STACK_TEXTURE + context->image.active_unit]
                                         : NULL;
}

static gl_matrix_stack *stack_to_change(gl_context *context) {
    GLenum mode = context->legacy.transform.matrix_mode;
    context->legacy.stale |= dependents[mode - GL_MODELVIEW];
    if (mode == GL_TEXTURE) {
        gl_legacy_touch(context, 0);
    }
    return stack_for(context, mode);
}

GL_LOCK_FREE void gl_matrix_mode(gl_context *context, GLenum mode) {
    if (gl_check_choice(context, "mode", mode, GL_MODELVIEW, GL_TEXTURE)) {
        context->legacy.transform.matrix_mode = mode;
    }
}

GL_LOCK_FREE void gl_push_matrix(gl_context *context) {
    gl_matrix_stack *stack = stack_for(context, context->legacy.transform.matrix_mode);
    if (stack && (stack->top + 1 < GL_LIMIT_MATRIX_DEPTH ||
                  gl_fail(context, MATRIX_OVERFLOW, GL_LIMIT_MATRIX_DEPTH))) {
        stack->matrices[stack->top + 1] = stack->matrices[stack->top];
        stack->top++;
    }
}

GL_LOCK_FREE void gl_pop_matrix(gl_context *context) {
    gl_matrix_stack *stack = stack_to_change(context);
    if (stack && (stack->top || gl_fail(context, MATRIX_UNDERFLOW))) {
        stack->top--;
    }
}

static void load(gl_context *context, const gl_matrix *matrix) {
    gl_matrix_stack *stack = stack_to_change(context);
    if (stack) {
        stack->matrices[stack->top] = *matrix;
    }
}

static void multiply(gl_context *context, const gl_matrix *matrix) {
    gl_matrix_stack *stack = stack_to_change(context);
    if (stack) {
        stack->matrices[stack->top] = gl_matrix_product(&stack->matrices[stack->top], matrix);
    }
}

static void take_matrix(gl_context *context, GLenum type, const void *values, bool transposes,
                        void (*apply)(gl_context *, const gl_matrix *)) {
    gl_matrix matrix;
    if (gl_take_numbers(context, (gl_numbers){type, true, values}, 16, matrix.values)) {
        matrix = transposes ? gl_matrix_transpose(&matrix) : matrix;
        apply(context, &matrix);
    }
}

GL_LOCK_FREE void gl_load_identity(gl_context *context) {
    load(context, &gl_identity);
}

GL_LOCK_FREE void gl_load_matrixf(gl_context *context, const GLfloat *m) {
    take_matrix(context, GL_FLOAT, m, false, load);
}

GL_LOCK_FREE void gl_load_matrixd(gl_context *context, const GLdouble *m) {
    take_matrix(context, GL_DOUBLE, m, false, load);
}

GL_LOCK_FREE void gl_load_transpose_matrixf(gl_context *context, const GLfloat *m) {
    take_matrix(context, GL_FLOAT, m, true, load);
}

GL_LOCK_FREE void gl_load_transpose_matrixd(gl_context *context, const GLdouble *m) {
    take_matrix(context, GL_DOUBLE, m, true, load);
}

GL_LOCK_FREE void gl_mult_matrixf(gl_context *context, const GLfloat *m) {
    take_matrix(context, GL_FLOAT, m, false, multiply);
}

GL_LOCK_FREE void gl_mult_matrixd(gl_context *context, const GLdouble *m) {
    take_matrix(context, GL_DOUBLE, m, false, multiply);
}

GL_LOCK_FREE void gl_mult_transpose_matrixf(gl_context *context, const GLfloat *m) {
    take_matrix(context, GL_FLOAT, m, true, multiply);
}

GL_LOCK_FREE void gl_mult_transpose_matrixd(gl_context *context, const GLdouble *m) {
    take_matrix(context, GL_DOUBLE, m, true, multiply);
}

GL_LOCK_FREE void gl_translatef(gl_context *context, GLfloat x, GLfloat y, GLfloat z) {
    multiply(context, &(gl_matrix){{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, z, 1}});
}

GL_LOCK_FREE void gl_translated(gl_context *context, GLdouble x, GLdouble y, GLdouble z) {
    gl_translatef(context, (GLfloat)x, (GLfloat)y, (GLfloat)z);
}

GL_LOCK_FREE void gl_scalef(gl_context *context, GLfloat x, GLfloat y, GLfloat z) {
    multiply(context, &(gl_matrix){{[0] = x, [5] = y, [10] = z, [15] = 1}});
}

GL_LOCK_FREE void gl_scaled(gl_context *context, GLdouble x, GLdouble y, GLdouble z) {
    gl_scalef(context, (GLfloat)x, (GLfloat)y, (GLfloat)z);
}

/* With no axis there is no rotation. */
GL_LOCK_FREE void gl_rotated(gl_context *context, GLdouble angle, GLdouble x, GLdouble y,
                             GLdouble z) {
    double length = sqrt(x * x + y * y + z * z);
    gl_matrix rotation = gl_identity;
    double sine;
    double cosine;
    gl_sine_and_cosine(angle, &sine, &cosine);
    for (size_t column = 0; length > 0 && column < 3; column++) {
        const double axis[3] = {x / length, y / length, z / length};
        for (size_t step = 0; step < 3; step++) {
            size_t row = (column + step) % 3;
            const double turns[3] = {cosine, sine * axis[(column + 2) % 3],
                                     -sine * axis[(column + 1) % 3]};
            rotation.values[4 * column + row] =
                (float)(axis[row] * axis[column] * (1 - cosine) + turns[step]);
        }
    }
    multiply(context, &rotation);
}

GL_LOCK_FREE void gl_rotatef(gl_context *context, GLfloat angle, GLfloat x, GLfloat y, GLfloat z) {
    gl_rotated(context, angle, x, y, z);
}

GL_LOCK_FREE void gl_ortho(gl_context *context, GLdouble left, GLdouble right, GLdouble bottom,
                           GLdouble top, GLdouble zNear, GLdouble zFar) {
    if (left == right || bottom == top || zNear == zFar) {
        gl_fail(context, VOLUME_EMPTY);
        return;
    }
    gl_matrix matrix = {{
        [0] = (float)(2 / (right - left)),
        [5] = (float)(2 / (top - bottom)),
        [10] = (float)(2 / (zNear - zFar)),
        [12] = (float)((right + left) / (left - right)),
        [13] = (float)((top + bottom) / (bottom - top)),
        [14] = (float)((zFar + zNear) / (zNear - zFar)),
        [15] = 1,
    }};
    multiply(context, &matrix);
}

GL_LOCK_FREE void gl_frustum(gl_context *context, GLdouble left, GLdouble right, GLdouble bottom,
                             GLdouble top, GLdouble zNear, GLdouble zFar) {
    if (left == right || bottom == top || zNear == zFar) {
        gl_fail(context, VOLUME_EMPTY);
        return;
    }
    if (zNear <= 0 || zFar <= 0) {
        gl_fail(context, FRUSTUM_BEHIND_EYE, zNear, zFar);
        return;
    }
    gl_matrix matrix = {{
        [0] = (float)(2 * zNear / (right - left)),
        [5] = (float)(2 * zNear / (top - bottom)),
        [8] = (float)((right + left) / (right - left)),
        [9] = (float)((top + bottom) / (top - bottom)),
        [10] = (float)((zFar + zNear) / (zNear - zFar)),
        [11] = -1,
        [14] = (float)(2 * zFar * zNear / (zNear - zFar)),
    }};
    multiply(context, &matrix);
}

static float *find_plane(gl_context *context, GLenum plane) {
    if (!gl_check_choice(context, "plane", plane, GL_CLIP_PLANE0,
                         GL_CLIP_PLANE0 + IR_MAX_CLIP_DISTANCES - 1)) {
        return NULL;
    }
    return context->legacy.transform.clip_planes[plane - GL_CLIP_PLANE0];
}

GL_LOCK_FREE void gl_clip_plane(gl_context *context, GLenum plane, const GLdouble *equation) {
    float *stored = find_plane(context, plane);
    if (stored && gl_take_numbers(context, (gl_numbers){GL_DOUBLE, true, equation}, 4, stored)) {
        gl_plane_to_eye(&context->legacy, stored, stored);
        context->legacy.stale |= GL_DERIVED_REST;
    }
}

GL_LOCK_FREE void gl_get_clip_plane(gl_context *context, GLenum plane, GLdouble *equation) {
    const float *stored = find_plane(context, plane);
    if (stored) {
        gl_floats_return(context, stored, 4, GL_VALUE_FLOAT, GL_RESULT_DOUBLE, equation);
    }
}

bool gl_get_matrix(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    bool transposes = name >= GL_TRANSPOSE_MODELVIEW_MATRIX;
    GLenum first = transposes ? GL_TRANSPOSE_MODELVIEW_MATRIX : GL_MODELVIEW_MATRIX;
    const gl_matrix_stack *stack = stack_for(context, GL_MODELVIEW + name - first);
    (void)index;
    if (stack) {
        gl_matrix matrix = stack->matrices[stack->top];
        matrix = transposes ? gl_matrix_transpose(&matrix) : matrix;
        *value = gl_floats_value(matrix.values, 16, GL_VALUE_FLOAT);
    }
    return stack;
}

bool gl_get_matrix_depth(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    const gl_matrix_stack *stack =
        stack_for(context, GL_MODELVIEW + name - GL_MODELVIEW_STACK_DEPTH);
    (void)index;
    value->integers[0] = stack ? stack->top + 1 : 0;
    return stack;
}

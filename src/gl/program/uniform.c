/* Sets and reads the uniforms of the default block. */
#include "gl/program/uniform.h"

/* One glUniform* call. */
typedef struct uniform_write {
    const glsl_resource *uniform;
    uint32_t *words;
    uint32_t count, shape;
    bool transposes;
    const uint32_t *values;
} uniform_write;

static const gl_uniform_location *find_location(gl_context *context,
                                                const gl_executable *executable, GLint location) {
    if ((GLuint)location < executable->linked->location_count &&
        executable->locations[location].words) {
        return &executable->locations[location];
    }
    gl_fail(context, UNIFORM_LOCATION, location);
    return NULL;
}

static bool accepts(const glsl_reflected_type *type, uint32_t shape) {
    glsl_scalar given = gl_shape_scalar(shape);
    if (type->scalar == GLSL_BOOL && given != GLSL_DOUBLE) {
        return shape == gl_uniform_shape(given, type->columns, type->rows);
    }
    return shape == gl_type_shape(type);
}

static void write_units(gl_context *context, const uniform_write *write) {
    int units = write->uniform->type.is_image ? GLSL_IMAGE_UNITS : GL_LIMIT_TEXTURE_UNITS;
    for (uint32_t element = 0; element < write->count; element++) {
        if (write->values[element] >= (uint32_t)units) {
            gl_fail(context, SAMPLER_UNIT, write->uniform->name, (int)write->values[element],
                    units);
            return;
        }
    }
    gl_lock(context);
    if (memcmp(write->words, write->values, write->count * sizeof(uint32_t)) != 0) {
        memcpy(write->words, write->values, write->count * sizeof(uint32_t));
        gl_mark_shared(context, GL_DIRTY_TEXTURES);
    }
    gl_unlock(context);
}

/* A float's sign is dropped, so that -0.0 is false. */
static void write_booleans(const uniform_write *write) {
    uint32_t bits = gl_shape_scalar(write->shape) == GLSL_FLOAT ? INT32_MAX : UINT32_MAX;
    for (uint32_t index = 0; index < write->count * gl_shape_rows(write->shape); index++) {
        uint32_t word;
        memcpy(&word, &write->values[index], sizeof word);
        write->words[index] = (word & bits) != 0;
    }
}

static void write_transposed(const uniform_write *write) {
    uint32_t columns = gl_shape_columns(write->shape);
    uint32_t rows = gl_shape_rows(write->shape);
    uint32_t words = gl_shape_scalar(write->shape) == GLSL_DOUBLE ? 2 : 1;
    uint32_t *next = write->words;
    for (uint32_t element = 0; element < write->count; element++) {
        const uint32_t *matrix = write->values + element * gl_shape_words(write->shape);
        for (uint32_t column = 0; column < columns; column++) {
            for (uint32_t row = 0; row < rows; row++, next += words) {
                memcpy(next, &matrix[(row * columns + column) * words], words * sizeof(uint32_t));
            }
        }
    }
}

static void perform(gl_context *context, const uniform_write *write) {
    const glsl_reflected_type *type = &write->uniform->type;
    if (gl_type_holds_unit(type)) {
        write_units(context, write);
        return;
    }
    if (type->scalar == GLSL_BOOL) {
        write_booleans(write);
    } else if (write->transposes) {
        write_transposed(write);
    } else {
        memcpy(write->words, write->values,
               write->count * gl_shape_words(write->shape) * sizeof(uint32_t));
    }
    context->draw.changes |= RENDER_CHANGED_UNIFORMS;
}

/* Checks the call against its uniform, and cuts it to the elements that are left of the array. */
static bool aim(gl_context *context, const gl_executable *executable, GLint location,
                uniform_write *write) {
    const gl_uniform_location *place = find_location(context, executable, location);
    if (!place) {
        return false;
    }
    const glsl_resource *uniform = &executable->linked->uniforms.items[place->uniform];
    if (!accepts(&uniform->type, write->shape)) {
        return gl_fail(context, UNIFORM_TYPE, uniform->name, gl_type_name(&uniform->type));
    }
    if (write->count > 1 && !uniform->array_length) {
        return gl_fail(context, UNIFORM_NOT_ARRAY, (int)write->count, uniform->name);
    }
    write->uniform = uniform;
    write->words = place->words;
    write->count =
        base_min_unsigned(write->count, gl_resource_size(uniform) - (location - uniform->location));
    return write->count && gl_check_pointer(context, "value", write->values);
}

static void set(gl_context *context, const gl_executable *executable, GLint location, GLsizei count,
                uint32_t shape, GLboolean transposes, const void *values) {
    uniform_write write = {
        .count = count, .shape = shape, .transposes = transposes, .values = values};
    if (gl_check_not_negative(context, "count", count) && location != -1 &&
        aim(context, executable, location, &write)) {
        perform(context, &write);
    }
}

void gl_set_any_uniform(gl_context *context, GLint location, GLsizei count, uint32_t shape,
                        GLboolean transposes, const void *values) {
    if (context->program.executable) {
        set(context, context->program.executable, location, count, shape, transposes, values);
    } else {
        gl_fail(context, NO_CURRENT_PROGRAM);
    }
}

void gl_set_program_uniform(gl_context *context, GLuint program, GLint location, GLsizei count,
                            uint32_t shape, GLboolean transposes, const void *values) {
    gl_lock(context);
    const gl_executable *executable = gl_executable_find(context, program);
    if (executable) {
        set(context, executable, location, count, shape, transposes, values);
    }
    gl_unlock(context);
}

static void get(gl_context *context, GLuint program, GLint location, GLsizei capacity,
                gl_result_type type, void *results) {
    const gl_executable *executable = gl_executable_find(context, program);
    const gl_uniform_location *place =
        executable ? find_location(context, executable, location) : NULL;
    if (!place) {
        return;
    }
    uint32_t shape = gl_type_shape(&executable->linked->uniforms.items[place->uniform].type);
    uint32_t count = gl_shape_columns(shape) * gl_shape_rows(shape);
    size_t size = count * (type == GL_RESULT_DOUBLE ? sizeof(GLdouble) : sizeof(GLint));
    if (capacity < (GLsizei)size) {
        gl_fail(context, UNIFORM_DOES_NOT_FIT, capacity, size);
        return;
    }
    gl_words_return(context, place->words, count, gl_shape_scalar(shape), type, results);
}

void gl_get_uniformfv(gl_context *context, GLuint program, GLint location, GLfloat *params) {
    get(context, program, location, INT32_MAX, GL_RESULT_FLOAT, params);
}

void gl_getn_uniformfv_arb(gl_context *context, GLuint program, GLint location, GLsizei bufSize,
                           GLfloat *params) {
    get(context, program, location, bufSize, GL_RESULT_FLOAT, params);
}

void gl_get_uniformdv(gl_context *context, GLuint program, GLint location, GLdouble *params) {
    get(context, program, location, INT32_MAX, GL_RESULT_DOUBLE, params);
}

void gl_getn_uniformdv_arb(gl_context *context, GLuint program, GLint location, GLsizei bufSize,
                           GLdouble *params) {
    get(context, program, location, bufSize, GL_RESULT_DOUBLE, params);
}

void gl_get_uniformiv(gl_context *context, GLuint program, GLint location, GLint *params) {
    get(context, program, location, INT32_MAX, GL_RESULT_INT, params);
}

void gl_getn_uniformiv_arb(gl_context *context, GLuint program, GLint location, GLsizei bufSize,
                           GLint *params) {
    get(context, program, location, bufSize, GL_RESULT_INT, params);
}

void gl_get_uniformuiv(gl_context *context, GLuint program, GLint location, GLuint *params) {
    get(context, program, location, INT32_MAX, GL_RESULT_UINT, params);
}

void gl_getn_uniformuiv_arb(gl_context *context, GLuint program, GLint location, GLsizei bufSize,
                            GLuint *params) {
    get(context, program, location, bufSize, GL_RESULT_UINT, params);
}

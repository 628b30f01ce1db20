/* The extents of parameters and of queries' results. Where a length is itself state, it is asked
 * for as a program would ask. */
#include "fuzz/calls/extents.h"

enum {
    LONGEST_NAME = 256
};

/* clang-format off */
static const GLenum pairs[] = {
    GL_ALIASED_LINE_WIDTH_RANGE, GL_ALIASED_POINT_SIZE_RANGE, GL_DEPTH_RANGE, GL_MAP1_GRID_DOMAIN,
    GL_MAP2_GRID_SEGMENTS, GL_MAX_VIEWPORT_DIMS, GL_PATCH_DEFAULT_INNER_LEVEL, GL_POINT_SIZE_RANGE,
    GL_POLYGON_MODE, GL_SAMPLE_POSITION, GL_SMOOTH_LINE_WIDTH_RANGE, GL_VIEWPORT_BOUNDS_RANGE, 0,
};

static const GLenum triples[] = {
    GL_COLOR_INDEXES, GL_CURRENT_NORMAL, GL_POINT_DISTANCE_ATTENUATION, GL_SPOT_DIRECTION, 0,
};

static const GLenum quadruples[] = {
    GL_ACCUM_CLEAR_VALUE, GL_AMBIENT, GL_AMBIENT_AND_DIFFUSE, GL_BLEND_COLOR, GL_COLOR,
    GL_COLOR_CLEAR_VALUE, GL_COLOR_WRITEMASK, GL_CURRENT_COLOR, GL_CURRENT_RASTER_COLOR,
    GL_CURRENT_RASTER_POSITION, GL_CURRENT_RASTER_SECONDARY_COLOR, GL_CURRENT_RASTER_TEXTURE_COORDS,
    GL_CURRENT_SECONDARY_COLOR, GL_CURRENT_TEXTURE_COORDS, GL_CURRENT_VERTEX_ATTRIB, GL_DIFFUSE,
    GL_EMISSION, GL_EYE_PLANE, GL_FOG_COLOR, GL_LIGHT_MODEL_AMBIENT, GL_MAP2_GRID_DOMAIN,
    GL_OBJECT_PLANE, GL_PATCH_DEFAULT_OUTER_LEVEL, GL_POSITION, GL_RGBA_SIGNED_COMPONENTS_EXT,
    GL_SCISSOR_BOX, GL_SPECULAR,
    GL_TEXTURE_BORDER_COLOR, GL_TEXTURE_ENV_COLOR, GL_TEXTURE_SWIZZLE_RGBA, GL_VIEWPORT, 0,
};

static const GLenum matrices[] = {
    GL_MODELVIEW_MATRIX, GL_PROJECTION_MATRIX, GL_TEXTURE_MATRIX, GL_TRANSPOSE_COLOR_MATRIX,
    GL_TRANSPOSE_MODELVIEW_MATRIX, GL_TRANSPOSE_PROJECTION_MATRIX, GL_TRANSPOSE_TEXTURE_MATRIX, 0,
};
/* clang-format on */

static bool is_among(int64_t name, const GLenum *names) {
    while (*names && *names != name) {
        names++;
    }
    return *names;
}

static GLint integer_of(int64_t name) {
    GLint value = 0;
    glGetIntegerv((GLenum)name, &value);
    return value;
}

int64_t extent_of_parameter(int64_t name) {
    if (name == GL_COMPRESSED_TEXTURE_FORMATS) {
        return base_max(integer_of(GL_NUM_COMPRESSED_TEXTURE_FORMATS), 1);
    }
    return is_among(name, pairs)        ? 2
           : is_among(name, triples)    ? 3
           : is_among(name, quadruples) ? 4
           : is_among(name, matrices)   ? 16
                                        : 1;
}

static int64_t components_of_map(int64_t target) {
    static const uint8_t components[] = {4, 1, 3, 1, 2, 3, 4, 3, 4};
    uint64_t index = target - (target >= GL_MAP2_COLOR_4 ? GL_MAP2_COLOR_4 : GL_MAP1_COLOR_4);
    return index < BASE_COUNT(components) ? components[index] : 0;
}

int64_t extent_of_map(int64_t target, int64_t u_stride, int64_t u_order, int64_t v_stride,
                      int64_t v_order) {
    if (u_stride < 0 || v_stride < 0 || u_order < 1 || v_order < 1) {
        return 0;
    }
    return (u_order - 1) * u_stride + (v_order - 1) * v_stride + components_of_map(target);
}

int64_t extent_of_map_query(int64_t target, int64_t query) {
    int64_t dimensions = target >= GL_MAP2_COLOR_4 ? 2 : 1;
    GLint orders[2] = {1, 1};
    glGetMapiv((GLenum)target, GL_ORDER, orders);
    return query == GL_ORDER    ? dimensions
           : query == GL_DOMAIN ? 2 * dimensions
                                : components_of_map(target) * orders[0] * orders[1];
}

int64_t extent_of_pixel_map(int64_t map) {
    bool is_map = map >= GL_PIXEL_MAP_I_TO_I && map <= GL_PIXEL_MAP_A_TO_A;
    return is_map ? integer_of(map - GL_PIXEL_MAP_I_TO_I + GL_PIXEL_MAP_I_TO_I_SIZE) : 0;
}

/* A constant's name ends in the shape, as GL_FLOAT_VEC3 and GL_DOUBLE_MAT2x4 do. */
static int64_t components_of_type(GLenum type) {
    for (uint32_t index = 0; index < table_constant_count; index++) {
        const char *name = table_constants[index].name;
        const char *vector = table_constants[index].value == type ? strstr(name, "_VEC") : NULL;
        const char *matrix = table_constants[index].value == type ? strstr(name, "_MAT") : NULL;
        if (vector) {
            return vector[4] - '0';
        }
        if (matrix) {
            return (matrix[4] - '0') * (matrix[matrix[5] == 'x' ? 6 : 4] - '0');
        }
    }
    return 1;
}

/* softgl gives the elements of an array consecutive locations. */
int64_t extent_of_uniform(int64_t program, int64_t location) {
    GLint count = 0;
    glGetProgramiv((GLuint)program, GL_ACTIVE_UNIFORMS, &count);
    for (GLint index = 0; index < count; index++) {
        char name[LONGEST_NAME] = "";
        GLint size = 0;
        GLenum type = GL_NONE;
        glGetActiveUniform((GLuint)program, index, sizeof name, NULL, &size, &type, name);
        GLint first = glGetUniformLocation((GLuint)program, name);
        if (first >= 0 && location >= first && location < first + size) {
            return components_of_type(type);
        }
    }
    return 0;
}

int64_t extent_of_block_query(int64_t program, int64_t index, int64_t name) {
    GLint count = 1;
    if (name == GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES) {
        glGetActiveUniformBlockiv((GLuint)program, (GLuint)index, GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS,
                                  &count);
    }
    return count;
}

int64_t extent_of_counter_query(int64_t program, int64_t index, int64_t name) {
    GLint count = 1;
    if (name == GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES) {
        glGetActiveAtomicCounterBufferiv((GLuint)program, (GLuint)index,
                                         GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS, &count);
    }
    return count;
}

int64_t extent_of_subroutine_query(int64_t program, int64_t stage, int64_t index, int64_t name) {
    GLint count = 1;
    if (name == GL_COMPATIBLE_SUBROUTINES) {
        glGetActiveSubroutineUniformiv((GLuint)program, (GLenum)stage, (GLuint)index,
                                       GL_NUM_COMPATIBLE_SUBROUTINES, &count);
    }
    return count;
}

/* Binds what a program reads. Buffers are often too short, and textures small and of odd sizes. */
#include "scene.h"

#include <softgl/softgl.h>
#include <stdio.h>

enum {
    POOL_WORDS = 2048,
    LONGEST_SIDE = 5,
    MOST_ELEMENTS = 16, /* Of a uniform array, the rest stay as they are. */
    VERTICES = 10,
};

typedef struct binder {
    fuzz_chance *chance;
    GLint texture_unit, image_unit;
    float floats[POOL_WORDS];
    int32_t integers[POOL_WORDS];
} binder;

typedef struct texel_format {
    GLenum internal, layout, type;
} texel_format;

static const GLenum targets[IR_TEXTURE_TARGET_COUNT] = {
    [IR_TEXTURE_1D] = GL_TEXTURE_1D,
    [IR_TEXTURE_2D] = GL_TEXTURE_2D,
    [IR_TEXTURE_3D] = GL_TEXTURE_3D,
    [IR_TEXTURE_CUBE] = GL_TEXTURE_CUBE_MAP,
    [IR_TEXTURE_RECTANGLE] = GL_TEXTURE_RECTANGLE,
    [IR_TEXTURE_1D_ARRAY] = GL_TEXTURE_1D_ARRAY,
    [IR_TEXTURE_2D_ARRAY] = GL_TEXTURE_2D_ARRAY,
    [IR_TEXTURE_BUFFER] = GL_TEXTURE_BUFFER,
    [IR_TEXTURE_2D_MULTISAMPLE] = GL_TEXTURE_2D_MULTISAMPLE,
    [IR_TEXTURE_2D_MULTISAMPLE_ARRAY] = GL_TEXTURE_2D_MULTISAMPLE_ARRAY,
    [IR_TEXTURE_CUBE_ARRAY] = GL_TEXTURE_CUBE_MAP_ARRAY,
};

static void fill_pools(binder *state) {
    static const float odd_floats[] = {0, 1, -1, 0.5F, 3, 1e-40F, 1e9F, -3e38F};
    static const int32_t odd_integers[] = {-1, 31, 64, 1 << 30, INT32_MIN, INT32_MAX};
    fuzz_chance *chance = state->chance;
    for (uint32_t i = 0; i < POOL_WORDS; i++) {
        uint32_t bits = fuzz_bits(chance);
        bool is_odd = bits % 16 == 0;
        bits /= 16;
        state->floats[i] =
            is_odd ? odd_floats[bits % BASE_COUNT(odd_floats)] : (float)(bits % 3001) / 1000 - 1.5F;
        state->integers[i] =
            is_odd ? odd_integers[bits % BASE_COUNT(odd_integers)] : (int32_t)(bits % 6);
    }
}

static GLuint make_buffer(GLenum target, size_t size, const void *data) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
    return buffer;
}

static GLuint make_random_buffer(binder *state, GLenum target, size_t wanted) {
    size_t size = base_min_size(wanted, sizeof state->floats);
    if (fuzz_one_in(state->chance, 3)) {
        size = fuzz_below(state->chance, size);
    }
    return make_buffer(target, size, state->floats);
}

static texel_format choose_format(fuzz_chance *chance, glsl_reflected_type type) {
    static const GLenum colors[] = {GL_RGBA8, GL_RGBA8,       GL_RGBA32F,      GL_RGBA16F,
                                    GL_R8,    GL_R32F,        GL_RG16,         GL_RGB10_A2,
                                    GL_RGB8,  GL_RGBA8_SNORM, GL_SRGB8_ALPHA8, GL_R11F_G11F_B10F};
    static const GLenum depths[] = {GL_DEPTH_COMPONENT24, GL_DEPTH_COMPONENT32F};
    static const GLenum signed_integers[] = {GL_R32I, GL_RGBA8I, GL_RGBA32I};
    static const GLenum unsigned_integers[] = {GL_R32UI, GL_RG16UI, GL_RGBA32UI};
    if (type.is_shadow) {
        return (texel_format){FUZZ_PICK(chance, depths), GL_DEPTH_COMPONENT, GL_FLOAT};
    }
    if (type.scalar == GLSL_FLOAT) {
        return (texel_format){FUZZ_PICK(chance, colors), GL_RGBA, GL_FLOAT};
    }
    if (type.scalar == GLSL_INT) {
        return (texel_format){FUZZ_PICK(chance, signed_integers), GL_RGBA_INTEGER, GL_INT};
    }
    return (texel_format){FUZZ_PICK(chance, unsigned_integers), GL_RGBA_INTEGER, GL_UNSIGNED_INT};
}

static void give_storage(binder *state, GLenum target, texel_format format) {
    GLint internal = (GLint)format.internal;
    GLsizei size[3];
    for (uint32_t i = 0; i < 3; i++) {
        size[i] = 1 + (GLsizei)fuzz_below(state->chance, LONGEST_SIDE);
    }
    const void *texels = format.type == GL_FLOAT ? (void *)state->floats : state->integers;
    switch (target) {
    case GL_TEXTURE_BUFFER:
        glTexBuffer(target, format.internal, make_random_buffer(state, target, 100));
        break;
    case GL_TEXTURE_2D_MULTISAMPLE:
        glTexImage2DMultisample(target, 4, format.internal, size[0], size[1], GL_TRUE);
        break;
    case GL_TEXTURE_2D_MULTISAMPLE_ARRAY:
        glTexImage3DMultisample(target, 4, format.internal, size[0], size[1], size[2], GL_TRUE);
        break;
    case GL_TEXTURE_1D:
        glTexImage1D(target, 0, internal, size[0], 0, format.layout, format.type, texels);
        break;
    case GL_TEXTURE_CUBE_MAP:
        for (GLenum face = 0; face < 6; face++) {
            glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, internal, size[0], size[0], 0,
                         format.layout, format.type, (const uint32_t *)texels + 100 * face);
        }
        break;
    case GL_TEXTURE_CUBE_MAP_ARRAY:
        size[1] = size[0];
        size[2] = 12;
        /* fall through */
    case GL_TEXTURE_3D:
    case GL_TEXTURE_2D_ARRAY:
        glTexImage3D(target, 0, internal, size[0], size[1], size[2], 0, format.layout, format.type,
                     texels);
        break;
    default:
        glTexImage2D(target, 0, internal, size[0], size[1], 0, format.layout, format.type, texels);
    }
}

static void choose_sampling(fuzz_chance *chance, GLenum target, glsl_reflected_type type) {
    static const GLint filters[] = {GL_NEAREST, GL_LINEAR, GL_NEAREST_MIPMAP_NEAREST,
                                    GL_LINEAR_MIPMAP_LINEAR};
    static const GLint wraps[] = {GL_REPEAT, GL_MIRRORED_REPEAT, GL_CLAMP_TO_EDGE,
                                  GL_CLAMP_TO_BORDER};
    uint32_t filter = type.scalar == GLSL_FLOAT ? fuzz_below(chance, BASE_COUNT(filters)) : 0;
    glGenerateMipmap(target);
    glTexParameteri(target, GL_TEXTURE_MIN_FILTER, filters[type.is_shadow ? filter % 2 : filter]);
    glTexParameteri(target, GL_TEXTURE_MAG_FILTER, filters[filter % 2]);
    glTexParameteri(target, GL_TEXTURE_WRAP_S, FUZZ_PICK(chance, wraps));
    glTexParameteri(target, GL_TEXTURE_WRAP_T, FUZZ_PICK(chance, wraps));
    glTexParameteri(target, GL_TEXTURE_COMPARE_MODE,
                    type.is_shadow ? GL_COMPARE_REF_TO_TEXTURE : GL_NONE);
    if (fuzz_one_in(chance, 4)) {
        glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    }
}

static void bind_texture(binder *state, GLint location, glsl_reflected_type type) {
    GLenum target = targets[type.target];
    texel_format format = choose_format(state->chance, type);
    GLuint texture;
    glGenTextures(1, &texture);
    glActiveTexture(GL_TEXTURE0 + (GLenum)state->texture_unit);
    glBindTexture(target, texture);
    give_storage(state, target, format);
    choose_sampling(state->chance, target, type);
    if (type.is_image) {
        glBindImageTexture((GLuint)state->image_unit, texture, 0, GL_TRUE, 0, GL_READ_WRITE,
                           format.internal);
    }
    glUniform1i(location, type.is_image ? state->image_unit++ : state->texture_unit);
    state->texture_unit++;
}

static void set_numbers(binder *state, GLint location, glsl_reflected_type type) {
    static const char *const suffixes[] = {[GLSL_FLOAT] = "f",
                                           [GLSL_INT] = "i",
                                           [GLSL_UINT] = "ui",
                                           [GLSL_BOOL] = "i",
                                           [GLSL_DOUBLE] = "d"};
    uint32_t first = fuzz_below(state->chance, POOL_WORDS - 16);
    double doubles[16];
    for (uint32_t i = 0; i < BASE_COUNT(doubles); i++) {
        doubles[i] = state->floats[first + i] / 3.0;
    }
    const void *values = type.scalar == GLSL_DOUBLE  ? (void *)doubles
                         : type.scalar == GLSL_FLOAT ? (void *)&state->floats[first]
                                                     : &state->integers[first];
    char name[32];
    const char *suffix = suffixes[type.scalar];
    if (type.columns == 1) {
        snprintf(name, sizeof name, "glUniform%d%sv", type.rows, suffix);
        ((void (*)(GLint, GLsizei, const void *))softgl_get_proc_address(name))(location, 1,
                                                                                values);
        return;
    }
    if (type.columns == type.rows) {
        snprintf(name, sizeof name, "glUniformMatrix%d%sv", type.rows, suffix);
    } else {
        snprintf(name, sizeof name, "glUniformMatrix%dx%d%sv", type.columns, type.rows, suffix);
    }
    ((void (*)(GLint, GLsizei, GLboolean, const void *))softgl_get_proc_address(name))(
        location, 1, GL_FALSE, values);
}

static void set_uniform(binder *state, const glsl_resource *uniform) {
    int32_t count = base_clamp((int32_t)uniform->array_length, 1, MOST_ELEMENTS);
    for (int32_t i = 0; i < count && uniform->location >= 0; i++) {
        if (uniform->type.is_sampler || uniform->type.is_image) {
            bind_texture(state, uniform->location + i, uniform->type);
        } else {
            set_numbers(state, uniform->location + i, uniform->type);
        }
    }
}

static void bind_blocks(binder *state, GLenum target, const glsl_block *blocks, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        glBindBufferBase(target, blocks[i].binding,
                         make_random_buffer(state, target, blocks[i].size));
    }
}

/* The first four positions cover the framebuffer, as a strip. */
static void bind_attributes(binder *state, const glsl_program *program, bool has_fixed_arrays) {
    static const float corners[] = {-1, -1, 0, 1, 1, -1, 0.5F, 1, -1, 1, 0, 1, 2, 2, 0, 2};
    GLuint array;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    make_buffer(GL_ARRAY_BUFFER, sizeof(float[VERTICES][4]), state->floats);
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof corners, corners);
    if (has_fixed_arrays) {
        glVertexPointer(4, GL_FLOAT, 0, NULL);
        glEnableClientState(GL_VERTEX_ARRAY);
        glColorPointer(4, GL_UNSIGNED_BYTE, 0, (const void *)sizeof corners);
        glEnableClientState(GL_COLOR_ARRAY);
    }
    for (uint32_t i = 0; i < program->attributes.count; i++) {
        GLint location = program->attributes.items[i].location;
        uintptr_t offset = location > 0 ? fuzz_below(state->chance, 20) * sizeof(float) : 0;
        glVertexAttribPointer((GLuint)location, 4, GL_FLOAT, GL_FALSE, 0, (const void *)offset);
        glEnableVertexAttribArray((GLuint)location);
    }
}

void fuzz_bind_resources(fuzz_chance *chance, const glsl_program *program, bool has_fixed_arrays) {
    binder state = {.chance = chance};
    fill_pools(&state);
    for (uint32_t i = 0; i < program->uniforms.count; i++) {
        set_uniform(&state, &program->uniforms.items[i]);
    }
    bind_blocks(&state, GL_UNIFORM_BUFFER, program->blocks, program->block_count);
    bind_blocks(&state, GL_ATOMIC_COUNTER_BUFFER, program->counter_buffers,
                program->counter_buffer_count);
    bind_attributes(&state, program, has_fixed_arrays);
}

#include "bench.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

const char bench_mesh_shader[] =
    "layout(location = 0) in vec3 position;\n"
    "layout(location = 1) in vec3 direction;\n"
    "layout(location = 2) in vec2 coordinates;\n"
    "layout(location = 3) in vec4 place;\n"
    "uniform mat4 camera;\n"
    "out Surface { vec3 normal; vec2 uv; };\n"
    "void main() {\n"
    "    normal = direction;\n"
    "    uv = coordinates;\n"
    "    gl_Position = camera * vec4(position * place.w + place.xyz, 1);\n"
    "}\n";

const char bench_lit_shader[] =
    "in Surface { vec3 normal; vec2 uv; };\n"
    "uniform vec3 paint = vec3(0.9, 0.5, 0.2);\n"
    "out vec4 color;\n"
    "void main() {\n"
    "    float facing = max(dot(normalize(normal), vec3(0.48, 0.8, 0.36)), 0.0);\n"
    "    color = vec4(paint * (0.2 + 0.7 * facing) + 0.3 * pow(facing, 40.0), 1);\n"
    "}\n";

void bench_fail(const char *message) {
    fprintf(stderr, "%s\n", message);
    exit(1);
}

void *bench_allocate(size_t count, size_t size) {
    void *memory = calloc(count, size);
    if (!memory) {
        bench_fail("out of memory");
    }
    return memory;
}

float bench_random(float low, float high) {
    static uint64_t state = 1;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return low + (high - low) * (float)(state >> 40) * 0x1p-24F;
}

static void attach(GLuint program, GLenum stage, const char *source) {
    if (source) {
        GLuint shader = glCreateShader(stage);
        glShaderSource(shader, 2, (const char *[]){"#version 420 core\n", source}, NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
    }
}

void bench_use_program(bench_stages stages) {
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, stages.vertex);
    attach(program, GL_TESS_CONTROL_SHADER, stages.control);
    attach(program, GL_TESS_EVALUATION_SHADER, stages.evaluation);
    attach(program, GL_GEOMETRY_SHADER, stages.geometry);
    attach(program, GL_FRAGMENT_SHADER, stages.fragment);
    glLinkProgram(program);

    GLint is_linked;
    glGetProgramiv(program, GL_LINK_STATUS, &is_linked);
    if (!is_linked) {
        char log[1000];
        glGetProgramInfoLog(program, sizeof log, NULL, log);
        bench_fail(log);
    }
    glUseProgram(program);
}

GLint bench_uniform(const char *name) {
    GLint program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    return glGetUniformLocation((GLuint)program, name);
}

void bench_circle_camera(float time, float distance, float height) {
    float viewport[4];
    glGetFloatv(GL_VIEWPORT, viewport);
    mat4 camera = mat4_perspective(vec3_around(time, distance, height), (vec3){0, 0, 0}, 2.4F,
                                   viewport[2] / viewport[3]);
    glUniformMatrix4fv(bench_uniform("camera"), 1, GL_FALSE, camera.elements);
}

void bench_buffer(GLenum target, size_t size, const void *data) {
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, data, GL_STATIC_DRAW);
}

void bench_upload_vertices(const bench_vertex *vertices, size_t count) {
    bench_buffer(GL_ARRAY_BUFFER, count * sizeof *vertices, vertices);
    for (GLuint i = 0; i < 3; i++) {
        glEnableVertexAttribArray(i);
        glVertexAttribPointer(i, i < 2 ? 3 : 2, GL_FLOAT, GL_FALSE, sizeof *vertices,
                              (const void *)(i * sizeof(vec3)));
    }
}

void bench_upload_texture(const unsigned char *texels, int width, int height) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, width, height, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    glGenerateMipmap(GL_TEXTURE_2D);
}

static bench_vertex vertex_of(bench_surface *surface, float u, float v) {
    const float step = 1e-3F;
    vec3 position = surface(u, v);
    vec3 normal = vec3_cross(vec3_subtract(surface(u + step, v), position),
                             vec3_subtract(surface(u, v + step), position));
    return (bench_vertex){position, vec3_normalize(normal), {u, v}};
}

GLsizei bench_upload_surface(bench_surface *surface, int columns, int rows) {
    bench_vertex *vertices = bench_allocate((columns + 1) * (rows + 1), sizeof *vertices);
    GLuint *indices = bench_allocate(6 * columns * rows, sizeof *indices);
    const int corners[6] = {0, 1, columns + 2, 0, columns + 2, columns + 1};
    int vertex_count = 0, index_count = 0;
    for (int row = 0; row <= rows; row++) {
        for (int column = 0; column <= columns; column++) {
            for (int i = 0; i < 6 && row < rows && column < columns; i++) {
                indices[index_count++] = vertex_count + corners[i];
            }
            vertices[vertex_count++] =
                vertex_of(surface, (float)column / (float)columns, (float)row / (float)rows);
        }
    }
    bench_upload_vertices(vertices, vertex_count);
    bench_buffer(GL_ELEMENT_ARRAY_BUFFER, index_count * sizeof *indices, indices);
    free(vertices);
    free(indices);
    return index_count;
}

/* A torus whose tube swells and shrinks. */
vec3 bench_ring(float u, float v) {
    float tube = 0.3F + 0.06F * sinf(2 * PI * (9 * u + 2 * v));
    return vec3_around(u, 0.7F + tube * cosf(2 * PI * v), tube * sinf(2 * PI * v));
}

vec3 bench_ground(float u, float v) {
    return (vec3){8 * u - 4, 0.15F * sinf(23 * u) * sinf(17 * v), 4 - 8 * v};
}

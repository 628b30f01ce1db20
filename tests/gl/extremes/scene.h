/* A scene whose every number can be made extreme. The scissor box spans four tiles. */
#pragma once

#include "gl/support/fixture.h"

#include <float.h>
#include <math.h>

enum {
    SCENE_SIDE = 96,
    SCENE_BOX_START = 53,
    SCENE_BOX_SIDE = 22,
    SCENE_BOX_PIXELS = SCENE_BOX_SIDE * SCENE_BOX_SIDE,
};

typedef struct scene_vertex {
    float x, y, z, w;
    float size, distance, s, t;
} scene_vertex;

#define SCENE_VERTEX_SHADER                                                     \
    "#version 420 core\n"                                                       \
    "layout(location = 0) in vec4 position; layout(location = 1) in vec4 rest;" \
    "out vec2 place;"                                                           \
    "void main() {"                                                             \
    "    gl_Position = position; gl_PointSize = rest.x; place = rest.zw;"       \
    "    gl_ClipDistance[0] = rest.y;"                                          \
    "}"

/* The middle of the viewport is that of the scissor box, and each unit is 16 pixels. */
static inline void scene_reset_viewport(void) {
    glViewport(48, 48, 32, 32);
}

static inline void scene_open(softgl_context_desc desc, const char *fragment) {
    desc.width = desc.height = SCENE_SIDE;
    test_replace_context(desc);
    test_program(SCENE_VERTEX_SHADER, fragment);
    test_buffer(GL_ARRAY_BUFFER, 0, NULL);
    for (GLuint location = 0; location < 2; location++) {
        glVertexAttribPointer(location, 4, GL_FLOAT, GL_FALSE, sizeof(scene_vertex),
                              (void *)(location * sizeof(float[4])));
        glEnableVertexAttribArray(location);
    }
    scene_reset_viewport();
    glScissor(SCENE_BOX_START, SCENE_BOX_START, SCENE_BOX_SIDE, SCENE_BOX_SIDE);
    glEnable(GL_SCISSOR_TEST);
    glEnable(GL_CLIP_DISTANCE0);
    glEnable(GL_PROGRAM_POINT_SIZE);
}

/* Returns the result of a query of the draw. */
static inline GLuint scene_count(GLenum target, GLenum mode, const scene_vertex *vertices,
                                 GLsizei count) {
    GLuint query;
    GLuint result;
    glBufferData(GL_ARRAY_BUFFER, count * (GLsizeiptr)sizeof *vertices, vertices, GL_STREAM_DRAW);
    glGenQueries(1, &query);
    glBeginQuery(target, query);
    glDrawArrays(mode, 0, count);
    glEndQuery(target);
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
    glDeleteQueries(1, &query);
    return result;
}

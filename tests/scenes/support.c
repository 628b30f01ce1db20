/* Runs a scene, hashes what it draws, and gives it random numbers, programs and vertices. */
#include "scene.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PIXELS = SCENE_WIDTH * SCENE_HEIGHT,
    /* A hash of a picture that is nearly blank would pin nothing. */
    FEWEST_CHANGES = PIXELS / 20,
    LONGEST_SHADER = 4096,
};

typedef struct vertex {
    float position[4], color[4];
} vertex;

static struct {
    const scene *scene;
    uint64_t random, hash;
    bool has_failed;
    float colors[PIXELS][4];
} run;

static void fail(const char *why) {
    fprintf(stderr, "%s: %s\n", run.scene->name, why);
    run.has_failed = true;
}

uint32_t scene_random(void) {
    run.random = run.random * 6364136223846793005ULL + 1442695040888963407ULL;
    return (uint32_t)(run.random >> 32);
}

float scene_between(float low, float high) {
    return low + (high - low) * ((float)(scene_random() >> 8) * 0x1p-24F);
}

void scene_fill(float *numbers, size_t count, float low, float high) {
    for (size_t i = 0; i < count; i++) {
        numbers[i] = scene_between(low, high);
    }
}

void scene_fill_bytes(uint8_t *bytes, size_t count) {
    for (size_t i = 0; i < count; i++) {
        bytes[i] = (uint8_t)(scene_random() >> 24);
    }
}

/* FNV-1a. */
void scene_record_bytes(const void *bytes, size_t size) {
    for (size_t i = 0; i < size; i++) {
        run.hash = (run.hash ^ ((const uint8_t *)bytes)[i]) * 0x100000001b3ULL;
    }
}

/* The sign and the payload of a NaN are no part of the promise. */
static void record_floats(float *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        numbers[i] = isnan(numbers[i]) ? NAN : numbers[i];
    }
    scene_record_bytes(numbers, count * sizeof *numbers);
}

void scene_record(void) {
    static float depths[PIXELS];
    static uint8_t stencils[PIXELS];
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, GL_RGBA, GL_FLOAT, run.colors);
    glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    glReadPixels(0, 0, SCENE_WIDTH, SCENE_HEIGHT, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, stencils);
    record_floats((float *)run.colors, (size_t)PIXELS * 4);
    record_floats(depths, PIXELS);
    scene_record_bytes(stencils, sizeof stencils);
}

static void check_variety(void) {
    uint32_t changes = 0;
    for (uint32_t i = 1; i < PIXELS; i++) {
        changes +=
            run.colors[i][0] < run.colors[i - 1][0] || run.colors[i][0] > run.colors[i - 1][0];
    }
    if (changes < FEWEST_CHANGES) {
        fail("the picture is nearly blank");
    }
}

static void report(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                   const GLchar *message, const void *user) {
    (void)source, (void)id, (void)severity, (void)length, (void)user;
    if (type == GL_DEBUG_TYPE_ERROR) {
        fail(message);
    }
}

uint64_t scene_run(const scene *which) {
    run.scene = which;
    run.random = 1 + which->variant;
    run.hash = 0xcbf29ce484222325ULL;
    run.has_failed = false;
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(report, NULL);
    glClearColor(0.1F, 0.2F, 0.3F, 0.4F);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);

    which->draw(which->variant);
    scene_record();
    check_variety();
    return run.has_failed ? 0 : run.hash;
}

bool scene_save_picture(const char *path) {
    FILE *file = fopen(path, "wbe");
    if (!file) {
        return false;
    }
    fprintf(file, "P6 %d %d 255\n", SCENE_WIDTH, SCENE_HEIGHT);
    for (int y = SCENE_HEIGHT - 1; y >= 0; y--) {
        for (int i = 0; i < SCENE_WIDTH * 3; i++) {
            float channel = run.colors[y * SCENE_WIDTH + i / 3][i % 3];
            fputc(channel > 1 ? 255 : channel > 0 ? (int)(channel * 255) : 0, file);
        }
    }
    return fclose(file) == 0;
}

static void attach(GLuint program, GLenum stage, const char *source) {
    if (!source) {
        return;
    }
    GLuint shader = glCreateShader(stage);
    glShaderSource(shader, 1, &source, NULL);
    glCompileShader(shader);
    glAttachShader(program, shader);

    GLint is_compiled;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &is_compiled);
    if (!is_compiled) {
        char log[LONGEST_SHADER];
        glGetShaderInfoLog(shader, sizeof log, NULL, log);
        fail(log);
    }
}

/* A program that does not link is an error in glUseProgram. */
GLuint scene_program(scene_shaders shaders) {
    static const char plain_vertex[] = SCENE_GLSL
        "layout(location = 0) in vec4 position; layout(location = 1) in vec4 tint;\n"
        "out vec4 color;\n"
        "void main() { gl_Position = position; gl_PointSize = tint.a * 9; color = tint; }\n";
    static const char plain_fragment[] =
        SCENE_GLSL "in vec4 color; out vec4 result; void main() { result = color; }\n";
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, shaders.vertex ? shaders.vertex : plain_vertex);
    attach(program, GL_TESS_CONTROL_SHADER, shaders.control);
    attach(program, GL_TESS_EVALUATION_SHADER, shaders.evaluation);
    attach(program, GL_GEOMETRY_SHADER, shaders.geometry);
    attach(program, GL_FRAGMENT_SHADER, shaders.fragment ? shaders.fragment : plain_fragment);
    if (shaders.captured) {
        glTransformFeedbackVaryings(program, 1, &shaders.captured, GL_INTERLEAVED_ATTRIBS);
    }
    glLinkProgram(program);
    glUseProgram(program);
    return program;
}

GLuint scene_fragment_program(const char *rest) {
    char source[LONGEST_SHADER];
    snprintf(source, sizeof source, SCENE_GLSL "in vec4 color; out vec4 result;\n%s", rest);
    return scene_program((scene_shaders){.fragment = source});
}

static void draw(GLenum mode, const vertex *vertices, GLsizei count) {
    glBindBuffer(GL_ARRAY_BUFFER, 0);
    glVertexAttribPointer(0, 4, GL_FLOAT, GL_FALSE, sizeof *vertices, vertices->position);
    glVertexAttribPointer(1, 4, GL_FLOAT, GL_FALSE, sizeof *vertices, vertices->color);
    glEnableVertexAttribArray(0);
    glEnableVertexAttribArray(1);
    glDrawArrays(mode, 0, count);
}

void scene_draw_random(GLenum mode, GLsizei count, float size) {
    vertex *vertices = calloc((size_t)count, sizeof *vertices);
    if (!vertices) {
        fail("out of memory");
        return;
    }
    float centre[3];
    for (GLsizei i = 0; i < count; i++) {
        if (i % 3 == 0) {
            scene_fill(centre, 3, -1, 1);
        }
        float w = scene_between(0.5F, 3);
        for (int axis = 0; axis < 3; axis++) {
            vertices[i].position[axis] = (centre[axis] + scene_between(-size, size) / 2) * w;
        }
        vertices[i].position[3] = w;
        scene_fill(vertices[i].color, 4, 0, 1);
    }
    draw(mode, vertices, count);
    free(vertices);
}

void scene_draw_floor(void) {
    static const vertex corners[] = {
        {{-1, -1, -0.9F, 1}, {0, 0, 0.1F, 0.3F}},
        {{1.3F, -1.3F, -1, 1.3F}, {1, 0, 0.4F, 0.9F}},
        {{-6, 6, 5, 6}, {0, 1, 0.7F, 0.6F}},
        {{7, 7, 6, 7}, {1, 1, 1, 0}},
    };
    draw(GL_TRIANGLE_STRIP, corners, SCENE_COUNT(corners));
}

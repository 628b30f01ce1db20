/* The table of workloads, and what they share. */
#include "system/workloads/workloads.h"

#include "base/hash.h"

const test_workload test_workloads[TEST_WORKLOAD_COUNT] = {
    [TEST_TRIANGLE] = {"triangle", SOFTGL_PROFILE_CORE, test_draw_triangle},
    [TEST_STAGES] = {"stages", SOFTGL_PROFILE_CORE, test_draw_stages},
    [TEST_TEXTURES] = {"textures", SOFTGL_PROFILE_CORE, test_draw_textures},
    [TEST_FRAMEBUFFERS] = {"framebuffers", SOFTGL_PROFILE_CORE, test_draw_framebuffers},
    [TEST_FEEDBACK] = {"feedback", SOFTGL_PROFILE_CORE, test_draw_feedback},
    [TEST_PIPELINES] = {"pipelines", SOFTGL_PROFILE_CORE, test_draw_pipelines},
    [TEST_BOOKKEEPING] = {"bookkeeping", SOFTGL_PROFILE_CORE, test_keep_books},
    [TEST_FIXED_FUNCTION] = {"fixed function", SOFTGL_PROFILE_COMPATIBILITY,
                             test_draw_fixed_function},
    [TEST_LISTS] = {"lists", SOFTGL_PROFILE_COMPATIBILITY, test_draw_lists},
    [TEST_PIXELS] = {"pixels", SOFTGL_PROFILE_COMPATIBILITY, test_draw_pixels},
    [TEST_SELECTION] = {"selection", SOFTGL_PROFILE_COMPATIBILITY, test_select},
};

const char test_vertex_source[] = TEST_GLSL "out vec2 uv;\n"
                                            "void main() {\n"
                                            "    uv = vec2(gl_VertexID & 1, gl_VertexID >> 1);\n"
                                            "    gl_Position = vec4(uv * 3.3 - 0.9, 0.1, 1);\n"
                                            "}\n";

static _Thread_local uint64_t digest;

softgl_context *test_open_context(softgl_context_desc desc) {
    desc.size = sizeof desc;
    desc.width = TEST_WIDTH;
    desc.height = TEST_HEIGHT;
    softgl_context *context;
    if (softgl_create_context(&desc, &context) == SOFTGL_OK) {
        softgl_make_current(context);
    }
    return context;
}

test_outcome test_run(test_workload_number number) {
    digest = 0;
    GLuint array = 0;
    glGenVertexArrays(1, &array);
    glBindVertexArray(array);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    test_workloads[number].run();
    glDeleteVertexArrays(1, &array);
    glFinish();

    test_outcome outcome = {glGetError(), digest};
    while (glGetError()) {
    }
    return outcome;
}

test_outcome test_run_alone(test_workload_number number, int32_t threads) {
    softgl_context *context = test_open_context(
        (softgl_context_desc){.profile = test_workloads[number].profile, .threads = threads});
    test_outcome outcome = context ? test_run(number) : (test_outcome){.error = GL_OUT_OF_MEMORY};
    softgl_destroy_context(context);
    return outcome;
}

static void attach(GLuint program, GLenum stage, const char *source) {
    if (source) {
        GLuint shader = glCreateShader(stage);
        glShaderSource(shader, 1, &source, NULL);
        glCompileShader(shader);
        glAttachShader(program, shader);
        glDeleteShader(shader);
    }
}

GLuint test_use_program(test_sources sources) {
    GLuint program = glCreateProgram();
    attach(program, GL_VERTEX_SHADER, sources.vertex);
    attach(program, GL_TESS_CONTROL_SHADER, sources.control);
    attach(program, GL_TESS_EVALUATION_SHADER, sources.evaluation);
    attach(program, GL_GEOMETRY_SHADER, sources.geometry);
    attach(program, GL_FRAGMENT_SHADER, sources.fragment);
    glBindAttribLocation(program, 0, "position");
    if (sources.captured) {
        glTransformFeedbackVaryings(program, 1, &sources.captured, GL_INTERLEAVED_ATTRIBS);
    }
    glLinkProgram(program);
    glUseProgram(program);
    return program;
}

void test_drop_program(GLuint program) {
    glUseProgram(0);
    glDeleteProgram(program);
}

GLuint test_new_buffer(GLenum target, size_t size, const void *bytes) {
    GLuint buffer = 0;
    glGenBuffers(1, &buffer);
    glBindBuffer(target, buffer);
    glBufferData(target, (GLsizeiptr)size, bytes, GL_DYNAMIC_DRAW);
    return buffer;
}

GLuint test_new_texture(GLenum target) {
    GLuint texture = 0;
    glGenTextures(1, &texture);
    glBindTexture(target, texture);
    return texture;
}

static uint8_t noise[16 << 10];

__attribute__((constructor)) static void make_noise(void) {
    for (size_t i = 0; i < sizeof noise; i++) {
        noise[i] = (uint8_t)(base_hash_mix(1, i) >> 8);
    }
}

const uint8_t *test_noise(void) {
    return noise;
}

void test_note(const void *bytes, size_t size) {
    digest = base_hash_mix(digest, base_hash(bytes, size));
}

void test_note_picture(void) {
    uint32_t pixels[TEST_WIDTH * TEST_HEIGHT] = {0};
    glReadPixels(0, 0, TEST_WIDTH, TEST_HEIGHT, GL_RGBA, GL_UNSIGNED_BYTE, pixels);
    test_note(pixels, sizeof pixels);
}

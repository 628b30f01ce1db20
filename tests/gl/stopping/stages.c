#include "stopping/stages.h"

#include <stdio.h>

enum {
    SOURCE_SIZE = 4096
};

/* `data` has an item's number, and its result so far. */
static const struct {
    GLenum type;
    const char *text;
} shaders[TEST_STAGE_COUNT] = {
    {GL_VERTEX_SHADER, "out ivec2 a; void main() { a = STEP(ivec2(gl_VertexID, 0)); }"},
    {GL_TESS_CONTROL_SHADER, "layout(vertices = 1) out; in ivec2 a[]; out ivec2 b[];"
                             "void main() {"
                             "    barrier();"
                             "    b[gl_InvocationID] = STEP(a[0]);"
                             "    gl_TessLevelOuter[0] = gl_TessLevelOuter[1] = 1.0;"
                             "}"},
    {GL_TESS_EVALUATION_SHADER, "layout(isolines) in; in ivec2 b[]; out ivec2 c;"
                                "void main() { c = STEP(b[0]); }"},
    {GL_GEOMETRY_SHADER, "layout(lines) in; layout(points, max_vertices = 1) out;"
                         "in ivec2 c[]; flat out ivec2 d;"
                         "void main() {"
                         "    d = STEP(c[0]);"
                         "    gl_Position = vec4((2 * d.x + 1.0) / ITEMS - 1.0, 0, 0, 1);"
                         "    EmitVertex();"
                         "}"},
    {GL_FRAGMENT_SHADER, "flat in ivec2 d; out int result; void main() { result = STEP(d).y; }"},
};

void test_stage_program(test_stage stage, const char *body) {
    GLuint program = glCreateProgram();
    for (test_stage each = 0; each < TEST_STAGE_COUNT; each++) {
        char source[SOURCE_SIZE];
        snprintf(source, sizeof source,
                 "#version 420\n#define ITEMS %d\n#define STEP(data) %s\n"
                 "uniform int huge = 0x7fffffff;\nint run(int item) { %s }\n%s",
                 TEST_ITEMS, each == stage ? "ivec2(data.x, run(data.x))" : "data", body,
                 shaders[each].text);
        glAttachShader(program, test_shader(shaders[each].type, source));
    }
    test_link(program);
    test_framebuffer(GL_R32I, TEST_ITEMS, 1);
    glPatchParameteri(GL_PATCH_VERTICES, 1);
}

void test_draw_items(GLint results[TEST_ITEMS]) {
    glDrawArrays(GL_PATCHES, 0, TEST_ITEMS);
    glReadPixels(0, 0, TEST_ITEMS, 1, GL_RED_INTEGER, GL_INT, results);
}

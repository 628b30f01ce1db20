/* The workloads of the core profile. */
#include "system/workloads/workloads.h"

#include <string.h>

static const char gradient_source[] = TEST_GLSL "in vec2 uv;\n"
                                                "out vec4 color;\n"
                                                "void main() { color = vec4(uv, 0.3, 0.7); }\n";

/* So many indices, in no order, that threads shade the vertices together. Nearly all are past the
 * end of the buffer, so few triangles have any area. */
static void draw_scattered_mesh(void) {
    static _Thread_local GLushort indices[12288];
    for (size_t i = 0; i < sizeof indices / sizeof *indices; i++) {
        indices[i] = (GLushort)(i * 1237 % 3000);
    }
    glDrawElements(GL_TRIANGLES, sizeof indices / sizeof *indices, GL_UNSIGNED_SHORT, indices);
}

void test_draw_triangle(void) {
    static const float positions[] = {-1, -1, 0.9F, -0.7F, 0.1F, 1.3F};
    static const GLushort indices[] = {0, 1, 2};
    GLuint program = test_use_program((test_sources){
        .vertex = TEST_GLSL "in vec4 position;\n"
                            "out vec2 uv;\n"
                            "void main() { gl_Position = position; uv = position.xy; }\n",
        .fragment = gradient_source});
    GLuint buffer = test_new_buffer(GL_ARRAY_BUFFER, sizeof positions, positions);
    glVertexAttribPointer(0, 2, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(0);
    glDrawElements(GL_TRIANGLES, 3, GL_UNSIGNED_SHORT, indices);
    draw_scattered_mesh();
    glBufferSubData(GL_ARRAY_BUFFER, 0, sizeof(float), &positions[4]);
    glMultiDrawArrays(GL_TRIANGLES, (const GLint[]){0, 0}, (const GLsizei[]){3, 3}, 2);
    test_note_picture();
    glDeleteBuffers(1, &buffer);
    test_drop_program(program);
}

void test_draw_stages(void) {
    GLuint program = test_use_program((test_sources){
        .vertex = test_vertex_source,
        .control = TEST_GLSL
        "layout(vertices = 3) out;\n"
        "void main() {\n"
        "    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;\n"
        "    barrier();\n"
        "    gl_TessLevelOuter = float[](2.5, 3, 4, 1);\n"
        "    gl_TessLevelInner[0] = 3.7;\n"
        "}\n",
        .evaluation = TEST_GLSL
        "layout(triangles, fractional_odd_spacing) in;\n"
        "void main() {\n"
        "    gl_Position = vec4(gl_TessCoord.xy * 3 - 1, 0, gl_in[0].gl_Position.w);\n"
        "}\n",
        .geometry = TEST_GLSL "layout(triangles) in;\n"
                              "layout(line_strip, max_vertices = 3) out;\n"
                              "out vec2 uv;\n"
                              "void main() {\n"
                              "    for (int i = 0; i < 3; i++) {\n"
                              "        gl_Position = gl_in[i].gl_Position;\n"
                              "        uv = gl_Position.xy;\n"
                              "        EmitVertex();\n"
                              "    }\n"
                              "}\n",
        .fragment = gradient_source});
    glDrawArraysInstanced(GL_PATCHES, 0, 3, 200);
    test_note_picture();
    test_drop_program(program);
}

/* The smaller levels come first, so that the draw has to gather them. */
static GLuint make_scattered_texture(void) {
    GLuint texture = test_new_texture(GL_TEXTURE_2D);
    for (GLint level = 3; level >= 0; level--) {
        glTexImage2D(GL_TEXTURE_2D, level, GL_SRGB8_ALPHA8, 8 >> level, 8 >> level, 0, GL_RGBA,
                     GL_UNSIGNED_BYTE, test_noise());
    }
    return texture;
}

static GLuint make_compressed_texture(void) {
    uint8_t blocks[16] = {0};
    GLuint texture = test_new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_COMPRESSED_RG_RGTC2, 8, 8, 0, GL_RG, GL_UNSIGNED_SHORT,
                 test_noise());
    glGenerateMipmap(GL_TEXTURE_2D);
    glGetCompressedTexImage(GL_TEXTURE_2D, 1, blocks);
    test_note(blocks, sizeof blocks);
    return texture;
}

void test_draw_textures(void) {
    GLuint textures[3] = {make_compressed_texture(), make_scattered_texture(),
                          test_new_texture(GL_TEXTURE_CUBE_MAP)};
    glTexStorage2D(GL_TEXTURE_CUBE_MAP, 2, GL_COMPRESSED_RED_RGTC1, 4, 4);
    GLuint sampler = 0;
    glGenSamplers(1, &sampler);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_NEAREST);
    glBindSampler(0, sampler);
    GLuint program = test_use_program(
        (test_sources){.vertex = test_vertex_source,
                       .fragment = TEST_GLSL "uniform sampler2D picture;\n"
                                             "in vec2 uv;\n"
                                             "out vec4 color;\n"
                                             "void main() { color = texture(picture, uv); }\n"});
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 3, 3, 4, 4);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    test_note_picture();
    test_drop_program(program);
    glDeleteSamplers(1, &sampler);
    glDeleteTextures(3, textures);
}

static GLuint attach_renderbuffer(GLenum attachment, GLenum format, GLsizei samples) {
    GLuint renderbuffer = 0;
    glGenRenderbuffers(1, &renderbuffer);
    glBindRenderbuffer(GL_RENDERBUFFER, renderbuffer);
    glRenderbufferStorageMultisample(GL_RENDERBUFFER, samples, format, TEST_WIDTH, TEST_HEIGHT);
    glFramebufferRenderbuffer(GL_FRAMEBUFFER, attachment, GL_RENDERBUFFER, renderbuffer);
    return renderbuffer;
}

void test_draw_framebuffers(void) {
    GLuint framebuffer = 0;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    GLuint renderbuffers[] = {attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA8, 4),
                              attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH24_STENCIL8, 4),
                              attach_renderbuffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 4)};
    GLuint program =
        test_use_program((test_sources){.vertex = test_vertex_source, .fragment = gradient_source});
    glClearBufferfv(GL_COLOR, 0, (const GLfloat[]){0.1F, 0.2F, 0.3F, 0.4F});
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.7F, 5);
    glEnable(GL_DEPTH_TEST);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glDisable(GL_DEPTH_TEST);

    glBindFramebuffer(GL_DRAW_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, TEST_WIDTH, TEST_HEIGHT, 0, 0, TEST_WIDTH, TEST_HEIGHT,
                      GL_COLOR_BUFFER_BIT, GL_NEAREST);
    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glBlitFramebuffer(0, 0, 30, 7, 5, 1, 70, 11, GL_COLOR_BUFFER_BIT, GL_LINEAR);
    test_note_picture();

    uint32_t depths[4] = {0};
    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glDeleteRenderbuffers(3, renderbuffers);
    renderbuffers[0] = attach_renderbuffer(GL_COLOR_ATTACHMENT0, GL_RGBA16F, 0);
    renderbuffers[1] = attach_renderbuffer(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 0);
    renderbuffers[2] = attach_renderbuffer(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 0);
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 0.3F, 9);
    glReadPixels(0, 0, 2, 2, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, depths);
    test_note(depths, sizeof depths);

    test_drop_program(program);
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteRenderbuffers(3, renderbuffers);
}

static void note_query(GLuint query) {
    GLuint result = 0;
    glGetQueryObjectuiv(query, GL_QUERY_RESULT, &result);
    test_note(&result, sizeof result);
}

void test_draw_feedback(void) {
    GLuint program = test_use_program((test_sources){
        .vertex = test_vertex_source, .fragment = gradient_source, .captured = "uv"});
    GLuint feedback = 0;
    GLuint queries[2] = {0};
    glGenTransformFeedbacks(1, &feedback);
    glGenQueries(2, queries);
    glBindTransformFeedback(GL_TRANSFORM_FEEDBACK, feedback);
    GLuint buffer = test_new_buffer(GL_ARRAY_BUFFER, sizeof(float[8]), NULL);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);

    glBeginQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN, queries[0]);
    glBeginTransformFeedback(GL_TRIANGLES);
    glDrawArrays(GL_TRIANGLES, 0, 3);
    glEndTransformFeedback();
    glEndQuery(GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN);
    glBeginQuery(GL_SAMPLES_PASSED, queries[1]);
    glDrawTransformFeedback(GL_TRIANGLES, feedback);
    glEndQuery(GL_SAMPLES_PASSED);

    note_query(queries[0]);
    note_query(queries[1]);
    const void *captured = glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY);
    GLint size = 0;
    glGetBufferParameteriv(GL_ARRAY_BUFFER, GL_BUFFER_SIZE, &size);
    test_note(captured ? captured : "", captured ? size : 0);
    glDeleteQueries(2, queries);
    glDeleteBuffers(1, &buffer);
    glDeleteTransformFeedbacks(1, &feedback);
    test_drop_program(program);
}

static const char busy_source[] =
    TEST_GLSL "#define TWICE(x) ((x) * 2.1)\n"
              "layout(std140, binding = 0) uniform Block { vec4 tint; };\n"
              "layout(binding = 0) uniform atomic_uint fragments;\n"
              "uniform int turns = 3;\n"
              "subroutine float Curve(float x);\n"
              "subroutine(Curve) float rising(float x) { return TWICE(x); }\n"
              "subroutine uniform Curve curve;\n"
              "in vec2 uv;\n"
              "out vec4 color;\n"
              "void main() {\n"
              "    float table[3] = float[](0.1, 1e-40, 0.7);\n"
              "    for (int i = 0; i < turns; i++) { table[i] += curve(uv.x); }\n"
              "    if (uv.y > 0.5) discard;\n"
              "    atomicCounterIncrement(fragments);\n"
              "    color = tint * table[int(uv.x * 3)];\n"
              "}\n";

void test_draw_pipelines(void) {
    static const float tint[] = {0.2F, 0.4F, 0.6F, 0.8F};
    GLuint programs[] = {
        glCreateShaderProgramv(GL_VERTEX_SHADER, 1, (const char *const[]){test_vertex_source}),
        glCreateShaderProgramv(GL_FRAGMENT_SHADER, 1, (const char *const[]){busy_source})};
    GLuint buffers[] = {test_new_buffer(GL_UNIFORM_BUFFER, sizeof tint, tint),
                        test_new_buffer(GL_ATOMIC_COUNTER_BUFFER, sizeof(GLuint), NULL)};
    glBindBufferBase(GL_UNIFORM_BUFFER, 0, buffers[0]);
    glBindBufferBase(GL_ATOMIC_COUNTER_BUFFER, 0, buffers[1]);
    GLuint pipeline = 0;
    glGenProgramPipelines(1, &pipeline);
    glUseProgramStages(pipeline, GL_VERTEX_SHADER_BIT, programs[0]);
    glUseProgramStages(pipeline, GL_FRAGMENT_SHADER_BIT, programs[1]);
    glBindProgramPipeline(pipeline);
    glDrawArrays(GL_TRIANGLES, 0, 3);

    GLuint fragments = 0;
    glGetBufferSubData(GL_ATOMIC_COUNTER_BUFFER, 0, sizeof fragments, &fragments);
    test_note(&fragments, sizeof fragments);
    test_note_picture();
    glDeleteProgramPipelines(1, &pipeline);
    glDeleteProgram(programs[0]);
    glDeleteProgram(programs[1]);
    glDeleteBuffers(2, buffers);
}

void test_keep_books(void) {
    GLuint names[40] = {0};
    char label[8] = "";
    glGenTextures(40, names);
    glBindTexture(GL_TEXTURE_3D, names[0]);
    glObjectLabel(GL_TEXTURE, names[0], -1, "volume");
    glGetObjectLabel(GL_TEXTURE, names[0], sizeof label, NULL, label);
    test_note(label, sizeof label);
    glDeleteTextures(40, names);

    glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 1, -1, "group");
    glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, GL_DONT_CARE, 1,
                          (const GLuint[]){7}, GL_FALSE);
    glPopDebugGroup();
    glDeleteSync(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0));

    const char *wrong = TEST_GLSL "void main() { undeclared = 1; }\n";
    char log[64] = "";
    GLuint shader = glCreateShader(GL_VERTEX_SHADER);
    glShaderSource(shader, 1, &wrong, NULL);
    glCompileShader(shader);
    glGetShaderInfoLog(shader, sizeof log, NULL, log);
    test_note(log, strlen(log));
    glDeleteShader(shader);
}

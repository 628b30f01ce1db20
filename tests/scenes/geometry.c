/* Primitives, vertex formats, clipping, and the stages between vertices and the rasteriser. */
#include "scene.h"

#include <stdio.h>

/* Enough small triangles for many chunks, blended so that their order shows. */
static void draw_dense(uint32_t blends) {
    scene_program((scene_shaders){0});
    glEnable(blends ? GL_BLEND : GL_DEPTH_TEST);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glEnable(GL_CULL_FACE);
    scene_draw_random(GL_TRIANGLES, 45000, 0.1F);
}

/* A rough sheet of triangles, which share vertices with those near them in space, but not in order.
 */
static void draw_scattered(uint32_t variant) {
    enum {
        SIDE = 120,
        TRIANGLES = 24000
    };
    (void)variant;
    static float points[SIDE * SIDE][3];
    static uint32_t indices[TRIANGLES][3];
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            float *point = points[row * SIDE + column];
            scene_fill(point, 3, 0, 0.02F);
            point[0] += (float)column * 2 / SIDE - 1;
            point[1] += (float)row * 2 / SIDE - 1;
        }
    }
    for (int i = 0; i < TRIANGLES; i++) {
        uint32_t corner = scene_random() % (SIDE - 1) * SIDE;
        corner += scene_random() % (SIDE - 1);
        indices[i][0] = corner + 1;
        indices[i][1] = corner + SIDE;
        indices[i][2] = i % 2 ? corner : corner + SIDE + 1;
    }

    scene_fragment_program("void main() { result = fract(color * 50); }\n");
    for (GLuint i = 0; i < 2; i++) {
        glVertexAttribPointer(i, 3, GL_FLOAT, GL_FALSE, 0, points);
        glEnableVertexAttribArray(i);
    }
    glDrawElements(GL_TRIANGLES, 3 * TRIANGLES, GL_UNSIGNED_INT, indices);
}

static void draw_clipped(uint32_t variant) {
    (void)variant;
    scene_program((scene_shaders){
        .vertex =
            SCENE_GLSL "layout(location = 0) in vec4 position; layout(location = 1) in vec4 tint;\n"
                       "out vec4 color;\n"
                       "void main() {\n"
                       "    gl_Position = position * vec4(tint.r < 0.2 ? 3000 : 1, 1, 1, 1) - "
                       "vec4(0, 0, 0, 0.9);\n"
                       "    gl_ClipDistance[0] = tint.g - 0.2;\n"
                       "    color = tint;\n"
                       "}\n"});
    glEnable(GL_CLIP_DISTANCE0);
    glEnable(GL_DEPTH_TEST);
    scene_draw_random(GL_TRIANGLES, 240, 1.5F);
    scene_draw_random(GL_LINES, 120, 1.5F);
}

static void draw_lines(uint32_t is_smooth) {
    scene_program((scene_shaders){0});
    if (is_smooth) {
        glEnable(GL_LINE_SMOOTH);
        glEnable(GL_BLEND);
        glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    }
    glLineWidth(3.3F);
    scene_draw_random(GL_LINE_LOOP, 30, 1);
    glLineWidth(1);
    scene_draw_random(GL_LINES, 120, 1);
    glPolygonMode(GL_FRONT, GL_LINE);
    glPolygonMode(GL_BACK, GL_POINT);
    glEnable(GL_LINE_STIPPLE);
    glLineStipple(2, 0x3d5f);
    scene_draw_random(GL_TRIANGLES, 90, 1);
}

static void draw_points(uint32_t variant) {
    (void)variant;
    scene_fragment_program("void main() { result = color * gl_PointCoord.xyyx; }\n");
    glEnable(GL_PROGRAM_POINT_SIZE);
    glEnable(GL_POINT_SPRITE);
    scene_draw_random(GL_POINTS, 900, 0.4F);
}

/* Random bytes, read in several ways, through indices that repeat. */
static void draw_vertex_formats(uint32_t variant) {
    enum {
        VERTICES = 200,
        STRIDE = 19
    };
    (void)variant;
    static uint8_t bytes[VERTICES * STRIDE];
    uint16_t indices[120];
    scene_fill_bytes(bytes, sizeof bytes);
    for (size_t i = 0; i < SCENE_COUNT(indices); i++) {
        indices[i] = (uint16_t)(scene_random() % (VERTICES - 5));
    }
    scene_program((scene_shaders){
        .vertex = SCENE_GLSL
        "layout(location = 0) in vec3 place; layout(location = 1) in vec4 tint;\n"
        "layout(location = 2) in vec4 shift; layout(location = 3) in vec2 any_half;\n"
        "out vec4 color;\n"
        "void main() {\n"
        "    gl_Position = vec4(place * 0.4 + shift.xyz, 1);\n"
        "    color = tint + mix(vec2(0), any_half, lessThan(abs(any_half), vec2(1))).xyxy / 4;\n"
        "}\n"});
    glVertexAttribPointer(0, 3, GL_SHORT, GL_TRUE, STRIDE, bytes);
    glVertexAttribPointer(1, GL_BGRA, GL_UNSIGNED_BYTE, GL_TRUE, STRIDE, bytes + 6);
    glVertexAttribPointer(2, 4, GL_INT_2_10_10_10_REV, GL_TRUE, STRIDE, bytes + 10);
    glVertexAttribPointer(3, 2, GL_HALF_FLOAT, GL_FALSE, STRIDE, bytes + 14);
    glVertexAttribDivisor(2, 1);
    for (GLuint i = 0; i < 4; i++) {
        glEnableVertexAttribArray(i);
    }
    glEnable(GL_DEPTH_TEST);
    glDrawElementsInstancedBaseVertex(GL_TRIANGLE_STRIP, SCENE_COUNT(indices), GL_UNSIGNED_SHORT,
                                      indices, 9, 5);
}

static void draw_tessellated(uint32_t variant) {
    static const char *const layouts[] = {"triangles, fractional_odd_spacing",
                                          "quads, fractional_even_spacing",
                                          "isolines, equal_spacing"};
    char evaluation[1024];
    snprintf(evaluation, sizeof evaluation,
             SCENE_GLSL
             "layout(%s) in; in vec4 corner[]; patch in float bulge; out vec4 color;\n"
             "void main() {\n"
             "    vec2 at = gl_TessCoord.xy;\n"
             "    gl_Position = mix(mix(gl_in[0].gl_Position, gl_in[1].gl_Position, at.x),\n"
             "                      gl_in[2].gl_Position, at.y * 0.8);\n"
             "    gl_Position.y += bulge * sin(at.x * 9) / 9;\n"
             "    color = fract(corner[0] + corner[1] * at.x * 7 + corner[2] * at.y * 7);\n"
             "}\n",
             layouts[variant]);
    scene_program((scene_shaders){
        .control = SCENE_GLSL
        "layout(vertices = 3) out; in vec4 color[]; out vec4 corner[]; patch out float bulge;\n"
        "void main() {\n"
        "    gl_out[gl_InvocationID].gl_Position = gl_in[gl_InvocationID].gl_Position;\n"
        "    corner[gl_InvocationID] = color[gl_InvocationID];\n"
        "    barrier();\n"
        "    if (gl_InvocationID > 0) return;\n"
        "    for (int i = 0; i < 4; i++) gl_TessLevelOuter[i] = 1 + corner[1][i] * 11;\n"
        "    for (int i = 0; i < 2; i++) gl_TessLevelInner[i] = 1 + corner[2][i] * 11;\n"
        "    bulge = corner[1].a + corner[2].a;\n"
        "}\n",
        .evaluation = evaluation});
    glEnable(GL_DEPTH_TEST);
    scene_draw_random(GL_PATCHES, 120, 1.3F);
}

static void draw_amplified(uint32_t variant) {
    (void)variant;
    static float captured[4096];
    scene_program((scene_shaders){
        .geometry = SCENE_GLSL
        "layout(triangles, invocations = 2) in; layout(triangle_strip, max_vertices = 8) out;\n"
        "in vec4 color[]; out vec4 shade;\n"
        "void main() {\n"
        "    for (int i = 0; i < 3 + int(color[gl_InvocationID].a * 6); i++) {\n"
        "        gl_Position = gl_in[i % 3].gl_Position;\n"
        "        gl_Position.xy += 0.1 * vec2(i, gl_InvocationID * 4);\n"
        "        shade = normalize(color[i % 3] + gl_PrimitiveIDIn * 0.01);\n"
        "        EmitVertex();\n"
        "        if (color[0].r * 9 < i) EndPrimitive();\n"
        "    }\n"
        "}\n",
        .fragment = SCENE_GLSL "in vec4 shade; out vec4 result; void main() { result = shade; }\n",
        .captured = "shade"});
    GLuint buffer;
    glGenBuffers(1, &buffer);
    glBindBufferBase(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer);
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof captured, NULL, GL_STREAM_READ);
    glBeginTransformFeedback(GL_TRIANGLES);
    scene_draw_random(GL_TRIANGLES, 180, 0.7F);
    glEndTransformFeedback();
    glGetBufferSubData(GL_TRANSFORM_FEEDBACK_BUFFER, 0, sizeof captured, captured);
    scene_record_bytes(captured, sizeof captured);
}

const scene geometry_scenes[] = {
    {"dense_opaque", draw_dense, .variant = false},
    {"dense_blended", draw_dense, .variant = true},
    {"dense_scattered", draw_scattered, .color_format = SOFTGL_COLOR_RGBA32F},
    {"clipping", draw_clipped, .color_format = SOFTGL_COLOR_RGBA32F},
    {"lines", draw_lines, .variant = false},
    {"lines_smooth", draw_lines, true, .color_format = SOFTGL_COLOR_RGBA32F},
    {"lines_multisampled", draw_lines, .samples = 4},
    {"points", draw_points, .color_format = SOFTGL_COLOR_RGBA32F},
    {"points_multisampled", draw_points, .samples = 4},
    {"vertex_formats", draw_vertex_formats, .color_format = SOFTGL_COLOR_RGBA32F},
    {"tessellation_triangles", draw_tessellated, 0, .color_format = SOFTGL_COLOR_RGBA32F},
    {"tessellation_quads", draw_tessellated, 1, .color_format = SOFTGL_COLOR_RGBA32F},
    {"tessellation_isolines", draw_tessellated, .variant = 2},
    {"geometry_shader", draw_amplified, .color_format = SOFTGL_COLOR_RGBA32F},
    {0},
};

/* Ink outlines from GL_TRIANGLES_ADJACENCY and a geometry shader.
 *
 * Each triangle comes with the far corners of its three neighbours. Where it faces the eye and a
 * neighbour does not, their shared edge is on the silhouette, and becomes a stroke. The same
 * indices first draw the surface: with no geometry shader, the neighbours are left out.
 *
 *     1---2---3
 *      \ / \ /       0, 2 and 4 are the triangle.
 *       0---4
 *        \ /
 *         5                                                                                     */
#include "common/mesh.h"
#include "common/stage.h"

enum {
    AROUND = 40,
    ALONG = 360,
    INDEX_COUNT = 12 * AROUND * ALONG,
};

/* Two flat tones, with dots between them as in print. */
static const char surface_source[] =
    "centroid in vec3 normal;\n"
    "in vec4 color;\n"
    "uniform vec2 size;\n"
    "out vec4 pixel;\n"
    "void main() {\n"
    "    float light = dot(normalize(normal), normalize(vec3(-0.55, 0.65, 0.55)));\n"
    "    vec2 cell = mat2(1, 1, -1, 1) * gl_FragCoord.xy * (80.0 / size.y);\n"
    "    float spot = length(fract(cell) - 0.5) - (0.62 - 1.25 * light);\n"
    "    float lit = smoothstep(-0.09, 0.09, spot);\n"
    "    vec3 tone = mix(color.rgb * vec3(0.62, 0.56, 0.7), color.rgb, lit);\n"
    "    float shine = clamp((light - 0.965) / fwidth(light), 0.0, 1.0);\n"
    "    pixel = vec4(mix(tone, vec3(1.0, 0.97, 0.9), 0.85 * shine), 1.0);\n"
    "}\n";

static const char outline_source[] =
    "layout(triangles_adjacency) in;\n"
    "layout(triangle_strip, max_vertices = 12) out;\n"
    "uniform vec2 size;\n"
    "vec3 at(int i) {\n"
    "    vec4 position = gl_in[i].gl_Position;\n"
    "    return position.xyz / position.w * vec3(size, 1.0);\n"
    "}\n"
    "bool faces_eye(vec3 a, vec3 b, vec3 c) {\n"
    "    return cross(b - a, c - a).z > 0.0;\n"
    "}\n"
    "void emit(vec3 point, vec2 shift) {\n"
    "    gl_Position = vec4((point.xy + shift) / size, point.z - 2e-5, 1.0);\n"
    "    EmitVertex();\n"
    "}\n"
    "void stroke(vec3 from, vec3 to) {\n"
    "    vec2 along = normalize(to.xy - from.xy) * 0.011 * size.y;\n"
    "    vec2 outward = vec2(along.y, -along.x);\n"
    "    emit(from, -0.2 * along - 0.1 * outward);\n"
    "    emit(from, -0.2 * along + outward);\n"
    "    emit(to, 0.2 * along - 0.1 * outward);\n"
    "    emit(to, 0.2 * along + outward);\n"
    "    EndPrimitive();\n"
    "}\n"
    "void main() {\n"
    "    if (!faces_eye(at(0), at(2), at(4))) return;\n"
    "    if (!faces_eye(at(0), at(1), at(2))) stroke(at(0), at(2));\n"
    "    if (!faces_eye(at(2), at(3), at(4))) stroke(at(2), at(4));\n"
    "    if (!faces_eye(at(4), at(5), at(0))) stroke(at(4), at(0));\n"
    "}\n";

static const char ink_source[] = "out vec4 pixel;\n"
                                 "void main() {\n"
                                 "    pixel = vec4(0.11, 0.1, 0.17, 1.0);\n"
                                 "}\n";

static struct {
    mesh_knot knot;
    vec3 color, place;
    GLint base_vertex;
} knots[] = {
    {{2, 3, 0.2F}, {0.96F, 0.42F, 0.3F}, {-2.3F, -0.14F, -0.6F}, 0},
    {{3, 4, 0.125F}, {0.3F, 0.7F, 0.7F}, {0, 0, 2.2F}, 0},
    {{2, 5, 0.135F}, {0.99F, 0.76F, 0.25F}, {2.35F, -0.04F, -0.6F}, 0},
};

/* A knot closes on itself both ways, so every triangle has three neighbours. */
static void upload_adjacency(void) {
    static const int steps[12][2] = {{0, 0}, {1, -1}, {1, 0}, {1, 1}, {0, 1}, {-1, 1},
                                     {0, 1}, {0, 0},  {1, 0}, {2, 0}, {1, 1}, {0, 2}};
    static GLushort indices[INDEX_COUNT];
    for (int i = 0; i < INDEX_COUNT; i++) {
        int quad = i / 12;
        int column = (quad % AROUND + steps[i % 12][0] + AROUND) % AROUND;
        int row = (quad / AROUND + steps[i % 12][1] + ALONG) % ALONG;
        indices[i] = (GLushort)(row * (AROUND + 1) + column);
    }
    example_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices);
}

static void draw(const picture *output) {
    float width = (float)output->width;
    float height = (float)output->height;
    mat4 camera = mat4_perspective((vec3){0, 0, 9}, (vec3){0, 0, 0}, 4.6F, width / height);
    glUniformMatrix4fv(example_uniform("camera"), 1, GL_FALSE, camera.elements);
    glUniform2f(example_uniform("size"), width, height);

    for (int i = 0; i < COUNT(knots); i++) {
        vec3 place = knots[i].place;
        glUniform3f(example_uniform("offset"), place.x, place.y, place.z);
        glDrawElementsBaseVertex(GL_TRIANGLES_ADJACENCY, INDEX_COUNT, GL_UNSIGNED_SHORT, NULL,
                                 knots[i].base_vertex);
    }
}

int main(int argc, char **argv) {
    picture output = picture_from_arguments(argc, argv);
    picture_begin(&output);

    mesh all = {0};
    for (int i = 0; i < COUNT(knots); i++) {
        knots[i].base_vertex = mesh_add_vertices(&all, (mesh_grid){AROUND, ALONG},
                                                 mesh_knot_surface, &knots[i].knot, knots[i].color);
    }
    mesh_upload(&all);
    upload_adjacency();

    glClearColor(0.97F, 0.94F, 0.87F, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    example_link(glCreateProgram(), stage_mesh_shader, surface_source);
    draw(&output);

    GLuint outliner = glCreateProgram();
    example_attach(outliner, GL_GEOMETRY_SHADER, outline_source);
    example_link(outliner, stage_mesh_shader, ink_source);
    draw(&output);

    picture_end(&output);
    return 0;
}

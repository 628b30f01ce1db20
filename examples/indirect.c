/* A game of chess from one call of glMultiDrawElementsIndirect.
 *
 * The draws are records in a buffer. Each names a run of indices, a base vertex, and a run of
 * instances, so here one record draws every square, one every pawn, and so on. */
#include "common/mesh.h"
#include "common/stage.h"

#include <ctype.h>
#include <stdlib.h>

/* As OpenGL lays it out. */
typedef struct command {
    GLuint count, instance_count, first_index;
    GLint base_vertex;
    GLuint base_instance;
} command;

typedef struct instance {
    vec3 place;
    float width; /* Negative to turn the shape round. */
    vec3 color;
    float gloss;
} instance;

static const char vertex_source[] =
    "layout(location = 0) in vec3 vertex_position;\n"
    "layout(location = 1) in vec3 vertex_normal;\n"
    "layout(location = 4) in vec4 place;\n"
    "layout(location = 5) in vec4 instance_finish;\n"
    "uniform mat4 camera;\n"
    "out vec3 point, normal;\n"
    "flat out vec4 finish;\n"
    "void main() {\n"
    "    point = place.xyz + vertex_position * vec3(place.w, 1, place.w);\n"
    "    normal = vertex_normal / vec3(place.w, 1, place.w);\n"
    "    finish = instance_finish;\n"
    "    gl_Position = camera * vec4(point, 1.0);\n"
    "}\n";

static const char fragment_source[] = STAGE_SHADE
    "in vec3 point, normal;\n"
    "flat in vec4 finish;\n"
    "out vec4 pixel;\n"
    "void main() {\n"
    "    pixel = vec4(shade(point, normalize(normal), finish.rgb, finish.a, vec3(0)), 1);\n"
    "}\n";

/* The end of the Immortal Game: Anderssen against Kieseritzky, London, 1851. Capitals are white. */
static const char position[] = "r.bk...r"
                               "p..pBpNp"
                               "n....n.."
                               ".p.NP..P"
                               "......P."
                               "...P...."
                               "P.P.K..."
                               "q.....b.";

/* A piece is a smooth tube through rings. A ring may be moved forward and tipped, as for a knight,
 * or have a wavy rim, as for a crown. */
typedef struct ring {
    float radius, height, forward, tip, waves;
} ring;

typedef struct piece {
    char letter;
    int count;
    ring rings[20];
} piece;

/* clang-format off */
#define R(r, h) {.radius = (r), .height = (h)}
#define FOOT(r) R(r, 0), R((r) + 0.01F, 0.13F), R((r) - 0.07F, 0.14F), R((r) - 0.05F, 0.22F)
#define COLLAR(r, h) R((r) - 0.12F, h), R(r, (h) + 0.01F), R(r, (h) + 0.06F), R((r) - 0.12F, (h) + 0.07F)
static const piece pieces[] = {
    {'p', 14, {FOOT(0.3F), R(0.12F, 0.3F), COLLAR(0.2F, 0.52F), R(0.18F, 0.66F), R(0.18F, 0.8F),
               R(0.08F, 0.89F), R(0, 0.89F), R(0, 0.89F)}},
    {'r', 13, {FOOT(0.36F), R(0.21F, 0.34F), R(0.19F, 0.76F), R(0.28F, 0.8F), R(0.28F, 0.86F),
               {0.29F, 1.04F, 0, 0, 0.05F}, {0.19F, 1.04F, 0, 0, 0.05F}, R(0.19F, 0.92F), R(0, 0.92F),
               R(0, 0.92F)}},
    {'n', 14, {FOOT(0.35F), R(0.2F, 0.26F), {0.27F, 0.4F, 0.03F, 0, 0}, {0.22F, 0.62F, -0.06F, -0.1F, 0},
               {0.18F, 0.88F, -0.12F, 0.3F, 0}, {0.19F, 1.03F, -0.03F, 1.2F, 0},
               {0.15F, 0.99F, 0.14F, 2, 0}, {0.09F, 0.89F, 0.28F, 2.2F, 0},
               {0.1F, 0.81F, 0.39F, 2.2F, 0}, {0, 0.8F, 0.41F, 2.2F, 0}, {0, 0.8F, 0.41F, 2.2F, 0}}},
    {'b', 17, {FOOT(0.35F), R(0.14F, 0.34F), COLLAR(0.22F, 0.74F), R(0.2F, 0.92F), R(0.16F, 1.1F),
               R(0.02F, 1.25F), R(0.07F, 1.27F), R(0.06F, 1.34F), R(0, 1.35F), R(0, 1.35F), R(0, 1.35F)}},
    {'q', 17, {FOOT(0.39F), R(0.16F, 0.36F), COLLAR(0.24F, 0.98F), R(0.14F, 1.22F),
               {0.28F, 1.42F, 0, 0, 0.04F}, R(0.14F, 1.36F), R(0.03F, 1.48F), R(0.08F, 1.5F),
               R(0.07F, 1.58F), R(0, 1.59F), R(0, 1.59F)}},
    {'k', 20, {FOOT(0.4F), R(0.17F, 0.36F), COLLAR(0.25F, 1.04F), R(0.16F, 1.26F), R(0.26F, 1.47F),
               R(0.1F, 1.5F), R(0.03F, 1.55F), R(0.04F, 1.64F), R(0.14F, 1.65F), R(0.14F, 1.71F),
               R(0.04F, 1.72F), R(0.05F, 1.83F), R(0, 1.83F), R(0, 1.83F)}},
};
/* clang-format on */

static vec3 on_ring(const piece *shape, int index, float u) {
    const ring *at = &shape->rings[index < 0 ? 0 : index < shape->count ? index : shape->count - 1];
    vec3 rim = vec3_around(u, at->radius, at->height + at->waves * tanhf(3 * sinf(12 * PI * u)));
    return (vec3){rim.x, rim.y - rim.z * sinf(at->tip), at->forward + rim.z * cosf(at->tip)};
}

/* A quadratic B-spline, which rounds the outline's corners. */
static vec3 tube(float u, float v, const void *data) {
    const piece *shape = data;
    float along = v * (float)(shape->count - 1);
    int index = (int)along;
    float t = along - (float)index;
    vec3 point = vec3_scale(on_ring(shape, index - 1, u), (1 - t) * (1 - t) / 2);
    point = vec3_add(point, vec3_scale(on_ring(shape, index, u), 0.5F + t * (1 - t)));
    return vec3_add(point, vec3_scale(on_ring(shape, index + 1, u), t * t / 2));
}

static vec3 square(float u, float v, const void *data) {
    (void)data;
    return (vec3){u - 0.5F, 0, 0.5F - v};
}

static command commands[1 + COUNT(pieces)];
static instance instances[1 + 64 + 32];
static int command_count, instance_count;

static void begin_command(mesh_range triangles, GLint base_vertex) {
    GLuint first_index = (GLuint)((size_t)triangles.offset / sizeof(GLuint));
    commands[command_count++] =
        (command){triangles.count, 0, first_index, base_vertex, instance_count};
}

static void add_instance(instance added) {
    instances[instance_count++] = added;
    commands[command_count - 1].instance_count++;
}

static vec3 center_of(int square_number) {
    div_t place = div(square_number, 8);
    return (vec3){(float)place.rem - 3.5F, 0.02F, (float)place.quot - 3.5F};
}

static void add_board(mesh *all) {
    const mesh_grid grid = {1, 1};
    const vec3 woods[] = {{0.55F, 0.38F, 0.2F}, {0.13F, 0.05F, 0.022F}};
    begin_command(mesh_add_triangles(all, grid),
                  mesh_add_vertices(all, grid, square, NULL, woods[0]));
    for (int i = 0; i < 64; i++) {
        add_instance((instance){center_of(i), 1, woods[(i + i / 8) % 2], 0.2F});
    }
    add_instance((instance){{0, 0.01F, 0}, 8.7F, {0.045F, 0.02F, 0.01F}, 0.2F});
}

static void add_pieces(mesh *all) {
    const mesh_grid grid = {48, 72};
    const vec3 ivory = {0.8F, 0.7F, 0.52F};
    const vec3 lacquer = {0.2F, 0.012F, 0.012F};
    mesh_range triangles = mesh_add_triangles(all, grid);
    for (int kind = 0; kind < COUNT(pieces); kind++) {
        begin_command(triangles, mesh_add_vertices(all, grid, tube, &pieces[kind], ivory));
        for (int i = 0; i < 64; i++) {
            if (position[i] == pieces[kind].letter) {
                add_instance((instance){center_of(i), 1, lacquer, 1});
            } else if (position[i] == toupper(pieces[kind].letter)) {
                add_instance((instance){center_of(i), -1, ivory, 0.6F});
            }
        }
    }
}

static void draw(void) {
    glMultiDrawElementsIndirect(GL_TRIANGLES, GL_UNSIGNED_INT, NULL, command_count, 0);
}

int main(int argc, char **argv) {
    picture output = picture_from_arguments(argc, argv);
    picture_begin(&output);

    mesh all = {0};
    add_board(&all);
    add_pieces(&all);
    mesh_upload(&all);
    example_buffer(GL_DRAW_INDIRECT_BUFFER, sizeof commands, commands);
    example_buffer(GL_ARRAY_BUFFER, sizeof instances, instances);
    example_attribute(4, 4, sizeof(instance), offsetof(instance, place));
    example_attribute(5, 4, sizeof(instance), offsetof(instance, color));
    glVertexAttribDivisor(4, 1);
    glVertexAttribDivisor(5, 1);

    GLuint program = example_link(stage_create_program(), vertex_source, fragment_source);
    stage scene = stage_studio((vec3){12, 7, 4.4F}, (vec3){0.7F, -0.5F, -0.15F}, 3.8F, 6.2F);
    stage_render(&scene, &output, program, draw);
    picture_end(&output);
    return 0;
}

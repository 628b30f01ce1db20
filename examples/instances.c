/* A field of tulips, with glDrawElementsInstancedBaseVertexBaseInstance.
 *
 * An attribute with a divisor is read at element `instance / divisor + base instance`. Here one
 * has divisor 1 and makes each flower a little different. Another has a row's length as its
 * divisor, and so holds one place and colour for each row. The base instance picks the row at
 * which a bed starts, and the base vertex picks the shape that grows in it. */
#include "common/mesh.h"
#include "common/stage.h"

enum {
    BEDS = 14,
    ROWS_PER_BED = 5,
    ROWS = BEDS * ROWS_PER_BED,
    FLOWERS_PER_ROW = 130,
    FLOWERS_PER_BED = ROWS_PER_BED * FLOWERS_PER_ROW,
};

static const char vertex_source[] =
    "layout(location = 0) in vec3 vertex_position;\n"
    "layout(location = 1) in vec3 vertex_normal;\n"
    "layout(location = 3) in vec2 uv;\n"
    "layout(location = 4) in vec4 flower;\n" /* Lean in x and z, turn, and size. */
    "layout(location = 5) in vec4 row;\n"    /* Colour, and x. */
    "uniform mat4 camera;\n"
    "uniform int flowers_per_row;\n"
    "uniform bool is_bloom;\n"
    "out vec3 point;\n"
    "centroid out vec3 normal, color;\n"
    "void main() {\n"
    "    float c = cos(flower.z), s = sin(flower.z);\n"
    "    mat3 turn = mat3(c, 0, s, 0, 1, 0, -s, 0, c);\n"
    "    normal = turn * vertex_normal;\n"
    "    point = turn * vertex_position * flower.w;\n"
    "    point.xz += flower.xy * (0.7 + point.y * point.y);\n"
    "    point.xz += vec2(row.w, -0.42 * float(gl_InstanceID % flowers_per_row));\n"
    "    color = is_bloom ? row.rgb * (0.55 + 0.5 * uv.y) : vec3(0.12, 0.3, 0.06) * point.y;\n"
    "    gl_Position = camera * vec4(point, 1.0);\n"
    "}\n";

/* Petals and leaves are thin, so they glow a little with the light from behind. */
static const char fragment_source[] =
    STAGE_SHADE "in vec3 point;\n"
                "centroid in vec3 normal, color;\n"
                "out vec4 pixel;\n"
                "void main() {\n"
                "    vec3 facing = normalize(gl_FrontFacing ? normal : -normal);\n"
                "    pixel = vec4(shade(point, facing, color, 0.1, 0.22 * color), 1.0);\n"
                "}\n";

/* Its data is how far the petals open. */
static vec3 bloom(float u, float v, const void *data) {
    const float *flare = data;
    float radius = 0.115F * sinf(2.5F * powf(v, 0.7F)) + *flare * v * v * v;
    float height = 0.3F * powf(v, 1.5F) + 0.03F * v * v * v * cosf(2 * PI * 6 * u);
    return vec3_around(u, radius, 0.9F + height);
}

static vec3 stem(float u, float v, const void *data) {
    (void)data;
    return vec3_around(u, 0.014F, 0.91F * v);
}

static vec3 leaf(float u, float v, const void *data) {
    const float *side = data;
    float across = (u - 0.5F) * 0.17F * sinf(PI * (0.1F + 0.9F * v));
    return (vec3){across, 0.8F * sinf(1.4F * v), *side * (0.3F * v * v - 0.5F * fabsf(across))};
}

static const mesh_grid bloom_grid = {12, 5};
static const mesh_grid green_grid = {3, 4};
static const float flares[] = {0, 0.05F};
static const float leaf_sides[] = {1, -0.7F};

static mesh_range bloom_triangles, green_triangles;
static GLint blooms[2], greens[3];

static void upload_shapes(void) {
    const vec3 white = {1, 1, 1};
    mesh all = {0};
    bloom_triangles = mesh_add_triangles(&all, bloom_grid);
    green_triangles = mesh_add_triangles(&all, green_grid);
    for (int i = 0; i < 2; i++) {
        blooms[i] = mesh_add_vertices(&all, bloom_grid, bloom, &flares[i], white);
        greens[i] = mesh_add_vertices(&all, green_grid, leaf, &leaf_sides[i], white);
    }
    greens[2] = mesh_add_vertices(&all, green_grid, stem, NULL, white);
    mesh_upload(&all);
}

static void upload_flowers(void) {
    /* The base instance moves this array along too, so it is longer than a bed. */
    static float flowers[FLOWERS_PER_BED + ROWS][4];
    for (int i = 0; i < COUNT(flowers); i++) {
        flowers[i][0] = example_random(-0.09F, 0.09F);
        flowers[i][1] = example_random(-0.09F, 0.09F);
        flowers[i][2] = example_random(0, 2 * PI);
        flowers[i][3] = example_random(0.85F, 1.1F);
    }
    example_buffer(GL_ARRAY_BUFFER, sizeof flowers, flowers);
    example_attribute(4, 4, 0, 0);
    glVertexAttribDivisor(4, 1);
}

static void upload_rows(void) {
    static const vec3 colors[] = {{0.85F, 0.75F, 0.6F},  {0.3F, 0.05F, 0.42F},
                                  {0.95F, 0.2F, 0.01F},  {0.9F, 0.22F, 0.36F},
                                  {0.75F, 0.02F, 0.03F}, {0.95F, 0.6F, 0.02F}};
    struct {
        vec3 color;
        float x;
    } rows[ROWS];
    for (int i = 0; i < ROWS; i++) {
        int bed = i / ROWS_PER_BED;
        rows[i].color = colors[bed % COUNT(colors)];
        rows[i].x = 0.34F * (float)i + 0.75F * (float)bed - 24;
    }
    example_buffer(GL_ARRAY_BUFFER, sizeof rows, rows);
    example_attribute(5, 4, 0, 0);
    glVertexAttribDivisor(5, FLOWERS_PER_ROW);
}

static void plant(int bed, mesh_range triangles, GLint base_vertex) {
    glDrawElementsInstancedBaseVertexBaseInstance(GL_TRIANGLES, triangles.count, GL_UNSIGNED_INT,
                                                  triangles.offset, FLOWERS_PER_BED, base_vertex,
                                                  bed * ROWS_PER_BED);
}

static void draw(void) {
    glUniform1i(example_uniform("flowers_per_row"), FLOWERS_PER_ROW);
    for (int bed = 0; bed < BEDS; bed++) {
        glUniform1i(example_uniform("is_bloom"), GL_TRUE);
        plant(bed, bloom_triangles, blooms[bed % COUNT(blooms)]);
        glUniform1i(example_uniform("is_bloom"), GL_FALSE);
        for (int i = 0; i < COUNT(greens); i++) {
            plant(bed, green_triangles, greens[i]);
        }
    }
}

int main(int argc, char **argv) {
    picture output = picture_from_arguments(argc, argv);
    picture_begin(&output);
    upload_shapes();
    upload_flowers();
    upload_rows();

    stage morning = {.eye = {2.4F, 3.1F, -1},
                     .target = {-0.6F, 1.3F, -10},
                     .zoom = 2.9F,
                     .sun = {-0.8F, 0.7F, 0.6F},
                     .sun_color = {2.0F, 1.65F, 1.15F},
                     .zenith_color = {0.04F, 0.26F, 0.95F},
                     .horizon_color = {0.7F, 0.9F, 1.15F},
                     .ground_color = {0.13F, 0.1F, 0.035F},
                     .haze = {16, 90},
                     .shadow_center = {-1, 0, -12},
                     .shadow_radius = 14};
    GLuint program = example_link(stage_create_program(), vertex_source, fragment_source);
    stage_render(&morning, &output, program, draw);
    picture_end(&output);
    return 0;
}

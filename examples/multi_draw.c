/* A city from one call of glMultiDrawElementsBaseVertex.
 *
 * Each tier of each tower has its own vertices, and uses one of three lists of indices: square,
 * six-sided or round. The call takes an array of counts, of offsets and of base vertices. */
#include "common/mesh.h"
#include "common/stage.h"

enum {
    LOTS = 45, /* Along each side of the city. */
    MOST_TIERS = 3,
    MOST_DRAWS = LOTS * LOTS * MOST_TIERS,
};

/* Walls take a flat normal from the slope of `point`, and get a grid of windows, some lit. */
static const char fragment_source[] = STAGE_SHADE
    "in vec3 point;\n"
    "in vec4 color;\n"
    "in vec2 uv;\n"
    "out vec4 pixel;\n"
    "void main() {\n"
    "    vec3 normal = normalize(cross(dFdx(point), dFdy(point)));\n"
    "    vec2 cell = vec2(uv.x * 24.0, point.y * 7.0);\n"
    "    vec2 blur = fwidth(cell);\n"
    "    vec2 pane = clamp((vec2(0.3, 0.25) - abs(fract(cell) - 0.5)) / blur + 0.5, 0.0, 1.0);\n"
    "    pane = mix(pane, vec2(0.55), smoothstep(0.3, 0.7, blur));\n"
    "    float window = abs(normal.y) < 0.5 ? pane.x * pane.y : 0.0;\n"
    "    vec3 room = floor(vec3(cell, 200.0 * color.r));\n"
    "    float luck = fract(437.5 * sin(dot(room, vec3(12.9, 7.8, 9.1))));\n"
    "    float lit = mix(step(0.76, luck), 0.24, smoothstep(0.4, 1.0, blur.x));\n"
    "    vec3 wall = mix(color.rgb, vec3(0.03, 0.04, 0.07), 0.8 * window);\n"
    "    wall *= 0.3 + 0.7 * smoothstep(0.0, 2.0, point.y);\n"
    "    pixel = vec4(shade(point, normal, wall, window, window * lit * vec3(1.6, 0.8, 0.25)), "
    "1);\n"
    "}\n";

static const mesh_grid plans[] = {{4, 2}, {6, 2}, {24, 2}};

static GLsizei counts[MOST_DRAWS];
static const void *offsets[MOST_DRAWS];
static GLint base_vertices[MOST_DRAWS];
static int draw_count;

typedef struct tier {
    vec3 foot;
    float radius, height;
} tier;

/* The grid's first row of quads is the wall, and its second the roof. */
static vec3 prism(float u, float v, const void *data) {
    const tier *shape = data;
    vec3 point =
        vec3_around(u + 0.125F, v > 0.75F ? 0 : shape->radius, v > 0.25F ? shape->height : 0);
    return vec3_add(shape->foot, point);
}

static void add_tower(mesh *city, const mesh_range *plan_triangles, vec3 foot) {
    float downtown = expf(-vec3_dot(foot, foot) / 70);
    float luck = example_random(0, 1);
    int plan = luck < 0.76F ? 0 : luck < 0.88F ? 1 : 2;
    float size = example_random(0, 1);
    tier shape = {foot, plan ? 0.45F : 0.56F, 0.3F + 0.7F * size + 5.5F * downtown * powf(size, 3)};
    float warmth = example_random(0, 1);
    vec3 color = {0.25F + 0.4F * warmth, 0.3F + 0.2F * warmth, 0.42F};

    for (int i = 0; i < (shape.foot.y + shape.height > 2 ? MOST_TIERS : 2); i++) {
        counts[draw_count] = plan_triangles[plan].count;
        offsets[draw_count] = plan_triangles[plan].offset;
        base_vertices[draw_count] = mesh_add_vertices(city, plans[plan], prism, &shape, color);
        draw_count++;

        shape.foot.y += shape.height;
        shape.radius *= i == 0 ? 0.7F : 0.12F;
        shape.height *= i == 0 ? 0.2F : 0.9F;
    }
}

static void draw(void) {
    glMultiDrawElementsBaseVertex(GL_TRIANGLES, counts, GL_UNSIGNED_INT, offsets, draw_count,
                                  base_vertices);
}

int main(int argc, char **argv) {
    picture output = picture_from_arguments(argc, argv);
    picture_begin(&output);

    mesh city = {0};
    mesh_range plan_triangles[COUNT(plans)];
    for (int i = 0; i < COUNT(plans); i++) {
        plan_triangles[i] = mesh_add_triangles(&city, plans[i]);
    }
    for (int z = -LOTS / 2; z <= LOTS / 2; z++) {
        for (int x = -LOTS / 2; x <= LOTS / 2; x++) {
            bool is_street = x % 6 == 0 || z % 8 == 0;
            if (!is_street) {
                add_tower(&city, plan_triangles, (vec3){(float)x, 0, (float)z});
            }
        }
    }
    mesh_upload(&city);

    stage dusk = {.eye = {10.5F, 6.2F, 17.5F},
                  .target = {0, 3, 0},
                  .zoom = 3,
                  .sun = {1, 0.24F, -0.35F},
                  .sun_color = {2.6F, 1.0F, 0.4F},
                  .zenith_color = {0.03F, 0.08F, 0.3F},
                  .horizon_color = {0.7F, 0.3F, 0.22F},
                  .ground_color = {0.08F, 0.08F, 0.1F},
                  .haze = {18, 48},
                  .shadow_radius = 24};
    GLuint program = example_link(stage_create_program(), stage_mesh_shader, fragment_source);
    stage_render(&dusk, &output, program, draw);
    picture_end(&output);
    return 0;
}

/* Mountains from GL_PATCHES.
 *
 * The program gives only a flat grid of squares. The control shader chooses how finely to divide
 * each edge by its distance from the eye, and since neighbours agree about the edge that they
 * share, there are no cracks. The evaluation shader lifts each new vertex. On the right of the
 * picture, the triangles are drawn again as lines. */
#include "common/stage.h"

enum {
    SIDE = 40, /* In patches. */
};

static const char vertex_source[] =
    "uniform int side;\n"
    "out vec2 corner;\n"
    "void main() {\n"
    "    corner = vec2(gl_VertexID % (side + 1), gl_VertexID / (side + 1)) - 0.5 * side;\n"
    "}\n";

static const char control_source[] =
    "layout(vertices = 4) out;\n"
    "uniform vec3 eye;\n"
    "uniform float detail;\n"
    "in vec2 corner[];\n"
    "out vec2 place[];\n"
    "float level(int from, int to) {\n"
    "    return detail / distance(0.5 * (corner[from] + corner[to]), eye.xz);\n"
    "}\n"
    "void main() {\n"
    "    place[gl_InvocationID] = corner[gl_InvocationID];\n"
    "    gl_TessLevelOuter = float[](level(0, 2), level(0, 1), level(1, 3), level(2, 3));\n"
    "    gl_TessLevelInner = float[](level(0, 3), level(0, 3));\n"
    "}\n";

/* Noise is summed at ever finer scales, and less of it where the ground is already steep. */
static const char land_source[] =
    "float chance(ivec2 cell) {\n"
    "    uint bits = uint(cell.x) * 1597334673u ^ uint(cell.y) * 3812015801u;\n"
    "    return float((bits ^ bits >> 15) * 2246822519u) / 4294967296.0;\n"
    "}\n"
    "vec3 noise(vec2 at) {\n" /* Its value, and its slope. */
    "    ivec2 cell = ivec2(floor(at));\n"
    "    vec2 f = fract(at), u = f * f * (3.0 - 2.0 * f);\n"
    "    float a = chance(cell), b = chance(cell + ivec2(1, 0)) - a;\n"
    "    float c = chance(cell + ivec2(0, 1)) - a, d = chance(cell + 1) - a - b - c;\n"
    "    vec2 slope = 6.0 * f * (1.0 - f) * (vec2(b, c) + d * u.yx);\n"
    "    return vec3(a + b * u.x + c * u.y + d * u.x * u.y, slope);\n"
    "}\n"
    "float height(vec2 place, int octaves) {\n"
    "    vec2 at = 0.23 * place + vec2(31.4, 12.2), steepness = vec2(0);\n"
    "    float sum = 0.0, weight = 1.0;\n"
    "    for (int i = 0; i < octaves; i++, weight *= 0.5, at *= mat2(1.6, -1.2, 1.2, 1.6)) {\n"
    "        vec3 layer = noise(at);\n"
    "        steepness += layer.yz;\n"
    "        sum += weight * layer.x / (1.0 + dot(steepness, steepness));\n"
    "    }\n"
    "    float from_lake = length((place - vec2(0, 12)) * vec2(1.0, 0.5));\n"
    "    return sum * (0.5 + 3.6 * smoothstep(0.5, 9.0, from_lake)) - 0.7;\n"
    "}\n";

static const char evaluation_source[] = "layout(quads, fractional_even_spacing) in;\n"
                                        "float height(vec2 place, int octaves);\n"
                                        "uniform mat4 camera;\n"
                                        "in vec2 place[];\n"
                                        "out vec3 point;\n"
                                        "void main() {\n"
                                        "    point.xz = place[0] + gl_TessCoord.xy;\n"
                                        "    point.y = max(height(point.xz, 6), 0.0);\n"
                                        "    gl_Position = camera * vec4(point, 1.0);\n"
                                        "}\n";

/* Each pixel's normal has more octaves than the mesh. */
static const char fragment_source[] = STAGE_SHADE
    "float height(vec2 place, int octaves);\n"
    "uniform bool is_wire;\n"
    "in vec3 point;\n"
    "out vec4 pixel;\n"
    "void main() {\n"
    "    pixel = vec4(1.0, 0.95, 0.8, 0.3);\n"
    "    if (is_wire) return;\n"
    "    float y = height(point.xz, 9);\n"
    "    vec3 normal = normalize(vec3(y - height(point.xz + vec2(0.01, 0), 9), 0.01,\n"
    "                                 y - height(point.xz + vec2(0, 0.01), 9)));\n"
    "    vec3 color = vec3(0.17, 0.135, 0.115);\n"
    "    color = mix(color, vec3(0.07, 0.13, 0.03), smoothstep(0.6, 0.7, normal.y - 0.18 * y));\n"
    "    color = mix(color, vec3(0.85), smoothstep(1.72, 1.85, 1.3 * normal.y + 0.4 * y));\n"
    "    if (y < 0.0) {\n"
    "        color = mix(vec3(0.01, 0.09, 0.16), vec3(0.08, 0.32, 0.3), exp(9.0 * y));\n"
    "        normal = vec3(0, 1, 0);\n"
    "    }\n"
    "    pixel = vec4(shade(point, normal, color, y < 0.0 ? 0.7 : 0.0, vec3(0)), 1.0);\n"
    "}\n";

static void upload_patches(void) {
    static GLushort indices[SIDE * SIDE][4];
    for (int i = 0; i < SIDE * SIDE; i++) {
        int first = i + i / SIDE;
        for (int corner = 0; corner < 4; corner++) {
            indices[i][corner] = (GLushort)(first + corner % 2 + corner / 2 * (SIDE + 1));
        }
    }
    example_buffer(GL_ELEMENT_ARRAY_BUFFER, sizeof indices, indices);
    glPatchParameteri(GL_PATCH_VERTICES, 4);
}

static void draw(void) {
    glDrawElements(GL_PATCHES, 4 * SIDE * SIDE, GL_UNSIGNED_SHORT, NULL);
}

static void draw_wires(const picture *output, GLuint program) {
    glUseProgram(program);
    glUniform1i(example_uniform("is_wire"), GL_TRUE);
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glPolygonOffset(-1, -1);
    glEnable(GL_POLYGON_OFFSET_LINE);
    glScissor(output->width * 7 / 10, 0, output->width, output->height);
    glEnable(GL_SCISSOR_TEST);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glEnable(GL_BLEND);
    draw();
}

int main(int argc, char **argv) {
    picture output = picture_from_arguments(argc, argv);
    picture_begin(&output);
    upload_patches();

    GLuint program = stage_create_program();
    example_attach(program, GL_TESS_CONTROL_SHADER, control_source);
    example_attach(program, GL_TESS_EVALUATION_SHADER, evaluation_source);
    example_attach(program, GL_TESS_EVALUATION_SHADER, land_source);
    example_attach(program, GL_FRAGMENT_SHADER, land_source);
    example_link(program, vertex_source, fragment_source);
    glUniform1i(example_uniform("side"), SIDE);
    glUniform1f(example_uniform("detail"), (float)output.height / 9);

    stage morning = {.eye = {0.3F, 2.6F, 21},
                     .target = {0, 1.5F, 8},
                     .zoom = 2.7F,
                     .sun = {-1, 0.42F, 0.25F},
                     .sun_color = {2.6F, 1.9F, 1.25F},
                     .zenith_color = {0.07F, 0.22F, 0.65F},
                     .horizon_color = {0.5F, 0.62F, 0.82F},
                     .ground_color = {0.1F, 0.12F, 0.08F},
                     .haze = {10, 70},
                     .shadow_center = {0, 1, 4},
                     .shadow_radius = 20};
    stage_render(&morning, &output, program, draw);
    draw_wires(&output, program);
    picture_end(&output);
    return 0;
}

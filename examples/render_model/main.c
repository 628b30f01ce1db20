/* Draws a model file into a PNG file, framed and lit. */
#include "common/stage.h"
#include "model.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const char usage[] = "usage: render_model FILE -o OUT.png [OPTION...]\n"
                            "Draws an OBJ, glTF, PLY or STL file, or any other that Assimp reads.\n"
                            "\n"
                            "  -o, --output OUT.png       where to write the picture\n"
                            "  -s, --size WIDTHxHEIGHT    its size in pixels (1280x720)\n"
                            "  -a, --angle DEGREES        how far round the model to stand (30)\n"
                            "  -e, --elevation DEGREES    how far above it, from -90 to 90 (18)\n"
                            "  -u, --up y|z               which of the model's axes points up (y)\n"
                            "  -h, --help                 print this\n";

/* Files wind their faces either way, so each normal is turned to the side that the eye sees. */
static const char fragment_source[] = STAGE_SHADE
    "uniform vec3 eye, sun;\n"
    "uniform sampler2D image;\n"
    "uniform bool has_image, is_opaque, is_surface;\n"
    "in vec3 point;\n"
    "centroid in vec3 normal;\n"
    "in vec4 color;\n"
    "in vec2 uv;\n"
    "out vec4 pixel;\n"
    "void main() {\n"
    "    vec4 paint = clamp(has_image ? color * texture(image, uv) : color, 0.0, 1.0);\n"
    "    vec3 front = is_surface ? cross(dFdx(point), dFdy(point)) : eye - point;\n"
    "    if (!is_opaque && paint.a < 0.1) discard;\n"
    "    vec3 facing = length(normal) > 1e-6 ? normalize(normal) : sun;\n"
    "    facing = dot(facing, front) < 0.0 ? -facing : facing;\n"
    "    vec3 lifted = is_surface ? point : point + 0.03 * sun;\n"
    "    pixel.rgb = shade(lifted, facing, 0.9 * paint.rgb, is_surface ? 0.35 : 0.0, vec3(0));\n"
    "    pixel.a = is_opaque ? 1.0 : max(paint.a, 0.25);\n"
    "}\n";

typedef struct options {
    const char *input;
    picture output;
    float angle, elevation;
    bool is_z_up;
} options;

static model shown;

static float parse_degrees(const char *what, const char *text, double limit) {
    char *end;
    double degrees = strtod(text, &end);
    if (end == text || *end || !(fabs(degrees) <= limit)) {
        example_fail("the %s '%s' is not a number from %g to %g", what, text, -limit, limit);
    }
    return (float)degrees;
}

static void read_option(options *chosen, int letter) {
    switch (letter) {
    case 'o':
        chosen->output.path = optarg;
        break;
    case 's':
        picture_parse_size(&chosen->output, optarg);
        break;
    case 'a':
        chosen->angle = parse_degrees("angle", optarg, 3600);
        break;
    case 'e':
        chosen->elevation = parse_degrees("elevation", optarg, 90);
        break;
    case 'u':
        chosen->is_z_up = strcasecmp(optarg, "z") == 0;
        if (!chosen->is_z_up && strcasecmp(optarg, "y") != 0) {
            example_fail("the up axis '%s' is not y or z", optarg);
        }
        break;
    case 'h':
        fputs(usage, stdout);
        exit(0);
    default:
        example_fail("see --help for the options");
    }
}

static bool is_same_file(const char *first, const char *second) {
    struct stat a;
    struct stat b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

static options read_options(int argc, char **argv) {
    static const struct option names[] = {{"output", required_argument, NULL, 'o'},
                                          {"size", required_argument, NULL, 's'},
                                          {"angle", required_argument, NULL, 'a'},
                                          {"elevation", required_argument, NULL, 'e'},
                                          {"up", required_argument, NULL, 'u'},
                                          {"help", no_argument, NULL, 'h'},
                                          {0}};
    options chosen = {.output = {NULL, 1280, 720}, .angle = 30, .elevation = 18};
    for (int letter; (letter = getopt_long(argc, argv, "o:s:a:e:u:h", names, NULL)) != -1;) {
        read_option(&chosen, letter);
    }
    if (optind != argc - 1) {
        example_fail("name one model file; see --help");
    }
    chosen.input = argv[optind];
    if (!chosen.output.path) {
        example_fail("name the picture with -o OUT.png");
    }
    if (is_same_file(chosen.input, chosen.output.path)) {
        example_fail("the picture would overwrite the model %s", chosen.input);
    }
    return chosen;
}

/* Finds where the eye must be, along `side` and along `back`, for two opposite planes of its view
 * to touch the model. `slope` is the tangent of half the angle between them. */
static void fit(const mesh *geometry, vec3 side, vec3 back, float slope, float *offset,
                float *distance) {
    float reach[2] = {-INFINITY, -INFINITY};
    for (int i = 0; i < geometry->vertex_count; i++) {
        vec3 position = geometry->vertices[i].position;
        reach[0] = fmaxf(reach[0], slope * vec3_dot(position, back) + vec3_dot(position, side));
        reach[1] = fmaxf(reach[1], slope * vec3_dot(position, back) - vec3_dot(position, side));
    }
    *offset = (reach[0] - reach[1]) / 2;
    *distance = fmaxf(*distance, (reach[0] + reach[1]) / (2 * slope));
}

static stage frame(const options *chosen) {
    const float zoom = 4;
    const float filled = 0.82F;
    /* Straight down, a level camera has no direction to call up. */
    float elevation = fminf(fmaxf(chosen->elevation, -89.9F), 89.9F) * PI / 180;
    axes view = axes_from_back(vec3_around(chosen->angle / 360, cosf(elevation), sinf(elevation)));
    float aspect = (float)chosen->output.width / (float)chosen->output.height;
    vec3 center = {0, shown.height / 2, 0};

    float right;
    float up;
    float distance = 2.5F;
    fit(&shown.geometry, view.right, view.back, filled * aspect / zoom, &right, &distance);
    fit(&shown.geometry, view.up, view.back, filled / zoom, &up, &distance);
    vec3 target = vec3_add(vec3_scale(view.right, right), vec3_scale(view.up, up));
    stage scene =
        stage_studio(vec3_add(target, vec3_scale(view.back, distance)), target, zoom, 1.8F);
    scene.shadow_center = center;
    return scene;
}

static void draw(void) {
    for (int i = 0; i < shown.part_count; i++) {
        const model_part *part = &shown.parts[i];
        const material *look = part->material;
        glBindTexture(GL_TEXTURE_2D, look->texture);
        if (look->texture) {
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, look->wraps[0]);
            glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, look->wraps[1]);
        }
        glUniform1i(example_uniform("has_image"), look->texture != 0);
        glUniform1i(example_uniform("is_opaque"), look->is_opaque);
        glUniform1i(example_uniform("is_surface"), part->mode == GL_TRIANGLES);
        glDrawElementsBaseVertex(part->mode, part->range.count, GL_UNSIGNED_INT, part->range.offset,
                                 part->base_vertex);
    }
}

/* Points are bigger the fewer they are, so that a scan closes up into a surface. */
static void size_points_and_lines(const picture *output) {
    float side = fminf((float)output->width, (float)output->height);
    float spacing = side / sqrtf((float)shown.geometry.vertex_count);
    glPointSize(fmaxf(fminf(spacing, side / 60), 1));
    glLineWidth(fmaxf(side / 360, 1));
}

int main(int argc, char **argv) {
    options chosen = read_options(argc, argv);
    picture_begin(&chosen.output);
    shown = model_load(chosen.input, chosen.is_z_up);
    stage scene = frame(&chosen);
    size_points_and_lines(&chosen.output);
    mesh_upload(&shown.geometry);

    /* Leaves and glass cover some of a pixel's samples, and so need no sorting. */
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    GLuint program = example_link(stage_create_program(), stage_mesh_shader, fragment_source);
    stage_render(&scene, &chosen.output, program, draw);
    picture_end(&chosen.output);
    return 0;
}

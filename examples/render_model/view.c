#include "view.h"

#include "model.h"

#include <stdlib.h>
#include <strings.h>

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

static const float zoom = 4;
/* How much of the picture's width or height the model may take. */
static const float filled = 0.82F;

static model shown;
/* The model's vertices, which framing needs after they have been uploaded. */
static vec3 *positions;
static int position_count;
static GLuint program;

static float parse_degrees(const char *what, const char *text, double limit) {
    char *end;
    double degrees = strtod(text, &end);
    if (end == text || *end || !(fabs(degrees) <= limit)) {
        example_fail("the %s '%s' is not a number from %g to %g", what, text, -limit, limit);
    }
    return (float)degrees;
}

void view_read_option(view *chosen, int letter, const char *value) {
    if (letter == 'a') {
        chosen->angle = parse_degrees("angle", value, 3600);
    } else if (letter == 'e') {
        chosen->elevation = parse_degrees("elevation", value, 90);
    } else if (strcasecmp(value, "y") == 0 || strcasecmp(value, "z") == 0) {
        chosen->is_z_up = strcasecmp(value, "z") == 0;
    } else {
        example_fail("the up axis '%s' is not y or z", value);
    }
}

/* Points are bigger the fewer they are, so that a scan closes up into a surface. */
static void size_points_and_lines(const picture *output) {
    float side = fminf((float)output->width, (float)output->height);
    float spacing = side / sqrtf((float)position_count);
    glPointSize(fmaxf(fminf(spacing, side / 60), 1));
    glLineWidth(fmaxf(side / 360, 1));
}

void view_load(const char *path, const view *chosen, const picture *output) {
    shown = model_load(path, chosen->is_z_up);
    position_count = shown.geometry.vertex_count;
    positions = example_resize(NULL, position_count, sizeof *positions);
    for (int i = 0; i < position_count; i++) {
        positions[i] = shown.geometry.vertices[i].position;
    }
    mesh_upload(&shown.geometry);
    size_points_and_lines(output);

    /* Leaves and glass cover some of a pixel's samples, and so need no sorting. */
    glEnable(GL_SAMPLE_ALPHA_TO_COVERAGE);
    program = example_link(stage_create_program(), stage_mesh_shader, fragment_source);
}

static axes axes_of(const view *chosen) {
    /* Straight down, a level camera has no direction to call up. */
    float elevation = fminf(fmaxf(chosen->elevation, -89.9F), 89.9F) * PI / 180;
    return axes_from_back(vec3_around(chosen->angle / 360, cosf(elevation), sinf(elevation)));
}

static stage look_at(vec3 target, vec3 back, float distance) {
    stage scene = stage_studio(vec3_add(target, vec3_scale(back, distance)), target, zoom, 1.8F);
    scene.shadow_center = (vec3){0, shown.height / 2, 0};
    return scene;
}

/* Finds where the eye must be, along `side` and along `back`, for two opposite planes of its view
 * to touch the model. `slope` is the tangent of half the angle between them. */
static void fit(vec3 side, vec3 back, float slope, float *offset, float *distance) {
    float reach[2] = {-INFINITY, -INFINITY};
    for (int i = 0; i < position_count; i++) {
        vec3 position = positions[i];
        reach[0] = fmaxf(reach[0], slope * vec3_dot(position, back) + vec3_dot(position, side));
        reach[1] = fmaxf(reach[1], slope * vec3_dot(position, back) - vec3_dot(position, side));
    }
    *offset = (reach[0] - reach[1]) / 2;
    *distance = fmaxf(*distance, (reach[0] + reach[1]) / (2 * slope));
}

stage view_close(const view *chosen, const picture *output) {
    axes eye = axes_of(chosen);
    float aspect = (float)output->width / (float)output->height;
    float right;
    float up;
    float distance = 2.5F;
    fit(eye.right, eye.back, filled * aspect / zoom, &right, &distance);
    fit(eye.up, eye.back, filled / zoom, &up, &distance);
    vec3 target = vec3_add(vec3_scale(eye.right, right), vec3_scale(eye.up, up));
    return look_at(target, eye.back, distance);
}

stage view_steady(const view *chosen, const picture *output) {
    vec3 center = {0, shown.height / 2, 0};
    float radius_squared = 1;
    for (int i = 0; i < position_count; i++) {
        vec3 offset = vec3_subtract(positions[i], center);
        radius_squared = fmaxf(radius_squared, vec3_dot(offset, offset));
    }
    /* From this far, the sphere round the model just fits the picture's shorter side. */
    float slope = fminf((float)output->width / (float)output->height, 1) / zoom;
    float distance = sqrtf(radius_squared * (1 + slope * slope)) / slope;
    return look_at(center, axes_of(chosen).back, distance);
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

void view_draw(const stage *scene, const picture *output) {
    stage_render(scene, output, program, draw);
}

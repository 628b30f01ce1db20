/* Shadow mapping. The scene's depth is drawn from the sun into a texture. A point is then in shadow
 * if it is further from the sun than that texture says, and several comparisons soften the edge. */
#include "common/stage.h"

enum {
    SHADOW_UNIT = 1
};

static const char lighting_source[] =
    "uniform vec3 eye, sun, sun_color, zenith_color, horizon_color, ground_color;\n"
    "uniform vec2 haze;\n"
    "uniform mat4 sun_camera;\n"
    "uniform float shadow_radius;\n"
    "uniform sampler2DShadow shadow_map;\n"
    "\n"
    "float sunlight(vec3 point, vec3 normal) {\n"
    /* Lifting the point keeps a surface from shadowing itself. */
    "    point += normal * (0.007 * shadow_radius);\n"
    "    vec3 place = (sun_camera * vec4(point, 1.0)).xyz * 0.5 + 0.5;\n"
    "    if (max(abs(place.x - 0.5), abs(place.y - 0.5)) > 0.5) return 1.0;\n"
    "    place.z = min(place.z, 1.0);\n"
    "    const mat2 golden_turn = mat2(-0.7374, 0.6755, -0.6755, -0.7374);\n"
    "    vec2 spoke = vec2(0.0009, 0.0);\n"
    "    float light = 0.0;\n"
    "    for (int i = 0; i < 16; i++, spoke *= golden_turn) {\n"
    "        vec3 tap = place + vec3(spoke * sqrt(float(i) + 0.5), 0.0);\n"
    "        light += textureLod(shadow_map, tap, 0.0);\n"
    "    }\n"
    "    return light / 16.0;\n"
    "}\n"
    "\n"
    "vec3 sky(vec3 ray) {\n"
    "    vec3 color = mix(zenith_color, horizon_color, exp(-5.0 * max(ray.y, 0.0)));\n"
    "    return color + 0.2 * sun_color * pow(max(dot(ray, sun), 0.0), 8.0);\n"
    "}\n"
    "\n"
    /* Rolls highlights off, and encodes for the screen. */
    "vec3 develop(vec3 light) {\n"
    "    light = light * (1.9 * light + 0.42) / (light * (1.9 * light + 1.05) + 0.62);\n"
    "    return pow(light, vec3(1.0 / 2.2));\n"
    "}\n"
    "\n"
    "vec3 shade(vec3 point, vec3 normal, vec3 color, float gloss, vec3 glow) {\n"
    "    vec3 ray = normalize(point - eye);\n"
    "    vec3 direct = sun_color * max(dot(normal, sun), 0.0) * sunlight(point, normal);\n"
    "    vec3 above = mix(zenith_color, horizon_color, 0.3);\n"
    "    vec3 below = ground_color * (0.25 * above + 0.25 * sun.y * sun_color);\n"
    /* The sky is brighter on the sun's side, which keeps shapes readable in shadow. */
    "    vec3 ambient = mix(below, above, 0.5 + 0.5 * normal.y) * (1.0 + 0.4 * dot(normal, sun));\n"
    "    vec3 light = glow + color * (direct + ambient);\n"
    "\n"
    "    float highlight = pow(max(dot(normal, normalize(sun - ray)), 0.0), 8.0 + 90.0 * gloss);\n"
    "    float grazing = pow(clamp(1.0 + dot(normal, ray), 0.0, 1.0), 4.0);\n"
    "    vec3 mirrored = mix(below, above, smoothstep(-0.3, 0.3, reflect(ray, "
    "normal).y));\n"
    "    light += gloss * (0.7 * direct * highlight + (0.03 + 0.5 * grazing) * mirrored);\n"
    "\n"
    "    float depth = max(distance(point, eye) - haze.x, 0.0) / (haze.y - haze.x);\n"
    "    return develop(mix(sky(ray), light, exp(-1.5 * depth)));\n"
    "}\n";

const char stage_mesh_shader[] = "layout(location = 0) in vec3 vertex_position;\n"
                                 "layout(location = 1) in vec3 vertex_normal;\n"
                                 "layout(location = 2) in vec4 vertex_color;\n"
                                 "layout(location = 3) in vec2 vertex_uv;\n"
                                 "uniform mat4 camera;\n"
                                 "uniform vec3 offset;\n"
                                 "centroid out vec3 normal;\n"
                                 "out vec3 point;\n"
                                 "out vec4 color;\n"
                                 "out vec2 uv;\n"
                                 "void main() {\n"
                                 "    point = vertex_position + offset;\n"
                                 "    normal = vertex_normal;\n"
                                 "    color = vertex_color;\n"
                                 "    uv = vertex_uv;\n"
                                 "    gl_Position = camera * vec4(point, 1.0);\n"
                                 "}\n";

/* One triangle over the whole picture, in which each pixel follows its ray to the ground or sky. */
static const char backdrop_vertex_source[] =
    "uniform mat4 camera;\n"
    "out vec3 ray;\n"
    "void main() {\n"
    "    gl_Position = vec4(gl_VertexID == 1 ? 3 : -1, gl_VertexID == 2 ? 3 : -1, 1, 1);\n"
    "    ray = (inverse(camera) * gl_Position).xyz;\n"
    "}\n";

static const char backdrop_fragment_source[] =
    STAGE_SHADE "vec3 sky(vec3 ray);\n"
                "vec3 develop(vec3 light);\n"
                "uniform vec3 eye, ground_color;\n"
                "in vec3 ray;\n"
                "out vec4 pixel;\n"
                "void main() {\n"
                "    pixel = vec4(develop(sky(normalize(ray))), 1.0);\n"
                "    if (ray.y < -1e-6 && eye.y > 0.0) {\n"
                "        vec3 point = eye - ray * (eye.y / ray.y);\n"
                "        pixel.rgb = shade(point, vec3(0, 1, 0), ground_color, 0.0, vec3(0));\n"
                "    }\n"
                "}\n";

stage stage_studio(vec3 eye, vec3 target, float zoom, float radius) {
    vec3 back = vec3_subtract(eye, target);
    float distance = sqrtf(vec3_dot(back, back));
    /* The light comes over the viewer's left shoulder. */
    vec3 sun =
        vec3_around(atan2f(back.x, back.z) / (2 * PI) - 0.15F, 1, back.y < 0 ? -0.4F : 0.95F);
    return (stage){.eye = eye,
                   .target = target,
                   .zoom = zoom,
                   .sun = sun,
                   .sun_color = {1.6F, 1.4F, 1.15F},
                   .zenith_color = {0.32F, 0.38F, 0.5F},
                   .horizon_color = {0.035F, 0.045F, 0.07F},
                   .ground_color = {0.15F, 0.175F, 0.23F},
                   .haze = {distance + radius / 3, 1.5F * distance + radius},
                   .shadow_center = target,
                   .shadow_radius = radius};
}

GLuint stage_create_program(void) {
    GLuint program = glCreateProgram();
    example_attach(program, GL_FRAGMENT_SHADER, lighting_source);
    return program;
}

static void set_vector(const char *name, vec3 value) {
    glUniform3f(example_uniform(name), value.x, value.y, value.z);
}

static void use_program(GLuint program, const stage *scene, mat4 camera, mat4 sun_camera) {
    glUseProgram(program);
    glUniformMatrix4fv(example_uniform("camera"), 1, GL_FALSE, camera.elements);
    glUniformMatrix4fv(example_uniform("sun_camera"), 1, GL_FALSE, sun_camera.elements);
    set_vector("eye", scene->eye);
    set_vector("sun", vec3_normalize(scene->sun));
    set_vector("sun_color", scene->sun_color);
    set_vector("zenith_color", scene->zenith_color);
    set_vector("horizon_color", scene->horizon_color);
    set_vector("ground_color", scene->ground_color);
    glUniform2fv(example_uniform("haze"), 1, scene->haze);
    glUniform1f(example_uniform("shadow_radius"), scene->shadow_radius);
    glUniform1i(example_uniform("shadow_map"), SHADOW_UNIT);
}

static void bind_shadow_map(GLuint texture) {
    glActiveTexture(GL_TEXTURE0 + SHADOW_UNIT);
    glBindTexture(GL_TEXTURE_2D, texture);
    glActiveTexture(GL_TEXTURE0);
}

/* Returns a depth texture, and binds `framebuffer` to draw into it. */
static GLuint begin_shadow_map(GLuint framebuffer, int side) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT24, side, side, 0, GL_DEPTH_COMPONENT,
                 GL_FLOAT, NULL);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    glBindTexture(GL_TEXTURE_2D, 0);

    glBindFramebuffer(GL_FRAMEBUFFER, framebuffer);
    glFramebufferTexture2D(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, GL_TEXTURE_2D, texture, 0);
    glDrawBuffer(GL_NONE);
    glReadBuffer(GL_NONE);
    glViewport(0, 0, side, side);
    return texture;
}

void stage_render(const stage *scene, const picture *output, GLuint program, void (*draw)(void)) {
    float aspect = (float)output->width / (float)output->height;
    mat4 camera = mat4_perspective(scene->eye, scene->target, scene->zoom, aspect);
    mat4 sun_camera = mat4_parallel(scene->sun, scene->shadow_center, scene->shadow_radius);
    glEnable(GL_DEPTH_TEST);
    glDepthFunc(GL_LEQUAL);

    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    GLuint shadow_map = begin_shadow_map(framebuffer, output->height > 256 ? 2048 : 512);
    glClear(GL_DEPTH_BUFFER_BIT);
    use_program(program, scene, sun_camera, sun_camera);
    draw();

    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    glViewport(0, 0, output->width, output->height);
    glClear(GL_DEPTH_BUFFER_BIT);
    bind_shadow_map(shadow_map);
    use_program(program, scene, camera, sun_camera);
    draw();

    GLuint backdrop =
        example_link(stage_create_program(), backdrop_vertex_source, backdrop_fragment_source);
    use_program(backdrop, scene, camera, sun_camera);
    glDrawArrays(GL_TRIANGLES, 0, 3);

    glDeleteProgram(backdrop);
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteTextures(1, &shadow_map);
}

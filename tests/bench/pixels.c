/* Scenes that are limited by the work for each pixel. */
#include "bench.h"

#include <stdlib.h>

enum {
    TEXTURE_SIDE = 1024,
    SPRITES = 2000,
};

static GLsizei index_count;

static void make_pattern(void) {
    unsigned char *texels = bench_allocate(TEXTURE_SIDE * TEXTURE_SIDE, 4);
    for (int i = 0; i < TEXTURE_SIDE * TEXTURE_SIDE * 4; i++) {
        int x = i / 4 % TEXTURE_SIDE, y = i / 4 / TEXTURE_SIDE;
        float waves = sinf((float)(x * (i % 4 + 2)) * PI / 256) * sinf((float)y * PI / 64);
        texels[i] = (unsigned char)(128 + 100 * waves + bench_random(-16, 16));
    }
    bench_upload_texture(texels, TEXTURE_SIDE, TEXTURE_SIDE);
    free(texels);
}

static void prepare_textured(const bench_scene *scene) {
    (void)scene;
    bench_use_program((bench_stages){
        .vertex = bench_mesh_shader,
        .fragment = "in Surface { vec3 normal; vec2 uv; };\n"
                    "uniform sampler2D pattern;\n"
                    "out vec4 color;\n"
                    "void main() {\n"
                    "    color = mix(texture(pattern, 3.0 * uv), texture(pattern, 11.0 * uv.yx),\n"
                    "                0.5 + normal.x);\n"
                    "}\n",
    });
    make_pattern();
    glEnable(GL_DEPTH_TEST);
    index_count = bench_upload_surface(bench_ground, 48, 48);
}

static void draw_textured(float time) {
    bench_circle_camera(time, 2, 2.5F);
    glDrawElements(GL_TRIANGLES, index_count, GL_UNSIGNED_INT, NULL);
}

static void prepare_blended(const bench_scene *scene) {
    (void)scene;
    bench_use_program((bench_stages){
        .vertex = "uniform float time;\n"
                  "out vec2 corner;\n"
                  "flat out vec3 paint;\n"
                  "void main() {\n"
                  "    paint = fract(float(gl_InstanceID) * vec3(0.8192, 0.6710, 0.5497));\n"
                  "    corner = vec2(gl_VertexID & 1, gl_VertexID >> 1) * 2.0 - 1.0;\n"
                  "    vec2 centre = paint.xy * 2.0 - 1.0 + time * paint.z;\n"
                  "    gl_Position = vec4(centre + corner * vec2(0.045, 0.08), 0, 1);\n"
                  "}\n",
        .fragment = "in vec2 corner;\n"
                    "flat in vec3 paint;\n"
                    "out vec4 color;\n"
                    "void main() { color = vec4(paint, 0.6 - 0.6 * dot(corner, corner)); }\n",
    });
    glEnable(GL_BLEND);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
}

static void draw_blended(float time) {
    glUniform1f(bench_uniform("time"), time);
    glDrawArraysInstanced(GL_TRIANGLE_STRIP, 0, 4, SPRITES);
}

static void prepare_fractal(const bench_scene *scene) {
    (void)scene;
    bench_use_program((bench_stages){
        .vertex =
            "out vec2 start;\n"
            "void main() {\n"
            "    gl_Position = vec4(ivec2(gl_VertexID & 1, gl_VertexID >> 1) * 4 - 1, 0, 1);\n"
            "    start = gl_Position.xy * vec2(1.6, 0.9);\n"
            "}\n",
        .fragment = "in vec2 start;\n"
                    "uniform float time;\n"
                    "out vec4 color;\n"
                    "void main() {\n"
                    "    vec2 z = start, seed = vec2(-0.7, 0.2 + 0.01 * time);\n"
                    "    int turn = 0;\n"
                    "    for (; turn < 48 && dot(z, z) < 16.0; turn++)\n"
                    "        z = vec2(z.x * z.x - z.y * z.y, 2.0 * z.x * z.y) + seed;\n"
                    "    color = 0.5 + 0.5 * cos(0.1 * float(turn) + vec4(3, 3.6, 4, 0));\n"
                    "}\n",
    });
}

static void draw_fractal(float time) {
    glUniform1f(bench_uniform("time"), time);
    glDrawArrays(GL_TRIANGLES, 0, 3);
}

const bench_scene bench_pixel_scenes[] = {
    {"textured", "Two trilinear samples for each pixel", BENCH_FULL_HD, 0,
     .prepare = prepare_textured, .draw = draw_textured, .grows_in_pixels = true},
    {"blended", "2,000 soft sprites, seven deep", BENCH_FULL_HD, 0, .prepare = prepare_blended,
     .draw = draw_blended, .grows_in_pixels = true},
    {"fractal", "A loop of up to 48 turns for each pixel", BENCH_FULL_HD, 0,
     .prepare = prepare_fractal, .draw = draw_fractal, .grows_in_pixels = true},
    {0},
};

/* Puts extreme values in each number that shapes a primitive. Whatever is drawn must lie inside the
 * scissor box, cover no sample twice, and be the same on every back end. */
#include "gl/extremes/scene.h"

#include <string.h>

enum {
    SLOTS = sizeof(scene_vertex) / sizeof(float),
    PIXELS = SCENE_SIDE * SCENE_SIDE,
    MOST_PICTURES = 64,
};

static const float extremes[] = {
    NAN,     -NAN,   INFINITY,     -INFINITY, FLT_MAX, -FLT_MAX,
    0x1p31F, -1e20F, FLT_TRUE_MIN, -1e-40F,   0,       -0.0F,
};

static const scene_vertex usual[3] = {
    {-0.5F, -0.4F, -0.5F, 1, 3, 1, 0, 0},
    {0.9F, -0.1F, 0.25F, 1.5F, 5, 2, 1, 0.25F},
    {0.1F, 0.6F, 0.5F, 1, 7, 1, 0.5F, 2},
};

static const char fragment_shader[] =
    GLSL_330 "uniform sampler2D image; uniform samplerCube cube; in vec2 place; out vec4 color;"
             "void main() {"
             "    color = texture(image, place) + texture(cube, vec3(place, .5)) + .01;"
             "}";

typedef struct picture {
    uint32_t colors[SCENE_BOX_PIXELS], depths[SCENE_BOX_PIXELS];
    GLuint samples;
} picture;

/* The interpreter goes first, and the others must give its pictures. */
static struct {
    picture expected[MOST_PICTURES];
    size_t count;
    const char *backend;
    GLuint samples, most_samples;
} run;

static void make_textures(void) {
    uint8_t texels[8 * 8 * 4];
    for (size_t index = 0; index < sizeof texels; index++) {
        texels[index] = (uint8_t)(index * 37 % 23);
    }
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 7, 5, 0, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_MIRRORED_REPEAT);
    glTexParameterf(GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY_EXT, 2);
    glGenerateMipmap(GL_TEXTURE_2D);
    glActiveTexture(GL_TEXTURE1);
    for (GLenum face = 0; face < 6; face++) {
        glTexImage2D(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, GL_RGBA8, 4, 4, 0, GL_RGBA,
                     GL_UNSIGNED_BYTE, texels + face);
    }
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    glUniform1i(test_uniform("cube"), 1);
}

static void clear_all(void) {
    glDisable(GL_SCISSOR_TEST);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT | GL_STENCIL_BUFFER_BIT);
    glEnable(GL_SCISSOR_TEST);
}

static void read_box(GLenum format, GLenum type, uint32_t background, uint32_t *box) {
    static uint32_t pixels[PIXELS];
    glReadPixels(0, 0, SCENE_SIDE, SCENE_SIDE, format, type, pixels);
    for (uint32_t index = 0; index < PIXELS; index++) {
        uint32_t x = index % SCENE_SIDE - SCENE_BOX_START;
        uint32_t y = index / SCENE_SIDE - SCENE_BOX_START;
        if (x < SCENE_BOX_SIDE && y < SCENE_BOX_SIDE) {
            box[y * SCENE_BOX_SIDE + x] = pixels[index];
        } else if (pixels[index] != background) {
            fail_msg("%s drew outside the scissor box in picture %zu", run.backend, run.count);
        }
    }
}

static void take_picture(void) {
    picture taken = {.samples = run.samples};
    read_box(GL_RGBA, GL_UNSIGNED_BYTE, 0, taken.colors);
    read_box(GL_DEPTH_COMPONENT, GL_UNSIGNED_INT, UINT32_MAX, taken.depths);
    assert_in_range(run.count, 0, MOST_PICTURES - 1);
    if (strcmp(run.backend, "interpreter") == 0) {
        run.expected[run.count] = taken;
    } else if (memcmp(&taken, &run.expected[run.count], sizeof taken) != 0) {
        fail_msg("%s differs from the interpreter in picture %zu", run.backend, run.count);
    }
    run.count++;
    run.samples = 0;
    clear_all();
}

static void draw(GLenum mode, const scene_vertex vertices[3]) {
    GLsizei count = mode == GL_POINTS ? 1 : mode == GL_LINES ? 2 : 3;
    GLuint samples = scene_count(GL_SAMPLES_PASSED, mode, vertices, count);
    assert_in_range(samples, 0, run.most_samples);
    run.samples += samples;
}

/* In the first vertex, and then in each of them with both signs. */
static void sweep_vertices(GLenum mode) {
    for (size_t slot = 0; slot < SLOTS; slot++) {
        for (size_t index = 0; index < sizeof extremes / sizeof *extremes; index++) {
            float numbers[3][SLOTS];
            scene_vertex vertices[3];
            memcpy(numbers, usual, sizeof numbers);
            numbers[0][slot] = extremes[index];
            memcpy(vertices, numbers, sizeof numbers);
            draw(mode, vertices);
            numbers[1][slot] = -extremes[index];
            numbers[2][slot] = extremes[index];
            memcpy(vertices, numbers, sizeof numbers);
            draw(mode, vertices);
        }
        take_picture();
    }
}

typedef enum setting {
    WIDTH,
    VIEWPORT_CORNER,
    VIEWPORT_SIZE,
    DEPTH_RANGE,
    OFFSET_FACTOR,
    OFFSET_UNITS,
    SETTING_COUNT,
} setting;

static void set_state(setting which, float value) {
    float corner = which == VIEWPORT_CORNER ? value : 48;
    float size = which == VIEWPORT_SIZE ? fabsf(value) : 32;
    float width = which == WIDTH && value != 0 ? fabsf(value) : 1;
    glLineWidth(width);
    glPointSize(width);
    glViewportIndexedf(0, corner, 48, 32, size);
    glDepthRange(which == DEPTH_RANGE ? value : 0, which == DEPTH_RANGE ? -value : 1);
    glPolygonOffset(which == OFFSET_FACTOR ? value : 0, which == OFFSET_UNITS ? value : 0);
}

static void sweep_state(GLenum mode) {
    glDisable(GL_PROGRAM_POINT_SIZE);
    glEnable(GL_POLYGON_OFFSET_FILL);
    glEnable(GL_POLYGON_OFFSET_LINE);
    for (setting which = 0; which < SETTING_COUNT; which++) {
        for (size_t index = 0; index < sizeof extremes / sizeof *extremes; index++) {
            set_state(which, extremes[index]);
            draw(mode, usual);
        }
        take_picture();
    }
    set_state(SETTING_COUNT, 0);
    glEnable(GL_PROGRAM_POINT_SIZE);
}

/* `overlap` is how many times one primitive may rightly cover a sample. */
static void sweep(softgl_context_desc desc, void (*prepare)(void), GLuint overlap) {
    static const char *const backends[] = {"interpreter", "avx2", "avx512", "neon"};
    static const GLenum modes[] = {GL_TRIANGLES, GL_LINES, GL_POINTS};
    for (size_t index = 0; index < sizeof backends / sizeof *backends; index++) {
        if (!test_has_backend(backends[index])) {
            continue;
        }
        run.backend = desc.backend = backends[index];
        run.count = 0;
        run.most_samples = overlap * SCENE_BOX_PIXELS * (desc.samples ? desc.samples : 1);
        scene_open(desc, fragment_shader);
        make_textures();
        glEnable(GL_DEPTH_TEST);
        glDepthFunc(GL_ALWAYS);
        glBlendFunc(GL_ONE, GL_ONE_MINUS_SRC_COLOR);
        glEnable(GL_BLEND);
        prepare();
        clear_all();
        for (size_t mode = 0; mode < sizeof modes / sizeof *modes; mode++) {
            sweep_vertices(modes[mode]);
            sweep_state(modes[mode]);
        }
        assert_no_gl_error();
    }
}

static void defer_shading(void) {
    glDisable(GL_BLEND);
    glDepthFunc(GL_LEQUAL);
}

static void clamp_depth(void) {
    glEnable(GL_DEPTH_CLAMP);
}

static void outline_smoothly(void) {
    glPolygonMode(GL_FRONT_AND_BACK, GL_LINE);
    glEnable(GL_LINE_SMOOTH);
    glEnable(GL_DEPTH_CLAMP);
}

static void opaque_primitives_stay_in_bounds_and_agree(void **state) {
    (void)state;
    sweep((softgl_context_desc){0}, defer_shading, 1);
}

static void multisampled_primitives_with_clamped_depth_stay_in_bounds_and_agree(void **state) {
    (void)state;
    sweep((softgl_context_desc){.samples = 4}, clamp_depth, 1);
}

/* A triangle that five planes cut has up to eight edges. */
static void smooth_outlines_with_float_depth_stay_in_bounds_and_agree(void **state) {
    (void)state;
    sweep((softgl_context_desc){.depth_format = SOFTGL_DEPTH_32F}, outline_smoothly, 8);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(opaque_primitives_stay_in_bounds_and_agree),
        gl_test(multisampled_primitives_with_clamped_depth_stay_in_bounds_and_agree),
        gl_test(smooth_outlines_with_float_depth_stay_in_bounds_and_agree),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

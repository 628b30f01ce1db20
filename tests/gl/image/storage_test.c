/* A texture's images keep their contents however they are defined, moved and shared. */
#include "image/objects.h"

#include <pthread.h>

#define RED 0xff0000ffU
#define GREEN 0x00ff00ffU

enum {
    LEVELS = 4,
    FACES = 6,
    TOP_SIDE = 9,
};

/* What a cube map should hold. A side of zero is no image. */
typedef struct cube_model {
    int sides[LEVELS][FACES];
    uint32_t colors[LEVELS][FACES];
    int base, last;
} cube_model;

static GLenum face_target(int face) {
    return GL_TEXTURE_CUBE_MAP_POSITIVE_X + face;
}

static bool level_has_side(const cube_model *model, int level, int side) {
    for (int face = 0; face < FACES; face++) {
        if (model->sides[level][face] != side) {
            return false;
        }
    }
    return side > 0;
}

/* How many levels a mipmap filter would use, or zero if the cube is not complete. */
static int complete_levels(const cube_model *model) {
    int count = 0;
    for (int side = model->sides[model->base][0]; side && model->base + count <= model->last;
         side /= 2) {
        if (!level_has_side(model, model->base + count++, side)) {
            return 0;
        }
    }
    return count;
}

static void define_faces(test_random *random, cube_model *model) {
    int level = (int)test_random_below(random, LEVELS);
    int side = test_random_below(random, 8) ? TOP_SIDE >> level : (int)test_random_below(random, 5);
    int count = test_random_below(random, 4) ? FACES : 1;
    int first = (int)test_random_below(random, FACES);
    bool has_pixels = test_random_below(random, 4);
    for (int step = 0; step < count; step++) {
        int face = (first + step) % FACES;
        model->sides[level][face] = side;
        model->colors[level][face] = has_pixels ? test_random_word(random) : 0;
        if (has_pixels) {
            image_fill(face_target(face), level, side, side, model->colors[level][face]);
        } else {
            glTexImage2D(face_target(face), level, GL_RGBA8, side, side, 0, GL_RGBA, GL_FLOAT,
                         NULL);
        }
    }
}

static void choose_range(test_random *random, cube_model *model) {
    model->base = (int)test_random_below(random, LEVELS);
    model->last = model->base + (int)test_random_below(random, LEVELS - model->base);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BASE_LEVEL, model->base);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MAX_LEVEL, model->last);
}

static void generate_mipmaps(cube_model *model) {
    int side = model->sides[model->base][0];
    if (!level_has_side(model, model->base, side)) {
        return;
    }
    glGenerateMipmap(GL_TEXTURE_CUBE_MAP);
    for (int level = model->base + 1; level <= model->last && side > 1; level++) {
        side /= 2;
        for (int face = 0; face < FACES; face++) {
            model->sides[level][face] = side;
            model->colors[level][face] = model->colors[model->base][face];
        }
    }
}

static void check_cube(const cube_model *model, bool samples) {
    int count = complete_levels(model);
    if (samples) {
        test_draw_screen();
    }
    for (int level = 0; level < LEVELS; level++) {
        for (int face = 0; face < FACES; face++) {
            if (model->sides[level][face]) {
                image_check(face_target(face), level, model->colors[level][face]);
            }
            if (samples && level < (count ? count : 1)) {
                assert_pixel(face, level, count ? model->colors[model->base + level][face] : 0xff);
            }
        }
    }
}

static void random_definitions_lose_nothing(void **state) {
    (void)state;
    test_screen_program(GLSL_330
                        "uniform samplerCube image; out vec4 color;"
                        "void main() { ivec2 at = ivec2(gl_FragCoord.xy);"
                        "vec3 axis = vec3(equal(ivec3(at.x / 2), ivec3(0, 1, 2)));"
                        "color = textureLod(image, at.x % 2 == 0 ? axis : -axis, float(at.y)); }");
    glViewport(0, 0, FACES, LEVELS);
    test_random random = {1};
    for (int round = 0; round < 20; round++) {
        GLuint texture = image_texture(GL_TEXTURE_CUBE_MAP);
        glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
        cube_model model = {0};
        choose_range(&random, &model);
        for (int step = 0; step < 40; step++) {
            uint32_t action = test_random_below(&random, 8);
            if (action == 0) {
                generate_mipmaps(&model);
            } else if (action < 3) {
                choose_range(&random, &model);
            } else {
                define_faces(&random, &model);
            }
            check_cube(&model, test_random_below(&random, 2));
        }
        glDeleteTextures(1, &texture);
    }
}

static void a_render_target_has_no_room_for_mipmaps(void **state) {
    (void)state;
    /* Two levels of 16 MiB fit only if the first did not take a third more. */
    test_replace_context((softgl_context_desc){.memory_limit = 34 << 20});
    for (int count = 0; count < 2; count++) {
        GLuint texture;
        glGenTextures(1, &texture);
        glBindTexture(GL_TEXTURE_2D, texture);
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2048, 2048, 0, GL_RGBA, GL_FLOAT, NULL);
    }
    /* And this fits only if it stays where it is. */
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2048, 2048, 0, GL_RGBA, GL_FLOAT, NULL);
    assert_no_gl_error();
    glGenerateMipmap(GL_TEXTURE_2D);
    assert_gl_rule(GL_OUT_OF_MEMORY, GL_RULE_OUT_OF_MEMORY, "");
    assert_int_equal(image_level_parameter(GL_TEXTURE_2D, 1, GL_TEXTURE_WIDTH), 0);
}

static void an_attachment_follows_its_level_when_that_moves(void **state) {
    (void)state;
    GLuint texture = image_texture(GL_TEXTURE_2D);
    image_fill(GL_TEXTURE_2D, 1, 1, 1, 0);
    image_fill(GL_TEXTURE_2D, 0, 2, 2, GREEN);
    image_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 1);
    image_draw("sampler2D", "vec4(1, 0, 0, 1)");
    image_check(GL_TEXTURE_2D, 1, RED);

    /* This draw reads level 0, which gathers the level that it draws to. */
    image_draw("sampler2D", "texelFetch(image, ivec2(0), 0)");
    image_check(GL_TEXTURE_2D, 1, GREEN);
}

static void recorded_draws_keep_the_texels_that_they_saw(void **state) {
    (void)state;
    GLuint texture = image_texture(GL_TEXTURE_2D);
    const uint32_t colors[] = {RED, GREEN, 0x0000ffff};
    for (int x = 0; x < 3; x++) {
        image_fill(GL_TEXTURE_2D, 0, 1 + x / 2, 1, colors[x]);
        glViewport(x, 0, 1, 1);
        image_draw("sampler2D", "texture(image, uv)");
    }
    glDeleteTextures(1, &texture);
    for (int x = 0; x < 3; x++) {
        assert_pixel(x, 0, colors[x]);
    }
}

static void mipmaps_halve_a_volume_but_not_an_array(void **state) {
    (void)state;
    const uint8_t texels[2][4] = {{10, 20, 30, 40}, {100, 100, 110, 110}};
    const GLenum targets[] = {GL_TEXTURE_3D, GL_TEXTURE_2D_ARRAY};
    const uint8_t expected[2][2] = {{65, 0}, {25, 105}};
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    for (int row = 0; row < 2; row++) {
        glTexImage3D(targets[row], 0, GL_R8, 2, 2, 2, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
        glGenerateMipmap(targets[row]);
        uint8_t found[2] = {0};
        glGetTexImage(targets[row], 1, GL_RED, GL_UNSIGNED_BYTE, found);
        assert_memory_equal(found, expected[row], sizeof found);
        assert_int_equal(image_level_parameter(targets[row], 2, GL_TEXTURE_WIDTH), 0);
    }
}

static void immutable_storage_has_every_level_and_keeps_them(void **state) {
    (void)state;
    image_texture(GL_TEXTURE_CUBE_MAP);
    image_fill(face_target(0), 3, 1, 1, RED);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_NEAREST);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BASE_LEVEL, 7);
    glTexStorage2D(GL_TEXTURE_CUBE_MAP, 2, GL_RGBA8, 8, 8);
    assert_int_equal(image_level_parameter(face_target(5), 1, GL_TEXTURE_WIDTH), 4);
    assert_int_equal(image_level_parameter(face_target(0), 3, GL_TEXTURE_WIDTH), 0);
    GLint value;
    glGetTexParameteriv(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BASE_LEVEL, &value);
    assert_int_equal(value, 7);
    glGetTexParameteriv(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_IMMUTABLE_FORMAT, &value);
    assert_int_equal(value, GL_TRUE);

    glTexSubImage2D(face_target(0), 1, 2, 2, 1, 1, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8,
                    &(uint32_t){GREEN});
    image_draw("samplerCube", "texture(image, vec3(1, -0.1, -0.1))");
    assert_screen(GREEN);

    image_fill(face_target(0), 0, 8, 8, RED);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_TEXTURE_IMMUTABLE, "");
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_BASE_LEVEL, 0);
    glGenerateMipmap(GL_TEXTURE_CUBE_MAP);
    image_check(face_target(0), 1, 0);
    assert_int_equal(image_level_parameter(face_target(0), 2, GL_TEXTURE_WIDTH), 0);
}

static void immutable_storage_is_checked(void **state) {
    (void)state;
    glTexStorage1D(GL_TEXTURE_1D, 1, GL_R8, 4);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DEFAULT_TEXTURE_MUTABLE, "");
    image_texture(GL_TEXTURE_2D_ARRAY);
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 4, GL_R8, 4, 4, 8);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_TOO_MANY_LEVELS, "");
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_RED, 4, 4, 8);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "internalformat");
    glTexStorage3D(GL_TEXTURE_2D_ARRAY, 1, GL_R8, 4, 0, 8);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_STORAGE_EMPTY, "");
    glTexStorage2D(face_target(0), 1, GL_R8, 4, 4);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "target");

    image_texture(GL_TEXTURE_2D_MULTISAMPLE);
    glTexStorage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 2, GL_R8, 4, 4, GL_TRUE);
    assert_int_equal(image_level_parameter(GL_TEXTURE_2D_MULTISAMPLE, 0, GL_TEXTURE_SAMPLES), 4);
    glTexImage2DMultisample(GL_TEXTURE_2D_MULTISAMPLE, 2, GL_R8, 4, 4, GL_TRUE);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_TEXTURE_IMMUTABLE, "");

    glTexStorage3D(GL_PROXY_TEXTURE_3D, 4, GL_R8, 4, 4, 8);
    assert_int_equal(image_level_parameter(GL_PROXY_TEXTURE_3D, 2, GL_TEXTURE_DEPTH), 2);
}

typedef struct other_context {
    softgl_context *context;
    GLuint texture;
    int rounds;
} other_context;

static void start_other(other_context *other) {
    softgl_context_desc desc = {.size = sizeof desc, .share = softgl_get_current_context()};
    assert_int_equal(softgl_create_context(&desc, &other->context), SOFTGL_OK);
}

static void *redefine_and_delete(void *data) {
    const other_context *other = data;
    const uint32_t texels[3] = {GREEN, GREEN, GREEN};
    softgl_make_current(other->context);
    glBindTexture(GL_TEXTURE_2D, other->texture);
    for (int round = 0; round < other->rounds; round++) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 2 + round % 2, 1, 0, GL_RGBA,
                     GL_UNSIGNED_INT_8_8_8_8, texels);
    }
    glDeleteTextures(1, &other->texture);
    softgl_destroy_context(other->context);
    return NULL;
}

static void another_context_may_redefine_and_delete(void **state) {
    (void)state;
    other_context other = {.texture = image_texture(GL_TEXTURE_2D), .rounds = 500};
    image_fill(GL_TEXTURE_2D, 0, 1, 1, RED);
    image_draw("sampler2D", "texture(image, uv)");
    assert_screen(RED);
    start_other(&other);

    pthread_t thread;
    assert_int_equal(pthread_create(&thread, NULL, redefine_and_delete, &other), 0);
    glViewport(0, 0, 1, 1);
    for (int round = 0; round < 200; round++) {
        test_draw_screen();
        glFlush();
    }
    pthread_join(thread, NULL);

    assert_false(glIsTexture(other.texture));
    test_draw_screen();
    assert_pixel(0, 0, GREEN);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(random_definitions_lose_nothing),
        gl_test(a_render_target_has_no_room_for_mipmaps),
        gl_test(an_attachment_follows_its_level_when_that_moves),
        gl_test(recorded_draws_keep_the_texels_that_they_saw),
        gl_test(mipmaps_halve_a_volume_but_not_an_array),
        gl_test(immutable_storage_has_every_level_and_keeps_them),
        gl_test(immutable_storage_is_checked),
        gl_test(another_context_may_redefine_and_delete),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

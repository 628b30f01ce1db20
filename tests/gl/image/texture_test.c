/* Textures and samplers: targets, completeness, parameters, copies and errors. */
#include "image/objects.h"

#define RED 0xff0000ffU
#define GREEN 0x00ff00ffU
#define BLUE 0x0000ffffU
#define INCOMPLETE 0x000000ffU

static uint32_t sample(const char *sampler_type, const char *expression) {
    image_draw(sampler_type, expression);
    return test_read_pixel(0, 0);
}

static uint32_t sample_2d(void) {
    return sample("sampler2D", "textureLod(image, uv, 0.0)");
}

static void every_target_is_sampled(void **state) {
    (void)state;
    static const struct {
        GLenum target;
        int dimensions;
        const char *type, *expression;
    } cases[] = {
        {GL_TEXTURE_1D, 1, "sampler1D", "texture(image, 0.75)"},
        {GL_TEXTURE_2D, 2, "sampler2D", "texture(image, vec2(0.75))"},
        {GL_TEXTURE_RECTANGLE, 2, "sampler2DRect", "texture(image, vec2(1.5))"},
        {GL_TEXTURE_1D_ARRAY, 2, "sampler1DArray", "texture(image, vec2(0.75, 1))"},
        {GL_TEXTURE_3D, 3, "sampler3D", "texture(image, vec3(0.75))"},
        {GL_TEXTURE_2D_ARRAY, 3, "sampler2DArray", "texture(image, vec3(0.75, 0.75, 1))"},
    };
    const uint8_t texels[] = {1, 2, 3, 4, 5, 6, 7, 8};
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        GLenum target = cases[row].target;
        assert_int_equal(sample(cases[row].type, cases[row].expression), INCOMPLETE);
        image_texture(target);
        if (cases[row].dimensions == 1) {
            glTexImage1D(target, 0, GL_R8, 2, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
        } else if (cases[row].dimensions == 2) {
            glTexImage2D(target, 0, GL_R8, 2, 2, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
        } else {
            glTexImage3D(target, 0, GL_R8, 2, 2, 2, 0, GL_RED, GL_UNSIGNED_BYTE, texels);
        }
        assert_int_equal(sample(cases[row].type, cases[row].expression),
                         1U << cases[row].dimensions << 24 | 0xff);
    }
}

static void multisample_textures_keep_each_sample(void **state) {
    (void)state;
    GLuint texture = image_texture(GL_TEXTURE_2D_MULTISAMPLE_ARRAY);
    glTexImage3DMultisample(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 2, GL_RGBA8, 2, 2, 2, GL_TRUE);
    assert_int_equal(image_level_parameter(GL_TEXTURE_2D_MULTISAMPLE_ARRAY, 0, GL_TEXTURE_SAMPLES),
                     4);
    image_framebuffer();
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 1);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[]){0, 0, 1, 1});
    glEnable(GL_SAMPLE_MASK);
    glSampleMaski(0, 1 << 2);
    image_draw("sampler2D", "vec4(1, 0, 0, 1)");

    glBindFramebuffer(GL_FRAMEBUFFER, 0);
    assert_int_equal(sample("sampler2DMSArray", "texelFetch(image, ivec3(1), 2)"), RED);
    assert_int_equal(sample("sampler2DMSArray", "texelFetch(image, ivec3(1), 3)"), BLUE);
    assert_int_equal(sample("sampler2DMSArray", "texelFetch(image, ivec3(0), 2)"), 0);
}

static void a_mipmap_filter_needs_consistent_levels(void **state) {
    (void)state;
    image_fill(GL_TEXTURE_2D, 0, 4, 2, GREEN);
    image_fill(GL_TEXTURE_2D, 1, 2, 1, RED);
    assert_int_equal(sample_2d(), INCOMPLETE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 1);
    assert_int_equal(sample_2d(), GREEN);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 9);
    glTexImage2D(GL_TEXTURE_2D, 2, GL_RGBA4, 1, 1, 0, GL_RGBA, GL_FLOAT, NULL);
    assert_int_equal(sample_2d(), INCOMPLETE);
    image_fill(GL_TEXTURE_2D, 2, 1, 1, BLUE);
    assert_int_equal(sample("sampler2D", "textureLod(image, uv, 5.0)"), BLUE);

    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1);
    assert_int_equal(sample_2d(), RED);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAX_LEVEL, 0);
    assert_int_equal(sample_2d(), INCOMPLETE);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, 1000);
    assert_int_equal(sample_2d(), INCOMPLETE);
}

static void a_cube_needs_six_like_faces(void **state) {
    (void)state;
    image_texture(GL_TEXTURE_CUBE_MAP);
    for (int face = 0; face < 6; face++) {
        image_fill(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, face ? 2 : 4, face ? 2 : 4,
                   face == 3 ? GREEN : RED);
    }
    assert_int_equal(sample("samplerCube", "texture(image, vec3(0, -1, 0))"), INCOMPLETE);
    glGenerateMipmap(GL_TEXTURE_CUBE_MAP);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_CUBE_NOT_COMPLETE, "");
    image_fill(GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0, 2, 2, BLUE);
    assert_int_equal(sample("samplerCube", "texture(image, vec3(0, -1, 0))"), GREEN);

    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    glTexParameteri(GL_TEXTURE_CUBE_MAP, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
    assert_int_equal(sample("samplerCube", "texture(image, vec3(1, -0.9999, 0))"), BLUE);
    glEnable(GL_TEXTURE_CUBE_MAP_SEAMLESS);
    test_draw_screen();
    assert_pixel_near(0, 0, 0x008080ff, 1);
}

static void integers_cannot_be_filtered(void **state) {
    (void)state;
    image_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8UI, 1, 1, 0, GL_RED_INTEGER, GL_INT, &(GLint){7});
    const char *expression = "vec4(texture(image, uv)) / 255.0";
    assert_int_equal(sample("usampler2D", expression), 0x07000001);
    glGenerateMipmap(GL_TEXTURE_2D);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NOT_FILTERABLE, "");
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
    assert_int_equal(sample("usampler2D", expression), 0x00000001);
}

static void a_sampler_of_the_wrong_type_is_safe(void **state) {
    (void)state;
    image_texture(GL_TEXTURE_2D);
    image_fill(GL_TEXTURE_2D, 0, 1, 1, RED);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
    assert_int_equal(sample("isampler2D", "vec4(texture(image, uv))"), RED);
    assert_int_equal(sample("sampler2DShadow", "vec4(texture(image, vec3(uv, 2)))"), 0xffffffff);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 &(GLfloat){0.2F});
    assert_int_equal(sample_2d(), 0x330000ff);
}

static void swizzles_and_borders_follow_the_base_format(void **state) {
    (void)state;
    image_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RG8, 1, 1, 0, GL_RG, GL_UNSIGNED_BYTE, (uint8_t[]){1, 2});
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA,
                     (GLint[]){GL_ALPHA, GL_BLUE, GL_GREEN, GL_RED});
    glTexParameteriv(GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA,
                     (GLint[]){GL_ONE, GL_ONE, GL_ONE, GL_RG});
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
    assert_int_equal(sample_2d(), 0xff000201);

    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_BORDER);
    glTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, (GLfloat[]){0.2F, 4, 0.6F, 0.8F});
    assert_int_equal(sample("sampler2D", "texture(image, vec2(-1)) * vec4(1, 1, 0.4, 1)"),
                     0xff006633);
}

static void a_sampler_object_replaces_the_textures_state(void **state) {
    (void)state;
    image_fill(GL_TEXTURE_2D, 0, 2, 2, GREEN);
    GLuint sampler;
    glGenSamplers(1, &sampler);
    assert_true(glIsSampler(sampler));
    glBindSampler(0, sampler);
    assert_int_equal(sample_2d(), INCOMPLETE);
    glSamplerParameteri(sampler, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
    test_draw_screen();
    assert_screen(GREEN);

    glSamplerParameteri(sampler, GL_TEXTURE_BASE_LEVEL, 1);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
    glDeleteSamplers(1, &sampler);
    assert_int_equal(image_integer(GL_SAMPLER_BINDING), 0);
    test_draw_screen();
    assert_screen(INCOMPLETE);
    glBindSampler(0, sampler);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NO_SUCH_OBJECT, "");
}

static void parameters_start_as_specified_and_keep_their_values(void **state) {
    (void)state;
    static const struct {
        GLenum name;
        float initial, other;
    } cases[] = {
        {GL_TEXTURE_MIN_FILTER, GL_NEAREST_MIPMAP_LINEAR, GL_LINEAR_MIPMAP_NEAREST},
        {GL_TEXTURE_MAG_FILTER, GL_LINEAR, GL_NEAREST},
        {GL_TEXTURE_WRAP_S, GL_REPEAT, GL_MIRRORED_REPEAT},
        {GL_TEXTURE_WRAP_T, GL_REPEAT, GL_MIRROR_CLAMP_TO_EDGE},
        {GL_TEXTURE_WRAP_R, GL_REPEAT, GL_CLAMP_TO_BORDER},
        {GL_TEXTURE_COMPARE_MODE, GL_NONE, GL_COMPARE_REF_TO_TEXTURE},
        {GL_TEXTURE_COMPARE_FUNC, GL_LEQUAL, GL_NOTEQUAL},
        {GL_TEXTURE_MIN_LOD, -1000, 0.25F},
        {GL_TEXTURE_MAX_LOD, 1000, 2.5F},
        {GL_TEXTURE_LOD_BIAS, 0, -1.5F},
        {GL_TEXTURE_MAX_ANISOTROPY, 1, 4},
        {GL_TEXTURE_BASE_LEVEL, 0, 3},
        {GL_TEXTURE_MAX_LEVEL, 1000, 5},
        {GL_TEXTURE_SWIZZLE_B, GL_BLUE, GL_ONE},
    };
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        GLfloat value;
        glGetTexParameterfv(GL_TEXTURE_3D, cases[row].name, &value);
        assert_true(value == cases[row].initial);
        glTexParameterf(GL_TEXTURE_3D, cases[row].name, cases[row].other);
        glGetTexParameterfv(GL_TEXTURE_3D, cases[row].name, &value);
        assert_true(value == cases[row].other);
    }

    const GLuint border[] = {0, 1, 0x80000000, 0xffffffff};
    GLuint words[4];
    glTexParameterIuiv(GL_TEXTURE_3D, GL_TEXTURE_BORDER_COLOR, border);
    glGetTexParameterIuiv(GL_TEXTURE_3D, GL_TEXTURE_BORDER_COLOR, words);
    assert_memory_equal(words, border, sizeof border);
    GLfloat color[4];
    glTexParameteriv(GL_TEXTURE_3D, GL_TEXTURE_BORDER_COLOR, (GLint[]){INT32_MAX, INT32_MIN, 0, 0});
    glGetTexParameterfv(GL_TEXTURE_3D, GL_TEXTURE_BORDER_COLOR, color);
    assert_true(color[0] == 1 && color[1] == -1 && color[2] == 0);
}

static void parameters_are_checked(void **state) {
    (void)state;
    static const struct {
        GLenum target, name;
        GLint value;
        GLenum error;
        gl_rule rule;
    } cases[] = {
        {GL_TEXTURE_BUFFER, GL_TEXTURE_MAX_LEVEL, 0, GL_INVALID_ENUM, GL_RULE_BAD_ENUM},
        {GL_TEXTURE_2D, GL_TEXTURE_BORDER_COLOR, 0, GL_INVALID_ENUM, GL_RULE_BAD_ENUM},
        {GL_TEXTURE_2D, GL_TEXTURE_SWIZZLE_RGBA, GL_RED, GL_INVALID_ENUM, GL_RULE_BAD_ENUM},
        {GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR_MIPMAP_LINEAR, GL_INVALID_ENUM,
         GL_RULE_BAD_ENUM},
        {GL_TEXTURE_2D, GL_TEXTURE_BASE_LEVEL, -1, GL_INVALID_VALUE, GL_RULE_NEGATIVE},
        {GL_TEXTURE_2D, GL_TEXTURE_MAX_ANISOTROPY, 0, GL_INVALID_VALUE,
         GL_RULE_ANISOTROPY_BELOW_ONE},
        {GL_TEXTURE_RECTANGLE, GL_TEXTURE_WRAP_R, GL_REPEAT, GL_INVALID_ENUM, GL_RULE_BAD_ENUM},
        {GL_TEXTURE_RECTANGLE, GL_TEXTURE_WRAP_T, GL_REPEAT, GL_INVALID_ENUM, GL_RULE_BAD_ENUM},
        {GL_TEXTURE_RECTANGLE, GL_TEXTURE_BASE_LEVEL, 1, GL_INVALID_OPERATION,
         GL_RULE_BASE_LEVEL_FIXED},
        {GL_TEXTURE_2D_MULTISAMPLE, GL_TEXTURE_MIN_FILTER, GL_NEAREST, GL_INVALID_ENUM,
         GL_RULE_BAD_ENUM},
    };
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        glTexParameteri(cases[row].target, cases[row].name, cases[row].value);
        assert_gl_rule(cases[row].error, cases[row].rule, "");
    }
}

static void bindings_are_by_unit_and_target(void **state) {
    (void)state;
    glActiveTexture(GL_TEXTURE0 + 40);
    GLuint texture = image_texture(GL_TEXTURE_3D);
    assert_int_equal(image_integer(GL_TEXTURE_BINDING_3D), texture);
    assert_int_equal(image_integer(GL_TEXTURE_BINDING_2D), 0);
    glBindTexture(GL_TEXTURE_2D, texture);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_TEXTURE_TARGET_DIFFERS, "");
    glBindTexture(GL_TEXTURE_2D, 99);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NAME_NOT_GENERATED, "");
    glActiveTexture(GL_TEXTURE0 + image_integer(GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS));
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");

    glActiveTexture(GL_TEXTURE0);
    glDeleteTextures(1, &texture);
    glActiveTexture(GL_TEXTURE0 + 40);
    assert_int_equal(image_integer(GL_TEXTURE_BINDING_3D), 0);
}

static void refused_images_change_nothing(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){.memory_limit = 16 << 20});
    static const struct {
        GLenum target;
        GLint level, format, width, border;
        GLenum error;
        gl_rule rule;
    } cases[] = {
        {GL_TEXTURE_CUBE_MAP, 0, GL_RGBA, 2048, 0, GL_INVALID_ENUM, GL_RULE_BAD_ENUM},
        {GL_TEXTURE_RECTANGLE, 1, GL_RGBA, 1, 0, GL_INVALID_VALUE, GL_RULE_BAD_INDEX},
        {GL_TEXTURE_CUBE_MAP_POSITIVE_X, 0, GL_RGBA, 1, 0, GL_INVALID_VALUE,
         GL_RULE_FACE_NOT_SQUARE},
        {GL_TEXTURE_2D, 0, 4, 1, 0, GL_INVALID_VALUE, GL_RULE_BAD_INTERNAL_FORMAT},
        {GL_TEXTURE_2D, 0, GL_RGBA, -1, 0, GL_INVALID_VALUE, GL_RULE_NEGATIVE},
        {GL_TEXTURE_2D, 0, GL_RGBA, 3, 1, GL_INVALID_VALUE, GL_RULE_BORDER_NOT_ZERO},
        {GL_TEXTURE_2D, 1, GL_RGBA, 8193, 0, GL_INVALID_VALUE, GL_RULE_IMAGE_TOO_LARGE},
        {GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 1, 0, GL_INVALID_OPERATION,
         GL_RULE_COMPONENTS_MISMATCH},
        {GL_TEXTURE_2D, 0, GL_RGBA, 8192, 0, GL_OUT_OF_MEMORY, GL_RULE_OUT_OF_MEMORY},
    };
    image_fill(GL_TEXTURE_2D, 0, 2, 2, GREEN);
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        glTexImage2D(cases[row].target, cases[row].level, cases[row].format, cases[row].width, 2048,
                     cases[row].border, GL_RGBA, GL_UNSIGNED_BYTE, NULL);
        assert_gl_rule(cases[row].error, cases[row].rule, "");
    }

    const uint32_t texels[4] = {0};
    glTexSubImage2D(GL_TEXTURE_2D, 0, 1, 0, 2, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_REGION_OUTSIDE_IMAGE, "");
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, INT32_MAX, 1, 2, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_REGION_OUTSIDE_IMAGE, "");
    glTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, texels);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_STENCIL_ALONE, "");
    glTexSubImage2D(GL_TEXTURE_2D, 1, 0, 0, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, texels);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_IMAGE_NOT_DEFINED, "");
    glTexImage3D(GL_TEXTURE_3D, 0, GL_DEPTH_COMPONENT, 1, 1, 1, 0, GL_DEPTH_COMPONENT, GL_FLOAT,
                 NULL);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_FORMAT_NOT_FOR_VOLUMES, "");
    image_check(GL_TEXTURE_2D, 0, GREEN);
}

static void proxies_say_what_would_fit(void **state) {
    (void)state;
    static const struct {
        GLenum target;
        GLint format, side;
        bool fits;
    } cases[] = {
        {GL_PROXY_TEXTURE_2D, GL_RGBA8, 16384, true},
        {GL_PROXY_TEXTURE_2D, GL_R8, 16385, false},
        {GL_PROXY_TEXTURE_2D, GL_RGBA32F, 16384, false},
        {GL_PROXY_TEXTURE_CUBE_MAP, GL_RGBA8, 8192, true},
        {GL_PROXY_TEXTURE_CUBE_MAP, GL_RGBA8, 16384, false},
        {GL_PROXY_TEXTURE_1D_ARRAY, GL_R8, 2049, false},
    };
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        GLint side = cases[row].side;
        glTexImage2D(cases[row].target, 0, cases[row].format, side, side, 0, GL_RED, GL_FLOAT,
                     NULL);
        assert_int_equal(image_level_parameter(cases[row].target, 0, GL_TEXTURE_HEIGHT),
                         cases[row].fits ? side : 0);
    }
    assert_int_equal(image_level_parameter(GL_TEXTURE_2D, 0, GL_TEXTURE_WIDTH), 0);
}

static void copies_are_clipped_and_reach_layers(void **state) {
    (void)state;
    test_framebuffer(GL_R8, 1, 2);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){1});
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    const uint8_t expected[] = {0, 0, 0, 255, 0, 255, 0, 0};
    const GLenum targets[] = {GL_TEXTURE_2D, GL_TEXTURE_1D_ARRAY};
    uint8_t found[8];
    for (size_t row = 0; row < COUNT_OF(targets); row++) {
        glCopyTexImage2D(targets[row], 0, GL_R8, -1, -1, 2, 4, 0);
        glGetTexImage(targets[row], 0, GL_RED, GL_UNSIGNED_BYTE, found);
        assert_memory_equal(found, expected, sizeof found);
    }
    glTexImage3D(GL_TEXTURE_3D, 0, GL_R8, 2, 2, 2, 0, GL_RED, GL_FLOAT, NULL);
    glCopyTexSubImage3D(GL_TEXTURE_3D, 0, 1, 1, 0, 0, 0, 1, 1);
    glCopyTexSubImage3D(GL_TEXTURE_3D, 0, 0, 0, 1, -1, 1, 2, 2);
    glGetTexImage(GL_TEXTURE_3D, 0, GL_RED, GL_UNSIGNED_BYTE, found);
    assert_memory_equal(found, expected, sizeof found);

    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_R8I, 0, 0, 1, 1, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_INTEGER_MISMATCH, "");
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT, 0, 0, 1, 1, 0);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NOTHING_TO_READ, "");
}

static void a_copy_may_redefine_its_own_source(void **state) {
    (void)state;
    GLuint texture = image_texture(GL_TEXTURE_2D);
    image_fill(GL_TEXTURE_2D, 0, 8, 8, GREEN);
    image_framebuffer();
    glFramebufferTexture(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
    glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_RGB565, 2, 2, 3, 3, 0);
    image_check(GL_TEXTURE_2D, 0, GREEN);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(every_target_is_sampled),
        gl_test(multisample_textures_keep_each_sample),
        gl_test(a_mipmap_filter_needs_consistent_levels),
        gl_test(a_cube_needs_six_like_faces),
        gl_test(integers_cannot_be_filtered),
        gl_test(a_sampler_of_the_wrong_type_is_safe),
        gl_test(swizzles_and_borders_follow_the_base_format),
        gl_test(a_sampler_object_replaces_the_textures_state),
        gl_test(parameters_start_as_specified_and_keep_their_values),
        gl_test(parameters_are_checked),
        gl_test(bindings_are_by_unit_and_target),
        gl_test(refused_images_change_nothing),
        gl_test(proxies_say_what_would_fit),
        gl_test(copies_are_clipped_and_reach_layers),
        gl_test(a_copy_may_redefine_its_own_source),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

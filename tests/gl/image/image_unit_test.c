/* Image units, and cube map arrays: what they report, and what shaders reach through them. */
#include "image/format_table.h"
#include "image/objects.h"

static GLint unit_parameter(GLuint unit, GLenum name) {
    GLint value = -1;
    glGetIntegeri_v(name, unit, &value);
    return value;
}

static void units_keep_their_binding_until_its_texture_goes(void **state) {
    (void)state;
    GLuint texture = image_texture(GL_TEXTURE_3D);
    glBindImageTexture(3, texture, 2, GL_TRUE, 5, GL_WRITE_ONLY, GL_RG16F);
    const GLuint cases[][3] = {
        {GL_IMAGE_BINDING_NAME, texture, 0},
        {GL_IMAGE_BINDING_LEVEL, 2, 0},
        {GL_IMAGE_BINDING_LAYERED, GL_TRUE, GL_FALSE},
        {GL_IMAGE_BINDING_LAYER, 5, 0},
        {GL_IMAGE_BINDING_ACCESS, GL_WRITE_ONLY, GL_READ_ONLY},
        {GL_IMAGE_BINDING_FORMAT, GL_RG16F, GL_R8},
    };
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        assert_int_equal(unit_parameter(3, cases[row][0]), cases[row][1]);
        assert_int_equal(unit_parameter(2, cases[row][0]), cases[row][2]);
    }
    glDeleteTextures(1, &texture);
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        assert_int_equal(unit_parameter(3, cases[row][0]), cases[row][2]);
    }
}

static void bindings_are_checked(void **state) {
    (void)state;
    glBindImageTexture(image_integer(GL_MAX_IMAGE_UNITS), 0, 0, GL_FALSE, 0, GL_READ_ONLY, GL_R8);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "unit");
    glBindImageTexture(0, 99, 0, GL_FALSE, 0, GL_READ_ONLY, GL_R8);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_OBJECT_NAME, "99");
    glBindImageTexture(0, 0, 0, GL_FALSE, -1, GL_READ_ONLY, GL_R8);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE, "layer");
    glBindImageTexture(0, 0, 0, GL_FALSE, 0, GL_NONE, GL_R8);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_IMAGE_ACCESS, "");

    /* Table 3.21 has 39 formats. */
    int accepted = 0;
    for (size_t row = 0; row < test_format_count; row++) {
        glBindImageTexture(0, 0, 0, GL_FALSE, 0, GL_READ_ONLY, test_formats[row].name);
        accepted += glGetError() == GL_NO_ERROR;
    }
    assert_int_equal(accepted, 39);
}

static void cube_arrays_are_of_whole_cubes(void **state) {
    (void)state;
    GLuint texture = image_texture(GL_TEXTURE_CUBE_MAP_ARRAY);
    assert_int_equal(image_integer(GL_TEXTURE_BINDING_CUBE_MAP_ARRAY), texture);
    glTexImage3D(GL_TEXTURE_CUBE_MAP_ARRAY, 0, GL_R8, 2, 2, 8, 0, GL_RED, GL_FLOAT, NULL);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NOT_WHOLE_CUBES, "");
    glTexStorage3D(GL_TEXTURE_CUBE_MAP_ARRAY, 1, GL_R8, 2, 4, 6);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NOT_WHOLE_CUBES, "");
    glTexStorage3D(GL_TEXTURE_CUBE_MAP_ARRAY, 2, GL_R8, 2, 2, 12);

    image_framebuffer();
    glFramebufferTextureLayer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0, 9);
    glClearBufferfv(GL_COLOR, 0, (GLfloat[4]){1});
    glGenerateMipmap(GL_TEXTURE_CUBE_MAP_ARRAY);
    uint8_t found[12];
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glGetTexImage(GL_TEXTURE_CUBE_MAP_ARRAY, 1, GL_RED, GL_UNSIGNED_BYTE, found);
    assert_memory_equal(found, ((uint8_t[12]){[9] = 255}), sizeof found);
}

static void shaders_sample_and_gather_a_cube_array(void **state) {
    (void)state;
    image_texture(GL_TEXTURE_CUBE_MAP_ARRAY);
    const uint8_t texels[12] = {[9] = 51};
    glPixelStorei(GL_UNPACK_ALIGNMENT, 1);
    glTexImage3D(GL_TEXTURE_CUBE_MAP_ARRAY, 0, GL_R8, 1, 1, 12, 0, GL_RED, GL_UNSIGNED_BYTE,
                 texels);
    test_screen_program(
        GLSL_330
        "#extension GL_ARB_texture_cube_map_array : require\n"
        "#extension GL_ARB_texture_gather : require\n"
        "uniform samplerCubeArray image; out vec4 color;"
        "void main() { color = vec4(texture(image, vec4(0, -1, 0, 1)).r,"
        "texture(image, vec4(0, -1, 0, 0)).r, textureGather(image, vec4(0, -1, 0, 1)).xy); }");
    test_draw_screen();
    assert_screen(0x33003333);
}

static void stores_reach_the_bound_face_if_the_formats_fit(void **state) {
    (void)state;
    GLuint cube = image_texture(GL_TEXTURE_CUBE_MAP);
    for (int face = 0; face < 6; face++) {
        image_fill(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, 2, 2, 0x01020304);
    }
    test_screen_program(GLSL_330
                        "#extension GL_ARB_shader_image_load_store : require\n"
                        "layout(r32ui) uniform uimage2D image;"
                        "void main() { imageAtomicAdd(image, ivec2(gl_FragCoord.xy), 0x1000u); }");
    glBindImageTexture(0, cube, 0, GL_FALSE, 4, GL_READ_WRITE, GL_R32UI);
    test_draw_screen();
    glBindImageTexture(0, cube, 1, GL_FALSE, 4, GL_READ_WRITE, GL_R32UI);
    test_draw_screen();
    glBindImageTexture(0, cube, 0, GL_FALSE, 4, GL_READ_WRITE, GL_R16UI);
    test_draw_screen();
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    for (int face = 0; face < 6; face++) {
        image_check(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face, 0, face == 4 ? 0x01120304 : 0x01020304);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(units_keep_their_binding_until_its_texture_goes),
        gl_test(bindings_are_checked),
        gl_test(cube_arrays_are_of_whole_cubes),
        gl_test(shaders_sample_and_gather_a_cube_array),
        gl_test(stores_reach_the_bound_face_if_the_formats_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Pixel rectangles, bitmaps, pixel transfer and the accumulation buffer. */
#include "support/fixture.h"

#include <math.h>

#define RED 0xff0000ffU
#define GREEN 0x00ff00ffU
#define BLUE 0x0000ffffU
#define WHITE 0xffffffffU

/* As GL_UNSIGNED_INT_8_8_8_8, from the bottom row. */
static const uint32_t square[4] = {RED, GREEN, BLUE, WHITE};

static int set_up(void **state) {
    test_set_up(state);
    test_replace_context((softgl_context_desc){
        .width = TEST_SIDE, .height = TEST_SIDE, .profile = SOFTGL_PROFILE_COMPATIBILITY});
    return 0;
}

#define pixel_test(function) cmocka_unit_test_setup_teardown(function, set_up, test_tear_down)

static void draw_square(void) {
    glDrawPixels(2, 2, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, square);
}

/* The index of the square's column or row whose span holds a pixel's centre, or -1. */
static int covering(float origin, float zoom, int pixel) {
    for (int i = 0; i < 2; i++) {
        float a = origin + zoom * (float)i, b = a + zoom, centre = (float)pixel + 0.5F;
        if (centre >= fminf(a, b) && centre < fmaxf(a, b)) {
            return i;
        }
    }
    return -1;
}

static void check_zoomed_square(const float place[4]) {
    static uint32_t drawn[TEST_SIDE][TEST_SIDE];
    glReadPixels(0, 0, TEST_SIDE, TEST_SIDE, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, drawn);
    for (int y = 0; y < TEST_SIDE; y++) {
        for (int x = 0; x < TEST_SIDE; x++) {
            int column = covering(place[0], place[2], x), row = covering(place[1], place[3], y);
            assert_int_equal(drawn[y][x], column < 0 || row < 0 ? 0 : square[2 * row + column]);
        }
    }
}

/* Blending with the default factors changes no colour, and forces the path through fragments. */
static void a_rectangle_covers_the_centres_in_its_zoomed_outline(void **state) {
    (void)state;
    static const float places[][4] = {
        {3, 4, 1, 1},        {-1, 63, 1, 1},         {10.5F, 9.5F, 1, -1}, {20.25F, 7, 2.5F, 0.5F},
        {30.5F, 40, -3, -7}, {-1000, -50, 1010, 55}, {5, 5, 0, 1},
    };
    for (size_t i = 0; i < 2 * (sizeof places / sizeof places[0]); i++) {
        (i % 2 ? glEnable : glDisable)(GL_BLEND);
        glClear(GL_COLOR_BUFFER_BIT);
        glWindowPos2fv(places[i / 2]);
        glPixelZoom(places[i / 2][2], places[i / 2][3]);
        draw_square();
        check_zoomed_square(places[i / 2]);
    }
}

static void a_rectangle_meets_the_scissor_the_masks_and_the_depth_test(void **state) {
    (void)state;
    glEnable(GL_SCISSOR_TEST);
    glScissor(1, 0, 8, 8);
    glColorMask(true, false, true, true);
    draw_square();
    assert_pixel(0, 1, 0);
    assert_pixel(1, 1, 0xff00ffff);

    glClearDepth(0.5);
    glClear(GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);
    glColor3f(0, 0, 1);
    glWindowPos2i(4, 4);
    glDrawPixels(2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, (float[]){0.25F, 0.75F});
    assert_pixel(4, 4, BLUE);
    assert_pixel(5, 4, 0);
    float depths[2];
    glReadPixels(4, 4, 2, 1, GL_DEPTH_COMPONENT, GL_FLOAT, depths);
    assert_float_equal(depths[0], 0.25, 1e-6);
    assert_float_equal(depths[1], 0.5, 1e-6);
}

static void stencil_values_are_shifted_mapped_and_masked(void **state) {
    (void)state;
    glClearStencil(0xa0);
    glClear(GL_STENCIL_BUFFER_BIT);
    glStencilMask(0x0f);
    glPixelTransferi(GL_INDEX_SHIFT, 1);
    glPixelTransferi(GL_INDEX_OFFSET, 1);
    glPixelTransferi(GL_MAP_STENCIL, true);
    glPixelMapuiv(GL_PIXEL_MAP_S_TO_S, 4, (GLuint[]){0, 0x17, 0, 0x39});
    glDrawPixels(2, 1, GL_STENCIL_INDEX, GL_UNSIGNED_SHORT, (GLushort[]){1, 0x102});

    glPixelTransferi(GL_MAP_STENCIL, false);
    glPixelTransferi(GL_INDEX_SHIFT, 0);
    uint32_t read[3];
    glReadPixels(0, 0, 3, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, read);
    assert_memory_equal(read, ((uint32_t[]){0xaa, 0xa8, 0xa1}), sizeof read);
}

static void color_indices_look_up_their_colours(void **state) {
    (void)state;
    glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 2, (float[]){1, 0});
    glPixelMapusv(GL_PIXEL_MAP_I_TO_G, 2, (GLushort[]){0, 0xffff});
    glPixelMapfv(GL_PIXEL_MAP_I_TO_A, 1, (float[]){7});
    glDrawPixels(2, 1, GL_COLOR_INDEX, GL_UNSIGNED_BYTE, (GLubyte[]){3, 8});
    glWindowPos2i(0, 1);
    glDrawPixels(2, 1, GL_COLOR_INDEX, GL_BITMAP, (GLubyte[]){0x40});
    assert_pixel(0, 0, GREEN);
    assert_pixel(1, 0, RED);
    assert_pixel(0, 1, RED);
    assert_pixel(1, 1, GREEN);

    GLuint entry;
    glGetPixelMapuiv(GL_PIXEL_MAP_I_TO_A, &entry);
    assert_int_equal(entry, UINT32_MAX);
}

static uint32_t first_texel(void) {
    uint32_t texel;
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, &texel);
    return texel;
}

static void scale_and_bias_apply_once_to_each_transfer_but_not_to_get_tex_image(void **state) {
    (void)state;
    glPixelTransferf(GL_RED_SCALE, 0.4F);
    glPixelTransferf(GL_BLUE_BIAS, 0.2F);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, GL_RGBA, GL_UNSIGNED_INT_8_8_8_8, square);
    assert_int_equal(first_texel(), 0x660033ff);

    draw_square();
    glCopyTexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, 0, 0, 1, 1);
    assert_int_equal(first_texel(), 0x290066ff);
    assert_pixel(0, 0, 0x290066ff);
    float blue;
    glReadPixels(0, 1, 1, 1, GL_BLUE, GL_FLOAT, &blue);
    assert_true(blue == 1);

    glWindowPos2i(8, 0);
    glCopyPixels(0, 0, 1, 1, GL_COLOR);
    glPixelTransferf(GL_RED_SCALE, 1);
    glPixelTransferf(GL_BLUE_BIAS, 0);
    assert_pixel(0, 0, 0x660033ff);
    assert_pixel(8, 0, 0x290066ff);
}

static void a_copy_may_overlap_and_skips_what_lies_outside(void **state) {
    (void)state;
    draw_square();
    glWindowPos2i(0, 1);
    glCopyPixels(-1, 0, 3, 2, GL_COLOR);
    assert_pixel(0, 1, BLUE);
    assert_pixel(1, 1, RED);
    assert_pixel(2, 2, WHITE);

    uint32_t written = 0x12345678, read;
    glDrawPixels(1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &written);
    glWindowPos2i(9, 9);
    glCopyPixels(0, 1, 1, 1, GL_DEPTH_STENCIL);
    glReadPixels(9, 9, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &read);
    assert_int_equal(read, written);
}

static void a_bitmap_paints_its_set_bits_and_moves_the_raster_position(void **state) {
    (void)state;
    glColor3f(0, 1, 0);
    glWindowPos2i(10, 10);
    glPixelStorei(GL_UNPACK_ALIGNMENT, 2);
    glPixelStorei(GL_UNPACK_ROW_LENGTH, 17);
    glPixelStorei(GL_UNPACK_SKIP_PIXELS, 7);
    glPixelStorei(GL_UNPACK_LSB_FIRST, true);
    glBitmap(3, 2, 1, 0.5F, 5, -2, (GLubyte[]){0x80, 0x02, 0, 0, 0x7f, 0xfd});
    for (int i = 0; i < 10; i++) {
        assert_pixel(8 + i % 5, 9 + i / 5, i == 1 || i == 3 || i == 7 ? GREEN : 0);
    }

    glBitmap(0, 0, 0, 0, 0.5F, 0, NULL);
    float position[4];
    glGetFloatv(GL_CURRENT_RASTER_POSITION, position);
    assert_true(position[0] == 15.5F && position[1] == 8);
}

static void the_stipple_comes_back_in_the_pack_order(void **state) {
    (void)state;
    GLubyte given[128] = {0xc1, [127] = 0x02}, taken[128];
    glPolygonStipple(given);
    glPixelStorei(GL_PACK_LSB_FIRST, true);
    glGetPolygonStipple(taken);
    assert_memory_equal(taken, ((GLubyte[128]){0x83, [127] = 0x40}), sizeof taken);
}

static void accumulation_sums_frames_inside_the_scissor(void **state) {
    (void)state;
    glClearAccum(0, 0, 0.1F, 0);
    glClearColor(1, 0, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_ACCUM_BUFFER_BIT);
    glAccum(GL_ACCUM, 0.5F);
    glEnable(GL_SCISSOR_TEST);
    glScissor(0, 0, 8, TEST_SIDE);
    glAccum(GL_LOAD, 0.3F);
    glAccum(GL_ADD, 0.1F);
    glDisable(GL_SCISSOR_TEST);
    glAccum(GL_MULT, 0.5F);
    glColorMask(true, true, true, false);
    glAccum(GL_RETURN, 4);
    assert_area(0, 0, 8, TEST_SIDE, 0xcc3333ff);
    assert_area(8, 0, TEST_SIDE - 8, TEST_SIDE, 0xff0033ff);
}

static void refused_calls_say_why_and_draw_nothing(void **state) {
    (void)state;
    glDrawPixels(2, 2, GL_RGBA_INTEGER, GL_FLOAT, square);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DRAWING_INTEGERS, "integers");
    glDrawPixels(2, 2, GL_RGBA, GL_BITMAP, square);
    assert_gl_error(GL_INVALID_ENUM, "type");
    glBitmap(-1, 1, 0, 0, 0, 0, NULL);
    assert_gl_error(GL_INVALID_VALUE, "width");
    glCopyPixels(0, 0, 1, 1, GL_RGBA);
    assert_gl_error(GL_INVALID_ENUM, "type");
    glPixelMapfv(GL_PIXEL_MAP_I_TO_R, 3, (float[3]){0});
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_PIXEL_MAP_SIZE, "mapsize is 3");
    test_buffer(GL_PIXEL_UNPACK_BUFFER, 4, square);
    glBitmap(8, 2, 0, 0, 0, 0, NULL);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PIXEL_BUFFER_TOO_SMALL, "");
    assert_screen(0);

    test_framebuffer(GL_RGBA8, 4, 4);
    glDrawPixels(1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, NULL);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NOTHING_TO_DRAW_TO, "stencil");
    glAccum(GL_LOAD, 1);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NO_ACCUMULATION_BUFFER, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        pixel_test(a_rectangle_covers_the_centres_in_its_zoomed_outline),
        pixel_test(a_rectangle_meets_the_scissor_the_masks_and_the_depth_test),
        pixel_test(stencil_values_are_shifted_mapped_and_masked),
        pixel_test(color_indices_look_up_their_colours),
        pixel_test(scale_and_bias_apply_once_to_each_transfer_but_not_to_get_tex_image),
        pixel_test(a_copy_may_overlap_and_skips_what_lies_outside),
        pixel_test(a_bitmap_paints_its_set_bits_and_moves_the_raster_position),
        pixel_test(the_stipple_comes_back_in_the_pack_order),
        pixel_test(accumulation_sums_frames_inside_the_scissor),
        pixel_test(refused_calls_say_why_and_draw_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

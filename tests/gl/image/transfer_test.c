/* The caller's side of a pixel transfer: formats and types, storage modes and pixel buffers. */
#include "image/objects.h"

#include <limits.h>
#include <math.h>
#include <string.h>

/* One pixel's bytes as a little-endian number, and the colour that they are. */
static const struct {
    GLenum format, type;
    size_t size;
    uint64_t bytes;
    float color[4];
} encodings[] = {
    {GL_RGBA, GL_UNSIGNED_BYTE, 4, 0xff993300, {0, 0.2F, 0.6F, 1}},
    {GL_BGRA, GL_UNSIGNED_BYTE, 4, 0xff993300, {0.6F, 0.2F, 0, 1}},
    {GL_BGR, GL_UNSIGNED_BYTE, 3, 0x993300, {0.6F, 0.2F, 0, 1}},
    {GL_RG, GL_BYTE, 2, 0x817f, {1, -1, 0, 1}},
    {GL_GREEN, GL_UNSIGNED_SHORT, 2, 0x3333, {0, 0.2F, 0, 1}},
    {GL_BLUE, GL_SHORT, 2, 0x8001, {0, 0, -1, 1}},
    {GL_RG, GL_UNSIGNED_INT, 8, 0xffffffff00000000, {0, 1, 0, 1}},
    {GL_RG, GL_INT, 8, 0x800000017fffffff, {1, -1, 0, 1}},
    {GL_RGB, GL_HALF_FLOAT, 6, 0x3400c0003c00, {1, -2, 0.25F, 1}},
    {GL_RED, GL_FLOAT, 4, 0x40200000, {2.5F, 0, 0, 1}},
    {GL_RGB, GL_UNSIGNED_BYTE_3_3_2, 1, 0x2b, {1 / 7.F, 2 / 7.F, 1, 1}},
    {GL_RGB, GL_UNSIGNED_BYTE_2_3_3_REV, 1, 0xd1, {1 / 7.F, 2 / 7.F, 1, 1}},
    {GL_RGB, GL_UNSIGNED_SHORT_5_6_5, 2, 0x0843, {1 / 31.F, 2 / 63.F, 3 / 31.F, 1}},
    {GL_RGB, GL_UNSIGNED_SHORT_5_6_5_REV, 2, 0x1841, {1 / 31.F, 2 / 63.F, 3 / 31.F, 1}},
    {GL_RGBA, GL_UNSIGNED_SHORT_4_4_4_4, 2, 0x369f, {0.2F, 0.4F, 0.6F, 1}},
    {GL_BGRA, GL_UNSIGNED_SHORT_4_4_4_4_REV, 2, 0xf369, {0.2F, 0.4F, 0.6F, 1}},
    {GL_RGBA, GL_UNSIGNED_SHORT_5_5_5_1, 2, 0x0887, {1 / 31.F, 2 / 31.F, 3 / 31.F, 1}},
    {GL_BGRA, GL_UNSIGNED_SHORT_1_5_5_5_REV, 2, 0x0443, {1 / 31.F, 2 / 31.F, 3 / 31.F, 0}},
    {GL_BGRA, GL_UNSIGNED_INT_8_8_8_8, 4, 0x996633cc, {0.2F, 0.4F, 0.6F, 0.8F}},
    {GL_RGBA, GL_UNSIGNED_INT_8_8_8_8_REV, 4, 0xcc996633, {0.2F, 0.4F, 0.6F, 0.8F}},
    {GL_RGBA, GL_UNSIGNED_INT_10_10_10_2, 4, 0xffc00556, {1, 0, 1 / 3.F, 2 / 3.F}},
    {GL_RGBA, GL_UNSIGNED_INT_2_10_10_10_REV, 4, 0x955003ff, {1, 0, 1 / 3.F, 2 / 3.F}},
    {GL_RGB, GL_UNSIGNED_INT_10F_11F_11F_REV, 4, 0x702003c0, {1, 2, 0.5F, 1}},
    {GL_RGB, GL_UNSIGNED_INT_5_9_9_9_REV, 4, 0x89020080, {1, 2, 0.5F, 1}},
};

static void every_type_unpacks_and_packs(void **state) {
    (void)state;
    for (size_t row = 0; row < COUNT_OF(encodings); row++) {
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32F, 1, 1, 0, encodings[row].format,
                     encodings[row].type, &encodings[row].bytes);
        float color[4];
        glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_FLOAT, color);
        for (int channel = 0; channel < 4; channel++) {
            assert_float_equal(color[channel], encodings[row].color[channel], 1e-6F);
        }

        uint8_t packed[9];
        memset(packed, 0xee, sizeof packed);
        glGetTexImage(GL_TEXTURE_2D, 0, encodings[row].format, encodings[row].type, packed);
        assert_memory_equal(packed, &encodings[row].bytes, encodings[row].size);
        assert_int_equal(packed[encodings[row].size], 0xee);
    }
}

static void integers_are_clamped_to_their_type(void **state) {
    (void)state;
    const GLint given[] = {-200, 5, 300, 70000};
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA32I, 1, 1, 0, GL_BGRA_INTEGER, GL_INT, given);
    GLbyte bytes[4];
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA_INTEGER, GL_BYTE, bytes);
    assert_memory_equal(bytes, ((GLbyte[]){127, 5, -128, 127}), sizeof bytes);
    GLushort shorts[4];
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA_INTEGER, GL_UNSIGNED_SHORT, shorts);
    assert_memory_equal(shorts, ((GLushort[]){300, 5, 0, 65535}), sizeof shorts);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_GREEN_INTEGER, GL_UNSIGNED_SHORT, shorts);
    assert_int_equal(shorts[0], 5);
}

static void formats_and_types_must_go_together(void **state) {
    (void)state;
    static const struct {
        GLenum format, type, error;
        gl_rule rule;
    } cases[] = {
        {GL_RGBA8, GL_UNSIGNED_BYTE, GL_INVALID_ENUM, GL_RULE_BAD_ENUM},
        {GL_NONE, GL_UNSIGNED_BYTE, GL_INVALID_ENUM, GL_RULE_BAD_ENUM},
        {GL_RGBA, GL_DOUBLE, GL_INVALID_ENUM, GL_RULE_BAD_ENUM},
        {GL_RGBA, GL_UNSIGNED_SHORT_5_6_5, GL_INVALID_OPERATION, GL_RULE_PACKED_TYPE_MISMATCH},
        {GL_BGR, GL_UNSIGNED_SHORT_5_6_5, GL_INVALID_OPERATION, GL_RULE_PACKED_TYPE_MISMATCH},
        {GL_RG, GL_UNSIGNED_INT_24_8, GL_INVALID_OPERATION, GL_RULE_PACKED_TYPE_MISMATCH},
        {GL_RGB_INTEGER, GL_UNSIGNED_INT_5_9_9_9_REV, GL_INVALID_OPERATION,
         GL_RULE_PACKED_TYPE_MISMATCH},
        {GL_DEPTH_STENCIL, GL_UNSIGNED_INT, GL_INVALID_ENUM, GL_RULE_TYPE_MISMATCH},
        {GL_RED_INTEGER, GL_HALF_FLOAT, GL_INVALID_ENUM, GL_RULE_TYPE_MISMATCH},
        {GL_RGBA_INTEGER, GL_INT, GL_INVALID_OPERATION, GL_RULE_INTEGER_MISMATCH},
    };
    uint8_t pixel[16] = {0};
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        glReadPixels(0, 0, 1, 1, cases[row].format, cases[row].type, pixel);
        assert_gl_rule(cases[row].error, cases[row].rule, "");
        glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, 1, 1, 0, cases[row].format, cases[row].type,
                     pixel);
        assert_gl_rule(cases[row].error, cases[row].rule, "");
    }
}

/* A 3 x 2 x 2 volume of RGB shorts, and storage modes for it. */
enum {
    WIDTH = 3,
    HEIGHT = 2,
    DEPTH = 2,
    PIXEL_SIZE = 6,
    TIGHT_SIZE = WIDTH * HEIGHT * DEPTH * PIXEL_SIZE,
    MEMORY_SIZE = 1024,
};

enum {
    ALIGNMENT,
    ROW_LENGTH,
    IMAGE_HEIGHT,
    SKIP_PIXELS,
    SKIP_ROWS,
    SKIP_IMAGES,
    SWAP_BYTES,
    MODE_COUNT,
};

static const GLenum unpack_modes[] = {
    GL_UNPACK_ALIGNMENT, GL_UNPACK_ROW_LENGTH,  GL_UNPACK_IMAGE_HEIGHT, GL_UNPACK_SKIP_PIXELS,
    GL_UNPACK_SKIP_ROWS, GL_UNPACK_SKIP_IMAGES, GL_UNPACK_SWAP_BYTES};
static const GLenum pack_modes[] = {GL_PACK_ALIGNMENT,   GL_PACK_ROW_LENGTH, GL_PACK_IMAGE_HEIGHT,
                                    GL_PACK_SKIP_PIXELS, GL_PACK_SKIP_ROWS,  GL_PACK_SKIP_IMAGES,
                                    GL_PACK_SWAP_BYTES};
static const int tight_modes[MODE_COUNT] = {1};

static void set_modes(const GLenum *names, const int *modes) {
    for (int mode = 0; mode < MODE_COUNT; mode++) {
        glPixelStorei(names[mode], modes[mode]);
        assert_int_equal(image_integer(names[mode]), modes[mode]);
    }
}

/* Lays the volume out as section 3.7.2 says. Returns the end of what it writes. */
static int spread(const uint8_t *tight, const int *modes, uint8_t *memory) {
    int row = (modes[ROW_LENGTH] ? modes[ROW_LENGTH] : WIDTH) * PIXEL_SIZE;
    row = (row + modes[ALIGNMENT] - 1) / modes[ALIGNMENT] * modes[ALIGNMENT];
    int image = row * (modes[IMAGE_HEIGHT] ? modes[IMAGE_HEIGHT] : HEIGHT);
    int place = 0;
    for (int byte = 0; byte < TIGHT_SIZE; byte++) {
        int pixel = byte / PIXEL_SIZE;
        place = (modes[SKIP_IMAGES] + pixel / (WIDTH * HEIGHT)) * image +
                (modes[SKIP_ROWS] + pixel / WIDTH % HEIGHT) * row +
                (modes[SKIP_PIXELS] + pixel % WIDTH) * PIXEL_SIZE + byte % PIXEL_SIZE;
        memory[place ^ modes[SWAP_BYTES]] = tight[byte];
    }
    return place + 1;
}

static void choose_modes(test_random *random, int *modes) {
    for (int mode = 0; mode < MODE_COUNT; mode++) {
        modes[mode] = (int)test_random_below(random, mode == SWAP_BYTES ? 2 : 3);
    }
    modes[ALIGNMENT] = 1 << test_random_below(random, 4);
    modes[ROW_LENGTH] += modes[ROW_LENGTH] ? WIDTH : 0;
    modes[IMAGE_HEIGHT] += modes[IMAGE_HEIGHT] ? HEIGHT : 0;
}

static void upload_volume(const void *pixels) {
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB16, WIDTH, HEIGHT, DEPTH, 0, GL_RGB, GL_UNSIGNED_SHORT,
                 pixels);
}

static void download_volume(void *pixels) {
    glGetTexImage(GL_TEXTURE_3D, 0, GL_RGB, GL_UNSIGNED_SHORT, pixels);
}

/* A buffer of just the right size works, and one a byte shorter does not. */
static void check_through_buffers(const uint8_t *memory, int size) {
    test_buffer(GL_PIXEL_UNPACK_BUFFER, size - 1, memory);
    upload_volume(NULL);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PIXEL_BUFFER_TOO_SMALL, "");
    test_buffer(GL_PIXEL_UNPACK_BUFFER, size, memory);
    upload_volume(NULL);

    test_buffer(GL_PIXEL_PACK_BUFFER, size, NULL);
    download_volume((void *)2);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PIXEL_BUFFER_TOO_SMALL, "");
    download_volume(NULL);
    uint8_t found[MEMORY_SIZE];
    glGetBufferSubData(GL_PIXEL_PACK_BUFFER, 0, size, found);
    assert_memory_equal(found, memory, size);
    glBindBuffer(GL_PIXEL_UNPACK_BUFFER, 0);
    glBindBuffer(GL_PIXEL_PACK_BUFFER, 0);
}

static void storage_modes_address_memory_and_buffers(void **state) {
    (void)state;
    test_random random = {1};
    for (int round = 0; round < 200; round++) {
        uint8_t tight[TIGHT_SIZE];
        for (int byte = 0; byte < TIGHT_SIZE; byte++) {
            tight[byte] = (uint8_t)test_random_word(&random);
        }
        int modes[MODE_COUNT];
        choose_modes(&random, modes);
        uint8_t memory[MEMORY_SIZE] = {0};
        int size = spread(tight, modes, memory);

        uint8_t found[MEMORY_SIZE] = {0};
        set_modes(unpack_modes, modes);
        set_modes(pack_modes, tight_modes);
        upload_volume(memory);
        download_volume(found);
        assert_memory_equal(found, tight, TIGHT_SIZE);

        memset(found, 0, sizeof found);
        set_modes(pack_modes, modes);
        download_volume(found);
        assert_memory_equal(found, memory, MEMORY_SIZE);

        upload_volume(NULL);
        check_through_buffers(memory, size);
    }
}

static void the_rows_of_an_array_are_its_layers(void **state) {
    (void)state;
    const uint8_t given[] = {0, 0, 0, 0, 1, 2, 0, 0, 3, 4, 0, 0, 5, 6};
    glPixelStorei(GL_UNPACK_SKIP_ROWS, 1);
    glPixelStorei(GL_UNPACK_SKIP_IMAGES, 9);
    glTexImage2D(GL_TEXTURE_1D_ARRAY, 0, GL_R8, 2, 3, 0, GL_RED, GL_UNSIGNED_BYTE, given);
    glTexSubImage2D(GL_TEXTURE_1D_ARRAY, 0, 1, 2, 1, 1, GL_RED, GL_UNSIGNED_BYTE, given);
    uint8_t found[6];
    glPixelStorei(GL_PACK_ALIGNMENT, 1);
    glGetTexImage(GL_TEXTURE_1D_ARRAY, 0, GL_RED, GL_UNSIGNED_BYTE, found);
    assert_memory_equal(found, ((uint8_t[]){1, 2, 3, 4, 5, 1}), sizeof found);
    assert_int_equal(image_level_parameter(GL_TEXTURE_1D_ARRAY, 0, GL_TEXTURE_HEIGHT), 3);
    assert_int_equal(image_level_parameter(GL_TEXTURE_1D_ARRAY, 0, GL_TEXTURE_DEPTH), 1);
}

static void storage_modes_are_checked(void **state) {
    (void)state;
    glPixelStorei(GL_PACK_ALIGNMENT, 3);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_ALIGNMENT, "");
    glPixelStorei(GL_UNPACK_ROW_LENGTH, -1);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE, "");
    glPixelStorei(GL_TEXTURE_2D, 1);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
    assert_int_equal(image_integer(GL_PACK_ALIGNMENT), 4);

    glPixelStoref(GL_PACK_SKIP_ROWS, 2.6F);
    assert_int_equal(image_integer(GL_PACK_SKIP_ROWS), 3);
    glPixelStoref(GL_PACK_LSB_FIRST, 0.1F);
    assert_int_equal(image_integer(GL_PACK_LSB_FIRST), GL_TRUE);
}

static void addresses_do_not_wrap(void **state) {
    (void)state;
    /* 2^30 images of 2^30 rows of 6 * 2^30 bytes is a multiple of 2^64. */
    const int modes[MODE_COUNT] = {1, 1 << 30, 1 << 30, 0, 0, 1 << 30};
    set_modes(unpack_modes, modes);
    uint8_t memory[MEMORY_SIZE] = {0};
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB16, 1, 1, 1, 0, GL_RGB, GL_UNSIGNED_SHORT, memory);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_TRANSFER_TOO_LARGE, "");
    test_buffer(GL_PIXEL_UNPACK_BUFFER, sizeof memory, NULL);
    glTexImage3D(GL_TEXTURE_3D, 0, GL_RGB16, 1, 1, 1, 0, GL_RGB, GL_UNSIGNED_SHORT, NULL);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PIXEL_BUFFER_TOO_SMALL, "");

    set_modes(unpack_modes, tight_modes);
    upload_volume((void *)(UINTPTR_MAX - 1));
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PIXEL_BUFFER_TOO_SMALL, "");
    assert_int_equal(image_level_parameter(GL_TEXTURE_3D, 0, GL_TEXTURE_WIDTH), 0);
}

static void pixel_buffers_are_checked(void **state) {
    (void)state;
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, NULL);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NULL_POINTER, "");
    test_buffer(GL_PIXEL_PACK_BUFFER, 64, NULL);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, (void *)2);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PIXEL_BUFFER_MISALIGNED, "");
    glMapBuffer(GL_PIXEL_PACK_BUFFER, GL_READ_ONLY);
    glReadPixels(0, 0, 1, 1, GL_RGBA, GL_FLOAT, NULL);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PIXEL_BUFFER_MAPPED, "");
}

static void reads_are_clipped_to_the_framebuffer(void **state) {
    (void)state;
    test_framebuffer(GL_R8, 2, 1);
    glClearColor(1, 0, 0, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    uint8_t found[3][4] = {0};
    glReadPixels(-1, -1, 4, 3, GL_RED, GL_UNSIGNED_BYTE, found);
    assert_memory_equal(found, ((uint8_t[3][4]){{0}, {0, 255, 255, 0}, {0}}), sizeof found);

    memset(found, 7, sizeof found);
    glReadPixels(INT_MAX, INT_MIN, 4, 3, GL_RED, GL_UNSIGNED_BYTE, found);
    glReadPixels(INT_MAX - 1, 0, 4, 3, GL_RED, GL_UNSIGNED_BYTE, found);
    assert_int_equal(found[0][0], 7);
    glReadPixels(0, 0, -1, 1, GL_RED, GL_UNSIGNED_BYTE, found);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE, "");
}

static void read_clamping_follows_the_format(void **state) {
    (void)state;
    static const struct {
        GLenum format, clamp;
        float expected;
    } cases[] = {
        {GL_R32F, GL_FIXED_ONLY, -1},    {GL_R32F, GL_TRUE, 0},     {GL_R32F, GL_FALSE, -1},
        {GL_R8_SNORM, GL_FIXED_ONLY, 0}, {GL_R8_SNORM, GL_TRUE, 0}, {GL_R8_SNORM, GL_FALSE, -1},
    };
    assert_int_equal(image_integer(GL_CLAMP_READ_COLOR), GL_FIXED_ONLY);
    glClearColor(-1, 0, 0, 0);
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        test_framebuffer(cases[row].format, 1, 1);
        glClear(GL_COLOR_BUFFER_BIT);
        glClampColor(GL_CLAMP_READ_COLOR, cases[row].clamp);
        float red = NAN;
        glReadPixels(0, 0, 1, 1, GL_RED, GL_FLOAT, &red);
        assert_true(red == cases[row].expected);
    }
    glClampColor(GL_CLAMP_READ_COLOR, GL_RED);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "");
}

static void check_depth_and_stencil_reads(void) {
    glClearBufferfi(GL_DEPTH_STENCIL, 0, 1, 0x15a);
    uint32_t words[2];
    glReadPixels(0, 0, 2, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, words);
    assert_int_equal(words[1], 0xffffff5a);
    glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_FLOAT_32_UNSIGNED_INT_24_8_REV, words);
    assert_int_equal(words[0], 0x3f800000);
    assert_int_equal(words[1] & 0xff, 0x5a);
    glReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_UNSIGNED_INT, words);
    assert_int_equal(words[0], 0x5a);
    float stencil;
    glReadPixels(0, 0, 1, 1, GL_STENCIL_INDEX, GL_FLOAT, &stencil);
    assert_true(stencil == 0x5a);

    glPixelStorei(GL_PACK_SWAP_BYTES, GL_TRUE);
    glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, words);
    assert_int_equal(words[0], 0x5affffff);
    glPixelStorei(GL_PACK_SWAP_BYTES, GL_FALSE);
}

static void depth_and_stencil_are_read_together_or_apart(void **state) {
    (void)state;
    check_depth_and_stencil_reads();
    image_framebuffer();
    image_attach(GL_DEPTH_ATTACHMENT, GL_DEPTH_COMPONENT16, 0);
    uint32_t word;
    glReadPixels(0, 0, 1, 1, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, &word);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NOTHING_TO_READ, "");
    image_attach(GL_STENCIL_ATTACHMENT, GL_STENCIL_INDEX8, 0);
    check_depth_and_stencil_reads();
    image_attach(GL_DEPTH_ATTACHMENT, GL_DEPTH32F_STENCIL8, 0);
    image_attach(GL_STENCIL_ATTACHMENT, GL_DEPTH24_STENCIL8, 0);
    check_depth_and_stencil_reads();
}

static void bounded_reads_must_fit(void **state) {
    (void)state;
    /* The last row needs no padding. */
    uint8_t pixels[7];
    glReadnPixels(0, 0, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, sizeof pixels, pixels);
    assert_no_gl_error();
    glReadnPixels(0, 0, 1, 2, GL_RGB, GL_UNSIGNED_BYTE, sizeof pixels - 1, pixels);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PIXELS_DO_NOT_FIT, "");
    image_fill(GL_TEXTURE_2D, 0, 1, 2, 0x01020304);
    glGetnTexImageARB(GL_TEXTURE_2D, 0, GL_RGB, GL_UNSIGNED_BYTE, -1, pixels);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_PIXELS_DO_NOT_FIT, "");
    glGetnTexImageARB(GL_TEXTURE_2D, 0, GL_RGB, GL_UNSIGNED_BYTE, sizeof pixels, pixels);
    assert_int_equal(pixels[6], 3);
}

static void the_preferred_read_format_suits_the_buffer(void **state) {
    (void)state;
    static const GLenum cases[][3] = {
        {GL_RGB8, GL_RGBA, GL_UNSIGNED_BYTE},
        {GL_RGB565, GL_RGB, GL_UNSIGNED_SHORT_5_6_5},
        {GL_RG16F, GL_RGBA, GL_FLOAT},
        {GL_R8I, GL_RGBA_INTEGER, GL_INT},
    };
    for (size_t row = 0; row < COUNT_OF(cases); row++) {
        test_framebuffer(cases[row][0], 1, 1);
        assert_int_equal(image_integer(GL_IMPLEMENTATION_COLOR_READ_FORMAT), cases[row][1]);
        assert_int_equal(image_integer(GL_IMPLEMENTATION_COLOR_READ_TYPE), cases[row][2]);
    }
    glReadBuffer(GL_NONE);
    image_integer(GL_IMPLEMENTATION_COLOR_READ_TYPE);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NOTHING_TO_READ, "");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(every_type_unpacks_and_packs),
        gl_test(integers_are_clamped_to_their_type),
        gl_test(formats_and_types_must_go_together),
        gl_test(storage_modes_address_memory_and_buffers),
        gl_test(the_rows_of_an_array_are_its_layers),
        gl_test(storage_modes_are_checked),
        gl_test(addresses_do_not_wrap),
        gl_test(pixel_buffers_are_checked),
        gl_test(reads_are_clipped_to_the_framebuffer),
        gl_test(read_clamping_follows_the_format),
        gl_test(depth_and_stencil_are_read_together_or_apart),
        gl_test(bounded_reads_must_fit),
        gl_test(the_preferred_read_format_suits_the_buffer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

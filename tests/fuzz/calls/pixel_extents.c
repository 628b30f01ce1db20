/* The extents of pixel rectangles, by sections 3.7.2 and 4.3.2 of OpenGL 4.2. Sizes are multiplied
 * as doubles, which are exact for any memory that the fuzzer will provide, and cannot wrap. */
#include "fuzz/calls/extents.h"

#include "platform/context.h"

#include <math.h>

gl_context *extent_context(void) {
    const platform_context *context = (const platform_context *)softgl_get_current_context();
    return context ? context->gl : NULL;
}

bool extent_is_offset(table_buffer buffer) {
    const gl_context *context = extent_context();
    const gl_buffer *bound[] = {
        [BUFFER_NONE] = NULL,
        [BUFFER_ARRAY] = context->buffers.bound[GL_TARGET_ARRAY],
        [BUFFER_ELEMENTS] = context->vertices.array->elements,
        [BUFFER_PACK] = context->buffers.bound[GL_TARGET_PIXEL_PACK],
        [BUFFER_UNPACK] = context->buffers.bound[GL_TARGET_PIXEL_UNPACK],
    };
    return bound[buffer];
}

typedef struct sized_name {
    GLenum name;
    int size;
} sized_name;

/* clang-format off */
static const sized_name plain_types[] = {
    {GL_BYTE, 1}, {GL_UNSIGNED_BYTE, 1}, {GL_SHORT, 2}, {GL_UNSIGNED_SHORT, 2}, {GL_INT, 4},
    {GL_UNSIGNED_INT, 4}, {GL_FLOAT, 4}, {GL_HALF_FLOAT, 2}, {GL_HALF_FLOAT_OES, 2},
    {GL_2_BYTES, 2}, {GL_3_BYTES, 3}, {GL_4_BYTES, 4}, {GL_DOUBLE, 8}, {0, 0},
};

static const sized_name packed_types[] = {
    {GL_UNSIGNED_BYTE_3_3_2, 1}, {GL_UNSIGNED_BYTE_2_3_3_REV, 1}, {GL_UNSIGNED_SHORT_5_6_5, 2},
    {GL_UNSIGNED_SHORT_5_6_5_REV, 2}, {GL_UNSIGNED_SHORT_4_4_4_4, 2},
    {GL_UNSIGNED_SHORT_4_4_4_4_REV, 2}, {GL_UNSIGNED_SHORT_5_5_5_1, 2},
    {GL_UNSIGNED_SHORT_1_5_5_5_REV, 2}, {GL_UNSIGNED_INT_8_8_8_8, 4},
    {GL_UNSIGNED_INT_8_8_8_8_REV, 4}, {GL_UNSIGNED_INT_10_10_10_2, 4},
    {GL_UNSIGNED_INT_2_10_10_10_REV, 4}, {GL_UNSIGNED_INT_24_8, 4},
    {GL_UNSIGNED_INT_10F_11F_11F_REV, 4}, {GL_UNSIGNED_INT_5_9_9_9_REV, 4},
    {GL_FLOAT_32_UNSIGNED_INT_24_8_REV, 8}, {0, 0},
};

/* Every other format has one component. */
static const sized_name formats[] = {
    {GL_RGBA, 4}, {GL_BGRA, 4}, {GL_ABGR_EXT, 4}, {GL_RGBA_INTEGER, 4}, {GL_BGRA_INTEGER, 4},
    {GL_SRGB_ALPHA, 4}, {GL_RGB, 3}, {GL_BGR, 3}, {GL_RGB_INTEGER, 3}, {GL_BGR_INTEGER, 3},
    {GL_SRGB, 3}, {GL_RG, 2}, {GL_RG_INTEGER, 2}, {GL_LUMINANCE_ALPHA, 2},
    {GL_LUMINANCE_ALPHA_INTEGER_EXT, 2}, {0, 1},
};
/* clang-format on */

/* A table's last row has no name, and stands for all others. */
static int size_in(const sized_name *row, int64_t name) {
    while (row->name && row->name != name) {
        row++;
    }
    return row->size;
}

int64_t extent_of_type(int64_t type) {
    return size_in(plain_types, type);
}

static const gl_pixel_store *store_of(table_buffer buffer) {
    return &extent_context()
                ->image.stores[buffer == BUFFER_PACK ? GL_DIRECTION_PACK : GL_DIRECTION_UNPACK];
}

static int64_t addressed(const gl_pixel_store *store, double pixel_size, int64_t width,
                         int64_t height, int64_t depth) {
    if (width <= 0 || height <= 0 || depth == 0) {
        return 0;
    }
    double row_length = store->row_length ? store->row_length : (double)width;
    double row_size = ceil(row_length * pixel_size / store->alignment) * store->alignment;
    double rows = (double)(store->skip_rows + height - 1);
    if (depth > 0) {
        double image_height = store->image_height ? store->image_height : (double)height;
        rows += (double)(store->skip_images + depth - 1) * image_height;
    }
    double end = rows * row_size + ceil((double)(store->skip_pixels + width) * pixel_size);
    return (int64_t)fmin(end, 0x1p53);
}

int64_t extent_of_bits(table_buffer buffer, int64_t width, int64_t height) {
    return addressed(store_of(buffer), 1.0 / 8, width, height, -1);
}

int64_t extent_of_pixels(table_buffer buffer, int64_t width, int64_t height, int64_t depth,
                         int64_t format, int64_t type) {
    int packed = size_in(packed_types, type);
    double size = type == GL_BITMAP ? 1.0 / 8
                  : packed          ? packed
                                    : size_in(plain_types, type) * size_in(formats, format);
    return addressed(store_of(buffer), size, width, height, depth);
}

static int64_t blocks_in(int64_t texels) {
    return (texels + 3) / 4;
}

/* The storage modes apply only along the sides for which the block's size is given. */
int64_t extent_of_blocks(table_buffer buffer, int64_t width, int64_t height, int64_t depth,
                         int64_t size) {
    const gl_pixel_store *store = store_of(buffer);
    if (!store->block_size || width <= 0 || height <= 0 || depth == 0 || size <= 0) {
        return size;
    }
    gl_pixel_store modes = {
        .alignment = 1,
        .row_length = store->block_width ? (GLint)blocks_in(store->row_length) : 0,
        .skip_pixels = store->block_width ? store->skip_pixels / 4 : 0,
        .image_height = store->block_height ? (GLint)blocks_in(store->image_height) : 0,
        .skip_rows = store->block_height ? store->skip_rows / 4 : 0,
        .skip_images = store->block_depth ? store->skip_images : 0,
    };
    double count = (double)(blocks_in(width) * blocks_in(height)) * fmax((double)depth, 1);
    return addressed(&modes, (double)size / count, blocks_in(width), blocks_in(height), depth);
}

static GLint level_parameter(int64_t target, int64_t level, GLenum name) {
    GLint value = 0;
    glGetTexLevelParameteriv((GLenum)target, (GLint)level, name, &value);
    return value;
}

static int64_t level_depth(int64_t target, int64_t level) {
    bool has_images = target == GL_TEXTURE_3D || target == GL_TEXTURE_2D_ARRAY ||
                      target == GL_TEXTURE_CUBE_MAP_ARRAY;
    return has_images ? level_parameter(target, level, GL_TEXTURE_DEPTH) : -1;
}

int64_t extent_of_level(int64_t target, int64_t level, int64_t format, int64_t type) {
    return extent_of_pixels(BUFFER_PACK, level_parameter(target, level, GL_TEXTURE_WIDTH),
                            level_parameter(target, level, GL_TEXTURE_HEIGHT),
                            level_depth(target, level), format, type);
}

int64_t extent_of_compressed_level(int64_t target, int64_t level) {
    return extent_of_blocks(BUFFER_PACK, level_parameter(target, level, GL_TEXTURE_WIDTH),
                            level_parameter(target, level, GL_TEXTURE_HEIGHT),
                            level_depth(target, level),
                            level_parameter(target, level, GL_TEXTURE_COMPRESSED_IMAGE_SIZE));
}

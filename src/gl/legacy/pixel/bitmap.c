/* glBitmap and the polygon stipple (compatibility 3.8 and 3.6.2).
 *
 * A bitmap is always fragments, which join the batch: a line of text does not wait for the frame.
 */
#include "gl/context.h"
#include "gl/legacy/pixel/memory.h"
#include "gl/legacy/pixel/target.h"

#include <math.h>

static void draw_bits(gl_context *context, const gl_bits *bits, base_rectangle bounds, double left,
                      double bottom, GLsizei width, GLsizei height) {
    if (!(left < bounds.right && left + width > bounds.left && bottom < bounds.top &&
          bottom + height > bounds.bottom)) {
        return;
    }
    base_rectangle area = {(int32_t)fmax(left, bounds.left), (int32_t)fmax(bottom, bounds.bottom),
                           (int32_t)fmin(left + width, bounds.right),
                           (int32_t)fmin(bottom + height, bounds.top)};
    uint32_t first_column = (uint32_t)(area.left - left);

    gl_fragment_queue queue;
    gl_start_fragments(context, &queue);
    for (int32_t y = area.bottom; y < area.top; y++) {
        uint32_t row = (uint32_t)(y - bottom);
        for (int32_t x = area.left; x < area.right; x++) {
            if (gl_bit_is_set(bits, first_column + (uint32_t)(x - area.left), row)) {
                gl_queue_fragment(&queue, x, y);
            }
        }
    }
    gl_send_fragments(&queue);
}

void gl_bitmap(gl_context *context, GLsizei width, GLsizei height, GLfloat xorig, GLfloat yorig,
               GLfloat xmove, GLfloat ymove, const GLubyte *bitmap) {
    gl_pixel_target target;
    gl_bits bits;
    if (!gl_check_not_negative(context, "width", width) ||
        !gl_check_not_negative(context, "height", height) ||
        !gl_open_pixel_target(context, &target) ||
        !gl_locate_bits(context, GL_DIRECTION_UNPACK, (gl_client_memory){.pointer = bitmap}, width,
                        height, &bits)) {
        return;
    }
    if (gl_rasterises_pixels(context, GL_BITMAP_TOKEN) && bits.first) {
        draw_bits(context, &bits, target.bounds, floor(gl_raster_origin(context, 0) - xorig),
                  floor(gl_raster_origin(context, 1) - yorig), width, height);
    }

    gl_raster_position *position = &context->legacy.raster_position;
    if (position->is_valid) {
        position->window[0] += xmove;
        position->window[1] += ymove;
    }
}

void gl_polygon_stipple(gl_context *context, const GLubyte *mask) {
    gl_bits bits;
    if (!gl_locate_bits(context, GL_DIRECTION_UNPACK, (gl_client_memory){.pointer = mask},
                        GL_STIPPLE_SIDE, GL_STIPPLE_SIDE, &bits) ||
        !gl_check_pointer(context, "mask", bits.first)) {
        return;
    }
    for (uint32_t y = 0; y < GL_STIPPLE_SIDE; y++) {
        uint32_t row = 0;
        for (uint32_t x = 0; x < GL_STIPPLE_SIDE; x++) {
            row |= (uint32_t)gl_bit_is_set(&bits, x, y) << x;
        }
        context->legacy.polygon_stipple[y] = row;
    }
    gl_legacy_touch_all(context);
}

static void get_stipple(gl_context *context, gl_client_memory memory) {
    gl_bits bits;
    if (!gl_locate_bits(context, GL_DIRECTION_PACK, memory, GL_STIPPLE_SIDE, GL_STIPPLE_SIDE,
                        &bits)) {
        return;
    }
    for (uint32_t y = 0; y < GL_STIPPLE_SIDE; y++) {
        for (uint32_t x = 0; x < GL_STIPPLE_SIDE; x++) {
            uint8_t *byte = gl_byte_of_bit(&bits, x, y);
            uint8_t bit = gl_mask_of_bit(&bits, x);
            *byte =
                (uint8_t)(context->legacy.polygon_stipple[y] >> x & 1 ? *byte | bit : *byte & ~bit);
        }
    }
}

void gl_get_polygon_stipple(gl_context *context, GLubyte *mask) {
    get_stipple(context, (gl_client_memory){.pointer = mask});
}

void gl_getn_polygon_stipple_arb(gl_context *context, GLsizei bufSize, GLubyte *pattern) {
    get_stipple(context, (gl_client_memory){pattern, true, bufSize});
}

/* Lines as shapes: two edges along the line, and limits at its ends. For setup_kernel.c. */
#pragma once

#include "raster/shape.h"

/* A line, seen along its longer axis u with v across it. */
typedef struct line_view {
    simd_mask is_steep, is_reversed;
    simd_int shift; /* Moves a wide line to its lowest row of pixels. */
} line_view;

/* The first column that a line starting at `end` draws, and so the first that one ending there
 * does not. OpenGL 4.2 core, section 3.5.1: ties are broken by moving the line left, and far less
 * down. The exception is a shallow line's end exactly between two diamonds, which is in neither, so
 * that a line from x = 20 to 30 along a row's middle draws pixels 20 to 29, as programs expect. */
BASE_INLINE simd_int column_after(routine_corner end, const line_view *view) {
    simd_int zero = simd_splat(0);
    simd_int x = end.x - simd_select(view->is_steep, view->shift, zero);
    simd_int y = end.y - simd_select(view->is_steep, zero, view->shift);
    simd_int from_center_x = ((x - 1) & (ROUTINE_SUBPIXELS - 1)) + 1 - ROUTINE_PIXEL_CENTER;
    simd_int from_center_y = ((y - 1) & (ROUTINE_SUBPIXELS - 1)) + 1 - ROUTINE_PIXEL_CENTER;
    simd_int reach = simd_clamp(from_center_x, zero, simd_splat(1)) + ROUTINE_PIXEL_CENTER;
    simd_mask is_in_diamond = simd_less(simd_abs(from_center_x) + simd_abs(from_center_y), reach);
    simd_mask is_at_tip = simd_equal(from_center_x, simd_splat(ROUTINE_PIXEL_CENTER));
    is_in_diamond = simd_and_not(is_in_diamond, simd_and_not(is_at_tip, view->is_steep));

    simd_int column = (simd_select(view->is_steep, y, x) - 1) >> ROUTINE_SUBPIXEL_BITS;
    simd_mask is_above = simd_less(zero, simd_select(view->is_steep, from_center_y, from_center_x));
    simd_mask has_left = simd_and_not(is_above ^ view->is_reversed, is_in_diamond);
    simd_int step = simd_select(view->is_reversed, simd_splat(-1), simd_splat(1));
    return column + simd_select(has_left, step, zero);
}

BASE_INLINE routine_box line_pixels(const raster_state *state, const shape *result,
                                    const line_view *view) {
    simd_int first = column_after(result->corners[1], view);
    simd_int stop = column_after(result->corners[2], view);
    simd_int low = simd_select(view->is_reversed, stop + 1, first);
    simd_int high = simd_select(view->is_reversed, first, stop - 1);

    routine_box box = routine_pixel_box(
        &state->extent, routine_line_box(&state->extent, result->corners[1], result->corners[2]));
    return (routine_box){
        simd_select(view->is_steep, box.left, low), simd_select(view->is_steep, low, box.bottom),
        simd_select(view->is_steep, box.right, high), simd_select(view->is_steep, high, box.top)};
}

/* Each column has the pixels whose centres are within half the width, measured along v. */
BASE_INLINE void line_edges(const raster_state *state, shape *result, const line_view *view,
                            simd_int along_x, simd_int along_y) {
    simd_int zero = simd_splat(0);
    simd_int forward_x = simd_select(view->is_reversed, -along_x, along_x);
    simd_int forward_y = simd_select(view->is_reversed, -along_y, along_y);
    simd_int per_x = simd_select(view->is_steep, forward_y, -forward_y);
    simd_int per_y = simd_select(view->is_steep, -forward_x, forward_x);
    simd_int half_width = simd_splat(state->extent.line_width * ROUTINE_PIXEL_CENTER);
    simd_int half_x = simd_select(view->is_steep, half_width, zero);
    simd_int half_y = half_width - half_x;

    /* On a tie between two pixels, only a rising shallow line takes the upper one. */
    simd_mask takes_upper = simd_and_not(simd_less(zero, forward_y), view->is_steep);
    simd_mask takes_lower = simd_and_not(simd_equal(zero, zero), takes_upper);
    routine_corner start = result->corners[1];
    make_edge(&result->edges[0], per_x, per_y, start.x - half_x, start.y - half_y, takes_lower,
              false);
    make_edge(&result->edges[1], -per_x, -per_y, start.x + half_x, start.y + half_y, takes_upper,
              false);
    result->edges[2] = (edge){0};
}

/* A thin line's pixel takes the values of the nearest point on it; a wide line's, of its column. */
BASE_INLINE void line_weights(const raster_state *state, shape *result, const line_view *view,
                              simd_int along_x, simd_int along_y) {
    simd_int zero = simd_splat(0);
    if (state->extent.line_width > 1) {
        along_x = simd_select(view->is_steep, zero, along_x);
        along_y = simd_select(view->is_steep, along_y, zero);
    }
    simd_float x = simd_to_float(along_x);
    simd_float y = simd_to_float(along_y);
    simd_float scale = 1.0F / simd_max_float(x * x + y * y, simd_splat_float(1));
    simd_float behind =
        simd_to_float(-result->corners[1].x) * x + simd_to_float(-result->corners[1].y) * y;

    plane t = {x * scale * (float)ROUTINE_SUBPIXELS, y * scale * (float)ROUTINE_SUBPIXELS,
               behind * scale};
    result->weights[0] = (plane){0};
    result->weights[1] = (plane){-t.per_x, -t.per_y, 1.0F - t.at_origin};
    result->weights[2] = t;
}

BASE_INLINE void set_up_line(const raster_state *state, shape *result, base_rectangle scissor) {
    simd_int along_x = result->corners[2].x - result->corners[1].x;
    simd_int along_y = result->corners[2].y - result->corners[1].y;
    line_view view = {
        .is_steep = simd_less(simd_abs(along_x), simd_abs(along_y)),
        .shift = simd_splat((state->extent.line_width - 1) * ROUTINE_PIXEL_CENTER),
    };
    view.is_reversed = simd_less(simd_select(view.is_steep, along_y, along_x), simd_splat(0));

    place(result, line_pixels(state, result, &view), scissor);
    line_edges(state, result, &view, along_x, along_y);
    line_weights(state, result, &view, along_x, along_y);
    simd_int size = simd_max(simd_abs(along_x), simd_abs(along_y));
    result->is_narrow = simd_bits(simd_less(size, simd_splat(NARROW_LIMIT))) == SIMD_ALL_BITS;
    if (!result->is_narrow) {
        drop_missed(result);
    }
}

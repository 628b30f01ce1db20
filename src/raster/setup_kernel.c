/* Set-up: a vector of primitives at a time, as one tile sees them.
 *
 * Triangles, lines and points all become the same thing: up to three edges, a rectangle of limits,
 * and planes for depth and for the weights of the vertices. */
#include "raster/worker.h"

#include "routine/extent.h"

enum {
    PRIMITIVE_WORDS = sizeof(routine_primitive) / 4,
    /* An edge this far from the origin has one sign over the whole tile. */
    EDGE_LIMIT = 1 << 30,
    /* A triangle that touches the tile and is smaller than this, in subpixels, has edges whose
     * values there are under 2^31 before they are scaled to pixels. */
    NARROW_LIMIT = 22000,
};

typedef struct plane {
    simd_float per_x, per_y, at_origin;
} plane;

typedef struct edge {
    simd_int per_x, per_y, at_origin;
    simd_int fraction; /* Eight more bits of at_origin. */
} edge;

typedef struct shape {
    routine_corner corners[3]; /* From the tile's corner, and later from the origin. */
    routine_box box, limits;
    simd_mask is_absent, needs_limits;
    bool is_narrow; /* Every one in the vector. */
    edge edges[3];
    plane weights[3];
} shape;

BASE_INLINE routine_box subpixel_box(routine_box pixels) {
    return (routine_box){pixels.left * ROUTINE_SUBPIXELS, pixels.bottom * ROUTINE_SUBPIXELS,
                         pixels.right * ROUTINE_SUBPIXELS + (ROUTINE_SUBPIXELS - 1),
                         pixels.top * ROUTINE_SUBPIXELS + (ROUTINE_SUBPIXELS - 1)};
}

BASE_INLINE routine_box intersect(routine_box a, routine_box b) {
    return (routine_box){simd_max(a.left, b.left), simd_max(a.bottom, b.bottom),
                         simd_min(a.right, b.right), simd_min(a.top, b.top)};
}

BASE_INLINE void place(shape *result, routine_box pixels, base_rectangle scissor) {
    routine_box in_tile =
        routine_cut_box(pixels, (base_rectangle){0, 0, FORMAT_TILE_SIDE, FORMAT_TILE_SIDE});
    result->box = routine_cut_box(in_tile, scissor);
    result->limits = subpixel_box(result->box);
    result->is_absent = routine_box_is_empty(result->box);
    result->needs_limits =
        simd_less(in_tile.left, result->box.left) | simd_less(in_tile.bottom, result->box.bottom) |
        simd_less(result->box.right, in_tile.right) | simd_less(result->box.top, in_tile.top);

#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        result->corners[i].x -= ROUTINE_PIXEL_CENTER;
        result->corners[i].y -= ROUTINE_PIXEL_CENTER;
    }
}

/* The edge that is zero at (x, y), and includes its own line where `is_inclusive`. Returns its
 * value at the origin. Where every number `is_narrow`, words do what doubles would. */
BASE_INLINE simd_float make_edge(edge *result, simd_int per_x, simd_int per_y, simd_int x,
                                 simd_int y, simd_mask is_inclusive, bool is_narrow) {
    simd_int bias = simd_select(is_inclusive, simd_splat(0), simd_splat(1));
    simd_unsigned low_bits =
        -((simd_unsigned)per_x * (simd_unsigned)x + (simd_unsigned)per_y * (simd_unsigned)y);
    result->per_x = per_x;
    result->per_y = per_y;
    result->fraction = (simd_int)(low_bits - (simd_unsigned)bias) & (ROUTINE_SUBPIXELS - 1);
    if (is_narrow) {
        result->at_origin = ((simd_int)low_bits - bias) >> ROUTINE_SUBPIXEL_BITS;
        return simd_to_float((simd_int)low_bits);
    }

    simd_double lower = routine_cross(-per_x, x, per_y, y, false) + 0.0;
    simd_double upper = routine_cross(-per_x, x, per_y, y, true) + 0.0;
    double scale = 1.0 / ROUTINE_SUBPIXELS;
    result->at_origin = simd_narrow_floor((lower - simd_widen(bias, false)) * scale,
                                          (upper - simd_widen(bias, true)) * scale, EDGE_LIMIT);
    return simd_narrow(lower, upper);
}

/* Primitives are binned by their boxes, so a long one comes to many tiles that it misses. */
BASE_INLINE void drop_missed(shape *result) {
    simd_int outside = simd_splat(0);
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        const edge *line = &result->edges[i];
        simd_int x = simd_select_by_sign(line->per_x, result->box.left, result->box.right);
        simd_int y = simd_select_by_sign(line->per_y, result->box.bottom, result->box.top);
        simd_int to_samples = ((simd_abs(line->per_x) + simd_abs(line->per_y)) >> 1) + 1;
        simd_unsigned change = (simd_unsigned)x * (simd_unsigned)line->per_x +
                               (simd_unsigned)y * (simd_unsigned)line->per_y;
        outside |= simd_wrapping_add(line->at_origin + to_samples, (simd_int)change);
    }
    result->is_absent |= simd_less(outside, simd_splat(0));
}

/* Edge i faces vertex i. Left edges are inclusive, and so are level ones at the bottom. */
BASE_INLINE void triangle_edges(shape *result, bool is_narrow) {
    simd_float values[3];
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        routine_corner from = result->corners[(i + 1) % 3];
        routine_corner to = result->corners[(i + 2) % 3];
        simd_int per_x = from.y - to.y;
        simd_int per_y = to.x - from.x;
        simd_mask is_inclusive = simd_less(
            simd_splat(0), per_x + per_x + simd_clamp(per_y, simd_splat(0), simd_splat(1)));
        values[i] =
            make_edge(&result->edges[i], per_x, per_y, from.x, from.y, is_inclusive, is_narrow);
    }

    const edge *edges = result->edges;
    simd_float area =
        is_narrow ? simd_to_float(edges[1].per_x * edges[2].per_y - edges[2].per_x * edges[1].per_y)
                  : routine_double_area(result->corners);
    simd_float scale = 1.0F / area;
    simd_float pixel_scale = scale * (float)ROUTINE_SUBPIXELS;
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        result->weights[i] =
            (plane){simd_to_float(edges[i].per_x) * pixel_scale,
                    simd_to_float(edges[i].per_y) * pixel_scale, values[i] * scale};
    }
}

BASE_INLINE void set_up_triangle(const raster_state *state, shape *result, base_rectangle scissor) {
    routine_box box = routine_triangle_box(result->corners);
    simd_int size = simd_max(box.right - box.left, box.top - box.bottom);
    place(result, routine_pixel_box(&state->extent, box), scissor);
    result->is_narrow = simd_bits(simd_less(size, simd_splat(NARROW_LIMIT))) == SIMD_ALL_BITS;
    if (result->is_narrow) {
        triangle_edges(result, true);
    } else {
        triangle_edges(result, false);
        drop_missed(result);
    }
}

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

/* The weights of vertices 1 and 2 are the point's own coordinates. */
BASE_INLINE void set_up_point(const raster_state *state, shape *result, base_rectangle scissor,
                              simd_int radius) {
    routine_box square = routine_point_box(result->corners[0], radius);
    place(result, routine_pixel_box(&state->extent, square), scissor);
    result->limits = intersect(result->limits, square);
    result->edges[0] = result->edges[1] = result->edges[2] = (edge){0};
    result->is_narrow = true;

    simd_float zero = simd_splat_float(0);
    simd_float scale = 0.5F / simd_to_float(radius);
    simd_float upward = state->point_origin_is_lower ? scale : -scale;
    routine_corner center = result->corners[0];
    result->weights[0] = (plane){0};
    result->weights[1] =
        (plane){scale * (float)ROUTINE_SUBPIXELS, zero, 0.5F - simd_to_float(center.x) * scale};
    result->weights[2] =
        (plane){zero, upward * (float)ROUTINE_SUBPIXELS, 0.5F - simd_to_float(center.y) * upward};
}

BASE_INLINE plane scale_plane(plane a, simd_float factor) {
    return (plane){a.per_x * factor, a.per_y * factor, a.at_origin * factor};
}

BASE_INLINE plane add_planes(plane a, plane b) {
    return (plane){a.per_x + b.per_x, a.per_y + b.per_y, a.at_origin + b.at_origin};
}

/* Counting from the least value keeps a constant exact, and the far end of a long triangle
 * precise. */
BASE_INLINE plane inverse_w_plane(const shape *source) {
    const routine_corner *corners = source->corners;
    simd_float least = simd_min_float(corners[0].inverse_w,
                                      simd_min_float(corners[1].inverse_w, corners[2].inverse_w));
    plane sum = add_planes(scale_plane(source->weights[0], corners[0].inverse_w - least),
                           scale_plane(source->weights[1], corners[1].inverse_w - least));
    sum = add_planes(sum, scale_plane(source->weights[2], corners[2].inverse_w - least));
    sum.at_origin += least;
    return sum;
}

typedef struct depth_plane {
    plane z;
    simd_float lowest, highest;
} depth_plane;

/* OpenGL 4.2 core, section 3.6.4. */
BASE_INLINE void offset_depth(const raster_state *state, depth_plane *depth) {
    simd_float slope =
        simd_max_float(simd_abs_float(depth->z.per_x), simd_abs_float(depth->z.per_y));
    simd_float step = simd_splat_float(state->depth_step);
    if (state->depth_step == 0) {
        step = (simd_float)((simd_int)depth->highest & ROUTINE_EXPONENT_BITS) * ROUTINE_FLOAT_STEP;
    }
    simd_float offset = slope * state->offset_factor + step * state->offset_units;
    depth->z.at_origin += offset;
    depth->lowest += offset;
    depth->highest += offset;
}

/* A pixel's depth is held between its vertices', which rounding could otherwise pass. */
BASE_INLINE depth_plane depth_of(const raster_state *state, routine_primitive_kind kind,
                                 const shape *source) {
    simd_float z0 = source->corners[0].z;
    simd_float z1 = source->corners[1].z;
    simd_float z2 = source->corners[2].z;
    depth_plane depth = {
        add_planes(scale_plane(source->weights[1], z1 - z0),
                   scale_plane(source->weights[2], z2 - z0)),
        simd_min_float(z0, simd_min_float(z1, z2)),
        simd_max_float(z0, simd_max_float(z1, z2)),
    };
    depth.z.at_origin += z0;
    if (kind == ROUTINE_TRIANGLE && state->offsets) {
        offset_depth(state, &depth);
    }

    simd_float low = simd_splat_float(state->data.lowest_depth);
    simd_float high = simd_splat_float(state->data.highest_depth);
    depth.lowest = simd_clamp_float(depth.lowest, low, high);
    depth.highest = simd_clamp_float(depth.highest, low, high);
    return depth;
}

BASE_INLINE void store_plane(void *row, plane values, simd_int fourth) {
    simd_store_rows(row, sizeof(routine_setup), (simd_int)values.per_x, (simd_int)values.per_y,
                    (simd_int)values.at_origin, fourth);
}

BASE_INLINE void store_setups(raster_worker *worker, size_t first, const shape *source,
                              const depth_plane *depth, const routine_primitive *primitives) {
    routine_setup *setups = worker->setups + worker->setup_count + first;
    simd_float inverse_w1 = source->corners[1].inverse_w;
    simd_float inverse_w2 = source->corners[2].inverse_w;
    simd_int words[PRIMITIVE_WORDS];
    simd_load_rows(primitives, sizeof *primitives, words);
    store_plane(&setups->weight1, scale_plane(source->weights[1], inverse_w1), words[0]);
    store_plane(&setups->weight2, scale_plane(source->weights[2], inverse_w2), words[1]);
    store_plane(&setups->inverse_w, inverse_w_plane(source), words[2]);

    if (worker->state->needs_extra_setup) {
        routine_extra_setup *extras = worker->extra_setups + worker->setup_count + first;
        store_plane(&extras->z, depth->z, words[3]);
        store_plane(&extras->lowest_z, (plane){depth->lowest, depth->highest, 1.0F / inverse_w1},
                    (simd_int)(1.0F / inverse_w2));
    }
}

BASE_INLINE simd_int join_halves(simd_int low, simd_int high) {
    return (low & UINT16_MAX) | (simd_int)((simd_unsigned)high << 16);
}

BASE_INLINE void store_shapes(raster_shapes *shapes, size_t first, const shape *source,
                              const depth_plane *depth) {
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        const edge *line = &source->edges[i];
        simd_store(shapes->edges[i].per_x + first, line->per_x);
        simd_store(shapes->edges[i].per_y + first, line->per_y);
        simd_store(shapes->edges[i].per_xy + first, join_halves(line->per_x, line->per_y));
        simd_store(shapes->edges[i].at_origin + first, line->at_origin);
    }
    simd_store(shapes->box.left + first, source->box.left);
    simd_store(shapes->box.bottom + first, source->box.bottom);
    simd_store(shapes->box.right + first, source->box.right);
    simd_store(shapes->box.top + first, source->box.top);
    simd_store(shapes->lower_limit + first,
               join_halves(source->limits.left, source->limits.bottom));
    simd_store(shapes->upper_limit + first, join_halves(source->limits.right, source->limits.top));
    simd_store(shapes->z_per_x + first, (simd_int)depth->z.per_x);
    simd_store(shapes->z_per_y + first, (simd_int)depth->z.per_y);
    simd_store(shapes->z_at_origin + first, (simd_int)depth->z.at_origin);
    simd_store(shapes->lowest_z + first, (simd_int)depth->lowest);
    simd_store(shapes->highest_z + first, (simd_int)depth->highest);
}

BASE_INLINE void store_sample_steps(raster_worker *worker, size_t first, const shape *source) {
    for (size_t sample = 0; sample < FORMAT_MAX_SAMPLES; sample++) {
        int32_t x = raster_sample_offset(worker->state->multisamples, sample, 0);
        int32_t y = raster_sample_offset(worker->state->multisamples, sample, 1);
#pragma GCC unroll 3
        for (int i = 0; i < 3; i++) {
            const edge *line = &source->edges[i];
            simd_store(worker->shapes.edges[i].to_samples[sample] + first,
                       (line->fraction + line->per_x * x + line->per_y * y) >>
                           ROUTINE_SUBPIXEL_BITS);
        }
    }
}

BASE_INLINE void shape_of(const raster_worker *worker, routine_primitive_kind kind,
                          const routine_primitive *primitives, shape *result) {
    const raster_state *state = worker->state;
    const uint8_t *heap = worker->tile->heap;
    int32_t left = (int32_t)worker->tile->place.column * FORMAT_TILE_SIDE;
    int32_t bottom = (int32_t)worker->tile->place.row * FORMAT_TILE_SIDE;
#pragma GCC unroll 3
    for (int i = 0; i < 3; i++) {
        if (kind == ROUTINE_POINT && i) {
            result->corners[i] = result->corners[0];
            continue;
        }
        result->corners[i] = routine_load_corner(heap, primitives->vertices + i, PRIMITIVE_WORDS);
        result->corners[i].x -= left * ROUTINE_SUBPIXELS;
        result->corners[i].y -= bottom * ROUTINE_SUBPIXELS;
    }

    base_rectangle scissor =
        kind == ROUTINE_TRIANGLE ? state->extent.polygon_scissor : state->extent.scissor;
    scissor = (base_rectangle){scissor.left - left, scissor.bottom - bottom, scissor.right - left,
                               scissor.top - bottom};
    if (kind == ROUTINE_POINT) {
        set_up_point(
            state, result, scissor,
            routine_point_radius(&state->extent, heap, primitives->vertices, PRIMITIVE_WORDS));
    } else if (kind == ROUTINE_LINE) {
        set_up_line(state, result, scissor);
    } else {
        set_up_triangle(state, result, scissor);
    }
}

/* `geometry` is `kind`, as a constant, with both kinds of triangle as one. */
BASE_INLINE void set_up(raster_worker *worker, routine_primitive_kind geometry,
                        routine_primitive_kind kind, const routine_primitive *primitives,
                        uint32_t count) {
    raster_shapes *shapes = &worker->shapes;
    simd_int side = simd_splat(FORMAT_TILE_SIDE);
    routine_box extent = {side, side, -side, -side};
    uint64_t present = 0;
    uint32_t limited = geometry != ROUTINE_TRIANGLE;
    bool are_narrow = true;
    simd_int ids = simd_lane_index() * (int32_t)sizeof(routine_setup) +
                   (worker->first_id + (int32_t)shapes->first_setup);
    if (geometry != ROUTINE_TRIANGLE || kind != ROUTINE_HALF_LINE) {
        kind = geometry;
    }

    for (uint32_t first = 0; first < count; first += SIMD_LANES) {
        const routine_primitive *lanes = primitives + first;
        shape result;
        shape_of(worker, kind, lanes, &result);
        depth_plane depth = depth_of(worker->state, kind, &result);
        store_shapes(shapes, first, &result, &depth);
        simd_store(shapes->ids + first, ids + (int32_t)(first * sizeof(routine_setup)));
        if (worker->samples > 1) {
            store_sample_steps(worker, first, &result);
        }
        if (worker->state->quad_routine) {
            store_setups(worker, first, &result, &depth, lanes);
        }

        simd_mask is_present = simd_and_not(simd_first_lanes(count - first), result.is_absent);
        present |= (uint64_t)simd_bits(is_present) << first;
        limited |= simd_bits(result.needs_limits);
        are_narrow &= result.is_narrow;
        extent = (routine_box){
            simd_min(extent.left, result.box.left), simd_min(extent.bottom, result.box.bottom),
            simd_max(extent.right, result.box.right), simd_max(extent.top, result.box.top)};
    }

    shapes->present = present;
    shapes->needs_limits = limited != 0;
    shapes->has_long_edges = !are_narrow;
    shapes->primitives = primitives;
    shapes->kind = geometry;
    shapes->extent =
        (base_rectangle){-simd_greatest(-extent.left), -simd_greatest(-extent.bottom),
                         simd_greatest(extent.right) + 1, simd_greatest(extent.top) + 1};
}

void SIMD_NAME(raster_set_up)(raster_worker *worker, routine_primitive_kind kind,
                              const routine_primitive *primitives, uint32_t count) {
    if (kind == ROUTINE_POINT) {
        set_up(worker, ROUTINE_POINT, kind, primitives, count);
    } else if (kind == ROUTINE_LINE) {
        set_up(worker, ROUTINE_LINE, kind, primitives, count);
    } else {
        set_up(worker, ROUTINE_TRIANGLE, kind, primitives, count);
    }
}

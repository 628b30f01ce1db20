/* Set-up: a vector of primitives at a time, as one tile sees them.
 *
 * Each becomes a shape, and gets planes for depth and perspective. What coverage needs is stored
 * field by field, and what the fragment routines need is stored primitive by primitive. */
#include "raster/line_shape.h"

enum {
    PRIMITIVE_WORDS = sizeof(routine_primitive) / 4,
};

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

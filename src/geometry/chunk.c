#include "geometry/chunk.h"

/* Looks for a restart only as far as `allowed` more primitives could reach. */
static uint32_t run_length(const geometry_cursor *cursor, uint32_t allowed,
                           const geometry_index_kernels *kernels) {
    const geometry_draw *draw = cursor->draw;
    const geometry_range *range = &draw->ranges[cursor->range];
    uint32_t length = range->count - cursor->run_start;
    if (!draw->restarts || length == 0) {
        return length;
    }

    uint32_t step = draw->shape.step;
    uint32_t checked = cursor->primitive * step;
    uint32_t count =
        base_min_unsigned(length - checked, (allowed + 1) * step + GEOMETRY_REACH_AHEAD);
    size_t position = (size_t)cursor->run_start + checked;
    return checked + kernels->find(range->indices + position * draw->index_size, draw->index_size,
                                   count, draw->restart_index);
}

static void next_range(geometry_cursor *cursor) {
    const geometry_draw *draw = cursor->draw;
    uint32_t range = cursor->range + 1;
    *cursor = range < draw->range_count ? (geometry_cursor){.draw = draw, .range = range}
                                        : (geometry_cursor){.draw = draw->next};
}

static void next_run(geometry_cursor *cursor, const geometry_piece *piece) {
    const geometry_draw *draw = cursor->draw;
    cursor->primitive = 0;
    cursor->run_start += piece->run_length + 1;
    if (cursor->run_start < draw->ranges[cursor->range].count) {
        return;
    }

    /* If one instance has no primitives, neither have the rest. */
    cursor->instance += piece->instance_count;
    if (cursor->instance == draw->instance_count || cursor->primitive_id == 0) {
        next_range(cursor);
    }
    cursor->run_start = 0;
    cursor->primitive_id = 0;
}

static void cut_piece(geometry_cursor *cursor, uint32_t allowed,
                      const geometry_index_kernels *kernels, geometry_piece *piece) {
    const geometry_draw *draw = cursor->draw;
    piece->start = *cursor;
    piece->run_length = run_length(cursor, allowed, kernels);
    /* Another thread or a shader may have put a restart where there was none at the last cut. */
    uint32_t total = base_max_unsigned(geometry_primitive_count(draw->shape, piece->run_length),
                                       cursor->primitive);
    piece->primitive_count = base_min_unsigned(total - cursor->primitive, allowed);
    piece->instance_count = 1;

    uint32_t instances_left = draw->instance_count - cursor->instance;
    bool is_whole_range =
        piece->primitive_count == total && piece->run_length == draw->ranges[cursor->range].count;
    if (instances_left > 1 && is_whole_range && total) {
        piece->instance_count = base_min_unsigned(instances_left, allowed / total);
    }

    cursor->primitive += piece->primitive_count;
    cursor->primitive_id += piece->primitive_count;
    if (cursor->primitive == total) {
        next_run(cursor, piece);
    }
}

/* A strip starts again with each chunk. Where that shows, a range is cut only where the largest
 * chunk would cut it, which does not depend on the budget. */
static bool would_cut_strip(const geometry_cursor *cursor, uint32_t allowed) {
    const geometry_draw *draw = cursor->draw;
    return geometry_follows_strips(draw) && draw->ranges[cursor->range].count > allowed;
}

void geometry_cut_chunk(geometry_cursor *cursor, uint32_t budget,
                        const geometry_index_kernels *kernels, geometry_chunk *chunk) {
    /* Past this, the rest of the budget is not worth cutting a small mesh in two for. */
    uint32_t enough = budget - budget / 8;
    uint32_t used = 0;
    chunk->piece_count = 0;
    while (cursor->draw && used < enough && chunk->piece_count < GEOMETRY_MAX_PIECES) {
        uint32_t weight = cursor->draw->state->weight;
        uint32_t allowed = weight == 1 ? budget - used : (budget - used) / weight;
        if (would_cut_strip(cursor, allowed)) {
            if (used) {
                return;
            }
            allowed = GEOMETRY_MAX_CHUNK_PRIMITIVES / weight;
        }
        geometry_piece *piece = &chunk->pieces[chunk->piece_count];
        cut_piece(cursor, base_max_unsigned(allowed, 1), kernels, piece);
        chunk->piece_count += piece->primitive_count != 0;
        used += base_max_unsigned(piece->primitive_count * piece->instance_count * weight, 1);
    }
}

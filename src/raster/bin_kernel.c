/* A counting sort, so that each run is one array of just the right size.
 *
 * Whether a small primitive crosses a tile's edge cannot be predicted. But neighbours in a mesh lie
 * in the same few tiles, so a group of them is counted, and then copied, once for each of those. */
#include "raster/bin.h"

#include "base/simd.h"

#include <assert.h>

typedef struct sorter {
    raster_grid grid;
    const uint8_t *heap;
    const routine_primitive *primitives;
    const routine_tile_bounds *bounds;
    uint32_t count;
    uint32_t layer_word;
    uint32_t *counts;
    uint32_t *touched;      /* Where the next tile with a count goes. */
    raster_parcel *parcels; /* Where the next parcel goes. */
} sorter;

/* A primitive for a layer that does not exist goes to the first. */
static uint32_t first_tile_of_layer(raster_grid grid, const uint8_t *heap, uint32_t layer_word,
                                    const routine_primitive *primitive) {
    uint32_t layer;
    memcpy(&layer, heap + primitive->vertices[0] + 4 * layer_word, sizeof layer);
    return layer < grid.layers ? layer * grid.rows * grid.columns : 0;
}

BASE_INLINE bool is_one_tile(const routine_tile_bounds *bounds) {
    uint16_t corners[2];
    memcpy(corners, bounds, sizeof corners);
    return corners[0] == corners[1];
}

BASE_INLINE void add_to_count(sorter *sort, uint32_t tile, uint32_t count) {
    uint32_t before = sort->counts[tile];
    sort->counts[tile] = before + count;
    *sort->touched = tile;
    sort->touched += before == 0;
}

BASE_INLINE void put(sorter *sort, uint32_t tile, const routine_primitive *primitive,
                     routine_primitive *sorted) {
    if (sorted) {
        sorted[sort->counts[tile]++] = *primitive;
    } else {
        add_to_count(sort, tile, 1);
    }
}

/* Counts a group's primitives where `sorted` is NULL. Otherwise the counts have become positions in
 * `sorted`, and the primitives go there. */
BASE_INLINE void distribute_singly(sorter *sort, size_t first, routine_primitive *sorted) {
    raster_grid grid = sort->grid;
    for (size_t i = first, end = base_min_size(first + RASTER_GROUP_SIZE, sort->count); i < end;
         i++) {
        const routine_tile_bounds *bounds = &sort->bounds[i];
        const routine_primitive *primitive = &sort->primitives[i];
        if (__builtin_expect(is_one_tile(bounds) && !sort->layer_word, 1)) {
            put(sort, bounds->bottom * grid.columns + bounds->left, primitive, sorted);
            continue;
        }
        uint32_t layer = sort->layer_word
                             ? first_tile_of_layer(grid, sort->heap, sort->layer_word, primitive)
                             : 0;
        for (uint32_t row = bounds->bottom; row <= bounds->top; row++) {
            for (uint32_t column = bounds->left; column <= bounds->right; column++) {
                put(sort, layer + row * grid.columns + column, primitive, sorted);
            }
        }
    }
}

/* Along one axis, a bit for each of a group's primitives. */
typedef struct reach {
    uint32_t touches[RASTER_GROUP_SIDE]; /* The tile before the middle one, that, and the next. */
    uint32_t goes_further;
} reach;

/* `shift` finds the axis in a routine_tile_bounds. */
BASE_INLINE reach reach_of(const routine_tile_bounds *bounds, int32_t middle, int shift) {
    reach result = {0};
#pragma GCC unroll 4
    for (size_t lane = 0; lane < RASTER_GROUP_SIZE; lane += SIMD_LANES) {
        simd_int words = simd_load(bounds + lane);
        simd_int low = (words >> shift & UINT8_MAX) - middle;
        simd_int high = middle - (words >> (shift + 16) & UINT8_MAX);
        result.touches[0] |= simd_sign_bits(low) << lane;
        result.touches[1] |= simd_sign_bits((low - 1) & (high - 1)) << lane;
        result.touches[2] |= simd_sign_bits(high) << lane;
        result.goes_further |= simd_sign_bits((low + 1) | (high + 1)) << lane;
    }
    return result;
}

/* A group is the primitives from `first` on that stay within a tile of its corner. Returns its
 * length, or zero if that is under `least`. */
BASE_INLINE uint32_t make_parcels(sorter *sort, uint32_t first, uint32_t least) {
    const routine_tile_bounds *bounds = sort->bounds + first;
    reach columns = reach_of(bounds, bounds->left, 0);
    reach rows = reach_of(bounds, bounds->bottom, 8);
    uint32_t most = base_min_unsigned(sort->count - first, RASTER_GROUP_SIZE);
    uint32_t length =
        (uint32_t)__builtin_ctz(columns.goes_further | rows.goes_further | 1U << most);
    if (length < least) {
        return 0;
    }

    uint32_t corner = (bounds->bottom - 1U) * sort->grid.columns + (bounds->left - 1U);
#pragma GCC unroll 3
    for (uint32_t row = 0; row < RASTER_GROUP_SIDE; row++) {
        uint32_t in_row = rows.touches[row] & ((1U << length) - 1);
#pragma GCC unroll 3
        for (uint32_t column = 0; column < RASTER_GROUP_SIDE; column++) {
            uint32_t members = in_row & columns.touches[column];
            uint32_t tile = corner + row * sort->grid.columns + column;
            *sort->parcels = (raster_parcel){tile, (uint16_t)first, (uint16_t)members};
            sort->parcels += members != 0;
        }
    }
    return length;
}

BASE_INLINE void list_parcels(sorter *sort) {
    uint32_t length = RASTER_GROUP_SIZE;
    for (uint32_t first = 0; first < sort->count; first += length ? length : RASTER_GROUP_SIZE) {
        uint32_t least = (uint32_t)base_max(2 * RASTER_SHORT_GROUP - (int32_t)length, 1);
        length = sort->layer_word ? 0 : make_parcels(sort, first, least);
        if (!length) {
            *sort->parcels++ = (raster_parcel){.first = (uint16_t)first};
        }
    }
}

/* Writes every primitive somewhere, since a branch here cannot be predicted. */
BASE_INLINE void copy_parcel(const sorter *sort, raster_parcel parcel, routine_primitive *sorted) {
    const routine_primitive *group = sort->primitives + parcel.first;
    routine_primitive *next = sorted + sort->counts[parcel.tile];
    uint32_t count = (uint32_t)__builtin_popcount(parcel.members);
    sort->counts[parcel.tile] += count;

    /* Whatever comes after the last member lands on its place, which is then put right. */
    size_t last = count - 1;
    size_t position = 0;
#pragma GCC unroll 16
    for (size_t i = 0; i < RASTER_GROUP_SIZE; i++) {
        next[base_min_size(position, last)] = group[i];
        position += parcel.members >> i & 1;
    }
    next[last] = group[31 - __builtin_clz(parcel.members)];
}

/* Gives each touched tile a run, and turns its count into the run's position. */
BASE_INLINE void open_runs(const raster_binner *binner, const routine_primitive_list *input,
                           raster_run *added, uint32_t tile_count, uint32_t sorted_offset,
                           raster_run **runs) {
    uint32_t position = 0;
    for (uint32_t i = 0; i < tile_count; i++) {
        uint32_t tile = binner->touched[i];
        uint32_t count = binner->counts[tile];
        uint32_t offset = sorted_offset + position * (uint32_t)sizeof(routine_primitive);
        added[i] = (raster_run){*runs, input->raster_state, offset, count, tile, input->kind};
        *runs = &added[i];
        binner->counts[tile] = position;
        position += count;
    }
}

BASE_INLINE void count_parcels(sorter *sort, const raster_parcel *first) {
    for (const raster_parcel *parcel = first; parcel < sort->parcels; parcel++) {
        if (parcel->members) {
            add_to_count(sort, parcel->tile, (uint32_t)__builtin_popcount(parcel->members));
        } else {
            distribute_singly(sort, parcel->first, NULL);
        }
    }
}

BASE_INLINE void copy_parcels(sorter *sort, const raster_parcel *first, routine_primitive *sorted) {
    for (const raster_parcel *parcel = first; parcel < sort->parcels; parcel++) {
        if (parcel->members) {
            copy_parcel(sort, *parcel, sorted);
        } else {
            distribute_singly(sort, parcel->first, sorted);
        }
    }
}

bool SIMD_NAME(raster_sort)(raster_binner *binner, const routine_primitive_list *input,
                            raster_run_sink *sink) {
    const base_heap *heap = sink->runs.heap;
    const raster_state *state = input->raster_state;
    sorter sort = {
        .grid = binner->grid,
        .heap = heap->bytes,
        .primitives = input->primitives,
        .bounds = input->bounds,
        .count = input->count,
        .layer_word = binner->grid.layers > 1 ? state->layer_word : 0,
        .counts = binner->counts,
        .touched = binner->touched,
        .parcels = binner->parcels,
    };
    list_parcels(&sort);
    assert(sort.parcels < binner->parcels + RASTER_MAX_PARCELS);
    count_parcels(&sort, binner->parcels);
    uint32_t tile_count = (uint32_t)(sort.touched - binner->touched);
    size_t total = 0;
    for (uint32_t i = 0; i < tile_count; i++) {
        total += binner->counts[binner->touched[i]];
    }

    raster_run *added = base_heap_allocate(&sink->runs, tile_count * sizeof *added);
    routine_primitive *sorted =
        added ? base_heap_allocate(sink->primitives, total * sizeof *sorted) : NULL;
    if (sorted) {
        open_runs(binner, input, added, tile_count, base_heap_offset(heap, sorted), &sink->latest);
        copy_parcels(&sort, binner->parcels, sorted);
    }

    for (uint32_t i = 0; i < tile_count; i++) {
        binner->counts[binner->touched[i]] = 0;
    }
    return sorted != NULL;
}

/* Resolving, a block at a time. A block whose samples are merged is only copied. */
#include "render/transfer/resolve.h"

#include "render/transfer/blocks.h"
#include "render/transfer/convert.h"
#include "render/transfer/vector.h"

enum {
    SIDE = FORMAT_BLOCK_SIDE,
    BLOCKS_ACROSS_TILE = FORMAT_TILE_SIDE / SIDE,
};

render_resolver render_make_resolver(format_layout layout, uint32_t samples) {
    render_resolver resolver = {layout, RENDER_FIRST_SAMPLE};
    if (samples > 1 && !format_is_integer(&layout) && !(layout.flags & FORMAT_DEPTH)) {
        resolver.averaging =
            format_has_linear_bytes(&layout) ? RENDER_AVERAGE_BYTES : RENDER_AVERAGE_COLORS;
    }
    return resolver;
}

BASE_INLINE void average_bytes(const uint8_t *block, size_t stride, size_t size, uint8_t *result) {
    for (size_t i = 0; i < size; i += sizeof(render_words)) {
        const uint8_t *first = block + i;
        *(render_words *)(result + i) = render_average_bytes(
            *(const render_words *)first, *(const render_words *)(first + stride),
            *(const render_words *)(first + 2 * stride),
            *(const render_words *)(first + 3 * stride));
    }
}

/* Doubles keep the sum of four floats from overflowing, and equal samples exact. */
static void average_colors(const format_layout *layout, uint8_t *block, uint32_t stride,
                           uint8_t *result) {
    const base_rectangle whole = {0, 0, SIDE, SIDE};
    uint8_t rows[FORMAT_BLOCK_PIXELS * RENDER_MAX_PIXEL_SIZE];
    format_color colors[FORMAT_BLOCK_PIXELS];
    double sums[FORMAT_BLOCK_PIXELS * 4];

    format_plane plane = {.pixels = block, .pixel_size = layout->size};
    for (uint32_t sample = 0; sample < FORMAT_MAX_SAMPLES; sample++) {
        plane.pixels = block + (size_t)sample * stride;
        render_untile(&plane, whole, rows, SIDE * layout->size);
        format_unpack_row(layout, rows, FORMAT_BLOCK_PIXELS, colors);
        for (uint32_t i = 0; i < BASE_COUNT(sums); i++) {
            double value = colors[i / 4].floats[i % 4];
            sums[i] = sample ? sums[i] + value : value;
        }
    }

    for (uint32_t i = 0; i < BASE_COUNT(sums); i++) {
        colors[i / 4].floats[i % 4] = (float)(sums[i] / FORMAT_MAX_SAMPLES);
    }
    format_pack_row(layout, colors, FORMAT_BLOCK_PIXELS, rows);
    plane.pixels = result;
    render_tile(&plane, whole, rows, SIDE * layout->size);
}

BASE_INLINE void resolve_of_size(const render_resolver *resolver, const render_tile_view *view,
                                 base_rectangle strip, size_t block_size, uint8_t *result) {
    uint8_t *block = format_block_at(&view->plane, (uint32_t)strip.left, (uint32_t)strip.bottom);
    uint32_t row = (uint32_t)strip.bottom / SIDE % BLOCKS_ACROSS_TILE;
    const uint8_t *merged = view->merged_blocks;
    uint32_t stride = view->plane.sample_stride;

    for (uint32_t x = (uint32_t)strip.left / SIDE; x * SIDE < (uint32_t)strip.right; x++) {
        if (merged && merged[row * BLOCKS_ACROSS_TILE + x % BLOCKS_ACROSS_TILE]) {
            memcpy(result, block, block_size);
        } else if (resolver->averaging == RENDER_AVERAGE_BYTES) {
            average_bytes(block, stride, block_size, result);
        } else {
            average_colors(&resolver->layout, block, stride, result);
        }
        block += block_size;
        result += block_size;
    }
}

void render_resolve_blocks(const render_resolver *resolver, const render_tile_view *view,
                           base_rectangle strip, uint8_t *blocks) {
    size_t block_size = (size_t)FORMAT_BLOCK_PIXELS * view->plane.pixel_size;
    if (resolver->averaging == RENDER_FIRST_SAMPLE) {
        size_t count = (size_t)((strip.right - 1) / SIDE - strip.left / SIDE) + 1;
        memcpy(blocks, format_block_at(&view->plane, (uint32_t)strip.left, (uint32_t)strip.bottom),
               count * block_size);
    } else if (block_size == BASE_CACHE_LINE) {
        resolve_of_size(resolver, view, strip, BASE_CACHE_LINE, blocks);
    } else {
        resolve_of_size(resolver, view, strip, block_size, blocks);
    }
}

void render_resolve_rows(const render_resolver *resolver, const render_tile_view *view,
                         base_rectangle strip, uint8_t *rows, ptrdiff_t stride) {
    if (resolver->averaging == RENDER_FIRST_SAMPLE) {
        render_untile(&view->plane, strip, rows, stride);
        return;
    }

    _Alignas(BASE_CACHE_LINE) uint8_t blocks[RENDER_STRIP_SIZE];
    render_resolve_blocks(resolver, view, strip, blocks);

    int32_t left = strip.left & -SIDE;
    int32_t bottom = strip.bottom & -SIDE;
    base_rectangle within = {strip.left - left, strip.bottom - bottom, strip.right - left,
                             strip.top - bottom};
    format_plane plane = {.pixels = blocks, .pixel_size = view->plane.pixel_size};
    render_untile(&plane, within, rows, stride);
}

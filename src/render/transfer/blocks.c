/* Whole blocks of 32-bit pixels move as four vectors. Everything else moves a pixel at a time. */
#include "render/transfer/blocks.h"

#include "render/transfer/vector.h"

enum {
    SIDE = FORMAT_BLOCK_SIDE,
    WORD = sizeof(uint32_t),
};

BASE_INLINE void move_pixel(uint8_t *stored, uint8_t *plain, uint32_t size, bool untiles) {
    uint32_t piece = base_min_unsigned(size, WORD);
    for (uint32_t done = 0; done < size; done += WORD, stored += FORMAT_WORD_STRIDE) {
        memcpy(untiles ? plain + done : stored, untiles ? stored : plain + done, piece);
    }
}

/* `columns` may be NULL for consecutive pixels from `left`. */
BASE_INLINE void move_row_of_size(format_plane plane, uint32_t size, const int32_t *columns,
                                  int32_t left, int32_t y, uint32_t count, uint8_t *row,
                                  bool untiles) {
    plane.pixel_size = size;
    for (uint32_t i = 0; i < count; i++, row += size) {
        uint32_t x = columns ? (uint32_t)columns[i] : (uint32_t)left + i;
        move_pixel(format_pixel_at(&plane, x, (uint32_t)y), row, size, untiles);
    }
}

BASE_INLINE void move_row(const format_plane *plane, const int32_t *columns, int32_t left,
                          int32_t y, uint32_t count, uint8_t *row, bool untiles) {
    switch (plane->pixel_size) {
    case 1:
        move_row_of_size(*plane, 1, columns, left, y, count, row, untiles);
        break;
    case 2:
        move_row_of_size(*plane, 2, columns, left, y, count, row, untiles);
        break;
    case WORD:
        move_row_of_size(*plane, WORD, columns, left, y, count, row, untiles);
        break;
    default:
        move_row_of_size(*plane, base_max_unsigned(plane->pixel_size, WORD), columns, left, y,
                         count, row, untiles);
        break;
    }
}

static void move_pixels(const format_plane *plane, base_rectangle area, uint8_t *rows,
                        ptrdiff_t stride, bool untiles) {
    uint32_t count = (uint32_t)(area.right - area.left);
    for (int32_t y = area.bottom; y < area.top; y++) {
        uint8_t *row = rows + (y - area.bottom) * stride;
        if (untiles) {
            move_row(plane, NULL, area.left, y, count, row, true);
        } else {
            move_row(plane, NULL, area.left, y, count, row, false);
        }
    }
}

/* Two quads side by side are two rows of four, and the same exchange turns them back. */
BASE_INLINE void exchange_pairs(const uint8_t *first, const uint8_t *second, uint8_t *low,
                                uint8_t *high) {
    render_pairs a = *(const render_pairs *)first;
    render_pairs b = *(const render_pairs *)second;
    *(render_pairs *)low = (render_pairs){a[0], b[0]};
    *(render_pairs *)high = (render_pairs){a[1], b[1]};
}

BASE_INLINE void move_blocks(uint8_t *block, int32_t count, uint8_t *rows, ptrdiff_t stride,
                             bool untiles) {
    for (int32_t i = 0; i < count; i++, block += 64, rows += 16) {
        if (untiles) {
            exchange_pairs(block, block + 16, rows, rows + stride);
            exchange_pairs(block + 32, block + 48, rows + 2 * stride, rows + 3 * stride);
        } else {
            exchange_pairs(rows, rows + stride, block, block + 16);
            exchange_pairs(rows + 2 * stride, rows + 3 * stride, block + 32, block + 48);
        }
    }
}

BASE_INLINE void move_strip(const format_plane *plane, base_rectangle strip, uint8_t *rows,
                            ptrdiff_t stride, bool untiles) {
    int32_t left = (strip.left + SIDE - 1) & -SIDE;
    int32_t right = strip.right & -SIDE;
    if (plane->pixel_size != WORD || strip.top - strip.bottom < SIDE || left >= right) {
        move_pixels(plane, strip, rows, stride, untiles);
        return;
    }

    move_blocks(format_block_at(plane, (uint32_t)left, (uint32_t)strip.bottom),
                (right - left) / SIDE, rows + (left - strip.left) * WORD, stride, untiles);
    if (strip.left < left) {
        move_pixels(plane, (base_rectangle){strip.left, strip.bottom, left, strip.top}, rows,
                    stride, untiles);
    }
    if (right < strip.right) {
        move_pixels(plane, (base_rectangle){right, strip.bottom, strip.right, strip.top},
                    rows + (right - strip.left) * WORD, stride, untiles);
    }
}

BASE_INLINE void move_area(const format_plane *plane, base_rectangle area, uint8_t *rows,
                           ptrdiff_t stride, bool untiles) {
    for (base_rectangle strip = area; strip.bottom < area.top; strip.bottom = strip.top) {
        strip.top = render_next_boundary(strip.bottom, SIDE, area.top);
        move_strip(plane, strip, rows + (strip.bottom - area.bottom) * stride, stride, untiles);
    }
}

void render_untile(const format_plane *plane, base_rectangle area, uint8_t *rows,
                   ptrdiff_t stride) {
    move_area(plane, area, rows, stride, true);
}

void render_tile(const format_plane *plane, base_rectangle area, const uint8_t *rows,
                 ptrdiff_t stride) {
    move_area(plane, area, (uint8_t *)rows, stride, false);
}

__attribute__((nonnull)) void render_gather_row(const format_plane *plane, const int32_t *columns,
                                                int32_t y, uint32_t count, uint8_t *row) {
    move_row(plane, columns, 0, y, count, row, true);
}

void render_repeat_pixel(uint8_t *row, size_t pixel_size, uint32_t count) {
    size_t size = pixel_size * count;
    for (size_t done = pixel_size; done < size; done *= 2) {
        memcpy(row + done, row, base_min_size(done, size - done));
    }
}

/* Each job is a tile of the destination, and finds its source columns once. */
#include "render/transfer/stretch.h"

#include "render/area.h"
#include "render/transfer/blocks.h"
#include "render/transfer/vector.h"

enum {
    RUN = FORMAT_TILE_SIDE
};

/* The two source pixels on either side of each position, and the weight of the second. */
typedef struct taps {
    int32_t pixels[2][RUN];
    float weights[RUN];
} taps;

static void find_taps(const render_axis *axis, bool is_linear, int32_t first, int32_t end,
                      taps *found) {
    for (int32_t i = 0; i < end - first; i++) {
        /* One more, so that truncation rounds down at the edge as well. */
        double position = render_source_position(axis, first + i) + (is_linear ? 0.5 : 1);
        int32_t next = (int32_t)position;
        found->pixels[0][i] = base_clamp(next - 1, 0, axis->source_size - 1);
        found->pixels[1][i] = base_clamp(next, 0, axis->source_size - 1);
        found->weights[i] = (float)(position - next);
    }
}

/* A pixel with no weight is left out, since it may be infinite. */
static inline render_floats mix(render_floats a, render_floats b, float weight) {
    if (weight == 0) {
        return a;
    }
    return a * (1 - weight) + b * weight;
}

static inline render_floats bytes_to_floats(const uint8_t *pixel) {
    uint32_t word;
    memcpy(&word, pixel, sizeof word);
    /* Each byte is converted where it lies; the top one has to leave the sign. */
    render_words bytes = ((render_words){word, word, word, word >> 8}) &
                         (render_words){0xff, 0xff00, 0xff0000, 0xff0000};
    return __builtin_convertvector((render_integers)bytes, render_floats);
}

static void filter_bytes(uint8_t corners[4][RENDER_RUN_SIZE], const float *weights,
                         float row_weight, uint32_t count, uint8_t *result) {
    const render_floats to_units = {1, 0x1p-8F, 0x1p-16F, 0x1p-16F};
    for (size_t i = 0; i < count; i++) {
        render_floats below = mix(bytes_to_floats(&corners[0][4 * i]),
                                  bytes_to_floats(&corners[1][4 * i]), weights[i]);
        render_floats above = mix(bytes_to_floats(&corners[2][4 * i]),
                                  bytes_to_floats(&corners[3][4 * i]), weights[i]);
        render_floats color = mix(below, above, row_weight) * to_units + 0.5F;
        render_integers bytes = __builtin_convertvector(color, render_integers);
        for (size_t c = 0; c < 4; c++) {
            result[4 * i + c] = (uint8_t)bytes[c];
        }
    }
}

static void filter_colors(const render_converter *converter, uint8_t corners[4][RENDER_RUN_SIZE],
                          const float *weights, float row_weight, uint32_t count, uint8_t *result) {
    format_color colors[4][RUN];
    for (uint32_t corner = 0; corner < 4; corner++) {
        format_unpack_row(&converter->from, corners[corner], count, colors[corner]);
    }
    for (uint32_t i = 0; i < count; i++) {
        render_floats *first = (render_floats *)&colors[0][i];
        render_floats below = mix(*first, *(render_floats *)&colors[1][i], weights[i]);
        render_floats above =
            mix(*(render_floats *)&colors[2][i], *(render_floats *)&colors[3][i], weights[i]);
        *first = mix(below, above, row_weight);
    }
    format_pack_row(&converter->to, colors[0], count, result);
}

static void stretch_row(const render_stretch *stretch, const taps *columns, const taps *rows,
                        uint32_t row, uint32_t count, uint8_t *result) {
    const render_converter *converter = &stretch->converter;
    uint8_t corners[4][RENDER_RUN_SIZE];
    for (uint32_t corner = 0; corner < (stretch->is_linear ? 4 : 1); corner++) {
        render_gather_row(&stretch->source, columns->pixels[corner % 2],
                          rows->pixels[corner / 2][row], count, corners[corner]);
    }

    if (!stretch->is_linear) {
        render_convert(converter, corners[0], count, result);
    } else if (converter->from.size == 4 && format_has_linear_bytes(&converter->from) &&
               format_has_linear_bytes(&converter->to)) {
        filter_bytes(corners, columns->weights, rows->weights[row], count, corners[0]);
        render_convert(converter, corners[0], count, result);
    } else {
        filter_colors(converter, corners, columns->weights, rows->weights[row], count, result);
    }
}

static void stretch_piece(void *data, uint32_t index) {
    const render_stretch *stretch = data;
    base_rectangle area = render_area_piece(stretch->area, index);
    taps columns, rows;
    find_taps(&stretch->x, stretch->is_linear, area.left, area.right, &columns);
    find_taps(&stretch->y, stretch->is_linear, area.bottom, area.top, &rows);

    uint8_t results[FORMAT_BLOCK_SIDE][RENDER_RUN_SIZE];
    for (base_rectangle strip = area; strip.bottom < area.top; strip.bottom = strip.top) {
        strip.top = render_next_boundary(strip.bottom, FORMAT_BLOCK_SIDE, area.top);
        for (int32_t y = strip.bottom; y < strip.top; y++) {
            stretch_row(stretch, &columns, &rows, (uint32_t)(y - area.bottom),
                        (uint32_t)(area.right - area.left), results[y - strip.bottom]);
        }
        render_tile(&stretch->destination, strip, (const uint8_t *)results, sizeof results[0]);
    }
}

void render_run_stretch(render_context *context, render_stretch *stretch) {
    render_parallel(context, render_area_tile_count(stretch->area), stretch_piece, stretch);
}

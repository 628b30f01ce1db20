#include "format/compressed/fit.h"

format_points format_points_of(const format_block_pixels *pixels, uint32_t channels) {
    format_points points = {0};
    for (uint32_t i = 0; i < 16 * channels; i++) {
        points.colors[i % 16][i / 16] = pixels->channels[i % 16][i / 16];
    }
    return points;
}

static int64_t squared_distance(const int32_t a[4], const int32_t b[4]) {
    int64_t sum = 0;
    for (uint32_t c = 0; c < 4; c++) {
        sum += (int64_t)(a[c] - b[c]) * (a[c] - b[c]);
    }
    return sum;
}

void format_furthest_pair(const format_points *points, uint32_t ignored, uint32_t pair[2]) {
    int64_t furthest = -1;
    pair[0] = pair[1] = 0;
    for (uint32_t i = 0; i < 16; i++) {
        for (uint32_t j = i; j < 16; j++) {
            int64_t distance = squared_distance(points->colors[i], points->colors[j]);
            if (distance > furthest && !((ignored >> i | ignored >> j) & 1)) {
                furthest = distance;
                pair[0] = i;
                pair[1] = j;
            }
        }
    }
}

uint32_t format_nearest(const int32_t color[4], const format_points *palette, uint32_t count,
                        int64_t *error) {
    uint32_t best = 0;
    int64_t least = INT64_MAX;
    for (uint32_t i = 0; i < count; i++) {
        int64_t distance = squared_distance(color, palette->colors[i]);
        if (distance < least) {
            least = distance;
            best = i;
        }
    }
    if (error) {
        *error += least;
    }
    return best;
}

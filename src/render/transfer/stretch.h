/* The general blit from one plane to another: scaled, mirrored, filtered and converted. */
#pragma once

#include "render/context.h"
#include "render/transfer/convert.h"

/* How one axis of the destination maps onto the source. A negative length mirrors. */
typedef struct render_axis {
    double source_start, source_length;
    double destination_start, destination_length;
    int32_t source_size; /* Of the surface. */
} render_axis;

/* The position in the source of the centre of a destination pixel. */
static inline double render_source_position(const render_axis *axis, int32_t pixel) {
    return axis->source_start +
           (pixel + 0.5 - axis->destination_start) * axis->source_length / axis->destination_length;
}

typedef struct render_stretch {
    format_plane source, destination;
    render_axis x, y;
    base_rectangle area; /* Of the destination. Every centre in it maps inside the source. */
    render_converter converter;
    bool is_linear;
} render_stretch;

void render_run_stretch(render_context *context, render_stretch *stretch);

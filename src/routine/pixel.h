/* IR that converts between a format's bits and a shader's values. It gives the same results as
 * format_pack and format_unpack. */
#pragma once

#include "format/format.h"
#include "ir/builder.h"

enum {
    ROUTINE_MAX_PIXEL_WORDS = 8
};

/* `words` holds the pixel or attribute, rounded up to whole words; spare bits may hold anything. */
void routine_unpack(ir_builder *builder, const format_layout *layout, const ir_value *words,
                    ir_value color[4]);

/* For the layouts of the storage formats, with or without FORMAT_SRGB and in any order of channels.
 * Clamps as the format requires. Spare bits are zero. */
void routine_pack(ir_builder *builder, const format_layout *layout, const ir_value color[4],
                  ir_value *words);
/* The same, where each UNORM channel is known to be from 0 to 1, give or take a rounding error. */
void routine_pack_in_range(ir_builder *builder, const format_layout *layout,
                           const ir_value color[4], ir_value *words);

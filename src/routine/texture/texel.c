/* Levels, and the addresses of texels in the layout of format/tiling.h.
 *
 * An address is a sum of one term for each axis. The taps of a filter share those terms, and the
 * builder merges them. */
#include "routine/texture/sampling.h"

enum {
    LEVEL_SIZE_BITS = 4,
    WORD = sizeof(uint32_t),
};
_Static_assert(sizeof(routine_texture_level) == 1 << LEVEL_SIZE_BITS,
               "levels are found by a shift");

static void load_group(const routine_sampling *sampling, ir_address address, ir_value words[4]) {
    ir_builder *builder = sampling->builder;
    if (!address.offset || sampling->level_scope == ROUTINE_LEVEL_OF_ALL) {
        for (uint32_t i = 0; i < 4; i++, address.displacement += WORD) {
            words[i] = ir_load(builder, address);
        }
    } else if (sampling->level_scope == ROUTINE_LEVEL_OF_QUAD) {
        ir_value group = ir_load_quad(builder, address, 0);
        for (uint32_t i = 0; i < 4; i++) {
            words[i] = routine_spread(builder, group, i);
        }
    } else {
        routine_load_rows(builder, address, words);
    }
}

routine_level routine_load_level(const routine_sampling *sampling, ir_value index) {
    ir_builder *builder = sampling->builder;
    ir_address address = {
        .pointer = sampling->data,
        .offset = index ? ir_binary_word(builder, IR_SHIFT_LEFT, index, LEVEL_SIZE_BITS) : IR_NONE,
        .displacement = offsetof(routine_texture_data, levels),
    };
    if (sampling->reads_cells) {
        address.pointer =
            ir_pointer_field(builder, sampling->data, offsetof(routine_texture_data, cell_levels));
        address.displacement = 0;
    }
    ir_value words[4];
    load_group(sampling, address, words);
    routine_level level = {.pitch = words[0], .offset = words[1], .layer_stride = words[2]};

    /* Sizes are worked out, and not loaded, since everything else waits for them. */
    for (uint32_t axis = 0; axis < 3; axis++) {
        ir_value size =
            ir_field(builder, sampling->data, offsetof(routine_texture_data, size) + axis * WORD);
        if (index && (axis < 2 || sampling->dimensions == 3)) {
            size = ir_binary_word(builder, IR_UMAX, ir_binary(builder, IR_SHIFT_RIGHT, size, index),
                                  1);
        }
        level.size[axis] = ir_unary(builder, IR_INT_TO_FLOAT, size);
        level.last[axis] = ir_binary_word(builder, IR_SUB, size, 1);
    }
    return level;
}

static ir_value multiply(ir_builder *builder, ir_value value, uint32_t factor) {
    if (factor & (factor - 1)) {
        return ir_binary_word(builder, IR_MUL, value, factor);
    }
    return ir_binary_word(builder, IR_SHIFT_LEFT, value, (uint32_t)__builtin_ctz(factor));
}

/* Adding some bits of a value to it moves them one place up. */
static ir_value raise_bits(ir_builder *builder, ir_value value, uint32_t bits) {
    return ir_binary(builder, IR_ADD, value, ir_binary_word(builder, IR_AND, value, bits));
}

/* The low two bits of an index, with a gap between them. */
static ir_value spread_in_block(ir_builder *builder, ir_value index) {
    return raise_bits(builder, ir_binary_word(builder, IR_AND, index, 3), 2);
}

static ir_value column_term(ir_builder *builder, ir_value x, uint32_t pixel_size) {
    if (pixel_size <= WORD) {
        return multiply(builder, raise_bits(builder, raise_bits(builder, x, ~1U), ~7U), pixel_size);
    }
    ir_value blocks =
        multiply(builder, ir_binary_word(builder, IR_AND, x, ~3U), pixel_size * FORMAT_BLOCK_SIDE);
    return ir_binary(builder, IR_ADD, blocks, multiply(builder, spread_in_block(builder, x), WORD));
}

static ir_value row_term(ir_builder *builder, ir_value y, ir_value pitch, uint32_t pixel_size) {
    ir_value blocks =
        ir_binary(builder, IR_MUL, ir_binary_word(builder, IR_SHIFT_RIGHT, y, 2), pitch);
    ir_value within =
        multiply(builder, spread_in_block(builder, y), 2 * base_min_unsigned(pixel_size, WORD));
    return ir_binary(builder, IR_ADD, blocks, within);
}

static ir_value layer_offset(ir_builder *builder, const routine_level *level, ir_value layer) {
    if (!layer) {
        return level->offset;
    }
    return ir_binary(builder, IR_ADD, level->offset,
                     ir_binary(builder, IR_MUL, layer, level->layer_stride));
}

ir_value routine_cell_offset(const routine_sampling *sampling, const routine_level *level,
                             const ir_value indices[3]) {
    ir_builder *builder = sampling->builder;
    ir_value row = ir_binary(builder, IR_MUL, indices[1], level->pitch);
    ir_value in_layer =
        ir_binary(builder, IR_ADD, row, multiply(builder, indices[0], 2 * sampling->layout->size));
    return ir_binary(builder, IR_ADD, in_layer, layer_offset(builder, level, indices[2]));
}

void routine_load_from_cell(const routine_sampling *sampling, ir_value offset, uint32_t tap,
                            ir_value words[4]) {
    ir_builder *builder = sampling->builder;
    uint32_t size = sampling->layout->size;
    uint32_t first = (tap % 2 * 2 + tap / 2) * size;
    ir_address address = {
        .pointer = ir_pointer_field(builder, sampling->data, offsetof(routine_texture_data, cells)),
        .offset = offset,
        .displacement = first & ~(4U * WORD - 1),
    };
    ir_value row[4];
    routine_load_rows(builder, address, row);
    for (uint32_t i = 0; i * WORD < size; i++) {
        words[i] =
            ir_binary_word(builder, IR_SHIFT_RIGHT, row[first / WORD % 4 + i], first % WORD * 8);
    }
}

ir_value routine_texel_offset(const routine_sampling *sampling, const routine_level *level,
                              const ir_value indices[3]) {
    ir_builder *builder = sampling->builder;
    uint32_t pixel_size = sampling->layout->size;
    ir_value offset = layer_offset(builder, level, indices[2]);
    if (indices[1]) {
        offset = ir_binary(builder, IR_ADD, offset,
                           row_term(builder, indices[1], level->pitch, pixel_size));
    }
    return ir_binary(builder, IR_ADD, offset, column_term(builder, indices[0], pixel_size));
}

void routine_load_texel(const routine_sampling *sampling, ir_address address, uint32_t word_stride,
                        ir_value words[4]) {
    if (word_stride == WORD && sampling->layout->size > WORD) {
        routine_load_rows(sampling->builder, address, words);
        return;
    }
    for (uint32_t i = 0; i * WORD < sampling->layout->size; i++) {
        words[i] = ir_load(sampling->builder, address);
        address.displacement += word_stride;
    }
}

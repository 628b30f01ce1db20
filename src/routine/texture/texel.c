/* Levels, and the addresses of texels in the layout of format/tiling.h.
 *
 * An address is a sum of one term for each axis. The taps of a filter share those terms, and the
 * builder merges them. */
#include "routine/texture/sampling.h"

enum {
    LEVEL_SIZE_BITS = 5,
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
    ir_value first[4], second[4];
    load_group(sampling, address, first);
    address.displacement += offsetof(routine_texture_level, last);
    load_group(sampling, address, second);

    ir_value depth =
        ir_unary(builder, IR_INT_TO_FLOAT, ir_binary_word(builder, IR_ADD, second[2], 1));
    return (routine_level){
        .size = {first[0], first[1], depth},
        .pitch = first[2],
        .offset = first[3],
        .last = {second[0], second[1], second[2]},
        .layer_stride = second[3],
    };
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

ir_value routine_texel_offset(const routine_sampling *sampling, const routine_level *level,
                              const ir_value indices[3]) {
    ir_builder *builder = sampling->builder;
    uint32_t pixel_size = sampling->layout->size;
    ir_value offset = level->offset;
    if (indices[2]) {
        offset = ir_binary(builder, IR_ADD, offset,
                           ir_binary(builder, IR_MUL, indices[2], level->layer_stride));
    }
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

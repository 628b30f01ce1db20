/* Loads and stores the pixels under a vector, in the layout of format/tiling.h. */
#include "routine/fragment/builder.h"

static size_t plane_field(fragment_target target, size_t field) {
    return offsetof(routine_fragment_job, targets) + target.number * sizeof(format_plane) + field;
}

static bool is_span(const fragment_routine *fragment) {
    return fragment->key->shape == ROUTINE_SPANS;
}

/* Of a pixel's first word, from the start of its row of blocks. */
static ir_value offset_in_row(ir_builder *builder, ir_value pixel, uint32_t size) {
    if (size <= 4) {
        return ir_binary_word(builder, IR_MUL, pixel, size);
    }
    ir_value block = ir_binary_word(builder, IR_AND, pixel, ~(FORMAT_BLOCK_PIXELS - 1U));
    ir_value later_words = ir_binary_word(builder, IR_MUL, block, size - 4);
    return ir_binary(builder, IR_ADD, later_words, ir_binary_word(builder, IR_MUL, pixel, 4));
}

static ir_address address_of(const fragment_routine *fragment, fragment_target target,
                             ir_value pixel) {
    ir_builder *builder = fragment->frame.builder;
    ir_value job = fragment->frame.job;
    ir_value pixels =
        ir_pointer_field(builder, job, plane_field(target, offsetof(format_plane, pixels)));
    if (target.sample) {
        ir_value stride =
            ir_field(builder, job, plane_field(target, offsetof(format_plane, sample_stride)));
        pixels = ir_binary(builder, IR_POINTER_ADD, pixels,
                           ir_binary_word(builder, IR_MUL, stride, target.sample));
    }

    ir_value pitch = ir_field(builder, job, plane_field(target, offsetof(format_plane, pitch)));
    ir_value row = ir_binary(builder, IR_MUL, fragment->row, pitch);
    ir_value offset = offset_in_row(builder, pixel, format_layouts[target.format].size);
    if (is_span(fragment)) {
        return (ir_address){ir_binary(builder, IR_POINTER_ADD, pixels, row), offset, 0, true};
    }
    return (ir_address){pixels, ir_binary(builder, IR_ADD, row, offset), 0, true};
}

/* Whether the lanes of one word are adjacent. A wide pixel's later words come between blocks. */
static bool is_unbroken(const fragment_routine *fragment, uint32_t size) {
    return is_span(fragment) && (size == 4 || fragment->frame.lanes <= FORMAT_BLOCK_PIXELS);
}

/* For pixels of a word or more. The offset is each lane's own, unless they are unbroken. */
static ir_address first_word(const fragment_routine *fragment, fragment_target target) {
    ir_builder *builder = fragment->frame.builder;
    uint32_t size = format_layouts[target.format].size;
    ir_address address = address_of(fragment, target, fragment->pixel);
    if (is_span(fragment) && !is_unbroken(fragment, size)) {
        address.pointer = ir_binary(builder, IR_POINTER_ADD, address.pointer, address.offset);
        address.offset = offset_in_row(builder, ir_lane_index(builder), size);
    }
    return address;
}

/* Pixels narrower than a word share one, at the address of the first of them. */
static ir_address shared_word(const fragment_routine *fragment, fragment_target target) {
    ir_builder *builder = fragment->frame.builder;
    uint32_t sharers = 4 / format_layouts[target.format].size;
    ir_value pixel = fragment->pixel;
    if (is_span(fragment)) {
        pixel = ir_binary(builder, IR_ADD, pixel, ir_lane_index(builder));
    }
    return address_of(fragment, target, ir_binary_word(builder, IR_AND, pixel, ~(sharers - 1)));
}

static ir_value shift_in_shared_word(ir_builder *builder, uint32_t size) {
    ir_value bit = ir_binary_word(builder, IR_MUL, ir_lane_index(builder), 8 * size);
    return ir_binary_word(builder, IR_AND, bit, 31);
}

static ir_value load_narrow(const fragment_routine *fragment, fragment_target target,
                            uint32_t size) {
    ir_builder *builder = fragment->frame.builder;
    ir_value row = ir_load_quad(builder, shared_word(fragment, target), 0);
    ir_value word = ir_shuffle(builder, row, row, size == 1 ? 0 : IR_PATTERN(0, 0, 1, 1));
    word = ir_binary(builder, IR_SHIFT_RIGHT, word, shift_in_shared_word(builder, size));
    return ir_binary_word(builder, IR_AND, word, (1U << 8 * size) - 1);
}

static void store_narrow(const fragment_routine *fragment, fragment_target target, uint32_t size,
                         ir_value value) {
    ir_builder *builder = fragment->frame.builder;
    ir_value word = ir_binary(builder, IR_SHIFT_LEFT, value, shift_in_shared_word(builder, size));
    word = ir_binary(builder, IR_OR, word, ir_shuffle(builder, word, word, IR_PATTERN(1, 0, 3, 2)));
    if (size == 1) {
        word = ir_binary(builder, IR_OR, word,
                         ir_shuffle(builder, word, word, IR_PATTERN(2, 3, 0, 1)));
    }
    ir_store(builder, shared_word(fragment, target), word, IR_NONE);
}

void routine_target_load(const fragment_routine *fragment, fragment_target target,
                         ir_value *words) {
    ir_builder *builder = fragment->frame.builder;
    uint32_t size = format_layouts[target.format].size;
    if (size < 4) {
        words[0] = load_narrow(fragment, target, size);
        return;
    }
    ir_address address = first_word(fragment, target);
    for (uint32_t word = 0; word < size / 4; word++) {
        address.displacement = word * FORMAT_WORD_STRIDE;
        words[word] = is_unbroken(fragment, size) ? ir_load_lanes(builder, address)
                                                  : ir_load_quad(builder, address, 0);
    }
}

void routine_target_store(const fragment_routine *fragment, fragment_target target,
                          const ir_value *words) {
    ir_builder *builder = fragment->frame.builder;
    uint32_t size = format_layouts[target.format].size;
    if (size < 4) {
        store_narrow(fragment, target, size, words[0]);
        return;
    }
    ir_address address = first_word(fragment, target);
    for (uint32_t word = 0; word < size / 4; word++) {
        address.displacement = word * FORMAT_WORD_STRIDE;
        if (is_unbroken(fragment, size)) {
            ir_store_lanes(builder, address, words[word]);
        } else {
            ir_store_quad(builder, address, 0, words[word]);
        }
    }
}

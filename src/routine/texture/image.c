/* Image loads, stores and atomics (OpenGL 4.2, 3.9.20). */
#include "routine/image.h"

#include "routine/pixel.h"
#include "routine/texture/sampling.h"

enum {
    WORD = sizeof(uint32_t)
};

static void load(const routine_sampling *sampling, routine_place place, ir_value result[4]) {
    ir_builder *builder = sampling->builder;
    ir_value words[4];
    routine_load_texel(sampling, place.address, place.word_stride, words);
    routine_unpack(builder, sampling->layout, words, result);
    for (uint32_t i = 0; i < 4; i++) {
        result[i] = ir_select(builder, place.exists, result[i], ir_word(builder, 0));
    }
}

/* Other lanes and threads may be storing to the rest of the word, or to this same texel, so the
 * word is exchanged until no one has come between. Each turn lets at least one lane through. */
static void store_part_of_word(ir_builder *builder, ir_address address, uint32_t size,
                               ir_value bits, ir_value acts) {
    ir_value shift = ir_binary_word(builder, IR_AND, address.offset, WORD - 1);
    shift = ir_binary_word(builder, IR_SHIFT_LEFT, shift, 3);
    ir_value mask =
        ir_binary(builder, IR_SHIFT_LEFT, ir_word(builder, (1U << 8 * size) - 1), shift);
    bits = ir_binary(builder, IR_SHIFT_LEFT, bits, shift);
    address.offset = ir_binary_word(builder, IR_AND, address.offset, ~(WORD - 1U));

    ir_variable seen = ir_declare(builder, IR_TYPE_WORD, 1);
    ir_set(builder, seen, ir_load(builder, address));
    ir_loop(builder);
    ir_value expected = ir_get(builder, seen);
    ir_value wanted =
        ir_binary(builder, IR_OR, ir_binary(builder, IR_AND_NOT, expected, mask), bits);
    ir_value old = ir_atomic(builder, address, IR_ATOMIC_COMPARE_EXCHANGE, wanted, expected, acts);
    ir_set(builder, seen, old);
    ir_end_loop(builder,
                ir_binary(builder, IR_AND_NOT, acts, ir_binary(builder, IR_EQUAL, old, expected)));
}

static void store(const routine_sampling *sampling, routine_place place, const ir_value color[4],
                  ir_value acts) {
    ir_builder *builder = sampling->builder;
    ir_value words[4];
    routine_pack(builder, sampling->layout, color, words);
    if (sampling->layout->size < WORD) {
        store_part_of_word(builder, place.address, sampling->layout->size, words[0], acts);
        return;
    }
    for (uint32_t i = 0; i * WORD < sampling->layout->size; i++) {
        ir_store(builder, place.address, words[i], acts);
        place.address.displacement += place.word_stride;
    }
}

void routine_access_image(ir_builder *builder, const routine_image_key *key, ir_value data,
                          const ir_image_request *request, ir_value is_allowed,
                          ir_value result[4]) {
    result[0] = result[1] = result[2] = result[3] = ir_word(builder, 0);
    if (key->format == FORMAT_NONE) {
        return;
    }
    ir_texture_request fetch = {
        .operation = IR_FETCH, .target = request->target, .level = request->sample};
    memcpy(fetch.coordinates, request->coordinates, sizeof request->coordinates);
    routine_sampling sampling = {
        .builder = builder,
        .request = &fetch,
        .layout = &format_layouts[key->format],
        .data = data,
        .dimensions = routine_texture_dimensions(request->target),
    };
    routine_place place = routine_find_place(&sampling);
    place.address.is_mutable = true;
    ir_value acts = routine_both(builder, place.exists, is_allowed);

    if (request->operation == IR_IMAGE_LOAD) {
        load(&sampling, place, result);
    } else if (request->operation == IR_IMAGE_STORE) {
        store(&sampling, place, request->data, acts);
    } else if (sampling.layout->size == WORD) {
        result[0] = ir_atomic(builder, place.address, request->atomic, request->data[0],
                              request->compare, acts);
    }
}

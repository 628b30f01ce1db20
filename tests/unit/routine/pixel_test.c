/* The IR conversions give the bits of the C ones, on every back end that runs here. */
#include "testing.h"

#include "backend/backend.h"
#include "base/memory.h"
#include "routine/pixel.h"

#include <math.h>

enum {
    ROUNDS = 48
};

typedef uint32_t lane_words[ROUTINE_MAX_PIXEL_WORDS][IR_MAX_LANES];

static backend_code *compile(const format_layout *layout, bool packs, backend_kind kind) {
    ir_builder *builder = ir_builder_create();
    ir_value inputs[ROUTINE_MAX_PIXEL_WORDS];
    ir_value outputs[ROUTINE_MAX_PIXEL_WORDS] = {IR_NONE};
    for (uint32_t i = 0; i < ROUTINE_MAX_PIXEL_WORDS; i++) {
        ir_address address = {ir_argument(builder, 0), .displacement = i * IR_MAX_LANES * 4};
        inputs[i] = ir_load_lanes(builder, address);
    }
    (packs ? routine_pack : routine_unpack)(builder, layout, inputs, outputs);
    for (uint32_t i = 0; outputs[i]; i++) {
        ir_address address = {ir_argument(builder, 1), .displacement = i * IR_MAX_LANES * 4};
        ir_store_lanes(builder, address, outputs[i]);
    }
    backend_code *code = backend_compile(ir_finish(builder), &(backend_options){kind, 0, "pixel"});
    assert_non_null(code);
    return code;
}

/* Words that make telling integers, floats and halves of doubles. */
static uint32_t telling_word(test_random *random) {
    static const uint32_t special[] = {
        0,          1,          0x80000000, 0xffffffff, 0x7fffffff, 0x3f800000, 0xbf800000,
        0x3f000000, 0x7f800000, 0xff800000, 0x7fc00000, 0x477fe000, 0x477ff000, 0x33000000,
        0x7ff00000, 0x47efffff, 0xf0000000, 0x10000000, 0x30000000, 0x36900000, 0x80808080,
    };
    uint32_t word = test_random_word(random);
    switch (test_random_below(random, 6)) {
    case 0:
        return special[word % BASE_COUNT(special)];
    case 1:
        return base_float_bits(test_random_between(random, -1.1F, 1.1F));
    case 2:
        return 0x32000000 + word % 0x17000000;
    case 3:
        return (0x36000000 + word % 0x12000000) & ~0U << test_random_below(random, 20);
    case 4:
        return (uint32_t)((int32_t)word >> test_random_below(random, 32));
    default:
        return word;
    }
}

static void check_unpacked(const format_layout *layout, const uint32_t *input,
                           const uint32_t *output) {
    format_color expected;
    format_unpack(layout, input, &expected);
    for (uint32_t i = 0; i < 4; i++) {
        if (!format_is_integer(layout) && isnan(expected.floats[i])) {
            assert_true(isnan(base_bits_float(output[i])));
        } else {
            assert_int_equal(output[i], expected.words[i]);
        }
    }
}

static void check_packed(const format_layout *layout, const uint32_t *input,
                         const uint32_t *output) {
    format_color color;
    memcpy(&color, input, sizeof color);
    uint32_t expected[4] = {0};
    format_pack(layout, &color, expected);

    bool has_nan = false;
    for (uint32_t i = 0; i < 4; i++) {
        format_channel channel = layout->channels[i];
        has_nan |= channel.number == FORMAT_FLOAT && channel.bits == 16 && isnan(color.floats[i]);
    }
    if (has_nan) {
        /* Payloads may differ. */
        format_unpack(layout, output, &color);
        check_unpacked(layout, expected, color.words);
    } else {
        assert_memory_equal(output, expected, base_align(layout->size, 4));
    }
}

static void check_on(format_layout layout, bool packs, backend_kind kind) {
    backend_code *code = compile(&layout, packs, kind);
    void *scratch = base_allocate_bulk(NULL, code->scratch_size + 1);
    test_random random = {layout.size};

    for (uint32_t round = 0; round < ROUNDS; round++) {
        lane_words inputs, outputs = {0};
        for (uint32_t i = 0; i < ROUTINE_MAX_PIXEL_WORDS * IR_MAX_LANES; i++) {
            inputs[i / IR_MAX_LANES][i % IR_MAX_LANES] = telling_word(&random);
        }
        backend_run(code, inputs, outputs, NULL, scratch);

        for (uint32_t lane = 0; lane < backend_lanes(kind); lane++) {
            uint32_t input[ROUTINE_MAX_PIXEL_WORDS], output[ROUTINE_MAX_PIXEL_WORDS];
            for (uint32_t i = 0; i < ROUTINE_MAX_PIXEL_WORDS; i++) {
                input[i] = inputs[i][lane];
                output[i] = outputs[i][lane];
            }
            (packs ? check_packed : check_unpacked)(&layout, input, output);
        }
    }
    base_free_bulk(scratch);
    backend_destroy(code);
}

static void check(format_layout layout, bool packs) {
    for (backend_kind kind = 0; kind < BACKEND_KIND_COUNT; kind++) {
        if (backend_is_available(kind)) {
            check_on(layout, packs, kind);
        }
    }
}

static format_layout with_red_and_blue_swapped(format_layout layout) {
    format_channel red = layout.channels[0];
    layout.channels[0] = layout.channels[2];
    layout.channels[2] = red;
    return layout;
}

static void every_storage_format_unpacks_as_in_c(void **state) {
    (void)state;
    for (format_id id = FORMAT_NONE + 1; id < FORMAT_COUNT; id++) {
        check(format_layouts[id], false);
    }
}

static void every_storage_format_packs_as_in_c(void **state) {
    (void)state;
    for (format_id id = FORMAT_NONE + 1; id < FORMAT_COUNT; id++) {
        check(format_layouts[id], true);
    }
    check(with_red_and_blue_swapped(format_layouts[FORMAT_RGBA8_UNORM]), true);
}

static void every_attribute_type_unpacks_as_in_c(void **state) {
    (void)state;
    for (format_number number = FORMAT_UNORM; number <= FORMAT_SSCALED; number++) {
        for (uint32_t bits = 8; bits <= 32; bits *= 2) {
            check(format_array(number, bits, 3), false);
            check(format_array(number, bits, 4), false);
        }
        format_layout packed = format_layouts[FORMAT_RGB10_A2_UNORM];
        for (uint32_t i = 0; i < 4; i++) {
            packed.channels[i].number = (uint8_t)number;
        }
        check(packed, false);
        check(with_red_and_blue_swapped(packed), false);
    }
    check(with_red_and_blue_swapped(format_layouts[FORMAT_RGBA8_UNORM]), false);
    check(format_array(FORMAT_FIXED, 32, 2), false);
    check(format_array(FORMAT_FLOAT, 16, 3), false);
    check(format_array(FORMAT_FLOAT, 64, 4), false);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_storage_format_unpacks_as_in_c),
        cmocka_unit_test(every_storage_format_packs_as_in_c),
        cmocka_unit_test(every_attribute_type_unpacks_as_in_c),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

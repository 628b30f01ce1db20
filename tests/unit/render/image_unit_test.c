/* Image loads, stores and atomics, against the pixels themselves. */
#include "image_access.h"
#include "texture_runner.h"

#include "render/image_unit.h"

enum {
    WIDTH = 6,
    HEIGHT = 5,
    LAYERS = 3,
    TEXELS = WIDTH * HEIGHT * LAYERS,
};

/* The layer is the last coordinate. */
typedef struct lane_set {
    test_lanes coordinates[3], sample, data[4], is_allowed, results[4];
} lane_set;

static test_random generator = {1};

static ir_address address_of(ir_builder *builder, size_t offset, uint32_t index) {
    return (ir_address){ir_argument(builder, 0),
                        .displacement = (uint32_t)(offset + index * sizeof(test_lanes))};
}

static ir_program *build(const routine_image_key *key, ir_image_request request) {
    ir_builder *builder = ir_builder_create();
    for (uint32_t i = 0; i < 4; i++) {
        request.coordinates[i % 3] =
            ir_load_lanes(builder, address_of(builder, offsetof(lane_set, coordinates), i % 3));
        request.data[i] = ir_load_lanes(builder, address_of(builder, offsetof(lane_set, data), i));
    }
    if (request.target == IR_TEXTURE_2D_MULTISAMPLE_ARRAY) {
        request.sample = ir_load_lanes(builder, address_of(builder, offsetof(lane_set, sample), 0));
    }
    ir_value allowed =
        ir_load_lanes(builder, address_of(builder, offsetof(lane_set, is_allowed), 0));

    ir_value results[4];
    routine_access_image(builder, key, ir_argument(builder, 1), &request,
                         ir_binary_word(builder, IR_EQUAL, allowed, 1), results);
    for (uint32_t i = 0; i < 4; i++) {
        ir_store_lanes(builder, address_of(builder, offsetof(lane_set, results), i), results[i]);
    }
    return ir_finish(builder);
}

static void run(const render_image_unit *unit, ir_image_request request, uint8_t *bytes,
                size_t size, lane_set *lanes) {
    routine_image_key key;
    routine_image_data data;
    render_image_unit_describe(unit, request.target, bytes, size, &key, &data);

    backend_options options = {.kind = backend_best(), .name = "image"};
    backend_code *code = backend_compile(build(&key, request), &options);
    assert_non_null(code);
    void *scratch = base_allocate_bulk(NULL, code->scratch_size + 1);
    for (uint32_t lane = 0; lane < IR_MAX_LANES; lane += backend_lanes(options.kind)) {
        backend_run(code, &lanes->coordinates[0].words[lane], &data, NULL, scratch);
    }
    base_free_bulk(scratch);
    backend_destroy(code);
}

/* Level 1 of a new image. A multisampled one has only level 0. */
static render_image_unit random_unit(format_id format, uint32_t samples) {
    uint32_t level = samples == 1;
    render_image_shape shape = {format,    WIDTH << level, HEIGHT << level, LAYERS,
                                level + 1, samples,        false,           false};
    render_image_unit unit = {render_image_create(NULL, &shape), .level = level, .is_layered = true,
                              .format = format};
    test_randomise_image(unit.image, &generator);
    return unit;
}

static format_color texel_of(const render_image_unit *unit, uint32_t index, uint32_t sample) {
    render_surface surface = {unit->image, unit->level, index / WIDTH / HEIGHT};
    return test_get_pixel(surface, &format_layouts[unit->format], (int32_t)(index % WIDTH),
                          (int32_t)(index / WIDTH % HEIGHT), sample);
}

/* Lanes have distinct, neighbouring texels. Lanes 3, 6 and 9 lie outside, and lane 12 may not act.
 */
static lane_set row_of_texels(uint32_t first, uint32_t sample) {
    lane_set lanes = {0};
    for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
        uint32_t index = first + lane;
        lanes.coordinates[0].words[lane] = lane == 3 ? WIDTH : index % WIDTH;
        lanes.coordinates[1].words[lane] = lane == 6 ? UINT32_MAX : index / WIDTH % HEIGHT;
        lanes.coordinates[2].words[lane] = lane == 9 ? LAYERS : index / WIDTH / HEIGHT;
        lanes.sample.words[lane] = sample;
        lanes.is_allowed.words[lane] = lane != 12;
        for (uint32_t i = 0; i < 4; i++) {
            lanes.data[i].floats[lane] = test_random_between(&generator, -0.5F, 1.5F);
        }
    }
    return lanes;
}

static bool lies_inside(uint32_t lane) {
    return lane < IR_MAX_LANES && lane != 3 && lane != 6 && lane != 9;
}

static format_color color_in(const test_lanes channels[4], uint32_t lane) {
    return (format_color){.words = {channels[0].words[lane], channels[1].words[lane],
                                    channels[2].words[lane], channels[3].words[lane]}};
}

static void check_load_and_store(render_image_unit unit, ir_texture_target target,
                                 uint32_t sample) {
    uint32_t first = test_random_below(&generator, TEXELS - IR_MAX_LANES);
    lane_set lanes = row_of_texels(first, sample);
    format_color expected[TEXELS];
    for (uint32_t i = 0; i < TEXELS; i++) {
        expected[i] = texel_of(&unit, i, sample);
    }

    run(&unit, (ir_image_request){IR_IMAGE_LOAD, .target = target}, NULL, 0, &lanes);
    for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
        format_color loaded = color_in(lanes.results, lane);
        assert_memory_equal(&loaded,
                            lies_inside(lane) ? &expected[first + lane] : &(format_color){0},
                            sizeof loaded);
    }

    run(&unit, (ir_image_request){IR_IMAGE_STORE, .target = target}, NULL, 0, &lanes);
    for (uint32_t i = 0; i < TEXELS; i++) {
        if (lies_inside(i - first) && lanes.is_allowed.words[i - first]) {
            uint8_t bytes[sizeof(format_color)];
            expected[i] = color_in(lanes.data, i - first);
            format_pack(&format_layouts[unit.format], &expected[i], bytes);
            format_unpack(&format_layouts[unit.format], bytes, &expected[i]);
        }
        format_color stored = texel_of(&unit, i, sample);
        assert_memory_equal(&stored, &expected[i], sizeof stored);
    }
    render_image_release(unit.image);
}

static void every_format_loads_and_stores_only_its_own_texels(void **state) {
    (void)state;
    static const ir_texture_target targets[] = {IR_TEXTURE_2D_ARRAY, IR_TEXTURE_3D,
                                                IR_TEXTURE_CUBE};
    for (format_id format = FORMAT_NONE + 1; format < FORMAT_COUNT; format++) {
        check_load_and_store(random_unit(format, 1), targets[format % 3], 0);
    }
    check_load_and_store(random_unit(FORMAT_RG8_UNORM, 4), IR_TEXTURE_2D_MULTISAMPLE_ARRAY, 3);
}

static void lanes_that_store_to_one_byte_leave_one_of_their_values(void **state) {
    (void)state;
    _Alignas(4) uint8_t bytes[4 + 16] = {0x11, 0x22, 0x33, 0x44};
    render_image_unit unit = {.buffer = render_buffer_create(), .format = FORMAT_R8_UINT};
    lane_set lanes = {0};
    for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
        lanes.coordinates[0].words[lane] = lane % 2 ? 1 : 3;
        lanes.data[0].words[lane] = 1U << lane / 2;
        lanes.is_allowed.words[lane] = 1;
    }
    run(&unit, (ir_image_request){IR_IMAGE_STORE, .target = IR_TEXTURE_BUFFER}, bytes, 3, &lanes);
    assert_int_equal(__builtin_popcount(bytes[1]), 1);
    bytes[1] = 0;
    assert_memory_equal(bytes, "\x11\x00\x33\x44", 4);
    render_buffer_destroy(unit.buffer);
}

static void atomics_on_one_layer_give_each_lane_the_sum_before_it(void **state) {
    (void)state;
    render_image_unit unit = random_unit(FORMAT_RGBA8_UNORM, 1);
    unit.format = FORMAT_R32_UINT;
    unit.is_layered = false;
    unit.layer = 2;
    uint32_t index = 2 * WIDTH * HEIGHT + WIDTH + 4;
    uint32_t sum = texel_of(&unit, index, 0).words[0];

    lane_set lanes = row_of_texels(0, 0);
    for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
        lanes.coordinates[0].words[lane] = lies_inside(lane) ? 4 : WIDTH;
        lanes.coordinates[1].words[lane] = 1;
    }
    run(&unit, (ir_image_request){IR_IMAGE_ATOMIC, IR_ATOMIC_ADD, .target = IR_TEXTURE_2D}, NULL, 0,
        &lanes);
    for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
        bool acts = lies_inside(lane) && lanes.is_allowed.words[lane];
        assert_int_equal(lanes.results[0].words[lane], acts ? sum : 0);
        sum += acts ? lanes.data[0].words[lane] : 0;
    }
    assert_int_equal(texel_of(&unit, index, 0).words[0], sum);
    render_image_release(unit.image);
}

static void a_unit_that_does_not_fit_its_image_is_invalid(void **state) {
    (void)state;
    render_image_unit good = random_unit(FORMAT_R16_UINT, 1);
    render_image_unit units[] = {good, good, good, good};
    units[0].format = FORMAT_RGBA32_UINT;
    units[1].level = 2;
    units[2].is_layered = false;
    units[2].layer = LAYERS;
    for (size_t i = 0; i < BASE_COUNT(units); i++) {
        routine_image_key key;
        routine_image_data data;
        render_image_unit_describe(&units[i], i == 3 ? IR_TEXTURE_BUFFER : IR_TEXTURE_2D, NULL, 0,
                                   &key, &data);
        assert_int_equal(key.format, FORMAT_NONE);
    }
    render_image_release(good.image);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_format_loads_and_stores_only_its_own_texels),
        cmocka_unit_test(lanes_that_store_to_one_byte_leave_one_of_their_values),
        cmocka_unit_test(atomics_on_one_layer_give_each_lane_the_sum_before_it),
        cmocka_unit_test(a_unit_that_does_not_fit_its_image_is_invalid),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

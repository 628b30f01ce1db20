/* Sampling with random state against a model, and fetches against the pixels themselves. */
#include "image_access.h"
#include "texture_model.h"
#include "texture_runner.h"

#include <math.h>

static const routine_sampler plain_sampler = {
    .magnify = ROUTINE_FILTER_NEAREST, .minify = ROUTINE_FILTER_NEAREST, .swizzle = {0, 1, 2, 3}};

static const ir_texture_target filtered_targets[] = {
    IR_TEXTURE_1D,       IR_TEXTURE_2D,         IR_TEXTURE_3D,
    IR_TEXTURE_CUBE,     IR_TEXTURE_RECTANGLE,  IR_TEXTURE_1D_ARRAY,
    IR_TEXTURE_2D_ARRAY, IR_TEXTURE_CUBE_ARRAY, IR_TEXTURE_2D};

static bool one_in(test_random *random, uint32_t count) {
    return test_random_below(random, count) == 0;
}

static uint32_t random_side(test_random *random) {
    return one_in(random, 2) ? 1U << test_random_below(random, 5)
                             : 1 + test_random_below(random, 19);
}

static bool is_multisampled(ir_texture_target target) {
    return target == IR_TEXTURE_2D_MULTISAMPLE || target == IR_TEXTURE_2D_MULTISAMPLE_ARRAY;
}

static bool has_layers(ir_texture_target target) {
    return target == IR_TEXTURE_1D_ARRAY || target == IR_TEXTURE_2D_ARRAY ||
           target == IR_TEXTURE_2D_MULTISAMPLE_ARRAY;
}

static render_texture random_texture(test_random *random, ir_texture_target target,
                                     format_id format) {
    render_image_shape shape = {.format = format, .height = 1, .layers = 1, .levels = 1};
    shape.samples = is_multisampled(target) ? FORMAT_MAX_SAMPLES : 1;
    shape.is_volume = target == IR_TEXTURE_3D;
    shape.width = random_side(random);
    if (routine_is_cube(target)) {
        shape.height = shape.width;
        shape.layers = target == IR_TEXTURE_CUBE ? 6 : 18;
    } else if (routine_texture_dimensions(target) > 1) {
        shape.height = random_side(random);
    }
    if (shape.is_volume || has_layers(target)) {
        shape.layers = 1 + test_random_below(random, 5);
    }
    while (target != IR_TEXTURE_RECTANGLE && !is_multisampled(target) &&
           (shape.width | shape.height) >> shape.levels) {
        shape.levels++;
    }

    render_texture texture = {.image = render_image_create(NULL, &shape), .format = format};
    test_randomise_image(texture.image, random);
    texture.base_level = shape.levels > 1 && one_in(random, 4);
    texture.level_count = shape.levels - texture.base_level;
    texture.sampler = plain_sampler;
    return texture;
}

static void randomise_sampler(test_random *random, render_texture *texture) {
    const format_layout *layout = &format_layouts[texture->format];
    uint32_t filters = format_is_integer(layout) ? 1 : 2;
    routine_sampler *sampler = &texture->sampler;
    sampler->magnify = (uint8_t)(ROUTINE_FILTER_NEAREST + test_random_below(random, filters));
    sampler->minify = (uint8_t)(ROUTINE_FILTER_NEAREST + test_random_below(random, filters));
    sampler->between_levels = (uint8_t)test_random_below(random, filters + 1);
    sampler->compares = (layout->flags & FORMAT_DEPTH) && !one_in(random, 4);
    sampler->compare = (uint8_t)test_random_below(random, ROUTINE_ALWAYS + 1);
    /* The corner of a cube of integers has no one right texel. */
    sampler->is_seamless = !format_is_integer(layout) && !one_in(random, 3);
    for (uint32_t i = 0; i < 3; i++) {
        sampler->wrap[i] = (uint8_t)test_random_below(random, ROUTINE_WRAP_CLAMP + 1);
    }
    for (uint32_t i = 0; i < 4; i++) {
        sampler->swizzle[i] = (uint8_t)(one_in(random, 8) ? test_random_below(random, 6) : i);
        texture->border.floats[i] = test_random_between(random, -0.2F, 1.2F);
    }

    texture->min_lod = one_in(random, 4) ? test_random_between(random, -1, 1) : -1000;
    texture->max_lod = one_in(random, 4) ? texture->min_lod + 1.3F : 1000;
    texture->lod_bias = one_in(random, 2) ? test_random_between(random, -1, 1) : 0;
    texture->max_anisotropy = one_in(random, 3) ? (float)(2 + test_random_below(random, 3)) : 1;
}

static void fill_lanes(test_random *random, test_lanes *lanes, float low, float high) {
    for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
        lanes->floats[lane] = test_random_between(random, low, high);
    }
}

/* Each quad steps from its first lane by that lane's gradients. */
static void form_quads(test_request *request) {
    for (uint32_t i = 0; i < 3; i++) {
        for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
            uint32_t first = lane & ~3U;
            float x = request->gradients[0][i].floats[lane] =
                request->gradients[0][i].floats[first];
            float y = request->gradients[1][i].floats[lane] =
                request->gradients[1][i].floats[first];
            request->coordinates[i].floats[lane] =
                request->coordinates[i].floats[first] + (lane & 1 ? x : 0) + (lane & 2 ? y : 0);
        }
    }
}

static test_request random_request(test_random *random, ir_texture_target target) {
    test_request request = {.target = target, .operation = test_random_below(random, 3)};
    if (routine_texture_dimensions(target) == 2 && one_in(random, 4)) {
        request.operation = IR_GATHER;
        request.component = test_random_below(random, 4);
    }
    request.has_level = request.operation == IR_SAMPLE_LEVEL ||
                        (request.operation == IR_SAMPLE && one_in(random, 2));
    request.has_constant_level = one_in(random, 3);
    request.has_offsets = !routine_is_cube(target) && one_in(random, 3);
    fill_lanes(random, &request.coordinates[3], -2, 4);
    fill_lanes(random, &request.level, -1, 3);
    fill_lanes(random, &request.reference, -0.1F, 1.1F);

    float scale = target == IR_TEXTURE_RECTANGLE ? 8 : 1;
    for (uint32_t i = 0; i < 3; i++) {
        request.offsets[i] = request.has_offsets ? (int32_t)test_random_below(random, 16) - 8 : 0;
        fill_lanes(random, &request.coordinates[i], -2 * scale, 3 * scale);
        for (uint32_t side = 0; side < 2; side++) {
            float step = scale * test_random_between(random, 0, 0.5F);
            fill_lanes(random, &request.gradients[side][i], -step, step);
        }
    }
    if (request.operation == IR_SAMPLE) {
        form_quads(&request);
    }
    return request;
}

static test_lookup lookup_of(const test_request *request, uint32_t lane) {
    test_lookup lookup = {.target = request->target,
                          .reference = request->reference.floats[lane],
                          .gathers = request->operation == IR_GATHER,
                          .component = request->component};
    lookup.has_gradients = request->operation != IR_SAMPLE_LEVEL && !lookup.gathers;
    lookup.coordinates[3] = request->coordinates[3].floats[lane];
    if (request->has_level) {
        lookup.level = request->level.floats[request->has_constant_level ? 0 : lane];
    }
    for (uint32_t i = 0; i < 3; i++) {
        lookup.coordinates[i] = request->coordinates[i].floats[lane];
        lookup.offsets[i] = request->offsets[i];
        lookup.gradients[0][i] = request->gradients[0][i].floats[lane];
        lookup.gradients[1][i] = request->gradients[1][i].floats[lane];
    }
    return lookup;
}

static void check_lane(const render_texture *texture, const test_request *request, uint32_t lane,
                       const test_lanes result[4], uint32_t round) {
    test_lookup lookup = lookup_of(request, lane);
    test_color_range range = test_model_sample(texture, &lookup);
    const format_layout *layout = &format_layouts[texture->format];
    double tolerance = format_is_integer(layout) ? 0 : 0.5 / 255;
    for (uint32_t i = 0; i < 4; i++) {
        double value =
            format_is_integer(layout) ? (double)result[i].words[lane] : result[i].floats[lane];
        if (!(value >= range.low[i] - tolerance && value <= range.high[i] + tolerance)) {
            fail_msg("round %u, lane %u, channel %u: %g is outside [%g, %g]", round, lane, i, value,
                     range.low[i], range.high[i]);
        }
    }
}

/* Every format in turn, among plenty of those that have paths of their own. */
static format_id format_of_round(uint32_t round) {
    static const format_id common[] = {FORMAT_RGBA8_UNORM, FORMAT_DEPTH24, FORMAT_RGBX8_UNORM,
                                       FORMAT_RGBA32_FLOAT, FORMAT_RG8_UNORM};
    return round % 2 ? common[round / 2 % BASE_COUNT(common)] : 1 + round / 2 % (FORMAT_COUNT - 1);
}

static void random_state_samples_as_the_model_does(void **state) {
    (void)state;
    for (uint32_t round = 0; round < 256; round++) {
        test_random random = {round};
        ir_texture_target target =
            filtered_targets[test_random_below(&random, BASE_COUNT(filtered_targets))];
        render_texture texture = random_texture(&random, target, format_of_round(round));
        randomise_sampler(&random, &texture);
        test_request request = random_request(&random, target);

        test_lanes result[4];
        test_run_request(&texture, &request, result);
        for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
            check_lane(&texture, &request, lane, result, round);
        }
        render_image_release(texture.image);
    }
}

static void make_wild(test_random *random, test_lanes *lanes, uint32_t first_lane) {
    static const float wild[] = {NAN,     -NAN,     INFINITY, -INFINITY, 3e38F,  -3e38F,
                                 0x1p31F, -0x1p31F, 0x1p23F,  1e9F,      -1e-9F, 1e-42F,
                                 0,       -0.0F,    1,        -1};
    for (uint32_t lane = first_lane; lane < IR_MAX_LANES; lane++) {
        if (!one_in(random, 3)) {
            lanes->floats[lane] = wild[test_random_below(random, BASE_COUNT(wild))];
        }
    }
}

/* Under a sanitiser, the interpreter's loads also show that no address leaves the image. */
static void wild_coordinates_disturb_no_other_quad(void **state) {
    (void)state;
    for (uint32_t round = 0; round < 64; round++) {
        test_random random = {1000 + round};
        ir_texture_target target = filtered_targets[round % BASE_COUNT(filtered_targets)];
        render_texture texture = random_texture(&random, target, format_of_round(round));
        randomise_sampler(&random, &texture);
        test_request request = random_request(&random, target);
        test_lanes calm[4], disturbed[4];
        test_run_request(&texture, &request, calm);

        for (uint32_t i = 0; i < 3; i++) {
            make_wild(&random, &request.coordinates[i], IR_QUAD_LANES);
            make_wild(&random, &request.gradients[i % 2][i], IR_QUAD_LANES);
        }
        make_wild(&random, &request.coordinates[3], IR_QUAD_LANES);
        make_wild(&random, &request.level, IR_QUAD_LANES);
        make_wild(&random, &request.reference, IR_QUAD_LANES);
        test_run_request(&texture, &request, disturbed);
        for (uint32_t i = 0; i < 4; i++) {
            assert_memory_equal(&calm[i], &disturbed[i], IR_QUAD_LANES * sizeof(float));
        }
        render_image_release(texture.image);
    }
}

static void assert_lane_is(const test_lanes result[4], uint32_t lane, format_color color) {
    for (uint32_t i = 0; i < 4; i++) {
        assert_int_equal(result[i].words[lane], color.words[i]);
    }
}

static void linear_filtering_at_texel_centres_is_exact(void **state) {
    (void)state;
    test_random random = {5};
    for (format_id format = FORMAT_NONE + 1; format < FORMAT_COUNT; format++) {
        render_texture texture = random_texture(&random, IR_TEXTURE_RECTANGLE, format);
        texture.sampler.magnify = texture.sampler.minify = ROUTINE_FILTER_LINEAR;
        test_request request = {.operation = IR_SAMPLE, .target = IR_TEXTURE_RECTANGLE};
        for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
            request.coordinates[0].floats[lane] = (float)(lane % texture.image->shape.width) + 0.5F;
            request.coordinates[1].floats[lane] = 0.5F;
        }

        test_lanes result[4];
        test_run_request(&texture, &request, result);
        for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
            assert_lane_is(result, lane,
                           test_get_pixel((render_surface){.image = texture.image},
                                          &format_layouts[format],
                                          (int32_t)request.coordinates[0].floats[lane], 0, 0));
        }
        render_image_release(texture.image);
    }
}

static format_color zero_texel(format_id format) {
    format_color color;
    format_unpack(&format_layouts[format], &(format_color){0}, &color);
    return color;
}

static format_color fetched(const render_texture *texture, const test_request *request,
                            uint32_t lane) {
    uint32_t number = request->level.words[lane];
    bool has_samples = is_multisampled(request->target);
    if (number >= (has_samples ? FORMAT_MAX_SAMPLES : texture->level_count)) {
        return zero_texel(texture->format);
    }
    uint32_t dimensions = routine_texture_dimensions(request->target);
    uint32_t at[3] = {0};
    for (uint32_t axis = 0; axis < dimensions; axis++) {
        at[axis] = request->coordinates[axis].words[lane] + (uint32_t)request->offsets[axis];
    }
    if (has_layers(request->target)) {
        at[2] = request->coordinates[dimensions].words[lane];
    }

    render_surface surface = {texture->image, texture->base_level + (has_samples ? 0 : number),
                              at[2]};
    const render_level *level = &texture->image->levels[surface.level];
    if (at[0] >= level->width || at[1] >= level->height || at[2] >= level->layers) {
        return zero_texel(texture->format);
    }
    return test_get_pixel(surface, &format_layouts[texture->format], (int32_t)at[0], (int32_t)at[1],
                          has_samples ? number : 0);
}

static void fill_indices(test_random *random, test_lanes *lanes, uint32_t limit) {
    for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
        lanes->words[lane] = test_random_below(random, limit);
        if (one_in(random, 12)) {
            lanes->words[lane] = (uint32_t[]){limit, UINT32_MAX, 1U << 31, 1U << 30}[lane % 4];
        }
    }
}

static void fetches_read_the_texel_or_zero(void **state) {
    (void)state;
    static const ir_texture_target targets[] = {IR_TEXTURE_1D,
                                                IR_TEXTURE_2D,
                                                IR_TEXTURE_3D,
                                                IR_TEXTURE_1D_ARRAY,
                                                IR_TEXTURE_2D_ARRAY,
                                                IR_TEXTURE_2D_MULTISAMPLE,
                                                IR_TEXTURE_2D_MULTISAMPLE_ARRAY};
    test_random random = {6};
    for (format_id format = FORMAT_NONE + 1; format < FORMAT_COUNT; format++) {
        test_request request = {.operation = IR_FETCH,
                                .target = targets[format % BASE_COUNT(targets)],
                                .has_level = true,
                                .has_offsets = true,
                                .offsets = {format % 2, -(format % 3 == 0)}};
        render_texture texture = random_texture(&random, request.target, format);
        const render_image_shape *shape = &texture.image->shape;
        fill_indices(&random, &request.coordinates[0], shape->width / 2 + 1);
        fill_indices(&random, &request.coordinates[1], shape->height / 2 + 1);
        fill_indices(&random, &request.coordinates[2], shape->layers);
        fill_indices(&random, &request.level, shape->samples + 1);

        test_lanes result[4];
        test_run_request(&texture, &request, result);
        for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
            assert_lane_is(result, lane, fetched(&texture, &request, lane));
        }
        render_image_release(texture.image);
    }
}

static void buffer_fetches_stop_at_the_last_whole_texel(void **state) {
    (void)state;
    static const format_id formats[] = {FORMAT_R8_UNORM, FORMAT_RG8_SINT, FORMAT_RGBA16_UINT,
                                        FORMAT_RGB32_SINT, FORMAT_RGBA32_UINT};
    test_random random = {7};
    uint8_t bytes[128];
    for (size_t i = 0; i < sizeof bytes; i++) {
        bytes[i] = (uint8_t)test_random_word(&random);
    }
    render_buffer *buffer = render_buffer_create();

    for (size_t i = 0; i < 2 * BASE_COUNT(formats); i++) {
        render_texture texture = {
            .buffer = buffer, .format = formats[i / 2], .sampler = plain_sampler};
        const format_layout *layout = &format_layouts[texture.format];
        uint32_t count = i % 2 ? 6 : 0;
        test_request request = {.operation = IR_FETCH, .target = IR_TEXTURE_BUFFER, .bytes = bytes};
        request.size = (count + 1) * layout->size - 1;
        fill_indices(&random, &request.coordinates[0], 8);

        test_lanes result[4];
        test_run_request(&texture, &request, result);
        for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
            size_t index = request.coordinates[0].words[lane];
            format_color color = zero_texel(texture.format);
            if (index < count) {
                format_unpack(layout, bytes + index * layout->size, &color);
            }
            assert_lane_is(result, lane, color);
        }
        request.operation = IR_TEXTURE_SIZE;
        test_run_request(&texture, &request, result);
        assert_int_equal(result[0].words[0], count);
    }
    render_buffer_destroy(buffer);
}

static void a_query_gives_the_level_used_and_the_level_of_detail(void **state) {
    (void)state;
    static const float steps[4] = {0.25F, 2, 3.3636F, 64}; /* In texels, by quad. */
    static const float details[4] = {-1.5F, 1.5F, 2.25F, 6.5F};
    static const float levels[][4] = {[ROUTINE_FILTER_NONE] = {0, 0, 0, 0},
                                      [ROUTINE_FILTER_NEAREST] = {0, 1, 2, 4},
                                      [ROUTINE_FILTER_LINEAR] = {0, 1.5F, 2.25F, 4}};
    render_image_shape shape = {FORMAT_R8_UNORM, 16, 16, 1, 5, 1, false, false};
    render_texture texture = {.image = render_image_create(NULL, &shape),
                              .level_count = 5,
                              .format = shape.format,
                              .sampler = plain_sampler,
                              .max_lod = 9,
                              .lod_bias = 0.5F};
    test_request request = {.operation = IR_QUERY_LEVEL, .target = IR_TEXTURE_2D};
    for (size_t quad = 0; quad < 4; quad++) {
        request.coordinates[1].floats[4 * quad + 2] = steps[quad] / 16;
    }

    for (size_t filter = 0; filter < BASE_COUNT(levels); filter++) {
        texture.sampler.between_levels = (uint8_t)filter;
        test_lanes result[4];
        test_run_request(&texture, &request, result);
        for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
            assert_float_equal(result[0].floats[lane], levels[filter][lane / 4], 0.004);
            assert_float_equal(result[1].floats[lane], details[lane / 4], 0.004);
        }
    }
    render_image_release(texture.image);
}

static void an_incomplete_texture_is_opaque_black(void **state) {
    (void)state;
    test_lanes result[4];
    test_run_request(&(render_texture){0}, &(test_request){.target = IR_TEXTURE_2D}, result);
    assert_lane_is(result, 0, (format_color){.floats = {0, 0, 0, 1}});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_state_samples_as_the_model_does),
        cmocka_unit_test(wild_coordinates_disturb_no_other_quad),
        cmocka_unit_test(linear_filtering_at_texel_centres_is_exact),
        cmocka_unit_test(fetches_read_the_texel_or_zero),
        cmocka_unit_test(buffer_fetches_stop_at_the_last_whole_texel),
        cmocka_unit_test(a_query_gives_the_level_used_and_the_level_of_detail),
        cmocka_unit_test(an_incomplete_texture_is_opaque_black),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

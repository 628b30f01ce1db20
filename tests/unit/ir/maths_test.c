/* The maths functions against libm in double precision, and division against C's. They are run by
 * folding, which gives the bits that every back end does. */
#include "testing.h"

#include "ir/maths.h"

#include <float.h>
#include <math.h>

enum {
    SAMPLES = 1500,
};

typedef ir_value unary_function(ir_builder *builder, ir_value x);
typedef ir_value binary_function(ir_builder *builder, ir_value x, ir_value y);

static uint32_t finish(ir_builder *builder, ir_value value) {
    uint32_t bits = 0;
    assert_true(ir_is_constant(builder, value, &bits));
    ir_builder_destroy(builder);
    return bits;
}

static uint32_t on_word(unary_function *function, uint32_t x) {
    ir_builder *builder = ir_builder_create();
    return finish(builder, function(builder, ir_word(builder, x)));
}

static uint32_t on_words(binary_function *function, uint32_t x, uint32_t y) {
    ir_builder *builder = ir_builder_create();
    return finish(builder, function(builder, ir_word(builder, x), ir_word(builder, y)));
}

static float on_float(unary_function *function, float x) {
    return base_bits_float(on_word(function, base_float_bits(x)));
}

static float on_floats(binary_function *function, float x, float y) {
    return base_bits_float(on_words(function, base_float_bits(x), base_float_bits(y)));
}

static void assert_near(const char *name, float x, float got, double expected, double tolerance) {
    if (!(fabs(got - expected) <= tolerance)) {
        fail_msg("%s(%.9g) is %.9g, not %.9g", name, x, got, expected);
    }
}

typedef struct precision {
    const char *name;
    unary_function *function;
    double (*reference)(double);
    float low, high;
    double relative, absolute;
} precision;

static const precision precisions[] = {
    {"exp2", ir_exp2, exp2, -126, 127.9F, 2.4e-7, 0},
    {"exp2", ir_exp2, exp2, -1, 1, 2.4e-7, 0},
    {"exp", ir_exp, exp, -10, 10, 1e-6, 0},
    {"log2", ir_log2, log2, 0.5F, 2, 3.6e-7, 0},
    {"log2", ir_log2, log2, 0, 1e38F, 1.2e-7, 0},
    {"log2", ir_log2, log2, 1.2e-38F, 1e-36F, 1.2e-7, 0},
    {"log", ir_log, log, 0, 20, 3.6e-7, 0},
    {"sin", ir_sin, sin, -1.5F, 1.5F, 2.4e-7, 0},
    {"sin", ir_sin, sin, -1e4F, 1e4F, 0, 2e-7},
    {"cos", ir_cos, cos, -1e4F, 1e4F, 0, 2.4e-7},
    {"tan", ir_tan, tan, -1.5F, 1.5F, 3e-6, 0},
    {"asin", ir_asin, asin, -1, 1, 6e-7, 0},
    {"acos", ir_acos, acos, -1, 1, 4e-7, 0},
    {"atan", ir_atan, atan, -4, 4, 1.2e-6, 0},
    {"atan", ir_atan, atan, -1e4F, 1e4F, 1.2e-6, 0},
    {"sinh", ir_sinh, sinh, -2, 2, 8e-7, 0},
    {"sinh", ir_sinh, sinh, -89, 89, 6e-6, 0},
    {"cosh", ir_cosh, cosh, -4, 4, 6e-7, 0},
    {"tanh", ir_tanh, tanh, -3, 3, 6e-7, 0},
    {"asinh", ir_asinh, asinh, -3, 3, 6e-7, 0},
    {"asinh", ir_asinh, asinh, -1e30F, 1e30F, 6e-7, 0},
    {"acosh", ir_acosh, acosh, 1, 5, 6e-7, 1e-7},
    {"atanh", ir_atanh, atanh, -1, 1, 6e-7, 0},
};

static void functions_are_near_libm(void **state) {
    (void)state;
    test_random random = {1};
    for (const precision *row = precisions; row < precisions + BASE_COUNT(precisions); row++) {
        for (int i = 0; i < SAMPLES; i++) {
            float x = test_random_between(&random, row->low, row->high);
            double expected = row->reference(x);
            assert_near(row->name, x, on_float(row->function, x), expected,
                        row->absolute + row->relative * fabs(expected));
        }
    }
}

static void functions_are_exact_at_special_points(void **state) {
    (void)state;
    static const struct {
        unary_function *function;
        float x, expected;
    } points[] = {
        {ir_exp2, 0, 1},
        {ir_exp2, 10, 1024},
        {ir_exp2, -126, FLT_MIN},
        {ir_exp2, -126.01F, 0},
        {ir_exp2, -INFINITY, 0},
        {ir_exp2, 128, INFINITY},
        {ir_exp2, INFINITY, INFINITY},
        {ir_log2, 1, 0},
        {ir_log2, 0.125F, -3},
        {ir_log2, 0, -INFINITY},
        {ir_log2, -0.0F, -INFINITY},
        {ir_log2, INFINITY, INFINITY},
        {ir_sin, 0, 0},
        {ir_sin, (float)M_PI_2, 1},
        {ir_cos, 0, 1},
        {ir_cos, (float)M_PI, -1},
        {ir_acos, 1, 0},
        {ir_acos, 1.000001F, 0},
        {ir_atan, 0, 0},
        {ir_atan, -INFINITY, (float)-M_PI_2},
        {ir_cosh, 0, 1},
        {ir_tanh, -1000, -1},
        {ir_acosh, 1, 0},
        {ir_atanh, 1, INFINITY},
        {ir_inverse_sqrt, 0, INFINITY},
        {ir_saturate, NAN, 0},
    };
    for (size_t i = 0; i < BASE_COUNT(points); i++) {
        float got = on_float(points[i].function, points[i].x);
        if (got != points[i].expected) {
            fail_msg("point %zu gives %.9g", i, got);
        }
    }
    for (size_t i = 0; i < BASE_COUNT(precisions); i++) {
        assert_true(isnan(on_float(precisions[i].function, NAN)));
    }
    assert_true(isnan(on_float(ir_log2, -1)));
}

static void sines_never_exceed_one(void **state) {
    (void)state;
    test_random random = {2};
    for (int i = 0; i < SAMPLES; i++) {
        float huge = ldexpf(test_random_between(&random, -1, 1), i % 128);
        float peak = (float)M_PI_2 + (float)(i - 750) * 0x1p-21F;
        assert_true(fabsf(on_float(ir_sin, huge)) <= 1);
        assert_true(fabsf(on_float(ir_cos, huge)) <= 1);
        assert_true(on_float(ir_sin, peak) <= 1);
    }
}

static void functions_of_two_are_near_libm(void **state) {
    (void)state;
    test_random random = {3};
    for (int i = 0; i < SAMPLES; i++) {
        float x = test_random_between(&random, -4, 4);
        float y = test_random_between(&random, -8, 8);
        assert_near("atan2", x, on_floats(ir_atan2, y, x), atan2f(y, x), 1.2e-6);

        x = fabsf(x) + 0.01F;
        y = i % 2 ? y : roundf(2 * y) / 2;
        double expected = pow((double)x, y);
        assert_near("pow", x, on_floats(ir_pow, x, y), expected, expected * 5e-6);
    }
    assert_true(on_floats(ir_atan2, 0, 0) == 0);
    assert_near("atan2", 0, on_floats(ir_atan2, INFINITY, INFINITY), M_PI_4, 1e-6);
    assert_true(on_floats(ir_pow, 0, 0.001F) == 0);
    assert_true(on_floats(ir_pow, 0, 0) == 1);
    assert_true(on_floats(ir_pow, 0, -1.3F) == INFINITY);
    assert_true(on_floats(ir_pow, INFINITY, 0.3F) == INFINITY);
    assert_true(on_floats(ir_pow, -3, 5) == -243);
    assert_true(on_floats(ir_pow, 0.06F, 32) == 0);
}

/* Of every size, and often at the edge of one. */
static uint32_t random_integer(test_random *random) {
    uint32_t bits = test_random_below(random, 3) ? test_random_word(random) : UINT32_MAX;
    bits = (bits >> test_random_below(random, 32)) + test_random_below(random, 3) - 1;
    return test_random_below(random, 4) ? bits : 0U - bits;
}

static void division_is_exact(void **state) {
    (void)state;
    test_random random = {4};
    for (int i = 0; i < 8 * SAMPLES; i++) {
        uint32_t a = random_integer(&random);
        uint32_t b = random_integer(&random);
        a = i % 2 && b ? a / b * b - test_random_below(&random, 2) : a;
        assert_int_equal(on_words(ir_unsigned_divide, a, b), b ? a / b : UINT32_MAX);
        assert_int_equal(on_words(ir_unsigned_remainder, a, b), b ? a % b : UINT32_MAX);

        int64_t x = (int32_t)a;
        int64_t y = (int32_t)b;
        assert_int_equal(on_words(ir_signed_divide, a, b), (uint32_t)(y ? x / y : -1));
        assert_int_equal(on_words(ir_signed_remainder, a, b), (uint32_t)(y ? x % y : -1));
    }
}

static void unsigned_conversions_match_c(void **state) {
    (void)state;
    test_random random = {5};
    for (int i = 0; i < SAMPLES; i++) {
        uint32_t bits = random_integer(&random);
        assert_int_equal(on_word(ir_unsigned_to_float, bits), base_float_bits((float)bits));
        float x = (float)bits * 0.99F;
        assert_int_equal(on_word(ir_float_to_unsigned, base_float_bits(x)), (uint32_t)x);
    }
}

static uint32_t highest_bit(uint32_t x) {
    return x ? 31 - (uint32_t)__builtin_clz(x) : UINT32_MAX;
}

static void bits_are_counted_found_and_multiplied(void **state) {
    (void)state;
    test_random random = {6};
    for (int i = 0; i < SAMPLES; i++) {
        uint32_t a = random_integer(&random);
        uint32_t b = random_integer(&random);
        uint32_t reversed = 0;
        for (int bit = 0; bit < 32; bit++) {
            reversed = reversed << 1 | (a >> bit & 1);
        }
        assert_int_equal(on_word(ir_bit_count, a), __builtin_popcount(a));
        assert_int_equal(on_word(ir_reverse_bits, a), reversed);
        assert_int_equal(on_word(ir_find_lowest_bit, reversed),
                         a ? 31 - highest_bit(a) : UINT32_MAX);
        assert_int_equal(on_word(ir_find_highest_bit, a), highest_bit(a));
        assert_int_equal(on_word(ir_find_highest_signed_bit, a), highest_bit(a >> 31 ? ~a : a));
        assert_int_equal(on_words(ir_carry, a, b), ((uint64_t)a + b) >> 32);
        assert_int_equal(on_words(ir_borrow, a, b), a < b);
        assert_int_equal(on_words(ir_unsigned_multiply_high, a, b), (uint64_t)a * b >> 32);
        assert_int_equal(on_words(ir_signed_multiply_high, a, b),
                         (uint32_t)((int64_t)(int32_t)a * (int32_t)b >> 32));
    }
}

static void assert_word(const ir_builder *builder, ir_value value, uint64_t expected) {
    uint32_t bits = 0;
    assert_true(ir_is_constant(builder, value, &bits));
    assert_int_equal(bits, (uint32_t)expected);
}

static void fields_of_every_size_are_extracted_and_inserted(void **state) {
    (void)state;
    const uint64_t base = 0x9a3c65e7;
    ir_builder *builder = ir_builder_create();
    ir_value x = ir_word(builder, (uint32_t)base);
    for (uint32_t offset = 0; offset <= 32; offset++) {
        for (uint32_t count = 0; offset + count <= 32; count++) {
            ir_value from = ir_word(builder, offset);
            ir_value size = ir_word(builder, count);
            uint64_t limit = 1ULL << count;
            uint64_t field = (base >> offset) % limit;
            assert_word(builder, ir_extract_bits(builder, x, from, size), field);
            assert_word(builder, ir_extract_signed_bits(builder, x, from, size),
                        2 * field >= limit ? field - limit : field);
            assert_word(builder, ir_insert_bits(builder, x, x, from, size),
                        base + ((base % limit - field) << offset));
        }
    }
    ir_builder_destroy(builder);
}

static void frexp_and_ldexp_match_c(void **state) {
    (void)state;
    test_random random = {7};
    ir_builder *builder = ir_builder_create();
    for (int i = 0; i < SAMPLES; i++) {
        float x = base_bits_float(i % 2 ? random_integer(&random) : test_random_word(&random));
        if (!isfinite(x)) {
            continue;
        }
        int power;
        ir_value exponent;
        assert_word(builder, ir_frexp(builder, ir_float(builder, x), &exponent),
                    base_float_bits(frexpf(x, &power)));
        assert_word(builder, exponent, (uint32_t)power);

        power = (int)test_random_below(&random, 600) - 300;
        float got = base_bits_float(on_words(ir_ldexp, base_float_bits(x), (uint32_t)power));
        float expected = ldexpf(x, power);
        assert_true(got == expected ||
                    (!isnormal(expected) && fabsf(got - expected) == FLT_TRUE_MIN));
    }
    ir_builder_destroy(builder);
}

static float value_of_half(uint32_t half) {
    int exponent = (int)(half >> 10);
    return ldexpf((float)((half & 0x3ff) | (exponent ? 0x400 : 0)), base_max(exponent, 1) - 25);
}

static void halves_convert_and_round_to_even(void **state) {
    (void)state;
    for (uint32_t half = 0x7bff % 13; half < 0x7c00; half += 13) {
        float x = value_of_half(half);
        assert_int_equal(on_word(ir_half_to_float, 0xabcd8000 | half), base_float_bits(-x));
        assert_int_equal(on_word(ir_float_to_half, base_float_bits(-x)), 0x8000 | half);

        uint32_t middle = base_float_bits((x + value_of_half(half + 1)) / 2);
        assert_int_equal(on_word(ir_float_to_half, middle - 1), half);
        assert_int_equal(on_word(ir_float_to_half, middle), half + (half & 1));
        assert_int_equal(on_word(ir_float_to_half, middle + 1), half + 1);
    }
    assert_int_equal(on_word(ir_half_to_float, 0x7c00), base_float_bits(INFINITY));
    assert_true(isnan(base_bits_float(on_word(ir_half_to_float, 0x7c01))));
    assert_int_equal(on_word(ir_float_to_half, base_float_bits(1e30F)), 0x7c00);
    assert_int_equal(on_word(ir_float_to_half, base_float_bits(NAN)), 0x7e00);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(functions_are_near_libm),
        cmocka_unit_test(functions_are_exact_at_special_points),
        cmocka_unit_test(sines_never_exceed_one),
        cmocka_unit_test(functions_of_two_are_near_libm),
        cmocka_unit_test(division_is_exact),
        cmocka_unit_test(unsigned_conversions_match_c),
        cmocka_unit_test(bits_are_counted_found_and_multiplied),
        cmocka_unit_test(fields_of_every_size_are_extracted_and_inserted),
        cmocka_unit_test(frexp_and_ldexp_match_c),
        cmocka_unit_test(halves_convert_and_round_to_even),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

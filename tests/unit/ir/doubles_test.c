/* Doubles against C's, both folded and run on each back end. */
#include "random_program.h"

#include "ir/doubles.h"
#include "ir/evaluate.h"
#include "testing.h"

#include <float.h>

enum {
    ROUNDS = 12,
    /* The results of `calculate`: those that are doubles, and then those that are words. */
    DOUBLES = 18,
    WORDS = 8,
};

typedef struct results {
    double doubles[DOUBLES];
    uint32_t words[WORDS];
} results;

static uint32_t low_word(double value) {
    return (uint32_t)ir_double_bits(value);
}

static uint32_t float_without_payload(float value) {
    return base_float_bits(isnan(value) ? NAN : value);
}

static results expect(double a, double b, double c) {
    int exponent = 0;
    double fraction = isfinite(a) ? frexp(a, &exponent) : a;
    uint32_t word = low_word(c);
    int shift = (int)(word % 4096) - 2048;
    bool fits = fabs(a) < 0x1p51;
    return (results){
        {a + b, a - b, a * b, a / b, fma(a, b, c), sqrt(a), a < b ? a : b, a > b ? a : b, floor(a),
         ceil(a), trunc(a), nearbyint(a), base_bits_float(word), (int32_t)word, word, fraction,
         ldexp(a, shift), (a + b) * c},
        {a == b, a < b, a <= b, isnan(a) != 0, isinf(a) != 0, float_without_payload((float)a),
         fits ? (uint32_t)(int64_t)a : 0, (uint32_t)exponent}};
}

static ir_value as_word(ir_builder *builder, ir_value condition) {
    return ir_select(builder, condition, ir_word(builder, 1), ir_word(builder, 0));
}

static void calculate(ir_builder *builder, const ir_double inputs[3], ir_double doubles[DOUBLES],
                      ir_value words[WORDS]) {
    ir_double a = inputs[0];
    ir_double b = inputs[1];
    ir_value word = inputs[2].low;
    ir_value shift =
        ir_binary_word(builder, IR_SUB, ir_binary_word(builder, IR_AND, word, 4095), 2048);
    doubles[0] = ir_double_add(builder, a, b);
    doubles[1] = ir_double_subtract(builder, a, b);
    doubles[2] = ir_double_multiply(builder, a, b);
    doubles[3] = ir_double_divide(builder, a, b);
    doubles[4] = ir_double_fma(builder, a, b, inputs[2]);
    doubles[5] = ir_double_sqrt(builder, a);
    doubles[6] = ir_double_min(builder, a, b);
    doubles[7] = ir_double_max(builder, a, b);
    doubles[8] = ir_double_floor(builder, a);
    doubles[9] = ir_double_ceil(builder, a);
    doubles[10] = ir_double_truncate(builder, a);
    doubles[11] = ir_double_round(builder, a);
    doubles[12] = ir_double_from_float(builder, word);
    doubles[13] = ir_double_from_int(builder, word);
    doubles[14] = ir_double_from_unsigned(builder, word);
    doubles[15] = ir_double_frexp(builder, a, &words[7]);
    doubles[16] = ir_double_ldexp(builder, a, shift);
    doubles[17] = ir_double_multiply(builder, doubles[0], inputs[2]);
    words[0] = as_word(builder, ir_double_equal(builder, a, b));
    words[1] = as_word(builder, ir_double_less(builder, a, b));
    words[2] = as_word(builder, ir_double_less_equal(builder, a, b));
    words[3] = as_word(builder, ir_double_is_nan(builder, a));
    words[4] = as_word(builder, ir_double_is_infinite(builder, a));
    words[5] = ir_double_to_float(builder, a);
    words[6] = ir_double_to_int(builder, a);
}

static void assert_results(const results *actual, const double inputs[3]) {
    enum {
        LDEXP = 16,
    };
    results expected = expect(inputs[0], inputs[1], inputs[2]);
    for (uint32_t i = 0; i < DOUBLES; i++) {
        double got = actual->doubles[i];
        double wanted = expected.doubles[i];
        bool may_round_twice = i == LDEXP && fabs(wanted) < DBL_MIN;
        if (ir_double_bits(got) != ir_double_bits(wanted) && !(isnan(got) && isnan(wanted)) &&
            !(may_round_twice && fabs(got - wanted) == DBL_TRUE_MIN)) {
            fail_msg("double %u of %a, %a is %a, not %a", i, inputs[0], inputs[1], got, wanted);
        }
    }
    for (uint32_t i = 0; i < WORDS; i++) {
        if (actual->words[i] != expected.words[i]) {
            fail_msg("word %u of %a, %a is 0x%x", i, inputs[0], inputs[1], actual->words[i]);
        }
    }
}

static double random_double(test_random *random) {
    static const double special[] = {0,
                                     0.5,
                                     1,
                                     1.5,
                                     2.5,
                                     0x1p-149,
                                     0x1p-150,
                                     0x1p-126,
                                     0x1.000001p0,
                                     0x1.000003p0,
                                     0x1p31,
                                     0x1p32,
                                     0x1p52,
                                     0x1.ffffffp127,
                                     DBL_MAX,
                                     DBL_MIN,
                                     INFINITY,
                                     NAN,
                                     DBL_TRUE_MIN,
                                     0x1.8p-149};
    uint32_t low = test_random_word(random) >> test_random_below(random, 2) * 10;
    double value = ir_words_double(low, test_random_word(random));
    switch (test_random_below(random, 5)) {
    case 0:
        return value;
    case 1:
        return ldexp(frexp(value, &(int){0}), (int)test_random_below(random, 64) - 4);
    case 2:
        return ldexp(frexp(value, &(int){0}), (int)test_random_below(random, 300) - 160);
    case 3:
        return nextafter(special[low % BASE_COUNT(special)], value);
    default:
        return copysign(special[low % BASE_COUNT(special)], value);
    }
}

static void random_inputs(test_random *random, double inputs[3]) {
    inputs[0] = random_double(random);
    inputs[1] = test_random_below(random, 4) ? random_double(random) : fabs(inputs[0]);
    inputs[2] = random_double(random);
}

static void constants_fold_to_what_c_gives(void **state) {
    (void)state;
    test_random random = {1};
    for (uint64_t round = 0; round < test_scaled(1000); round++) {
        ir_builder *builder = ir_builder_create();
        double inputs[3];
        random_inputs(&random, inputs);
        ir_double constants[3];
        for (uint32_t i = 0; i < 3; i++) {
            constants[i] = ir_double_constant(builder, inputs[i]);
        }
        ir_double doubles[DOUBLES];
        ir_value words[WORDS];
        calculate(builder, constants, doubles, words);

        results actual;
        for (uint32_t i = 0; i < DOUBLES; i++) {
            assert_true(ir_double_is_constant(builder, doubles[i], &actual.doubles[i]));
        }
        for (uint32_t i = 0; i < WORDS; i++) {
            assert_true(ir_is_constant(builder, words[i], &actual.words[i]));
        }
        assert_results(&actual, inputs);
        ir_builder_destroy(builder);
    }
}

/* Each lane reads three doubles and writes a `results`. */
static ir_program *build_program(void) {
    ir_builder *builder = ir_builder_create();
    ir_value lane = ir_lane_index(builder);
    ir_address input = {ir_argument(builder, 0), ir_binary_word(builder, IR_MUL, lane, 24), 0,
                        false};
    ir_value halves[6];
    for (uint32_t i = 0; i < 6; i++, input.displacement += 4) {
        halves[i] = ir_load(builder, input);
    }
    ir_double inputs[3] = {{halves[0], halves[1]}, {halves[2], halves[3]}, {halves[4], halves[5]}};
    ir_double doubles[DOUBLES];
    ir_value words[2 * DOUBLES + WORDS];
    calculate(builder, inputs, doubles, words + 2 * DOUBLES);
    memcpy(words, doubles, sizeof doubles);

    ir_address output = {.pointer = ir_argument(builder, 1)};
    output.offset = ir_binary_word(builder, IR_MUL, lane, sizeof(results));
    for (uint32_t i = 0; i < BASE_COUNT(words); i++, output.displacement += 4) {
        ir_store(builder, output, words[i], IR_NONE);
    }
    return ir_finish(builder);
}

static void every_back_end_gives_what_c_gives(void **state) {
    (void)state;
    test_random random = {2};
    ir_program *program = build_program();
    for (backend_kind kind = 0; kind < BACKEND_KIND_COUNT; kind++) {
        for (uint64_t round = 0; round < test_scaled(ROUNDS) && backend_is_available(kind);
             round++) {
            double inputs[IR_MAX_LANES][3];
            for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
                random_inputs(&random, inputs[lane]);
            }
            test_memory memory = {0};
            memcpy(memory.input, inputs, sizeof inputs);
            test_run_backend(program, kind, &memory);
            for (uint32_t lane = 0; lane < backend_lanes(kind); lane++) {
                results actual;
                memcpy(&actual, memory.output + lane * sizeof actual, sizeof actual);
                assert_results(&actual, inputs[lane]);
            }
        }
    }
    ir_program_destroy(program);
}

static void a_chain_of_operations_stays_interleaved(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_value pointer = ir_argument(builder, 0);
    ir_double x = {ir_field(builder, pointer, 0), ir_field(builder, pointer, 4)};
    x = ir_double_sqrt(builder, x);
    uint32_t before = ir_instruction_count(builder);
    ir_double_sqrt(builder, x);
    assert_int_equal(ir_instruction_count(builder) - before, 4);
    ir_builder_destroy(builder);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(constants_fold_to_what_c_gives),
        cmocka_unit_test(every_back_end_gives_what_c_gives),
        cmocka_unit_test(a_chain_of_operations_stays_interleaved),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

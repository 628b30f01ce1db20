/* Random programs through the passes and every back end that this machine has. */
#include "random_program.h"

#include "testing.h"

static void compare_with_model(uint64_t count, uint32_t statements) {
    for (uint64_t seed = 0; seed < test_scaled(count); seed++) {
        ir_program *program =
            test_random_program(seed * 1000 + statements, (test_program_shape){statements, false});
        for (backend_kind kind = 0; kind < BACKEND_KIND_COUNT; kind++) {
            if (backend_is_available(kind) && !test_backend_matches_model(program, kind, seed)) {
                fail_msg("program %llu of %u statements", (unsigned long long)seed, statements);
            }
        }
        ir_program_destroy(program);
    }
}

static void short_programs_give_the_models_bits(void **state) {
    (void)state;
    compare_with_model(150, 25);
}

static void long_programs_give_the_models_bits(void **state) {
    (void)state;
    compare_with_model(40, 250);
}

static void compare_split_with_model(backend_kind kind, uint32_t lanes) {
    for (uint64_t seed = 0; seed < test_scaled(40); seed++) {
        ir_program *program = test_random_program(seed, (test_program_shape){100, false});
        if (!test_lanes_match_model(program, kind, lanes, seed)) {
            fail_msg("program %llu on %u lanes", (unsigned long long)seed, lanes);
        }
        ir_program_destroy(program);
    }
}

static void split_programs_give_the_models_bits(void **state) {
    (void)state;
    for (backend_kind kind = 0; kind < BACKEND_KIND_COUNT; kind++) {
        for (uint32_t lanes = 2 * backend_lanes(kind);
             backend_is_available(kind) && lanes <= IR_MAX_SPLIT_LANES; lanes *= 2) {
            compare_split_with_model(kind, lanes);
        }
    }
}

enum {
    ROW_SIZE = IR_MAX_SPLIT_LANES * 4,
    QUAD_SIZE = IR_QUAD_LANES * 4,
};

/* The first quad keeps its own inputs. The others get another's, or copies of the first's: then
 * every region that the first quad does not enter is skipped. */
static void run_beside(const ir_program *program, backend_kind kind, uint64_t seed, bool copies,
                       test_memory *memory) {
    test_random_memory(seed, memory);
    for (uint32_t i = 0; i < TEST_INPUT_SIZE / 2 && copies; i++) {
        memory->input[i] = memory->input[i / ROW_SIZE * ROW_SIZE + i % QUAD_SIZE];
    }
    test_run_backend(program, kind, memory);
}

static void a_quad_does_not_depend_on_its_neighbours(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < test_scaled(60); seed++) {
        ir_program *program = test_random_program(seed, (test_program_shape){120, true});
        test_memory alone;
        test_memory together;
        run_beside(program, BACKEND_INTERPRETER, seed, true, &alone);
        run_beside(program, backend_best(), seed, false, &together);
        for (uint32_t row = 0; row < TEST_OUTPUT_SIZE; row += ROW_SIZE) {
            if (memcmp(&alone.output[row], &together.output[row], QUAD_SIZE) != 0) {
                fail_msg("program %llu, at byte %u", (unsigned long long)seed, row);
            }
        }
        ir_program_destroy(program);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_programs_give_the_models_bits),
        cmocka_unit_test(long_programs_give_the_models_bits),
        cmocka_unit_test(split_programs_give_the_models_bits),
        cmocka_unit_test(a_quad_does_not_depend_on_its_neighbours),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

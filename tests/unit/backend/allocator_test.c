/* Programs that run out of registers, on every code generator that this machine has. */
#include "crowded_program.h"

#include "testing.h"
#include "unit/ir/random_program.h"

#include <stdlib.h>

static void compare_with_model(uint64_t count, uint32_t statements) {
    if (backend_best() == BACKEND_INTERPRETER) {
        skip();
    }
    const char *rounds = getenv("SOFTGL_TEST_ROUNDS");
    count *= rounds ? strtoull(rounds, NULL, 10) : 1;
    for (uint64_t seed = 0; seed < count; seed++) {
        ir_program *program = test_crowded_program(seed * 1000 + statements, statements);
        for (backend_kind kind = BACKEND_INTERPRETER + 1; kind < BACKEND_KIND_COUNT; kind++) {
            if (backend_is_available(kind) && !test_backend_matches_model(program, kind, seed)) {
                fail_msg("program %llu of %u statements", (unsigned long long)seed, statements);
            }
        }
        ir_program_destroy(program);
    }
}

static void short_crowded_programs_give_the_models_bits(void **state) {
    (void)state;
    compare_with_model(80, 40);
}

static void long_crowded_programs_give_the_models_bits(void **state) {
    (void)state;
    compare_with_model(25, 300);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(short_crowded_programs_give_the_models_bits),
        cmocka_unit_test(long_crowded_programs_give_the_models_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

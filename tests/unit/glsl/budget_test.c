/* What the budget of turns costs a loop. tests/gl/stopping has what it does. */
#include "ir/passes.h"
#include "ir/turns.h"
#include "shaders.h"

#include <stdio.h>

enum {
    LEAST_TURNS = 1 << 22
};

static glsl_program *link_loops(const char *loops) {
    char source[512];
    snprintf(source, sizeof source,
             V330 "in float x; uniform int n;" MAIN("float y = x; %s gl_PointSize = y;"), loops);
    return test_link(&(test_sources){.vertex = source});
}

static uint32_t most_turns(const char *header, const char *exit) {
    char loop[256];
    snprintf(loop, sizeof loop, "for (%s) { y = y * y + x; %s }", header, exit);
    glsl_program *linked = link_loops(loop);
    const ir_program *program = linked->stages[IR_STAGE_VERTEX].shader.program;
    uint32_t turns = 0;
    for (uint32_t i = 1, start = 0; i < program->count; i++) {
        start = program->instructions[i].opcode == IR_LOOP ? i : start;
        if (program->instructions[i].opcode == IR_END_LOOP) {
            turns = ir_most_turns(program, start, i);
        }
    }
    glsl_program_destroy(linked);
    return turns;
}

static void usual_counters_bound_their_loops(void **state) {
    (void)state;
    static const char *const headers[] = {
        "int i = 0; i < 100; i++",           "int i = 1; i <= 100; i++",
        "int i = 100; i > 0; i--",           "int i = 149; i >= -50; i -= 2",
        "uint i = 0u; i < 300u; i += 3u",    "uint i = 100u; i > 0u; i--",
        "int i = -50; i != 50; i++",         "float f = 0.; f < 25.; f += .25",
        "float f = 50.; f >= .5; f -= .5",   "int i = 0; i < min(n, 100); i++",
        "int i = 0; y < 9. && i < 100; i++", "int i = 0; i < n && i < 100; i++",
    };
    for (size_t i = 0; i < BASE_COUNT(headers); i++) {
        assert_in_range(most_turns(headers[i], ""), 100, 130);
        assert_in_range(most_turns(headers[i], "if (y > 7.) break;"), 100, 130);
    }
    assert_in_range(most_turns("int i = 0;; i++", "if (i >= 99) break;"), 100, 130);
}

static void doubtful_counters_bound_nothing(void **state) {
    (void)state;
    static const char *const headers[] = {
        "int i = 0; i < n; i++",
        "int i = n; i < 100; i++",
        "int i = 0; i != 99; i += 2",
        "int i = 0; i != 99; i--",
        "int i = 0; i < 100; i += n",
        "int i = 0; i < 100 || y < 9.; i++",
        "int i = 0; i < max(n, 100); i++",
        "uint i = 99u; i > 0u; i -= 2u",
        "int i = 0; i < 0x7fffffff; i += 0x40000000",
        "float f = 0.; f < 1e8; f++",
    };
    for (size_t i = 0; i < BASE_COUNT(headers); i++) {
        assert_int_equal(most_turns(headers[i], ""), UINT32_MAX);
    }
}

static ir_value read_input(void *builder, uint32_t slot, ir_value vertex) {
    (void)vertex;
    return ir_load_lanes(builder, (ir_address){ir_argument(builder, 0), .displacement = slot});
}

static ir_value read_uniform(void *builder, uint32_t block, ir_value offset) {
    (void)block;
    return ir_load(builder, (ir_address){ir_argument(builder, 0), .offset = offset});
}

static void write_output(void *builder, uint32_t slot, ir_value value) {
    ir_store_lanes(builder, (ir_address){ir_argument(builder, 1), .displacement = slot}, value);
}

static void report_nothing(void *builder) {
    (void)builder;
}

static ir_loop_budget describe_budget(void *builder) {
    ir_address turns = {ir_argument(builder, 2), .is_mutable = true};
    return (ir_loop_budget){turns, LEAST_TURNS, report_nothing, builder};
}

/* How many more instructions the budget makes, of those that are uniform and of those that vary. */
typedef struct cost {
    int uniform, varying;
} cost;

static cost cost_of(const char *loops) {
    glsl_program *linked = link_loops(loops);
    cost total = {0};
    for (int sign = -1; sign <= 1; sign += 2) {
        ir_shader_hooks hooks = {.input = read_input,
                                 .uniform = read_uniform,
                                 .output = write_output,
                                 .loop_budget = sign > 0 ? describe_budget : NULL};
        ir_builder *builder = ir_builder_create();
        ir_inline(builder, linked->stages[IR_STAGE_VERTEX].shader.program, &hooks, builder);
        ir_program *program = ir_finish(builder);
        assert_true(ir_optimise(&program) && ir_vectorise(&program, TEST_LANES));
        for (uint32_t i = 1; i < program->count; i++) {
            bool is_uniform = program->instructions[i].flags & IR_IS_UNIFORM;
            *(is_uniform ? &total.uniform : &total.varying) += sign;
        }
        ir_program_destroy(program);
    }
    glsl_program_destroy(linked);
    return total;
}

static void short_loops_pay_nothing(void **state) {
    (void)state;
    cost paid = cost_of("for (int i = 0; i < 64; i++) for (int k = 0; k < 200 && y < 9.; k++)"
                        "    y = y * y + x;");
    assert_int_equal(paid.uniform, 0);
    assert_int_equal(paid.varying, 0);
}

static void the_count_is_uniform_unless_an_inner_loop_diverges(void **state) {
    (void)state;
    static const char *const loops[] = {
        "for (int i = 0; i < n; i++) for (int k = 0; k < n; k++) y = y * y + x;",
        "if (x > 0.) for (int i = 0; i < n; i++) y = y * y + x;",
        "while (y < 9.) y = y * y + x; for (int i = 0; i < n; i++) y = y * y + x;",
        "for (int i = 0; i < n && y < 9.; i++) y = y * y + x;",
        "for (int i = 0; i < 2000; i++) for (int k = 0; k < 2000 && y < 9.; k++) y = y * y + x;",
    };
    for (size_t i = 0; i < BASE_COUNT(loops); i++) {
        cost paid = cost_of(loops[i]);
        assert_true(paid.uniform > 0);
        assert_int_equal(paid.varying, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(usual_counters_bound_their_loops),
        cmocka_unit_test(doubtful_counters_bound_nothing),
        cmocka_unit_test(short_loops_pay_nothing),
        cmocka_unit_test(the_count_is_uniform_unless_an_inner_loop_diverges),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

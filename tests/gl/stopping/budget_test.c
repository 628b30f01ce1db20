/* A loop stops at the budget, in each invocation alone, and the owner is told. */
#include "stopping/stages.h"

#include <string.h>

enum {
    BUDGET = 1000,
    USUAL_BUDGET = 4194304,
};

/* Item i gives base + slope * i, but no more than `most`. */
typedef struct loop_case {
    const char *body;
    int base, slope, most;
    bool overruns;
} loop_case;

static const loop_case cases[] = {
    {"int n = item; while (true) n++; return n;", BUDGET, 1, INT32_MAX, true},
    {"int n = 0; do n++; while (item >= 0); return n;", BUDGET, 0, INT32_MAX, true},
    {"int n = 0; for (int i = 0; i < huge; i++) n++; return n;", BUDGET, 0, INT32_MAX, true},
    {"int n = 0; for (int i = 0; i < 2000000000; i++) n++; return n;", BUDGET, 0, INT32_MAX, true},
    /* Counters that look bounded, but wrap, stall or go the wrong way. */
    {"int n = 0; for (int i = 0x7ffffff0; i < 0x7fffffff; i += 2) n++; return n;", BUDGET, 0,
     INT32_MAX, true},
    {"int n = 0; for (uint i = 9u; i > 0u; i -= 2u) n++; return n;", BUDGET, 0, INT32_MAX, true},
    {"int n = 0; for (float f = 16777210.; f < 16777220.; f++) n++; return n;", BUDGET, 0,
     INT32_MAX, true},
    {"int n = 0; for (int i = 0; i < 10; i--) n++; return n;", BUDGET, 0, INT32_MAX, true},
    /* The items that leave in time are not touched by those that do not. */
    {"int n = 0; while (n < 50 * item + 1) n++; return n;", 1, 50, BUDGET, true},
    {"int n = 0; for (;;) { if (++n > 50 * item) return n; }return n;", 1, 50, BUDGET, true},
    /* An inner loop's overrun ends those around it. */
    {"int n = 0; for (;;) for (int i = 0; i < huge; i++) while (item >= 0) n++; return n;", BUDGET,
     0, INT32_MAX, true},
    /* An outer turn is 99 + 1, and then 4 * (99 + 1) + 1. */
    {"int n = 0; for (int i = 0; i < 900; i++) for (int k = 0; k < 99; k++) n++; return n;", 990, 0,
     INT32_MAX, true},
    {"int n = 0; for (;;) for (int i = 0; i < min(huge, 4); i++) for (int k = 0; k < 99; k++) n++;"
     "return n;",
     3 * 4 * 99, 0, INT32_MAX, true},
    /* Each of these is within the budget. */
    {"int n = 0; while (n < 963 + item) n++; return n;", 963, 1, INT32_MAX, false},
    {"int n = 0; while (n < 900 + item) n++; while (n < 1800 + item) n++; return n;", 1800, 1,
     INT32_MAX, false},
    {"int n = 0; for (int i = 0; i < 90; i++) for (int k = 0; k < 1000000; k++) {"
     "    if (k == min(huge, 9)) break; n++; } return n;",
     810, 0, INT32_MAX, false},
};

static const char *const stage_names[TEST_STAGE_COUNT] = {"vertex", "control", "evaluation",
                                                          "geometry", "fragment"};

static bool has_overrun(void) {
    return strstr(test_last_message(), "stopped at its budget") != NULL;
}

static void check_case(const loop_case *given, test_stage stage) {
    test_stage_program(stage, given->body);
    GLint results[TEST_ITEMS];
    test_draw_items(results);
    for (int item = 0; item < TEST_ITEMS; item++) {
        int expected = given->base + given->slope * item;
        if (results[item] != (expected < given->most ? expected : given->most)) {
            fail_msg("item %d of the %s shader gave %d on %s:\n%s", item, stage_names[stage],
                     results[item], glGetString(GL_RENDERER), given->body);
        }
    }
    assert_int_equal(has_overrun(), given->overruns);
    assert_true(!given->overruns || strstr(test_last_message(), stage_names[stage]));
    assert_no_gl_error();
}

static void on_each_backend(void (*check)(void)) {
    static const char *const backends[] = {"interpreter", "avx2", "avx512", "neon"};
    for (int i = 0; i < (int)(sizeof backends / sizeof *backends); i++) {
        softgl_context_desc desc = {
            .size = sizeof desc, .backend = backends[i], .threads = i + 1, .loop_budget = BUDGET};
        softgl_context *trial;
        if (softgl_create_context(&desc, &trial) == SOFTGL_OK) {
            softgl_destroy_context(trial);
            test_replace_context(desc);
            check();
        }
    }
}

static void check_all_cases(void) {
    for (size_t i = 0; i < sizeof cases / sizeof *cases; i++) {
        for (test_stage stage = 0; stage < TEST_STAGE_COUNT; stage++) {
            check_case(&cases[i], stage);
        }
    }
}

static void loops_stop_at_the_budget_in_every_stage(void **state) {
    (void)state;
    on_each_backend(check_all_cases);
}

/* Each item spends the outer loop's budget at its own rate. */
static void check_uneven_spending(void) {
    for (test_stage stage = 0; stage < TEST_STAGE_COUNT; stage++) {
        test_stage_program(stage, "int n = 0;"
                                  "for (int i = 0; i < huge; i++, n++) {"
                                  "    for (int k = 0; k < item; k++) n += 10000;"
                                  "    if (item % 3 == 0)"
                                  "        for (int k = 0; k < min(huge, 70); k++) n += 10000;"
                                  "}"
                                  "return n;");
        GLint results[TEST_ITEMS];
        test_draw_items(results);
        for (int item = 0; item < TEST_ITEMS; item++) {
            int inner = item + (item % 3 ? 0 : 70);
            int outer = (BUDGET + inner) / (inner + 1);
            assert_int_equal(results[item], outer * (inner * 10000 + 1));
        }
    }
}

static void an_invocation_pays_only_for_its_own_turns(void **state) {
    (void)state;
    on_each_backend(check_uneven_spending);
}

static void the_usual_budget_is_the_stated_one(void **state) {
    (void)state;
    test_framebuffer(GL_R32I, 1, 1);
    test_screen_program(GLSL_330 "out int n; void main() { for (n = 0;;) n++; }");
    test_draw_screen();
    GLint turns;
    glReadPixels(0, 0, 1, 1, GL_RED_INTEGER, GL_INT, &turns);
    assert_int_equal(turns, USUAL_BUDGET);
    assert_non_null(strstr(test_last_message(), "4194304 turns"));
}

static void a_shared_program_has_the_budget_of_the_context_that_draws(void **state) {
    (void)state;
    test_stage_program(TEST_FRAGMENT, "int n = 0; for (int i = 0; i < 5000; i++) n++; return n;");
    GLint results[TEST_ITEMS];
    test_draw_items(results);
    assert_int_equal(results[0], 5000);

    GLint program;
    glGetIntegerv(GL_CURRENT_PROGRAM, &program);
    test_replace_context(
        (softgl_context_desc){.share = softgl_get_current_context(), .loop_budget = BUDGET});
    glUseProgram((GLuint)program);
    test_framebuffer(GL_R32I, TEST_ITEMS, 1);
    glPatchParameteri(GL_PATCH_VERTICES, 1);
    test_draw_items(results);
    assert_int_equal(results[0], BUDGET);
}

static void a_helper_that_overruns_is_not_reported(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){.width = 1, .height = 1, .loop_budget = BUDGET});
    test_screen_program(GLSL_330 "out vec4 color; void main() {"
                                 "    float n = 0.0;"
                                 "    while (gl_FragCoord.x > 1.0) n++;"
                                 "    color = vec4(dFdx(n) == 1000.0);"
                                 "}");
    test_draw_screen();
    assert_pixel(0, 0, 0xffffffff);
    assert_false(has_overrun());
}

static void fixed_function_variants_keep_the_budget(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){
        .width = 1, .height = 1, .profile = SOFTGL_PROFILE_COMPATIBILITY, .loop_budget = 51});
    GLuint program = glCreateProgram();
    glAttachShader(program, test_shader(GL_FRAGMENT_SHADER,
                                        "void main() { gl_FragColor = vec4(0);"
                                        "    for (;;) gl_FragColor += gl_Color / 255.0; }"));
    test_link(program);
    glRectf(-1, -1, 1, 1);
    glFinish();
    assert_true(has_overrun());
    assert_pixel(0, 0, 0x33333333);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(loops_stop_at_the_budget_in_every_stage),
        gl_test(an_invocation_pays_only_for_its_own_turns),
        gl_test(the_usual_budget_is_the_stated_one),
        gl_test(a_shared_program_has_the_budget_of_the_context_that_draws),
        gl_test(a_helper_that_overruns_is_not_reported),
        gl_test(fixed_function_variants_keep_the_budget),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Control flow, calls and variables, with every lane taking its own path. */
#include "shaders.h"

/* Code that means the same in C and in GLSL, so that the C compiler says what it should give. */
#define BOTH(name, ...)                             \
    static const char name##_text[] = #__VA_ARGS__; \
    static int name(int n) {                        \
        __VA_ARGS__                                 \
    }

/* clang-format off */
BOTH(loop_jumps,
    int sum = 0;
    for (int i = 0; i < 9; i++) {
        if (i == n + 2) { break; }
        if (i % 3 == 1) { continue; }
        for (int j = 0; j < i; j++) {
            if (j * i > 20 + n) { return -sum; }
            sum += j;
        }
        sum += 100;
    }
    return sum;)

BOTH(outer_counter,
    int i;
    int turns = 0;
    for (i = 1; i < 7; i++, turns++) {
        if (i == n) { break; }
    }
    while (turns++ < n + 2) {
        if (turns == 8) { break; }
    }
    return i * 100 + turns;)

BOTH(do_loops,
    int sum = n;
    do {
        sum += 3;
        if (sum % 2 == 0) { continue; }
        sum *= 2;
    } while (sum < 20);
    for (;;) {
        if (++sum % 5 == 0) { return sum; }
    })

BOTH(switches,
    int sum = 0;
    for (int i = 0; i < 3; i++) {
        switch (n + i) {
        case 1: sum += 1; break;
        case 2:
        case 3: if (i == 1) { continue; } sum += 10; break;
        default: sum += 100; break;
        case 8: return -sum;
        }
        sum *= 2;
    }
    return sum;)

BOTH(chains,
    int a = 0;
    int b;
    if (n < 2 && ++a > 0) { b = 1; }
    else if (n < 4 || a++ > 0) { b = 2; }
    else if (n == 5) { return 55; }
    else { b = n == 6 ? a += 4 : (a -= 2, 7); }
    return a * 10 + b;)

BOTH(arrays,
    int a[8];
    for (int i = 0; i < 8; i++) { a[i] = i * i; }
    int k = n;
    a[k++ % 8] += 100;
    a[n * 3 % 8]--;
    return a[n] + a[7 - n] * k;)
/* clang-format on */

static void run_function(const char *globals, const char *body, const int expected[TEST_LANES]) {
    base_text source = {0};
    base_text_print(
        &source, V420 "flat out int r; %s int f(int n) { %s } void main() { r = f(gl_VertexID); }",
        globals, body);
    glsl_program *program =
        test_link(&(test_sources){.vertex = base_text_string(&source), .captured = {"r"}});
    test_world *world = test_new_world(program);
    test_run(program, IR_STAGE_VERTEX, world);
    for (int lane = 0; lane < TEST_LANES; lane++) {
        int value = (int)world->outputs[0][IR_SLOT_VARYING][lane];
        if (value != expected[lane]) {
            fail_msg("%s\nn = %d gives %d, not %d", body, lane, value, expected[lane]);
        }
    }
    glsl_program_destroy(program);
    base_text_free(&source);
}

static void check_against_c(const char *text, int (*function)(int)) {
    int expected[TEST_LANES];
    for (int lane = 0; lane < TEST_LANES; lane++) {
        expected[lane] = function(lane);
    }
    run_function("", text, expected);
}

static void control_flow_agrees_with_c(void **state) {
    (void)state;
    check_against_c(loop_jumps_text, loop_jumps);
    check_against_c(outer_counter_text, outer_counter);
    check_against_c(do_loops_text, do_loops);
    check_against_c(switches_text, switches);
    check_against_c(chains_text, chains);
    check_against_c(arrays_text, arrays);
}

static void cases_fall_through_until_a_jump(void **state) {
    (void)state;
    run_function("",
                 "int s = 0; switch (n) { case 0: s += 1; default: s += 10; if (n == 5) break;"
                 "case 2: s += 100; break; int late; case 3: late = 7; s = late; } return s;",
                 (int[]){111, 110, 100, 7, 110, 10, 110, 110});
}

static void many_early_returns_keep_their_order(void **state) {
    (void)state;
    base_text body = {0};
    for (int i = 0; i < 50; i++) {
        base_text_print(&body, "if (n * 7 <= %d) { if (n >= 0) return %d; }", i, i);
    }
    base_text_print(&body, "return -1;");
    run_function("", base_text_string(&body), (int[]){0, 7, 14, 21, 28, 35, 42, 49});
    base_text_free(&body);
}

static void arguments_are_copied_in_and_out(void **state) {
    (void)state;
    run_function("int g = 1; int change(int a, inout int b, out int c) {"
                 "  a++; b += a; g = 5; if (a > 4) return c; c = 9; return 1; }",
                 "int a = n; ivec2 v = ivec2(3); float c = 4.0; int d = change(a, v.y, c);"
                 "return a + 10 * v.y + 1000 * int(c) + 10000 * d * g;",
                 (int[]){59040, 59051, 59062, 59073, 84, 95, 106, 117});
    run_function("int add(int a, int b) { return a + b; }", "return add(add(n, 1), add(n, n));",
                 (int[]){1, 4, 7, 10, 13, 16, 19, 22});
    run_function("", "float whole; return int(modf(n * 0.75, whole) * 4) + 10 * int(whole);",
                 (int[]){0, 3, 12, 21, 30, 33, 42, 51});
}

static void unwritten_variables_are_zero_each_time(void **state) {
    (void)state;
    run_function("int g;",
                 "int s = g; for (int i = 0; i <= n; i++) { int a; int b[3]; bool c;"
                 "s += 1 + a + b[i % 3] + int(c); a = 5; b[(i + 1) % 3] = 5; c = true; } return s;",
                 (int[]){1, 2, 3, 4, 5, 6, 7, 8});
}

static void dynamic_indices_reach_every_kind_of_object(void **state) {
    (void)state;
    run_function("",
                 "ivec4 v = ivec4(0); v.wzyx[n % 4] = 1; return v.x + 2 * v.y + 3 * v.z + 4 * v.w;",
                 (int[]){4, 3, 2, 1, 4, 3, 2, 1});
    run_function("struct S { bool b; mat2 m; };",
                 "S s[2]; s[n % 2].m[n / 2 % 2][n / 4] = 1.0; s[1].b = true;"
                 "return int(dot(vec4(s[1].m), vec4(1, 2, 3, 4))) + 10 * int(s[n % 2].b);",
                 (int[]){0, 11, 0, 13, 0, 12, 0, 14});
    run_function("const int small[] = int[](5, 6, 7, 8);", "return small[n / 2];",
                 (int[]){5, 5, 6, 6, 7, 7, 8, 8});
    run_function("\n#define R(a) ivec4(a), ivec4(a + 1), ivec4(a + 2), ivec4(a + 3)\n"
                 "const ivec4 large[] = ivec4[](R(0), R(10), R(20), R(30));",
                 "return large[2 * n].z;", (int[]){0, 2, 10, 12, 20, 22, 30, 32});
}

static void indices_out_of_range_touch_nothing_else(void **state) {
    (void)state;
    run_function("struct S { int a[2]; int b; };",
                 "S s = S(int[](1, 2), 3); s.a[n - 2] += 10; return s.a[n - 2] + 100 * s.b;",
                 (int[]){300, 300, 311, 312, 300, 300, 300, 300});
    run_function("uniform int before = 1, a[3] = int[](5, 6, 7), after = 2;",
                 "return a[n - 1] + 0 * (before + after);", (int[]){7, 5, 6, 7, 7, 7, 7, 7});
}

static void discard_ends_every_loop_for_its_lane(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .fragment = V330 "uniform int zero; out int r; void main() { int n = gl_PrimitiveID % 8;"
                         "while (true) { if (n % 2 == 1) discard; else break; }"
                         "while (n != 8) { n += 2; r++; }"
                         "discard; for (int i = 0; i < 1; i += zero) { gl_FragDepth += 1; } }"});
    test_world *world = test_new_world(program);
    test_run(program, IR_STAGE_FRAGMENT, world);
    for (uint32_t lane = 0; lane < TEST_LANES; lane++) {
        assert_int_equal(world->discarded[lane], 1 + lane % 2);
        assert_true(lane % 2 || world->outputs[0][IR_SLOT_COLOR][lane] == (8 - lane) / 2);
    }
    glsl_program_destroy(program);
}

static void counted_loops_unroll_despite_jumps(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .fragment =
            V330 "uniform float w[4]; out float r; void main() { float a[4];"
                 "if (gl_FragCoord.x < 0) discard;"
                 "for (int i = 0; i < 4; i++) { a[i] = w[i]; }"
                 "for (int i = 0; i < 4; i++) { if (r > gl_FragCoord.y) continue; r += a[i]; } }"});
    assert_int_equal(test_count_instructions(program, IR_STAGE_FRAGMENT, IR_LOOP), 0);
    assert_int_equal(test_count_instructions(program, IR_STAGE_FRAGMENT, IR_GET), 0);
    glsl_program_destroy(program);
}

static void a_break_leaves_the_counter_alone(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .fragment =
            V330 "uniform float w[99]; out float r; void main() {"
                 "for (int i = 0; i < 99; i++) { r += w[i]; if (r > gl_FragCoord.y) break; } }"});
    assert_int_equal(test_count_instructions(program, IR_STAGE_FRAGMENT, IR_IF), 0);
    assert_int_equal(test_count_instructions(program, IR_STAGE_FRAGMENT, IR_SELECT), 0);
    glsl_program_destroy(program);
}

static void built_ins_set_their_out_arguments(void **state) {
    (void)state;
    run_function("",
                 "uint carry; int high, low, power; uaddCarry(uint(n), 0xfffffffcu, carry);"
                 "imulExtended(-n, 1 << 30, high, low); frexp(double(n), power); return int(carry) "
                 "+ 10 * power + 100 * high;",
                 (int[]){0, -90, -80, -80, -69, -169, -169, -169});
}

static void counters_are_named_by_binding_and_offset(void **state) {
    (void)state;
    run_function("layout(binding = 2, offset = 8) uniform atomic_uint a, b[3];"
                 "uint take(atomic_uint c[3], int i) { return atomicCounterDecrement(c[i]); }",
                 "return int(n < 4 ? atomicCounter(b[n]) : take(b, n % 3));",
                 (int[]){2012, 2016, 2020, 2020, 2015, 2019, 2011, 2015});
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(control_flow_agrees_with_c),
        cmocka_unit_test(cases_fall_through_until_a_jump),
        cmocka_unit_test(many_early_returns_keep_their_order),
        cmocka_unit_test(arguments_are_copied_in_and_out),
        cmocka_unit_test(unwritten_variables_are_zero_each_time),
        cmocka_unit_test(dynamic_indices_reach_every_kind_of_object),
        cmocka_unit_test(indices_out_of_range_touch_nothing_else),
        cmocka_unit_test(discard_ends_every_loop_for_its_lane),
        cmocka_unit_test(counted_loops_unroll_despite_jumps),
        cmocka_unit_test(a_break_leaves_the_counter_alone),
        cmocka_unit_test(built_ins_set_their_out_arguments),
        cmocka_unit_test(counters_are_named_by_binding_and_offset),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

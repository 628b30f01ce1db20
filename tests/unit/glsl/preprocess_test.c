/* The preprocessor and the lexer. A shader checks its own expansions, by #error or by an array
 * whose size is negative when a value is wrong. */
#include "shaders.h"

#define VS IR_STAGE_VERTEX
#define HOLDS(condition) "\nfloat check[(" condition ") ? 1 : -1];\n"
#define IF_HOLDS(condition) "\n#if !(" condition ")\n#error wrong\n#endif\n"

static void the_checks_can_fail(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, HOLDS("1 == 2"), "0:2(12): error: an array's size must be positive, not -1"},
        {VS, IF_HOLDS("1 == 2"), "0:3(2): error: #error wrong"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void macros_expand_as_in_c(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, "#define A 2\n#define B (A + 1)" HOLDS("B * A == 6"), NULL},
        {VS, "#define F(a, b) a - b" HOLDS("F(F(9, 2), (1, 3)) == 4"), NULL},
        {VS, "#define F() 4\nconst int F = 1;" HOLDS("F() + F == 5"), NULL},
        {VS, "#define F (x)\nconst int x = 3;" HOLDS("F == 3"), NULL},
        {VS, "const int A = 1;\n#define A (A + 1)" HOLDS("A == 2"), NULL},
        {VS, "const int A = 1;\n#define A B\n#define B A\n#define I(x) x" HOLDS("I(A) == 1"), NULL},
        {VS, "#define F(x) x * 2\n#define G F" HOLDS("G\n(\n3\n) == 6"), NULL},
        {VS, "#define J(a, b) a ## b\n#define N 7\nconst int N1 = 3;" HOLDS("J(N, 1) == 3"), NULL},
        {VS, "#define J(a, b, c) a ## b ## c" HOLDS("J(1, , 2) + J(, , 3) == 15"), NULL},
        {VS, "#define A 1\n#undef A\n#define A 2\n#define A  2" HOLDS("A == 2"), NULL},
        {VS, "#define A 1 + \\\n 2" HOLDS("A == 3"), NULL},
        {VS, "#define A 1\n#define A 2", "0:2(9): error: the macro 'A' is already defined"},
        {VS, "#define F(a) a\nF(1, 2)", "0:2(1): error: the macro 'F' takes 1 argument"},
        {VS, "#define F(a) a\nF(1", "0:2(1): error: the call of macro 'F' has no ')'"},
        {VS, "#define F(a, a) a", "0:1(14): error: expected a new parameter name, not 'a'"},
        {VS, "#define GL_X", "0:1(9): error: the macro name 'GL_X' is reserved"},
        {VS, "#undef __LINE__", "0:1(8): error: the macro name '__LINE__' is reserved"},
        {VS, "#define J(a, b) a ## b\nJ(+, x)", "0:2(3): error: '##' makes '+x'"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void conditions_choose_one_arm(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, IF_HOLDS("1 + 2 * 3 == 7 && -7 / 2 == -3 && 7 % 4 == 3 && (1 << 4 | 3 ^ 1) == 18"),
         NULL},
        {VS, IF_HOLDS("~0 == -1 && 010 == 8 && 0x1f == 31 && 2 >= 2 && !(2 > 2) && UNKNOWN == 0"),
         NULL},
        {VS, "#define A\n" IF_HOLDS("defined A && defined(A) && !defined B"), NULL},
        {VS, IF_HOLDS("1 || 1 / 0"), NULL},
        {VS,
         "#if 0\n#if 1\n#error\n#else\n#error\n#endif\n' $\n#nonsense\n#elif "
         "1\n#else\n#error\n#endif",
         NULL},
        {VS, "#if 1\n#elif 1 / 0\n#endif", NULL},
        {VS, "#if 1 / 0\n#endif", "0:1(10): error: division by zero"},
        {VS, "#if 1.5\n#endif", "0:1(5): error: expected a 32-bit integer"},
        {VS, "\n#ifdef A", "0:2(2): error: #if has no #endif"},
        {VS, "#if 0\n#else\n#elif 1\n#endif", "0:3(2): error: #elif follows #else"},
        {VS, "#endif", "0:1(2): error: #endif has no #if"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void versions_and_extensions_are_checked(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, IF_HOLDS("__VERSION__ == 110 && !defined GL_core_profile"), NULL},
        {VS, "// first\n #version 330 core" IF_HOLDS("__VERSION__ == 330 && GL_core_profile"),
         NULL},
        {VS, "#version 430", "0:1(10): error: version '430' is not supported"},
        {VS,
         "#version 300 es" IF_HOLDS("__VERSION__ == 300 && GL_ES && !defined GL_ARB_gpu_shader5"),
         NULL},
        {VS, "#version 330 es", "0:1(10): error: version '330 es' is not supported"},
        {VS, "int a;\n#version 330", "0:2(2): error: #version must come first"},
        {VS,
         V130
         "#extension GL_ARB_explicit_attrib_location : enable\nlayout(location = 1) in vec4 a;",
         NULL},
        {VS, V140 "layout(location = 1) in vec4 a;", "0:2(8): error: 'location' is not a layout"},
        {VS, "#extension GL_no_such : enable", NULL},
        {VS, "#extension GL_no_such : require", "0:1(12): error: the extension 'GL_no_such'"},
        {VS, "#extension all : enable", "0:1(18): error: 'enable' is not a behavior for 'all'"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void line_directives_move_positions(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, "\n\n" HOLDS("__LINE__ == 4 && __FILE__ == 0"), NULL},
        {VS, V150 "#line 10 3\n  @", "3:11(3): error: the character '@'"},
        {VS, V330 "#line 10\n  @", "0:10(3): error: the character '@'"},
        {VS, "/* a\nb */ #define A @\n\n A", "0:4(2): error: the character '@'"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void source_compiles_as_people_save_it(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, "\xef\xbb\xbf#version 330\r\n#define A 1\r\n" HOLDS("A == 1 && __LINE__ == 4"), NULL},
        {VS, "#define A 1\r#define B 2\r" IF_HOLDS("A + B == 3"), NULL},
        {VS, "// caf\xc3\xa9 \xff ' \" \\\nconst int a = 1; /* \x01\x80 */" HOLDS("a == 1"), NULL},
        {VS, "\xff\xfe#", "0:1(1): error: the text seems to be UTF-16; save it as UTF-8"},
        {VS, "\xfe\xff", "0:1(1): error: the text seems to be UTF-16; save it as UTF-8"},
        {VS, "int caf\xc3\xa9;", "0:1(8): error: the byte 0xc3 is allowed only in comments"},
        {VS, "\n /* open", "0:2(2): error: the comment never ends"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void literals_have_their_values(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, V330 HOLDS("floatBitsToInt(0.1) == 0x3dcccccd && 1.5e2 == 150. && .25f == 25e-2"),
         NULL},
        {VS, V330 HOLDS("floatBitsToInt(1e-45) == 1 && isinf(1e99999999999)"), NULL},
        {VS, V330 HOLDS("0xffffffff == -1 && 4294967295u == ~0u && 017 == 15 && 0xe+1 == 15"),
         NULL},
        {VS, V330 "int a = 4294967296;", "0:2(9): error: '4294967296' does not fit in 32 bits"},
        {VS, V330 "int a = 09;", "0:2(9): error: '09' is not a valid number"},
        {VS, V330 "float a = 1e;", "0:2(11): error: '1e' is not a valid number"},
    };
    TEST_CHECK_COMPILES(cases);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_checks_can_fail),
        cmocka_unit_test(macros_expand_as_in_c),
        cmocka_unit_test(conditions_choose_one_arm),
        cmocka_unit_test(versions_and_extensions_are_checked),
        cmocka_unit_test(line_directives_move_positions),
        cmocka_unit_test(source_compiles_as_people_save_it),
        cmocka_unit_test(literals_have_their_values),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

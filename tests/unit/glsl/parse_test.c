/* What the parser accepts, and the place and cause that it gives for what it refuses. */
#include "shaders.h"

#define VS IR_STAGE_VERTEX
#define GS IR_STAGE_GEOMETRY
#define FS IR_STAGE_FRAGMENT
#define TCS IR_STAGE_CONTROL
#define TES IR_STAGE_EVALUATION

static void expressions_are_typed(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, V330 MAIN("missing = 1;"), "0:3(1): error: 'missing' is not a declared variable"},
        {VS, V330 MAIN("int a = 1.0;"),
         "0:3(9): error: the initializer must be 'int', not 'float'"},
        {VS, V110 MAIN("float a = 1;"),
         "0:3(11): error: the initializer must be 'float', not 'int'"},
        {VS, V120 MAIN("float a = 1; vec2 b = ivec2(1) * a;"), NULL},
        {VS, V330 MAIN("vec2(1) + vec3(1);"),
         "0:3(9): error: '+' cannot be applied to 'vec2' and 'vec3'"},
        {VS, V330 MAIN("mat2x3(1) * vec3(1);"),
         "0:3(11): error: '*' cannot be applied to 'mat2x3' and 'vec3'"},
        {VS, V330 MAIN("1 + 1u;"), "0:3(3): error: '+' cannot be applied to 'int' and 'uint'"},
        {VS, V120 MAIN("1 % 2;"), "0:3(3): error: '%' needs GLSL 130"},
        {VS, V330 MAIN("int a; a += 1.0;"), "0:3(10): error: '+=' gives 'float'"},
        {VS, V330 MAIN("if (1) {}"), "0:3(5): error: a condition must be 'bool', not 'int'"},
        {VS, V330 MAIN("vec2(1).z;"), "0:3(9): error: 'vec2' has no member 'z'"},
        {VS, V330 MAIN("vec4(1).xg;"), "0:3(9): error: 'vec4' has no member 'xg'"},
        {VS, V330 MAIN("vec2 a; a.xx = a;"), "0:3(9): error: a swizzle of 'a' that repeats"},
        {VS, V330 MAIN("float a[2]; a[2];"), "0:3(15): error: the index 2 is outside 0 to 1"},
        {VS, V330 MAIN("float a[]; a[gl_VertexID];"),
         "0:3(14): error: the index into an array with no size"},
        {VS, V330 MAIN("const int a = 1; a++;"), "0:3(18): error: 'a' is read-only"},
        {VS, V330 MAIN("vec3(1, 2);"),
         "0:3(1): error: the 'vec3' constructor needs 3 components, not 2"},
        {VS, V330 MAIN("vec2(1, 2, 3);"), "0:3(12): error: the 'vec2' constructor has too many"},
        {VS, V330 MAIN("float[2](1, 2)[0]; float[2] a;"), NULL},
    };
    TEST_CHECK_COMPILES(cases);
}

static void calls_choose_one_overload(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, V330 MAIN("dot(vec2(1), vec3(1));"),
         "0:3(1): error: no overload of 'dot' takes (vec2, vec3)"},
        {VS, V330 MAIN("dFdx(1.0);"), "0:3(1): error: there is no function 'dFdx'"},
        {VS, V120 MAIN("round(1.0);"), "0:3(1): error: there is no function 'round'"},
        {VS, V330 MAIN("max(1, 2.0); pow(2, 3);"), NULL},
        {VS, V330 "void f(int a, float b); void f(float a, int b); void g() { f(1, 1); }",
         "0:2(60): error: more than one overload"},
        {VS, V330 "float sin(vec2 a); float b = sin(1.0);",
         "0:2(30): error: no overload of 'sin' takes (float)"},
        {VS, V330 "void f(out int a); void g() { f(1); }",
         "0:2(33): error: only a variable or its parts"},
        {VS, V330 "void f() {} void f() {}", "0:2(18): error: 'f()' is already defined"},
        {VS, V330 "int f() { return 1.0; }", "0:2(11): error: 'f' must return 'int', not 'float'"},
        {VS, V330 "uniform sampler2D s; vec4 a = texture(s, vec2(0), 1.0);",
         "0:2(31): error: no overload of 'texture'"},
        {FS, V330 "uniform sampler2D s; uniform ivec2 o; vec4 a = textureOffset(s, vec2(0), o);",
         "0:2(74): error: argument 3 of 'textureOffset' must be a constant"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void statements_and_names_follow_the_grammar(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, V330 MAIN("int a = 1 }"), "0:3(11): error: expected ';', not '}'"},
        {VS, V330 MAIN("vec5 a;"), "0:3(1): error: expected a type, not 'vec5'"},
        {VS, V330 MAIN("int class;"), "0:3(5): error: 'class' is a reserved word"},
        {VS, V120 MAIN("int flat, uint, layout;"), NULL},
        {VS, V330 MAIN("int gl_a;"), "0:3(5): error: cannot declare 'gl_a'"},
        {VS, V330 MAIN("int a; { int a = a; } int a;"), "0:3(27): error: 'a' is already declared"},
        {VS, V330 MAIN("break;"), "0:3(1): error: 'break' is not inside a loop or switch"},
        {VS, V330 MAIN("switch (1) { case 1: continue; }"),
         "0:3(22): error: 'continue' is not inside a loop"},
        {VS, V330 MAIN("switch (1) { case 1: case 2 - 1: break; }"),
         "0:3(22): error: the switch already has 'case 1'"},
        {VS, V330 MAIN("discard;"), "0:3(1): error: only a fragment shader can 'discard'"},
        {VS, V330 "struct S { int a; float a; };",
         "0:2(25): error: 'S' already has a member named 'a'"},
        {VS, V330 "uniform int n; float a[n];",
         "0:2(24): error: an array's size must be a constant"},
        {VS, V330 "float a[2][2];", "0:2(8): error: GLSL 330 has no arrays of arrays"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void qualifiers_suit_their_storage(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, V330 "flat in vec4 a;",
         "0:2(1): error: 'flat' cannot qualify a vertex shader's input"},
        {VS, V330 "out flat int a;", "0:2(5): error: 'flat' is out of order"},
        {VS, V330 "in bool a;", "0:2(9): error: 'a' cannot have type 'bool'"},
        {FS, V330 "in ivec2 a;", "0:2(10): error: 'a' has integers, so it must be flat"},
        {FS, V330 "out mat2 a;", "0:2(10): error: 'a' cannot have type 'mat2'"},
        {FS, V330 "layout(index = 1) out vec4 a;",
         "0:2(1): error: 'a' has an index but no location"},
        {VS, V330 "sampler2D a;", "0:2(11): error: 'a' cannot have type 'sampler2D'"},
        {VS, V330 "in vec4 a; void f() { a.x = 1.0; }", "0:2(23): error: 'a' is read-only"},
        {VS, V330 MAIN("uniform int a;"),
         "0:3(1): error: 'uniform' cannot qualify anything inside a function"},
        {FS, V110 "void f() { gl_FragColor = vec4(0); gl_FragData[0] = vec4(0); }",
         "0:2(36): error: a shader cannot write both"},
        {VS, V330 MAIN("gl_ClipDistance[8] = 0.0;"),
         "0:3(17): error: the index 8 is outside 0 to 7"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void blocks_and_geometry_inputs_are_checked(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, V330 "in B { vec4 a; };", "0:2(1): error: 'in' cannot qualify a block in this stage"},
        {VS, V330 "uniform B { sampler2D a; };",
         "0:2(23): error: 'a' cannot have type 'sampler2D'"},
        {VS, V330 "uniform B { vec4 a; }; int B;", "0:2(28): error: 'B' is already declared"},
        {VS, V330 "uniform B { vec4 a; } b[2]; vec4 c = b[gl_VertexID].a;",
         "0:2(40): error: the index into an array of uniform blocks"},
        {VS, V330 "uniform B { vec4 a; } b; bool c = b == b;",
         "0:2(35): error: the block 'B' can be used only through"},
        {VS, V330 "out gl_PerVertex { vec4 gl_Position; }; float a = gl_PointSize;",
         "0:2(51): error: 'gl_PointSize' is not a declared"},
        {GS, V330 "in vec4 a;", "0:2(9): error: 'a' must be an array"},
        {GS, V330 "in vec4 a[2]; layout(triangles) in;",
         "0:2(15): error: the shader's inputs already have 2 vertices, not 3"},
        {GS, V330 "in vec4 a[]; layout(lines) in; float b[a.length() == gl_in.length() ? 1 : -1];",
         NULL},
        {GS, V330 "layout(max_vertices = 257) out;",
         "0:2(1): error: max_vertices must be 0 to 256, not 257"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void version_4_converts_and_ranks(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, V420 MAIN("uint a = 1; double b = a * 1.5; dmat2 c = mat2(1); max(1, 2u);"), NULL},
        {VS, V420 MAIN("float a = 1.0lf;"),
         "0:3(11): error: the initializer must be 'float', not 'double'"},
        {VS, V330 MAIN("1.0lf;"), "0:3(1): error: the suffix 'lf' needs GLSL 400"},
        {VS, V420 "int f(float a); void f(double a); int b = f(1);", NULL},
        {VS, V420 "void f(float a); void f(uint a); void g() { f(1); }",
         "0:2(45): error: more than one overload"},
        {VS, V420 "const mat2 a[] = {{{1, 2}, vec2(3)},}; float b[int(a[0][0].y) - a.length()];",
         NULL},
        {VS, V420 "vec3 a = {1, 2};", "0:2(10): error: the list has too few items for 'vec3'"},
        {VS, V420 MAIN("const int a = gl_VertexID; a = 1;"), "0:3(28): error: 'a' is read-only"},
        {FS, V420 "in double a;", "0:2(11): error: 'a' has doubles, so it must be flat"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void tessellation_shaders_keep_to_their_own_vertices(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {TCS, V420 MAIN("gl_out[0].gl_PointSize = 1;"),
         "0:3(1): error: 'gl_PointSize' can be written only at the index gl_InvocationID"},
        {TCS, V420 MAIN("if (true) barrier();"),
         "0:3(11): error: barrier() must be a statement of main()"},
        {TCS, V420 MAIN("{ barrier(); } return; barrier();"),
         "0:3(24): error: barrier() must be a statement of main()"},
        {TCS, V420 "out float a[3]; layout(vertices = 4) out;",
         "0:2(17): error: the shader's outputs already have 3 vertices, not 4"},
        {TCS, V110 "#extension GL_ARB_tessellation_shader : require\nlayout(vertices = 4) out;",
         NULL},
        {TES, V420 "patch out float a;", "0:2(1): error: 'patch' cannot qualify"},
        {TES, V420 "layout(cw) in; layout(ccw) in;",
         "0:2(16): error: an earlier layout gives another vertex order"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void opaque_types_have_their_rules(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {VS, V420 "uniform image2D a;", "0:2(17): error: the image 'a' needs a format"},
        {VS, V420 "layout(r32i) uniform uimage2D a;",
         "0:2(1): error: the format does not suit 'uimage2D'"},
        {VS, V420 "writeonly uniform image1D a; vec4 b = imageLoad(a, 0);",
         "0:2(49): error: 'imageLoad' cannot take 'a', which is writeonly"},
        {VS, V420 "writeonly uniform image1D a; void f(image1D b) { f(a); }",
         "0:2(52): error: the parameter lacks a memory qualifier"},
        {VS, V420 "uniform atomic_uint a;", "0:2(1): error: an atomic counter needs a binding"},
        {VS, V420 "layout(binding = 159) uniform sampler2D a[2];",
         "0:2(1): error: the binding 160 is outside 0 to 159"},
        {VS, V420 "subroutine int T(); subroutine(T) void f() {}",
         "0:2(32): error: 'f()' does not have the form of 'T()'"},
        {FS, V420 "uniform sampler2D s; vec4 a = textureGather(s, vec2(0), 4);",
         "0:2(57): error: the component must be 0, 1, 2 or 3"},
        {FS, V420 "float a; float b = interpolateAtCentroid(a);",
         "0:2(42): error: 'interpolateAtCentroid' takes an input"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void glsl_es_is_stricter(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {FS, ES100 "float a;", "0:2(1): error: 'float' has no default precision here"},
        {FS, ES100 MAIN("{ precision lowp float; float a; } float b;"),
         "0:3(36): error: 'float' has no default precision here"},
        {VS, ES300 "float a = 1;", "0:2(11): error: the initializer must be 'float', not 'int'"},
        {VS, ES300 "attribute vec4 a;",
         "0:2(1): error: 'attribute' is a reserved word in GLSL 300"},
        {VS, ES300 "float sin(int a);",
         "0:2(7): error: GLSL ES does not let a shader redefine 'sin'"},
        {VS, ES100 "float sin(int a); const float b = sin(1.0);", NULL},
        {VS, ES300 "out int a;", "0:2(9): error: 'a' has integers, so it must be flat"},
        {FS, ES100 MAIN("dFdx(1.0);"), "0:3(1): error: there is no function 'dFdx'"},
    };
    TEST_CHECK_COMPILES(cases);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(expressions_are_typed),
        cmocka_unit_test(calls_choose_one_overload),
        cmocka_unit_test(statements_and_names_follow_the_grammar),
        cmocka_unit_test(qualifiers_suit_their_storage),
        cmocka_unit_test(blocks_and_geometry_inputs_are_checked),
        cmocka_unit_test(version_4_converts_and_ranks),
        cmocka_unit_test(tessellation_shaders_keep_to_their_own_vertices),
        cmocka_unit_test(opaque_types_have_their_rules),
        cmocka_unit_test(glsl_es_is_stricter),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

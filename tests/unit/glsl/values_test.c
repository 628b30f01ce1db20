/* The values that operators, constructors and built-in functions give. */
#include "shaders.h"

#include <math.h>

typedef struct value_case {
    const char *expression; /* It makes a vec4, from the variables below. */
    float expected[4];
} value_case;

static const char variables[] = "Q float x = 0.5, y = -2.25; Q int i = -7, two = 2; Q uint u = 9u;"
                                "Q bool yes = true; Q vec4 v = vec4(1, 2, 3, 4);"
                                "Q vec3 n = vec3(0, 1, 0); Q mat2 m = mat2(1, 2, 3, 4);"
                                "Q mat2x3 w = mat2x3(1, 2, 3, 4, 5, 6);"
                                "Q mat4 big = mat4(2, 0, 0, 1, 0, 3, 1, 0, 1, 0, 4, 0, 0, 2, 0, 5);"
                                "Q double d = 1.0lf + 1e-12lf; Q dvec3 e = dvec3(3, 4, 12);"
                                "struct S { bool b; vec2 p[2]; };"
                                "Q S s = S(true, vec2[](vec2(1, 2), vec2(3, 4)));";

static void evaluate(const char *expression, const char *qualifier, uint32_t bits[4]) {
    base_text source = {0};
    base_text_print(&source,
                    V420 "#define Q %s\n%s void main() { %s vec4 r = %s; gl_Position = r; }",
                    qualifier, variables, strcmp(qualifier, "const") ? "" : "const", expression);
    glsl_program *program = test_link(&(test_sources){.vertex = base_text_string(&source)});
    test_world *world = test_new_world(program);
    test_run(program, IR_STAGE_VERTEX, world);
    for (int i = 0; i < 4; i++) {
        bits[i] = world->outputs[0][IR_SLOT_POSITION + i][0];
    }
    glsl_program_destroy(program);
    base_text_free(&source);
}

/* Each case runs twice: on uniforms, and as a constant expression. */
static void check_values(const value_case *cases, size_t count) {
    for (size_t i = 0; i < 2 * count; i++) {
        const value_case *given = &cases[i / 2];
        uint32_t bits[4];
        evaluate(given->expression, i % 2 ? "const" : "uniform", bits);
        for (int j = 0; j < 4; j++) {
            float value = base_bits_float(bits[j]);
            if (!(fabsf(value - given->expected[j]) <= 1e-4F)) {
                fail_msg("%s: component %d is %g, not %g", given->expression, j, (double)value,
                         (double)given->expected[j]);
            }
        }
    }
}

static void operators_follow_their_types(void **state) {
    (void)state;
    static const value_case cases[] = {
        {"v * x + y - v / 4", {-2, -1.75F, -1.5F, -1.25F}},
        {"vec4(i / two, u % 4u, -i, uint(i) / 0x40000000u)", {-3, 1, 7, 3}},
        {"vec4(i >> 1, uint(i) >> 30, two << 3, ~i)", {-4, 3, 16, 6}},
        {"vec4(u << 33, u >> 34u, 1 << two + 32, 0)", {18, 2, 4, 0}},
        {"vec4(u & 3u, u | 6u, u ^ 1u, 1 + two * 3 - 4 - 1)", {1, 15, 8, 2}},
        {"vec4(i < two, uint(i) < u, x >= 0.5, i <= -8)", {1, 0, 1, 0}},
        {"vec4(yes && !yes, yes || !yes, yes ^^ yes, yes == (i > 0))", {0, 1, 0, 0}},
        {"vec4(v == v, v != v.xyzz, s == s, s != S(false, s.p))", {1, 1, 1, 1}},
        {"yes ? v.wzyx : v", {4, 3, 2, 1}},
        {"vec4(m * v.xy, v.xy * m)", {7, 10, 5, 11}},
        {"vec4(m * m)", {7, 10, 15, 22}},
        {"vec4((w * m)[1], (v.xyz * w).y)", {19, 26, 33, 32}},
        {"vec4(v[two], m[two - 1][two - 2], s.p[two - 1].y, v.wzy.yx[two - 1])", {3, 3, 4, 4}},
    };
    check_values(cases, BASE_COUNT(cases));
}

static void constructors_convert_and_fill(void **state) {
    (void)state;
    static const value_case cases[] = {
        {"vec4(int(y), uint(3.9), bool(x), float(uint(i) > 0u))", {-2, 3, 1, 1}},
        {"vec4(i)", {-7, -7, -7, -7}},
        {"vec4(yes, w)", {1, 1, 2, 3}},
        {"vec4(mat2(two))", {2, 0, 0, 2}},
        {"vec4(mat3(m)[1], mat3(m)[2].z)", {3, 4, 0, 1}},
        {"vec4(mat2(w))", {1, 2, 4, 5}},
        {"vec4(float[](x, i)[1], s.p.length(), bvec2(v.x, 0))", {-7, 2, 1, 0}},
    };
    check_values(cases, BASE_COUNT(cases));
}

static void common_functions_match_their_definitions(void **state) {
    (void)state;
    static const value_case cases[] = {
        {"vec4(radians(180 * x), degrees(x), atan(y, x), pow(v.z, x))",
         {1.570796F, 28.64789F, -1.352127F, 1.732051F}},
        {"vec4(sin(x), cos(x), exp(x), log2(v.w))", {0.479426F, 0.877583F, 1.648721F, 2}},
        {"vec4(abs(y), abs(i), sign(y), sign(i))", {2.25F, 7, -1, -1}},
        {"vec4(sign(x), sign(n.x), sign(two), sign(two - 2))", {1, 0, 1, 0}},
        {"vec4(floor(y), ceil(y), trunc(y), fract(y))", {-3, -2, -2, 0.75F}},
        {"vec4(roundEven(x), roundEven(x + 1), mod(y, 2.0), inversesqrt(v.w))",
         {0, 2, 1.75F, 0.5F}},
        {"vec4(min(x, y), max(i, two), min(uint(i), u), clamp(i, -3, 3))", {-2.25F, 2, 9, -3}},
        {"clamp(v, 1.5, 3.5)", {1.5F, 2, 3, 3.5F}},
        {"vec4(max(0.0, sqrt(y)), max(sqrt(y), 0.0), isnan(sqrt(y)), isinf(x / n.x))",
         {0, 0, 1, 1}},
        {"vec4(mix(v.xy, v.zw, 0.25), mix(v.xy, v.zw, bvec2(yes, false)))", {1.5F, 2.5F, 3, 2}},
        {"step(2.0, v)", {0, 1, 1, 1}},
        {"smoothstep(1.0, 3.0, v - x)", {0, 0.15625F, 0.84375F, 1}},
        {"vec4(floatBitsToInt(x) >> 23, intBitsToFloat(two << 29), 0, 0)", {126, 2, 0, 0}},
        {"vec4(lessThan(v.xy, vec2(2)), greaterThanEqual(ivec2(i, two), ivec2(2)))", {1, 0, 0, 1}},
        {"vec4(any(bvec2(n)), all(bvec2(n)), not(equal(n.xy, v.xx)))", {1, 0, 1, 0}},
    };
    check_values(cases, BASE_COUNT(cases));
}

static void geometric_and_matrix_functions_match_their_definitions(void **state) {
    (void)state;
    static const value_case cases[] = {
        {"vec4(length(v.zw), distance(v.xy, v.zy), dot(v, v), length(y))", {5, 2, 30, 2.25F}},
        {"vec4(normalize(v.zw), normalize(y), 0)", {0.6F, 0.8F, -1, 0}},
        {"vec4(cross(v.xyz, v.wzy), faceforward(x, x, x))", {-5, 10, -5, -0.5F}},
        {"vec4(reflect(v.xyz, n), 0)", {1, -2, 3, 0}},
        {"vec4(refract(vec2(0.6, -0.8), n.xy, x), refract(vec2(0.6, -0.8), n.xy, 2.0))",
         {0.3F, -0.953939F, 0, 0}},
        {"vec4(matrixCompMult(m, m))", {1, 4, 9, 16}},
        {"vec4(outerProduct(v.xyz, v.zw)[1], transpose(w)[2].x)", {4, 8, 12, 3}},
        {"vec4(determinant(m), determinant(mat3(big)), determinant(big), 0)", {-2, 24, 118, 0}},
        {"vec4(inverse(m))", {-2, 1, 1.5F, -0.5F}},
        {"inverse(big) * (big * v)", {1, 2, 3, 4}},
        {"vec4(inverse(mat3(big)) * (mat3(big) * v.xyz), 0)", {1, 2, 3, 0}},
    };
    check_values(cases, BASE_COUNT(cases));
}

static void doubles_keep_their_precision(void **state) {
    (void)state;
    static const value_case cases[] = {
        {"vec4((d - 1) * 1e12lf, (d * d - 1) * 1e12lf, (sqrt(d) - 1) * 1e12lf, fract(-d) > x)",
         {1.000089F, 2.000178F, 0.500044F, 1}},
        {"vec4(length(e), e[two], e.zy)", {13, 12, 12, 4}},
        {"vec4(int(-e.z / 5), double(uint(i)) > 4e9, bool(d), e == dvec3(3, 4, 12 * d))",
         {-2, 1, 1, 0}},
        {"vec4(inverse(dmat2(m) * d))", {-2, 1, 1.5F, -0.5F}},
        {"vec4(dmat3(w) * e, sign(-d))", {19, 26, 45, -1}},
        {"vec4(mod(e.z, 5), mix(e.x, e.y, 0.25lf), smoothstep(0, 16, e.y), clamp(e.z, 0, 7))",
         {2, 3.25F, 0.15625F, 7}},
        {"vec4(unpackDouble2x32(e.y) >> 20, packDouble2x32(uvec2(0, two << 29)), ldexp(e.x, two))",
         {0, 1025, 2, 12}},
    };
    check_values(cases, BASE_COUNT(cases));
}

static void bits_are_counted_and_packed(void **state) {
    (void)state;
    static const value_case cases[] = {
        {"vec4(bitCount(i), findLSB(u * 4), findMSB(i), findMSB(uint(i)))", {30, 2, 2, 31}},
        {"vec4(bitfieldExtract(i, 1, 3), bitfieldExtract(u, 2, 2), bitfieldInsert(u, 3u, 1, 2), "
         "bitfieldReverse(u) >> 28)",
         {-4, 2, 15, 9}},
        {"vec4(packUnorm4x8(v - 1.5) == 0xffff8000u, packSnorm2x16(vec2(y, x)) == 0x40008001u, "
         "packHalf2x16(v.xy) == 0x40003c00u, 0)",
         {1, 1, 1, 0}},
        {"vec4(unpackSnorm4x8(u + 0x7f80u).yz, unpackHalf2x16(u - 9 + 0xc0003800u))",
         {1, 0, 0.5F, -2}},
        {"vec4(fma(x, y, v.w), x.xx, v.length())", {2.875F, 0.5F, 0.5F, 4}},
    };
    check_values(cases, BASE_COUNT(cases));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(operators_follow_their_types),
        cmocka_unit_test(constructors_convert_and_fill),
        cmocka_unit_test(common_functions_match_their_definitions),
        cmocka_unit_test(geometric_and_matrix_functions_match_their_definitions),
        cmocka_unit_test(doubles_keep_their_precision),
        cmocka_unit_test(bits_are_counted_and_packed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

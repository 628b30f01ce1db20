/* The requests that texture functions make. */
#include "shaders.h"

static void print_values(base_text *text, const char *label, const ir_value *values, int count,
                         bool are_integers) {
    for (int i = 0; i < count && values[i] != TEST_ABSENT; i++) {
        double value =
            are_integers ? (double)(int32_t)values[i] : (double)base_bits_float(values[i]);
        base_text_print(text, "%s %g", i ? "" : label, value);
    }
}

static void describe(const ir_texture_request *request, base_text *text) {
    static const char *const operations[] = {"sample", "level",  "gradient", "fetch",
                                             "size",   "gather", "query"};
    bool are_integers = request->operation == IR_FETCH || request->operation == IR_TEXTURE_SIZE;
    base_text_print(text, "%s", operations[request->operation]);
    print_values(text, " at", request->coordinates, 4, are_integers);
    print_values(text, " against", &request->reference, 1, false);
    print_values(text, " level", &request->level, 1, are_integers);
    print_values(text, " dx", request->gradient_x, 3, false);
    print_values(text, " dy", request->gradient_y, 3, false);
    print_values(text, " offset", request->offsets, 3, true);
    if (request->component) {
        base_text_print(text, " component %u", request->component);
    }
}

static void check_lookup(ir_stage stage, const char *sampler, const char *call,
                         const char *expected) {
    base_text source = {0};
    base_text_print(&source,
                    V420 "uniform %s s; const vec4 p = vec4(2, 4, 6, 8);"
                         "void main() { %s = float(%s); }",
                    sampler, stage == IR_STAGE_VERTEX ? "gl_PointSize" : "gl_FragDepth", call);
    test_sources sources = {0};
    *(stage == IR_STAGE_VERTEX ? &sources.vertex : &sources.fragment) = base_text_string(&source);
    glsl_program *program = test_link(&sources);
    test_world *world = test_new_world(program);
    test_run(program, stage, world);

    base_text description = {0};
    describe(&world->request, &description);
    assert_string_equal(base_text_string(&description), expected);
    base_text_free(&description);
    base_text_free(&source);
    glsl_program_destroy(program);
}

static void arguments_go_to_their_places(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"sampler2D", "texture(s, p.xy)", "sample at 2 4"},
        {"sampler2DArray", "textureOffset(s, p.xyz, ivec2(-1, 1), 3)",
         "sample at 2 4 6 level 3 offset -1 1"},
        {"sampler1D", "textureProj(s, p.xy)", "sample at 0.5"},
        {"sampler2D", "texture2DProj(s, p)", "sample at 0.25 0.5"},
        {"sampler1DShadow", "texture(s, p.xyz)", "sample at 2 against 6"},
        {"sampler1DArrayShadow", "textureLod(s, p.xyz, 1)", "level at 2 4 against 6 level 1"},
        {"sampler2DShadow", "shadow2DProj(s, p)", "sample at 0.25 0.5 against 0.75"},
        {"samplerCubeShadow", "texture(s, p)", "sample at 2 4 6 against 8"},
        {"isampler1DArray", "textureGradOffset(s, p.xy, 5, 7, 1)",
         "gradient at 2 4 dx 5 dy 7 offset 1"},
        {"usampler3D", "texelFetchOffset(s, ivec3(p), 1, ivec3(3))",
         "fetch at 2 4 6 level 1 offset 3 3 3"},
        {"samplerBuffer", "texelFetch(s, 9)", "fetch at 9 level 0"},
        {"sampler2DMS", "texelFetch(s, ivec2(p), 3)", "fetch at 2 4 level 3"},
        {"samplerCube", "textureSize(s, 2)", "size level 2"},
    };
    for (size_t i = 0; i < BASE_COUNT(cases); i++) {
        check_lookup(IR_STAGE_FRAGMENT, cases[i][0], cases[i][1], cases[i][2]);
    }
}

static void other_stages_sample_the_base_level(void **state) {
    (void)state;
    check_lookup(IR_STAGE_VERTEX, "sampler2D", "texture(s, p.xy)", "level at 2 4 level 0");
}

static void samplers_are_numbered_as_the_stage_reads_them(void **state) {
    (void)state;
    glsl_program *program = test_link(
        &(test_sources){.fragment = V120
                        "struct S { float f; sampler2D t; }; uniform S s[3]; uniform samplerCube c;"
                        "uniform int n = 2; vec4 get(sampler2D t) { return texture2D(t, vec2(0)); }"
                        "void main() { if (false) textureCube(c, vec3(0));"
                        "gl_FragColor = get(s[n].t); }"});
    const glsl_linked_stage *stage = &program->stages[IR_STAGE_FRAGMENT];
    assert_int_equal(stage->shader.sampler_count, 3);

    test_world *world = test_new_world(program);
    test_run(program, IR_STAGE_FRAGMENT, world);
    assert_int_equal(stage->sampler_words[world->request.sampler] * 4,
                     test_find_resource(program->uniforms, "s[2].t")->offset);
    assert_int_equal(stage->sampler_types[world->request.sampler].target, IR_TEXTURE_2D);
    glsl_program_destroy(program);
}

static void version_4_gathers_and_queries(void **state) {
    (void)state;
    static const char *const cases[][3] = {
        {"samplerCubeArrayShadow", "texture(s, p, 9)", "sample at 2 4 6 8 against 9"},
        {"sampler2DShadow", "textureGatherOffset(s, p.xy, 9, ivec2(3))",
         "gather at 2 4 against 9 offset 3 3"},
        {"isampler2D", "textureGather(s, p.xy, 2)", "gather at 2 4 component 2"},
        {"sampler2DArrayShadow", "textureQueryLod(s, p.xy)", "query at 2 4"},
    };
    for (size_t i = 0; i < BASE_COUNT(cases); i++) {
        check_lookup(IR_STAGE_FRAGMENT, cases[i][0], cases[i][1], cases[i][2]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(arguments_go_to_their_places),
        cmocka_unit_test(other_stages_sample_the_base_level),
        cmocka_unit_test(samplers_are_numbered_as_the_stage_reads_them),
        cmocka_unit_test(version_4_gathers_and_queries),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Linking what OpenGL 4 adds: tessellation, separable programs, subroutines, counters, streams and
 * doubles in interfaces. */
#include "shaders.h"

#define EVALUATE "layout(quads, fractional_odd_spacing, cw) in;"
#define POINTS "layout(points) in; layout(points, max_vertices = 2) out;"

static void mismatches_fail_with_their_cause(void **state) {
    (void)state;
    static const struct {
        test_sources sources;
        const char *message;
    } cases[] = {
        {{.vertex = V420 MAIN(""), .control = V420 "layout(vertices = 1) out;" MAIN("")},
         "needs an evaluation shader"},
        {{.vertex = V420 MAIN(""), .evaluation = V420 MAIN("")},
         "does not declare its primitive mode"},
        {{.vertex =
              V420 "layout(location = 0) out dvec3 a; layout(location = 1) out int b;" MAIN("")},
         "'b' shares a location"},
        {{.vertex = V420 "layout(binding = 0) uniform atomic_uint a[2]; layout(binding = 0, offset "
                         "= 4) uniform atomic_uint b;" MAIN("")},
         "'b' overlaps another"},
        {{.vertex = V420
          "subroutine void T(); subroutine uniform T u; subroutine(T) void f() { u(); }" MAIN("")},
         "'f()' is recursive"},
        {{.vertex = V420 MAIN(""), .geometry = V420 POINTS MAIN("EmitStreamVertex(4);")},
         "a stream outside 0 to 3"},
        {{.vertex = V420 MAIN(""),
          .geometry = V420 POINTS "out int a; layout(stream = 1) out int b;" MAIN(""),
          .captured = {"a", "b"}},
         "the same buffer as another stream"},
        {{.vertex = ES300 "layout(location = 0) in vec4 a, b;" MAIN(""),
          .fragment = ES300 MAIN("")},
         "'b' shares a location"},
        {{.vertex = ES100 MAIN(""), .fragment = V110 MAIN("")}, "only with their own version"},
        {{.vertex = ES300 "uniform lowp int u;" MAIN(""),
          .fragment = ES300 "uniform int u;" MAIN("")},
         "'u' differ in their qualifiers"},
    };
    for (size_t i = 0; i < BASE_COUNT(cases); i++) {
        test_check_link_fails(&cases[i].sources, cases[i].message);
    }
}

static void a_control_shader_reads_back_its_outputs(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .vertex = V420 MAIN(""),
        .control = V420
        "layout(vertices = 3) out; out int own[], unread[]; patch out ivec2 p[2];" MAIN(
            "int n = gl_InvocationID; unread[gl_InvocationID] = 1; own[gl_InvocationID] = n + 10;"
            "p[n % 2][n / 2 % 2] = own[n];"),
        .evaluation =
            V420 EVALUATE "patch in ivec2 p[2];" MAIN("gl_Position = vec4(p[0], p[1]);")});
    const ir_tessellation *facts = &program->stages[IR_STAGE_EVALUATION].shader.tessellation;
    assert_int_equal(program->stages[IR_STAGE_CONTROL].shader.control_vertices, 3);
    assert_true(facts->domain == IR_DOMAIN_QUADS && facts->spacing == IR_SPACING_FRACTIONAL_ODD);
    assert_true(facts->is_clockwise && !facts->makes_points);

    test_world *world = test_new_world(program);
    test_run(program, IR_STAGE_CONTROL, world);
    for (uint32_t lane = 0; lane < TEST_LANES; lane++) {
        assert_int_equal(world->outputs[0][IR_SLOT_VARYING + 1][lane], 0);
        for (uint32_t word = 0; word < 4; word++) {
            bool is_chosen = word == lane % 2 * 2 + lane / 2 % 2;
            assert_int_equal(world->outputs[0][IR_SLOT_PATCH_VARYING + word][lane],
                             is_chosen ? lane + 10 : 0);
        }
    }
    glsl_program_destroy(program);
}

static void separable_stages_meet_by_location_or_name(void **state) {
    (void)state;
    glsl_program *first = test_link(&(test_sources){
        .vertex = V420 "out vec2 named; layout(location = 5) out float placed;" MAIN(
            "named = vec2(1); placed = 2;"),
        .request.is_separable = true});
    glsl_program *second = test_link(&(test_sources){
        .fragment =
            V420 "layout(location = 5) in float other; in vec2 named; in float missing;" MAIN(
                "gl_FragDepth = other + named.y + missing;"),
        .request.is_separable = true});
    uint16_t sources[IR_SLOT_COUNT];
    assert_false(glsl_match_stages(&first->stages[IR_STAGE_VERTEX],
                                   &second->stages[IR_STAGE_FRAGMENT], sources));
    assert_int_equal(sources[IR_SLOT_POSITION], IR_SLOT_POSITION);
    assert_int_equal(sources[IR_SLOT_VARYING], IR_SLOT_VARYING + 2);
    assert_int_equal(sources[IR_SLOT_VARYING + 1], IR_SLOT_VARYING + 1);
    assert_int_equal(sources[IR_SLOT_VARYING + 2], GLSL_NO_SLOT);
    glsl_program_destroy(first);
    glsl_program_destroy(second);
}

static void a_word_of_the_default_block_picks_the_subroutine(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .vertex = V420
        "subroutine void Other(); subroutine int T(inout int n); flat out int r;"
        "subroutine(Other) void idle() {} subroutine(T) int twice(inout int n) { return n *= 2; }"
        "subroutine(T) int five(inout int n) { return 5; } subroutine uniform T u[2];" MAIN(
            "int n = 4; r = u[gl_VertexID % 2](n); r += 100 * n;"),
        .captured = {"r"}});
    const glsl_subroutines *subroutines = &program->stages[IR_STAGE_VERTEX].subroutines;
    assert_string_equal(subroutines->names[2], "five");
    assert_int_equal(subroutines->location_count, 2);
    assert_int_equal(subroutines->uniforms[0].compatible_count, 2);

    test_world *world = test_new_world(program);
    world->uniforms[0][subroutines->first_word + 1] = 2;
    test_run(program, IR_STAGE_VERTEX, world);
    assert_int_equal(world->outputs[0][IR_SLOT_VARYING][0], 808);
    assert_int_equal(world->outputs[0][IR_SLOT_VARYING][1], 405);
    glsl_program_destroy(program);
}

static void bindings_are_reported(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .vertex = V420 "layout(binding = 3) uniform sampler1D s[2]; layout(binding = 7) uniform B "
                       "{ float f; } b[2];"
                       "layout(binding = 5, offset = 4) uniform atomic_uint; layout(binding = 5, "
                       "offset = 40) uniform;"
                       "layout(binding = 5) uniform atomic_uint unused, c[2];" MAIN(
                           "gl_Position = texture(s[0], b[1].f) * atomicCounter(c[0]);")});
    assert_int_equal(program->initial_uniforms[1], 4);
    assert_int_equal(program->blocks[1].binding, 8);
    assert_int_equal(program->counter_buffer_count, 1);
    assert_int_equal(program->counter_buffers[0].binding, 5);
    assert_int_equal(program->counter_buffers[0].size, 16);
    assert_int_equal(test_find_resource(program->uniforms, "c")->offset, 8);
    assert_null(test_find_resource(program->uniforms, "unused"));
    glsl_program_destroy(program);
}

static void feedback_skips_words_and_changes_buffer(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .vertex = V420 MAIN(""),
        .geometry = V420 POINTS
        "out int a; layout(stream = 2) out double b;" MAIN("a = 1; b = 2; EmitStreamVertex(2);"),
        .captured = {"gl_SkipComponents2", "a", "gl_NextBuffer", "b"}});
    assert_int_equal(program->feedback_buffer_count, 2);
    assert_int_equal(program->feedback[0].slots[1], GLSL_NO_SLOT);
    assert_int_equal(program->feedback[0].slots[2], IR_SLOT_VARYING);
    assert_int_equal(program->feedback[1].slot_count, 2);
    assert_int_equal(program->feedback[1].stream, 2);
    assert_int_equal(test_count_instructions(program, IR_STAGE_GEOMETRY, IR_OUTPUT), 2);
    glsl_program_destroy(program);
}

static void doubles_have_their_places_in_blocks_and_attributes(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .vertex = V420 "uniform B { float a; dvec3 b; double c[2]; layout(row_major) dmat3x2 m; };"
                       "layout(location = 1) in dmat2x3 wide; flat out dvec2 r;" MAIN(
                           "r = dvec2(m[2].y, wide[1].z);"),
        .captured = {"r"}});
    assert_int_equal(test_find_resource(program->uniforms, "b")->offset, 32);
    assert_int_equal(test_find_resource(program->uniforms, "c")->array_stride, 16);
    assert_int_equal(test_find_resource(program->uniforms, "m")->offset, 96);
    assert_int_equal(test_find_resource(program->uniforms, "m")->matrix_stride, 32);

    test_world *world = test_new_world(program);
    world->uniforms[1][(96 + 32 + 2 * 8 + 4) / 4] = 66;
    world->inputs[0][ir_attribute_slot(2, 5)][0] = 77;
    test_run(program, IR_STAGE_VERTEX, world);
    assert_int_equal(world->outputs[0][IR_SLOT_VARYING + 1][0], 66);
    assert_int_equal(world->outputs[0][IR_SLOT_VARYING + 3][0], 77);
    glsl_program_destroy(program);
}

static void precise_arithmetic_is_not_fused(void **state) {
    (void)state;
    glsl_program *program =
        test_link(&(test_sources){.vertex = V420 "in vec4 v; precise gl_PointSize;" MAIN(
                                      "float product = v.x * v.y; gl_PointSize = product + v.z; "
                                      "gl_Position.x = v.z * v.w + v.x;")});
    assert_int_equal(test_count_instructions(program, IR_STAGE_VERTEX, IR_FMA), 1);
    assert_int_equal(test_count_instructions(program, IR_STAGE_VERTEX, IR_FADD), 1);
    glsl_program_destroy(program);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mismatches_fail_with_their_cause),
        cmocka_unit_test(a_control_shader_reads_back_its_outputs),
        cmocka_unit_test(separable_stages_meet_by_location_or_name),
        cmocka_unit_test(a_word_of_the_default_block_picks_the_subroutine),
        cmocka_unit_test(bindings_are_reported),
        cmocka_unit_test(feedback_skips_words_and_changes_buffer),
        cmocka_unit_test(doubles_have_their_places_in_blocks_and_attributes),
        cmocka_unit_test(precise_arithmetic_is_not_fused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

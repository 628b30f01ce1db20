/* Linking: its errors, what it reports to OpenGL, and what passes between stages. */
#include "shaders.h"

#define TRIANGLES "layout(triangles) in; layout(points, max_vertices = 4) out;"

static void mismatches_fail_with_their_cause(void **state) {
    (void)state;
    static const struct {
        test_sources sources;
        const char *message;
    } cases[] = {
        {{.vertex = V330 "void f() {}"}, "the vertex shader has no 'main'"},
        {{.vertex = V330 "void f();" MAIN("f();")}, "'f()' is called but never defined"},
        {{.vertex = V330 "void f(); void g() { f(); } void f() { g(); }" MAIN("")}, "is recursive"},
        {{.vertex = V330 MAIN(""), .second_vertex = V330 MAIN("")}, "defined in more than one"},
        {{.vertex = V330 "struct S { int a; }; void f(S s);" MAIN(""),
          .second_vertex = V330 "struct S { vec4 a; }; void f(S s) {}"},
         "'f(S)' is declared differently"},
        {{.vertex = V110 MAIN("")}, "must write gl_Position"},
        {{.vertex = V110 "varying float v;" MAIN("gl_Position = vec4(0);"),
          .fragment = V110 "varying float v;" MAIN("gl_FragDepth = v;")},
         "'v' must be written if it is read"},
        {{.vertex = V330 "uniform int u;" MAIN(""), .fragment = V330 "uniform uint u;" MAIN("")},
         "'u' differ in type: 'int' and 'uint'"},
        {{.vertex = V330 "uniform int u = 1;" MAIN(""),
          .fragment = V330 "uniform int u = 2;" MAIN("")},
         "'u' differ in their initializers"},
        {{.vertex = V330 "float a[2];" MAIN(""),
          .second_vertex = V330 "float a[]; float b = a[2];"},
         "'a' has size 2, but its index 2 is used"},
        {{.vertex = V330 MAIN(""), .fragment = V330 "in float v;" MAIN("gl_FragDepth = v;")},
         "reads 'v', which is not an output"},
        {{.vertex = V330 "out float v;" MAIN(""), .fragment = V330 "flat in float v;" MAIN("")},
         "'v' is interpolated differently"},
        {{.vertex = V330 "out B { float a; };" MAIN(""),
          .fragment = V330 "in B { float b; };" MAIN("")},
         "'B' differ in their members"},
        {{.vertex = V330 MAIN(""), .geometry = V330 "layout(points) in;" MAIN("")},
         "does not declare its output primitive"},
        {{.geometry = V330 TRIANGLES MAIN("")}, "needs a vertex shader"},
        {{.vertex = V330 "layout(location = 13) in mat4 m;" MAIN("gl_Position = m[0];")},
         "the attribute 'm' does not fit"},
        {{.fragment =
              V330 "layout(location = 0) out float a[2]; layout(location = 1) out float b;" MAIN(
                  "a[0] = b;")},
         "'b' shares a location"},
        {{.vertex = V330 MAIN(""), .captured = {"v"}}, "cannot capture 'v'"},
        {{.vertex = V330 "out float v[2];" MAIN(""), .captured = {"v[2]"}},
         "cannot capture 'v[2]'"},
        {{.vertex = V330 "out float v[2];" MAIN(""), .captured = {"v", "v[1]"}}, "captured twice"},
    };
    for (size_t i = 0; i < BASE_COUNT(cases); i++) {
        test_check_link_fails(&cases[i].sources, cases[i].message);
    }
}

static int32_t location_of(glsl_resource_list list, const char *name) {
    const glsl_resource *resource = test_find_resource(list, name);
    return resource ? resource->location : -2;
}

static void layouts_come_before_bindings_and_the_rest_fill_gaps(void **state) {
    (void)state;
    static const glsl_binding bindings[] = {{"laid_out", 9, 0}, {"bound", 0, 0}, {"second", 0, 1}};
    glsl_program *program = test_link(&(test_sources){
        .vertex = V330 "in mat2 wide; in float unused, narrow, bound;"
                       "layout(location = 2) in float laid_out;" MAIN(
                           "gl_Position = vec4(wide[1].x, narrow, bound, laid_out + gl_VertexID);"),
        .fragment = V330 "out vec4 second, first;" MAIN("first = second = vec4(1);"),
        .request = {.attribute_bindings = bindings,
                    .attribute_binding_count = 2,
                    .output_bindings = bindings + 2,
                    .output_binding_count = 1}});
    assert_int_equal(location_of(program->attributes, "laid_out"), 2);
    assert_int_equal(location_of(program->attributes, "bound"), 0);
    assert_int_equal(location_of(program->attributes, "wide"), 3);
    assert_int_equal(location_of(program->attributes, "narrow"), 1);
    assert_int_equal(location_of(program->attributes, "gl_VertexID"), -1);
    assert_null(test_find_resource(program->attributes, "unused"));
    assert_int_equal(location_of(program->outputs, "first"), 0);
    assert_int_equal(test_find_resource(program->outputs, "second")->index, 1);

    test_world *world = test_new_world(program);
    world->inputs[0][4 * 4][0] = 77;
    test_run(program, IR_STAGE_VERTEX, world);
    assert_int_equal(world->outputs[0][IR_SLOT_POSITION][0], 77);
    glsl_program_destroy(program);
}

static void each_stage_has_a_tight_range_of_uniforms(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .vertex = V330
        "uniform float both = 2, unused; uniform mat2 own;" MAIN("gl_Position = vec4(own) * both;"),
        .fragment = V330 "struct S { bool on; vec2 p[2]; }; uniform S s[2]; uniform float both;"
                         "out vec2 c;" MAIN("c = s[0].p[1] * both; s.length();")});
    assert_null(test_find_resource(program->uniforms, "unused"));
    assert_int_equal(program->uniform_word_count, 15);
    assert_int_equal(program->initial_uniforms[4], base_float_bits(2));
    assert_int_equal(program->location_count, 8);

    const glsl_resource *last = test_find_resource(program->uniforms, "s[1].p");
    assert_int_equal(last->offset, 44);
    assert_int_equal(last->array_length, 2);
    assert_int_equal(last->location, 6);
    assert_int_equal(program->stages[IR_STAGE_VERTEX].shader.first_uniform, 0);
    assert_int_equal(program->stages[IR_STAGE_VERTEX].shader.uniform_count, 5);
    assert_int_equal(program->stages[IR_STAGE_FRAGMENT].shader.first_uniform, 4);
    assert_int_equal(program->stages[IR_STAGE_FRAGMENT].shader.uniform_count, 6);
    glsl_program_destroy(program);
}

static void an_array_is_active_up_to_its_highest_index(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .vertex = V330
        "uniform float a[9], b[9];" MAIN("gl_PointSize = a[2] + b[2] + gl_DepthRange.far;"),
        .fragment =
            V330 "uniform float a[9], b[9];" MAIN("gl_FragDepth = a[4] + b[gl_PrimitiveID];")});
    assert_int_equal(test_find_resource(program->uniforms, "a")->array_length, 5);
    assert_int_equal(test_find_resource(program->uniforms, "b")->array_length, 9);
    assert_int_equal(location_of(program->uniforms, "gl_DepthRange.far"), -1);
    glsl_program_destroy(program);
}

static void an_initializer_keeps_a_uniform_active(void **state) {
    (void)state;
    glsl_program *program =
        test_link(&(test_sources){.vertex = V330 "uniform int unused = 7;" MAIN("")});
    assert_int_equal(location_of(program->uniforms, "unused"), 0);
    assert_int_equal(program->initial_uniforms[0], 7);
    assert_int_equal(program->stages[IR_STAGE_VERTEX].shader.uniform_count, 0);
    glsl_program_destroy(program);
}

/* The offsets are those of the worked example in ARB_uniform_buffer_object. */
static void blocks_have_the_std140_layout(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .vertex = V330 "struct F { int d; bvec2 e; };"
                       "struct O { uvec3 j; vec2 k; float l[2]; vec2 m; mat3 n[2]; };"
                       "layout(std140) uniform E { float a; vec2 b; vec3 c; F f; float g;"
                       "float h[2]; mat2x3 i; O o[2]; };" MAIN("")});
    static const struct {
        const char *name;
        uint32_t offset;
    } members[] = {{"b", 8},        {"c", 16},       {"f.d", 32},     {"f.e", 40},
                   {"g", 48},       {"h", 64},       {"i", 96},       {"o[0].j", 128},
                   {"o[0].k", 144}, {"o[0].l", 160}, {"o[0].m", 192}, {"o[0].n", 208},
                   {"o[1].j", 304}, {"o[1].n", 384}};
    for (size_t i = 0; i < BASE_COUNT(members); i++) {
        assert_int_equal(test_find_resource(program->uniforms, members[i].name)->offset,
                         members[i].offset);
    }
    assert_int_equal(test_find_resource(program->uniforms, "o[0].n")->array_stride, 48);
    assert_int_equal(program->blocks[0].size, 480);
    assert_int_equal(program->blocks[0].stages, 0);
    glsl_program_destroy(program);
}

static void block_members_are_read_from_their_places(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .vertex = V330 "uniform Idle { float z; };"
                       "uniform B { float a[3]; layout(row_major) mat2x3 m; } b[2];" MAIN(
                           "int n = gl_VertexID; gl_Position ="
                           "vec4(b[0].a[n], b[1].m[1].z, b[1].m[n % 2].y, mat2(b[1].m)[1].x);")});
    assert_string_equal(program->blocks[program->stages[IR_STAGE_VERTEX].blocks[1]].name, "B[1]");
    test_world *world = test_new_world(program);
    for (uint32_t i = 0; i < TEST_BLOCK_WORDS; i++) {
        world->uniforms[1][i] = 100 + i;
        world->uniforms[2][i] = 200 + i;
    }
    test_run(program, IR_STAGE_VERTEX, world);
    for (uint32_t lane = 0; lane < TEST_LANES; lane++) {
        assert_int_equal(world->outputs[0][0][lane], lane < 3 ? 100 + 4 * lane : 0);
        assert_int_equal(world->outputs[0][1][lane], 212 + 2 * 4 + 1);
        assert_int_equal(world->outputs[0][2][lane], 212 + 4 + lane % 2);
        assert_int_equal(world->outputs[0][3][lane], 212 + 1);
    }
    glsl_program_destroy(program);
}

static void only_live_words_pass_between_stages(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .vertex = V330 "in float x; struct S { int a, b[2]; }; out vec4 dead, part;"
                       "flat out int whole; out B { S s; } blocks[2];" MAIN(
                           "dead = vec4(sqrt(x)); part = vec4(0, 0, 3, 0); whole = 4;"
                           "blocks[1].s.b[1] = 5;"),
        .fragment = V330 "in vec4 dead, part; flat in int whole; out vec4 c;" MAIN(
            "vec4 unused = dead; c = vec4(part.z, whole, 0, 0);"),
        .captured = {"B[1].s.b[1]", "whole"}});
    assert_int_equal(test_count_instructions(program, IR_STAGE_VERTEX, IR_FSQRT), 0);
    assert_int_equal(test_count_instructions(program, IR_STAGE_VERTEX, IR_OUTPUT), 3);
    const uint8_t *interpolation = program->stages[IR_STAGE_FRAGMENT].shader.fragment.interpolation;
    assert_int_equal(interpolation[IR_SLOT_VARYING], IR_SMOOTH);
    assert_int_equal(interpolation[IR_SLOT_VARYING + 1], IR_FLAT);
    assert_int_equal(program->feedback[0].slot_count, 2);
    assert_int_equal(program->feedback[0].slots[0], IR_SLOT_VARYING + 2);
    assert_int_equal(program->feedback[0].slots[1], IR_SLOT_VARYING + 1);

    test_world *world = test_new_world(program);
    test_run(program, IR_STAGE_VERTEX, world);
    assert_int_equal(world->outputs[0][IR_SLOT_VARYING][0], base_float_bits(3));
    assert_int_equal(world->outputs[0][IR_SLOT_VARYING + 1][0], 4);
    assert_int_equal(world->outputs[0][IR_SLOT_VARYING + 2][0], 5);
    glsl_program_destroy(program);
}

static void geometry_shaders_index_vertices_and_emit(void **state) {
    (void)state;
    glsl_program *program = test_link(&(test_sources){
        .vertex = V330 "out B { int a[2]; };" MAIN("a = int[](1, 2); gl_PointSize = 1;"),
        .geometry = V330 "in B { int a[2]; } b[]; flat out int r; int get(int i);" MAIN(
            "for (int i = 0; i < gl_PrimitiveIDIn % 5; i++) { r = get(i); EmitVertex(); }"),
        .second_geometry = V330 TRIANGLES "in B { int a[2]; } b[];"
                                          "int get(int i) { return b[i].a[i % 2]; }",
        .captured = {"r"}});
    assert_int_equal(program->stages[IR_STAGE_GEOMETRY].shader.geometry.input, IR_TRIANGLES);
    assert_int_equal(test_count_instructions(program, IR_STAGE_VERTEX, IR_OUTPUT), 2);

    test_world *world = test_new_world(program);
    for (uint32_t i = 0; i < TEST_VERTICES * 2; i++) {
        world->inputs[i / 2][IR_SLOT_VARYING + i % 2][4] = 10 + i;
    }
    test_run(program, IR_STAGE_GEOMETRY, world);
    static const uint32_t expected[] = {10, 13, 14, 15}; /* The last vertex index is clamped. */
    for (uint32_t i = 0; i < 4; i++) {
        assert_int_equal(world->emitted[i], i);
        assert_int_equal(world->outputs[i][IR_SLOT_VARYING][4], expected[i]);
    }
    glsl_program_destroy(program);
}

static void only_colours_that_are_written_are_output(void **state) {
    (void)state;
    glsl_program *program =
        test_link(&(test_sources){.fragment = V110 MAIN("gl_FragData[2].x = 1.0;")});
    ir_shader_usage usage;
    ir_shader_find_usage(program->stages[IR_STAGE_FRAGMENT].shader.program, &usage);
    for (uint32_t slot = 0; slot < IR_FRAGMENT_SLOT_COUNT; slot++) {
        assert_int_equal(usage.writes[slot], slot / 4 == 2);
    }
    assert_false(program->stages[IR_STAGE_FRAGMENT].shader.fragment.broadcasts_color);
    glsl_program_destroy(program);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(mismatches_fail_with_their_cause),
        cmocka_unit_test(layouts_come_before_bindings_and_the_rest_fill_gaps),
        cmocka_unit_test(each_stage_has_a_tight_range_of_uniforms),
        cmocka_unit_test(an_array_is_active_up_to_its_highest_index),
        cmocka_unit_test(an_initializer_keeps_a_uniform_active),
        cmocka_unit_test(blocks_have_the_std140_layout),
        cmocka_unit_test(block_members_are_read_from_their_places),
        cmocka_unit_test(only_live_words_pass_between_stages),
        cmocka_unit_test(geometry_shaders_index_vertices_and_emit),
        cmocka_unit_test(only_colours_that_are_written_are_output),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

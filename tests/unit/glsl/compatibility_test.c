/* The built-ins of the compatibility profile. */
#include "glsl/fixed_state.h"
#include "shaders.h"

#define COMPATIBLE .request.profile = GLSL_PROFILE_COMPATIBILITY
#define STATE(field) offsetof(glsl_fixed_state, field)

static void the_core_profile_has_no_fixed_function(void **state) {
    (void)state;
    static const test_compile_case cases[] = {
        {IR_STAGE_VERTEX, V110 "vec4 a = gl_Vertex;",
         "0:2(10): error: 'gl_Vertex' is not a declared"},
        {IR_STAGE_VERTEX, "#version 150 compatibility",
         "0:1(10): error: version '150 compatibility' is not"},
    };
    TEST_CHECK_COMPILES(cases);
}

static void each_built_in_uniform_reads_its_own_state(void **state) {
    (void)state;
    static const struct {
        const char *expression;
        size_t offset;
    } cases[] = {
        {"gl_ProjectionMatrixInverse[2].y", STATE(projection[GLSL_MATRIX_INVERSE][9])},
        {"gl_TextureMatrixTranspose[3][0].w", STATE(texture_matrices[GLSL_MATRIX_TRANSPOSE][3][3])},
        {"gl_NormalMatrix[2].z", STATE(normal_matrix[8])},
        {"gl_LightSource[2].spotCosCutoff", STATE(lights[2].spot_cos_cutoff)},
        {"gl_LightSource[gl_VertexID + 99].quadraticAttenuation", STATE(lights[7].attenuation[2])},
        {"gl_BackMaterial.shininess", STATE(materials[1].shininess)},
        {"gl_BackLightModelProduct.sceneColor.g", STATE(scene_colors[1][1])},
        {"gl_BackLightProduct[1].specular.r", STATE(light_products[1][1].specular)},
        {"gl_ObjectPlaneR[5].x", STATE(object_planes[2][5])},
        {"gl_Point.distanceLinearAttenuation", STATE(point.attenuation[1])},
        {"gl_Fog.scale", STATE(fog.scale)},
    };
    for (size_t i = 0; i < BASE_COUNT(cases); i++) {
        base_text source = {0};
        base_text_print(&source, "#version 150 compatibility\n" MAIN("gl_PointSize = %s;"),
                        cases[i].expression);
        glsl_program *program =
            test_link(&(test_sources){.vertex = base_text_string(&source), COMPATIBLE});
        test_world *world = test_new_world(program);
        test_run(program, IR_STAGE_VERTEX, world);
        assert_int_equal(world->outputs[0][IR_SLOT_POINT_SIZE][0], cases[i].offset);
        glsl_program_destroy(program);
        base_text_free(&source);
    }
}

static void fixed_attributes_and_varyings_have_fixed_slots(void **state) {
    (void)state;
    glsl_program *program = test_link(
        &(test_sources){.vertex = V130 "in vec4 own; flat out vec4 gl_BackSecondaryColor;" MAIN(
                            "gl_Position = ftransform(); gl_TexCoord[1] = gl_MultiTexCoord3; "
                            "gl_BackSecondaryColor = own;"),
                        .fragment = V130 "flat in vec4 gl_SecondaryColor;" MAIN(
                            "gl_FragColor = gl_Color + gl_SecondaryColor + gl_TexCoord[4];"),
                        COMPATIBLE});
    assert_int_equal(test_find_resource(program->attributes, "gl_Vertex")->location, -1);
    assert_int_equal(
        test_find_resource(program->uniforms, "gl_ModelViewProjectionMatrix")->location, -1);
    assert_int_equal(test_find_resource(program->attributes, "own")->location, 1);

    ir_shader_usage usage;
    const ir_shader *fragment = &program->stages[IR_STAGE_FRAGMENT].shader;
    ir_shader_find_usage(fragment->program, &usage);
    assert_true(usage.reads[IR_SLOT_TEXTURE_COORDINATE + 16]);
    assert_int_equal(fragment->fragment.interpolation[IR_SLOT_FRONT_COLOR], IR_BY_SHADE_MODEL);
    assert_int_equal(fragment->fragment.interpolation[IR_SLOT_FRONT_SECONDARY_COLOR], IR_FLAT);

    test_world *world = test_new_world(program);
    world->inputs[0][ir_attribute_slot(IR_ATTRIBUTE_TEXTURE + 3, 2)][0] = 77;
    test_run(program, IR_STAGE_VERTEX, world);
    assert_int_equal(world->outputs[0][IR_SLOT_TEXTURE_COORDINATE + 6][0], 77);
    glsl_program_destroy(program);
}

static void colours_and_clipping_must_be_consistent(void **state) {
    (void)state;
    test_check_link_fails(
        &(test_sources){.vertex = V140 MAIN("gl_BackColor = vec4(1);"),
                        .fragment = V140 "flat in vec4 gl_Color;" MAIN("gl_FragColor = gl_Color;"),
                        COMPATIBLE},
        "gl_BackColor and gl_Color are interpolated differently");
    test_check_link_fails(
        &(test_sources){.vertex = V140 MAIN("gl_ClipVertex.x = gl_ClipDistance[0] = 1;"),
                        COMPATIBLE},
        "cannot write both gl_ClipVertex and gl_ClipDistance");
}

static void the_extension_brings_fixed_function_to_a_core_version(void **state) {
    (void)state;
    glsl_program *program =
        test_link(&(test_sources){.vertex = V330 "#extension GL_ARB_compatibility : require\n" MAIN(
                                      "gl_Position = ftransform();"),
                                  COMPATIBLE});
    assert_non_null(test_find_resource(program->attributes, "gl_Vertex"));
    glsl_program_destroy(program);
    test_check_compile(&(test_compile_case){IR_STAGE_VERTEX,
                                            V330 "#extension GL_ARB_compatibility : require",
                                            "0:2(12): error: the extension"});
}

static void only_a_compatibility_program_may_be_empty(void **state) {
    (void)state;
    glsl_program_destroy(test_link(&(test_sources){COMPATIBLE}));
    test_check_link_fails(&(test_sources){0}, "the program has no shaders");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_core_profile_has_no_fixed_function),
        cmocka_unit_test(each_built_in_uniform_reads_its_own_state),
        cmocka_unit_test(fixed_attributes_and_varyings_have_fixed_slots),
        cmocka_unit_test(colours_and_clipping_must_be_consistent),
        cmocka_unit_test(the_extension_brings_fixed_function_to_a_core_version),
        cmocka_unit_test(only_a_compatibility_program_may_be_empty),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

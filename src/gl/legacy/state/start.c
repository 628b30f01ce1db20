/* The compatibility profile's initial state. */
#include "gl/context.h"

#include "gl/legacy/fixed/pipeline.h"
#include "gl/legacy/state/matrix.h"
#include "gl/legacy/vertex/immediate.h"
#include "gl/legacy/vertex/selection.h"

static void start_lighting(gl_lighting_group *lighting) {
    static const glsl_material_parameters material = {
        .emission = {0, 0, 0, 1},
        .ambient = {0.2F, 0.2F, 0.2F, 1},
        .diffuse = {0.8F, 0.8F, 0.8F, 1},
        .specular = {0, 0, 0, 1},
    };
    *lighting = (gl_lighting_group){
        .shade_model = GL_SMOOTH,
        .color_control = GL_SINGLE_COLOR,
        .tracked_face = GL_FRONT_AND_BACK,
        .tracked_parameter = GL_AMBIENT_AND_DIFFUSE,
        .vertex_clamping = GL_TRUE,
        .ambient = {0.2F, 0.2F, 0.2F, 1},
        .materials = {material, material},
        .color_indexes = {{0, 1, 1}, {0, 1, 1}},
    };
    for (size_t index = 0; index < GLSL_MAX_LIGHTS; index++) {
        float level = index == 0 ? 1 : 0;
        lighting->lights[index] = (glsl_light_parameters){
            .ambient = {0, 0, 0, 1},
            .diffuse = {level, level, level, 1},
            .specular = {level, level, level, 1},
            .position = {0, 0, 1, 0},
            .spot_direction = {0, 0, -1},
            .spot_cutoff = 180,
            .attenuation = {1, 0, 0},
        };
    }
}

static void start_texturing(gl_texture_group *texture) {
    static const gl_fixed_unit unit = {
        .mode = GL_MODULATE,
        .combiners =
            {
                {GL_MODULATE,
                 {GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT},
                 {GL_SRC_COLOR, GL_SRC_COLOR, GL_SRC_ALPHA},
                 1},
                {GL_MODULATE,
                 {GL_TEXTURE, GL_PREVIOUS, GL_CONSTANT},
                 {GL_SRC_ALPHA, GL_SRC_ALPHA, GL_SRC_ALPHA},
                 1},
            },
        .generators =
            {
                {false, GL_EYE_LINEAR, {1, 0}, {1, 0}},
                {false, GL_EYE_LINEAR, {0, 1}, {0, 1}},
                {.mode = GL_EYE_LINEAR},
                {.mode = GL_EYE_LINEAR},
            },
    };
    for (size_t index = 0; index < GLSL_MAX_FIXED_TEXTURES; index++) {
        texture->units[index] = unit;
    }
}

static void start_current_values(gl_context *context) {
    format_color(*values)[2] = context->vertices.values;
    values[IR_ATTRIBUTE_NORMAL][0] = (format_color){.floats = {0, 0, 1, 1}};
    values[IR_ATTRIBUTE_COLOR][0] = (format_color){.floats = {1, 1, 1, 1}};
    values[IR_ATTRIBUTE_EDGE_FLAG]->floats[0] = 1;
    values[IR_ATTRIBUTE_INDEX]->floats[0] = 1;

    gl_raster_position *position = &context->legacy.raster_position;
    *position = (gl_raster_position){.is_valid = true,
                                     .window = {0, 0, 0, 1},
                                     .index = 1,
                                     .colors = {{1, 1, 1, 1}, {0, 0, 0, 1}}};
    for (size_t unit = 0; unit < GLSL_MAX_TEXTURE_COORDINATES; unit++) {
        position->coordinates[unit][3] = 1;
    }
}

static void start_groups(gl_legacy_state *legacy) {
    legacy->transform.matrix_mode = GL_MODELVIEW;
    start_lighting(&legacy->lighting);
    start_texturing(&legacy->texture);
    legacy->fog = (gl_fog_group){
        .mode = GL_EXP, .source = GL_FRAGMENT_DEPTH, .parameters = {.density = 1, .end = 1}};
    legacy->point = (gl_point_group){.largest = RENDER_MAX_POINT_SIZE, .attenuation = {1, 0, 0}};
    legacy->line = (gl_line_group){.stipple_factor = 1, .stipple_pattern = UINT16_MAX};
    legacy->color = (gl_color_group){
        .alpha_function = GL_ALWAYS, .fragment_clamping = GL_FIXED_ONLY, .index_mask = UINT32_MAX};
    legacy->hints = (gl_hint_group){GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE};
    memset(legacy->polygon_stipple, 0xff, sizeof legacy->polygon_stipple);
    legacy->render_mode = GL_RENDER;
    legacy->stale = GL_DERIVED_ALL;
}

bool gl_legacy_start(gl_context *context) {
    gl_legacy_state *legacy = &context->legacy;
    start_groups(legacy);
    start_current_values(context);
    gl_evaluator_state_start(&legacy->evaluator);
    legacy->stacks = base_allocate_array(GL_STACK_COUNT, sizeof *legacy->stacks);
    legacy->pipeline = gl_fixed_pipeline_create();
    legacy->immediate = base_allocate(sizeof *legacy->immediate);
    legacy->selection = gl_selection_create();
    for (size_t number = 0; legacy->stacks && number < GL_STACK_COUNT; number++) {
        legacy->stacks[number].matrices[0] = gl_identity;
    }
    return legacy->stacks && legacy->pipeline && legacy->immediate && legacy->selection;
}

void gl_legacy_free(gl_context *context) {
    gl_legacy_state *legacy = &context->legacy;
    gl_list_state_free(&legacy->lists);
    gl_attribute_stack_free(&legacy->attribute_stacks);
    gl_client_stack_free(&legacy->attribute_stacks);
    gl_evaluator_state_free(&legacy->evaluator);
    base_free(legacy->stacks);
    gl_fixed_pipeline_destroy(legacy->pipeline);
    if (legacy->immediate) {
        base_free(legacy->immediate->values);
    }
    base_free(legacy->immediate);
    base_free(legacy->selection);
}

/* The table of built-in variables and constants. */
#include "glsl/builtin/builtin.h"

/* clang-format off */
#define VERTEX_STAGES (GLSL_VERTEX | GLSL_TESSELLATION | GLSL_GEOMETRY)
#define SAMPLES GLSL_ABSORBED(400, GLSL_FRAGMENT, ARB_sample_shading)
#define CONSTANT(name, value, ...) {name, __VA_ARGS__, GLSL_CONSTANT, GLSL_INT, 1, 0, value, false}
#define FOR_EACH_STAGE(suffix, value, ...)                        \
    CONSTANT("gl_MaxVertex" suffix, value, __VA_ARGS__),          \
    CONSTANT("gl_MaxTessControl" suffix, value, __VA_ARGS__),     \
    CONSTANT("gl_MaxTessEvaluation" suffix, value, __VA_ARGS__),  \
    CONSTANT("gl_MaxGeometry" suffix, value, __VA_ARGS__),        \
    CONSTANT("gl_MaxFragment" suffix, value, __VA_ARGS__),        \
    CONSTANT("gl_MaxCombined" suffix, (value) * IR_STAGE_COUNT, __VA_ARGS__)

const glsl_builtin_variable glsl_builtin_variables[] = {
    {"gl_Position", GLSL_STAGES(110, VERTEX_STAGES), GLSL_OUTPUT, GLSL_FLOAT, 4, 0, IR_SLOT_POSITION, true},
    {"gl_PointSize", GLSL_STAGES(110, VERTEX_STAGES), GLSL_OUTPUT, GLSL_FLOAT, 1, 0, IR_SLOT_POINT_SIZE, true},
    {"gl_ClipDistance", {130, VERTEX_STAGES, GLSL_NOT_ES, 0}, GLSL_OUTPUT, GLSL_FLOAT, 1, GLSL_UNSIZED, IR_SLOT_CLIP_DISTANCE, true},

    {"gl_VertexID", GLSL_STAGES(130, GLSL_VERTEX), GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_VERTEX_ID, false},
    {"gl_InstanceID", {140, GLSL_VERTEX, GLSL_ES_300, GLSL_WITH(ARB_draw_instanced)}, GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_INSTANCE_ID, false},
    {"gl_InstanceIDARB", GLSL_ABSORBED(0, GLSL_VERTEX, ARB_draw_instanced), GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_INSTANCE_ID, false},
    {"gl_BaseVertexARB", GLSL_ABSORBED(0, GLSL_VERTEX, ARB_shader_draw_parameters), GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_BASE_VERTEX, false},
    {"gl_BaseInstanceARB", GLSL_ABSORBED(0, GLSL_VERTEX, ARB_shader_draw_parameters), GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_BASE_INSTANCE, false},
    {"gl_DrawIDARB", GLSL_ABSORBED(0, GLSL_VERTEX, ARB_shader_draw_parameters), GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_DRAW_ID, false},

    {"gl_PatchVerticesIn", GLSL_PATCHES(GLSL_TESSELLATION), GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_PATCH_VERTICES, false},
    {"gl_PrimitiveID", GLSL_PATCHES(GLSL_TESSELLATION), GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_PRIMITIVE_ID, false},
    {"gl_InvocationID", GLSL_PATCHES(GLSL_CONTROL), GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_INVOCATION_ID, false},
    {"gl_TessLevelOuter", GLSL_PATCHES(GLSL_CONTROL), GLSL_OUTPUT, GLSL_FLOAT, 1, 4, IR_SLOT_OUTER_LEVEL, false},
    {"gl_TessLevelInner", GLSL_PATCHES(GLSL_CONTROL), GLSL_OUTPUT, GLSL_FLOAT, 1, 2, IR_SLOT_INNER_LEVEL, false},
    {"gl_TessLevelOuter", GLSL_PATCHES(GLSL_EVALUATION), GLSL_INPUT, GLSL_FLOAT, 1, 4, IR_SLOT_OUTER_LEVEL, false},
    {"gl_TessLevelInner", GLSL_PATCHES(GLSL_EVALUATION), GLSL_INPUT, GLSL_FLOAT, 1, 2, IR_SLOT_INNER_LEVEL, false},
    {"gl_TessCoord", GLSL_PATCHES(GLSL_EVALUATION), GLSL_SYSTEM, GLSL_FLOAT, 3, 0, IR_SYSTEM_TESSELLATION_U, false},

    {"gl_PrimitiveIDIn", GLSL_STAGES(150, GLSL_GEOMETRY), GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_PRIMITIVE_ID, false},
    {"gl_InvocationID", GLSL_ABSORBED(400, GLSL_GEOMETRY, ARB_gpu_shader5), GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_INVOCATION_ID, false},
    {"gl_PrimitiveID", GLSL_STAGES(150, GLSL_GEOMETRY), GLSL_OUTPUT, GLSL_INT, 1, 0, IR_SLOT_PRIMITIVE_ID, false},
    {"gl_Layer", GLSL_STAGES(150, GLSL_GEOMETRY), GLSL_OUTPUT, GLSL_INT, 1, 0, IR_SLOT_LAYER, false},
    {"gl_ViewportIndex", GLSL_ABSORBED(410, GLSL_GEOMETRY, ARB_viewport_array), GLSL_OUTPUT, GLSL_INT, 1, 0, IR_SLOT_VIEWPORT, false},

    {"gl_FragCoord", GLSL_STAGES(110, GLSL_FRAGMENT), GLSL_SYSTEM, GLSL_FLOAT, 4, 0, IR_SYSTEM_FRAGMENT_X, false},
    {"gl_FrontFacing", GLSL_STAGES(110, GLSL_FRAGMENT), GLSL_SYSTEM, GLSL_BOOL, 1, 0, IR_SYSTEM_FRONT_FACING, false},
    {"gl_PointCoord", GLSL_STAGES(110, GLSL_FRAGMENT), GLSL_SYSTEM, GLSL_FLOAT, 2, 0, IR_SYSTEM_POINT_S, false},
    {"gl_PrimitiveID", {150, GLSL_FRAGMENT, GLSL_NOT_ES, 0}, GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_PRIMITIVE_ID, false},
    {"gl_SampleID", SAMPLES, GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_SAMPLE_ID, false},
    {"gl_SamplePosition", SAMPLES, GLSL_SYSTEM, GLSL_FLOAT, 2, 0, IR_SYSTEM_SAMPLE_X, false},
    {"gl_NumSamples", SAMPLES, GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_SAMPLE_COUNT, false},
    {"gl_SampleMaskIn", GLSL_ABSORBED(400, GLSL_FRAGMENT, ARB_gpu_shader5), GLSL_SYSTEM, GLSL_INT, 1, 1, IR_SYSTEM_SAMPLE_MASK, false},
    {"gl_ClipDistance", {130, GLSL_FRAGMENT, GLSL_NOT_ES, 0}, GLSL_INPUT, GLSL_FLOAT, 1, GLSL_UNSIZED, IR_SLOT_CLIP_DISTANCE, false},
    {"gl_FragColor", {110, GLSL_FRAGMENT, GLSL_ES_100, 0}, GLSL_OUTPUT, GLSL_FLOAT, 4, 0, IR_SLOT_COLOR, false},
    {"gl_FragData", {110, GLSL_FRAGMENT, GLSL_ES_100, 0}, GLSL_OUTPUT, GLSL_FLOAT, 4, IR_MAX_COLORS, IR_SLOT_COLOR, false},
    {"gl_FragDepth", {110, GLSL_FRAGMENT, GLSL_ES_300, 0}, GLSL_OUTPUT, GLSL_FLOAT, 1, 0, IR_SLOT_DEPTH, false},
    {"gl_SampleMask", SAMPLES, GLSL_OUTPUT, GLSL_INT, 1, 1, IR_SLOT_SAMPLE_MASK, false},

    {"gl_DepthRange", GLSL_SINCE(110), GLSL_SYSTEM, GLSL_FLOAT, 0, 0, IR_SYSTEM_DEPTH_NEAR, false},

    CONSTANT("gl_MaxVertexAttribs", IR_MAX_ATTRIBUTES, GLSL_SINCE(110)),
    CONSTANT("gl_MaxDrawBuffers", IR_MAX_COLORS, GLSL_SINCE(110)),
    CONSTANT("gl_MaxClipDistances", IR_MAX_CLIP_DISTANCES, GLSL_DESKTOP(130)),
    CONSTANT("gl_MaxViewports", IR_MAX_VIEWPORTS, GLSL_ABSORBED(410, 0, ARB_viewport_array)),
    CONSTANT("gl_MaxVertexUniformComponents", GLSL_MAX_UNIFORM_WORDS, GLSL_DESKTOP(110)),
    CONSTANT("gl_MaxFragmentUniformComponents", GLSL_MAX_UNIFORM_WORDS, GLSL_DESKTOP(110)),
    CONSTANT("gl_MaxGeometryUniformComponents", GLSL_MAX_UNIFORM_WORDS, GLSL_DESKTOP(150)),
    CONSTANT("gl_MaxTessControlUniformComponents", GLSL_MAX_UNIFORM_WORDS, GLSL_PATCHES(0)),
    CONSTANT("gl_MaxTessEvaluationUniformComponents", GLSL_MAX_UNIFORM_WORDS, GLSL_PATCHES(0)),
    CONSTANT("gl_MaxVertexUniformVectors", GLSL_MAX_UNIFORM_WORDS / 4, {410, 0, GLSL_ALL_ES, 0}),
    CONSTANT("gl_MaxFragmentUniformVectors", GLSL_MAX_UNIFORM_WORDS / 4, {410, 0, GLSL_ALL_ES, 0}),
    CONSTANT("gl_MaxVaryingFloats", IR_MAX_VARYINGS, GLSL_DESKTOP(110)),
    CONSTANT("gl_MaxVaryingComponents", IR_MAX_VARYINGS, GLSL_DESKTOP(130)),
    CONSTANT("gl_MaxVaryingVectors", IR_MAX_VARYINGS / 4, {410, 0, GLSL_ES_100, 0}),
    CONSTANT("gl_MaxVertexOutputVectors", IR_MAX_VARYINGS / 4, {0, 0, GLSL_ES_300, 0}),
    CONSTANT("gl_MaxFragmentInputVectors", IR_MAX_VARYINGS / 4, {0, 0, GLSL_ES_300, 0}),
    CONSTANT("gl_MaxVertexOutputComponents", IR_MAX_VARYINGS, GLSL_DESKTOP(150)),
    CONSTANT("gl_MaxGeometryInputComponents", IR_MAX_VARYINGS, GLSL_DESKTOP(150)),
    CONSTANT("gl_MaxGeometryOutputComponents", IR_MAX_VARYINGS, GLSL_DESKTOP(150)),
    CONSTANT("gl_MaxGeometryVaryingComponents", IR_MAX_VARYINGS, GLSL_DESKTOP(150)),
    CONSTANT("gl_MaxFragmentInputComponents", IR_MAX_VARYINGS, GLSL_DESKTOP(150)),
    CONSTANT("gl_MaxTessControlInputComponents", IR_MAX_VARYINGS, GLSL_PATCHES(0)),
    CONSTANT("gl_MaxTessControlOutputComponents", IR_MAX_VARYINGS, GLSL_PATCHES(0)),
    CONSTANT("gl_MaxTessEvaluationInputComponents", IR_MAX_VARYINGS, GLSL_PATCHES(0)),
    CONSTANT("gl_MaxTessEvaluationOutputComponents", IR_MAX_VARYINGS, GLSL_PATCHES(0)),
    CONSTANT("gl_MaxTessControlTotalOutputComponents", GLSL_MAX_CONTROL_WORDS, GLSL_PATCHES(0)),
    CONSTANT("gl_MaxTessPatchComponents", IR_MAX_PATCH_VARYINGS, GLSL_PATCHES(0)),
    CONSTANT("gl_MaxPatchVertices", IR_MAX_PATCH_VERTICES, GLSL_PATCHES(0)),
    CONSTANT("gl_MaxTessGenLevel", IR_MAX_TESSELLATION_LEVEL, GLSL_PATCHES(0)),
    CONSTANT("gl_MaxGeometryOutputVertices", GLSL_MAX_GEOMETRY_VERTICES, GLSL_DESKTOP(150)),
    CONSTANT("gl_MaxGeometryTotalOutputComponents", GLSL_MAX_GEOMETRY_WORDS, GLSL_DESKTOP(150)),

    CONSTANT("gl_MaxVertexTextureImageUnits", IR_MAX_SAMPLERS, GLSL_SINCE(110)),
    CONSTANT("gl_MaxTextureImageUnits", IR_MAX_SAMPLERS, GLSL_SINCE(110)),
    CONSTANT("gl_MaxGeometryTextureImageUnits", IR_MAX_SAMPLERS, GLSL_DESKTOP(150)),
    CONSTANT("gl_MaxTessControlTextureImageUnits", IR_MAX_SAMPLERS, GLSL_PATCHES(0)),
    CONSTANT("gl_MaxTessEvaluationTextureImageUnits", IR_MAX_SAMPLERS, GLSL_PATCHES(0)),
    CONSTANT("gl_MaxCombinedTextureImageUnits", GLSL_TEXTURE_UNITS, GLSL_SINCE(110)),
    CONSTANT("gl_MinProgramTexelOffset", GLSL_MIN_TEXEL_OFFSET, GLSL_SINCE(130)),
    CONSTANT("gl_MaxProgramTexelOffset", GLSL_MAX_TEXEL_OFFSET, GLSL_SINCE(130)),

    FOR_EACH_STAGE("ImageUniforms", IR_MAX_IMAGES, GLSL_IMAGES),
    CONSTANT("gl_MaxImageUnits", GLSL_IMAGE_UNITS, GLSL_IMAGES),
    CONSTANT("gl_MaxCombinedImageUnitsAndFragmentOutputs", GLSL_IMAGE_UNITS + IR_MAX_COLORS, GLSL_IMAGES),
    CONSTANT("gl_MaxImageSamples", GLSL_MAX_IMAGE_SAMPLES, GLSL_IMAGES),
    FOR_EACH_STAGE("AtomicCounters", GLSL_MAX_COUNTERS, GLSL_COUNTERS),
    FOR_EACH_STAGE("AtomicCounterBuffers", IR_MAX_COUNTER_BUFFERS, GLSL_COUNTERS),
    CONSTANT("gl_MaxAtomicCounterBindings", IR_MAX_COUNTER_BUFFERS, GLSL_COUNTERS),
    CONSTANT("gl_MaxAtomicCounterBufferSize", GLSL_MAX_COUNTER_BYTES, GLSL_COUNTERS),
    CONSTANT("", 0, GLSL_SINCE(0)),
};
/* clang-format on */

static const glsl_field depth_range_fields[] = {
    {.name = "near",
     .type = &glsl_vector_types[GLSL_FLOAT][0],
     .first_word = 0,
     .std140_offset = {0, 0}},
    {.name = "far",
     .type = &glsl_vector_types[GLSL_FLOAT][0],
     .first_word = 1,
     .std140_offset = {4, 4}},
    {.name = "diff",
     .type = &glsl_vector_types[GLSL_FLOAT][0],
     .first_word = 2,
     .std140_offset = {8, 8}},
};

const glsl_type glsl_depth_range_type = {
    .kind = GLSL_TYPE_STRUCT,
    .name = "gl_DepthRangeParameters",
    .contents = GLSL_HAS_STRUCT | GLSL_HAS_FLOAT,
    .depth = 1,
    .words = BASE_COUNT(depth_range_fields),
    .length = BASE_COUNT(depth_range_fields),
    .fields = depth_range_fields,
    .std140_size = {12, 12},
};

const glsl_builtin_variable *glsl_find_builtin_variable(const glsl_language *language,
                                                        const char *name) {
    for (const glsl_builtin_variable *row = glsl_builtin_variables; row->name[0]; row++) {
        if (strcmp(row->name, name) == 0 && glsl_is_available(language, row->availability)) {
            return row;
        }
    }
    return NULL;
}

const glsl_type *glsl_builtin_variable_type(glsl_job *job, const glsl_builtin_variable *builtin) {
    if (!builtin->rows) {
        return &glsl_depth_range_type;
    }
    const glsl_type *type = glsl_vector_type(builtin->scalar, builtin->rows);
    if (!builtin->length) {
        return type;
    }
    return glsl_array_type(job, GLSL_NOWHERE, type, (uint32_t)base_max(builtin->length, 0));
}

/* The table of built-in variables and constants. */
#include "glsl/builtin/builtin.h"
#include "glsl/fixed_state.h"

/* clang-format off */
#define VERTEX_STAGES (GLSL_VERTEX | GLSL_TESSELLATION | GLSL_GEOMETRY)
#define SAMPLES GLSL_ABSORBED(400, GLSL_FRAGMENT, ARB_sample_shading)

/* The last argument of each of these is a glsl_availability. */
#define VARIABLE(name, storage, scalar, rows, length, place_, ...) \
    {name, __VA_ARGS__, GLSL_##storage, GLSL_##scalar, rows, length, .place = (place_)}
#define PER_VERTEX(name, rows, length, place, ...) \
    {name, __VA_ARGS__, GLSL_OUTPUT, GLSL_FLOAT, rows, length, place, .is_per_vertex = true}
#define CONSTANT(name, value, ...) VARIABLE(name, CONSTANT, INT, 1, 0, value, __VA_ARGS__)
#define FOR_EACH_STAGE(suffix, value, ...)                        \
    CONSTANT("gl_MaxVertex" suffix, value, __VA_ARGS__),          \
    CONSTANT("gl_MaxTessControl" suffix, value, __VA_ARGS__),     \
    CONSTANT("gl_MaxTessEvaluation" suffix, value, __VA_ARGS__),  \
    CONSTANT("gl_MaxGeometry" suffix, value, __VA_ARGS__),        \
    CONSTANT("gl_MaxFragment" suffix, value, __VA_ARGS__),        \
    CONSTANT("gl_MaxCombined" suffix, (value) * IR_STAGE_COUNT, __VA_ARGS__)

#define ATTRIBUTE(name, rows, attribute) \
    VARIABLE(name, INPUT, FLOAT, rows, 0, IR_ATTRIBUTE_##attribute, GLSL_FIXED(GLSL_VERTEX))
#define STATE(name, length_, field, ...)                                   \
    {name, GLSL_FIXED(0), GLSL_FIXED_STATE, GLSL_FLOAT, .length = (length_), \
     .place = offsetof(glsl_fixed_state, field) / 4, __VA_ARGS__}
#define MATRIX(name, length, field) STATE(name, length, field, .rows = 4, .is_matrix = true)
/* NOLINTBEGIN(bugprone-macro-parentheses): `field` is a member's name. */
#define MATRIX_FORMS(name, length, field)                           \
    MATRIX(name, length, field[GLSL_MATRIX_PLAIN]),                 \
    MATRIX(name "Transpose", length, field[GLSL_MATRIX_TRANSPOSE]), \
    MATRIX(name "Inverse", length, field[GLSL_MATRIX_INVERSE]),     \
    MATRIX(name "InverseTranspose", length, field[GLSL_MATRIX_INVERSE_TRANSPOSE])
/* NOLINTEND(bugprone-macro-parentheses) */

const glsl_builtin_variable glsl_builtin_variables[] = {
    PER_VERTEX("gl_Position", 4, 0, IR_SLOT_POSITION, GLSL_STAGES(110, VERTEX_STAGES)),
    PER_VERTEX("gl_PointSize", 1, 0, IR_SLOT_POINT_SIZE, GLSL_STAGES(110, VERTEX_STAGES)),
    PER_VERTEX("gl_ClipDistance", 1, GLSL_UNSIZED, IR_SLOT_CLIP_DISTANCE, {130, VERTEX_STAGES, GLSL_NOT_ES, 0}),

    VARIABLE("gl_VertexID", SYSTEM, INT, 1, 0, IR_SYSTEM_VERTEX_ID, GLSL_STAGES(130, GLSL_VERTEX)),
    VARIABLE("gl_InstanceID", SYSTEM, INT, 1, 0, IR_SYSTEM_INSTANCE_ID, {140, GLSL_VERTEX, GLSL_ES_300, GLSL_WITH(ARB_draw_instanced)}),
    VARIABLE("gl_InstanceIDARB", SYSTEM, INT, 1, 0, IR_SYSTEM_INSTANCE_ID, GLSL_ABSORBED(0, GLSL_VERTEX, ARB_draw_instanced)),
    VARIABLE("gl_BaseVertexARB", SYSTEM, INT, 1, 0, IR_SYSTEM_BASE_VERTEX, GLSL_ABSORBED(0, GLSL_VERTEX, ARB_shader_draw_parameters)),
    VARIABLE("gl_BaseInstanceARB", SYSTEM, INT, 1, 0, IR_SYSTEM_BASE_INSTANCE, GLSL_ABSORBED(0, GLSL_VERTEX, ARB_shader_draw_parameters)),
    VARIABLE("gl_DrawIDARB", SYSTEM, INT, 1, 0, IR_SYSTEM_DRAW_ID, GLSL_ABSORBED(0, GLSL_VERTEX, ARB_shader_draw_parameters)),

    VARIABLE("gl_PatchVerticesIn", SYSTEM, INT, 1, 0, IR_SYSTEM_PATCH_VERTICES, GLSL_PATCHES(GLSL_TESSELLATION)),
    VARIABLE("gl_PrimitiveID", SYSTEM, INT, 1, 0, IR_SYSTEM_PRIMITIVE_ID, GLSL_PATCHES(GLSL_TESSELLATION)),
    VARIABLE("gl_InvocationID", SYSTEM, INT, 1, 0, IR_SYSTEM_INVOCATION_ID, GLSL_PATCHES(GLSL_CONTROL)),
    VARIABLE("gl_TessLevelOuter", OUTPUT, FLOAT, 1, 4, IR_SLOT_OUTER_LEVEL, GLSL_PATCHES(GLSL_CONTROL)),
    VARIABLE("gl_TessLevelInner", OUTPUT, FLOAT, 1, 2, IR_SLOT_INNER_LEVEL, GLSL_PATCHES(GLSL_CONTROL)),
    VARIABLE("gl_TessLevelOuter", INPUT, FLOAT, 1, 4, IR_SLOT_OUTER_LEVEL, GLSL_PATCHES(GLSL_EVALUATION)),
    VARIABLE("gl_TessLevelInner", INPUT, FLOAT, 1, 2, IR_SLOT_INNER_LEVEL, GLSL_PATCHES(GLSL_EVALUATION)),
    VARIABLE("gl_TessCoord", SYSTEM, FLOAT, 3, 0, IR_SYSTEM_TESSELLATION_U, GLSL_PATCHES(GLSL_EVALUATION)),

    VARIABLE("gl_PrimitiveIDIn", SYSTEM, INT, 1, 0, IR_SYSTEM_PRIMITIVE_ID, GLSL_STAGES(150, GLSL_GEOMETRY)),
    VARIABLE("gl_InvocationID", SYSTEM, INT, 1, 0, IR_SYSTEM_INVOCATION_ID, GLSL_ABSORBED(400, GLSL_GEOMETRY, ARB_gpu_shader5)),
    VARIABLE("gl_PrimitiveID", OUTPUT, INT, 1, 0, IR_SLOT_PRIMITIVE_ID, GLSL_STAGES(150, GLSL_GEOMETRY)),
    VARIABLE("gl_Layer", OUTPUT, INT, 1, 0, IR_SLOT_LAYER, GLSL_STAGES(150, GLSL_GEOMETRY)),
    VARIABLE("gl_ViewportIndex", OUTPUT, INT, 1, 0, IR_SLOT_VIEWPORT, GLSL_ABSORBED(410, GLSL_GEOMETRY, ARB_viewport_array)),

    VARIABLE("gl_FragCoord", SYSTEM, FLOAT, 4, 0, IR_SYSTEM_FRAGMENT_X, GLSL_STAGES(110, GLSL_FRAGMENT)),
    VARIABLE("gl_FrontFacing", SYSTEM, BOOL, 1, 0, IR_SYSTEM_FRONT_FACING, GLSL_STAGES(110, GLSL_FRAGMENT)),
    VARIABLE("gl_PointCoord", SYSTEM, FLOAT, 2, 0, IR_SYSTEM_POINT_S, GLSL_STAGES(110, GLSL_FRAGMENT)),
    VARIABLE("gl_PrimitiveID", SYSTEM, INT, 1, 0, IR_SYSTEM_PRIMITIVE_ID, {150, GLSL_FRAGMENT, GLSL_NOT_ES, 0}),
    VARIABLE("gl_SampleID", SYSTEM, INT, 1, 0, IR_SYSTEM_SAMPLE_ID, SAMPLES),
    VARIABLE("gl_SamplePosition", SYSTEM, FLOAT, 2, 0, IR_SYSTEM_SAMPLE_X, SAMPLES),
    VARIABLE("gl_NumSamples", SYSTEM, INT, 1, 0, IR_SYSTEM_SAMPLE_COUNT, SAMPLES),
    VARIABLE("gl_SampleMaskIn", SYSTEM, INT, 1, 1, IR_SYSTEM_SAMPLE_MASK, GLSL_ABSORBED(400, GLSL_FRAGMENT, ARB_gpu_shader5)),
    VARIABLE("gl_ClipDistance", INPUT, FLOAT, 1, GLSL_UNSIZED, IR_SLOT_CLIP_DISTANCE, {130, GLSL_FRAGMENT, GLSL_NOT_ES, 0}),
    VARIABLE("gl_FragColor", OUTPUT, FLOAT, 4, 0, IR_SLOT_COLOR, {110, GLSL_FRAGMENT, GLSL_ES_100, 0}),
    VARIABLE("gl_FragData", OUTPUT, FLOAT, 4, IR_MAX_COLORS, IR_SLOT_COLOR, {110, GLSL_FRAGMENT, GLSL_ES_100, 0}),
    VARIABLE("gl_FragDepth", OUTPUT, FLOAT, 1, 0, IR_SLOT_DEPTH, {110, GLSL_FRAGMENT, GLSL_ES_300, 0}),
    VARIABLE("gl_SampleMask", OUTPUT, INT, 1, 1, IR_SLOT_SAMPLE_MASK, SAMPLES),

    {"gl_DepthRange", GLSL_SINCE(110), GLSL_SYSTEM, .place = IR_SYSTEM_DEPTH_NEAR, .structure = GLSL_DEPTH_RANGE_STRUCT},

    ATTRIBUTE("gl_Vertex", 4, VERTEX),
    ATTRIBUTE("gl_Normal", 3, NORMAL),
    ATTRIBUTE("gl_Color", 4, COLOR),
    ATTRIBUTE("gl_SecondaryColor", 4, SECONDARY_COLOR),
    ATTRIBUTE("gl_FogCoord", 1, FOG),
    ATTRIBUTE("gl_MultiTexCoord0", 4, TEXTURE + 0),
    ATTRIBUTE("gl_MultiTexCoord1", 4, TEXTURE + 1),
    ATTRIBUTE("gl_MultiTexCoord2", 4, TEXTURE + 2),
    ATTRIBUTE("gl_MultiTexCoord3", 4, TEXTURE + 3),
    ATTRIBUTE("gl_MultiTexCoord4", 4, TEXTURE + 4),
    ATTRIBUTE("gl_MultiTexCoord5", 4, TEXTURE + 5),
    ATTRIBUTE("gl_MultiTexCoord6", 4, TEXTURE + 6),
    ATTRIBUTE("gl_MultiTexCoord7", 4, TEXTURE + 7),

    PER_VERTEX("gl_ClipVertex", 4, 0, IR_SLOT_CLIP_VERTEX, GLSL_FIXED(VERTEX_STAGES)),
    PER_VERTEX("gl_FrontColor", 4, 0, IR_SLOT_FRONT_COLOR, GLSL_FIXED(VERTEX_STAGES)),
    PER_VERTEX("gl_BackColor", 4, 0, IR_SLOT_BACK_COLOR, GLSL_FIXED(VERTEX_STAGES)),
    PER_VERTEX("gl_FrontSecondaryColor", 4, 0, IR_SLOT_FRONT_SECONDARY_COLOR, GLSL_FIXED(VERTEX_STAGES)),
    PER_VERTEX("gl_BackSecondaryColor", 4, 0, IR_SLOT_BACK_SECONDARY_COLOR, GLSL_FIXED(VERTEX_STAGES)),
    PER_VERTEX("gl_TexCoord", 4, GLSL_UNSIZED, IR_SLOT_TEXTURE_COORDINATE, GLSL_FIXED(VERTEX_STAGES)),
    PER_VERTEX("gl_FogFragCoord", 1, 0, IR_SLOT_FOG, GLSL_FIXED(VERTEX_STAGES)),
    VARIABLE("gl_Color", INPUT, FLOAT, 4, 0, IR_SLOT_FRONT_COLOR, GLSL_FIXED(GLSL_FRAGMENT)),
    VARIABLE("gl_SecondaryColor", INPUT, FLOAT, 4, 0, IR_SLOT_FRONT_SECONDARY_COLOR, GLSL_FIXED(GLSL_FRAGMENT)),
    VARIABLE("gl_TexCoord", INPUT, FLOAT, 4, GLSL_UNSIZED, IR_SLOT_TEXTURE_COORDINATE, GLSL_FIXED(GLSL_FRAGMENT)),
    VARIABLE("gl_FogFragCoord", INPUT, FLOAT, 1, 0, IR_SLOT_FOG, GLSL_FIXED(GLSL_FRAGMENT)),

    MATRIX_FORMS("gl_ModelViewMatrix", 0, model_view),
    MATRIX_FORMS("gl_ProjectionMatrix", 0, projection),
    MATRIX_FORMS("gl_ModelViewProjectionMatrix", 0, model_view_projection),
    MATRIX_FORMS("gl_TextureMatrix", GLSL_MAX_TEXTURE_COORDINATES, texture_matrices),
    STATE("gl_NormalMatrix", 0, normal_matrix, .rows = 3, .is_matrix = true),
    STATE("gl_NormalScale", 0, normal_scale, .rows = 1),
    STATE("gl_ClipPlane", IR_MAX_CLIP_DISTANCES, clip_planes, .rows = 4),
    STATE("gl_Point", 0, point, .structure = GLSL_POINT_STRUCT),
    STATE("gl_FrontMaterial", 0, materials[0], .structure = GLSL_MATERIAL_STRUCT),
    STATE("gl_BackMaterial", 0, materials[1], .structure = GLSL_MATERIAL_STRUCT),
    STATE("gl_LightSource", GLSL_MAX_LIGHTS, lights, .structure = GLSL_LIGHT_STRUCT),
    STATE("gl_LightModel", 0, light_model_ambient, .structure = GLSL_LIGHT_MODEL_STRUCT),
    STATE("gl_FrontLightModelProduct", 0, scene_colors[0], .structure = GLSL_MODEL_PRODUCTS_STRUCT),
    STATE("gl_BackLightModelProduct", 0, scene_colors[1], .structure = GLSL_MODEL_PRODUCTS_STRUCT),
    STATE("gl_FrontLightProduct", GLSL_MAX_LIGHTS, light_products[0], .structure = GLSL_LIGHT_PRODUCTS_STRUCT),
    STATE("gl_BackLightProduct", GLSL_MAX_LIGHTS, light_products[1], .structure = GLSL_LIGHT_PRODUCTS_STRUCT),
    STATE("gl_TextureEnvColor", GLSL_MAX_FIXED_TEXTURES, texture_environment_colors, .rows = 4),
    STATE("gl_EyePlaneS", GLSL_MAX_TEXTURE_COORDINATES, eye_planes[0], .rows = 4),
    STATE("gl_EyePlaneT", GLSL_MAX_TEXTURE_COORDINATES, eye_planes[1], .rows = 4),
    STATE("gl_EyePlaneR", GLSL_MAX_TEXTURE_COORDINATES, eye_planes[2], .rows = 4),
    STATE("gl_EyePlaneQ", GLSL_MAX_TEXTURE_COORDINATES, eye_planes[3], .rows = 4),
    STATE("gl_ObjectPlaneS", GLSL_MAX_TEXTURE_COORDINATES, object_planes[0], .rows = 4),
    STATE("gl_ObjectPlaneT", GLSL_MAX_TEXTURE_COORDINATES, object_planes[1], .rows = 4),
    STATE("gl_ObjectPlaneR", GLSL_MAX_TEXTURE_COORDINATES, object_planes[2], .rows = 4),
    STATE("gl_ObjectPlaneQ", GLSL_MAX_TEXTURE_COORDINATES, object_planes[3], .rows = 4),
    STATE("gl_Fog", 0, fog, .structure = GLSL_FOG_STRUCT),

    CONSTANT("gl_MaxLights", GLSL_MAX_LIGHTS, GLSL_FIXED(0)),
    CONSTANT("gl_MaxClipPlanes", IR_MAX_CLIP_DISTANCES, GLSL_FIXED(0)),
    CONSTANT("gl_MaxTextureUnits", GLSL_MAX_FIXED_TEXTURES, GLSL_FIXED(0)),
    CONSTANT("gl_MaxTextureCoords", GLSL_MAX_TEXTURE_COORDINATES, GLSL_FIXED(0)),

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

/* Each field is its number of floats, and then its name. */
static const struct {
    const char *name, *fields;
} structs[GLSL_STRUCT_COUNT] = {
    [GLSL_DEPTH_RANGE_STRUCT] = {"gl_DepthRangeParameters", "1near 1far 1diff"},
    [GLSL_POINT_STRUCT] =
        {"gl_PointParameters",
         "1size 1sizeMin 1sizeMax 1fadeThresholdSize 1distanceConstantAttenuation "
         "1distanceLinearAttenuation 1distanceQuadraticAttenuation"},
    [GLSL_MATERIAL_STRUCT] = {"gl_MaterialParameters",
                              "4emission 4ambient 4diffuse 4specular 1shininess"},
    [GLSL_LIGHT_STRUCT] = {"gl_LightSourceParameters",
                           "4ambient 4diffuse 4specular 4position 4halfVector 3spotDirection "
                           "1spotExponent 1spotCutoff 1spotCosCutoff 1constantAttenuation "
                           "1linearAttenuation 1quadraticAttenuation"},
    [GLSL_LIGHT_MODEL_STRUCT] = {"gl_LightModelParameters", "4ambient"},
    [GLSL_MODEL_PRODUCTS_STRUCT] = {"gl_LightModelProducts", "4sceneColor"},
    [GLSL_LIGHT_PRODUCTS_STRUCT] = {"gl_LightProducts", "4ambient 4diffuse 4specular"},
    [GLSL_FOG_STRUCT] = {"gl_FogParameters", "4color 1density 1start 1end 1scale"},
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

const char *glsl_builtin_struct_name(glsl_builtin_struct_id id) {
    return structs[id].name;
}

static const glsl_type *new_struct(glsl_job *job, glsl_builtin_struct_id id) {
    GLSL_LIST(glsl_field) fields = {0};
    for (const char *next = structs[id].fields; *next; next += *next == ' ') {
        size_t length = strcspn(next, " ");
        glsl_field field = {.name = base_arena_string(&job->kept, next + 1, length - 1),
                            .type = glsl_vector_type(GLSL_FLOAT, (uint32_t)(*next - '0'))};
        GLSL_APPEND(&job->kept, fields, field);
        next += length;
    }
    return glsl_struct_type(job, GLSL_NOWHERE, structs[id].name, fields.items, fields.count);
}

const glsl_type *glsl_new_builtin_struct(glsl_job *job, const glsl_language *language,
                                         const char *name) {
    for (glsl_builtin_struct_id id = GLSL_DEPTH_RANGE_STRUCT; id < GLSL_STRUCT_COUNT; id++) {
        if (strcmp(structs[id].name, name) == 0 &&
            (id == GLSL_DEPTH_RANGE_STRUCT || language->sees_fixed_function)) {
            return new_struct(job, id);
        }
    }
    return NULL;
}

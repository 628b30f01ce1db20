/* The table of built-in variables and constants. */
#include "glsl/builtin/builtin.h"

#define VERTEX_STAGES (GLSL_VERTEX | GLSL_GEOMETRY)
#define CONSTANT(name, since, value) \
    { name, {since, 0, 0}, GLSL_CONSTANT, GLSL_INT, 1, 0, value, false }

/* clang-format off */
const glsl_builtin_variable glsl_builtin_variables[] = {
    {"gl_Position", {110, VERTEX_STAGES, 0}, GLSL_OUTPUT, GLSL_FLOAT, 4, 0, IR_SLOT_POSITION, true},
    {"gl_PointSize", {110, VERTEX_STAGES, 0}, GLSL_OUTPUT, GLSL_FLOAT, 1, 0, IR_SLOT_POINT_SIZE, true},
    {"gl_ClipDistance", {130, VERTEX_STAGES, 0}, GLSL_OUTPUT, GLSL_FLOAT, 1, GLSL_UNSIZED, IR_SLOT_CLIP_DISTANCE, true},

    {"gl_VertexID", {130, GLSL_VERTEX, 0}, GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_VERTEX_ID, false},
    {"gl_InstanceID", {140, GLSL_VERTEX, GLSL_WITH(ARB_draw_instanced)}, GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_INSTANCE_ID, false},
    {"gl_InstanceIDARB", {0, GLSL_VERTEX, GLSL_WITH(ARB_draw_instanced)}, GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_INSTANCE_ID, false},

    {"gl_PrimitiveIDIn", {150, GLSL_GEOMETRY, 0}, GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_PRIMITIVE_ID, false},
    {"gl_PrimitiveID", {150, GLSL_GEOMETRY, 0}, GLSL_OUTPUT, GLSL_INT, 1, 0, IR_SLOT_PRIMITIVE_ID, false},
    {"gl_Layer", {150, GLSL_GEOMETRY, 0}, GLSL_OUTPUT, GLSL_INT, 1, 0, IR_SLOT_LAYER, false},

    {"gl_FragCoord", {110, GLSL_FRAGMENT, 0}, GLSL_SYSTEM, GLSL_FLOAT, 4, 0, IR_SYSTEM_FRAGMENT_X, false},
    {"gl_FrontFacing", {110, GLSL_FRAGMENT, 0}, GLSL_SYSTEM, GLSL_BOOL, 1, 0, IR_SYSTEM_FRONT_FACING, false},
    {"gl_PointCoord", {110, GLSL_FRAGMENT, 0}, GLSL_SYSTEM, GLSL_FLOAT, 2, 0, IR_SYSTEM_POINT_S, false},
    {"gl_PrimitiveID", {150, GLSL_FRAGMENT, 0}, GLSL_SYSTEM, GLSL_INT, 1, 0, IR_SYSTEM_PRIMITIVE_ID, false},
    {"gl_ClipDistance", {130, GLSL_FRAGMENT, 0}, GLSL_INPUT, GLSL_FLOAT, 1, GLSL_UNSIZED, IR_SLOT_CLIP_DISTANCE, false},
    {"gl_FragColor", {110, GLSL_FRAGMENT, 0}, GLSL_OUTPUT, GLSL_FLOAT, 4, 0, IR_SLOT_COLOR, false},
    {"gl_FragData", {110, GLSL_FRAGMENT, 0}, GLSL_OUTPUT, GLSL_FLOAT, 4, IR_MAX_COLORS, IR_SLOT_COLOR, false},
    {"gl_FragDepth", {110, GLSL_FRAGMENT, 0}, GLSL_OUTPUT, GLSL_FLOAT, 1, 0, IR_SLOT_DEPTH, false},

    {"gl_DepthRange", {110, 0, 0}, GLSL_SYSTEM, GLSL_FLOAT, 0, 0, IR_SYSTEM_DEPTH_NEAR, false},

    CONSTANT("gl_MaxVertexAttribs", 110, IR_MAX_ATTRIBUTES),
    CONSTANT("gl_MaxVertexUniformComponents", 110, GLSL_MAX_UNIFORM_WORDS),
    CONSTANT("gl_MaxFragmentUniformComponents", 110, GLSL_MAX_UNIFORM_WORDS),
    CONSTANT("gl_MaxGeometryUniformComponents", 150, GLSL_MAX_UNIFORM_WORDS),
    CONSTANT("gl_MaxVaryingFloats", 110, IR_MAX_VARYINGS),
    CONSTANT("gl_MaxVaryingComponents", 130, IR_MAX_VARYINGS),
    CONSTANT("gl_MaxVertexOutputComponents", 150, IR_MAX_VARYINGS),
    CONSTANT("gl_MaxGeometryInputComponents", 150, IR_MAX_VARYINGS),
    CONSTANT("gl_MaxGeometryOutputComponents", 150, IR_MAX_VARYINGS),
    CONSTANT("gl_MaxGeometryVaryingComponents", 150, IR_MAX_VARYINGS),
    CONSTANT("gl_MaxFragmentInputComponents", 150, IR_MAX_VARYINGS),
    CONSTANT("gl_MaxVertexTextureImageUnits", 110, IR_MAX_SAMPLERS),
    CONSTANT("gl_MaxGeometryTextureImageUnits", 150, IR_MAX_SAMPLERS),
    CONSTANT("gl_MaxTextureImageUnits", 110, IR_MAX_SAMPLERS),
    CONSTANT("gl_MaxCombinedTextureImageUnits", 110, IR_MAX_SAMPLERS * IR_STAGE_COUNT),
    CONSTANT("gl_MaxDrawBuffers", 110, IR_MAX_COLORS),
    CONSTANT("gl_MaxClipDistances", 130, IR_MAX_CLIP_DISTANCES),
    CONSTANT("gl_MaxGeometryOutputVertices", 150, GLSL_MAX_GEOMETRY_VERTICES),
    CONSTANT("gl_MaxGeometryTotalOutputComponents", 150, GLSL_MAX_GEOMETRY_WORDS),
    CONSTANT("gl_MinProgramTexelOffset", 130, GLSL_MIN_TEXEL_OFFSET),
    CONSTANT("gl_MaxProgramTexelOffset", 130, GLSL_MAX_TEXEL_OFFSET),
    CONSTANT("", 0, 0),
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

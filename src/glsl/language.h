/* Versions and extensions, and how a table row says which of them have it. */
#pragma once

#include "glsl/glsl.h"

/* ROW(name, whether it is on until a shader disables it, its glsl_dialect) */
#define GLSL_EXTENSIONS(ROW)                                \
    ROW(ARB_compatibility, false, GLSL_COMPATIBILITY)       \
    ROW(ARB_conservative_depth, false, GLSL_NOT_ES)         \
    ROW(ARB_draw_buffers, true, GLSL_NOT_ES)                \
    ROW(ARB_draw_instanced, false, GLSL_NOT_ES)             \
    ROW(ARB_explicit_attrib_location, false, GLSL_NOT_ES)   \
    ROW(ARB_fragment_coord_conventions, false, GLSL_NOT_ES) \
    ROW(ARB_gpu_shader5, false, GLSL_NOT_ES)                \
    ROW(ARB_gpu_shader_fp64, false, GLSL_NOT_ES)            \
    ROW(ARB_sample_shading, false, GLSL_NOT_ES)             \
    ROW(ARB_separate_shader_objects, false, GLSL_NOT_ES)    \
    ROW(ARB_shader_atomic_counters, false, GLSL_NOT_ES)     \
    ROW(ARB_shader_bit_encoding, false, GLSL_NOT_ES)        \
    ROW(ARB_shader_draw_parameters, false, GLSL_NOT_ES)     \
    ROW(ARB_shader_image_load_store, false, GLSL_NOT_ES)    \
    ROW(ARB_shader_precision, false, GLSL_NOT_ES)           \
    ROW(ARB_shader_subroutine, false, GLSL_NOT_ES)          \
    ROW(ARB_shader_texture_lod, false, GLSL_NOT_ES)         \
    ROW(ARB_shading_language_420pack, false, GLSL_NOT_ES)   \
    ROW(ARB_shading_language_packing, false, GLSL_NOT_ES)   \
    ROW(ARB_tessellation_shader, false, GLSL_NOT_ES)        \
    ROW(ARB_texture_cube_map_array, false, GLSL_NOT_ES)     \
    ROW(ARB_texture_gather, false, GLSL_NOT_ES)             \
    ROW(ARB_texture_multisample, false, GLSL_NOT_ES)        \
    ROW(ARB_texture_query_lod, false, GLSL_NOT_ES)          \
    ROW(ARB_texture_rectangle, true, GLSL_NOT_ES)           \
    ROW(ARB_uniform_buffer_object, false, GLSL_NOT_ES)      \
    ROW(ARB_vertex_attrib_64bit, false, GLSL_NOT_ES)        \
    ROW(ARB_viewport_array, false, GLSL_NOT_ES)             \
    ROW(EXT_texture_array, false, GLSL_NOT_ES)              \
    ROW(OES_standard_derivatives, false, GLSL_ES_100)

typedef enum glsl_extension {
#define ROW(name, is_on, dialect) GLSL_##name,
    GLSL_EXTENSIONS(ROW)
#undef ROW
    GLSL_EXTENSION_COUNT
} glsl_extension;

#define GLSL_WITH(name) (1U << GLSL_##name)

typedef struct glsl_extension_info {
    char name[46]; /* With its "GL_". */
    bool is_on_by_default;
    uint8_t dialect;
} glsl_extension_info;

extern const glsl_extension_info glsl_extensions[GLSL_EXTENSION_COUNT];

enum {
    GLSL_VERTEX = 1 << IR_STAGE_VERTEX,
    GLSL_CONTROL = 1 << IR_STAGE_CONTROL,
    GLSL_EVALUATION = 1 << IR_STAGE_EVALUATION,
    GLSL_GEOMETRY = 1 << IR_STAGE_GEOMETRY,
    GLSL_FRAGMENT = 1 << IR_STAGE_FRAGMENT,
    GLSL_TESSELLATION = GLSL_CONTROL | GLSL_EVALUATION,
};

/* What one shader is written in. */
typedef struct glsl_language {
    ir_stage stage;
    uint32_t number; /* As #version gives it. */
    /* The same, except that ES 1.00 counts as 110 and ES 3.00 as 330, from which they come. */
    uint32_t version;
    bool is_es;
    bool sees_fixed_function;
    uint32_t extensions; /* A bit for each one that is enabled. */
    bool is_all_invariant;
} glsl_language;

/* Which dialects have something: desktop GLSL does unless this says otherwise, and of GLSL ES, */
typedef enum glsl_dialect {
    GLSL_ES_ALIKE, /* the versions whose desktop counterparts do. */
    GLSL_NOT_ES,
    GLSL_ES_100,
    GLSL_ES_300,
    GLSL_ALL_ES,
    /* As GLSL_ES_ALIKE, and in 1.10 too, where shaders count on it and it changes no valid one. */
    GLSL_ALSO_110,
    GLSL_COMPATIBILITY, /* Only shaders that see fixed function. */
} glsl_dialect;

typedef struct glsl_availability {
    uint16_t since;      /* The first desktop version that has it, or zero if none does. */
    uint8_t stages;      /* Zero for all. */
    uint8_t dialect;     /* A glsl_dialect. */
    uint32_t extensions; /* Any one of these brings it to other versions. */
} glsl_availability;

/* clang-format off */
#define GLSL_SINCE(version) {version, 0, GLSL_ES_ALIKE, 0}
#define GLSL_DESKTOP(version) {version, 0, GLSL_NOT_ES, 0}
#define GLSL_STAGES(version, stages) {version, stages, GLSL_ES_ALIKE, 0}
#define GLSL_FIXED(stages) {110, stages, GLSL_COMPATIBILITY, 0}
#define GLSL_ABSORBED(version, stages, name) {version, stages, GLSL_NOT_ES, GLSL_WITH(name)}

/* The features that several tables and rules name. */
#define GLSL_SHADER5 GLSL_ABSORBED(400, 0, ARB_gpu_shader5)
#define GLSL_DOUBLES GLSL_ABSORBED(400, 0, ARB_gpu_shader_fp64)
#define GLSL_PATCHES(stages) GLSL_ABSORBED(400, stages, ARB_tessellation_shader)
#define GLSL_SUBROUTINES GLSL_ABSORBED(400, 0, ARB_shader_subroutine)
#define GLSL_SEPARABLE GLSL_ABSORBED(410, 0, ARB_separate_shader_objects)
#define GLSL_420PACK GLSL_ABSORBED(420, 0, ARB_shading_language_420pack)
#define GLSL_IMAGES GLSL_ABSORBED(420, 0, ARB_shader_image_load_store)
#define GLSL_COUNTERS GLSL_ABSORBED(420, 0, ARB_shader_atomic_counters)
#define GLSL_UNIFORM_BLOCKS {140, 0, GLSL_ES_ALIKE, GLSL_WITH(ARB_uniform_buffer_object)}
#define GLSL_COORDINATE_CONVENTIONS GLSL_ABSORBED(150, GLSL_FRAGMENT, ARB_fragment_coord_conventions)
#define GLSL_DEPTH_LAYOUTS GLSL_ABSORBED(420, GLSL_FRAGMENT, ARB_conservative_depth)
/* clang-format on */

#define GLSL_HAS(language, ...) glsl_is_available(language, (glsl_availability)__VA_ARGS__)

bool glsl_is_available(const glsl_language *language, glsl_availability availability);
/* Sets the version from #version's number and profile (which may be ""), if the context has it. */
bool glsl_set_version(glsl_language *language, const glsl_options *options, uint32_t number,
                      const char *profile);
const char *glsl_stage_name(ir_stage stage);
uint32_t glsl_primitive_vertices(ir_primitive primitive);

/* Versions and extensions, and how a table row says which of them have it. */
#pragma once

#include "ir/shader.h"

/* ROW(name, whether it is on until a shader disables it) */
#define GLSL_EXTENSIONS(ROW)                   \
    ROW(ARB_draw_buffers, true)                \
    ROW(ARB_draw_instanced, false)             \
    ROW(ARB_explicit_attrib_location, false)   \
    ROW(ARB_fragment_coord_conventions, false) \
    ROW(ARB_shader_bit_encoding, false)        \
    ROW(ARB_shader_texture_lod, false)         \
    ROW(ARB_texture_multisample, false)        \
    ROW(ARB_texture_rectangle, true)           \
    ROW(ARB_uniform_buffer_object, false)      \
    ROW(EXT_texture_array, false)

typedef enum glsl_extension {
#define ROW(name, is_on) GLSL_##name,
    GLSL_EXTENSIONS(ROW)
#undef ROW
    GLSL_EXTENSION_COUNT
} glsl_extension;

#define GLSL_WITH(name) (1U << GLSL_##name)

typedef struct glsl_extension_info {
    char name[47]; /* With its "GL_". */
    bool is_on_by_default;
} glsl_extension_info;

extern const glsl_extension_info glsl_extensions[GLSL_EXTENSION_COUNT];

enum {
    GLSL_VERTEX = 1 << IR_STAGE_VERTEX,
    GLSL_GEOMETRY = 1 << IR_STAGE_GEOMETRY,
    GLSL_FRAGMENT = 1 << IR_STAGE_FRAGMENT,
};

/* What one shader is written in. */
typedef struct glsl_language {
    ir_stage stage;
    uint32_t version;
    uint32_t extensions; /* A bit for each one that is enabled. */
    bool is_all_invariant;
} glsl_language;

typedef struct glsl_availability {
    uint16_t since;      /* The first version that has it, or zero if none does. */
    uint8_t stages;      /* Zero for all. */
    uint32_t extensions; /* Any one of these brings it to other versions. */
} glsl_availability;

bool glsl_is_available(const glsl_language *language, glsl_availability availability);
bool glsl_is_version(uint32_t number);
const char *glsl_stage_name(ir_stage stage);
uint32_t glsl_primitive_vertices(ir_primitive primitive);

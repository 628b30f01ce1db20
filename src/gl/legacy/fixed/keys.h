/* The fixed-function state that shaders are made from. Keys are zeroed, filled, and then compared
 * as bytes. State that makes no difference is left zero. */
#pragma once

#include "base/text.h"
#include "gl/legacy/state.h"

typedef enum gl_light_trait {
    GL_LIGHT_IS_ON = 1 << 0,
    GL_LIGHT_IS_POSITIONAL = 1 << 1,
    GL_LIGHT_IS_SPOT = 1 << 2,
    GL_LIGHT_ATTENUATES = 1 << 3,
} gl_light_trait;

/* A material property that changes between glBegin and glEnd is a generic attribute. */
enum {
    GL_FIRST_MATERIAL_LOCATION = 1
};

typedef struct gl_vertex_key {
    bool passes_fragments; /* The vertices are gl_fragments, and the rest does not count. */
    bool lights, is_two_sided, has_local_viewer, separates_specular;
    bool normalizes, rescales_normals;
    bool uses_fog_coordinate, attenuates_points;
    uint8_t texture_matrices; /* A bit for each that is not the identity. */
    uint8_t light_traits[GLSL_MAX_LIGHTS];
    uint16_t tracked_properties, varying_properties;
    uint16_t generators[GLSL_MAX_TEXTURE_COORDINATES][4];
} gl_vertex_key;

typedef struct gl_combiner_key {
    uint16_t function, sources[3], operands[3], scale;
} gl_combiner_key;

typedef struct gl_unit_key {
    uint16_t base_format; /* GL_NONE if the unit is off. */
    uint8_t target;
    bool compares;
    gl_combiner_key combiners[2]; /* Every mode is put in these terms. */
} gl_unit_key;

typedef struct gl_fragment_key {
    gl_unit_key units[GLSL_MAX_FIXED_TEXTURES];
    uint16_t fog_mode;
    bool sums_colors, clamps;
} gl_fragment_key;

/* What is added around the shaders, whether they are generated or the user's. */
typedef struct gl_adapter_key {
    uint64_t serials[IR_STAGE_COUNT];
    uint16_t alpha_function; /* Zero with no test. */
    bool clamps_alpha, rounds_alpha;
    uint8_t clamped_targets, clip_planes, sprite_coordinates; /* A bit for each. */
    bool clamps_vertex_colors, is_flat, is_two_sided, has_edge_flags;
    bool stipples_polygons, stipples_lines, smooths_points;
    bool is_observed;
} gl_adapter_key;

/* What the next draw is for. */
typedef struct gl_draw_purpose {
    ir_primitive assembled; /* Points, lines or triangles. */
    uint16_t varying_properties;
    bool passes_fragments, finds_raster_position;
} gl_draw_purpose;

/* These need the lock, and an up-to-date description of the framebuffer. */
void gl_find_vertex_key(const gl_context *context, const gl_draw_purpose *purpose,
                        gl_vertex_key *key);
void gl_find_fragment_key(gl_context *context, gl_fragment_key *key);
/* All but the serials. */
void gl_find_adapter_key(gl_context *context, const gl_draw_purpose *purpose, gl_adapter_key *key);

void gl_write_vertex_source(const gl_vertex_key *key, base_text *source);
void gl_write_fragment_source(const gl_fragment_key *key, base_text *source);

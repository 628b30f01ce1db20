/* The state that only the compatibility profile has. One context's, on its thread.
 *
 * Each group is plain data that one bit of glPushAttrib saves. Face 0 is the front. */
#pragma once

#include "gl/get/value.h"
#include "gl/legacy/evaluator/evaluator.h"
#include "gl/legacy/list/state.h"
#include "gl/legacy/pixel/state.h"
#include "gl/legacy/stack/stack.h"
#include "glsl/fixed_state.h"
#include "glsl/glsl.h"

enum {
    GL_LIMIT_MATRIX_DEPTH = 32,
    GL_LIMIT_NAME_DEPTH = 64,
    GL_STIPPLE_SIDE = 32,
};

/* Column by column. */
typedef struct gl_matrix {
    float values[16];
} gl_matrix;

typedef struct gl_matrix_stack {
    uint32_t top;
    gl_matrix matrices[GL_LIMIT_MATRIX_DEPTH];
} gl_matrix_stack;

typedef enum gl_stack_number {
    GL_STACK_MODEL_VIEW,
    GL_STACK_PROJECTION,
    GL_STACK_TEXTURE,
    GL_STACK_COUNT = GL_STACK_TEXTURE + GLSL_MAX_TEXTURE_COORDINATES,
} gl_stack_number;

/* The clip planes' enables are gl_raster_state's. */
typedef struct gl_transform_group {
    GLenum matrix_mode;
    bool normalizes, rescales_normals;
    float clip_planes[IR_MAX_CLIP_DISTANCES][4]; /* In eye coordinates. */
} gl_transform_group;

typedef struct gl_lighting_group {
    bool is_enabled, tracks_color, has_local_viewer, is_two_sided;
    bool enabled_lights[GLSL_MAX_LIGHTS];
    GLenum shade_model, color_control, tracked_face, tracked_parameter, vertex_clamping;
    glsl_light_parameters lights[GLSL_MAX_LIGHTS];
    float ambient[4];
    glsl_material_parameters materials[2];
    float color_indexes[2][3];
} gl_lighting_group;

typedef struct gl_fog_group {
    bool is_enabled, sums_colors;
    GLenum mode, source;
    glsl_fog_parameters parameters;
    float index;
} gl_fog_group;

typedef struct gl_combiner {
    GLenum function, sources[3], operands[3];
    float scale;
} gl_combiner;

typedef struct gl_generator {
    bool is_enabled;
    GLenum mode;
    float eye_plane[4], object_plane[4];
} gl_generator;

typedef struct gl_fixed_unit {
    bool enabled_targets[IR_TEXTURE_TARGET_COUNT];
    GLenum mode;
    float color[4];
    gl_combiner combiners[2]; /* Colour, alpha. */
    gl_generator generators[4];
} gl_fixed_unit;

typedef struct gl_texture_group {
    gl_fixed_unit units[GLSL_MAX_FIXED_TEXTURES];
    float lod_biases[GLSL_TEXTURE_UNITS];
} gl_texture_group;

/* The size, the fade threshold and the origin are gl_raster_state's. */
typedef struct gl_point_group {
    bool is_smooth, makes_sprites;
    bool replaces_coordinates[GLSL_MAX_TEXTURE_COORDINATES];
    float smallest, largest, attenuation[3];
} gl_point_group;

typedef struct gl_line_group {
    bool is_stippled;
    GLint stipple_factor;
    GLuint stipple_pattern;
} gl_line_group;

typedef struct gl_color_group {
    bool tests_alpha, uses_index_logic;
    GLenum alpha_function, fragment_clamping;
    float alpha_reference;
    float clear_index;
    GLuint index_mask;
} gl_color_group;

typedef struct gl_hint_group {
    GLenum perspective, point_smoothing, fog, mipmaps;
} gl_hint_group;

/* With the current attribute values, this is GL_CURRENT_BIT. */
typedef struct gl_raster_position {
    bool is_valid;
    float window[4]; /* x, y, z, and the w of clip space. */
    float distance, index;
    float colors[2][4];
    float coordinates[GLSL_MAX_TEXTURE_COORDINATES][4];
} gl_raster_position;

/* What is worked out from the groups, only when a shader reads it. */
typedef enum gl_derived {
    GL_DERIVED_MODEL_VIEW = 1 << 0,
    GL_DERIVED_MODEL_VIEW_INVERSE = 1 << 1,
    GL_DERIVED_PROJECTION = 1 << 2,
    GL_DERIVED_PRODUCT = 1 << 3,
    GL_DERIVED_PRODUCT_INVERSE = 1 << 4,
    GL_DERIVED_TEXTURE_MATRICES = 1 << 5,
    GL_DERIVED_LIGHTS = 1 << 6,
    GL_DERIVED_MATERIALS = 1 << 7,
    GL_DERIVED_REST = 1 << 8,
    GL_DERIVED_ALL = (1 << 9) - 1,
} gl_derived;

typedef struct gl_legacy_state {
    /* Every entry point, of every API, tests these at once: see gl/entry/gate.h. */
    union {
        struct {
            bool is_between_begin_and_end, is_compiling;
            uint8_t profile_bit;
        };
        uint32_t gates;
    };
    uint32_t stale; /* gl_derived bits. */

    gl_transform_group transform;
    gl_lighting_group lighting;
    gl_fog_group fog;
    gl_texture_group texture;
    gl_point_group point;
    gl_line_group line;
    gl_color_group color;
    gl_hint_group hints;
    gl_raster_position raster_position;
    gl_pixel_state pixel;
    bool stipples_polygons;
    uint32_t polygon_stipple[GL_STIPPLE_SIDE]; /* From the bottom row; bit 0 is on the left. */
    bool has_two_sided_programs;               /* GL_VERTEX_PROGRAM_TWO_SIDE. */
    GLuint client_unit;
    GLenum render_mode;
    gl_list_state lists;
    gl_attribute_stacks attribute_stacks;
    gl_evaluator_state evaluator;

    gl_matrix_stack *stacks; /* GL_STACK_COUNT of them. */
    struct gl_fixed_pipeline *pipeline;
    struct gl_immediate *immediate;
    struct gl_selection *selection;
} gl_legacy_state;

/* Returns false when memory runs out. The state is freed even then. */
bool gl_legacy_start(gl_context *context);
void gl_legacy_free(gl_context *context);

/* Tells the context that groups were written directly, as glPopAttrib does. */
void gl_legacy_touch_all(gl_context *context);

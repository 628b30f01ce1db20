/* The vertices between glBegin and glEnd, and where a draw's attributes come from. One context's,
 * on its thread. */
#pragma once

#include "gl/legacy/vertices.h"
#include "glsl/fixed_state.h"

typedef enum gl_attribute_source {
    GL_SOURCE_UNKNOWN,
    GL_SOURCE_ARRAYS,
    GL_SOURCE_BLOCK,
} gl_attribute_source;

typedef struct gl_immediate {
    /* The primitive that is being given. */
    GLenum mode;
    uint32_t attributes; /* A bit for each that its vertices hold. */
    uint32_t vertex_count;
    uint32_t varying_properties; /* Of the material, which take the place of generic attributes. */
    format_color *values;
    uint32_t value_capacity;
    bool has_failed;
    bool holds_materials;
    glsl_material_parameters materials[2]; /* As they were at glBegin. */

    /* Attributes that were set after glBegin or between primitives stay in the vertices, so that
     * one primitive after another has the same layout, and they all join into one draw. */
    uint32_t habitual;
    uint32_t changed; /* The current values that the renderer has not seen. */

    const gl_vertex_block *drawn_block; /* While one is being drawn. */
    gl_attribute_source source;         /* What the renderer was last told. */
    gl_vertex_block described_block;
} gl_immediate;

/* Call before changing a material's properties. */
void gl_vary_materials(gl_context *context, uint32_t properties);

/* Brings the renderer's attributes up to date. Returns false if the draw has no positions. */
bool gl_describe_legacy_attributes(gl_context *context);

/* Draws points for the library's own ends, with no regard to what the caller may draw. `values`
 * are laid out as in a block, and `purpose` is the flag of gl_draw_purpose to set meanwhile. */
void gl_draw_own_points(gl_context *context, bool *purpose, uint32_t attributes, const void *values,
                        uint32_t count);

/* Puts vertices in the context's stream. Returns false if it reports that memory ran out. */
bool gl_stream_block(gl_context *context, uint32_t attributes, const void *values, uint32_t count,
                     gl_vertex_block *block, render_range *range);

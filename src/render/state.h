/* Everything that a draw depends on, with no OpenGL in it.
 *
 * The caller owns one render_state, keeps it up to date, and tells each draw which groups have
 * changed. What it points to need live only through the call: the batch takes its own references
 * and copies. Face 0 is the front and face 1 the back. */
#pragma once

#include "geometry/topology.h"
#include "render/buffer.h"
#include "render/counter.h"
#include "render/image.h"
#include "render/image_unit.h"
#include "render/program.h"
#include "render/texture.h"

enum {
    RENDER_MAX_POINT_SIZE = 2047,
    RENDER_MAX_LINE_WIDTH = 255,
    RENDER_SUBPIXEL_BITS = ROUTINE_SUBPIXEL_BITS,
};

typedef struct render_framebuffer {
    render_surface colors[IR_MAX_COLORS]; /* By draw buffer. */
    render_surface depth;
    render_surface stencil; /* Its image is a FORMAT_STENCIL8 one. */
    uint32_t width, height; /* No more than any surface's. */
    uint32_t layers;        /* 1, or how many a geometry shader may choose from. */
    uint32_t samples;       /* 1 or 4, as every surface has. */
} render_framebuffer;

typedef struct render_attribute {
    bool is_array; /* If not, every vertex gets `value`. */
    format_color value;
    format_color upper_value; /* The third and fourth of four doubles. */
    render_buffer *buffer;    /* NULL reads as an empty buffer. */
    size_t offset;
    uint32_t first;  /* The element that is at `offset`. */
    uint32_t stride; /* Zero really is zero. */
    uint32_t divisor;
    format_layout layout; /* Doubles that stay doubles are FORMAT_UINT of 64 bits. */
} render_attribute;

/* Most attributes are values, so this spares clearing the fields that only an array uses. */
static inline void render_attribute_set_value(render_attribute *attribute,
                                              const format_color values[2]) {
    attribute->is_array = false;
    attribute->value = values[0];
    attribute->upper_value = values[1];
}

typedef struct render_viewport {
    float x, y, width, height;
    float depth_near, depth_far;
    base_rectangle scissor; /* With the test off, anything that covers the framebuffer. */
} render_viewport;

typedef struct render_raster_state {
    /* Only the first is read, unless the last vertex stage writes IR_SLOT_VIEWPORT. */
    render_viewport viewports[IR_MAX_VIEWPORTS];
    bool origin_is_upper; /* These two are glClipControl's. */
    bool depth_is_from_zero;
    float outer_levels[4], inner_levels[2]; /* For patches with no control shader. */
    bool discards;                          /* Nothing is rasterised. */
    bool culls[2];
    bool front_is_clockwise;
    bool provokes_first;
    bool clamps_depth;
    uint8_t clip_distances; /* A bit for each that is enabled. */
    geometry_polygon_mode polygon_modes[2];
    bool offsets[GEOMETRY_POLYGON_MODE_COUNT];
    float offset_factor, offset_units;
    float line_width, point_size;
    bool shader_sets_point_size;
    bool point_origin_is_lower;
    bool multisamples;
    bool smooths_lines;
} render_raster_state;

typedef struct render_stencil_face {
    routine_stencil_face test;
    uint8_t reference, compare_mask, write_mask;
} render_stencil_face;

/* A test whose surface is missing passes. The sample state counts only when multisampling. */
typedef struct render_output_state {
    bool tests_depth, writes_depth;
    routine_compare depth_compare;
    bool tests_stencil;
    render_stencil_face stencil[2];
    routine_blend blends[IR_MAX_COLORS];
    float blend_color[4];
    bool uses_logic;
    uint8_t logic; /* routine_logic_term bits. */
    bool converts_srgb;
    bool alpha_to_coverage, alpha_to_one;
    bool shades_each_sample;
    uint8_t sample_mask; /* A bit for each sample that may be written. */
} render_output_state;

typedef struct render_buffer_range {
    render_buffer *buffer; /* NULL reads as an empty buffer. */
    size_t offset, size;   /* Cut to what the buffer holds. */
} render_buffer_range;

/* By the stage's own numbers. Only the entries that its shader has are read. */
typedef struct render_stage_resources {
    render_texture textures[IR_MAX_SAMPLERS];
    render_image_unit images[IR_MAX_IMAGES];
    render_buffer_range blocks[IR_MAX_UNIFORM_BLOCKS];
} render_stage_resources;

/* A point, line or polygon that has been clipped and culled. */
typedef struct render_observed {
    uint32_t count;
    bool is_back, starts_strip;
    const float (*vertices)[IR_SLOT_VARYING]; /* By slot. One that is not written has zero. */
} render_observed;

typedef void render_observer(void *data, const render_observed *primitive);

/* A counter that is NULL is not kept. */
typedef struct render_counting_state {
    render_counter *samples_passed;
    render_counter *primitives_generated[IR_MAX_STREAMS], *primitives_written[IR_MAX_STREAMS];
    /* Each counts the vertices that its stream's ranges hold so far. Feedback is on where the
     * first is set, and a stream without one is not captured. */
    render_counter *feedback_vertices[IR_MAX_STREAMS];
    render_buffer_range feedback[RENDER_MAX_FEEDBACK_BUFFERS];
    /* If set, it is shown each primitive before render_draw returns, and nothing is drawn. */
    render_observer *observer;
    void *observer_data;
} render_counting_state;

/* Small numbers that stand in for a run of a stage's uniform words, since a default block may be
 * shared and these are one context's. `first` counts from the first word that the stage reads. */
typedef struct render_choices {
    const uint8_t *values;
    uint32_t first, count;
} render_choices;

typedef struct render_state {
    render_framebuffer framebuffer;
    render_program *program;
    const uint32_t *uniforms[IR_STAGE_COUNT]; /* The default block of each stage's program. */
    render_choices choices[IR_STAGE_COUNT];   /* Among the uniforms. */
    render_attribute attributes[IR_ATTRIBUTE_COUNT];
    render_raster_state raster;
    render_output_state output;
    render_stage_resources resources[IR_STAGE_COUNT];
    render_buffer_range counter_buffers[IR_MAX_COUNTER_BUFFERS]; /* Among the resources. */
    render_counting_state counting;
} render_state;

/* The renderer sees for itself when a buffer's or an image's contents change. */
typedef enum render_change {
    RENDER_CHANGED_FRAMEBUFFER = 1 << 0,
    RENDER_CHANGED_PROGRAM = 1 << 1,
    RENDER_CHANGED_UNIFORMS = 1 << 2,
    RENDER_CHANGED_ATTRIBUTES = 1 << 3,
    RENDER_CHANGED_RASTER = 1 << 4,
    RENDER_CHANGED_OUTPUT = 1 << 5,
    RENDER_CHANGED_RESOURCES = 1 << 6,
    RENDER_CHANGED_COUNTING = 1 << 7,
    RENDER_CHANGED_ALL = (1 << 8) - 1,
} render_change;

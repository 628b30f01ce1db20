/* Shaded vertices and the primitives made of them: what geometry hands to the rasteriser. */
#pragma once

#include "ir/shader.h"

enum {
    ROUTINE_SUBPIXEL_BITS = 8,
    ROUTINE_SUBPIXELS = 1 << ROUTINE_SUBPIXEL_BITS,
    ROUTINE_PIXEL_CENTER = ROUTINE_SUBPIXELS / 2,
    /* The guard band, in pixels. Less than 2^15 across, it keeps an edge function's values within
     * a tile to 32 bits. */
    ROUTINE_GUARD_LOW = -8000,
    ROUTINE_GUARD_HIGH = 24384,
    /* In `x`: the vertex has no window position, and `y` holds the planes that it is outside. */
    ROUTINE_OUTSIDE = INT32_MIN,
};

/* Bit numbers in an outside vertex's `y`. */
typedef enum routine_clip_plane {
    ROUTINE_PLANE_NEAR,
    ROUTINE_PLANE_FAR,
    ROUTINE_PLANE_LEFT,
    ROUTINE_PLANE_RIGHT,
    ROUTINE_PLANE_BOTTOM,
    ROUTINE_PLANE_TOP,
    ROUTINE_PLANE_EYE, /* w is too small, or too large, to divide by. */
    ROUTINE_PLANE_USER,
    ROUTINE_PLANE_COUNT = ROUTINE_PLANE_USER + IR_MAX_CLIP_DISTANCES,
} routine_clip_plane;

#define ROUTINE_SMALLEST_W 0x1p-100F
#define ROUTINE_LARGEST_W 0x1p100F

/* The head of a vertex's record. The shader's outputs follow, as its layout says. */
typedef struct routine_vertex {
    int32_t x, y; /* In subpixels. */
    float z;
    float inverse_w;
} routine_vertex;

enum {
    ROUTINE_HEAD_WORDS = sizeof(routine_vertex) / 4,
    ROUTINE_LEVELS_WORD = 2, /* Every patch's record has its six levels from here on. */
    ROUTINE_MAX_RECORD_WORDS = (ROUTINE_HEAD_WORDS + IR_SLOT_OUTER_LEVEL + 3) / 4 * 4,
};

/* Where a stage's outputs are in its vertex records. */
typedef struct routine_layout {
    uint32_t size;       /* In bytes: a multiple of 16. */
    uint32_t patch_size; /* The same, of a patch's own record, where the patch slots are. */
    uint8_t words[IR_SLOT_COUNT]; /* Zero for a slot that is not kept. */
} routine_layout;

/* Keeps the slots that the shader writes. The clip-space position is left out unless asked for:
 * only the clipper needs it, and it need not stay in memory until the tiles are drawn. */
routine_layout routine_layout_for(const ir_shader_usage *usage, bool keeps_position);

typedef enum routine_primitive_kind {
    ROUTINE_POINT,
    ROUTINE_LINE,
    ROUTINE_TRIANGLE,
    ROUTINE_HALF_LINE, /* Half of a line's rectangle, from its right angle: never a polygon. */
} routine_primitive_kind;

#define ROUTINE_BACK_FACING 0x80000000U

/* Vertices are byte offsets into the batch's heap, and the first is the provoking one. A triangle
 * runs anticlockwise; a line runs from its second vertex to its third; a point has one thrice. */
typedef struct routine_primitive {
    uint32_t vertices[3];
    uint32_t id; /* gl_PrimitiveID, and ROUTINE_BACK_FACING. */
} routine_primitive;

/* The tiles that a primitive may touch, both ends included. */
typedef struct routine_tile_bounds {
    uint8_t left, bottom, right, top;
} routine_tile_bounds;

enum {
    ROUTINE_MAX_LIST = 8192
};

/* At most ROUTINE_MAX_LIST primitives of one kind, in drawing order. The arrays have room for
 * IR_MAX_LANES more, and last only for the call that is given them. */
typedef struct routine_primitive_list {
    const void *raster_state;
    routine_primitive_kind kind;
    const routine_primitive *primitives;
    const routine_tile_bounds *bounds;
    uint32_t count;
} routine_primitive_list;

/* What decides a primitive's extent, which culling and rasterisation must agree on. */
typedef struct routine_extent_state {
    base_rectangle scissor;         /* Within the framebuffer. */
    base_rectangle polygon_scissor; /* And within the viewport, for which the guard band stands. */
    int32_t sample_reach;           /* Subpixels from a pixel's centre to its furthest sample. */
    int32_t line_width;             /* In whole pixels. */
    float point_size, largest_point;
    uint32_t point_size_word; /* If not zero, each vertex has its own size there. */
} routine_extent_state;

/* The standard 4x pattern, in subpixels from a pixel's centre. */
enum {
    ROUTINE_SAMPLE_REACH = 96
};
static const int8_t routine_sample_offsets[4][2] = {{-32, -96}, {96, -32}, {-96, 32}, {32, 96}};

/* The least difference in a float depth is its exponent's bits, as a float, times the step. */
enum {
    ROUTINE_EXPONENT_BITS = 0x7f800000
};
#define ROUTINE_FLOAT_STEP 0x1p-23F

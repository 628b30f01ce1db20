/* A linked shader stage: an IR program, and the facts that the routine around it needs.
 *
 * The program reaches the world only through the shader operations of opcodes.def. ir_inline
 * copies it into a routine, and asks the routine what each of those operations means.
 *
 * Whoever makes a shader owns its program. Inlining only reads it, so threads may share one. */
#pragma once

#include "ir/builder.h"

typedef enum ir_stage {
    IR_STAGE_VERTEX,
    IR_STAGE_CONTROL, /* Of tessellation, as is the next. */
    IR_STAGE_EVALUATION,
    IR_STAGE_GEOMETRY,
    IR_STAGE_FRAGMENT,
    IR_STAGE_COUNT,
} ir_stage;

enum {
    IR_MAX_ATTRIBUTES = 16,
    IR_MAX_VARYINGS = 128, /* In words. */
    IR_MAX_CLIP_DISTANCES = 8,
    IR_MAX_COLORS = 8,
    IR_MAX_TEXTURE_COORDINATES = 8,
    IR_FIXED_STATE_BLOCK = 255,  /* See glsl/fixed_state.h. */
    IR_MAX_PATCH_VARYINGS = 120, /* In words. */
    IR_MAX_PATCH_VERTICES = 32,
    IR_MAX_TESSELLATION_LEVEL = 64,
    IR_MAX_STREAMS = 4,
    IR_MAX_VIEWPORTS = 16,
    IR_MAX_IMAGES = 8,          /* In one stage. */
    IR_MAX_COUNTER_BUFFERS = 8, /* The binding points of atomic counters. */
    IR_MAX_SAMPLERS = 32,       /* In one stage. */
    IR_MAX_UNIFORM_BLOCKS = 16, /* In one stage, besides the default block. */
    IR_MAX_LOOP_BUDGET = 1 << 30,
};

/* The compatibility profile's attributes, whose locations follow the generic ones. */
typedef enum ir_attribute {
    IR_ATTRIBUTE_VERTEX = IR_MAX_ATTRIBUTES,
    IR_ATTRIBUTE_NORMAL,
    IR_ATTRIBUTE_COLOR,
    IR_ATTRIBUTE_SECONDARY_COLOR,
    IR_ATTRIBUTE_FOG,
    IR_ATTRIBUTE_EDGE_FLAG,
    IR_ATTRIBUTE_INDEX, /* No shader reads it. */
    IR_ATTRIBUTE_TEXTURE,
    IR_ATTRIBUTE_COUNT = IR_ATTRIBUTE_TEXTURE + IR_MAX_TEXTURE_COORDINATES,
} ir_attribute;

/* A vertex shader's input slot for one of an attribute's words. Only generic attributes of doubles
 * have more than four. */
static inline uint32_t ir_attribute_slot(uint32_t location, uint32_t word) {
    bool is_later = word >= 4 || location >= IR_MAX_ATTRIBUTES;
    return 4 * (is_later ? location + IR_MAX_ATTRIBUTES : location) + word % 4;
}

/* A slot is one word of a stage's interface.
 *
 * Between stages the slots are these. The linker numbers the live varyings from zero, with those
 * that the next stage reads first. */
typedef enum ir_vertex_slot {
    IR_SLOT_POSITION = 0,
    IR_SLOT_POINT_SIZE = IR_SLOT_POSITION + 4,
    IR_SLOT_LAYER,
    IR_SLOT_VIEWPORT,
    IR_SLOT_PRIMITIVE_ID, /* As a geometry shader writes it. */
    IR_SLOT_CLIP_DISTANCE,
    /* The compatibility profile's. A fragment shader's gl_Color is the front colour. */
    IR_SLOT_FRONT_COLOR = IR_SLOT_CLIP_DISTANCE + IR_MAX_CLIP_DISTANCES,
    IR_SLOT_FRONT_SECONDARY_COLOR = IR_SLOT_FRONT_COLOR + 4,
    IR_SLOT_BACK_COLOR = IR_SLOT_FRONT_SECONDARY_COLOR + 4,
    IR_SLOT_BACK_SECONDARY_COLOR = IR_SLOT_BACK_COLOR + 4,
    IR_SLOT_TEXTURE_COORDINATE = IR_SLOT_BACK_SECONDARY_COLOR + 4,
    IR_SLOT_FOG = IR_SLOT_TEXTURE_COORDINATE + 4 * IR_MAX_TEXTURE_COORDINATES,
    IR_SLOT_CLIP_VERTEX,
    /* A float: zero hides the edge that starts here. */
    IR_SLOT_EDGE_FLAG = IR_SLOT_CLIP_VERTEX + 4,
    /* In pixels along a strip. If it is kept, the geometry stage fills it. */
    IR_SLOT_LINE_DISTANCE,
    IR_SLOT_VARYING,
    /* From here on a slot belongs to a whole patch. */
    IR_SLOT_OUTER_LEVEL = IR_SLOT_VARYING + IR_MAX_VARYINGS,
    IR_SLOT_INNER_LEVEL = IR_SLOT_OUTER_LEVEL + 4,
    IR_SLOT_PATCH_VARYING = IR_SLOT_INNER_LEVEL + 2,
    IR_SLOT_COUNT = IR_SLOT_PATCH_VARYING + IR_MAX_PATCH_VARYINGS,
} ir_vertex_slot;

/* A fragment shader's output slots. */
typedef enum ir_fragment_slot {
    IR_SLOT_COLOR = 0,                                        /* + 4 * location + component */
    IR_SLOT_SECOND_COLOR = IR_SLOT_COLOR + 4 * IR_MAX_COLORS, /* Location 0, index 1. */
    IR_SLOT_DEPTH = IR_SLOT_SECOND_COLOR + 4,
    IR_SLOT_SAMPLE_MASK,
    IR_FRAGMENT_SLOT_COUNT,
} ir_fragment_slot;

typedef enum ir_system_value {
    IR_SYSTEM_VERTEX_ID,
    IR_SYSTEM_INSTANCE_ID,
    IR_SYSTEM_PRIMITIVE_ID,
    IR_SYSTEM_FRAGMENT_X, /* gl_FragCoord, following the shader's own conventions. */
    IR_SYSTEM_FRAGMENT_Y,
    IR_SYSTEM_FRAGMENT_Z,
    IR_SYSTEM_FRAGMENT_W,
    IR_SYSTEM_FRONT_FACING, /* 1 or 0. */
    IR_SYSTEM_POINT_S,
    IR_SYSTEM_POINT_T,
    IR_SYSTEM_DEPTH_NEAR,
    IR_SYSTEM_DEPTH_FAR,
    IR_SYSTEM_BASE_VERTEX,
    IR_SYSTEM_BASE_INSTANCE,
    IR_SYSTEM_DRAW_ID,
    IR_SYSTEM_INVOCATION_ID,
    IR_SYSTEM_PATCH_VERTICES, /* gl_PatchVerticesIn. */
    IR_SYSTEM_TESSELLATION_U,
    IR_SYSTEM_TESSELLATION_V,
    IR_SYSTEM_TESSELLATION_W,
    IR_SYSTEM_SAMPLE_ID,
    IR_SYSTEM_SAMPLE_X,
    IR_SYSTEM_SAMPLE_Y,
    IR_SYSTEM_SAMPLE_MASK, /* gl_SampleMaskIn[0]. */
    IR_SYSTEM_SAMPLE_COUNT,
    IR_SYSTEM_VALUE_COUNT,
} ir_system_value;

typedef enum ir_interpolation {
    IR_SMOOTH = 0,
    IR_FLAT = 1 << 0,
    IR_NO_PERSPECTIVE = 1 << 1,
    IR_CENTROID = 1 << 2,
    IR_AT_SAMPLE = 1 << 3,
    IR_BY_SHADE_MODEL = 1 << 4, /* A built-in colour with no qualifier of its own. */
} ir_interpolation;

/* The kinds of primitive that a geometry shader takes. It makes strips of the first three. */
typedef enum ir_primitive {
    IR_POINTS,
    IR_LINES,
    IR_TRIANGLES,
    IR_LINES_ADJACENCY,
    IR_TRIANGLES_ADJACENCY,
} ir_primitive;

typedef enum ir_domain {
    IR_DOMAIN_TRIANGLES,
    IR_DOMAIN_QUADS,
    IR_DOMAIN_ISOLINES,
} ir_domain;

typedef enum ir_spacing {
    IR_SPACING_EQUAL,
    IR_SPACING_FRACTIONAL_EVEN,
    IR_SPACING_FRACTIONAL_ODD,
} ir_spacing;

typedef struct ir_tessellation {
    uint8_t domain, spacing;
    bool is_clockwise;
    bool makes_points;
} ir_tessellation;

typedef enum ir_texture_target {
    IR_TEXTURE_1D,
    IR_TEXTURE_2D,
    IR_TEXTURE_3D,
    IR_TEXTURE_CUBE,
    IR_TEXTURE_RECTANGLE,
    IR_TEXTURE_1D_ARRAY,
    IR_TEXTURE_2D_ARRAY,
    IR_TEXTURE_BUFFER,
    IR_TEXTURE_2D_MULTISAMPLE,
    IR_TEXTURE_2D_MULTISAMPLE_ARRAY,
    IR_TEXTURE_CUBE_ARRAY,
    IR_TEXTURE_TARGET_COUNT,
} ir_texture_target;

typedef enum ir_texture_operation {
    IR_SAMPLE,          /* By derivatives; `level` is a bias, or IR_NONE. Fragment shaders only. */
    IR_SAMPLE_LEVEL,    /* `level` is a float. */
    IR_SAMPLE_GRADIENT, /* By the gradients given. */
    IR_FETCH,           /* Integer coordinates; `level` is an integer level, or the sample. */
    IR_TEXTURE_SIZE,    /* At the integer `level`. */
    IR_GATHER,      /* One `component` of each of four texels. The offsets need not be constant. */
    IR_QUERY_LEVEL, /* textureQueryLod, by derivatives: two results. */
} ir_texture_operation;

/* A value that the request does not use is IR_NONE. */
typedef struct ir_texture_request {
    ir_texture_operation operation;
    ir_texture_target target;
    ir_value sampler;        /* The stage's sampler number. */
    ir_value coordinates[4]; /* Already projected. The layer follows the last one. */
    ir_value reference;      /* For a shadow sampler. */
    ir_value level;
    ir_value offsets[3];
    ir_value gradient_x[3];
    ir_value gradient_y[3];
    uint32_t component; /* For IR_GATHER. */
} ir_texture_request;

typedef enum ir_image_operation {
    IR_IMAGE_LOAD,
    IR_IMAGE_STORE,
    IR_IMAGE_ATOMIC, /* With data[0]. The first result is the old word. */
} ir_image_operation;

/* A value that the request does not use is IR_NONE. */
typedef struct ir_image_request {
    ir_image_operation operation;
    ir_atomic_operation atomic;
    ir_texture_target target;
    ir_value image;          /* The stage's image number. */
    ir_value coordinates[3]; /* Integers. The layer or face follows the last one. */
    ir_value sample;
    ir_value data[4];
    ir_value compare;
} ir_image_request;

typedef struct ir_shader {
    ir_stage stage;
    ir_program *program;

    /* The words of the default uniform block (block 0) that the stage may read. */
    uint32_t first_uniform, uniform_count;
    uint32_t block_count;                        /* Blocks 1 to block_count. */
    uint32_t block_sizes[IR_MAX_UNIFORM_BLOCKS]; /* In bytes, as they are declared. */
    uint32_t sampler_count;
    uint8_t sampler_targets[IR_MAX_SAMPLERS];
    uint32_t image_count;
    uint8_t image_targets[IR_MAX_IMAGES];

    struct {
        ir_primitive input, output;
        uint32_t max_vertices;
        uint32_t invocations; /* Zero means one. */
    } geometry;

    uint32_t control_vertices;    /* In a control shader's output patch. */
    ir_tessellation tessellation; /* An evaluation shader's. */

    struct {
        uint8_t interpolation[IR_SLOT_COUNT]; /* ir_interpolation bits for each input. */
        bool origin_upper_left;
        bool pixel_center_integer;
        bool tests_early; /* layout(early_fragment_tests) */
        /* It names gl_SampleID or gl_SamplePosition, or has a `sample` input. */
        bool runs_for_each_sample;
        bool broadcasts_color; /* gl_FragColor: colour 0 goes to every target. */
    } fragment;
} ir_shader;

/* What a shader's program does, found by reading it. */
typedef struct ir_shader_usage {
    bool reads[IR_SLOT_COUNT];  /* As an input, interpolated anywhere. */
    bool writes[IR_SLOT_COUNT]; /* Or reads back as an output: either way the slot needs room. */
    uint32_t system_values;     /* A bit for each ir_system_value. */
    bool discards;
    bool has_perspective; /* The w of its position may be other than 1. */
    bool takes_derivatives;
    /* A bit for each sampler that is left to find a level of detail by derivatives of its own. */
    uint32_t implicit_samplers;
    uint8_t lookups[IR_MAX_SAMPLERS]; /* A guess at the filtered ones in a run, by sampler. */
    bool has_loops;
    bool is_slow; /* A job's worth of it can take longer than someone who cancels should wait. */
    bool has_serial_loop;  /* Its turns mostly wait on each other, so ir_split would pay. */
    bool has_side_effects; /* It changes a counter or an image. */
    bool uses_counters;
    uint32_t saved_words; /* What the `save` and `restore` hooks' numbers stay under. */
} ir_shader_usage;

void ir_shader_find_usage(const ir_program *program, ir_shader_usage *usage);
/* Roughly how many instructions its routine will have. */
uint64_t ir_expanded_size(const ir_shader *shader, const ir_shader_usage *usage);

/* `vertex` is IR_NONE where a slot has only one. Slots are constants. */
ir_value ir_input(ir_builder *builder, uint32_t slot, ir_value vertex);
ir_value ir_system(ir_builder *builder, ir_system_value value);
ir_value ir_uniform(ir_builder *builder, uint32_t block, ir_value byte_offset);
/* A control shader's goes to its own vertex or to the patch, and may stand under control flow. */
void ir_output(ir_builder *builder, uint32_t slot, ir_value value);
void ir_texture(ir_builder *builder, const ir_texture_request *request, ir_value result[4]);
/* IR_DISCARD, IR_BARRIER, or IR_EMIT_VERTEX or IR_END_PRIMITIVE with its stream. */
void ir_effect(ir_builder *builder, ir_opcode opcode, uint32_t immediate);
/* Keeps its place among outputs and barriers. */
ir_value ir_read_output(ir_builder *builder, uint32_t slot, ir_value vertex);
/* At an offset in pixels from the centre. */
ir_value ir_interpolate(ir_builder *builder, uint32_t slot, ir_value x, ir_value y);
/* IR_NONE is the centroid. */
ir_value ir_interpolate_at_sample(ir_builder *builder, uint32_t slot, ir_value sample);
/* Counters and images are reached in the program's order, and IR_FENCE shows other threads that.
 * This adds 1, -1 or 0, and gives the old count. */
ir_value ir_counter(ir_builder *builder, uint32_t binding, ir_value byte_offset, int32_t amount);
void ir_image(ir_builder *builder, const ir_image_request *request, ir_value result[4]);
/* The same word. ir_contract leaves alone all that goes into it, through any variables. */
ir_value ir_precise(ir_builder *builder, ir_value value);

/* A loop ends once it has made the budget's turns, counting those of the loops inside it. */
typedef struct ir_loop_budget {
    /* A word that is read again at each turn, of at most IR_MAX_LOOP_BUDGET. Making it zero soon
     * ends the shader, since even a loop that is within the budget reads it unless it is quick. */
    ir_address turns;
    uint32_t least_turns; /* A loop that cannot make more than this needs no count. */
    /* Builds what a lane does after a loop has reached the budget. */
    void (*report)(void *routine);
    void *routine;
} ir_loop_budget;

/* The meaning of each shader operation. Every value is the new builder's. A hook may use control
 * flow, and one that the shader never needs may be NULL. */
typedef struct ir_shader_hooks {
    ir_value (*input)(void *routine, uint32_t slot, ir_value vertex);
    ir_value (*system)(void *routine, ir_system_value value);
    ir_value (*uniform)(void *routine, uint32_t block, ir_value byte_offset);
    void (*output)(void *routine, uint32_t slot, ir_value value);
    void (*texture)(void *routine, const ir_texture_request *request, ir_value result[4]);
    /* As ir_effect. Only a program that is inlined whole shows its barriers. */
    void (*effect)(void *routine, ir_opcode opcode, uint32_t immediate);
    ir_value (*read_output)(void *routine, uint32_t slot, ir_value vertex);
    ir_value (*interpolate)(void *routine, uint32_t slot, ir_value x, ir_value y);
    ir_value (*interpolate_at_sample)(void *routine, uint32_t slot, ir_value sample);
    ir_value (*counter)(void *routine, uint32_t binding, ir_value byte_offset, int32_t amount);
    /* For a store, `result` may be left as it is. */
    void (*image)(void *routine, const ir_image_request *request, ir_value result[4]);
    /* Each invocation's own words, which outlast a barrier. */
    void (*save)(void *routine, uint32_t number, ir_value word);
    ir_value (*restore)(void *routine, uint32_t number);
    /* Without this, loops are copied as they are. */
    ir_loop_budget (*loop_budget)(void *routine);
} ir_shader_hooks;

/* Appends the program. Its variables start from zero each time control reaches it. */
void ir_inline(ir_builder *builder, const ir_program *program, const ir_shader_hooks *hooks,
               void *routine);

/* Barriers cut a program into phases. Every invocation runs one phase before any runs the next. */
uint32_t ir_phase_count(const ir_program *program);
void ir_inline_phase(ir_builder *builder, const ir_program *program, uint32_t phase,
                     const ir_shader_hooks *hooks, void *routine);

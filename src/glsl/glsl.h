/* The GLSL front end: source to checked shaders, and shaders to a linked program of IR.
 *
 * Shaders and programs are immutable once made, and any thread may read them. A program does not
 * refer to the shaders that it was linked from. */
#pragma once

#include "ir/shader.h"

enum {
    GLSL_MAX_UNIFORM_WORDS = 16384, /* In the default block, for each stage. */
    GLSL_MAX_BLOCK_BYTES = 65536,
    GLSL_MAX_FEEDBACK_BUFFERS = 4,
    GLSL_MIN_TEXEL_OFFSET = -8,
    GLSL_MAX_TEXEL_OFFSET = 7,
    GLSL_MAX_GEOMETRY_VERTICES = 256,
    GLSL_MAX_GEOMETRY_WORDS = 1024,
    GLSL_MAX_GEOMETRY_INVOCATIONS = 32,
    GLSL_MAX_CONTROL_WORDS = IR_MAX_VARYINGS * IR_MAX_PATCH_VERTICES + IR_MAX_PATCH_VARYINGS,
    GLSL_MIN_GATHER_OFFSET = -32,
    GLSL_MAX_GATHER_OFFSET = 31,
    GLSL_MAX_IMAGE_SAMPLES = 4,
    GLSL_MAX_SUBROUTINES = 256,           /* In one stage, */
    GLSL_MAX_SUBROUTINE_LOCATIONS = 1024, /* as are these two. */
    GLSL_MAX_COUNTERS = 4096,
    GLSL_MAX_COUNTER_BYTES = 4 * GLSL_MAX_COUNTERS, /* In one buffer. */

    /* What layout(binding) may name. */
    GLSL_TEXTURE_UNITS = IR_MAX_SAMPLERS * IR_STAGE_COUNT,
    GLSL_BLOCK_BINDINGS = IR_MAX_UNIFORM_BLOCKS * IR_STAGE_COUNT,
    GLSL_IMAGE_UNITS = IR_MAX_IMAGES * IR_STAGE_COUNT,

    GLSL_NO_SLOT = UINT16_MAX,
};

/* Of the context. */
typedef enum glsl_profile {
    GLSL_PROFILE_CORE,
    /* Versions up to 140, and "compatibility" ones, see fixed function. */
    GLSL_PROFILE_COMPATIBILITY,
    GLSL_PROFILE_ES, /* Only GLSL ES, and 100 where there is no #version. */
} glsl_profile;

typedef struct glsl_options {
    uint32_t newest_version; /* Of desktop GLSL, such as 330. */
    glsl_profile profile;
} glsl_options;

typedef struct glsl_shader glsl_shader;

/* Returns NULL on failure. Errors and warnings are added to `log`, as "0:line(column): ...". */
glsl_shader *glsl_compile(ir_stage stage, const char *source, size_t length,
                          const glsl_options *options, base_text *log);
void glsl_shader_destroy(glsl_shader *shader);

typedef enum glsl_scalar {
    GLSL_FLOAT,
    GLSL_INT,
    GLSL_UINT,
    GLSL_BOOL,
    GLSL_DOUBLE, /* Two words, the low one first. */
} glsl_scalar;

/* The type of something that OpenGL can ask about: never a struct, never an array. */
typedef struct glsl_reflected_type {
    glsl_scalar scalar; /* For a sampler or an image, of what it returns. */
    uint8_t rows;       /* The size of a vector. Zero for gl_NextBuffer and gl_SkipComponents. */
    uint8_t columns;    /* 1 unless a matrix. */
    bool is_sampler;
    bool is_shadow;
    bool compares_to_scalar; /* In sampler_types: its shader is of GLSL 1.30 or later. */
    bool is_image;
    bool is_counter;
    ir_texture_target target;
} glsl_reflected_type;

/* An active attribute, fragment output, uniform or captured varying. */
typedef struct glsl_resource {
    const char *name; /* An array's has no "[0]" at the end. */
    glsl_reflected_type type;
    uint32_t array_length; /* Zero if it is not an array. */
    int32_t location;      /* -1 for a built-in or a block's member. Elements follow one by one. */
    uint32_t index;        /* A fragment output's blend source. */

    /* A uniform's place, in bytes. The default block is packed with no padding, column by column,
     * a word to each scalar: a bool is 0 or 1, and a sampler or an image holds its unit. A counter
     * has no word there and no location: its offset and stride are within its buffer. */
    int32_t block; /* -1 for the default block. */
    uint32_t offset, array_stride, matrix_stride;
    bool is_row_major;
    uint32_t counter_buffer; /* A counter's, among the program's. */
} glsl_resource;

typedef struct glsl_resource_list {
    const glsl_resource *items;
    uint32_t count;
} glsl_resource_list;

/* A uniform block, each element of an array of them, or a buffer of atomic counters. */
typedef struct glsl_block {
    const char *name; /* NULL for counters. */
    uint32_t binding; /* As the shader gives it. */
    uint32_t size;
    uint32_t stages;         /* A bit for each ir_stage that uses it. */
    const uint32_t *members; /* Indices into the program's uniforms. */
    uint32_t member_count;
} glsl_block;

typedef struct glsl_subroutine_uniform {
    const char *name;
    uint32_t array_length;      /* Zero if it is not an array. */
    uint32_t location;          /* Elements follow one by one. */
    const uint32_t *compatible; /* The indices of the subroutines that it can hold. */
    uint32_t compatible_count;
} glsl_subroutine_uniform;

typedef struct glsl_subroutines {
    const char *const *names; /* By index. */
    uint32_t count;
    const glsl_subroutine_uniform *uniforms;
    uint32_t uniform_count;
    /* Each location is a default-block word that holds an index, and starts with a compatible one.
     */
    uint32_t first_word, location_count;
} glsl_subroutines;

/* A separable stage's inputs or outputs, for glsl_match_stages. */
typedef struct glsl_port_list {
    const struct glsl_port *items;
    uint32_t count;
} glsl_port_list;

typedef struct glsl_linked_stage {
    ir_shader shader; /* Its program is NULL where the stage is absent. */
    /* The program's block for the stage's block 1, 2 and so on. */
    uint32_t blocks[IR_MAX_UNIFORM_BLOCKS];
    /* For each of the stage's samplers, its type and the default-block word that holds its unit. */
    glsl_reflected_type sampler_types[IR_MAX_SAMPLERS];
    uint32_t sampler_words[IR_MAX_SAMPLERS];
    /* The same for its images. */
    glsl_reflected_type image_types[IR_MAX_IMAGES];
    uint32_t image_words[IR_MAX_IMAGES];
    glsl_subroutines subroutines;
    glsl_port_list inputs, outputs;
} glsl_linked_stage;

/* The slots of the last vertex stage that one buffer receives, for each vertex. */
typedef struct glsl_feedback_buffer {
    const uint16_t *slots; /* GLSL_NO_SLOT for a word that is skipped. */
    uint32_t slot_count;
    uint32_t stream;
} glsl_feedback_buffer;

typedef struct glsl_program {
    glsl_linked_stage stages[IR_STAGE_COUNT];
    glsl_resource_list attributes, outputs, uniforms, captured;
    const glsl_block *blocks;
    uint32_t block_count;
    const glsl_block *counter_buffers;
    uint32_t counter_buffer_count;
    uint32_t location_count;          /* One past the highest uniform location. */
    const uint32_t *initial_uniforms; /* The default block, with its initialisers applied. */
    uint32_t uniform_word_count;
    glsl_feedback_buffer feedback[GLSL_MAX_FEEDBACK_BUFFERS];
    uint32_t feedback_buffer_count;
} glsl_program;

typedef struct glsl_binding {
    const char *name;
    uint32_t location;
    uint32_t index;
} glsl_binding;

typedef struct glsl_link_request {
    const glsl_shader *const *shaders;
    uint32_t shader_count;
    const glsl_binding *attribute_bindings;
    uint32_t attribute_binding_count;
    const glsl_binding *output_bindings;
    uint32_t output_binding_count;
    const char *const *captured_names;
    uint32_t captured_count;
    bool captures_separately;
    glsl_profile profile; /* A program with no shaders links only in the compatibility profile. */
    bool is_separable;    /* Its first and last stages may meet stages of other programs. */
} glsl_link_request;

/* Returns NULL on failure, with the reasons added to `log`. */
glsl_program *glsl_link(const glsl_link_request *request, base_text *log);
void glsl_program_destroy(glsl_program *program);

/* For neighbouring stages of two separable programs: gives each of the consumer's input slots the
 * output slot that feeds it, or GLSL_NO_SLOT. Variables meet by location if they have one, and
 * otherwise by name. Returns whether every input has an output of its own type. */
bool glsl_match_stages(const glsl_linked_stage *producer, const glsl_linked_stage *consumer,
                       uint16_t sources[IR_SLOT_COUNT]);

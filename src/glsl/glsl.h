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
};

typedef struct glsl_options {
    uint32_t newest_version; /* Such as 330. */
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
} glsl_scalar;

/* The type of something that OpenGL can ask about: never a struct, never an array. */
typedef struct glsl_reflected_type {
    glsl_scalar scalar; /* For a sampler, of what it returns. */
    uint8_t rows;       /* The size of a vector. */
    uint8_t columns;    /* 1 unless a matrix. */
    bool is_sampler;
    bool is_shadow;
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
     * a word to each scalar: a bool is 0 or 1, and a sampler holds its texture unit. */
    int32_t block; /* -1 for the default block. */
    uint32_t offset, array_stride, matrix_stride;
    bool is_row_major;
} glsl_resource;

typedef struct glsl_resource_list {
    const glsl_resource *items;
    uint32_t count;
} glsl_resource_list;

/* Each element of an array of blocks is one of these. */
typedef struct glsl_block {
    const char *name;
    uint32_t size;
    uint32_t stages;         /* A bit for each ir_stage that uses it. */
    const uint32_t *members; /* Indices into the program's uniforms. */
    uint32_t member_count;
} glsl_block;

typedef struct glsl_linked_stage {
    ir_shader shader; /* Its program is NULL where the stage is absent. */
    /* The program's block for the stage's block 1, 2 and so on. */
    uint32_t blocks[IR_MAX_UNIFORM_BLOCKS];
    /* For each of the stage's samplers, its type and the default-block word that holds its unit. */
    glsl_reflected_type sampler_types[IR_MAX_SAMPLERS];
    uint32_t sampler_words[IR_MAX_SAMPLERS];
} glsl_linked_stage;

/* The slots of the last vertex stage that one buffer receives, for each vertex. */
typedef struct glsl_feedback_buffer {
    const uint16_t *slots;
    uint32_t slot_count;
} glsl_feedback_buffer;

typedef struct glsl_program {
    glsl_linked_stage stages[IR_STAGE_COUNT];
    glsl_resource_list attributes, outputs, uniforms, captured;
    const glsl_block *blocks;
    uint32_t block_count;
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
} glsl_link_request;

/* Returns NULL on failure, with the reasons added to `log`. */
glsl_program *glsl_link(const glsl_link_request *request, base_text *log);
void glsl_program_destroy(glsl_program *program);

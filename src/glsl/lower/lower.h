/* The tree to IR. The linker describes a stage with these structs, and says where each of its
 * globals lives.
 *
 * These structs live in the job's scratch arena. The stage's IR program goes to the plan's
 * result, and the linker then owns it. */
#pragma once

#include "glsl/tree.h"

/* One global variable, however many shaders declare it. A uniform is one for the whole program. */
typedef struct glsl_global {
    const char *name;              /* As OpenGL knows it. */
    const glsl_variable *variable; /* Its first declaration. */
    /* Once it is sized, this has an outer array for each vertex, or for each of an array of blocks.
     */
    const glsl_type *type;
    struct glsl_linked_block *block;
    const uint32_t *constant;
    bool has_initializer, is_read, is_written, is_indexed, is_invariant, is_precise;
    bool is_used_whole; /* Other than by constant indices. */
    uint32_t used_length;
    uint32_t stages; /* A bit for each stage whose main() comes to name it. */
    int32_t location, binding;
    uint32_t index;

    /* An input's or output's slot for each word (of one vertex), or NULL for none at all. An input
     * word with no slot reads zero. */
    uint16_t *slots;
    struct glsl_global *source; /* The previous stage's output that an input reads. */
    uint32_t offset;            /* A uniform's: a default-block word, or a buffer's byte. */
    uint32_t block_number;      /* In the stage being lowered. */
    bool is_in_block_array;

    const struct glsl_object *object; /* Lowering's own. */
} glsl_global;

typedef GLSL_LIST(glsl_global *) glsl_global_list;
typedef GLSL_LIST(uint32_t) glsl_word_list;
typedef struct glsl_unit glsl_unit;

typedef struct glsl_definition {
    const glsl_unit *unit;
    const glsl_function *function;
    bool is_being_visited, is_visited;
} glsl_definition;

/* A shader within a stage. The arrays go by the numbers of its variables and functions. */
struct glsl_unit {
    const glsl_shader *shader;
    glsl_global **globals;
    glsl_definition **definitions;
    const struct glsl_object **locals; /* Lowering's own. */
};

typedef struct glsl_stage_plan {
    ir_stage stage;
    GLSL_LIST(glsl_unit *) units;
    glsl_global_list globals;
    const glsl_definition *main;
    GLSL_LIST(glsl_definition *) subroutines; /* By index. */
    glsl_linked_stage *result;     /* Gets the program, the samplers and the range of uniforms. */
    glsl_word_list *default_block; /* In the kept arena. Large constant tables are added to it. */
} glsl_stage_plan;

static inline bool glsl_is_used_in(const glsl_global *global, ir_stage stage) {
    return global->stages >> stage & 1;
}

/* For one vertex, where it has an element for each. */
static inline const glsl_type *glsl_passed_type(const glsl_global *global) {
    return global->variable->is_per_vertex ? global->type->element : global->type;
}

void glsl_lower_stage(glsl_job *job, const glsl_stage_plan *plan);

/* The value of an operation on constants, in the kept arena. It is lowered like any other, and the
 * builder folds it, so that a constant has the very bits that a running shader would compute. */
const uint32_t *glsl_evaluate(glsl_job *job, const glsl_expression *node);

/* What the parts of the linker share.
 *
 * A linker lasts for one job. It only reads the shaders, and copies whatever the program keeps
 * into the job's kept arena. */
#pragma once

#include "glsl/bounds.h"
#include "glsl/builtin/builtin.h"
#include "glsl/lower/lower.h"

/* One interface block, however many shaders declare it. */
typedef struct glsl_linked_block {
    const glsl_interface *interface; /* Its first declaration. */
    bool is_array;
    uint32_t length, used_length;
    int32_t binding;
    uint32_t stages;      /* A bit for each stage that uses a member. */
    uint32_t first_index; /* A uniform block's, among the program's. */
} glsl_linked_block;

/* Globals and blocks by their keys, and in order of declaration. */
typedef struct glsl_name_space {
    glsl_table globals, blocks;
    GLSL_LIST(glsl_linked_block *) block_list;
} glsl_name_space;

typedef struct glsl_stage {
    glsl_stage_plan plan; /* It has no units where the stage is absent. */
    glsl_name_space names;
    int32_t layout[GLSL_LAYOUT_FIELD_COUNT];
    uint32_t streams;
    uint32_t version; /* The newest among its shaders. */
    bool is_all_invariant;
    struct glsl_stage *previous;
    uint32_t output_counts[2]; /* The varying slots given out so far: for a vertex, for a patch. */
} glsl_stage;

typedef GLSL_LIST(glsl_resource) glsl_resource_draft;

typedef struct glsl_linker {
    glsl_job job;
    const glsl_link_request *request;
    glsl_program *program;
    glsl_stage stages[IR_STAGE_COUNT];
    glsl_linked_stage results[IR_STAGE_COUNT];
    glsl_name_space uniform_names;
    uint32_t global_words; /* Against GLSL_MAX_GLOBAL_WORDS. */
    glsl_global_list uniforms;
    glsl_word_list default_block;
    glsl_resource_draft active_uniforms;
    bool is_es;
} glsl_linker;

#define glsl_link_fail(linker, ...) glsl_fail(&(linker)->job, GLSL_NOWHERE, __VA_ARGS__)

/* globals.c */
void glsl_merge_globals(glsl_linker *linker, glsl_stage *stage, glsl_unit *unit);
/* Gives every array its size, once all the shaders are merged. */
void glsl_size_globals(glsl_linker *linker, glsl_stage *stage);
/* What a variable or block is filed under in a name space. */
const char *glsl_variable_key(glsl_linker *linker, const glsl_variable *variable);
const char *glsl_block_key(glsl_linker *linker, const char *name, glsl_storage storage);
/* Checks the members' names and qualifiers, but not their types. */
void glsl_check_blocks_match(glsl_linker *linker, const glsl_interface *a, const glsl_interface *b);
_Noreturn void glsl_fail_on_types(glsl_linker *linker, const char *name, const glsl_type *a,
                                  const glsl_type *b);

/* calls.c */
/* Finds each function's definition, and marks the globals that main() comes to name. */
void glsl_resolve_calls(glsl_linker *linker, glsl_stage *stage);

/* resources.c */
void glsl_add_resource(glsl_linker *linker, glsl_resource_draft *list, const char *name,
                       const glsl_type *type, int32_t location);
glsl_resource_list glsl_finish_resources(glsl_resource_draft list);
const char *glsl_keep_string(glsl_linker *linker, const char *text);
/* Gives a global its array of slots, all GLSL_NO_SLOT, unless it has one. */
uint16_t *glsl_slots_of(glsl_linker *linker, glsl_global *global);

/* uniforms.c */
void glsl_lay_out_uniforms(glsl_linker *linker);
void glsl_number_blocks(glsl_linker *linker, glsl_stage *stage);

/* counters.c */
void glsl_list_counters(glsl_linker *linker);

/* subroutines.c */
void glsl_gather_subroutines(glsl_linker *linker, glsl_stage *stage);
void glsl_lay_out_subroutines(glsl_linker *linker, glsl_stage *stage);

/* stages.c */
/* Merges and checks the shaders of each stage, and returns the last stage. */
glsl_stage *glsl_gather_stages(glsl_linker *linker);

/* locations.c */
void glsl_place_attributes(glsl_linker *linker, glsl_stage *stage);
void glsl_place_colors(glsl_linker *linker, glsl_stage *stage);

/* matching.c */
/* Gives the members of a block with a location theirs, and checks that none overlap. */
void glsl_check_varying_locations(glsl_linker *linker, glsl_stage *stage);
void glsl_match_inputs(glsl_linker *linker, glsl_stage *stage);

/* varyings.c */
/* Gives slots to the outputs that are needed whether or not a later stage of the program reads
 * them. */
void glsl_place_outputs(glsl_linker *linker, glsl_stage *stage, bool is_rasterised, bool is_open);
/* Inputs get slots of their own for lowering, and then the live ones get their final slots. */
void glsl_place_inputs(glsl_linker *linker, glsl_stage *stage);
void glsl_compact_inputs(glsl_linker *linker, glsl_stage *stage);
/* The slot of one word of an output, which gets one if it has none. */
uint16_t glsl_claim_slot(glsl_linker *linker, glsl_stage *stage, glsl_global *output,
                         uint32_t word);

/* ports.c */
glsl_port_list glsl_list_ports(glsl_linker *linker, const glsl_stage *stage, glsl_storage storage);

/* feedback.c */
void glsl_capture_outputs(glsl_linker *linker, glsl_stage *stage);

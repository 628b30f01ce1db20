/* Shaders, programs and what linking makes. All are shared: use them under the group's lock. */
#pragma once

#include "base/text.h"
#include "gl/get/value.h"
#include "gl/object.h"
#include "glsl/glsl.h"
#include "render/program.h"
#include "render/state.h"

/* What shaders and programs have in common. One that is deleted keeps its name, and so its life,
 * until its last user has gone. */
typedef struct gl_code_object {
    gl_object object;
    bool is_shader;
    bool is_deleted;
    uint32_t users; /* The programs, contexts, pipelines and feedback objects that hold it. */
    base_text log;
} gl_code_object;

typedef struct gl_shader {
    gl_code_object code;
    ir_stage stage;
    base_text source;
    glsl_shader *compiled; /* NULL unless the last compile succeeded. */
} gl_shader;

/* One location: a uniform, or one element of an array. */
typedef struct gl_uniform_location {
    uint32_t *words;      /* NULL if no uniform has the location. */
    uint32_t plain_shape; /* The gl_uniform_shape that is stored as it comes, or zero. */
    uint32_t uniform;     /* Its index among the program's uniforms. */
} gl_uniform_location;

/* Finds resources by name. */
typedef struct gl_resource_index {
    const glsl_resource *items;
    uint32_t *buckets; /* Each is a position in `items` plus one, or zero. */
    uint32_t mask;
} gl_resource_index;

/* The result of one successful link. Only its uniforms and block bindings ever change. A context
 * holds a reference to the one that it draws with, so relinking elsewhere cannot free it. */
typedef struct gl_executable {
    gl_object object;
    uint64_t serial; /* No other executable has it. */
    bool is_separable, wants_binary;
    glsl_program *linked;
    render_program *render; /* NULL with no vertex shader. */
    uint32_t *uniforms;
    gl_uniform_location *locations;
    uint32_t *block_bindings;
    gl_resource_index uniform_index, attribute_index, output_index;
} gl_executable;

/* What glBindAttribLocation or glBindFragDataLocation asked for. It owns the names. */
typedef struct gl_bindings {
    glsl_binding *items;
    uint32_t count, capacity;
} gl_bindings;

typedef struct gl_program {
    gl_code_object code;
    gl_shader **shaders;
    uint32_t shader_count, shader_capacity;

    /* These take effect at the next link. */
    gl_bindings attribute_bindings, output_bindings;
    char **captured_names;
    uint32_t captured_count;
    bool captures_separately;
    bool is_separable, wants_binary;

    gl_executable *executable; /* NULL unless the last link succeeded. */
    gl_executable *installed;  /* From the last link that did, for those who use the program. */
    bool is_validated;
    uint32_t feedback_users; /* The feedback objects that are capturing its outputs. */
} gl_program;

/* One context's, unlike the rest. */
typedef struct gl_pipeline {
    gl_object object;
    gl_program *stages[IR_STAGE_COUNT];
    gl_program *active; /* The one that glUniform* sets. */
    bool is_validated;
    const char *fault; /* Why it was last found invalid, or NULL. */
} gl_pipeline;

enum {
    GL_KEPT_MIXTURES = 32
};

/* Stages of several programs, joined for the renderer. */
typedef struct gl_mixture {
    uint64_t serials[IR_STAGE_COUNT];
    render_program *render;
} gl_mixture;

typedef struct gl_program_state {
    /* The executable that glUniform* sets, and its locations. */
    const gl_uniform_location *locations;
    uint32_t location_count;
    gl_executable *executable;

    gl_program *current;
    gl_pipeline *pipeline;                 /* It counts only with no current program. */
    gl_executable *stages[IR_STAGE_COUNT]; /* What draws use. NULL where a stage is absent. */

    gl_mixture mixtures[GL_KEPT_MIXTURES]; /* A ring. */
    uint32_t next_mixture;

    /* What each stage's subroutine uniforms hold, by location. */
    uint8_t subroutines[IR_STAGE_COUNT][GLSL_MAX_SUBROUTINE_LOCATIONS];
} gl_program_state;
_Static_assert(GLSL_MAX_SUBROUTINES <= UINT8_MAX + 1, "a subroutine's index must fit in a byte");

/* Each of these reports why, if it returns NULL. */
gl_shader *gl_shader_find(gl_context *context, GLuint name);
gl_program *gl_program_find(gl_context *context, GLuint name);
gl_executable *gl_executable_find(gl_context *context, GLuint program);
/* What the program's last link made, which is empty if that failed. */
const glsl_program *gl_interface_find(gl_context *context, GLuint program);

glsl_profile gl_language_profile(const gl_context *context);

/* Marks the object as deleted, or takes a user from it. Either frees it if its time has come. */
void gl_code_delete(gl_context *context, gl_code_object *code);
void gl_code_drop_user(gl_context *context, gl_code_object *code);

/* The length that OpenGL gives for a log or a source: with its NUL, or zero. */
static inline int64_t gl_text_size(const base_text *text) {
    return text->length ? (int64_t)text->length + 1 : 0;
}

/* Makes `holder` a user of `program`, or of nothing, in place of the one that it has. */
void gl_program_hold(gl_context *context, gl_program **holder, gl_program *program);

/* Each stage's name, as a shader type and as a pipeline's bit. */
typedef struct gl_stage_name {
    uint16_t type, bit;
    uint16_t references_block, references_counters; /* The queries of whether it uses one. */
} gl_stage_name;
extern const gl_stage_name gl_stage_names[IR_STAGE_COUNT];
/* IR_STAGE_COUNT if `type` is no shader type. */
ir_stage gl_stage_of(GLenum type);

/* Takes up the executables of the current program or pipeline, after either has changed. */
void gl_program_refresh(gl_context *context);
/* The same, for the one that glUniform* sets alone. */
void gl_program_refresh_uniforms(gl_context *context);
/* The program that has a stage, or that has the stage before rasterisation. NULL if none does. */
gl_program *gl_program_at(const gl_program_state *state, ir_stage stage);
gl_program *gl_program_captured(const gl_program_state *state);
/* The renderer's program for the stages in use. NULL with no vertex shader, or if it reports that
 * memory ran out. It lives until the next call. */
render_program *gl_program_for_renderer(gl_context *context);
void gl_program_forget_mixtures(gl_program_state *state);
void gl_program_state_free(gl_context *context);
void gl_pipeline_empty(gl_context *context, void *pipeline);

/* Gives the subroutine uniforms of a stage in use the values that they start with. */
void gl_subroutines_reset(gl_program_state *state, ir_stage stage);
/* Those that `executable` reads at the stage: it is the one in use, one with none, or NULL. */
render_choices gl_subroutines_describe(const gl_program_state *state,
                                       const gl_executable *executable, ir_stage stage);

/* Frees what was asked of the next link. */
void gl_program_free_requests(gl_program *program);

/* Takes over `linked`, even on failure. NULL when memory runs out. */
gl_executable *gl_executable_create(glsl_program *linked);
/* NULL if there is none. */
const ir_shader *gl_executable_stage(const gl_executable *executable, ir_stage stage);

/* These take an executable, or NULL, for each stage. */
void gl_executable_stages(gl_executable *executable, gl_executable *stages[IR_STAGE_COUNT]);
void gl_pipeline_stages(const gl_pipeline *pipeline, gl_executable *stages[IR_STAGE_COUNT]);
/* NULL with no vertex shader, or when memory runs out. */
render_program *gl_stages_join(gl_executable *const stages[IR_STAGE_COUNT]);
/* The same, with `shaders` in place of the executables' own. */
render_program *gl_stages_join_adapted(gl_executable *const stages[IR_STAGE_COUNT],
                                       const ir_shader *shaders, bool is_observed);
/* A texture unit that samplers of two types read, or -1. */
int32_t gl_stages_conflicting_unit(gl_executable *const stages[IR_STAGE_COUNT]);
/* Why they cannot run as a pipeline, or NULL. */
const char *gl_stages_fault(gl_executable *const stages[IR_STAGE_COUNT]);

/* The length of a name without its last subscript, whose value is `element`, or zero. */
size_t gl_split_subscript(const char *name, uint32_t *element);
/* Finds "name" or "name[element]". NULL if there is no such resource or element. */
const glsl_resource *gl_resource_find(const gl_resource_index *index, const char *name,
                                      uint32_t *element);

/* Describing resources to a caller. */
GLenum gl_primitive_name(ir_primitive primitive);
GLenum gl_type_name(const glsl_reflected_type *type);
/* What follows a uniform's own name, in the name that OpenGL gives it. */
const char *gl_uniform_suffix(const glsl_resource *uniform);

/* gl_NextBuffer and gl_SkipComponents are markers: their size is the words that they skip. */
static inline uint32_t gl_resource_size(const glsl_resource *resource) {
    bool is_marker = resource->type.rows == 0 && !resource->type.is_sampler &&
                     !resource->type.is_image && !resource->type.is_counter;
    return is_marker ? resource->array_length : base_max_unsigned(resource->array_length, 1);
}

gl_getter gl_get_binary_formats;

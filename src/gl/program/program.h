/* Shaders, programs and what linking makes. All are shared: use them under the group's lock. */
#pragma once

#include "base/text.h"
#include "gl/object.h"
#include "glsl/glsl.h"
#include "render/program.h"

/* What shaders and programs have in common. One that is deleted keeps its name, and so its life,
 * until its last user has gone. */
typedef struct gl_code_object {
    gl_object object;
    bool is_shader;
    bool is_deleted;
    uint32_t
        users; /* The programs that it is attached to, or the contexts that it is current in. */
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

    gl_executable *executable; /* NULL unless the last link succeeded. */
    bool is_validated;
    uint32_t feedback_users; /* The contexts that are capturing its outputs. */
} gl_program;

typedef struct gl_program_state {
    gl_program *current;
    /* What the current program last linked to with success. */
    gl_executable *executable;
    /* The executable's, or none. */
    const gl_uniform_location *locations;
    uint32_t location_count;
} gl_program_state;

/* Each of these reports why, if it returns NULL. */
gl_shader *gl_shader_find(gl_context *context, GLuint name);
gl_program *gl_program_find(gl_context *context, GLuint name);
gl_executable *gl_executable_find(gl_context *context, GLuint program);
/* What the program's last link made, which is empty if that failed. */
const glsl_program *gl_interface_find(gl_context *context, GLuint program);

/* Marks the object as deleted, or takes a user from it. Either frees it if its time has come. */
void gl_code_delete(gl_context *context, gl_code_object *code);
void gl_code_drop_user(gl_context *context, gl_code_object *code);

/* The length that OpenGL gives for a log or a source: with its NUL, or zero. */
static inline int64_t gl_text_size(const base_text *text) {
    return text->length ? (int64_t)text->length + 1 : 0;
}

void gl_program_state_free(gl_context *context);
/* Frees what was asked of the next link. */
void gl_program_free_requests(gl_program *program);

/* Takes over `linked`, even on failure. NULL when memory runs out. */
gl_executable *gl_executable_create(glsl_program *linked);
/* NULL if there is none. */
const ir_shader *gl_executable_stage(const gl_executable *executable, ir_stage stage);
/* A texture unit that samplers of two types read, or -1. */
int32_t gl_executable_conflicting_unit(const gl_executable *executable);

/* Finds "name" or "name[element]". NULL if there is no such resource or element. */
const glsl_resource *gl_resource_find(const gl_resource_index *index, const char *name,
                                      uint32_t *element);

/* Describing resources to a caller. */
GLenum gl_primitive_name(ir_primitive primitive);
GLenum gl_type_name(const glsl_reflected_type *type);
/* What follows a uniform's own name, in the name that OpenGL gives it. */
const char *gl_uniform_suffix(const glsl_resource *uniform);

static inline uint32_t gl_resource_size(const glsl_resource *resource) {
    return base_max_unsigned(resource->array_length, 1);
}

/* OpenGL's objects: their names, and how long they live.
 *
 * Every object starts with a gl_object. Its name holds one reference, and each binding or
 * attachment another. Names of shared kinds are used only under the share group's lock. */
#pragma once

#include "base/basics.h"
#include "gl/entry/prototypes.h"

#include <stdatomic.h>

/* Each kind has names of its own. */
typedef enum gl_kind {
    GL_KIND_BUFFER,
    GL_KIND_PROGRAM, /* And shaders. */
    GL_KIND_TEXTURE,
    GL_KIND_SAMPLER,
    GL_KIND_RENDERBUFFER,
    GL_KIND_SYNC,
    GL_KIND_LIST,
    GL_KIND_FIRST_UNSHARED,
    GL_KIND_VERTEX_ARRAY = GL_KIND_FIRST_UNSHARED,
    GL_KIND_FRAMEBUFFER,
    GL_KIND_QUERY,
    GL_KIND_FEEDBACK,
    GL_KIND_PIPELINE,
    GL_KIND_COUNT,
} gl_kind;

typedef struct gl_object {
    atomic_uint references;
    GLuint name;
    char *label;
    /* Frees what the object owns, but not the object itself. May be NULL. */
    void (*destroy)(void *object);
} gl_object;

typedef struct gl_name {
    GLuint name;       /* Zero in a free slot. */
    gl_object *object; /* NULL until a generated name is first bound. */
} gl_name;

/* A hash table. A zeroed one is empty and ready. */
typedef struct gl_names {
    gl_name *slots;
    uint32_t capacity, count;
    GLuint newest;
} gl_names;

/* A zeroed object of `size` bytes, with no name and one reference. NULL when memory runs out. */
void *gl_object_allocate(size_t size, void (*destroy)(void *object));

/* These take any kind of object, or NULL. */
void *gl_object_retain(void *object);
void gl_object_release(void *object);
GLuint gl_object_name(const void *object);
/* `binding` is the address of a pointer that holds a reference. */
void gl_object_bind(void *binding, void *object);

/* NULL for zero, for an unknown name and for a name that was never bound. */
void *gl_object_find(gl_context *context, gl_kind kind, GLuint name);

/* Makes the object for a generated name, or with a `name` of zero for a new one. The name holds
 * its only reference. On failure, reports the error and returns NULL. */
void *gl_object_create(gl_context *context, gl_kind kind, GLuint name, size_t size,
                       void (*destroy)(void *object));

/* The whole of a glGen* call. On failure, reports the error and generates none. */
bool gl_names_generate(gl_context *context, gl_kind kind, GLsizei count, GLuint *names);

typedef void gl_object_visitor(gl_context *context, void *object);

/* The whole of a glDelete* call. `unbind`, which may be NULL, first sees each name's object. */
void gl_names_delete(gl_context *context, gl_kind kind, GLsizei count, const GLuint *names,
                     gl_object_visitor *unbind);

/* Shows `visit` every object of a kind. It may not add or delete names of that kind. */
void gl_names_visit(gl_context *context, gl_kind kind, gl_object_visitor *visit);

/* Releases every object. */
void gl_names_free(gl_names *names);

/* Makes a described draw through any of the draw calls. */
#pragma once

#include "support/fixture.h"

typedef enum call_entry {
    CALL_ELEMENTS,
    CALL_ELEMENTS_BASE_VERTEX,
    CALL_RANGE_ELEMENTS,
    CALL_RANGE_ELEMENTS_BASE_VERTEX,
    CALL_ELEMENTS_INSTANCED,
    CALL_ELEMENTS_INSTANCED_BASE_VERTEX,
    CALL_ELEMENTS_INSTANCED_BASE_INSTANCE,
    CALL_ELEMENTS_INSTANCED_BASE_VERTEX_BASE_INSTANCE,
    CALL_MULTI_ELEMENTS,
    CALL_MULTI_ELEMENTS_BASE_VERTEX,
    CALL_ARRAYS,
    CALL_ARRAYS_INSTANCED,
    CALL_ARRAYS_INSTANCED_BASE_INSTANCE,
    CALL_MULTI_ARRAYS,
    CALL_ELEMENTS_INDIRECT,
    CALL_MULTI_ELEMENTS_INDIRECT,
    CALL_MULTI_ELEMENTS_INDIRECT_COUNT,
    CALL_ARRAYS_INDIRECT,
    CALL_MULTI_ARRAYS_INDIRECT,
    CALL_MULTI_ARRAYS_INDIRECT_COUNT,
    CALL_ENTRY_COUNT,
} call_entry;

typedef enum call_feature {
    CALL_HAS_INDICES = 1 << 0,
    CALL_HAS_BASE_VERTEX = 1 << 1,
    CALL_HAS_INSTANCES = 1 << 2,
    CALL_HAS_BASE_INSTANCE = 1 << 3,
    CALL_HAS_LIST = 1 << 4,
    /* An indirect call needs an element buffer, and offsets that are whole numbers of indices. */
    CALL_IS_DIRECT = 1 << 5,
} call_feature;

enum {
    CALL_LONGEST_LIST = 12,
    CALL_MODE_COUNT = 11,
};

/* A call takes the parameters that it has. One that is not a multi-draw takes each list's first. */
typedef struct call {
    GLenum mode, type;
    GLsizei draw_count;
    GLsizei counts[CALL_LONGEST_LIST];
    GLsizei instance_counts[CALL_LONGEST_LIST];
    GLuint base_instances[CALL_LONGEST_LIST];
    const void *indices[CALL_LONGEST_LIST];
    GLint base_vertices[CALL_LONGEST_LIST];
    GLint firsts[CALL_LONGEST_LIST];
} call;

extern const GLenum call_modes[CALL_MODE_COUNT];

const char *call_name(call_entry entry);
/* Whether it has all of these call_feature bits. */
bool call_has(call_entry entry, unsigned features);
void call_make(call_entry entry, const call *draw);

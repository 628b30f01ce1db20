#include "draw/calls.h"

enum {
    BASED = CALL_HAS_INDICES | CALL_HAS_BASE_VERTEX,
    BASE_INSTANCED = CALL_HAS_INSTANCES | CALL_HAS_BASE_INSTANCE,
};

static const struct {
    const char *name;
    unsigned features;
} entries[CALL_ENTRY_COUNT] = {
    {"glDrawElements", CALL_HAS_INDICES},
    {"glDrawElementsBaseVertex", BASED},
    {"glDrawRangeElements", CALL_HAS_INDICES},
    {"glDrawRangeElementsBaseVertex", BASED},
    {"glDrawElementsInstanced", CALL_HAS_INDICES | CALL_HAS_INSTANCES},
    {"glDrawElementsInstancedBaseVertex", BASED | CALL_HAS_INSTANCES},
    {"glDrawElementsInstancedBaseInstance", CALL_HAS_INDICES | BASE_INSTANCED},
    {"glDrawElementsInstancedBaseVertexBaseInstance", BASED | BASE_INSTANCED},
    {"glMultiDrawElements", CALL_HAS_INDICES | CALL_HAS_LIST},
    {"glMultiDrawElementsBaseVertex", BASED | CALL_HAS_LIST},
    {"glDrawArrays", 0},
    {"glDrawArraysInstanced", CALL_HAS_INSTANCES},
    {"glDrawArraysInstancedBaseInstance", BASE_INSTANCED},
    {"glMultiDrawArrays", CALL_HAS_LIST},
};

const GLenum call_modes[CALL_MODE_COUNT] = {
    GL_POINTS,
    GL_LINES,
    GL_LINE_STRIP,
    GL_LINE_LOOP,
    GL_TRIANGLES,
    GL_TRIANGLE_STRIP,
    GL_TRIANGLE_FAN,
    GL_LINES_ADJACENCY,
    GL_LINE_STRIP_ADJACENCY,
    GL_TRIANGLES_ADJACENCY,
    GL_TRIANGLE_STRIP_ADJACENCY,
};

const char *call_name(call_entry entry) {
    return entries[entry].name;
}

bool call_has(call_entry entry, unsigned features) {
    return (entries[entry].features & features) == features;
}

void call_make(call_entry entry, const call *draw) {
    GLenum mode = draw->mode;
    GLenum type = draw->type;
    GLsizei count = draw->counts[0];
    const void *indices = draw->indices[0];
    GLint base = draw->base_vertices[0];
    GLsizei instances = draw->instance_count;

    switch (entry) {
    case CALL_ELEMENTS:
        glDrawElements(mode, count, type, indices);
        break;
    case CALL_ELEMENTS_BASE_VERTEX:
        glDrawElementsBaseVertex(mode, count, type, indices, base);
        break;
    case CALL_RANGE_ELEMENTS:
        glDrawRangeElements(mode, 0, UINT32_MAX, count, type, indices);
        break;
    case CALL_RANGE_ELEMENTS_BASE_VERTEX:
        glDrawRangeElementsBaseVertex(mode, 0, UINT32_MAX, count, type, indices, base);
        break;
    case CALL_ELEMENTS_INSTANCED:
        glDrawElementsInstanced(mode, count, type, indices, instances);
        break;
    case CALL_ELEMENTS_INSTANCED_BASE_VERTEX:
        glDrawElementsInstancedBaseVertex(mode, count, type, indices, instances, base);
        break;
    case CALL_ELEMENTS_INSTANCED_BASE_INSTANCE:
        glDrawElementsInstancedBaseInstance(mode, count, type, indices, instances,
                                            draw->base_instance);
        break;
    case CALL_ELEMENTS_INSTANCED_BASE_VERTEX_BASE_INSTANCE:
        glDrawElementsInstancedBaseVertexBaseInstance(mode, count, type, indices, instances, base,
                                                      draw->base_instance);
        break;
    case CALL_MULTI_ELEMENTS:
        glMultiDrawElements(mode, draw->counts, type, draw->indices, draw->draw_count);
        break;
    case CALL_MULTI_ELEMENTS_BASE_VERTEX:
        glMultiDrawElementsBaseVertex(mode, draw->counts, type, draw->indices, draw->draw_count,
                                      draw->base_vertices);
        break;
    case CALL_ARRAYS:
        glDrawArrays(mode, draw->firsts[0], count);
        break;
    case CALL_ARRAYS_INSTANCED:
        glDrawArraysInstanced(mode, draw->firsts[0], count, instances);
        break;
    case CALL_ARRAYS_INSTANCED_BASE_INSTANCE:
        glDrawArraysInstancedBaseInstance(mode, draw->firsts[0], count, instances,
                                          draw->base_instance);
        break;
    default:
        glMultiDrawArrays(mode, draw->firsts, draw->counts, draw->draw_count);
    }
}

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
    {"glDrawElementsIndirect", BASED | BASE_INSTANCED},
    {"glMultiDrawElementsIndirect", BASED | BASE_INSTANCED | CALL_HAS_LIST},
    {"glMultiDrawElementsIndirectCount", BASED | BASE_INSTANCED | CALL_HAS_LIST},
    {"glDrawArraysIndirect", BASE_INSTANCED},
    {"glMultiDrawArraysIndirect", BASE_INSTANCED | CALL_HAS_LIST},
    {"glMultiDrawArraysIndirectCount", BASE_INSTANCED | CALL_HAS_LIST},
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
    unsigned direct = entry < CALL_ELEMENTS_INDIRECT ? CALL_IS_DIRECT : 0;
    return ((entries[entry].features | direct) & features) == features;
}

/* The draw count comes first, and there is a gap after each command. */
typedef struct indirect_data {
    GLuint draw_count;
    GLuint commands[CALL_LONGEST_LIST][7];
} indirect_data;

static GLuint bind_commands(const call *draw, bool has_indices) {
    indirect_data data = {.draw_count = draw->draw_count};
    GLuint index_size = draw->type == GL_UNSIGNED_INT ? 4 : draw->type == GL_UNSIGNED_SHORT ? 2 : 1;
    for (int i = 0; i < CALL_LONGEST_LIST; i++) {
        /* Commands past the draw count would draw, if they were read. */
        int list = i < draw->draw_count ? i : 0;
        GLuint *command = data.commands[i];
        *command++ = draw->counts[list];
        *command++ = draw->instance_counts[list];
        if (has_indices) {
            *command++ = (GLuint)(size_t)draw->indices[list] / index_size;
        }
        *command++ = has_indices ? draw->base_vertices[list] : draw->firsts[list];
        *command = draw->base_instances[list];
    }
    GLuint buffer = test_buffer(GL_DRAW_INDIRECT_BUFFER, sizeof data, &data);
    glBindBuffer(GL_PARAMETER_BUFFER_ARB, buffer);
    return buffer;
}

static void make_indirect(call_entry entry, const call *draw) {
    const void *first = (void *)offsetof(indirect_data, commands);
    const GLsizei stride = sizeof(GLuint[7]);
    GLuint buffer = bind_commands(draw, call_has(entry, CALL_HAS_INDICES));
    switch (entry) {
    case CALL_ELEMENTS_INDIRECT:
        glDrawElementsIndirect(draw->mode, draw->type, first);
        break;
    case CALL_MULTI_ELEMENTS_INDIRECT:
        glMultiDrawElementsIndirect(draw->mode, draw->type, first, draw->draw_count, stride);
        break;
    case CALL_MULTI_ELEMENTS_INDIRECT_COUNT:
        glMultiDrawElementsIndirectCountARB(draw->mode, draw->type, first, 0, CALL_LONGEST_LIST,
                                            stride);
        break;
    case CALL_ARRAYS_INDIRECT:
        glDrawArraysIndirect(draw->mode, first);
        break;
    case CALL_MULTI_ARRAYS_INDIRECT:
        glMultiDrawArraysIndirect(draw->mode, first, draw->draw_count, stride);
        break;
    default:
        glMultiDrawArraysIndirectCountARB(draw->mode, first, 0, CALL_LONGEST_LIST, stride);
    }
    glDeleteBuffers(1, &buffer);
}

void call_make(call_entry entry, const call *draw) {
    GLenum mode = draw->mode;
    GLenum type = draw->type;
    GLsizei count = draw->counts[0];
    const void *indices = draw->indices[0];
    GLint base = draw->base_vertices[0];
    GLsizei instances = draw->instance_counts[0];
    GLuint base_instance = draw->base_instances[0];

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
        glDrawElementsInstancedBaseInstance(mode, count, type, indices, instances, base_instance);
        break;
    case CALL_ELEMENTS_INSTANCED_BASE_VERTEX_BASE_INSTANCE:
        glDrawElementsInstancedBaseVertexBaseInstance(mode, count, type, indices, instances, base,
                                                      base_instance);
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
        glDrawArraysInstancedBaseInstance(mode, draw->firsts[0], count, instances, base_instance);
        break;
    case CALL_MULTI_ARRAYS:
        glMultiDrawArrays(mode, draw->firsts, draw->counts, draw->draw_count);
        break;
    default:
        make_indirect(entry, draw);
    }
}

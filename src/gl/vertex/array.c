/* Vertex array objects, and the calls that fill them. */
#include "gl/context.h"

static void destroy_array(void *object) {
    gl_vertex_array *array = object;
    gl_object_release(array->elements);
    for (size_t index = 0; index < IR_ATTRIBUTE_COUNT; index++) {
        gl_object_release(array->bindings[index].buffer);
    }
}

static void set_format(gl_attribute *attribute, GLint size, GLenum type, gl_reading reading) {
    attribute->layout = gl_attribute_layout(size, type, reading);
    attribute->size = size;
    attribute->type = type;
    attribute->reading = reading;
}

static gl_vertex_array *start_array(gl_vertex_array *array) {
    for (uint32_t index = 0; array && index < IR_ATTRIBUTE_COUNT; index++) {
        bool is_triple = index == IR_ATTRIBUTE_NORMAL || index == IR_ATTRIBUTE_SECONDARY_COLOR;
        set_format(&array->attributes[index], is_triple ? 3 : 4, GL_FLOAT, GL_READ_SCALED);
        array->attributes[index].binding = index;
        array->bindings[index].stride = array->attributes[index].layout.size;
    }
    return array;
}

bool gl_vertex_state_start(gl_vertex_state *state) {
    for (size_t index = 0; index < IR_ATTRIBUTE_COUNT; index++) {
        state->values[index][0].floats[3] = 1;
    }
    state->patch_vertices = 3;
    state->default_array = start_array(gl_object_allocate(sizeof(gl_vertex_array), destroy_array));
    state->array = state->default_array;
    return state->array;
}

void gl_vertex_state_free(gl_vertex_state *state) {
    gl_object_release(state->default_array);
}

void gl_vertex_array_detach(gl_vertex_array *array, const gl_buffer *buffer) {
    if (array->elements == buffer) {
        gl_object_bind(&array->elements, NULL);
    }
    for (size_t index = 0; index < IR_ATTRIBUTE_COUNT; index++) {
        if (array->bindings[index].buffer == buffer) {
            gl_object_bind(&array->bindings[index].buffer, NULL);
        }
    }
}

static void describe(const gl_vertex_state *state, size_t index, render_attribute *description) {
    const gl_vertex_array *array = state->array;
    if (!(array->enabled >> index & 1)) {
        render_attribute_set_value(description, state->values[index]);
        return;
    }
    const gl_attribute *attribute = &array->attributes[index];
    const gl_vertex_binding *binding = &array->bindings[attribute->binding];
    *description = (render_attribute){
        .is_array = true,
        .buffer = binding->buffer ? binding->buffer->storage : NULL,
        .offset = binding->offset + attribute->relative_offset,
        .stride = binding->stride,
        .divisor = binding->divisor,
        .layout = attribute->layout,
    };
}

/* In the compatibility profile, attribute 0 and the vertex position are one: whichever has an
 * array, and attribute 0 if both have. */
static uint32_t with_position_aliased(uint32_t enabled, uint32_t bits) {
    uint32_t both = 1U | 1U << IR_ATTRIBUTE_VERTEX;
    return bits >> (enabled & 1 ? 0 : IR_ATTRIBUTE_VERTEX) & 1 ? bits | both : bits & ~both;
}

void gl_vertex_describe(const gl_context *context, render_attribute *descriptions) {
    const gl_vertex_state *state = &context->vertices;
    bool has_conventional = context->profile == GL_PROFILE_COMPATIBILITY;
    for (size_t index = 0;
         index < (has_conventional ? (size_t)IR_ATTRIBUTE_COUNT : IR_MAX_ATTRIBUTES); index++) {
        describe(state, index, &descriptions[index]);
    }
    if (has_conventional) {
        bool is_conventional =
            (state->array->enabled >> IR_ATTRIBUTE_VERTEX & 1) && !(state->array->enabled & 1);
        descriptions[0] = descriptions[IR_ATTRIBUTE_VERTEX] =
            descriptions[is_conventional ? IR_ATTRIBUTE_VERTEX : 0];
    }
}

uint32_t gl_vertex_client_arrays(const gl_vertex_array *array) {
    uint32_t arrays = 0;
    for (uint32_t rest = array->enabled; rest; rest &= rest - 1) {
        uint32_t index = (uint32_t)__builtin_ctz(rest);
        arrays |= (uint32_t)array->bindings[array->attributes[index].binding].is_client << index;
    }
    return with_position_aliased(array->enabled, arrays);
}

/* No other context can delete an array, so its binding needs no reference. */
GL_LOCK_FREE void gl_bind_vertex_array(gl_context *context, GLuint array) {
    gl_vertex_state *state = &context->vertices;
    gl_vertex_array *object =
        array ? gl_object_find(context, GL_KIND_VERTEX_ARRAY, array) : state->default_array;
    if (!object) {
        object = start_array(
            gl_object_create(context, GL_KIND_VERTEX_ARRAY, array, sizeof *object, destroy_array));
    }
    if (object && object != state->array) {
        state->array = object;
        context->dirty |= GL_DIRTY_VERTICES;
    }
}

static void unbind_array(gl_context *context, void *array) {
    if (context->vertices.array == array) {
        gl_bind_vertex_array(context, 0);
    }
}

GL_LOCK_FREE void gl_gen_vertex_arrays(gl_context *context, GLsizei n, GLuint *arrays) {
    gl_names_generate(context, GL_KIND_VERTEX_ARRAY, n, arrays);
}

void gl_delete_vertex_arrays(gl_context *context, GLsizei n, const GLuint *arrays) {
    gl_names_delete(context, GL_KIND_VERTEX_ARRAY, n, arrays, unbind_array);
}

GL_LOCK_FREE GLboolean gl_is_vertex_array(gl_context *context, GLuint array) {
    return gl_object_find(context, GL_KIND_VERTEX_ARRAY, array) != NULL;
}

bool gl_check_vertex_array(gl_context *context) {
    return context->profile != GL_PROFILE_CORE ||
           context->vertices.array != context->vertices.default_array ||
           gl_fail(context, NO_VERTEX_ARRAY);
}

bool gl_check_arrays_unmapped(gl_context *context) {
    const gl_vertex_array *array = context->vertices.array;
    for (uint32_t left = array->enabled; left; left &= left - 1) {
        uint32_t index = __builtin_ctz(left);
        const gl_buffer *buffer = array->bindings[array->attributes[index].binding].buffer;
        if (gl_buffer_is_mapped(buffer)) {
            return gl_fail(context, DRAW_ARRAY_MAPPED, index, buffer->object.name);
        }
    }
    return true;
}

bool gl_check_elements_unmapped(gl_context *context) {
    const gl_buffer *buffer = context->vertices.array->elements;
    return !gl_buffer_is_mapped(buffer) ||
           gl_fail(context, DRAW_ELEMENTS_MAPPED, buffer->object.name);
}

/* The bound array, if its attribute or binding may be changed. If not, reports why and returns
 * NULL. */
static gl_vertex_array *array_to_change(gl_context *context, GLuint index) {
    if (!gl_check_index(context, "index", index, IR_MAX_ATTRIBUTES) ||
        !gl_check_vertex_array(context)) {
        return NULL;
    }
    context->dirty |= GL_DIRTY_VERTICES;
    return context->vertices.array;
}

bool gl_check_attribute_pointer(gl_context *context, const void *pointer) {
    return context->buffers.bound[GL_TARGET_ARRAY] || !pointer ||
           context->vertices.array == context->vertices.default_array ||
           gl_fail(context, ATTRIBUTE_WITHOUT_BUFFER, pointer);
}

void gl_set_attribute_pointer(gl_context *context, GLuint index, GLint size, GLenum type,
                              gl_reading reading, GLsizei stride, const void *pointer) {
    gl_vertex_array *array = context->vertices.array;
    if (!gl_check_attribute_format(context, size, type, reading) ||
        !gl_check_not_negative(context, "stride", stride) ||
        !gl_check_attribute_pointer(context, pointer)) {
        return;
    }

    gl_buffer *buffer = context->buffers.bound[GL_TARGET_ARRAY];
    context->dirty |= GL_DIRTY_VERTICES;
    gl_attribute *attribute = &array->attributes[index];
    set_format(attribute, size, type, reading);
    attribute->relative_offset = 0;
    attribute->binding = index;
    attribute->stride = stride;
    attribute->pointer = pointer;

    gl_vertex_binding *binding = &array->bindings[index];
    gl_object_bind(&binding->buffer, buffer);
    binding->offset = (uintptr_t)pointer;
    binding->stride = stride ? stride : attribute->layout.size;
    binding->is_client = !buffer && pointer;
}

static void set_pointer(gl_context *context, GLuint index, GLint size, GLenum type,
                        gl_reading reading, GLsizei stride, const void *pointer) {
    if (array_to_change(context, index)) {
        gl_set_attribute_pointer(context, index, size, type, reading, stride, pointer);
    }
}

GL_LOCK_FREE void gl_vertex_attrib_pointer(gl_context *context, GLuint index, GLint size,
                                           GLenum type, GLboolean normalized, GLsizei stride,
                                           const void *pointer) {
    gl_reading reading = normalized ? GL_READ_NORMALIZED : GL_READ_SCALED;
    set_pointer(context, index, size, type, reading, stride, pointer);
}

GL_LOCK_FREE void gl_vertex_attrib_i_pointer(gl_context *context, GLuint index, GLint size,
                                             GLenum type, GLsizei stride, const void *pointer) {
    set_pointer(context, index, size, type, GL_READ_INTEGER, stride, pointer);
}

GL_LOCK_FREE void gl_vertex_attrib_l_pointer(gl_context *context, GLuint index, GLint size,
                                             GLenum type, GLsizei stride, const void *pointer) {
    set_pointer(context, index, size, type, GL_READ_DOUBLE, stride, pointer);
}

static void change_format(gl_context *context, GLuint index, GLint size, GLenum type,
                          gl_reading reading, GLuint offset) {
    gl_vertex_array *array = array_to_change(context, index);
    if (array && gl_check_attribute_format(context, size, type, reading) &&
        gl_check_index(context, "relativeoffset", offset, GL_LIMIT_RELATIVE_OFFSET + 1)) {
        set_format(&array->attributes[index], size, type, reading);
        array->attributes[index].relative_offset = offset;
    }
}

GL_LOCK_FREE void gl_vertex_attrib_format(gl_context *context, GLuint attribindex, GLint size,
                                          GLenum type, GLboolean normalized,
                                          GLuint relativeoffset) {
    gl_reading reading = normalized ? GL_READ_NORMALIZED : GL_READ_SCALED;
    change_format(context, attribindex, size, type, reading, relativeoffset);
}

GL_LOCK_FREE void gl_vertex_attrib_i_format(gl_context *context, GLuint attribindex, GLint size,
                                            GLenum type, GLuint relativeoffset) {
    change_format(context, attribindex, size, type, GL_READ_INTEGER, relativeoffset);
}

GL_LOCK_FREE void gl_vertex_attrib_l_format(gl_context *context, GLuint attribindex, GLint size,
                                            GLenum type, GLuint relativeoffset) {
    change_format(context, attribindex, size, type, GL_READ_DOUBLE, relativeoffset);
}

GL_LOCK_FREE void gl_vertex_attrib_binding(gl_context *context, GLuint attribindex,
                                           GLuint bindingindex) {
    gl_vertex_array *array = array_to_change(context, attribindex);
    if (array && gl_check_index(context, "bindingindex", bindingindex, IR_MAX_ATTRIBUTES)) {
        array->attributes[attribindex].binding = bindingindex;
    }
}

void gl_bind_vertex_buffer(gl_context *context, GLuint bindingindex, GLuint buffer, GLintptr offset,
                           GLsizei stride) {
    gl_vertex_array *array = array_to_change(context, bindingindex);
    if (array && gl_check_not_negative(context, "offset", offset) &&
        gl_check_not_negative(context, "stride", stride) &&
        gl_buffer_bind_name(context, &array->bindings[bindingindex].buffer, buffer)) {
        array->bindings[bindingindex].offset = offset;
        array->bindings[bindingindex].stride = stride;
        array->bindings[bindingindex].is_client = false;
    }
}

GL_LOCK_FREE void gl_vertex_binding_divisor(gl_context *context, GLuint bindingindex,
                                            GLuint divisor) {
    gl_vertex_array *array = array_to_change(context, bindingindex);
    if (array) {
        array->bindings[bindingindex].divisor = divisor;
    }
}

/* This needs no vertex array, as programs tidy up after unbinding theirs and drivers let them. */
static void set_enabled(gl_context *context, GLuint index, bool is_enabled) {
    if (gl_check_index(context, "index", index, IR_MAX_ATTRIBUTES)) {
        gl_vertex_array *array = context->vertices.array;
        array->enabled = (array->enabled & ~(1U << index)) | (uint32_t)is_enabled << index;
        context->dirty |= GL_DIRTY_VERTICES;
    }
}

GL_LOCK_FREE void gl_enable_vertex_attrib_array(gl_context *context, GLuint index) {
    set_enabled(context, index, true);
}

GL_LOCK_FREE void gl_disable_vertex_attrib_array(gl_context *context, GLuint index) {
    set_enabled(context, index, false);
}

GL_LOCK_FREE void gl_vertex_attrib_divisor(gl_context *context, GLuint index, GLuint divisor) {
    gl_vertex_array *array = array_to_change(context, index);
    if (array) {
        array->attributes[index].binding = index;
        array->bindings[index].divisor = divisor;
    }
}

GL_LOCK_FREE void gl_primitive_restart_index(gl_context *context, GLuint index) {
    context->vertices.restart_index = index;
    context->dirty |= GL_DIRTY_VERTICES;
}

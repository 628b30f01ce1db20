/* glPushClientAttrib and glPopClientAttrib. Both groups are always saved, since they are small, and
 * the mask says which are restored. */
#include "gl/context.h"

/* Each object is held by a reference. */
typedef struct gl_saved_client {
    struct gl_saved_client *below;
    GLbitfield mask;

    gl_pixel_store stores[2];
    gl_buffer *pack_buffer, *unpack_buffer;

    gl_vertex_array *array;
    gl_vertex_array contents; /* Not an object: only its arrays and buffers count. */
    gl_buffer *array_buffer;
    GLuint client_unit, restart_index;
    bool restarts, restarts_at_greatest;
} gl_saved_client;

static void copy_contents(gl_vertex_array *to, const gl_vertex_array *from) {
    to->enabled = from->enabled;
    memcpy(to->attributes, from->attributes, sizeof to->attributes);
    for (size_t index = 0; index < BASE_COUNT(to->bindings); index++) {
        gl_object_bind(&to->bindings[index].buffer, from->bindings[index].buffer);
        to->bindings[index] = from->bindings[index];
    }
    gl_object_bind(&to->elements, from->elements);
}

static void save(gl_context *context, gl_saved_client *saved) {
    gl_buffer **bound = context->buffers.bound;
    memcpy(saved->stores, context->image.stores, sizeof saved->stores);
    saved->pack_buffer = gl_object_retain(bound[GL_TARGET_PIXEL_PACK]);
    saved->unpack_buffer = gl_object_retain(bound[GL_TARGET_PIXEL_UNPACK]);

    const gl_vertex_state *vertices = &context->vertices;
    saved->array = gl_object_retain(vertices->array);
    copy_contents(&saved->contents, vertices->array);
    saved->array_buffer = gl_object_retain(bound[GL_TARGET_ARRAY]);
    saved->client_unit = context->legacy.client_unit;
    saved->restart_index = vertices->restart_index;
    saved->restarts = vertices->restarts;
    saved->restarts_at_greatest = vertices->restarts_at_greatest;
}

static bool is_named(gl_context *context, gl_kind kind, const void *object) {
    return gl_object_find(context, kind, gl_object_name(object)) == object;
}

/* A buffer that has been deleted since is not bound again. */
static void rebind(gl_context *context, gl_buffer_target target, gl_buffer *buffer) {
    gl_object_bind(&context->buffers.bound[target],
                   is_named(context, GL_KIND_BUFFER, buffer) ? buffer : NULL);
}

static void restore_pixel_store(gl_context *context, const gl_saved_client *saved) {
    memcpy(context->image.stores, saved->stores, sizeof saved->stores);
    rebind(context, GL_TARGET_PIXEL_PACK, saved->pack_buffer);
    rebind(context, GL_TARGET_PIXEL_UNPACK, saved->unpack_buffer);
}

/* An array keeps even a deleted buffer: without one, its offset would be read as an address. */
static void restore_arrays(gl_context *context, const gl_saved_client *saved) {
    gl_vertex_state *vertices = &context->vertices;
    if (saved->array == vertices->default_array ||
        is_named(context, GL_KIND_VERTEX_ARRAY, saved->array)) {
        vertices->array = saved->array;
        copy_contents(vertices->array, &saved->contents);
    }
    rebind(context, GL_TARGET_ARRAY, saved->array_buffer);
    context->legacy.client_unit = saved->client_unit;
    vertices->restart_index = saved->restart_index;
    vertices->restarts = saved->restarts;
    vertices->restarts_at_greatest = saved->restarts_at_greatest;
    context->dirty |= GL_DIRTY_VERTICES;
}

static void drop_top(gl_attribute_stacks *stacks) {
    gl_vertex_array nothing = {0};
    gl_saved_client *saved = stacks->client_top;
    stacks->client_top = saved->below;
    stacks->client_depth--;

    copy_contents(&saved->contents, &nothing);
    gl_object_release(saved->array);
    gl_object_release(saved->array_buffer);
    gl_object_release(saved->pack_buffer);
    gl_object_release(saved->unpack_buffer);
    base_free(saved);
}

void gl_push_client_attrib(gl_context *context, GLbitfield mask) {
    gl_attribute_stacks *stacks = &context->legacy.attribute_stacks;
    if (stacks->client_depth == GL_LIMIT_ATTRIBUTE_DEPTH) {
        gl_fail(context, ATTRIBUTE_STACK_FULL, GL_LIMIT_ATTRIBUTE_DEPTH);
        return;
    }
    gl_saved_client *saved = base_allocate(sizeof *saved);
    if (!saved) {
        gl_fail(context, OUT_OF_MEMORY);
        return;
    }
    saved->mask = mask;
    save(context, saved);
    saved->below = stacks->client_top;
    stacks->client_top = saved;
    stacks->client_depth++;
}

void gl_pop_client_attrib(gl_context *context) {
    gl_attribute_stacks *stacks = &context->legacy.attribute_stacks;
    const gl_saved_client *saved = stacks->client_top;
    if (!saved) {
        gl_fail(context, ATTRIBUTE_STACK_EMPTY);
        return;
    }
    if (saved->mask & GL_CLIENT_PIXEL_STORE_BIT) {
        restore_pixel_store(context, saved);
    }
    if (saved->mask & GL_CLIENT_VERTEX_ARRAY_BIT) {
        restore_arrays(context, saved);
    }
    drop_top(stacks);
}

void gl_client_stack_free(gl_attribute_stacks *stacks) {
    while (stacks->client_top) {
        drop_top(stacks);
    }
}

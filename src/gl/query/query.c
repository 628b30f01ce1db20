/* Query objects, timers and conditional rendering.
 *
 * Asking for a result runs the draws that it depends on, so every result is available at once. A
 * timer runs the batch as it starts and stops, and so times the work between. */
#include "gl/context.h"

#include <time.h>

enum {
    NANOSECONDS_PER_SECOND = 1000000000,
    COUNTER_BITS = 64,
};

static uint64_t read_clock(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (uint64_t)now.tv_sec * NANOSECONDS_PER_SECOND + now.tv_nsec;
}

static uint64_t finish_and_read_clock(gl_context *context) {
    render_flush(context->renderer);
    return read_clock();
}

bool gl_get_timestamp(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)context;
    (void)name;
    (void)index;
    value->integers[0] = (int64_t)read_clock();
    return true;
}

static bool is_boolean(GLenum target) {
    return target == GL_ANY_SAMPLES_PASSED || target == GL_ANY_SAMPLES_PASSED_CONSERVATIVE;
}

static gl_query_slot first_slot(GLenum target) {
    switch (target) {
    case GL_PRIMITIVES_GENERATED:
        return GL_SLOT_GENERATED;
    case GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN:
        return GL_SLOT_WRITTEN;
    case GL_TIME_ELAPSED:
        return GL_SLOT_TIME;
    default:
        return target == GL_SAMPLES_PASSED || is_boolean(target) ? GL_SLOT_OCCLUSION
                                                                 : GL_SLOT_COUNT;
    }
}

/* Where the target's active query goes. If there is no such place, reports it and returns NULL. */
static gl_query **find_slot(gl_context *context, GLenum target, GLuint index) {
    gl_query_slot first = first_slot(target);
    if (first == GL_SLOT_COUNT || gl_es_lacks(context, target)) {
        gl_fail(context, BAD_ENUM, "target", target);
        return NULL;
    }
    GLuint count = first == GL_SLOT_GENERATED || first == GL_SLOT_WRITTEN ? IR_MAX_STREAMS : 1;
    return gl_check_index(context, "index", index, count) ? &context->queries.active[first + index]
                                                          : NULL;
}

static void destroy_query(void *object) {
    const gl_query *query = object;
    render_counter_release(query->counter);
}

static bool check_inactive(gl_context *context, const gl_query *query) {
    return !query->is_active || gl_fail(context, QUERY_IS_ACTIVE, query->object.name);
}

/* The query to take a new result, which its first use makes. NULL after an error. */
static gl_query *claim(gl_context *context, GLenum target, GLuint name) {
    if (!name) {
        gl_fail(context, QUERY_UNKNOWN, name);
        return NULL;
    }
    gl_query *query = gl_object_find(context, GL_KIND_QUERY, name);
    if (!query) {
        query = gl_object_create(context, GL_KIND_QUERY, name, sizeof *query, destroy_query);
    } else if (query->target != target) {
        gl_fail(context, QUERY_OTHER_TARGET, name, query->target);
        return NULL;
    }
    if (!query || !check_inactive(context, query)) {
        return NULL;
    }
    query->target = target;
    return query;
}

/* Recorded draws may still add to the old counter, so each run has a new one. */
static bool start(gl_context *context, gl_query *query) {
    if (query->target == GL_TIME_ELAPSED) {
        query->time = finish_and_read_clock(context);
        return true;
    }
    render_counter *counter = render_counter_create();
    if (!counter) {
        return gl_fail(context, OUT_OF_MEMORY);
    }
    destroy_query(query);
    query->counter = counter;
    context->dirty |= GL_DIRTY_COUNTING;
    return true;
}

GL_LOCK_FREE void gl_begin_query_indexed(gl_context *context, GLenum target, GLuint index,
                                         GLuint id) {
    gl_query **slot = find_slot(context, target, index);
    if (slot && *slot) {
        gl_fail(context, QUERY_TARGET_BUSY, (*slot)->object.name, (*slot)->target);
        return;
    }
    gl_query *query = slot ? claim(context, target, id) : NULL;
    if (query && start(context, query)) {
        query->is_active = true;
        query->index = index;
        *slot = query;
    }
}

GL_LOCK_FREE void gl_end_query_indexed(gl_context *context, GLenum target, GLuint index) {
    gl_query **slot = find_slot(context, target, index);
    if (!slot) {
        return;
    }
    gl_query *query = *slot;
    if (!query || query->target != target) {
        gl_fail(context, QUERY_TARGET_IDLE, target);
        return;
    }
    if (target == GL_TIME_ELAPSED) {
        query->time = finish_and_read_clock(context) - query->time;
    }
    query->is_active = false;
    *slot = NULL;
    context->dirty |= GL_DIRTY_COUNTING;
}

GL_LOCK_FREE void gl_begin_query(gl_context *context, GLenum target, GLuint id) {
    gl_begin_query_indexed(context, target, 0, id);
}

GL_LOCK_FREE void gl_end_query(gl_context *context, GLenum target) {
    gl_end_query_indexed(context, target, 0);
}

GL_LOCK_FREE void gl_query_counter(gl_context *context, GLuint id, GLenum target) {
    if (target != GL_TIMESTAMP) {
        gl_fail(context, BAD_ENUM, "target", target);
        return;
    }
    gl_query *query = claim(context, target, id);
    if (query) {
        query->time = finish_and_read_clock(context);
    }
}

static void end_if_active(gl_context *context, void *object) {
    const gl_query *query = object;
    if (query->is_active) {
        gl_end_query_indexed(context, query->target, query->index);
    }
}

GL_LOCK_FREE void gl_gen_queries(gl_context *context, GLsizei n, GLuint *ids) {
    gl_names_generate(context, GL_KIND_QUERY, n, ids);
}

GL_LOCK_FREE void gl_delete_queries(gl_context *context, GLsizei n, const GLuint *ids) {
    gl_names_delete(context, GL_KIND_QUERY, n, ids, end_if_active);
}

GL_LOCK_FREE GLboolean gl_is_query(gl_context *context, GLuint id) {
    return gl_object_find(context, GL_KIND_QUERY, id) != NULL;
}

static int64_t read_target_parameter(GLenum target, const gl_query *active, GLenum name) {
    if (name == GL_CURRENT_QUERY) {
        return active && active->target == target ? active->object.name : 0;
    }
    if (name == GL_QUERY_COUNTER_BITS) {
        return is_boolean(target) ? 1 : COUNTER_BITS;
    }
    return GL_NO_PARAMETER;
}

GL_LOCK_FREE void gl_get_query_indexediv(gl_context *context, GLenum target, GLuint index,
                                         GLenum pname, GLint *params) {
    gl_query *none = NULL;
    gl_query **slot =
        target == GL_TIMESTAMP && index == 0 ? &none : find_slot(context, target, index);
    if (slot) {
        gl_parameter_return(context, pname, read_target_parameter(target, *slot, pname),
                            GL_RESULT_INT, params);
    }
}

GL_LOCK_FREE void gl_get_queryiv(gl_context *context, GLenum target, GLenum pname, GLint *params) {
    gl_get_query_indexediv(context, target, 0, pname, params);
}

static int64_t result_of(gl_context *context, const gl_query *query) {
    uint64_t result =
        query->counter ? render_counter_read(context->renderer, query->counter) : query->time;
    return is_boolean(query->target) ? result != 0 : (int64_t)result;
}

static void get(gl_context *context, GLuint id, GLenum name, gl_result_type type, void *result) {
    const gl_query *query = gl_object_find(context, GL_KIND_QUERY, id);
    if (!query) {
        gl_fail(context, QUERY_UNKNOWN, id);
    } else if (name != GL_QUERY_RESULT && name != GL_QUERY_RESULT_AVAILABLE) {
        gl_fail(context, BAD_ENUM, "pname", name);
    } else if (check_inactive(context, query)) {
        gl_integer_return(context, name == GL_QUERY_RESULT ? result_of(context, query) : GL_TRUE,
                          type, result);
    }
}

GL_LOCK_FREE void gl_get_query_objectiv(gl_context *context, GLuint id, GLenum pname,
                                        GLint *params) {
    get(context, id, pname, GL_RESULT_INT, params);
}

GL_LOCK_FREE void gl_get_query_objectuiv(gl_context *context, GLuint id, GLenum pname,
                                         GLuint *params) {
    get(context, id, pname, GL_RESULT_UINT, params);
}

GL_LOCK_FREE void gl_get_query_objecti64v(gl_context *context, GLuint id, GLenum pname,
                                          GLint64 *params) {
    get(context, id, pname, GL_RESULT_INT64, params);
}

GL_LOCK_FREE void gl_get_query_objectui64v(gl_context *context, GLuint id, GLenum pname,
                                           GLuint64 *params) {
    get(context, id, pname, GL_RESULT_INT64, params);
}

static bool check_condition(gl_context *context, const gl_query *query, GLuint id, GLenum mode) {
    if (context->queries.condition) {
        return gl_fail(context, CONDITION_ACTIVE, context->queries.condition);
    }
    if (!query) {
        return gl_fail(context, BAD_OBJECT_NAME, id, "query");
    }
    if (mode < GL_QUERY_WAIT || mode > GL_QUERY_BY_REGION_NO_WAIT_INVERTED) {
        return gl_fail(context, BAD_ENUM, "mode", mode);
    }
    if (first_slot(query->target) != GL_SLOT_OCCLUSION) {
        return gl_fail(context, QUERY_OTHER_TARGET, id, query->target);
    }
    return check_inactive(context, query);
}

/* Every mode waits, so that the picture does not depend on timing. */
GL_LOCK_FREE void gl_begin_conditional_render(gl_context *context, GLuint id, GLenum mode) {
    const gl_query *query = gl_object_find(context, GL_KIND_QUERY, id);
    if (check_condition(context, query, id, mode)) {
        context->queries.condition = id;
        bool is_inverted = mode >= GL_QUERY_WAIT_INVERTED;
        context->queries.skips_rendering = (result_of(context, query) == 0) != is_inverted;
        context->dirty |= GL_DIRTY_LEGALITY;
    }
}

GL_LOCK_FREE void gl_end_conditional_render(gl_context *context) {
    if (!context->queries.condition) {
        gl_fail(context, CONDITION_INACTIVE);
        return;
    }
    context->queries.condition = 0;
    context->queries.skips_rendering = false;
    context->dirty |= GL_DIRTY_LEGALITY;
}

/* KHR_debug's filters, groups, callback and log. */
#include "gl/context.h"

#include "gl/draw/stopping.h"

/* GL_DONT_CARE matches anything. */
typedef struct gl_message_filter {
    GLenum source, type, severity;
    GLuint id;
    bool has_id;
    bool enables;
} gl_message_filter;

static bool is_source(GLenum source) {
    return source >= GL_DEBUG_SOURCE_API && source <= GL_DEBUG_SOURCE_OTHER;
}

static bool is_callers_source(GLenum source) {
    return source == GL_DEBUG_SOURCE_APPLICATION || source == GL_DEBUG_SOURCE_THIRD_PARTY;
}

static bool is_type(GLenum type) {
    return (type >= GL_DEBUG_TYPE_ERROR && type <= GL_DEBUG_TYPE_OTHER) ||
           (type >= GL_DEBUG_TYPE_MARKER && type <= GL_DEBUG_TYPE_POP_GROUP);
}

static bool is_severity(GLenum severity) {
    return (severity >= GL_DEBUG_SEVERITY_HIGH && severity <= GL_DEBUG_SEVERITY_LOW) ||
           severity == GL_DEBUG_SEVERITY_NOTIFICATION;
}

/* Whether `filter` matches every message that `other` does. */
static bool covers(const gl_message_filter *filter, const gl_message_filter *other) {
    return (filter->source == GL_DONT_CARE || filter->source == other->source) &&
           (filter->type == GL_DONT_CARE || filter->type == other->type) &&
           (filter->severity == GL_DONT_CARE || filter->severity == other->severity) &&
           (!filter->has_id || (other->has_id && filter->id == other->id));
}

static bool is_wanted(const gl_debug_state *debug, const gl_message *message) {
    gl_message_filter exact = {message->source, message->type, message->severity, message->id,
                               .has_id = true};
    for (uint32_t index = debug->filter_count; index-- > 0;) {
        if (covers(&debug->filters[index], &exact)) {
            return debug->filters[index].enables;
        }
    }
    return message->severity != GL_DEBUG_SEVERITY_LOW;
}

/* Drops the group's filters that the new one hides, so that toggling takes no more room. */
static void add_filter(gl_debug_state *debug, const gl_message_filter *filter) {
    uint32_t kept = debug->groups[debug->top_group].first_filter;
    for (uint32_t index = kept; index < debug->filter_count; index++) {
        if (!covers(filter, &debug->filters[index])) {
            debug->filters[kept++] = debug->filters[index];
        }
    }
    debug->filters[kept] = *filter;
    debug->filter_count = kept + 1;
}

static bool check_filter(gl_context *context, const gl_message_filter *filter) {
    if (filter->source != GL_DONT_CARE && !is_source(filter->source)) {
        return gl_fail(context, BAD_ENUM, "source", filter->source);
    }
    if (filter->type != GL_DONT_CARE && !is_type(filter->type)) {
        return gl_fail(context, BAD_ENUM, "type", filter->type);
    }
    if (filter->severity != GL_DONT_CARE && !is_severity(filter->severity)) {
        return gl_fail(context, BAD_ENUM, "severity", filter->severity);
    }
    bool names_messages = filter->source != GL_DONT_CARE && filter->type != GL_DONT_CARE &&
                          filter->severity == GL_DONT_CARE;
    return !filter->has_id || names_messages || gl_fail(context, DEBUG_IDS_AMBIGUOUS);
}

GL_LOCK_FREE void gl_debug_message_control(gl_context *context, GLenum source, GLenum type,
                                           GLenum severity, GLsizei count, const GLuint *ids,
                                           GLboolean enabled) {
    gl_debug_state *debug = &context->debug;
    gl_message_filter filter = {source, type, severity, .has_id = count > 0, .enables = enabled};
    if (!gl_check_array(context, "count", count, ids) || !check_filter(context, &filter)) {
        return;
    }
    size_t needed = (size_t)debug->filter_count + base_max(count, 1);
    if (!base_reserve(&debug->filters, &debug->filter_capacity, needed, sizeof filter)) {
        gl_fail(context, OUT_OF_MEMORY);
        return;
    }

    for (GLsizei index = 0; index < base_max(count, 1); index++) {
        filter.id = filter.has_id ? ids[index] : 0;
        add_filter(debug, &filter);
    }
}

/* A message that does not fit is dropped. */
static void add_to_log(gl_debug_state *debug, gl_message message) {
    if (debug->log_count == GL_LIMIT_LOGGED_MESSAGES) {
        return;
    }
    message.text = base_duplicate(message.text, (size_t)message.length + 1);
    if (message.text) {
        debug->log[(debug->log_first + debug->log_count++) % GL_LIMIT_LOGGED_MESSAGES] = message;
    }
}

static void drop_oldest(gl_debug_state *debug) {
    base_free(debug->log[debug->log_first].text);
    debug->log_first = (debug->log_first + 1) % GL_LIMIT_LOGGED_MESSAGES;
    debug->log_count--;
}

/* The callback is the caller's code, so it runs in the caller's floating-point mode. */
static void call_back(gl_context *context, const gl_message *message) {
    uint32_t depth = context->float_mode_depth;
    if (depth) {
        context->float_mode_depth = 1;
        gl_leave_float_mode(context);
    }
    context->debug.callback(message->source, message->type, message->id, message->severity,
                            message->length, message->text, context->debug.callback_data);
    if (depth) {
        gl_enter_float_mode(context);
        context->float_mode_depth = depth;
    }
}

void gl_debug_send(gl_context *context, const gl_message *message) {
    gl_debug_state *debug = &context->debug;
    if (!debug->is_enabled || !is_wanted(debug, message)) {
        return;
    }
    if (debug->callback) {
        call_back(context, message);
    } else {
        add_to_log(debug, *message);
    }
}

void gl_debug_free(gl_debug_state *debug) {
    while (debug->log_count) {
        drop_oldest(debug);
    }
    for (uint32_t group = 1; group <= debug->top_group; group++) {
        base_free(debug->groups[group].message.text);
    }
    base_free(debug->filters);
}

char *gl_debug_copy_text(gl_context *context, const GLchar *text, GLsizei *length, GLsizei limit) {
    if (!gl_check_pointer(context, "the text", text)) {
        return NULL;
    }
    size_t size = *length < 0 ? strlen(text) : (size_t)*length;
    if (size >= (size_t)limit) {
        gl_fail(context, DEBUG_TEXT_TOO_LONG, size, limit);
        return NULL;
    }
    char *copy = base_allocate(size + 1);
    if (!copy) {
        gl_fail(context, OUT_OF_MEMORY);
        return NULL;
    }
    *length = (GLsizei)size;
    memcpy(copy, text, size);
    copy[size] = '\0';
    return copy;
}

/* Checks a message from the caller, and gives it its own copy of `text`. */
static bool accept_message(gl_context *context, gl_message *message, const GLchar *text) {
    if (!is_callers_source(message->source)) {
        return gl_fail(context, BAD_ENUM, "source", message->source);
    }
    if (!is_type(message->type)) {
        return gl_fail(context, BAD_ENUM, "type", message->type);
    }
    if (!is_severity(message->severity)) {
        return gl_fail(context, BAD_ENUM, "severity", message->severity);
    }
    message->text = gl_debug_copy_text(context, text, &message->length, GL_LIMIT_MESSAGE_LENGTH);
    return message->text;
}

GL_LOCK_FREE void gl_debug_message_insert(gl_context *context, GLenum source, GLenum type,
                                          GLuint id, GLenum severity, GLsizei length,
                                          const GLchar *buf) {
    gl_message message = {source, type, severity, id, length, NULL};
    if (accept_message(context, &message, buf)) {
        gl_debug_send(context, &message);
        base_free(message.text);
    }
}

GL_LOCK_FREE void gl_push_debug_group(gl_context *context, GLenum source, GLuint id, GLsizei length,
                                      const GLchar *message) {
    gl_debug_state *debug = &context->debug;
    gl_message push = {source, GL_DEBUG_TYPE_PUSH_GROUP, GL_DEBUG_SEVERITY_NOTIFICATION, id, length,
                       NULL};
    if (debug->top_group + 1 == GL_LIMIT_DEBUG_GROUPS) {
        gl_fail(context, DEBUG_GROUP_OVERFLOW, GL_LIMIT_DEBUG_GROUPS);
    } else if (accept_message(context, &push, message)) {
        debug->groups[++debug->top_group] = (gl_debug_group){push, debug->filter_count};
        gl_debug_send(context, &push);
    }
}

GL_LOCK_FREE void gl_pop_debug_group(gl_context *context) {
    gl_debug_state *debug = &context->debug;
    if (!debug->top_group) {
        gl_fail(context, DEBUG_GROUP_UNDERFLOW);
        return;
    }
    gl_debug_group group = debug->groups[debug->top_group--];
    debug->filter_count = group.first_filter;
    group.message.type = GL_DEBUG_TYPE_POP_GROUP;
    gl_debug_send(context, &group.message);
    base_free(group.message.text);
}

GL_LOCK_FREE void gl_debug_message_callback(gl_context *context, GLDEBUGPROC callback,
                                            const void *userParam) {
    context->debug.callback = callback;
    context->debug.callback_data = userParam;
}

static void store_if_wanted(GLuint *array, GLuint index, GLuint value) {
    if (array) {
        array[index] = value;
    }
}

GL_LOCK_FREE GLuint gl_get_debug_message_log(gl_context *context, GLuint count, GLsizei bufSize,
                                             GLenum *sources, GLenum *types, GLuint *ids,
                                             GLenum *severities, GLsizei *lengths,
                                             GLchar *messageLog) {
    gl_debug_state *debug = &context->debug;
    if (messageLog && !gl_check_not_negative(context, "bufSize", bufSize)) {
        return 0;
    }
    gl_report_stopped_draws(context);
    GLuint taken = 0;
    for (GLsizei used = 0; taken < count && debug->log_count; taken++) {
        const gl_message *message = &debug->log[debug->log_first];
        GLsizei size = message->length + 1;
        if (messageLog && size > bufSize - used) {
            break;
        }
        if (messageLog) {
            memcpy(messageLog + used, message->text, size);
            used += size;
        }
        store_if_wanted(sources, taken, message->source);
        store_if_wanted(types, taken, message->type);
        store_if_wanted(ids, taken, message->id);
        store_if_wanted(severities, taken, message->severity);
        store_if_wanted((GLuint *)lengths, taken, size);
        drop_oldest(debug);
    }
    return taken;
}

bool gl_get_next_message_length(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)name;
    (void)index;
    const gl_debug_state *debug = &context->debug;
    value->integers[0] = debug->log_count ? debug->log[debug->log_first].length + 1 : 0;
    return true;
}

bool gl_get_group_depth(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)name;
    (void)index;
    value->integers[0] = context->debug.top_group + 1;
    return true;
}

/* Sync objects. A fence runs the commands before it as it is made, so it has always signalled, and
 * no thread can wait for another. A GLsync is the object's name, never its address. */
#include "gl/context.h"

static gl_object *look_up(gl_context *context, const void *handle) {
    uintptr_t name = (uintptr_t)handle;
    return name == (GLuint)name ? gl_object_find(context, GL_KIND_SYNC, (GLuint)name) : NULL;
}

gl_object *gl_sync_find(gl_context *context, const void *handle) {
    gl_object *sync = look_up(context, handle);
    if (!sync) {
        gl_fail(context, SYNC_UNKNOWN, handle);
    }
    return sync;
}

static bool check_flags(gl_context *context, GLbitfield flags, GLbitfield allowed) {
    return !(flags & ~allowed) || gl_fail(context, SYNC_FLAGS, flags);
}

GL_LOCK_FREE GLsync gl_fence_sync(gl_context *context, GLenum condition, GLbitfield flags) {
    if (condition != GL_SYNC_GPU_COMMANDS_COMPLETE) {
        gl_fail(context, BAD_ENUM, "condition", condition);
        return NULL;
    }
    if (!check_flags(context, flags, 0)) {
        return NULL;
    }
    gl_flush(context);

    gl_lock(context);
    uintptr_t name =
        gl_object_name(gl_object_create(context, GL_KIND_SYNC, 0, sizeof(gl_object), NULL));
    gl_unlock(context);
    return (GLsync)name;
}

void gl_delete_sync(gl_context *context, GLsync sync) {
    GLuint name = sync ? gl_object_name(gl_sync_find(context, sync)) : 0;
    gl_names_delete(context, GL_KIND_SYNC, 1, &name, NULL);
}

GLboolean gl_is_sync(gl_context *context, GLsync sync) {
    return look_up(context, sync) != NULL;
}

GLenum gl_client_wait_sync(gl_context *context, GLsync sync, GLbitfield flags, GLuint64 timeout) {
    (void)timeout;
    bool is_valid =
        gl_sync_find(context, sync) && check_flags(context, flags, GL_SYNC_FLUSH_COMMANDS_BIT);
    return is_valid ? GL_ALREADY_SIGNALED : GL_WAIT_FAILED;
}

void gl_wait_sync(gl_context *context, GLsync sync, GLbitfield flags, GLuint64 timeout) {
    if (gl_sync_find(context, sync) && check_flags(context, flags, 0) &&
        timeout != GL_TIMEOUT_IGNORED) {
        gl_fail(context, SYNC_TIMEOUT, (unsigned long long)timeout);
    }
}

static int64_t read_parameter(GLenum name) {
    switch (name) {
    case GL_OBJECT_TYPE:
        return GL_SYNC_FENCE;
    case GL_SYNC_STATUS:
        return GL_SIGNALED;
    case GL_SYNC_CONDITION:
        return GL_SYNC_GPU_COMMANDS_COMPLETE;
    case GL_SYNC_FLAGS:
        return 0;
    default:
        return GL_NO_PARAMETER;
    }
}

void gl_get_synciv(gl_context *context, GLsync sync, GLenum pname, GLsizei count, GLsizei *length,
                   GLint *values) {
    GLint unwanted;
    if (gl_sync_find(context, sync) && gl_check_not_negative(context, "count", count) &&
        gl_parameter_return(context, pname, read_parameter(pname), GL_RESULT_INT,
                            count ? values : &unwanted) &&
        length) {
        *length = base_min(count, 1);
    }
}

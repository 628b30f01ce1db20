#include "platform/egl/sync.h"

#include "platform/egl/current.h"

/* The extension and the core function give different errors for a bad type. */
static EGLSync create(EGLDisplay display, EGLenum type, bool has_attributes, EGLint type_error) {
    glFinish();
    egl_display *owner = egl_enter(display);
    egl_object *sync = NULL;
    if (type != EGL_SYNC_FENCE) {
        egl_fail(type_error);
    } else if (has_attributes) {
        egl_fail(EGL_BAD_ATTRIBUTE);
    } else if (!egl_has_current_context(display)) {
        egl_fail(EGL_BAD_MATCH);
    } else if (owner) {
        sync = egl_add_object(owner, EGL_KIND_SYNC, sizeof *sync);
    }
    EGLSync handle = sync ? sync->handle : EGL_NO_SYNC;
    egl_leave();
    return handle;
}

EGLSync egl_create_sync(EGLDisplay display, EGLenum type, const EGLAttrib *attributes) {
    return create(display, type, attributes && attributes[0] != EGL_NONE, EGL_BAD_PARAMETER);
}

EGLSync egl_create_sync_khr(EGLDisplay display, EGLenum type, const EGLint *attributes) {
    return create(display, type, attributes && attributes[0] != EGL_NONE, EGL_BAD_ATTRIBUTE);
}

EGLBoolean egl_destroy_sync(EGLDisplay display, EGLSync handle) {
    return egl_destroy_object(display, EGL_KIND_SYNC, handle);
}

EGLint egl_client_wait_sync(EGLDisplay display, EGLSync handle, EGLint flags, EGLTime timeout) {
    (void)flags;
    (void)timeout;
    egl_find_object(egl_enter(display), EGL_KIND_SYNC, handle);
    return egl_leave() ? EGL_CONDITION_SATISFIED : EGL_FALSE;
}

EGLBoolean egl_wait_sync(EGLDisplay display, EGLSync handle, EGLint flags) {
    egl_find_object(egl_enter(display), EGL_KIND_SYNC, handle);
    if (!egl_has_current_context(display)) {
        egl_fail(EGL_BAD_MATCH);
    }
    if (flags != 0) {
        egl_fail(EGL_BAD_PARAMETER);
    }
    return egl_leave();
}

static bool query(EGLint name, EGLint *value) {
    switch (name) {
    case EGL_SYNC_TYPE:
        return egl_answer(value, EGL_SYNC_FENCE);
    case EGL_SYNC_STATUS:
        return egl_answer(value, EGL_SIGNALED);
    case EGL_SYNC_CONDITION:
        return egl_answer(value, EGL_SYNC_PRIOR_COMMANDS_COMPLETE);
    default:
        return egl_fail(EGL_BAD_ATTRIBUTE);
    }
}

EGLBoolean egl_get_sync_attrib_khr(EGLDisplay display, EGLSync handle, EGLint name, EGLint *value) {
    if (egl_find_object(egl_enter(display), EGL_KIND_SYNC, handle)) {
        query(name, value);
    }
    return egl_leave();
}

EGLBoolean egl_get_sync_attrib(EGLDisplay display, EGLSync handle, EGLint name, EGLAttrib *value) {
    EGLint narrow = 0;
    EGLBoolean succeeded = egl_get_sync_attrib_khr(display, handle, name, value ? &narrow : NULL);
    if (succeeded && value) {
        *value = narrow;
    }
    return succeeded;
}

/* Fences, of EGL 1.5 and of EGL_KHR_fence_sync. Making one finishes the work before it, so every
 * fence is signalled from the start. */
#pragma once

#include "platform/egl/display.h"

EGLSync egl_create_sync(EGLDisplay display, EGLenum type, const EGLAttrib *attributes);
EGLSync egl_create_sync_khr(EGLDisplay display, EGLenum type, const EGLint *attributes);
EGLBoolean egl_destroy_sync(EGLDisplay display, EGLSync handle);
EGLint egl_client_wait_sync(EGLDisplay display, EGLSync handle, EGLint flags, EGLTime timeout);
EGLBoolean egl_wait_sync(EGLDisplay display, EGLSync handle, EGLint flags);
EGLBoolean egl_get_sync_attrib(EGLDisplay display, EGLSync handle, EGLint name, EGLAttrib *value);
EGLBoolean egl_get_sync_attrib_khr(EGLDisplay display, EGLSync handle, EGLint name, EGLint *value);

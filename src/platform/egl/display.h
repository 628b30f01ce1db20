/* EGL displays, the objects that they own, and the frame of every EGL call.
 *
 * One lock guards all of this. A call takes it with egl_enter, may record an error with egl_fail,
 * and ends with egl_leave. Functions that look something up record the error themselves, and take
 * the NULL of an earlier failure quietly, so that the first error stands. */
#pragma once

#include "gl/context.h"
#include "platform/egl/x11.h"

#include <EGL/egl.h>
#include <EGL/eglext.h>

typedef enum egl_kind {
    EGL_KIND_CONTEXT,
    EGL_KIND_SURFACE,
    EGL_KIND_SYNC,
} egl_kind;

/* The first member of each object. Its handle holds one reference, and each use as a thread's
 * current object holds another, so a current object outlives its destruction. */
typedef struct egl_object {
    egl_kind kind;
    void *handle; /* A serial number: a stale handle never names a newer object. */
    uint32_t references;
    /* Called as the handle goes, and as the last reference does. Either may be NULL. */
    void (*close)(struct egl_object *object);
    void (*free_contents)(struct egl_object *object);
    struct egl_object *next;
} egl_object;

/* EGL never frees a display. */
typedef struct egl_display {
    /* EGL_NONE for the default display: X11 if there is a server, or else none. */
    EGLenum platform;
    void *native;
    int screen; /* Negative for the default. */
    struct egl_display *next;

    bool is_initialized;
    x11_server *server; /* NULL if the display has no windows. */
    render_options settings;
    egl_object *objects;
} egl_display;

/* Returns NULL unless the handle names an initialised display. It takes the lock regardless. */
egl_display *egl_enter(EGLDisplay handle);
/* For the calls that need no initialised display. */
void egl_enter_without_display(void);
/* Whether the call succeeded. */
EGLBoolean egl_leave(void);
/* Returns false. */
bool egl_fail(EGLint error);
/* A whole call that can only fail: with this error, if the display is good. */
EGLBoolean egl_refuse(EGLDisplay handle, EGLint error);

/* Initialised or not. */
egl_display *egl_find_display(EGLDisplay handle);

/* A zeroed object of `size` bytes, with a handle. */
void *egl_add_object(egl_display *display, egl_kind kind, size_t size);
void *egl_find_object(egl_display *display, egl_kind kind, void *handle);
void egl_remove_object(egl_display *display, egl_object *object);
void egl_release_object(egl_object *object);
/* A whole call that destroys an object. */
EGLBoolean egl_destroy_object(EGLDisplay display, egl_kind kind, void *handle);

/* Stores the answer to a query. */
bool egl_answer(EGLint *place, EGLint value);

/* Entry points, here and in the other headers, have the names of EGL's in snake case. */
EGLint egl_get_error(void);
EGLDisplay egl_get_platform_display(EGLenum platform, void *native, const EGLAttrib *attributes);
EGLBoolean egl_initialize(EGLDisplay handle, EGLint *major, EGLint *minor);
EGLBoolean egl_terminate(EGLDisplay handle);
const char *egl_query_string(EGLDisplay handle, EGLint name);

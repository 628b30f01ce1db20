#include "platform/egl/display.h"

#include "platform/egl/device.h"
#include "platform/settings.h"

#include <limits.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static egl_display *displays;
static uintptr_t last_handle;
static _Thread_local EGLint thread_error = EGL_SUCCESS;

static void lock_for_fork(void) {
    pthread_mutex_lock(&lock);
}

static void unlock_after_fork(void) {
    pthread_mutex_unlock(&lock);
}

__attribute__((constructor)) static void watch_for_fork(void) {
    pthread_atfork(lock_for_fork, unlock_after_fork, unlock_after_fork);
}

void egl_enter_without_display(void) {
    pthread_mutex_lock(&lock);
    thread_error = EGL_SUCCESS;
}

egl_display *egl_enter(EGLDisplay handle) {
    egl_enter_without_display();
    egl_display *display = egl_find_display(handle);
    if (display && !display->is_initialized) {
        egl_fail(EGL_NOT_INITIALIZED);
        return NULL;
    }
    return display;
}

EGLBoolean egl_leave(void) {
    pthread_mutex_unlock(&lock);
    return thread_error == EGL_SUCCESS;
}

bool egl_fail(EGLint error) {
    if (thread_error == EGL_SUCCESS) {
        thread_error = error;
    }
    return false;
}

EGLBoolean egl_refuse(EGLDisplay handle, EGLint error) {
    egl_enter(handle);
    egl_fail(error);
    return egl_leave();
}

EGLint egl_get_error(void) {
    EGLint error = thread_error;
    thread_error = EGL_SUCCESS;
    return error;
}

bool egl_answer(EGLint *place, EGLint value) {
    if (!place) {
        return egl_fail(EGL_BAD_PARAMETER);
    }
    *place = value;
    return true;
}

egl_display *egl_find_display(EGLDisplay handle) {
    for (egl_display *display = displays; display; display = display->next) {
        if (display == handle) {
            return display;
        }
    }
    egl_fail(EGL_BAD_DISPLAY);
    return NULL;
}

void *egl_add_object(egl_display *display, egl_kind kind, size_t size) {
    egl_object *object = base_allocate(size);
    if (!object) {
        egl_fail(EGL_BAD_ALLOC);
        return NULL;
    }
    *object = (egl_object){
        .kind = kind, .handle = (void *)++last_handle, .references = 1, .next = display->objects};
    display->objects = object;
    return object;
}

void *egl_find_object(egl_display *display, egl_kind kind, void *handle) {
    static const EGLint errors[] = {[EGL_KIND_CONTEXT] = EGL_BAD_CONTEXT,
                                    [EGL_KIND_SURFACE] = EGL_BAD_SURFACE,
                                    [EGL_KIND_SYNC] = EGL_BAD_PARAMETER};
    for (egl_object *object = display ? display->objects : NULL; object; object = object->next) {
        if (object->handle == handle && object->kind == kind) {
            return object;
        }
    }
    egl_fail(errors[kind]);
    return NULL;
}

void egl_release_object(egl_object *object) {
    if (--object->references == 0) {
        if (object->free_contents) {
            object->free_contents(object);
        }
        base_free(object);
    }
}

void egl_remove_object(egl_display *display, egl_object *object) {
    egl_object **link = &display->objects;
    while (*link != object) {
        link = &(*link)->next;
    }
    *link = object->next;
    if (object->close) {
        object->close(object);
    }
    egl_release_object(object);
}

EGLBoolean egl_destroy_object(EGLDisplay display, egl_kind kind, void *handle) {
    egl_display *owner = egl_enter(display);
    egl_object *object = egl_find_object(owner, kind, handle);
    if (object) {
        egl_remove_object(owner, object);
    }
    return egl_leave();
}

static bool is_x11(EGLenum platform) {
    return platform == EGL_PLATFORM_X11_KHR || platform == EGL_PLATFORM_XCB_EXT;
}

static bool check_native(EGLenum platform, void *native) {
    bool takes_none = platform == EGL_PLATFORM_SURFACELESS_MESA || platform == EGL_NONE;
    return is_x11(platform) || (takes_none && native == EGL_DEFAULT_DISPLAY) ||
           (platform == EGL_PLATFORM_DEVICE_EXT && native == egl_device()) ||
           egl_fail(EGL_BAD_PARAMETER);
}

static bool read_screen(EGLenum platform, const EGLAttrib *attributes, int *screen) {
    EGLAttrib name = platform == EGL_PLATFORM_X11_KHR ? EGL_PLATFORM_X11_SCREEN_KHR
                                                      : EGL_PLATFORM_XCB_SCREEN_EXT;
    for (; attributes && attributes[0] != EGL_NONE; attributes += 2) {
        if (!is_x11(platform) || attributes[0] != name || attributes[1] < 0 ||
            attributes[1] > INT_MAX) {
            return egl_fail(EGL_BAD_ATTRIBUTE);
        }
        *screen = (int)attributes[1];
    }
    return true;
}

static egl_display *find_or_add_display(egl_display wanted) {
    for (egl_display *display = displays; display; display = display->next) {
        if (display->platform == wanted.platform && display->native == wanted.native &&
            display->screen == wanted.screen) {
            return display;
        }
    }
    wanted.next = displays;
    egl_display *display = base_duplicate(&wanted, sizeof wanted);
    if (!display) {
        egl_fail(EGL_BAD_ALLOC);
        return NULL;
    }
    displays = display;
    return display;
}

EGLDisplay egl_get_platform_display(EGLenum platform, void *native, const EGLAttrib *attributes) {
    egl_enter_without_display();
    egl_display wanted = {.platform = platform, .native = native, .screen = -1};
    bool is_good =
        check_native(platform, native) && read_screen(platform, attributes, &wanted.screen);
    EGLDisplay display = is_good ? find_or_add_display(wanted) : EGL_NO_DISPLAY;
    egl_leave();
    return display;
}

static bool initialize(egl_display *display) {
    if (!platform_default_settings(&display->settings)) {
        return egl_fail(EGL_NOT_INITIALIZED);
    }
    EGLenum platform = display->platform;
    if (is_x11(platform) || platform == EGL_NONE) {
        display->server =
            x11_open_server(display->native, platform == EGL_PLATFORM_X11_KHR, display->screen);
    }
    display->is_initialized = display->server || !is_x11(platform);
    return display->is_initialized || egl_fail(EGL_NOT_INITIALIZED);
}

EGLBoolean egl_initialize(EGLDisplay handle, EGLint *major, EGLint *minor) {
    egl_enter_without_display();
    egl_display *display = egl_find_display(handle);
    if (display && (display->is_initialized || initialize(display))) {
        if (major) {
            *major = 1;
        }
        if (minor) {
            *minor = 5;
        }
    }
    return egl_leave();
}

EGLBoolean egl_terminate(EGLDisplay handle) {
    egl_enter_without_display();
    egl_display *display = egl_find_display(handle);
    if (display) {
        while (display->objects) {
            egl_remove_object(display, display->objects);
        }
        if (display->server) {
            x11_close_server(display->server);
            display->server = NULL;
        }
        display->is_initialized = false;
    }
    return egl_leave();
}

static const char *display_string(EGLint name) {
    switch (name) {
    case EGL_VENDOR:
        return "softgl";
    case EGL_VERSION:
        return "1.5 softgl";
    case EGL_CLIENT_APIS:
        return "OpenGL OpenGL_ES";
    case EGL_EXTENSIONS:
        return "EGL_EXT_create_context_robustness EGL_KHR_create_context EGL_KHR_fence_sync "
               "EGL_KHR_get_all_proc_addresses EGL_KHR_gl_colorspace EGL_KHR_no_config_context "
               "EGL_KHR_surfaceless_context EGL_KHR_wait_sync EGL_MESA_configless_context";
    default:
        egl_fail(EGL_BAD_PARAMETER);
        return NULL;
    }
}

const char *egl_query_string(EGLDisplay handle, EGLint name) {
    const char *string;
    if (handle == EGL_NO_DISPLAY && name == EGL_EXTENSIONS) {
        egl_enter_without_display();
        string = "EGL_EXT_client_extensions EGL_EXT_device_base EGL_EXT_device_enumeration "
                 "EGL_EXT_device_query EGL_EXT_platform_base "
                 "EGL_KHR_client_get_all_proc_addresses";
    } else {
        string = egl_enter(handle) ? display_string(name) : NULL;
    }
    egl_leave();
    return string;
}

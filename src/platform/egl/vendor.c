/* libEGL asks for each function by name. It knows how to route the functions of core EGL to a
 * vendor, but for those of extensions it borrows a dispatcher from the first vendor that has one.
 * So the dispatchers here must serve other vendors' displays and devices too. */
#include "platform/egl/vendor.h"

#include "platform/egl/absent.h"
#include "platform/egl/config.h"
#include "platform/egl/current.h"
#include "platform/egl/device.h"
#include "platform/egl/sync.h"

/* libglvnd's header wants two of OpenGL's types, which <softgl/gl.h> has given. */
#define __gl_h_
#pragma GCC visibility push(default)
#include <glvnd/libeglabi.h>
#pragma GCC visibility pop

typedef struct named_function {
    const char *name;
    gl_function *function;
} named_function;

#define ROW(name, function) \
    { name, (gl_function *)(function) }

static const named_function functions[] = {
    ROW("eglBindTexImage", egl_bind_tex_image),
    ROW("eglChooseConfig", egl_choose_config),
    ROW("eglClientWaitSync", egl_client_wait_sync),
    ROW("eglClientWaitSyncKHR", egl_client_wait_sync),
    ROW("eglCopyBuffers", egl_copy_buffers),
    ROW("eglCreateContext", egl_create_context),
    ROW("eglCreateImage", egl_create_image),
    ROW("eglCreatePbufferFromClientBuffer", egl_create_pbuffer_from_client_buffer),
    ROW("eglCreatePbufferSurface", egl_create_pbuffer_surface),
    ROW("eglCreatePixmapSurface", egl_create_pixmap_surface),
    ROW("eglCreatePlatformPixmapSurface", egl_create_pixmap_surface),
    ROW("eglCreatePlatformPixmapSurfaceEXT", egl_create_pixmap_surface),
    ROW("eglCreatePlatformWindowSurface", egl_create_platform_window_surface),
    ROW("eglCreatePlatformWindowSurfaceEXT", egl_create_platform_window_surface_ext),
    ROW("eglCreateSync", egl_create_sync),
    ROW("eglCreateSyncKHR", egl_create_sync_khr),
    ROW("eglCreateWindowSurface", egl_create_window_surface),
    ROW("eglDestroyContext", egl_destroy_context),
    ROW("eglDestroyImage", egl_destroy_image),
    ROW("eglDestroySurface", egl_destroy_surface),
    ROW("eglDestroySync", egl_destroy_sync),
    ROW("eglDestroySyncKHR", egl_destroy_sync),
    ROW("eglGetConfigAttrib", egl_get_config_attrib),
    ROW("eglGetConfigs", egl_get_configs),
    ROW("eglGetError", egl_get_error),
    ROW("eglGetSyncAttrib", egl_get_sync_attrib),
    ROW("eglGetSyncAttribKHR", egl_get_sync_attrib_khr),
    ROW("eglInitialize", egl_initialize),
    ROW("eglMakeCurrent", egl_make_current),
    ROW("eglQueryContext", egl_query_context),
    ROW("eglQueryDeviceAttribEXT", egl_query_device_attrib),
    ROW("eglQueryDeviceStringEXT", egl_query_device_string),
    ROW("eglQueryDevicesEXT", egl_query_devices),
    ROW("eglQueryDisplayAttribEXT", egl_query_display_attrib),
    ROW("eglQueryString", egl_query_string),
    ROW("eglQuerySurface", egl_query_surface),
    ROW("eglReleaseTexImage", egl_bind_tex_image),
    ROW("eglReleaseThread", egl_release_thread),
    ROW("eglSurfaceAttrib", egl_surface_attrib),
    ROW("eglSwapBuffers", egl_swap_buffers),
    ROW("eglSwapInterval", egl_swap_interval),
    ROW("eglTerminate", egl_terminate),
    ROW("eglWaitClient", egl_wait_client),
    ROW("eglWaitGL", egl_wait_client),
    ROW("eglWaitNative", egl_wait_native),
    ROW("eglWaitSync", egl_wait_sync),
    ROW("eglWaitSyncKHR", egl_wait_sync),
};

typedef enum dispatcher {
    CLIENT_WAIT_SYNC,
    CREATE_SYNC,
    DESTROY_SYNC,
    GET_SYNC_ATTRIB,
    WAIT_SYNC,
    QUERY_DEVICE_ATTRIB,
    QUERY_DEVICE_STRING,
    DISPATCHER_COUNT,
} dispatcher;

static const __EGLapiExports *glvnd;
static int dispatch_indices[DISPATCHER_COUNT];

EGLenum egl_current_api(void) {
    return glvnd->getCurrentApi();
}

static gl_function *route(__EGLvendorInfo *vendor, dispatcher which, EGLint error) {
    gl_function *function =
        vendor ? glvnd->fetchDispatchEntry(vendor, dispatch_indices[which]) : NULL;
    if (!function) {
        glvnd->setEGLError(error);
        return NULL;
    }
    return glvnd->setLastVendor(vendor) ? function : NULL;
}

static gl_function *route_display(EGLDisplay display, dispatcher which) {
    glvnd->threadInit();
    return route(glvnd->getVendorFromDisplay(display), which, EGL_BAD_DISPLAY);
}

static gl_function *route_device(EGLDeviceEXT device, dispatcher which) {
    glvnd->threadInit();
    return route(glvnd->getVendorFromDevice(device), which, EGL_BAD_DEVICE_EXT);
}

static EGLint client_wait_sync(EGLDisplay display, EGLSync sync, EGLint flags, EGLTime timeout) {
    PFNEGLCLIENTWAITSYNCKHRPROC call =
        (PFNEGLCLIENTWAITSYNCKHRPROC)route_display(display, CLIENT_WAIT_SYNC);
    return call ? call(display, sync, flags, timeout) : EGL_FALSE;
}

static EGLSync create_sync(EGLDisplay display, EGLenum type, const EGLint *attributes) {
    PFNEGLCREATESYNCKHRPROC call = (PFNEGLCREATESYNCKHRPROC)route_display(display, CREATE_SYNC);
    return call ? call(display, type, attributes) : EGL_NO_SYNC;
}

static EGLBoolean destroy_sync(EGLDisplay display, EGLSync sync) {
    PFNEGLDESTROYSYNCKHRPROC call = (PFNEGLDESTROYSYNCKHRPROC)route_display(display, DESTROY_SYNC);
    return call ? call(display, sync) : EGL_FALSE;
}

static EGLBoolean get_sync_attrib(EGLDisplay display, EGLSync sync, EGLint name, EGLint *value) {
    PFNEGLGETSYNCATTRIBKHRPROC call =
        (PFNEGLGETSYNCATTRIBKHRPROC)route_display(display, GET_SYNC_ATTRIB);
    return call ? call(display, sync, name, value) : EGL_FALSE;
}

static EGLint wait_sync(EGLDisplay display, EGLSync sync, EGLint flags) {
    PFNEGLWAITSYNCKHRPROC call = (PFNEGLWAITSYNCKHRPROC)route_display(display, WAIT_SYNC);
    return call ? call(display, sync, flags) : EGL_FALSE;
}

static EGLBoolean query_device_attrib(EGLDeviceEXT device, EGLint name, EGLAttrib *value) {
    PFNEGLQUERYDEVICEATTRIBEXTPROC call =
        (PFNEGLQUERYDEVICEATTRIBEXTPROC)route_device(device, QUERY_DEVICE_ATTRIB);
    return call ? call(device, name, value) : EGL_FALSE;
}

static const char *query_device_string(EGLDeviceEXT device, EGLint name) {
    PFNEGLQUERYDEVICESTRINGEXTPROC call =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)route_device(device, QUERY_DEVICE_STRING);
    return call ? call(device, name) : NULL;
}

static const named_function dispatchers[DISPATCHER_COUNT] = {
    [CLIENT_WAIT_SYNC] = ROW("eglClientWaitSyncKHR", client_wait_sync),
    [CREATE_SYNC] = ROW("eglCreateSyncKHR", create_sync),
    [DESTROY_SYNC] = ROW("eglDestroySyncKHR", destroy_sync),
    [GET_SYNC_ATTRIB] = ROW("eglGetSyncAttribKHR", get_sync_attrib),
    [WAIT_SYNC] = ROW("eglWaitSyncKHR", wait_sync),
    [QUERY_DEVICE_ATTRIB] = ROW("eglQueryDeviceAttribEXT", query_device_attrib),
    [QUERY_DEVICE_STRING] = ROW("eglQueryDeviceStringEXT", query_device_string),
};

static const named_function *find(const named_function *table, size_t count, const char *name) {
    for (size_t i = 0; i < count; i++) {
        if (strcmp(table[i].name, name) == 0) {
            return &table[i];
        }
    }
    return NULL;
}

static void *get_proc_address(const char *name) {
    if (name[0] != 'e') {
        return (void *)gl_find_function(name);
    }
    const named_function *row = find(functions, BASE_COUNT(functions), name);
    return row ? (void *)row->function : NULL;
}

static void *get_dispatch_address(const char *name) {
    const named_function *row = find(dispatchers, DISPATCHER_COUNT, name);
    return row ? (void *)row->function : NULL;
}

static void set_dispatch_index(const char *name, int index) {
    const named_function *row = find(dispatchers, DISPATCHER_COUNT, name);
    if (row) {
        dispatch_indices[row - dispatchers] = index;
    }
}

static EGLBoolean supports_api(EGLenum api) {
    return api == EGL_OPENGL_API || api == EGL_OPENGL_ES_API;
}

static const char *get_vendor_string(int name) {
    return name == __EGL_VENDOR_STRING_PLATFORM_EXTENSIONS
               ? "EGL_EXT_platform_device EGL_EXT_platform_x11 EGL_EXT_platform_xcb "
                 "EGL_KHR_platform_x11 EGL_MESA_platform_surfaceless"
               : NULL;
}

EGLBoolean __egl_Main(uint32_t version, const __EGLapiExports *exports, __EGLvendorInfo *vendor,
                      __EGLapiImports *imports) {
    (void)vendor;
    if (EGL_VENDOR_ABI_GET_MAJOR_VERSION(version) != EGL_VENDOR_ABI_MAJOR_VERSION) {
        return EGL_FALSE;
    }
    glvnd = exports;
    imports->getPlatformDisplay = egl_get_platform_display;
    imports->getSupportsAPI = supports_api;
    imports->getVendorString = get_vendor_string;
    imports->getProcAddress = get_proc_address;
    imports->getDispatchAddress = get_dispatch_address;
    imports->setDispatchIndex = set_dispatch_index;
    return EGL_TRUE;
}

#include "platform/egl/absent.h"

#define UNUSED __attribute__((unused))

/* EGL_MESA_platform_surfaceless gives its errors whatever the config. */
static EGLSurface refuse_surface(EGLDisplay display, EGLint error) {
    egl_refuse(display, error);
    return EGL_NO_SURFACE;
}

static EGLBoolean refuse_use(EGLDisplay display, EGLSurface surface, EGLint error) {
    egl_find_object(egl_enter(display), EGL_KIND_SURFACE, surface);
    egl_fail(error);
    return egl_leave();
}

EGLSurface egl_create_pixmap_surface(EGLDisplay display, UNUSED EGLConfig config,
                                     UNUSED void *pixmap, UNUSED const void *attributes) {
    return refuse_surface(display, EGL_BAD_NATIVE_PIXMAP);
}

EGLSurface egl_create_pbuffer_from_client_buffer(EGLDisplay display, UNUSED EGLenum type,
                                                 UNUSED EGLClientBuffer buffer,
                                                 UNUSED EGLConfig config,
                                                 UNUSED const EGLint *attributes) {
    return refuse_surface(display, EGL_BAD_PARAMETER);
}

EGLBoolean egl_copy_buffers(EGLDisplay display, EGLSurface surface,
                            UNUSED EGLNativePixmapType pixmap) {
    return refuse_use(display, surface, EGL_BAD_NATIVE_PIXMAP);
}

EGLBoolean egl_bind_tex_image(EGLDisplay display, EGLSurface surface, EGLint buffer) {
    return refuse_use(display, surface,
                      buffer == EGL_BACK_BUFFER ? EGL_BAD_MATCH : EGL_BAD_PARAMETER);
}

EGLImage egl_create_image(EGLDisplay display, UNUSED EGLContext context, UNUSED EGLenum target,
                          UNUSED EGLClientBuffer buffer, UNUSED const EGLAttrib *attributes) {
    egl_refuse(display, EGL_BAD_PARAMETER);
    return EGL_NO_IMAGE;
}

EGLBoolean egl_destroy_image(EGLDisplay display, UNUSED EGLImage image) {
    return egl_refuse(display, EGL_BAD_PARAMETER);
}

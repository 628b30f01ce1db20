/* Entry points for what no display of softgl has: pixmaps, OpenVG buffers, pbuffers as
 * textures, and images. Each gives the error that EGL 1.5 prescribes for that lack. */
#pragma once

#include "platform/egl/display.h"

/* Also eglCreatePlatformPixmapSurface. */
EGLSurface egl_create_pixmap_surface(EGLDisplay display, EGLConfig config, void *pixmap,
                                     const void *attributes);
EGLSurface egl_create_pbuffer_from_client_buffer(EGLDisplay display, EGLenum type,
                                                 EGLClientBuffer buffer, EGLConfig config,
                                                 const EGLint *attributes);
EGLBoolean egl_copy_buffers(EGLDisplay display, EGLSurface surface, EGLNativePixmapType pixmap);
/* Also eglReleaseTexImage. */
EGLBoolean egl_bind_tex_image(EGLDisplay display, EGLSurface surface, EGLint buffer);
EGLImage egl_create_image(EGLDisplay display, EGLContext context, EGLenum target,
                          EGLClientBuffer buffer, const EGLAttrib *attributes);
EGLBoolean egl_destroy_image(EGLDisplay display, EGLImage image);

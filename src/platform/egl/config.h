/* EGL configs: 8-bit colour with and without alpha, by each depth and stencil, by 1 and 4 samples.
 */
#pragma once

#include "platform/drawable.h"
#include "platform/egl/display.h"

/* A config's handle is its EGL_CONFIG_ID, from 1. Returns 0 for a bad handle. */
EGLint egl_find_config(egl_display *display, EGLConfig handle);
platform_pixel_format egl_config_format(EGLint config, bool is_srgb);

EGLBoolean egl_get_configs(EGLDisplay display, EGLConfig *configs, EGLint room, EGLint *count);
EGLBoolean egl_choose_config(EGLDisplay display, const EGLint *wishes, EGLConfig *configs,
                             EGLint room, EGLint *count);
EGLBoolean egl_get_config_attrib(EGLDisplay display, EGLConfig handle, EGLint name, EGLint *value);

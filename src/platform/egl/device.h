/* The one EGL device, which is the CPU. */
#pragma once

#include "platform/egl/display.h"

EGLDeviceEXT egl_device(void);

EGLBoolean egl_query_devices(EGLint room, EGLDeviceEXT *devices, EGLint *count);
EGLBoolean egl_query_device_attrib(EGLDeviceEXT device, EGLint name, EGLAttrib *value);
const char *egl_query_device_string(EGLDeviceEXT device, EGLint name);
EGLBoolean egl_query_display_attrib(EGLDisplay display, EGLint name, EGLAttrib *value);

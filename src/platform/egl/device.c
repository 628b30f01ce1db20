#include "platform/egl/device.h"

EGLDeviceEXT egl_device(void) {
    static char device;
    return &device;
}

EGLBoolean egl_query_devices(EGLint room, EGLDeviceEXT *devices, EGLint *count) {
    egl_enter_without_display();
    if (devices && room <= 0) {
        egl_fail(EGL_BAD_PARAMETER);
    } else if (egl_answer(count, 1) && devices) {
        devices[0] = egl_device();
    }
    return egl_leave();
}

/* No extension of this device defines an attribute. */
EGLBoolean egl_query_device_attrib(EGLDeviceEXT device, EGLint name, EGLAttrib *value) {
    (void)name;
    (void)value;
    egl_enter_without_display();
    egl_fail(device == egl_device() ? EGL_BAD_ATTRIBUTE : EGL_BAD_DEVICE_EXT);
    return egl_leave();
}

const char *egl_query_device_string(EGLDeviceEXT device, EGLint name) {
    egl_enter_without_display();
    if (device != egl_device()) {
        egl_fail(EGL_BAD_DEVICE_EXT);
    }
    if (name != EGL_EXTENSIONS && name != EGL_VENDOR && name != EGL_RENDERER_EXT) {
        egl_fail(EGL_BAD_PARAMETER);
    }
    const char *string =
        name == EGL_EXTENSIONS ? "EGL_EXT_device_query_name EGL_MESA_device_software" : "softgl";
    return egl_leave() ? string : NULL;
}

EGLBoolean egl_query_display_attrib(EGLDisplay display, EGLint name, EGLAttrib *value) {
    if (egl_enter(display)) {
        if (name != EGL_DEVICE_EXT) {
            egl_fail(EGL_BAD_ATTRIBUTE);
        } else if (!value) {
            egl_fail(EGL_BAD_PARAMETER);
        } else {
            *value = (EGLAttrib)egl_device();
        }
    }
    return egl_leave();
}

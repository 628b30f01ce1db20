/* The link with libglvnd, whose libEGL.so loads this library and passes calls on to it. */
#pragma once

#include <EGL/egl.h>

/* What eglBindAPI last chose on the calling thread. libEGL keeps that for all of its vendors. */
EGLenum egl_current_api(void);

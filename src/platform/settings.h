/* The renderer's options, from a caller's wishes and the SOFTGL_ environment variables. This is the
 * only place that reads the environment. Any thread may call. */
#pragma once

#include "gl/context.h"

#include <softgl/softgl.h>

/* The environment stands in for a NULL `backend` and for zero `threads`. The budget is NULL. */
softgl_status platform_settings(const char *backend, int32_t threads, render_options *options);

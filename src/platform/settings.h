/* A context's options, from a caller's wishes and the SOFTGL_ environment variables. This is the
 * only place that reads those. Any thread may call. */
#pragma once

#include "gl/context.h"

#include <softgl/softgl.h>

/* The environment stands in for a NULL `backend` and for zero `threads`. The budget is NULL. */
softgl_status platform_settings(const char *backend, int32_t threads, render_options *options);
/* The same from the environment alone, for interfaces that cannot carry the reason for a failure
 * back to whoever set the variable. So it prints that. */
bool platform_default_settings(render_options *options);

/* Sets the options' profile and version, from a minimum that may be older than the profile itself,
 * or zero. False if softgl does not offer it. */
bool platform_choose_version(gl_profile profile, int32_t major, int32_t minor,
                             gl_context_options *options);

/* OpenGL and OpenGL ES have different rules for their objects. */
static inline bool platform_may_share(const gl_context_options *options) {
    return !options->share ||
           (options->share->profile == GL_PROFILE_ES) == (options->profile == GL_PROFILE_ES);
}

/* Tells a context's owner of draws that were stopped: by a loop's budget, or by cancelling. */
#pragma once

#include "gl/context.h"

/* A batch runs deep inside some call, where a debug callback must not. So the calls that wait for
 * results, or ask for messages, do this when they can. */
void gl_report_stopped_draws(gl_context *context);

/* As render_resume. */
bool gl_resume(gl_context *context);

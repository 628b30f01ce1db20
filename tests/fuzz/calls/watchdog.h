/* Cancels a call that runs for long, as a server would. A script may rightly ask for hours of work,
 * so a time-out is a finding only because it means that cancelling did not stop the call. */
#pragma once

#include <softgl/softgl.h>

/* Starts the time again. With NULL, stops it, and the context may then be destroyed. */
void watchdog_watch(softgl_context *context);

/* Whether it has cancelled anything since it was last calmed. */
bool watchdog_has_barked(void);
void watchdog_calm(void);

/* Cancels a script that runs for long, as a server would. A script may rightly ask for hours of
 * work, so a time-out is a finding only because it means that cancelling did not stop the call. */
#pragma once

#include <softgl/softgl.h>

/* Time passes while there is a context to cancel. After NULL, the last one may be destroyed. */
void watchdog_watch(softgl_context *context);

/* Whether it has cancelled anything since it was last calmed, which starts the time again. */
bool watchdog_has_barked(void);
void watchdog_calm(void);

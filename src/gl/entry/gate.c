/* Says why a call was stopped at its entry point. */
#include "gl/entry/gate.h"

void gl_refuse(uint32_t gates) {
    static const char *const api_names[] = {
        [GL_PROFILE_CORE] = "the core profile",
        [GL_PROFILE_COMPATIBILITY] = "the compatibility profile",
        [GL_PROFILE_ES] = "OpenGL ES",
    };
    gl_context *context = gl_current_context;
    if (!context) {
        return;
    }
    if (context->legacy.gates & gates & GL_GATE_BEGUN) {
        gl_fail(context, COMMAND_AFTER_BEGIN);
    } else {
        gl_fail(context, COMMAND_NOT_IN_API, api_names[context->profile]);
    }
}

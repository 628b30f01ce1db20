/* What becomes of a call that was stopped at its entry point. */
#include "gl/entry/gate.h"

#include "gl/legacy/list/call.h"

#include <stdarg.h>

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
    gates &= context->legacy.gates;
    if (gates & GL_GATE_APIS) {
        gl_fail(context, COMMAND_NOT_IN_API, api_names[context->profile]);
    } else if (gates & GL_GATE_COMPILING) {
        gl_fail(context, COMMAND_NOT_FOR_LISTS);
    } else {
        gl_fail(context, COMMAND_AFTER_BEGIN);
    }
}

static void take_arguments(const char *kinds, va_list list, gl_argument *arguments) {
    for (; *kinds; kinds++, arguments++) {
        if (*kinds == 'i') {
            arguments->integer = va_arg(list, unsigned);
        } else if (*kinds == 'l') {
            arguments->integer = va_arg(list, uint64_t);
        } else if (*kinds == 'f') {
            arguments->real = va_arg(list, double);
        } else {
            arguments->pointer = va_arg(list, const void *);
        }
    }
}

void gl_divert(uint32_t selector, ...) {
    uint32_t opcode = selector >> GL_OPCODE_SHIFT;
    uint32_t gates = selector & ((1U << GL_OPCODE_SHIFT) - 1);
    gl_context *context = gl_current_context;
    if (!context || !context->legacy.is_compiling || context->legacy.gates & gates & GL_GATE_APIS) {
        gl_refuse(gates);
        return;
    }

    gl_argument arguments[GL_MOST_ARGUMENTS];
    va_list list;
    va_start(list, selector);
    take_arguments(gl_calls[opcode].kinds, list, arguments);
    va_end(list);

    gl_call call = {opcode, arguments};
    gl_enter_float_mode(context);
    gl_call_recorder(context, &call);
    if (context->legacy.lists.mode == GL_COMPILE_AND_EXECUTE) {
        gl_call_execute(context, &call);
    }
    gl_leave_float_mode(context);
}

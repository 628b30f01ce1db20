/* Turns a broken rule into an error code and a message. */
#include "gl/context.h"
#include "gl/draw/stopping.h"

#include <stdio.h>

/* By the rule's number, so that the compiler refuses two rules with the same one. */
static const uint16_t errors[] = {
#define GL_RULE(number, name, error, section, message) [number] = (error),
#include "gl/debug/rules.def"
#undef GL_RULE
};

static const char *error_name(GLenum error) {
    static const char *const names[] = {
        "GL_INVALID_ENUM",
        "GL_INVALID_VALUE",
        "GL_INVALID_OPERATION",
        "GL_STACK_OVERFLOW",
        "GL_STACK_UNDERFLOW",
        "GL_OUT_OF_MEMORY",
        "GL_INVALID_FRAMEBUFFER_OPERATION",
    };
    return error ? names[error - GL_INVALID_ENUM] : "warning";
}

static void announce(gl_context *context, gl_rule rule, char *text) {
    if (context->debug.prints_errors) {
        (void)fprintf(stderr, "softgl: %s\n", text);
    }
    bool is_compilers = rule == GL_RULE_COMPILE_FAILED || rule == GL_RULE_LINK_FAILED;
    bool is_error = errors[rule] || is_compilers;
    gl_message message = {
        .source = is_compilers ? GL_DEBUG_SOURCE_SHADER_COMPILER : GL_DEBUG_SOURCE_API,
        .type = is_error ? GL_DEBUG_TYPE_ERROR : GL_DEBUG_TYPE_UNDEFINED_BEHAVIOR,
        .severity = is_error ? GL_DEBUG_SEVERITY_HIGH : GL_DEBUG_SEVERITY_MEDIUM,
        .id = rule,
        .length = (GLsizei)strlen(text),
        .text = text,
    };
    gl_debug_send(context, &message);
}

gl_rule gl_report(gl_context *context, gl_rule rule, const char *format, ...) {
    if (errors[rule] == GL_OUT_OF_MEMORY) {
        context->lacked_memory = true;
        context->dirty |= GL_DIRTY_LEGALITY;
    }
    if (context->debug.is_muted) {
        context->debug.muted_rule = rule;
        return rule;
    }
    if (!context->error) {
        context->error = errors[rule];
    }
    if (gl_debug_is_heard(&context->debug)) {
        char text[GL_LIMIT_MESSAGE_LENGTH];
        int used =
            snprintf(text, sizeof text, "%s in %s: ", error_name(errors[rule]), context->call);
        va_list arguments;
        va_start(arguments, format);
        (void)vsnprintf(text + used, sizeof text - used, format, arguments);
        va_end(arguments);
        announce(context, rule, text);
    }
    return rule;
}

GL_LOCK_FREE GLenum gl_get_error(gl_context *context) {
    gl_report_stopped_draws(context);
    if (!context->error && render_take_failure(context->renderer)) {
        gl_fail(context, OUT_OF_MEMORY);
    }
    GLenum error = context->error;
    context->error = GL_NO_ERROR;
    return error;
}

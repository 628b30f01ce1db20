/* Reports broken rules: to glGetError, to KHR_debug and to SOFTGL_DEBUG=errors. */
#pragma once

#include "base/basics.h"
#include "gl/debug/rules.h"
#include "gl/entry/prototypes.h"

/* Named, so that the compiler checks each report's arguments against its rule's message. */
#define GL_RULE(number, name, error, section, message) \
    static const char gl_message_##name[] = message " [" section "]";
#include "gl/debug/rules.def"
#undef GL_RULE

/* gl_fail(context, BAD_ENUM, "target", target) reports a row of rules.def. It is always false, so
 * that a check can return it. */
#define gl_fail(context, name, ...) \
    gl_failed(gl_report(context, GL_RULE_##name, gl_message_##name, ##__VA_ARGS__))

__attribute__((cold)) gl_rule gl_report(gl_context *context, gl_rule rule, const char *format, ...)
    BASE_PRINTF(3, 4);

/* Inline, so that compilers and analysers see the result. */
static inline bool gl_failed(gl_rule rule) {
    (void)rule;
    return false;
}

/* The commonest checks. `what` is the parameter's name. */
static inline bool gl_check_not_negative(gl_context *context, const char *what, long long value) {
    return value >= 0 || gl_fail(context, NEGATIVE, what, value);
}

static inline bool gl_check_index(gl_context *context, const char *what, GLuint index,
                                  GLuint limit) {
    return index < limit || gl_fail(context, BAD_INDEX, what, index, limit);
}

static inline bool gl_check_pointer(gl_context *context, const char *what, const void *pointer) {
    return pointer || gl_fail(context, NULL_POINTER, what);
}

/* Whether an enum lies in a run of them, both ends included. */
static inline bool gl_check_choice(gl_context *context, const char *what, GLenum value,
                                   GLenum first, GLenum last) {
    return (value >= first && value <= last) || gl_fail(context, BAD_ENUM, what, value);
}

/* A count, and the array that it is the length of. */
static inline bool gl_check_array(gl_context *context, const char *what, long long count,
                                  const void *array) {
    return gl_check_not_negative(context, what, count) &&
           (count == 0 || gl_check_pointer(context, "the array", array));
}

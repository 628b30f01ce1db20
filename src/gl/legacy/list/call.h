/* A call as data, so that a list can hold it. entry/calls.c, which is generated, knows the function
 * behind each opcode. A family of commands has one opcode. */
#pragma once

#include "gl/context.h"

enum {
    GL_MOST_ARGUMENTS = 11, /* glTexSubImage3D's, after the context. */
};

typedef union gl_argument {
    uint64_t integer;
    double real;
    const void *pointer;
} gl_argument;

typedef struct gl_call {
    uint32_t opcode;
    const gl_argument *arguments;
} gl_call;

typedef struct gl_call_traits {
    /* A letter for each argument: i for an int or the bits of a float, l for 64 bits, f for a
     * double, p for a pointer. */
    char kinds[GL_MOST_ARGUMENTS + 1];
    bool locks, may_follow_begin;
} gl_call_traits;

extern const gl_call_traits gl_calls[];

/* Each passes the arguments on: to the function itself, or to what records it. */
void gl_call_function(gl_context *context, const gl_call *call);
void gl_call_recorder(gl_context *context, const gl_call *call);

/* Does what the call's entry point does while no list is being compiled. */
void gl_call_execute(gl_context *context, const gl_call *call);

/* The fuzzer's inputs are text, so they can be read and edited, and mean the same whatever entry
 * points are added. A script is a list of calls:
 *
 *     context(SOFTGL_PROFILE_COMPATIBILITY, 64, 64)
 *     glGenBuffers(1, {})
 *     glBindBuffer(GL_ARRAY_BUFFER, @0)
 *     glBufferData(GL_ARRAY_BUFFER, 24, float{-1, -1, 3, -1, -1, 3}, GL_STATIC_DRAW)
 *     glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT)
 *
 * - A statement goes on over lines that are indented. One that starts with # is a comment.
 * - @0 is the newest object of the kind that the parameter names, @1 the one before, and so on.
 * - A list repeats until it fills the memory that the call may touch. Where the pointer is to void,
 *   the list has a type. An output is {}.
 * - Strings are as in C, and \0 divides an array of them.
 * - While a buffer is bound for it, a pointer is an offset: the number, or the first of the list.
 *   Otherwise 0 is NULL where that is allowed. Missing arguments are 0. */
#pragma once

#include "fuzz/calls/table.h"

#include <stdio.h>

enum {
    SCRIPT_MOST_VALUES = 96,
    SCRIPT_MOST_CHARACTERS = 8192,
};

typedef enum script_form {
    FORM_INTEGER,
    FORM_REAL,
    FORM_RECENT, /* @ and the integer. */
    FORM_LIST,
    FORM_STRING,
} script_form;

typedef struct script_value {
    script_form form;
    union {
        int64_t integer;
        double real;
    };
} script_value;

typedef struct script_argument {
    script_value value;
    table_type type; /* Of a list. */
    uint32_t length;
    script_value list[SCRIPT_MOST_VALUES];
} script_argument;

typedef struct script_call {
    const table_entry *entry;
    script_argument arguments[TABLE_MOST_PARAMETERS];
    /* No call has more than one string argument. */
    char string[SCRIPT_MOST_CHARACTERS];
    uint32_t string_length;
} script_call;

typedef struct script_text {
    const char *start;
    size_t length;
} script_text;

/* Takes the next statement, without its last line break. False when no whole one is left. */
bool script_take_statement(script_text *rest, script_text *statement);
bool script_parse(script_text statement, script_call *call);
/* As one line. */
void script_print(FILE *file, const script_call *call);

/* NULL if there is none. */
const table_entry *script_find_entry(const char *name);
/* Makes every argument 0. */
void script_start_call(script_call *call, const table_entry *entry);

extern const char *const script_type_names[TYPE_COUNT];

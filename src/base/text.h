/* A growing string. A zeroed one is empty and ready. One thread at a time. */
#pragma once

#include "base/basics.h"

#include <stdarg.h>

typedef struct base_text {
    char *characters;
    uint32_t length;
    uint32_t capacity;
    bool failed; /* Something was left out for lack of memory. */
} base_text;

void base_text_append(base_text *text, const char *characters, size_t length);
void base_text_print(base_text *text, const char *format, ...) BASE_PRINTF(2, 3);
void base_text_print_list(base_text *text, const char *format, va_list arguments) BASE_PRINTF(2, 0);

/* Never NULL, and valid until the text changes. */
const char *base_text_string(const base_text *text);
void base_text_free(base_text *text);

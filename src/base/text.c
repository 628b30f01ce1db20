#include "base/text.h"

#include "base/memory.h"

#include <stdio.h>

static bool make_room(base_text *text, size_t length) {
    if (!base_reserve(&text->characters, &text->capacity, text->length + length + 1, 1)) {
        text->failed = true;
        return false;
    }
    return true;
}

void base_text_append(base_text *text, const char *characters, size_t length) {
    if (length && make_room(text, length)) {
        memcpy(text->characters + text->length, characters, length);
        text->length += (uint32_t)length;
        text->characters[text->length] = '\0';
    }
}

void base_text_print_list(base_text *text, const char *format, va_list arguments) {
    va_list copy;
    va_copy(copy, arguments);
    int length = vsnprintf(NULL, 0, format, copy);
    va_end(copy);

    if (length > 0 && make_room(text, (size_t)length)) {
        vsnprintf(text->characters + text->length, (size_t)length + 1, format, arguments);
        text->length += (uint32_t)length;
    }
}

void base_text_print(base_text *text, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    base_text_print_list(text, format, arguments);
    va_end(arguments);
}

const char *base_text_string(const base_text *text) {
    return text->characters ? text->characters : "";
}

void base_text_free(base_text *text) {
    base_free(text->characters);
    *text = (base_text){0};
}

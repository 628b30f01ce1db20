/* The values of integer and floating-point literals. */
#include "glsl/preprocess/preprocess.h"

#include <fenv.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    NOT_A_DIGIT = 99,
    HUGE_EXPONENT = 100000 /* Past any float, whatever the digits before it. */
};

static uint32_t digit_value(char character) {
    if (character >= '0' && character <= '9') {
        return (uint32_t)(character - '0');
    }
    int letter = character | ('a' - 'A');
    return letter >= 'a' && letter <= 'f' ? (uint32_t)(letter - 'a' + 10) : NOT_A_DIGIT;
}

/* Each reader returns where it stopped, or NULL if digits are missing. */
static const char *read_integer(const char *text, uint32_t base, glsl_literal *number) {
    const char *next = text;
    for (; digit_value(*next) < base; next++) {
        uint64_t value = (uint64_t)number->words[0] * base + digit_value(*next);
        number->is_too_large |= value > UINT32_MAX;
        number->words[0] = (uint32_t)value;
    }
    number->has_suffix = *next == 'u' || *next == 'U';
    number->scalar = number->has_suffix ? GLSL_UINT : GLSL_INT;
    return next == text ? NULL : next + number->has_suffix;
}

static const char *read_exponent(const char *text, int *exponent) {
    const char *digits = text + (*text == '+' || *text == '-');
    const char *next = digits;
    int magnitude = 0;
    for (; digit_value(*next) < 10; next++) {
        magnitude = base_min(magnitude * 10 + (int)digit_value(*next), HUGE_EXPONENT);
    }
    *exponent += *text == '-' ? -magnitude : magnitude;
    return next == digits ? NULL : next;
}

/* On x86 the C library rounds as the x87 unit is set to, which is no part of softgl's mode. */
static void convert_digits(const char *digits, bool is_double, glsl_literal *number) {
    fenv_t callers;
    feholdexcept(&callers);
    fesetround(FE_TONEAREST);
    if (is_double) {
        double value = strtod(digits, NULL);
        memcpy(number->words, &value, sizeof value);
    } else {
        number->words[0] = base_float_bits(strtof(digits, NULL));
    }
    fesetenv(&callers);
    number->scalar = is_double ? GLSL_DOUBLE : GLSL_FLOAT;
}

/* strtof gets the digits without their point, whose spelling would depend on the locale. */
static const char *read_float(glsl_job *job, const char *next, glsl_literal *number) {
    size_t size = strlen(next) + sizeof "e-2147483648";
    char *digits = base_arena_allocate(&job->scratch, size);
    size_t count = 0;
    int exponent = 0;
    for (bool is_fraction = false; digit_value(*next) < 10 || (*next == '.' && !is_fraction);
         next++) {
        if (*next == '.') {
            is_fraction = true;
        } else {
            digits[count++] = *next;
            exponent -= is_fraction;
        }
    }
    if (*next == 'e' || *next == 'E') {
        next = read_exponent(next + 1, &exponent);
    }
    if (!next) {
        return NULL;
    }

    snprintf(digits + count, size - count, "e%d", exponent);
    bool is_double = strcmp(next, "lf") == 0 || strcmp(next, "LF") == 0;
    convert_digits(digits, is_double, number);
    if (is_double) {
        return next + 2;
    }
    number->has_suffix = *next == 'f' || *next == 'F';
    return next + number->has_suffix;
}

glsl_literal glsl_read_literal(glsl_job *job, const glsl_token *token) {
    const char *text = token->name->text;
    glsl_literal number = {0};
    const char *end;
    if (text[0] == '0' && (text[1] == 'x' || text[1] == 'X')) {
        end = read_integer(text + 2, 16, &number);
    } else if (strpbrk(text, ".eE")) {
        end = read_float(job, text, &number);
    } else {
        end = read_integer(text, text[0] == '0' ? 8 : 10, &number);
    }
    if (!end || *end) {
        glsl_fail(job, token->position, "'%s' is not a valid number", text);
    }
    return number;
}

/* Fuzzes GLSL: each input is compiled, linked and drawn on the JIT and on the interpreter, between
 * guard pages, and the two pictures must agree. */
#include "backend/backend.h"
#include "mutate.h"
#include "payloads.h"
#include "scene.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    PAYLOAD_VARIANTS = 24,
    PICTURE_WORDS = sizeof(fuzz_picture) / sizeof(uint32_t),
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static size_t outcomes[FUZZ_DRAWN + 1];
static size_t excused;

__attribute__((destructor)) static void print_outcomes(void) {
    fprintf(stderr,
            "glsl: %zu refused, %zu unfinished, %zu with side effects, %zu compared "
            "(of which %zu showed the bits of a NaN)\n",
            outcomes[FUZZ_REFUSED], outcomes[FUZZ_UNFINISHED], outcomes[FUZZ_UNORDERED],
            outcomes[FUZZ_DRAWN], excused);
}

static uint32_t word_at(const fuzz_picture *picture, size_t index) {
    uint32_t word;
    memcpy(&word, (const char *)picture + index * sizeof word, sizeof word);
    return word;
}

/* PICTURE_WORDS if there is none. */
static size_t first_difference(const fuzz_picture *a, const fuzz_picture *b) {
    size_t index = 0;
    while (index < PICTURE_WORDS && (word_at(a, index) == word_at(b, index) ||
                                     (isnan(base_bits_float(word_at(a, index))) &&
                                      isnan(base_bits_float(word_at(b, index)))))) {
        index++;
    }
    return index;
}

static bool may_show_payloads(const fuzz_input *input, const fuzz_picture *reference) {
    bool shows = false;
    for (uint32_t variant = 1; variant <= PAYLOAD_VARIANTS && !shows; variant++) {
        fuzz_picture disturbed;
        fuzz_disturb_payloads(variant);
        shows = fuzz_draw(input, "interpreter", &disturbed) != FUZZ_DRAWN ||
                first_difference(&disturbed, reference) < PICTURE_WORDS;
    }
    fuzz_disturb_payloads(0);
    return shows;
}

static void compare(const fuzz_input *input, const fuzz_picture *picture,
                    const fuzz_picture *reference) {
    size_t index = first_difference(picture, reference);
    if (index == PICTURE_WORDS) {
        return;
    }
    if (may_show_payloads(input, reference)) {
        excused++;
        return;
    }
    fprintf(stderr, "glsl: word %zu of the picture is %08x on the JIT, and %08x interpreted\n",
            index, word_at(picture, index), word_at(reference, index));
    abort();
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    fuzz_input input = fuzz_parse_input((const char *)data, size);
    fuzz_picture picture;
    fuzz_picture reference;
    fuzz_outcome outcome = fuzz_draw(&input, backend_name(backend_best()), &picture);
    if (outcome >= FUZZ_UNORDERED) {
        outcome = fuzz_draw(&input, "interpreter", &reference);
    }
    if (outcome == FUZZ_DRAWN) {
        compare(&input, &picture, &reference);
    }
    if (outcome >= FUZZ_UNORDERED) {
        fuzz_note_linked(data, size);
    }
    outcomes[outcome]++;
    return 0;
}

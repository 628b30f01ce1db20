#include "fuzz/calls/transcript.h"

#include <stdlib.h>

enum {
    LARGEST_TRANSCRIPT = 64 << 20,
    MOST_ITEMS = 4096,
};

/* The library's own allocator would count this against the context's limit. */
void transcript_add(transcript *self, const char *what, const void *bytes, size_t size,
                    bool may_hold_nan) {
    self->size += size;
    self->is_closed |= self->size > LARGEST_TRANSCRIPT || self->count == MOST_ITEMS;
    if (!size || self->is_closed) {
        return;
    }
    if (!self->items) {
        self->items = malloc(MOST_ITEMS * sizeof *self->items);
    }
    self->items[self->count++] = (transcript_item){
        self->statement, what, memcpy(malloc(size), bytes, size), size, may_hold_nan};
}

void transcript_close(transcript *self) {
    self->is_closed = true;
}

void transcript_free(transcript *self) {
    for (uint32_t index = 0; index < self->count; index++) {
        free(self->items[index].bytes);
    }
    free(self->items);
}

/* The aligned word of `size` bytes that holds the byte at `offset`. */
static uint64_t word_at(const transcript_item *item, size_t offset, size_t size) {
    uint64_t word = 0;
    offset -= offset % size;
    memcpy(&word, item->bytes + offset, base_min_size(size, item->size - offset));
    return word;
}

static bool are_both_nan(const transcript_item *a, const transcript_item *b, size_t offset) {
    static const uint64_t infinities[] = {0x7c00, 0x7f800000, 0x7ff0000000000000};
    for (size_t index = 0; index < BASE_COUNT(infinities); index++) {
        size_t size = (size_t)2 << index;
        uint64_t magnitude = UINT64_MAX >> (65 - 8 * size);
        if ((word_at(a, offset, size) & magnitude) > infinities[index] &&
            (word_at(b, offset, size) & magnitude) > infinities[index]) {
            return true;
        }
    }
    return false;
}

/* The offset of the first byte that differs, or SIZE_MAX. */
static size_t find_difference(const transcript_item *a, const transcript_item *b) {
    if (a->size != b->size) {
        return 0;
    }
    bool are_equal = memcmp(a->bytes, b->bytes, a->size) == 0;
    for (size_t offset = 0; !are_equal && offset < a->size; offset++) {
        if (a->bytes[offset] != b->bytes[offset] &&
            !(a->may_hold_nan && are_both_nan(a, b, offset))) {
            return offset;
        }
    }
    return SIZE_MAX;
}

/* Back ends need different amounts of memory. */
static bool is_out_of_memory(const transcript_item *item) {
    return strcmp(item->what, "error") == 0 && word_at(item, 0, 4) == GL_OUT_OF_MEMORY;
}

bool transcript_agree(const transcript *jit, const transcript *interpreter) {
    for (uint32_t index = 0; index < jit->count && index < interpreter->count; index++) {
        const transcript_item *a = &jit->items[index];
        const transcript_item *b = &interpreter->items[index];
        size_t offset = find_difference(a, b);
        if (offset == SIZE_MAX) {
            continue;
        }
        if (is_out_of_memory(a) || is_out_of_memory(b)) {
            return true;
        }
        fprintf(stderr,
                "The back ends differ in the %s of\n    %.*s\nAt byte %zu of %zu, the JIT has the "
                "word %08x and the interpreter %08x.\n",
                a->what, (int)a->statement.length, a->statement.start, offset, a->size,
                (unsigned)word_at(a, offset, 4), (unsigned)word_at(b, offset, 4));
        return false;
    }
    return true;
}

/* All that one run of a script gave back, to be compared with a run on another back end. */
#pragma once

#include "fuzz/calls/script.h"

typedef struct transcript_item {
    script_text statement;
    const char *what;
    uint8_t *bytes;
    size_t size;
    bool may_hold_nan;
} transcript_item;

/* A zeroed one is empty. */
typedef struct transcript {
    transcript_item *items;
    uint32_t count;
    size_t size;
    script_text statement; /* That is running. */
    bool is_closed;
} transcript;

void transcript_add(transcript *self, const char *what, const void *bytes, size_t size,
                    bool may_hold_nan);
/* Adds no more: what follows may rightly differ between back ends. */
void transcript_close(transcript *self);
void transcript_free(transcript *self);

/* Prints the first difference, if there is one. NaNs are all the same. */
bool transcript_agree(const transcript *jit, const transcript *interpreter);

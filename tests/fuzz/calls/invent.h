/* Makes up calls and arguments: mostly plausible, and sometimes wild. */
#pragma once

#include "fuzz/calls/script.h"

typedef struct inventor {
    uint64_t random;
    softgl_profile profile;
    script_text script; /* Its words serve as names. */
} inventor;

/* From 0 to one less than `count`. */
uint32_t invent_below(inventor *self, size_t count);
bool invent_one_in(inventor *self, uint32_t count);

const table_entry *invent_entry(inventor *self);
void invent_call(inventor *self, const table_entry *entry, script_call *call);
/* Changes one argument, or part of one. */
void invent_change(inventor *self, script_call *call);

/* The names of the newest objects of each kind, which scripts call @0, @1 and so on. */
#pragma once

#include "fuzz/calls/table.h"

enum {
    HISTORY_LENGTH = 16
};

/* A zeroed one is empty. */
typedef struct history {
    uint32_t names[CLASS_COUNT][HISTORY_LENGTH]; /* Newest first. */
    uint32_t counts[CLASS_COUNT];
} history;

/* Notes the objects that a call has just made. */
void history_note_call(history *past, const table_entry *entry, const table_word *arguments,
                       int64_t result);
/* Ages wrap round. Zero if there has been no such object. */
uint32_t history_name(const history *past, table_class object_class, uint64_t age);
/* -1 for a name that is not among them. */
int history_age(const history *past, table_class object_class, int64_t name);

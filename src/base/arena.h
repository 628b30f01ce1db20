/* Memory for things that die together. A zeroed arena is empty and ready. One thread at a time. */
#pragma once

#include "base/basics.h"

#include <setjmp.h>

typedef struct base_arena_block base_arena_block;

typedef struct base_arena {
    base_arena_block *first;
    base_arena_block *current;
    size_t offset; /* Of the free space in `current`. */
    size_t used;   /* Bytes handed out since the last reset. */
    /* Where set, running out of memory jumps here instead of returning NULL. */
    jmp_buf *on_failure;
} base_arena;

/* Zeroed, and aligned for any standard type. */
void *base_arena_allocate(base_arena *arena, size_t size);
void *base_arena_array(base_arena *arena, size_t count, size_t element_size);
void *base_arena_duplicate(base_arena *arena, const void *bytes, size_t size);
/* Copies `length` characters and ends them with a NUL. */
char *base_arena_string(base_arena *arena, const char *characters, size_t length);

/* Forgets every allocation, and keeps the memory for the next ones. */
void base_arena_reset(base_arena *arena);
void base_arena_free(base_arena *arena);

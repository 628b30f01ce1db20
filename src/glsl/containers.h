/* Lists and string-keyed tables that live in an arena. Zeroed ones are empty. */
#pragma once

#include "base/arena.h"

#define GLSL_NEW(arena, type, count) ((type *)base_arena_array(arena, count, sizeof(type)))

#define GLSL_LIST(type)                          \
    struct {                                     \
        type *items; /* NOLINT(*-parentheses) */ \
        uint32_t count;                          \
    }

/* Evaluating `item` must not change the list. */
#define GLSL_APPEND(arena, list, item)                                             \
    ((list).items = glsl_make_room(arena, (list).items, (list).count,              \
                                   sizeof *(list).items), /* NOLINT(*-sizeof-*) */ \
     (list).items[(list).count] = (item), (void)(list).count++)

/* Returns `items`, or a copy of it, with room for one more. */
void *glsl_make_room(base_arena *arena, void *items, uint32_t count, size_t item_size);

typedef struct glsl_table {
    struct glsl_table_entry *entries;
    uint32_t count, capacity;
} glsl_table;

/* NULL if the key is absent. */
void *glsl_table_find(const glsl_table *table, const char *key);
/* The key must be absent, and must last as long as the table. */
void glsl_table_add(base_arena *arena, glsl_table *table, const char *key, void *value);

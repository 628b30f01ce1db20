/* Lists grow by copying, and tables are open-addressed. The arena keeps what they outgrow. */
#include "glsl/containers.h"

#include "base/hash.h"

enum {
    SMALLEST_LIST = 4,
    SMALLEST_TABLE = 16
};

typedef struct glsl_table_entry {
    const char *key;
    void *value;
} entry;

/* A list's capacity is its count rounded up to a power of two, so it need not be stored. */
void *glsl_make_room(base_arena *arena, void *items, uint32_t count, size_t item_size) {
    bool is_full = count >= SMALLEST_LIST && (count & (count - 1)) == 0;
    if (items && !is_full) {
        return items;
    }
    void *larger = base_arena_array(arena, base_max_size(count * 2, SMALLEST_LIST), item_size);
    return items ? memcpy(larger, items, count * item_size) : larger;
}

/* The key's entry, or the empty one where it belongs. */
static entry *probe(const glsl_table *table, const char *key) {
    for (uint64_t index = base_hash(key, strlen(key));; index++) {
        entry *candidate = &table->entries[index & (table->capacity - 1)];
        if (!candidate->key || strcmp(candidate->key, key) == 0) {
            return candidate;
        }
    }
}

static void enlarge(base_arena *arena, glsl_table *table) {
    glsl_table old = *table;
    table->capacity = base_max_unsigned(old.capacity * 4, SMALLEST_TABLE);
    table->entries = GLSL_NEW(arena, entry, table->capacity);
    for (uint32_t i = 0; i < old.capacity; i++) {
        if (old.entries[i].key) {
            *probe(table, old.entries[i].key) = old.entries[i];
        }
    }
}

void *glsl_table_find(const glsl_table *table, const char *key) {
    return table->count ? probe(table, key)->value : NULL;
}

void glsl_table_add(base_arena *arena, glsl_table *table, const char *key, void *value) {
    if (table->count >= table->capacity / 2) {
        enlarge(arena, table);
    }
    *probe(table, key) = (entry){key, value};
    table->count++;
}

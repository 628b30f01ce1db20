/* An array in order of use. Most look-ups are for the first entry, and need no hash. */
#include "gl/legacy/fixed/cache.h"

#include "base/hash.h"
#include "base/memory.h"

enum {
    MAX_ENTRIES = 256
};

static void *move_to_front(gl_cache *cache, uint32_t index) {
    gl_cache_entry entry = cache->entries[index];
    memmove(cache->entries + 1, cache->entries, index * sizeof entry);
    cache->entries[0] = entry;
    return entry.object;
}

void *gl_cache_find(gl_cache *cache, const void *key, size_t size) {
    if (cache->count && memcmp(cache->entries[0].key, key, size) == 0) {
        return cache->entries[0].object;
    }
    uint64_t hash = base_hash(key, size);
    for (uint32_t index = 1; index < cache->count; index++) {
        if (cache->entries[index].hash == hash &&
            memcmp(cache->entries[index].key, key, size) == 0) {
            return move_to_front(cache, index);
        }
    }
    return NULL;
}

static void forget_last(gl_cache *cache) {
    const gl_cache_entry *last = &cache->entries[--cache->count];
    base_free(last->key);
    gl_object_release(last->object);
}

void *gl_cache_add(gl_cache *cache, const void *key, size_t size, void *object) {
    if (cache->count == MAX_ENTRIES) {
        forget_last(cache);
    }
    bool has_room = object && base_reserve(&cache->entries, &cache->capacity, cache->count + 1,
                                           sizeof(gl_cache_entry));
    void *copy = has_room ? base_duplicate(key, size) : NULL;
    if (!copy) {
        gl_object_release(object);
        return NULL;
    }
    cache->entries[cache->count] = (gl_cache_entry){base_hash(key, size), copy, object};
    return move_to_front(cache, cache->count++);
}

void gl_cache_free(gl_cache *cache) {
    while (cache->count) {
        forget_last(cache);
    }
    base_free(cache->entries);
    *cache = (gl_cache){0};
}

/* Objects by key, forgetting those that have gone longest unused. One context's, on its thread. */
#pragma once

#include "gl/object.h"

typedef struct gl_cache_entry {
    uint64_t hash;
    void *key;
    void *object;
} gl_cache_entry;

/* Most recently used first. A zeroed one is empty. All of its keys have one size. */
typedef struct gl_cache {
    gl_cache_entry *entries;
    uint32_t count, capacity;
} gl_cache;

/* NULL if there is none. */
void *gl_cache_find(gl_cache *cache, const void *key, size_t size);
/* Takes over the reference and returns the object; or NULL, if that is or if memory runs out. */
void *gl_cache_add(gl_cache *cache, const void *key, size_t size, void *object);
void gl_cache_free(gl_cache *cache);

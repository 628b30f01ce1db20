#include "base/arena.h"

#include "base/memory.h"

enum {
    ALIGNMENT = _Alignof(max_align_t),
    SMALLEST_BLOCK = 4 << 10,
    LARGEST_SHARED_BLOCK = 256 << 10,
};

struct base_arena_block {
    base_arena_block *next;
    size_t size;
    _Alignas(max_align_t) char bytes[];
};

static void *fail(base_arena *arena) {
    if (arena->on_failure) {
        longjmp(*arena->on_failure, 1);
    }
    return NULL;
}

/* A kept block that is too small is replaced, so that resets never let the chain grow. */
static bool open_block(base_arena *arena, size_t size) {
    base_arena_block **link = arena->current ? &arena->current->next : &arena->first;
    if (!*link || (*link)->size < size) {
        size_t usual = base_min_size(SMALLEST_BLOCK + arena->used, LARGEST_SHARED_BLOCK);
        size_t block_size = base_max_size(size, usual);
        base_arena_block *block = base_allocate(sizeof *block + block_size);
        if (!block) {
            return false;
        }
        block->size = block_size;
        block->next = *link ? (*link)->next : NULL;
        base_free(*link);
        *link = block;
    }
    arena->current = *link;
    arena->offset = 0;
    return true;
}

static void *take(base_arena *arena, size_t size) {
    if (size > PTRDIFF_MAX / 2) {
        return fail(arena);
    }
    size = base_align(size, ALIGNMENT);
    bool fits = arena->current && size <= arena->current->size - arena->offset;
    if (!fits && !open_block(arena, size)) {
        return fail(arena);
    }
    void *memory = arena->current->bytes + arena->offset;
    arena->offset += size;
    arena->used += size;
    return memory;
}

void *base_arena_allocate(base_arena *arena, size_t size) {
    void *memory = take(arena, size);
    return memory ? memset(memory, 0, size) : NULL;
}

void *base_arena_array(base_arena *arena, size_t count, size_t element_size) {
    size_t size;
    if (__builtin_mul_overflow(count, element_size, &size)) {
        return fail(arena);
    }
    return base_arena_allocate(arena, size);
}

void *base_arena_duplicate(base_arena *arena, const void *bytes, size_t size) {
    void *memory = take(arena, size);
    return memory && size ? memcpy(memory, bytes, size) : memory;
}

char *base_arena_string(base_arena *arena, const char *characters, size_t length) {
    char *string = base_arena_allocate(arena, length + 1);
    return string && length ? memcpy(string, characters, length) : string;
}

void base_arena_reset(base_arena *arena) {
    arena->current = NULL;
    arena->offset = 0;
    arena->used = 0;
}

void base_arena_free(base_arena *arena) {
    while (arena->first) {
        base_arena_block *next = arena->first->next;
        base_free(arena->first);
        arena->first = next;
    }
    base_arena_reset(arena);
}

#include "render/buffer.h"

#include "base/spin.h"
#include "render/batch/batch.h"

/* Up to this size, copying a buffer in use costs less than running the batch early. */
enum {
    LARGEST_RENAMED = 128 << 10
};

struct render_buffer {
    /* Keeps another thread from freeing the storage between its being read here and retained. */
    base_spin_lock lock;
    render_storage *_Atomic storage;
    atomic_size_t size;
    atomic_bool is_pinned;
};

/* Nothing is ever written to it, and it is never freed. */
static union {
    render_storage storage;
    uint8_t with_slack[sizeof(render_storage) + ROUTINE_READ_SLACK];
} empty;

render_buffer *render_buffer_create(void) {
    render_buffer *buffer = base_allocate(sizeof *buffer);
    if (buffer) {
        atomic_init(&buffer->storage, &empty.storage);
    }
    return buffer;
}

void render_buffer_destroy(render_buffer *buffer) {
    if (buffer) {
        render_storage_release(buffer->storage);
        base_free(buffer);
    }
}

size_t render_buffer_size(const render_buffer *buffer) {
    return buffer->size;
}

void render_buffer_pin(render_buffer *buffer, bool is_pinned) {
    buffer->is_pinned = is_pinned;
}

render_storage *render_buffer_retain_storage(render_buffer *buffer) {
    if (!buffer) {
        return &empty.storage;
    }
    base_spin_acquire(&buffer->lock);
    render_storage *storage = buffer->storage;
    if (storage != &empty.storage) {
        atomic_fetch_add(&storage->references, 1);
    }
    base_spin_release(&buffer->lock);
    return storage;
}

void render_storage_release(render_storage *storage) {
    if (storage != &empty.storage && atomic_fetch_sub(&storage->references, 1) == 1) {
        base_free_bulk(storage);
    }
}

bool render_buffer_has_storage(const render_buffer *buffer, const render_storage *storage) {
    return buffer->storage == storage;
}

static bool is_in_use(const render_storage *storage) {
    return atomic_load(&storage->references) > 1;
}

static bool rename_storage(render_context *context, render_buffer *buffer, size_t size,
                           const void *bytes) {
    render_storage *fresh =
        base_allocate_bulk(context->options.budget, sizeof *fresh + size + ROUTINE_READ_SLACK);
    if (!fresh) {
        return false;
    }
    atomic_init(&fresh->references, 1);
    fresh->size = size;
    if (bytes) {
        memcpy(fresh->bytes, bytes, size);
    }

    base_spin_acquire(&buffer->lock);
    render_storage *old = atomic_exchange(&buffer->storage, fresh);
    buffer->size = size;
    base_spin_release(&buffer->lock);

    context->batch.orphaned_bytes += is_in_use(old) ? old->size : 0;
    context->stale |=
        RENDER_CHANGED_ATTRIBUTES | RENDER_CHANGED_RESOURCES | RENDER_CHANGED_COUNTING;
    render_storage_release(old);
    return true;
}

bool render_buffer_define(render_context *context, render_buffer *buffer, size_t size,
                          const void *bytes) {
    if (size > RENDER_MAX_BUFFER_SIZE) {
        return false;
    }
    render_storage *storage = buffer->storage;
    if (size != storage->size || is_in_use(storage)) {
        if (rename_storage(context, buffer, size, bytes)) {
            return true;
        }
        /* What the batch keeps alive may be all that stands in the way. */
        render_flush(context);
        return rename_storage(context, buffer, size, bytes);
    }

    if (bytes) {
        memmove(storage->bytes, bytes, size);
    } else {
        memset(storage->bytes, 0, size);
    }
    return true;
}

uint8_t *render_buffer_access(render_context *context, render_buffer *buffer,
                              render_access access) {
    render_storage *storage = buffer->storage;
    bool must_wait = (access == RENDER_WRITE || access == RENDER_OVERWRITE) && is_in_use(storage);
    bool may_rename = must_wait && !buffer->is_pinned;
    if (may_rename && access == RENDER_OVERWRITE) {
        must_wait = !rename_storage(context, buffer, storage->size, NULL);
    } else if (may_rename && storage->size <= LARGEST_RENAMED) {
        must_wait = !rename_storage(context, buffer, storage->size, storage->bytes);
    }
    if (must_wait) {
        render_flush(context);
    }
    return buffer->storage->bytes;
}

#include "render/counter.h"

#include "render/batch/batch.h"

render_counter *render_counter_create(void) {
    render_counter *counter = base_allocate(sizeof *counter);
    if (counter) {
        atomic_init(&counter->references, 1);
    }
    return counter;
}

render_counter *render_counter_retain(render_counter *counter) {
    if (counter) {
        atomic_fetch_add(&counter->references, 1);
    }
    return counter;
}

void render_counter_release(render_counter *counter) {
    if (counter && atomic_fetch_sub(&counter->references, 1) == 1) {
        base_free(counter);
    }
}

uint64_t render_counter_read(render_context *context, render_counter *counter) {
    if (atomic_load(&counter->batch_uses)) {
        render_flush(context);
    }
    return atomic_load(&counter->value);
}

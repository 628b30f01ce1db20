/* Works out how far a draw may read in the caller's vertex arrays. */
#include "fuzz/calls/arguments.h"
#include "fuzz/calls/extents.h"

#include <sanitizer/asan_interface.h>

/* Each has as much again after it, which is always poisoned. */
static _Alignas(BASE_CACHE_LINE) uint8_t pool[ARGUMENTS_MOST_ARRAYS][2 * ARGUMENTS_ARRAY_SIZE];

void *arguments_add_array(argument_memory *memory, const uint8_t bytes[ARGUMENTS_ARRAY_SIZE]) {
    uint8_t *array = pool[memory->array_count++];
    ASAN_UNPOISON_MEMORY_REGION(array, ARGUMENTS_ARRAY_SIZE);
    memcpy(array, bytes, ARGUMENTS_ARRAY_SIZE);
    ASAN_POISON_MEMORY_REGION(array, sizeof pool[0]);
    return array;
}

typedef struct draw {
    const table_entry *entry;
    const table_word *words;
    gl_context *context;
} draw;

static bool has(const draw *self, const char *name) {
    return table_find_parameter(self->entry, name) >= 0;
}

/* An argument, or in a multi-draw one element of it. */
static int64_t number(const draw *self, const char *name, int64_t index, int64_t otherwise) {
    int place = table_find_parameter(self->entry, name);
    if (place < 0) {
        return otherwise;
    }
    table_word word = self->words[place];
    switch (self->entry->parameters[place].passing) {
    case PASS_INDEX_LISTS:
        return ((const intptr_t *)word.pointer)[index];
    case PASS_INPUT:
        return has(self, "drawcount") ? ((const GLint *)word.pointer)[index] : word.integer;
    default:
        return word.integer;
    }
}

static int64_t greater(int64_t a, int64_t b) {
    return a > b ? a : b;
}

static bool restarts_at(const gl_vertex_state *state, uint32_t index, int64_t size) {
    return state->restarts_at_greatest ? index == UINT32_MAX >> (32 - 8 * size)
                                       : state->restarts && index == state->restart_index;
}

/* A negative sum of index and base vertex names nothing. */
static int64_t last_indexed(const draw *self, int64_t entry) {
    const gl_vertex_state *state = &self->context->vertices;
    int64_t size = extent_of_type(number(self, "type", 0, 0));
    int64_t count = number(self, "count", entry, 0);
    uintptr_t address = (uintptr_t)number(self, "indices", entry, 0);
    if (state->array->elements && size && count > 0) {
        render_buffer *storage = state->array->elements->storage;
        size_t offset = base_min_size(address, render_buffer_size(storage));
        count = (int64_t)base_min_size(count, (render_buffer_size(storage) - offset) / size);
        address = (uintptr_t)render_buffer_access(self->context->renderer, storage, RENDER_READ);
        address += offset;
    }

    uint32_t base = (uint32_t)number(self, "basevertex", entry, 0);
    int64_t last = -1;
    for (int64_t place = 0; address && size && place < count; place++) {
        uint32_t index = 0;
        memcpy(&index, (const void *)(address + place * size), size);
        last = restarts_at(state, index, size) ? last : greater(last, (int32_t)(index + base));
    }
    return last;
}

static int64_t last_vertex(const draw *self) {
    int64_t last = number(self, "i", 0, -1);
    for (int64_t entry = 0; entry < number(self, "drawcount", 0, 1); entry++) {
        last = greater(last, has(self, "indices") ? last_indexed(self, entry)
                                                  : number(self, "first", entry, 0) +
                                                        number(self, "count", entry, 0) - 1);
    }
    return last;
}

/* Where the address is not in an array of the caller's, the library has made it up. The draw then
 * goes ahead, to be caught. */
static bool open_array(uintptr_t address, double size) {
    size_t offset = address - (uintptr_t)pool;
    if (offset >= sizeof pool) {
        return true;
    }
    bool fits = (double)(offset % sizeof pool[0]) + size <= ARGUMENTS_ARRAY_SIZE;
    if (fits) {
        ASAN_UNPOISON_MEMORY_REGION((void *)address, (size_t)size);
    }
    return fits;
}

static bool open_attribute(const draw *self, uint32_t location, int64_t last) {
    const gl_vertex_array *array = self->context->vertices.array;
    const gl_attribute *attribute = &array->attributes[location];
    const gl_vertex_binding *binding = &array->bindings[attribute->binding];
    if (binding->divisor) {
        int64_t steps = greater(number(self, "instancecount", 0, 1) - 1, 0) / binding->divisor;
        last = (uint32_t)number(self, "baseinstance", 0, 0) + steps;
    }
    double size =
        (double)last * binding->stride + attribute->relative_offset + attribute->layout.size;
    return last < 0 || open_array(binding->offset, size);
}

static uint32_t client_arrays_of(const gl_vertex_array *array) {
    uint32_t arrays = 0;
    for (uint32_t location = 0; location < IR_ATTRIBUTE_COUNT; location++) {
        arrays |= (uint32_t)array->bindings[array->attributes[location].binding].is_client
                  << location;
    }
    return arrays & array->enabled;
}

bool arguments_open_arrays(const table_entry *entry, const table_word *words) {
    draw self = {entry, words, extent_context()};
    uint32_t arrays = client_arrays_of(self.context->vertices.array);
    if (!arrays) {
        return true;
    }
    /* What these would read is not among their arguments. */
    if (has(&self, "indirect") || has(&self, "id")) {
        return false;
    }
    int64_t last = last_vertex(&self);
    while (arrays && open_attribute(&self, __builtin_ctz(arrays), last)) {
        arrays &= arrays - 1;
    }
    return !arrays;
}

void arguments_close_arrays(const argument_memory *memory) {
    ASAN_POISON_MEMORY_REGION(pool, memory->array_count * sizeof pool[0]);
}

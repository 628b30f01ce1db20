/* Reference counts, and the tables from names to objects.
 *
 * Names count upwards and are not used again until they wrap, so a stale name gives an error
 * instead of someone else's object. */
#include "gl/context.h"

#include "base/hash.h"

enum {
    FIRST_CAPACITY = 16,
    MAX_CAPACITY = 1 << 30,
};

void *gl_object_allocate(size_t size, void (*destroy)(void *object)) {
    gl_object *object = base_allocate(size);
    if (object) {
        atomic_init(&object->references, 1);
        object->destroy = destroy;
    }
    return object;
}

void *gl_object_retain(void *object) {
    if (object) {
        atomic_fetch_add_explicit(&((gl_object *)object)->references, 1, memory_order_relaxed);
    }
    return object;
}

void gl_object_release(void *object) {
    gl_object *header = object;
    if (!header || atomic_fetch_sub(&header->references, 1) != 1) {
        return;
    }
    if (header->destroy) {
        header->destroy(object);
    }
    base_free(header->label);
    base_free(object);
}

GLuint gl_object_name(const void *object) {
    return object ? ((const gl_object *)object)->name : 0;
}

void gl_object_bind(void *binding, void *object) {
    void *previous;
    memcpy(&previous, binding, sizeof previous);
    if (previous != object) {
        gl_object_retain(object);
        memcpy(binding, &object, sizeof object);
        gl_object_release(previous);
    }
}

static gl_names *names_of(gl_context *context, gl_kind kind) {
    return kind < GL_KIND_FIRST_UNSHARED ? &context->share->names[kind]
                                         : &context->names[kind - GL_KIND_FIRST_UNSHARED];
}

static uint32_t home_of(const gl_names *names, GLuint name) {
    return (uint32_t)base_hash_mix(0, name) & (names->capacity - 1);
}

/* The name's slot, or the free one where it would go. */
static gl_name *probe(const gl_names *names, GLuint name) {
    uint32_t index = home_of(names, name);
    while (names->slots[index].name && names->slots[index].name != name) {
        index = (index + 1) & (names->capacity - 1);
    }
    return &names->slots[index];
}

static gl_name *find_slot(const gl_names *names, GLuint name) {
    gl_name *slot = names->count ? probe(names, name) : NULL;
    return slot && slot->name ? slot : NULL;
}

/* Keeps the table at most half full. */
static bool make_room(gl_names *names, size_t added) {
    uint64_t needed = 2 * ((uint64_t)names->count + added);
    if (needed <= names->capacity || needed > MAX_CAPACITY) {
        return needed <= names->capacity;
    }
    gl_names grown = {.capacity = FIRST_CAPACITY, .count = names->count, .newest = names->newest};
    while (grown.capacity < needed) {
        grown.capacity *= 2;
    }
    grown.slots = base_allocate_array(grown.capacity, sizeof(gl_name));
    if (!grown.slots) {
        return false;
    }

    for (uint32_t index = 0; index < names->capacity; index++) {
        if (names->slots[index].name) {
            *probe(&grown, names->slots[index].name) = names->slots[index];
        }
    }
    base_free(names->slots);
    *names = grown;
    return true;
}

static gl_name *add_name(gl_names *names, GLuint name) {
    gl_name *slot = probe(names, name);
    slot->name = name;
    names->count++;
    return slot;
}

static GLuint unused_name(gl_names *names) {
    do {
        names->newest++;
    } while (!names->newest || find_slot(names, names->newest));
    return names->newest;
}

/* Outside the core profile, the oldest kinds of object may be given any name. */
static bool takes_any_name(const gl_context *context, gl_kind kind) {
    bool is_old = kind == GL_KIND_BUFFER || kind == GL_KIND_TEXTURE ||
                  kind == GL_KIND_RENDERBUFFER || kind == GL_KIND_FRAMEBUFFER;
    return context->profile == GL_PROFILE_COMPATIBILITY
               ? is_old || kind == GL_KIND_QUERY || kind == GL_KIND_LIST
               : context->profile == GL_PROFILE_ES && is_old;
}

/* Moves later entries back, so that no probe stops early at the gap. */
static void remove_slot(gl_names *names, const gl_name *slot) {
    uint32_t mask = names->capacity - 1;
    uint32_t gap = (uint32_t)(slot - names->slots);
    for (uint32_t next = (gap + 1) & mask; names->slots[next].name; next = (next + 1) & mask) {
        uint32_t from_home = (next - home_of(names, names->slots[next].name)) & mask;
        if (from_home >= ((next - gap) & mask)) {
            names->slots[gap] = names->slots[next];
            gap = next;
        }
    }
    names->slots[gap] = (gl_name){0};
    names->count--;
}

void *gl_object_find(gl_context *context, gl_kind kind, GLuint name) {
    const gl_name *slot = find_slot(names_of(context, kind), name);
    return slot ? slot->object : NULL;
}

void *gl_object_create(gl_context *context, gl_kind kind, GLuint name, size_t size,
                       void (*destroy)(void *object)) {
    gl_names *names = names_of(context, kind);
    gl_name *slot = find_slot(names, name);
    if (name && !slot && !takes_any_name(context, kind)) {
        gl_fail(context, NAME_NOT_GENERATED, name);
        return NULL;
    }
    gl_object *object = slot || make_room(names, 1) ? gl_object_allocate(size, destroy) : NULL;
    if (!object) {
        gl_fail(context, OUT_OF_MEMORY);
        return NULL;
    }

    slot = slot ? slot : add_name(names, name ? name : unused_name(names));
    slot->object = object;
    object->name = slot->name;
    return object;
}

bool gl_names_generate(gl_context *context, gl_kind kind, GLsizei count, GLuint *names) {
    if (!gl_check_array(context, "n", count, names)) {
        return false;
    }
    gl_names *table = names_of(context, kind);
    if (!make_room(table, count)) {
        return gl_fail(context, OUT_OF_MEMORY);
    }
    for (GLsizei index = 0; index < count; index++) {
        names[index] = add_name(table, unused_name(table))->name;
    }
    return true;
}

void gl_names_delete(gl_context *context, gl_kind kind, GLsizei count, const GLuint *names,
                     gl_object_visitor *unbind) {
    if (!gl_check_array(context, "n", count, names)) {
        return;
    }
    gl_names *table = names_of(context, kind);
    for (GLsizei index = 0; index < count; index++) {
        const gl_name *slot = find_slot(table, names[index]);
        if (!slot) {
            continue;
        }
        gl_object *object = slot->object;
        remove_slot(table, slot);
        if (object && unbind) {
            unbind(context, object);
        }
        gl_object_release(object);
    }
}

void gl_names_visit(gl_context *context, gl_kind kind, gl_object_visitor *visit) {
    const gl_names *names = names_of(context, kind);
    for (uint32_t index = 0; index < names->capacity; index++) {
        if (names->slots[index].object) {
            visit(context, names->slots[index].object);
        }
    }
}

void gl_names_free(gl_names *names) {
    for (uint32_t index = 0; index < names->capacity; index++) {
        gl_object_release(names->slots[index].object);
    }
    base_free(names->slots);
    *names = (gl_names){0};
}

/* Compiles routines, and keeps each program's in a cache. */
#include "routine/routine.h"

#include "base/cpu.h"
#include "base/hash.h"
#include "base/memory.h"
#include "routine/fragment.h"
#include "routine/vertex.h"

enum {
    MAX_CACHED_ROUTINES = 96
};

_Static_assert(offsetof(routine_vertex_data, resources) == 0 &&
                   offsetof(routine_fragment_data, resources) == 0,
               "every stage finds its resources in the same place");

static const struct {
    const char *name;
    size_t key_size;
    void (*build)(ir_builder *builder, const routine_stage *stage, const routine_key *key);
} stages[IR_STAGE_COUNT] = {
    [IR_STAGE_VERTEX] = {"vertex", sizeof(routine_vertex_key), routine_build_vertex},
    [IR_STAGE_CONTROL] = {"control", sizeof(routine_vertex_key), routine_build_control},
    [IR_STAGE_EVALUATION] = {"evaluation", sizeof(routine_vertex_key), routine_build_evaluation},
    [IR_STAGE_GEOMETRY] = {"geometry", sizeof(routine_vertex_key), routine_build_geometry},
    [IR_STAGE_FRAGMENT] = {"fragment", sizeof(routine_fragment_key), routine_build_fragment},
};

static void release_all(routine *first) {
    for (routine *next; first; first = next) {
        next = first->next;
        routine_release(first);
    }
}

void routine_cache_free(routine_cache *cache) {
    release_all(cache->first);
}

void routine_release(routine *released) {
    if (released && atomic_fetch_sub(&released->references, 1) == 1) {
        backend_destroy(released->code);
        base_free(released);
    }
}

bool routine_needs_quads(const routine_stage *stage, const routine_key *key) {
    bool needs = stage->usage.takes_derivatives;
    for (uint32_t i = 0; i < IR_MAX_SAMPLERS; i++) {
        const routine_texture_key *texture = &key->textures[i];
        bool uses_detail = texture->sampler.between_levels != ROUTINE_FILTER_NONE ||
                           texture->sampler.magnify != texture->sampler.minify ||
                           texture->is_anisotropic;
        needs |= uses_detail && (stage->usage.implicit_samplers >> i & 1);
    }
    return needs;
}

static bool reads_textures(const routine_key *key) {
    bool reads = false;
    for (uint32_t i = 0; i < IR_MAX_SAMPLERS; i++) {
        reads |= key->textures[i].format != FORMAT_NONE;
    }
    return reads;
}

static bool blends(const routine_fragment_key *key) {
    bool is_enabled = false;
    for (uint32_t i = 0; i < IR_MAX_COLORS; i++) {
        is_enabled |= key->colors[i].blend.enabled;
    }
    return is_enabled;
}

/* Two vectors side by side fill each other's waits, for twice the code. That pays where the work is
 * one long chain: a serial loop, the way from a coordinate to its texels, or a blend. On the widest
 * vectors it also pays for scattered pixels, whose many loads leave no room to look further ahead.
 */
static bool waits(const routine_stage *stage, const routine_fragment_key *key) {
    return stage->usage.has_serial_loop || reads_textures(&key->common) || blends(key) ||
           (key->shape == ROUTINE_PIXELS && backend_lanes(key->common.backend) == IR_MAX_LANES);
}

uint32_t routine_lanes(const routine_stage *stage, const routine_key *key) {
    const routine_fragment_key *fragment = (const routine_fragment_key *)key;
    if (key->stage != IR_STAGE_FRAGMENT || !waits(stage, fragment)) {
        return backend_lanes(key->backend);
    }
    /* Quads that must keep their order are only kept apart within a block's worth of lanes. */
    uint32_t widest = backend_widest_lanes(key->backend);
    return fragment->is_deferred ? widest : base_min_unsigned(widest, FORMAT_BLOCK_PIXELS);
}

static backend_code *compile(const routine_stage *stage, const routine_key *key, uint32_t debug) {
    ir_builder *builder = ir_builder_create();
    if (!builder) {
        return NULL;
    }
    base_float_mode mode = base_float_mode_enter();
    stages[key->stage].build(builder, stage, key);
    backend_options options = {key->backend, debug, stages[key->stage].name};
    backend_code *code =
        backend_compile_for(ir_finish(builder), routine_lanes(stage, key), &options);
    base_float_mode_leave(mode);
    return code;
}

/* Where executable memory is refused, the interpreter stands in, with its own count of lanes. */
static routine *create(const routine_stage *stage, const routine_key *key, uint64_t hash,
                       uint32_t debug) {
    size_t key_size = stages[key->stage].key_size;
    routine *created = base_allocate(sizeof *created + key_size);
    if (!created) {
        return NULL;
    }
    routine_key *own = memcpy(created->key, key, key_size);
    own->backend = backend_is_available(key->backend) ? key->backend : BACKEND_INTERPRETER;
    created->code = compile(stage, own, debug);
    created->lanes = routine_lanes(stage, own);
    own->backend = key->backend;
    if (!created->code) {
        base_free(created);
        return NULL;
    }
    atomic_init(&created->references, 1);
    created->hash = hash;
    created->key_size = key_size;
    return created;
}

/* The link to the routine with this key, or else the one past the last that may stay. */
static routine **find_link(routine_cache *cache, const routine_key *key, uint64_t hash,
                           bool *is_found) {
    size_t key_size = stages[key->stage].key_size;
    routine **link = &cache->first;
    *is_found = false;
    for (uint32_t position = 0; *link && position < MAX_CACHED_ROUTINES; position++) {
        const routine *each = *link;
        *is_found = each->hash == hash && each->key_size == key_size &&
                    memcmp(each->key, key, key_size) == 0;
        if (*is_found) {
            break;
        }
        link = &(*link)->next;
    }
    return link;
}

/* Puts the routine with this key first, and retains it. If there is none, that is `fresh`, which
 * may be NULL. What the cache then has no use for is released. */
static routine *promote(routine_cache *cache, const routine_key *key, uint64_t hash,
                        routine *fresh) {
    bool is_found;
    base_spin_acquire(&cache->lock);
    routine **link = find_link(cache, key, hash, &is_found);
    routine *wanted = is_found ? *link : fresh;
    routine *unwanted = is_found ? fresh : *link;
    *link = is_found ? wanted->next : NULL;
    if (wanted) {
        atomic_fetch_add(&wanted->references, 1);
        wanted->next = cache->first;
        cache->first = wanted;
    }
    base_spin_release(&cache->lock);
    release_all(unwanted);
    return wanted;
}

/* Most of a key is samplers that the shader does not have. */
static uint64_t hash_of(const routine_stage *stage, const routine_key *key) {
    uint64_t textures =
        base_hash(key->textures, stage->shader.sampler_count * sizeof *key->textures);
    return base_hash_mix(textures, base_hash(key + 1, stages[key->stage].key_size - sizeof *key));
}

/* Compiling holds no lock, so other contexts go on drawing with the program meanwhile. */
routine *routine_get(routine_cache *cache, const routine_stage *stage, const routine_key *key,
                     uint32_t debug) {
    uint64_t hash = hash_of(stage, key);
    routine *found = promote(cache, key, hash, NULL);
    return found ? found : promote(cache, key, hash, create(stage, key, hash, debug));
}

#include "routine/routine.h"

#include "base/cpu.h"
#include "base/hash.h"
#include "base/memory.h"
#include "routine/fragment.h"
#include "routine/vertex.h"

enum {
    MAX_CACHED_ROUTINES = 96
};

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

routine_layout routine_layout_for(const ir_shader_usage *usage, bool keeps_position) {
    routine_layout layout = {0};
    uint32_t next = ROUTINE_HEAD_WORDS;

    /* Varyings come first, so that the fragment routine reads the fewest rows. */
    for (uint32_t i = 0; i < IR_SLOT_OUTER_LEVEL; i++) {
        uint32_t slot = (IR_SLOT_VARYING + i) % IR_SLOT_OUTER_LEVEL;
        bool is_position = slot < IR_SLOT_POSITION + 4;
        if (is_position ? keeps_position : usage->writes[slot]) {
            layout.words[slot] = (uint8_t)next++;
        }
    }
    layout.size = (uint32_t)base_align(4 * next, 16);

    next = ROUTINE_LEVELS_WORD;
    for (uint32_t slot = IR_SLOT_OUTER_LEVEL; slot < IR_SLOT_COUNT; slot++) {
        if (slot < IR_SLOT_PATCH_VARYING || usage->writes[slot]) {
            layout.words[slot] = (uint8_t)next++;
        }
    }
    layout.patch_size = (uint32_t)base_align(4 * next, 16);
    return layout;
}

void routine_cache_initialise(routine_cache *cache) {
    pthread_mutex_init(&cache->mutex, NULL);
    cache->first = NULL;
}

static void release_all(routine **link) {
    while (*link) {
        routine *next = (*link)->next;
        routine_release(*link);
        *link = next;
    }
}

void routine_cache_free(routine_cache *cache) {
    release_all(&cache->first);
    pthread_mutex_destroy(&cache->mutex);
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

/* Two vectors side by side fill each other's waits, for twice the code. That pays where the work is
 * one long chain: a serial loop, or the way from a coordinate to its texels. */
uint32_t routine_lanes(const routine_stage *stage, const routine_key *key) {
    bool waits = stage->usage.has_serial_loop || reads_textures(key);
    return key->stage == IR_STAGE_FRAGMENT && waits ? backend_widest_lanes(key->backend)
                                                    : backend_lanes(key->backend);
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

static routine *create(const routine_stage *stage, const routine_key *key, uint64_t hash,
                       uint32_t debug) {
    size_t key_size = stages[key->stage].key_size;
    routine *created = base_allocate(sizeof *created + key_size);
    if (!created) {
        return NULL;
    }
    created->code = compile(stage, key, debug);
    if (!created->code) {
        base_free(created);
        return NULL;
    }
    atomic_init(&created->references, 1);
    created->lanes = routine_lanes(stage, key);
    created->hash = hash;
    created->key_size = key_size;
    memcpy(created->key, key, key_size);
    return created;
}

/* Unlinks the routine with this key. If there is none, it makes room for one. */
static routine *take(routine_cache *cache, const routine_key *key, uint64_t hash) {
    size_t key_size = stages[key->stage].key_size;
    routine **link = &cache->first;
    for (uint32_t position = 0; *link && position < MAX_CACHED_ROUTINES; position++) {
        routine *found = *link;
        if (found->hash == hash && found->key_size == key_size &&
            memcmp(found->key, key, key_size) == 0) {
            *link = found->next;
            return found;
        }
        link = &found->next;
    }
    release_all(link);
    return NULL;
}

routine *routine_get(routine_cache *cache, const routine_stage *stage, const routine_key *key,
                     uint32_t debug) {
    uint64_t hash = base_hash(key, stages[key->stage].key_size);
    pthread_mutex_lock(&cache->mutex);
    routine *found = take(cache, key, hash);
    if (!found) {
        found = create(stage, key, hash, debug);
    }
    if (found) {
        found->next = cache->first;
        cache->first = found;
        atomic_fetch_add(&found->references, 1);
    }
    pthread_mutex_unlock(&cache->mutex);
    return found;
}

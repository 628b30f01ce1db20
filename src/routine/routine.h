/* A routine is a shader compiled together with the fixed-function work around it.
 *
 * It is specialised by a key, and takes three arguments: data that lasts for many draws, one job,
 * and the stage's uniforms. This file has what all stages share. Routines are counted by
 * reference, and any thread may call. */
#pragma once

#include "backend/backend.h"
#include "base/spin.h"
#include "routine/image.h"
#include "routine/primitive.h"
#include "routine/texture.h"
#include "routine/watch.h"

#include <stdatomic.h>

enum {
    /* Routines read memory a row at a time. This much past the end of a buffer must be readable. */
    ROUTINE_READ_SLACK = 64,
};

/* A shader, and what is known of its place in the program. */
typedef struct routine_stage {
    ir_shader shader;
    ir_shader_usage usage;
    routine_layout input, output;
    bool is_affine; /* Every vertex that comes to it has a w of 1. */
} routine_stage;

typedef struct routine_block {
    const uint8_t *bytes; /* Never NULL. */
    uint32_t size;
} routine_block;

/* The start of every stage's data. */
typedef struct routine_resources {
    const routine_block *blocks; /* Each is at least as large as the shader declares it. */
    const routine_texture_data *textures;
    const routine_image_data *images;
    const routine_block *counter_buffers;
    routine_watch *watch;
    float depth_near, depth_far;
} routine_resources;

/* The start of every stage's key. Keys are compared as bytes. */
typedef struct routine_key {
    uint8_t backend;
    uint8_t stage;
    uint8_t loop_budget_log2; /* Rounded down. */
    routine_texture_key textures[IR_MAX_SAMPLERS];
    routine_image_key images[IR_MAX_IMAGES];
} routine_key;

typedef struct routine {
    backend_code *code;
    uint32_t lanes;
    atomic_uint references;
    struct routine *next;
    uint64_t hash;
    size_t key_size;
    uint8_t key[];
} routine;

/* One program's routines, most recently used first. A zeroed one is empty. */
typedef struct routine_cache {
    base_spin_lock lock;
    routine *first;
} routine_cache;

void routine_cache_free(routine_cache *cache);

/* Finds or compiles the routine for a stage's whole key, of which `key` is the start. The caller
 * releases it. NULL when memory runs out. */
routine *routine_get(routine_cache *cache, const routine_stage *stage, const routine_key *key,
                     uint32_t debug);
/* Whether a lane's result depends on the other lanes of its quad. */
bool routine_needs_quads(const routine_stage *stage, const routine_key *key);
/* The lanes that a routine works on at once. */
uint32_t routine_lanes(const routine_stage *stage, const routine_key *key);

void routine_release(routine *released);

static inline void routine_run(const routine *called, const void *data, const void *job,
                               const uint32_t *uniforms, void *scratch) {
    backend_run(called->code, data, job, uniforms, scratch);
}

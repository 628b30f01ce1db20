/* The inside of a render context: the batch being recorded. For use inside src/render.
 *
 *     draw.c                 a draw call -> a record, sharing the snapshots that still hold
 *     batch/resources.c      snapshots of textures, uniform blocks and attributes
 *     batch/geometry_state.c, batch/raster_state.c    snapshots of the rest, with their routines
 *     batch/schedule.c       records -> chunks -> tiles, on the thread pool
 *     batch/tally.c          queries and transform feedback
 *     batch/visit.c          finished tiles -> whoever reads them
 *
 * A batch draws to one framebuffer. It holds a reference to everything that its records point at,
 * and the records themselves lie in its arena. */
#pragma once

#include "base/arena.h"
#include "geometry/geometry.h"
#include "raster/raster.h"
#include "render/cells.h"
#include "render/draw.h"

/* One version of a buffer's contents, followed by ROUTINE_READ_SLACK spare bytes. */
typedef struct render_storage {
    atomic_uint references;
    size_t size;
    _Alignas(BASE_CACHE_LINE) uint8_t bytes[];
} render_storage;

struct render_counter {
    atomic_uint references;
    atomic_uint batch_uses;
    atomic_uint_least64_t value;
};

/* What one feedback buffer receives for each vertex. */
typedef struct render_feedback_layout {
    uint32_t stream;
    uint32_t word_count;
    const uint8_t *are_skipped; /* A flag for each word, or NULL if none is set. */
} render_feedback_layout;

struct render_program {
    atomic_uint references;
    routine_stage stages[IR_STAGE_COUNT]; /* An absent one has no program. */
    const routine_stage *last_vertex_stage;
    uint8_t interpolation[ROUTINE_MAX_RECORD_WORDS];
    bool has_flat_words;
    bool has_side_effects;
    uint32_t read_attributes; /* A bit for each location. */
    render_feedback_layout feedback[RENDER_MAX_FEEDBACK_BUFFERS];
    geometry_capture captures[IR_MAX_STREAMS];
    uint8_t *capture_memory;
    routine_cache routines;
};

typedef enum render_held_kind {
    RENDER_HELD_STORAGE,
    RENDER_HELD_IMAGE,
    RENDER_HELD_WRITTEN_IMAGE,
    RENDER_HELD_CELLS,
    RENDER_HELD_COUNTER,
    RENDER_HELD_PROGRAM,
    RENDER_HELD_ROUTINE,
} render_held_kind;

typedef struct render_held {
    void *object;
    render_held_kind kind;
} render_held;

typedef struct render_stream {
    render_counter *generated, *written, *vertices;
    uint64_t capacity; /* In vertices. */
} render_stream;

/* Where a draw's tallies go. */
typedef struct render_counting {
    render_stream streams[IR_MAX_STREAMS];
    uint8_t *buffers[RENDER_MAX_FEEDBACK_BUFFERS];
    const render_feedback_layout *layouts;
    render_observer *observer;
    void *observer_data;
} render_counting;

/* A stage's routine has the stage's own number, and for fragments that is the quad routine. */
enum {
    RENDER_SPAN_ROUTINE = IR_STAGE_COUNT,
    RENDER_ROUTINE_SLOT_COUNT,
};

/* The latest snapshots, which the next draw shares unless their state has changed. */
typedef struct render_snapshots {
    render_program *program;
    const routine *routines[RENDER_ROUTINE_SLOT_COUNT];
    routine_resources resources[IR_STAGE_COUNT];
    routine_key keys[IR_STAGE_COUNT];
    const raster_meter *meters;
    const uint32_t *uniforms[IR_STAGE_COUNT];
    const routine_attribute *attributes;
    routine_attribute_key attribute_keys[IR_ATTRIBUTE_COUNT];
    const render_counting *counting;
    const geometry_state *geometry; /* NULL once it is out of date. */
    const raster_state *raster;     /* One for each viewport in use. */
    ir_primitive drawn;             /* What the geometry state's clip planes are for. */
    const render_storage *elements;
} render_snapshots;

typedef struct render_batch {
    base_arena arena;
    render_held *held;
    uint32_t held_count, held_capacity;
    size_t orphaned_bytes; /* Storage that only the batch keeps alive. */

    render_framebuffer framebuffer;
    geometry_draw *first_draw, *last_draw;
    uint64_t weight; /* Of all the draws' primitives. */
    size_t scratch_size;
} render_batch;

typedef struct render_scheduler render_scheduler;

struct render_context {
    render_options options;
    base_instruction_set instructions;
    bool has_failed;
    routine_watch watch;
    uint32_t stale;                      /* render_change bits that the caller does not know of. */
    size_t record_budget, orphan_budget; /* A batch that is past either is full. */
    render_batch batch;
    render_snapshots snapshots;
    render_scheduler *scheduler;
};

/* batch.c. Each `hold` takes a reference for the batch, and returns false if memory ran out. */
bool render_hold_image(render_context *context, render_image *image);
bool render_hold_written_image(render_context *context, render_image *image);
/* NULL where the image has no cells of that shape, or memory ran out. Neither is a failure. */
const render_cells *render_hold_cells(render_context *context, render_image *image,
                                      const render_cells_shape *shape);
bool render_hold_counter(render_context *context, render_counter *counter);
bool render_hold_program(render_context *context, render_program *program);
/* NULL if memory ran out. A buffer that is NULL has empty storage. */
render_storage *render_hold_buffer(render_context *context, render_buffer *buffer);
/* The part of a range that its buffer has. Its bytes are NULL if memory ran out. */
typedef struct render_bytes {
    uint8_t *bytes;
    size_t size;
} render_bytes;
render_bytes render_hold_range(render_context *context, const render_buffer_range *range);
/* The current program's routine for a key of `key_size` bytes. NULL if memory ran out. */
const routine *render_hold_routine(render_context *context, uint32_t slot, const routine_key *key,
                                   size_t key_size);
bool render_framebuffer_has(const render_framebuffer *framebuffer, const render_image *image);
bool render_batch_draws_to(const render_batch *batch, const render_image *image);
void render_batch_reset(render_context *context);

/* A framebuffer's surfaces, numbered as routines number their targets. */
static inline render_surface render_target_of(const render_framebuffer *framebuffer,
                                              uint32_t number) {
    if (number < IR_MAX_COLORS) {
        return framebuffer->colors[number];
    }
    return number == ROUTINE_DEPTH_TARGET ? framebuffer->depth : framebuffer->stencil;
}

/* buffer.c */
render_storage *render_buffer_retain_storage(render_buffer *buffer);
void render_storage_release(render_storage *storage);
bool render_buffer_has_storage(const render_buffer *buffer, const render_storage *storage);

/* image.c */
raster_surface render_raster_surface(render_surface surface);

/* Each of these renews some of the snapshots, and returns false if memory ran out. */
bool render_snapshot_resources(render_context *context, const render_state *state, ir_stage stage);
bool render_snapshot_attributes(render_context *context, const render_state *state);
bool render_snapshot_counting(render_context *context, const render_state *state);
bool render_snapshot_geometry(render_context *context, const render_state *state);
bool render_snapshot_raster(render_context *context, const render_state *state);

/* raster_state.c: what the geometry state must agree with. */
routine_extent_state render_extent_of(const render_state *state, uint32_t number);
float render_depth_step(const render_framebuffer *framebuffer);

static inline uint32_t render_viewport_count(const render_program *program) {
    return program->last_vertex_stage->output.words[IR_SLOT_VIEWPORT] ? IR_MAX_VIEWPORTS : 1;
}

static inline bool render_multisamples(const render_state *state) {
    return state->framebuffer.samples > 1 && state->raster.multisamples;
}

/* Whether the draw gives only lines, whose coverage goes into alpha. */
bool render_smooths_lines(const render_context *context, const render_state *state);

/* tally.c */
void render_apply_tally(const geometry_tally *tally);

/* A surface to be shown to a visitor as its tiles are finished. */
typedef struct render_visit {
    raster_surface surface;
    base_rectangle area;
    render_tile_visitor *visitor;
    void *data;
} render_visit;

/* schedule.c. Runs and resets the batch; `visit` may be NULL. */
void render_run_batch(render_context *context, const render_visit *visit);
void render_scheduler_destroy(render_scheduler *scheduler);

/* visit.c. The first does nothing for a tile outside the visit's area. */
void render_show_tile(const render_visit *visit, raster_tile_place place);
void render_show_all_tiles(render_context *context, const render_visit *visit);

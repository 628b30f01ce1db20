/* Draws one tile's runs. Each thread has a worker of its own. */
#pragma once

#include "base/cpu.h"
#include "base/memory.h"
#include "raster/bin.h"
#include "raster/surface.h"

typedef struct raster_framebuffer {
    raster_surface targets[ROUTINE_TARGET_COUNT];
    uint32_t samples;
} raster_framebuffer;

typedef struct raster_worker raster_worker;

raster_worker *raster_worker_create(base_budget *budget, base_instruction_set instructions);
void raster_worker_destroy(raster_worker *worker);

typedef struct raster_tile_job {
    const raster_framebuffer *framebuffer;
    raster_tile_place place;
    const raster_run *runs;
    const uint8_t *heap;
    void *scratch; /* For routines. */
} raster_tile_job;

void raster_draw_tile(raster_worker *worker, const raster_tile_job *job);

/* Runs one texture request over 16 lanes. */
#pragma once

#include "render/texture.h"

typedef union test_lanes {
    float floats[IR_MAX_LANES];
    int32_t integers[IR_MAX_LANES];
    uint32_t words[IR_MAX_LANES];
} test_lanes;

typedef struct test_request {
    test_lanes coordinates[4], reference, level, gradients[2][3];
    ir_texture_operation operation;
    ir_texture_target target;
    uint32_t component;
    bool has_level;
    bool has_constant_level; /* That of lane 0. */
    bool has_offsets;
    int32_t offsets[3];
    const uint8_t *bytes; /* A buffer texture's. */
    size_t size;
} test_request;

/* Fails the test unless every back end that runs here gives the same result. */
void test_run_request(const render_texture *texture, const test_request *request,
                      test_lanes result[4]);

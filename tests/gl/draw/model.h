/* Random draws, and a plain model of how their indices become primitives. It calls no OpenGL. */
#pragma once

#include "draw/calls.h"

enum {
    MODEL_VERTICES = 66000,
    MODEL_INSTANCE_ELEMENTS = 40,
    MODEL_MOST_INDICES = 24000,
    MODEL_MOST_FETCHED = 3 * 4 * MODEL_MOST_INDICES,
};

/* An element of either array. Positions are in eighths of a pixel, so that their sums are exact. */
typedef struct model_element {
    int32_t x, y, tag;
} model_element;

/* What the vertex shader works out, from an element of each array. */
typedef struct model_vertex {
    int32_t x, y, tag, instanced_tag;
    uint32_t vertex_id, instance_id;
} model_vertex;

typedef enum model_restart {
    MODEL_RESTART_OFF,
    MODEL_RESTART_CHOSEN,
    MODEL_RESTART_FIXED,
} model_restart;

typedef struct model_trial {
    call_entry entry;
    call draw;
    size_t offsets[CALL_LONGEST_LIST]; /* Into model_index_bytes. */
    uint32_t index_size, divisor, restart_index;
    int patch_size;
    model_restart restart;
    bool is_client;
} model_trial;

extern model_element model_vertices[MODEL_VERTICES];
extern model_element model_instances[MODEL_INSTANCE_ELEMENTS];
/* The latest trial's indices. */
extern uint8_t model_index_bytes[4 * (MODEL_MOST_INDICES + CALL_LONGEST_LIST)];
extern model_vertex model_output[MODEL_MOST_FETCHED];

void model_fill_arrays(test_random *random);
model_trial model_choose_trial(test_random *random, int most_indices, int most_instances);

/* Writes the vertices of each primitive in turn to model_output, and returns how many. With
 * `keeps_neighbours` they are as a geometry shader receives them. */
int model_expand(const model_trial *trial, bool keeps_neighbours);

/* GL_POINTS, GL_LINES or GL_TRIANGLES. */
GLenum model_base_mode(GLenum mode);
/* How many vertices a geometry shader receives. */
int model_input_size(GLenum mode);

/* A number that recorded draws add to: the result of a query, or how far feedback has got. */
#pragma once

#include "render/context.h"

typedef struct render_counter render_counter;

/* Starts at zero. NULL when memory runs out. */
render_counter *render_counter_create(void);
render_counter *render_counter_retain(render_counter *counter);
void render_counter_release(render_counter *counter);

/* Runs the batch first, if it adds to the counter. */
uint64_t render_counter_read(render_context *context, render_counter *counter);

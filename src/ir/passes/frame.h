/* Puts the variables that are left into the memory at IR_FRAME, during ir_predicate's rewrite. */
#pragma once

#include "ir/passes/pass.h"

typedef struct ir_frame {
    ir_pass *pass;
    const bool *varies; /* From ir_find_varying. */
    uint32_t *offsets;  /* For each variable. */
    ir_value pointer;
} ir_frame;

/* Lays the frame out, and emits the loop that clears it. */
ir_frame ir_begin_frame(ir_pass *pass, const bool *varies);
ir_value ir_frame_get(const ir_frame *frame, ir_value get);
/* The mask is IR_NONE where every lane is active. */
void ir_frame_set(const ir_frame *frame, ir_value set, ir_value mask);

/* The passes, in the order that a program meets them.
 *
 * Each replaces `*program`. On running out of memory, or past IR_MAX_MERGES, it returns false, and
 * leaves a program that can only be destroyed. Debug builds check the IR after every step.
 *
 * The caller owns the program, before and after. Threads may run passes at once, each on a
 * program of its own. */
#pragma once

#include "ir/ir.h"

/* Turns variables into SSA wherever all their indices are constant, unrolls short counted loops,
 * drops untaken arms and removes dead code. No result changes by a bit. */
bool ir_optimise(ir_program **program);

/* Rewrites float arithmetic as GLSL allows: fuses multiply-adds, and the like. Results change, so
 * this runs once on a shader, before it is inlined anywhere. Each rewrite looks only at the
 * expression that it rewrites, so that one expression gives one result in every shader. */
bool ir_contract(ir_program **program);

/* Makes an optimised program with no shader operations ready for a back end. Afterwards:
 *  - IR_IS_UNIFORM marks each uniform value.
 *  - Every IF and END_LOOP has a uniform condition. Divergence has become selects, and masks that
 *    skip empty regions; an IR_STORE's condition includes its mask.
 *  - The remaining variables are loads and stores at IR_FRAME.
 *  - Work that does not change in a loop stands before that loop.
 * What a lane holds, even while it is inactive, depends on no lane outside its quad. */
bool ir_vectorise(ir_program **program, uint32_t lanes);

/* Makes a vectorised program do the same work with vectors of half as many lanes, two at a time. */
bool ir_split(ir_program **program);

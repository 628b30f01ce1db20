/* Holds a shader's loops to a budget as they are inlined. For use inside src/ir.
 *
 * Each loop has its own count, which starts at zero and takes in the counts of the loops inside it.
 * So the count is a lane's own, like any other variable, and yet an innermost loop's is uniform
 * wherever the loop stands. One count for the whole shader would make every loop that follows a
 * divergent one divergent too. */
#pragma once

#include "ir/shader.h"

typedef struct ir_loop_keeper ir_loop_keeper;

/* NULL if memory ran out. Free it with base_free. */
ir_loop_keeper *ir_loop_keeper_create(ir_builder *builder, const ir_program *program,
                                      const ir_loop_budget *budget);

/* `loop` is the position of a LOOP in the program. The first comes before its copy, the second
 * gives the condition for the copy's END_LOOP, and the third comes after the last LOOP_RESULT. */
void ir_before_loop(ir_loop_keeper *keeper, uint32_t loop);
ir_value ir_limit_loop(ir_loop_keeper *keeper, uint32_t loop, ir_value repeat);
void ir_after_loop(ir_loop_keeper *keeper, uint32_t loop);
/* After all of them, outside all control flow. */
void ir_report_overruns(ir_loop_keeper *keeper);

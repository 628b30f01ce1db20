/* Random programs that are hard on a register allocator: more variables of each class than there
 * are registers, which trade places in nested loops and branches. They take the arguments of
 * ir/random_program.h. */
#pragma once

#include "ir/ir.h"

ir_program *test_crowded_program(uint64_t seed, uint32_t statements);

/* Forty values are alive across a loop of four multiply-adds, which needs only ten registers. */
ir_program *test_loop_amid_many_values(void);

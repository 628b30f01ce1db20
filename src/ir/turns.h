/* How often a loop can go round, as far as its counter shows. */
#pragma once

#include "ir/ir.h"

/* At least 1, and UINT32_MAX where nothing bounds it. The program is in SSA form. */
uint32_t ir_most_turns(const ir_program *program, uint32_t loop, uint32_t end_loop);

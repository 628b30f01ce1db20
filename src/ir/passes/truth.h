/* What one bool's value says about another's. */
#pragma once

#include "ir/ir.h"

typedef enum ir_truth {
    IR_FALSE,
    IR_TRUE,
    IR_UNKNOWN,
} ir_truth;

typedef struct ir_fact {
    ir_value value;
    bool holds;
} ir_fact;

/* Looks only a few operations deep, into both the value and the facts. */
ir_truth ir_deduce(const ir_program *program, const ir_fact *facts, uint32_t fact_count,
                   ir_value value);

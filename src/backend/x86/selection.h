/* The functions of x86's selection_target, which says what each does. */
#pragma once

#include "backend/selection/selection.h"
#include "backend/x86/target.h"

static inline bool x86_has_masks(const selector *selection) {
    return selection->bool_class == MACHINE_MASK;
}

/* select_vector.c */
machine_value x86_select_vector(selector *selection, ir_value value);

/* select_memory.c */
machine_value x86_gather(selector *selection, const ir_instruction *load);
void x86_scatter(selector *selection, const ir_instruction *store);
machine_value x86_load_quads(selector *selection, const ir_instruction *load);
void x86_store_quads(selector *selection, const ir_instruction *store);
machine_value x86_fetch_and_add(selector *selection, machine_instruction address,
                                machine_value amount);
machine_value x86_compare_exchange(selector *selection, machine_instruction address,
                                   machine_value expected, machine_value desired);

/* select_scalar.c */
machine_value x86_combine(selector *selection, ir_opcode opcode, machine_value a, machine_value b);
selection_test x86_compare(selector *selection, ir_opcode opcode, machine_value a, machine_value b);
machine_value x86_choose(selector *selection, selection_test test, machine_value if_true,
                         machine_value if_false);
machine_value x86_bool_from_flags(selector *selection, selection_test test);
machine_value x86_lowest_bit(selector *selection, machine_value bits);
machine_value x86_other_bits(selector *selection, machine_value bits);
machine_value x86_spread(selector *selection, ir_value value);
machine_value x86_extract(selector *selection, ir_value value);
selection_test x86_test_any_lane(selector *selection, machine_value lanes);
machine_value x86_lane_bits(selector *selection, machine_value lanes);

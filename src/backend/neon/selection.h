/* The functions of NEON's selection_target, which says what each does, and those that they share.
 */
#pragma once

#include "backend/neon/target.h"
#include "backend/selection/selection.h"

static inline machine_value neon_apply(selector *selection, uint8_t opcode, machine_value a,
                                       machine_value b) {
    return selection_apply(selection, opcode, MACHINE_VECTOR, a, b);
}

static inline machine_value neon_word(selector *selection, uint32_t bits) {
    return selection_constant(selection, MACHINE_VECTOR, bits);
}

/* select_floats.c */
machine_value neon_select_extreme(selector *selection, const ir_instruction *extreme);
machine_value neon_select_to_int(selector *selection, const ir_instruction *conversion);
machine_value neon_select_fused(selector *selection, const ir_instruction *fused);
machine_value neon_select_from_half(selector *selection, const ir_instruction *conversion);

/* select_vector.c */
machine_value neon_blend(selector *selection, machine_value condition, machine_value if_true,
                         machine_value if_false);
machine_value neon_select_vector(selector *selection, ir_value value);

/* select_memory.c */
machine_value neon_gather(selector *selection, const ir_instruction *load);
machine_value neon_load_quads(selector *selection, const ir_instruction *load);
void neon_store_quads(selector *selection, const ir_instruction *store);
machine_value neon_fetch_and_add(selector *selection, machine_instruction address,
                                 machine_value amount);
machine_value neon_compare_exchange(selector *selection, machine_instruction address,
                                    machine_value expected, machine_value desired);

/* select_scalar.c */
machine_value neon_combine(selector *selection, ir_opcode opcode, machine_value a, machine_value b);
selection_test neon_compare(selector *selection, ir_opcode opcode, machine_value a,
                            machine_value b);
machine_value neon_choose(selector *selection, selection_test test, machine_value if_true,
                          machine_value if_false);
machine_value neon_bool_from_flags(selector *selection, selection_test test);
machine_value neon_lowest_bit(selector *selection, machine_value bits);
machine_value neon_other_bits(selector *selection, machine_value bits);
machine_value neon_spread(selector *selection, ir_value value);
machine_value neon_extract(selector *selection, ir_value value);
machine_value neon_extract_lane(selector *selection, machine_value vector, uint32_t lane);
selection_test neon_test_any_lane(selector *selection, machine_value lanes);
machine_value neon_lane_bits(selector *selection, machine_value lanes);

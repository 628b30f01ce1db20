/* What must be carried over a control shader's barriers. */
#pragma once

#include "ir/ir.h"

/* Of a value, or a variable. */
typedef struct ir_crossing {
    uint32_t first, last; /* The positions that it lives between. */
    uint32_t number;      /* Of its first saved word. */
    bool is_saved;
} ir_crossing;

/* Returns one for each instruction and then each variable, for base_free; or NULL. */
ir_crossing *ir_find_crossings(const ir_program *program, uint32_t *saved_words);

/* Whether a later phase makes the value again, instead of restoring it. A PACK is no word, and
 * the lanes of interleaved doubles do not each belong to their own invocation. */
static inline bool ir_is_made_again(const ir_instruction *instruction) {
    ir_opcode opcode = instruction->opcode;
    return opcode == IR_CONSTANT || opcode == IR_SYSTEM || opcode == IR_PACK ||
           (opcode >= IR_INTERLEAVE_LOW && opcode <= IR_PAIR_SQRT);
}

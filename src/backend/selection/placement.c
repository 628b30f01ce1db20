/* Decides which uniform values live in general registers: pointers, and the integer work behind
 * addresses and branches. The rest is computed in every lane of a vector. */
#include "backend/selection/selection.h"

typedef struct worklist {
    selector *selection;
    ir_value *values;
    uint32_t count;
} worklist;

static bool has_scalar_form(const selector *selection, const ir_instruction *instruction) {
    switch (instruction->opcode) {
    case IR_SHIFT_LEFT:
    case IR_SHIFT_RIGHT:
    case IR_SHIFT_RIGHT_SIGNED:
        /* Scalar shifts take their counts modulo 32. */
        return selection_is_constant(selection, instruction->operands[1]) &&
               selection_bits(selection, instruction->operands[1]) < 32;
    case IR_ADD:
    case IR_SUB:
    case IR_MUL:
    case IR_SMIN:
    case IR_SMAX:
    case IR_UMIN:
    case IR_UMAX:
    case IR_AND:
    case IR_OR:
    case IR_XOR:
    case IR_AND_NOT:
    case IR_EQUAL:
    case IR_SLESS:
    case IR_ULESS:
    case IR_SELECT:
    case IR_LOAD:
    case IR_PHI:
    case IR_LOOP_PHI:
    case IR_LOOP_RESULT:
        return true;
    default:
        return false;
    }
}

bool selection_is_scalar(const selector *selection, ir_value value) {
    const ir_instruction *instruction = &selection->instructions[value];
    return instruction->type == IR_TYPE_POINTER || instruction->opcode == IR_ANY_LANE ||
           (selection->values[value].needs_general && selection_is_uniform(selection, value) &&
            has_scalar_form(selection, instruction));
}

static void need_general(worklist *pending, ir_value value) {
    selection_forms *forms = &pending->selection->values[value];
    if (value && !forms->needs_general) {
        forms->needs_general = true;
        pending->values[pending->count++] = value;
    }
}

static void find_needs(worklist *pending, ir_value value) {
    const ir_instruction *instruction = &pending->selection->instructions[value];
    const ir_value *operands = instruction->operands;
    bool has_uniform_offset = selection_is_uniform(pending->selection, operands[1]);
    switch (instruction->opcode) {
    case IR_IF:
    case IR_END_LOOP:
        need_general(pending, operands[0]);
        break;
    case IR_STORE:
        has_uniform_offset &= selection_is_uniform(pending->selection, operands[2]);
        /* fall through */
    case IR_LOAD:
    case IR_LOAD_QUAD:
    case IR_STORE_QUAD:
        need_general(pending, has_uniform_offset ? operands[1] : IR_NONE);
        break;
    default:
        need_general(pending, instruction->type == IR_TYPE_POINTER ? value : IR_NONE);
    }
}

void selection_place_values(selector *selection) {
    uint32_t count = selection->source->count;
    worklist pending = {
        .selection = selection,
        .values = base_arena_array(selection->program.arena, count, sizeof(ir_value)),
    };
    for (ir_value value = 1; value < count; value++) {
        find_needs(&pending, value);
        for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++) {
            selection_forms *operand =
                &selection->values[selection->instructions[value].operands[i]];
            operand->use_count = (uint8_t)base_min(operand->use_count + 1, 3);
        }
    }

    while (pending.count) {
        ir_value value = pending.values[--pending.count];
        const ir_instruction *instruction = &selection->instructions[value];
        if (selection_is_scalar(selection, value) && instruction->opcode != IR_ANY_LANE) {
            for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++) {
                need_general(&pending, instruction->operands[i]);
            }
        }
    }
}

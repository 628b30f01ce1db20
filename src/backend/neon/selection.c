/* What NEON tells instruction selection. */
#include "backend/neon/selection.h"

enum {
    /* In instructions: how far back a sum is looked for. */
    SUM_LIFETIME = 32
};

static machine_value displaced(selector *selection, machine_value base, int32_t displacement) {
    const machine_program *program = &selection->program;
    for (machine_value value = program->count - 1;
         value > selection->last_control && program->count - value < SUM_LIFETIME; value--) {
        const machine_instruction *sum = &program->instructions[value];
        if (sum->opcode == NEON_TAKE_ADDRESS && sum->operands[MACHINE_BASE] == base &&
            sum->displacement == displacement) {
            return value;
        }
    }
    machine_instruction sum = {.displacement = displacement, .operands[MACHINE_BASE] = base};
    return selection_add_load(selection, NEON_TAKE_ADDRESS, MACHINE_GENERAL, sum);
}

/* No instruction takes both an index and a displacement. The accesses of one gather or transpose
 * differ only in their indices, so they share the other sum. */
static void constrain(selector *selection, machine_instruction *operation) {
    machine_value *base = &operation->operands[MACHINE_BASE];
    if (operation->operands[MACHINE_INDEX] && operation->displacement && !operation->in_slot) {
        *base = displaced(selection, *base, operation->displacement);
        operation->displacement = 0;
    }

    if (operation->opcode == NEON_BSL) {
        operation->reusable = 1 << MACHINE_A | 1 << MACHINE_B | 1 << MACHINE_C;
    } else if (operation->opcode < NEON_OPCODE_COUNT &&
               neon_rows[operation->opcode].flags & NEON_OVERWRITES) {
        operation->reusable = 1 << MACHINE_A;
    }
}

static const selection_target target = {
    .argument_registers = {0, 1, 2},
    .load_word = NEON_LOAD_WORD,
    .load_pointer = NEON_LOAD_WIDE,
    .load_vector = NEON_LOAD_VECTOR,
    .load_to_every_lane = NEON_LD1R,
    .store_word = NEON_STORE_WORD,
    .store_element = NEON_STORE_ELEMENT,
    .store_vector = NEON_STORE_VECTOR,
    .take_address = NEON_TAKE_ADDRESS,
    .copy_vector = NEON_MOV_LANES,
    .signed_greater = NEON_CMGT,
    .fence = NEON_DMB,
    .prefetch = NEON_PRFM,

    .constrain = constrain,
    .compute = neon_select_vector,
    .scatter = selection_store_by_lane,
    .gather = neon_gather,
    .load_quads = neon_load_quads,
    .store_quads = neon_store_quads,
    .combine = neon_combine,
    .compare = neon_compare,
    .choose = neon_choose,
    .bool_from_flags = neon_bool_from_flags,
    .lowest_bit = neon_lowest_bit,
    .other_bits = neon_other_bits,
    .fetch_and_add = neon_fetch_and_add,
    .compare_exchange = neon_compare_exchange,
    .spread = neon_spread,
    .extract = neon_extract,
    .test_any_lane = neon_test_any_lane,
    .lane_bits = neon_lane_bits,
    .extract_lane = neon_extract_lane,
};

machine_program neon_select(const ir_program *program, base_arena *arena) {
    return selection_run(program, &target, MACHINE_VECTOR, arena);
}

/* What x86 tells instruction selection, and the folding of loads into their users. */
#include "backend/x86/selection.h"

static bool fold_load(const selector *selection, machine_instruction *user, uint32_t operand) {
    const machine_instruction *load = selection_movable(selection, user->operands[operand]);
    if (!load || !load->operands[MACHINE_BASE] || load->operands[MACHINE_PREDICATE] ||
        load->in_slot) {
        return false;
    }
    bool broadcasts = load->opcode == X86_VBROADCASTSS && x86_has_masks(selection) &&
                      x86_rows[user->opcode].flags & X86_BROADCASTS;
    if (load->opcode != X86_VMOVUPS && !broadcasts) {
        return false;
    }

    user->operands[operand] = MACHINE_NONE;
    user->operands[MACHINE_BASE] = load->operands[MACHINE_BASE];
    user->operands[MACHINE_INDEX] = load->operands[MACHINE_INDEX];
    user->displacement = load->displacement;
    user->variant |= broadcasts ? X86_READS_ELEMENT : 0;
    user->foldable = 0;
    user->reusable &= (uint8_t) ~(1U << operand);
    return true;
}

static void constrain_by_row(machine_instruction *operation) {
    const x86_row *row = &x86_rows[operation->opcode];
    uint8_t first = 1 << MACHINE_A;
    uint8_t both = first | 1 << MACHINE_B;
    uint8_t last = operation->operands[MACHINE_B] ? 1 << MACHINE_B : first;

    if (row->flags & X86_FUSED) {
        operation->foldable = operation->reusable = both | 1 << MACHINE_C;
        return;
    }
    if (row->flags & X86_OVERWRITES) {
        operation->reusable = row->flags & X86_COMMUTES ? both : first;
    }
    if (x86_field_takes_memory(row->fields[X86_RM_FIELD]) && operation->operands[MACHINE_A] &&
        !operation->operands[MACHINE_BASE]) {
        operation->foldable = row->flags & X86_COMMUTES ? both : last;
    }
}

static void constrain(selector *selection, machine_instruction *operation) {
    constrain_by_row(operation);
    ALLOCATOR_EACH(operand, operation->foldable) {
        if (fold_load(selection, operation, (uint32_t)operand)) {
            break;
        }
    }
}

static const selection_target target = {
    .argument_registers = {X86_RDI, X86_RSI, X86_RDX},
    .load_word = X86_MOV,
    .load_pointer = X86_MOV_WIDE,
    .load_vector = X86_VMOVUPS,
    .load_to_every_lane = X86_VBROADCASTSS,
    .store_word = X86_MOV_STORE,
    .store_element = X86_VMOVSS_STORE,
    .store_vector = X86_VMOVUPS_STORE,
    .take_address = X86_LEA_WIDE,
    .copy_vector = X86_VMOVUPS,
    .signed_greater = X86_VPCMPGTD,
    .fence = X86_MFENCE,
    .prefetch = X86_PREFETCH,

    .constrain = constrain,
    .compute = x86_select_vector,
    .scatter = x86_scatter,
    .gather = x86_gather,
    .load_quads = x86_load_quads,
    .store_quads = x86_store_quads,
    .combine = x86_combine,
    .compare = x86_compare,
    .choose = x86_choose,
    .bool_from_flags = x86_bool_from_flags,
    .lowest_bit = x86_lowest_bit,
    .other_bits = x86_other_bits,
    .fetch_and_add = x86_fetch_and_add,
    .compare_exchange = x86_compare_exchange,
    .spread = x86_spread,
    .extract = x86_extract,
    .test_any_lane = x86_test_any_lane,
    .lane_bits = x86_lane_bits,
};

machine_program x86_select(const ir_program *program, base_arena *arena) {
    machine_class bool_class = x86_is_avx512(program) ? MACHINE_MASK : MACHINE_VECTOR;
    return selection_run(program, &target, bool_class, arena);
}

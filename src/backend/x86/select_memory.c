/* Selects quads, gathers, scatters and atomics. */
#include "backend/x86/selection.h"

/* Its immediate is the quad's number, as the instructions that insert and extract one want. */
static machine_instruction address_of_quad(selector *selection, const ir_instruction *access,
                                           uint32_t quad) {
    machine_instruction address =
        selection_address_in_lane(selection, access, quad * IR_QUAD_LANES + access->lane);
    address.immediate = quad;
    return address;
}

machine_value x86_load_quads(selector *selection, const ir_instruction *load) {
    uint8_t insert = x86_has_masks(selection) ? X86_VINSERTF32X4 : X86_VINSERTF128;
    machine_value quads = MACHINE_NONE;
    for (uint32_t quad = 0; quad < selection->source->lanes / IR_QUAD_LANES; quad++) {
        machine_instruction address = address_of_quad(selection, load, quad);
        address.operands[MACHINE_A] = quads;
        quads =
            selection_add_load(selection, quad ? insert : X86_VMOVUPS_LOW, MACHINE_VECTOR, address);
    }
    return quads;
}

void x86_store_quads(selector *selection, const ir_instruction *store) {
    uint8_t extract = x86_has_masks(selection) ? X86_VEXTRACTF32X4 : X86_VEXTRACTF128;
    machine_value value = selection_vector(selection, store->operands[2]);
    for (uint32_t quad = 0; quad < selection->source->lanes / IR_QUAD_LANES; quad++) {
        selection_add_store(selection, quad ? extract : X86_VMOVUPS_STORE_LOW,
                            address_of_quad(selection, store, quad), value);
    }
}

/* A gather or a scatter clears its mask as it goes, so that lives in a temporary. */
static machine_instruction address_by_lane(selector *selection, const ir_instruction *access) {
    machine_instruction address = selection_address(selection, access, IR_NONE);
    address.operands[MACHINE_INDEX] = selection_vector_or_zero(selection, access->operands[1]);
    address.temporary = MACHINE_MASK;
    address.writes_early = true;
    /* Bochs rejects an index in zmm16 to zmm31. A rare move lets it run the very code that ships.
     */
    address.confined = 1 << MACHINE_INDEX;
    return address;
}

/* AVX2's own gather is microcoded on AMD, and on Intel since the fix for Downfall. A broadcast
 * needs only a load unit, and a blend by an immediate can use any vector unit. */
static machine_value load_by_lane(selector *selection, const ir_instruction *load) {
    machine_value words = MACHINE_NONE;
    for (uint32_t lane = 0; lane < selection->source->lanes; lane++) {
        machine_value word = selection_add_load(selection, X86_VBROADCASTSS, MACHINE_VECTOR,
                                                selection_address_in_lane(selection, load, lane));
        machine_instruction blend = {.opcode = X86_VBLENDPS,
                                     .result = MACHINE_VECTOR,
                                     .immediate = 1U << lane,
                                     .operands = {words, word}};
        words = lane ? selection_add(selection, blend) : word;
    }
    return words;
}

machine_value x86_gather(selector *selection, const ir_instruction *load) {
    if (!x86_has_masks(selection)) {
        return load_by_lane(selection, load);
    }
    return selection_add_load(selection, X86_VPGATHERDD, MACHINE_VECTOR,
                              address_by_lane(selection, load));
}

void x86_scatter(selector *selection, const ir_instruction *store) {
    if (!x86_has_masks(selection)) {
        selection_store_by_lane(selection, store);
        return;
    }
    machine_instruction address = address_by_lane(selection, store);
    address.operands[MACHINE_PREDICATE] = selection_vector(selection, store->operands[3]);
    selection_add_store(selection, X86_VPSCATTERDD, address,
                        selection_vector(selection, store->operands[2]));
}

machine_value x86_fetch_and_add(selector *selection, machine_instruction address,
                                machine_value amount) {
    address.has_effect = true;
    address.operands[MACHINE_A] = amount;
    return selection_add_load(selection, X86_XADD, MACHINE_GENERAL, address);
}

/* The expected word goes in eax, and the old one comes out there. A copy has no other use, so the
 * result is sure to take its place. */
machine_value x86_compare_exchange(selector *selection, machine_instruction address,
                                   machine_value expected, machine_value desired) {
    address.has_effect = true;
    address.confined = address.reusable = 1 << MACHINE_C;
    address.operands[MACHINE_A] = desired;
    address.operands[MACHINE_C] =
        selection_apply(selection, X86_MOV, MACHINE_GENERAL, expected, MACHINE_NONE);
    return selection_add_load(selection, X86_CMPXCHG, MACHINE_GENERAL, address);
}

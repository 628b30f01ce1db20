/* Selects loads and stores. */
#include "backend/x86/selection.h"

/* Its immediate is the quad's number, as the instructions that insert and extract one want. */
static machine_instruction address_of_quad(x86_selection *selection, const ir_instruction *access,
                                           uint32_t quad) {
    machine_instruction address =
        x86_address_in_lane(selection, access, quad * IR_QUAD_LANES + access->lane);
    address.immediate = quad;
    return address;
}

static machine_value load_quads(x86_selection *selection, const ir_instruction *load) {
    x86_opcode insert = selection->is_avx512 ? X86_VINSERTF32X4 : X86_VINSERTF128;
    machine_value quads = MACHINE_NONE;
    for (uint32_t quad = 0; quad < selection->source->lanes / IR_QUAD_LANES; quad++) {
        machine_instruction address = address_of_quad(selection, load, quad);
        address.operands[X86_FIRST] = quads;
        quads = x86_add_load(selection, quad ? insert : X86_VMOVUPS_LOW, MACHINE_VECTOR, address);
    }
    return quads;
}

static void store_quads(x86_selection *selection, const ir_instruction *store) {
    x86_opcode extract = selection->is_avx512 ? X86_VEXTRACTF32X4 : X86_VEXTRACTF128;
    machine_value value = x86_vector(selection, store->operands[2]);
    for (uint32_t quad = 0; quad < selection->source->lanes / IR_QUAD_LANES; quad++) {
        x86_add_store(selection, quad ? extract : X86_VMOVUPS_STORE_LOW,
                      address_of_quad(selection, store, quad), value);
    }
}

/* A gather or a scatter clears its mask as it goes, so that lives in a temporary. */
static machine_instruction address_by_lane(x86_selection *selection, const ir_instruction *access) {
    machine_instruction address = x86_address(selection, access, IR_NONE);
    address.operands[X86_INDEX] = x86_vector_or_zero(selection, access->operands[1]);
    address.temporary = MACHINE_MASK;
    address.writes_early = true;
    /* Bochs rejects an index in zmm16 to zmm31. A rare move lets it run the very code that ships.
     */
    address.confined = 1 << X86_INDEX;
    return address;
}

static machine_value gather(x86_selection *selection, const ir_instruction *load) {
    return x86_add_load(selection, X86_VPGATHERDD, MACHINE_VECTOR,
                        address_by_lane(selection, load));
}

/* AVX2's own gather is microcoded on AMD, and on Intel since the fix for Downfall. A broadcast
 * needs only a load unit, and a blend by an immediate can use any vector unit. */
static machine_value load_by_lane(x86_selection *selection, const ir_instruction *load) {
    machine_value words = MACHINE_NONE;
    for (uint32_t lane = 0; lane < selection->source->lanes; lane++) {
        machine_value word = x86_add_load(selection, X86_VBROADCASTSS, MACHINE_VECTOR,
                                          x86_address_in_lane(selection, load, lane));
        machine_instruction blend = {.opcode = X86_VBLENDPS,
                                     .result = MACHINE_VECTOR,
                                     .immediate = 1U << lane,
                                     .operands = {words, word}};
        words = lane ? x86_add(selection, blend) : word;
    }
    return words;
}

static void load_word(x86_selection *selection, const ir_instruction *load, x86_value *forms) {
    if (!x86_is_uniform(selection, load->operands[1])) {
        forms->vector = (selection->is_avx512 ? gather : load_by_lane)(selection, load);
        return;
    }
    machine_instruction address = x86_address(selection, load, load->operands[1]);
    forms->vector = x86_add_load(selection, X86_VBROADCASTSS, MACHINE_VECTOR, address);
    if (forms->needs_general) {
        forms->general = x86_add_load(selection, X86_MOV, MACHINE_GENERAL, address);
    }
}

void x86_select_load(x86_selection *selection, ir_value value) {
    const ir_instruction *load = &selection->instructions[value];
    x86_value *forms = &selection->values[value];
    switch (load->opcode) {
    case IR_LOAD_POINTER:
        forms->general = x86_add_load(selection, X86_MOV_WIDE, MACHINE_GENERAL,
                                      x86_address(selection, load, IR_NONE));
        break;
    case IR_LOAD_LANES:
        forms->vector = x86_add_load(selection, X86_VMOVUPS, MACHINE_VECTOR,
                                     x86_address_of_vector(selection, load));
        break;
    case IR_LOAD_QUAD:
        forms->vector = load_quads(selection, load);
        break;
    default:
        load_word(selection, load, forms);
    }
}

/* Every lane would store the same word in the same place. */
static void store_once(x86_selection *selection, const ir_instruction *store) {
    ir_value value = store->operands[2];
    ir_value condition = store->operands[3];
    if (condition) {
        x86_add_control(selection, MACHINE_IF, x86_test_any_lane(selection, condition));
    }

    machine_instruction address = x86_address(selection, store, store->operands[1]);
    if (x86_is_constant(selection, value) || x86_is_scalar(selection, value)) {
        x86_add_store(selection, X86_MOV_STORE, address, x86_general(selection, value));
    } else {
        x86_add_store(selection, X86_VMOVSS_STORE, address, x86_vector(selection, value));
    }

    if (condition) {
        x86_end_if_without_else(selection);
    }
}

static void scatter(x86_selection *selection, const ir_instruction *store) {
    machine_instruction address = address_by_lane(selection, store);
    address.operands[X86_MASK] = x86_vector(selection, store->operands[3]);
    x86_add_store(selection, X86_VPSCATTERDD, address, x86_vector(selection, store->operands[2]));
}

void x86_select_store(x86_selection *selection, ir_value value) {
    const ir_instruction *store = &selection->instructions[value];
    if (store->opcode == IR_STORE_LANES) {
        machine_instruction address = x86_address_of_vector(selection, store);
        x86_add_store(selection, X86_VMOVUPS_STORE, address,
                      x86_vector(selection, store->operands[1]));
    } else if (store->opcode == IR_STORE_QUAD) {
        store_quads(selection, store);
    } else if (x86_is_uniform(selection, store->operands[1]) &&
               x86_is_uniform(selection, store->operands[2])) {
        store_once(selection, store);
    } else if (selection->is_avx512) {
        scatter(selection, store);
    } else {
        x86_store_by_lane(selection, store);
    }
}

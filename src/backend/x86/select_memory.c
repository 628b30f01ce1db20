/* Selects loads and stores.
 *
 * One lane of a vector reaches a general register through memory: the vector is stored once, and
 * each lane is then a plain load, which keeps the shuffle units free. */
#include "backend/x86/selection.h"

enum {
    WORD_SIZE = 4,
    /* In instructions. Reading an offset again is cheaper than holding a register for long. */
    OFFSET_LIFETIME = 48,
};

/* Constants join the displacement while it fits. The offset may be IR_NONE. */
static machine_instruction uniform_address(x86_selection *selection, ir_value pointer,
                                           ir_value offset, uint32_t displacement) {
    const ir_instruction *sum = &selection->instructions[pointer];
    if (sum->opcode == IR_POINTER_ADD && x86_is_constant(selection, sum->operands[1]) &&
        (uint64_t)displacement + x86_bits(selection, sum->operands[1]) <= INT32_MAX) {
        displacement += x86_bits(selection, sum->operands[1]);
        pointer = sum->operands[0];
    }
    if (x86_is_constant(selection, offset) &&
        (uint64_t)displacement + x86_bits(selection, offset) <= INT32_MAX) {
        displacement += x86_bits(selection, offset);
        offset = IR_NONE;
    }

    machine_instruction address = {.displacement = (int32_t)displacement};
    address.operands[X86_BASE] = x86_general(selection, pointer);
    address.operands[X86_INDEX] = x86_general(selection, offset);
    return address;
}

static machine_instruction address_of(x86_selection *selection, const ir_instruction *access,
                                      ir_value uniform_offset) {
    return uniform_address(selection, access->operands[0], uniform_offset, access->immediate);
}

static machine_value add_load(x86_selection *selection, x86_opcode opcode, machine_class class,
                              machine_instruction address) {
    address.opcode = (uint8_t)opcode;
    address.result = (uint8_t) class;
    return x86_add(selection, address);
}

static void add_store(x86_selection *selection, x86_opcode opcode, machine_instruction address,
                      machine_value value) {
    address.opcode = (uint8_t)opcode;
    address.has_effect = true;
    address.operands[X86_FIRST] = value;
    x86_add(selection, address);
}

static machine_value vector_or_zero(x86_selection *selection, ir_value value) {
    return value ? x86_vector(selection, value) : x86_constant(selection, MACHINE_VECTOR, 0);
}

/* Memory that holds the lanes of a word: where they were loaded from, or else a slot. */
static machine_instruction address_of_lanes(x86_selection *selection, ir_value value) {
    const ir_instruction *source = &selection->instructions[value];
    if (source->opcode == IR_LOAD_LANES && !(source->flags & IR_MUTABLE)) {
        return address_of(selection, source, IR_NONE);
    }
    machine_value vector = vector_or_zero(selection, value);
    if (selection->program.instructions[vector].kind == MACHINE_CONSTANT) {
        vector = x86_apply(selection, X86_VMOVUPS, MACHINE_VECTOR, vector, MACHINE_NONE);
    }
    return (machine_instruction){.in_slot = 1 << X86_BASE, .operands[X86_BASE] = vector};
}

static machine_value read_lane(x86_selection *selection, machine_instruction lanes, uint32_t lane) {
    lanes.displacement += (int32_t)(lane * WORD_SIZE);
    return add_load(selection, X86_MOV, MACHINE_GENERAL, lanes);
}

static machine_value read_offset(x86_selection *selection, ir_value offsets, uint32_t lane) {
    for (uint32_t i = 0; i < X86_REMEMBERED_OFFSETS; i++) {
        const x86_lane_offset *known = &selection->offsets[i];
        if (known->offsets == offsets && known->lane == lane &&
            known->general > selection->last_control &&
            selection->program.count - known->general < OFFSET_LIFETIME) {
            return known->general;
        }
    }
    machine_value general = read_lane(selection, address_of_lanes(selection, offsets), lane);
    selection->offsets[selection->next_offset++ % X86_REMEMBERED_OFFSETS] =
        (x86_lane_offset){offsets, lane, general};
    return general;
}

/* Its immediate is the quad's number, as the instructions that insert and extract one want. */
static machine_instruction address_of_quad(x86_selection *selection, const ir_instruction *access,
                                           uint32_t quad) {
    ir_value offsets = access->operands[1];
    bool is_uniform = x86_is_uniform(selection, offsets);
    machine_instruction address = address_of(selection, access, is_uniform ? offsets : IR_NONE);
    if (!is_uniform) {
        address.operands[X86_INDEX] =
            read_offset(selection, offsets, quad * IR_QUAD_LANES + access->lane);
    }
    address.immediate = quad;
    return address;
}

static machine_value load_quads(x86_selection *selection, const ir_instruction *load) {
    x86_opcode insert = selection->is_avx512 ? X86_VINSERTF32X4 : X86_VINSERTF128;
    machine_value quads = MACHINE_NONE;
    for (uint32_t quad = 0; quad < selection->source->lanes / IR_QUAD_LANES; quad++) {
        machine_instruction address = address_of_quad(selection, load, quad);
        address.operands[X86_FIRST] = quads;
        quads = add_load(selection, quad ? insert : X86_VMOVUPS_LOW, MACHINE_VECTOR, address);
    }
    return quads;
}

static void store_quads(x86_selection *selection, const ir_instruction *store) {
    x86_opcode extract = selection->is_avx512 ? X86_VEXTRACTF32X4 : X86_VEXTRACTF128;
    machine_value value = x86_vector(selection, store->operands[2]);
    for (uint32_t quad = 0; quad < selection->source->lanes / IR_QUAD_LANES; quad++) {
        add_store(selection, quad ? extract : X86_VMOVUPS_STORE_LOW,
                  address_of_quad(selection, store, quad), value);
    }
}

/* A gather or a scatter clears its mask as it goes, so that lives in a temporary. */
static machine_instruction address_by_lane(x86_selection *selection, const ir_instruction *access) {
    machine_instruction address = address_of(selection, access, IR_NONE);
    address.operands[X86_INDEX] = vector_or_zero(selection, access->operands[1]);
    address.temporary = selection->is_avx512 ? MACHINE_MASK : MACHINE_VECTOR;
    address.writes_early = true;
    /* Bochs rejects an index in zmm16 to zmm31. A rare move lets it run the very code that ships.
     */
    address.confined = selection->is_avx512 ? 1 << X86_INDEX : 0;
    return address;
}

static void load_word(x86_selection *selection, const ir_instruction *load, x86_value *forms) {
    if (!x86_is_uniform(selection, load->operands[1])) {
        x86_opcode gather = selection->is_avx512 ? X86_VPGATHERDD_MASKED : X86_VPGATHERDD;
        forms->vector =
            add_load(selection, gather, MACHINE_VECTOR, address_by_lane(selection, load));
        return;
    }
    machine_instruction address = address_of(selection, load, load->operands[1]);
    forms->vector = add_load(selection, X86_VBROADCASTSS, MACHINE_VECTOR, address);
    if (forms->needs_general) {
        forms->general = add_load(selection, X86_MOV, MACHINE_GENERAL, address);
    }
}

void x86_select_load(x86_selection *selection, ir_value value) {
    const ir_instruction *load = &selection->instructions[value];
    x86_value *forms = &selection->values[value];
    switch (load->opcode) {
    case IR_LOAD_POINTER:
        forms->general = add_load(selection, X86_MOV_WIDE, MACHINE_GENERAL,
                                  address_of(selection, load, IR_NONE));
        break;
    case IR_LOAD_LANES:
        forms->vector =
            add_load(selection, X86_VMOVUPS, MACHINE_VECTOR, address_of(selection, load, IR_NONE));
        break;
    case IR_LOAD_QUAD:
        forms->vector = load_quads(selection, load);
        break;
    default:
        load_word(selection, load, forms);
    }
}

static void end_if_without_else(x86_selection *selection) {
    x86_add_control(selection, MACHINE_ELSE, (x86_test){0});
    x86_add_control(selection, MACHINE_END_IF, (x86_test){0});
}

/* Every lane would store the same word in the same place. */
static void store_once(x86_selection *selection, const ir_instruction *store) {
    ir_value value = store->operands[2];
    ir_value condition = store->operands[3];
    if (condition) {
        x86_add_control(selection, MACHINE_IF, x86_test_any_lane(selection, condition));
    }

    machine_instruction address = address_of(selection, store, store->operands[1]);
    if (x86_is_constant(selection, value) || x86_is_scalar(selection, value)) {
        add_store(selection, X86_MOV_STORE, address, x86_general(selection, value));
    } else {
        add_store(selection, X86_VMOVSS_STORE, address, x86_vector(selection, value));
    }

    if (condition) {
        end_if_without_else(selection);
    }
}

static void scatter(x86_selection *selection, const ir_instruction *store) {
    machine_instruction address = address_by_lane(selection, store);
    address.operands[X86_MASK] = x86_vector(selection, store->operands[3]);
    add_store(selection, X86_VPSCATTERDD, address, x86_vector(selection, store->operands[2]));
}

/* What AVX2 needs to store one lane at a time. */
typedef struct lane_store {
    machine_instruction target, offsets, values;
} lane_store;

static void store_lane(x86_selection *selection, lane_store store, uint32_t lane) {
    store.target.operands[X86_INDEX] = read_lane(selection, store.offsets, lane);
    add_store(selection, X86_MOV_STORE, store.target, read_lane(selection, store.values, lane));
}

/* A loop over the set bits of the mask, from the lowest. */
static void store_chosen_lanes(x86_selection *selection, lane_store store, machine_value mask) {
    machine_value all = x86_apply(selection, X86_VMOVMSKPS, MACHINE_GENERAL, mask, MACHINE_NONE);
    x86_add_control(selection, MACHINE_IF, x86_test_nonzero(selection, all));
    x86_add_control(selection, MACHINE_LOOP, (x86_test){0});
    machine_value left = x86_add_merge(selection, MACHINE_GENERAL, all, MACHINE_NONE);

    machine_value lane = x86_apply(selection, X86_TZCNT, MACHINE_GENERAL, left, MACHINE_NONE);
    store.offsets.operands[X86_INDEX] = store.values.operands[X86_INDEX] = lane;
    store.offsets.variant = store.values.variant = X86_SCALES_INDEX;
    store_lane(selection, store, 0);

    machine_value rest = x86_apply(selection, X86_BLSR, MACHINE_GENERAL, left, MACHINE_NONE);
    selection->program.instructions[left].operands[MACHINE_FROM_BODY] = rest;
    x86_add_control(selection, MACHINE_END_LOOP, x86_test_nonzero(selection, rest));
    end_if_without_else(selection);
}

static void store_by_lane(x86_selection *selection, const ir_instruction *instruction) {
    lane_store store = {.target = address_of(selection, instruction, IR_NONE)};
    store.offsets = address_of_lanes(selection, instruction->operands[1]);
    store.values = address_of_lanes(selection, instruction->operands[2]);
    if (instruction->operands[3]) {
        store_chosen_lanes(selection, store, x86_vector(selection, instruction->operands[3]));
        return;
    }
    for (uint32_t lane = 0; lane < selection->source->lanes; lane++) {
        store_lane(selection, store, lane);
    }
}

void x86_select_store(x86_selection *selection, ir_value value) {
    const ir_instruction *store = &selection->instructions[value];
    if (store->opcode == IR_STORE_LANES) {
        machine_instruction address = address_of(selection, store, IR_NONE);
        add_store(selection, X86_VMOVUPS_STORE, address, x86_vector(selection, store->operands[1]));
    } else if (store->opcode == IR_STORE_QUAD) {
        store_quads(selection, store);
    } else if (x86_is_uniform(selection, store->operands[1]) &&
               x86_is_uniform(selection, store->operands[2])) {
        store_once(selection, store);
    } else if (selection->is_avx512) {
        scatter(selection, store);
    } else {
        store_by_lane(selection, store);
    }
}

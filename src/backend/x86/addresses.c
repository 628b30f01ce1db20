/* Builds addresses, and brings single lanes of a vector to general registers.
 *
 * A lane goes through memory: the vector is stored once, and each lane is then a plain load, which
 * keeps the shuffle units free. Often even the store is not needed, because the lane is a constant
 * or can be read from where the vector came from. */
#include "backend/x86/selection.h"

#include "ir/evaluate.h"

enum {
    WORD_SIZE = 4,
    /* In instructions. Reading a lane again is cheaper than holding an idle register for long. */
    LANE_LIFETIME = 48,
    SEARCH_DEPTH = 4,
};

static bool add_displacement(machine_instruction *address, uint32_t bytes) {
    bool fits = (int64_t)address->displacement + bytes <= INT32_MAX - BASE_CACHE_LINE;
    address->displacement += fits ? (int32_t)bytes : 0;
    return fits;
}

/* A constant joins the displacement while it fits. The offset may be IR_NONE. */
static void add_uniform_offset(x86_selection *selection, machine_instruction *address,
                               ir_value offset) {
    if (!x86_is_constant(selection, offset) ||
        !add_displacement(address, x86_bits(selection, offset))) {
        address->operands[X86_INDEX] = x86_general(selection, offset);
    }
}

static machine_instruction address_with_free_index(x86_selection *selection,
                                                   const ir_instruction *access) {
    machine_instruction address = {.displacement = (int32_t)access->immediate};
    ir_value pointer = access->operands[0];
    const ir_instruction *sum = &selection->instructions[pointer];
    if (sum->opcode == IR_POINTER_ADD && x86_is_constant(selection, sum->operands[1]) &&
        add_displacement(&address, x86_bits(selection, sum->operands[1]))) {
        pointer = sum->operands[0];
    }
    address.operands[X86_BASE] = x86_general(selection, pointer);
    return address;
}

machine_instruction x86_address(x86_selection *selection, const ir_instruction *access,
                                ir_value uniform_offset) {
    machine_instruction address = address_with_free_index(selection, access);
    add_uniform_offset(selection, &address, uniform_offset);
    return address;
}

machine_instruction x86_address_of_vector(x86_selection *selection, const ir_instruction *access) {
    ir_value pointer = access->operands[0];
    const ir_instruction *sum = &selection->instructions[pointer];
    if (sum->opcode != IR_POINTER_ADD || selection->values[pointer].use_count > 2 ||
        !x86_is_in_this_loop(selection, pointer)) {
        return address_with_free_index(selection, access);
    }
    machine_instruction address = {.displacement = (int32_t)access->immediate};
    address.operands[X86_BASE] = x86_general(selection, sum->operands[0]);
    add_uniform_offset(selection, &address, sum->operands[1]);
    return address;
}

static bool is_immutable(const ir_instruction *instruction, ir_opcode opcode) {
    return instruction->opcode == opcode && !(instruction->flags & IR_MUTABLE);
}

machine_instruction x86_address_of_lanes(x86_selection *selection, ir_value value) {
    const ir_instruction *source = &selection->instructions[value];
    if (is_immutable(source, IR_LOAD_LANES)) {
        return address_with_free_index(selection, source);
    }
    machine_value vector = x86_vector_or_zero(selection, value);
    if (selection->program.instructions[vector].kind == MACHINE_CONSTANT) {
        vector = x86_apply(selection, X86_VMOVUPS, MACHINE_VECTOR, vector, MACHINE_NONE);
    }
    return (machine_instruction){.in_slot = 1 << X86_BASE, .operands[X86_BASE] = vector};
}

/* Follows a lane back through shuffles. */
static x86_lane trace(const x86_selection *selection, x86_lane lane) {
    for (uint32_t depth = 0; depth < SEARCH_DEPTH; depth++) {
        const ir_instruction *source = &selection->instructions[lane.value];
        uint32_t place = lane.number % IR_QUAD_LANES;
        uint32_t quad = lane.number - place;
        if (source->opcode == IR_SHUFFLE) {
            lane = (x86_lane){source->operands[place / 2],
                              quad + (source->immediate >> 2 * place & 3)};
        } else if (source->opcode == IR_INTERLEAVE_LOW) {
            lane = (x86_lane){source->operands[place % 2], quad + place / 2};
        } else if (source->opcode == IR_INTERLEAVE_HIGH) {
            lane = (x86_lane){source->operands[place % 2], quad + place / 2 + 2};
        }
    }
    return lane;
}

/* Whether the lane is integer arithmetic on constants and its own number. IR_NONE is zero. */
static bool is_known(const x86_selection *selection, x86_lane lane, uint32_t depth,
                     uint32_t *bits) {
    const ir_instruction *source = &selection->instructions[lane.value];
    *bits = source->opcode == IR_LANE_INDEX ? lane.number : source->immediate;
    if (!lane.value || source->opcode == IR_CONSTANT || source->opcode == IR_LANE_INDEX) {
        return true;
    }
    if (source->opcode < IR_ADD || source->opcode > IR_AND_NOT || depth == SEARCH_DEPTH) {
        return false;
    }
    uint32_t operands[3] = {0};
    for (uint32_t i = 0; i < 2; i++) {
        x86_lane operand = {source->operands[i], lane.number};
        if (!is_known(selection, operand, depth + 1, &operands[i])) {
            return false;
        }
    }
    *bits = ir_evaluate_instruction(source, operands);
    return true;
}

/* The entry for a lane, or else the one that has been idle longest, emptied. */
static x86_read_lane *find_entry(x86_selection *selection, x86_lane lane) {
    x86_read_lane *idlest = selection->read_lanes;
    for (uint32_t i = 0; i < X86_REMEMBERED_LANES; i++) {
        x86_read_lane *entry = &selection->read_lanes[i];
        if (entry->lane.value == lane.value && entry->lane.number == lane.number &&
            entry->general > selection->last_control &&
            selection->program.count - entry->last_use < LANE_LIFETIME) {
            return entry;
        }
        idlest = entry->last_use < idlest->last_use ? entry : idlest;
    }
    *idlest = (x86_read_lane){.lane = lane};
    return idlest;
}

static void add_lane_offset(x86_selection *selection, machine_instruction *address, x86_lane offset,
                            uint32_t depth);

static machine_value read_lane(x86_selection *selection, x86_lane lane, uint32_t depth) {
    x86_read_lane *entry = find_entry(selection, lane);
    entry->last_use = selection->program.count;
    if (entry->general) {
        return entry->general;
    }

    const ir_instruction *source = &selection->instructions[lane.value];
    uint32_t place = lane.number;
    machine_instruction address;
    if (is_immutable(source, IR_LOAD_QUAD) && depth == 0) {
        place %= IR_QUAD_LANES;
        address = address_with_free_index(selection, source);
        x86_lane offset = {source->operands[1], lane.number - place + source->lane};
        add_lane_offset(selection, &address, offset, depth + 1);
    } else {
        address = x86_address_of_lanes(selection, lane.value);
    }
    address.displacement += (int32_t)(place * WORD_SIZE);
    machine_value general = x86_add_load(selection, X86_MOV, MACHINE_GENERAL, address);
    *entry = (x86_read_lane){lane, general, general};
    return general;
}

static machine_value find_lane(x86_selection *selection, x86_lane lane, uint32_t depth) {
    lane = trace(selection, lane);
    uint32_t bits;
    if (is_known(selection, lane, 0, &bits)) {
        return x86_constant(selection, MACHINE_GENERAL, bits);
    }
    machine_value general = selection->values[lane.value].general;
    return general ? general : read_lane(selection, lane, depth);
}

static void add_lane_offset(x86_selection *selection, machine_instruction *address, x86_lane offset,
                            uint32_t depth) {
    machine_value general = find_lane(selection, offset, depth);
    const machine_instruction *source = &selection->program.instructions[general];
    if (source->kind != MACHINE_CONSTANT || !add_displacement(address, source->immediate)) {
        address->operands[X86_INDEX] = general;
    }
}

machine_value x86_general_of_lane(x86_selection *selection, x86_lane lane) {
    return find_lane(selection, lane, 0);
}

machine_instruction x86_address_in_lane(x86_selection *selection, const ir_instruction *access,
                                        uint32_t lane) {
    machine_instruction address = address_with_free_index(selection, access);
    add_lane_offset(selection, &address, (x86_lane){access->operands[1], lane}, 0);
    return address;
}

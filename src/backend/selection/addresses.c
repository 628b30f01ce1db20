/* Builds addresses, and brings single lanes of a vector to general registers.
 *
 * Often a lane is a constant, or can be read from where the vector came from. Otherwise the target
 * extracts it, or it goes through memory: the vector is stored once, and each lane is then a plain
 * load, which keeps the shuffle units free. */
#include "backend/selection/selection.h"

#include "ir/evaluate.h"

enum {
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
static void add_uniform_offset(selector *selection, machine_instruction *address, ir_value offset) {
    if (!selection_is_constant(selection, offset) ||
        !add_displacement(address, selection_bits(selection, offset))) {
        address->operands[MACHINE_INDEX] = selection_general(selection, offset);
    }
}

static machine_instruction address_with_free_index(selector *selection,
                                                   const ir_instruction *access) {
    machine_instruction address = {.displacement = (int32_t)access->immediate};
    ir_value pointer = access->operands[0];
    const ir_instruction *sum = &selection->instructions[pointer];
    if (sum->opcode == IR_POINTER_ADD && selection_is_constant(selection, sum->operands[1]) &&
        add_displacement(&address, selection_bits(selection, sum->operands[1]))) {
        pointer = sum->operands[0];
    }
    address.operands[MACHINE_BASE] = selection_general(selection, pointer);
    return address;
}

machine_instruction selection_address(selector *selection, const ir_instruction *access,
                                      ir_value uniform_offset) {
    machine_instruction address = address_with_free_index(selection, access);
    add_uniform_offset(selection, &address, uniform_offset);
    return address;
}

machine_instruction selection_address_of_vector(selector *selection, const ir_instruction *access) {
    ir_value pointer = access->operands[0];
    const ir_instruction *sum = &selection->instructions[pointer];
    if (sum->opcode != IR_POINTER_ADD || selection->values[pointer].use_count > 2 ||
        !selection_is_in_this_loop(selection, pointer)) {
        return address_with_free_index(selection, access);
    }
    machine_instruction address = {.displacement = (int32_t)access->immediate};
    address.operands[MACHINE_BASE] = selection_general(selection, sum->operands[0]);
    add_uniform_offset(selection, &address, sum->operands[1]);
    return address;
}

static bool is_immutable(const ir_instruction *instruction, ir_opcode opcode) {
    return instruction->opcode == opcode && !(instruction->flags & IR_MUTABLE);
}

machine_instruction selection_address_of_lanes(selector *selection, ir_value value) {
    const ir_instruction *source = &selection->instructions[value];
    if (is_immutable(source, IR_LOAD_LANES)) {
        return address_with_free_index(selection, source);
    }
    machine_value vector = selection_vector_or_zero(selection, value);
    if (selection->program.instructions[vector].kind == MACHINE_CONSTANT) {
        vector = selection_apply(selection, selection->target->copy_vector, MACHINE_VECTOR, vector,
                                 MACHINE_NONE);
    }
    return (machine_instruction){.in_slot = 1 << MACHINE_BASE, .operands[MACHINE_BASE] = vector};
}

/* Follows a lane back through shuffles. */
static selection_lane trace(const selector *selection, selection_lane lane) {
    for (uint32_t depth = 0; depth < SEARCH_DEPTH; depth++) {
        const ir_instruction *source = &selection->instructions[lane.value];
        uint32_t place = lane.number % IR_QUAD_LANES;
        uint32_t quad = lane.number - place;
        if (source->opcode == IR_SHUFFLE) {
            lane = (selection_lane){source->operands[place / 2],
                                    quad + (source->immediate >> 2 * place & 3)};
        } else if (source->opcode == IR_INTERLEAVE_LOW) {
            lane = (selection_lane){source->operands[place % 2], quad + place / 2};
        } else if (source->opcode == IR_INTERLEAVE_HIGH) {
            lane = (selection_lane){source->operands[place % 2], quad + place / 2 + 2};
        }
    }
    return lane;
}

/* Whether the lane is integer arithmetic on constants and its own number. IR_NONE is zero. */
static bool is_known(const selector *selection, selection_lane lane, uint32_t depth,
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
        selection_lane operand = {source->operands[i], lane.number};
        if (!is_known(selection, operand, depth + 1, &operands[i])) {
            return false;
        }
    }
    *bits = ir_evaluate_instruction(source, operands);
    return true;
}

/* The entry for a lane, or else the one that has been idle longest, emptied. */
static selection_read_lane *find_entry(selector *selection, selection_lane lane) {
    selection_read_lane *idlest = selection->read_lanes;
    for (uint32_t i = 0; i < SELECTION_REMEMBERED_LANES; i++) {
        selection_read_lane *entry = &selection->read_lanes[i];
        if (entry->lane.value == lane.value && entry->lane.number == lane.number &&
            entry->general > selection->last_control &&
            selection->program.count - entry->last_use < LANE_LIFETIME) {
            return entry;
        }
        idlest = entry->last_use < idlest->last_use ? entry : idlest;
    }
    *idlest = (selection_read_lane){.lane = lane};
    return idlest;
}

static void add_lane_offset(selector *selection, machine_instruction *address,
                            selection_lane offset, uint32_t depth);

static machine_value fetch_lane(selector *selection, selection_lane lane, uint32_t depth) {
    const selection_target *target = selection->target;
    const ir_instruction *source = &selection->instructions[lane.value];
    uint32_t place = lane.number;
    machine_instruction address;
    if (is_immutable(source, IR_LOAD_QUAD) && depth == 0) {
        place %= IR_QUAD_LANES;
        address = address_with_free_index(selection, source);
        selection_lane offset = {source->operands[1], lane.number - place + source->lane};
        add_lane_offset(selection, &address, offset, depth + 1);
    } else if (target->extract_lane && !is_immutable(source, IR_LOAD_LANES)) {
        return target->extract_lane(selection, selection_vector(selection, lane.value), place);
    } else {
        address = selection_address_of_lanes(selection, lane.value);
    }
    address.displacement += (int32_t)(place * IR_WORD_SIZE);
    return selection_add_load(selection, target->load_word, MACHINE_GENERAL, address);
}

static machine_value read_lane(selector *selection, selection_lane lane, uint32_t depth) {
    selection_read_lane *entry = find_entry(selection, lane);
    entry->last_use = selection->program.count;
    if (!entry->general) {
        machine_value general = fetch_lane(selection, lane, depth);
        *entry = (selection_read_lane){lane, general, general};
    }
    return entry->general;
}

static machine_value find_lane(selector *selection, selection_lane lane, uint32_t depth) {
    lane = trace(selection, lane);
    uint32_t bits;
    if (is_known(selection, lane, 0, &bits)) {
        return selection_constant(selection, MACHINE_GENERAL, bits);
    }
    machine_value general = selection->values[lane.value].general;
    return general ? general : read_lane(selection, lane, depth);
}

static void add_lane_offset(selector *selection, machine_instruction *address,
                            selection_lane offset, uint32_t depth) {
    machine_value general = find_lane(selection, offset, depth);
    const machine_instruction *source = &selection->program.instructions[general];
    if (source->kind != MACHINE_CONSTANT || !add_displacement(address, source->immediate)) {
        address->operands[MACHINE_INDEX] = general;
    }
}

machine_value selection_general_of_lane(selector *selection, selection_lane lane) {
    return find_lane(selection, lane, 0);
}

machine_instruction selection_address_in_lane(selector *selection, const ir_instruction *access,
                                              uint32_t lane) {
    machine_instruction address = address_with_free_index(selection, access);
    add_lane_offset(selection, &address, (selection_lane){access->operands[1], lane}, 0);
    return address;
}

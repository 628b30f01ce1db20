/* Instruction selection, as far as it is the same for every processor. A target says what differs
 * in a selection_target, and builds its instructions with the functions here.
 *
 * An IR value has a vector form, and a general one too if an address or a branch needs it. Both are
 * made where the value is, so that a conversion never lands in a deeper loop, and
 * machine_remove_unused drops whichever goes unused.
 *
 * A general register holds a pointer, or a word with zeros above it. A bool is a word of all ones
 * or all zeros there, and a vector of such words unless the target has mask registers.
 *
 * A selector belongs to one compile, and allocates only from that compile's arena. */
#pragma once

#include "backend/machine.h"
#include "ir/ir.h"

typedef struct selection_forms {
    machine_value vector;
    machine_value general;
    machine_value derived; /* A form of the target's own, which it may keep here. */
    uint8_t use_count;     /* Up to three. */
    bool needs_general;
} selection_forms;

typedef struct selection_lane {
    ir_value value;
    uint32_t number;
} selection_lane;

/* A lane that was lately read into a general register. */
typedef struct selection_read_lane {
    selection_lane lane;
    machine_value general;
    machine_value last_use;
} selection_read_lane;

enum {
    SELECTION_REMEMBERED_LANES = 8
};

typedef struct selector {
    const ir_program *source;
    const ir_instruction *instructions;
    const struct selection_target *target;
    machine_class bool_class;
    selection_forms *values;
    machine_program program;

    machine_value *constants; /* A hash table. */
    uint32_t constant_count, constant_capacity;

    machine_value patterns[MACHINE_PATTERN_COUNT];

    ir_value *loops; /* The LOOPs around the present instruction. */
    uint32_t loop_count, loop_capacity;
    machine_value last_control;
    machine_value last_barrier; /* Control, or a store. */
    selection_read_lane read_lanes[SELECTION_REMEMBERED_LANES];
} selector;

/* Condition flags, and the test of them that holds when a bool is true. Flipping the lowest bit
 * of a condition gives the opposite. */
typedef struct selection_test {
    machine_value flags;
    uint8_t condition;
} selection_test;

/* An address is an instruction that lacks its opcode. */
typedef struct selection_target {
    uint8_t argument_registers[IR_MAX_ARGUMENTS];

    /* Opcodes. A word goes to or from a general register, an element from a vector's first lane. */
    uint8_t load_word, load_pointer, load_vector, load_to_every_lane;
    uint8_t store_word, store_element, store_vector;
    uint8_t take_address, copy_vector, signed_greater, fence, prefetch;

    /* Adapts an operation that is about to be added, and gives it the allocator's constraints. */
    void (*constrain)(selector *selection, machine_instruction *operation);

    /* Vectors. */
    machine_value (*compute)(selector *selection, ir_value value);
    machine_value (*gather)(selector *selection, const ir_instruction *load);
    void (*scatter)(selector *selection, const ir_instruction *store);
    machine_value (*load_quads)(selector *selection, const ir_instruction *load);
    void (*store_quads)(selector *selection, const ir_instruction *store);

    /* General registers. `combine` has no minimum or maximum to do, and only constant shifts. */
    machine_value (*combine)(selector *selection, ir_opcode opcode, machine_value a,
                             machine_value b);
    selection_test (*compare)(selector *selection, ir_opcode opcode, machine_value a,
                              machine_value b);
    machine_value (*choose)(selector *selection, selection_test test, machine_value if_true,
                            machine_value if_false);
    machine_value (*bool_from_flags)(selector *selection, selection_test test);
    /* The number of the lowest bit that is set, and the word without that bit. */
    machine_value (*lowest_bit)(selector *selection, machine_value bits);
    machine_value (*other_bits)(selector *selection, machine_value bits);
    /* Both give the old word. */
    machine_value (*fetch_and_add)(selector *selection, machine_instruction address,
                                   machine_value amount);
    machine_value (*compare_exchange)(selector *selection, machine_instruction address,
                                      machine_value expected, machine_value desired);

    /* From one to the other. The first two each make one form of a uniform value. */
    machine_value (*spread)(selector *selection, ir_value value);
    machine_value (*extract)(selector *selection, ir_value value);
    /* NULL where a lane had better go through memory. */
    machine_value (*extract_lane)(selector *selection, machine_value vector, uint32_t lane);
    selection_test (*test_any_lane)(selector *selection, machine_value lanes);
    /* A bit for each lane where a bool holds. */
    machine_value (*lane_bits)(selector *selection, machine_value lanes);
} selection_target;

/* `bool_class` is MACHINE_VECTOR or MACHINE_MASK. */
machine_program selection_run(const ir_program *program, const selection_target *target,
                              machine_class bool_class, base_arena *arena);

static inline selection_test selection_opposite(selection_test test) {
    return (selection_test){test.flags, test.condition ^ 1};
}

static inline bool selection_is_constant(const selector *selection, ir_value value) {
    return selection->instructions[value].opcode == IR_CONSTANT;
}

static inline bool selection_is_uniform(const selector *selection, ir_value value) {
    return !value || selection_is_constant(selection, value) ||
           selection->instructions[value].flags & IR_IS_UNIFORM;
}

/* A constant's word. */
static inline uint32_t selection_bits(const selector *selection, ir_value value) {
    const ir_instruction *constant = &selection->instructions[value];
    return constant->type == IR_TYPE_BOOL ? 0 - constant->immediate : constant->immediate;
}

static inline bool selection_equals(const selector *selection, ir_value value, uint32_t bits) {
    return selection_is_constant(selection, value) && selection_bits(selection, value) == bits;
}

/* If the word is another shifted right by 16, this replaces it with that other. */
static inline bool selection_strip_high_half(const selector *selection, ir_value *word) {
    const ir_instruction *shift = &selection->instructions[*word];
    bool is_high =
        shift->opcode == IR_SHIFT_RIGHT && selection_equals(selection, shift->operands[1], 16);
    *word = is_high ? shift->operands[0] : *word;
    return is_high;
}

/* Whether making the value again here would be no more frequent. */
static inline bool selection_is_in_this_loop(const selector *selection, ir_value value) {
    return !selection->loop_count || value > selection->loops[selection->loop_count - 1];
}

static inline machine_class selection_vector_class(const selector *selection, ir_value value) {
    bool is_bool = selection->instructions[value].type == IR_TYPE_BOOL;
    return is_bool ? selection->bool_class : MACHINE_VECTOR;
}

/* Whether a general register's value is a constant, and which. */
static inline bool selection_is_immediate(const selector *selection, machine_value general,
                                          uint32_t *bits) {
    *bits = selection->program.instructions[general].immediate;
    return selection->program.instructions[general].kind == MACHINE_CONSTANT;
}

/* placement.c */
void selection_place_values(selector *selection);
/* Whether general registers compute the value. Otherwise its general form is a conversion. */
bool selection_is_scalar(const selector *selection, ir_value value);

/* operations.c */
machine_value selection_constant(selector *selection, machine_class class, uint32_t bits);
machine_value selection_pattern(selector *selection, machine_pattern which);
machine_value selection_vector(selector *selection, ir_value value);
machine_value selection_vector_or_zero(selector *selection, ir_value value);
machine_value selection_general(selector *selection, ir_value value);
/* Adds an operation, with the constraints that the target gives it. */
machine_value selection_add(selector *selection, machine_instruction operation);
machine_value selection_apply(selector *selection, uint8_t opcode, machine_class result,
                              machine_value first, machine_value second);
machine_value selection_apply_immediate(selector *selection, uint8_t opcode, machine_class result,
                                        machine_value operand, uint32_t immediate);
machine_value selection_add_load(selector *selection, uint8_t opcode, machine_class result,
                                 machine_instruction address);
void selection_add_store(selector *selection, uint8_t opcode, machine_instruction address,
                         machine_value value);
/* The operation that makes `value`, if it may move into its one user, which is added next. */
const machine_instruction *selection_movable(const selector *selection, machine_value value);
/* `test` is for MACHINE_IF and MACHINE_END_LOOP. */
void selection_add_control(selector *selection, machine_kind kind, selection_test test);
void selection_end_if_without_else(selector *selection);
machine_value selection_add_merge(selector *selection, machine_class class, machine_value first,
                                  machine_value second);

/* addresses.c: `access` is a load or a store. */
machine_instruction selection_address(selector *selection, const ir_instruction *access,
                                      ir_value uniform_offset);
/* Of an IR_LOAD_LANES or an IR_STORE_LANES. */
machine_instruction selection_address_of_vector(selector *selection, const ir_instruction *access);
machine_instruction selection_address_in_lane(selector *selection, const ir_instruction *access,
                                              uint32_t lane);
/* Memory that holds the lanes of a word, with no index: where they came from, or else a slot. */
machine_instruction selection_address_of_lanes(selector *selection, ir_value value);
machine_value selection_general_of_lane(selector *selection, selection_lane lane);

/* scalar.c */
machine_value selection_of_scalar(selector *selection, ir_value value);
/* Integer arithmetic on general registers. */
machine_value selection_combine(selector *selection, ir_opcode opcode, machine_value a,
                                machine_value b);
/* Sets the flags by a uniform bool, for the very next instruction. */
selection_test selection_test_bool(selector *selection, ir_value condition);
selection_test selection_test_any_lane(selector *selection, ir_value condition);
selection_test selection_test_nonzero(selector *selection, machine_value general);

/* memory.c: the first sets the forms of a load. */
void selection_of_load(selector *selection, ir_value value);
void selection_of_store(selector *selection, ir_value value);

/* by_lane.c */
void selection_store_by_lane(selector *selection, const ir_instruction *store);
machine_value selection_of_atomic(selector *selection, const ir_instruction *atomic);

/* What the files of instruction selection share.
 *
 * An IR value has a vector form, and a general one too if an address or a branch needs it. Both are
 * made where the value is, so that a conversion never lands in a deeper loop, and
 * machine_remove_unused drops whichever goes unused. */
#pragma once

#include "backend/x86/target.h"

typedef struct x86_value {
    machine_value vector; /* A bool's is a mask on AVX-512. */
    machine_value general;
    machine_value halves_apart; /* On AVX2: its lanes' low halves and high halves, by quads. */
    uint8_t use_count;          /* Up to three. */
    bool needs_general;
} x86_value;

typedef struct x86_lane {
    ir_value value;
    uint32_t number;
} x86_lane;

/* A lane that was lately read into a general register. */
typedef struct x86_read_lane {
    x86_lane lane;
    machine_value general;
    machine_value last_use;
} x86_read_lane;

enum {
    X86_REMEMBERED_LANES = 8
};

typedef struct x86_selection {
    const ir_program *source;
    const ir_instruction *instructions;
    bool is_avx512;
    x86_value *values;
    machine_program program;

    machine_value *constants; /* A hash table. */
    uint32_t constant_count, constant_capacity;

    machine_value patterns[X86_PATTERN_COUNT];

    ir_value *loops; /* The LOOPs around the present instruction. */
    uint32_t loop_count, loop_capacity;
    machine_value last_control;
    machine_value last_barrier; /* Control, or a store. */
    x86_read_lane read_lanes[X86_REMEMBERED_LANES];
} x86_selection;

/* Condition flags, and the test of them that holds when a bool is true. */
typedef struct x86_test {
    machine_value flags;
    uint8_t condition;
} x86_test;

static inline bool x86_is_constant(const x86_selection *selection, ir_value value) {
    return selection->instructions[value].opcode == IR_CONSTANT;
}

static inline bool x86_is_uniform(const x86_selection *selection, ir_value value) {
    return !value || x86_is_constant(selection, value) ||
           selection->instructions[value].flags & IR_IS_UNIFORM;
}

/* A constant's word. */
static inline uint32_t x86_bits(const x86_selection *selection, ir_value value) {
    const ir_instruction *constant = &selection->instructions[value];
    return constant->type == IR_TYPE_BOOL ? 0 - constant->immediate : constant->immediate;
}

static inline bool x86_equals(const x86_selection *selection, ir_value value, uint32_t bits) {
    return x86_is_constant(selection, value) && x86_bits(selection, value) == bits;
}

/* Whether making the value again here would be no more frequent. */
static inline bool x86_is_in_this_loop(const x86_selection *selection, ir_value value) {
    return !selection->loop_count || value > selection->loops[selection->loop_count - 1];
}

static inline machine_class x86_vector_class(const x86_selection *selection, ir_value value) {
    bool is_mask = selection->is_avx512 && selection->instructions[value].type == IR_TYPE_BOOL;
    return is_mask ? MACHINE_MASK : MACHINE_VECTOR;
}

/* placement.c */
void x86_place_values(x86_selection *selection);
/* Whether general registers compute the value. Otherwise its general form is a conversion. */
bool x86_is_scalar(const x86_selection *selection, ir_value value);

/* operations.c */
machine_value x86_constant(x86_selection *selection, machine_class class, uint32_t bits);
machine_value x86_vector(x86_selection *selection, ir_value value);
machine_value x86_vector_or_zero(x86_selection *selection, ir_value value);
machine_value x86_general(x86_selection *selection, ir_value value);
/* Adds an operation, with the constraints that its row implies. */
machine_value x86_add(x86_selection *selection, machine_instruction operation);
machine_value x86_apply(x86_selection *selection, x86_opcode opcode, machine_class result,
                        machine_value first, machine_value second);
machine_value x86_add_load(x86_selection *selection, x86_opcode opcode, machine_class result,
                           machine_instruction address);
void x86_add_store(x86_selection *selection, x86_opcode opcode, machine_instruction address,
                   machine_value value);
/* The operation that makes `value`, if it may move into its one user, which is added next. */
const machine_instruction *x86_movable(const x86_selection *selection, machine_value value);
/* `test` is for MACHINE_IF and MACHINE_END_LOOP. */
void x86_add_control(x86_selection *selection, machine_kind kind, x86_test test);
void x86_end_if_without_else(x86_selection *selection);
machine_value x86_add_merge(x86_selection *selection, machine_class class, machine_value first,
                            machine_value second);

/* addresses.c: an address is an instruction that lacks its opcode. `access` is a load or a store.
 */
machine_instruction x86_address(x86_selection *selection, const ir_instruction *access,
                                ir_value uniform_offset);
/* Of an IR_LOAD_LANES or an IR_STORE_LANES. */
machine_instruction x86_address_of_vector(x86_selection *selection, const ir_instruction *access);
machine_instruction x86_address_in_lane(x86_selection *selection, const ir_instruction *access,
                                        uint32_t lane);
/* Memory that holds the lanes of a word, with no index: where they came from, or else a slot. */
machine_instruction x86_address_of_lanes(x86_selection *selection, ir_value value);
machine_value x86_general_of_lane(x86_selection *selection, x86_lane lane);

/* select_vector.c */
machine_value x86_select_vector(x86_selection *selection, ir_value value);

/* select_scalar.c */
machine_value x86_select_scalar(x86_selection *selection, ir_value value);
/* A minimum, a maximum or a bitwise operation, on general registers. */
machine_value x86_combine_words(x86_selection *selection, ir_opcode opcode, machine_value a,
                                machine_value b);
/* Sets the flags by a uniform bool, for the very next instruction. */
x86_test x86_test_bool(x86_selection *selection, ir_value condition);
x86_test x86_test_any_lane(x86_selection *selection, ir_value condition);
x86_test x86_test_nonzero(x86_selection *selection, machine_value general);
/* A general register with a bit for each lane where a bool holds. */
machine_value x86_lane_bits(x86_selection *selection, machine_value lanes);
/* Each makes one form of a uniform value from the other. */
machine_value x86_spread(x86_selection *selection, ir_value value);
machine_value x86_extract(x86_selection *selection, ir_value value);

/* select_memory.c: sets the forms of a load. */
void x86_select_load(x86_selection *selection, ir_value value);
void x86_select_store(x86_selection *selection, ir_value value);

/* select_by_lane.c */
void x86_store_by_lane(x86_selection *selection, const ir_instruction *store);
machine_value x86_select_atomic(x86_selection *selection, const ir_instruction *atomic);

/* What the allocator's files share. A position is the index of an instruction. */
#pragma once

#include "backend/allocator/allocator.h"

#define ALLOCATOR_NEVER UINT32_MAX

typedef struct allocator_value {
    /* Its uses still to come are uses[next_use] up to uses[end_use], which is ALLOCATOR_NEVER. */
    uint32_t next_use, end_use;
    uint32_t last_position; /* Of any use, reads of its slot included. */
    machine_value home;     /* Values with one home share a slot. */
    machine_value affinity; /* Values with one affinity had best share a register. */

    /* Each is a register or ALLOCATOR_IN_MEMORY. */
    uint8_t place;
    uint8_t previous_place;
    uint8_t merge_place;     /* Where the edges deliver a merge. */
    uint8_t preferred_place; /* For all values that have this one as their affinity. */
} allocator_value;

typedef struct allocator_file {
    allocator_registers occupied;
    machine_value holders[ALLOCATOR_REGISTER_COUNT];
} allocator_file;

/* A value that a loop uses and does not make. */
typedef struct allocator_invariant {
    struct allocator_invariant *next;
    machine_value value;
    uint32_t benefit;
} allocator_invariant;

/* An `if` or a loop. */
typedef struct allocator_region {
    struct allocator_region *next; /* In order of their starts. */
    struct allocator_region *parent;
    struct allocator_region *outer_loop;
    struct allocator_region *outer_then; /* The nearest `if` whose first arm holds this region. */
    uint32_t start, middle, end;         /* `middle` is the ELSE, and zero in a loop. */

    allocator_invariant *invariants;
    bool has_inner_loop;
    /* The most values made in the loop that are alive at once. */
    uint32_t pressure[MACHINE_CLASS_COUNT];
    uint32_t passing_through[MACHINE_CLASS_COUNT];

    /* What the registers hold, merges apart, at the loop's head. For an `if`: at the branch until
     * the first arm ends, and then at END_IF. */
    allocator_file file;
    allocator_registers awaited; /* By the region's edges, so that passing values avoid them. */
} allocator_region;

/* The pending moves of one edge that read and write a register or a home. */
typedef struct allocator_traffic {
    uint32_t readers;
    struct allocator_move *writer;
} allocator_traffic;

typedef struct allocator {
    const machine_program *program;
    const machine_instruction *instructions;
    const allocator_target *target;
    base_arena *arena;
    allocator_value *values;
    uint32_t *uses;
    allocator_region *regions;
    struct allocator_home *homes;
    allocator_traffic *traffic;
    struct allocator_move *moves;
    uint32_t move_capacity;

    uint32_t position;
    allocator_region *upcoming;             /* The next region to start. */
    allocator_region *region, *loop, *then; /* The innermost of each around `position`. */
    allocator_file file;
    uint32_t next_uses[ALLOCATOR_REGISTER_COUNT];

    allocator_plan plan;
    uint32_t step_capacity;
} allocator;

static inline machine_class allocator_class(const allocator *state, machine_value value) {
    return state->instructions[value].result;
}

static inline bool allocator_is_constant(const allocator *state, machine_value value) {
    return state->instructions[value].kind == MACHINE_CONSTANT;
}

static inline bool allocator_is_invariant(const allocator *state, const allocator_region *loop,
                                          machine_value value) {
    return value < loop->start || allocator_is_constant(state, value);
}

static inline allocator_registers allocator_set_of(uint8_t place) {
    return place == ALLOCATOR_IN_MEMORY ? 0 : allocator_bit(place);
}

/* lifetimes.c */
void allocator_find_lifetimes(allocator *state);
/* The next position after the present one that control can reach and that wants the value. */
uint32_t allocator_next_use(allocator *state, machine_value value);

/* slots.c */
void allocator_find_homes(allocator *state);
void allocator_spill(allocator *state, machine_value value);
void allocator_assign_slots(allocator *state);

/* registers.c */
void allocator_add_step(allocator *state, allocator_step step);
void allocator_add_move(allocator *state, machine_class moved_class, uint8_t to,
                        machine_value value, uint8_t from, machine_value source);
uint8_t allocator_find(const allocator_file *file, machine_value value);
/* One of `free`, or ALLOCATOR_IN_MEMORY if that is empty. */
uint8_t allocator_choose(const allocator *state, allocator_registers free, uint8_t hint);
void allocator_define(allocator *state, machine_value value, uint8_t place);
/* Replaces what the registers hold, and drops the values that are of no more use. */
void allocator_set_file(allocator *state, const allocator_file *file);
void allocator_operate(allocator *state);

/* moves.c: brings the registers to `file`, and gives each merge after `control` its operand. */
void allocator_cross_edge(allocator *state, const allocator_file *file, uint32_t control,
                          uint32_t operand);

/* control.c */
void allocator_begin_if(allocator *state);
void allocator_begin_else(allocator *state);
void allocator_end_if(allocator *state);
void allocator_begin_loop(allocator *state);
void allocator_end_loop(allocator *state);

/* What the interpreter runs: an array of steps, each a function and the slots that it works on. */
#pragma once

#include "backend/interpreter.h"

/* A uniform value fills every lane. A bool is 0 or 1. */
typedef union backend_slot {
    uint32_t words[BACKEND_INTERPRETER_LANES];
    char *pointer;
} backend_slot;

/* The first slots of scratch memory. The program's frame follows the last one. */
enum {
    BACKEND_SLOT_ZERO, /* Stands for an offset that is left out. */
    BACKEND_SLOT_TRUE, /* And for a condition. */
    BACKEND_SLOT_FRAME,
    BACKEND_SLOT_ARGUMENTS,
    BACKEND_FIXED_SLOTS = BACKEND_SLOT_ARGUMENTS + IR_MAX_ARGUMENTS,
};

typedef struct backend_step backend_step;

/* Returns the step to run next, or NULL at the end. */
typedef const backend_step *backend_action(const backend_step *step, backend_slot *slots);

/* The result's slot is never an operand's, except in a copy. */
struct backend_step {
    backend_action *action;
    uint32_t immediate; /* A jump's is the signed distance, in steps. */
    uint8_t opcode;
    uint8_t lane; /* Or the operation of an IR_ATOMIC. */
    uint32_t result;
    uint32_t operands[IR_MAX_OPERANDS];
};

/* For any instruction that makes a new value or stores one. */
backend_action *backend_action_for(const ir_instruction *instruction);
backend_action backend_copy_slot, backend_jump, backend_jump_unless, backend_stop;

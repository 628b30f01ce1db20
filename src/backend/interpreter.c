/* Translates a program into the interpreter's steps, and runs them.
 *
 * Each value has a slot of scratch memory until its last use, when the slot is free for another.
 * That keeps the working set in the first-level cache. Merges become copies on the edges. */
#include "backend/interpreter_steps.h"

#include "base/memory.h"
#include "ir/structure.h"

typedef struct interpreted_code {
    backend_code code;
    uint32_t slot_count;
    backend_step steps[];
} interpreted_code;

/* For each instruction. */
typedef struct record {
    uint32_t slot;
    uint32_t last_use;
    uint32_t loop_depth;
    /* For IF, ELSE and END_LOOP, their jump; for LOOP, the first step inside; for a LOOP_PHI, the
     * slot that its next value is copied from. */
    uint32_t step;
    uint32_t first_dying; /* A list of the values last used here. */
    uint32_t next_dying;
} record;

typedef struct translator {
    const ir_program *program;
    ir_place *places;
    record *records;
    uint32_t *stack; /* The open loops, and later the free slots. */
    uint32_t stack_size;
    interpreted_code *result;
    uint32_t step_count;
} translator;

static void run(const void *first, const void *second, const void *third, void *scratch,
                const backend_code *code) {
    const interpreted_code *interpreted = (const interpreted_code *)code;
    backend_slot *slots = scratch;
    for (uint32_t i = 0; i < BACKEND_INTERPRETER_LANES; i++) {
        slots[BACKEND_SLOT_ZERO].words[i] = 0;
        slots[BACKEND_SLOT_TRUE].words[i] = 1;
    }
    slots[BACKEND_SLOT_FRAME].pointer = (char *)&slots[interpreted->slot_count];
    slots[BACKEND_SLOT_ARGUMENTS].pointer = (char *)first;
    slots[BACKEND_SLOT_ARGUMENTS + 1].pointer = (char *)second;
    slots[BACKEND_SLOT_ARGUMENTS + 2].pointer = (char *)third;

    for (const backend_step *step = interpreted->steps; step;) {
        step = step->action(step, slots);
    }
}

static void destroy(backend_code *code) {
    base_free(code);
}

static void use(translator *state, ir_value value, uint32_t position) {
    record *used = &state->records[value];
    used->last_use = base_max_unsigned(used->last_use, position);
}

/* A value that a loop uses but does not make must last until that loop ends. */
static void use_operands(translator *state, ir_value user) {
    for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++) {
        ir_value value = state->program->instructions[user].operands[i];
        uint32_t position = ir_use_position(state->program, state->places, user, i);
        uint32_t depth = state->records[value].loop_depth;
        if (value < user && depth < state->stack_size && position > state->stack[depth]) {
            position = state->places[state->stack[depth]].partner;
        }
        use(state, value, position);
    }
}

static void find_last_uses(translator *state) {
    const ir_program *program = state->program;
    for (ir_value value = 1; value < program->count; value++) {
        ir_opcode opcode = program->instructions[value].opcode;
        state->records[value].loop_depth = state->stack_size;
        use(state, value, value);
        use_operands(state, value);
        if (opcode == IR_LOOP) {
            state->stack[state->stack_size++] = value;
        } else if (opcode == IR_END_LOOP) {
            state->stack_size--;
        } else if (opcode == IR_LOOP_PHI) {
            use(state, value, state->places[state->places[value].partner].partner);
        }
    }
    for (ir_value value = 1; value < program->count; value++) {
        record *end = &state->records[state->records[value].last_use];
        state->records[value].next_dying = end->first_dying;
        end->first_dying = value;
    }
}

static uint32_t take_slot(translator *state) {
    return state->stack_size ? state->stack[--state->stack_size] : state->result->slot_count++;
}

static void release_slots(translator *state, uint32_t position) {
    ir_value value = state->records[position].first_dying;
    for (; value; value = state->records[value].next_dying) {
        if (state->records[value].slot >= BACKEND_FIXED_SLOTS) {
            state->stack[state->stack_size++] = state->records[value].slot;
        }
    }
}

static uint32_t operand_slot(const translator *state, ir_value user, uint32_t operand) {
    return state->records[state->program->instructions[user].operands[operand]].slot;
}

static uint32_t emit(translator *state, backend_action *action, uint32_t result, uint32_t a) {
    state->result->steps[state->step_count] =
        (backend_step){.action = action, .result = result, .operands = {a}};
    return state->step_count++;
}

static void aim(translator *state, uint32_t jump, uint32_t target) {
    state->result->steps[jump].immediate = target - jump;
}

/* Copies one operand of each merge that follows `control` into that merge's slot. */
static void copy_edge(translator *state, uint32_t control, uint32_t operand) {
    uint32_t last = control + ir_merge_count(state->program, control);
    for (ir_value merge = control + 1; merge <= last; merge++) {
        if (operand == 0) {
            state->records[merge].slot = take_slot(state);
        }
        emit(state, backend_copy_slot, state->records[merge].slot,
             operand_slot(state, merge, operand));
    }
}

/* A LOOP_PHI that takes an earlier one's value would find it overwritten, so that is saved first.
 * The saving slot is taken for good: few loops need one. */
static void copy_back_edge(translator *state, uint32_t loop) {
    uint32_t last = loop + ir_merge_count(state->program, loop);
    for (ir_value phi = loop + 1; phi <= last; phi++) {
        ir_value next = state->program->instructions[phi].operands[1];
        uint32_t source = state->records[next].slot;
        if (next > loop && next < phi) {
            source = state->result->slot_count++;
            emit(state, backend_copy_slot, source, state->records[next].slot);
        }
        state->records[phi].step = source;
    }
    for (ir_value phi = loop + 1; phi <= last; phi++) {
        emit(state, backend_copy_slot, state->records[phi].slot, state->records[phi].step);
    }
}

static void translate_control(translator *state, uint32_t position) {
    record *records = state->records;
    uint32_t partner = state->places[position].partner;
    switch (state->program->instructions[position].opcode) {
    case IR_IF:
        records[position].step =
            emit(state, backend_jump_unless, 0, operand_slot(state, position, 0));
        break;
    case IR_ELSE:
        copy_edge(state, partner, 0);
        records[position].step = emit(state, backend_jump, 0, 0);
        aim(state, records[state->places[partner].partner].step, state->step_count);
        break;
    case IR_END_IF:
        copy_edge(state, position, 1);
        aim(state, records[state->places[partner].partner].step, state->step_count);
        break;
    case IR_LOOP:
        copy_edge(state, position, 0);
        records[position].step = state->step_count;
        break;
    default:
        records[position].step =
            emit(state, backend_jump_unless, 0, operand_slot(state, position, 0));
        copy_back_edge(state, partner);
        aim(state, emit(state, backend_jump, 0, 0), records[partner].step);
        aim(state, records[position].step, state->step_count);
        copy_edge(state, position, 0);
    }
}

static void translate_operation(translator *state, ir_value value) {
    const ir_instruction *instruction = &state->program->instructions[value];
    uint32_t *slot = &state->records[value].slot;
    if (instruction->opcode == IR_ARGUMENT || instruction->opcode == IR_FRAME) {
        *slot = instruction->opcode == IR_FRAME ? BACKEND_SLOT_FRAME
                                                : BACKEND_SLOT_ARGUMENTS + instruction->immediate;
        return;
    }
    *slot = instruction->type == IR_TYPE_VOID ? BACKEND_SLOT_ZERO : take_slot(state);
    backend_step *step = &state->result->steps[state->step_count++];
    *step = (backend_step){backend_action_for(instruction),
                           instruction->immediate,
                           instruction->opcode,
                           instruction->lane,
                           *slot,
                           {0}};
    for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++) {
        step->operands[i] = operand_slot(state, value, i);
    }
    if (instruction->opcode == IR_STORE && !instruction->operands[3]) {
        step->operands[3] = BACKEND_SLOT_TRUE;
    }
}

static void translate(translator *state) {
    const ir_program *program = state->program;
    interpreted_code *result = state->result;
    ir_find_places(program, state->places);
    find_last_uses(state);

    result->slot_count = BACKEND_FIXED_SLOTS;
    for (uint32_t i = 1; i < program->count; i++) {
        if (ir_has(&program->instructions[i], IR_CONTROL)) {
            translate_control(state, i);
        } else if (!ir_has(&program->instructions[i], IR_MERGES)) {
            translate_operation(state, i);
        }
        release_slots(state, i);
    }
    emit(state, backend_stop, 0, 0);

    size_t scratch_size = result->slot_count * sizeof(backend_slot) + program->frame_size;
    result->code = (backend_code){.entry = run, .destroy = destroy, .scratch_size = scratch_size};
}

/* Instruction 0 pays for the last step, and LOOP for END_LOOP's second. */
static size_t most_steps(const ir_program *program) {
    size_t count = 0;
    for (uint32_t i = 0; i < program->count; i++) {
        count += ir_has(&program->instructions[i], IR_MERGES) ? 3 : 1;
    }
    return count;
}

backend_code *backend_interpreter_compile(const ir_program *program) {
    translator state = {.program = program};
    state.places = base_allocate_array(program->count, sizeof *state.places);
    state.records = base_allocate_array(program->count, sizeof *state.records);
    state.stack = base_allocate_array(program->count, sizeof *state.stack);
    if (state.places && state.records && state.stack) {
        state.result =
            base_allocate(sizeof *state.result + most_steps(program) * sizeof(backend_step));
    }
    if (state.result) {
        translate(&state);
    }
    base_free(state.places);
    base_free(state.records);
    base_free(state.stack);
    return state.result ? &state.result->code : NULL;
}

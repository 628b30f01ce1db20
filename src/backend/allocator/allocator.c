/* The order of the work: lifetimes, homes, one walk that hands out registers, and slots. */
#include "backend/allocator/state.h"

static void allocate_instruction(allocator *state) {
    const machine_instruction *instruction = &state->instructions[state->position];
    switch (instruction->kind) {
    case MACHINE_ARGUMENT:
        allocator_define(state, state->position, (uint8_t)instruction->immediate);
        break;
    case MACHINE_OPERATION:
        allocator_operate(state);
        break;
    case MACHINE_IF:
        allocator_begin_if(state);
        break;
    case MACHINE_ELSE:
        allocator_begin_else(state);
        break;
    case MACHINE_END_IF:
        allocator_end_if(state);
        break;
    case MACHINE_LOOP:
        allocator_begin_loop(state);
        break;
    case MACHINE_END_LOOP:
        allocator_end_loop(state);
        break;
    default:
        break;
    }
}

static allocator begin(const machine_program *program, const allocator_target *target) {
    base_arena *arena = program->arena;
    allocator state = {
        .program = program,
        .instructions = program->instructions,
        .target = target,
        .arena = arena,
        .values = base_arena_array(arena, program->count, sizeof(allocator_value)),
        .plan.is_spilled = base_arena_array(arena, program->count, sizeof(bool)),
        .plan.slots = base_arena_array(arena, program->count, sizeof(uint32_t)),
    };
    state.plan.steps = machine_reserve(arena, NULL, &state.step_capacity,
                                       program->count + program->count / 4, sizeof(allocator_step));

    for (machine_value value = 0; value < program->count; value++) {
        state.values[value] = (allocator_value){
            .home = value,
            .place = ALLOCATOR_IN_MEMORY,
            .previous_place = ALLOCATOR_IN_MEMORY,
            .merge_place = ALLOCATOR_IN_MEMORY,
            .preferred_place = ALLOCATOR_IN_MEMORY,
        };
    }
    return state;
}

allocator_plan allocator_run(machine_program *program, const allocator_target *target) {
    machine_remove_unused(program);
    allocator state = begin(program, target);
    allocator_find_lifetimes(&state);
    allocator_find_homes(&state);

    state.upcoming = state.regions;
    for (state.position = MACHINE_FIRST_VALUE; state.position < program->count; state.position++) {
        allocate_instruction(&state);
    }

    allocator_assign_slots(&state);
    return state.plan;
}

/* Builds machine programs, and removes what is unused from them. */
#include "backend/machine.h"

machine_program machine_begin(base_arena *arena, uint32_t expected_count) {
    machine_program program = {.arena = arena, .count = MACHINE_FIRST_VALUE};
    program.instructions =
        machine_reserve(arena, NULL, &program.capacity, (size_t)expected_count + program.count,
                        sizeof(machine_instruction));
    return program;
}

machine_value machine_add(machine_program *program, const machine_instruction *instruction) {
    program->instructions =
        machine_reserve(program->arena, program->instructions, &program->capacity,
                        program->count + 1, sizeof *instruction);
    program->instructions[program->count] = *instruction;
    return program->count++;
}

uint32_t machine_constant_word(const machine_instruction *constant, uint32_t lane) {
    static const uint32_t halves_apart[] = {0x05040100, 0x0d0c0908, 0x07060302, 0x0f0e0b0a};
    if (!(constant->variant & MACHINE_IS_PATTERN)) {
        return constant->immediate;
    }
    switch (constant->immediate) {
    case MACHINE_LANE_NUMBERS:
        return lane;
    case MACHINE_LANE_BITS:
        return 1U << lane;
    default:
        return halves_apart[lane % BASE_COUNT(halves_apart)];
    }
}

machine_value machine_next_merge(const machine_program *program, machine_value previous) {
    for (machine_value value = previous + 1; value < program->count; value++) {
        machine_kind kind = program->instructions[value].kind;
        if (kind != MACHINE_NOTHING && kind != MACHINE_CONSTANT) {
            return kind == MACHINE_MERGE ? value : MACHINE_NONE;
        }
    }
    return MACHINE_NONE;
}

/* Only a loop's phis look forward. Keeping them all lets one backward sweep find the rest. */
static void keep_loop_phis(const machine_program *program, bool *used) {
    for (machine_value value = MACHINE_FIRST_VALUE; value < program->count; value++) {
        if (program->instructions[value].kind != MACHINE_LOOP) {
            continue;
        }
        MACHINE_EACH_MERGE(phi, program, value) {
            used[phi] = true;
            used[program->instructions[phi].operands[MACHINE_FROM_BODY]] = true;
        }
    }
}

static bool may_be_removed(const machine_instruction *instruction) {
    return instruction->kind == MACHINE_ARGUMENT || instruction->kind == MACHINE_MERGE ||
           (instruction->kind == MACHINE_OPERATION && !instruction->has_effect);
}

void machine_remove_unused(machine_program *program) {
    bool *used = base_arena_array(program->arena, program->count, sizeof *used);
    keep_loop_phis(program, used);

    for (machine_value value = program->count - 1; value >= MACHINE_FIRST_VALUE; value--) {
        machine_instruction *instruction = &program->instructions[value];
        if (!used[value] && may_be_removed(instruction)) {
            *instruction = (machine_instruction){.kind = MACHINE_NOTHING};
        }
        for (uint32_t i = 0; i < MACHINE_MAX_OPERANDS; i++) {
            used[instruction->operands[i]] = true;
        }
    }
}

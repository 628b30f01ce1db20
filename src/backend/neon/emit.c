/* Turns the allocator's steps into instructions, for the AAPCS64 calling convention.
 *
 * Scratch memory holds the slots and then the frame. A routine calls nothing, so the return address
 * stays in its register and needs no signature. */
#include "backend/neon/assembler.h"

enum {
    LOOP_ALIGNMENT = 16,
    STACK_ALIGNMENT = 16,
    SAVED_SIZE = 8,
};

typedef struct emitter {
    neon_assembler assembler;
    const machine_instruction *instructions;
    const allocator_plan *plan;
    size_t frame_offset;
    uint32_t *pooled; /* A constant's place in the pool, plus one. */
} emitter;

static uint8_t number_of(uint8_t place) {
    return place % NEON_FIRST_VECTOR;
}

static void emit(emitter *out, neon_instruction instruction) {
    neon_assemble(&out->assembler, instruction);
}

static void emit_access(emitter *out, neon_opcode opcode, uint8_t place, neon_address address) {
    neon_instruction access = {.opcode = (uint8_t)opcode, .d = number_of(place)};
    neon_assemble_access(&out->assembler, access, address);
}

static neon_address slot_of(const emitter *out, machine_value value) {
    return neon_at(NEON_SCRATCH_REGISTER, out->plan->slots[value]);
}

static neon_address in_pool(emitter *out, machine_value value) {
    if (!out->pooled[value]) {
        uint32_t words[NEON_LANES];
        for (uint32_t lane = 0; lane < NEON_LANES; lane++) {
            words[lane] = machine_constant_word(&out->instructions[value], lane);
        }
        out->pooled[value] = 1 + neon_add_to_pool(&out->assembler, words);
    }
    return neon_at(NEON_POOL_REGISTER, out->pooled[value] - 1);
}

static void emit_constant(emitter *out, uint8_t place, machine_value value) {
    const machine_instruction *constant = &out->instructions[value];
    bool is_inverted = constant->immediate > INT32_MAX;
    uint32_t byte = is_inverted ? ~constant->immediate : constant->immediate;
    if (constant->result == MACHINE_GENERAL) {
        neon_assemble_word(&out->assembler, place, constant->immediate);
    } else if (!(constant->variant & MACHINE_IS_PATTERN) && neon_fits(NEON_MOVI, byte)) {
        emit(out, (neon_instruction){is_inverted ? NEON_MVNI : NEON_MOVI, number_of(place),
                                     .immediate = (int32_t)byte});
    } else {
        emit_access(out, NEON_LOAD_VECTOR, place, in_pool(out, value));
    }
}

static void emit_spill(emitter *out, uint8_t place, machine_value value) {
    emit_access(out, place < NEON_FIRST_VECTOR ? NEON_STORE_WIDE : NEON_STORE_VECTOR, place,
                slot_of(out, value));
}

static void emit_move(emitter *out, const allocator_step *step) {
    bool is_general = step->moved_class == MACHINE_GENERAL;
    uint8_t from = step->operands[0];
    uint8_t to = step->result;
    if (to == ALLOCATOR_IN_MEMORY) {
        emit_spill(out, from, step->value);
    } else if (from != ALLOCATOR_IN_MEMORY) {
        emit(out, is_general
                      ? (neon_instruction){NEON_MOV_WIDE, to, .m = from}
                      : (neon_instruction){NEON_MOV_LANES, number_of(to), .n = number_of(from)});
    } else if (out->instructions[step->source].kind == MACHINE_CONSTANT) {
        emit_constant(out, to, step->source);
    } else {
        emit_access(out, is_general ? NEON_LOAD_WIDE : NEON_LOAD_VECTOR, to,
                    slot_of(out, step->source));
    }
}

static neon_address address_of(const emitter *out, const allocator_step *step) {
    const machine_instruction *operation = &out->instructions[step->value];
    if (operation->variant & MACHINE_IS_FRAME) {
        return neon_at(NEON_SCRATCH_REGISTER, out->frame_offset);
    }
    neon_address address = operation->in_slot ? slot_of(out, operation->operands[MACHINE_BASE])
                                              : neon_at(step->operands[MACHINE_BASE], 0);
    address.displacement += operation->displacement;
    if (operation->operands[MACHINE_INDEX]) {
        address.index = step->operands[MACHINE_INDEX];
        address.scales_index = operation->variant & MACHINE_SCALES_INDEX;
    }
    return address;
}

static void emit_address(emitter *out, const allocator_step *step) {
    uint8_t holder = neon_assemble_address(&out->assembler, step->result, address_of(out, step));
    if (holder != step->result) {
        emit(out, (neon_instruction){NEON_MOV_WIDE, step->result, .m = holder});
    }
}

/* Armv8.0 has no atomic arithmetic, only a store that fails if the word may have changed since its
 * load. Any other access to memory between the two, a spill say, could make it fail for ever. */
static void emit_atomic(emitter *out, const allocator_step *step) {
    bool adds = out->instructions[step->value].opcode == NEON_FETCH_AND_ADD;
    uint8_t address =
        neon_assemble_address(&out->assembler, NEON_SPARE_ADDRESS, address_of(out, step));
    uint8_t old = step->result;
    uint8_t operand = step->operands[MACHINE_A];

    int32_t start = (int32_t)out->assembler.line_count;
    emit(out, (neon_instruction){NEON_LDAXR, old, .n = address});
    if (adds) {
        emit(out, (neon_instruction){NEON_ADD, old, old, .m = operand});
    } else {
        emit(out, (neon_instruction){NEON_CMP, .n = old, .m = operand});
        emit(out, (neon_instruction){NEON_BRANCH, .condition = NEON_NOT_EQUAL,
                                     .immediate = 3 * NEON_INSTRUCTION_SIZE});
    }
    emit(out, (neon_instruction){NEON_STLXR, adds ? old : step->operands[MACHINE_B], address,
                                 .m = NEON_SPARE_WORD});
    int32_t back = (start - (int32_t)out->assembler.line_count) * NEON_INSTRUCTION_SIZE;
    emit(out, (neon_instruction){NEON_CBNZ, NEON_SPARE_WORD, .immediate = back});
    if (adds) {
        emit(out, (neon_instruction){NEON_SUB, old, old, .m = operand});
    }
}

static void emit_choice(emitter *out, const allocator_step *step) {
    uint8_t result = number_of(step->result);
    uint8_t condition = number_of(step->operands[MACHINE_A]);
    uint8_t if_true = number_of(step->operands[MACHINE_B]);
    uint8_t if_false = number_of(step->operands[MACHINE_C]);
    if (result == condition) {
        emit(out, (neon_instruction){NEON_BSL, result, if_true, .m = if_false});
    } else if (result == if_false) {
        emit(out, (neon_instruction){NEON_BIT, result, if_true, .m = condition});
    } else {
        emit(out, (neon_instruction){NEON_BIF, result, if_false, .m = condition});
    }
}

static void emit_row(emitter *out, const allocator_step *step) {
    const machine_instruction *operation = &out->instructions[step->value];
    uint8_t registers[1 + MACHINE_SOURCE_COUNT] = {number_of(step->result)};
    uint32_t count = neon_rows[operation->opcode].flags & (NEON_OVERWRITES | NEON_STORES) ? 0 : 1;
    for (uint32_t i = 0; i < MACHINE_SOURCE_COUNT; i++) {
        if (step->operands[i] != ALLOCATOR_IN_MEMORY) {
            registers[count++] = number_of(step->operands[i]);
        }
    }
    neon_instruction instruction = {
        .opcode = operation->opcode,
        .d = registers[0],
        .n = registers[1],
        .m = registers[2],
        .lane = operation->variant / NEON_LANE_UNIT,
        .condition = operation->condition,
        .immediate = (int32_t)operation->immediate,
    };
    if (operation->operands[MACHINE_BASE]) {
        neon_assemble_access(&out->assembler, instruction, address_of(out, step));
    } else {
        emit(out, instruction);
    }
}

static void emit_operation(emitter *out, const allocator_step *step) {
    switch (out->instructions[step->value].opcode) {
    case NEON_TAKE_ADDRESS:
        emit_address(out, step);
        break;
    case NEON_FETCH_AND_ADD:
    case NEON_COMPARE_EXCHANGE:
        emit_atomic(out, step);
        break;
    case NEON_BSL:
        emit_choice(out, step);
        break;
    default:
        emit_row(out, step);
    }
}

static void emit_step(emitter *out, const allocator_step *step) {
    switch (step->kind) {
    case ALLOCATOR_MOVE:
        emit_move(out, step);
        break;
    case ALLOCATOR_HOT_LABEL:
        neon_align_code(&out->assembler, LOOP_ALIGNMENT);
        /* fall through */
    case ALLOCATOR_LABEL:
        neon_place_label(&out->assembler, step->value);
        break;
    case ALLOCATOR_JUMP:
        neon_assemble_jump(&out->assembler, NEON_ALWAYS, step->value);
        break;
    case ALLOCATOR_JUMP_IF:
    case ALLOCATOR_JUMP_UNLESS:
        neon_assemble_jump(&out->assembler, allocator_jump_condition(step, out->instructions),
                           step->value);
        break;
    case ALLOCATOR_OPERATE:
        emit_operation(out, step);
        /* fall through */
    default:
        if (out->plan->is_spilled[step->value]) {
            emit_spill(out, step->result, step->value);
        }
    }
}

/* Saves or restores the registers that belong to the caller. */
static void emit_transfers(emitter *out, neon_opcode for_general, neon_opcode for_vector) {
    size_t offset = 0;
    ALLOCATOR_EACH(place, out->plan->used & NEON_CALLEE_SAVED) {
        emit_access(out, place < NEON_FIRST_VECTOR ? for_general : for_vector, (uint8_t)place,
                    neon_at(NEON_STACK_POINTER, offset));
        offset += SAVED_SIZE;
    }
}

static void emit_routine(emitter *out) {
    size_t saved = (size_t)__builtin_popcountll(out->plan->used & NEON_CALLEE_SAVED);
    int32_t stack_size = (int32_t)base_align(saved * SAVED_SIZE, STACK_ALIGNMENT);
    emit(out, (neon_instruction){.opcode = NEON_BTI});
    emit(out, (neon_instruction){NEON_GROW_STACK, .immediate = stack_size});
    emit_transfers(out, NEON_STORE_WIDE, NEON_STORE_PAIR);
    neon_assemble_pool_address(&out->assembler);

    for (uint32_t i = 0; i < out->plan->step_count; i++) {
        emit_step(out, &out->plan->steps[i]);
    }

    emit_transfers(out, NEON_LOAD_WIDE, NEON_LOAD_PAIR);
    emit(out, (neon_instruction){NEON_SHRINK_STACK, .immediate = stack_size});
    emit(out, (neon_instruction){.opcode = NEON_RET});
}

machine_routine neon_emit(const ir_program *source, const machine_program *program,
                          const allocator_plan *plan, base_text *listing) {
    base_arena *arena = program->arena;
    emitter out = {
        .assembler = {.arena = arena,
                      .labels = base_arena_array(arena, program->count, sizeof(uint32_t))},
        .instructions = program->instructions,
        .plan = plan,
        .frame_offset = base_align(plan->slot_bytes, BASE_CACHE_LINE),
        .pooled = base_arena_array(arena, program->count, sizeof(uint32_t)),
    };
    emit_routine(&out);
    machine_routine routine = neon_link(&out.assembler, listing);
    if (!routine.bytes) {
        out.assembler.branches_far = true;
        out.assembler.line_count = 0;
        emit_routine(&out);
        routine = neon_link(&out.assembler, listing);
    }
    routine.scratch_size = out.frame_offset + source->frame_size;
    return routine;
}

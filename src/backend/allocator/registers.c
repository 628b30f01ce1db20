/* Hands out registers within straight-line code. */
#include "backend/allocator/state.h"

void allocator_add_step(allocator *state, allocator_step step) {
    allocator_plan *plan = &state->plan;
    plan->steps = machine_reserve(state->arena, plan->steps, &state->step_capacity,
                                  plan->step_count + 1, sizeof step);
    plan->steps[plan->step_count++] = step;
}

void allocator_add_move(allocator *state, machine_class moved_class, uint8_t to,
                        machine_value value, uint8_t from, machine_value source) {
    if (from == ALLOCATOR_IN_MEMORY) {
        allocator_spill(state, source);
    }
    if (to == ALLOCATOR_IN_MEMORY) {
        allocator_spill(state, value);
    }
    state->plan.used |= allocator_set_of(to);
    allocator_add_step(state, (allocator_step){.kind = ALLOCATOR_MOVE,
                                               .moved_class = (uint8_t)moved_class,
                                               .result = to,
                                               .operands = {from},
                                               .value = value,
                                               .source = source});
}

uint8_t allocator_find(const allocator_file *file, machine_value value) {
    ALLOCATOR_EACH(place, file->occupied) {
        if (file->holders[place] == value) {
            return (uint8_t)place;
        }
    }
    return ALLOCATOR_IN_MEMORY;
}

static allocator_registers prefer(allocator_registers registers, allocator_registers better) {
    return registers & better ? registers & better : registers;
}

uint8_t allocator_choose(const allocator *state, allocator_registers free, uint8_t hint) {
    free = prefer(free, allocator_set_of(hint));
    free = prefer(free, state->region ? ~state->region->awaited : 0);
    free = prefer(free, state->target->cheap);
    return free ? allocator_first(free) : ALLOCATOR_IN_MEMORY;
}

static void release(allocator *state, allocator_registers registers) {
    ALLOCATOR_EACH(place, registers & state->file.occupied) {
        state->values[state->file.holders[place]].place = ALLOCATOR_IN_MEMORY;
    }
    state->file.occupied &= ~registers;
}

static void occupy(allocator *state, uint8_t place, machine_value value) {
    state->file.occupied |= allocator_bit(place);
    state->file.holders[place] = value;
    state->values[value].place = place;
    state->values[value].previous_place = place;
    state->plan.used |= allocator_bit(place);
}

/* An invariant that the loop's head expects in memory is done with after its last use in a turn. */
static bool is_done_for_this_turn(const allocator *state, uint8_t place) {
    const allocator_region *loop = state->loop;
    machine_value value = state->file.holders[place];
    return loop && state->next_uses[place] >= loop->end &&
           allocator_is_invariant(state, loop, value) && loop->file.holders[place] != value &&
           allocator_find(&loop->file, value) == ALLOCATOR_IN_MEMORY;
}

/* Updates the next uses of some registers, and returns those that are of no more use. */
static allocator_registers find_finished(allocator *state, allocator_registers registers) {
    allocator_registers finished = 0;
    ALLOCATOR_EACH(place, registers) {
        state->next_uses[place] = allocator_next_use(state, state->file.holders[place]);
        if (state->next_uses[place] == ALLOCATOR_NEVER ||
            is_done_for_this_turn(state, (uint8_t)place)) {
            finished |= allocator_bit((uint32_t)place);
        }
    }
    return finished;
}

static void hold_result(allocator *state, machine_value value, uint8_t place) {
    occupy(state, place, value);
    release(state, find_finished(state, allocator_bit(place)));
}

void allocator_define(allocator *state, machine_value value, uint8_t place) {
    allocator_add_step(state,
                       (allocator_step){.kind = ALLOCATOR_DEFINE, .result = place, .value = value});
    hold_result(state, value, place);
}

void allocator_set_file(allocator *state, const allocator_file *file) {
    release(state, state->file.occupied);
    ALLOCATOR_EACH(place, file->occupied) {
        occupy(state, (uint8_t)place, file->holders[place]);
    }
    release(state, find_finished(state, file->occupied));
}

/* A value that is in memory already needs no store, so it counts as twice as far away. */
static uint8_t choose_victim(const allocator *state, allocator_registers candidates) {
    uint8_t victim = allocator_first(candidates);
    uint64_t furthest = 0;
    ALLOCATOR_EACH(place, candidates) {
        machine_value value = state->file.holders[place];
        uint64_t distance = state->next_uses[place] - state->position;
        distance <<= state->plan.is_spilled[value] || allocator_is_constant(state, value);
        if (distance > furthest) {
            furthest = distance;
            victim = (uint8_t)place;
        }
    }
    return victim;
}

/* Returns an empty register outside `excluded`, emptying one if it must. */
static uint8_t take(allocator *state, machine_class class, allocator_registers excluded,
                    uint8_t hint) {
    allocator_registers candidates = state->target->registers[class] & ~excluded;
    uint8_t place = allocator_choose(state, candidates & ~state->file.occupied, hint);
    if (place == ALLOCATOR_IN_MEMORY) {
        place = choose_victim(state, candidates);
        release(state, allocator_bit(place));
    }
    return place;
}

/* The operation at the present position, while its registers are chosen. */
typedef struct operation {
    const machine_instruction *instruction;
    allocator_step step;
    uint8_t hint; /* For the result. */
    allocator_registers operands, just_loaded, reusable, finished;
} operation;

static bool is_used_once(const machine_instruction *instruction, machine_value value) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < MACHINE_MAX_OPERANDS; i++) {
        count += instruction->operands[i] == value;
    }
    return count == 1;
}

/* Of the operands that may stay in memory and are there, the one that is next wanted last. */
static uint32_t choose_folded(allocator *state, const machine_instruction *instruction) {
    uint32_t folded = 0;
    uint32_t furthest = 0;
    ALLOCATOR_EACH(i, instruction->foldable) {
        machine_value value = instruction->operands[i];
        if (state->values[value].place == ALLOCATOR_IN_MEMORY && is_used_once(instruction, value)) {
            uint32_t next_use = allocator_next_use(state, value);
            folded = next_use >= furthest ? 1U << i : folded;
            furthest = base_max_unsigned(furthest, next_use);
        }
    }
    return folded;
}

static uint8_t load_operand(allocator *state, operation *current, uint32_t index) {
    machine_value value = current->instruction->operands[index];
    if (state->values[value].place == ALLOCATOR_IN_MEMORY) {
        bool becomes_result = current->instruction->reusable >> index & 1;
        uint8_t hint = becomes_result ? current->hint : state->values[value].previous_place;
        machine_class class = allocator_class(state, value);
        uint8_t place = take(state, class, current->operands, hint);
        allocator_add_move(state, class, place, value, ALLOCATOR_IN_MEMORY, value);
        occupy(state, place, value);
        current->operands |= allocator_bit(place);
        current->just_loaded |= allocator_bit(place);
    }
    return state->values[value].place;
}

static void confine_operand(allocator *state, operation *current, machine_value value) {
    uint8_t old = state->values[value].place;
    if (!(allocator_set_of(old) & state->target->confined)) {
        machine_class class = allocator_class(state, value);
        uint8_t place =
            take(state, class, current->operands | ~state->target->confined, ALLOCATOR_IN_MEMORY);
        allocator_add_move(state, class, place, value, old, value);
        release(state, allocator_set_of(old));
        occupy(state, place, value);
    }
    current->operands |= allocator_bit(state->values[value].place);
}

static void place_operands(allocator *state, operation *current) {
    const machine_instruction *instruction = current->instruction;
    ALLOCATOR_EACH(i, instruction->confined) {
        confine_operand(state, current, instruction->operands[i]);
    }
    uint32_t in_memory = instruction->in_slot | choose_folded(state, instruction);
    uint32_t in_registers = 0;
    memset(current->step.operands, ALLOCATOR_IN_MEMORY, sizeof current->step.operands);

    for (uint32_t i = 0; i < MACHINE_MAX_OPERANDS; i++) {
        machine_value value = instruction->operands[i];
        if (in_memory >> i & 1) {
            allocator_spill(state, value);
        } else if (value && allocator_class(state, value)) {
            in_registers |= 1U << i;
            current->operands |= allocator_set_of(state->values[value].place);
        }
    }
    ALLOCATOR_EACH(i, in_registers) {
        uint8_t place = load_operand(state, current, (uint32_t)i);
        current->step.operands[i] = place;
        current->reusable |= instruction->reusable >> i & 1 ? allocator_bit(place) : 0;
    }
    current->finished = find_finished(state, current->operands);
}

/* The result overwrites an operand that is finished, or else one that is in memory anyway, or else
 * a copy. */
static uint8_t overwrite_operand(allocator *state, operation *current) {
    allocator_registers spent = current->reusable & (current->finished | current->just_loaded);
    uint8_t place = allocator_choose(state, prefer(spent, current->finished), current->hint);
    if (place != ALLOCATOR_IN_MEMORY) {
        release(state, allocator_bit(place));
        return place;
    }

    machine_class class = current->instruction->result;
    place = take(state, class, current->operands & ~current->reusable, current->hint);
    if (!(current->reusable & allocator_bit(place))) {
        uint8_t copied = allocator_first(current->reusable);
        allocator_add_move(state, class, place, MACHINE_NONE, copied, MACHINE_NONE);
        ALLOCATOR_EACH(i, current->instruction->reusable) {
            uint8_t *operand = &current->step.operands[i];
            *operand = *operand == copied ? place : *operand;
        }
    }
    return place;
}

static uint8_t place_result(allocator *state, operation *current, allocator_registers temporary) {
    const machine_instruction *instruction = current->instruction;
    if (instruction->reusable) {
        return overwrite_operand(state, current);
    }
    if (instruction->writes_early) {
        return take(state, instruction->result, current->operands | temporary, current->hint);
    }
    release(state, current->finished);
    return take(state, instruction->result, temporary, current->hint);
}

void allocator_operate(allocator *state) {
    machine_value value = state->position;
    const machine_instruction *instruction = &state->instructions[value];
    operation current = {
        .instruction = instruction,
        .step = {.kind = ALLOCATOR_OPERATE, .value = value},
        .hint = state->values[state->values[value].affinity].preferred_place,
    };
    place_operands(state, &current);

    allocator_registers temporary = 0;
    if (instruction->temporary) {
        current.step.temporary =
            take(state, instruction->temporary, current.operands, ALLOCATOR_IN_MEMORY);
        temporary = allocator_bit(current.step.temporary);
        state->plan.used |= temporary;
    }
    if (instruction->result) {
        current.step.result = place_result(state, &current, temporary);
    }
    release(state, current.finished);
    allocator_add_step(state, current.step);
    if (instruction->result) {
        hold_result(state, value, current.step.result);
    }
}

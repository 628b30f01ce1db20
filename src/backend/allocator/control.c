/* Decides what the registers hold where control flow meets.
 *
 * The first arm of an `if` sets the registers for END_IF, and the second conforms. A loop's head
 * holds its phis, then as many of the values that it uses as fit beside its own, and only then
 * values that merely pass through. */
#include "backend/allocator/state.h"

enum {
    /* In a crowded loop, a phi first used later than this would be spilled before then. */
    DISTANT_USE = 48,
    /* What a crowded loop's phis leave for its first instructions. */
    WORKING_REGISTERS = 3,
    USES_WEIGHED = 16,
    FOLDED_USE_BENEFIT = 1,
    REGISTER_USE_BENEFIT = 3,
};

static void add_control(allocator *state, allocator_step_kind kind, uint32_t label) {
    allocator_add_step(
        state, (allocator_step){.kind = (uint8_t)kind, .value = label, .source = state->position});
}

static allocator_region *open_region(allocator *state) {
    state->region = state->upcoming;
    state->upcoming = state->region->next;
    return state->region;
}

static void keep(allocator_file *file, uint8_t place, machine_value value) {
    file->occupied |= allocator_bit(place);
    file->holders[place] = value;
}

static machine_value operand_of(const allocator *state, machine_value merge, uint32_t operand) {
    return state->instructions[merge].operands[operand];
}

static uint8_t *preferred_place(allocator *state, machine_value merge) {
    return &state->values[state->values[merge].affinity].preferred_place;
}

/* Gives a merge that has no register yet the one at `place`, if that is among `free`. */
static void offer(allocator *state, machine_value merge, uint8_t place, allocator_registers *free) {
    allocator_value *info = &state->values[merge];
    if (info->merge_place == ALLOCATOR_IN_MEMORY && *free & allocator_set_of(place)) {
        info->merge_place = place;
        *free &= ~allocator_bit(place);
        if (info->affinity == merge) {
            info->preferred_place = place;
        }
    }
}

static void offer_any(allocator *state, machine_value merge, allocator_registers *free) {
    allocator_registers fitting = *free & state->target->registers[allocator_class(state, merge)];
    offer(state, merge, allocator_choose(state, fitting, *preferred_place(state, merge)), free);
}

/* Merges stay where their operands are, in memory too. */
static void follow_operands(allocator *state, uint32_t control, uint32_t operand,
                            allocator_registers free) {
    MACHINE_EACH_MERGE(merge, state->program, control) {
        offer(state, merge, state->values[operand_of(state, merge, operand)].place, &free);
    }
    MACHINE_EACH_MERGE(merge, state->program, control) {
        machine_value value = operand_of(state, merge, operand);
        if (state->values[value].place != ALLOCATOR_IN_MEMORY ||
            allocator_is_constant(state, value)) {
            offer_any(state, merge, &free);
        }
    }
}

static void arrive(allocator *state, const allocator_file *file, uint32_t control) {
    allocator_set_file(state, file);
    MACHINE_EACH_MERGE(merge, state->program, control) {
        uint8_t place = state->values[merge].merge_place;
        if (place == ALLOCATOR_IN_MEMORY) {
            allocator_spill(state, merge);
        } else {
            allocator_define(state, merge, place);
        }
    }
}

static allocator_file survivors(allocator *state) {
    allocator_file file = {0};
    ALLOCATOR_EACH(place, state->file.occupied) {
        if (allocator_next_use(state, state->file.holders[place]) != ALLOCATOR_NEVER) {
            keep(&file, (uint8_t)place, state->file.holders[place]);
        }
    }
    return file;
}

void allocator_begin_if(allocator *state) {
    allocator_region *region = open_region(state);
    region->file = state->file;
    region->awaited = region->parent ? region->parent->awaited : 0;

    /* A phi had best be where its value already is when the first arm is skipped. */
    MACHINE_EACH_MERGE(phi, state->program, region->end) {
        uint8_t place = state->values[operand_of(state, phi, MACHINE_FROM_ELSE)].place;
        region->awaited |= allocator_set_of(place);
        if (*preferred_place(state, phi) == ALLOCATOR_IN_MEMORY) {
            *preferred_place(state, phi) = place;
        }
    }

    add_control(state, ALLOCATOR_JUMP_UNLESS, region->middle);
    state->then = region;
    allocator_set_file(state, &region->file);
}

void allocator_begin_else(allocator *state) {
    allocator_region *region = state->region;
    allocator_file at_branch = region->file;

    /* What the first arm loaded is dropped, rather than loaded by the second as well. */
    region->file = survivors(state);
    ALLOCATOR_EACH(place, region->file.occupied) {
        machine_value value = region->file.holders[place];
        if (at_branch.holders[place] != value &&
            allocator_find(&at_branch, value) == ALLOCATOR_IN_MEMORY) {
            region->file.occupied &= ~allocator_bit((uint32_t)place);
        }
    }
    allocator_registers free = ~region->file.occupied;
    MACHINE_EACH_MERGE(phi, state->program, region->end) {
        machine_value skipped = operand_of(state, phi, MACHINE_FROM_ELSE);
        offer(state, phi, allocator_find(&at_branch, skipped), &free);
    }
    follow_operands(state, region->end, MACHINE_FROM_THEN, free);
    allocator_cross_edge(state, &region->file, region->end, MACHINE_FROM_THEN);

    add_control(state, ALLOCATOR_JUMP, region->end);
    add_control(state, ALLOCATOR_LABEL, region->middle);
    state->then = region->outer_then;
    allocator_set_file(state, &at_branch);
}

void allocator_end_if(allocator *state) {
    allocator_region *region = state->region;
    allocator_cross_edge(state, &region->file, region->end, MACHINE_FROM_ELSE);

    allocator_step *last = &state->plan.steps[state->plan.step_count - 1];
    if (last->kind == ALLOCATOR_LABEL && last->value == region->middle) {
        /* The second arm is empty, so the first need not jump over it. */
        last[-1] = *last;
        state->plan.step_count--;
    } else {
        add_control(state, ALLOCATOR_LABEL, region->end);
    }
    state->region = region->parent;
    arrive(state, &region->file, region->end);
}

/* What holding an invariant in a register saves in each turn. */
static uint32_t benefit_of(allocator *state, const allocator_region *loop, machine_value value) {
    allocator_next_use(state, value);
    const uint32_t *uses = &state->uses[state->values[value].next_use];
    uint32_t benefit = 0;
    for (uint32_t i = 0; i < USES_WEIGHED && uses[i] < loop->end; i++) {
        const machine_instruction *user = &state->instructions[uses[i]];
        bool folds = user->kind != MACHINE_OPERATION;
        ALLOCATOR_EACH(operand, user->foldable) {
            folds |= user->operands[operand] == value;
        }
        benefit += folds ? FOLDED_USE_BENEFIT : REGISTER_USE_BENEFIT;
    }
    return benefit;
}

/* Takes the most useful invariant of a class out of the running, or returns MACHINE_NONE. */
static machine_value take_best_invariant(const allocator *state, const allocator_region *loop,
                                         machine_class class) {
    allocator_invariant none = {0};
    allocator_invariant *best = &none;
    for (allocator_invariant *each = loop->invariants; each; each = each->next) {
        if (each->benefit > best->benefit && allocator_class(state, each->value) == class) {
            best = each;
        }
    }
    best->benefit = 0;
    return best->value;
}

/* The values that a loop's head holds in registers, besides its phis. */
typedef struct residents {
    machine_value values[ALLOCATOR_REGISTER_COUNT];
    uint32_t count;
} residents;

static int32_t register_count(const allocator *state, machine_class class) {
    return __builtin_popcountll(state->target->registers[class]);
}

static void choose_residents(allocator *state, const allocator_region *loop, machine_class class,
                             residents *chosen) {
    int32_t room = register_count(state, class) - (int32_t)loop->pressure[class];
    for (; room > 0; room--) {
        machine_value value = take_best_invariant(state, loop, class);
        if (!value) {
            break;
        }
        /* The invariants that are left out need a register to pass through. */
        if (room == 1 && take_best_invariant(state, loop, class)) {
            return;
        }
        chosen->values[chosen->count++] = value;
    }

    ALLOCATOR_EACH(place, state->file.occupied & state->target->registers[class]) {
        machine_value value = state->file.holders[place];
        uint32_t next_use = allocator_next_use(state, value);
        if (room > 0 && next_use >= loop->end && next_use != ALLOCATOR_NEVER) {
            chosen->values[chosen->count++] = value;
            room--;
        }
    }
}

static bool deserves_register(allocator *state, const allocator_region *loop, machine_value phi,
                              allocator_registers free) {
    machine_class class = allocator_class(state, phi);
    if ((int32_t)loop->pressure[class] <= register_count(state, class)) {
        return true;
    }
    return __builtin_popcountll(free & state->target->registers[class]) > WORKING_REGISTERS &&
           allocator_next_use(state, phi) - phi < DISTANT_USE;
}

/* Returns the registers that are left. */
static allocator_registers place_loop_phis(allocator *state, const allocator_region *loop,
                                           allocator_registers free) {
    MACHINE_EACH_MERGE(phi, state->program, loop->start) {
        if (deserves_register(state, loop, phi, free)) {
            machine_value initial = operand_of(state, phi, MACHINE_FROM_ENTRY);
            offer(state, phi, state->values[initial].place, &free);
        }
    }
    MACHINE_EACH_MERGE(phi, state->program, loop->start) {
        if (deserves_register(state, loop, phi, free)) {
            offer_any(state, phi, &free);
        }
    }
    return free;
}

static void plan_loop_head(allocator *state, allocator_region *loop) {
    for (allocator_invariant *each = loop->invariants; each; each = each->next) {
        each->benefit = benefit_of(state, loop, each->value);
    }
    residents chosen = {0};
    for (machine_class class = MACHINE_GENERAL; class < MACHINE_CLASS_COUNT; class ++) {
        choose_residents(state, loop, class, &chosen);
    }

    for (uint32_t i = 0; i < chosen.count; i++) {
        uint8_t place = state->values[chosen.values[i]].place;
        if (place != ALLOCATOR_IN_MEMORY) {
            keep(&loop->file, place, chosen.values[i]);
        }
    }
    allocator_registers free = place_loop_phis(state, loop, ~loop->file.occupied);
    for (uint32_t i = 0; i < chosen.count; i++) {
        const allocator_value *info = &state->values[chosen.values[i]];
        machine_class class = allocator_class(state, chosen.values[i]);
        allocator_registers fitting = free & state->target->registers[class];
        if (info->place == ALLOCATOR_IN_MEMORY && fitting) {
            uint8_t place = allocator_choose(state, fitting, info->previous_place);
            keep(&loop->file, place, chosen.values[i]);
            free &= ~allocator_bit(place);
        }
    }
    loop->awaited = ~free;
}

void allocator_begin_loop(allocator *state) {
    allocator_region *loop = open_region(state);
    plan_loop_head(state, loop);
    allocator_cross_edge(state, &loop->file, loop->start, MACHINE_FROM_ENTRY);

    add_control(state, loop->has_inner_loop ? ALLOCATOR_LABEL : ALLOCATOR_HOT_LABEL, loop->start);
    state->loop = loop;
    arrive(state, &loop->file, loop->start);
}

static void go_round(allocator *state, const allocator_region *loop) {
    uint32_t branch = state->plan.step_count;
    add_control(state, ALLOCATOR_JUMP_UNLESS, loop->end);
    allocator_cross_edge(state, &loop->file, loop->start, MACHINE_FROM_BODY);

    if (state->plan.step_count == branch + 1) {
        state->plan.step_count--;
        add_control(state, ALLOCATOR_JUMP_IF, loop->start);
    } else {
        add_control(state, ALLOCATOR_JUMP, loop->start);
        add_control(state, ALLOCATOR_LABEL, loop->end);
    }
}

void allocator_end_loop(allocator *state) {
    const allocator_region *loop = state->region;
    go_round(state, loop);
    state->region = loop->parent;
    state->loop = loop->outer_loop;

    allocator_file after = survivors(state);
    follow_operands(state, loop->end, MACHINE_FROM_EXIT, ~after.occupied);
    allocator_cross_edge(state, &after, loop->end, MACHINE_FROM_EXIT);
    arrive(state, &after, loop->end);
}

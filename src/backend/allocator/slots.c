/* Gives spilled values their memory.
 *
 * A merge shares a home with an operand that dies on the way in, so that a variable that stays in
 * memory is not copied from slot to slot. Homes whose lifetimes do not meet share a slot. */
#include "backend/allocator/state.h"

typedef struct allocator_home {
    uint32_t born, dies; /* The span in which its values are alive. */
    /* The wider span in which edges may write it. */
    uint32_t first, last;
    machine_value next_to_start, next_to_end; /* Lists of homes, by `first` and by `last`. */
    bool is_needed;
} allocator_home;

static machine_value find_home(allocator *state, machine_value value) {
    allocator_value *values = state->values;
    while (values[value].home != value) {
        values[value].home = values[values[value].home].home;
        value = values[value].home;
    }
    return value;
}

static void join_homes(allocator *state, machine_value earlier, machine_value later) {
    if (allocator_is_constant(state, earlier) || allocator_is_constant(state, later)) {
        return;
    }
    earlier = find_home(state, earlier);
    later = find_home(state, later);
    allocator_home *kept = &state->homes[earlier];
    const allocator_home *joining = &state->homes[later];
    if (earlier != later && kept->dies <= joining->born) {
        kept->dies = joining->dies;
        kept->first = base_min_unsigned(kept->first, joining->first);
        kept->last = base_max_unsigned(kept->last, joining->last);
        state->values[later].home = earlier;
    }
}

/* The merges after `control` are born there, and edges write them from `first` to `last`. */
static void join_merges(allocator *state, uint32_t control, uint32_t operand, uint32_t first,
                        uint32_t last) {
    MACHINE_EACH_MERGE(merge, state->program, control) {
        allocator_home *home = &state->homes[merge];
        home->born = control;
        home->first = first;
        home->last = base_max_unsigned(home->last, last);
        join_homes(state, state->instructions[merge].operands[operand], merge);
    }
}

static void leave_region(allocator *state, const allocator_region *region) {
    if (region->middle) {
        join_merges(state, region->end, MACHINE_FROM_ELSE, region->middle, region->end);
        return;
    }
    MACHINE_EACH_MERGE(phi, state->program, region->start) {
        join_homes(state, phi, state->instructions[phi].operands[MACHINE_FROM_BODY]);
    }
    join_merges(state, region->end, MACHINE_FROM_EXIT, region->end, region->end);
}

void allocator_find_homes(allocator *state) {
    uint32_t count = state->program->count;
    state->homes = base_arena_array(state->arena, count, sizeof *state->homes);
    for (machine_value value = 0; value < count; value++) {
        uint32_t dies = base_max_unsigned(value, state->values[value].last_position);
        state->homes[value] =
            (allocator_home){.born = value, .dies = dies, .first = value, .last = dies};
    }

    const allocator_region *open = NULL;
    for (const allocator_region *region = state->regions; region; region = region->next) {
        for (; open && open != region->parent; open = open->parent) {
            leave_region(state, open);
        }
        join_merges(state, region->start, MACHINE_FROM_ENTRY, region->start, region->end);
        open = region;
    }
    for (; open; open = open->parent) {
        leave_region(state, open);
    }

    for (machine_value value = 0; value < count; value++) {
        state->values[value].home = find_home(state, value);
    }
}

void allocator_spill(allocator *state, machine_value value) {
    if (!allocator_is_constant(state, value)) {
        state->plan.is_spilled[value] = true;
        state->homes[state->values[value].home].is_needed = true;
    }
}

typedef struct slot_events {
    machine_value starting, ending;
} slot_events;

static slot_events *list_events(allocator *state) {
    slot_events *events = base_arena_array(state->arena, state->program->count, sizeof *events);
    for (machine_value value = MACHINE_FIRST_VALUE; value < state->program->count; value++) {
        allocator_home *home = &state->homes[value];
        if (home->is_needed) {
            home->next_to_start = events[home->first].starting;
            events[home->first].starting = value;
            home->next_to_end = events[home->last].ending;
            events[home->last].ending = value;
        }
    }
    return events;
}

/* Numbers the slots of each class from zero, and counts them. */
static void number_slots(allocator *state, uint32_t counts[MACHINE_CLASS_COUNT]) {
    const slot_events *events = list_events(state);
    allocator_home *homes = state->homes;
    uint32_t *slots = state->plan.slots;
    /* Lists of dead homes whose slots are free, through next_to_start. */
    machine_value vacated[MACHINE_CLASS_COUNT] = {0};

    for (uint32_t position = 0; position < state->program->count; position++) {
        for (machine_value home = events[position].starting; home;
             home = homes[home].next_to_start) {
            machine_class class = allocator_class(state, home);
            slots[home] = vacated[class] ? slots[vacated[class]] : counts[class]++;
            vacated[class] = homes[vacated[class]].next_to_start;
        }
        for (machine_value home = events[position].ending; home; home = homes[home].next_to_end) {
            machine_class class = allocator_class(state, home);
            homes[home].next_to_start = vacated[class];
            vacated[class] = home;
        }
    }
}

void allocator_assign_slots(allocator *state) {
    uint32_t counts[MACHINE_CLASS_COUNT] = {0};
    number_slots(state, counts);

    /* Small slots come first, where displacements are short. */
    static const machine_class order[] = {MACHINE_GENERAL, MACHINE_MASK, MACHINE_VECTOR};
    const uint32_t *sizes = state->target->slot_sizes;
    size_t starts[MACHINE_CLASS_COUNT] = {0};
    size_t end = 0;
    for (size_t i = 0; i < BASE_COUNT(order); i++) {
        starts[order[i]] = base_align(end, sizes[order[i]]);
        end = starts[order[i]] + (size_t)counts[order[i]] * sizes[order[i]];
    }

    /* A home is the first of its values, so going backward reads each number before changing it. */
    uint32_t *slots = state->plan.slots;
    for (machine_value value = state->program->count - 1; value >= MACHINE_FIRST_VALUE; value--) {
        machine_class class = allocator_class(state, value);
        slots[value] = (uint32_t)starts[class] + slots[state->values[value].home] * sizes[class];
    }
    for (machine_value spare = MACHINE_CYCLE_SPARE; spare < MACHINE_FIRST_VALUE; spare++) {
        slots[spare] = (uint32_t)end;
        end += state->homes[spare].is_needed ? sizes[MACHINE_VECTOR] : 0;
    }
    state->plan.slot_bytes = end;
}

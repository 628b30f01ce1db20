/* Finds the regions, where each value is used, how crowded each loop is, and which values had best
 * share a register.
 *
 * A merge uses its operand at the control instruction that ends the edge. A value that a loop uses
 * and does not make is also used at END_LOOP, which keeps it alive for the next turn. */
#include "backend/allocator/state.h"

typedef struct use {
    machine_value value;
    uint32_t position;
} use;

typedef struct survey {
    allocator *state;
    allocator_region *region, *loop, *then;
    allocator_region **link; /* Where the next region goes. */
    use *uses;
    uint32_t use_count, use_capacity;
} survey;

static void record_use(survey *found, machine_value value, uint32_t position) {
    found->uses = machine_reserve(found->state->arena, found->uses, &found->use_capacity,
                                  found->use_count + 1, sizeof(use));
    found->uses[found->use_count++] = (use){value, position};
    found->state->values[value].end_use++;
}

/* Keeps the value alive up to `position`, and through each loop that it enters to get there. */
static void reach(survey *found, machine_value value, uint32_t position) {
    allocator *state = found->state;
    for (allocator_region *loop = found->loop; loop; loop = loop->outer_loop) {
        if (!allocator_is_invariant(state, loop, value) ||
            state->values[value].last_position > loop->start) {
            break;
        }
        allocator_invariant *invariant = base_arena_allocate(state->arena, sizeof *invariant);
        *invariant = (allocator_invariant){.next = loop->invariants, .value = value};
        loop->invariants = invariant;
    }
    state->values[value].last_position = position;
}

static void visit_operation(survey *found, uint32_t position) {
    const machine_instruction *instruction = &found->state->instructions[position];
    for (uint32_t i = 0; i < MACHINE_MAX_OPERANDS; i++) {
        machine_value operand = instruction->operands[i];
        if (!operand || !allocator_class(found->state, operand)) {
            continue;
        }
        reach(found, operand, position);
        if (!(instruction->in_slot >> i & 1)) {
            record_use(found, operand, position);
        }
    }
}

static void visit_edge(survey *found, uint32_t control, uint32_t operand, uint32_t position) {
    MACHINE_EACH_MERGE(merge, found->state->program, control) {
        machine_value value = found->state->instructions[merge].operands[operand];
        reach(found, value, position);
        record_use(found, value, position);
    }
}

static void open_region(survey *found, uint32_t position) {
    allocator_region *region = base_arena_allocate(found->state->arena, sizeof *region);
    region->parent = found->region;
    region->outer_loop = found->loop;
    region->outer_then = found->then;
    region->start = position;
    *found->link = region;
    found->link = &region->next;
    found->region = region;

    if (found->state->instructions[position].kind == MACHINE_IF) {
        found->then = region;
        return;
    }
    if (found->loop) {
        found->loop->has_inner_loop = true;
    }
    found->loop = region;
}

static void find_regions(survey *found) {
    for (uint32_t position = 0; position < found->state->program->count; position++) {
        machine_kind kind = found->state->instructions[position].kind;
        allocator_region *region = found->region;
        if (kind == MACHINE_IF || kind == MACHINE_LOOP) {
            open_region(found, position);
        } else if (region && kind == MACHINE_ELSE) {
            region->middle = position;
            found->then = region->outer_then;
        } else if (region && (kind == MACHINE_END_IF || kind == MACHINE_END_LOOP)) {
            region->end = position;
            found->loop = region->outer_loop;
            found->region = region->parent;
        }
    }
}

static void visit_loop_end(survey *found, const allocator_region *loop) {
    visit_edge(found, loop->start, MACHINE_FROM_BODY, loop->end);
    visit_edge(found, loop->end, MACHINE_FROM_EXIT, loop->end);
    for (const allocator_invariant *each = loop->invariants; each; each = each->next) {
        found->state->values[each->value].last_position = loop->end;
        record_use(found, each->value, loop->end);
    }
    found->loop = loop->outer_loop;
}

static void find_uses(survey *found) {
    allocator_region *upcoming = found->state->regions;
    allocator_region *region = NULL;
    for (uint32_t position = 0; position < found->state->program->count; position++) {
        if (found->state->instructions[position].kind == MACHINE_OPERATION) {
            visit_operation(found, position);
        } else if (upcoming && position == upcoming->start) {
            region = upcoming;
            upcoming = region->next;
            if (!region->middle) {
                visit_edge(found, position, MACHINE_FROM_ENTRY, position);
                found->loop = region;
            }
        } else if (region && region->middle && position == region->middle) {
            visit_edge(found, region->end, MACHINE_FROM_THEN, position);
        } else if (region && position == region->end) {
            if (region->middle) {
                visit_edge(found, position, MACHINE_FROM_ELSE, position);
            } else {
                visit_loop_end(found, region);
            }
            region = region->parent;
        }
    }
}

/* Each value's end_use arrives as its number of uses. */
static void sort_uses(const survey *found) {
    allocator *state = found->state;
    uint32_t count = state->program->count;
    state->uses =
        base_arena_array(state->arena, (size_t)found->use_count + count, sizeof(uint32_t));

    uint32_t next = 0;
    for (machine_value value = 0; value < count; value++) {
        allocator_value *info = &state->values[value];
        uint32_t use_count = info->end_use;
        info->next_use = next;
        info->end_use = next;
        next += use_count;
        state->uses[next++] = ALLOCATOR_NEVER;
    }
    for (uint32_t i = 0; i < found->use_count; i++) {
        state->uses[state->values[found->uses[i].value].end_use++] = found->uses[i].position;
    }
}

static bool needs_register(const allocator *state, machine_value value) {
    const allocator_value *info = &state->values[value];
    return info->end_use > info->next_use && !allocator_is_constant(state, value);
}

typedef struct class_counts {
    uint32_t of[MACHINE_CLASS_COUNT];
} class_counts;

static class_counts *count_deaths(const allocator *state) {
    class_counts *deaths = base_arena_array(state->arena, state->program->count, sizeof *deaths);
    for (machine_value value = 0; value < state->program->count; value++) {
        if (needs_register(state, value)) {
            uint32_t last_use = state->uses[state->values[value].end_use - 1];
            deaths[last_use].of[allocator_class(state, value)]++;
        }
    }
    return deaths;
}

static void raise_pressure(allocator_region *loop, machine_class class, uint32_t alive) {
    if (loop && alive > loop->passing_through[class] + loop->pressure[class]) {
        loop->pressure[class] = alive - loop->passing_through[class];
    }
}

/* Whether the result takes its register while all of the operands still hold theirs, as it does if
 * it must overwrite a copy. */
static bool overlaps_operands(const allocator *state, uint32_t position) {
    const machine_instruction *instruction = &state->instructions[position];
    ALLOCATOR_EACH(i, instruction->reusable) {
        machine_value operand = instruction->operands[i];
        if (state->values[operand].last_position == position) {
            return false;
        }
    }
    return instruction->writes_early || instruction->reusable;
}

/* What is alive at a loop's head and not made in it stays alive throughout, so the rest of the
 * count is the loop's own. */
static void find_pressure(allocator *state) {
    const class_counts *deaths = count_deaths(state);
    class_counts alive = {0};
    allocator_region *upcoming = state->regions;
    allocator_region *loop = NULL;

    for (uint32_t position = 0; position < state->program->count; position++) {
        const machine_instruction *instruction = &state->instructions[position];
        alive.of[instruction->result] += needs_register(state, position);
        bool overlaps = overlaps_operands(state, position);
        for (machine_class class = MACHINE_GENERAL; class < MACHINE_CLASS_COUNT; class ++) {
            if (overlaps) {
                raise_pressure(loop, class, alive.of[class] + (instruction->temporary == class));
            }
            alive.of[class] -= deaths[position].of[class];
        }
        raise_pressure(loop, instruction->result, alive.of[instruction->result]);

        if (upcoming && position == upcoming->start) {
            memcpy(upcoming->passing_through, alive.of, sizeof alive.of);
            loop = upcoming->middle ? loop : upcoming;
            upcoming = upcoming->next;
        } else if (loop && position == loop->end) {
            for (machine_class class = MACHINE_GENERAL; class < MACHINE_CLASS_COUNT; class ++) {
                uint32_t peak = loop->passing_through[class] + loop->pressure[class];
                raise_pressure(loop->outer_loop, class, peak);
            }
            loop = loop->outer_loop;
        }
    }
}

static void share_affinity(allocator *state, machine_value value, machine_value affinity) {
    if (value && !state->values[value].affinity && !allocator_is_constant(state, value)) {
        state->values[value].affinity = affinity;
    }
}

/* A merge's wish for a register passes back to its operands, and from them through instructions
 * that overwrite an operand. */
static void find_affinities(allocator *state) {
    for (const allocator_region *region = state->regions; region; region = region->next) {
        MACHINE_EACH_MERGE(phi, state->program, region->start) {
            state->values[phi].affinity = phi;
            share_affinity(state, state->instructions[phi].operands[MACHINE_FROM_BODY], phi);
        }
    }

    for (machine_value value = state->program->count - 1; value; value--) {
        const machine_instruction *instruction = &state->instructions[value];
        if (instruction->kind == MACHINE_MERGE) {
            share_affinity(state, value, value);
        }
        machine_value affinity = state->values[value].affinity;
        for (uint32_t i = 0; affinity && i < MACHINE_MAX_OPERANDS; i++) {
            machine_value operand = instruction->operands[i];
            bool is_overwritten =
                instruction->reusable >> i & 1 && state->values[operand].last_position == value;
            if (is_overwritten || instruction->kind == MACHINE_MERGE) {
                share_affinity(state, operand, affinity);
            }
        }
    }
}

void allocator_find_lifetimes(allocator *state) {
    survey found = {.state = state, .link = &state->regions};
    found.uses = machine_reserve(state->arena, NULL, &found.use_capacity,
                                 (size_t)state->program->count * 2, sizeof(use));
    find_regions(&found);
    find_uses(&found);
    sort_uses(&found);
    find_pressure(state);
    find_affinities(state);
}

/* The first of uses[low] to uses[high] that comes after `position`. The last one does. */
static uint32_t first_after(const uint32_t *uses, uint32_t low, uint32_t high, uint32_t position) {
    while (low < high) {
        uint32_t middle = low + (high - low) / 2;
        if (uses[middle] > position) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low;
}

uint32_t allocator_next_use(allocator *state, machine_value value) {
    allocator_value *info = &state->values[value];
    const uint32_t *uses = state->uses;
    while (uses[info->next_use] <= state->position) {
        info->next_use++;
    }

    /* From the first arm of an `if`, the second is out of reach. */
    uint32_t index = info->next_use;
    for (const allocator_region *arm = state->then; arm; arm = arm->outer_then) {
        if (uses[index] <= arm->middle || index == info->end_use) {
            break;
        }
        if (uses[index] <= arm->end) {
            index = first_after(uses, index, info->end_use, arm->end);
        }
    }
    return uses[index];
}

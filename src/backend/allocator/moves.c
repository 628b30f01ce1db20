/* Puts the moves of one edge, which happen all at once, into an order that overwrites nothing
 * before it is read. */
#include "backend/allocator/state.h"

/* A register, or the slot of `value`. */
typedef struct location {
    uint8_t place;
    machine_value value;
} location;

typedef struct allocator_move {
    location to, from;
    machine_class class;
    bool is_done;
} allocator_move;

typedef struct edge {
    allocator *state;
    uint32_t move_count;
    allocator_registers unused; /* On both sides of the edge. */
} edge;

static allocator_traffic *traffic_at(const allocator *state, location where) {
    bool in_memory = where.place == ALLOCATOR_IN_MEMORY;
    return &state->traffic[in_memory ? ALLOCATOR_REGISTER_COUNT + state->values[where.value].home
                                     : where.place];
}

static void plan_move(edge *crossing, location to, machine_value source) {
    allocator *state = crossing->state;
    location from = {state->values[source].place, source};
    location slot = {ALLOCATOR_IN_MEMORY, source};
    crossing->unused &= ~allocator_set_of(to.place);

    bool is_in_slot = from.place == ALLOCATOR_IN_MEMORY || state->plan.is_spilled[source];
    if (is_in_slot && traffic_at(state, to) == traffic_at(state, slot)) {
        allocator_spill(state, source);
    } else if (traffic_at(state, to) != traffic_at(state, from)) {
        state->moves = machine_reserve(state->arena, state->moves, &state->move_capacity,
                                       crossing->move_count + 1, sizeof(allocator_move));
        state->moves[crossing->move_count++] =
            (allocator_move){.to = to, .from = from, .class = allocator_class(state, source)};
    }
}

static void copy_directly(allocator *state, machine_class class, location to, location from) {
    allocator_add_move(state, class, to.place, to.value, from.place, from.value);
}

static location unused_register(const edge *crossing, machine_class class, machine_value spare) {
    allocator_registers free = crossing->unused & crossing->state->target->registers[class];
    return (location){allocator_choose(crossing->state, free, ALLOCATOR_IN_MEMORY), spare};
}

/* From memory to memory takes a register, which is borrowed if none is unused. */
static void copy(const edge *crossing, machine_class class, location to, location from) {
    allocator *state = crossing->state;
    if (to.place != ALLOCATOR_IN_MEMORY || from.place != ALLOCATOR_IN_MEMORY) {
        copy_directly(state, class, to, from);
        return;
    }

    location spare = {ALLOCATOR_IN_MEMORY, MACHINE_BORROW_SPARE};
    location through = unused_register(crossing, class, MACHINE_NONE);
    bool is_borrowed = through.place == ALLOCATOR_IN_MEMORY;
    if (is_borrowed) {
        through.place = allocator_first(state->target->registers[class]);
        copy_directly(state, class, spare, through);
    }
    copy_directly(state, class, through, from);
    copy_directly(state, class, to, through);
    if (is_borrowed) {
        copy_directly(state, class, through, spare);
    }
}

static void finish(const allocator *state, allocator_move *move) {
    move->is_done = true;
    traffic_at(state, move->to)->writer = NULL;
    traffic_at(state, move->from)->readers--;
}

/* Makes a move if nothing waits to read its destination, then the move that this sets free... */
static void run_chain(const edge *crossing, allocator_move *move) {
    const allocator *state = crossing->state;
    while (move && !move->is_done && !traffic_at(state, move->to)->readers) {
        copy(crossing, move->class, move->to, move->from);
        finish(state, move);
        move = traffic_at(state, move->from)->writer;
    }
}

static void run_cycle(edge *crossing, allocator_move *move) {
    location parked = unused_register(crossing, move->class, MACHINE_CYCLE_SPARE);
    crossing->unused &= ~allocator_set_of(parked.place);

    copy(crossing, move->class, parked, move->from);
    finish(crossing->state, move);
    run_chain(crossing, traffic_at(crossing->state, move->from)->writer);
    copy(crossing, move->class, move->to, parked);

    crossing->unused |= allocator_set_of(parked.place);
}

static void run_moves(edge *crossing) {
    allocator *state = crossing->state;
    allocator_move *moves = state->moves;
    for (uint32_t i = 0; i < crossing->move_count; i++) {
        traffic_at(state, moves[i].from)->readers++;
        traffic_at(state, moves[i].to)->writer = &moves[i];
    }
    for (uint32_t i = 0; i < crossing->move_count; i++) {
        run_chain(crossing, &moves[i]);
    }
    for (uint32_t i = 0; i < crossing->move_count; i++) {
        if (!moves[i].is_done) {
            run_cycle(crossing, &moves[i]);
        }
    }
}

void allocator_cross_edge(allocator *state, const allocator_file *file, uint32_t control,
                          uint32_t operand) {
    if (!state->traffic) {
        state->traffic =
            base_arena_array(state->arena, (size_t)ALLOCATOR_REGISTER_COUNT + state->program->count,
                             sizeof *state->traffic);
    }

    edge crossing = {.state = state, .unused = ~state->file.occupied};
    ALLOCATOR_EACH(place, file->occupied) {
        machine_value value = file->holders[place];
        plan_move(&crossing, (location){(uint8_t)place, value}, value);
    }
    MACHINE_EACH_MERGE(merge, state->program, control) {
        location to = {state->values[merge].merge_place, merge};
        plan_move(&crossing, to, state->instructions[merge].operands[operand]);
    }
    run_moves(&crossing);
}

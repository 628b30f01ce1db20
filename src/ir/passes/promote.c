/* Turns each variable whose indices are all constant into SSA values.
 *
 * Each element of such a variable is a slot. A first walk finds the last position at which each
 * slot's value can matter, and a second lists the slots that each loop carries. The third copies
 * the program, keeping every slot's current value and merging only those that are still live. So
 * a local deep in nested control flow costs nothing at the levels above it. */
#include "ir/passes/pass.h"

enum {
    MAX_SLOTS = 1 << 22,
    MAX_PROMOTED_LENGTH = 1 << 14,
    IN_MEMORY = -1,
};

typedef struct slot {
    ir_value value;
    uint32_t live_until;
    uint32_t latest_set;
    uint32_t logged_by; /* The innermost IF whose log holds it. */
} slot;

/* A slot that an open IF has written. */
typedef struct change {
    uint32_t slot;
    ir_value before;
    ir_value first_arm;
    uint32_t logged_by; /* The slot's, before. */
} change;

typedef struct carried {
    uint32_t slot;
    ir_value phi;
    struct carried *next;
} carried;

typedef struct open_if {
    uint32_t opener;
    uint32_t first_change;
} open_if;

typedef struct promoter {
    ir_pass *pass;
    int32_t *first_slots; /* For each variable, or IN_MEMORY. */
    uint32_t *renumbered; /* The variables that stay. */
    slot *slots;
    carried **carried_by; /* For each LOOP. */
    uint32_t *loops;      /* The open ones, outermost first. */
    uint32_t loop_depth;
    open_if *ifs; /* From 1. */
    uint32_t if_depth;
    change *changes;
    uint32_t change_count;
    uint32_t most_changes;
    uint32_t merge_count;
} promoter;

/* Returns the number of slots. */
static uint32_t choose_variables(const ir_program *program, int32_t *first_slots) {
    for (uint32_t i = 1; i < program->count; i++) {
        const ir_instruction *access = &program->instructions[i];
        if (ir_is_variable_access(access)) {
            const ir_instruction *index = &program->instructions[access->operands[0]];
            if (index->opcode != IR_CONSTANT ||
                index->immediate >= program->variables[access->immediate].length) {
                first_slots[access->immediate] = IN_MEMORY;
            }
        }
    }
    uint32_t count = 0;
    for (uint32_t i = 0; i < program->variable_count; i++) {
        uint32_t length = program->variables[i].length;
        if (length > MAX_PROMOTED_LENGTH || (length > 1 && count > MAX_SLOTS)) {
            first_slots[i] = IN_MEMORY;
        }
        if (first_slots[i] != IN_MEMORY) {
            first_slots[i] = (int32_t)count;
            count += length;
        }
    }
    return count;
}

/* NULL unless the instruction reads or writes a slot. */
static slot *slot_of(const promoter *state, const ir_instruction *access) {
    if (!ir_is_variable_access(access) || state->first_slots[access->immediate] == IN_MEMORY) {
        return NULL;
    }
    uint32_t index = ir_source(state->pass, access->operands[0])->immediate;
    return &state->slots[state->first_slots[access->immediate] + index];
}

static void follow_loops(promoter *state, uint32_t position) {
    ir_opcode opcode = ir_source(state->pass, position)->opcode;
    if (opcode == IR_LOOP) {
        state->loops[state->loop_depth++] = position;
    } else if (opcode == IR_END_LOOP) {
        state->loop_depth--;
    }
}

/* A read needs the slot up to itself, and all round each open loop that began after the write. */
static uint32_t end_of_need(const promoter *state, uint32_t write, uint32_t read) {
    uint32_t low = 0;
    uint32_t high = state->loop_depth;
    while (low < high) {
        uint32_t middle = (low + high) / 2;
        if (state->loops[middle] > write) {
            high = middle;
        } else {
            low = middle + 1;
        }
    }
    return low < state->loop_depth ? state->pass->places[state->loops[low]].partner : read;
}

static void find_lifetimes(promoter *state) {
    ir_pass *pass = state->pass;
    const ir_place *places = pass->places;
    uint32_t *earlier_sets = IR_ARRAY(pass, uint32_t, pass->program->count);
    for (uint32_t i = 1; i < pass->program->count; i++) {
        follow_loops(state, i);
        slot *target = slot_of(state, ir_source(pass, i));
        if (!target) {
            continue;
        }
        /* Only a write in a region that is still open is sure to have happened. */
        while (places[places[target->latest_set].region].partner < i) {
            target->latest_set = earlier_sets[target->latest_set];
        }
        if (ir_source(pass, i)->opcode == IR_SET) {
            earlier_sets[i] = target->latest_set;
            target->latest_set = i;
            state->most_changes++;
        } else {
            uint32_t end = end_of_need(state, target->latest_set, i);
            target->live_until = base_max_unsigned(target->live_until, end);
        }
    }
}

/* Merges are variables times the depth of nesting, which is the one way for a program to grow by
 * more than a small factor. */
static void count_merge(promoter *state) {
    if (++state->merge_count > IR_MAX_MERGES) {
        state->pass->program->has_too_many_merges = true;
        longjmp(state->pass->failure, 1);
    }
}

static void find_carried_slots(promoter *state, uint32_t slot_count) {
    ir_pass *pass = state->pass;
    for (uint32_t i = 0; i < slot_count; i++) {
        state->slots[i].latest_set = 0;
    }
    for (uint32_t i = 1; i < pass->program->count; i++) {
        follow_loops(state, i);
        const ir_instruction *instruction = ir_source(pass, i);
        slot *target = instruction->opcode == IR_SET ? slot_of(state, instruction) : NULL;
        if (!target) {
            continue;
        }
        for (uint32_t depth = state->loop_depth; depth; depth--) {
            uint32_t loop = state->loops[depth - 1];
            if (target->latest_set > loop || target->live_until < pass->places[loop].partner) {
                break;
            }
            count_merge(state);
            carried *entry = IR_ARRAY(pass, carried, 1);
            *entry = (carried){(uint32_t)(target - state->slots), IR_NONE, state->carried_by[loop]};
            state->carried_by[loop] = entry;
            state->most_changes++;
        }
        target->latest_set = i;
    }
}

static void assign(promoter *state, slot *target, ir_value value) {
    uint32_t opener = state->ifs[state->if_depth].opener;
    if (target->logged_by != opener) {
        state->changes[state->change_count++] = (change){
            (uint32_t)(target - state->slots), target->value, target->value, target->logged_by};
        target->logged_by = opener;
    }
    target->value = value;
}

static void switch_arms(promoter *state) {
    for (uint32_t i = state->ifs[state->if_depth].first_change; i < state->change_count; i++) {
        change *entry = &state->changes[i];
        entry->first_arm = state->slots[entry->slot].value;
        state->slots[entry->slot].value = entry->before;
    }
}

/* The merged slots join the enclosing IF's log, in the room that this one's leaves. */
static void merge_arms(promoter *state, uint32_t position) {
    uint32_t end = state->change_count;
    state->change_count = state->ifs[state->if_depth--].first_change;
    for (uint32_t i = state->change_count; i < end; i++) {
        change entry = state->changes[i];
        slot *target = &state->slots[entry.slot];
        ir_value second_arm = target->value;
        target->value = entry.before;
        target->logged_by = entry.logged_by;
        if (target->live_until > position) {
            count_merge(state);
            assign(state, target,
                   ir_append_merge(state->pass->builder, IR_PHI, entry.first_arm, second_arm));
        }
    }
}

static void enter_loop(promoter *state, uint32_t loop) {
    for (carried *entry = state->carried_by[loop]; entry; entry = entry->next) {
        slot *target = &state->slots[entry->slot];
        entry->phi = ir_append_merge(state->pass->builder, IR_LOOP_PHI, target->value, IR_NONE);
        assign(state, target, entry->phi);
    }
}

static void leave_loop(promoter *state, uint32_t position) {
    ir_pass *pass = state->pass;
    uint32_t loop = pass->places[position].partner;
    ir_close_loop_phis(pass, loop);
    for (carried *entry = state->carried_by[loop]; entry; entry = entry->next) {
        slot *target = &state->slots[entry->slot];
        ir_at(pass->builder, entry->phi)->operands[1] = target->value;
        if (target->live_until > position) {
            target->value = ir_append_merge(pass->builder, IR_LOOP_RESULT, target->value, IR_NONE);
        }
    }
}

static void follow_control(promoter *state, uint32_t position) {
    switch (ir_source(state->pass, position)->opcode) {
    case IR_IF:
        state->ifs[++state->if_depth] = (open_if){position, state->change_count};
        break;
    case IR_ELSE:
        switch_arms(state);
        break;
    case IR_END_IF:
        merge_arms(state, position);
        break;
    case IR_LOOP:
        enter_loop(state, position);
        break;
    default:
        leave_loop(state, position);
    }
}

static void start_variables(promoter *state) {
    ir_pass *pass = state->pass;
    ir_instruction zero = {.opcode = IR_CONSTANT, .type = IR_TYPE_WORD};
    ir_value zero_word = ir_append(pass->builder, &zero);
    zero.type = IR_TYPE_BOOL;
    ir_value zero_bool = ir_append(pass->builder, &zero);

    for (uint32_t i = 0; i < pass->program->variable_count; i++) {
        ir_variable_info info = pass->program->variables[i];
        if (state->first_slots[i] == IN_MEMORY) {
            state->renumbered[i] = ir_declare(pass->builder, info.type, info.length);
            continue;
        }
        for (uint32_t k = 0; k < info.length; k++) {
            state->slots[state->first_slots[i] + k].value =
                info.type == IR_TYPE_BOOL ? zero_bool : zero_word;
        }
    }
}

/* Nothing is folded here: ir_simplify comes next. */
static void copy_program(promoter *state) {
    ir_pass *pass = state->pass;
    for (uint32_t i = 1; i < pass->program->count; i++) {
        ir_instruction instruction = ir_renumbered(ir_source(pass, i), pass->map);
        slot *target = slot_of(state, ir_source(pass, i));
        if (!target) {
            if (ir_is_variable_access(&instruction)) {
                instruction.immediate = state->renumbered[instruction.immediate];
            }
            pass->map[i] = ir_append(pass->builder, &instruction);
            if (ir_has(&instruction, IR_CONTROL)) {
                follow_control(state, i);
            }
        } else if (instruction.opcode == IR_GET) {
            pass->map[i] = target->value;
        } else {
            assign(state, target, instruction.operands[1]);
        }
    }
}

bool ir_promote(ir_pass *pass) {
    const ir_program *program = pass->program;
    if (!program->variable_count) {
        return false;
    }
    ir_begin_step(pass);
    promoter state = {.pass = pass};
    state.first_slots = IR_ARRAY(pass, int32_t, program->variable_count);
    uint32_t slot_count = choose_variables(program, state.first_slots);
    if (!slot_count) {
        return false;
    }

    state.renumbered = IR_ARRAY(pass, uint32_t, program->variable_count);
    state.slots = IR_ARRAY(pass, slot, slot_count);
    state.carried_by = IR_ARRAY(pass, carried *, program->count);
    state.loops = IR_ARRAY(pass, uint32_t, program->count / 2);
    state.ifs = IR_ARRAY(pass, open_if, program->count / 3 + 1);
    find_lifetimes(&state);
    find_carried_slots(&state, slot_count);
    state.changes = IR_ARRAY(pass, change, state.most_changes);

    ir_begin_rewrite(pass);
    start_variables(&state);
    copy_program(&state);
    ir_end_rewrite(pass, "promotion");
    return true;
}

/* Copies a program through the builder's folds, and simplifies its control flow on the way.
 *
 * An `if` whose condition is known becomes one arm, and a tiny one becomes selects. A counted loop
 * is unrolled by walking its body again. Merges that merge nothing are dropped.
 *
 * What an enclosing condition implies is used only for other conditions and for merges. It does
 * not hold in inactive lanes, and a select may be what keeps their addresses safe. */
#include "ir/passes/pass.h"
#include "ir/passes/truth.h"

enum {
    /* Less than a branch costs. */
    TINY_IF_COST = 3,
    FACTS_CONSULTED = 4,
    /* Indexing an array up to this long is cheaper by selects than through memory. */
    LONGEST_SELECTED_ARRAY = 4,
};

typedef enum treatment {
    KEEP,
    FIRST_ARM,
    SECOND_ARM,
    BOTH_ARMS,
    UNROLL,
} treatment;

/* An open IF or LOOP. */
typedef struct construct {
    treatment treatment;
    uint32_t turns_left;
    ir_value copy; /* The builder's IF or LOOP. */
} construct;

typedef struct simplifier {
    ir_pass *pass;
    ir_builder *builder;
    construct *top;
    ir_fact *facts; /* One for each of the builder's open IFs. */
    uint32_t fact_count;
    ir_value (*edges)[2]; /* What reaches each merge, while its construct is being closed. */
    bool has_more;
} simplifier;

static ir_value with_facts(simplifier *state, ir_value value) {
    if (!state->fact_count || ir_type_of(state->builder, value) != IR_TYPE_BOOL) {
        return value;
    }
    uint32_t count = base_min_unsigned(state->fact_count, FACTS_CONSULTED);
    ir_truth truth =
        ir_deduce(&state->builder->program, &state->facts[state->fact_count - count], count, value);
    return truth == IR_UNKNOWN ? value : ir_bool(state->builder, truth == IR_TRUE);
}

/* An enclosing loop may have become countable, or an enclosing `if` tiny. */
static void note_removal(simplifier *state) {
    state->has_more |= state->builder->depth != 0;
}

static uint32_t enter_if(simplifier *state, uint32_t position) {
    ir_pass *pass = state->pass;
    ir_value condition = with_facts(state, ir_mapped_operand(pass, position, 0));
    construct *top = ++state->top;
    uint32_t holds;
    if (ir_is_constant(state->builder, condition, &holds)) {
        top->treatment = holds ? FIRST_ARM : SECOND_ARM;
        note_removal(state);
        return holds ? position + 1 : pass->places[position].partner + 1;
    }
    if (ir_is_cheap(pass, position, ir_end_if_of(pass, position), TINY_IF_COST)) {
        top->treatment = BOTH_ARMS;
    } else {
        *top = (construct){.treatment = KEEP, .copy = ir_instruction_count(state->builder)};
        ir_if(state->builder, condition);
        state->facts[state->fact_count++] = (ir_fact){condition, true};
    }
    return position + 1;
}

static void gather_arm(simplifier *state, uint32_t end_if, uint32_t arm) {
    for (uint32_t phi = end_if + 1, end = ir_after_merges(state->pass, end_if); phi < end; phi++) {
        state->edges[phi][arm] = ir_mapped_operand(state->pass, phi, arm);
    }
}

static uint32_t enter_else(simplifier *state, uint32_t position) {
    uint32_t end_if = state->pass->places[position].partner;
    gather_arm(state, end_if, 0);
    if (state->top->treatment == FIRST_ARM) {
        return end_if;
    }
    if (state->top->treatment == KEEP) {
        ir_else(state->builder);
        state->facts[state->fact_count - 1].holds = false;
    }
    return position + 1;
}

static bool precedes(const simplifier *state, ir_value value, ir_value opener) {
    return value < opener || ir_is_constant(state->builder, value, NULL);
}

/* Leaves IR_NONE in the map for a PHI that can be a select. */
static void close_kept_if(simplifier *state, uint32_t position, uint32_t end, ir_value copy) {
    ir_fact *fact = &state->facts[state->fact_count - 1];
    for (uint32_t phi = position + 1; phi < end; phi++) {
        ir_value *edges = state->edges[phi];
        for (uint32_t arm = 0; arm < 2 && edges[0] != edges[1]; arm++) {
            fact->holds = arm == 0;
            edges[arm] = with_facts(state, edges[arm]);
        }
    }
    state->fact_count--;
    ir_end_if(state->builder);
    for (uint32_t phi = position + 1; phi < end; phi++) {
        const ir_value *edges = state->edges[phi];
        bool is_select = precedes(state, edges[0], copy) && precedes(state, edges[1], copy);
        state->pass->map[phi] =
            is_select ? IR_NONE : ir_append_merge(state->builder, IR_PHI, edges[0], edges[1]);
    }
}

static uint32_t leave_if(simplifier *state, uint32_t position) {
    ir_pass *pass = state->pass;
    construct top = *state->top--;
    uint32_t end = ir_after_merges(pass, position);
    ir_value condition = ir_mapped_operand(pass, pass->places[position].partner, 0);
    if (top.treatment != FIRST_ARM) {
        gather_arm(state, position, 1);
    }
    if (top.treatment == KEEP) {
        close_kept_if(state, position, end, top.copy);
    }
    for (uint32_t phi = position + 1; phi < end; phi++) {
        const ir_value *edges = state->edges[phi];
        if (top.treatment == FIRST_ARM || top.treatment == SECOND_ARM) {
            pass->map[phi] = edges[top.treatment == SECOND_ARM];
        } else if (top.treatment == BOTH_ARMS || !pass->map[phi]) {
            pass->map[phi] = ir_select(state->builder, condition, edges[0], edges[1]);
        }
    }
    return end;
}

/* Whether a LOOP_PHI only ever has its first value. That is so of a flag that ends the loop. */
static bool never_changes(const ir_program *program, ir_value phi, ir_value repeat) {
    const ir_instruction *merge = &program->instructions[phi];
    const ir_instruction *first = &program->instructions[merge->operands[0]];
    if (merge->operands[1] == phi || merge->operands[1] == merge->operands[0]) {
        return true;
    }
    if (first->opcode != IR_CONSTANT || first->type != IR_TYPE_BOOL) {
        return false;
    }
    ir_fact fact = {repeat, true};
    ir_truth next = ir_deduce(program, &fact, 1, merge->operands[1]);
    return next == (first->immediate ? IR_TRUE : IR_FALSE);
}

static uint32_t enter_loop(simplifier *state, uint32_t position) {
    ir_pass *pass = state->pass;
    uint32_t body = ir_after_merges(pass, position);
    uint32_t turns = ir_turns_to_unroll(pass, position);
    for (uint32_t phi = position + 1; phi < body; phi++) {
        pass->map[phi] = ir_mapped_operand(pass, phi, 0);
    }
    *++state->top = (construct){turns ? UNROLL : KEEP, turns, ir_instruction_count(state->builder)};
    if (turns) {
        note_removal(state);
        return body;
    }

    ir_loop(state->builder);
    ir_value repeat = ir_source(pass, pass->places[position].partner)->operands[0];
    for (uint32_t phi = position + 1; phi < body; phi++) {
        if (!never_changes(pass->program, phi, repeat)) {
            pass->map[phi] = ir_append_merge(state->builder, IR_LOOP_PHI, pass->map[phi], IR_NONE);
        }
    }
    return body;
}

static void close_kept_loop(simplifier *state, uint32_t position, ir_value copy) {
    ir_pass *pass = state->pass;
    ir_builder *builder = state->builder;
    uint32_t loop = pass->places[position].partner;
    ir_value repeat = with_facts(state, ir_mapped_operand(pass, position, 0));
    for (uint32_t phi = loop + 1, body = ir_after_merges(pass, loop); phi < body; phi++) {
        ir_value merge = pass->map[phi];
        if (merge > copy) {
            ir_value next = ir_mapped_operand(pass, phi, 1);
            ir_at(builder, merge)->operands[1] = next;
            state->has_more |= never_changes(&builder->program, merge, repeat);
        }
    }
    uint32_t repeats;
    state->has_more |= ir_is_constant(builder, repeat, &repeats) && !repeats;
    ir_end_loop(builder, repeat);
}

static uint32_t start_next_turn(simplifier *state, uint32_t loop) {
    ir_pass *pass = state->pass;
    uint32_t body = ir_after_merges(pass, loop);
    for (uint32_t phi = loop + 1; phi < body; phi++) {
        state->edges[phi][0] = ir_mapped_operand(pass, phi, 1);
    }
    for (uint32_t phi = loop + 1; phi < body; phi++) {
        pass->map[phi] = state->edges[phi][0];
    }
    return body;
}

static uint32_t leave_loop(simplifier *state, uint32_t position) {
    ir_pass *pass = state->pass;
    if (state->top->treatment == UNROLL && --state->top->turns_left) {
        return start_next_turn(state, pass->places[position].partner);
    }
    construct top = *state->top--;
    uint32_t end = ir_after_merges(pass, position);
    for (uint32_t result = position + 1; result < end; result++) {
        pass->map[result] = ir_mapped_operand(pass, result, 0);
    }
    if (top.treatment == UNROLL) {
        return end;
    }
    close_kept_loop(state, position, top.copy);
    for (uint32_t result = position + 1; result < end; result++) {
        ir_value value = pass->map[result];
        if (!precedes(state, value, top.copy)) {
            pass->map[result] = ir_append_merge(state->builder, IR_LOOP_RESULT, value, IR_NONE);
        }
    }
    return end;
}

/* A short array is only given constant indices, so that ir_promote takes it. */
static void copy_access(simplifier *state, uint32_t position) {
    ir_builder *builder = state->builder;
    ir_instruction access = ir_with_mapped_operands(state->pass, position);
    ir_variable variable = access.immediate;
    ir_variable_info info = builder->program.variables[variable];
    if (info.length > LONGEST_SELECTED_ARRAY || ir_is_constant(builder, access.operands[0], NULL)) {
        state->pass->map[position] = ir_insert(builder, access);
        return;
    }
    ir_value result = ir_constant(builder, info.type, 0);
    for (uint32_t i = 0; i < info.length; i++) {
        ir_value index = ir_word(builder, i);
        ir_value is_chosen = ir_binary(builder, IR_EQUAL, access.operands[0], index);
        ir_value element = ir_get_element(builder, variable, index);
        if (access.opcode == IR_GET) {
            result = ir_select(builder, is_chosen, element, result);
        } else {
            ir_set_element(builder, variable, index,
                           ir_select(builder, is_chosen, access.operands[1], element));
        }
    }
    state->pass->map[position] = result;
}

/* Returns the position to go on from. */
static uint32_t step(simplifier *state, uint32_t position) {
    switch (ir_source(state->pass, position)->opcode) {
    case IR_IF:
        return enter_if(state, position);
    case IR_ELSE:
        return enter_else(state, position);
    case IR_END_IF:
        return leave_if(state, position);
    case IR_LOOP:
        return enter_loop(state, position);
    case IR_END_LOOP:
        return leave_loop(state, position);
    case IR_GET:
    case IR_SET:
        copy_access(state, position);
        return position + 1;
    default:
        ir_copy(state->pass, position);
        return position + 1;
    }
}

bool ir_simplify(ir_pass *pass) {
    ir_begin_step(pass);
    ir_begin_rewrite(pass);
    ir_copy_variables(pass);
    uint32_t count = pass->program->count;
    simplifier state = {.pass = pass, .builder = pass->builder};
    state.top = IR_ARRAY(pass, construct, count / 2 + 1);
    state.facts = IR_ARRAY(pass, ir_fact, count / 3 + 1);
    state.edges = base_arena_array(&pass->arena, count, sizeof *state.edges);
    for (uint32_t position = 1; position < count;) {
        position = step(&state, position);
    }
    ir_end_rewrite(pass, "simplification");
    return state.has_more;
}

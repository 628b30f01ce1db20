/* Lowering statements.
 *
 * The IR has no jumps. "break", "continue" and "return" each set a bool, and whatever follows a
 * statement that can jump goes inside an IF that tests it. */
#include "glsl/lower/lowerer.h"

enum {
    /* Nested guards skip the most work, but past this many a block or a chain of "else if" starts
     * again from the top. Each level costs a merge for every variable that is set within it. */
    MOST_NESTED_GUARDS = 16,
    EXITS = 1 << GLSL_BREAK | 1 << GLSL_RETURN,
};

static void lower_statement(glsl_lowerer *lowerer, const glsl_statement *statement);

static ir_value lower_scalar(glsl_lowerer *lowerer, const glsl_expression *node) {
    return glsl_lower_expression(lowerer, node).words[0];
}

static void clear_jumps(glsl_lowerer *lowerer, uint32_t jumps) {
    for (glsl_jump jump = 0; jump < GLSL_JUMP_COUNT; jump++) {
        if (jumps >> jump & 1) {
            ir_set(lowerer->builder, lowerer->jumped[jump], ir_bool(lowerer->builder, false));
        }
    }
}

/* Starts a construct that catches one kind of jump, and returns the outer construct's bool. */
static ir_variable catch_jump(glsl_lowerer *lowerer, glsl_jump jump) {
    ir_variable outer = lowerer->jumped[jump];
    lowerer->jumped[jump] = ir_declare(lowerer->builder, IR_TYPE_BOOL, 1);
    clear_jumps(lowerer, 1U << jump);
    return outer;
}

/* `condition`, unless one of these jumps has been taken. */
static ir_value unless_jumped(glsl_lowerer *lowerer, ir_value condition, uint32_t jumps) {
    for (glsl_jump jump = 0; jump < GLSL_JUMP_COUNT; jump++) {
        if (jumps >> jump & 1) {
            condition = ir_binary(lowerer->builder, IR_AND_NOT, condition,
                                  ir_get(lowerer->builder, lowerer->jumped[jump]));
        }
    }
    return condition;
}

static void guard(glsl_lowerer *lowerer, uint32_t jumps) {
    ir_if(lowerer->builder, unless_jumped(lowerer, ir_bool(lowerer->builder, true), jumps));
}

static void end_ifs(glsl_lowerer *lowerer, uint32_t count) {
    for (; count; count--) {
        ir_end_if(lowerer->builder);
    }
}

/* After "if (c) { ... jump; }", the rest of a block is simply the other arm. */
static bool is_early_exit(const glsl_statement *statement) {
    return statement->kind == GLSL_STATEMENT_IF && !statement->otherwise &&
           statement->body->always_jumps;
}

void glsl_lower_block(glsl_lowerer *lowerer, const glsl_statement *block) {
    uint32_t open = 0;
    uint32_t jumps = 0;
    for (const glsl_statement *next = block->body; next; next = next->next) {
        if (open == MOST_NESTED_GUARDS) {
            end_ifs(lowerer, open);
            guard(lowerer, jumps);
            open = 1;
        }
        jumps |= next->jumps;

        if (is_early_exit(next)) {
            ir_if(lowerer->builder, lower_scalar(lowerer, next->expression));
            lower_statement(lowerer, next->body);
            ir_else(lowerer->builder);
            open++;
            continue;
        }
        lower_statement(lowerer, next);
        if (next->always_jumps) {
            break;
        }
        if (next->jumps && next->next) {
            guard(lowerer, next->jumps);
            open++;
        }
    }
    end_ifs(lowerer, open);
}

/* Leaves the IFs that are open, and goes on in a new one with the lanes that got this far. */
static void start_from_top(glsl_lowerer *lowerer, uint32_t open, ir_variable goes_on) {
    ir_builder *builder = lowerer->builder;
    ir_set(builder, goes_on, ir_bool(builder, true));
    end_ifs(lowerer, open);
    ir_value condition = ir_get(builder, goes_on);
    ir_set(builder, goes_on, ir_bool(builder, false));
    ir_if(builder, condition);
}

static bool is_long_chain(const glsl_statement *link) {
    uint32_t length = 0;
    for (; link && link->kind == GLSL_STATEMENT_IF && length <= MOST_NESTED_GUARDS; length++) {
        link = link->otherwise;
    }
    return length > MOST_NESTED_GUARDS;
}

static void lower_if(glsl_lowerer *lowerer, const glsl_statement *link) {
    bool is_long = is_long_chain(link);
    ir_variable goes_on = is_long ? ir_declare(lowerer->builder, IR_TYPE_BOOL, 1) : 0;
    if (is_long) {
        ir_set(lowerer->builder, goes_on, ir_bool(lowerer->builder, false));
    }
    uint32_t open = 0;
    while (link && link->kind == GLSL_STATEMENT_IF) {
        if (open == MOST_NESTED_GUARDS) {
            start_from_top(lowerer, open, goes_on);
            open = 1;
        }
        ir_value condition = lower_scalar(lowerer, link->expression);
        uint32_t holds;
        if (ir_is_constant(lowerer->builder, condition, &holds)) {
            link = holds ? link->body : link->otherwise;
            continue;
        }
        ir_if(lowerer->builder, condition);
        lower_statement(lowerer, link->body);
        ir_else(lowerer->builder);
        open++;
        link = link->otherwise;
    }
    if (link) {
        lower_statement(lowerer, link);
    }
    end_ifs(lowerer, open);
}

static ir_value step_and_test(glsl_lowerer *lowerer, const glsl_statement *loop) {
    if (loop->loop.step) {
        glsl_lower_expression(lowerer, loop->loop.step);
    }
    return loop->expression ? lower_scalar(lowerer, loop->expression)
                            : ir_bool(lowerer->builder, true);
}

/* Where nobody can tell, lanes that have left step too, so that the counter stays uniform. */
static ir_value lower_repeat(glsl_lowerer *lowerer, const glsl_statement *loop) {
    ir_builder *builder = lowerer->builder;
    uint32_t exits = loop->body->jumps & EXITS;
    if (!exits || loop->loop.is_self_contained) {
        return unless_jumped(lowerer, step_and_test(lowerer, loop), exits);
    }
    ir_variable repeats = ir_declare(builder, IR_TYPE_BOOL, 1);
    ir_set(builder, repeats, ir_bool(builder, false));
    guard(lowerer, exits);
    ir_set(builder, repeats, step_and_test(lowerer, loop));
    ir_end_if(builder);
    return ir_get(builder, repeats);
}

/* A discarded lane runs on, so it must be taken out of any loop that could hold it for ever. A
 * counted loop that has no "discard" of its own is left alone, so that it can be unrolled. */
static void lower_turns(glsl_lowerer *lowerer, const glsl_statement *loop) {
    ir_builder *builder = lowerer->builder;
    uint32_t earlier_discards = lowerer->discard_count;
    ir_loop(builder);
    lowerer->loop_depth++;
    clear_jumps(lowerer, loop->body->jumps);
    lower_statement(lowerer, loop->body);

    ir_value repeats = lower_repeat(lowerer, loop);
    if (lowerer->discard_count > (loop->loop.is_counted ? earlier_discards : 0)) {
        repeats = ir_binary(builder, IR_AND_NOT, repeats, ir_get(builder, lowerer->discarded));
    }
    lowerer->loop_depth--;
    ir_end_loop(builder, repeats);
}

/* The loop is rotated: "if (c) do { body; step; } while (c)". */
static void lower_loop(glsl_lowerer *lowerer, const glsl_statement *loop) {
    bool tests_first = loop->loop.tests_first && loop->expression;
    if (tests_first) {
        ir_if(lowerer->builder, lower_scalar(lowerer, loop->expression));
    }
    ir_variable outer_break = catch_jump(lowerer, GLSL_BREAK);
    ir_variable outer_continue = catch_jump(lowerer, GLSL_CONTINUE);
    lower_turns(lowerer, loop);
    lowerer->jumped[GLSL_BREAK] = outer_break;
    lowerer->jumped[GLSL_CONTINUE] = outer_continue;
    end_ifs(lowerer, tests_first);
}

/* `so_far`, or whether the selector has one of the case's values. */
static ir_value match_case(glsl_lowerer *lowerer, const glsl_statement *group, ir_value selector,
                           ir_value so_far) {
    ir_builder *builder = lowerer->builder;
    glsl_spend(lowerer, group->labels.values.count);
    for (uint32_t i = 0; i < group->labels.values.count; i++) {
        ir_value is_it = ir_binary_word(builder, IR_EQUAL, selector, group->labels.values.items[i]);
        so_far = ir_binary(builder, IR_OR, so_far, is_it);
    }
    return so_far;
}

/* A case that follows code which never runs is still in the scope of that code's variables. */
static void declare_skipped(glsl_lowerer *lowerer, const glsl_statement *group) {
    for (const glsl_statement *next = group->body; next; next = next->next) {
        if (next->kind == GLSL_STATEMENT_DECLARATION) {
            glsl_statement bare = {.kind = next->kind, .variable = next->variable};
            lower_statement(lowerer, &bare);
        }
    }
}

/* Each case is an IF, entered by its own labels or by falling out of the case before it. */
static void lower_switch(glsl_lowerer *lowerer, const glsl_statement *statement) {
    ir_builder *builder = lowerer->builder;
    ir_value selector = lower_scalar(lowerer, statement->expression);
    ir_value never = ir_bool(builder, false);
    ir_value has_match = never;
    for (const glsl_statement *group = statement->body; group; group = group->next) {
        has_match = match_case(lowerer, group, selector, has_match);
        declare_skipped(lowerer, group);
    }

    ir_variable outer_break = catch_jump(lowerer, GLSL_BREAK);
    ir_value falls = never;
    for (const glsl_statement *group = statement->body; group; group = group->next) {
        ir_value enters = match_case(lowerer, group, selector, falls);
        if (group->labels.has_default) {
            enters = ir_binary(builder, IR_OR, enters, ir_not(builder, has_match));
        }
        ir_if(builder, enters);
        lower_statement(lowerer, group);
        ir_end_if(builder);
        falls = group->always_jumps ? never : unless_jumped(lowerer, enters, group->jumps);
    }
    lowerer->jumped[GLSL_BREAK] = outer_break;
}

static void lower_declaration(glsl_lowerer *lowerer, const glsl_statement *statement) {
    const glsl_variable *variable = statement->variable;
    glsl_value initial = {0};
    if (statement->expression) {
        initial = glsl_lower_expression(lowerer, statement->expression);
    }
    if (variable->storage != GLSL_LOCAL) {
        glsl_write_object(lowerer, glsl_object_of(lowerer, variable), initial);
        return;
    }

    const glsl_type *type = variable->type;
    if (glsl_is_unsized(type)) {
        type = glsl_array_type(lowerer->job, variable->position, type->element,
                               base_max_unsigned(variable->used_length, 1));
    }
    const glsl_expression *given = statement->expression;
    bool is_constant = given && given->constant && !variable->write_count;
    lowerer->unit->locals[variable->number] =
        is_constant
            ? glsl_hold_constant(lowerer, type, given->constant)
            : glsl_new_variables(lowerer, type,
                                 glsl_traits(variable->is_indexed, variable->is_precise), initial);
}

static void lower_jump(glsl_lowerer *lowerer, const glsl_statement *statement) {
    if (statement->expression) {
        glsl_value value = glsl_lower_expression(lowerer, statement->expression);
        glsl_write_object(lowerer, lowerer->result, value);
    }
    ir_set(lowerer->builder, lowerer->jumped[statement->jump], ir_bool(lowerer->builder, true));
}

static void lower_discard(glsl_lowerer *lowerer, const glsl_statement *statement) {
    (void)statement;
    ir_effect(lowerer->builder, IR_DISCARD, 0);
    ir_set(lowerer->builder, lowerer->discarded, ir_bool(lowerer->builder, true));
    lowerer->discard_count++;
}

static void lower_evaluation(glsl_lowerer *lowerer, const glsl_statement *statement) {
    glsl_lower_expression(lowerer, statement->expression);
}

static void lower_statement(glsl_lowerer *lowerer, const glsl_statement *statement) {
    static void (*const lowerings[])(glsl_lowerer *, const glsl_statement *) = {
        [GLSL_STATEMENT_EXPRESSION] = lower_evaluation,
        [GLSL_STATEMENT_DECLARATION] = lower_declaration,
        [GLSL_STATEMENT_BLOCK] = glsl_lower_block,
        [GLSL_STATEMENT_IF] = lower_if,
        [GLSL_STATEMENT_LOOP] = lower_loop,
        [GLSL_STATEMENT_SWITCH] = lower_switch,
        [GLSL_STATEMENT_CASE] = glsl_lower_block,
        [GLSL_STATEMENT_JUMP] = lower_jump,
        [GLSL_STATEMENT_DISCARD] = lower_discard,
    };
    glsl_lowerer_descend(lowerer);
    lowerings[statement->kind](lowerer, statement);
    glsl_lowerer_ascend(lowerer);
}

static const glsl_object *bind(glsl_lowerer *lowerer, const glsl_variable *parameter,
                               glsl_value argument) {
    /* A sampler, image or counter must stay a constant, even in an array that is indexed. */
    bool needs_variables = parameter->write_count || parameter->is_indexed || parameter->is_precise;
    if (argument.words && (!needs_variables || (!parameter->write_count &&
                                                parameter->type->contents & GLSL_HAS_OPAQUE))) {
        return glsl_hold_value(lowerer, argument);
    }
    return glsl_new_variables(lowerer, parameter->type,
                              glsl_traits(parameter->is_indexed, parameter->is_precise), argument);
}

glsl_value glsl_lower_function(glsl_lowerer *lowerer, const glsl_definition *definition,
                               glsl_value *arguments) {
    const glsl_function *function = definition->function;
    const glsl_variable_list *parameters = &function->parameters;
    const glsl_unit *caller = lowerer->unit;
    const glsl_object *caller_result = lowerer->result;
    ir_variable caller_return = catch_jump(lowerer, GLSL_RETURN);

    lowerer->unit = definition->unit;
    for (uint32_t i = 0; i < parameters->count; i++) {
        const glsl_variable *parameter = parameters->items[i];
        lowerer->unit->locals[parameter->number] = bind(lowerer, parameter, arguments[i]);
    }
    const glsl_object *result = glsl_new_variables(
        lowerer, function->result, glsl_traits(false, function->is_precise), (glsl_value){0});
    lowerer->result = result;
    lower_statement(lowerer, function->body);
    for (uint32_t i = 0; i < parameters->count; i++) {
        if (parameters->items[i]->direction & GLSL_PASS_OUT) {
            arguments[i] = glsl_read_object(lowerer, glsl_object_of(lowerer, parameters->items[i]));
        }
    }

    lowerer->unit = caller;
    lowerer->result = caller_result;
    lowerer->jumped[GLSL_RETURN] = caller_return;
    return glsl_read_object(lowerer, result);
}

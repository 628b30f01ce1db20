/* The grammar of statements, and which jumps can leave each one. */
#include "glsl/parse/parser.h"

enum {
    BREAKS = 1 << GLSL_BREAK,
    CONTINUES = 1 << GLSL_CONTINUE
};

static void parse_statement(glsl_parser *parser);

glsl_statement *glsl_new_statement(glsl_parser *parser, glsl_statement_kind kind) {
    glsl_statement *statement = GLSL_NEW(parser->arena, glsl_statement, 1);
    statement->kind = (uint8_t)kind;
    return statement;
}

void glsl_add_statement(glsl_parser *parser, glsl_statement *statement) {
    glsl_sequence *sequence = &parser->sequence;
    *sequence->tail = statement;
    sequence->tail = &statement->next;
    sequence->block->jumps |= statement->jumps;
    sequence->block->always_jumps |= statement->always_jumps;
}

glsl_sequence glsl_open_sequence(glsl_parser *parser, glsl_statement_kind kind) {
    glsl_sequence outer = parser->sequence;
    glsl_statement *block = glsl_new_statement(parser, kind);
    parser->sequence = (glsl_sequence){block, &block->body};
    return outer;
}

glsl_statement *glsl_close_sequence(glsl_parser *parser, glsl_sequence outer) {
    glsl_statement *block = parser->sequence.block;
    parser->sequence = outer;
    return block;
}

static bool accept_block_end(glsl_parser *parser) {
    if (parser->next->kind == GLSL_TOKEN_END) {
        glsl_expect(parser, "}");
    }
    return glsl_accept(parser, "}");
}

/* body: "{" statement* "}" | statement */
glsl_statement *glsl_parse_body(glsl_parser *parser, bool has_own_scope) {
    glsl_sequence outer = glsl_open_sequence(parser, GLSL_STATEMENT_BLOCK);
    if (has_own_scope) {
        glsl_open_scope(parser);
    }
    if (glsl_accept(parser, "{")) {
        while (!accept_block_end(parser)) {
            parse_statement(parser);
        }
    } else {
        parse_statement(parser);
    }
    if (has_own_scope) {
        glsl_close_scope(parser);
    }
    return glsl_close_sequence(parser, outer);
}

static glsl_expression *parse_bracketed(glsl_parser *parser) {
    glsl_expect(parser, "(");
    glsl_expression *expression = glsl_parse_expression(parser);
    glsl_expect(parser, ")");
    return expression;
}

/* if: "if" "(" expression ")" statement ("else" statement)?
 * A chain of "else if" is read in a loop, so that it does not count as nesting. Its first statement
 * has the jumps of the whole. */
static glsl_statement *parse_if(glsl_parser *parser) {
    glsl_statement *first = glsl_new_statement(parser, GLSL_STATEMENT_IF);
    bool all_jump = true;
    for (glsl_statement *link = first;;) {
        link->expression = glsl_check_condition(parser, parse_bracketed(parser));
        link->body = glsl_parse_body(parser, true);
        first->jumps |= link->body->jumps;
        all_jump &= link->body->always_jumps;
        if (!glsl_accept(parser, "else")) {
            return first;
        }
        if (!glsl_accept(parser, "if")) {
            link->otherwise = glsl_parse_body(parser, true);
            first->jumps |= link->otherwise->jumps;
            first->always_jumps = all_jump && link->otherwise->always_jumps;
            return first;
        }
        glsl_statement *next = glsl_new_statement(parser, GLSL_STATEMENT_IF);
        link->otherwise = next;
        link = next;
    }
}

static void parse_loop_body(glsl_parser *parser, glsl_statement *loop, bool has_own_scope) {
    uint32_t allowed_jumps = parser->allowed_jumps;
    parser->allowed_jumps |= BREAKS | CONTINUES;
    loop->body = glsl_parse_body(parser, has_own_scope);
    parser->allowed_jumps = allowed_jumps;
    loop->jumps = loop->body->jumps & ~(BREAKS | CONTINUES);
}

/* do: "do" statement "while" "(" expression ")" ";" */
static glsl_statement *parse_do(glsl_parser *parser) {
    glsl_statement *loop = glsl_new_statement(parser, GLSL_STATEMENT_LOOP);
    parse_loop_body(parser, loop, true);
    glsl_expect(parser, "while");
    loop->expression = glsl_check_condition(parser, parse_bracketed(parser));
    glsl_expect(parser, ";");
    return loop;
}

/* condition: expression | type name "=" assignment */
static glsl_expression *parse_condition(glsl_parser *parser) {
    return glsl_check_condition(parser, glsl_starts_declaration(parser)
                                            ? glsl_parse_condition_declaration(parser)
                                            : glsl_parse_expression(parser));
}

/* simple: declaration | expression? ";" */
static void parse_simple(glsl_parser *parser) {
    if (glsl_starts_declaration(parser)) {
        glsl_parse_declaration(parser);
    } else if (!glsl_accept(parser, ";")) {
        glsl_statement *statement = glsl_new_statement(parser, GLSL_STATEMENT_EXPRESSION);
        statement->expression = glsl_parse_expression(parser);
        glsl_expect(parser, ";");
        glsl_add_statement(parser, statement);
    }
}

/* header: "(" simple condition? ";" expression? ")" for a "for", or "(" condition ")" */
static void parse_loop_header(glsl_parser *parser, glsl_statement *loop, bool is_for) {
    uint32_t first_own = parser->shader->variable_count;
    parser->reach = (glsl_reach){UINT32_MAX, UINT32_MAX};
    glsl_expect(parser, "(");
    if (is_for) {
        parse_simple(parser);
        parser->reach.written = UINT32_MAX;
    }
    if (!is_for || !glsl_next_is(parser, ";")) {
        loop->expression = parse_condition(parser);
    }
    if (is_for) {
        glsl_expect(parser, ";");
        loop->loop.step = glsl_next_is(parser, ")") ? NULL : glsl_parse_expression(parser);
    }
    glsl_expect(parser, ")");

    loop->loop.tests_first = true;
    loop->loop.is_self_contained = parser->reach.written >= first_own;
    loop->loop.is_counted = loop->loop.is_self_contained && parser->reach.read >= first_own &&
                            loop->expression && !loop->expression->constant;
}

static uint32_t count_writes(const glsl_statement *declarations) {
    uint32_t count = 0;
    for (const glsl_statement *next = declarations; next; next = next->next) {
        count += next->kind == GLSL_STATEMENT_DECLARATION ? next->variable->write_count : 0;
    }
    return count;
}

/* loop: ("for" | "while") header statement
 * It becomes a block of the header's declarations, with the loop after them. */
static glsl_statement *parse_loop(glsl_parser *parser, bool is_for) {
    glsl_statement *loop = glsl_new_statement(parser, GLSL_STATEMENT_LOOP);
    glsl_sequence outer = glsl_open_sequence(parser, GLSL_STATEMENT_BLOCK);
    glsl_open_scope(parser);
    parse_loop_header(parser, loop, is_for);

    const glsl_statement *declarations = parser->sequence.block->body;
    uint32_t writes = count_writes(declarations);
    /* Before GLSL 1.30, braces open a scope even here. */
    parse_loop_body(parser, loop,
                    parser->language.version < 130 && !parser->language.is_es &&
                        glsl_next_is(parser, "{"));
    loop->loop.is_counted &=
        count_writes(declarations) == writes && !(loop->body->jumps & ~CONTINUES);

    glsl_close_scope(parser);
    glsl_add_statement(parser, loop);
    return glsl_close_sequence(parser, outer);
}

static bool starts_label(glsl_parser *parser) {
    return glsl_is_keyword(parser, parser->next, "case") ||
           glsl_is_keyword(parser, parser->next, "default");
}

/* label: ("case" expression | "default") ":" */
static void parse_label(glsl_parser *parser, const glsl_type *type, glsl_table *seen) {
    glsl_statement *group = parser->sequence.block;
    const glsl_token *token = glsl_take(parser);
    const char *text = "default";
    if (glsl_token_is(token, "case")) {
        glsl_expression *label = glsl_parse_expression(parser);
        /* Converting the selector to match the label would change none of its bits. */
        if (!glsl_is_integer(label->type) || !glsl_converts(parser, type, label->type)) {
            label = glsl_convert(parser, label, type, "the case label");
        }
        if (!label->constant) {
            glsl_fail(parser->job, label->position, "a case label must be a constant expression");
        }
        GLSL_APPEND(parser->arena, group->labels.values, label->constant[0]);
        text = glsl_print(parser->job, "case %d", (int)label->constant[0]);
    } else {
        group->labels.has_default = true;
    }
    glsl_expect(parser, ":");

    if (glsl_table_find(seen, text)) {
        glsl_fail(parser->job, token->position, "the switch already has '%s'", text);
    }
    glsl_table_add(&parser->job->scratch, seen, text, group);
}

/* case: label+ statement+ */
static glsl_statement *parse_case(glsl_parser *parser, const glsl_type *type, glsl_table *seen) {
    glsl_sequence outer = glsl_open_sequence(parser, GLSL_STATEMENT_CASE);
    if (!starts_label(parser)) {
        glsl_fail_expecting(parser, "'case' or 'default'");
    }
    while (starts_label(parser)) {
        parse_label(parser, type, seen);
    }
    do {
        parse_statement(parser);
    } while (!starts_label(parser) && !glsl_next_is(parser, "}"));
    return glsl_close_sequence(parser, outer);
}

/* switch: "switch" "(" expression ")" "{" case* "}" */
static glsl_statement *parse_switch(glsl_parser *parser) {
    const glsl_expression *selector = parse_bracketed(parser);
    if (!glsl_is_scalar(selector->type) || !glsl_is_integer(selector->type)) {
        glsl_fail(parser->job, selector->position, "a switch needs an integer, not '%s'",
                  glsl_type_name(parser->job, selector->type));
    }
    uint32_t allowed_jumps = parser->allowed_jumps;
    parser->allowed_jumps |= BREAKS;
    glsl_sequence outer = glsl_open_sequence(parser, GLSL_STATEMENT_SWITCH);
    glsl_open_scope(parser);

    glsl_table seen = {0};
    glsl_expect(parser, "{");
    while (!accept_block_end(parser)) {
        glsl_add_statement(parser, parse_case(parser, selector->type, &seen));
    }

    glsl_close_scope(parser);
    parser->allowed_jumps = allowed_jumps;
    glsl_statement *statement = glsl_close_sequence(parser, outer);
    statement->expression = selector;
    statement->jumps &= (uint8_t)~BREAKS;
    statement->always_jumps = false;
    return statement;
}

static const glsl_expression *parse_returned_value(glsl_parser *parser, const glsl_token *token) {
    const glsl_function *function = parser->function;
    glsl_expression *value = glsl_next_is(parser, ";") ? NULL : glsl_parse_expression(parser);
    bool is_void = function->result->kind == GLSL_TYPE_VOID;
    if (is_void && value) {
        glsl_fail(parser->job, token->position, "'%s' returns no value", function->name);
    }
    if (value && GLSL_HAS(&parser->language, GLSL_420PACK)) {
        return glsl_convert(parser, value, function->result, "the returned value");
    }
    if (!is_void && (!value || !glsl_same_type(value->type, function->result))) {
        glsl_fail(parser->job, token->position, "'%s' must return '%s', not '%s'", function->name,
                  glsl_type_name(parser->job, function->result),
                  glsl_type_name(parser->job, value ? value->type : &glsl_void_type));
    }
    return value;
}

/* jump: ("break" | "continue" | "return" expression?) ";" */
static glsl_statement *parse_jump(glsl_parser *parser, const glsl_token *token, glsl_jump jump) {
    glsl_statement *statement = glsl_new_statement(parser, GLSL_STATEMENT_JUMP);
    statement->jump = jump;
    statement->jumps = (uint8_t)(1 << jump);
    statement->always_jumps = true;
    if (jump == GLSL_RETURN) {
        statement->expression = parse_returned_value(parser, token);
        parser->has_returned = true;
    } else if (!(parser->allowed_jumps & statement->jumps)) {
        glsl_fail(parser->job, token->position, "'%s' is not inside a loop%s", token->name->text,
                  jump == GLSL_BREAK ? " or switch" : "");
    }
    glsl_expect(parser, ";");
    return statement;
}

/* discard: "discard" ";" */
static glsl_statement *parse_discard(glsl_parser *parser, const glsl_token *token) {
    if (parser->language.stage != IR_STAGE_FRAGMENT) {
        glsl_fail(parser->job, token->position, "only a fragment shader can 'discard'");
    }
    glsl_expect(parser, ";");
    return glsl_new_statement(parser, GLSL_STATEMENT_DISCARD);
}

/* Returns NULL if the next statement is a simple one. */
static glsl_statement *parse_control(glsl_parser *parser) {
    static const char jumps[GLSL_JUMP_COUNT][9] = {"break", "continue", "return"};
    const glsl_token *token = parser->next;
    if (glsl_next_is(parser, "{")) {
        return glsl_parse_body(parser, true);
    }
    if (glsl_accept(parser, "if")) {
        return parse_if(parser);
    }
    if (glsl_accept(parser, "for") || glsl_accept(parser, "while")) {
        return parse_loop(parser, glsl_token_is(token, "for"));
    }
    if (glsl_accept(parser, "do")) {
        return parse_do(parser);
    }
    if (glsl_accept_keyword(parser, "switch")) {
        return parse_switch(parser);
    }
    for (glsl_jump jump = 0; jump < GLSL_JUMP_COUNT; jump++) {
        if (glsl_accept(parser, jumps[jump])) {
            return parse_jump(parser, token, jump);
        }
    }
    return glsl_accept(parser, "discard") ? parse_discard(parser, token) : NULL;
}

/* statement: body | if | loop | do | switch | jump | discard | simple */
static void parse_statement(glsl_parser *parser) {
    glsl_descend(parser);
    bool is_plain_block = glsl_next_is(parser, "{");
    parser->control_depth += !is_plain_block;
    glsl_statement *statement = parse_control(parser);
    parser->control_depth -= !is_plain_block;
    if (statement) {
        glsl_add_statement(parser, statement);
    } else {
        parse_simple(parser);
    }
    glsl_ascend(parser);
}

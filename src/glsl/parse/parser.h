/* What the parts of the parser share.
 *
 * It is recursive descent, with a function for each rule of the grammar. Each node is checked as it
 * is made, by a glsl_make_ function, and folded if it is constant. */
#pragma once

#include "glsl/bounds.h"
#include "glsl/builtin/builtin.h"
#include "glsl/parse/parse.h"
#include "glsl/parse/qualifiers.h"

typedef enum glsl_keyword_kind {
    GLSL_KEYWORD_SYNTAX,
    GLSL_KEYWORD_RESERVED,
    GLSL_KEYWORD_QUALIFIER,
    GLSL_KEYWORD_VOID,
    GLSL_KEYWORD_NUMERIC,
    GLSL_KEYWORD_SAMPLER,
} glsl_keyword_kind;

typedef struct glsl_keyword {
    char text[23];
    uint8_t kind;
    glsl_availability availability;
    uint8_t scalar;
    uint8_t columns, rows;
    uint8_t target;
    bool is_shadow;
    uint8_t qualifier;
} glsl_keyword;

/* A name in a scope: a variable, or else a type. */
typedef struct glsl_symbol {
    glsl_name *name;
    uint32_t depth; /* Zero for the global scope. */
    struct glsl_symbol *hidden;
    struct glsl_symbol *previous; /* Of the local symbols, the one declared before it. */
    glsl_variable *variable;
    const glsl_type *type;
} glsl_symbol;

/* A block that statements are being added to. */
typedef struct glsl_sequence {
    glsl_statement *block;
    const glsl_statement **tail;
} glsl_sequence;

/* The lowest-numbered local variables that some code reads and writes. Anything that is not a
 * local counts as number zero, and constants do not count. */
typedef struct glsl_reach {
    uint32_t read, written;
} glsl_reach;

typedef struct glsl_parser {
    glsl_job *job;
    base_arena *arena; /* The shader's. */
    glsl_source *source;
    glsl_language language;
    glsl_shader *shader;
    const glsl_token *next;
    uint32_t nesting;

    uint32_t scope_depth;
    glsl_symbol *last_local;

    glsl_function *function;
    glsl_sequence sequence;
    uint32_t allowed_jumps; /* A bit for each glsl_jump. */
    glsl_reach reach;

    glsl_qualifiers block_defaults;
    uint32_t input_vertices;       /* The size that a geometry shader's inputs have so far. */
    glsl_interface *per_vertex[2]; /* In and out. */
} glsl_parser;

/* tokens.c */
const glsl_token *glsl_take(glsl_parser *parser);
bool glsl_next_is(const glsl_parser *parser, const char *text);
bool glsl_accept(glsl_parser *parser, const char *text);
void glsl_expect(glsl_parser *parser, const char *text);
_Noreturn void glsl_fail_expecting(glsl_parser *parser, const char *expected);
bool glsl_is_identifier(glsl_parser *parser, const glsl_token *token);
const glsl_token *glsl_expect_identifier(glsl_parser *parser);
/* Whether the token is this keyword, in a version that has it. */
bool glsl_is_keyword(glsl_parser *parser, const glsl_token *token, const char *text);
bool glsl_accept_keyword(glsl_parser *parser, const char *text);
/* Fails, naming `feature`, unless the shader's version is at least `version`. */
void glsl_require_version(glsl_parser *parser, glsl_position position, uint32_t version,
                          const char *feature);
/* These bracket each recursive step. */
void glsl_descend(glsl_parser *parser);
void glsl_ascend(glsl_parser *parser);

/* keywords.c */
/* NULL unless the token is a keyword or a reserved word in the shader's language. */
const glsl_keyword *glsl_keyword_of(glsl_parser *parser, const glsl_token *token);

/* scope.c */
void glsl_open_scope(glsl_parser *parser);
void glsl_close_scope(glsl_parser *parser);
/* Finds a name, declaring it first if it is a built-in that has not come up before. */
glsl_symbol *glsl_look_up(glsl_parser *parser, glsl_name *name);
void glsl_check_new_name(glsl_parser *parser, const glsl_token *name);
glsl_symbol *glsl_declare(glsl_parser *parser, const glsl_token *name);
/* Declares a built-in, in the global scope. */
void glsl_declare_builtin(glsl_parser *parser, glsl_variable *variable);
glsl_variable *glsl_new_variable(glsl_parser *parser, const glsl_token *name, const glsl_type *type,
                                 glsl_storage storage);
glsl_variable *glsl_new_builtin(glsl_parser *parser, const glsl_builtin_variable *builtin,
                                glsl_storage storage);
/* The members of a struct or block. Those of one owner are all added together. */
void glsl_add_member(glsl_parser *parser, const glsl_type *owner, const glsl_token *name,
                     uint32_t number);
bool glsl_find_member(const glsl_type *owner, const glsl_name *name, uint32_t *number);

/* specifiers.c */
bool glsl_is_type_name(glsl_parser *parser, const glsl_token *token);
const glsl_type *glsl_parse_type(glsl_parser *parser);
/* Reads the brackets after a name, if it has any. */
const glsl_type *glsl_parse_array_suffix(glsl_parser *parser, const glsl_type *element);
void glsl_check_precision(glsl_parser *parser, const glsl_qualifiers *qualifiers,
                          const glsl_type *type);

/* declarations.c */
bool glsl_starts_declaration(glsl_parser *parser);
void glsl_parse_declaration(glsl_parser *parser);
/* Declares the variable of a loop's condition, and returns the assignment that sets it. */
glsl_expression *glsl_parse_condition_declaration(glsl_parser *parser);

/* interface.c */
glsl_storage glsl_storage_of(glsl_parser *parser, const glsl_qualifiers *qualifiers);
/* Checks a variable's qualifiers and type against its storage, and applies the qualifiers. */
void glsl_qualify(glsl_parser *parser, glsl_variable *variable, const glsl_qualifiers *qualifiers);
/* For an input of a geometry shader, or such a block's instance. */
void glsl_size_geometry_input(glsl_parser *parser, glsl_variable *variable);
void glsl_resize(glsl_parser *parser, glsl_position position, glsl_variable *variable,
                 uint32_t length);
void glsl_apply_default_layout(glsl_parser *parser, const glsl_qualifiers *qualifiers);
void glsl_parse_invariant_list(glsl_parser *parser);
void glsl_check_fragment_outputs(glsl_parser *parser);

/* blocks.c */
void glsl_parse_block(glsl_parser *parser, const glsl_qualifiers *qualifiers);
void glsl_declare_per_vertex(glsl_parser *parser, glsl_storage storage);

/* functions.c */
glsl_function *glsl_new_function(glsl_parser *parser);
void glsl_parse_function(glsl_parser *parser, const glsl_qualifiers *qualifiers,
                         const glsl_type *result);

/* statements.c */
glsl_statement *glsl_new_statement(glsl_parser *parser, glsl_statement_kind kind);
void glsl_add_statement(glsl_parser *parser, glsl_statement *statement);
/* Starts a block for glsl_add_statement, and returns the sequence to go back to. */
glsl_sequence glsl_open_sequence(glsl_parser *parser, glsl_statement_kind kind);
glsl_statement *glsl_close_sequence(glsl_parser *parser, glsl_sequence outer);
/* Any statement, as a block. */
glsl_statement *glsl_parse_body(glsl_parser *parser, bool has_own_scope);

/* expressions.c */
glsl_expression *glsl_parse_expression(glsl_parser *parser);
glsl_expression *glsl_parse_assignment(glsl_parser *parser);
/* An integral constant expression. `purpose` is for messages. */
int64_t glsl_parse_constant_integer(glsl_parser *parser, const char *purpose);

/* nodes.c */
/* The operands may be NULL, from the last one back. */
glsl_expression *glsl_new_expression(glsl_parser *parser, glsl_expression_kind kind,
                                     glsl_position position, const glsl_type *type,
                                     glsl_expression *first, glsl_expression *second);
void glsl_add_operand(glsl_parser *parser, glsl_expression *node, glsl_expression *operand);
/* Gives the node its value, if all of its operands are constant. */
glsl_expression *glsl_fold(glsl_parser *parser, glsl_expression *node);
glsl_expression *glsl_make_scalar(glsl_parser *parser, glsl_position position, glsl_scalar scalar,
                                  uint32_t bits);
int64_t glsl_integer_value(const glsl_expression *constant);
bool glsl_converts(const glsl_parser *parser, const glsl_type *from, const glsl_type *to);
/* The value as `type`, or NULL if it neither has that type nor converts to it implicitly. */
glsl_expression *glsl_try_convert(glsl_parser *parser, glsl_expression *value,
                                  const glsl_type *type);
/* The same, but it fails. `purpose` is for the message. */
glsl_expression *glsl_convert(glsl_parser *parser, glsl_expression *value, const glsl_type *type,
                              const char *purpose);

/* access.c */
glsl_expression *glsl_make_reference(glsl_parser *parser, glsl_position position,
                                     glsl_variable *variable);
glsl_expression *glsl_make_index(glsl_parser *parser, glsl_expression *base,
                                 glsl_expression *index);
glsl_expression *glsl_make_selection(glsl_parser *parser, glsl_expression *base,
                                     const glsl_token *name);
glsl_expression *glsl_make_length(glsl_parser *parser, glsl_expression *base);
/* Fails unless the expression can be assigned to. */
void glsl_note_write(glsl_parser *parser, const glsl_expression *target);

/* operations.c */
glsl_expression *glsl_make_unary(glsl_parser *parser, glsl_position position,
                                 glsl_operator operation, glsl_expression *operand);
glsl_expression *glsl_make_binary(glsl_parser *parser, glsl_position position,
                                  glsl_operator operation, glsl_expression *left,
                                  glsl_expression *right);
glsl_expression *glsl_make_assignment(glsl_parser *parser, glsl_position position,
                                      glsl_operator operation, glsl_expression *target,
                                      glsl_expression *value);
glsl_expression *glsl_make_increment(glsl_parser *parser, const glsl_token *token,
                                     glsl_expression *target, bool is_postfix);
glsl_expression *glsl_make_conditional(glsl_parser *parser, glsl_expression *condition,
                                       glsl_expression *first, glsl_expression *second);
glsl_expression *glsl_check_condition(glsl_parser *parser, glsl_expression *condition);

/* constructors.c */
glsl_expression *glsl_make_constructor(glsl_parser *parser, glsl_position position,
                                       const glsl_type *type, glsl_expression_list arguments);

/* calls.c */
glsl_expression *glsl_make_call(glsl_parser *parser, const glsl_token *name,
                                glsl_expression_list arguments);

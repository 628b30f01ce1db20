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
    GLSL_KEYWORD_VOID, /* From here on, they are types. */
    GLSL_KEYWORD_NUMERIC,
    GLSL_KEYWORD_SAMPLER,
    GLSL_KEYWORD_IMAGE,
    GLSL_KEYWORD_COUNTER,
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
    uint8_t precision; /* For the symbol that a "precision" statement makes. */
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

/* The inputs, or the outputs, that have an element for each vertex. */
typedef struct glsl_vertex_arrays {
    uint32_t length;          /* So far. */
    bool is_dictated;         /* By a layout or the stage, and not just by an earlier array. */
    glsl_interface *builtins; /* gl_PerVertex, in any stage. */
} glsl_vertex_arrays;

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
    glsl_table members; /* Of every struct and block. */

    glsl_function *function;
    glsl_sequence sequence;
    uint32_t allowed_jumps; /* A bit for each glsl_jump. */
    glsl_reach reach;

    uint32_t control_depth; /* Of the conditions and loops around this point. */
    bool has_returned;

    glsl_signatures signatures; /* Room for the built-ins of one name. */

    glsl_qualifiers block_defaults;
    uint32_t default_stream;
    uint32_t counter_offsets[IR_MAX_COUNTER_BUFFERS];
    glsl_vertex_arrays vertex_arrays[2]; /* In and out. */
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
/* In GLSL 1.10 alone, functions have a name space of their own. */
static inline bool glsl_shares_name_space(const glsl_parser *parser) {
    return parser->language.number != 110;
}

void glsl_open_scope(glsl_parser *parser);
void glsl_close_scope(glsl_parser *parser);
/* Finds a name, declaring it first if it is a built-in that has not come up before. */
glsl_symbol *glsl_look_up(glsl_parser *parser, glsl_name *name);
void glsl_check_new_name(glsl_parser *parser, const glsl_token *name);
glsl_symbol *glsl_declare(glsl_parser *parser, const glsl_token *name);
/* Declares a name that no shader could spell, and returns its symbol in the current scope. */
glsl_symbol *glsl_declare_hidden(glsl_parser *parser, glsl_name *name);
/* Declares a built-in, in the global scope. */
void glsl_declare_builtin(glsl_parser *parser, glsl_variable *variable);
glsl_variable *glsl_new_variable(glsl_parser *parser, const glsl_token *name, const glsl_type *type,
                                 glsl_storage storage);
glsl_variable *glsl_new_builtin(glsl_parser *parser, const glsl_builtin_variable *builtin,
                                glsl_storage storage);
/* The members of a struct or block. */
void glsl_add_member(glsl_parser *parser, const glsl_type *owner, const glsl_token *name,
                     uint32_t number);
bool glsl_find_member(const glsl_parser *parser, const glsl_type *owner, const glsl_name *name,
                      uint32_t *number);

/* specifiers.c */
bool glsl_is_type_name(glsl_parser *parser, const glsl_token *token);
const glsl_type *glsl_parse_type(glsl_parser *parser);
/* Reads the brackets after a name, if it has any. */
const glsl_type *glsl_parse_array_suffix(glsl_parser *parser, const glsl_type *element);

/* precision.c */
void glsl_parse_default_precision(glsl_parser *parser);
/* Returns the declaration's precision, as one bit from the lowest for lowp. It is zero outside GLSL
 * ES. */
uint8_t glsl_check_precision(glsl_parser *parser, const glsl_qualifiers *qualifiers,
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
/* Applies "patch" and a stream, which a block's instance has as its members do. */
void glsl_qualify_connection(glsl_parser *parser, glsl_variable *variable,
                             const glsl_qualifiers *qualifiers);
/* "invariant" or "precise", and the names of variables that are already declared. */
void glsl_parse_requalification(glsl_parser *parser, const glsl_qualifiers *qualifiers);
void glsl_check_fragment_outputs(glsl_parser *parser);

/* opaque.c */
/* What may qualify a uniform of this type, besides what any uniform takes. */
glsl_qualifier_set glsl_opaque_qualifiers(const glsl_type *type);
void glsl_qualify_opaque(glsl_parser *parser, glsl_variable *variable,
                         const glsl_qualifiers *qualifiers);
void glsl_set_counter_offset(glsl_parser *parser, const glsl_qualifiers *qualifiers);
/* Returns GLSL_UNDECLARED if there is none. Each element of `type` takes one of `limit` units. */
int32_t glsl_check_binding(glsl_parser *parser, const glsl_qualifiers *qualifiers,
                           const glsl_type *type, uint32_t limit);

/* layouts.c */
void glsl_resize(glsl_parser *parser, glsl_position position, glsl_variable *variable,
                 uint32_t length);
/* For a variable or a block's instance that has an element for each vertex. */
void glsl_size_vertex_array(glsl_parser *parser, glsl_variable *variable);
void glsl_apply_default_layout(glsl_parser *parser, const glsl_qualifiers *qualifiers);
/* Returns whether the variable is one that a redeclaration gives a layout. */
bool glsl_redeclare_with_layout(glsl_parser *parser, const glsl_variable *variable,
                                const glsl_qualifiers *qualifiers);
uint8_t glsl_check_stream(glsl_parser *parser, glsl_position position, uint32_t stream);

/* initializers.c */
glsl_expression *glsl_parse_initializer(glsl_parser *parser, const glsl_type *type);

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
                                  const uint32_t *words);
int64_t glsl_integer_value(const glsl_expression *constant);
/* For messages. */
const char *glsl_type_name_of(glsl_parser *parser, const glsl_expression *node);
bool glsl_scalar_converts(const glsl_parser *parser, glsl_scalar from, glsl_scalar to);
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
/* NULL where the expression is not part of a variable. */
glsl_variable *glsl_root_variable(const glsl_expression *node);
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
glsl_expression *glsl_make_subroutine_call(glsl_parser *parser, glsl_expression *uniform,
                                           glsl_expression_list arguments);

/* overloads.c */
/* One function that a call might mean: the shader's own, or a built-in. */
typedef struct glsl_overload {
    glsl_function *function;
    const glsl_signature *signature;
} glsl_overload;

/* Fails unless exactly one fits best. `functions` is a list of overloads. Either may be NULL. */
glsl_overload glsl_choose_overload(glsl_parser *parser, glsl_position position, const char *name,
                                   glsl_function *functions, const glsl_signatures *signatures,
                                   glsl_expression_list arguments);

/* builtin_rules.c */
/* Checks what a built-in asks of its arguments beyond their types, and of the place of its call. */
void glsl_check_builtin_call(glsl_parser *parser, const glsl_token *name,
                             const glsl_signature *signature, const glsl_expression *call);

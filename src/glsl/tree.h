/* A compiled shader: a checked, typed tree in which every conversion is explicit and every
 * constant expression has its value. The parser makes it; linking and lowering only read it. */
#pragma once

#include "glsl/containers.h"
#include "glsl/language.h"
#include "glsl/operators.h"
#include "glsl/types.h"

typedef struct glsl_variable glsl_variable;
typedef struct glsl_interface glsl_interface;
typedef struct glsl_function glsl_function;
typedef struct glsl_expression glsl_expression;
typedef struct glsl_statement glsl_statement;

typedef GLSL_LIST(glsl_variable *) glsl_variable_list;
typedef GLSL_LIST(glsl_expression *) glsl_expression_list;

typedef enum glsl_storage {
    GLSL_LOCAL, /* Parameters too. */
    GLSL_CONSTANT,
    GLSL_GLOBAL,
    GLSL_INPUT,
    GLSL_OUTPUT,
    GLSL_UNIFORM,
    GLSL_SYSTEM, /* A built-in made of ir_system values. */
} glsl_storage;

typedef enum glsl_direction {
    GLSL_PASS_IN = 1 << 0,
    GLSL_PASS_OUT = 1 << 1,
} glsl_direction;

enum {
    GLSL_NO_LOCATION = -1
};

/* Each member of an interface block is a variable. Where the block is an array, `block[i].member`
 * becomes `member[i]`, and `type` is still that of one member. */
struct glsl_variable {
    const char *name;
    const glsl_type *type;
    glsl_position position;
    uint32_t number; /* From 1, in order of declaration. */
    glsl_storage storage;
    uint8_t direction;     /* Of a parameter. */
    uint8_t interpolation; /* ir_interpolation bits. */
    bool is_read_only;
    bool is_invariant;
    bool is_row_major;
    int32_t location;
    uint32_t index;
    glsl_interface *block; /* That it is a member or the instance of. */
    const struct glsl_builtin_variable *builtin;
    const uint32_t *constant; /* Its initialiser, if that is constant and it is not a local. */
    bool has_initializer;

    /* What the shader's text does with it. */
    bool is_used;
    bool is_indexed; /* Some array or matrix in it, by an index that is not constant. */
    uint32_t write_count;
    uint32_t used_length; /* While it is unsized: one past its highest index. */
    const glsl_function *last_user;
};

typedef enum glsl_packing {
    GLSL_SHARED,
    GLSL_PACKED,
    GLSL_STD140,
} glsl_packing;

struct glsl_interface {
    const char *name;
    glsl_storage storage;
    glsl_packing packing;
    bool is_implicit;        /* A gl_PerVertex that the shader has not redeclared. */
    glsl_variable *instance; /* NULL if it has no instance name. */
    glsl_variable_list members;
};

struct glsl_function {
    const char *name;
    const char *signature; /* Such as "f(vec3, int)". It identifies the function across shaders. */
    const glsl_type *result;
    glsl_position position;
    uint32_t number; /* Its place in the shader's list. */
    glsl_variable_list parameters;
    const glsl_statement *body; /* NULL if this shader has only a prototype. */
    glsl_variable_list globals; /* Those that it names itself. */
    GLSL_LIST(const glsl_function *) callees;
    glsl_function *next_overload;
    const glsl_function *last_caller;
};

typedef enum glsl_expression_kind {
    GLSL_EXPRESSION_CONSTANT,
    GLSL_EXPRESSION_VARIABLE,
    GLSL_EXPRESSION_INDEX,
    GLSL_EXPRESSION_FIELD,
    GLSL_EXPRESSION_SWIZZLE,
    GLSL_EXPRESSION_CONSTRUCT, /* Also any conversion. */
    GLSL_EXPRESSION_UNARY,
    GLSL_EXPRESSION_BINARY,
    GLSL_EXPRESSION_ASSIGN, /* With an operator for "+=", "++" and their like. */
    GLSL_EXPRESSION_CONDITIONAL,
    GLSL_EXPRESSION_CALL,
    GLSL_EXPRESSION_BUILTIN,
    GLSL_EXPRESSION_LOOKUP,
} glsl_expression_kind;

struct glsl_expression {
    uint8_t kind;
    uint8_t operation; /* A glsl_operator. */
    bool is_postfix;   /* An assignment whose value is the old one. */
    /* It has effects or samples a texture, so "&&", "||" and "?:" must really skip it. */
    bool needs_branch;
    glsl_position position;
    const glsl_type *type;
    const uint32_t *constant; /* The value of any constant expression. */
    glsl_expression_list operands;
    union {
        glsl_variable *variable;
        uint32_t field;
        uint8_t swizzle[4];
        const glsl_function *function;
        const struct glsl_builtin *builtin;
        const struct glsl_lookup *lookup;
    };
};

/* Whether it is a part of its first operand. */
static inline bool glsl_is_access(const glsl_expression *node) {
    return node->kind == GLSL_EXPRESSION_INDEX || node->kind == GLSL_EXPRESSION_FIELD ||
           node->kind == GLSL_EXPRESSION_SWIZZLE;
}

typedef enum glsl_statement_kind {
    GLSL_STATEMENT_EXPRESSION,
    GLSL_STATEMENT_DECLARATION,
    GLSL_STATEMENT_BLOCK,
    GLSL_STATEMENT_IF,
    GLSL_STATEMENT_LOOP,
    GLSL_STATEMENT_SWITCH, /* Its body is a list of cases. */
    GLSL_STATEMENT_CASE,   /* A block with labels. */
    GLSL_STATEMENT_JUMP,
    GLSL_STATEMENT_DISCARD,
} glsl_statement_kind;

typedef enum glsl_jump {
    GLSL_BREAK,
    GLSL_CONTINUE,
    GLSL_RETURN,
    GLSL_JUMP_COUNT,
} glsl_jump;

struct glsl_statement {
    uint8_t kind;
    uint8_t jumps;     /* A bit for each glsl_jump that can leave it. */
    bool always_jumps; /* Control never reaches its end. */
    const glsl_statement *next;
    const glsl_expression *expression; /* Its value, initialiser, condition or selector, if any. */
    const glsl_statement *body;        /* A block's first statement, or another kind's block. */
    union {
        const glsl_variable *variable;
        const glsl_statement *otherwise; /* A block, or the next "if" of a chain. */
        glsl_jump jump;
        struct {
            const glsl_expression *step;
            bool tests_first;
            /* The step and the condition change only variables that die with the loop. */
            bool is_self_contained;
            bool is_counted; /* Constants alone decide how often it goes round. */
        } loop;
        struct {
            GLSL_LIST(uint32_t) values;
            bool has_default;
        } labels;
    };
};

enum {
    GLSL_UNDECLARED = -1
};

/* What layout qualifiers say about a whole stage. Each field may be GLSL_UNDECLARED. */
typedef struct glsl_stage_layout {
    int32_t input_primitive, output_primitive;
    int32_t max_vertices;
    int32_t coordinate_conventions; /* glsl_convention bits, where gl_FragCoord is redeclared. */
} glsl_stage_layout;

#define GLSL_UNDECLARED_LAYOUT \
    ((glsl_stage_layout){GLSL_UNDECLARED, GLSL_UNDECLARED, GLSL_UNDECLARED, GLSL_UNDECLARED})

typedef enum glsl_convention {
    GLSL_ORIGIN_UPPER_LEFT = 1 << 0,
    GLSL_PIXEL_CENTER_INTEGER = 1 << 1,
} glsl_convention;

struct glsl_shader {
    base_arena arena;
    glsl_language language;
    glsl_stage_layout layout;
    uint32_t variable_count;    /* One past the highest number. */
    glsl_variable_list globals; /* With block members, and without instance names. */
    GLSL_LIST(glsl_interface *) blocks;
    /* The first has no name, and holds the globals' initialisers that are not constant. */
    GLSL_LIST(glsl_function *) functions;
};

/* A compiled shader: a checked, typed tree in which every conversion is explicit and every
 * constant expression has its value. The parser makes it; linking and lowering only read it.
 *
 * The shader's arena owns every node. A finished tree is immutable, so links on several threads
 * may share it. */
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
    GLSL_SUBROUTINE,  /* A subroutine uniform. Unlike the others, it belongs to one stage. */
    GLSL_FIXED_STATE, /* A built-in uniform of the compatibility profile. */
    GLSL_SYSTEM,      /* A built-in made of ir_system values. */
} glsl_storage;

/* Whether a stage's inputs or outputs, unless they are "patch", have an element for each vertex. */
static inline bool glsl_has_vertex_arrays(ir_stage stage, glsl_storage storage) {
    return (storage == GLSL_INPUT && 1 << stage & (GLSL_TESSELLATION | GLSL_GEOMETRY)) ||
           (storage == GLSL_OUTPUT && stage == IR_STAGE_CONTROL);
}

typedef enum glsl_direction {
    GLSL_PASS_IN = 1 << 0,
    GLSL_PASS_OUT = 1 << 1,
} glsl_direction;

/* The qualifiers of an image. */
typedef enum glsl_access {
    GLSL_COHERENT = 1 << 0,
    GLSL_VOLATILE = 1 << 1,
    GLSL_RESTRICT = 1 << 2,
    GLSL_READ_ONLY = 1 << 3,
    GLSL_WRITE_ONLY = 1 << 4,
} glsl_access;

/* For a location, a binding or a field of a stage's layout. */
enum {
    GLSL_UNDECLARED = -1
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
    bool is_precise;
    bool is_row_major;
    bool is_patch;
    bool is_per_vertex; /* It, or its block, is an array with an element for each vertex. */
    uint8_t access;     /* glsl_access bits. */
    uint8_t format;     /* An image's, from 1. */
    uint8_t precision;  /* Only in GLSL ES. */
    uint8_t stream;
    int32_t location, binding;
    uint32_t index;
    uint32_t offset;       /* A counter's. */
    glsl_interface *block; /* That it is a member or the instance of. */
    const struct glsl_builtin_variable *builtin;
    const uint32_t *constant; /* Its initialiser, if that is constant and it is not a local. */
    bool has_initializer;

    /* What the shader's text does with it. */
    uint32_t use_count;
    uint32_t overwrite_count; /* The uses that do not read it. */
    bool is_indexed;          /* Some array or matrix in it, by an index that is not constant. */
    uint32_t write_count;
    uint32_t element_use_count; /* The uses that take one element, by a constant index. */
    uint32_t used_length;       /* One past the highest of those. */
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
    int32_t binding, location;
    bool is_implicit;        /* A gl_PerVertex that the shader has not redeclared. */
    glsl_variable *instance; /* NULL if it has no instance name. */
    glsl_variable_list members;
};

struct glsl_function {
    const char *name;
    const char *signature; /* Such as "f(vec3, int)". It identifies the function across shaders. */
    const glsl_type *result;
    uint32_t number; /* Its place in the shader's list. */
    glsl_variable_list parameters;
    const glsl_statement *body; /* NULL if this shader has only a prototype. */
    glsl_variable_list globals; /* Those that it names itself. */
    GLSL_LIST(const glsl_function *) callees;
    glsl_function *next_overload;
    const glsl_function *last_caller;
    bool is_precise;   /* Its result is. */
    uint8_t precision; /* Of its result, in GLSL ES. */
    bool is_subroutine_type;
    GLSL_LIST(const glsl_function *) subroutine_types; /* That it is a subroutine of. */
};

/* Whether they have the same result and parameters. They may be of different shaders. */
bool glsl_functions_agree(const glsl_function *a, const glsl_function *b);

bool glsl_is_subroutine_of(const glsl_function *function, const glsl_function *type);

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
    GLSL_EXPRESSION_CALL, /* Of a subroutine type, the uniform is its last operand. */
    GLSL_EXPRESSION_BUILTIN,
    GLSL_EXPRESSION_LOOKUP,
    GLSL_EXPRESSION_IMAGE,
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
        const struct glsl_image_function *image_function;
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

/* What layout qualifiers can say about a whole stage. */
typedef enum glsl_layout_field {
    GLSL_INPUT_PRIMITIVE,
    GLSL_OUTPUT_PRIMITIVE,
    GLSL_OUTPUT_VERTICES, /* The most that a geometry shader emits. */
    GLSL_INVOCATIONS,
    GLSL_PATCH_VERTICES,
    GLSL_DOMAIN,
    GLSL_SPACING,
    GLSL_IS_CLOCKWISE,
    GLSL_MAKES_POINTS,
    GLSL_TESTS_EARLY,
    GLSL_COORDINATE_LAYOUT, /* glsl_convention bits, where gl_FragCoord is redeclared. */
    GLSL_DEPTH_LAYOUT, /* Where gl_FragDepth is redeclared. It matters only that shaders agree. */
    GLSL_LAYOUT_FIELD_COUNT,
} glsl_layout_field;

/* For messages. */
const char *glsl_layout_field_name(glsl_layout_field field);

typedef enum glsl_convention {
    GLSL_ORIGIN_UPPER_LEFT = 1 << 0,
    GLSL_PIXEL_CENTER_INTEGER = 1 << 1,
} glsl_convention;

struct glsl_shader {
    base_arena arena;
    glsl_language language;
    int32_t layout[GLSL_LAYOUT_FIELD_COUNT];
    uint32_t streams; /* A bit for each one that it emits to, and one more for any out of range. */
    uint32_t variable_count;    /* One past the highest number. */
    glsl_variable_list globals; /* With block members, and without instance names. */
    GLSL_LIST(glsl_interface *) blocks;
    /* The first has no name, and holds the globals' initialisers that are not constant. */
    GLSL_LIST(glsl_function *) functions;
};

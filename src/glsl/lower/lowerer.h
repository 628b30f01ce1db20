/* What the parts of lowering share.
 *
 * It is kept plain, because ir_optimise builds SSA, unrolls loops and removes dead code. A value is
 * an array of scalars, a variable is IR variables, and every call is inlined. */
#pragma once

#include "glsl/bounds.h"
#include "glsl/builtin/builtin.h"
#include "glsl/lower/lower.h"

typedef enum glsl_object_kind {
    GLSL_OBJECT_VARIABLES, /* An IR variable for each word. */
    GLSL_OBJECT_ARRAY,     /* One IR variable, of words. */
    GLSL_OBJECT_VALUES,
    GLSL_OBJECT_CONSTANT,
    GLSL_OBJECT_INPUT,
    GLSL_OBJECT_SHARED_OUTPUT, /* A control shader's, which other invocations can read. */
    GLSL_OBJECT_SYSTEM,
    GLSL_OBJECT_COUNTERS,
    GLSL_OBJECT_UNIFORM, /* In the default block, or in fixed state. */
    GLSL_OBJECT_BLOCK_MEMBER,
} glsl_object_kind;

/* Where the words of a variable or a temporary are. */
typedef struct glsl_object {
    glsl_object_kind kind;
    const glsl_type *type;
    uint32_t base; /* Its first word, byte or system value. */
    const glsl_global *global;
    union {
        const ir_variable *variables;
        const ir_value *values;
        const uint32_t *constant;
    };
    bool is_precise;
    bool *written; /* For each word, where anyone wants to know. */
} glsl_object;

/* A part of an object. Offsets are in bytes for a block member, and otherwise in words. */
typedef struct glsl_place {
    const glsl_object *object;
    const glsl_type *type;
    uint32_t offset;
    ir_value dynamic; /* Added to the offset. In range, it is a multiple of `step` up to `limit`. */
    uint32_t step, limit;
    ir_value is_inside; /* For a block's member: its dynamic indices, if any, are in range. */
    ir_value
        outer; /* Which vertex, if that is not in the offset, or which of an array of blocks. */
    /* For an input that is to be interpolated anew: the function's second argument, if any. */
    const glsl_value *interpolation;
    /* Where a vector's or scalar's components are, from the offset. */
    uint8_t components[4];
    /* A component chosen at run time: `chooser` picks among the first `choices` of those. */
    uint8_t choices;
    ir_value chooser;
} glsl_place;

typedef struct glsl_lowerer {
    glsl_job *job;
    ir_builder *builder;
    const glsl_stage_plan *plan; /* NULL for a constant expression. */
    const glsl_unit *unit;
    glsl_position position;
    uint32_t nesting, loop_depth, indexed_words;
    uint32_t uniform_start, uniform_end;
    GLSL_LIST(glsl_object *) tables;
    glsl_global_list outputs; /* Those that have slots. */

    /* Bools that say whether the innermost construct of each kind has been jumped out of. */
    ir_variable jumped[GLSL_JUMP_COUNT];
    const glsl_object *result;
    ir_variable discarded;
    uint32_t discard_count;
} glsl_lowerer;

/* lower.c */
/* Counts work against the limits. */
void glsl_spend(glsl_lowerer *lowerer, uint32_t amount);
void glsl_lowerer_descend(glsl_lowerer *lowerer);
void glsl_lowerer_ascend(glsl_lowerer *lowerer);
glsl_value glsl_new_value(glsl_lowerer *lowerer, const glsl_type *type);
void glsl_write_outputs(glsl_lowerer *lowerer, uint32_t stream);

/* objects.c */
glsl_object *glsl_new_object(glsl_lowerer *lowerer, glsl_object_kind kind, const glsl_type *type);
typedef enum glsl_trait {
    GLSL_PLAIN = 0,
    GLSL_INDEXED = 1 << 0,
    GLSL_PRECISE = 1 << 1,
} glsl_trait;

static inline glsl_trait glsl_traits(bool is_indexed, bool is_precise) {
    return (is_indexed ? GLSL_INDEXED : 0) | (is_precise ? GLSL_PRECISE : 0);
}

/* It starts as `initial`, or as zero where that has no words. */
glsl_object *glsl_new_variables(glsl_lowerer *lowerer, const glsl_type *type, glsl_trait traits,
                                glsl_value initial);
const glsl_object *glsl_hold_value(glsl_lowerer *lowerer, glsl_value value);
const glsl_object *glsl_hold_constant(glsl_lowerer *lowerer, const glsl_type *type,
                                      const uint32_t *words);
const glsl_object *glsl_object_of(const glsl_lowerer *lowerer, const glsl_variable *variable);
/* `dynamic` may be IR_NONE. */
ir_value glsl_add_offset(ir_builder *builder, ir_value dynamic, uint32_t offset);
glsl_value glsl_read(glsl_lowerer *lowerer, const glsl_place *place);
glsl_value glsl_read_object(glsl_lowerer *lowerer, const glsl_object *object);
void glsl_write(glsl_lowerer *lowerer, const glsl_place *place, glsl_value value);
void glsl_write_object(glsl_lowerer *lowerer, const glsl_object *object, glsl_value value);

/* interface.c */
/* One word of an object that is outside the shader. A bool is still a word. */
ir_value glsl_read_interface(glsl_lowerer *lowerer, const glsl_place *place, const glsl_type *leaf,
                             uint32_t offset);
void glsl_write_shared_output(glsl_lowerer *lowerer, const glsl_place *place, uint32_t offset,
                              ir_value value);

/* places.c */
glsl_place glsl_whole(const glsl_object *object);
/* Of any expression: one that is not part of a variable is held in a temporary. */
glsl_place *glsl_lower_place(glsl_lowerer *lowerer, const glsl_expression *node);

/* expressions.c */
glsl_value glsl_lower_expression(glsl_lowerer *lowerer, const glsl_expression *node);
/* Between numeric types of one shape. Anything else is left as it is. */
glsl_value glsl_convert_value(glsl_lowerer *lowerer, glsl_value value, const glsl_type *type);

/* calls.c */
glsl_value glsl_lower_call(glsl_lowerer *lowerer, const glsl_expression *node);

/* statements.c */
void glsl_lower_block(glsl_lowerer *lowerer, const glsl_statement *block);
/* Inlines a function. It replaces each "out" argument with its final value. */
glsl_value glsl_lower_function(glsl_lowerer *lowerer, const glsl_definition *definition,
                               glsl_value *arguments);

/* GLSL's types. Every value is a run of words: one for each scalar and two for a double, with
 * matrices column by column and no padding. Types are immutable, and numeric ones can be compared
 * by address. */
#pragma once

#include "glsl/glsl.h"
#include "glsl/job.h"

typedef enum glsl_type_kind {
    GLSL_TYPE_VOID,
    GLSL_TYPE_NUMERIC, /* A scalar, vector or matrix, bools included. */
    GLSL_TYPE_SAMPLER,
    GLSL_TYPE_IMAGE,
    GLSL_TYPE_COUNTER, /* Two words: its binding, and its byte in that buffer. */
    GLSL_TYPE_SUBROUTINE,
    GLSL_TYPE_ARRAY,
    GLSL_TYPE_STRUCT,
    GLSL_TYPE_BLOCK, /* Of a block's instance name. No value has it. */
} glsl_type_kind;

/* What is found anywhere within a type. */
typedef enum glsl_content {
    GLSL_HAS_FLOAT = 1 << GLSL_FLOAT,
    GLSL_HAS_INTEGER = 1 << GLSL_INT | 1 << GLSL_UINT,
    GLSL_HAS_BOOL = 1 << GLSL_BOOL,
    GLSL_HAS_DOUBLE = 1 << GLSL_DOUBLE,
    GLSL_HAS_MATRIX = 1 << 5,
    GLSL_HAS_ARRAY = 1 << 6,
    GLSL_HAS_UNSIZED_ARRAY = 1 << 7,
    GLSL_HAS_STRUCT = 1 << 8,
    GLSL_HAS_BLOCK = 1 << 9,
    GLSL_HAS_SAMPLER = 1 << 10,
    GLSL_HAS_IMAGE = 1 << 11,
    GLSL_HAS_COUNTER = 1 << 12,
    GLSL_HAS_SUBROUTINE = 1 << 13,
    GLSL_HAS_OPAQUE = GLSL_HAS_SAMPLER | GLSL_HAS_IMAGE | GLSL_HAS_COUNTER | GLSL_HAS_SUBROUTINE,
} glsl_content;

typedef struct glsl_type glsl_type;

typedef struct glsl_field {
    const char *name;
    const glsl_type *type;
    uint32_t first_word;
    uint32_t std140_offset[2]; /* With column-major matrices, and with row-major ones. */
} glsl_field;

struct glsl_type {
    uint8_t kind;
    uint8_t scalar; /* Of a numeric type, or of what a sampler returns. */
    uint8_t rows, columns;
    uint8_t target; /* A sampler's ir_texture_target. */
    bool is_shadow;
    uint16_t contents;
    uint16_t depth; /* Of nested structs and arrays. */
    uint32_t words;
    uint32_t length; /* An array's elements (zero if it is unsized), or a struct's fields. */
    uint32_t std140_size[2]; /* Of a struct, as is the next. */
    uint8_t std140_alignment[2];
    const glsl_type *element;
    const glsl_field *fields;
    const char *name;                /* Of a struct, block or subroutine type. */
    struct glsl_function *prototype; /* Of a subroutine type. */
};

extern const glsl_type glsl_void_type, glsl_counter_type;
extern const glsl_type glsl_vector_types[][4]; /* By scalar, and by rows less one. */

const glsl_type *glsl_matrix_type(glsl_scalar scalar, uint32_t columns, uint32_t rows);
const glsl_type *glsl_vector_type(glsl_scalar scalar, uint32_t rows);
const glsl_type *glsl_scalar_type(glsl_scalar scalar);

/* The same shape, of another scalar. */
const glsl_type *glsl_with_scalar(const glsl_type *type, glsl_scalar scalar);

/* These allocate from the job's kept arena. */
const glsl_type *glsl_texture_type(glsl_job *job, glsl_type_kind kind, glsl_scalar scalar,
                                   ir_texture_target target, bool is_shadow);
const glsl_type *glsl_array_type(glsl_job *job, glsl_position position, const glsl_type *element,
                                 uint32_t length);
/* Keeps `fields`, and fills in their places. */
const glsl_type *glsl_struct_type(glsl_job *job, glsl_position position, const char *name,
                                  glsl_field *fields, uint32_t count);

/* Within a shader, each definition of a struct is a type of its own. */
bool glsl_same_type(const glsl_type *a, const glsl_type *b);
/* Between shaders, structs match by their names and fields. */
bool glsl_types_match(const glsl_type *a, const glsl_type *b);
/* The same, but the structs' own names may differ. */
bool glsl_shapes_match(const glsl_type *a, const glsl_type *b);

/* An array's element, a matrix's column or a vector's component, and how many of them there are. */
const glsl_type *glsl_part_type(const glsl_type *type);
uint32_t glsl_part_count(const glsl_type *type);
const glsl_field *glsl_field_at(const glsl_type *type, uint32_t word);
/* The numeric or opaque type that one word of a value belongs to. */
const glsl_type *glsl_leaf_at(const glsl_type *type, uint32_t word);
/* What one word of a value is. Anything opaque counts as an int. */
glsl_scalar glsl_scalar_at(const glsl_type *type, uint32_t word);

/* As a shader would write it. The text lasts at least as long as the job. */
const char *glsl_type_name(glsl_job *job, const glsl_type *type);
glsl_reflected_type glsl_reflect_type(const glsl_type *type);

static inline bool glsl_is_real(glsl_scalar scalar) {
    return scalar == GLSL_FLOAT || scalar == GLSL_DOUBLE;
}

/* In words. */
static inline uint32_t glsl_width(glsl_scalar scalar) {
    return scalar == GLSL_DOUBLE ? 2 : 1;
}

/* Of a numeric type. */
static inline uint32_t glsl_component_count(const glsl_type *type) {
    return (uint32_t)type->rows * type->columns;
}

static inline bool glsl_is_numeric(const glsl_type *type) {
    return type->kind == GLSL_TYPE_NUMERIC;
}

static inline bool glsl_is_scalar(const glsl_type *type) {
    return glsl_is_numeric(type) && glsl_component_count(type) == 1;
}

static inline bool glsl_is_matrix(const glsl_type *type) {
    return glsl_is_numeric(type) && type->columns > 1;
}

static inline bool glsl_is_vector(const glsl_type *type) {
    return glsl_is_numeric(type) && type->columns == 1 && type->rows > 1;
}

static inline bool glsl_is_integer(const glsl_type *type) {
    return glsl_is_numeric(type) && (type->contents & GLSL_HAS_INTEGER);
}

static inline bool glsl_is_array(const glsl_type *type) {
    return type->kind == GLSL_TYPE_ARRAY;
}

static inline bool glsl_is_unsized(const glsl_type *type) {
    return glsl_is_array(type) && type->length == 0;
}

static inline const glsl_type *glsl_without_array(const glsl_type *type) {
    return glsl_is_array(type) ? type->element : type;
}

/* What a counter, or an array of them, takes up in its buffer. */
static inline uint32_t glsl_counter_bytes(const glsl_type *type) {
    return type->words / glsl_counter_type.words * 4;
}

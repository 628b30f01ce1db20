/* Making, comparing, taking apart and naming types. The numeric ones are constant tables. */
#include "glsl/types.h"

#include "glsl/bounds.h"
#include "glsl/containers.h"
#include "glsl/std140.h"

/* clang-format off */
#define NUMERIC(scalar_, columns_, rows_) {                                                     \
    .kind = GLSL_TYPE_NUMERIC, .scalar = (scalar_), .rows = (rows_), .columns = (columns_),     \
    .words = (columns_) * (rows_) * ((scalar_) == GLSL_DOUBLE ? 2 : 1),                         \
    .contents = 1 << (scalar_) | ((columns_) > 1 ? GLSL_HAS_MATRIX : 0)}
#define VECTORS(scalar) \
    {NUMERIC(scalar, 1, 1), NUMERIC(scalar, 1, 2), NUMERIC(scalar, 1, 3), NUMERIC(scalar, 1, 4)}
#define MATRICES(scalar, columns) \
    {NUMERIC(scalar, columns, 2), NUMERIC(scalar, columns, 3), NUMERIC(scalar, columns, 4)}
/* clang-format on */

const glsl_type glsl_vector_types[][4] = {VECTORS(GLSL_FLOAT), VECTORS(GLSL_INT),
                                          VECTORS(GLSL_UINT), VECTORS(GLSL_BOOL),
                                          VECTORS(GLSL_DOUBLE)};
static const glsl_type matrices[2][3][3] = {
    {MATRICES(GLSL_FLOAT, 2), MATRICES(GLSL_FLOAT, 3), MATRICES(GLSL_FLOAT, 4)},
    {MATRICES(GLSL_DOUBLE, 2), MATRICES(GLSL_DOUBLE, 3), MATRICES(GLSL_DOUBLE, 4)},
};

const glsl_type glsl_void_type = {.kind = GLSL_TYPE_VOID, .name = "void"};
const glsl_type glsl_counter_type = {.kind = GLSL_TYPE_COUNTER,
                                     .scalar = GLSL_UINT,
                                     .rows = 1,
                                     .columns = 1,
                                     .contents = GLSL_HAS_COUNTER,
                                     .words = 2,
                                     .name = "atomic_uint"};

const glsl_type *glsl_matrix_type(glsl_scalar scalar, uint32_t columns, uint32_t rows) {
    return columns == 1 ? &glsl_vector_types[scalar][rows - 1]
                        : &matrices[scalar == GLSL_DOUBLE][columns - 2][rows - 2];
}

const glsl_type *glsl_with_scalar(const glsl_type *type, glsl_scalar scalar) {
    return glsl_matrix_type(scalar, type->columns, type->rows);
}

const glsl_type *glsl_vector_type(glsl_scalar scalar, uint32_t rows) {
    return glsl_matrix_type(scalar, 1, rows);
}

const glsl_type *glsl_scalar_type(glsl_scalar scalar) {
    return glsl_matrix_type(scalar, 1, 1);
}

static const glsl_type *keep(glsl_job *job, const glsl_type *type) {
    return base_arena_duplicate(&job->kept, type, sizeof *type);
}

const glsl_type *glsl_texture_type(glsl_job *job, glsl_type_kind kind, glsl_scalar scalar,
                                   ir_texture_target target, bool is_shadow) {
    return keep(
        job, &(glsl_type){.kind = (uint8_t)kind,
                          .scalar = (uint8_t)scalar,
                          .rows = 1,
                          .columns = 1,
                          .target = (uint8_t)target,
                          .is_shadow = is_shadow,
                          .contents = kind == GLSL_TYPE_IMAGE ? GLSL_HAS_IMAGE : GLSL_HAS_SAMPLER,
                          .words = 1});
}

/* Accounts for `count` values of type `part` within `type`. */
static void add_part(glsl_job *job, glsl_position position, glsl_type *type, const glsl_type *part,
                     uint32_t count) {
    uint64_t words = type->words + (uint64_t)part->words * count;
    if (words > GLSL_MAX_TYPE_WORDS) {
        glsl_fail(job, position, "the type is larger than the limit of %d scalars",
                  GLSL_MAX_TYPE_WORDS);
    }
    if (part->depth >= GLSL_MAX_NESTING) {
        glsl_fail(job, position, "types are nested deeper than the limit of %d", GLSL_MAX_NESTING);
    }
    type->words = (uint32_t)words;
    type->depth = (uint16_t)base_max(type->depth, part->depth + 1);
    type->contents |= part->contents;
}

const glsl_type *glsl_array_type(glsl_job *job, glsl_position position, const glsl_type *element,
                                 uint32_t length) {
    glsl_type type = {.kind = GLSL_TYPE_ARRAY,
                      .contents = GLSL_HAS_ARRAY | (length ? 0 : GLSL_HAS_UNSIZED_ARRAY),
                      .length = length,
                      .element = element};
    add_part(job, position, &type, element, length);
    return keep(job, &type);
}

const glsl_type *glsl_struct_type(glsl_job *job, glsl_position position, const char *name,
                                  glsl_field *fields, uint32_t count) {
    glsl_type type = {.kind = GLSL_TYPE_STRUCT,
                      .contents = GLSL_HAS_STRUCT,
                      .length = count,
                      .fields = fields,
                      .name = name};
    for (glsl_field *field = fields; field < fields + count; field++) {
        field->first_word = type.words;
        add_part(job, position, &type, field->type, 1);
        for (int order = 0; order < 2; order++) {
            field->std140_offset[order] =
                glsl_std140_place(field->type, order, &type.std140_size[order]);
            type.std140_alignment[order] = (uint8_t)base_max_unsigned(
                type.std140_alignment[order], glsl_std140_alignment(field->type, order));
        }
    }
    return keep(job, &type);
}

/* What makes two structs alike. */
typedef enum likeness {
    SAME_DEFINITION,
    SAME_NAME_AND_FIELDS,
    SAME_FIELDS,
} likeness;

static bool compare(const glsl_type *a, const glsl_type *b, likeness rule);

static bool fields_match(const glsl_type *a, const glsl_type *b, likeness rule) {
    bool is_alike =
        a->length == b->length && (rule == SAME_FIELDS || strcmp(a->name, b->name) == 0);
    for (uint32_t i = 0; is_alike && i < a->length; i++) {
        is_alike = strcmp(a->fields[i].name, b->fields[i].name) == 0 &&
                   compare(a->fields[i].type, b->fields[i].type, rule);
    }
    return is_alike;
}

static bool compare(const glsl_type *a, const glsl_type *b, likeness rule) {
    if (a == b || a->kind != b->kind) {
        return a == b;
    }
    switch (a->kind) {
    case GLSL_TYPE_SAMPLER:
    case GLSL_TYPE_IMAGE:
        return a->scalar == b->scalar && a->target == b->target && a->is_shadow == b->is_shadow;
    case GLSL_TYPE_ARRAY:
        return a->length == b->length && compare(a->element, b->element, rule);
    case GLSL_TYPE_STRUCT:
    case GLSL_TYPE_SUBROUTINE:
        return rule != SAME_DEFINITION && fields_match(a, b, rule);
    default:
        return false;
    }
}

bool glsl_same_type(const glsl_type *a, const glsl_type *b) {
    return compare(a, b, SAME_DEFINITION);
}

bool glsl_types_match(const glsl_type *a, const glsl_type *b) {
    return compare(a, b, SAME_NAME_AND_FIELDS);
}

bool glsl_shapes_match(const glsl_type *a, const glsl_type *b) {
    return compare(a, b, SAME_FIELDS);
}

const glsl_type *glsl_part_type(const glsl_type *type) {
    if (glsl_is_array(type)) {
        return type->element;
    }
    return glsl_vector_type(type->scalar, glsl_is_matrix(type) ? type->rows : 1);
}

uint32_t glsl_part_count(const glsl_type *type) {
    if (glsl_is_array(type)) {
        return type->length;
    }
    return glsl_is_matrix(type) ? type->columns : type->rows;
}

const glsl_field *glsl_field_at(const glsl_type *type, uint32_t word) {
    uint32_t low = 0;
    uint32_t high = type->length;
    while (high - low > 1) {
        uint32_t middle = (low + high) / 2;
        if (type->fields[middle].first_word <= word) {
            low = middle;
        } else {
            high = middle;
        }
    }
    return &type->fields[low];
}

const glsl_type *glsl_leaf_at(const glsl_type *type, uint32_t word) {
    if (glsl_is_array(type)) {
        return glsl_leaf_at(type->element, word % type->element->words);
    }
    if (type->kind == GLSL_TYPE_STRUCT) {
        const glsl_field *field = glsl_field_at(type, word);
        return glsl_leaf_at(field->type, word - field->first_word);
    }
    return type;
}

glsl_scalar glsl_scalar_at(const glsl_type *type, uint32_t word) {
    const glsl_type *leaf = glsl_leaf_at(type, word);
    return glsl_is_numeric(leaf) ? leaf->scalar : GLSL_INT;
}

static const char scalar_prefixes[][2] = {"", "i", "u", "b", "d"};

static const char *numeric_name(glsl_job *job, const glsl_type *type) {
    static const char scalars[][7] = {"float", "int", "uint", "bool", "double"};
    const char *prefix = scalar_prefixes[type->scalar];
    if (glsl_is_scalar(type)) {
        return scalars[type->scalar];
    }
    if (glsl_is_vector(type)) {
        return glsl_print(job, "%svec%d", prefix, type->rows);
    }
    return type->columns == type->rows
               ? glsl_print(job, "%smat%d", prefix, type->rows)
               : glsl_print(job, "%smat%dx%d", prefix, type->columns, type->rows);
}

const char *glsl_type_name(glsl_job *job, const glsl_type *type) {
    static const char targets[IR_TEXTURE_TARGET_COUNT][10] = {
        [IR_TEXTURE_1D] = "1D",
        [IR_TEXTURE_2D] = "2D",
        [IR_TEXTURE_3D] = "3D",
        [IR_TEXTURE_CUBE] = "Cube",
        [IR_TEXTURE_RECTANGLE] = "2DRect",
        [IR_TEXTURE_1D_ARRAY] = "1DArray",
        [IR_TEXTURE_2D_ARRAY] = "2DArray",
        [IR_TEXTURE_CUBE_ARRAY] = "CubeArray",
        [IR_TEXTURE_BUFFER] = "Buffer",
        [IR_TEXTURE_2D_MULTISAMPLE] = "2DMS",
        [IR_TEXTURE_2D_MULTISAMPLE_ARRAY] = "2DMSArray",
    };
    switch (type->kind) {
    case GLSL_TYPE_NUMERIC:
        return numeric_name(job, type);
    case GLSL_TYPE_SAMPLER:
    case GLSL_TYPE_IMAGE:
        return glsl_print(job, "%s%s%s%s", scalar_prefixes[type->scalar],
                          type->kind == GLSL_TYPE_IMAGE ? "image" : "sampler",
                          targets[type->target], type->is_shadow ? "Shadow" : "");
    case GLSL_TYPE_ARRAY:
        /* With a precision of zero, an unsized array's length prints as nothing. */
        return glsl_print(job, "%s[%.0u]", glsl_type_name(job, type->element), type->length);
    default:
        return type->name;
    }
}

glsl_reflected_type glsl_reflect_type(const glsl_type *type) {
    return (glsl_reflected_type){.scalar = type->scalar,
                                 .rows = type->rows,
                                 .columns = type->columns,
                                 .is_sampler = type->kind == GLSL_TYPE_SAMPLER,
                                 .is_shadow = type->is_shadow,
                                 .is_image = type->kind == GLSL_TYPE_IMAGE,
                                 .is_counter = type->kind == GLSL_TYPE_COUNTER,
                                 .target = type->target};
}

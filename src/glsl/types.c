#include "glsl/types.h"

#include "glsl/bounds.h"
#include "glsl/containers.h"

#define NUMERIC(scalar_, columns_, rows_)                                                       \
    {                                                                                           \
        .kind = GLSL_TYPE_NUMERIC, .scalar = (scalar_), .rows = (rows_), .columns = (columns_), \
        .words = (columns_) * (rows_),                                                          \
        .contents = 1 << (scalar_) | ((columns_) > 1 ? GLSL_HAS_MATRIX : 0)                     \
    }
#define VECTORS(scalar) \
    { NUMERIC(scalar, 1, 1), NUMERIC(scalar, 1, 2), NUMERIC(scalar, 1, 3), NUMERIC(scalar, 1, 4) }
#define MATRICES(columns)                                                 \
    {                                                                     \
        NUMERIC(GLSL_FLOAT, columns, 2), NUMERIC(GLSL_FLOAT, columns, 3), \
            NUMERIC(GLSL_FLOAT, columns, 4)                               \
    }

const glsl_type glsl_vector_types[][4] = {VECTORS(GLSL_FLOAT), VECTORS(GLSL_INT),
                                          VECTORS(GLSL_UINT), VECTORS(GLSL_BOOL)};
static const glsl_type matrices[][3] = {MATRICES(2), MATRICES(3), MATRICES(4)};

const glsl_type glsl_void_type = {.kind = GLSL_TYPE_VOID, .name = "void"};

const glsl_type *glsl_matrix_type(glsl_scalar scalar, uint32_t columns, uint32_t rows) {
    return columns == 1 ? &glsl_vector_types[scalar][rows - 1] : &matrices[columns - 2][rows - 2];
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

const glsl_type *glsl_sampler_type(glsl_job *job, glsl_scalar scalar, ir_texture_target target,
                                   bool is_shadow) {
    return keep(job, &(glsl_type){.kind = GLSL_TYPE_SAMPLER,
                                  .scalar = (uint8_t)scalar,
                                  .rows = 1,
                                  .columns = 1,
                                  .target = (uint8_t)target,
                                  .is_shadow = is_shadow,
                                  .contents = GLSL_HAS_SAMPLER,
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
        }
    }
    return keep(job, &type);
}

static bool fields_match(const glsl_type *a, const glsl_type *b) {
    if (a->length != b->length || strcmp(a->name, b->name) != 0) {
        return false;
    }
    for (uint32_t i = 0; i < a->length; i++) {
        if (strcmp(a->fields[i].name, b->fields[i].name) != 0 ||
            !glsl_types_match(a->fields[i].type, b->fields[i].type)) {
            return false;
        }
    }
    return true;
}

static bool compare(const glsl_type *a, const glsl_type *b, bool by_fields) {
    if (a == b || a->kind != b->kind) {
        return a == b;
    }
    switch (a->kind) {
    case GLSL_TYPE_SAMPLER:
        return a->scalar == b->scalar && a->target == b->target && a->is_shadow == b->is_shadow;
    case GLSL_TYPE_ARRAY:
        return a->length == b->length && compare(a->element, b->element, by_fields);
    case GLSL_TYPE_STRUCT:
        return by_fields && fields_match(a, b);
    default:
        return false;
    }
}

bool glsl_same_type(const glsl_type *a, const glsl_type *b) {
    return compare(a, b, false);
}

bool glsl_types_match(const glsl_type *a, const glsl_type *b) {
    return compare(a, b, true);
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

static const glsl_field *field_at(const glsl_type *type, uint32_t word) {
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
        const glsl_field *field = field_at(type, word);
        return glsl_leaf_at(field->type, word - field->first_word);
    }
    return type;
}

glsl_scalar glsl_scalar_at(const glsl_type *type, uint32_t word) {
    const glsl_type *leaf = glsl_leaf_at(type, word);
    return glsl_is_numeric(leaf) ? leaf->scalar : GLSL_INT;
}

static const char scalar_prefixes[][2] = {"", "i", "u", "b"};

static const char *numeric_name(glsl_job *job, const glsl_type *type) {
    static const char scalars[][6] = {"float", "int", "uint", "bool"};
    if (glsl_is_scalar(type)) {
        return scalars[type->scalar];
    }
    if (glsl_is_vector(type)) {
        return glsl_print(job, "%svec%d", scalar_prefixes[type->scalar], type->rows);
    }
    return type->columns == type->rows ? glsl_print(job, "mat%d", type->rows)
                                       : glsl_print(job, "mat%dx%d", type->columns, type->rows);
}

const char *glsl_type_name(glsl_job *job, const glsl_type *type) {
    static const char targets[IR_TEXTURE_TARGET_COUNT][10] = {
        "1D", "2D", "3D", "Cube", "2DRect", "1DArray", "2DArray", "Buffer", "2DMS", "2DMSArray"};
    switch (type->kind) {
    case GLSL_TYPE_NUMERIC:
        return numeric_name(job, type);
    case GLSL_TYPE_SAMPLER:
        return glsl_print(job, "%ssampler%s%s", scalar_prefixes[type->scalar],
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
                                 .target = type->target};
}

uint32_t glsl_std140_size(const glsl_type *type, bool is_row_major) {
    if (glsl_is_array(type)) {
        return type->length * glsl_std140_stride(type->element, is_row_major);
    }
    if (type->kind == GLSL_TYPE_STRUCT) {
        return (uint32_t)base_align(type->std140_size[is_row_major], GLSL_STD140_ROW);
    }
    if (glsl_is_matrix(type)) {
        return (is_row_major ? type->rows : type->columns) * GLSL_STD140_ROW;
    }
    return type->words * 4;
}

uint32_t glsl_std140_stride(const glsl_type *element, bool is_row_major) {
    return (uint32_t)base_align(glsl_std140_size(element, is_row_major), GLSL_STD140_ROW);
}

uint32_t glsl_std140_offset(const glsl_type *type, uint32_t word, bool is_row_major) {
    if (glsl_is_array(type)) {
        const glsl_type *element = type->element;
        return word / element->words * glsl_std140_stride(element, is_row_major) +
               glsl_std140_offset(element, word % element->words, is_row_major);
    }
    if (type->kind == GLSL_TYPE_STRUCT) {
        const glsl_field *field = field_at(type, word);
        return field->std140_offset[is_row_major] +
               glsl_std140_offset(field->type, word - field->first_word, is_row_major);
    }
    uint32_t column = word / type->rows;
    uint32_t row = word % type->rows;
    return is_row_major && glsl_is_matrix(type) ? row * GLSL_STD140_ROW + column * 4
                                                : column * GLSL_STD140_ROW + row * 4;
}

uint32_t glsl_std140_place(const glsl_type *type, bool is_row_major, uint32_t *end) {
    bool is_short = glsl_is_numeric(type) && type->words <= 2;
    uint32_t offset = (uint32_t)base_align(*end, is_short ? type->words * 4 : GLSL_STD140_ROW);
    *end = offset + glsl_std140_size(type, is_row_major);
    return offset;
}

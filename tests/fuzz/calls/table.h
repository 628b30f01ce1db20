/* What the fuzzer knows of each entry point. generate/generate.py writes the table from gl.xml. */
#pragma once

#include "base/basics.h"

#include <softgl/softgl.h>

enum {
    TABLE_MOST_PARAMETERS = 12
};

/* An argument or a result, as it is passed. */
typedef union table_word {
    int64_t integer;
    double real;
    void *pointer;
} table_word;

/* Of a value, or of what a pointer points to. */
typedef enum table_type {
    TYPE_VOID,
    TYPE_BYTE,
    TYPE_SHORT,
    TYPE_INT,
    TYPE_LONG,
    TYPE_FLOAT,
    TYPE_DOUBLE,
    TYPE_ADDRESS,
    TYPE_COUNT,
} table_type;

typedef enum table_passing {
    PASS_VALUE,
    PASS_INPUT,
    PASS_OUTPUT,
    PASS_KEPT_OUTPUT,  /* Later calls write to it. */
    PASS_CLIENT_ARRAY, /* Later calls read from it. */
    PASS_STRING,       /* It ends in a zero only where its extent is negative. */
    PASS_STRINGS,
    PASS_LENGTHS, /* Of the strings in the parameter before. */
    PASS_INDEX_LISTS,
    PASS_CALLBACK,
} table_passing;

/* The binding that turns a pointer into an offset. */
typedef enum table_buffer {
    BUFFER_NONE,
    BUFFER_ARRAY,
    BUFFER_ELEMENTS,
    BUFFER_PACK,
    BUFFER_UNPACK,
} table_buffer;

/* The kind of object that a number names. */
typedef enum table_class {
    CLASS_NONE,
    CLASS_BUFFER,
    CLASS_DISPLAY_LIST,
    CLASS_FRAMEBUFFER,
    CLASS_PROGRAM,
    CLASS_PROGRAM_PIPELINE,
    CLASS_QUERY,
    CLASS_RENDERBUFFER,
    CLASS_SAMPLER,
    CLASS_SHADER,
    CLASS_SYNC,
    CLASS_TEXTURE,
    CLASS_TRANSFORM_FEEDBACK,
    CLASS_VERTEX_ARRAY,
    CLASS_COUNT,
} table_class;

/* How a parameter uses its group of constants. */
typedef enum table_choice {
    CHOOSE_NONE,
    CHOOSE_ONE,
    CHOOSE_BITS,
    CHOOSE_ONE_OR_NUMBER,
} table_choice;

typedef struct table_constant {
    const char *name;
    int64_t value;
} table_constant;

typedef struct table_parameter {
    const char *name;
    table_type type;
    table_passing passing;
    table_class object_class;

    table_choice choice;
    const uint16_t *group; /* Places in table_constants. */
    uint32_t group_size;
    int32_t least, most; /* The usual range of a number. */

    /* How many elements the call is entitled to touch. */
    int64_t (*extent)(const table_word *arguments);
    table_buffer buffer;
    bool may_be_null;
} table_parameter;

typedef struct table_entry {
    const char *name;
    const table_parameter *parameters;
    uint32_t parameter_count;
    table_class result_class;
    bool returns_address;
    bool reads_arrays;
    uint8_t profiles; /* A bit for each softgl_profile that has it. */
    uint16_t weight;  /* How often it is chosen. */
    /* NULL for the fuzzer's own statements, `context` and `switch_context`. */
    table_word (*invoke)(const table_word *arguments);
} table_entry;

/* Both are sorted by name. */
extern const table_entry table_entries[];
extern const table_constant table_constants[];
extern const uint32_t table_entry_count, table_constant_count;

static inline size_t table_type_size(table_type type) {
    static const uint8_t sizes[TYPE_COUNT] = {1, 1, 2, 4, 8, 4, 8, sizeof(void *)};
    return sizes[type];
}

static inline bool table_type_is_real(table_type type) {
    return type == TYPE_FLOAT || type == TYPE_DOUBLE;
}

/* A parameter's place, or -1. */
static inline int table_find_parameter(const table_entry *entry, const char *name) {
    for (uint32_t index = 0; index < entry->parameter_count; index++) {
        if (strcmp(entry->parameters[index].name, name) == 0) {
            return (int)index;
        }
    }
    return -1;
}

/* Built-in variables and functions. They are rows of constant tables, which are searched only for
 * the names that a shader uses. */
#pragma once

#include "glsl/tree.h"

enum {
    GLSL_UNSIZED = -1
};

typedef struct glsl_builtin_variable {
    char name[48];
    glsl_availability availability;
    uint8_t storage;
    uint8_t scalar, rows;
    int8_t length; /* Zero if it is not an array. */
    /* Its first slot, word of fixed state or ir_system_value; its ir_attribute; a constant's value.
     */
    int16_t place;
    bool is_per_vertex; /* A member of gl_PerVertex. */
    bool is_matrix;
    uint8_t structure; /* A glsl_builtin_struct_id, if that is its type. */
} glsl_builtin_variable;

typedef enum glsl_builtin_struct_id {
    GLSL_NO_STRUCT,
    GLSL_DEPTH_RANGE_STRUCT,
    GLSL_POINT_STRUCT,
    GLSL_MATERIAL_STRUCT,
    GLSL_LIGHT_STRUCT,
    GLSL_LIGHT_MODEL_STRUCT,
    GLSL_MODEL_PRODUCTS_STRUCT,
    GLSL_LIGHT_PRODUCTS_STRUCT,
    GLSL_FOG_STRUCT,
    GLSL_STRUCT_COUNT,
} glsl_builtin_struct_id;

/* Ends with a row that has no name. */
extern const glsl_builtin_variable glsl_builtin_variables[];

const glsl_builtin_variable *glsl_find_builtin_variable(const glsl_language *language,
                                                        const char *name);
const char *glsl_builtin_struct_name(glsl_builtin_struct_id id);
/* Makes the struct of this name, or returns NULL if there is none. */
const glsl_type *glsl_new_builtin_struct(glsl_job *job, const glsl_language *language,
                                         const char *name);

/* Whether it is a varying of the compatibility profile. */
static inline bool glsl_is_fixed_varying(ir_stage stage, const glsl_variable *variable) {
    return variable->builtin && variable->builtin->availability.dialect == GLSL_COMPATIBILITY &&
           (variable->storage == GLSL_OUTPUT ||
            (variable->storage == GLSL_INPUT && stage != IR_STAGE_VERTEX));
}

static inline bool glsl_is_fixed_color(ir_stage stage, const glsl_variable *variable) {
    return glsl_is_fixed_varying(stage, variable) &&
           variable->builtin->place < IR_SLOT_TEXTURE_COORDINATE;
}

/* In a fragment shader: gl_FragColor, gl_FragData or an output of the shader's own. */
static inline bool glsl_is_color(const glsl_variable *variable) {
    return variable->storage == GLSL_OUTPUT &&
           (!variable->builtin || variable->builtin->place == IR_SLOT_COLOR);
}

enum {
    GLSL_MAX_BUILTIN_PARAMETERS = 5,
    GLSL_MAX_SIGNATURES = 32
};

typedef struct glsl_builtin glsl_builtin;
typedef struct glsl_lookup glsl_lookup;
typedef struct glsl_image_function glsl_image_function;

/* One overload, of a texture lookup, an image function or any other built-in. */
typedef struct glsl_signature {
    const glsl_builtin *builtin;
    const glsl_lookup *lookup;
    const glsl_image_function *image_function;
    const glsl_type *result;
    const glsl_type *parameters[GLSL_MAX_BUILTIN_PARAMETERS];
    uint8_t count;
    uint8_t outputs;          /* A bit for each "out" parameter. */
    uint8_t constants;        /* A bit for each that must be a constant expression. */
    bool ends_with_component; /* Its last parameter is 0 to 3. */
    uint8_t barred_access;    /* The glsl_access bits that its image must not have. */
} glsl_signature;

typedef struct glsl_signatures {
    uint32_t count;
    bool is_name_known;
    glsl_signature items[GLSL_MAX_SIGNATURES];
} glsl_signatures;

/* Lists the overloads of `name`. Those that take a sampler or an image are listed only for the
 * type of the first argument. */
void glsl_find_signatures(const glsl_language *language, const char *name, const glsl_type *first,
                          glsl_signatures *found);
void glsl_add_lookups(const glsl_language *language, const char *name, const glsl_type *sampler,
                      glsl_signatures *found);
void glsl_add_image_functions(const glsl_language *language, const char *name,
                              const glsl_type *image, glsl_signatures *found);
/* With the layer, and with a cube's direction. */
uint32_t glsl_coordinate_count(ir_texture_target target);

typedef struct glsl_value {
    const glsl_type *type;
    ir_value *words; /* A bool's is an IR bool. */
} glsl_value;

/* The arguments have the signature's types. The function fills in the result and any outputs. */
typedef struct glsl_builtin_call {
    ir_builder *builder;
    ir_stage stage;
    uint32_t count;
    const glsl_value *arguments;
    glsl_value result;
} glsl_builtin_call;

void glsl_call_builtin(const glsl_builtin *builtin, const glsl_builtin_call *call);
void glsl_call_lookup(const glsl_lookup *lookup, const glsl_builtin_call *call);
void glsl_call_image_function(const glsl_image_function *function, const glsl_builtin_call *call);

/* What a built-in does besides compute. The caller lowers all but the first two itself. */
typedef enum glsl_action {
    GLSL_NO_ACTION,
    GLSL_TOUCH_MEMORY,
    GLSL_EMIT_VERTEX,
    GLSL_END_PRIMITIVE,
    GLSL_WAIT_AT_BARRIER,
    GLSL_ORDER_MEMORY,
    GLSL_INTERPOLATE,
    GLSL_TRANSFORM, /* ftransform(), which the parser spells out. */
} glsl_action;

glsl_action glsl_builtin_action(const glsl_builtin *builtin);
/* Whether a call with constant arguments is a constant expression. */
bool glsl_builtin_folds(const glsl_language *language, const glsl_builtin *builtin);
bool glsl_builtin_writes(const glsl_builtin *builtin, uint32_t argument);

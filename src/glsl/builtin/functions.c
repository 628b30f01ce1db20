/* The table of built-in functions, texture lookups apart.
 *
 * A row's overloads are written "result:parameters", with spaces between them:
 *   f i u b   a scalar: float, int, uint, bool       2 3 4   vec2, vec3, vec4       v   void
 *   F I U B   the same with R rows                   M   a matrix of C columns and R rows
 *   C         a float vector with C rows             T   M transposed
 *   &         makes the next parameter "out"
 * and the row's shape says what R and C can be. */
#include "glsl/builtin/arithmetic.h"
#include "glsl/builtin/formulas.h"
#include "ir/maths.h"

typedef enum shape {
    ANY_SIZE,
    VECTOR,
    SQUARE,
    MATRIX,
} shape;

/* It has one of the last six fields. */
struct glsl_builtin {
    char name[17];
    char overloads[23];
    glsl_availability availability;
    uint8_t shape;
    bool is_never_constant;
    uint8_t opcode;
    uint8_t operation; /* A glsl_operator. */
    uint8_t effect;
    ir_value (*function)(ir_builder *builder, ir_value x);
    glsl_formula *formula;
    glsl_whole_formula *whole;
};

#define SINCE(version) \
    { version, 0, 0 }
#define FRAGMENT_ONLY \
    { 110, GLSL_FRAGMENT, 0 }
#define GEOMETRY_ONLY \
    { 110, GLSL_GEOMETRY, 0 }
#define BIT_ENCODING \
    { 330, 0, GLSL_WITH(ARB_shader_bit_encoding) }

static const glsl_builtin builtins[] = {
    {"radians", "F:F", SINCE(110), .formula = glsl_radians},
    {"degrees", "F:F", SINCE(110), .formula = glsl_degrees},
    {"sin", "F:F", SINCE(110), .function = ir_sin},
    {"cos", "F:F", SINCE(110), .function = ir_cos},
    {"tan", "F:F", SINCE(110), .function = ir_tan},
    {"asin", "F:F", SINCE(110), .function = ir_asin},
    {"acos", "F:F", SINCE(110), .function = ir_acos},
    {"atan", "F:F", SINCE(110), .function = ir_atan},
    {"atan", "F:FF", SINCE(110), .formula = glsl_atan2},
    {"sinh", "F:F", SINCE(130), .function = ir_sinh},
    {"cosh", "F:F", SINCE(130), .function = ir_cosh},
    {"tanh", "F:F", SINCE(130), .function = ir_tanh},
    {"asinh", "F:F", SINCE(130), .function = ir_asinh},
    {"acosh", "F:F", SINCE(130), .function = ir_acosh},
    {"atanh", "F:F", SINCE(130), .function = ir_atanh},

    {"pow", "F:FF", SINCE(110), .formula = glsl_pow},
    {"exp", "F:F", SINCE(110), .function = ir_exp},
    {"log", "F:F", SINCE(110), .function = ir_log},
    {"exp2", "F:F", SINCE(110), .function = ir_exp2},
    {"log2", "F:F", SINCE(110), .function = ir_log2},
    {"sqrt", "F:F", SINCE(110), .opcode = IR_FSQRT},
    {"inversesqrt", "F:F", SINCE(110), .function = ir_inverse_sqrt},

    {"abs", "F:F", SINCE(110), .function = ir_fabs},
    {"abs", "I:I", SINCE(130), .formula = glsl_abs_int},
    {"sign", "F:F", SINCE(110), .formula = glsl_sign},
    {"sign", "I:I", SINCE(130), .formula = glsl_sign_int},
    {"floor", "F:F", SINCE(110), .opcode = IR_FLOOR},
    {"ceil", "F:F", SINCE(110), .opcode = IR_CEIL},
    {"trunc", "F:F", SINCE(130), .opcode = IR_TRUNCATE},
    {"round", "F:F", SINCE(130), .opcode = IR_ROUND},
    {"roundEven", "F:F", SINCE(130), .opcode = IR_ROUND},
    {"fract", "F:F", SINCE(110), .function = ir_fract},
    {"mod", "F:FF F:Ff", SINCE(110), .formula = glsl_mod},
    {"modf", "F:F&F", SINCE(130), .whole = glsl_modf},
    {"min", "F:FF F:Ff", SINCE(110), .formula = glsl_min},
    {"min", "I:II I:Ii", SINCE(130), .opcode = IR_SMIN},
    {"min", "U:UU U:Uu", SINCE(130), .opcode = IR_UMIN},
    {"max", "F:FF F:Ff", SINCE(110), .formula = glsl_max},
    {"max", "I:II I:Ii", SINCE(130), .opcode = IR_SMAX},
    {"max", "U:UU U:Uu", SINCE(130), .opcode = IR_UMAX},
    {"clamp", "F:FFF F:Fff", SINCE(110), .formula = glsl_clamp},
    {"clamp", "I:III I:Iii", SINCE(130), .formula = glsl_clamp_int},
    {"clamp", "U:UUU U:Uuu", SINCE(130), .formula = glsl_clamp_uint},
    {"mix", "F:FFF F:FFf", SINCE(110), .formula = glsl_mix},
    {"mix", "F:FFB", SINCE(130), .formula = glsl_mix_bool},
    {"step", "F:FF F:fF", SINCE(110), .formula = glsl_step},
    {"smoothstep", "F:FFF F:ffF", SINCE(110), .formula = glsl_smoothstep},
    {"isnan", "B:F", SINCE(130), .formula = glsl_isnan},
    {"isinf", "B:F", SINCE(130), .formula = glsl_isinf},
    {"floatBitsToInt", "I:F", BIT_ENCODING, .formula = glsl_same_bits},
    {"floatBitsToUint", "U:F", BIT_ENCODING, .formula = glsl_same_bits},
    {"intBitsToFloat", "F:I", BIT_ENCODING, .formula = glsl_same_bits},
    {"uintBitsToFloat", "F:U", BIT_ENCODING, .formula = glsl_same_bits},

    {"length", "f:F", SINCE(110), .whole = glsl_length},
    {"distance", "f:FF", SINCE(110), .whole = glsl_distance},
    {"dot", "f:FF", SINCE(110), .whole = glsl_dot_product},
    {"cross", "3:33", SINCE(110), .whole = glsl_cross},
    {"normalize", "F:F", SINCE(110), .whole = glsl_normalize},
    {"faceforward", "F:FFF", SINCE(110), .whole = glsl_faceforward},
    {"reflect", "F:FF", SINCE(110), .whole = glsl_reflect},
    {"refract", "F:FFf", SINCE(110), .whole = glsl_refract},

    {"matrixCompMult", "M:MM", SINCE(110), MATRIX, .opcode = IR_FMUL},
    {"outerProduct", "M:FC", SINCE(120), MATRIX, .whole = glsl_outer_product},
    {"transpose", "T:M", SINCE(120), MATRIX, .whole = glsl_transpose},
    {"determinant", "f:M", SINCE(150), SQUARE, .whole = glsl_determinant},
    {"inverse", "M:M", SINCE(140), SQUARE, .whole = glsl_inverse},

    {"lessThan", "B:FF B:II B:UU", SINCE(110), VECTOR, .operation = GLSL_LESS},
    {"lessThanEqual", "B:FF B:II B:UU", SINCE(110), VECTOR, .operation = GLSL_LESS_EQUAL},
    {"greaterThan", "B:FF B:II B:UU", SINCE(110), VECTOR, .operation = GLSL_GREATER},
    {"greaterThanEqual", "B:FF B:II B:UU", SINCE(110), VECTOR, .operation = GLSL_GREATER_EQUAL},
    {"equal", "B:FF B:II B:UU B:BB", SINCE(110), VECTOR, .operation = GLSL_EQUAL},
    {"notEqual", "B:FF B:II B:UU B:BB", SINCE(110), VECTOR, .operation = GLSL_NOT_EQUAL},
    {"any", "b:B", SINCE(110), VECTOR, .whole = glsl_any},
    {"all", "b:B", SINCE(110), VECTOR, .whole = glsl_all},
    {"not", "B:B", SINCE(110), VECTOR, .function = ir_not},

    {"dFdx", "F:F", FRAGMENT_ONLY, .formula = glsl_dfdx},
    {"dFdy", "F:F", FRAGMENT_ONLY, .formula = glsl_dfdy},
    {"fwidth", "F:F", FRAGMENT_ONLY, .formula = glsl_fwidth},

    {"noise1", "f:F", SINCE(110), .is_never_constant = true, .formula = glsl_noise},
    {"noise2", "2:F", SINCE(110), .is_never_constant = true, .formula = glsl_noise},
    {"noise3", "3:F", SINCE(110), .is_never_constant = true, .formula = glsl_noise},
    {"noise4", "4:F", SINCE(110), .is_never_constant = true, .formula = glsl_noise},

    {"EmitVertex", "v:", GEOMETRY_ONLY, .effect = IR_EMIT_VERTEX},
    {"EndPrimitive", "v:", GEOMETRY_ONLY, .effect = IR_END_PRIMITIVE},
};

static const glsl_type *type_of_letter(char letter, uint32_t columns, uint32_t rows) {
    static const char scalars[] = "fiubFIUB";
    switch (letter) {
    case 'v':
        return &glsl_void_type;
    case 'M':
        return glsl_matrix_type(GLSL_FLOAT, columns, rows);
    case 'T':
        return glsl_matrix_type(GLSL_FLOAT, rows, columns);
    case 'C':
        return glsl_vector_type(GLSL_FLOAT, columns);
    case '2':
    case '3':
    case '4':
        return glsl_vector_type(GLSL_FLOAT, (uint32_t)(letter - '0'));
    default: {
        ptrdiff_t index = strchr(scalars, letter) - scalars;
        return glsl_vector_type((glsl_scalar)(index % 4), index < 4 ? 1 : rows);
    }
    }
}

/* Two spellings can come to the same types, as "F:FF" and "F:Ff" do with one row. */
static void add_once(glsl_signatures *found, const glsl_signature *signature) {
    for (uint32_t i = 0; i < found->count; i++) {
        if (!memcmp(found->items[i].parameters, signature->parameters,
                    sizeof signature->parameters)) {
            return;
        }
    }
    found->items[found->count++] = *signature;
}

static void add_overloads(const glsl_builtin *builtin, uint32_t columns, uint32_t rows,
                          glsl_signatures *found) {
    for (const char *next = builtin->overloads; *next; next += *next == ' ') {
        glsl_signature signature = {.builtin = builtin,
                                    .result = type_of_letter(*next, columns, rows)};
        for (next += 2; *next && *next != ' '; next++) {
            if (*next == '&') {
                signature.outputs |= (uint8_t)(1 << signature.count);
            } else {
                signature.parameters[signature.count++] = type_of_letter(*next, columns, rows);
            }
        }
        add_once(found, &signature);
    }
}

void glsl_find_builtins(const glsl_language *language, const char *name, glsl_signatures *found) {
    for (const glsl_builtin *row = builtins; row < builtins + BASE_COUNT(builtins); row++) {
        if (row->name[0] != name[0] || strcmp(row->name, name) != 0 ||
            !glsl_is_available(language, row->availability)) {
            continue;
        }
        found->is_name_known = true;
        for (uint32_t rows = row->shape == ANY_SIZE ? 1 : 2; rows <= 4; rows++) {
            uint32_t last = row->shape == MATRIX ? 4 : rows;
            for (uint32_t columns = row->shape == MATRIX ? 2 : rows; columns <= last; columns++) {
                add_overloads(row, columns, rows, found);
            }
        }
    }
}

ir_opcode glsl_builtin_effect(const glsl_builtin *builtin) {
    return builtin->effect;
}

bool glsl_builtin_folds(const glsl_language *language, const glsl_builtin *builtin) {
    return language->version >= 120 && !builtin->is_never_constant;
}

bool glsl_builtin_writes(const glsl_builtin *builtin, uint32_t argument) {
    const char *next = builtin->overloads + 2;
    for (; argument; argument--) {
        next += *next == '&' ? 2 : 1;
    }
    return *next == '&';
}

static ir_value one_component(const glsl_builtin *builtin, const glsl_builtin_call *call,
                              const ir_value *x) {
    if (builtin->function) {
        return builtin->function(call->builder, x[0]);
    }
    if (builtin->formula) {
        return builtin->formula(call->builder, x);
    }
    if (builtin->operation) {
        return glsl_apply_binary(call->builder, builtin->operation, call->arguments->type->scalar,
                                 x[0], x[1]);
    }
    return call->count == 1 ? ir_unary(call->builder, builtin->opcode, x[0])
                            : ir_binary(call->builder, builtin->opcode, x[0], x[1]);
}

void glsl_call_builtin(const glsl_builtin *builtin, const glsl_builtin_call *call) {
    if (builtin->whole) {
        builtin->whole(call);
        return;
    }
    for (uint32_t i = 0; i < call->result.type->words; i++) {
        ir_value x[GLSL_MAX_BUILTIN_PARAMETERS] = {0};
        for (uint32_t j = 0; j < call->count; j++) {
            x[j] = call->arguments[j].words[i % call->arguments[j].type->words];
        }
        call->result.words[i] = one_component(builtin, call, x);
    }
}

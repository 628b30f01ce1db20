/* The table of built-in functions, apart from those on textures and images.
 *
 * A row's overloads are written "result:parameters", with spaces between them:
 *   f i u b d   a scalar: float, int, uint, bool, double     F I U B D   a vector with N rows
 *   r R         the same of "real": float, and again of double where the shader has doubles
 *   M           a real matrix of K columns and N rows        T   M transposed
 *   C           a real vector with K rows                    x   a real vector with 3 rows
 *   2 3 4       vec2, vec3, vec4      p   uvec2      c   atomic_uint      v   void
 *   &           makes the next parameter "out"               =   makes it a constant expression
 * and the row's shape says what N and K can be. */
#include "glsl/builtin/formulas.h"
#include "ir/maths.h"

typedef enum shape {
    ANY_SIZE,
    VECTOR,
    SQUARE,
    MATRIX,
} shape;

struct glsl_builtin {
    char name[23];
    char overloads[21];
    glsl_availability availability;
    uint8_t shape;
    uint8_t action;
    bool is_never_constant;

    /* What it computes is one of these. An opcode on floats may have a function for doubles. */
    uint8_t operation; /* A glsl_operator. */
    uint8_t opcode;
    ir_double (*on_double)(ir_builder *builder, ir_double x);
    ir_value (*function)(ir_builder *builder, ir_value x);
    glsl_formula *formula;
    glsl_whole_formula *whole;
};

/* What the letters of an overload stand for. */
typedef struct instance {
    glsl_scalar real;
    uint32_t columns, rows;
} instance;

/* clang-format off */
#define DERIVATIVES {110, GLSL_FRAGMENT, GLSL_ES_300, GLSL_WITH(OES_standard_derivatives)}
#define ON_INTEGERS {130, 0, GLSL_ALSO_110, 0}
#define INTERPOLATION GLSL_ABSORBED(400, GLSL_FRAGMENT, ARB_gpu_shader5)
#define GEOMETRY_ONLY GLSL_STAGES(110, GLSL_GEOMETRY)
#define STREAMS GLSL_ABSORBED(400, GLSL_GEOMETRY, ARB_gpu_shader5)
#define BIT_ENCODING \
    {330, 0, GLSL_ES_300, GLSL_WITH(ARB_shader_bit_encoding) | GLSL_WITH(ARB_gpu_shader5)}
#define SHADER5_OR_DOUBLES \
    {400, 0, GLSL_NOT_ES, GLSL_WITH(ARB_gpu_shader5) | GLSL_WITH(ARB_gpu_shader_fp64)}
#define PACKING(version, es) {version, 0, es, \
    GLSL_WITH(ARB_shading_language_packing) | ((version) == 400 ? GLSL_WITH(ARB_gpu_shader5) : 0)}
/* clang-format on */

static const glsl_builtin builtins[] = {
    {"radians", "F:F", GLSL_SINCE(110), .formula = glsl_radians},
    {"degrees", "F:F", GLSL_SINCE(110), .formula = glsl_degrees},
    {"sin", "F:F", GLSL_SINCE(110), .function = ir_sin},
    {"cos", "F:F", GLSL_SINCE(110), .function = ir_cos},
    {"tan", "F:F", GLSL_SINCE(110), .function = ir_tan},
    {"asin", "F:F", GLSL_SINCE(110), .function = ir_asin},
    {"acos", "F:F", GLSL_SINCE(110), .function = ir_acos},
    {"atan", "F:F", GLSL_SINCE(110), .function = ir_atan},
    {"atan", "F:FF", GLSL_SINCE(110), .formula = glsl_atan2},
    {"sinh", "F:F", GLSL_SINCE(130), .function = ir_sinh},
    {"cosh", "F:F", GLSL_SINCE(130), .function = ir_cosh},
    {"tanh", "F:F", GLSL_SINCE(130), .function = ir_tanh},
    {"asinh", "F:F", GLSL_SINCE(130), .function = ir_asinh},
    {"acosh", "F:F", GLSL_SINCE(130), .function = ir_acosh},
    {"atanh", "F:F", GLSL_SINCE(130), .function = ir_atanh},

    {"pow", "F:FF", GLSL_SINCE(110), .formula = glsl_pow},
    {"exp", "F:F", GLSL_SINCE(110), .function = ir_exp},
    {"log", "F:F", GLSL_SINCE(110), .function = ir_log},
    {"exp2", "F:F", GLSL_SINCE(110), .function = ir_exp2},
    {"log2", "F:F", GLSL_SINCE(110), .function = ir_log2},
    {"sqrt", "R:R", GLSL_SINCE(110), .formula = glsl_sqrt},
    {"inversesqrt", "R:R", GLSL_SINCE(110), .formula = glsl_inverse_sqrt},

    {"abs", "R:R", GLSL_SINCE(110), .formula = glsl_abs},
    {"abs", "I:I", ON_INTEGERS, .formula = glsl_abs_int},
    {"sign", "R:R", GLSL_SINCE(110), .formula = glsl_sign},
    {"sign", "I:I", ON_INTEGERS, .formula = glsl_sign_int},
    {"floor", "R:R", GLSL_SINCE(110), .opcode = IR_FLOOR, .on_double = ir_double_floor},
    {"ceil", "R:R", GLSL_SINCE(110), .opcode = IR_CEIL, .on_double = ir_double_ceil},
    {"trunc", "R:R", GLSL_SINCE(130), .opcode = IR_TRUNCATE, .on_double = ir_double_truncate},
    {"round", "R:R", GLSL_SINCE(130), .opcode = IR_ROUND, .on_double = ir_double_round},
    {"roundEven", "R:R", GLSL_SINCE(130), .opcode = IR_ROUND, .on_double = ir_double_round},
    {"fract", "R:R", GLSL_SINCE(110), .formula = glsl_fract},
    {"mod", "R:RR R:Rr", GLSL_SINCE(110), .formula = glsl_mod},
    {"modf", "R:R&R", GLSL_SINCE(130), .formula = glsl_modf},
    {"min", "R:RR R:Rr", GLSL_SINCE(110), .formula = glsl_min},
    {"min", "I:II I:Ii", ON_INTEGERS, .opcode = IR_SMIN},
    {"min", "U:UU U:Uu", GLSL_SINCE(130), .opcode = IR_UMIN},
    {"max", "R:RR R:Rr", GLSL_SINCE(110), .formula = glsl_max},
    {"max", "I:II I:Ii", ON_INTEGERS, .opcode = IR_SMAX},
    {"max", "U:UU U:Uu", GLSL_SINCE(130), .opcode = IR_UMAX},
    {"clamp", "R:RRR R:Rrr", GLSL_SINCE(110), .formula = glsl_clamp},
    {"clamp", "I:III I:Iii", ON_INTEGERS, .formula = glsl_clamp_int},
    {"clamp", "U:UUU U:Uuu", GLSL_SINCE(130), .formula = glsl_clamp_uint},
    {"mix", "R:RRR R:RRr", GLSL_SINCE(110), .formula = glsl_mix},
    {"mix", "R:RRB", GLSL_SINCE(130), .formula = glsl_mix_bool},
    {"step", "R:RR R:rR", GLSL_SINCE(110), .formula = glsl_step},
    {"smoothstep", "R:RRR R:rrR", GLSL_SINCE(110), .formula = glsl_smoothstep},
    {"isnan", "B:R", GLSL_SINCE(130), .formula = glsl_isnan},
    {"isinf", "B:R", GLSL_SINCE(130), .formula = glsl_isinf},
    {"floatBitsToInt", "I:F", BIT_ENCODING, .whole = glsl_same_bits},
    {"floatBitsToUint", "U:F", BIT_ENCODING, .whole = glsl_same_bits},
    {"intBitsToFloat", "F:I", BIT_ENCODING, .whole = glsl_same_bits},
    {"uintBitsToFloat", "F:U", BIT_ENCODING, .whole = glsl_same_bits},

    {"fma", "R:RRR", SHADER5_OR_DOUBLES, .formula = glsl_fma},
    {"frexp", "R:R&I", SHADER5_OR_DOUBLES, .formula = glsl_frexp},
    {"ldexp", "R:RI", SHADER5_OR_DOUBLES, .formula = glsl_ldexp},

    {"packUnorm2x16", "u:2", PACKING(400, GLSL_ES_300), .whole = glsl_pack_unorm},
    {"packSnorm2x16", "u:2", PACKING(420, GLSL_ES_300), .whole = glsl_pack_snorm},
    {"packHalf2x16", "u:2", PACKING(420, GLSL_ES_300), .whole = glsl_pack_half},
    {"packUnorm4x8", "u:4", PACKING(400, GLSL_NOT_ES), .whole = glsl_pack_unorm},
    {"packSnorm4x8", "u:4", PACKING(400, GLSL_NOT_ES), .whole = glsl_pack_snorm},
    {"packDouble2x32", "d:p", GLSL_DOUBLES, .whole = glsl_same_bits},
    {"unpackUnorm2x16", "2:u", PACKING(400, GLSL_ES_300), .whole = glsl_unpack_unorm},
    {"unpackSnorm2x16", "2:u", PACKING(420, GLSL_ES_300), .whole = glsl_unpack_snorm},
    {"unpackHalf2x16", "2:u", PACKING(420, GLSL_ES_300), .whole = glsl_unpack_half},
    {"unpackUnorm4x8", "4:u", PACKING(400, GLSL_NOT_ES), .whole = glsl_unpack_unorm},
    {"unpackSnorm4x8", "4:u", PACKING(400, GLSL_NOT_ES), .whole = glsl_unpack_snorm},
    {"unpackDouble2x32", "p:d", GLSL_DOUBLES, .whole = glsl_same_bits},

    {"uaddCarry", "U:UU&U", GLSL_SHADER5, .formula = glsl_add_with_carry},
    {"usubBorrow", "U:UU&U", GLSL_SHADER5, .formula = glsl_subtract_with_borrow},
    {"imulExtended", "v:II&I&I", GLSL_SHADER5, .formula = glsl_multiply_int},
    {"umulExtended", "v:UU&U&U", GLSL_SHADER5, .formula = glsl_multiply_uint},
    {"bitfieldExtract", "I:Iii", GLSL_SHADER5, .formula = glsl_extract_int},
    {"bitfieldExtract", "U:Uii", GLSL_SHADER5, .formula = glsl_extract_uint},
    {"bitfieldInsert", "I:IIii U:UUii", GLSL_SHADER5, .formula = glsl_insert_bits},
    {"bitfieldReverse", "I:I U:U", GLSL_SHADER5, .function = ir_reverse_bits},
    {"bitCount", "I:I I:U", GLSL_SHADER5, .function = ir_bit_count},
    {"findLSB", "I:I I:U", GLSL_SHADER5, .function = ir_find_lowest_bit},
    {"findMSB", "I:I", GLSL_SHADER5, .function = ir_find_highest_signed_bit},
    {"findMSB", "I:U", GLSL_SHADER5, .function = ir_find_highest_bit},

    {"length", "r:R", GLSL_SINCE(110), .whole = glsl_length},
    {"distance", "r:RR", GLSL_SINCE(110), .whole = glsl_distance},
    {"dot", "r:RR", GLSL_SINCE(110), .whole = glsl_dot_product},
    {"cross", "x:xx", GLSL_SINCE(110), .whole = glsl_cross},
    {"normalize", "R:R", GLSL_SINCE(110), .whole = glsl_normalize},
    {"faceforward", "R:RRR", GLSL_SINCE(110), .whole = glsl_faceforward},
    {"reflect", "R:RR", GLSL_SINCE(110), .whole = glsl_reflect},
    {"refract", "R:RRr", GLSL_SINCE(110), .whole = glsl_refract},

    {"matrixCompMult", "M:MM", GLSL_SINCE(110), MATRIX, .operation = GLSL_MULTIPLY},
    {"outerProduct", "M:RC", GLSL_SINCE(120), MATRIX, .whole = glsl_outer_product},
    {"transpose", "T:M", GLSL_SINCE(120), MATRIX, .whole = glsl_transpose},
    {"determinant", "r:M", GLSL_SINCE(150), SQUARE, .whole = glsl_determinant},
    {"inverse", "M:M", GLSL_SINCE(140), SQUARE, .whole = glsl_inverse},

    {"lessThan", "B:RR B:II B:UU", GLSL_SINCE(110), VECTOR, .operation = GLSL_LESS},
    {"lessThanEqual", "B:RR B:II B:UU", GLSL_SINCE(110), VECTOR, .operation = GLSL_LESS_EQUAL},
    {"greaterThan", "B:RR B:II B:UU", GLSL_SINCE(110), VECTOR, .operation = GLSL_GREATER},
    {"greaterThanEqual", "B:RR B:II B:UU", GLSL_SINCE(110), VECTOR,
     .operation = GLSL_GREATER_EQUAL},
    {"equal", "B:RR B:II B:UU B:BB", GLSL_SINCE(110), VECTOR, .operation = GLSL_EQUAL},
    {"notEqual", "B:RR B:II B:UU B:BB", GLSL_SINCE(110), VECTOR, .operation = GLSL_NOT_EQUAL},
    {"any", "b:B", GLSL_SINCE(110), VECTOR, .whole = glsl_any},
    {"all", "b:B", GLSL_SINCE(110), VECTOR, .whole = glsl_all},
    {"not", "B:B", GLSL_SINCE(110), VECTOR, .function = ir_not},

    {"dFdx", "F:F", DERIVATIVES, .formula = glsl_dfdx},
    {"dFdy", "F:F", DERIVATIVES, .formula = glsl_dfdy},
    {"fwidth", "F:F", DERIVATIVES, .formula = glsl_fwidth},

    {"noise1", "f:F", GLSL_DESKTOP(110), .is_never_constant = true, .formula = glsl_noise},
    {"noise2", "2:F", GLSL_DESKTOP(110), .is_never_constant = true, .formula = glsl_noise},
    {"noise3", "3:F", GLSL_DESKTOP(110), .is_never_constant = true, .formula = glsl_noise},
    {"noise4", "4:F", GLSL_DESKTOP(110), .is_never_constant = true, .formula = glsl_noise},

    {"ftransform", "4:", GLSL_FIXED(GLSL_VERTEX), .action = GLSL_TRANSFORM},
    {"EmitVertex", "v:", GEOMETRY_ONLY, .action = GLSL_EMIT_VERTEX},
    {"EndPrimitive", "v:", GEOMETRY_ONLY, .action = GLSL_END_PRIMITIVE},
    {"EmitStreamVertex", "v:=i", STREAMS, .action = GLSL_EMIT_VERTEX},
    {"EndStreamPrimitive", "v:=i", STREAMS, .action = GLSL_END_PRIMITIVE},
    {"barrier", "v:", GLSL_PATCHES(GLSL_CONTROL), .action = GLSL_WAIT_AT_BARRIER},
    {"interpolateAtCentroid", "F:F", INTERPOLATION, .action = GLSL_INTERPOLATE},
    {"interpolateAtSample", "F:Fi", INTERPOLATION, .action = GLSL_INTERPOLATE},
    {"interpolateAtOffset", "F:F2", INTERPOLATION, .action = GLSL_INTERPOLATE},

    {"atomicCounter", "u:c", GLSL_COUNTERS, .action = GLSL_TOUCH_MEMORY,
     .whole = glsl_read_counter},
    {"atomicCounterIncrement", "u:c", GLSL_COUNTERS, .action = GLSL_TOUCH_MEMORY,
     .whole = glsl_increment_counter},
    {"atomicCounterDecrement", "u:c", GLSL_COUNTERS, .action = GLSL_TOUCH_MEMORY,
     .whole = glsl_decrement_counter},
    {"memoryBarrier", "v:", GLSL_IMAGES, .action = GLSL_ORDER_MEMORY},
};

static const glsl_type *type_of_letter(char letter, instance given) {
    /* Scalars and then vectors, each in the order of glsl_scalar and then "real". */
    static const char letters[] = "fiubdrFIUBDR";
    enum {
        REAL = GLSL_DOUBLE + 1,
        FIRST_VECTOR
    };
    switch (letter) {
    case 'v':
        return &glsl_void_type;
    case 'c':
        return &glsl_counter_type;
    case 'p':
        return glsl_vector_type(GLSL_UINT, 2);
    case 'M':
        return glsl_matrix_type(given.real, given.columns, given.rows);
    case 'T':
        return glsl_matrix_type(given.real, given.rows, given.columns);
    case 'C':
    case 'x':
        return glsl_vector_type(given.real, letter == 'C' ? given.columns : 3);
    case '2':
    case '3':
    case '4':
        return glsl_vector_type(GLSL_FLOAT, (uint32_t)(letter - '0'));
    default: {
        ptrdiff_t index = strchr(letters, letter) - letters;
        ptrdiff_t kind = index % FIRST_VECTOR;
        glsl_scalar scalar = kind == REAL ? given.real : (glsl_scalar)kind;
        return glsl_vector_type(scalar, index < FIRST_VECTOR ? 1 : given.rows);
    }
    }
}

/* Two spellings can come to the same types, as "R:RR" and "R:Rr" do with one row. */
static void add_once(glsl_signatures *found, const glsl_signature *signature) {
    for (uint32_t i = 0; i < found->count; i++) {
        if (memcmp(found->items[i].parameters, signature->parameters,
                   sizeof signature->parameters) == 0) {
            return;
        }
    }
    found->items[found->count++] = *signature;
}

static void add_overloads(const glsl_builtin *builtin, instance given, glsl_signatures *found) {
    for (const char *next = builtin->overloads; *next; next += *next == ' ') {
        glsl_signature signature = {.builtin = builtin, .result = type_of_letter(*next, given)};
        for (next += 2; *next && *next != ' '; next++) {
            if (*next == '&' || *next == '=') {
                *(*next == '&' ? &signature.outputs : &signature.constants) |=
                    (uint8_t)(1 << signature.count);
            } else {
                signature.parameters[signature.count++] = type_of_letter(*next, given);
            }
        }
        add_once(found, &signature);
    }
}

static void add_shapes(const glsl_builtin *builtin, glsl_scalar real, glsl_signatures *found) {
    for (uint32_t rows = builtin->shape == ANY_SIZE ? 1 : 2; rows <= 4; rows++) {
        uint32_t last = builtin->shape == MATRIX ? 4 : rows;
        for (uint32_t columns = builtin->shape == MATRIX ? 2 : rows; columns <= last; columns++) {
            add_overloads(builtin, (instance){real, columns, rows}, found);
        }
    }
}

void glsl_find_signatures(const glsl_language *language, const char *name, const glsl_type *first,
                          glsl_signatures *found) {
    found->count = 0;
    found->is_name_known = false;
    for (const glsl_builtin *row = builtins; row < builtins + BASE_COUNT(builtins); row++) {
        if (row->name[0] != name[0] || strcmp(row->name, name) != 0 ||
            !glsl_is_available(language, row->availability)) {
            continue;
        }
        found->is_name_known = true;
        add_shapes(row, GLSL_FLOAT, found);
        if (GLSL_HAS(language, GLSL_DOUBLES)) {
            add_shapes(row, GLSL_DOUBLE, found);
        }
    }
    if (!found->is_name_known) {
        glsl_add_lookups(language, name, first, found);
        glsl_add_image_functions(language, name, first, found);
    }
}

glsl_action glsl_builtin_action(const glsl_builtin *builtin) {
    return builtin->action;
}

bool glsl_builtin_folds(const glsl_language *language, const glsl_builtin *builtin) {
    return language->number != 110 && !builtin->is_never_constant;
}

bool glsl_builtin_writes(const glsl_builtin *builtin, uint32_t argument) {
    const char *next = builtin->overloads + 2;
    for (; argument; argument--) {
        next += *next == '&' ? 2 : 1;
    }
    return *next == '&';
}

static glsl_number one_component(const glsl_builtin *builtin, const glsl_builtin_call *call,
                                 glsl_number *x) {
    ir_builder *builder = call->builder;
    glsl_scalar scalar = call->arguments->type->scalar;
    if (builtin->formula) {
        return builtin->formula(builder, x);
    }
    if (builtin->operation) {
        return glsl_apply_binary(builder, builtin->operation, scalar, x[0], x[1]);
    }
    if (scalar == GLSL_DOUBLE) {
        return builtin->on_double(builder, x[0]);
    }
    if (builtin->function) {
        return glsl_word(builtin->function(builder, x[0].low));
    }
    return glsl_word(call->count == 1 ? ir_unary(builder, builtin->opcode, x[0].low)
                                      : ir_binary(builder, builtin->opcode, x[0].low, x[1].low));
}

static void call_by_components(const glsl_builtin *builtin, const glsl_builtin_call *call) {
    bool has_result = call->result.type->words;
    uint32_t count = glsl_component_count(has_result ? call->result.type : call->arguments[0].type);
    for (uint32_t i = 0; i < count; i++) {
        glsl_number x[GLSL_MAX_BUILTIN_PARAMETERS] = {0};
        for (uint32_t j = 0; j < call->count; j++) {
            x[j] = glsl_component(call->arguments[j],
                                  i % glsl_component_count(call->arguments[j].type));
        }
        glsl_number result = one_component(builtin, call, x);
        if (has_result) {
            glsl_set_component(call->result, i, result);
        }
        for (uint32_t j = 1; j < call->count; j++) {
            if (glsl_builtin_writes(builtin, j)) {
                glsl_set_component(call->arguments[j], i, x[j]);
            }
        }
    }
}

void glsl_call_builtin(const glsl_builtin *builtin, const glsl_builtin_call *call) {
    if (builtin->whole) {
        builtin->whole(call);
    } else if (call->count) {
        call_by_components(builtin, call);
    }
}

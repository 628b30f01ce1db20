/* The functions on integers, bools and bits, and on atomic counters. */
#include "glsl/builtin/formulas.h"
#include "ir/maths.h"

glsl_number glsl_abs_int(ir_builder *builder, glsl_number *x) {
    glsl_number negated = glsl_apply_unary(builder, GLSL_NEGATE, GLSL_INT, *x);
    return glsl_word(ir_binary(builder, IR_SMAX, x->low, negated.low));
}

glsl_number glsl_sign_int(ir_builder *builder, glsl_number *x) {
    return glsl_word(
        ir_binary_word(builder, IR_SMIN, ir_binary_word(builder, IR_SMAX, x->low, UINT32_MAX), 1));
}

glsl_number glsl_clamp_int(ir_builder *builder, glsl_number *x) {
    return glsl_word(
        ir_binary(builder, IR_SMIN, ir_binary(builder, IR_SMAX, x[0].low, x[1].low), x[2].low));
}

glsl_number glsl_clamp_uint(ir_builder *builder, glsl_number *x) {
    return glsl_word(
        ir_binary(builder, IR_UMIN, ir_binary(builder, IR_UMAX, x[0].low, x[1].low), x[2].low));
}

glsl_number glsl_add_with_carry(ir_builder *builder, glsl_number *x) {
    x[2].low = ir_carry(builder, x[0].low, x[1].low);
    return glsl_word(ir_binary(builder, IR_ADD, x[0].low, x[1].low));
}

glsl_number glsl_subtract_with_borrow(ir_builder *builder, glsl_number *x) {
    x[2].low = ir_borrow(builder, x[0].low, x[1].low);
    return glsl_word(ir_binary(builder, IR_SUB, x[0].low, x[1].low));
}

glsl_number glsl_multiply_int(ir_builder *builder, glsl_number *x) {
    x[2].low = ir_signed_multiply_high(builder, x[0].low, x[1].low);
    x[3].low = ir_binary(builder, IR_MUL, x[0].low, x[1].low);
    return x[3];
}

glsl_number glsl_multiply_uint(ir_builder *builder, glsl_number *x) {
    x[2].low = ir_unsigned_multiply_high(builder, x[0].low, x[1].low);
    x[3].low = ir_binary(builder, IR_MUL, x[0].low, x[1].low);
    return x[3];
}

glsl_number glsl_extract_int(ir_builder *builder, glsl_number *x) {
    return glsl_word(ir_extract_signed_bits(builder, x[0].low, x[1].low, x[2].low));
}

glsl_number glsl_extract_uint(ir_builder *builder, glsl_number *x) {
    return glsl_word(ir_extract_bits(builder, x[0].low, x[1].low, x[2].low));
}

glsl_number glsl_insert_bits(ir_builder *builder, glsl_number *x) {
    return glsl_word(ir_insert_bits(builder, x[0].low, x[1].low, x[2].low, x[3].low));
}

void glsl_same_bits(const glsl_builtin_call *call) {
    memcpy(call->result.words, call->arguments[0].words,
           call->result.type->words * sizeof(ir_value));
}

static void reduce(const glsl_builtin_call *call, ir_opcode opcode) {
    glsl_value x = call->arguments[0];
    call->result.words[0] = x.words[0];
    for (uint32_t i = 1; i < x.type->words; i++) {
        call->result.words[0] = ir_binary(call->builder, opcode, call->result.words[0], x.words[i]);
    }
}

void glsl_any(const glsl_builtin_call *call) {
    reduce(call, IR_OR);
}

void glsl_all(const glsl_builtin_call *call) {
    reduce(call, IR_AND);
}

/* How a float is kept in a field of a word. The first component has the lowest field. */
typedef enum encoding {
    UNORM,
    SNORM,
    HALF,
} encoding;

static float largest_code(encoding kind, uint32_t bits) {
    return (float)((1U << (bits - (kind == SNORM))) - 1);
}

static void pack(const glsl_builtin_call *call, encoding kind) {
    ir_builder *builder = call->builder;
    glsl_value x = call->arguments[0];
    uint32_t bits = 32 / x.type->rows;
    ir_value lowest = ir_float(builder, kind == SNORM ? -1 : 0);
    ir_value word = ir_word(builder, 0);
    for (uint32_t i = 0; i < x.type->rows; i++) {
        ir_value code;
        if (kind == HALF) {
            code = ir_float_to_half(builder, x.words[i]);
        } else {
            ir_value unit = ir_fclamp(builder, x.words[i], lowest, ir_float(builder, 1));
            code = ir_unary(builder, IR_ROUND_TO_INT,
                            ir_binary_float(builder, IR_FMUL, unit, largest_code(kind, bits)));
        }
        code = ir_binary_word(builder, IR_AND, code, (1U << bits) - 1);
        word =
            ir_binary(builder, IR_OR, word, ir_binary_word(builder, IR_SHIFT_LEFT, code, i * bits));
    }
    call->result.words[0] = word;
}

static void unpack(const glsl_builtin_call *call, encoding kind) {
    ir_builder *builder = call->builder;
    uint32_t bits = 32 / call->result.type->rows;
    for (uint32_t i = 0; i < call->result.type->rows; i++) {
        ir_value top = ir_binary_word(builder, IR_SHIFT_LEFT, call->arguments[0].words[0],
                                      32 - (i + 1) * bits);
        ir_value code = ir_binary_word(
            builder, kind == SNORM ? IR_SHIFT_RIGHT_SIGNED : IR_SHIFT_RIGHT, top, 32 - bits);
        if (kind == HALF) {
            call->result.words[i] = ir_half_to_float(builder, code);
            continue;
        }
        ir_value whole = ir_unary(builder, IR_INT_TO_FLOAT, code);
        ir_value unit =
            ir_exact(builder, IR_FDIV, whole, ir_float(builder, largest_code(kind, bits)));
        call->result.words[i] = kind == SNORM ? ir_binary_float(builder, IR_FMAX, unit, -1) : unit;
    }
}

void glsl_pack_unorm(const glsl_builtin_call *call) {
    pack(call, UNORM);
}

void glsl_pack_snorm(const glsl_builtin_call *call) {
    pack(call, SNORM);
}

void glsl_pack_half(const glsl_builtin_call *call) {
    pack(call, HALF);
}

void glsl_unpack_unorm(const glsl_builtin_call *call) {
    unpack(call, UNORM);
}

void glsl_unpack_snorm(const glsl_builtin_call *call) {
    unpack(call, SNORM);
}

void glsl_unpack_half(const glsl_builtin_call *call) {
    unpack(call, HALF);
}

/* A counter's binding is always a constant, as every element of an array has the same one. */
static ir_value change_counter(const glsl_builtin_call *call, int32_t amount) {
    const ir_value *counter = call->arguments[0].words;
    uint32_t binding = 0;
    ir_is_constant(call->builder, counter[0], &binding);
    return ir_counter(call->builder, binding, counter[1], amount);
}

void glsl_read_counter(const glsl_builtin_call *call) {
    call->result.words[0] = change_counter(call, 0);
}

void glsl_increment_counter(const glsl_builtin_call *call) {
    call->result.words[0] = change_counter(call, 1);
}

/* Unlike an increment, this gives the new count. */
void glsl_decrement_counter(const glsl_builtin_call *call) {
    call->result.words[0] = ir_binary_word(call->builder, IR_SUB, change_counter(call, -1), 1);
}

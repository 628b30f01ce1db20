/* The float rewrites that GLSL allows and that change results.
 *
 * Each looks at the shape of one expression, never at what else uses its parts. None assumes that
 * a value is finite, so x - x and x * 0 stay, and tests for NaN and infinity still work. */
#include "ir/evaluate.h"
#include "ir/fold/fold.h"
#include "ir/maths.h"
#include "ir/passes.h"
#include "ir/passes/pass.h"

typedef struct contractor {
    ir_pass *pass;
    ir_builder *builder;
    bool *is_uniform; /* For the first `known` of the builder's values. */
    uint32_t known;
    size_t capacity;
} contractor;

/* a * b, or its negative. */
typedef struct product {
    ir_value a, b;
    bool is_negated;
} product;

static bool match_product(const ir_builder *builder, ir_value value, product *found) {
    ir_value negated = ir_match_flipped(builder, value, IR_SIGN_BIT);
    const ir_instruction *instruction = ir_at(builder, negated ? negated : value);
    *found = (product){instruction->operands[0], instruction->operands[1], negated != IR_NONE};
    return instruction->opcode == IR_FMUL;
}

static bool is_zero(const ir_builder *builder, ir_value value) {
    return ir_match_bits(builder, value, 0) || ir_match_bits(builder, value, IR_SIGN_BIT);
}

/* Whether a value is made of uniforms and constants alone, and so is worked out once a draw. */
static bool is_uniform(contractor *state, ir_value value) {
    const ir_builder *builder = state->builder;
    if (value >= state->capacity) {
        state->capacity = 2 * (size_t)base_max_unsigned(value, state->pass->program->count);
        bool *grown = IR_ARRAY(state->pass, bool, state->capacity);
        state->is_uniform = state->known ? memcpy(grown, state->is_uniform, state->known) : grown;
    }
    for (bool *known = state->is_uniform; state->known <= value; state->known++) {
        const ir_instruction *instruction = ir_at(builder, state->known);
        const ir_value *operands = instruction->operands;
        bool follows_operands =
            instruction->opcode <= IR_SELECT || instruction->opcode == IR_UNIFORM;
        known[state->known] = !state->known || (follows_operands && known[operands[0]] &&
                                                known[operands[1]] && known[operands[2]]);
    }
    return state->is_uniform[value];
}

static bool rounds(ir_opcode opcode) {
    return opcode >= IR_FLOOR && opcode <= IR_ROUND_TO_INT;
}

/* In x - x and x - floor(x), both sides must see the same rounded x. */
static bool derives_from(const ir_builder *builder, ir_value value, ir_value source) {
    const ir_instruction *instruction = ir_at(builder, value);
    return value == source || (rounds(instruction->opcode) && instruction->operands[0] == source);
}

/* A row of a uniform matrix times a point ends by adding the translation. Starting from that
 * instead saves the row's first multiply. */
static ir_value add_to_row(contractor *state, ir_value row, ir_value term, uint32_t depth) {
    ir_builder *builder = state->builder;
    ir_instruction last = *ir_at(builder, row);
    bool is_weighted = (last.opcode == IR_FMUL || (last.opcode == IR_FMA && depth)) &&
                       (is_uniform(state, last.operands[0]) || is_uniform(state, last.operands[1]));
    if (!is_weighted) {
        return IR_NONE;
    }
    ir_value rest =
        last.opcode == IR_FMUL ? term : add_to_row(state, last.operands[2], term, depth - 1);
    return rest ? ir_ternary(builder, IR_FMA, last.operands[0], last.operands[1], rest) : IR_NONE;
}

/* Fusing the second term first turns a long sum of products into one chain. A uniform
 * product stays whole, since it costs nothing for each lane. */
static ir_value contract_sum(contractor *state, const ir_instruction *sum) {
    ir_builder *builder = state->builder;
    ir_value a = sum->operands[0];
    ir_value b = sum->operands[1];
    bool subtracts = sum->opcode == IR_FSUB;
    if (is_zero(builder, b)) {
        return a;
    }
    if (derives_from(builder, a, b) || derives_from(builder, b, a)) {
        return IR_NONE;
    }
    product term;
    if (match_product(builder, b, &term) && (!is_uniform(state, b) || is_uniform(state, a))) {
        return ir_ternary(builder, term.is_negated != subtracts ? IR_FNMA : IR_FMA, term.a, term.b,
                          a);
    }
    if (match_product(builder, a, &term) && (!is_uniform(state, a) || is_uniform(state, b))) {
        return ir_ternary(builder, term.is_negated ? IR_FNMA : IR_FMA, term.a, term.b,
                          subtracts ? ir_fnegate(builder, b) : b);
    }
    bool is_translation = !subtracts && is_uniform(state, b) && !ir_is_constant(builder, b, NULL);
    return is_translation ? add_to_row(state, a, b, 2) : IR_NONE;
}

static bool is_ordinary(float value) {
    return isnormal(value) && isnormal(1 / value);
}

static ir_value contract_product(ir_builder *builder, ir_value a, ir_value b) {
    /* Signs move outward, where a sum takes them for nothing. */
    ir_value positive = ir_match_flipped(builder, a, IR_SIGN_BIT);
    if (positive && !ir_is_constant(builder, b, NULL)) {
        return ir_fnegate(builder, ir_binary(builder, IR_FMUL, positive, b));
    }
    positive = ir_match_flipped(builder, b, IR_SIGN_BIT);
    if (positive) {
        return ir_fnegate(builder, ir_binary(builder, IR_FMUL, a, positive));
    }
    ir_value x;
    uint32_t inner;
    uint32_t outer;
    if (ir_match_constant(builder, b, &outer) &&
        ir_match_with_constant(builder, a, IR_FMUL, &x, &inner)) {
        float factor = base_bits_float(inner) * base_bits_float(outer);
        if (is_ordinary(factor)) {
            return ir_binary_float(builder, IR_FMUL, x, factor);
        }
    }
    return ir_binary(builder, IR_FMUL, a, b);
}

/* A reciprocal pays when it is worked out once: for a constant, a uniform, or a length that
 * divides each component. */
static ir_value contract_quotient(contractor *state, ir_value a, ir_value b) {
    ir_builder *builder = state->builder;
    ir_instruction divisor = *ir_at(builder, b);
    if (is_uniform(state, a) && is_uniform(state, b)) {
        return IR_NONE;
    }
    if (divisor.opcode == IR_CONSTANT ? !is_ordinary(base_bits_float(divisor.immediate))
                                      : !is_uniform(state, b) && divisor.opcode != IR_FSQRT) {
        return IR_NONE;
    }
    return contract_product(builder, a, ir_binary(builder, IR_FDIV, ir_float(builder, 1), b));
}

/* A quotient that is about to be rounded stays a true one, so that mod(41.0, 41.0) is zero. */
static void keep_quotient(ir_pass *pass, ir_value position, ir_instruction *rounding) {
    ir_value operand = ir_source(pass, position)->operands[0];
    if (ir_source(pass, operand)->opcode == IR_FDIV) {
        ir_instruction quotient = ir_with_mapped_operands(pass, operand);
        rounding->operands[0] = ir_insert_folded(pass->builder, &quotient);
    }
}

static ir_value rewrite(contractor *state, ir_value position, ir_instruction *instruction) {
    ir_pass *pass = state->pass;
    const ir_value *operands = instruction->operands;
    if (rounds(instruction->opcode)) {
        keep_quotient(pass, position, instruction);
    }
    switch (instruction->flags & IR_EXACT ? IR_NOTHING : instruction->opcode) {
    case IR_FADD:
    case IR_FSUB:
        return contract_sum(state, instruction);
    case IR_FMUL:
        return contract_product(pass->builder, operands[0], operands[1]);
    case IR_FDIV:
        return contract_quotient(state, operands[0], operands[1]);
    default:
        return IR_NONE;
    }
}

/* What is rounded and also has its rounding taken from it, as in fract, must be one value. */
static void keep_fraction(ir_pass *pass, ir_value position, ir_instruction *difference) {
    const ir_value *operands = ir_source(pass, position)->operands;
    const ir_instruction *whole = ir_source(pass, operands[1]);
    if (rounds(whole->opcode) && whole->operands[0] == operands[0]) {
        keep_quotient(pass, operands[1], difference);
    }
}

typedef struct precise_set {
    bool *members;
    ir_value *unvisited;
    uint32_t count;
} precise_set;

static void add_precise(precise_set *set, ir_value value) {
    if (!set->members[value]) {
        set->members[value] = true;
        set->unvisited[set->count++] = value;
    }
}

static void add_all_precise(const ir_program *program, precise_set *set, ir_opcode opcode) {
    for (ir_value value = 1; value < program->count; value++) {
        if (program->instructions[value].opcode == opcode) {
            add_precise(set, value);
        }
    }
}

/* Flags all the arithmetic behind each IR_PRECISE. Behind a GET, that is every SET's. */
static void flag_precise_values(ir_pass *pass) {
    ir_program *program = pass->program;
    precise_set set = {IR_ARRAY(pass, bool, program->count),
                       IR_ARRAY(pass, ir_value, program->count), 0};
    bool has_read_variable = false;
    add_all_precise(program, &set, IR_PRECISE);
    while (set.count) {
        ir_instruction *instruction = &program->instructions[set.unvisited[--set.count]];
        if (instruction->opcode >= IR_FADD && instruction->opcode <= IR_FDIV) {
            instruction->flags |= IR_EXACT;
        } else if (instruction->opcode == IR_GET && !has_read_variable) {
            has_read_variable = true;
            add_all_precise(program, &set, IR_SET);
        }
        for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++) {
            add_precise(&set, instruction->operands[i]);
        }
    }
}

static void contract(ir_pass *pass) {
    ir_begin_step(pass);
    flag_precise_values(pass);
    ir_begin_rewrite(pass);
    ir_copy_variables(pass);
    contractor state = {.pass = pass, .builder = pass->builder};
    /* No constant may turn up between a control instruction and its merges. */
    for (uint32_t i = 1; i < pass->program->count; i++) {
        ir_mapped(pass, i);
    }
    for (uint32_t i = 1; i < pass->program->count; i++) {
        ir_instruction instruction = ir_with_mapped_operands(pass, i);
        if (instruction.opcode == IR_END_LOOP) {
            ir_close_loop_phis(pass, pass->places[i].partner);
        } else if (instruction.opcode == IR_FSUB) {
            keep_fraction(pass, i, &instruction);
        }
        ir_value value = rewrite(&state, i, &instruction);
        pass->map[i] = value ? value : ir_insert_folded(pass->builder, &instruction);
    }
    ir_end_rewrite(pass, "contraction");
    ir_sweep(pass);
}

bool ir_contract(ir_program **program) {
    return ir_run_pass(program, contract, 0);
}

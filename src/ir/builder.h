/* Makes IR programs, folding constants and merging equal values as they are inserted.
 *
 * No fold changes a bit of any result. Running out of memory is remembered: the builder goes on
 * returning harmless values, and ir_finish reports it. One thread at a time. */
#pragma once

#include "ir/ir.h"

typedef struct ir_builder ir_builder;
typedef uint32_t ir_variable;

ir_builder *ir_builder_create(void);
void ir_builder_destroy(ir_builder *builder);
/* Destroys the builder and returns its program, or NULL if memory ran out. */
ir_program *ir_finish(ir_builder *builder);

/* Inserts any instruction. Its type may be left out where the opcode or the operands give it. */
ir_value ir_insert(ir_builder *builder, ir_instruction instruction);
ir_type ir_type_of(const ir_builder *builder, ir_value value);
bool ir_is_constant(const ir_builder *builder, ir_value value, uint32_t *bits);
uint32_t ir_instruction_count(const ir_builder *builder);
/* The bits of a word that may be set, as far as a short look at its making can tell. */
uint32_t ir_possible_bits(const ir_builder *builder, ir_value value);
/* Likewise, a number that the word, taken as unsigned, cannot exceed. */
uint32_t ir_highest_value(const ir_builder *builder, ir_value value);

ir_value ir_word(ir_builder *builder, uint32_t bits);
ir_value ir_float(ir_builder *builder, float value);
ir_value ir_bool(ir_builder *builder, bool value);

ir_value ir_unary(ir_builder *builder, ir_opcode opcode, ir_value a);
ir_value ir_binary(ir_builder *builder, ir_opcode opcode, ir_value a, ir_value b);
ir_value ir_ternary(ir_builder *builder, ir_opcode opcode, ir_value a, ir_value b, ir_value c);
/* ir_binary with a constant second operand. */
ir_value ir_binary_word(ir_builder *builder, ir_opcode opcode, ir_value a, uint32_t b);
ir_value ir_binary_float(ir_builder *builder, ir_opcode opcode, ir_value a, float b);

/* ir_binary with the flag IR_EXACT. */
ir_value ir_exact(ir_builder *builder, ir_opcode opcode, ir_value a, ir_value b);

ir_value ir_not(ir_builder *builder, ir_value a); /* Of a word or a bool. */
ir_value ir_select(ir_builder *builder, ir_value condition, ir_value if_true, ir_value if_false);
ir_value ir_lane_index(ir_builder *builder);
ir_value ir_shuffle(ir_builder *builder, ir_value a, ir_value b, uint32_t pattern);
/* Within each quad, lane j of rows[i] becomes lane i of columns[j]. The arrays may be the same. */
void ir_transpose(ir_builder *builder, const ir_value rows[4], ir_value columns[4]);

/* An address: pointer + offset + displacement. The offset may be IR_NONE. */
typedef struct ir_address {
    ir_value pointer;
    ir_value offset;
    uint32_t displacement;
    bool is_mutable; /* See IR_MUTABLE. */
} ir_address;

ir_value ir_argument(ir_builder *builder, uint32_t number);
/* A uniform word or pointer in memory that does not change: a field of a C struct. */
ir_value ir_field(ir_builder *builder, ir_value pointer, size_t displacement);
ir_value ir_pointer_field(ir_builder *builder, ir_value pointer, size_t displacement);
ir_value ir_load(ir_builder *builder, ir_address address);
ir_value ir_load_lanes(ir_builder *builder, ir_address address); /* The offset is uniform. */
ir_value ir_load_quad(ir_builder *builder, ir_address address, uint32_t lane);
/* Stores in the active lanes where `condition` (which may be IR_NONE) holds. */
void ir_store(ir_builder *builder, ir_address address, ir_value value, ir_value condition);
void ir_store_lanes(ir_builder *builder, ir_address address, ir_value value);
void ir_store_quad(ir_builder *builder, ir_address address, uint32_t lane, ir_value value);
/* Asks for the cache lines of `size` bytes, which need not exist. The offset is uniform. */
void ir_prefetch(ir_builder *builder, ir_address address, uint32_t size);
/* Acts in the active lanes where `condition` holds, and gives the old word; elsewhere, zero.
 * `compare` and `condition` may be IR_NONE. */
ir_value ir_atomic(ir_builder *builder, ir_address address, ir_atomic_operation operation,
                   ir_value value, ir_value compare, ir_value condition);

/* Variables carry words and bools through control flow; ir_optimise turns them into SSA. */
ir_variable ir_declare(ir_builder *builder, ir_type type, uint32_t length);
ir_value ir_get(ir_builder *builder, ir_variable variable);
void ir_set(ir_builder *builder, ir_variable variable, ir_value value);
ir_value ir_get_element(ir_builder *builder, ir_variable variable, ir_value index);
void ir_set_element(ir_builder *builder, ir_variable variable, ir_value index, ir_value value);

/* ir_else may be left out. A loop runs once, and again while `repeat` holds. */
void ir_if(ir_builder *builder, ir_value condition);
void ir_else(ir_builder *builder);
void ir_end_if(ir_builder *builder);
void ir_loop(ir_builder *builder);
void ir_end_loop(ir_builder *builder, ir_value repeat);

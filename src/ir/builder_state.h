/* The inside of the builder, for the folds and the passes. */
#pragma once

#include "ir/builder.h"
#include "ir/structure.h"

#include <setjmp.h>

/* An instruction, and how many regions were open around it. It is in sight until the innermost
 * of those closes, so nothing has to be taken out of a table when one does. */
typedef struct ir_sighting {
    uint32_t position;
    uint32_t depth;
} ir_sighting;

typedef struct ir_open_region {
    uint32_t opener;
    uint32_t loop; /* The innermost LOOP at or around it, or 0. */
} ir_open_region;

struct ir_builder {
    ir_program program;
    uint32_t capacity;
    uint32_t variable_capacity;

    ir_sighting *table; /* The pure instructions, by hash. */
    uint32_t table_size;
    uint32_t table_room; /* Entries to go before it must grow. */

    ir_open_region *regions; /* 0 to `depth`. */
    uint32_t depth;
    uint32_t region_capacity;

    ir_sighting *accesses; /* The latest GET or SET of each variable. */
    uint32_t access_capacity;

    uint32_t fold_depth;
    bool failed;
    jmp_buf *on_failure; /* Where set, running out of memory jumps here. */
};

/* With room for about `count` instructions. */
ir_builder *ir_builder_create_sized(uint32_t count);

/* ir_insert in its three steps, each of which includes the later ones. They need the type. */
ir_value ir_insert_folded(ir_builder *builder, ir_instruction *instruction);
ir_value ir_insert_numbered(ir_builder *builder, const ir_instruction *instruction);
ir_value ir_append(ir_builder *builder, const ir_instruction *instruction);

ir_value ir_constant(ir_builder *builder, ir_type type, uint32_t bits);

/* Valid until the next insertion. */
static inline ir_instruction *ir_at(const ir_builder *builder, ir_value value) {
    return &builder->program.instructions[value];
}

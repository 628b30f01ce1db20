/* Collects one routine's instructions, labels and constants, and links them. It also stretches the
 * reach of immediates: any word, any address and any branch takes a few instructions at most. */
#pragma once

#include "backend/neon/target.h"

/* Memory comes from `arena`, which must jump when it runs out. */
typedef struct neon_assembler {
    base_arena *arena;
    /* A conditional branch reaches 1 MB. With this, it skips a jump, which reaches 128 MB. */
    bool branches_far;

    struct neon_line *lines;
    uint32_t line_count, line_capacity;
    uint32_t *labels; /* Numbers of lines. */
    uint32_t *pool;
    uint32_t pool_count, pool_capacity;
    uint32_t pool_finder; /* The first line of neon_assemble_pool_address. */
} neon_assembler;

enum {
    NEON_NO_INDEX = 0xff
};

typedef struct neon_address {
    uint8_t base;
    uint8_t index;
    bool scales_index; /* By the size of a word. */
    int32_t displacement;
} neon_address;

static inline neon_address neon_at(uint8_t base, size_t displacement) {
    return (neon_address){base, NEON_NO_INDEX, false, (int32_t)displacement};
}

/* None of these changes the condition flags. Those with an address overwrite the spare registers.
 */
void neon_assemble(neon_assembler *assembler, neon_instruction instruction);
void neon_assemble_word(neon_assembler *assembler, uint8_t destination, uint32_t word);
/* Returns a register that holds the address: its own base, or else `destination`. */
uint8_t neon_assemble_address(neon_assembler *assembler, uint8_t destination, neon_address address);
void neon_assemble_access(neon_assembler *assembler, neon_instruction access, neon_address address);

void neon_assemble_jump(neon_assembler *assembler, neon_condition condition, uint32_t label);
void neon_place_label(neon_assembler *assembler, uint32_t label);
void neon_align_code(neon_assembler *assembler, uint32_t alignment);

/* Sets NEON_POOL_REGISTER. Every routine does so once. */
void neon_assemble_pool_address(neon_assembler *assembler);
/* Returns the offset of a copy in the pool. */
uint32_t neon_add_to_pool(neon_assembler *assembler, const uint32_t vector[NEON_LANES]);

/* Puts the pool after the code, and writes the listing, which may be NULL. The routine has no bytes
 * if a branch cannot reach its label. */
machine_routine neon_link(neon_assembler *assembler, base_text *listing);

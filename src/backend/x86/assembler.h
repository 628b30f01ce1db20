/* Collects one routine's instructions, labels and constants, and links them. */
#pragma once

#include "backend/x86/target.h"

typedef struct x86_bytes {
    uint8_t *bytes;
    uint32_t size, capacity;
} x86_bytes;

/* Memory comes from `arena`, which must jump when it runs out. */
typedef struct x86_assembler {
    base_arena *arena;
    bool is_avx512;
    base_text *listing; /* May be NULL. */

    x86_bytes code, pool;
    uint32_t *labels; /* Offsets in the code, or zero until they are placed. */
    struct x86_reference *references;
    uint32_t reference_count, reference_capacity;
    struct x86_line *lines;
    uint32_t line_count, line_capacity;
} x86_assembler;

enum {
    X86_ALWAYS = 0xff /* In place of a jump's condition. */
};

/* An address relative to X86_RIP has an offset in the pool as its displacement. */
void x86_assemble(x86_assembler *assembler, const x86_instruction *instruction);
void x86_assemble_jump(x86_assembler *assembler, uint8_t condition, uint32_t label);
void x86_place_label(x86_assembler *assembler, uint32_t label);
void x86_align_code(x86_assembler *assembler, uint32_t alignment);

/* Returns the offset of a copy in the pool, aligned to its size. */
uint32_t x86_add_to_pool(x86_assembler *assembler, const void *bytes, uint32_t size);

/* Puts the pool after the code, resolves every reference and writes the listing. */
machine_routine x86_link(x86_assembler *assembler);

/* Encodes instructions as they come, and patches in the distances to labels and constants. */
#include "backend/x86/assembler.h"

enum {
    TO_POOL = 0, /* In place of a label. */
    SHORT_JUMP_LENGTH = 2,
    BREAKPOINT = 0xcc,
    LISTED_BYTES = 12,
};

/* A 32-bit distance from the end of an instruction. */
typedef struct x86_reference {
    uint32_t at, from;
    uint32_t label;
} x86_reference;

typedef struct x86_line {
    uint32_t offset;
    uint8_t opcode, condition;
} x86_line;

/* Returns the end of the bytes, with room after it. */
static uint8_t *make_room(base_arena *arena, x86_bytes *buffer, size_t size) {
    buffer->bytes =
        machine_reserve(arena, buffer->bytes, &buffer->capacity, buffer->size + size, 1);
    return buffer->bytes + buffer->size;
}

static void add_reference(x86_assembler *assembler, uint32_t at, uint32_t label) {
    assembler->references =
        machine_reserve(assembler->arena, assembler->references, &assembler->reference_capacity,
                        assembler->reference_count + 1, sizeof(x86_reference));
    assembler->references[assembler->reference_count++] =
        (x86_reference){at, assembler->code.size, label};
}

static void add_line(x86_assembler *assembler, x86_opcode opcode, uint8_t condition) {
    if (assembler->listing) {
        assembler->lines =
            machine_reserve(assembler->arena, assembler->lines, &assembler->line_capacity,
                            assembler->line_count + 1, sizeof(x86_line));
        assembler->lines[assembler->line_count++] =
            (x86_line){assembler->code.size, (uint8_t)opcode, condition};
    }
}

void x86_assemble(x86_assembler *assembler, const x86_instruction *instruction) {
    add_line(assembler, instruction->opcode, instruction->condition);
    uint32_t start = assembler->code.size;
    uint8_t *bytes = make_room(assembler->arena, &assembler->code, X86_LONGEST_INSTRUCTION);
    x86_encoding encoding = x86_encode(bytes, instruction, assembler->is_avx512);
    assembler->code.size += encoding.length;
    if (instruction->rm.is_memory && instruction->rm.number == X86_RIP) {
        add_reference(assembler, start + encoding.displacement_at, TO_POOL);
    }
}

void x86_assemble_jump(x86_assembler *assembler, uint8_t condition, uint32_t label) {
    x86_instruction jump = {.condition = condition};
    uint32_t target = assembler->labels[label];
    int64_t distance = (int64_t)target - assembler->code.size - SHORT_JUMP_LENGTH;
    if (target && distance >= INT8_MIN) {
        jump.opcode = condition == X86_ALWAYS ? X86_JUMP_SHORT : X86_BRANCH_SHORT;
        jump.immediate = (uint32_t)distance;
        x86_assemble(assembler, &jump);
    } else {
        jump.opcode = condition == X86_ALWAYS ? X86_JUMP : X86_BRANCH;
        x86_assemble(assembler, &jump);
        add_reference(assembler, assembler->code.size - (uint32_t)sizeof(uint32_t), label);
    }
}

void x86_place_label(x86_assembler *assembler, uint32_t label) {
    assembler->labels[label] = assembler->code.size;
}

void x86_align_code(x86_assembler *assembler, uint32_t alignment) {
    x86_bytes *code = &assembler->code;
    while (code->size % alignment) {
        uint32_t length = base_min_unsigned(alignment - code->size % alignment, X86_LONGEST_NOP);
        add_line(assembler, X86_NOP, 0);
        x86_encode_nop(make_room(assembler->arena, code, length), length);
        code->size += length;
    }
}

uint32_t x86_add_to_pool(x86_assembler *assembler, const void *bytes, uint32_t size) {
    x86_bytes *pool = &assembler->pool;
    make_room(assembler->arena, pool, 2 * size);
    uint32_t offset = (uint32_t)base_align(pool->size, size);
    memcpy(pool->bytes + offset, bytes, size);
    pool->size = offset + size;
    return offset;
}

static void list_line(const x86_assembler *assembler, const x86_line *line, uint32_t end) {
    static const char conditions[][3] = {"o", "no", "b", "ae", "e", "ne", "be", "a",
                                         "s", "ns", "p", "np", "l", "ge", "le", "g"};
    base_text_print(assembler->listing, "%6x  ", line->offset);
    for (uint32_t offset = line->offset; offset < end; offset++) {
        base_text_print(assembler->listing, "%02x ", assembler->code.bytes[offset]);
    }
    const x86_row *row = &x86_rows[line->opcode];
    int padding = 3 * base_max(LISTED_BYTES - (int32_t)(end - line->offset), 0);
    base_text_print(assembler->listing, "%*s%s%s\n", padding, "", row->mnemonic,
                    row->flags & X86_CONDITIONAL ? conditions[line->condition] : "");
}

static void resolve(const x86_assembler *assembler, const x86_reference *reference,
                    uint32_t pool_start) {
    uint8_t *field = assembler->code.bytes + reference->at;
    uint32_t distance = reference->label ? assembler->labels[reference->label] : pool_start;
    distance -= reference->from;
    for (uint32_t i = 0; i < sizeof distance; i++) {
        distance += (uint32_t)field[i] << 8 * i;
    }
    for (uint32_t i = 0; i < sizeof distance; i++) {
        field[i] = (uint8_t)(distance >> 8 * i);
    }
}

machine_routine x86_link(x86_assembler *assembler) {
    uint32_t code_size = assembler->code.size;
    uint32_t pool_start = (uint32_t)base_align(code_size, BASE_CACHE_LINE);
    uint32_t size = pool_start + assembler->pool.size;
    memset(make_room(assembler->arena, &assembler->code, size - code_size), BREAKPOINT,
           pool_start - code_size);
    if (assembler->pool.size) {
        memcpy(assembler->code.bytes + pool_start, assembler->pool.bytes, assembler->pool.size);
    }

    for (uint32_t i = 0; i < assembler->reference_count; i++) {
        resolve(assembler, &assembler->references[i], pool_start);
    }
    for (uint32_t i = 0; i < assembler->line_count; i++) {
        bool is_last = i + 1 == assembler->line_count;
        list_line(assembler, &assembler->lines[i],
                  is_last ? code_size : assembler->lines[i + 1].offset);
    }
    return (machine_routine){.bytes = assembler->code.bytes, .size = size, .code_size = code_size};
}

/* Keeps instructions as lines, and encodes them once every branch's distance is known. */
#include "backend/neon/assembler.h"

enum {
    PAGE_BITS = 12,
    PAGE_MASK = (1 << PAGE_BITS) - 1,
    WORD_SIZE = 4,
};

typedef struct neon_line {
    neon_instruction instruction;
    uint32_t label; /* Where it branches to, or zero. */
} neon_line;

static void add_line(neon_assembler *assembler, neon_instruction instruction, uint32_t label) {
    assembler->lines =
        machine_reserve(assembler->arena, assembler->lines, &assembler->line_capacity,
                        assembler->line_count + 1, sizeof(neon_line));
    assembler->lines[assembler->line_count++] = (neon_line){instruction, label};
}

void neon_assemble(neon_assembler *assembler, neon_instruction instruction) {
    add_line(assembler, instruction, 0);
}

static void add_immediate(neon_assembler *assembler, neon_opcode opcode, uint8_t d, uint8_t n,
                          uint32_t immediate) {
    neon_assemble(assembler,
                  (neon_instruction){(uint8_t)opcode, d, n, .immediate = (int32_t)immediate});
}

void neon_assemble_word(neon_assembler *assembler, uint8_t destination, uint32_t word) {
    if (neon_fits(NEON_MOVN, ~word)) {
        add_immediate(assembler, NEON_MOVN, destination, 0, ~word);
        return;
    }
    add_immediate(assembler, NEON_MOVZ, destination, 0, word & UINT16_MAX);
    if (word >> 16) {
        add_immediate(assembler, NEON_MOVK_HIGH, destination, 0, word >> 16);
    }
}

static uint8_t displace(neon_assembler *assembler, uint8_t destination, uint8_t base,
                        int32_t displacement) {
    uint32_t bytes = (uint32_t)displacement;
    if (!neon_fits(NEON_ADD_PAGES, bytes >> PAGE_BITS)) {
        neon_assemble_word(assembler, NEON_SPARE_WORD, bytes);
        neon_assemble(assembler,
                      (neon_instruction){NEON_ADD_SIGNED, destination, base, .m = NEON_SPARE_WORD});
        return destination;
    }
    if (bytes >> PAGE_BITS) {
        add_immediate(assembler, NEON_ADD_PAGES, destination, base, bytes >> PAGE_BITS);
        base = destination;
    }
    if (bytes & PAGE_MASK) {
        add_immediate(assembler, NEON_ADD_BYTES, destination, base, bytes & PAGE_MASK);
        base = destination;
    }
    return base;
}

static uint8_t add_index(neon_assembler *assembler, uint8_t destination, neon_address address) {
    if (address.index == NEON_NO_INDEX) {
        return address.base;
    }
    uint8_t add = address.scales_index ? NEON_ADD_WORDS : NEON_ADD_WIDE;
    neon_assemble(assembler,
                  (neon_instruction){add, destination, address.base, .m = address.index});
    return destination;
}

uint8_t neon_assemble_address(neon_assembler *assembler, uint8_t destination,
                              neon_address address) {
    uint8_t base = add_index(assembler, destination, address);
    return displace(assembler, destination, base, address.displacement);
}

/* Leaves as much of the displacement in the instruction as that can hold. */
static neon_instruction with_offset(neon_assembler *assembler, neon_instruction access,
                                    int32_t displacement) {
    if (neon_fits(access.opcode, displacement)) {
        access.immediate = displacement;
    } else if (neon_fits(access.opcode + NEON_UNSCALED, displacement)) {
        access.opcode += NEON_UNSCALED;
        access.immediate = displacement;
    } else if (neon_fits(access.opcode, displacement & PAGE_MASK)) {
        access.immediate = displacement & PAGE_MASK;
    }
    access.n = displace(assembler, NEON_SPARE_ADDRESS, access.n, displacement - access.immediate);
    return access;
}

void neon_assemble_access(neon_assembler *assembler, neon_instruction access,
                          neon_address address) {
    if (!(neon_rows[access.opcode].flags & NEON_ADDRESSES)) {
        access.n = neon_assemble_address(assembler, NEON_SPARE_ADDRESS, address);
    } else if (address.index != NEON_NO_INDEX && !address.scales_index && !address.displacement) {
        access.opcode += NEON_INDEXED;
        access.n = address.base;
        access.m = address.index;
    } else {
        access.n = add_index(assembler, NEON_SPARE_ADDRESS, address);
        access = with_offset(assembler, access, address.displacement);
    }
    neon_assemble(assembler, access);
}

void neon_assemble_jump(neon_assembler *assembler, neon_condition condition, uint32_t label) {
    if (condition != NEON_ALWAYS && !assembler->branches_far) {
        add_line(assembler, (neon_instruction){NEON_BRANCH, .condition = (uint8_t)condition},
                 label);
        return;
    }
    if (condition != NEON_ALWAYS) {
        neon_assemble(assembler,
                      (neon_instruction){NEON_BRANCH, .condition = (uint8_t)(condition ^ 1),
                                         .immediate = 2 * NEON_INSTRUCTION_SIZE});
    }
    add_line(assembler, (neon_instruction){.opcode = NEON_JUMP}, label);
}

void neon_place_label(neon_assembler *assembler, uint32_t label) {
    assembler->labels[label] = assembler->line_count;
}

void neon_align_code(neon_assembler *assembler, uint32_t alignment) {
    while (assembler->line_count % (alignment / NEON_INSTRUCTION_SIZE)) {
        neon_assemble(assembler, (neon_instruction){.opcode = NEON_NOP});
    }
}

/* neon_link fills in the distance, which may be too far for adr alone. */
void neon_assemble_pool_address(neon_assembler *assembler) {
    assembler->pool_finder = assembler->line_count;
    add_immediate(assembler, NEON_MOVZ, NEON_SPARE_WORD, 0, 0);
    add_immediate(assembler, NEON_MOVK_HIGH, NEON_SPARE_WORD, 0, 0);
    int32_t to_start = -(int32_t)assembler->line_count * NEON_INSTRUCTION_SIZE;
    add_immediate(assembler, NEON_ADR, NEON_POOL_REGISTER, 0, (uint32_t)to_start);
    neon_assemble(assembler, (neon_instruction){NEON_ADD_WIDE, NEON_POOL_REGISTER,
                                                NEON_POOL_REGISTER, .m = NEON_SPARE_WORD});
}

uint32_t neon_add_to_pool(neon_assembler *assembler, const uint32_t vector[NEON_LANES]) {
    uint32_t first = assembler->pool_count;
    assembler->pool_count += NEON_LANES;
    assembler->pool = machine_reserve(assembler->arena, assembler->pool, &assembler->pool_capacity,
                                      assembler->pool_count, WORD_SIZE);
    memcpy(&assembler->pool[first], vector, NEON_VECTOR_SIZE);
    return first * WORD_SIZE;
}

static bool resolve_branches(neon_assembler *assembler) {
    for (uint32_t i = 0; i < assembler->line_count; i++) {
        neon_line *line = &assembler->lines[i];
        if (!line->label) {
            continue;
        }
        int64_t distance = ((int64_t)assembler->labels[line->label] - i) * NEON_INSTRUCTION_SIZE;
        if (!neon_fits(line->instruction.opcode, distance)) {
            return false;
        }
        line->instruction.immediate = (int32_t)distance;
    }
    return true;
}

static void put_word(uint8_t *bytes, size_t offset, uint32_t word) {
    for (uint32_t i = 0; i < WORD_SIZE; i++) {
        bytes[offset + i] = (uint8_t)(word >> 8 * i);
    }
}

static void write_code(const neon_assembler *assembler, uint8_t *bytes, base_text *listing) {
    for (uint32_t i = 0; i < assembler->line_count; i++) {
        const neon_instruction *instruction = &assembler->lines[i].instruction;
        uint32_t word = neon_encode(instruction);
        put_word(bytes, (size_t)i * NEON_INSTRUCTION_SIZE, word);
        if (listing) {
            base_text_print(listing, "%6x  %08x  ", i * NEON_INSTRUCTION_SIZE, word);
            neon_print(instruction, listing);
            base_text_print(listing, "\n");
        }
    }
}

/* The gap before the pool is zeros, which are undefined instructions. */
machine_routine neon_link(neon_assembler *assembler, base_text *listing) {
    size_t code_size = (size_t)assembler->line_count * NEON_INSTRUCTION_SIZE;
    size_t pool_start = base_align(code_size, BASE_CACHE_LINE);
    size_t size = pool_start + (size_t)assembler->pool_count * WORD_SIZE;
    if (size > INT32_MAX || !resolve_branches(assembler)) {
        return (machine_routine){0};
    }
    neon_line *finder = &assembler->lines[assembler->pool_finder];
    finder[0].instruction.immediate = (int32_t)(pool_start & UINT16_MAX);
    finder[1].instruction.immediate = (int32_t)(pool_start >> 16);

    uint8_t *bytes = base_arena_array(assembler->arena, size, 1);
    write_code(assembler, bytes, listing);
    for (size_t i = 0; i < assembler->pool_count; i++) {
        put_word(bytes, pool_start + i * WORD_SIZE, assembler->pool[i]);
    }
    return (machine_routine){
        .bytes = bytes, .size = (uint32_t)size, .code_size = (uint32_t)code_size};
}

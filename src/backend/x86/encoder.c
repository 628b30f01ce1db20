/* The legacy, VEX and EVEX formats, as in volume 2 of Intel's Software Developer's Manual. */
#include "backend/x86/encoder.h"

const x86_row x86_rows[X86_OPCODE_COUNT] = {
#define X86(name, mnemonic, fields, code, flags) {mnemonic, fields, flags, code},
#include "backend/x86/instructions.def"
#undef X86
};

enum {
    REX = 0x40,
    TWO_BYTE_VEX = 0xc5,
    THREE_BYTE_VEX = 0xc4,
    EVEX = 0x62,
    ESCAPE = 0x0f,

    /* Values of ModRM.mod. */
    NO_DISPLACEMENT = 0,
    BYTE_DISPLACEMENT = 1,
    WORD_DISPLACEMENT = 2,
    REGISTER_DIRECT = 3,

    ENDBR64_RM = 2,
};

/* An instruction's numbers, with zero in the fields that it does not use. */
typedef struct fields {
    const x86_row *row;
    const x86_instruction *instruction;
    uint32_t reg, vvvv, base, index;
    uint8_t *next;
} fields;

static uint32_t bit(uint32_t number, uint32_t position) {
    return number >> position & 1;
}

static uint32_t has(const fields *parts, x86_flag flag) {
    return (parts->row->flags & flag) != 0;
}

static bool fits_byte(int32_t value) {
    return value >= INT8_MIN && value <= INT8_MAX;
}

static void put(fields *parts, uint32_t byte) {
    *parts->next++ = (uint8_t)byte;
}

static void put_word(fields *parts, uint32_t word) {
    for (uint32_t shift = 0; shift < 32; shift += 8) {
        put(parts, word >> shift);
    }
}

static uint32_t prefix_number(const x86_row *row) {
    uint32_t prefix = row->code >> 16;
    return prefix == 0x66 ? 1 : prefix == 0xf3 ? 2 : 0;
}

static uint32_t map_number(const x86_row *row) {
    uint32_t escape = row->code >> 8 & 0xff;
    return escape == 0x38 ? 2 : escape == 0x3a ? 3 : escape == ESCAPE;
}

/* REX.R, REX.X and REX.B. */
static uint32_t extension_bits(const fields *parts) {
    return bit(parts->reg, 3) << 2 | bit(parts->index, 3) << 1 | bit(parts->base, 3);
}

static void put_legacy_prefix(fields *parts) {
    if (parts->row->code >> 16) {
        put(parts, parts->row->code >> 16);
    }
    uint32_t rex = has(parts, X86_WIDE) << 3 | extension_bits(parts);
    /* Without REX, byte registers 4 to 7 are ah, ch, dh and bh. */
    if (rex || (has(parts, X86_LOW_BYTE) && parts->base >= X86_RSP)) {
        put(parts, REX | rex);
    }
    if (map_number(parts->row)) {
        put(parts, ESCAPE);
    }
}

static void put_vex_prefix(fields *parts) {
    uint32_t inverted = extension_bits(parts) ^ 7;
    uint32_t last =
        (parts->vvvv ^ 15) << 3 | !has(parts, X86_NARROW) << 2 | prefix_number(parts->row);
    if ((inverted & 3) == 3 && map_number(parts->row) == 1 && !has(parts, X86_WIDE)) {
        put(parts, TWO_BYTE_VEX);
        put(parts, bit(inverted, 2) << 7 | last);
    } else {
        put(parts, THREE_BYTE_VEX);
        put(parts, inverted << 5 | map_number(parts->row));
        put(parts, has(parts, X86_WIDE) << 7 | last);
    }
}

/* The fifth bit of a register in ModRM.rm goes in X, and that of a vector index in V'. */
static void put_evex_prefix(fields *parts) {
    const x86_instruction *instruction = parts->instruction;
    uint32_t extensions = (extension_bits(parts) | bit(parts->base, 4) << 1) << 1;
    uint32_t length = has(parts, X86_NARROW) ? 0 : 2;
    put(parts, EVEX);
    put(parts, ((extensions | bit(parts->reg, 4)) ^ 15) << 4 | map_number(parts->row));
    put(parts,
        has(parts, X86_WIDE) << 7 | (~parts->vvvv & 15) << 3 | 1 << 2 | prefix_number(parts->row));
    put(parts, (uint32_t)instruction->zeroes << 7 | length << 5 |
                   (uint32_t)instruction->rm.is_broadcast << 4 |
                   !bit(parts->vvvv | parts->index, 4) << 3 | instruction->mask);
}

static bool needs_evex(const fields *parts, bool is_avx512) {
    if (!has(parts, X86_EVEX) || !is_avx512) {
        return false;
    }
    bool has_high_register = bit(parts->reg | parts->vvvv | parts->base, 4);
    return !has(parts, X86_NARROW) || has_high_register || parts->instruction->mask;
}

/* EVEX counts a one-byte displacement in units of what the instruction reads. */
static int32_t evex_unit(const fields *parts) {
    if (has(parts, X86_ELEMENT) || parts->instruction->rm.is_broadcast) {
        return 4;
    }
    return has(parts, X86_QUAD) ? 16 : 64;
}

static void put_modrm(fields *parts, uint32_t mode, uint32_t rm) {
    put(parts, mode << 6 | (parts->reg & 7) << 3 | (rm & 7));
}

/* Returns where the displacement is. In ModRM.rm and in SIB, the numbers of rsp and rbp are
 * escapes: rsp for "SIB follows" and "no index", and rbp with no displacement for "relative to
 * rip". */
static uint8_t *put_address(fields *parts, int32_t unit) {
    const x86_operand *address = &parts->instruction->rm;
    int32_t displacement = address->displacement;
    bool has_index = address->index != X86_NO_REGISTER;
    uint32_t mode = WORD_DISPLACEMENT;
    if (address->number == X86_RIP) {
        put_modrm(parts, NO_DISPLACEMENT, X86_RBP);
    } else {
        if (displacement == 0 && (parts->base & 7) != X86_RBP) {
            mode = NO_DISPLACEMENT;
        } else if (displacement % unit == 0 && fits_byte(displacement / unit)) {
            mode = BYTE_DISPLACEMENT;
        }
        put_modrm(parts, mode, has_index ? X86_RSP : parts->base);
        if (has_index || (parts->base & 7) == X86_RSP) {
            uint32_t index = has_index ? parts->index & 7 : X86_RSP;
            put(parts, (uint32_t)address->scale << 6 | index << 3 | (parts->base & 7));
        }
    }

    uint8_t *start = parts->next;
    if (mode == BYTE_DISPLACEMENT) {
        put(parts, (uint32_t)(displacement / unit));
    } else if (mode == WORD_DISPLACEMENT) {
        put_word(parts, (uint32_t)displacement);
    }
    return start;
}

static bool has_modrm(const x86_row *row) {
    return row->fields[X86_REG_FIELD] != '-' && row->fields[X86_REG_FIELD] != '+';
}

static fields find_fields(uint8_t *bytes, const x86_instruction *instruction) {
    const x86_row *row = &x86_rows[instruction->opcode];
    const x86_operand *rm = &instruction->rm;
    fields parts = {.row = row, .instruction = instruction, .next = bytes};
    char reg_field = row->fields[X86_REG_FIELD];
    if (has_modrm(row)) {
        parts.reg =
            x86_field_is_operand(reg_field) ? instruction->reg : (uint32_t)(reg_field - '0');
    }
    if (row->fields[X86_VVVV_FIELD] != '-') {
        parts.vvvv = instruction->vvvv;
    }
    if (row->fields[X86_RM_FIELD] != '-') {
        parts.base = rm->number == X86_RIP ? 0 : rm->number;
        parts.index = rm->is_memory && rm->index != X86_NO_REGISTER ? rm->index : 0;
    } else if (instruction->opcode == X86_ENDBR64) {
        parts.base = ENDBR64_RM;
    }
    return parts;
}

x86_encoding x86_encode(uint8_t *bytes, const x86_instruction *instruction, bool is_avx512) {
    fields parts = find_fields(bytes, instruction);
    bool is_evex = needs_evex(&parts, is_avx512);
    if (is_evex) {
        put_evex_prefix(&parts);
    } else if (has(&parts, X86_VEX)) {
        put_vex_prefix(&parts);
    } else {
        put_legacy_prefix(&parts);
    }

    bool has_shrunk = has(&parts, X86_SHRINKS) && fits_byte((int32_t)instruction->immediate);
    uint32_t condition = has(&parts, X86_CONDITIONAL) ? instruction->condition : 0;
    uint32_t number = has_modrm(parts.row) ? 0 : parts.base & 7;
    put(&parts, parts.row->code | condition | number | (uint32_t)has_shrunk << 1);

    const uint8_t *displacement = bytes;
    if (instruction->rm.is_memory) {
        displacement = put_address(&parts, is_evex ? evex_unit(&parts) : 1);
    } else if (has_modrm(parts.row)) {
        put_modrm(&parts, REGISTER_DIRECT, parts.base);
    }

    if (has(&parts, X86_BYTE) || has_shrunk) {
        put(&parts, instruction->immediate);
    } else if (has(&parts, X86_WORD | X86_SHRINKS)) {
        put_word(&parts, instruction->immediate);
    }
    return (x86_encoding){(uint8_t)(parts.next - bytes), (uint8_t)(displacement - bytes)};
}

void x86_encode_nop(uint8_t *bytes, uint32_t length) {
    static const uint8_t nops[X86_LONGEST_NOP][X86_LONGEST_NOP] = {
        {0x90},
        {0x66, 0x90},
        {0x0f, 0x1f, 0x00},
        {0x0f, 0x1f, 0x40},
        {0x0f, 0x1f, 0x44},
        {0x66, 0x0f, 0x1f, 0x44},
        {0x0f, 0x1f, 0x80},
        {0x0f, 0x1f, 0x84},
    };
    memcpy(bytes, nops[length - 1], length);
}

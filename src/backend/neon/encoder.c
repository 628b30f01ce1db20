/* The A64 formats, as in part C of Arm's Architecture Reference Manual. */
#include "backend/neon/encoder.h"

#include <assert.h>

const neon_row neon_rows[NEON_OPCODE_COUNT] = {
#define NEON(name, code, immediate, flags, syntax) \
    {code, NEON_IMMEDIATE_##immediate, flags, syntax},
#include "backend/neon/instructions.def"
#undef NEON
};

/* The immediate is `unit` times one of 2^`width` numbers from `lowest` up. */
typedef struct field {
    int32_t lowest;
    uint8_t unit;
    uint8_t width;
    uint8_t position;
} field;

static const field fields[] = {
    [NEON_IMMEDIATE_NONE] = {0, 1, 0, 0},
    [NEON_IMMEDIATE_TWELVE_BITS] = {0, 1, 12, 10},
    [NEON_IMMEDIATE_HALF] = {0, 1, 16, 5},
    [NEON_IMMEDIATE_BYTE] = {0, 1, 8, 5},
    [NEON_IMMEDIATE_COUNT] = {0, 1, 5, 16},
    [NEON_IMMEDIATE_ROTATION] = {0, 1, 5, 16},
    [NEON_IMMEDIATE_COUNT_DOWN] = {1, 1, 5, 16},
    [NEON_IMMEDIATE_HALF_COUNT_DOWN] = {1, 1, 4, 16},
    [NEON_IMMEDIATE_SOURCE_LANE] = {0, 1, 2, 13},
    [NEON_IMMEDIATE_NINE_BITS] = {-(1 << 8), 1, 9, 12},
    [NEON_IMMEDIATE_OFFSET_4] = {0, 4, 12, 10},
    [NEON_IMMEDIATE_OFFSET_8] = {0, 8, 12, 10},
    [NEON_IMMEDIATE_OFFSET_16] = {0, 16, 12, 10},
    [NEON_IMMEDIATE_NEAR] = {-(1 << 18), NEON_INSTRUCTION_SIZE, 19, 5},
    [NEON_IMMEDIATE_FAR] = {-(1 << 25), NEON_INSTRUCTION_SIZE, 26, 0},
};

bool neon_fits(neon_opcode opcode, int64_t immediate) {
    const field *place = &fields[neon_rows[opcode].immediate];
    int64_t rank = immediate / place->unit - place->lowest;
    return immediate % place->unit == 0 && rank >= 0 && rank >> place->width == 0;
}

static uint32_t immediate_bits(neon_immediate kind, int32_t immediate) {
    const field *place = &fields[kind];
    uint32_t mask = (1U << place->width) - 1;
    uint32_t number = (uint32_t)(immediate / place->unit);
    switch (kind) {
    case NEON_IMMEDIATE_BYTE:
        return number >> 5 << 16 | (number & 31) << place->position;
    case NEON_IMMEDIATE_ROTATION:
        return (-number & mask) << place->position | (31 - number) << 10;
    case NEON_IMMEDIATE_COUNT_DOWN:
    case NEON_IMMEDIATE_HALF_COUNT_DOWN:
        return (-number & mask) << place->position;
    default:
        return (number & mask) << place->position;
    }
}

uint32_t neon_encode(const neon_instruction *instruction) {
    neon_opcode opcode = instruction->opcode;
    assert(neon_fits(opcode, instruction->immediate));
    uint32_t lane = instruction->lane;
    /* A move is the orr of a register with itself. */
    uint32_t m = opcode == NEON_MOV_LANES ? instruction->n : instruction->m;

    uint32_t word =
        neon_rows[opcode].code | instruction->d | (uint32_t)instruction->n << 5 | m << 16;
    word |= immediate_bits(neon_rows[opcode].immediate, instruction->immediate);
    word |= opcode == NEON_LD1 ? lane >> 1 << 30 | (lane & 1) << 12 : lane << 19;
    /* csetm holds the opposite condition, so its code has that bit set. */
    return word ^ (uint32_t)instruction->condition << (opcode == NEON_BRANCH ? 0 : 12);
}

static void print_letter(const neon_instruction *instruction, char letter, base_text *text) {
    static const char conditions[][3] = {"eq", "ne", "hs", "lo", "mi", "pl", "vs",
                                         "vc", "hi", "ls", "ge", "lt", "gt", "le"};
    static const char letters[] = "DNMLI";
    const int32_t numbers[] = {instruction->d, instruction->n, instruction->m, instruction->lane,
                               instruction->immediate};
    const char *found = strchr(letters, letter);
    if (found) {
        base_text_print(text, "%d", numbers[found - letters]);
    } else if (letter == 'C') {
        base_text_print(text, "%s", conditions[instruction->condition]);
    } else {
        base_text_append(text, &letter, 1);
    }
}

void neon_print(const neon_instruction *instruction, base_text *text) {
    for (const char *next = neon_rows[instruction->opcode].syntax; *next; next++) {
        if (instruction->n == NEON_STACK_POINTER && strncmp(next, "xN", 2) == 0) {
            base_text_print(text, "sp");
            next++;
        } else {
            print_letter(instruction, *next, text);
        }
    }
}

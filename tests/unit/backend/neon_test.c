/* Every row of the AArch64 table, and whole routines, read back by the Capstone disassembler. None
 * of it runs. */
#include "crowded_program.h"

#include "backend/neon/target.h"
#include "ir/builder.h"
#include "ir/passes.h"
#include "testing.h"
#include "unit/ir/random_program.h"

#include <capstone/capstone.h>
#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>

enum {
    TRIALS_PER_ROW = 300,
    LONGEST_TEXT = 200,
};

static csh capstone;

static int open_capstone(void **state) {
    (void)state;
    return cs_open(CS_ARCH_ARM64, CS_MODE_LITTLE_ENDIAN, &capstone) != CS_ERR_OK;
}

static int close_capstone(void **state) {
    (void)state;
    return cs_close(&capstone) != CS_ERR_OK;
}

/* At address zero, so that a branch's target is its distance. */
static void disassemble(uint32_t word, char text[LONGEST_TEXT]) {
    const uint8_t bytes[] = {(uint8_t)word, (uint8_t)(word >> 8), (uint8_t)(word >> 16),
                             (uint8_t)(word >> 24)};
    cs_insn *found;
    if (cs_disasm(capstone, bytes, sizeof bytes, 0, 1, &found) != 1) {
        fail_msg("%08x is no instruction", word);
    }
    snprintf(text, LONGEST_TEXT, "%s%s%s", found->mnemonic, *found->op_str ? " " : "",
             found->op_str);
    cs_free(found, 1);
}

/* Capstone writes large immediates in hexadecimal. */
static bool is_same_text(const char *a, const char *b) {
    while (*a && *a == *b) {
        if (*a++ != '#') {
            b++;
            continue;
        }
        char *a_end;
        char *b_end;
        if (strtoull(a, &a_end, 0) != strtoull(b + 1, &b_end, 0)) {
            return false;
        }
        a = a_end;
        b = b_end;
    }
    return *a == *b;
}

/* Of any size that fits, but not zero, which has aliases. */
static int32_t random_immediate(test_random *random, neon_opcode opcode) {
    for (;;) {
        int32_t immediate = (int32_t)test_random_word(random) >> test_random_below(random, 32);
        if (immediate && neon_fits(opcode, immediate)) {
            return immediate;
        }
    }
}

/* The registers differ, since an orr of one with itself has an alias. */
static neon_instruction random_instruction(test_random *random, neon_opcode opcode) {
    const char *syntax = neon_rows[opcode].syntax;
    uint32_t count = strstr(syntax, "vM") ? 32 : 31;
    uint32_t n = test_random_below(random, count);
    uint32_t m = (n + 1 + test_random_below(random, count - 1)) % count;
    return (neon_instruction){
        .opcode = (uint8_t)opcode,
        .d = (uint8_t)(strchr(syntax, 'D') ? test_random_below(random, count) : 0),
        .n = (uint8_t)(strchr(syntax, 'N') ? n : 0),
        .m = (uint8_t)(strchr(syntax, 'M') ? m : 0),
        .lane = (uint8_t)(strchr(syntax, 'L') ? test_random_below(random, NEON_LANES) : 0),
        .condition = (uint8_t)(strchr(syntax, 'C') ? test_random_below(random, NEON_ALWAYS) : 0),
        .immediate = strchr(syntax, 'I') ? random_immediate(random, opcode) : 0,
    };
}

/* Capstone's versions differ in which name of these they prefer. */
static bool is_alias(const neon_instruction *instruction, const char *found) {
    char alias[LONGEST_TEXT] = "hint #34";
    if (instruction->opcode == NEON_MOVZ || instruction->opcode == NEON_MOVN) {
        int32_t word =
            instruction->opcode == NEON_MOVZ ? instruction->immediate : ~instruction->immediate;
        snprintf(alias, sizeof alias, "mov w%d, #%d", instruction->d, word);
    } else if (instruction->opcode != NEON_BTI) {
        return false;
    }
    return is_same_text(alias, found);
}

static void every_row_disassembles_to_its_syntax(void **state) {
    (void)state;
    test_random random = {1};
    for (neon_opcode opcode = 0; opcode < NEON_OPCODE_COUNT; opcode++) {
        for (int i = 0; i < TRIALS_PER_ROW; i++) {
            neon_instruction instruction = random_instruction(&random, opcode);
            base_text asked = {0};
            neon_print(&instruction, &asked);
            char found[LONGEST_TEXT];
            disassemble(neon_encode(&instruction), found);
            if (!is_same_text(base_text_string(&asked), found) && !is_alias(&instruction, found)) {
                fail_msg("%s came back as %s", base_text_string(&asked), found);
            }
            base_text_free(&asked);
        }
    }
}

typedef struct generated {
    base_arena arena;
    machine_routine routine;
    base_text listing;
    uint32_t count;
} generated;

/* Destroys the program. */
static void generate(ir_program *program, uint32_t lanes, generated *code) {
    *code = (generated){0};
    assert_true(ir_optimise(&program) && ir_vectorise(&program, lanes));
    while (program->lanes > NEON_LANES) {
        assert_true(ir_split(&program));
    }
    code->routine = neon_generate(program, &code->arena, &code->listing);
    code->count = code->routine.code_size / NEON_INSTRUCTION_SIZE;
    ir_program_destroy(program);
}

static void discard(generated *code) {
    base_text_free(&code->listing);
    base_arena_free(&code->arena);
}

static uint32_t word_at(const generated *code, uint32_t line) {
    const uint8_t *bytes = code->routine.bytes + (size_t)line * NEON_INSTRUCTION_SIZE;
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

/* The line that it goes to, or -1 if it is no branch. */
static int64_t branch_target(const char *text, uint32_t line) {
    if (strncmp(text, "b ", 2) != 0 && strncmp(text, "b.", 2) != 0) {
        return -1;
    }
    return line + (int64_t)strtoull(strchr(text, '#') + 1, NULL, 0) / NEON_INSTRUCTION_SIZE;
}

static void check_registers(const char *text) {
    for (const char *next = text + 1; *next; next++) {
        if ((*next == 'w' || *next == 'x') && !isalnum((unsigned char)next[-1])) {
            long number = strtol(next + 1, NULL, 10);
            assert_true(number != 18 && number < 29);
        }
    }
}

static void check_whole(ir_program *program, uint32_t lanes) {
    generated code;
    generate(program, lanes, &code);
    assert_int_equal(word_at(&code, 0), neon_rows[NEON_BTI].code);
    assert_int_equal(word_at(&code, code.count - 1), neon_rows[NEON_RET].code);

    const char *listed = base_text_string(&code.listing);
    for (uint32_t line = 0; line < code.count; line++) {
        char text[LONGEST_TEXT];
        disassemble(word_at(&code, line), text);
        check_registers(text);
        assert_in_range(branch_target(text, line) + 1, 0, code.count);

        char *end;
        assert_int_equal(strtoul(listed, &end, 16), line * NEON_INSTRUCTION_SIZE);
        assert_int_equal(strtoul(end, &end, 16), word_at(&code, line));
        listed = strchr(end, '\n') + 1;
    }
    discard(&code);
}

static void random_routines_decode_whole_and_spare_the_reserved_registers(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 20; seed++) {
        uint32_t lanes = seed % 3 ? 8 : 16;
        check_whole(test_random_program(seed, (test_program_shape){150, seed % 4 == 0}), lanes);
        check_whole(test_crowded_program(seed, 60), lanes);
    }
}

static void a_loop_that_fits_touches_no_memory(void **state) {
    (void)state;
    generated code;
    generate(test_loop_amid_many_values(), 8, &code);
    char text[LONGEST_TEXT] = "";
    uint32_t end = code.count;
    while (branch_target(text, end) < 0) {
        disassemble(word_at(&code, --end), text);
    }
    uint32_t head = (uint32_t)branch_target(text, end);

    uint32_t products = 0;
    for (uint32_t line = head; line < end; line++) {
        disassemble(word_at(&code, line), text);
        assert_null(strchr(text, '['));
        products += strncmp(text, "fmla", 4) == 0;
    }
    assert_int_equal(products, 2 * 4);
    discard(&code);
}

static void a_fence_is_one_barrier_between_its_accesses(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_address data = {.pointer = ir_argument(builder, 0), .is_mutable = true};
    ir_address flag = {.pointer = ir_argument(builder, 1), .is_mutable = true};
    ir_store_lanes(builder, data, ir_lane_index(builder));
    ir_insert(builder, (ir_instruction){.opcode = IR_FENCE});
    ir_store_lanes(builder, flag, ir_lane_index(builder));
    generated code;
    generate(ir_finish(builder), 8, &code);

    const char *listing = base_text_string(&code.listing);
    const char *barrier = strstr(listing, "dmb ish");
    assert_non_null(barrier);
    assert_null(strstr(barrier + 1, "dmb"));
    assert_null(strstr(barrier, "[x0"));
    assert_true(strstr(listing, "[x1") > barrier);
    discard(&code);
}

static void a_prefetch_asks_once_for_each_line(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_prefetch(builder, (ir_address){.pointer = ir_argument(builder, 1)}, 2 * BASE_CACHE_LINE);
    generated code;
    generate(ir_finish(builder), 8, &code);

    uint32_t count = 0;
    for (const char *rest = base_text_string(&code.listing); (rest = strstr(rest + 1, "prfm"));) {
        count++;
    }
    assert_int_equal(count, 2);
    assert_non_null(strstr(base_text_string(&code.listing), "prfm pldl1keep, [x1]"));
    discard(&code);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_row_disassembles_to_its_syntax),
        cmocka_unit_test(random_routines_decode_whole_and_spare_the_reserved_registers),
        cmocka_unit_test(a_loop_that_fits_touches_no_memory),
        cmocka_unit_test(a_fence_is_one_barrier_between_its_accesses),
        cmocka_unit_test(a_prefetch_asks_once_for_each_line),
    };
    return cmocka_run_group_tests(tests, open_capstone, close_capstone);
}

/* What generated x86 code looks like. None of it needs to run here. */
#include "crowded_program.h"

#include "backend/x86/x86.h"
#include "base/memory.h"
#include "ir/passes.h"
#include "testing.h"
#include "unit/ir/random_program.h"

#include <Zydis/Zydis.h>
#include <stdlib.h>

typedef struct decoded {
    uint32_t offset;
    ZydisDecodedInstruction instruction;
    ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
} decoded;

typedef struct disassembly {
    base_arena arena;
    machine_routine routine;
    base_text listing;
    decoded *lines;
    uint32_t count, capacity;
} disassembly;

/* Destroys the program. */
static void disassemble(ir_program *program, uint32_t lanes, disassembly *result) {
    *result = (disassembly){0};
    assert_true(ir_optimise(&program) && ir_vectorise(&program, lanes));
    result->routine = x86_generate(program, &result->arena, &result->listing);
    ir_program_destroy(program);

    ZydisDecoder decoder;
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    for (uint32_t offset = 0; offset < result->routine.code_size;) {
        assert_true(
            base_reserve(&result->lines, &result->capacity, result->count + 1, sizeof(decoded)));
        decoded *line = &result->lines[result->count++];
        line->offset = offset;
        assert_true(ZYAN_SUCCESS(ZydisDecoderDecodeFull(&decoder, result->routine.bytes + offset,
                                                        result->routine.code_size - offset,
                                                        &line->instruction, line->operands)));
        offset += line->instruction.length;
    }
}

static void discard(disassembly *code) {
    base_free(code->lines);
    base_text_free(&code->listing);
    base_arena_free(&code->arena);
}

static int64_t relative_to_end(const decoded *line, int64_t distance) {
    return line->offset + line->instruction.length + distance;
}

static bool is_jump(const decoded *line) {
    return line->instruction.raw.imm[0].is_relative;
}

static uint32_t jump_target(const disassembly *code, const decoded *jump) {
    int64_t offset = relative_to_end(jump, jump->instruction.raw.imm[0].value.s);
    uint32_t index = 0;
    while (index < code->count && code->lines[index].offset != offset) {
        index++;
    }
    assert_true(index < code->count);
    return index;
}

static void check_operand(const disassembly *code, const decoded *line,
                          const ZydisDecodedOperand *operand) {
    if (operand->type != ZYDIS_OPERAND_TYPE_MEMORY || operand->mem.type != ZYDIS_MEMOP_TYPE_MEM) {
        return;
    }
    assert_int_not_equal(operand->mem.base, ZYDIS_REGISTER_RSP);
    if (operand->mem.base == ZYDIS_REGISTER_RIP) {
        int64_t offset = relative_to_end(line, operand->mem.disp.value);
        assert_in_range(offset, code->routine.code_size, code->routine.size - operand->size / 8);
        assert_int_equal(offset % (operand->size / 8), 0);
    }
}

static void check_whole(ir_program *program, uint32_t lanes) {
    disassembly code;
    disassemble(program, lanes, &code);
    assert_int_equal(code.lines[0].instruction.mnemonic, ZYDIS_MNEMONIC_ENDBR64);
    assert_int_equal(code.lines[code.count - 2].instruction.mnemonic, ZYDIS_MNEMONIC_VZEROUPPER);
    assert_int_equal(code.lines[code.count - 1].instruction.mnemonic, ZYDIS_MNEMONIC_RET);

    const char *listed = base_text_string(&code.listing);
    for (const decoded *line = code.lines; line < code.lines + code.count; line++) {
        const char *extension = ZydisISAExtGetString(line->instruction.meta.isa_ext);
        assert_true(lanes == 16 || !strstr(extension, "AVX512"));
        for (int i = 0; i < line->instruction.operand_count_visible; i++) {
            check_operand(&code, line, &line->operands[i]);
        }
        if (is_jump(line)) {
            jump_target(&code, line);
        }
        char *end;
        assert_int_equal(strtoul(listed, &end, 16), line->offset);
        listed = strchr(end, '\n') + 1;
    }
    discard(&code);
}

static void random_routines_decode_whole(void **state) {
    (void)state;
    for (uint64_t seed = 0; seed < 60; seed++) {
        uint32_t lanes = seed % 3 ? 16 : 8;
        check_whole(test_random_program(seed, (test_program_shape){150, seed % 4 == 0}), lanes);
        check_whole(test_crowded_program(seed, 60), lanes);
    }
}

static void a_loop_that_fits_has_no_spills_or_moves(void **state) {
    (void)state;
    for (uint32_t lanes = 8; lanes <= 16; lanes *= 2) {
        disassembly code;
        disassemble(test_loop_amid_many_values(), lanes, &code);
        uint32_t end = code.count - 1;
        while (!is_jump(&code.lines[end])) {
            end--;
        }
        uint32_t head = jump_target(&code, &code.lines[end]);
        assert_int_equal(code.lines[head].offset % 32, 0);

        /* Four multiply-adds, then count, compare and branch. */
        assert_int_equal(end + 1 - head, 7);
        for (const decoded *line = &code.lines[head]; line < &code.lines[end]; line++) {
            assert_true(line->instruction.mnemonic == ZYDIS_MNEMONIC_LEA ||
                        line->instruction.raw.modrm.mod == 3);
        }
        discard(&code);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_routines_decode_whole),
        cmocka_unit_test(a_loop_that_fits_has_no_spills_or_moves),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

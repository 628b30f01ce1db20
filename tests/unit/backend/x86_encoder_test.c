/* Every row of the x86 table, with many operands, read back by the Zydis disassembler. */
#include "backend/x86/encoder.h"
#include "testing.h"

#include <Zydis/Zydis.h>
#include <stdio.h>

enum {
    TRIALS_PER_ROW = 1500
};

typedef struct decoded {
    ZydisDecodedInstruction instruction;
    ZydisDecodedOperand operands[ZYDIS_MAX_OPERAND_COUNT];
} decoded;

typedef struct trial {
    const x86_row *row;
    bool is_avx512;
    x86_instruction instruction;
} trial;

static decoded decode(const uint8_t *bytes, size_t length) {
    ZydisDecoder decoder;
    ZydisDecoderInit(&decoder, ZYDIS_MACHINE_MODE_LONG_64, ZYDIS_STACK_WIDTH_64);
    decoded result;
    assert_true(ZYAN_SUCCESS(
        ZydisDecoderDecodeFull(&decoder, bytes, length, &result.instruction, result.operands)));
    assert_int_equal(result.instruction.length, length);
    return result;
}

static bool uses_evex(const trial *test) {
    return test->is_avx512 && test->row->flags & X86_EVEX;
}

static ZydisRegisterClass class_of(const trial *test, char field) {
    switch (field | ('a' - 'A')) {
    case 'g':
        return test->row->flags & X86_WIDE ? ZYDIS_REGCLASS_GPR64 : ZYDIS_REGCLASS_GPR32;
    case 'x':
        return ZYDIS_REGCLASS_XMM;
    case 'h':
        return uses_evex(test) ? ZYDIS_REGCLASS_YMM : ZYDIS_REGCLASS_XMM;
    case 'k':
        return ZYDIS_REGCLASS_MASK;
    case 'c':
        return uses_evex(test) ? ZYDIS_REGCLASS_MASK : ZYDIS_REGCLASS_YMM;
    default:
        return uses_evex(test) ? ZYDIS_REGCLASS_ZMM : ZYDIS_REGCLASS_YMM;
    }
}

static uint8_t random_register(test_random *random, const trial *test, char field) {
    ZydisRegisterClass class = class_of(test, field);
    bool is_extended = uses_evex(test) && class != ZYDIS_REGCLASS_GPR32;
    return (uint8_t)test_random_below(random, class == ZYDIS_REGCLASS_MASK ? 8
                                              : is_extended                ? 32
                                                                           : 16);
}

/* Around the limits of each size, at each of EVEX's scales. */
static int32_t random_displacement(test_random *random) {
    static const int32_t units[] = {0, 1, 4, 16, 64};
    static const int32_t counts[] = {1, -1, 127, 128, -128, -129, 1000003};
    return units[test_random_below(random, BASE_COUNT(units))] *
           counts[test_random_below(random, BASE_COUNT(counts))];
}

static x86_operand random_address(test_random *random, const trial *test) {
    x86_operand address =
        x86_memory((uint8_t)test_random_below(random, 16), random_displacement(random));
    uint8_t index = (uint8_t)test_random_below(random, 32);
    if (test->row->fields[X86_RM_FIELD] == 'S') {
        address.index = random_register(random, test, 'v');
    } else if (index < 16 && index != X86_RSP) {
        address.index = index;
    } else if (index < 20) {
        address.number = X86_RIP;
    }
    address.scale = address.index == X86_NO_REGISTER ? 0 : (uint8_t)test_random_below(random, 4);
    address.is_broadcast =
        uses_evex(test) && test->row->flags & X86_BROADCASTS && test_random_below(random, 2);
    return address;
}

static void choose_mask(test_random *random, trial *test) {
    const char *fields = test->row->fields;
    if (uses_evex(test) && fields[X86_RM_FIELD] == 'S') {
        test->instruction.mask = (uint8_t)(1 + test_random_below(random, 7));
    } else if (uses_evex(test) && fields[X86_RM_FIELD] == 'V') {
        test->instruction.mask = (uint8_t)test_random_below(random, 8);
        test->instruction.zeroes =
            test->instruction.mask && fields[X86_REG_FIELD] == 'v' && test_random_below(random, 2);
    }
}

static trial random_trial(test_random *random, x86_opcode opcode) {
    trial test = {.row = &x86_rows[opcode], .instruction.opcode = opcode};
    test.is_avx512 = (test.row->flags & X86_BOTH) == X86_EVEX || test_random_below(random, 2);

    x86_instruction *instruction = &test.instruction;
    char rm = test.row->fields[X86_RM_FIELD];
    instruction->reg = random_register(random, &test, test.row->fields[X86_REG_FIELD]);
    instruction->vvvv = random_register(random, &test, test.row->fields[X86_VVVV_FIELD]);
    bool in_memory =
        rm == 'M' || rm == 'S' || (x86_field_takes_memory(rm) && test_random_below(random, 2));
    instruction->rm = in_memory ? random_address(random, &test)
                                : x86_register(random_register(random, &test, rm));
    instruction->condition = (uint8_t)test_random_below(random, 16);
    instruction->immediate = test_random_below(random, 2) ? test_random_word(random)
                                                          : (uint32_t)random_displacement(random);
    choose_mask(random, &test);
    return test;
}

/* A gather whose registers are not all different is an invalid instruction. */
static bool is_legal(const trial *test) {
    const x86_instruction *instruction = &test->instruction;
    return test->row->fields[X86_RM_FIELD] != 'S' || instruction->reg != instruction->rm.index;
}

static void check_mnemonic(const trial *test, const decoded *result) {
    static const char *const conditions[] = {"o", "no", "b", "nb", "z", "nz", "be", "nbe",
                                             "s", "ns", "p", "np", "l", "nl", "le", "nle"};
    char expected[32];
    snprintf(expected, sizeof expected, "%s%s", test->row->mnemonic,
             test->row->flags & X86_CONDITIONAL ? conditions[test->instruction.condition] : "");
    assert_string_equal(ZydisMnemonicGetString(result->instruction.mnemonic), expected);
}

static void check_address(const trial *test, const ZydisDecodedOperand *operand) {
    const x86_operand *address = &test->instruction.rm;
    assert_int_equal(operand->type, ZYDIS_OPERAND_TYPE_MEMORY);
    assert_int_equal(operand->mem.disp.value, address->displacement);
    assert_int_equal(operand->mem.base,
                     address->number == X86_RIP
                         ? ZYDIS_REGISTER_RIP
                         : ZydisRegisterEncode(ZYDIS_REGCLASS_GPR64, address->number));
    if (address->index == X86_NO_REGISTER) {
        assert_int_equal(operand->mem.index, ZYDIS_REGISTER_NONE);
        return;
    }
    bool is_vector = test->row->fields[X86_RM_FIELD] == 'S';
    ZydisRegisterClass class = is_vector ? class_of(test, 'v') : ZYDIS_REGCLASS_GPR64;
    assert_int_equal(operand->mem.index, ZydisRegisterEncode(class, address->index));
    assert_int_equal(operand->mem.scale, 1 << address->scale);
}

static void check_rm_register(const trial *test, const ZydisDecodedOperand *operand) {
    x86_opcode opcode = test->instruction.opcode;
    uint8_t number = test->instruction.rm.number;
    ZydisRegisterClass class = class_of(test, test->row->fields[X86_RM_FIELD]);
    if (test->row->flags & X86_LOW_BYTE) {
        /* Zydis numbers ah to bh between bl and spl. */
        class = ZYDIS_REGCLASS_GPR8;
        number = number < X86_RSP ? number : number + 4;
    } else if (opcode == X86_MOVSX_HALF) {
        class = ZYDIS_REGCLASS_GPR16;
    } else if (opcode == X86_PUSH || opcode == X86_POP) {
        class = ZYDIS_REGCLASS_GPR64;
    }
    assert_int_equal(operand->reg.value, ZydisRegisterEncode(class, number));
}

/* Returns the letter of the field that the operand comes from, or zero. */
static char check_operand(const trial *test, const ZydisDecodedOperand *operand) {
    const char *fields = test->row->fields;
    switch (operand->encoding) {
    case ZYDIS_OPERAND_ENCODING_MODRM_REG:
        assert_int_equal(
            operand->reg.value,
            ZydisRegisterEncode(class_of(test, fields[X86_REG_FIELD]), test->instruction.reg));
        return fields[X86_REG_FIELD];
    case ZYDIS_OPERAND_ENCODING_NDSNDD:
        assert_int_equal(
            operand->reg.value,
            ZydisRegisterEncode(class_of(test, fields[X86_VVVV_FIELD]), test->instruction.vvvv));
        return fields[X86_VVVV_FIELD];
    case ZYDIS_OPERAND_ENCODING_OPCODE:
    case ZYDIS_OPERAND_ENCODING_MODRM_RM:
        if (test->instruction.rm.is_memory) {
            check_address(test, operand);
        } else {
            check_rm_register(test, operand);
        }
        return fields[X86_RM_FIELD];
    default:
        return 0;
    }
}

static void check_operands(const trial *test, const decoded *result) {
    int missing = 0;
    for (int field = X86_REG_FIELD; field <= X86_RM_FIELD; field++) {
        missing += x86_field_is_operand(test->row->fields[field]);
    }
    for (int i = 0; i < result->instruction.operand_count_visible; i++) {
        missing -= check_operand(test, &result->operands[i]) != 0;
    }
    assert_int_equal(missing, 0);
}

static void check_immediate(const trial *test, const decoded *result) {
    uint32_t bits = test->row->flags & X86_BYTE                   ? 0xff
                    : test->row->flags & (X86_WORD | X86_SHRINKS) ? UINT32_MAX
                                                                  : 0;
    assert_int_equal(result->instruction.raw.imm[0].size != 0, bits != 0);
    assert_int_equal(result->instruction.raw.imm[0].value.u & bits,
                     test->instruction.immediate & bits);
}

static void check_evex_options(const trial *test, const decoded *result) {
    const ZydisDecodedInstruction *found = &result->instruction;
    bool is_evex = found->encoding == ZYDIS_INSTRUCTION_ENCODING_EVEX;
    assert_true(test->is_avx512 || !is_evex);
    assert_int_equal(is_evex ? found->raw.evex.aaa : 0, test->instruction.mask);
    assert_int_equal(is_evex && found->raw.evex.z, test->instruction.zeroes);
    assert_int_equal(found->avx.broadcast.mode == ZYDIS_BROADCAST_MODE_1_TO_16 &&
                         !found->avx.broadcast.is_static,
                     test->instruction.rm.is_broadcast);
}

static void check(const trial *test) {
    uint8_t bytes[X86_LONGEST_INSTRUCTION];
    x86_encoding encoding = x86_encode(bytes, &test->instruction, test->is_avx512);
    decoded result = decode(bytes, encoding.length);
    check_mnemonic(test, &result);
    check_operands(test, &result);
    check_immediate(test, &result);
    check_evex_options(test, &result);
    x86_opcode opcode = test->instruction.opcode;
    assert_int_equal((result.instruction.attributes & ZYDIS_ATTRIB_HAS_LOCK) != 0,
                     opcode == X86_XADD || opcode == X86_CMPXCHG);
    if (result.instruction.raw.disp.size) {
        assert_int_equal(encoding.displacement_at, result.instruction.raw.disp.offset);
    }
}

static void every_row_disassembles_to_what_was_asked(void **state) {
    (void)state;
    test_random random = {1};
    for (x86_opcode opcode = 0; opcode < X86_OPCODE_COUNT; opcode++) {
        for (int i = 0; i < TRIALS_PER_ROW; i++) {
            trial test = random_trial(&random, opcode);
            if (is_legal(&test)) {
                check(&test);
            }
        }
    }
}

static uint32_t length_of(x86_opcode opcode, x86_operand rm, uint32_t immediate, bool is_avx512) {
    uint8_t bytes[X86_LONGEST_INSTRUCTION];
    x86_instruction instruction = {.opcode = opcode, .rm = rm, .immediate = immediate};
    return x86_encode(bytes, &instruction, is_avx512).length;
}

static void the_short_forms_are_chosen(void **state) {
    (void)state;
    assert_int_equal(length_of(X86_VADDPS, x86_register(7), 0, false), 4);
    assert_int_equal(length_of(X86_VADDPS, x86_memory(X86_RCX, -128), 0, false), 5);
    assert_int_equal(length_of(X86_VADDPS, x86_memory(X86_RCX, 127 * 64), 0, true), 7);
    assert_int_equal(length_of(X86_VMOVUPS_LOW, x86_memory(X86_RAX, 0), 0, true), 4);
    assert_int_equal(length_of(X86_CMP_IMMEDIATE, x86_register(X86_RDX), UINT32_MAX, false), 3);
}

static void padding_of_any_length_is_one_nop(void **state) {
    (void)state;
    for (uint32_t length = 1; length <= X86_LONGEST_NOP; length++) {
        uint8_t bytes[X86_LONGEST_NOP];
        x86_encode_nop(bytes, length);
        assert_int_equal(decode(bytes, length).instruction.mnemonic, ZYDIS_MNEMONIC_NOP);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_row_disassembles_to_what_was_asked),
        cmocka_unit_test(the_short_forms_are_chosen),
        cmocka_unit_test(padding_of_any_length_is_one_nop),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

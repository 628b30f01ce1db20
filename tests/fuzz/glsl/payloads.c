#include "payloads.h"

#include "backend/interpreter_steps.h"
#include "chance.h"
#include "ir/evaluate.h"

#define QUIET_FLOAT 0x7fc00000U
#define QUIET_DOUBLE 0x7ff80000U

backend_action *
real_action_for(const ir_instruction *instruction) __asm__("__real_backend_action_for");
backend_action *
disturbed_action_for(const ir_instruction *instruction) __asm__("__wrap_backend_action_for");

static uint32_t chosen_variant;
static fuzz_chance chance;

void fuzz_disturb_payloads(uint32_t variant) {
    chosen_variant = variant;
    chance.state = variant;
}

static bool is_on_doubles(ir_opcode opcode) {
    return opcode >= IR_PAIR_ADD && opcode <= IR_PAIR_SQRT;
}

/* The first variants treat every NaN alike, and the rest treat each in its own way. */
static uint32_t choose_payload(void) {
    static const uint32_t payloads[] = {0, IR_SIGN_BIT, INT32_MAX, UINT32_MAX};
    return chosen_variant <= BASE_COUNT(payloads) ? payloads[chosen_variant - 1]
                                                  : fuzz_bits(&chance);
}

static const backend_step *run_and_disturb(const backend_step *step, backend_slot *slots) {
    const backend_step *next =
        real_action_for(&(ir_instruction){.opcode = step->opcode})(step, slots);
    uint32_t *words = slots[step->result].words;
    for (uint32_t i = 0; i < BACKEND_INTERPRETER_LANES; i++) {
        if (!is_on_doubles(step->opcode) && isnan(base_bits_float(words[i]))) {
            words[i] = QUIET_FLOAT | choose_payload();
        } else if (is_on_doubles(step->opcode) && i % 2 &&
                   isnan(ir_words_double(words[i - 1], words[i]))) {
            words[i - 1] = choose_payload();
            words[i] = QUIET_DOUBLE | words[i - 1];
        }
    }
    return next;
}

backend_action *disturbed_action_for(const ir_instruction *instruction) {
    ir_opcode opcode = instruction->opcode;
    bool makes_nans = (opcode >= IR_FADD && opcode <= IR_FNMA) ||
                      (opcode >= IR_FSQRT && opcode <= IR_ROUND) || is_on_doubles(opcode);
    return chosen_variant && makes_nans ? run_and_disturb : real_action_for(instruction);
}

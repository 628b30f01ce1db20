/* Checks nesting, types and scopes, and in a vectorised program what ir_vectorise promises. */
#include "base/memory.h"
#include "ir/structure.h"

static ir_type expected_type(const ir_program *program, const ir_instruction *user, char letter) {
    switch (letter) {
    case 'w':
    case 'W':
        return IR_TYPE_WORD;
    case 'b':
    case 'B':
        return IR_TYPE_BOOL;
    case 'p':
        return IR_TYPE_POINTER;
    case '*':
        return user->opcode == IR_SET ? program->variables[user->immediate].type : user->type;
    default:
        return IR_TYPE_PACK;
    }
}

static bool is_in_sight(const ir_program *program, const ir_place *places, ir_value user,
                        uint32_t operand) {
    ir_value value = program->instructions[user].operands[operand];
    uint32_t position = ir_use_position(program, places, user, operand);
    if (program->instructions[value].opcode == IR_CONSTANT && !program->lanes) {
        return value < position || value < user;
    }
    return value < position && position <= places[places[value].region].partner;
}

/* Each of these returns what is wrong, or NULL. */
static const char *check_operands(const ir_program *program, const ir_place *places,
                                  ir_value user) {
    const ir_instruction *instruction = &program->instructions[user];
    const char *letters = ir_opcodes[instruction->opcode].operands;
    for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++) {
        ir_value operand = instruction->operands[i];
        char letter = *letters;
        letters += letter != '\0';
        if (!operand) {
            if (letter && !(letter >= 'A' && letter <= 'Z')) {
                return "an operand is missing";
            }
        } else if (!letter || operand >= program->count) {
            return "it has an operand too many, or one that does not exist";
        } else if (program->instructions[operand].type !=
                   expected_type(program, instruction, letter)) {
            return "an operand has the wrong type";
        } else if (!is_in_sight(program, places, user, i)) {
            return "an operand is made later, or in an arm or loop that has ended";
        }
    }
    return NULL;
}

static bool has_valid_immediate(const ir_program *program, const ir_instruction *instruction) {
    uint32_t immediate = instruction->immediate;
    switch (instruction->opcode) {
    case IR_CONSTANT:
        return instruction->type != IR_TYPE_BOOL || immediate <= 1;
    case IR_HALVES_SHIFT_RIGHT:
        return immediate < 16;
    case IR_SHUFFLE:
        return immediate <= IR_PATTERN(3, 3, 3, 3);
    case IR_ARGUMENT:
        return immediate < IR_MAX_ARGUMENTS;
    case IR_ATOMIC:
        return instruction->atomic < IR_ATOMIC_OPERATION_COUNT;
    case IR_EXTRACT:
        return immediate < 4;
    case IR_GET:
    case IR_SET:
        return immediate < program->variable_count;
    default:
        return instruction->lane < IR_QUAD_LANES;
    }
}

static const char *check_fields(const ir_program *program, const ir_instruction *instruction) {
    if (!has_valid_immediate(program, instruction)) {
        return "its immediate or lane is out of range";
    }
    ir_type type = instruction->opcode == IR_GET ? program->variables[instruction->immediate].type
                                                 : ir_opcodes[instruction->opcode].type;
    bool is_data = instruction->type == IR_TYPE_WORD || instruction->type == IR_TYPE_BOOL;
    if (ir_opcodes[instruction->opcode].type == IR_TYPE_ANY && !is_data) {
        return "it is neither a word nor a bool";
    }
    return type == IR_TYPE_ANY || type == instruction->type ? NULL : "it has the wrong type";
}

static const char *check_vectorised(const ir_program *program, const ir_instruction *instruction) {
    if (ir_has(instruction, IR_SHADER) || ir_is_variable_access(instruction)) {
        return "no back end knows it";
    }
    bool is_uniform = instruction->flags & IR_IS_UNIFORM;
    if (instruction->type == IR_TYPE_POINTER && !is_uniform) {
        return "a pointer is not uniform";
    }
    if (is_uniform && ir_has(instruction, IR_PER_LANE)) {
        return "it cannot be uniform";
    }
    if ((!is_uniform && !ir_has(instruction, IR_CONTROL)) || instruction->opcode == IR_ANY_LANE) {
        return NULL;
    }
    for (uint32_t i = 0; i < IR_MAX_OPERANDS; i++) {
        ir_value operand = instruction->operands[i];
        if (operand && !(program->instructions[operand].flags & IR_IS_UNIFORM)) {
            return "an operand is not uniform";
        }
    }
    return NULL;
}

static const char *find_fault(const ir_program *program, ir_place *places, ir_value *culprit) {
    *culprit = ir_find_places(program, places);
    if (*culprit) {
        return "it is out of place, or never closed";
    }
    for (*culprit = 1; *culprit < program->count; ++*culprit) {
        const ir_instruction *instruction = &program->instructions[*culprit];
        const char *fault = check_fields(program, instruction);
        fault = fault ? fault : check_operands(program, places, *culprit);
        if (!fault && program->lanes) {
            fault = check_vectorised(program, instruction);
        }
        if (fault) {
            return fault;
        }
    }
    return NULL;
}

bool ir_check(const ir_program *program, base_text *text) {
    for (ir_value value = 0; value < program->count; value++) {
        ir_opcode opcode = program->instructions[value].opcode;
        if (opcode >= IR_OPCODE_COUNT || (opcode == IR_NOTHING) != (value == 0)) {
            base_text_print(text, "instruction %u has a bad opcode\n", value);
            return false;
        }
    }
    ir_place *places = base_allocate_array(program->count + 1, sizeof *places);
    if (!places) {
        text->failed = true;
        return false;
    }
    ir_value culprit;
    const char *fault = find_fault(program, places, &culprit);
    base_free(places);
    if (fault) {
        base_text_print(text, "instruction %u (%s): %s\n", culprit,
                        ir_opcodes[program->instructions[culprit].opcode].name, fault);
    }
    return !fault;
}

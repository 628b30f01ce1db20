/* Walks the IR in order, and selects its arguments, control flow and merges. */
#include "backend/selection/selection.h"

static void select_arguments(selector *selection) {
    const uint8_t *registers = selection->target->argument_registers;
    machine_value arguments[IR_MAX_ARGUMENTS];
    for (uint32_t i = 0; i < IR_MAX_ARGUMENTS; i++) {
        machine_instruction argument = {
            .kind = MACHINE_ARGUMENT, .result = MACHINE_GENERAL, .immediate = registers[i]};
        arguments[i] = machine_add(&selection->program, &argument);
    }
    for (ir_value value = 1; value < selection->source->count; value++) {
        if (selection->instructions[value].opcode == IR_ARGUMENT) {
            selection->values[value].general = arguments[selection->instructions[value].immediate];
        }
    }
}

static bool is_merge(const selector *selection, ir_value value) {
    return value < selection->source->count &&
           ir_opcodes[selection->instructions[value].opcode].properties & IR_MERGES;
}

static machine_value *own_form(selector *selection, ir_value value) {
    selection_forms *forms = &selection->values[value];
    return selection_is_scalar(selection, value) ? &forms->general : &forms->vector;
}

static void add_other_form(selector *selection, ir_value value) {
    selection_forms *forms = &selection->values[value];
    if (!forms->vector && selection->instructions[value].type != IR_TYPE_POINTER) {
        forms->vector = selection->target->spread(selection, value);
    } else if (!forms->general && forms->needs_general) {
        forms->general = selection->target->extract(selection, value);
    }
}

static machine_value merged_operand(selector *selection, ir_value merge, uint32_t index) {
    ir_value operand = selection->instructions[merge].operands[index];
    return selection_is_scalar(selection, merge) ? selection_general(selection, operand)
                                                 : selection_vector(selection, operand);
}

/* No conversion may come between the merges of one place. */
static void select_merges(selector *selection, ir_value control) {
    for (ir_value merge = control + 1; is_merge(selection, merge); merge++) {
        machine_class class = selection_is_scalar(selection, merge)
                                  ? MACHINE_GENERAL
                                  : selection_vector_class(selection, merge);
        machine_value first = merged_operand(selection, merge, 0);
        machine_value second = merged_operand(selection, merge, 1);
        *own_form(selection, merge) = selection_add_merge(selection, class, first, second);
    }
    for (ir_value merge = control + 1; is_merge(selection, merge); merge++) {
        add_other_form(selection, merge);
    }
}

static void begin_loop(selector *selection, ir_value loop) {
    selection->loops =
        machine_reserve(selection->program.arena, selection->loops, &selection->loop_capacity,
                        selection->loop_count + 1, sizeof loop);
    selection->loops[selection->loop_count++] = loop;
    selection_add_control(selection, MACHINE_LOOP, (selection_test){0});
}

static void end_loop(selector *selection, ir_value repeat) {
    ir_value loop = selection->loops[selection->loop_count - 1];
    for (ir_value phi = loop + 1; is_merge(selection, phi); phi++) {
        machine_value next = merged_operand(selection, phi, 1);
        machine_value merge = *own_form(selection, phi);
        selection->program.instructions[merge].operands[MACHINE_FROM_BODY] = next;
    }
    selection_add_control(selection, MACHINE_END_LOOP, selection_test_bool(selection, repeat));
    selection->loop_count--;
}

static void select_control(selector *selection, ir_value value) {
    const ir_instruction *instruction = &selection->instructions[value];
    switch (instruction->opcode) {
    case IR_IF:
        selection_add_control(selection, MACHINE_IF,
                              selection_test_bool(selection, instruction->operands[0]));
        break;
    case IR_ELSE:
        selection_add_control(selection, MACHINE_ELSE, (selection_test){0});
        break;
    case IR_END_IF:
        selection_add_control(selection, MACHINE_END_IF, (selection_test){0});
        break;
    case IR_LOOP:
        begin_loop(selection, value);
        break;
    default:
        end_loop(selection, instruction->operands[0]);
    }
    select_merges(selection, value);
}

static void select_value(selector *selection, ir_value value) {
    selection_forms *forms = &selection->values[value];
    machine_value first_new = selection->program.count;
    const ir_instruction *instruction = &selection->instructions[value];
    if (instruction->opcode == IR_ATOMIC) {
        forms->vector = selection_of_atomic(selection, instruction);
    } else if (ir_opcodes[instruction->opcode].properties & IR_READS) {
        selection_of_load(selection, value);
    } else if (selection_is_scalar(selection, value)) {
        forms->general = selection_of_scalar(selection, value);
    } else {
        forms->vector = selection->target->compute(selection, value);
    }

    if (forms->use_count == 1 && forms->vector >= first_new) {
        selection->program.instructions[forms->vector].variant |= MACHINE_HAS_ONE_USER;
    }
    add_other_form(selection, value);
}

machine_program selection_run(const ir_program *program, const selection_target *target,
                              machine_class bool_class, base_arena *arena) {
    selector selection = {
        .source = program,
        .instructions = program->instructions,
        .target = target,
        .bool_class = bool_class,
        .values = base_arena_array(arena, program->count, sizeof(selection_forms)),
        .program = machine_begin(arena, program->count + program->count / 2),
    };
    selection_place_values(&selection);
    select_arguments(&selection);

    for (ir_value value = 1; value < program->count; value++) {
        ir_opcode opcode = program->instructions[value].opcode;
        uint32_t properties = ir_opcodes[opcode].properties;
        if (properties & IR_CONTROL) {
            select_control(&selection, value);
        } else if (opcode == IR_FENCE) {
            selection_add_store(&selection, target->fence, (machine_instruction){0}, MACHINE_NONE);
        } else if (properties & IR_EFFECT && opcode != IR_ATOMIC) {
            selection_of_store(&selection, value);
        } else if (!(properties & IR_MERGES) && opcode != IR_NOTHING && opcode != IR_CONSTANT &&
                   opcode != IR_ARGUMENT) {
            select_value(&selection, value);
        }
    }
    return selection.program;
}

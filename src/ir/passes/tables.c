/* Moves the writes that fill a table to the start of the program. There they run once, and are
 * uniform.
 *
 * A table is a variable that holds constants, all written before any is read. */
#include "ir/passes/pass.h"

/* What is known of a variable that may be a table. */
typedef struct table {
    uint32_t first_set;
    bool has_been_read;
    bool is_ruled_out;
} table;

static void follow_access(const ir_pass *pass, uint32_t position, table *candidate) {
    const ir_instruction *access = ir_source(pass, position);
    if (access->opcode == IR_GET) {
        uint32_t region = pass->places[candidate->first_set].region;
        candidate->is_ruled_out |= position > pass->places[region].partner;
        candidate->has_been_read = true;
        return;
    }
    candidate->first_set = candidate->first_set ? candidate->first_set : position;
    candidate->is_ruled_out |=
        candidate->has_been_read || ir_source(pass, access->operands[0])->opcode != IR_CONSTANT ||
        ir_source(pass, access->operands[1])->opcode != IR_CONSTANT ||
        pass->places[position].region != pass->places[candidate->first_set].region;
}

void ir_hoist_tables(ir_pass *pass) {
    const ir_program *program = pass->program;
    if (!program->variable_count) {
        return;
    }
    ir_begin_step(pass);
    table *tables = IR_ARRAY(pass, table, program->variable_count);
    for (uint32_t i = 1; i < program->count; i++) {
        const ir_instruction *instruction = ir_source(pass, i);
        if (ir_is_variable_access(instruction)) {
            follow_access(pass, i, &tables[instruction->immediate]);
        }
    }

    ir_value *order = IR_ARRAY(pass, ir_value, program->count);
    uint32_t count = 1;
    for (int early = 1; early >= 0; early--) {
        for (uint32_t i = 1; i < program->count; i++) {
            const ir_instruction *instruction = ir_source(pass, i);
            bool is_early =
                instruction->opcode == IR_CONSTANT ||
                (instruction->opcode == IR_SET && !tables[instruction->immediate].is_ruled_out);
            if (is_early == early) {
                order[count++] = i;
            }
        }
    }
    ir_reorder(pass, order, "hoisting tables");
}

/* Finds gathers that read four neighbouring words, as indexing an array of vectors does.
 *
 * Four gathers are four loads for each lane. Reading each lane's row at once and transposing is
 * one. */
#include "ir/passes/pass.h"

enum {
    /* The span that is searched from the lowest gather of an offset: four matrices. */
    MAX_WORDS = 64,
};

static bool is_alike(const ir_pass *pass, ir_value a, ir_value b) {
    return ir_source(pass, a)->operands[0] == ir_source(pass, b)->operands[0] &&
           pass->places[a].region == pass->places[b].region;
}

/* Returns whether any row is whole. `first` starts a list of the gathers that share one offset. */
static bool mark_rows(const ir_pass *pass, ir_value first, const ir_value *next, uint8_t *columns) {
    uint32_t lowest = UINT32_MAX;
    for (ir_value load = first; load; load = next[load]) {
        if (is_alike(pass, first, load)) {
            lowest = base_min_unsigned(lowest, ir_source(pass, load)->immediate);
        }
    }
    ir_value words[MAX_WORDS] = {0};
    for (ir_value load = first; load; load = next[load]) {
        uint32_t distance = ir_source(pass, load)->immediate - lowest;
        if (is_alike(pass, first, load) && distance % IR_WORD_SIZE == 0 &&
            distance / IR_WORD_SIZE < MAX_WORDS) {
            words[distance / IR_WORD_SIZE] = load;
        }
    }

    bool found = false;
    for (const ir_value *row = words; row + IR_QUAD_LANES <= words + MAX_WORDS; row++) {
        if (row[0] && row[1] && row[2] && row[3] && !columns[row[0]]) {
            for (uint32_t i = 0; i < IR_QUAD_LANES; i++) {
                columns[row[i]] = (uint8_t)(i + 1);
            }
            found = true;
        }
    }
    return found;
}

const uint8_t *ir_find_rows(ir_pass *pass, const bool *varies) {
    uint32_t count = pass->program->count;
    ir_value *firsts = IR_ARRAY(pass, ir_value, count);
    ir_value *next = IR_ARRAY(pass, ir_value, count);
    for (ir_value load = 1; load < count; load++) {
        const ir_instruction *instruction = ir_source(pass, load);
        if (instruction->opcode == IR_LOAD && varies[load] && ir_is_pure(instruction)) {
            next[load] = firsts[instruction->operands[1]];
            firsts[instruction->operands[1]] = load;
        }
    }
    uint8_t *columns = IR_ARRAY(pass, uint8_t, count);
    bool found = false;
    for (ir_value offset = 1; offset < count; offset++) {
        if (next[firsts[offset]]) {
            found |= mark_rows(pass, firsts[offset], next, columns);
        }
    }
    return found ? columns : NULL;
}

ir_value ir_load_from_row(ir_pass *pass, ir_value load, uint32_t column) {
    ir_instruction gather = ir_with_mapped_operands(pass, load);
    ir_address row = {gather.operands[0], gather.operands[1],
                      gather.immediate - column * IR_WORD_SIZE, false};
    ir_value words[IR_QUAD_LANES];
    for (uint32_t lane = 0; lane < IR_QUAD_LANES; lane++) {
        words[lane] = ir_load_quad(pass->builder, row, lane);
    }
    ir_transpose(pass->builder, words, words);
    return words[column];
}

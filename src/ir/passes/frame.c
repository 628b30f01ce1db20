/* Variables in memory.
 *
 * An element is a row: one word of a uniform variable, or a word for each lane. Two rows follow the
 * last element. Reads out of range get the first, which stays zero, and writes go to the second. */
#include "ir/passes/frame.h"

enum {
    SPARE_ROWS = 2,
    MAX_FRAME_SIZE = 1 << 30,
};

static bool is_per_lane(const ir_frame *frame, ir_variable variable) {
    return frame->varies[frame->pass->program->count + variable];
}

static uint32_t row_size(const ir_frame *frame, ir_variable variable) {
    return IR_WORD_SIZE * (is_per_lane(frame, variable) ? frame->pass->lanes : 1);
}

static void clear(const ir_frame *frame, uint32_t size) {
    ir_builder *builder = frame->pass->builder;
    ir_value zero = ir_word(builder, 0);
    ir_loop(builder);
    ir_value offset = ir_append_merge(builder, IR_LOOP_PHI, zero, IR_NONE);
    ir_store_lanes(builder, (ir_address){.pointer = frame->pointer, .offset = offset}, zero);
    ir_value next = ir_binary_word(builder, IR_ADD, offset, IR_WORD_SIZE * frame->pass->lanes);
    ir_at(builder, offset)->operands[1] = next;
    ir_end_loop(builder, ir_binary_word(builder, IR_SLESS, next, size));
}

ir_frame ir_begin_frame(ir_pass *pass, const bool *varies) {
    const ir_program *program = pass->program;
    ir_frame frame = {pass, varies, IR_ARRAY(pass, uint32_t, program->variable_count), IR_NONE};
    uint64_t size = 0;
    for (uint32_t i = 0; i < program->variable_count; i++) {
        frame.offsets[i] = (uint32_t)size;
        size += ((uint64_t)program->variables[i].length + SPARE_ROWS) * row_size(&frame, i);
        if (size > MAX_FRAME_SIZE) {
            longjmp(pass->failure, 1);
        }
        size = base_align(size, BASE_CACHE_LINE);
    }
    /* It is cleared a row of lanes at a time. */
    size = base_align(size, IR_WORD_SIZE * pass->lanes);
    pass->builder->program.frame_size = (uint32_t)size;
    if (size) {
        frame.pointer = ir_unary(pass->builder, IR_FRAME, IR_NONE);
        clear(&frame, (uint32_t)size);
    }
    return frame;
}

/* With `by_lane`, each lane has its own offset; without, it is the row's. */
static ir_address address_of(const ir_frame *frame, ir_variable variable, ir_value row,
                             bool by_lane) {
    ir_builder *builder = frame->pass->builder;
    ir_value offset = ir_binary_word(builder, IR_MUL, row, row_size(frame, variable));
    if (by_lane) {
        ir_value within = ir_binary_word(builder, IR_MUL, ir_lane_index(builder), IR_WORD_SIZE);
        offset = ir_binary(builder, IR_ADD, offset, within);
    }
    return (ir_address){frame->pointer, offset, frame->offsets[variable], true};
}

ir_value ir_frame_get(const ir_frame *frame, ir_value get) {
    ir_pass *pass = frame->pass;
    ir_builder *builder = pass->builder;
    const ir_instruction *access = ir_source(pass, get);
    ir_variable variable = access->immediate;
    ir_value row = ir_binary_word(builder, IR_UMIN, ir_mapped_operand(pass, get, 0),
                                  pass->program->variables[variable].length);

    bool per_lane = is_per_lane(frame, variable);
    ir_value word = per_lane && !frame->varies[access->operands[0]]
                        ? ir_load_lanes(builder, address_of(frame, variable, row, false))
                        : ir_load(builder, address_of(frame, variable, row, per_lane));
    return access->type == IR_TYPE_BOOL ? ir_binary_word(builder, IR_EQUAL, word, 1) : word;
}

void ir_frame_set(const ir_frame *frame, ir_value set, ir_value mask) {
    ir_pass *pass = frame->pass;
    ir_builder *builder = pass->builder;
    ir_variable variable = ir_source(pass, set)->immediate;
    ir_variable_info info = pass->program->variables[variable];
    ir_value index = ir_mapped_operand(pass, set, 0);
    ir_value word = ir_mapped_operand(pass, set, 1);
    if (info.type == IR_TYPE_BOOL) {
        ir_value one = ir_word(builder, 1);
        word = ir_select(builder, word, one, ir_word(builder, 0));
    }
    ir_value is_inside = ir_binary_word(builder, IR_ULESS, index, info.length);
    ir_value row = ir_select(builder, is_inside, index, ir_word(builder, info.length + 1));

    bool per_lane = is_per_lane(frame, variable);
    if (!per_lane || frame->varies[ir_source(pass, set)->operands[0]]) {
        ir_store(builder, address_of(frame, variable, row, per_lane), word, mask);
        return;
    }
    ir_address address = address_of(frame, variable, row, false);
    if (mask) {
        word = ir_select(builder, mask, word, ir_load_lanes(builder, address));
    }
    ir_store_lanes(builder, address, word);
}

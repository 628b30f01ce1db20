/* Weighs each loop to see whether it needs a count, and then builds the counts and their tests. */
#include "ir/budget.h"

#include "base/memory.h"
#include "ir/turns.h"

enum {
    /* The instructions that one vector may run, in all, in loops that never read the budget. */
    UNWATCHED_WORK = 1 << 20,
    TEXTURE_WORK = 200,
};

typedef struct loop_plan {
    uint32_t parent; /* The LOOP around it, or 0. */
    /* The most that one turn can hold, not counting itself. Both stop at UINT32_MAX. */
    uint32_t inner_turns, work;
    bool may_overrun;
    bool is_slow; /* It ends by itself, but not soon enough for someone who cancels. */
    bool counts;
    ir_variable count;
} loop_plan;

struct ir_loop_keeper {
    ir_builder *builder;
    ir_loop_budget budget;
    bool has_counts;
    ir_variable has_overrun; /* Only if it has counts. */
    loop_plan loops[];       /* By position. */
};

static uint32_t saturate(uint64_t number) {
    return number < UINT32_MAX ? (uint32_t)number : UINT32_MAX;
}

/* Returns the loop around this one. */
static uint32_t weigh_loop(ir_loop_keeper *keeper, uint32_t loop, uint64_t own_turns,
                           uint32_t allowed_work) {
    loop_plan *plan = &keeper->loops[loop];
    loop_plan *parent = &keeper->loops[plan->parent];
    uint64_t turns = saturate(own_turns * (plan->inner_turns + 1ULL));
    uint64_t work = saturate(own_turns * plan->work);
    plan->may_overrun = turns > keeper->budget.least_turns;
    keeper->has_counts |= plan->may_overrun;
    plan->is_slow = work > allowed_work;
    parent->inner_turns = saturate(parent->inner_turns + turns);
    parent->work = saturate(parent->work + work);
    return plan->parent;
}

static void plan_loops(ir_loop_keeper *keeper, const ir_program *program, uint32_t loop_count) {
    uint32_t open = 0;
    for (uint32_t i = 1; i < program->count; i++) {
        ir_opcode opcode = program->instructions[i].opcode;
        uint64_t work = opcode == IR_TEXTURE || opcode == IR_IMAGE ? TEXTURE_WORK : 1;
        keeper->loops[open].work = saturate(keeper->loops[open].work + work);
        if (opcode == IR_LOOP) {
            keeper->loops[i].parent = open;
            open = i;
        } else if (opcode == IR_END_LOOP) {
            open = weigh_loop(keeper, open, ir_most_turns(program, open, i),
                              UNWATCHED_WORK / loop_count);
        }
    }
}

ir_loop_keeper *ir_loop_keeper_create(ir_builder *builder, const ir_program *program,
                                      const ir_loop_budget *budget) {
    uint32_t loop_count = 0;
    for (uint32_t i = 1; i < program->count; i++) {
        loop_count += program->instructions[i].opcode == IR_LOOP;
    }
    size_t plan_count = loop_count ? program->count : 0;
    ir_loop_keeper *keeper = base_allocate(sizeof *keeper + plan_count * sizeof(loop_plan));
    if (!keeper) {
        return NULL;
    }
    keeper->builder = builder;
    keeper->budget = *budget;
    if (loop_count) {
        plan_loops(keeper, program, loop_count);
    }
    if (keeper->has_counts) {
        keeper->has_overrun = ir_declare(builder, IR_TYPE_BOOL, 1);
        ir_set(builder, keeper->has_overrun, ir_bool(builder, false));
    }
    return keeper;
}

void ir_before_loop(ir_loop_keeper *keeper, uint32_t loop) {
    loop_plan *plan = &keeper->loops[loop];
    plan->counts = plan->may_overrun || keeper->loops[plan->parent].counts;
    if (plan->counts) {
        plan->count = ir_declare(keeper->builder, IR_TYPE_WORD, 1);
        ir_set(keeper->builder, plan->count, ir_word(keeper->builder, 0));
    }
}

static ir_value is_within_budget(const ir_loop_keeper *keeper, ir_value count) {
    ir_builder *builder = keeper->builder;
    return ir_binary(builder, IR_SLESS, count, ir_load(builder, keeper->budget.turns));
}

ir_value ir_limit_loop(ir_loop_keeper *keeper, uint32_t loop, ir_value repeat) {
    ir_builder *builder = keeper->builder;
    const loop_plan *plan = &keeper->loops[loop];
    ir_value count = IR_NONE;
    if (plan->counts) {
        count = ir_binary_word(builder, IR_ADD, ir_get(builder, plan->count), 1);
        ir_set(builder, plan->count, count);
    }
    if (!plan->may_overrun && !plan->is_slow) {
        return repeat;
    }
    return ir_binary(builder, IR_AND, repeat,
                     is_within_budget(keeper, plan->may_overrun ? count : ir_word(builder, 0)));
}

/* A loop that overran has taken each loop around it past the budget, so the outermost tells. */
void ir_after_loop(ir_loop_keeper *keeper, uint32_t loop) {
    ir_builder *builder = keeper->builder;
    const loop_plan *plan = &keeper->loops[loop];
    if (!plan->counts) {
        return;
    }
    ir_value count = ir_get(builder, plan->count);
    if (plan->parent) {
        ir_variable outer = keeper->loops[plan->parent].count;
        ir_value sum = ir_binary(builder, IR_ADD, ir_get(builder, outer), count);
        ir_set(builder, outer, ir_binary_word(builder, IR_UMIN, sum, IR_MAX_LOOP_BUDGET));
        return;
    }
    ir_value overruns = ir_not(builder, is_within_budget(keeper, count));
    ir_set(builder, keeper->has_overrun,
           ir_binary(builder, IR_OR, ir_get(builder, keeper->has_overrun), overruns));
}

void ir_report_overruns(ir_loop_keeper *keeper) {
    if (keeper->has_counts) {
        ir_if(keeper->builder, ir_get(keeper->builder, keeper->has_overrun));
        keeper->budget.report(keeper->budget.routine);
        ir_end_if(keeper->builder);
    }
}

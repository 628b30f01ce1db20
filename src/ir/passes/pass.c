/* The order of the steps, and the machinery that they share. */
#include "ir/passes/pass.h"

#include "base/memory.h"
#include "ir/passes.h"

#include <assert.h>
#include <stdio.h>

enum {
    MAX_ROUNDS = 8,
    UNROLL_BUDGET = 16384,
};

static bool run_steps(ir_pass *pass, void (*steps)(ir_pass *pass)) {
    if (setjmp(pass->failure)) {
        return false;
    }
    steps(pass);
    return true;
}

bool ir_run_pass(ir_program **program, void (*steps)(ir_pass *pass), uint32_t lanes) {
    ir_pass pass = {.program = *program, .lanes = lanes, .unroll_budget = UNROLL_BUDGET};
    pass.arena.on_failure = &pass.failure;
    ir_end_step(&pass, "building");
    bool succeeded = run_steps(&pass, steps);
    *program = pass.program;
    ir_builder_destroy(pass.builder);
    base_arena_free(&pass.arena);
    return succeeded;
}

static void optimise(ir_pass *pass) {
    ir_promote(pass);
    bool has_more = true;
    for (uint32_t round = 0; has_more && round < MAX_ROUNDS; round++) {
        ir_sweep(pass);
        has_more = ir_simplify(pass);
        has_more |= ir_promote(pass);
    }
    ir_sweep(pass);
}

bool ir_optimise(ir_program **program) {
    return ir_run_pass(program, optimise, 0);
}

static void vectorise(ir_pass *pass) {
    ir_hoist_tables(pass);
    ir_predicate(pass);
    ir_hoist(pass);
    ir_sweep(pass);
    ir_schedule(pass);
}

bool ir_vectorise(ir_program **program, uint32_t lanes) {
    return ir_run_pass(program, vectorise, lanes);
}

void ir_begin_step(ir_pass *pass) {
    base_arena_reset(&pass->arena);
    pass->places = IR_ARRAY(pass, ir_place, pass->program->count);
    ir_find_places(pass->program, pass->places);
}

void ir_end_step(ir_pass *pass, const char *name) {
#ifdef NDEBUG
    (void)pass;
    (void)name;
#else
    base_text report = {0};
    bool is_sound = ir_check(pass->program, &report) || report.failed;
    if (!is_sound) {
        base_text listing = {0};
        ir_print(pass->program, &listing);
        fprintf(stderr, "%ssoftgl: bad IR after %s: %s", base_text_string(&listing), name,
                base_text_string(&report));
        base_text_free(&listing);
    }
    base_text_free(&report);
    assert(is_sound);
#endif
}

void ir_begin_rewrite(ir_pass *pass) {
    pass->map = IR_ARRAY(pass, ir_value, pass->program->count);
    pass->builder = ir_builder_create_sized(pass->program->count);
    if (!pass->builder) {
        longjmp(pass->failure, 1);
    }
    pass->builder->on_failure = &pass->failure;
    pass->builder->program.frame_size = pass->program->frame_size;
}

void ir_copy_variables(ir_pass *pass) {
    const ir_program *program = pass->program;
    for (uint32_t i = 0; i < program->variable_count; i++) {
        ir_declare(pass->builder, program->variables[i].type, program->variables[i].length);
    }
}

void ir_end_rewrite(ir_pass *pass, const char *name) {
    ir_program old = *pass->program;
    *pass->program = pass->builder->program;
    pass->builder->program = old;
    ir_builder_destroy(pass->builder);
    pass->builder = NULL;
    ir_end_step(pass, name);
}

void ir_reorder(ir_pass *pass, const ir_value *order, const char *name) {
    ir_program *program = pass->program;
    ir_value *moved = IR_ARRAY(pass, ir_value, program->count);
    for (uint32_t i = 0; i < program->count; i++) {
        moved[order[i]] = i;
    }
    const ir_instruction *old =
        base_arena_duplicate(&pass->arena, program->instructions, program->count * sizeof *old);
    for (uint32_t i = 0; i < program->count; i++) {
        program->instructions[i] = ir_renumbered(&old[order[i]], moved);
    }
    ir_end_step(pass, name);
}

ir_value ir_append_merge(ir_builder *builder, ir_opcode opcode, ir_value a, ir_value b) {
    ir_instruction merge = {
        .opcode = (uint8_t)opcode, .type = ir_at(builder, a)->type, .operands = {a, b}};
    return ir_append(builder, &merge);
}

void ir_close_loop_phis(ir_pass *pass, uint32_t loop) {
    for (ir_value phi = loop + 1, end = ir_after_merges(pass, loop); phi < end; phi++) {
        ir_value next = ir_mapped_operand(pass, phi, 1);
        ir_at(pass->builder, pass->map[phi])->operands[1] = next;
    }
}

static uint32_t cost_of(const ir_pass *pass, const ir_instruction *instruction) {
    enum {
        SLOW = 6,
        NEVER = 1 << 16,
    };
    ir_opcode index = ir_source(pass, instruction->operands[0])->opcode;
    switch (instruction->opcode) {
    case IR_CONSTANT:
    case IR_ELSE:
    case IR_END_IF:
        return 0;
    case IR_IF:
    case IR_PHI:
        return 1;
    case IR_TEXTURE:
        return NEVER;
    case IR_FDIV:
    case IR_FSQRT:
        return SLOW;
    case IR_UNIFORM:
        return index == IR_CONSTANT ? 1 : 2 * SLOW;
    case IR_LOAD:
    case IR_LOAD_QUAD:
        return !ir_is_pure(instruction) ? NEVER : instruction->operands[1] ? 2 * SLOW : 1;
    default:
        return ir_is_pure(instruction) ? 1 : NEVER;
    }
}

bool ir_is_cheap(const ir_pass *pass, uint32_t after, uint32_t before, uint32_t limit) {
    uint32_t cost = 0;
    for (uint32_t i = after + 1; i < before && cost <= limit; i++) {
        cost += cost_of(pass, ir_source(pass, i));
    }
    return cost <= limit;
}

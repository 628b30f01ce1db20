/* The code that the passes should make of typical programs. random_test.c checks their results. */
#include "random_program.h"

#include "ir/builder.h"
#include "ir/maths.h"
#include "ir/passes.h"
#include "testing.h"

#include <pthread.h>

enum {
    ROW_SIZE = IR_MAX_LANES * 4,
};

static ir_value row(ir_builder *builder, uint32_t number) {
    return ir_load_lanes(builder,
                         (ir_address){ir_argument(builder, 0), 0, number * ROW_SIZE, false});
}

static ir_value uniform(ir_builder *builder, uint32_t number) {
    return ir_field(builder, ir_argument(builder, 0), 4 * number);
}

static void put_row(ir_builder *builder, uint32_t number, ir_value value) {
    ir_store_lanes(builder, (ir_address){ir_argument(builder, 1), 0, number * ROW_SIZE, false},
                   value);
}

static ir_variable declare_with(ir_builder *builder, ir_value value) {
    ir_variable variable = ir_declare(builder, ir_type_of(builder, value), 1);
    ir_set(builder, variable, value);
    return variable;
}

static ir_value step(ir_builder *builder, ir_variable counter, ir_value limit) {
    ir_value next = ir_binary_word(builder, IR_ADD, ir_get(builder, counter), 1);
    ir_set(builder, counter, next);
    return ir_binary(builder, IR_SLESS, next, limit);
}

/* Checks the result against the model on the way. */
static ir_program *compile(ir_builder *builder) {
    ir_program *program = ir_finish(builder);
    assert_true(test_backend_matches_model(program, backend_best(), 1));
    assert_true(ir_optimise(&program));
    assert_true(ir_vectorise(&program, 8));
    return program;
}

static uint32_t count(const ir_program *program, ir_opcode opcode) {
    uint32_t found = 0;
    for (uint32_t i = 0; i < program->count; i++) {
        found += program->instructions[i].opcode == opcode;
    }
    return found;
}

static uint32_t first(const ir_program *program, ir_opcode opcode) {
    uint32_t position = 0;
    assert_true(count(program, opcode));
    while (program->instructions[position].opcode != opcode) {
        position++;
    }
    return position;
}

static void a_counted_loop_unrolls_and_its_array_leaves_memory(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_variable array = ir_declare(builder, IR_TYPE_WORD, 100);
    ir_variable counter = declare_with(builder, ir_word(builder, 0));
    ir_loop(builder);
    ir_value index = ir_get(builder, counter);
    ir_set_element(builder, array, index, ir_binary(builder, IR_MUL, row(builder, 0), index));
    ir_end_loop(builder, step(builder, counter, ir_word(builder, 100)));
    put_row(builder, 0, ir_get_element(builder, array, ir_word(builder, 77)));

    ir_program *program = compile(builder);
    assert_int_equal(count(program, IR_LOOP), 0);
    assert_int_equal(count(program, IR_MUL), 1);
    assert_int_equal(program->frame_size, 0);
    ir_program_destroy(program);
}

static void a_break_costs_only_a_mask_and_leaves_the_counter_uniform(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_variable counter = declare_with(builder, ir_word(builder, 0));
    ir_variable broke = declare_with(builder, ir_bool(builder, false));
    ir_variable sum = declare_with(builder, row(builder, 0));
    ir_loop(builder);
    ir_if(builder, ir_binary_word(builder, IR_SLESS, ir_get(builder, sum), 0));
    ir_set(builder, broke, ir_bool(builder, true));
    ir_end_if(builder);
    ir_if(builder, ir_not(builder, ir_get(builder, broke)));
    ir_set(builder, sum, ir_binary_word(builder, IR_MUL, ir_get(builder, sum), 3));
    ir_end_if(builder);
    ir_value has_turns = step(builder, counter, ir_word(builder, 48));
    ir_end_loop(builder, ir_binary(builder, IR_AND_NOT, has_turns, ir_get(builder, broke)));
    put_row(builder, 0, ir_get(builder, sum));

    ir_program *program = compile(builder);
    assert_int_equal(count(program, IR_LOOP_PHI), 3);
    assert_int_equal(count(program, IR_SELECT), 1);
    assert_int_equal(count(program, IR_IF), 0);
    assert_true(program->instructions[first(program, IR_ADD)].flags & IR_IS_UNIFORM);
    ir_program_destroy(program);
}

static void only_a_long_divergent_arm_gets_a_branch(void **state) {
    (void)state;
    for (uint32_t length = 8; length <= 40; length += 32) {
        ir_builder *builder = ir_builder_create();
        ir_value x = row(builder, 0);
        ir_variable result = declare_with(builder, x);
        ir_if(builder, ir_binary_word(builder, IR_SLESS, row(builder, 1), 2));
        for (uint32_t i = 0; i < length; i++) {
            ir_set(builder, result, ir_binary(builder, IR_MUL, ir_get(builder, result), x));
        }
        ir_end_if(builder);
        put_row(builder, 0, ir_get(builder, result));

        ir_program *program = compile(builder);
        assert_int_equal(count(program, IR_IF), length == 40);
        assert_int_equal(count(program, IR_SELECT), 1);
        ir_program_destroy(program);
    }
}

static void invariant_work_and_tables_stand_before_the_loop(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_variable counter = declare_with(builder, ir_word(builder, 0));
    ir_variable table = ir_declare(builder, IR_TYPE_WORD, 8);
    ir_variable sum = declare_with(builder, row(builder, 0));
    ir_loop(builder);
    for (uint32_t i = 0; i < 8; i++) {
        ir_set_element(builder, table, ir_word(builder, i), ir_word(builder, i * i));
    }
    ir_value index = ir_binary_word(builder, IR_AND, ir_get(builder, sum), 7);
    ir_value scale = ir_binary(builder, IR_MUL, uniform(builder, 0), uniform(builder, 1));
    ir_set(builder, sum, ir_binary(builder, IR_XOR, ir_get_element(builder, table, index), scale));
    ir_end_loop(builder,
                step(builder, counter, ir_binary_word(builder, IR_AND, uniform(builder, 2), 7)));
    put_row(builder, 0, ir_get(builder, sum));

    ir_program *program = compile(builder);
    uint32_t position = program->count;
    while (program->instructions[--position].opcode != IR_LOOP) {
        assert_int_not_equal(program->instructions[position].opcode, IR_MUL);
        assert_int_not_equal(program->instructions[position].opcode, IR_STORE);
    }
    assert_int_equal(program->frame_size, 64);
    ir_program_destroy(program);
}

static void loads_wait_for_their_use_and_stores_do_not(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_value rows[12];
    for (uint32_t i = 0; i < 12; i++) {
        rows[i] = ir_binary_word(builder, IR_ADD, row(builder, i), 1);
    }
    for (uint32_t i = 0; i < 12; i++) {
        put_row(builder, i, rows[i]);
    }
    ir_program *program = compile(builder);
    assert_int_equal(first(program, IR_STORE_LANES) - first(program, IR_LOAD_LANES), 3);
    ir_program_destroy(program);
}

static void four_neighbouring_gathers_become_one_row(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_value index = ir_binary_word(builder, IR_UMIN, row(builder, 0), 9);
    for (uint32_t i = 0; i < 5; i++) {
        ir_value offset = ir_binary_word(builder, IR_MUL, index, 20);
        offset =
            ir_binary_word(builder, IR_UMIN, ir_binary_word(builder, IR_ADD, offset, 4 * i), 196);
        put_row(builder, i,
                ir_load(builder, (ir_address){ir_argument(builder, 0), offset, 0, false}));
    }
    ir_program *program = compile(builder);
    assert_int_equal(count(program, IR_UMIN), 1);
    assert_int_equal(count(program, IR_LOAD_QUAD), 4);
    assert_int_equal(count(program, IR_LOAD), 1);
    ir_program_destroy(program);
}

/* Each level has a local of its own, and changes one shared variable. */
static ir_program *nest(uint32_t depth, uint32_t loop_period) {
    ir_builder *builder = ir_builder_create();
    ir_variable shared = declare_with(builder, row(builder, 0));
    for (uint32_t level = 0; level < depth; level++) {
        ir_value value = ir_binary_word(builder, IR_MUL, ir_get(builder, shared), 2 * level + 3);
        ir_variable local = declare_with(builder, value);
        if (level % loop_period) {
            ir_if(builder, ir_binary_word(builder, IR_SLESS, value, level));
        } else {
            ir_loop(builder);
        }
        ir_set(builder, shared,
               ir_binary(builder, IR_XOR, ir_get(builder, local), row(builder, 1)));
    }
    for (uint32_t level = depth; level--;) {
        if (level % loop_period) {
            ir_end_if(builder);
        } else {
            ir_end_loop(builder, ir_binary_word(builder, IR_EQUAL, ir_get(builder, shared), 5));
        }
    }
    put_row(builder, 0, ir_get(builder, shared));
    return ir_finish(builder);
}

static void *compile_deep_nest(void *size) {
    ir_program *program = nest(5000, 4);
    if (ir_optimise(&program) && ir_vectorise(&program, 8)) {
        *(uint32_t *)size = program->count;
    }
    ir_program_destroy(program);
    return NULL;
}

static void deep_nesting_needs_little_stack_and_stays_linear_in_size(void **state) {
    (void)state;
    uint32_t size = 0;
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    assert_int_equal(pthread_attr_setstacksize(&attributes, 128 << 10), 0);
    assert_int_equal(pthread_create(&thread, &attributes, compile_deep_nest, &size), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);
    assert_in_range(size, 5000, 5000 * 20);
}

static ir_program *contracted(ir_builder *builder, ir_value value) {
    put_row(builder, 0, value);
    ir_program *program = ir_finish(builder);
    assert_true(ir_contract(&program));
    return program;
}

static float result_of(const ir_program *program, const float inputs[3]) {
    test_memory memory = {0};
    for (uint32_t i = 0; i < 3; i++) {
        memcpy(&memory.input[i * ROW_SIZE], &inputs[i], sizeof(float));
    }
    test_run_model(program, 4, &memory);
    float result;
    memcpy(&result, memory.output, sizeof result);
    return result;
}

static void sums_of_products_fuse_with_any_signs(void **state) {
    (void)state;
    for (uint32_t form = 0; form < 32; form++) {
        ir_builder *builder = ir_builder_create();
        ir_value a = form & 1 ? ir_fnegate(builder, row(builder, 0)) : row(builder, 0);
        ir_value product = ir_binary(builder, IR_FMUL, a, row(builder, 1));
        ir_value terms[2] = {form & 2 ? ir_fnegate(builder, product) : product,
                             form & 4 ? ir_fnegate(builder, row(builder, 2)) : row(builder, 2)};
        bool swaps = form & 8;
        ir_value sum =
            ir_binary(builder, form & 16 ? IR_FSUB : IR_FADD, terms[swaps], terms[!swaps]);
        ir_program *program = contracted(builder, sum);

        float values[2] = {(form ^ form >> 1) & 1 ? -6.0F : 6.0F, form & 4 ? -11.0F : 11.0F};
        float expected = values[swaps] + (form & 16 ? -values[!swaps] : values[!swaps]);
        assert_true(result_of(program, (float[]){2, 3, 11}) == expected);
        assert_int_equal(count(program, IR_FMUL), 0);
        ir_program_destroy(program);
    }
}

static void contraction_keeps_what_programs_rely_on(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_value product = ir_binary(builder, IR_FMUL, row(builder, 0), row(builder, 1));
    ir_program *program = contracted(builder, ir_binary(builder, IR_FSUB, product, product));
    assert_true(result_of(program, (float[]){0.1F, 0.7F, 0}) == 0);
    assert_true(__builtin_isnan(result_of(program, (float[]){1e30F, 1e30F, 0})));
    ir_program_destroy(program);

    builder = ir_builder_create();
    ir_value quotient = ir_binary_float(builder, IR_FDIV, row(builder, 0), 41);
    program = contracted(builder, ir_fract(builder, quotient));
    assert_true(result_of(program, (float[]){41, 0, 0}) == 0);
    ir_program_destroy(program);

    builder = ir_builder_create();
    program = contracted(builder, ir_binary_float(builder, IR_FDIV, row(builder, 0), 41));
    assert_int_equal(count(program, IR_FDIV), 0);
    ir_program_destroy(program);
}

static void maths_comes_through_contraction_unchanged(void **state) {
    (void)state;
    static ir_value (*const functions[])(ir_builder *, ir_value) = {
        ir_exp2, ir_log2, ir_exp,  ir_log,  ir_sin,   ir_cos,   ir_tan,   ir_asin,        ir_acos,
        ir_atan, ir_sinh, ir_cosh, ir_tanh, ir_asinh, ir_acosh, ir_atanh, ir_inverse_sqrt};
    test_random random = {1};
    for (size_t i = 0; i < BASE_COUNT(functions); i++) {
        ir_builder *builder = ir_builder_create();
        ir_program *program = contracted(builder, functions[i](builder, row(builder, 0)));
        builder = ir_builder_create();
        for (int sample = 0; sample < 40; sample++) {
            float x = test_random_between(&random, 0, 2);
            uint32_t bits = 0;
            assert_true(
                ir_is_constant(builder, functions[i](builder, ir_float(builder, x)), &bits));
            float result = result_of(program, (float[]){x, 0, 0});
            assert_true(base_float_bits(result) == bits ||
                        (__builtin_isnan(result) && __builtin_isnan(base_bits_float(bits))));
        }
        ir_builder_destroy(builder);
        ir_program_destroy(program);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_counted_loop_unrolls_and_its_array_leaves_memory),
        cmocka_unit_test(a_break_costs_only_a_mask_and_leaves_the_counter_uniform),
        cmocka_unit_test(only_a_long_divergent_arm_gets_a_branch),
        cmocka_unit_test(invariant_work_and_tables_stand_before_the_loop),
        cmocka_unit_test(loads_wait_for_their_use_and_stores_do_not),
        cmocka_unit_test(four_neighbouring_gathers_become_one_row),
        cmocka_unit_test(deep_nesting_needs_little_stack_and_stays_linear_in_size),
        cmocka_unit_test(sums_of_products_fuse_with_any_signs),
        cmocka_unit_test(contraction_keeps_what_programs_rely_on),
        cmocka_unit_test(maths_comes_through_contraction_unchanged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Inlining a shader, finding what it uses, and the checker. */
#include "random_program.h"

#include "ir/passes.h"
#include "ir/shader.h"
#include "testing.h"

typedef struct routine {
    ir_builder *builder;
    ir_value turn;
    ir_texture_request request;
} routine;

static ir_value input_is_turn(void *context, uint32_t slot, ir_value vertex) {
    (void)slot;
    assert_int_equal(vertex, IR_NONE);
    return ((routine *)context)->turn;
}

static ir_value uniform_is_its_offset(void *context, uint32_t block, ir_value byte_offset) {
    (void)block;
    return ir_unary(((routine *)context)->builder, IR_INT_TO_FLOAT, byte_offset);
}

/* Each turn has four words of output. */
static void store_output(void *context, uint32_t slot, ir_value value) {
    routine *host = context;
    ir_value offset = ir_binary_word(host->builder, IR_MUL, host->turn, 16);
    ir_store(host->builder, (ir_address){ir_argument(host->builder, 1), offset, 4 * slot, false},
             value, IR_NONE);
}

static void keep_request(void *context, const ir_texture_request *request, ir_value result[4]) {
    routine *host = context;
    host->request = *request;
    for (uint32_t i = 0; i < 4; i++) {
        result[i] = ir_word(host->builder, 100 + i);
    }
}

static const ir_shader_hooks hooks = {.input = input_is_turn,
                                      .uniform = uniform_is_its_offset,
                                      .output = store_output,
                                      .texture = keep_request};

/* Inlines the shader in a loop of three turns, and runs that. */
static void run_three_times(ir_program *shader, routine *host, uint32_t outputs[3][4]) {
    ir_builder *builder = host->builder = ir_builder_create();
    ir_variable counter = ir_declare(builder, IR_TYPE_WORD, 1);
    ir_loop(builder);
    host->turn = ir_get(builder, counter);
    ir_inline(builder, shader, &hooks, host);
    ir_value next = ir_binary_word(builder, IR_ADD, host->turn, 1);
    ir_set(builder, counter, next);
    ir_end_loop(builder, ir_binary_word(builder, IR_SLESS, next, 3));

    ir_program *program = ir_finish(builder);
    test_memory memory = {0};
    test_run_backend(program, backend_best(), &memory);
    memcpy(outputs, memory.output, 3 * sizeof *outputs);
    ir_program_destroy(program);
    ir_program_destroy(shader);
}

static void variables_start_from_zero_each_time(void **state) {
    (void)state;
    static const uint32_t lengths[] = {1, 8, 500};
    ir_builder *builder = ir_builder_create();
    ir_value turn = ir_input(builder, 0, IR_NONE);
    for (uint32_t i = 0; i < 3; i++) {
        ir_variable array = ir_declare(builder, IR_TYPE_WORD, lengths[i]);
        ir_if(builder, ir_binary_word(builder, IR_EQUAL, turn, 0));
        ir_set_element(builder, array, ir_word(builder, 0), ir_word(builder, 9));
        ir_set_element(builder, array, ir_word(builder, lengths[i] - 1), ir_word(builder, 9));
        ir_end_if(builder);
        ir_value index = ir_binary_word(builder, IR_AND, turn, 1);
        ir_output(
            builder, i,
            ir_get_element(builder, array, ir_binary_word(builder, IR_MUL, index, lengths[i] - 1)));
    }
    routine host;
    uint32_t outputs[3][4];
    run_three_times(ir_finish(builder), &host, outputs);
    assert_memory_equal(outputs, ((uint32_t[3][4]){{9, 9, 9}}), sizeof outputs);
}

static void an_optimised_loop_keeps_its_merges(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_variable sum = ir_declare(builder, IR_TYPE_WORD, 1);
    ir_loop(builder);
    ir_value stride = ir_binary_word(builder, IR_ADD, ir_input(builder, 0, IR_NONE), 3);
    ir_set(builder, sum, ir_binary(builder, IR_ADD, ir_get(builder, sum), stride));
    ir_end_loop(builder, ir_binary_word(builder, IR_SLESS, ir_get(builder, sum), 13));
    ir_output(builder, 0, ir_get(builder, sum));
    ir_program *shader = ir_finish(builder);
    assert_true(ir_optimise(&shader));

    routine host;
    uint32_t outputs[3][4];
    run_three_times(shader, &host, outputs);
    assert_memory_equal(outputs, ((uint32_t[3][4]){{15}, {16}, {15}}), sizeof outputs);
}

/* A sum of roots: of the sum so far, or of a counter. */
static void a_loop_is_serial_if_its_work_hangs_on_the_last_turns(void **state) {
    (void)state;
    for (int is_serial = 0; is_serial < 2; is_serial++) {
        ir_builder *builder = ir_builder_create();
        ir_variable variables[2] = {ir_declare(builder, IR_TYPE_WORD, 1)};
        variables[1] = ir_declare(builder, IR_TYPE_WORD, 1);
        ir_loop(builder);
        ir_value term = ir_get(builder, variables[is_serial]);
        for (int i = 0; i < 10; i++) {
            term = ir_unary(builder, IR_FSQRT, term);
        }
        ir_set(builder, variables[1],
               ir_binary(builder, IR_FADD, ir_get(builder, variables[1]), term));
        ir_value next = ir_binary_word(builder, IR_ADD, ir_get(builder, variables[0]), 1);
        ir_set(builder, variables[0], next);
        ir_end_loop(builder, ir_binary_word(builder, IR_SLESS, next, 100));
        ir_output(builder, 0, ir_get(builder, variables[1]));
        ir_program *shader = ir_finish(builder);
        assert_true(ir_optimise(&shader));

        ir_shader_usage usage;
        ir_shader_find_usage(shader, &usage);
        assert_int_equal(usage.has_serial_loop, is_serial);
        ir_program_destroy(shader);
    }
}

static void a_matrix_row_times_a_point_is_three_operations(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_value sum = IR_NONE;
    for (uint32_t i = 0; i < 4; i++) {
        ir_value x = ir_unary(builder, IR_INT_TO_FLOAT, ir_input(builder, i, IR_NONE));
        ir_value term =
            ir_binary(builder, IR_FMUL, ir_uniform(builder, 0, ir_word(builder, 4 << i)),
                      i < 3 ? x : ir_float(builder, 1));
        sum = sum ? ir_binary(builder, IR_FADD, sum, term) : term;
    }
    ir_output(builder, 0, ir_unary(builder, IR_FLOAT_TO_INT, sum));
    ir_program *shader = ir_finish(builder);
    assert_true(ir_contract(&shader));
    uint32_t operations = 0;
    for (uint32_t i = 0; i < shader->count; i++) {
        ir_opcode opcode = shader->instructions[i].opcode;
        operations += opcode >= IR_FADD && opcode <= IR_FNMA;
    }
    assert_int_equal(operations, 3);

    routine host;
    uint32_t outputs[3][4];
    run_three_times(shader, &host, outputs);
    assert_memory_equal(outputs, ((uint32_t[3][4]){{32}, {32 + 28}, {32 + 56}}), sizeof outputs);
}

static void assert_word(const ir_builder *builder, ir_value value, uint32_t expected) {
    uint32_t bits = 0;
    assert_true(ir_is_constant(builder, value, &bits));
    assert_int_equal(bits, expected);
}

static void a_texture_request_reaches_its_hook_whole(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_texture_request request = {.operation = IR_SAMPLE_GRADIENT,
                                  .target = IR_TEXTURE_2D_ARRAY,
                                  .sampler = ir_word(builder, 5)};
    for (uint32_t i = 0; i < 3; i++) {
        request.coordinates[i] = ir_word(builder, 10 + i);
        request.gradient_y[i] = ir_word(builder, 20 + i);
    }
    ir_value texel[4];
    ir_texture(builder, &request, texel);
    ir_output(builder, 2, texel[3]);
    ir_program *shader = ir_finish(builder);
    assert_true(ir_optimise(&shader));

    ir_shader_usage usage;
    ir_shader_find_usage(shader, &usage);
    assert_true(usage.writes[2] && !usage.writes[0] && !usage.takes_derivatives && !usage.discards);

    routine host = {.builder = ir_builder_create()};
    host.turn = ir_word(host.builder, 0);
    ir_inline(host.builder, shader, &hooks, &host);
    assert_int_equal(host.request.operation, IR_SAMPLE_GRADIENT);
    assert_int_equal(host.request.target, IR_TEXTURE_2D_ARRAY);
    assert_word(host.builder, host.request.sampler, 5);
    for (uint32_t i = 0; i < 3; i++) {
        assert_word(host.builder, host.request.coordinates[i], 10 + i);
        assert_word(host.builder, host.request.gradient_y[i], 20 + i);
        assert_int_equal(host.request.gradient_x[i], IR_NONE);
    }
    ir_builder_destroy(host.builder);

    uint32_t outputs[3][4];
    run_three_times(shader, &host, outputs);
    assert_int_equal(outputs[0][2], 103);
}

static void assert_refused(ir_builder *builder, const char *reason) {
    ir_program *program = ir_finish(builder);
    base_text text = {0};
    assert_false(ir_check(program, &text));
    assert_non_null(strstr(base_text_string(&text), reason));
    base_text_free(&text);
    ir_program_destroy(program);
}

static void the_checker_names_each_fault(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_if(builder, ir_bool(builder, true));
    ir_value inner = ir_input(builder, 0, IR_NONE);
    ir_end_if(builder);
    ir_output(builder, 0, inner);
    assert_refused(builder, "that has ended");

    builder = ir_builder_create();
    ir_output(builder, 0, ir_bool(builder, true));
    assert_refused(builder, "wrong type");

    builder = ir_builder_create();
    ir_loop(builder);
    assert_refused(builder, "never closed");

    builder = ir_builder_create();
    ir_output(builder, 0, IR_NONE);
    assert_refused(builder, "missing");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(variables_start_from_zero_each_time),
        cmocka_unit_test(an_optimised_loop_keeps_its_merges),
        cmocka_unit_test(a_loop_is_serial_if_its_work_hangs_on_the_last_turns),
        cmocka_unit_test(a_matrix_row_times_a_point_is_three_operations),
        cmocka_unit_test(a_texture_request_reaches_its_hook_whole),
        cmocka_unit_test(the_checker_names_each_fault),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

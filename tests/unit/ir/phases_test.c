/* A control shader cut at its barriers, and the other operations that keep their order. */
#include "random_program.h"

#include "ir/passes.h"
#include "ir/shader.h"
#include "testing.h"

enum {
    INVOCATIONS = 4,
    OUTPUT_SLOTS = 4,
    SAVED_WORDS = 16,
};

/* The layout of a test's output memory. Every lane does the same. */
typedef struct invocation {
    uint32_t outputs[OUTPUT_SLOTS];
    uint32_t saved[SAVED_WORDS];
} invocation;

typedef struct routine {
    ir_builder *builder;
    uint32_t invocation;
    ir_image_request image;
} routine;

static ir_address word_of(routine *host, ir_value vertex, size_t displacement) {
    ir_builder *builder = host->builder;
    vertex = vertex ? vertex : ir_word(builder, host->invocation);
    return (ir_address){ir_argument(builder, 1),
                        ir_binary_word(builder, IR_MUL, vertex, sizeof(invocation)),
                        (uint32_t)displacement, true};
}

static ir_value invocation_id(void *context, ir_system_value value) {
    routine *host = context;
    assert_int_equal(value, IR_SYSTEM_INVOCATION_ID);
    return ir_word(host->builder, host->invocation);
}

static void output(void *context, uint32_t slot, ir_value value) {
    routine *host = context;
    ir_store(host->builder, word_of(host, IR_NONE, 4 * slot), value, IR_NONE);
}

static ir_value read_output(void *context, uint32_t slot, ir_value vertex) {
    routine *host = context;
    return ir_load(host->builder, word_of(host, vertex, 4 * slot));
}

static void save(void *context, uint32_t number, ir_value word) {
    assert_true(number < SAVED_WORDS);
    output(context, OUTPUT_SLOTS + number, word);
}

static ir_value restore(void *context, uint32_t number) {
    return read_output(context, OUTPUT_SLOTS + number, IR_NONE);
}

static void keep_image(void *context, const ir_image_request *request, ir_value result[4]) {
    routine *host = context;
    host->image = *request;
    result[0] = request->compare;
}

static const ir_shader_hooks hooks = {.system = invocation_id,
                                      .output = output,
                                      .read_output = read_output,
                                      .image = keep_image,
                                      .save = save,
                                      .restore = restore};

/* A word, a bool and an array all outlast two barriers, while neighbours swap outputs. */
static ir_program *control_shader(void) {
    ir_builder *builder = ir_builder_create();
    ir_value id = ir_system(builder, IR_SYSTEM_INVOCATION_ID);
    ir_value next = ir_binary_word(builder, IR_AND, ir_binary_word(builder, IR_ADD, id, 1), 3);
    ir_value is_early = ir_binary_word(builder, IR_SLESS, id, 2);
    ir_variable array = ir_declare(builder, IR_TYPE_WORD, 6);
    ir_set_element(builder, array, next, ir_binary_word(builder, IR_ADD, id, 70));
    ir_output(builder, 0, ir_binary_word(builder, IR_MUL, id, 10));

    ir_effect(builder, IR_BARRIER, 0);
    ir_value neighbour = ir_read_output(builder, 0, next);
    ir_effect(builder, IR_BARRIER, 0);

    ir_output(builder, 0, neighbour);
    ir_output(builder, 1, ir_select(builder, is_early, ir_read_output(builder, 0, id), next));
    ir_output(builder, 2, ir_get_element(builder, array, next));
    ir_output(builder, 3, ir_get_element(builder, array, id));
    ir_program *program = ir_finish(builder);
    assert_true(ir_optimise(&program));
    return program;
}

static void values_and_arrays_outlast_barriers(void **state) {
    (void)state;
    ir_program *shader = control_shader();
    ir_shader_usage usage;
    ir_shader_find_usage(shader, &usage);
    assert_int_equal(usage.saved_words, 3 + 6);
    assert_int_equal(ir_phase_count(shader), 3);

    routine host = {.builder = ir_builder_create()};
    for (uint32_t phase = 0; phase < 3; phase++) {
        for (host.invocation = 0; host.invocation < INVOCATIONS; host.invocation++) {
            ir_inline_phase(host.builder, shader, phase, &hooks, &host);
        }
    }
    ir_program *program = ir_finish(host.builder);
    test_memory memory = {0};
    test_run_backend(program, backend_best(), &memory);

    static const uint32_t expected[INVOCATIONS][OUTPUT_SLOTS] = {
        {10, 10, 70, 0}, {20, 20, 71, 0}, {30, 3, 72, 0}, {0, 0, 73, 0}};
    for (uint32_t i = 0; i < INVOCATIONS; i++) {
        assert_memory_equal(memory.output + i * sizeof(invocation), expected[i],
                            sizeof expected[i]);
    }
    ir_program_destroy(program);
    ir_program_destroy(shader);
}

static void an_image_atomic_stays_though_its_result_is_unused(void **state) {
    (void)state;
    ir_builder *builder = ir_builder_create();
    ir_image_request request = {.operation = IR_IMAGE_ATOMIC,
                                .atomic = IR_ATOMIC_COMPARE_EXCHANGE,
                                .target = IR_TEXTURE_CUBE_ARRAY,
                                .image = ir_word(builder, 1),
                                .compare = ir_word(builder, 7)};
    ir_value result[4];
    ir_image(builder, &request, result);
    ir_program *shader = ir_finish(builder);
    assert_true(ir_optimise(&shader));
    ir_shader_usage usage;
    ir_shader_find_usage(shader, &usage);
    assert_true(usage.has_side_effects && !usage.uses_counters);

    routine host = {.builder = ir_builder_create()};
    ir_inline(host.builder, shader, &hooks, &host);
    assert_memory_equal(&host.image, &request, offsetof(ir_image_request, image));
    assert_int_equal(host.image.compare, ir_word(host.builder, 7));
    assert_int_equal(host.image.sample, IR_NONE);
    ir_builder_destroy(host.builder);
    ir_program_destroy(shader);
}

static void nothing_behind_a_precise_value_is_fused(void **state) {
    (void)state;
    for (int is_precise = 0; is_precise < 2; is_precise++) {
        ir_builder *builder = ir_builder_create();
        ir_value x = ir_input(builder, 0, IR_NONE);
        ir_variable sum = ir_declare(builder, IR_TYPE_WORD, 8);
        ir_set_element(builder, sum, x,
                       ir_binary(builder, IR_FADD, ir_binary(builder, IR_FMUL, x, x), x));
        ir_value result = ir_get_element(builder, sum, ir_input(builder, 1, IR_NONE));
        ir_output(builder, 0, is_precise ? ir_precise(builder, result) : result);
        ir_program *shader = ir_finish(builder);
        assert_true(ir_optimise(&shader) && ir_contract(&shader));

        bool is_fused = false;
        for (uint32_t i = 0; i < shader->count; i++) {
            is_fused |= shader->instructions[i].opcode == IR_FMA;
        }
        assert_int_equal(is_fused, !is_precise);
        ir_program_destroy(shader);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(values_and_arrays_outlast_barriers),
        cmocka_unit_test(an_image_atomic_stays_though_its_result_is_unused),
        cmocka_unit_test(nothing_behind_a_precise_value_is_fused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

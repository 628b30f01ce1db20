/* IR_ATOMIC on every back end, alone and with threads that contend for one word. */
#include "backend/backend.h"
#include "base/memory.h"
#include "ir/builder.h"
#include "testing.h"

#include <pthread.h>

enum {
    WORD_COUNT = 4,
    THREAD_COUNT = 3,
    RUNS_PER_THREAD = 20000,
};

typedef struct request {
    int32_t offsets[IR_MAX_LANES];
    uint32_t values[IR_MAX_LANES];
    uint32_t expected[IR_MAX_LANES];
} request;

/* Its arguments are a request, the words to change, and a place for the old words. */
static backend_code *compile(backend_kind kind, ir_atomic_operation operation) {
    ir_builder *builder = ir_builder_create();
    ir_value fields[3];
    for (uint32_t i = 0; i < BASE_COUNT(fields); i++) {
        ir_address row = {.pointer = ir_argument(builder, 0), .displacement = i * IR_MAX_LANES * 4};
        fields[i] = ir_load_lanes(builder, row);
    }
    ir_address target = {.pointer = ir_argument(builder, 1), .offset = fields[0]};
    ir_value expected = operation == IR_ATOMIC_COMPARE_EXCHANGE ? fields[2] : IR_NONE;
    ir_value old = ir_atomic(builder, target, operation, fields[1], expected, IR_NONE);
    ir_store_lanes(builder, (ir_address){.pointer = ir_argument(builder, 2)},
                   ir_binary_word(builder, IR_ADD, old, 1));
    backend_code *code = backend_compile(ir_finish(builder), &(backend_options){.kind = kind});
    assert_non_null(code);
    return code;
}

static uint32_t apply(ir_atomic_operation operation, uint32_t old, uint32_t value,
                      uint32_t expected) {
    const uint32_t results[IR_ATOMIC_OPERATION_COUNT] = {
        [IR_ATOMIC_ADD] = old + value,
        [IR_ATOMIC_SMIN] = (uint32_t)base_min((int32_t)old, (int32_t)value),
        [IR_ATOMIC_UMIN] = base_min_unsigned(old, value),
        [IR_ATOMIC_SMAX] = (uint32_t)base_max((int32_t)old, (int32_t)value),
        [IR_ATOMIC_UMAX] = base_max_unsigned(old, value),
        [IR_ATOMIC_AND] = old & value,
        [IR_ATOMIC_OR] = old | value,
        [IR_ATOMIC_XOR] = old ^ value,
        [IR_ATOMIC_EXCHANGE] = value,
        [IR_ATOMIC_COMPARE_EXCHANGE] = old == expected ? value : old,
    };
    return results[operation];
}

static void check_request(const backend_code *code, uint32_t lanes, ir_atomic_operation operation,
                          test_random *random) {
    request asked;
    uint32_t skipped = test_random_below(random, 4) ? 2 : 200;
    for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
        asked.offsets[lane] =
            4 * (int32_t)(WORD_COUNT - 1 - test_random_below(random, WORD_COUNT + skipped));
        asked.values[lane] = test_random_below(random, 7) - 3;
        asked.expected[lane] = test_random_below(random, 7) - 3;
    }
    uint32_t words[WORD_COUNT] = {0, 2, UINT32_MAX, test_random_word(random)};
    uint32_t model[WORD_COUNT];
    memcpy(model, words, sizeof model);

    uint32_t olds[IR_MAX_LANES];
    void *scratch = base_allocate_bulk(NULL, code->scratch_size);
    memset(scratch, 0xa5, code->scratch_size);
    backend_run(code, &asked, words, olds, scratch);
    base_free_bulk(scratch);

    for (uint32_t lane = 0; lane < lanes; lane++) {
        uint32_t untouched = 0;
        uint32_t *word = asked.offsets[lane] < 0 ? &untouched : &model[asked.offsets[lane] / 4];
        assert_int_equal(olds[lane], *word + 1);
        *word = apply(operation, *word, asked.values[lane], asked.expected[lane]);
    }
    assert_memory_equal(words, model, sizeof model);
}

static void lanes_take_turns_upward_and_negative_offsets_sit_out(void **state) {
    (void)state;
    test_random random = {1};
    for (backend_kind kind = 0; kind < BACKEND_KIND_COUNT; kind++) {
        for (ir_atomic_operation operation = 0;
             operation < IR_ATOMIC_OPERATION_COUNT && backend_is_available(kind); operation++) {
            backend_code *code = compile(kind, operation);
            for (int trial = 0; trial < 50; trial++) {
                check_request(code, backend_lanes(kind), operation, &random);
            }
            backend_destroy(code);
        }
    }
}

typedef struct contender {
    const backend_code *code;
    uint32_t lanes;
    uint32_t *word;
    uint32_t put, taken; /* The sums of the values and of the old words. */
} contender;

static void *contend(void *argument) {
    contender *self = argument;
    void *scratch = base_allocate_bulk(NULL, self->code->scratch_size);
    test_random random = {self->put};
    request asked = {0};
    uint32_t olds[IR_MAX_LANES];
    self->put = 0;
    for (int run = 0; run < RUNS_PER_THREAD; run++) {
        for (uint32_t lane = 0; lane < self->lanes; lane++) {
            asked.values[lane] = test_random_word(&random);
            self->put += asked.values[lane];
        }
        backend_run(self->code, &asked, self->word, olds, scratch);
        for (uint32_t lane = 0; lane < self->lanes; lane++) {
            self->taken += olds[lane] - 1;
        }
    }
    base_free_bulk(scratch);
    return NULL;
}

/* Whatever is added stays in the word, and whatever is exchanged in stays or comes out once. */
static void check_contention(backend_kind kind, ir_atomic_operation operation) {
    backend_code *code = compile(kind, operation);
    uint32_t word = 0;
    contender contenders[THREAD_COUNT];
    pthread_t threads[THREAD_COUNT];
    for (uint32_t i = 0; i < THREAD_COUNT; i++) {
        contenders[i] = (contender){code, backend_lanes(kind), &word, i, 0};
        assert_int_equal(pthread_create(&threads[i], NULL, contend, &contenders[i]), 0);
    }
    uint32_t balance = 0;
    for (uint32_t i = 0; i < THREAD_COUNT; i++) {
        pthread_join(threads[i], NULL);
        balance += contenders[i].put - (operation == IR_ATOMIC_ADD ? 0 : contenders[i].taken);
    }
    assert_int_equal(word, balance);
    backend_destroy(code);
}

static void contending_threads_lose_nothing(void **state) {
    (void)state;
    check_contention(backend_best(), IR_ATOMIC_ADD);
    check_contention(backend_best(), IR_ATOMIC_EXCHANGE);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(lanes_take_turns_upward_and_negative_offsets_sit_out),
        cmocka_unit_test(contending_threads_lose_nothing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

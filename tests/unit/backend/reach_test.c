/* Routines that are beyond the reach of short branches and short offsets. */
#include "backend/backend.h"
#include "base/memory.h"
#include "ir/builder.h"
#include "testing.h"

#include <sys/mman.h>

enum {
    /* Over a megabyte of code, with constants that take more than 64 KB. */
    STEPS = 40000,
    CONSTANTS = 5000,
    WIDTH = 50,
    TURNS = 2,
    ROW_SIZE = IR_MAX_LANES * 4,
};

static uint32_t constant_of(uint32_t step) {
    return step % CONSTANTS * 0x9e3779b9U;
}

static ir_address row_at(ir_builder *builder, uint32_t row) {
    return (ir_address){ir_argument(builder, 0), IR_NONE, row * ROW_SIZE, true};
}

/* Each value is the sum of two earlier ones, and then has a constant mixed in. */
static void add_steps(ir_builder *builder) {
    ir_value values[WIDTH];
    for (uint32_t i = 0; i < WIDTH; i++) {
        values[i] = ir_load_lanes(builder, row_at(builder, i));
    }
    for (uint32_t i = 0; i < STEPS; i++) {
        ir_value sum = ir_binary(builder, IR_ADD, values[i % WIDTH], values[i * 7 % WIDTH]);
        values[i % WIDTH] = ir_binary_word(builder, IR_XOR, sum, constant_of(i));
    }
    for (uint32_t i = 0; i < WIDTH; i++) {
        ir_store_lanes(builder, row_at(builder, i), values[i]);
    }
}

/* The steps are in an `if` that its first turn skips, in a loop. */
static ir_program *long_program(void) {
    ir_builder *builder = ir_builder_create();
    ir_variable turn = ir_declare(builder, IR_TYPE_WORD, 1);
    ir_loop(builder);
    ir_if(builder, ir_binary(builder, IR_ULESS, ir_word(builder, 0), ir_get(builder, turn)));
    add_steps(builder);
    ir_end_if(builder);
    ir_set(builder, turn, ir_binary_word(builder, IR_ADD, ir_get(builder, turn), 1));
    ir_value limit = ir_field(builder, ir_argument(builder, 1), 0);
    ir_end_loop(builder, ir_binary(builder, IR_ULESS, ir_get(builder, turn), limit));
    return ir_finish(builder);
}

/* Returns the size of its scratch memory. */
static size_t run(ir_program *program, void *first, const void *second) {
    backend_code *code = backend_compile(program, &(backend_options){.kind = backend_best()});
    assert_non_null(code);
    size_t size = code->scratch_size;
    void *scratch = base_allocate_bulk(NULL, size);
    backend_run(code, first, second, NULL, scratch);
    base_free_bulk(scratch);
    backend_destroy(code);
    return size;
}

static void a_huge_routine_runs_and_reuses_its_slots(void **state) {
    (void)state;
    if (backend_best() == BACKEND_INTERPRETER) {
        skip();
    }
    uint32_t memory[WIDTH][IR_MAX_LANES] = {0};
    const uint32_t limit = TURNS + 1;
    assert_in_range(run(long_program(), memory, &limit), 1, 2 * WIDTH * ROW_SIZE);

    uint32_t expected[WIDTH] = {0};
    for (uint32_t i = 0; i < TURNS * STEPS; i++) {
        expected[i % WIDTH] = (expected[i % WIDTH] + expected[i * 7 % WIDTH]) ^ constant_of(i);
    }
    for (uint32_t i = 0; i < WIDTH; i++) {
        assert_int_equal(memory[i][backend_lanes(backend_best()) - 1], expected[i]);
    }
}

/* Each kind of load from `distance`, and a store of their sum just after it. */
static ir_program *distant_accesses(uint32_t distance) {
    ir_builder *builder = ir_builder_create();
    ir_address address = {.pointer = ir_argument(builder, 0), .displacement = distance};
    ir_value sum =
        ir_binary(builder, IR_ADD, ir_load(builder, address), ir_load_lanes(builder, address));
    address.offset = ir_load_lanes(builder, (ir_address){.pointer = ir_argument(builder, 1)});
    sum = ir_binary(builder, IR_ADD, sum, ir_load(builder, address));
    sum = ir_binary(builder, IR_ADD, sum, ir_load_quad(builder, address, 0));
    address.displacement += ROW_SIZE;
    ir_store(builder, address, sum, IR_NONE);
    return ir_finish(builder);
}

static void every_displacement_reaches_its_word(void **state) {
    (void)state;
    static const uint32_t distances[] = {3,        244,       257,      4092,  4097,
                                         16380,    16384,     65520,    65536, 0xff004,
                                         0xfffff0, 0x1000000, 0x1234567};
    const size_t size = 0x1240000;
    char *memory = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(memory, MAP_FAILED);
    uint32_t offsets[IR_MAX_LANES];
    for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
        offsets[lane] = lane * 4;
    }

    test_random random = {1};
    for (size_t i = 0; i < BASE_COUNT(distances); i++) {
        uint32_t words[2][IR_MAX_LANES] = {0};
        for (uint32_t lane = 0; lane < IR_MAX_LANES; lane++) {
            words[0][lane] = test_random_word(&random);
        }
        memcpy(memory + distances[i], words, sizeof words);
        run(distant_accesses(distances[i]), memory, offsets);
        memcpy(words[1], memory + distances[i] + ROW_SIZE, ROW_SIZE);
        for (uint32_t lane = 0; lane < backend_lanes(backend_best()); lane++) {
            assert_int_equal(words[1][lane], words[0][0] + 3 * words[0][lane]);
        }
    }
    munmap(memory, size);
}

static void a_prefetch_of_forbidden_memory_is_harmless(void **state) {
    (void)state;
    const size_t size = 4096;
    void *forbidden = mmap(NULL, size, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    assert_ptr_not_equal(forbidden, MAP_FAILED);
    ir_builder *builder = ir_builder_create();
    ir_prefetch(builder, (ir_address){.pointer = ir_argument(builder, 1)}, (uint32_t)size);
    ir_store_lanes(builder, row_at(builder, 0), ir_lane_index(builder));

    uint32_t lanes[IR_MAX_LANES] = {0};
    run(ir_finish(builder), lanes, forbidden);
    assert_int_equal(lanes[3], 3);
    munmap(forbidden, size);
}

/* So many values are alive at once that the last slots, and the frame, are over 64 KB away. */
static void slots_and_the_frame_may_be_far_away(void **state) {
    (void)state;
    enum {
        ROWS = 2500
    };
    static ir_value values[ROWS];
    static uint32_t memory[ROWS][IR_MAX_LANES];
    ir_builder *builder = ir_builder_create();
    ir_variable array = ir_declare(builder, IR_TYPE_WORD, IR_MAX_LANES);
    for (uint32_t i = 0; i < ROWS; i++) {
        memory[i][1] = i;
        values[i] = ir_load_lanes(builder, row_at(builder, i));
    }
    ir_set_element(builder, array, values[2], values[7]);
    ir_value seven =
        ir_get_element(builder, array, ir_binary(builder, IR_ADD, values[1], values[1]));
    for (uint32_t i = 0; i < ROWS; i++) {
        ir_store_lanes(builder, row_at(builder, i),
                       ir_binary(builder, IR_ADD, values[ROWS - 1 - i], seven));
    }

    assert_true(run(ir_finish(builder), memory, NULL) > 1 << 16);
    for (uint32_t i = 0; i < ROWS; i++) {
        assert_int_equal(memory[i][1], ROWS - 1 - i + 7);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_huge_routine_runs_and_reuses_its_slots),
        cmocka_unit_test(every_displacement_reaches_its_word),
        cmocka_unit_test(a_prefetch_of_forbidden_memory_is_harmless),
        cmocka_unit_test(slots_and_the_frame_may_be_far_away),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

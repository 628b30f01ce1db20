/* Offsets that are themselves loaded, which code generators read from where they came from. */
#include "backend/backend.h"
#include "base/memory.h"
#include "ir/builder.h"
#include "testing.h"

enum {
    TABLE_WORDS = 256,
    HOPS = 3,
};

/* Each hop loads a record of four offsets for each lane, and follows the one in `column`. */
static ir_program *chase(uint32_t column) {
    ir_builder *builder = ir_builder_create();
    ir_address address = {.pointer = ir_argument(builder, 0)};
    address.offset = ir_load_lanes(builder, address);
    for (uint32_t hop = 0; hop < HOPS; hop++) {
        ir_value rows[IR_QUAD_LANES];
        address.displacement = hop * 4;
        for (uint32_t lane = 0; lane < IR_QUAD_LANES; lane++) {
            rows[lane] = ir_load_quad(builder, address, lane);
        }
        ir_transpose(builder, rows, rows);
        address.offset = rows[column];
    }
    address.pointer = ir_argument(builder, 1);
    address.displacement = 0;
    ir_store(builder, address, ir_lane_index(builder), IR_NONE);
    return ir_finish(builder);
}

static void check_chase(backend_kind kind, const uint32_t *table, uint32_t column) {
    uint32_t expected[TABLE_WORDS];
    uint32_t actual[TABLE_WORDS];
    memset(expected, 0xff, sizeof expected);
    memset(actual, 0xff, sizeof actual);
    for (uint32_t lane = 0; lane < backend_lanes(kind); lane++) {
        uint32_t offset = table[lane];
        for (uint32_t hop = 0; hop < HOPS; hop++) {
            offset = table[offset / 4 + hop + column];
        }
        expected[offset / 4] = lane;
    }

    backend_code *code = backend_compile(chase(column), &(backend_options){.kind = kind});
    assert_non_null(code);
    void *scratch = base_allocate_bulk(NULL, code->scratch_size);
    backend_run(code, table, actual, NULL, scratch);
    assert_memory_equal(actual, expected, sizeof actual);
    base_free_bulk(scratch);
    backend_destroy(code);
}

static void transposed_offsets_lead_to_the_right_records(void **state) {
    (void)state;
    test_random random = {1};
    uint32_t table[TABLE_WORDS];
    for (uint32_t i = 0; i < TABLE_WORDS; i++) {
        table[i] = 4 * test_random_below(&random, TABLE_WORDS - HOPS - IR_QUAD_LANES);
    }
    for (backend_kind kind = 0; kind < BACKEND_KIND_COUNT; kind++) {
        for (uint32_t column = 0; column < IR_QUAD_LANES && backend_is_available(kind); column++) {
            check_chase(kind, table, column);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(transposed_offsets_lead_to_the_right_records),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

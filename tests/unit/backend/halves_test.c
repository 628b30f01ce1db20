/* Conversions of binary16 on every back end: each half, in either half of a word, and the floats
 * on both sides of every rounding boundary. */
#include "backend/backend.h"
#include "base/memory.h"
#include "ir/builder.h"
#include "testing.h"

#include <math.h>

enum {
    SIGN = 0x8000,
    HALF_INFINITY = 0x7c00,
    QUIET = 0x200,
    WORD_SIZE = 4,
};

typedef struct lanes {
    uint32_t word[IR_MAX_LANES], number[IR_MAX_LANES];
    uint32_t low[IR_MAX_LANES], high[IR_MAX_LANES], half[IR_MAX_LANES];
} lanes;

static backend_code *compile(backend_kind kind) {
    ir_builder *builder = ir_builder_create();
    ir_value base = ir_argument(builder, 0);
    ir_value word = ir_load_lanes(builder, (ir_address){.pointer = base});
    ir_value number =
        ir_load_lanes(builder, (ir_address){base, .displacement = offsetof(lanes, number)});
    const ir_value results[] = {
        ir_unary(builder, IR_HALF_TO_FLOAT, word),
        ir_unary(builder, IR_HALF_TO_FLOAT, ir_binary_word(builder, IR_SHIFT_RIGHT, word, 16)),
        ir_unary(builder, IR_FLOAT_TO_HALF, number),
    };
    for (uint32_t i = 0; i < BASE_COUNT(results); i++) {
        uint32_t row = (uint32_t)offsetof(lanes, low) + i * IR_MAX_LANES * WORD_SIZE;
        ir_store_lanes(builder, (ir_address){base, .displacement = row}, results[i]);
    }
    backend_code *code = backend_compile(ir_finish(builder), &(backend_options){.kind = kind});
    assert_non_null(code);
    return code;
}

/* Infinity counts as the next power of two, as it does in rounding. */
static float size_of(uint32_t half) {
    int exponent = (int)(half >> 10 & 31);
    return ldexpf((float)((half & 0x3ff) | (exponent ? 0x400 : 0)), base_max(exponent, 1) - 25);
}

static uint32_t float_of(uint32_t half) {
    uint32_t size = half & (SIGN - 1);
    uint32_t special = size == HALF_INFINITY ? 0x7f800000 : 0x7f800000 | (size | QUIET) << 13;
    return (half & SIGN) << 16 | (size < HALF_INFINITY ? base_float_bits(size_of(size)) : special);
}

/* A float `step` places from the middle of `half` and the next one, and what it rounds to. */
static uint32_t boundary_of(uint32_t half, int32_t step, uint32_t *rounded) {
    uint32_t size = half & (SIGN - 1);
    if (size >= HALF_INFINITY) {
        *rounded = size == HALF_INFINITY ? half : half | QUIET;
        return (half & SIGN) << 16 | 0x7f800000 | size << 13;
    }
    *rounded = half + (step == 0 ? half & 1 : step > 0);
    return (half & SIGN) << 16 | (base_float_bits((size_of(size) + size_of(size + 1)) / 2) + step);
}

static void check_from(const backend_code *code, uint32_t first, uint32_t count, int32_t step,
                       void *scratch) {
    lanes memory = {0};
    uint32_t rounded[IR_MAX_LANES];
    for (uint32_t i = 0; i < count; i++) {
        memory.word[i] = (first + i) | ~(first + i) << 16;
        memory.number[i] = boundary_of(first + i, step, &rounded[i]);
    }
    backend_run(code, &memory, NULL, NULL, scratch);
    for (uint32_t i = 0; i < count; i++) {
        assert_int_equal(memory.low[i], float_of(first + i));
        assert_int_equal(memory.high[i], float_of(~(first + i)));
        assert_int_equal(memory.half[i], rounded[i]);
    }
}

static void every_half_converts_exactly(void **state) {
    (void)state;
    for (backend_kind kind = 0; kind < BACKEND_KIND_COUNT; kind++) {
        if (!backend_is_available(kind)) {
            continue;
        }
        backend_code *code = compile(kind);
        void *scratch = base_allocate_bulk(NULL, code->scratch_size);
        for (uint32_t first = 0; first <= UINT16_MAX; first += backend_lanes(kind)) {
            for (int32_t step = -1; step <= 1; step++) {
                check_from(code, first, backend_lanes(kind), step, scratch);
            }
        }
        base_free_bulk(scratch);
        backend_destroy(code);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_half_converts_exactly),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

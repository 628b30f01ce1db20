#include "testing.h"

#include "base/arena.h"
#include "base/heap.h"
#include "base/memory.h"
#include "base/text.h"

static bool is_zero(const uint8_t *bytes, size_t size) {
    return !size || (!bytes[0] && memcmp(bytes, bytes + 1, size - 1) == 0);
}

static void bulk_memory_is_zero_and_aligned(void **state) {
    (void)state;
    for (size_t size = 1; size < 8 << 20; size *= 3) {
        for (int turn = 0; turn < 2; turn++) {
            uint8_t *bytes = base_allocate_bulk(NULL, size);
            assert_int_equal((uintptr_t)bytes % BASE_CACHE_LINE, 0);
            assert_true(is_zero(bytes, size));
            memset(bytes, 0xff, size);
            base_free_bulk(bytes);
        }
    }
}

static void a_budget_refuses_what_passes_its_limit(void **state) {
    (void)state;
    base_budget *budget = base_budget_create(10000);
    void *first = base_allocate_bulk(budget, 6000);
    assert_non_null(first);
    assert_null(base_allocate_bulk(budget, 6000));
    base_free_bulk(first);

    void *second = base_allocate_bulk(budget, 6000);
    assert_non_null(second);
    base_budget_release(budget);
    base_free_bulk(second);
}

static void sizes_that_overflow_are_refused(void **state) {
    (void)state;
    base_arena arena = {0};
    assert_null(base_allocate_array(SIZE_MAX / 2, 4));
    assert_null(base_allocate_bulk(NULL, SIZE_MAX - 8));
    assert_null(base_arena_array(&arena, SIZE_MAX / 2, 4));
    assert_null(base_arena_allocate(&arena, SIZE_MAX - 8));
}

static void an_arena_hands_out_zeros_after_a_reset(void **state) {
    (void)state;
    base_arena arena = {0};
    test_random random = {1};
    for (int round = 0; round < 20; round++) {
        for (int i = 0; i < 50; i++) {
            size_t size = test_random_below(&random, i % 10 ? 300 : 400000);
            uint8_t *bytes = base_arena_allocate(&arena, size);
            assert_true(is_zero(bytes, size));
            memset(bytes, 0xff, size);
        }
        base_arena_reset(&arena);
    }
    base_arena_free(&arena);
}

static void shares_of_a_heap_never_overlap(void **state) {
    static uint8_t bytes[8 * BASE_HEAP_SHARE_SIZE];
    (void)state;
    base_heap heap = {.bytes = bytes, .size = sizeof bytes};
    base_heap_share shares[2] = {{.heap = &heap}, {.heap = &heap}};
    size_t total = 0;
    for (size_t i = 0;; i++) {
        size_t size = 100 + i % 7 * 300;
        uint8_t *taken = base_heap_allocate(&shares[i % 2], size);
        if (!taken) {
            break;
        }
        assert_true(taken + size <= bytes + sizeof bytes && is_zero(taken, size));
        memset(taken, 1, size);
        total += size;
    }
    assert_true(total > sizeof bytes / 2);
}

static void text_grows_as_it_is_printed(void **state) {
    (void)state;
    base_text text = {0};
    assert_string_equal(base_text_string(&text), "");
    base_text_append(&text, "100%d of", 5);
    base_text_print(&text, " %s %d", "and", 42);
    assert_string_equal(base_text_string(&text), "100%d and 42");
    base_text_free(&text);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(bulk_memory_is_zero_and_aligned),
        cmocka_unit_test(a_budget_refuses_what_passes_its_limit),
        cmocka_unit_test(sizes_that_overflow_are_refused),
        cmocka_unit_test(an_arena_hands_out_zeros_after_a_reset),
        cmocka_unit_test(shares_of_a_heap_never_overlap),
        cmocka_unit_test(text_grows_as_it_is_printed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

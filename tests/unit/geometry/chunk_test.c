#include "testing.h"

#include "base/memory.h"
#include "geometry/chunk.h"

enum {
    INDEX_COUNT = 100,
    BUDGET = 16,
    RESTART = 255,
};

/* Another thread may write to the element buffer while a batch runs, and so may a shader. */
static void a_restart_that_appears_between_cuts_keeps_pieces_in_range(void **state) {
    (void)state;
    static uint8_t indices[INDEX_COUNT + ROUTINE_READ_SLACK];
    static geometry_chunk chunk;
    static const routine_layout layout;
    const geometry_state plain = {.layout = &layout, .weight = 1};
    geometry_draw *draw = base_allocate(sizeof *draw + sizeof(geometry_range));
    *draw = (geometry_draw){.state = &plain,
                            .shape = geometry_shape_of(GEOMETRY_TRIANGLE_STRIP, 0, false),
                            .index_size = 1,
                            .restarts = true,
                            .restart_index = RESTART,
                            .instance_count = 1,
                            .range_count = 1};
    draw->ranges[0] = (geometry_range){.indices = indices, .count = INDEX_COUNT};

    for (geometry_cursor cursor = {.draw = draw}; cursor.draw;) {
        geometry_cut_chunk(&cursor, BUDGET, BASE_CHOOSE_KERNEL(geometry_indices, BASE_PORTABLE),
                           &chunk);
        for (uint32_t i = 0; i < chunk.piece_count; i++) {
            const geometry_piece *piece = &chunk.pieces[i];
            assert_true(piece->start.primitive + piece->primitive_count + 2 <= piece->run_length);
            assert_true(piece->start.run_start + piece->run_length <= INDEX_COUNT);
        }
        indices[BUDGET] = RESTART;
    }
    base_free(draw);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_restart_that_appears_between_cuts_keeps_pieces_in_range),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "raster/state.h"

raster_depth_test raster_depth_test_for(routine_compare compare) {
    /* The differences that pass, as a first and a count, going round from 2^32 to 0. */
    enum {
        HALF = 1 << 30
    };
    static const struct {
        int32_t first;
        uint32_t count;
    } ranges[] = {
        [ROUTINE_NEVER] = {0, 0},
        [ROUTINE_LESS] = {-HALF, HALF},
        [ROUTINE_EQUAL] = {0, 1},
        [ROUTINE_LESS_EQUAL] = {-HALF, HALF + 1},
        [ROUTINE_GREATER] = {1, HALF},
        [ROUTINE_NOT_EQUAL] = {1, UINT32_MAX},
        [ROUTINE_GREATER_EQUAL] = {0, HALF + 1},
        [ROUTINE_ALWAYS] = {INT32_MIN, UINT32_MAX},
    };
    uint32_t sign = 0x80000000U;
    return (raster_depth_test){(int32_t)(sign - (uint32_t)ranges[compare].first),
                               (int32_t)(sign + ranges[compare].count)};
}

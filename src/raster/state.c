/* Turns comparisons and stencil operations into numbers, which coverage uses with no branch. */
#include "raster/state.h"

enum {
    HALF_RANGE = 1 << 30,
    STENCIL_MAXIMUM = 0xff,
    NO_STOP = -1,
};

raster_comparison raster_comparison_for(routine_compare compare) {
    /* The differences that pass, as a first and a count, going round from 2^32 to 0. */
    static const struct {
        int32_t first;
        uint32_t count;
        int32_t sign_bias;
    } ranges[] = {
        [ROUTINE_NEVER] = {0, 0, HALF_RANGE},
        [ROUTINE_LESS] = {-HALF_RANGE, HALF_RANGE, 0},
        [ROUTINE_EQUAL] = {0, 1, 0},
        [ROUTINE_LESS_EQUAL] = {-HALF_RANGE, HALF_RANGE + 1, -1},
        [ROUTINE_GREATER] = {1, HALF_RANGE, INT32_MAX},
        [ROUTINE_NOT_EQUAL] = {1, UINT32_MAX, 0},
        [ROUTINE_GREATER_EQUAL] = {0, HALF_RANGE + 1, INT32_MIN},
        [ROUTINE_ALWAYS] = {INT32_MIN, UINT32_MAX, -HALF_RANGE},
    };
    uint32_t sign = 0x80000000U;
    return (raster_comparison){
        .bias = (int32_t)(sign - (uint32_t)ranges[compare].first),
        .limit = (int32_t)(sign + ranges[compare].count),
        .sign_bias = ranges[compare].sign_bias,
        .is_ordering = compare != ROUTINE_EQUAL && compare != ROUTINE_NOT_EQUAL,
    };
}

raster_stencil_face raster_stencil_face_for(routine_stencil_face face, routine_stencil_data data) {
    const raster_stencil_operation operations[] = {
        [ROUTINE_STENCIL_KEEP] = {1, 0, NO_STOP},
        [ROUTINE_STENCIL_ZERO] = {0, 0, NO_STOP},
        [ROUTINE_STENCIL_REPLACE] = {0, (int32_t)data.reference, NO_STOP},
        [ROUTINE_STENCIL_INCREMENT] = {1, 1, STENCIL_MAXIMUM},
        [ROUTINE_STENCIL_DECREMENT] = {1, -1, 0},
        [ROUTINE_STENCIL_INVERT] = {-1, STENCIL_MAXIMUM, NO_STOP},
        [ROUTINE_STENCIL_INCREMENT_WRAP] = {1, 1, NO_STOP},
        [ROUTINE_STENCIL_DECREMENT_WRAP] = {1, -1, NO_STOP},
    };
    return (raster_stencil_face){
        .test = raster_comparison_for(face.compare),
        .masked_reference = (int32_t)(data.reference & data.compare_mask),
        .compare_mask = (int32_t)data.compare_mask,
        .write_mask = routine_writes_stencil(face) ? (int32_t)data.write_mask : 0,
        .on_stencil_fail = operations[face.on_stencil_fail],
        .on_depth_fail = operations[face.on_depth_fail],
        .on_pass = operations[face.on_pass],
    };
}

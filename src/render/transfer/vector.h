/* 128-bit vectors, which every target has. They may be loaded from and stored to any address. */
#pragma once

#include "base/basics.h"

#define RENDER_VECTOR __attribute__((vector_size(16), aligned(1), may_alias))

typedef uint64_t render_pairs RENDER_VECTOR;
typedef uint32_t render_words RENDER_VECTOR;
typedef int32_t render_integers RENDER_VECTOR;
typedef uint16_t render_halves RENDER_VECTOR;
typedef float render_floats RENDER_VECTOR;

/* The mean of each four bytes in the same place, rounded half up. */
BASE_INLINE render_words render_average_bytes(render_words a, render_words b, render_words c,
                                              render_words d) {
    render_halves high = ((render_halves)a >> 8) + ((render_halves)b >> 8) +
                         ((render_halves)c >> 8) + ((render_halves)d >> 8);
    /* Summing whole halves and taking the high bytes off again saves masking each. */
    render_halves low =
        (render_halves)a + (render_halves)b + (render_halves)c + (render_halves)d - (high << 8);
    return (render_words)((low + 2) >> 2 | (high + 2) >> 2 << 8);
}

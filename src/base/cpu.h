/* What the processor can do, and its floating-point mode. Any thread may call. */
#pragma once

#include "base/basics.h"

/* Each level includes those before it. */
typedef enum base_instruction_set {
    BASE_PORTABLE,
    BASE_AVX2,   /* With FMA, F16C, BMI1, BMI2 and POPCNT. */
    BASE_AVX512, /* F, DQ, BW and VL. */
} base_instruction_set;

base_instruction_set base_cpu_instruction_set(void);

/* The processors that this process may keep busy, by its affinity and its cgroup's quota. */
uint32_t base_cpu_count(void);

/* Sets the mode that all of softgl's arithmetic assumes (round to nearest, denormals kept, no
 * traps), and returns the caller's for base_float_mode_leave. */
typedef uint64_t base_float_mode;
base_float_mode base_float_mode_enter(void);
void base_float_mode_leave(base_float_mode mode);

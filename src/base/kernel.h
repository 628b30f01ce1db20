/* Declares and chooses among the builds of a function in a *_kernel.c file: see base/simd.h. */
#pragma once

#include "base/cpu.h"

#if defined(__x86_64__)
#define BASE_DECLARE_KERNEL(type, name) type name##_portable, name##_avx2, name##_avx512
#define BASE_CHOOSE_KERNEL(name, set) \
    ((set) == BASE_AVX512 ? &name##_avx512 : (set) == BASE_AVX2 ? &name##_avx2 : &name##_portable)
#else
#define BASE_DECLARE_KERNEL(type, name) type name##_portable
#define BASE_CHOOSE_KERNEL(name, set) ((void)(set), &name##_portable)
#endif

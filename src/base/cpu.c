#include "base/cpu.h"

#include <sched.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#if defined(__x86_64__)
#include <cpuid.h>
#include <stdatomic.h>
#include <xmmintrin.h>

enum {
    DEFAULT_MXCSR = 0x1f80,
    MXCSR_STATUS_FLAGS = 0x3f,
};

/* Clang's __builtin_cpu_supports does not know this one. */
static bool has_f16c(void) {
    unsigned eax, ebx, ecx, edx;
    return __get_cpuid(1, &eax, &ebx, &ecx, &edx) && ecx & bit_F16C;
}

static base_instruction_set detect(void) {
    __builtin_cpu_init();
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("fma") ||
        !__builtin_cpu_supports("bmi") || !__builtin_cpu_supports("bmi2") ||
        !__builtin_cpu_supports("popcnt") || !has_f16c()) {
        return BASE_PORTABLE;
    }
    bool has_avx512 = __builtin_cpu_supports("avx512f") && __builtin_cpu_supports("avx512dq") &&
                      __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512vl");
    return has_avx512 ? BASE_AVX512 : BASE_AVX2;
}

/* Remembered, since cpuid traps in a virtual machine. */
base_instruction_set base_cpu_instruction_set(void) {
    static atomic_int known = -1;
    int set = atomic_load_explicit(&known, memory_order_relaxed);
    if (set < 0) {
        set = (int)detect();
        atomic_store_explicit(&known, set, memory_order_relaxed);
    }
    return (base_instruction_set)set;
}

base_float_mode base_float_mode_enter(void) {
    uint32_t mode = _mm_getcsr();
    if ((mode & ~MXCSR_STATUS_FLAGS) != DEFAULT_MXCSR) {
        _mm_setcsr(DEFAULT_MXCSR);
    }
    return mode;
}

/* Writing the value that is already there costs less than reading it to find out. */
void base_float_mode_leave(base_float_mode mode) {
    _mm_setcsr((uint32_t)mode);
}

#elif defined(__aarch64__)

base_instruction_set base_cpu_instruction_set(void) {
    return BASE_PORTABLE;
}

/* The mode is FPCR, with the status flags of FPSR above it. Writing either is slow. */
static base_float_mode read_mode(void) {
    uint64_t control, status;
    __asm__ volatile("mrs %0, fpcr\n\tmrs %1, fpsr" : "=r"(control), "=r"(status) : : "memory");
    return control | status << 32;
}

static void write_control(uint64_t control) {
    __asm__ volatile("msr fpcr, %0" : : "r"(control) : "memory");
}

base_float_mode base_float_mode_enter(void) {
    base_float_mode mode = read_mode();
    if (mode & UINT32_MAX) {
        write_control(0);
    }
    return mode;
}

void base_float_mode_leave(base_float_mode mode) {
    base_float_mode changes = read_mode() ^ mode;
    if (changes & UINT32_MAX) {
        write_control(mode & UINT32_MAX);
    }
    if (changes >> 32) {
        __asm__ volatile("msr fpsr, %0" : : "r"(mode >> 32) : "memory");
    }
}

#else
#include <fenv.h>

base_instruction_set base_cpu_instruction_set(void) {
    return BASE_PORTABLE;
}

base_float_mode base_float_mode_enter(void) {
    int rounding = fegetround();
    fesetround(FE_TONEAREST);
    return (base_float_mode)rounding;
}

void base_float_mode_leave(base_float_mode mode) {
    fesetround((int)mode);
}
#endif

/* Reads the first two numbers of a file. What is missing, or is a word such as "max", is zero. */
static void read_numbers(const char *path, long numbers[2]) {
    char line[64] = "";
    FILE *file = fopen(path, "re");
    if (file) {
        if (!fgets(line, sizeof line, file)) {
            line[0] = '\0';
        }
        fclose(file);
    }
    char *end;
    numbers[0] = strtol(line, &end, 10);
    numbers[1] = strtol(end, NULL, 10);
}

/* In whole processors, rounded up, or zero where there is no quota. */
static long cgroup_quota(void) {
    long numbers[2];
    read_numbers("/sys/fs/cgroup/cpu.max", numbers);
    long quota = numbers[0];
    long period = numbers[1];
    if (quota <= 0) {
        read_numbers("/sys/fs/cgroup/cpu/cpu.cfs_quota_us", numbers);
        quota = numbers[0];
        read_numbers("/sys/fs/cgroup/cpu/cpu.cfs_period_us", numbers);
        period = numbers[0];
    }
    return quota > 0 && period > 0 ? (quota + period - 1) / period : 0;
}

uint32_t base_cpu_count(void) {
    cpu_set_t allowed;
    long count = sched_getaffinity(0, sizeof allowed, &allowed) == 0
                     ? CPU_COUNT(&allowed)
                     : sysconf(_SC_NPROCESSORS_ONLN);
    long quota = cgroup_quota();
    if (quota && quota < count) {
        count = quota;
    }
    return count > 0 ? (uint32_t)count : 1;
}

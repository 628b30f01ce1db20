/* The reports that SOFTGL_DEBUG asks for. Without one of these the library prints nothing. */
#pragma once

typedef enum base_debug_flag {
    BASE_DEBUG_ERRORS = 1 << 0,   /* "errors": each GL error and its cause. */
    BASE_DEBUG_IR = 1 << 1,       /* "ir": each routine's IR. */
    BASE_DEBUG_ASSEMBLY = 1 << 2, /* "asm": each routine's machine code. */
    BASE_DEBUG_PERF = 1 << 3,     /* "perf": a map that names JIT code for Linux perf. */
} base_debug_flag;

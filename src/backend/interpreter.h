/* The portable back end: it runs each operation over 16 lanes in C. Any thread may call. */
#pragma once

#include "backend/backend.h"

enum {
    BACKEND_INTERPRETER_LANES = 16,
};

/* The program is vectorised for that many lanes. Returns NULL when memory runs out. */
backend_code *backend_interpreter_compile(const ir_program *program);

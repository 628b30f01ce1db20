/* The AVX2 and AVX-512 back ends: selection, the shared register allocator, then emission.
 * They build on every architecture, and any thread may call. */
#pragma once

#include "backend/backend.h"

/* `options->kind` is BACKEND_AVX2 or BACKEND_AVX512, and the program is vectorised for it. Returns
 * NULL if memory runs out or executable memory is refused. */
backend_code *backend_x86_compile(const ir_program *vectorised, const backend_options *options);

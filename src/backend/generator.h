/* What the code generators have in common. Each is selection, the shared register allocator and an
 * emitter, and builds on every architecture. Any thread may call. */
#pragma once

#include "backend/backend.h"
#include "backend/machine.h"

/* The program is vectorised for the target's registers. The routine lives in `arena`, which must
 * jump when memory runs out, and has no bytes if it is too long for the target's jumps. `listing`
 * may be NULL. */
typedef machine_routine backend_generator(const ir_program *program, base_arena *arena,
                                          base_text *listing);

/* Returns NULL if memory runs out or executable memory is refused. */
backend_code *backend_generate(backend_generator *generate, const ir_program *program,
                               const backend_options *options);

/* Memory that holds machine code. It is never writable and executable at once. Any thread may
 * call. */
#pragma once

#include "backend/backend.h"

/* Whether the system lets this process make executable memory. */
bool backend_executable_memory_works(void);

/* Copies position-independent code, which starts with its entry point, to the start of a page.
 * Returns NULL if memory runs out or is refused. */
backend_code *backend_make_executable(const uint8_t *bytes, size_t size, size_t scratch_size,
                                      const backend_options *options);

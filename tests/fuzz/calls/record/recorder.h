/* What the generated stand-ins for the entry points call. */
#pragma once

#include "fuzz/calls/table.h"

/* Before a call. Returns the real function. */
softgl_proc recorder_begin(uint32_t entry, const table_word *words);
void recorder_end(uint32_t entry, const table_word *words, int64_t result);

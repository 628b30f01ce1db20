/* Watches every draw on its way to the renderer, whether it comes from a call, a list or a buffer.
 * The linker sends them here. A draw beyond the run's share of work fails as if memory ran out. */
#pragma once

#include "fuzz/calls/transcript.h"
#include "render/context.h"

/* Closes the transcript when a draw does what the promise of the same pixels leaves out. With
 * `allows_cells`, textures get the copies (render/cells.h) that a memory limit would deny them. */
void draws_begin(transcript *results, bool allows_cells, bool drops_all);
/* Adds the images that were drawn to. Returns whether there was a draw. */
bool draws_end(render_context *renderer);

/* The pixel transfer operations on indices, which only this folder's calls have. */
#pragma once

#include "gl/legacy/pixel/state.h"

static inline const gl_pixel_map *gl_pixel_map_of(const gl_pixel_state *state, GLenum name) {
    return &state->maps[name - GL_PIXEL_MAP_I_TO_I];
}

/* Turns colour indices, as `layout` unpacks them into the first word, into colours. */
void gl_look_up_indices(const gl_pixel_state *state, const format_layout *layout,
                        format_color *colors, uint32_t count);

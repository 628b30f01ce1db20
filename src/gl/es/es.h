/* What OpenGL ES forbids that OpenGL allows. Each function passes everything in other profiles. */
#pragma once

#include "gl/entry/prototypes.h"
#include "render/draw.h"

/* Whether this is OpenGL ES, and the enum is one of those that only OpenGL has. */
bool gl_es_lacks(const gl_context *context, GLenum name);

/* A bit for each mode that transform feedback leaves OpenGL ES to draw now. */
uint32_t gl_es_modes(const gl_context *context, bool is_indexed);

/* Counts an array draw against the room left for transform feedback, or reports that it is more. */
bool gl_es_reserve_capture(gl_context *context, const render_draw_call *call,
                           const render_range *ranges, uint32_t range_count,
                           uint32_t instance_count);

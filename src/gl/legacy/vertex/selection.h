/* Selection and feedback: the render modes in which primitives are reported and not drawn. One
 * context's, on its thread. */
#pragma once

#include "gl/legacy/state.h"
#include "render/state.h"

/* The caller's array. `used` goes on counting past its end. */
typedef struct gl_report_buffer {
    void *words;
    GLsizei size;
    size_t used;
    bool is_given;
} gl_report_buffer;

typedef struct gl_selection {
    gl_report_buffer hits, feedback;
    GLenum feedback_type;

    GLuint names[GL_LIMIT_NAME_DEPTH];
    uint32_t name_count;
    GLint hit_count;
    bool has_hit;
    float nearest, farthest;
} gl_selection;

gl_selection *gl_selection_create(void);

/* What the next draw's primitives are shown to, or NULL if they are drawn. */
render_observer *gl_choose_observer(const gl_context *context);
render_observer gl_observe_raster_position;

/* x, y and z in the first viewport, and w as it is. */
void gl_window_coordinates(const gl_context *context, const float *slots, float window[4]);
/* It counts only in selection mode. */
void gl_note_hit(gl_context *context, float depth);

/* Linked shaders, and the routines compiled from them. Contexts on several threads may share one.
 */
#pragma once

#include "ir/shader.h"

enum {
    RENDER_MAX_FEEDBACK_BUFFERS = 4,
    /* As a captured slot: the buffer's word is passed over. As an input's source: it reads zero. */
    RENDER_NO_SLOT = UINT16_MAX,
};

typedef struct render_program render_program;

typedef struct render_program_source {
    const ir_shader *stages[IR_STAGE_COUNT]; /* NULL where absent. A vertex shader is needed, and
                                                with a control shader an evaluation shader. */
    /* For a stage that was linked apart from the one before it: for each of its IR_SLOT_COUNT input
     * slots, the output slot that feeds it. Otherwise NULL, and the slots are the same. */
    const uint16_t *input_sources[IR_STAGE_COUNT];
    /* The slots of the last vertex stage that each feedback buffer receives. */
    struct {
        const uint16_t *slots;
        uint32_t slot_count;
        uint32_t stream;
    } feedback[RENDER_MAX_FEEDBACK_BUFFERS];
    bool is_observed; /* An observer will want its vertices' positions. */
} render_program_source;

/* Copies what it needs. NULL when memory runs out. */
render_program *render_program_create(const render_program_source *source);
/* A bit for each attribute location that it reads. */
uint32_t render_program_attributes(const render_program *program);
render_program *render_program_retain(render_program *program);
void render_program_release(render_program *program);

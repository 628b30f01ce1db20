/* Turns the renderer's notes of overruns and of cancelling into warnings. */
#include "gl/draw/stopping.h"

static const char stage_names[IR_STAGE_COUNT][24] = {
    [IR_STAGE_VERTEX] = "vertex",
    [IR_STAGE_CONTROL] = "tessellation control",
    [IR_STAGE_EVALUATION] = "tessellation evaluation",
    [IR_STAGE_GEOMETRY] = "geometry",
    [IR_STAGE_FRAGMENT] = "fragment",
};

void gl_report_stopped_draws(gl_context *context) {
    if (render_is_cancelled(context->renderer) && !context->draw.has_warned_of_cancel) {
        context->draw.has_warned_of_cancel = true;
        gl_fail(context, DRAW_CANCELLED);
    }
    for (uint32_t rest = render_take_overruns(context->renderer); rest; rest &= rest - 1) {
        gl_fail(context, DRAW_LOOP_STOPPED, stage_names[__builtin_ctz(rest)],
                render_options_of(context->renderer)->loop_budget);
    }
}

bool gl_resume(gl_context *context) {
    context->draw.has_warned_of_cancel = false;
    return render_resume(context->renderer);
}

/* Clears (section 4.2.3). Each call says what it would clear, and one path applies the masks and
 * the scissor. */
#include "gl/context.h"

#include "render/draw.h"

typedef struct clear_request {
    uint32_t draw_buffers; /* A bit for each. */
    bool has_depth, has_stencil;
    format_color color;
    GLfloat depth;
    GLint stencil;
} clear_request;

GL_LOCK_FREE void gl_clear_color(gl_context *context, GLfloat red, GLfloat green, GLfloat blue,
                                 GLfloat alpha) {
    context->image.clear_color = (format_color){.floats = {red, green, blue, alpha}};
}

GL_LOCK_FREE void gl_clear_color_ii_ext(gl_context *context, GLint red, GLint green, GLint blue,
                                        GLint alpha) {
    context->image.clear_color = (format_color){.integers = {red, green, blue, alpha}};
}

GL_LOCK_FREE void gl_clear_color_iui_ext(gl_context *context, GLuint red, GLuint green, GLuint blue,
                                         GLuint alpha) {
    context->image.clear_color = (format_color){.words = {red, green, blue, alpha}};
}

GL_LOCK_FREE void gl_clear_depth(gl_context *context, GLdouble depth) {
    context->image.clear_depth = gl_saturate(depth);
}

GL_LOCK_FREE void gl_clear_depthf(gl_context *context, GLfloat d) {
    gl_clear_depth(context, d);
}

GL_LOCK_FREE void gl_clear_stencil(gl_context *context, GLint s) {
    context->image.clear_stencil = s;
}

static render_clear_call describe_clear(const gl_context *context, const clear_request *request) {
    const gl_output_state *output = &context->output;
    render_clear_call call = {
        .scissor = gl_scissor_rectangle(&context->raster),
        .color = request->color,
        .converts_srgb = output->converts_srgb,
        .clears_depth = request->has_depth && output->writes_depth,
        .depth = gl_saturate(request->depth),
        .stencil_mask = request->has_stencil ? (uint8_t)output->stencil[0].write_mask : 0,
        .stencil = (uint8_t)request->stencil,
    };
    for (uint32_t index = 0; index < IR_MAX_COLORS; index++) {
        call.color_masks[index] =
            request->draw_buffers >> index & 1 ? output->color_masks[index] : 0;
    }
    return call;
}

static void clear(gl_context *context, const clear_request *request) {
    const gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_DRAW);
    gl_framebuffer_shape shape;
    render_framebuffer surfaces = {0};
    if (!gl_check_complete(context, framebuffer, &shape) || context->raster.discards ||
        context->queries.skips_rendering ||
        !gl_framebuffer_describe(context, framebuffer, &shape, &surfaces)) {
        return;
    }
    render_clear_call call = describe_clear(context, request);
    call.reaches_last_layer = shape.is_layered;
    render_clear(context->renderer, &surfaces, &call);
}

void gl_clear(gl_context *context, GLbitfield mask) {
    GLbitfield accumulation =
        context->profile == GL_PROFILE_COMPATIBILITY ? GL_ACCUM_BUFFER_BIT : 0;
    if (!gl_check_buffer_mask(context, mask & ~accumulation)) {
        return;
    }
    if (mask & accumulation) {
        gl_clear_accumulation(context);
    }
    clear_request request = {
        .draw_buffers = mask & GL_COLOR_BUFFER_BIT ? UINT32_MAX : 0,
        .has_depth = mask & GL_DEPTH_BUFFER_BIT,
        .has_stencil = mask & GL_STENCIL_BUFFER_BIT,
        .color = context->image.clear_color,
        .depth = context->image.clear_depth,
        .stencil = context->image.clear_stencil,
    };
    clear(context, &request);
}

static bool check_draw_buffer(gl_context *context, GLint draw_buffer, GLuint count) {
    return gl_check_not_negative(context, "drawbuffer", draw_buffer) &&
           gl_check_index(context, "drawbuffer", draw_buffer, count);
}

/* `other` is what the call can clear besides a colour buffer. */
static void clear_buffer(gl_context *context, GLenum buffer, GLenum other, GLint draw_buffer,
                         const void *value) {
    if (buffer != GL_COLOR && buffer != other) {
        gl_fail(context, BAD_ENUM, "buffer", buffer);
        return;
    }
    if (!check_draw_buffer(context, draw_buffer, buffer == GL_COLOR ? IR_MAX_COLORS : 1) ||
        !gl_check_pointer(context, "value", value)) {
        return;
    }

    clear_request request = {.has_depth = buffer == GL_DEPTH, .has_stencil = buffer == GL_STENCIL};
    if (request.has_depth) {
        memcpy(&request.depth, value, sizeof request.depth);
    } else if (request.has_stencil) {
        memcpy(&request.stencil, value, sizeof request.stencil);
    } else {
        request.draw_buffers = 1U << draw_buffer;
        memcpy(&request.color, value, sizeof request.color);
    }
    clear(context, &request);
}

void gl_clear_bufferfv(gl_context *context, GLenum buffer, GLint drawbuffer, const GLfloat *value) {
    clear_buffer(context, buffer, GL_DEPTH, drawbuffer, value);
}

void gl_clear_bufferiv(gl_context *context, GLenum buffer, GLint drawbuffer, const GLint *value) {
    clear_buffer(context, buffer, GL_STENCIL, drawbuffer, value);
}

void gl_clear_bufferuiv(gl_context *context, GLenum buffer, GLint drawbuffer, const GLuint *value) {
    clear_buffer(context, buffer, GL_COLOR, drawbuffer, value);
}

void gl_clear_bufferfi(gl_context *context, GLenum buffer, GLint drawbuffer, GLfloat depth,
                       GLint stencil) {
    clear_request request = {
        .has_depth = true, .has_stencil = true, .depth = depth, .stencil = stencil};
    if (buffer != GL_DEPTH_STENCIL) {
        gl_fail(context, BAD_ENUM, "buffer", buffer);
    } else if (check_draw_buffer(context, drawbuffer, 1)) {
        clear(context, &request);
    }
}

/* The life of a context's image state, and the parts of it that glGet computes. */
#include "gl/context.h"

bool gl_image_state_start(gl_context *context) {
    gl_image_state *state = &context->image;
    state->clear_depth = 1;
    state->stores[GL_DIRECTION_UNPACK].alignment = 4;
    state->stores[GL_DIRECTION_PACK].alignment = 4;
    state->read_clamping = GL_FIXED_ONLY;
    gl_reset_image_units(context, NULL);

    for (ir_texture_target target = 0; target < IR_TEXTURE_TARGET_COUNT; target++) {
        state->default_textures[target] = gl_texture_allocate(target);
        state->proxies[target] = gl_texture_allocate(target);
        if (!state->default_textures[target] || !state->proxies[target]) {
            return false;
        }
    }
    return true;
}

void gl_image_state_free(gl_context *context) {
    gl_image_state *state = &context->image;
    gl_image_set_drawables(context, NULL, NULL);
    gl_object_release(state->framebuffers[GL_ROLE_DRAW]);
    gl_object_release(state->framebuffers[GL_ROLE_READ]);
    gl_object_release(state->renderbuffer);

    for (ir_texture_target target = 0; target < IR_TEXTURE_TARGET_COUNT; target++) {
        gl_object_release(state->default_textures[target]);
        gl_object_release(state->proxies[target]);
    }
    for (uint32_t unit = 0; unit < GLSL_IMAGE_UNITS; unit++) {
        gl_object_release(state->image_units[unit].texture);
    }
    for (uint32_t unit = 0; unit < GL_LIMIT_TEXTURE_UNITS; unit++) {
        gl_object_release(state->units[unit].sampler);
        for (ir_texture_target target = 0; target < IR_TEXTURE_TARGET_COUNT; target++) {
            gl_object_release(state->units[unit].textures[target]);
        }
    }
}

static bool give(gl_value *value, int64_t integer) {
    value->integers[0] = integer;
    return true;
}

bool gl_get_texture_unit(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)index;
    GLuint active = context->image.active_unit;
    const gl_texture_unit *unit = &context->image.units[active];
    for (ir_texture_target target = 0; target < IR_TEXTURE_TARGET_COUNT; target++) {
        if (gl_targets[target].binding == name) {
            return give(value, gl_object_name(unit->textures[target]));
        }
    }
    return give(value,
                name == GL_SAMPLER_BINDING ? gl_object_name(unit->sampler) : GL_TEXTURE0 + active);
}

bool gl_get_buffer_texture(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)index;
    const gl_texture *texture = gl_active_texture_of(context, IR_TEXTURE_BUFFER);
    return give(value, name == GL_TEXTURE_BUFFER_FORMAT_ARB ? texture->images[0].shape.format->name
                                                            : gl_object_name(texture->buffer));
}

static uint32_t samples_of(const gl_framebuffer *framebuffer) {
    gl_framebuffer_shape shape;
    gl_framebuffer_status(framebuffer, &shape);
    return shape.samples;
}

bool gl_get_framebuffer_state(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)index;
    const gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_DRAW);
    switch (name) {
    case GL_READ_BUFFER:
        return give(value, gl_bound_framebuffer(context, GL_ROLE_READ)->read_buffer);
    case GL_DOUBLEBUFFER:
        return give(value, framebuffer->is_double_buffered);
    case GL_SAMPLES:
        return give(value, samples_of(framebuffer));
    case GL_SAMPLE_BUFFERS:
        return give(value, samples_of(framebuffer) != 0);
    case GL_DRAW_BUFFER:
        return give(value, framebuffer->draw_buffers[0]);
    default:
        return give(value, framebuffer->draw_buffers[name - GL_DRAW_BUFFER0]);
    }
}

static bool is_float(const gl_format *format) {
    return gl_format_type(format, GL_COMPONENT_RED) == GL_FLOAT;
}

static bool draws_to_any(const gl_framebuffer *framebuffer, bool (*test)(const gl_format *format)) {
    for (uint32_t index = 0; index < IR_MAX_COLORS; index++) {
        GLenum buffer = framebuffer->draw_buffers[index];
        if (test(gl_attachment_format(gl_color_attachment(framebuffer, buffer)))) {
            return true;
        }
    }
    return false;
}

/* What some extensions ask about the draw buffers. */
bool gl_get_color_kind(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)index;
    const gl_framebuffer *framebuffer = gl_bound_framebuffer(context, GL_ROLE_DRAW);
    if (name == GL_RGBA_INTEGER_MODE_EXT) {
        return give(value, draws_to_any(framebuffer, gl_format_is_integer));
    }
    if (name == GL_RGBA_FLOAT_MODE_ARB) {
        return give(value, draws_to_any(framebuffer, is_float));
    }
    if (name == GL_FRAMEBUFFER_SRGB_CAPABLE_EXT) {
        return give(value, draws_to_any(framebuffer, gl_format_is_srgb));
    }

    const gl_format *format =
        gl_attachment_format(gl_color_attachment(framebuffer, framebuffer->draw_buffers[0]));
    value->count = 4;
    for (gl_component component = 0; component < 4; component++) {
        bool is_luminance = format && component != GL_COMPONENT_ALPHA &&
                            (format->base == GL_LUMINANCE || format->base == GL_LUMINANCE_ALPHA);
        format_channel channel =
            gl_format_channel(format, is_luminance ? GL_COMPONENT_RED : component);
        value->integers[component] = channel.number == FORMAT_SNORM ||
                                     channel.number == FORMAT_SINT ||
                                     (channel.number == FORMAT_FLOAT && channel.bits >= 16);
    }
    return true;
}

void gl_get_multisamplefv(gl_context *context, GLenum pname, GLuint index, GLfloat *val) {
    /* The standard pattern, which the rasteriser uses. */
    static const GLfloat positions[GL_LIMIT_SAMPLES][2] = {
        {0.375F, 0.125F}, {0.875F, 0.375F}, {0.125F, 0.625F}, {0.625F, 0.875F}};
    uint32_t samples = samples_of(gl_bound_framebuffer(context, GL_ROLE_DRAW));
    if (pname != GL_SAMPLE_POSITION) {
        gl_fail(context, BAD_ENUM, "pname", pname);
    } else if (gl_check_index(context, "index", index, samples) &&
               gl_check_pointer(context, "val", val)) {
        memcpy(val, positions[index], sizeof positions[index]);
    }
}

/* glTexParameter and its queries (sections 3.9.8 and 6.1.3). What a texture has in common with a
 * sampler object is in sampler.c. */
#include "gl/context.h"
#include "gl/legacy/image/image.h"

static bool is_swizzle_name(GLenum name) {
    return name >= GL_TEXTURE_SWIZZLE_R && name <= GL_TEXTURE_SWIZZLE_RGBA;
}

static bool set_swizzle(gl_context *context, gl_texture *texture, const gl_parameter *parameter) {
    bool is_whole = parameter->name == GL_TEXTURE_SWIZZLE_RGBA;
    if (is_whole && !gl_parameter_is_vector(parameter)) {
        return gl_fail(context, BAD_ENUM, "pname", parameter->name);
    }
    uint32_t first = is_whole ? 0 : parameter->name - GL_TEXTURE_SWIZZLE_R;
    uint32_t count = is_whole ? 4 : 1;
    GLenum sources[4];
    for (uint32_t index = 0; index < count; index++) {
        GLenum source = gl_parameter_integer(parameter, index);
        if (source != GL_ZERO && source != GL_ONE && (source < GL_RED || source > GL_ALPHA)) {
            return gl_fail(context, BAD_ENUM, "param", source);
        }
        sources[index] = source;
    }
    memcpy(&texture->swizzle[first], sources, count * sizeof *sources);
    return true;
}

static bool set_level(gl_context *context, gl_texture *texture, const gl_parameter *parameter) {
    GLint level = gl_parameter_integer(parameter, 0);
    if (!gl_check_not_negative(context, "param", level)) {
        return false;
    }
    if (parameter->name == GL_TEXTURE_MAX_LEVEL) {
        gl_texture_set_level_range(texture, texture->asked_base_level, level);
    } else if (level && gl_target_traits_of(texture)->levels == 1) {
        return gl_fail(context, BASE_LEVEL_FIXED, level, gl_target_traits_of(texture)->name);
    } else {
        gl_texture_set_level_range(texture, level, texture->asked_max_level);
    }
    /* ARB_texture_storage keeps the clamped value of what is set while the storage is immutable. */
    if (parameter->name == GL_TEXTURE_MAX_LEVEL) {
        texture->asked_max_level = texture->max_level;
    } else {
        texture->asked_base_level = texture->base_level;
    }
    return true;
}

static bool set_sampling(gl_context *context, gl_texture *texture, const gl_parameter *parameter) {
    if (gl_target_traits_of(texture)->is_multisample) {
        return gl_fail(context, BAD_ENUM, "pname", parameter->name);
    }
    gl_sampling changed = texture->sampling;
    if (!gl_sampling_set(context, &changed, parameter)) {
        return false;
    }
    /* ARB_texture_rectangle refuses a repeating r too, although it has no effect. */
    if (texture->target == IR_TEXTURE_RECTANGLE &&
        !(gl_sampling_suits_rectangle(&changed) && gl_wrap_clamps(changed.wraps[2]))) {
        return gl_fail(context, BAD_ENUM, "param", gl_parameter_integer(parameter, 0));
    }
    texture->sampling = changed;
    return true;
}

static bool set_texture_parameter(gl_context *context, gl_texture *texture,
                                  const gl_parameter *parameter) {
    GLenum name = parameter->name;
    if (gl_es_lacks(context, name)) {
        return gl_fail(context, BAD_ENUM, "pname", name);
    }
    if (is_swizzle_name(name)) {
        return set_swizzle(context, texture, parameter);
    }
    if (name == GL_TEXTURE_BASE_LEVEL || name == GL_TEXTURE_MAX_LEVEL) {
        return set_level(context, texture, parameter);
    }
    if (gl_legacy_has_texture_parameter(context, name)) {
        return gl_legacy_set_texture_parameter(context, texture, parameter);
    }
    return set_sampling(context, texture, parameter);
}

static void get_texture_parameter(gl_context *context, const gl_texture *texture, GLenum name,
                                  gl_parameter_form form, void *results) {
    gl_value value = {.count = 1};
    if (gl_legacy_has_texture_parameter(context, name)) {
        value = gl_legacy_texture_parameter(texture, name);
    } else if (name == GL_TEXTURE_SWIZZLE_RGBA && !gl_es_lacks(context, name)) {
        value.count = 4;
        for (uint32_t channel = 0; channel < 4; channel++) {
            value.integers[channel] = texture->swizzle[channel];
        }
    } else if (name >= GL_TEXTURE_SWIZZLE_R && name <= GL_TEXTURE_SWIZZLE_A) {
        value.integers[0] = texture->swizzle[name - GL_TEXTURE_SWIZZLE_R];
    } else if (name == GL_TEXTURE_BASE_LEVEL) {
        value.integers[0] = texture->asked_base_level;
    } else if (name == GL_TEXTURE_MAX_LEVEL) {
        value.integers[0] = texture->asked_max_level;
    } else if (name == GL_IMAGE_FORMAT_COMPATIBILITY_TYPE) {
        value.integers[0] = GL_IMAGE_FORMAT_COMPATIBILITY_BY_SIZE;
    } else if (name == GL_TEXTURE_IMMUTABLE_LEVELS) {
        value.integers[0] = texture->immutable_levels;
    } else if (name == GL_TEXTURE_IMMUTABLE_FORMAT) {
        value.integers[0] = texture->immutable_levels != 0;
    } else {
        gl_sampling_get(context, &texture->sampling, name, form, results);
        return;
    }
    gl_value_return(context, &value, gl_result_type_of(form), results);
}

/* NULL if it reports an error. */
static gl_texture *texture_with_parameters(gl_context *context, GLenum name) {
    ir_texture_target target;
    if (!gl_binding_target_find(name, &target) || gl_es_lacks(context, name) ||
        target == IR_TEXTURE_BUFFER) {
        gl_fail(context, BAD_ENUM, "target", name);
        return NULL;
    }
    return gl_active_texture_of(context, target);
}

static void set_parameter(gl_context *context, GLenum target, gl_parameter parameter) {
    gl_texture *texture = texture_with_parameters(context, target);
    if (texture && gl_check_pointer(context, "params", parameter.values) &&
        set_texture_parameter(context, texture, &parameter)) {
        gl_mark_shared(context, GL_DIRTY_TEXTURES);
    }
}

static void get_parameter(gl_context *context, GLenum target, GLenum name, gl_parameter_form form,
                          void *results) {
    const gl_texture *texture = texture_with_parameters(context, target);
    if (texture) {
        get_texture_parameter(context, texture, name, form, results);
    }
}

void gl_tex_parameterf(gl_context *context, GLenum target, GLenum pname, GLfloat param) {
    set_parameter(context, target, (gl_parameter){pname, GL_FORM_F, &param});
}

void gl_tex_parameterfv(gl_context *context, GLenum target, GLenum pname, const GLfloat *params) {
    set_parameter(context, target, (gl_parameter){pname, GL_FORM_FV, params});
}

void gl_tex_parameteri(gl_context *context, GLenum target, GLenum pname, GLint param) {
    set_parameter(context, target, (gl_parameter){pname, GL_FORM_I, &param});
}

void gl_tex_parameteriv(gl_context *context, GLenum target, GLenum pname, const GLint *params) {
    set_parameter(context, target, (gl_parameter){pname, GL_FORM_IV, params});
}

void gl_tex_parameter_iiv(gl_context *context, GLenum target, GLenum pname, const GLint *params) {
    set_parameter(context, target, (gl_parameter){pname, GL_FORM_IIV, params});
}

void gl_tex_parameter_iuiv(gl_context *context, GLenum target, GLenum pname, const GLuint *params) {
    set_parameter(context, target, (gl_parameter){pname, GL_FORM_IUIV, params});
}

void gl_get_tex_parameterfv(gl_context *context, GLenum target, GLenum pname, GLfloat *params) {
    get_parameter(context, target, pname, GL_FORM_FV, params);
}

void gl_get_tex_parameteriv(gl_context *context, GLenum target, GLenum pname, GLint *params) {
    get_parameter(context, target, pname, GL_FORM_IV, params);
}

void gl_get_tex_parameter_iiv(gl_context *context, GLenum target, GLenum pname, GLint *params) {
    get_parameter(context, target, pname, GL_FORM_IIV, params);
}

void gl_get_tex_parameter_iuiv(gl_context *context, GLenum target, GLenum pname, GLuint *params) {
    get_parameter(context, target, pname, GL_FORM_IUIV, params);
}

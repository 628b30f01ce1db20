/* The parameters of sampling, and sampler objects (sections 3.9.2 and 6.1.5). */
#include "gl/context.h"
#include "gl/legacy/image/image.h"

const gl_sampling gl_initial_sampling = {
    .wraps = {GL_REPEAT, GL_REPEAT, GL_REPEAT},
    .min_filter = GL_NEAREST_MIPMAP_LINEAR,
    .mag_filter = GL_LINEAR,
    .compare_function = GL_LEQUAL,
    .min_lod = -1000,
    .max_lod = 1000,
    .max_anisotropy = 1,
};

static const uint16_t wraps[] = {GL_REPEAT,          GL_MIRRORED_REPEAT,      GL_CLAMP_TO_EDGE,
                                 GL_CLAMP_TO_BORDER, GL_MIRROR_CLAMP_TO_EDGE, GL_CLAMP};
static const uint16_t mag_filters[] = {GL_NEAREST, GL_LINEAR};
static const uint16_t min_filters[] = {
    GL_NEAREST,
    GL_LINEAR,
    GL_NEAREST_MIPMAP_NEAREST,
    GL_LINEAR_MIPMAP_NEAREST,
    GL_NEAREST_MIPMAP_LINEAR,
    GL_LINEAR_MIPMAP_LINEAR,
};
static const uint16_t compare_modes[] = {GL_NONE, GL_COMPARE_REF_TO_TEXTURE};
static const uint16_t compare_functions[] = {GL_NEVER,   GL_LESS,     GL_EQUAL,  GL_LEQUAL,
                                             GL_GREATER, GL_NOTEQUAL, GL_GEQUAL, GL_ALWAYS};

/* Every parameter but the border colour is one word: a float, or one of some enums. */
typedef struct parameter_row {
    uint16_t name;
    uint8_t offset;
    uint8_t choice_count;
    const uint16_t *choices;
} parameter_row;

#define CHOICE(name, member, choices) \
    { GL_TEXTURE_##name, offsetof(gl_sampling, member), BASE_COUNT(choices), choices }
#define NUMBER(name, member) \
    { GL_TEXTURE_##name, offsetof(gl_sampling, member), 0, NULL }

static const parameter_row parameter_rows[] = {
    CHOICE(MIN_FILTER, min_filter, min_filters),
    CHOICE(MAG_FILTER, mag_filter, mag_filters),
    CHOICE(WRAP_S, wraps[0], wraps),
    CHOICE(WRAP_T, wraps[1], wraps),
    CHOICE(WRAP_R, wraps[2], wraps),
    CHOICE(COMPARE_MODE, compare_mode, compare_modes),
    CHOICE(COMPARE_FUNC, compare_function, compare_functions),
    NUMBER(MIN_LOD, min_lod),
    NUMBER(MAX_LOD, max_lod),
    NUMBER(LOD_BIAS, lod_bias),
    NUMBER(MAX_ANISOTROPY, max_anisotropy),
};

/* NULL if it reports an error. */
static const parameter_row *find_row(gl_context *context, GLenum name) {
    for (size_t index = 0; index < BASE_COUNT(parameter_rows); index++) {
        if (parameter_rows[index].name == name && !gl_es_lacks(context, name)) {
            return &parameter_rows[index];
        }
    }
    gl_fail(context, BAD_ENUM, "pname", name);
    return NULL;
}

GLint gl_round_parameter(GLfloat value) {
    double rounded = value < 0 ? value - 0.5 : value + 0.5;
    if (rounded > INT32_MIN && rounded < INT32_MAX) {
        return (GLint)rounded;
    }
    return value > 0 ? INT32_MAX : value < 0 ? INT32_MIN : 0;
}

static bool has_floats(const gl_parameter *parameter) {
    return parameter->form == GL_FORM_F || parameter->form == GL_FORM_FV;
}

GLint gl_parameter_integer(const gl_parameter *parameter, uint32_t index) {
    if (has_floats(parameter)) {
        return gl_round_parameter(((const GLfloat *)parameter->values)[index]);
    }
    GLint value = ((const GLint *)parameter->values)[index];
    return parameter->form == GL_FORM_IUIV && value < 0 ? INT32_MAX : value;
}

GLfloat gl_parameter_float(const gl_parameter *parameter) {
    return has_floats(parameter) ? *(const GLfloat *)parameter->values
                                 : (GLfloat)gl_parameter_integer(parameter, 0);
}

static void set_border(format_color *border, const gl_parameter *parameter) {
    memcpy(border, parameter->values, sizeof *border);
    for (uint32_t channel = 0; parameter->form == GL_FORM_IV && channel < 4; channel++) {
        GLint value = base_max(border->integers[channel], -INT32_MAX);
        border->floats[channel] = (GLfloat)(value / (double)INT32_MAX);
    }
}

static bool set_choice(gl_context *context, void *member, const parameter_row *row, GLenum value) {
    bool is_offered = value == GL_CLAMP ? context->profile == GL_PROFILE_COMPATIBILITY
                                        : !gl_es_lacks(context, value);
    for (uint32_t index = 0; is_offered && index < row->choice_count; index++) {
        if (row->choices[index] == value) {
            memcpy(member, &value, sizeof value);
            return true;
        }
    }
    return gl_fail(context, BAD_ENUM, "param", value);
}

static bool set_number(gl_context *context, void *member, const parameter_row *row, GLfloat value) {
    if (row->name == GL_TEXTURE_MAX_ANISOTROPY) {
        if (!(value >= 1)) {
            return gl_fail(context, ANISOTROPY_BELOW_ONE, value);
        }
        value = value < GL_LIMIT_ANISOTROPY ? value : GL_LIMIT_ANISOTROPY;
    }
    memcpy(member, &value, sizeof value);
    return true;
}

bool gl_sampling_set(gl_context *context, gl_sampling *sampling, const gl_parameter *parameter) {
    if (parameter->name == GL_TEXTURE_BORDER_COLOR && gl_parameter_is_vector(parameter) &&
        context->profile != GL_PROFILE_ES) {
        set_border(&sampling->border, parameter);
        return true;
    }
    const parameter_row *row = find_row(context, parameter->name);
    if (!row) {
        return false;
    }
    void *member = (char *)sampling + row->offset;
    return row->choices ? set_choice(context, member, row, gl_parameter_integer(parameter, 0))
                        : set_number(context, member, row, gl_parameter_float(parameter));
}

static gl_value border_value(gl_context *context, const format_color *border,
                             gl_parameter_form form) {
    if (form != GL_FORM_IIV && form != GL_FORM_IUIV) {
        return gl_legacy_color_value(context, border->floats);
    }
    gl_value value = {.count = 4};
    for (uint32_t channel = 0; channel < 4; channel++) {
        value.integers[channel] = form == GL_FORM_IIV ? (int64_t)border->integers[channel]
                                                      : (int64_t)border->words[channel];
    }
    return value;
}

void gl_sampling_get(gl_context *context, const gl_sampling *sampling, GLenum name,
                     gl_parameter_form form, void *results) {
    gl_value value = {.count = 1};
    if (name == GL_TEXTURE_BORDER_COLOR && context->profile != GL_PROFILE_ES) {
        value = border_value(context, &sampling->border, form);
    } else {
        const parameter_row *row = find_row(context, name);
        if (!row) {
            return;
        }
        uint32_t word;
        memcpy(&word, (const char *)sampling + row->offset, sizeof word);
        if (row->choices) {
            value.integers[0] = word;
        } else {
            value.kind = GL_VALUE_FLOAT;
            value.floats[0] = base_bits_float(word);
        }
    }
    gl_value_return(context, &value, gl_result_type_of(form), results);
}

/* A sampler's name has an object from the start. */
void gl_gen_samplers(gl_context *context, GLsizei count, GLuint *samplers) {
    if (!gl_names_generate(context, GL_KIND_SAMPLER, count, samplers)) {
        return;
    }
    for (GLsizei index = 0; index < count; index++) {
        gl_sampler *sampler =
            gl_object_create(context, GL_KIND_SAMPLER, samplers[index], sizeof *sampler, NULL);
        if (!sampler) {
            gl_names_delete(context, GL_KIND_SAMPLER, count, samplers, NULL);
            return;
        }
        sampler->sampling = gl_initial_sampling;
    }
}

static void bind(gl_context *context, GLuint unit, gl_sampler *sampler) {
    if (context->image.units[unit].sampler != sampler) {
        gl_object_bind(&context->image.units[unit].sampler, sampler);
        context->dirty |= GL_DIRTY_TEXTURES;
    }
}

static void unbind_sampler(gl_context *context, void *object) {
    for (GLuint unit = 0; unit < GL_LIMIT_TEXTURE_UNITS; unit++) {
        if (context->image.units[unit].sampler == object) {
            bind(context, unit, NULL);
        }
    }
}

void gl_delete_samplers(gl_context *context, GLsizei count, const GLuint *samplers) {
    gl_names_delete(context, GL_KIND_SAMPLER, count, samplers, unbind_sampler);
}

GLboolean gl_is_sampler(gl_context *context, GLuint sampler) {
    return gl_object_find(context, GL_KIND_SAMPLER, sampler) != NULL;
}

/* NULL if it reports an error. */
static gl_sampler *find_sampler(gl_context *context, GLuint name) {
    gl_sampler *sampler = gl_object_find(context, GL_KIND_SAMPLER, name);
    if (!sampler) {
        gl_fail(context, NO_SUCH_OBJECT, name, "sampler");
    }
    return sampler;
}

void gl_bind_sampler(gl_context *context, GLuint unit, GLuint sampler) {
    if (!gl_check_index(context, "unit", unit, GL_LIMIT_TEXTURE_UNITS)) {
        return;
    }
    gl_sampler *object = sampler ? find_sampler(context, sampler) : NULL;
    if (object || !sampler) {
        bind(context, unit, object);
    }
}

static void set_parameter(gl_context *context, GLuint name, gl_parameter parameter) {
    gl_sampler *sampler = find_sampler(context, name);
    if (sampler && gl_check_pointer(context, "param", parameter.values) &&
        gl_sampling_set(context, &sampler->sampling, &parameter)) {
        gl_mark_shared(context, GL_DIRTY_TEXTURES);
    }
}

static void get_parameter(gl_context *context, GLuint name, GLenum parameter,
                          gl_parameter_form form, void *results) {
    const gl_sampler *sampler = find_sampler(context, name);
    if (sampler) {
        gl_sampling_get(context, &sampler->sampling, parameter, form, results);
    }
}

void gl_sampler_parameterf(gl_context *context, GLuint sampler, GLenum pname, GLfloat param) {
    set_parameter(context, sampler, (gl_parameter){pname, GL_FORM_F, &param});
}

void gl_sampler_parameterfv(gl_context *context, GLuint sampler, GLenum pname,
                            const GLfloat *param) {
    set_parameter(context, sampler, (gl_parameter){pname, GL_FORM_FV, param});
}

void gl_sampler_parameteri(gl_context *context, GLuint sampler, GLenum pname, GLint param) {
    set_parameter(context, sampler, (gl_parameter){pname, GL_FORM_I, &param});
}

void gl_sampler_parameteriv(gl_context *context, GLuint sampler, GLenum pname, const GLint *param) {
    set_parameter(context, sampler, (gl_parameter){pname, GL_FORM_IV, param});
}

void gl_sampler_parameter_iiv(gl_context *context, GLuint sampler, GLenum pname,
                              const GLint *param) {
    set_parameter(context, sampler, (gl_parameter){pname, GL_FORM_IIV, param});
}

void gl_sampler_parameter_iuiv(gl_context *context, GLuint sampler, GLenum pname,
                               const GLuint *param) {
    set_parameter(context, sampler, (gl_parameter){pname, GL_FORM_IUIV, param});
}

void gl_get_sampler_parameterfv(gl_context *context, GLuint sampler, GLenum pname,
                                GLfloat *params) {
    get_parameter(context, sampler, pname, GL_FORM_FV, params);
}

void gl_get_sampler_parameteriv(gl_context *context, GLuint sampler, GLenum pname, GLint *params) {
    get_parameter(context, sampler, pname, GL_FORM_IV, params);
}

void gl_get_sampler_parameter_iiv(gl_context *context, GLuint sampler, GLenum pname,
                                  GLint *params) {
    get_parameter(context, sampler, pname, GL_FORM_IIV, params);
}

void gl_get_sampler_parameter_iuiv(gl_context *context, GLuint sampler, GLenum pname,
                                   GLuint *params) {
    get_parameter(context, sampler, pname, GL_FORM_IUIV, params);
}

/* Texture environments, and the generation of texture coordinates. */
#include "gl/context.h"

#include "gl/legacy/state/matrix.h"
#include "gl/legacy/state/parameters.h"

#define END GL_INVALID_ENUM

static const uint16_t modes[] = {GL_REPLACE, GL_MODULATE, GL_DECAL, GL_BLEND,
                                 GL_ADD,     GL_COMBINE,  END};
/* The first two of each of these are for colour alone. */
static const uint16_t functions[] = {GL_DOT3_RGB,    GL_DOT3_RGBA, GL_REPLACE,
                                     GL_MODULATE,    GL_ADD,       GL_ADD_SIGNED,
                                     GL_INTERPOLATE, GL_SUBTRACT,  END};
static const uint16_t operands[] = {GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_SRC_ALPHA,
                                    GL_ONE_MINUS_SRC_ALPHA, END};
static const uint16_t sources[] = {
    GL_TEXTURE,  GL_CONSTANT, GL_PRIMARY_COLOR, GL_PREVIOUS, GL_TEXTURE0, GL_TEXTURE1, GL_TEXTURE2,
    GL_TEXTURE3, GL_TEXTURE4, GL_TEXTURE5,      GL_TEXTURE6, GL_TEXTURE7, END};

/* Where a parameter is kept. One of the pointers is set, unless there was an error. */
typedef struct parameter {
    GLenum *choice;
    const uint16_t *choices;
    float *color, *scale, *number;
    bool *flag;
} parameter;

static parameter find_in_unit(gl_context *context, gl_fixed_unit *unit, GLenum name) {
    enum {
        ALPHA_DISTANCE = GL_SRC0_ALPHA - GL_SRC0_RGB
    };
    /* Sources and operands each have a run of sixteen enums: eight for colour, then alpha. */
    size_t is_alpha = name / ALPHA_DISTANCE % 2;
    size_t argument = name % ALPHA_DISTANCE;
    GLenum first = name & ~(2U * ALPHA_DISTANCE - 1);
    if (first == GL_SRC0_RGB && argument < 3) {
        return (parameter){.choice = &unit->combiners[is_alpha].sources[argument], sources};
    }
    if (first == GL_OPERAND0_RGB && argument < 3) {
        return (parameter){.choice = &unit->combiners[is_alpha].operands[argument],
                           operands + 2 * is_alpha};
    }

    switch (name) {
    case GL_TEXTURE_ENV_MODE:
        return (parameter){.choice = &unit->mode, modes};
    case GL_TEXTURE_ENV_COLOR:
        return (parameter){.color = unit->color};
    case GL_COMBINE_RGB:
        return (parameter){.choice = &unit->combiners[0].function, functions};
    case GL_COMBINE_ALPHA:
        return (parameter){.choice = &unit->combiners[1].function, functions + 2};
    case GL_RGB_SCALE:
    case GL_ALPHA_SCALE:
        return (parameter){.scale = &unit->combiners[name == GL_ALPHA_SCALE].scale};
    default:
        gl_fail(context, BAD_ENUM, "pname", name);
        return (parameter){0};
    }
}

static parameter find_parameter(gl_context *context, GLenum target, GLenum name) {
    gl_legacy_state *legacy = &context->legacy;
    GLuint active = context->image.active_unit;
    if (target == GL_TEXTURE_FILTER_CONTROL && name == GL_TEXTURE_LOD_BIAS) {
        return (parameter){.number = &legacy->texture.lod_biases[active]};
    }
    if (target != GL_TEXTURE_ENV && (target != GL_POINT_SPRITE || name != GL_COORD_REPLACE)) {
        bool is_target = target == GL_POINT_SPRITE || target == GL_TEXTURE_FILTER_CONTROL;
        gl_fail(context, BAD_ENUM, is_target ? "pname" : "target", is_target ? name : target);
        return (parameter){0};
    }

    gl_fixed_unit *unit = gl_active_fixed_unit(context);
    if (!unit) {
        return (parameter){0};
    }
    return target == GL_POINT_SPRITE
               ? (parameter){.flag = &legacy->point.replaces_coordinates[active]}
               : find_in_unit(context, unit, name);
}

static void take_scale(gl_context *context, gl_numbers numbers, float *scale) {
    float value;
    if (gl_take_numbers(context, numbers, 1, &value) &&
        (value == 1 || value == 2 || value == 4 || gl_fail(context, COMBINER_SCALE, value))) {
        *scale = value;
    }
}

void gl_set_texture_environment(gl_context *context, GLenum target, GLenum pname, GLenum type,
                                bool is_vector, const void *values) {
    gl_numbers numbers = {type, is_vector, values};
    parameter found = find_parameter(context, target, pname);
    if (found.choice) {
        gl_take_choice(context, numbers, found.choices, found.choice);
    } else if (found.color) {
        gl_take_color(context, numbers, found.color);
    } else if (found.scale) {
        take_scale(context, numbers, found.scale);
    } else if (found.number) {
        gl_take_numbers(context, numbers, 1, found.number);
        context->dirty |= GL_DIRTY_TEXTURES;
    } else if (found.flag) {
        gl_take_flag(context, numbers, found.flag);
    }
    gl_legacy_touch(context, found.color ? GL_DERIVED_REST : 0);
}

void gl_read_texture_environment(gl_context *context, GLenum target, GLenum pname,
                                 gl_result_type type, void *results) {
    parameter found = find_parameter(context, target, pname);
    if (found.choice || found.flag) {
        gl_integer_return(context, found.choice ? *found.choice : *found.flag, type, results);
    } else if (found.color) {
        gl_value value = gl_fragment_color_value(context, found.color, 4);
        gl_value_return(context, &value, type, results);
    } else if (found.scale || found.number) {
        gl_floats_return(context, found.scale ? found.scale : found.number, 1, GL_VALUE_FLOAT, type,
                         results);
    }
}

/* NULL after an error. */
static gl_generator *find_generator(gl_context *context, GLenum coordinate, GLenum name) {
    gl_fixed_unit *unit = gl_active_fixed_unit(context);
    bool exists = unit && gl_check_choice(context, "coord", coordinate, GL_S, GL_Q) &&
                  gl_check_choice(context, "pname", name, GL_TEXTURE_GEN_MODE, GL_EYE_PLANE);
    return exists ? &unit->generators[coordinate - GL_S] : NULL;
}

void gl_set_generator(gl_context *context, GLenum coord, GLenum pname, GLenum type, bool is_vector,
                      const void *values) {
    static const uint16_t generations[] = {GL_SPHERE_MAP,    GL_REFLECTION_MAP, GL_NORMAL_MAP,
                                           GL_OBJECT_LINEAR, GL_EYE_LINEAR,     END};
    /* By coordinate: r has no sphere map, and q has only the linear modes. */
    static const uint8_t first_generations[] = {0, 0, 1, 3};
    gl_numbers numbers = {type, is_vector, values};
    gl_generator *generator = find_generator(context, coord, pname);
    if (!generator) {
        return;
    }
    if (pname == GL_TEXTURE_GEN_MODE) {
        gl_take_choice(context, numbers, generations + first_generations[coord - GL_S],
                       &generator->mode);
    } else if (pname == GL_OBJECT_PLANE) {
        gl_take_numbers(context, numbers, 4, generator->object_plane);
    } else if (gl_take_numbers(context, numbers, 4, generator->eye_plane)) {
        gl_plane_to_eye(&context->legacy, generator->eye_plane, generator->eye_plane);
    }
    gl_legacy_touch(context, GL_DERIVED_REST);
}

void gl_read_generator(gl_context *context, GLenum coord, GLenum pname, gl_result_type type,
                       void *results) {
    const gl_generator *generator = find_generator(context, coord, pname);
    if (generator && pname == GL_TEXTURE_GEN_MODE) {
        gl_integer_return(context, generator->mode, type, results);
    } else if (generator) {
        gl_floats_return(context,
                         pname == GL_EYE_PLANE ? generator->eye_plane : generator->object_plane, 4,
                         GL_VALUE_FLOAT, type, results);
    }
}

bool *gl_find_unit_switch(gl_context *context, GLenum name) {
    gl_fixed_unit *unit = gl_active_fixed_unit(context);
    ir_texture_target target;
    if (!unit) {
        return NULL;
    }
    return gl_binding_target_find(name, &target)
               ? &unit->enabled_targets[target]
               : &unit->generators[name - GL_TEXTURE_GEN_S].is_enabled;
}

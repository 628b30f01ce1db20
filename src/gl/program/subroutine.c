/* Subroutines. A shader reads a subroutine uniform as a hidden word of its default block, but the
 * value is the context's, and each draw puts it there in its own copy. */
#include "gl/context.h"

static ir_stage find_stage(gl_context *context, GLenum type) {
    ir_stage stage = gl_stage_of(type);
    if (stage == IR_STAGE_COUNT) {
        gl_fail(context, BAD_ENUM, "shadertype", type);
    }
    return stage;
}

/* A stage that the program lacks has none. NULL after an error. */
static const glsl_subroutines *find_subroutines(gl_context *context, GLuint program, GLenum type) {
    ir_stage stage = find_stage(context, type);
    const glsl_program *linked =
        stage < IR_STAGE_COUNT ? gl_interface_find(context, program) : NULL;
    return linked ? &linked->stages[stage].subroutines : NULL;
}

static const glsl_subroutine_uniform *find_uniform(gl_context *context, GLuint program, GLenum type,
                                                   GLuint index) {
    const glsl_subroutines *all = find_subroutines(context, program, type);
    return all && gl_check_index(context, "index", index, all->uniform_count)
               ? &all->uniforms[index]
               : NULL;
}

static const char *suffix_of(const glsl_subroutine_uniform *uniform) {
    return uniform->array_length ? "[0]" : "";
}

static int64_t name_size(const glsl_subroutine_uniform *uniform) {
    return (int64_t)(strlen(uniform->name) + strlen(suffix_of(uniform)) + 1);
}

GLuint gl_get_subroutine_index(gl_context *context, GLuint program, GLenum shadertype,
                               const GLchar *name) {
    const glsl_subroutines *all = find_subroutines(context, program, shadertype);
    for (uint32_t index = 0; all && name && index < all->count; index++) {
        if (strcmp(all->names[index], name) == 0) {
            return index;
        }
    }
    return GL_INVALID_INDEX;
}

GLint gl_get_subroutine_uniform_location(gl_context *context, GLuint program, GLenum shadertype,
                                         const GLchar *name) {
    const glsl_subroutines *all = find_subroutines(context, program, shadertype);
    if (!all || !gl_executable_find(context, program) || !name) {
        return -1;
    }
    uint32_t element;
    size_t length = gl_split_subscript(name, &element);
    for (uint32_t index = 0; index < all->uniform_count; index++) {
        const glsl_subroutine_uniform *uniform = &all->uniforms[index];
        if (strncmp(uniform->name, name, length) == 0 && !uniform->name[length] &&
            (!name[length] || element < uniform->array_length)) {
            return (GLint)(uniform->location + element);
        }
    }
    return -1;
}

void gl_get_active_subroutine_name(gl_context *context, GLuint program, GLenum shadertype,
                                   GLuint index, GLsizei bufSize, GLsizei *length, GLchar *name) {
    const glsl_subroutines *all = find_subroutines(context, program, shadertype);
    if (all && gl_check_index(context, "index", index, all->count)) {
        gl_string_return(context, all->names[index], "", bufSize, length, name);
    }
}

void gl_get_active_subroutine_uniform_name(gl_context *context, GLuint program, GLenum shadertype,
                                           GLuint index, GLsizei bufSize, GLsizei *length,
                                           GLchar *name) {
    const glsl_subroutine_uniform *uniform = find_uniform(context, program, shadertype, index);
    if (uniform) {
        gl_string_return(context, uniform->name, suffix_of(uniform), bufSize, length, name);
    }
}

static int64_t read_uniform_parameter(const glsl_subroutine_uniform *uniform, GLenum name) {
    switch (name) {
    case GL_NUM_COMPATIBLE_SUBROUTINES:
        return uniform->compatible_count;
    case GL_UNIFORM_SIZE:
        return base_max_unsigned(uniform->array_length, 1);
    case GL_UNIFORM_NAME_LENGTH:
        return name_size(uniform);
    default:
        return GL_NO_PARAMETER;
    }
}

void gl_get_active_subroutine_uniformiv(gl_context *context, GLuint program, GLenum shadertype,
                                        GLuint index, GLenum pname, GLint *values) {
    const glsl_subroutine_uniform *uniform = find_uniform(context, program, shadertype, index);
    if (uniform && pname == GL_COMPATIBLE_SUBROUTINES) {
        gl_indices_return(context, uniform->compatible, uniform->compatible_count, values);
    } else if (uniform) {
        gl_parameter_return(context, pname, read_uniform_parameter(uniform, pname), GL_RESULT_INT,
                            values);
    }
}

static int64_t read_stage_parameter(const glsl_subroutines *all, GLenum name) {
    size_t longest = 0;
    switch (name) {
    case GL_ACTIVE_SUBROUTINES:
        return all->count;
    case GL_ACTIVE_SUBROUTINE_UNIFORMS:
        return all->uniform_count;
    case GL_ACTIVE_SUBROUTINE_UNIFORM_LOCATIONS:
        return all->location_count;
    case GL_ACTIVE_SUBROUTINE_MAX_LENGTH:
        for (uint32_t index = 0; index < all->count; index++) {
            longest = base_max_size(longest, strlen(all->names[index]) + 1);
        }
        return (int64_t)longest;
    case GL_ACTIVE_SUBROUTINE_UNIFORM_MAX_LENGTH:
        for (uint32_t index = 0; index < all->uniform_count; index++) {
            longest = base_max_size(longest, name_size(&all->uniforms[index]));
        }
        return (int64_t)longest;
    default:
        return GL_NO_PARAMETER;
    }
}

void gl_get_program_stageiv(gl_context *context, GLuint program, GLenum shadertype, GLenum pname,
                            GLint *values) {
    const glsl_subroutines *all = find_subroutines(context, program, shadertype);
    if (all) {
        gl_parameter_return(context, pname, read_stage_parameter(all, pname), GL_RESULT_INT,
                            values);
    }
}

void gl_subroutines_reset(gl_program_state *state, ir_stage stage) {
    const glsl_program *linked = state->stages[stage]->linked;
    const glsl_subroutines *all = &linked->stages[stage].subroutines;
    for (uint32_t location = 0; location < all->location_count; location++) {
        state->subroutines[stage][location] =
            (uint8_t)linked->initial_uniforms[all->first_word + location];
    }
}

render_choices gl_subroutines_describe(const gl_program_state *state,
                                       const gl_executable *executable, ir_stage stage) {
    const ir_shader *shader = gl_executable_stage(executable, stage);
    if (!shader) {
        return (render_choices){0};
    }
    const glsl_subroutines *all = &executable->linked->stages[stage].subroutines;
    uint32_t first = base_max_unsigned(all->first_word, shader->first_uniform);
    uint32_t end = base_min_unsigned(all->first_word + all->location_count,
                                     shader->first_uniform + shader->uniform_count);
    if (first >= end) {
        return (render_choices){0};
    }
    return (render_choices){&state->subroutines[stage][first - all->first_word],
                            first - shader->first_uniform, end - first};
}

/* The subroutines of a stage in use, and the choices among them. NULL after an error. */
static const glsl_subroutines *find_in_use(gl_context *context, GLenum type, uint8_t **choices) {
    ir_stage stage = find_stage(context, type);
    if (stage == IR_STAGE_COUNT) {
        return NULL;
    }
    const gl_executable *executable = context->program.stages[stage];
    if (!executable) {
        gl_fail(context, STAGE_NOT_IN_USE, type);
        return NULL;
    }
    *choices = context->program.subroutines[stage];
    return &executable->linked->stages[stage].subroutines;
}

static bool check_choice(gl_context *context, const glsl_subroutines *all,
                         const glsl_subroutine_uniform *uniform, GLuint choice) {
    for (uint32_t index = 0; index < uniform->compatible_count; index++) {
        if (uniform->compatible[index] == choice) {
            return true;
        }
    }
    return gl_check_index(context, "an index", choice, all->count) &&
           gl_fail(context, SUBROUTINE_TYPE, all->names[choice], uniform->name);
}

static bool check_choices(gl_context *context, const glsl_subroutines *all, GLsizei count,
                          const GLuint *choices) {
    if ((GLuint)count != all->location_count) {
        return gl_fail(context, SUBROUTINE_COUNT, count, all->location_count);
    }
    for (uint32_t index = 0; index < all->uniform_count; index++) {
        const glsl_subroutine_uniform *uniform = &all->uniforms[index];
        for (uint32_t element = 0; element < base_max_unsigned(uniform->array_length, 1);
             element++) {
            if (!check_choice(context, all, uniform, choices[uniform->location + element])) {
                return false;
            }
        }
    }
    return true;
}

void gl_uniform_subroutinesuiv(gl_context *context, GLenum shadertype, GLsizei count,
                               const GLuint *indices) {
    uint8_t *choices;
    const glsl_subroutines *all = find_in_use(context, shadertype, &choices);
    if (all && gl_check_array(context, "count", count, indices) &&
        check_choices(context, all, count, indices)) {
        for (GLsizei location = 0; location < count; location++) {
            choices[location] = (uint8_t)indices[location];
        }
        context->draw.changes |= RENDER_CHANGED_UNIFORMS;
    }
}

void gl_get_uniform_subroutineuiv(gl_context *context, GLenum shadertype, GLint location,
                                  GLuint *params) {
    uint8_t *choices;
    const glsl_subroutines *all = find_in_use(context, shadertype, &choices);
    if (all && gl_check_index(context, "location", location, all->location_count)) {
        gl_integer_return(context, choices[location], GL_RESULT_UINT, params);
    }
}

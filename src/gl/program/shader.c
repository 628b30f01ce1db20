/* Shader objects, and the names and lifetime that they share with programs. */
#include "gl/context.h"

#define STAGE(name)                                                \
    {                                                              \
        GL_##name##_SHADER, GL_##name##_SHADER_BIT,                \
            GL_UNIFORM_BLOCK_REFERENCED_BY_##name##_SHADER,        \
            GL_ATOMIC_COUNTER_BUFFER_REFERENCED_BY_##name##_SHADER \
    }

const gl_stage_name gl_stage_names[IR_STAGE_COUNT] = {
    [IR_STAGE_VERTEX] = STAGE(VERTEX),
    [IR_STAGE_CONTROL] = STAGE(TESS_CONTROL),
    [IR_STAGE_EVALUATION] = STAGE(TESS_EVALUATION),
    [IR_STAGE_GEOMETRY] = STAGE(GEOMETRY),
    [IR_STAGE_FRAGMENT] = STAGE(FRAGMENT),
};

ir_stage gl_stage_of(GLenum type) {
    ir_stage stage = 0;
    while (stage < IR_STAGE_COUNT && gl_stage_names[stage].type != type) {
        stage++;
    }
    return stage;
}

static void *find_code(gl_context *context, GLuint name, bool is_shader) {
    static const char *const nouns[] = {"program", "shader"};
    gl_code_object *code = gl_object_find(context, GL_KIND_PROGRAM, name);
    if (!code) {
        gl_fail(context, BAD_OBJECT_NAME, name, nouns[is_shader]);
    } else if (code->is_shader != is_shader) {
        gl_fail(context, WRONG_CODE_OBJECT, name, nouns[code->is_shader], nouns[is_shader]);
        return NULL;
    }
    return code;
}

gl_shader *gl_shader_find(gl_context *context, GLuint name) {
    return find_code(context, name, true);
}

gl_program *gl_program_find(gl_context *context, GLuint name) {
    return find_code(context, name, false);
}

GLboolean gl_is_shader(gl_context *context, GLuint shader) {
    const gl_code_object *code = gl_object_find(context, GL_KIND_PROGRAM, shader);
    return code && code->is_shader;
}

GLboolean gl_is_program(gl_context *context, GLuint program) {
    const gl_code_object *code = gl_object_find(context, GL_KIND_PROGRAM, program);
    return code && !code->is_shader;
}

static void detach_shaders(gl_context *context, void *object) {
    gl_program *program = object;
    while (program->shader_count) {
        gl_code_drop_user(context, &program->shaders[--program->shader_count]->code);
    }
}

static void free_if_unused(gl_context *context, const gl_code_object *code) {
    if (code->is_deleted && !code->users) {
        GLuint name = code->object.name;
        gl_names_delete(context, GL_KIND_PROGRAM, 1, &name,
                        code->is_shader ? NULL : detach_shaders);
    }
}

void gl_code_delete(gl_context *context, gl_code_object *code) {
    code->is_deleted = true;
    free_if_unused(context, code);
}

void gl_code_drop_user(gl_context *context, gl_code_object *code) {
    code->users--;
    free_if_unused(context, code);
}

static void forget_compile(gl_shader *shader) {
    glsl_shader_destroy(shader->compiled);
    shader->compiled = NULL;
    base_text_free(&shader->code.log);
}

static void destroy_shader(void *object) {
    gl_shader *shader = object;
    forget_compile(shader);
    base_text_free(&shader->source);
}

GLuint gl_create_shader(gl_context *context, GLenum type) {
    ir_stage stage = gl_stage_of(type);
    if (stage == IR_STAGE_COUNT || gl_es_lacks(context, type)) {
        gl_fail(context, BAD_ENUM, "type", type);
        return 0;
    }
    gl_shader *shader =
        gl_object_create(context, GL_KIND_PROGRAM, 0, sizeof *shader, destroy_shader);
    if (shader) {
        shader->code.is_shader = true;
        shader->stage = stage;
    }
    return gl_object_name(shader);
}

void gl_delete_shader(gl_context *context, GLuint shader) {
    gl_shader *object = shader ? gl_shader_find(context, shader) : NULL;
    if (object) {
        gl_code_delete(context, &object->code);
    }
}

/* A string ends at its NUL even if its length says otherwise, as programs often count the NUL. */
static bool join_strings(gl_context *context, GLsizei count, const GLchar *const *strings,
                         const GLint *lengths, base_text *joined) {
    for (GLsizei index = 0; index < count; index++) {
        const GLchar *string = strings[index];
        if (!gl_check_pointer(context, "one of the strings", string)) {
            return false;
        }
        bool has_length = lengths && lengths[index] >= 0;
        base_text_append(joined, string,
                         has_length ? strnlen(string, lengths[index]) : strlen(string));
    }
    return !joined->failed || gl_fail(context, OUT_OF_MEMORY);
}

void gl_shader_source(gl_context *context, GLuint shader, GLsizei count,
                      const GLchar *const *string, const GLint *length) {
    gl_shader *object = gl_shader_find(context, shader);
    if (!object || !gl_check_array(context, "count", count, string)) {
        return;
    }
    base_text source = {0};
    if (join_strings(context, count, string, length, &source)) {
        base_text_free(&object->source);
        object->source = source;
    } else {
        base_text_free(&source);
    }
}

glsl_profile gl_language_profile(const gl_context *context) {
    static const uint8_t profiles[] = {[GL_PROFILE_CORE] = GLSL_PROFILE_CORE,
                                       [GL_PROFILE_COMPATIBILITY] = GLSL_PROFILE_COMPATIBILITY,
                                       [GL_PROFILE_ES] = GLSL_PROFILE_ES};
    return profiles[context->profile];
}

void gl_compile_shader(gl_context *context, GLuint shader) {
    glsl_options options = {100 * GL_NEWEST_MAJOR + 10 * GL_NEWEST_MINOR,
                            gl_language_profile(context)};
    gl_shader *object = gl_shader_find(context, shader);
    if (!object) {
        return;
    }
    forget_compile(object);
    object->compiled = glsl_compile(object->stage, base_text_string(&object->source),
                                    object->source.length, &options, &object->code.log);
    if (!object->compiled && object->code.log.failed) {
        gl_fail(context, OUT_OF_MEMORY);
    } else if (!object->compiled) {
        gl_fail(context, COMPILE_FAILED, shader, base_text_string(&object->code.log));
    }
}

static int64_t read_parameter(const gl_shader *shader, GLenum name) {
    switch (name) {
    case GL_SHADER_TYPE:
        return gl_stage_names[shader->stage].type;
    case GL_DELETE_STATUS:
        return shader->code.is_deleted;
    case GL_COMPILE_STATUS:
        return shader->compiled != NULL;
    case GL_INFO_LOG_LENGTH:
        return gl_text_size(&shader->code.log);
    case GL_SHADER_SOURCE_LENGTH:
        return gl_text_size(&shader->source);
    default:
        return GL_NO_PARAMETER;
    }
}

void gl_get_shaderiv(gl_context *context, GLuint shader, GLenum pname, GLint *params) {
    const gl_shader *object = gl_shader_find(context, shader);
    if (object) {
        gl_parameter_return(context, pname, read_parameter(object, pname), GL_RESULT_INT, params);
    }
}

void gl_get_shader_info_log(gl_context *context, GLuint shader, GLsizei bufSize, GLsizei *length,
                            GLchar *infoLog) {
    const gl_shader *object = gl_shader_find(context, shader);
    if (object) {
        gl_string_return(context, base_text_string(&object->code.log), "", bufSize, length,
                         infoLog);
    }
}

void gl_get_shader_source(gl_context *context, GLuint shader, GLsizei bufSize, GLsizei *length,
                          GLchar *source) {
    const gl_shader *object = gl_shader_find(context, shader);
    if (object) {
        gl_string_return(context, base_text_string(&object->source), "", bufSize, length, source);
    }
}

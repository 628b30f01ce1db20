/* Program objects: their shaders, and linking. */
#include "gl/context.h"

static void destroy_program(void *object) {
    gl_program *program = object;
    gl_program_free_requests(program);
    gl_object_release(program->installed);
    base_free(program->shaders);
    base_text_free(&program->code.log);
}

GLuint gl_create_program(gl_context *context) {
    return gl_object_name(
        gl_object_create(context, GL_KIND_PROGRAM, 0, sizeof(gl_program), destroy_program));
}

void gl_delete_program(gl_context *context, GLuint program) {
    gl_program *object = program ? gl_program_find(context, program) : NULL;
    if (object) {
        gl_code_delete(context, &object->code);
    }
}

/* The program's shader count if the shader is not attached. */
static uint32_t position_of(const gl_program *program, const gl_shader *shader) {
    uint32_t position = 0;
    while (position < program->shader_count && program->shaders[position] != shader) {
        position++;
    }
    return position;
}

static bool has_stage(const gl_program *program, ir_stage stage) {
    for (uint32_t index = 0; index < program->shader_count; index++) {
        if (program->shaders[index]->stage == stage) {
            return true;
        }
    }
    return false;
}

void gl_attach_shader(gl_context *context, GLuint program, GLuint shader) {
    gl_program *owner = gl_program_find(context, program);
    gl_shader *part = owner ? gl_shader_find(context, shader) : NULL;
    if (!part) {
        return;
    }
    if (position_of(owner, part) < owner->shader_count) {
        gl_fail(context, SHADER_ALREADY_ATTACHED, shader, program);
    } else if (context->profile == GL_PROFILE_ES && has_stage(owner, part->stage)) {
        gl_fail(context, ES_STAGE_ATTACHED, program);
    } else if (!base_reserve(&owner->shaders, &owner->shader_capacity, owner->shader_count + 1,
                             sizeof(gl_shader *))) {
        gl_fail(context, OUT_OF_MEMORY);
    } else {
        owner->shaders[owner->shader_count++] = part;
        part->code.users++;
    }
}

void gl_detach_shader(gl_context *context, GLuint program, GLuint shader) {
    gl_program *owner = gl_program_find(context, program);
    gl_shader *part = owner ? gl_shader_find(context, shader) : NULL;
    if (!part) {
        return;
    }
    uint32_t position = position_of(owner, part);
    if (position == owner->shader_count) {
        gl_fail(context, SHADER_NOT_ATTACHED, shader, program);
        return;
    }
    owner->shader_count--;
    memmove(&owner->shaders[position], &owner->shaders[position + 1],
            (owner->shader_count - position) * sizeof(gl_shader *));
    gl_code_drop_user(context, &part->code);
}

void gl_get_attached_shaders(gl_context *context, GLuint program, GLsizei maxCount, GLsizei *count,
                             GLuint *shaders) {
    const gl_program *owner = gl_program_find(context, program);
    if (!owner || !gl_check_not_negative(context, "maxCount", maxCount)) {
        return;
    }
    uint32_t written = base_min_unsigned(owner->shader_count, maxCount);
    for (uint32_t index = 0; shaders && index < written; index++) {
        shaders[index] = gl_object_name(owner->shaders[index]);
    }
    if (count) {
        *count = (GLsizei)written;
    }
}

static bool has_compiled_shaders(const gl_context *context, gl_program *program) {
    if (context->profile == GL_PROFILE_ES && program->shader_count < 2) {
        base_text_print(&program->code.log,
                        "error: OpenGL ES needs a vertex and a fragment shader\n");
        return false;
    }
    if (context->profile == GL_PROFILE_CORE && !program->shader_count) {
        base_text_print(&program->code.log, "error: no shaders are attached\n");
        return false;
    }
    for (uint32_t index = 0; index < program->shader_count; index++) {
        const gl_shader *shader = program->shaders[index];
        if (!shader->compiled) {
            base_text_print(&program->code.log, "error: shader %u is not compiled\n",
                            gl_object_name(shader));
            return false;
        }
    }
    return true;
}

static glsl_program *link_shaders(const gl_context *context, gl_program *program,
                                  const glsl_shader **shaders) {
    for (uint32_t index = 0; index < program->shader_count; index++) {
        shaders[index] = program->shaders[index]->compiled;
    }
    glsl_link_request request = {
        .shaders = shaders,
        .shader_count = program->shader_count,
        .attribute_bindings = program->attribute_bindings.items,
        .attribute_binding_count = program->attribute_bindings.count,
        .output_bindings = program->output_bindings.items,
        .output_binding_count = program->output_bindings.count,
        .captured_names = (const char *const *)program->captured_names,
        .captured_count = program->captured_count,
        .captures_separately = program->captures_separately,
        .is_separable = program->is_separable,
        .profile = gl_language_profile(context),
    };
    return glsl_link(&request, &program->code.log);
}

static gl_executable *build_executable(const gl_context *context, gl_program *program) {
    const glsl_shader **shaders =
        base_allocate_array(program->shader_count + 1, sizeof(glsl_shader *));
    glsl_program *linked = shaders ? link_shaders(context, program, shaders) : NULL;
    gl_executable *executable = linked ? gl_executable_create(linked) : NULL;

    if (!shaders || (linked && !executable)) {
        base_text_print(&program->code.log, "error: out of memory\n");
        program->code.log.failed = true;
    }
    base_free(shaders);
    return executable;
}

static void install(gl_context *context, gl_program *program) {
    program->executable->is_separable = program->is_separable;
    program->executable->wants_binary = program->wants_binary;
    gl_object_release(program->installed);
    program->installed = program->executable;
    gl_program_refresh_uniforms(context);
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        if (context->program.current == program ||
            gl_program_at(&context->program, stage) == program) {
            gl_program_refresh(context);
            return;
        }
    }
}

/* After a failure, those who use the program go on with its previous executable. */
void gl_link_program(gl_context *context, GLuint program) {
    gl_program *object = gl_program_find(context, program);
    if (!object) {
        return;
    }
    if (object->feedback_users) {
        gl_fail(context, PROGRAM_IS_CAPTURING, program);
        return;
    }
    base_text_free(&object->code.log);
    object->is_validated = false;

    object->executable =
        has_compiled_shaders(context, object) ? build_executable(context, object) : NULL;
    if (!object->executable && object->code.log.failed) {
        gl_fail(context, OUT_OF_MEMORY);
    } else if (!object->executable) {
        gl_fail(context, LINK_FAILED, program, base_text_string(&object->code.log));
    } else {
        install(context, object);
    }
}

void gl_validate_program(gl_context *context, GLuint program) {
    gl_program *object = gl_program_find(context, program);
    if (!object || !object->executable) {
        return; /* The log already says why it did not link. */
    }
    gl_executable *stages[IR_STAGE_COUNT];
    gl_executable_stages(object->executable, stages);
    int32_t unit = gl_stages_conflicting_unit(stages);
    object->is_validated = unit < 0;
    base_text_free(&object->code.log);
    if (!object->is_validated) {
        base_text_print(&object->code.log, "error: samplers of two types use texture unit %d\n",
                        unit);
    }
}

gl_executable *gl_executable_find(gl_context *context, GLuint program) {
    const gl_program *object = gl_program_find(context, program);
    if (object && !object->executable) {
        gl_fail(context, PROGRAM_NOT_LINKED, program);
    }
    return object ? object->executable : NULL;
}

void gl_program_parameteri(gl_context *context, GLuint program, GLenum pname, GLint value) {
    gl_program *object = gl_program_find(context, program);
    if (!object) {
        return;
    }
    if ((pname != GL_PROGRAM_SEPARABLE && pname != GL_PROGRAM_BINARY_RETRIEVABLE_HINT) ||
        gl_es_lacks(context, pname)) {
        gl_fail(context, BAD_ENUM, "pname", pname);
    } else if (value != GL_TRUE && value != GL_FALSE) {
        gl_fail(context, NOT_BOOLEAN, value);
    } else if (pname == GL_PROGRAM_SEPARABLE) {
        object->is_separable = value;
    } else {
        object->wants_binary = value;
    }
}

static void link_alone(gl_context *context, gl_program *program, const gl_shader *shader) {
    program->is_separable = true;
    if (shader->compiled) {
        gl_attach_shader(context, gl_object_name(program), gl_object_name(shader));
        gl_link_program(context, gl_object_name(program));
        gl_detach_shader(context, gl_object_name(program), gl_object_name(shader));
    }
    base_text_print(&program->code.log, "%s", base_text_string(&shader->code.log));
}

GLuint gl_create_shader_programv(gl_context *context, GLenum type, GLsizei count,
                                 const GLchar *const *strings) {
    GLuint shader =
        gl_check_array(context, "count", count, strings) ? gl_create_shader(context, type) : 0;
    GLuint program = shader ? gl_create_program(context) : 0;
    if (program) {
        gl_shader_source(context, shader, count, strings, NULL);
        gl_compile_shader(context, shader);
        link_alone(context, gl_program_find(context, program), gl_shader_find(context, shader));
    }
    gl_delete_shader(context, shader);
    return program;
}

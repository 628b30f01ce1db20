/* Answers questions about a program, and about its attributes, outputs and uniforms. */
#include "gl/context.h"

static const struct {
    uint16_t input, output;
} primitive_names[] = {
    [IR_POINTS] = {GL_POINTS, GL_POINTS},
    [IR_LINES] = {GL_LINES, GL_LINE_STRIP},
    [IR_TRIANGLES] = {GL_TRIANGLES, GL_TRIANGLE_STRIP},
    [IR_LINES_ADJACENCY] = {.input = GL_LINES_ADJACENCY},
    [IR_TRIANGLES_ADJACENCY] = {.input = GL_TRIANGLES_ADJACENCY},
};

GLenum gl_primitive_name(ir_primitive primitive) {
    return primitive_names[primitive].input;
}

const char *gl_uniform_suffix(const glsl_resource *uniform) {
    return uniform->array_length ? "[0]" : "";
}

static const glsl_program *interface_of(const gl_program *program) {
    static const glsl_program nothing;
    return program->executable ? program->executable->linked : &nothing;
}

const glsl_program *gl_interface_find(gl_context *context, GLuint program) {
    const gl_program *object = gl_program_find(context, program);
    return object ? interface_of(object) : NULL;
}

/* Only a uniform array is named by its first element. */
static const char *suffix_in(const glsl_program *linked, const glsl_resource_list *list,
                             uint32_t index) {
    return list == &linked->uniforms ? gl_uniform_suffix(&list->items[index]) : "";
}

static int64_t longest_name(const glsl_program *linked, const glsl_resource_list *list) {
    size_t longest = 0;
    for (uint32_t index = 0; index < list->count; index++) {
        size_t length = strlen(list->items[index].name) + strlen(suffix_in(linked, list, index));
        longest = base_max_size(longest, length + 1);
    }
    return (int64_t)longest;
}

static int64_t longest_block_name(const glsl_program *linked) {
    size_t longest = 0;
    for (uint32_t index = 0; index < linked->block_count; index++) {
        longest = base_max_size(longest, strlen(linked->blocks[index].name) + 1);
    }
    return (int64_t)longest;
}

static int64_t read_interface_parameter(const glsl_program *linked, GLenum name) {
    switch (name) {
    case GL_ACTIVE_ATTRIBUTES:
        return linked->attributes.count;
    case GL_ACTIVE_ATTRIBUTE_MAX_LENGTH:
        return longest_name(linked, &linked->attributes);
    case GL_ACTIVE_UNIFORMS:
        return linked->uniforms.count;
    case GL_ACTIVE_UNIFORM_MAX_LENGTH:
        return longest_name(linked, &linked->uniforms);
    case GL_TRANSFORM_FEEDBACK_VARYINGS:
        return linked->captured.count;
    case GL_TRANSFORM_FEEDBACK_VARYING_MAX_LENGTH:
        return longest_name(linked, &linked->captured);
    case GL_ACTIVE_UNIFORM_BLOCKS:
        return linked->block_count;
    case GL_ACTIVE_UNIFORM_BLOCK_MAX_NAME_LENGTH:
        return longest_block_name(linked);
    case GL_ACTIVE_ATOMIC_COUNTER_BUFFERS:
        return linked->counter_buffer_count;
    default:
        return GL_NO_PARAMETER;
    }
}

static int64_t read_parameter(const gl_program *program, GLenum name) {
    switch (name) {
    case GL_DELETE_STATUS:
        return program->code.is_deleted;
    case GL_LINK_STATUS:
        return program->executable != NULL;
    case GL_VALIDATE_STATUS:
        return program->is_validated;
    case GL_INFO_LOG_LENGTH:
        return gl_text_size(&program->code.log);
    case GL_ATTACHED_SHADERS:
        return program->shader_count;
    case GL_PROGRAM_SEPARABLE:
        return program->is_separable;
    case GL_PROGRAM_BINARY_RETRIEVABLE_HINT:
        return program->installed && program->installed->wants_binary;
    case GL_PROGRAM_BINARY_LENGTH:
        return 0;
    case GL_TRANSFORM_FEEDBACK_BUFFER_MODE:
        return program->captures_separately ? GL_SEPARATE_ATTRIBS : GL_INTERLEAVED_ATTRIBS;
    default:
        return read_interface_parameter(interface_of(program), name);
    }
}

/* The stage that a parameter belongs to, or IR_STAGE_COUNT if it is the whole program's. */
static ir_stage stage_of_parameter(GLenum name) {
    if (name == GL_GEOMETRY_SHADER_INVOCATIONS ||
        (name >= GL_GEOMETRY_VERTICES_OUT && name <= GL_GEOMETRY_OUTPUT_TYPE)) {
        return IR_STAGE_GEOMETRY;
    }
    if (name >= GL_TESS_GEN_MODE && name <= GL_TESS_GEN_POINT_MODE) {
        return IR_STAGE_EVALUATION;
    }
    return name == GL_TESS_CONTROL_OUTPUT_VERTICES ? IR_STAGE_CONTROL : IR_STAGE_COUNT;
}

static int64_t read_stage_parameter(const ir_shader *shader, GLenum name) {
    static const uint16_t domains[] = {[IR_DOMAIN_TRIANGLES] = GL_TRIANGLES,
                                       [IR_DOMAIN_QUADS] = GL_QUADS,
                                       [IR_DOMAIN_ISOLINES] = GL_ISOLINES};
    static const uint16_t spacings[] = {[IR_SPACING_EQUAL] = GL_EQUAL,
                                        [IR_SPACING_FRACTIONAL_EVEN] = GL_FRACTIONAL_EVEN,
                                        [IR_SPACING_FRACTIONAL_ODD] = GL_FRACTIONAL_ODD};
    switch (name) {
    case GL_GEOMETRY_SHADER_INVOCATIONS:
        return base_max_unsigned(shader->geometry.invocations, 1);
    case GL_GEOMETRY_VERTICES_OUT:
        return shader->geometry.max_vertices;
    case GL_GEOMETRY_INPUT_TYPE:
        return primitive_names[shader->geometry.input].input;
    case GL_GEOMETRY_OUTPUT_TYPE:
        return primitive_names[shader->geometry.output].output;
    case GL_TESS_GEN_MODE:
        return domains[shader->tessellation.domain];
    case GL_TESS_GEN_SPACING:
        return spacings[shader->tessellation.spacing];
    case GL_TESS_GEN_VERTEX_ORDER:
        return shader->tessellation.is_clockwise ? GL_CW : GL_CCW;
    case GL_TESS_GEN_POINT_MODE:
        return shader->tessellation.makes_points;
    default:
        return shader->control_vertices;
    }
}

void gl_get_programiv(gl_context *context, GLuint program, GLenum pname, GLint *params) {
    const gl_program *object = gl_program_find(context, program);
    if (!object) {
        return;
    }
    ir_stage stage = stage_of_parameter(pname);
    if (stage == IR_STAGE_COUNT) {
        gl_parameter_return(context, pname, read_parameter(object, pname), GL_RESULT_INT, params);
        return;
    }
    const ir_shader *shader = gl_executable_stage(object->executable, stage);
    if (shader) {
        gl_integer_return(context, read_stage_parameter(shader, pname), GL_RESULT_INT, params);
    } else {
        gl_fail(context, PROGRAM_LACKS_STAGE, program, gl_stage_names[stage].type);
    }
}

void gl_get_program_info_log(gl_context *context, GLuint program, GLsizei bufSize, GLsizei *length,
                             GLchar *infoLog) {
    const gl_program *object = gl_program_find(context, program);
    if (object) {
        gl_string_return(context, base_text_string(&object->code.log), "", bufSize, length,
                         infoLog);
    }
}

/* `list_offset` is that of a list in glsl_program. */
static void describe(gl_context *context, GLuint program, size_t list_offset, GLuint index,
                     GLsizei capacity, GLsizei *length, GLint *size, GLenum *type, GLchar *name) {
    const glsl_program *linked = gl_interface_find(context, program);
    if (!linked) {
        return;
    }
    const glsl_resource_list *list = (const void *)((const char *)linked + list_offset);
    if (!gl_check_index(context, "index", index, list->count) ||
        !gl_string_return(context, list->items[index].name, suffix_in(linked, list, index),
                          capacity, length, name)) {
        return;
    }
    if (size) {
        *size = (GLint)gl_resource_size(&list->items[index]);
    }
    if (type) {
        *type = gl_type_name(&list->items[index].type);
    }
}

void gl_get_active_attrib(gl_context *context, GLuint program, GLuint index, GLsizei bufSize,
                          GLsizei *length, GLint *size, GLenum *type, GLchar *name) {
    describe(context, program, offsetof(glsl_program, attributes), index, bufSize, length, size,
             type, name);
}

void gl_get_active_uniform(gl_context *context, GLuint program, GLuint index, GLsizei bufSize,
                           GLsizei *length, GLint *size, GLenum *type, GLchar *name) {
    describe(context, program, offsetof(glsl_program, uniforms), index, bufSize, length, size, type,
             name);
}

void gl_get_active_uniform_name(gl_context *context, GLuint program, GLuint uniformIndex,
                                GLsizei bufSize, GLsizei *length, GLchar *uniformName) {
    gl_get_active_uniform(context, program, uniformIndex, bufSize, length, NULL, NULL, uniformName);
}

void gl_get_transform_feedback_varying(gl_context *context, GLuint program, GLuint index,
                                       GLsizei bufSize, GLsizei *length, GLsizei *size,
                                       GLenum *type, GLchar *name) {
    describe(context, program, offsetof(glsl_program, captured), index, bufSize, length, size, type,
             name);
}

static GLint location_of(const gl_resource_index *index, const char *name, bool counts_columns) {
    uint32_t element;
    const glsl_resource *resource = gl_resource_find(index, name, &element);
    if (!resource || resource->location < 0) {
        return -1;
    }
    return resource->location + (GLint)(element * (counts_columns ? resource->type.columns : 1));
}

GLint gl_get_uniform_location(gl_context *context, GLuint program, const GLchar *name) {
    const gl_executable *executable = gl_executable_find(context, program);
    return executable ? location_of(&executable->uniform_index, name, false) : -1;
}

GLint gl_get_attrib_location(gl_context *context, GLuint program, const GLchar *name) {
    const gl_executable *executable = gl_executable_find(context, program);
    return executable ? location_of(&executable->attribute_index, name, true) : -1;
}

GLint gl_get_frag_data_location(gl_context *context, GLuint program, const GLchar *name) {
    const gl_executable *executable = gl_executable_find(context, program);
    return executable ? location_of(&executable->output_index, name, false) : -1;
}

GLint gl_get_frag_data_index(gl_context *context, GLuint program, const GLchar *name) {
    const gl_executable *executable = gl_executable_find(context, program);
    uint32_t element;
    const glsl_resource *output =
        executable ? gl_resource_find(&executable->output_index, name, &element) : NULL;
    return output && output->location >= 0 ? (GLint)output->index : -1;
}

/* Uniform blocks and buffers of atomic counters: their bindings, and the places of uniforms in
 * them. */
#include "gl/context.h"

static const glsl_block *find_block(gl_context *context, GLuint program, GLuint index) {
    const glsl_program *linked = gl_interface_find(context, program);
    bool exists =
        linked && gl_check_index(context, "uniformBlockIndex", index, linked->block_count);
    return exists ? &linked->blocks[index] : NULL;
}

/* Only for a block that exists. */
static uint32_t *binding_of(gl_context *context, GLuint program, GLuint index) {
    return &gl_executable_find(context, program)->block_bindings[index];
}

void gl_uniform_block_binding(gl_context *context, GLuint program, GLuint uniformBlockIndex,
                              GLuint uniformBlockBinding) {
    if (find_block(context, program, uniformBlockIndex) &&
        gl_check_index(context, "uniformBlockBinding", uniformBlockBinding,
                       GL_LIMIT_BLOCK_BINDINGS)) {
        *binding_of(context, program, uniformBlockIndex) = uniformBlockBinding;
        gl_mark_shared(context, GL_DIRTY_BLOCKS);
    }
}

/* An array's bare name stands for its first element. */
static bool names_block(const char *name, const glsl_block *block) {
    size_t length = strlen(name);
    return strncmp(block->name, name, length) == 0 &&
           (!block->name[length] || strcmp(block->name + length, "[0]") == 0);
}

GLuint gl_get_uniform_block_index(gl_context *context, GLuint program,
                                  const GLchar *uniformBlockName) {
    const glsl_program *linked = gl_interface_find(context, program);
    for (uint32_t index = 0; linked && uniformBlockName && index < linked->block_count; index++) {
        if (names_block(uniformBlockName, &linked->blocks[index])) {
            return index;
        }
    }
    return GL_INVALID_INDEX;
}

void gl_get_active_uniform_block_name(gl_context *context, GLuint program, GLuint uniformBlockIndex,
                                      GLsizei bufSize, GLsizei *length, GLchar *uniformBlockName) {
    const glsl_block *block = find_block(context, program, uniformBlockIndex);
    if (block) {
        gl_string_return(context, block->name, "", bufSize, length, uniformBlockName);
    }
}

/* Whether the stage that `name` asks about uses the block. Only a uniform block has a name. */
static int64_t read_reference(const glsl_block *block, GLenum name) {
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        const gl_stage_name *names = &gl_stage_names[stage];
        if (name == (block->name ? names->references_block : names->references_counters)) {
            return block->stages >> stage & 1;
        }
    }
    return GL_NO_PARAMETER;
}

static int64_t read_block_parameter(const glsl_block *block, uint32_t binding, GLenum name) {
    switch (name) {
    case GL_UNIFORM_BLOCK_BINDING:
        return binding;
    case GL_UNIFORM_BLOCK_DATA_SIZE:
        return block->size;
    case GL_UNIFORM_BLOCK_NAME_LENGTH:
        return (int64_t)strlen(block->name) + 1;
    case GL_UNIFORM_BLOCK_ACTIVE_UNIFORMS:
        return block->member_count;
    default:
        return read_reference(block, name);
    }
}

void gl_get_active_uniform_blockiv(gl_context *context, GLuint program, GLuint uniformBlockIndex,
                                   GLenum pname, GLint *params) {
    const glsl_block *block = find_block(context, program, uniformBlockIndex);
    if (!block) {
        return;
    }
    if (pname != GL_UNIFORM_BLOCK_ACTIVE_UNIFORM_INDICES) {
        uint32_t binding = *binding_of(context, program, uniformBlockIndex);
        gl_parameter_return(context, pname, read_block_parameter(block, binding, pname),
                            GL_RESULT_INT, params);
    } else {
        gl_indices_return(context, block->members, block->member_count, params);
    }
}

static int64_t read_counter_parameter(const glsl_block *buffer, GLenum name) {
    switch (name) {
    case GL_ATOMIC_COUNTER_BUFFER_BINDING:
        return buffer->binding;
    case GL_ATOMIC_COUNTER_BUFFER_DATA_SIZE:
        return buffer->size;
    case GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTERS:
        return buffer->member_count;
    default:
        return read_reference(buffer, name);
    }
}

void gl_get_active_atomic_counter_bufferiv(gl_context *context, GLuint program, GLuint bufferIndex,
                                           GLenum pname, GLint *params) {
    const glsl_program *linked = gl_interface_find(context, program);
    if (!linked ||
        !gl_check_index(context, "bufferIndex", bufferIndex, linked->counter_buffer_count)) {
        return;
    }
    const glsl_block *buffer = &linked->counter_buffers[bufferIndex];
    if (pname == GL_ATOMIC_COUNTER_BUFFER_ACTIVE_ATOMIC_COUNTER_INDICES) {
        gl_indices_return(context, buffer->members, buffer->member_count, params);
    } else {
        gl_parameter_return(context, pname, read_counter_parameter(buffer, pname), GL_RESULT_INT,
                            params);
    }
}

static GLuint index_of(const gl_executable *executable, const char *name) {
    uint32_t element;
    const glsl_resource *uniform =
        executable ? gl_resource_find(&executable->uniform_index, name, &element) : NULL;
    return uniform && element == 0 ? (GLuint)(uniform - executable->uniform_index.items)
                                   : GL_INVALID_INDEX;
}

void gl_get_uniform_indices(gl_context *context, GLuint program, GLsizei uniformCount,
                            const GLchar *const *uniformNames, GLuint *uniformIndices) {
    const gl_program *object = gl_program_find(context, program);
    if (!object || !gl_check_array(context, "uniformCount", uniformCount, uniformNames) ||
        !gl_check_array(context, "uniformCount", uniformCount, uniformIndices)) {
        return;
    }
    for (GLsizei index = 0; index < uniformCount; index++) {
        uniformIndices[index] = index_of(object->executable, uniformNames[index]);
    }
}

static int64_t read_uniform_parameter(const glsl_resource *uniform, GLenum name) {
    bool is_in_buffer = uniform->block >= 0 || uniform->type.is_counter;
    switch (name) {
    case GL_UNIFORM_TYPE:
        return gl_type_name(&uniform->type);
    case GL_UNIFORM_SIZE:
        return gl_resource_size(uniform);
    case GL_UNIFORM_NAME_LENGTH:
        return (int64_t)(strlen(uniform->name) + strlen(gl_uniform_suffix(uniform)) + 1);
    case GL_UNIFORM_BLOCK_INDEX:
        return uniform->block;
    case GL_UNIFORM_OFFSET:
        return is_in_buffer ? (int64_t)uniform->offset : -1;
    case GL_UNIFORM_ARRAY_STRIDE:
        return is_in_buffer ? (int64_t)uniform->array_stride : -1;
    case GL_UNIFORM_MATRIX_STRIDE:
        return is_in_buffer ? (int64_t)uniform->matrix_stride : -1;
    case GL_UNIFORM_ATOMIC_COUNTER_BUFFER_INDEX:
        return uniform->type.is_counter ? (int64_t)uniform->counter_buffer : -1;
    case GL_UNIFORM_IS_ROW_MAJOR:
        return uniform->is_row_major;
    default:
        return GL_NO_PARAMETER;
    }
}

void gl_get_active_uniformsiv(gl_context *context, GLuint program, GLsizei uniformCount,
                              const GLuint *uniformIndices, GLenum pname, GLint *params) {
    const glsl_program *linked = gl_interface_find(context, program);
    if (!linked || !gl_check_array(context, "uniformCount", uniformCount, uniformIndices) ||
        !gl_check_array(context, "uniformCount", uniformCount, params)) {
        return;
    }
    for (GLsizei index = 0; index < uniformCount; index++) {
        if (!gl_check_index(context, "an index", uniformIndices[index], linked->uniforms.count)) {
            return;
        }
    }
    for (GLsizei index = 0; index < uniformCount; index++) {
        int64_t value =
            read_uniform_parameter(&linked->uniforms.items[uniformIndices[index]], pname);
        if (!gl_parameter_return(context, pname, value, GL_RESULT_INT, &params[index])) {
            return;
        }
    }
}

/* Makes and frees a list's code. */
#include "gl/legacy/list/code.h"

static void free_copies(const gl_instruction *instruction) {
    for (uint32_t index = 0; index < instruction->length; index++) {
        if (!(instruction->owned >> index & 1)) {
            continue;
        }
        void *copy = (void *)instruction->operands[index].pointer;
        if (instruction->operation == GL_OPERATION_CALL) {
            base_free(copy);
        } else {
            base_free_bulk(copy);
        }
    }
}

static void destroy_code(void *object) {
    gl_list_code *code = object;
    for (uint32_t word = 0; word < code->word_count;) {
        const gl_instruction *instruction = gl_instruction_at(code, word);
        free_copies(instruction);
        word += 1 + instruction->length;
    }
    base_free(code->words);
    base_free(code->ranges);
    render_buffer_destroy(code->vertices);
    render_buffer_destroy(code->indices);
}

gl_recording *gl_recording_create(void) {
    gl_recording *recording = base_allocate(sizeof *recording);
    if (!recording) {
        return NULL;
    }
    recording->code = gl_object_allocate(sizeof(gl_list_code), destroy_code);
    if (!recording->code) {
        base_free(recording);
        return NULL;
    }
    return recording;
}

void gl_recording_destroy(gl_recording *recording) {
    if (recording) {
        gl_object_release(recording->code);
        base_free(recording->gathering.values);
        base_free(recording);
    }
}

bool gl_recording_finish(gl_context *context, gl_recording *recording) {
    gl_gathering_settle(recording);
    gl_list_code *code = recording->code;
    if (recording->is_out_of_memory || !code->range_count) {
        return !recording->is_out_of_memory;
    }
    gl_index_vertices(context, recording);
    const gl_gathering *gathering = &recording->gathering;
    code->vertices = render_buffer_create();
    return code->vertices &&
           render_buffer_define(context->renderer, code->vertices,
                                gathering->value_count * sizeof(format_color), gathering->values);
}

gl_instruction *gl_append(gl_recording *recording, gl_operation operation, uint32_t subject,
                          const void *operands, size_t size) {
    gl_list_code *code = recording->code;
    size_t length = (size + sizeof(gl_argument) - 1) / sizeof(gl_argument);
    size_t end = code->word_count + 1 + length;
    if (!base_reserve(&code->words, &code->word_capacity, end, sizeof(gl_argument))) {
        recording->is_out_of_memory = true;
        return NULL;
    }

    gl_instruction *instruction = (gl_instruction *)&code->words[code->word_count];
    *instruction = (gl_instruction){(uint16_t)operation, (uint16_t)subject, (uint16_t)length, 0};
    if (size) {
        memcpy(instruction->operands, operands, size);
    }
    code->word_count = (uint32_t)end;
    recording->last = instruction;
    return instruction;
}

gl_instruction *gl_append_call(gl_recording *recording, gl_operation operation,
                               const gl_call *call) {
    gl_gathering_settle(recording);
    size_t size = strlen(gl_calls[call->opcode].kinds) * sizeof(gl_argument);
    return gl_append(recording, operation, call->opcode, call->arguments, size);
}

/* Runs display lists. Instructions call functions and not entry points, so that a list which is
 * called while another is compiled adds nothing to it. */
#include "gl/entry/opcodes.h"
#include "gl/legacy/list/code.h"
#include "gl/legacy/list/record.h"

#include <math.h>

void gl_call_execute(gl_context *context, const gl_call *call) {
    const gl_call_traits *traits = &gl_calls[call->opcode];
    if (context->legacy.is_between_begin_and_end && !traits->may_follow_begin) {
        gl_fail(context, COMMAND_AFTER_BEGIN);
    } else if (traits->locks) {
        gl_lock(context);
        gl_call_function(context, call);
        gl_unlock(context);
    } else {
        gl_call_function(context, call);
    }
}

static void run_unpacking(gl_context *context, const gl_call *call, bool is_swapped) {
    gl_pixel_store *store = &context->image.stores[GL_DIRECTION_UNPACK];
    gl_buffer **binding = &context->buffers.bound[GL_TARGET_PIXEL_UNPACK];
    gl_pixel_store saved_store = *store;
    gl_buffer *saved_buffer = *binding;

    *store = (gl_pixel_store){.alignment = 1, .swaps_bytes = is_swapped};
    *binding = NULL;
    gl_call_execute(context, call);
    *store = saved_store;
    *binding = saved_buffer;
}

static void give_vertex(gl_context *context, uint32_t attributes, const format_color *values) {
    for (uint32_t left = attributes; left;) {
        uint32_t location = gl_take_location(&left);
        gl_set_current(context, location, &values[gl_place_in_vertex(attributes, location)]);
    }
}

/* For a list that is called after glBegin: its own first glBegin fails, and its vertices and glEnd
 * belong to the caller's primitive. */
static void give_primitives(gl_context *context, const gl_list_code *code,
                            const gl_listed_draw *draw) {
    const void *bytes = render_buffer_access(context->renderer, code->vertices, RENDER_READ);
    const format_color *values = bytes;
    const uint32_t *indices =
        code->indices
            ? (const void *)render_buffer_access(context->renderer, code->indices, RENDER_READ)
            : NULL;
    uint32_t stride = __builtin_popcount(draw->attributes);
    for (uint32_t index = 0; index < draw->range_count; index++) {
        const render_range *range = &code->ranges[draw->first_range + index];
        gl_call_execute(context, &(gl_call){GL_CALL_BEGIN, &(gl_argument){.integer = draw->mode}});
        for (size_t i = 0; i < range->count; i++) {
            size_t vertex =
                indices ? indices[range->start / sizeof *indices + i] : range->start + i;
            give_vertex(context, draw->attributes, &values[draw->first_value + vertex * stride]);
        }
        gl_call_execute(context, &(gl_call){GL_CALL_END, NULL});
    }
}

static void run_draw(gl_context *context, const gl_list_code *code, const gl_listed_draw *draw) {
    if (!context->legacy.is_between_begin_and_end) {
        gl_vertex_block block = {code->vertices, draw->attributes,
                                 draw->first_value * sizeof(format_color), code->indices};
        gl_draw_block(context, &block, draw->mode, &code->ranges[draw->first_range],
                      draw->range_count);
    } else if (draw->is_from_arrays) {
        gl_fail(context, COMMAND_AFTER_BEGIN);
    } else {
        give_primitives(context, code, draw);
    }
}

static void run_instruction(gl_context *context, const gl_list_code *code,
                            const gl_instruction *instruction) {
    gl_call call = {instruction->subject, instruction->operands};
    const void *operands = instruction->operands;
    switch ((gl_operation)instruction->operation) {
    case GL_OPERATION_CALL:
        gl_call_execute(context, &call);
        break;
    case GL_OPERATION_UNPACK:
    case GL_OPERATION_UNPACK_SWAPPED:
        run_unpacking(context, &call, instruction->operation == GL_OPERATION_UNPACK_SWAPPED);
        break;
    case GL_OPERATION_DRAW:
        run_draw(context, code, operands);
        break;
    case GL_OPERATION_SET:
        gl_set_current(context, instruction->subject, operands);
        break;
    case GL_OPERATION_FAIL:
        gl_report(context, instruction->subject, "the list's %s broke a rule when it was compiled",
                  (const char *)instruction->operands[0].pointer);
        break;
    }
}

static gl_list_code *retain_code(gl_context *context, GLuint name) {
    gl_lock(context);
    const gl_list *list = gl_object_find(context, GL_KIND_LIST, name);
    gl_list_code *code = list ? gl_object_retain(list->code) : NULL;
    gl_unlock(context);
    return code;
}

static void run_list(gl_context *context, GLuint name) {
    gl_list_state *state = &context->legacy.lists;
    /* Lists that each call the next one twice would outlast anyone's patience. */
    bool may_run = state->depth < GL_LIMIT_LIST_NESTING &&
                   !(state->depth && render_is_cancelled(context->renderer));
    gl_list_code *code = may_run ? retain_code(context, name) : NULL;
    if (!code) {
        return;
    }
    state->depth++;
    for (uint32_t word = 0; word < code->word_count;) {
        const gl_instruction *instruction = gl_instruction_at(code, word);
        run_instruction(context, code, instruction);
        word += 1 + instruction->length;
    }
    state->depth--;
    gl_object_release(code);
}

GL_LOCK_FREE void gl_call_list(gl_context *context, GLuint list) {
    if (list) {
        run_list(context, list);
    } else {
        gl_fail(context, LIST_ZERO);
    }
}

static GLuint offset_of_float(GLfloat value) {
    float whole = floorf(value);
    return whole >= (float)INT32_MIN && whole < (float)UINT32_MAX ? (GLuint)(int64_t)whole : 0;
}

static GLuint read_offset(GLenum type, const uint8_t *bytes, size_t size) {
    GLuint word = 0;
    if (type >= GL_2_BYTES) {
        for (size_t index = 0; index < size; index++) {
            word = word << 8 | bytes[index];
        }
        return word;
    }
    memcpy(&word, bytes, size);
    return type == GL_BYTE    ? (GLuint)(GLbyte)word
           : type == GL_SHORT ? (GLuint)(GLshort)word
           : type == GL_FLOAT ? offset_of_float(base_bits_float(word))
                              : word;
}

GL_LOCK_FREE void gl_call_lists(gl_context *context, GLsizei n, GLenum type, const void *lists) {
    if (!gl_check_choice(context, "type", type, GL_BYTE, GL_4_BYTES) ||
        !gl_check_array(context, "n", n, lists)) {
        return;
    }
    GLuint base = context->legacy.lists.base;
    size_t size = gl_type_size(type);
    for (GLsizei index = 0; index < n && !render_is_cancelled(context->renderer); index++) {
        run_list(context, base + read_offset(type, (const uint8_t *)lists + index * size, size));
    }
}

GL_LOCK_FREE void gl_list_base(gl_context *context, GLuint base) {
    context->legacy.lists.base = base;
}

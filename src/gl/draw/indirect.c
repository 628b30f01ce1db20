/* The draw calls whose parameters are in buffers, or are what transform feedback captured. Both
 * are read as the call is made, after any recorded draws that write them. */
#include "gl/draw/path.h"

typedef struct elements_command {
    GLuint count, instance_count, first;
    GLint base_vertex;
    GLuint base_instance;
} elements_command;

typedef struct arrays_command {
    GLuint count, instance_count, first, base_instance;
} arrays_command;

typedef struct command_list {
    gl_buffer *buffer;
    size_t offset, stride;
    uint32_t count;
} command_list;

static bool check_aligned(gl_context *context, const char *what, long long value) {
    return value % (long long)sizeof(GLuint) == 0 ||
           gl_fail(context, DRAW_INDIRECT_MISALIGNED, what, value);
}

/* The target's buffer, if it can give `size` bytes from `offset`. If not, reports why. */
static gl_buffer *find_source(gl_context *context, GLenum target, size_t offset, uint64_t size) {
    gl_buffer *buffer = gl_buffer_at(context, target);
    if (!buffer) {
        return NULL;
    }
    size_t whole = render_buffer_size(buffer->storage);
    if (gl_buffer_is_mapped(buffer)) {
        gl_fail(context, BUFFER_IS_MAPPED, buffer->object.name);
        return NULL;
    }
    if (offset > whole || size > whole - offset) {
        gl_fail(context, DRAW_INDIRECT_OUTSIDE, (unsigned long long)size, offset, whole,
                buffer->object.name);
        return NULL;
    }
    return buffer;
}

/* Returns false if it reports an error. `call` may be NULL, after one. */
static bool find_commands(gl_context *context, const render_draw_call *call, const void *indirect,
                          GLsizei count, GLsizei stride, command_list *list) {
    if (!call || !gl_check_not_negative(context, "the draw count", count) ||
        !gl_check_not_negative(context, "stride", stride) ||
        !check_aligned(context, "stride", stride) ||
        !check_aligned(context, "indirect", (intptr_t)indirect)) {
        return false;
    }
    if (call->index_size && !call->elements) {
        return gl_fail(context, DRAW_INDIRECT_WITHOUT_ELEMENTS);
    }
    size_t size = call->index_size ? sizeof(elements_command) : sizeof(arrays_command);
    *list = (command_list){NULL, (uintptr_t)indirect, stride ? (size_t)stride : size, count};
    uint64_t extent = count ? (uint64_t)(count - 1) * list->stride + size : 0;
    list->buffer = find_source(context, GL_DRAW_INDIRECT_BUFFER, list->offset, extent);
    return list->buffer;
}

static elements_command read_command(const uint8_t *bytes, bool is_indexed) {
    elements_command command;
    if (is_indexed) {
        memcpy(&command, bytes, sizeof command);
        return command;
    }
    arrays_command arrays;
    memcpy(&arrays, bytes, sizeof arrays);
    return (elements_command){arrays.count, arrays.instance_count, arrays.first, 0,
                              arrays.base_instance};
}

static render_range range_of(const render_draw_call *call, const elements_command *command) {
    uint64_t start = (uint64_t)command->first * base_max_unsigned(call->index_size, 1);
    return (render_range){start < UINTPTR_MAX ? (uintptr_t)start : UINTPTR_MAX, command->count,
                          command->base_vertex};
}

/* Draws the commands from `first` on that the renderer can take as one multi-draw, which has one
 * instance unless it has one range. Returns how many they were. */
static uint32_t draw_run(gl_context *context, render_draw_call *call, const command_list *list,
                         uint32_t first) {
    enum {
        LONGEST_RUN = 256
    };
    render_range ranges[LONGEST_RUN];
    const uint8_t *bytes = gl_buffer_open(context, list->buffer, RENDER_READ) + list->offset;
    elements_command head = read_command(bytes + first * list->stride, call->index_size);
    ranges[0] = range_of(call, &head);

    uint32_t length = 1;
    for (; head.instance_count == 1 && length < LONGEST_RUN && first + length < list->count;
         length++) {
        elements_command next =
            read_command(bytes + (first + length) * list->stride, call->index_size);
        if (next.instance_count != 1 || next.base_instance != head.base_instance) {
            break;
        }
        ranges[length] = range_of(call, &next);
    }
    if (head.instance_count) {
        call->first_draw_id = first;
        gl_draw_submit(context, call, ranges, length, head.instance_count, head.base_instance);
    }
    return length;
}

static void draw_commands(gl_context *context, const render_draw_call *begun,
                          const command_list *list) {
    render_draw_call call = *begun;
    for (uint32_t done = 0; done < list->count && !render_is_cancelled(context->renderer);) {
        done += draw_run(context, &call, list, done);
    }
}

static void draw_indirect(gl_context *context, const render_draw_call *call, const void *indirect,
                          GLsizei count, GLsizei stride) {
    command_list list;
    if (find_commands(context, call, indirect, count, stride, &list)) {
        draw_commands(context, call, &list);
    }
}

static void draw_counted(gl_context *context, const render_draw_call *call, const void *indirect,
                         GLintptr count_offset, GLsizei most, GLsizei stride) {
    command_list list;
    if (!check_aligned(context, "drawcount", count_offset) ||
        !find_commands(context, call, indirect, most, stride, &list)) {
        return;
    }
    gl_buffer *parameters =
        find_source(context, GL_PARAMETER_BUFFER_ARB, count_offset, sizeof(GLuint));
    if (parameters) {
        GLuint count;
        memcpy(&count, gl_buffer_open(context, parameters, RENDER_READ) + count_offset,
               sizeof count);
        list.count = base_min_unsigned(list.count, count);
        draw_commands(context, call, &list);
    }
}

void gl_multi_draw_arrays_indirect(gl_context *context, GLenum mode, const void *indirect,
                                   GLsizei drawcount, GLsizei stride) {
    draw_indirect(context, gl_draw_begin_arrays(context, mode), indirect, drawcount, stride);
}

void gl_multi_draw_elements_indirect(gl_context *context, GLenum mode, GLenum type,
                                     const void *indirect, GLsizei drawcount, GLsizei stride) {
    draw_indirect(context, gl_draw_begin_indexed(context, mode, type), indirect, drawcount, stride);
}

void gl_draw_arrays_indirect(gl_context *context, GLenum mode, const void *indirect) {
    gl_multi_draw_arrays_indirect(context, mode, indirect, 1, 0);
}

void gl_draw_elements_indirect(gl_context *context, GLenum mode, GLenum type,
                               const void *indirect) {
    gl_multi_draw_elements_indirect(context, mode, type, indirect, 1, 0);
}

void gl_multi_draw_arrays_indirect_count(gl_context *context, GLenum mode, const void *indirect,
                                         GLintptr drawcount, GLsizei maxdrawcount, GLsizei stride) {
    draw_counted(context, gl_draw_begin_arrays(context, mode), indirect, drawcount, maxdrawcount,
                 stride);
}

void gl_multi_draw_elements_indirect_count(gl_context *context, GLenum mode, GLenum type,
                                           const void *indirect, GLintptr drawcount,
                                           GLsizei maxdrawcount, GLsizei stride) {
    draw_counted(context, gl_draw_begin_indexed(context, mode, type), indirect, drawcount,
                 maxdrawcount, stride);
}

GL_LOCK_FREE void gl_draw_transform_feedback_stream_instanced(gl_context *context, GLenum mode,
                                                              GLuint id, GLuint stream,
                                                              GLsizei instancecount) {
    const gl_feedback *feedback = gl_feedback_find(context, id);
    if (!feedback) {
        gl_fail(context, BAD_OBJECT_NAME, id, "transform feedback object");
        return;
    }
    if (!gl_check_index(context, "stream", stream, IR_MAX_STREAMS)) {
        return;
    }
    if (!feedback->captured[stream]) {
        gl_fail(context, DRAW_NOTHING_CAPTURED, id);
        return;
    }
    /* A buffer holds under 2 GiB, so the count fits. */
    GLsizei count = (GLsizei)render_counter_read(context->renderer, feedback->captured[stream]);
    gl_draw_arrays_instanced(context, mode, 0, count, instancecount);
}

GL_LOCK_FREE void gl_draw_transform_feedback_stream(gl_context *context, GLenum mode, GLuint id,
                                                    GLuint stream) {
    gl_draw_transform_feedback_stream_instanced(context, mode, id, stream, 1);
}

GL_LOCK_FREE void gl_draw_transform_feedback_instanced(gl_context *context, GLenum mode, GLuint id,
                                                       GLsizei instancecount) {
    gl_draw_transform_feedback_stream_instanced(context, mode, id, 0, instancecount);
}

GL_LOCK_FREE void gl_draw_transform_feedback(gl_context *context, GLenum mode, GLuint id) {
    gl_draw_transform_feedback_stream_instanced(context, mode, id, 0, 1);
}

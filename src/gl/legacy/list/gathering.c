/* Gathers the vertices between glBegin and glEnd into blocks.
 *
 * Setting an attribute appends nothing at first. Each vertex takes all the values that are pending,
 * and the last of them become current only before the next instruction of another kind. So a run of
 * primitives is one draw, whatever colours and normals lie between them.
 *
 * That cannot be right for a primitive that holds any other command, that the list does not end, or
 * whose earlier vertices lack an attribute of its later ones. Such a primitive is spilled: it
 * becomes the calls that made it. */
#include "gl/entry/opcodes.h"
#include "gl/legacy/list/code.h"
#include "gl/legacy/list/record.h"

static const uint32_t vertex_bit = 1U << IR_ATTRIBUTE_VERTEX;

static void append_value(gl_recording *recording, uint32_t location, const format_color *value) {
    gl_append(recording, GL_OPERATION_SET, location, value, sizeof *value);
}

static uint32_t values_per_vertex(const gl_gathering *gathering) {
    return __builtin_popcount(gathering->draw.attributes);
}

static void spill(gl_recording *recording) {
    gl_gathering *gathering = &recording->gathering;
    gl_argument mode = {.integer = gathering->draw.mode};
    gl_append(recording, GL_OPERATION_CALL, GL_CALL_BEGIN, &mode, sizeof mode);

    uint32_t stride = values_per_vertex(gathering);
    uint32_t first = gathering->value_count - gathering->vertex_count * stride;
    for (uint32_t at = first; at < gathering->value_count; at += stride) {
        for (uint32_t left = gathering->draw.attributes; left;) {
            uint32_t location = gl_take_location(&left);
            uint32_t place = gl_place_in_vertex(gathering->draw.attributes, location);
            append_value(recording, location, &gathering->values[at + place]);
        }
    }
    gathering->value_count = first;
    gathering->is_open = false;
}

void gl_gathering_settle(gl_recording *recording) {
    gl_gathering *gathering = &recording->gathering;
    if (gathering->is_open) {
        spill(recording);
    }
    for (; gathering->pending; gathering->pending &= gathering->pending - 1) {
        uint32_t location = __builtin_ctz(gathering->pending);
        append_value(recording, location, &gathering->current[location]);
    }
}

void gl_gather_begin(gl_recording *recording, GLenum mode, bool is_from_arrays) {
    gl_gathering *gathering = &recording->gathering;
    if (gathering->is_open) {
        gl_gathering_settle(recording);
    }
    gathering->is_open = true;
    gathering->draw.mode = mode;
    gathering->draw.is_from_arrays = is_from_arrays;
    gathering->vertex_count = 0;
}

/* Starts a new block, unless the last has just the attributes that are pending. */
static void choose_block(gl_gathering *gathering) {
    uint32_t attributes = gathering->pending | vertex_bit;
    if (gathering->draw.attributes != attributes) {
        gathering->draw.attributes = attributes;
        gathering->draw.first_value = gathering->value_count;
    }
}

static void gather_vertex(gl_recording *recording, const format_color *position) {
    gl_gathering *gathering = &recording->gathering;
    choose_block(gathering);
    size_t needed = (size_t)gathering->value_count + values_per_vertex(gathering);
    if (needed > RENDER_MAX_BUFFER_SIZE / sizeof(format_color) ||
        !base_reserve(&gathering->values, &gathering->value_capacity, needed,
                      sizeof(format_color))) {
        recording->is_out_of_memory = true;
        return;
    }

    gathering->current[IR_ATTRIBUTE_VERTEX] = *position;
    for (uint32_t left = gathering->draw.attributes; left; left &= left - 1) {
        gathering->values[gathering->value_count++] = gathering->current[__builtin_ctz(left)];
    }
    gathering->vertex_count++;
}

void gl_gather_value(gl_recording *recording, uint32_t location, const format_color *value) {
    gl_gathering *gathering = &recording->gathering;
    if (location != IR_ATTRIBUTE_VERTEX && location != 0) {
        gathering->current[location] = *value;
        gathering->pending |= 1U << location;
        return;
    }

    bool fits_block = gathering->draw.attributes == (gathering->pending | vertex_bit);
    if (gathering->is_open && (fits_block || !gathering->vertex_count)) {
        gather_vertex(recording, value);
    } else {
        gl_gathering_settle(recording);
        append_value(recording, location, value);
    }
}

/* The last instruction's draw if the open primitive can join it, and otherwise a new one. */
static gl_listed_draw *draw_to_join(gl_recording *recording) {
    gl_listed_draw fresh = recording->gathering.draw;
    if (recording->last && recording->last->operation == GL_OPERATION_DRAW) {
        gl_listed_draw *last = (gl_listed_draw *)recording->last->operands;
        if (last->mode == fresh.mode && last->is_from_arrays == fresh.is_from_arrays &&
            last->attributes == fresh.attributes && last->first_value == fresh.first_value) {
            return last;
        }
    }
    fresh.first_range = recording->code->range_count;
    gl_instruction *instruction = gl_append(recording, GL_OPERATION_DRAW, 0, &fresh, sizeof fresh);
    return instruction ? (gl_listed_draw *)instruction->operands : NULL;
}

void gl_gather_end(gl_recording *recording) {
    gl_gathering *gathering = &recording->gathering;
    gl_list_code *code = recording->code;
    gathering->is_open = false;
    if (!gathering->vertex_count) {
        choose_block(gathering);
    }
    gl_listed_draw *draw = draw_to_join(recording);
    if (!draw || !base_reserve(&code->ranges, &code->range_capacity, code->range_count + 1,
                               sizeof(render_range))) {
        recording->is_out_of_memory = true;
        return;
    }

    uint32_t end = (gathering->value_count - draw->first_value) / values_per_vertex(gathering);
    code->ranges[code->range_count++] =
        (render_range){.start = end - gathering->vertex_count, .count = gathering->vertex_count};
    draw->range_count++;
}

void gl_record_begin(gl_context *context, const gl_call *call, GLenum mode) {
    gl_recording *recording = gl_recording_of(context);
    if (mode > GL_PATCHES || recording->gathering.is_open) {
        gl_record(context, call);
    } else {
        gl_gather_begin(recording, mode, false);
    }
}

void gl_record_end(gl_context *context, const gl_call *call) {
    gl_recording *recording = gl_recording_of(context);
    if (recording->gathering.is_open) {
        gl_gather_end(recording);
    } else {
        gl_record(context, call);
    }
}

static void gather_call(gl_context *context, const gl_call *call, uint32_t location, GLint size,
                        GLenum type, gl_reading reading) {
    format_color value = gl_attribute_value(size, type, reading, gl_last_pointer(call));
    gl_gather_value(gl_recording_of(context), location, &value);
}

void gl_record_attribute(gl_context *context, const gl_call *call, uint32_t location, GLint size,
                         GLenum type, gl_reading reading) {
    if (location < IR_ATTRIBUTE_COUNT && gl_last_pointer(call)) {
        gather_call(context, call, location, size, type, reading);
    } else {
        gl_record_copying(context, call, &(int64_t){gl_type_size(type) * size});
    }
}

void gl_record_packed(gl_context *context, const gl_call *call, uint32_t location, GLint size,
                      GLenum type, gl_reading reading) {
    bool suits_any_size = type == GL_INT_2_10_10_10_REV || type == GL_UNSIGNED_INT_2_10_10_10_REV;
    if (location < IR_ATTRIBUTE_COUNT && gl_last_pointer(call) && suits_any_size) {
        gather_call(context, call, location, size, type, reading);
    } else {
        gl_record_copying(context, call, &(int64_t){sizeof(GLuint)});
    }
}

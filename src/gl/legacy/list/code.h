/* What a display list is made of: instructions, and one buffer for all of its vertices.
 *
 * Code never changes once glEndList has finished it, and whoever runs it holds a reference. So it
 * runs without the share group's lock, and may be replaced or deleted meanwhile. */
#pragma once

#include "gl/legacy/list/call.h"
#include "gl/legacy/vertices.h"

/* Each says what its operands are. */
typedef enum gl_operation {
    GL_OPERATION_CALL, /* The arguments. */
    /* The same, but the last is bulk memory: tightly packed pixels, whatever the store says. */
    GL_OPERATION_UNPACK,
    GL_OPERATION_UNPACK_SWAPPED,
    GL_OPERATION_DRAW, /* gl_listed_draw. */
    GL_OPERATION_SET,  /* A format_color, for the attribute at `subject`. */
    GL_OPERATION_FAIL, /* The name of a command whose arguments broke the rule at `subject`. */
} gl_operation;

typedef struct gl_instruction {
    uint16_t operation;
    uint16_t subject; /* A call's opcode. */
    uint16_t length;  /* Of the operands. */
    uint16_t owned;   /* A bit for each operand that points to a copy. */
    gl_argument operands[];
} gl_instruction;
_Static_assert(sizeof(gl_instruction) == sizeof(gl_argument), "code is an array of arguments");

/* Primitives of one mode, with nothing between them but attribute values. */
typedef struct gl_listed_draw {
    GLenum mode;
    bool is_from_arrays;
    uint32_t attributes;  /* As in gl_vertex_block. */
    uint32_t first_value; /* Of the block's vertex 0, in the buffer. */
    uint32_t first_range, range_count;
} gl_listed_draw;

typedef struct gl_list_code {
    gl_object object; /* It has no name. */
    gl_argument *words;
    uint32_t word_count, word_capacity;
    render_range *ranges;
    uint32_t range_count, range_capacity;
    render_buffer *vertices; /* NULL if there are no ranges. */
    render_buffer *indices;  /* As in gl_vertex_block. */
} gl_list_code;

typedef struct gl_list {
    gl_object object;
    gl_list_code *code; /* NULL while it is empty. */
} gl_list;

/* The values of attributes that the list has set, but that no instruction has made current yet, and
 * the primitive that is being gathered from them. */
typedef struct gl_gathering {
    uint32_t pending; /* A bit for each location. */
    format_color current[IR_ATTRIBUTE_COUNT];

    bool is_open;
    gl_listed_draw draw; /* The open primitive's, or the last one's. It has no ranges. */
    uint32_t vertex_count;

    format_color *values; /* The vertices so far. */
    uint32_t value_count, value_capacity;
} gl_gathering;

/* A list that is being compiled. */
typedef struct gl_recording {
    gl_list_code *code;
    gl_instruction *last; /* NULL at first. */
    bool is_out_of_memory;
    gl_gathering gathering;
} gl_recording;

static inline gl_recording *gl_recording_of(const gl_context *context) {
    return context->legacy.lists.recording;
}

static inline const gl_instruction *gl_instruction_at(const gl_list_code *code, uint32_t word) {
    return (const gl_instruction *)&code->words[word];
}

/* Takes one from a vertex's attributes. The position comes last, since it makes the vertex. */
static inline uint32_t gl_take_location(uint32_t *attributes) {
    uint32_t others = *attributes & ~(1U << IR_ATTRIBUTE_VERTEX);
    uint32_t location = __builtin_ctz(others ? others : *attributes);
    *attributes &= ~(1U << location);
    return location;
}

static inline uint32_t gl_place_in_vertex(uint32_t attributes, uint32_t location) {
    return __builtin_popcount(attributes & ((1U << location) - 1));
}

/* code.c. Memory that runs out marks the recording, which glEndList reports. */

gl_recording *gl_recording_create(void);
void gl_recording_destroy(gl_recording *recording);
/* Returns whether the code is whole. */
bool gl_recording_finish(gl_context *context, gl_recording *recording);

/* The instruction is good until the next is appended. NULL when memory runs out. */
gl_instruction *gl_append(gl_recording *recording, gl_operation operation, uint32_t subject,
                          const void *operands, size_t size);
/* The same for a call, after all that has been gathered. */
gl_instruction *gl_append_call(gl_recording *recording, gl_operation operation,
                               const gl_call *call);

/* gathering.c. */

/* Turns what is pending into instructions. An open primitive becomes the calls that made it. */
void gl_gathering_settle(gl_recording *recording);
void gl_gather_begin(gl_recording *recording, GLenum mode, bool is_from_arrays);
void gl_gather_value(gl_recording *recording, uint32_t location, const format_color *value);
/* A primitive must be open. */
void gl_gather_end(gl_recording *recording);

/* indexing.c. Gives the finished code indices if they pay. Without the memory it changes nothing.
 */
void gl_index_vertices(gl_context *context, gl_recording *recording);

/* record.c. A rule that is broken between these two is reported when the list runs. They hold the
 * share group's lock. The second returns whether none was broken. */
void gl_defer_errors(gl_context *context);
bool gl_record_deferred_error(gl_context *context);

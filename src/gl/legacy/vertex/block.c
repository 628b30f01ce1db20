/* Draws blocks of vertices, and tells the renderer where each attribute comes from. */
#include "gl/legacy/vertex/immediate.h"

#include "gl/draw/path.h"
#include "gl/legacy/fixed/pipeline.h"

static uint32_t stride_of(uint32_t attributes) {
    return (uint32_t)sizeof(format_color) * (uint32_t)__builtin_popcount(attributes);
}

static void describe_block(const gl_context *context, const gl_vertex_block *block,
                           render_attribute *attributes) {
    render_attribute array = {
        .is_array = true,
        .buffer = block->buffer,
        .offset = block->offset,
        .stride = stride_of(block->attributes),
        .layout = format_array(FORMAT_UINT, 32, 4),
    };
    for (uint32_t location = 0; location < IR_ATTRIBUTE_COUNT; location++) {
        const format_color *values = context->vertices.values[location];
        if (block->attributes >> location & 1) {
            attributes[location] = array;
            array.offset += sizeof(format_color);
        } else {
            render_attribute_set_value(&attributes[location], values);
        }
    }
    attributes[0] = attributes[IR_ATTRIBUTE_VERTEX];
}

static bool is_described(const gl_immediate *immediate, const gl_vertex_block *block) {
    const gl_vertex_block *described = &immediate->described_block;
    if (!block) {
        return immediate->source == GL_SOURCE_ARRAYS;
    }
    return immediate->source == GL_SOURCE_BLOCK && described->buffer == block->buffer &&
           described->attributes == block->attributes && described->offset == block->offset;
}

bool gl_describe_legacy_attributes(gl_context *context) {
    gl_immediate *immediate = context->legacy.immediate;
    gl_draw_state *draw = &context->draw;
    const gl_vertex_block *block = immediate->drawn_block;
    uint32_t arrays = block ? block->attributes : context->vertices.array->enabled;
    uint32_t constants = render_program_attributes(draw->render.program) & ~arrays;
    if (!is_described(immediate, block) || (immediate->changed & constants)) {
        if (block) {
            describe_block(context, block, draw->render.attributes);
            immediate->described_block = *block;
        } else {
            gl_vertex_describe(context, draw->render.attributes);
        }
        immediate->source = block ? GL_SOURCE_BLOCK : GL_SOURCE_ARRAYS;
        immediate->changed = 0;
        draw->changes |= RENDER_CHANGED_ATTRIBUTES;
    }
    return draw->render.attributes[0].is_array || context->program.stages[IR_STAGE_VERTEX];
}

void gl_draw_block(gl_context *context, const gl_vertex_block *block, GLenum mode,
                   const render_range *ranges, uint32_t range_count) {
    render_draw_call *begun = gl_draw_begin_arrays(context, mode);
    if (begun) {
        render_draw_call call = *begun;
        call.elements = block->indices;
        call.index_size = block->indices ? sizeof(uint32_t) : 0;
        call.vertex_id_omits_base = !block->indices;
        context->legacy.immediate->drawn_block = block;
        gl_draw_submit(context, &call, ranges, range_count, 1, 0);
        context->legacy.immediate->drawn_block = NULL;
    }
}

bool gl_stream_block(gl_context *context, uint32_t attributes, const void *values, uint32_t count,
                     gl_vertex_block *block, render_range *range) {
    size_t stride = stride_of(attributes);
    size_t offset;
    uint8_t *bytes = gl_stream_reserve(context, count * stride, stride, &offset);
    if (!bytes) {
        return false;
    }
    memcpy(bytes, values, count * stride);
    *block = (gl_vertex_block){context->draw.stream, attributes, 0, NULL};
    *range = (render_range){offset / stride, count, 0};
    return true;
}

/* No query counts these points as primitives, and no feedback captures them. */
static void draw_uncounted(gl_context *context, const render_range *range) {
    gl_draw_state *draw = &context->draw;
    render_draw_call call = {
        .topology = GEOMETRY_POINTS, .ranges = range, .range_count = 1, .instance_count = 1};
    render_counting_state counting = draw->render.counting;
    draw->render.counting = (render_counting_state){.samples_passed = counting.samples_passed,
                                                    .observer = counting.observer,
                                                    .observer_data = counting.observer_data};
    draw->changes |= RENDER_CHANGED_COUNTING;
    gl_draw_record(context, &call);
    draw->render.counting = counting;
    draw->changes |= RENDER_CHANGED_COUNTING;
}

void gl_draw_own_points(gl_context *context, bool *purpose, uint32_t attributes, const void *values,
                        uint32_t count) {
    gl_vertex_block block;
    render_range range;
    if (!gl_stream_block(context, attributes, values, count, &block, &range)) {
        return;
    }
    *purpose = true;
    context->dirty |= GL_DIRTY_RASTER;
    gl_draw_update(context);
    context->legacy.immediate->drawn_block = &block;
    if (gl_fixed_prepare(context, GEOMETRY_POINTS)) {
        draw_uncounted(context, &range);
    }
    context->legacy.immediate->drawn_block = NULL;
    *purpose = false;
    context->dirty |= GL_DIRTY_RASTER;
}

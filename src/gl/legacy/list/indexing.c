/* Finds the vertices that a list repeats, so that each is stored and shaded once.
 *
 * A mesh that is given between glBegin and glEnd names most of its vertices two to six times. */
#include "gl/legacy/list/code.h"

#include "base/hash.h"

enum {
    FEWEST_VERTICES = 64,
    /* Indices cost time too. They are used if no more than this percentage of values is left. */
    WORTHWHILE_SHARE = 70,
};

typedef struct indexing {
    const format_color *given;
    format_color *kept;
    uint32_t kept_count;
    uint32_t *indices;
    uint32_t index_count;
    uint32_t *first_values; /* Where each draw's block now starts. */

    /* The places in `kept` of the vertices so far, plus one. Earlier blocks' count as free. */
    uint32_t *table;
    size_t table_size;
} indexing;

static gl_listed_draw *next_draw(const gl_list_code *code, uint32_t *word) {
    while (*word < code->word_count) {
        gl_instruction *instruction = (gl_instruction *)&code->words[*word];
        *word += 1 + instruction->length;
        if (instruction->operation == GL_OPERATION_DRAW) {
            return (gl_listed_draw *)instruction->operands;
        }
    }
    return NULL;
}

static uint32_t index_of(indexing *work, const format_color *vertex, uint32_t stride,
                         uint32_t block) {
    size_t size = stride * sizeof *vertex;
    for (uint64_t hash = base_hash(vertex, size);; hash++) {
        uint32_t *entry = &work->table[hash % work->table_size];
        if (*entry <= block) {
            *entry = work->kept_count + 1;
            memcpy(work->kept + work->kept_count, vertex, size);
            work->kept_count += stride;
        }
        if (memcmp(work->kept + *entry - 1, vertex, size) == 0) {
            return (*entry - 1 - block) / stride;
        }
    }
}

static void index_draw(indexing *work, const gl_list_code *code, const gl_listed_draw *draw,
                       uint32_t block) {
    uint32_t stride = __builtin_popcount(draw->attributes);
    for (uint32_t i = 0; i < draw->range_count; i++) {
        const render_range *range = &code->ranges[draw->first_range + i];
        const format_color *vertex = work->given + draw->first_value + range->start * stride;
        for (uint32_t k = 0; k < range->count; k++, vertex += stride) {
            work->indices[work->index_count++] = index_of(work, vertex, stride, block);
        }
    }
}

static void find_indices(indexing *work, const gl_list_code *code) {
    const gl_listed_draw *previous = NULL;
    uint32_t block = 0;
    uint32_t word = 0;
    for (const gl_listed_draw *draw; (draw = next_draw(code, &word)); previous = draw) {
        if (previous && (previous->first_value != draw->first_value ||
                         previous->attributes != draw->attributes)) {
            block = work->kept_count;
        }
        work->first_values[draw->first_range] = block;
        index_draw(work, code, draw, block);
    }
}

static void point_at_indices(const indexing *work, gl_list_code *code) {
    uint32_t word = 0;
    for (gl_listed_draw *draw; (draw = next_draw(code, &word));) {
        draw->first_value = work->first_values[draw->first_range];
    }
    size_t start = 0;
    for (uint32_t i = 0; i < code->range_count; i++) {
        code->ranges[i].start = start;
        start += code->ranges[i].count * sizeof *work->indices;
    }
}

static bool store_indices(gl_context *context, const indexing *work, gl_list_code *code) {
    render_buffer *indices = render_buffer_create();
    if (indices && render_buffer_define(context->renderer, indices,
                                        work->index_count * sizeof *work->indices, work->indices)) {
        code->indices = indices;
    } else {
        render_buffer_destroy(indices);
    }
    return code->indices != NULL;
}

void gl_index_vertices(gl_context *context, gl_recording *recording) {
    gl_gathering *gathering = &recording->gathering;
    gl_list_code *code = recording->code;
    size_t vertex_count = 0;
    for (uint32_t i = 0; i < code->range_count; i++) {
        vertex_count += code->ranges[i].count;
    }
    if (vertex_count < FEWEST_VERTICES) {
        return;
    }

    indexing work = {.given = gathering->values, .table_size = 2 * vertex_count + 1};
    work.kept = base_allocate_array(gathering->value_count, sizeof *work.kept);
    work.indices = base_allocate_array(vertex_count, sizeof *work.indices);
    work.first_values = base_allocate_array(code->range_count, sizeof *work.first_values);
    work.table = base_allocate_array(work.table_size, sizeof *work.table);
    if (work.kept && work.indices && work.first_values && work.table) {
        find_indices(&work, code);
        if ((uint64_t)work.kept_count * 100 <=
                (uint64_t)gathering->value_count * WORTHWHILE_SHARE &&
            store_indices(context, &work, code)) {
            point_at_indices(&work, code);
            memcpy(gathering->values, work.kept, work.kept_count * sizeof *work.kept);
            gathering->value_count = work.kept_count;
        }
    }
    base_free(work.kept);
    base_free(work.indices);
    base_free(work.first_values);
    base_free(work.table);
}

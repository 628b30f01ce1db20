#include "draw/model.h"

#include <string.h>

model_element model_vertices[MODEL_VERTICES];
model_element model_instances[MODEL_INSTANCE_ELEMENTS];
uint8_t model_index_bytes[4 * (MODEL_MOST_INDICES + CALL_LONGEST_LIST)];
model_vertex model_output[MODEL_MOST_FETCHED];

/* OpenGL 4.2, section 2.6.1. Primitive i takes `span` vertices, from `step` times i. */
static const struct {
    GLenum base_mode;
    int span, step;
} patterns[] = {
    [GL_POINTS] = {GL_POINTS, 1, 1},
    [GL_LINES] = {GL_LINES, 2, 2},
    [GL_LINE_STRIP] = {GL_LINES, 2, 1},
    [GL_LINE_LOOP] = {GL_LINES, 2, 1},
    [GL_TRIANGLES] = {GL_TRIANGLES, 3, 3},
    [GL_TRIANGLE_STRIP] = {GL_TRIANGLES, 3, 1},
    [GL_TRIANGLE_FAN] = {GL_TRIANGLES, 3, 1},
    [GL_LINES_ADJACENCY] = {GL_LINES, 4, 4},
    [GL_LINE_STRIP_ADJACENCY] = {GL_LINES, 4, 1},
    [GL_TRIANGLES_ADJACENCY] = {GL_TRIANGLES, 6, 6},
    [GL_TRIANGLE_STRIP_ADJACENCY] = {GL_TRIANGLES, 6, 2},
    [GL_PATCHES] = {GL_TRIANGLES, 0, 0},
};

typedef struct expansion {
    const model_trial *trial;
    bool keeps_neighbours;
    int list;
    uint32_t instance;
    int count;
} expansion;

GLenum model_base_mode(GLenum mode) {
    return patterns[mode].base_mode;
}

int model_input_size(GLenum mode) {
    return patterns[mode].span;
}

static model_element element_at(const model_element *array, uint32_t count, uint32_t index) {
    return index < count ? array[index] : (model_element){0};
}

static void fetch(expansion *work, uint32_t vertex) {
    uint32_t divisor = work->trial->divisor;
    uint32_t base = work->trial->draw.base_instances[work->list];
    model_element own = element_at(model_vertices, MODEL_VERTICES, vertex);
    model_element shared = element_at(model_instances, MODEL_INSTANCE_ELEMENTS,
                                      divisor ? work->instance / divisor + base : vertex);
    assert_true(work->count < MODEL_MOST_FETCHED);
    model_output[work->count++] = (model_vertex){
        own.x + shared.x, own.y + shared.y, own.tag, shared.tag, vertex, work->instance};
}

/* Where in its run a corner of primitive i is, in the modes that do not take them in order. */
static int place_of(GLenum mode, int i, int corner, int step, bool is_last) {
    if (mode == GL_TRIANGLE_FAN && corner == 0) {
        return 0;
    }
    if (mode == GL_TRIANGLE_STRIP && i % 2 == 1 && corner < 2) {
        return i + 1 - corner;
    }
    if (mode == GL_TRIANGLE_STRIP_ADJACENCY) {
        int behind = i == 0 ? 1 : -2;
        int ahead = is_last ? 5 : 6;
        const int places[2][6] = {{0, behind, 2, ahead, 4, 3}, {2, behind, 0, 3, 4, ahead}};
        return 2 * i + places[i % 2][corner];
    }
    return i * step + corner;
}

static bool is_neighbour(GLenum mode, int corner) {
    int span = patterns[mode].span;
    return (span == 4 && corner % 3 == 0) || (span == 6 && corner % 2 == 1);
}

static void expand_run(expansion *work, const uint32_t *run, int length) {
    GLenum mode = work->trial->draw.mode;
    int span = mode == GL_PATCHES ? work->trial->patch_size : patterns[mode].span;
    int step = mode == GL_PATCHES ? span : patterns[mode].step;
    for (int i = 0; i * step + span <= length; i++) {
        for (int corner = 0; corner < span; corner++) {
            if (work->keeps_neighbours || !is_neighbour(mode, corner)) {
                fetch(work, run[place_of(mode, i, corner, step, (i + 1) * step + span > length)]);
            }
        }
    }
    if (mode == GL_LINE_LOOP && length >= 2) {
        fetch(work, run[length - 1]);
        fetch(work, run[0]);
    }
}

static uint8_t *index_at(const model_trial *trial, int list, int i) {
    return &model_index_bytes[trial->offsets[list] + (size_t)i * trial->index_size];
}

static void expand_list(expansion *work) {
    static uint32_t run[MODEL_MOST_INDICES];
    const model_trial *trial = work->trial;
    int length = 0;
    for (int i = 0; i < trial->draw.counts[work->list]; i++) {
        uint32_t index = 0;
        memcpy(&index, index_at(trial, work->list, i), trial->index_size);
        if (!call_has(trial->entry, CALL_HAS_INDICES)) {
            run[length++] = trial->draw.firsts[work->list] + i;
        } else if (trial->restart != MODEL_RESTART_OFF && index == trial->restart_index) {
            expand_run(work, run, length);
            length = 0;
        } else {
            run[length++] = index + (uint32_t)trial->draw.base_vertices[work->list];
        }
    }
    expand_run(work, run, length);
}

int model_expand(const model_trial *trial, bool keeps_neighbours) {
    expansion work = {.trial = trial, .keeps_neighbours = keeps_neighbours};
    for (; work.list < trial->draw.draw_count; work.list++) {
        uint32_t instances = trial->draw.instance_counts[work.list];
        for (work.instance = 0; work.instance < instances; work.instance++) {
            expand_list(&work);
        }
    }
    return work.count;
}

static bool chance(test_random *random, uint32_t one_in) {
    return test_random_below(random, one_in) == 0;
}

static void fill(test_random *random, model_element *array, int count, int reach) {
    for (int i = 0; i < count; i++) {
        array[i].x = (int32_t)test_random_below(random, 2 * reach) - reach;
        array[i].y = (int32_t)test_random_below(random, 2 * reach) - reach;
        array[i].tag = 1 + (int32_t)test_random_below(random, 100);
    }
}

void model_fill_arrays(test_random *random) {
    fill(random, model_vertices, MODEL_VERTICES, 64);
    fill(random, model_instances, MODEL_INSTANCE_ELEMENTS, 400);
}

/* Indices that are dense, in two clusters, or scattered take different paths. Some are out of
 * range. */
static void choose_indices(test_random *random, const model_trial *trial, int list) {
    static const uint32_t spreads[] = {4, 40, 700, MODEL_VERTICES + 2000};
    uint32_t spread = spreads[test_random_below(random, 4)];
    uint32_t start = test_random_below(random, chance(random, 2) ? 100 : MODEL_VERTICES);
    uint32_t drift = test_random_below(random, 3);
    uint32_t leap = chance(random, 3) ? test_random_below(random, MODEL_VERTICES / 2) : 0;
    uint32_t restart_gap = chance(random, 2) ? 7 : 1500;
    if (trial->index_size == 4) {
        start -= (uint32_t)trial->draw.base_vertices[list];
    }
    for (int i = 0; i < trial->draw.counts[list]; i++) {
        uint32_t index = start + drift * i / 2 + test_random_below(random, spread);
        index += chance(random, 2) ? leap : 0;
        index = chance(random, restart_gap) ? trial->restart_index : index;
        memcpy(index_at(trial, list, i), &index, trial->index_size);
    }
}

static void choose_list(test_random *random, model_trial *trial, int list, int most_indices,
                        int most_instances) {
    call *draw = &trial->draw;
    draw->counts[list] = (GLsizei)test_random_below(random, most_indices / draw->draw_count + 1);
    draw->firsts[list] = (GLint)test_random_below(random, MODEL_VERTICES);
    draw->instance_counts[list] = 1;
    if (call_has(trial->entry, CALL_HAS_INSTANCES)) {
        draw->instance_counts[list] = (GLsizei)test_random_below(random, most_instances + 1);
    }
    if (call_has(trial->entry, CALL_HAS_BASE_INSTANCE)) {
        draw->base_instances[list] = test_random_below(random, MODEL_INSTANCE_ELEMENTS);
    }
    if (call_has(trial->entry, CALL_HAS_BASE_VERTEX)) {
        bool is_wild = trial->index_size == 4 && chance(random, 3);
        draw->base_vertices[list] =
            (GLint)(is_wild ? test_random_word(random) : test_random_below(random, 400) - 100);
    }
}

static void choose_restart(test_random *random, model_trial *trial) {
    if (call_has(trial->entry, CALL_HAS_INDICES)) {
        trial->restart = test_random_below(random, 3);
    }
    bool is_largest = trial->restart == MODEL_RESTART_FIXED || chance(random, 2);
    trial->restart_index =
        is_largest ? UINT32_MAX >> (32 - 8 * trial->index_size) : test_random_below(random, 300);
}

model_trial model_choose_trial(test_random *random, int most_indices, int most_instances) {
    model_trial trial = {.entry = test_random_below(random, CALL_ENTRY_COUNT)};
    bool is_direct = call_has(trial.entry, CALL_IS_DIRECT);
    uint32_t width = test_random_below(random, 3);
    trial.index_size = 1U << width;
    trial.draw.type = GL_UNSIGNED_BYTE + 2 * width;
    trial.draw.mode =
        chance(random, 6) ? GL_PATCHES : call_modes[test_random_below(random, CALL_MODE_COUNT)];
    trial.draw.draw_count = 1;
    if (call_has(trial.entry, CALL_HAS_LIST)) {
        trial.draw.draw_count += (GLsizei)test_random_below(random, CALL_LONGEST_LIST);
    }
    trial.patch_size = 1 + (int)test_random_below(random, chance(random, 2) ? 4 : 32);
    trial.divisor = test_random_below(random, 5);
    trial.is_client = is_direct && chance(random, 3);
    choose_restart(random, &trial);

    size_t offset = 0;
    for (int list = 0; list < trial.draw.draw_count; list++) {
        choose_list(random, &trial, list, most_indices, most_instances);
        offset += is_direct ? test_random_below(random, 4) : trial.index_size;
        trial.offsets[list] = offset;
        trial.draw.indices[list] = trial.is_client ? &model_index_bytes[offset] : (void *)offset;
        choose_indices(random, &trial, list);
        offset += (size_t)trial.draw.counts[list] * trial.index_size;
    }
    return trial;
}

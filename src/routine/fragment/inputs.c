/* Interpolation, and the fragment shader's other inputs.
 *
 * A varying is a0 + weight1 (a1 - a0) + weight2 (a2 - a0), read straight from the three vertex
 * records: a primitive's set-up does not grow with its varyings, and a constant stays exact. Each
 * input is built where the shader asks for it, and the builder merges the work that they share. */
#include "routine/fragment/builder.h"

#include "ir/maths.h"

#define EXTRA(field) (ROUTINE_EXTRA_DISTANCE + offsetof(routine_extra_setup, field))

typedef struct pair {
    ir_value first, second;
} pair;

/* The word at each lane's own offset, in the cheapest way that the routine's shape allows. */
static ir_value load_word(const fragment_routine *fragment, ir_value pointer, ir_value offset,
                          size_t displacement) {
    ir_builder *builder = fragment->frame.builder;
    ir_address row = {pointer, offset, (uint32_t)displacement & ~15U, false};
    uint32_t word = displacement / 4 % 4;
    ir_value words[4];
    switch (fragment->key->shape) {
    case ROUTINE_SPANS:
        return ir_field(builder, ir_binary(builder, IR_POINTER_ADD, pointer, offset), displacement);
    case ROUTINE_QUADS:
        return routine_spread(builder, ir_load_quad(builder, row, 0), word);
    default:
        routine_load_rows(builder, row, words);
        return words[word];
    }
}

static ir_value setup_word(const fragment_routine *fragment, size_t field) {
    ir_value setups = routine_job_pointer(&fragment->frame, offsetof(routine_fragment_job, setups));
    return load_word(fragment, setups, fragment->setup, field);
}

static ir_value vertex_offset(const fragment_routine *fragment, uint32_t vertex) {
    static const uint8_t fields[] = {offsetof(routine_setup, vertex0),
                                     offsetof(routine_setup, vertex1),
                                     offsetof(routine_setup, vertex2)};
    return setup_word(fragment, fields[vertex]);
}

static ir_value vertex_word(const fragment_routine *fragment, uint32_t vertex, uint32_t word) {
    ir_value vertices =
        routine_job_pointer(&fragment->frame, offsetof(routine_fragment_job, vertices));
    return load_word(fragment, vertices, vertex_offset(fragment, vertex), 4 * word);
}

static pair center(const fragment_routine *fragment) {
    return (pair){fragment->x, fragment->y};
}

/* In pixels from the centre. A sample that does not exist is at the centre. */
static ir_value sample_offset(const fragment_routine *fragment, ir_value sample, uint32_t axis) {
    ir_builder *builder = fragment->frame.builder;
    ir_value offset = ir_float(builder, 0);
    for (uint32_t i = 0; fragment->key->multisamples && i < fragment->key->samples; i++) {
        ir_value own =
            ir_float(builder, (float)routine_sample_offsets[i][axis] / ROUTINE_SUBPIXELS);
        offset = ir_select(builder, ir_binary_word(builder, IR_EQUAL, sample, i), own, offset);
    }
    return offset;
}

static pair beside_center(const fragment_routine *fragment, ir_value x, ir_value y) {
    pair position = center(fragment);
    x = ir_binary(fragment->frame.builder, IR_FADD, position.first, x);
    return (pair){x, ir_binary(fragment->frame.builder, IR_FADD, position.second, y)};
}

static pair position_of_sample(const fragment_routine *fragment, ir_value sample) {
    if (!fragment->key->multisamples) {
        return center(fragment);
    }
    ir_value x = sample_offset(fragment, sample, 0);
    return beside_center(fragment, x, sample_offset(fragment, sample, 1));
}

static pair sample_position(const fragment_routine *fragment, uint32_t sample) {
    return position_of_sample(fragment, ir_word(fragment->frame.builder, sample));
}

/* Where gl_FragCoord is. */
static pair own_position(const fragment_routine *fragment) {
    return fragment->key->shades_each_sample ? sample_position(fragment, fragment->sample)
                                             : center(fragment);
}

static pair select_pair(ir_builder *builder, ir_value condition, pair if_true, pair if_false) {
    ir_value first = ir_select(builder, condition, if_true.first, if_false.first);
    return (pair){first, ir_select(builder, condition, if_true.second, if_false.second)};
}

static ir_value evaluate(const fragment_routine *fragment, size_t plane, pair position) {
    ir_builder *builder = fragment->frame.builder;
    ir_value per_x = setup_word(fragment, plane + offsetof(routine_plane, per_x));
    ir_value per_y = setup_word(fragment, plane + offsetof(routine_plane, per_y));
    ir_value value = setup_word(fragment, plane + offsetof(routine_plane, at_origin));
    value = ir_ternary(builder, IR_FMA, per_y, position.second, value);
    return ir_ternary(builder, IR_FMA, per_x, position.first, value);
}

/* The least of the three vertices' weights: negative outside the primitive. */
static ir_value least_weight(const fragment_routine *fragment, pair position) {
    ir_builder *builder = fragment->frame.builder;
    ir_value first = evaluate(fragment, offsetof(routine_setup, weight1), position);
    ir_value second = evaluate(fragment, offsetof(routine_setup, weight2), position);
    ir_value rest = evaluate(fragment, offsetof(routine_setup, inverse_w), position);
    rest = ir_binary(builder, IR_FSUB, rest, ir_binary(builder, IR_FADD, first, second));
    return ir_binary(builder, IR_FMIN, rest, ir_binary(builder, IR_FMIN, first, second));
}

/* The centre if the primitive has it, and otherwise the sample that is furthest inside. The lane's
 * coverage cannot say: it lacks the samples that were hidden by the time of shading. */
static pair centroid(const fragment_routine *fragment) {
    ir_builder *builder = fragment->frame.builder;
    if (!fragment->key->multisamples || fragment->key->shades_each_sample) {
        return own_position(fragment);
    }
    pair best = center(fragment);
    ir_value best_weight = least_weight(fragment, best);
    ir_value is_outside = ir_binary_float(builder, IR_FLESS, best_weight, 0);
    for (uint32_t sample = 0; sample < fragment->key->samples; sample++) {
        pair position = sample_position(fragment, sample);
        ir_value weight = least_weight(fragment, position);
        best =
            select_pair(builder, ir_binary(builder, IR_FLESS, best_weight, weight), position, best);
        best_weight = ir_binary(builder, IR_FMAX, weight, best_weight);
    }
    return select_pair(builder, is_outside, best, center(fragment));
}

static pair weights_at(const fragment_routine *fragment, uint32_t interpolation, pair position) {
    ir_builder *builder = fragment->frame.builder;
    if (fragment->frame.stage->is_affine) {
        ir_value first = evaluate(fragment, offsetof(routine_setup, weight1), position);
        return (pair){first, evaluate(fragment, offsetof(routine_setup, weight2), position)};
    }

    pair w;
    if (interpolation & IR_NO_PERSPECTIVE) {
        w.first = setup_word(fragment, EXTRA(w1));
        w.second = setup_word(fragment, EXTRA(w2));
    } else {
        ir_value inverse_w = evaluate(fragment, offsetof(routine_setup, inverse_w), position);
        w.first = w.second = ir_binary(builder, IR_FDIV, ir_float(builder, 1), inverse_w);
    }
    ir_value first = evaluate(fragment, offsetof(routine_setup, weight1), position);
    ir_value second = evaluate(fragment, offsetof(routine_setup, weight2), position);
    first = ir_binary(builder, IR_FMUL, first, w.first);
    return (pair){first, ir_binary(builder, IR_FMUL, second, w.second)};
}

/* In pixels, from the first vertex to another. */
static ir_value side_length(const fragment_routine *fragment, uint32_t vertex) {
    ir_builder *builder = fragment->frame.builder;
    ir_value square = ir_float(builder, 0);
    for (uint32_t axis = 0; axis < 2; axis++) {
        ir_value change = ir_binary(builder, IR_SUB, vertex_word(fragment, vertex, axis),
                                    vertex_word(fragment, 0, axis));
        change = ir_unary(builder, IR_INT_TO_FLOAT, change);
        square = ir_ternary(builder, IR_FMA, change, change, square);
    }
    return ir_binary_float(builder, IR_FMUL, ir_unary(builder, IR_FSQRT, square),
                           1.0F / ROUTINE_SUBPIXELS);
}

/* The primitive's weights run along two sides of a rectangle that is half a pixel larger all round
 * than the line. The pixel is taken as a unit square that is turned to face the same way. */
ir_value routine_fragment_line_coverage(const fragment_routine *fragment) {
    ir_builder *builder = fragment->frame.builder;
    pair weights = weights_at(fragment, IR_NO_PERSPECTIVE, center(fragment));
    ir_value coverage = ir_float(builder, 1);
    for (uint32_t vertex = 1; vertex <= 2; vertex++) {
        ir_value length = side_length(fragment, vertex);
        ir_value from =
            ir_binary(builder, IR_FMUL, vertex == 1 ? weights.first : weights.second, length);
        ir_value overlap =
            ir_binary(builder, IR_FMIN, from, ir_binary(builder, IR_FSUB, length, from));
        overlap =
            ir_binary(builder, IR_FMIN, overlap, ir_binary_float(builder, IR_FSUB, length, 1));
        coverage = ir_binary(builder, IR_FMUL, coverage, ir_saturate(builder, overlap));
    }
    return coverage;
}

/* A varying at vertex 0, and its changes from there to the other two. */
typedef struct varying {
    ir_value first, toward1, toward2;
} varying;

static varying varying_of(ir_builder *builder, const ir_value values[3]) {
    ir_value toward1 = ir_binary(builder, IR_FSUB, values[1], values[0]);
    return (varying){values[0], toward1, ir_binary(builder, IR_FSUB, values[2], values[0])};
}

static ir_value combine(ir_builder *builder, varying value, pair weights) {
    ir_value sum = ir_ternary(builder, IR_FMA, weights.first, value.toward1, value.first);
    return ir_ternary(builder, IR_FMA, weights.second, value.toward2, sum);
}

/* The four varyings around `word`, across each quad, for the primitive of one of its lanes. */
static varying row_of_varyings(const fragment_routine *fragment, uint32_t word, uint32_t lane) {
    ir_builder *builder = fragment->frame.builder;
    ir_address address = {
        .pointer = routine_job_pointer(&fragment->frame, offsetof(routine_fragment_job, vertices)),
        .displacement = 4 * (word & ~3U),
    };
    ir_value values[3];
    for (uint32_t vertex = 0; vertex < 3; vertex++) {
        address.offset = vertex_offset(fragment, vertex);
        values[vertex] = ir_load_quad(builder, address, lane);
    }
    return varying_of(builder, values);
}

/* With a primitive for each lane, it pays to interpolate four varyings of one pixel at a time, as
 * they lie in memory. Then one transposition serves all three vertices. Rows are made in pairs,
 * while a lane's addresses are at hand; the other of the pair is dropped if nothing asks for it. */
static ir_value interpolate_in_pixels(const fragment_routine *fragment, uint32_t word,
                                      pair weights) {
    ir_builder *builder = fragment->frame.builder;
    uint32_t in_pair = (word - ROUTINE_HEAD_WORDS) % 8;
    ir_value rows[2][4];
    for (uint32_t lane = 0; lane < IR_QUAD_LANES; lane++) {
        ir_value first = routine_spread(builder, weights.first, lane);
        pair own = {first, routine_spread(builder, weights.second, lane)};
        for (uint32_t row = 0; row < 2; row++) {
            rows[row][lane] =
                combine(builder, row_of_varyings(fragment, word - in_pair + 4 * row, lane), own);
        }
    }
    ir_value *chosen = rows[in_pair / 4];
    ir_transpose(builder, chosen, chosen);
    return chosen[word % 4];
}

static ir_value interpolate_in_quads(const fragment_routine *fragment, uint32_t word,
                                     pair weights) {
    ir_builder *builder = fragment->frame.builder;
    varying value = row_of_varyings(fragment, word, 0);
    value.first = routine_spread(builder, value.first, word % 4);
    value.toward1 = routine_spread(builder, value.toward1, word % 4);
    value.toward2 = routine_spread(builder, value.toward2, word % 4);
    return combine(builder, value, weights);
}

static ir_value interpolate_in_span(const fragment_routine *fragment, uint32_t word, pair weights) {
    ir_builder *builder = fragment->frame.builder;
    ir_value values[3];
    for (uint32_t vertex = 0; vertex < 3; vertex++) {
        values[vertex] = vertex_word(fragment, vertex, word);
    }
    return combine(builder, varying_of(builder, values), weights);
}

static ir_value interpolate(const fragment_routine *fragment, uint32_t slot, pair position) {
    const routine_stage *stage = fragment->frame.stage;
    uint32_t word = stage->input.words[slot];
    uint32_t interpolation = stage->shader.fragment.interpolation[slot];
    if (!word) {
        return ir_word(fragment->frame.builder, 0);
    }
    if (interpolation & IR_FLAT) {
        return vertex_word(fragment, 0, word);
    }

    pair weights = weights_at(fragment, interpolation, position);
    switch (fragment->key->shape) {
    case ROUTINE_SPANS:
        return interpolate_in_span(fragment, word, weights);
    case ROUTINE_QUADS:
        return interpolate_in_quads(fragment, word, weights);
    default:
        return interpolate_in_pixels(fragment, word, weights);
    }
}

ir_value routine_fragment_input(void *data, uint32_t slot, ir_value vertex) {
    const fragment_routine *fragment = data;
    uint32_t interpolation = fragment->frame.stage->shader.fragment.interpolation[slot];
    (void)vertex;
    if ((interpolation & IR_AT_SAMPLE) || fragment->key->interpolates_at_samples) {
        return interpolate(fragment, slot, own_position(fragment));
    }
    return interpolate(fragment, slot,
                       interpolation & IR_CENTROID ? centroid(fragment) : center(fragment));
}

ir_value routine_fragment_input_at(void *fragment, uint32_t slot, ir_value x, ir_value y) {
    return interpolate(fragment, slot, beside_center(fragment, x, y));
}

ir_value routine_fragment_input_at_sample(void *fragment, uint32_t slot, ir_value sample) {
    return interpolate(fragment, slot,
                       sample ? position_of_sample(fragment, sample) : centroid(fragment));
}

/* The rasteriser's own depth test rounds at the same steps, so the two agree to the bit. */
static ir_value depth_at(const fragment_routine *fragment, pair position) {
    ir_builder *builder = fragment->frame.builder;
    ir_value x = ir_binary(builder, IR_FMUL, setup_word(fragment, EXTRA(z.per_x)), position.first);
    ir_value y = ir_binary(builder, IR_FMUL, setup_word(fragment, EXTRA(z.per_y)), position.second);
    ir_value change = ir_binary(builder, IR_FADD, x, y);
    ir_value z = ir_binary(builder, IR_FADD, change, setup_word(fragment, EXTRA(z.at_origin)));
    ir_value lowest = setup_word(fragment, EXTRA(lowest_z));
    return ir_fclamp(builder, z, lowest, setup_word(fragment, EXTRA(highest_z)));
}

ir_value routine_fragment_depth(const fragment_routine *fragment, uint32_t sample) {
    return depth_at(fragment, sample_position(fragment, sample));
}

ir_value routine_fragment_is_back(const fragment_routine *fragment) {
    ir_value id = setup_word(fragment, EXTRA(id));
    return ir_binary_word(fragment->frame.builder, IR_SLESS, id, 0);
}

static ir_value own_offset(const fragment_routine *fragment, uint32_t axis) {
    ir_builder *builder = fragment->frame.builder;
    return fragment->key->shades_each_sample
               ? sample_offset(fragment, ir_word(builder, fragment->sample), axis)
               : ir_float(builder, 0);
}

static ir_value window_coordinate(const fragment_routine *fragment, bool is_y) {
    ir_builder *builder = fragment->frame.builder;
    const ir_shader *shader = &fragment->frame.stage->shader;
    float offset = shader->fragment.pixel_center_integer ? 0 : 0.5F;
    ir_value corner = ir_field(builder, fragment->frame.job,
                               is_y ? offsetof(routine_fragment_job, bottom)
                                    : offsetof(routine_fragment_job, left));
    if (is_y && shader->fragment.origin_upper_left) {
        ir_value height = fragment_data(fragment, offsetof(routine_fragment_data, height));
        corner = ir_binary(builder, IR_FSUB, height, corner);
        corner = ir_binary_float(builder, IR_FADD, corner, offset - 1);
        corner = ir_binary(builder, IR_FSUB, corner, own_offset(fragment, 1));
        return ir_binary(builder, IR_FSUB, corner, fragment->y);
    }
    corner = ir_binary_float(builder, IR_FADD, corner, offset);
    corner = ir_binary(builder, IR_FADD, corner, own_offset(fragment, is_y));
    return ir_binary(builder, IR_FADD, corner, is_y ? fragment->y : fragment->x);
}

static ir_value primitive_id(const fragment_routine *fragment) {
    uint32_t word = fragment->frame.stage->input.words[IR_SLOT_PRIMITIVE_ID];
    if (word) {
        return vertex_word(fragment, 0, word);
    }
    ir_value id = setup_word(fragment, EXTRA(id));
    return ir_binary_word(fragment->frame.builder, IR_AND, id, ~ROUTINE_BACK_FACING);
}

ir_value routine_fragment_system(void *data, ir_system_value value) {
    const fragment_routine *fragment = data;
    ir_builder *builder = fragment->frame.builder;
    switch (value) {
    case IR_SYSTEM_PRIMITIVE_ID:
        return primitive_id(fragment);
    case IR_SYSTEM_FRAGMENT_X:
    case IR_SYSTEM_FRAGMENT_Y:
        return window_coordinate(fragment, value == IR_SYSTEM_FRAGMENT_Y);
    case IR_SYSTEM_FRAGMENT_Z:
        return depth_at(fragment, own_position(fragment));
    case IR_SYSTEM_FRAGMENT_W:
        return evaluate(fragment, offsetof(routine_setup, inverse_w), own_position(fragment));
    case IR_SYSTEM_FRONT_FACING:
        return ir_select(builder, routine_fragment_is_back(fragment), ir_word(builder, 0),
                         ir_word(builder, 1));
    /* A point's three vertices are one, which leaves its weights free to be its coordinates. */
    case IR_SYSTEM_POINT_S:
        return weights_at(fragment, IR_SMOOTH, own_position(fragment)).first;
    case IR_SYSTEM_POINT_T:
        return weights_at(fragment, IR_SMOOTH, own_position(fragment)).second;
    case IR_SYSTEM_SAMPLE_ID:
        return ir_word(builder, fragment->sample);
    case IR_SYSTEM_SAMPLE_X:
    case IR_SYSTEM_SAMPLE_Y:
        return ir_binary_float(builder, IR_FADD, own_offset(fragment, value == IR_SYSTEM_SAMPLE_Y),
                               0.5F);
    case IR_SYSTEM_SAMPLE_MASK:
        return ir_binary_word(builder, IR_AND, fragment->coverage,
                              fragment->key->multisamples ? fragment->key->sample_mask : 1);
    case IR_SYSTEM_SAMPLE_COUNT:
        return ir_word(builder, fragment->key->samples);
    default:
        return routine_read_system(&fragment->frame, value);
    }
}

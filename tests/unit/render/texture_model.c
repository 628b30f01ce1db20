#include "texture_model.h"

#include "image_access.h"

#include <math.h>

#define POSITION_FREEDOM 0.0025
#define DETAIL_FREEDOM 0.01

typedef struct model {
    const render_texture *texture;
    const test_lookup *lookup;
    const format_layout *layout;
    uint32_t dimensions;
    double nudges[3], detail_nudge;
    uint32_t gathered_tap;
} model;

/* Table 3.17: sc, tc and ma as multiples of rx, ry and rz. */
static const int8_t faces[6][3][3] = {
    {{0, 0, -1}, {0, -1, 0}, {1, 0, 0}}, {{0, 0, 1}, {0, -1, 0}, {-1, 0, 0}},
    {{1, 0, 0}, {0, 0, 1}, {0, 1, 0}},   {{1, 0, 0}, {0, 0, -1}, {0, -1, 0}},
    {{1, 0, 0}, {0, -1, 0}, {0, 0, 1}},  {{-1, 0, 0}, {0, -1, 0}, {0, 0, -1}},
};

static double dot(const int8_t *row, const double *vector) {
    return row[0] * vector[0] + row[1] * vector[1] + row[2] * vector[2];
}

static int32_t face_of(const double *direction) {
    int32_t best = 0;
    for (int32_t face = 1; face < 6; face++) {
        best = dot(faces[face][2], direction) > dot(faces[best][2], direction) ? face : best;
    }
    return best;
}

static double on_face(int32_t face, uint32_t axis, const double *direction) {
    return (dot(faces[face][axis], direction) / dot(faces[face][2], direction) + 1) / 2;
}

static int32_t size_of(const model *m, uint32_t level, uint32_t axis) {
    const render_level *info = &m->texture->image->levels[m->texture->base_level + level];
    return (int32_t)(axis == 0 ? info->width : axis == 1 ? info->height : info->layers);
}

static int32_t wrap(routine_wrap mode, int32_t index, int32_t size) {
    int32_t twice = (index % (2 * size) + 2 * size) % (2 * size) - size;
    switch (mode) {
    case ROUTINE_WRAP_REPEAT:
        return (index % size + size) % size;
    case ROUTINE_WRAP_MIRRORED_REPEAT:
        return size - 1 - (twice >= 0 ? twice : -1 - twice);
    case ROUTINE_WRAP_CLAMP_TO_EDGE:
        return base_clamp(index, 0, size - 1);
    case ROUTINE_WRAP_CLAMP_TO_BORDER:
        return base_clamp(index, -1, size);
    default:
        return base_min(index >= 0 ? index : -1 - index, size - 1);
    }
}

static double compare(const model *m, double depth) {
    double reference = m->lookup->reference;
    if (m->layout->channels[0].number == FORMAT_UNORM) {
        double steps = format_channel_max(m->layout->channels[0]);
        reference = rint(fmin(fmax(reference, 0), 1) * steps);
        depth = rint(depth * steps);
    }
    uint32_t relation = reference < depth   ? ROUTINE_LESS
                        : reference > depth ? ROUTINE_GREATER
                                            : ROUTINE_EQUAL;
    return (m->texture->sampler.compare & relation) != 0;
}

static void add_texel(const model *m, uint32_t level, const int32_t index[3], double weight,
                      double sum[4]) {
    bool is_border = false;
    for (uint32_t axis = 0; axis < 3; axis++) {
        is_border |= index[axis] < 0 || index[axis] >= size_of(m, level, axis);
    }
    format_color color;
    if (is_border) {
        uint8_t bytes[sizeof color];
        format_pack(m->layout, &m->texture->border, bytes);
        format_unpack(m->layout, bytes, &color);
    } else {
        render_surface surface = {m->texture->image, m->texture->base_level + level,
                                  (uint32_t)index[2]};
        color = test_get_pixel(surface, m->layout, index[0], index[1], 0);
    }

    for (uint32_t i = 0; i < 4; i++) {
        double value = format_is_integer(m->layout) ? (double)color.words[i] : color.floats[i];
        sum[i] += weight * (i == 0 && m->texture->sampler.compares ? compare(m, value) : value);
    }
}

/* Folds a texel beyond one edge round the cube, as paper would fold. */
static void add_folded_texel(const model *m, uint32_t level, int32_t x, int32_t y, int32_t layer,
                             double weight, double sum[4]) {
    double size = size_of(m, level, 0);
    double local[3] = {(2 * x + 1) / size - 1, (2 * y + 1) / size - 1, 1};
    double direction[3] = {0};
    int32_t face = layer % 6;
    for (uint32_t axis = 0; axis < 3; axis++) {
        if (axis < 2 && fabs(local[axis]) > 1) {
            local[2] -= fabs(local[axis]) - 1;
            local[axis] = copysign(1, local[axis]);
        }
        for (uint32_t i = 0; i < 3; i++) {
            direction[i] += local[axis] * faces[face][axis][i];
        }
    }
    face = face_of(direction);
    int32_t index[3] = {(int32_t)(on_face(face, 0, direction) * size),
                        (int32_t)(on_face(face, 1, direction) * size), layer / 6 * 6 + face};
    add_texel(m, level, index, weight, sum);
}

static void add_seamless_texel(const model *m, uint32_t level, const int32_t index[3],
                               double weight, double sum[4]) {
    int32_t x = base_clamp(index[0], 0, size_of(m, level, 0) - 1);
    int32_t y = base_clamp(index[1], 0, size_of(m, level, 0) - 1);
    if (x == index[0] || y == index[1]) {
        add_folded_texel(m, level, index[0], index[1], index[2], weight, sum);
        return;
    }
    add_folded_texel(m, level, x, y, index[2], weight / 3, sum);
    add_folded_texel(m, level, index[0], y, index[2], weight / 3, sum);
    add_folded_texel(m, level, x, index[1], index[2], weight / 3, sum);
}

static void add_level(const model *m, uint32_t level, const double position[3], int32_t layer,
                      bool is_linear, double weight, double sum[4]) {
    const routine_sampler *sampler = &m->texture->sampler;
    bool is_seamless = sampler->is_seamless && routine_is_cube(m->lookup->target);

    for (uint32_t tap = 0; tap < (is_linear ? 1U << m->dimensions : 1); tap++) {
        int32_t index[3] = {0, 0, layer};
        double share = weight;
        for (uint32_t axis = 0; axis < m->dimensions; axis++) {
            int32_t size = size_of(m, level, axis);
            double u = position[axis] * (m->lookup->target == IR_TEXTURE_RECTANGLE ? 1 : size) +
                       m->lookup->offsets[axis] + m->nudges[axis] - (is_linear ? 0.5 : 0);
            routine_wrap mode = is_seamless ? ROUTINE_WRAP_CLAMP : sampler->wrap[axis];
            if (mode == ROUTINE_WRAP_CLAMP) {
                u = fmin(fmax(u, -0.5), size - 0.5);
                mode = is_linear ? ROUTINE_WRAP_CLAMP_TO_BORDER : ROUTINE_WRAP_CLAMP_TO_EDGE;
            }
            int32_t side = (int32_t)(tap >> axis & 1);
            index[axis] = wrap(mode, (int32_t)floor(u) + side, size);
            share *= is_linear ? fabs(1 - side - (u - floor(u))) : 1;
        }
        share = m->lookup->gathers ? tap == m->gathered_tap : share;
        (is_seamless ? add_seamless_texel : add_texel)(m, level, index, share, sum);
    }
}

static void add_probe(const model *m, const double coordinates[4], double lambda, double weight,
                      double sum[4]) {
    double position[3] = {coordinates[0], coordinates[1], coordinates[2]};
    int32_t layer = 0;
    if (routine_is_cube(m->lookup->target)) {
        layer = face_of(coordinates);
        position[0] = on_face(layer, 0, coordinates);
        position[1] = on_face(layer, 1, coordinates);
        layer += 6 * base_clamp((int32_t)floor(coordinates[3] + 0.5), 0, size_of(m, 0, 2) / 6 - 1);
    } else if (m->dimensions < 3) {
        layer =
            base_clamp((int32_t)floor(coordinates[m->dimensions] + 0.5), 0, size_of(m, 0, 2) - 1);
    }

    if (m->lookup->gathers) {
        add_level(m, 0, position, layer, true, weight, sum);
        return;
    }

    const routine_sampler *sampler = &m->texture->sampler;
    bool is_linear = (lambda <= 0 ? sampler->magnify : sampler->minify) == ROUTINE_FILTER_LINEAR;
    double level = fmin(fmax(lambda, 0), m->texture->level_count - 1);
    if (sampler->between_levels != ROUTINE_FILTER_LINEAR) {
        level = sampler->between_levels == ROUTINE_FILTER_NONE ? 0 : ceil(level + 0.5) - 1;
    }
    double fraction = level - floor(level);
    add_level(m, (uint32_t)level, position, layer, is_linear, weight * (1 - fraction), sum);
    if (fraction > 0) {
        add_level(m, (uint32_t)level + 1, position, layer, is_linear, weight * fraction, sum);
    }
}

/* A cube's derivatives are found numerically. */
static double step_length(const model *m, const double gradient[3]) {
    const double *at = m->lookup->coordinates;
    const double small = 1e-7;
    double moved[3] = {at[0] + small * gradient[0], at[1] + small * gradient[1],
                       at[2] + small * gradient[2]};
    double length = 0;
    for (uint32_t axis = 0; axis < m->dimensions; axis++) {
        double change = gradient[axis];
        if (routine_is_cube(m->lookup->target)) {
            change = (on_face(face_of(at), axis, moved) - on_face(face_of(at), axis, at)) / small;
        }
        length = hypot(
            length, change * (m->lookup->target == IR_TEXTURE_RECTANGLE ? 1 : size_of(m, 0, axis)));
    }
    return length;
}

static void sample(const model *m, double sum[4]) {
    const test_lookup *lookup = m->lookup;
    double lambda = lookup->level + m->texture->lod_bias + m->detail_nudge;
    double probes = 1;
    const double *line = lookup->gradients[0];
    if (lookup->has_gradients) {
        double x = step_length(m, lookup->gradients[0]), y = step_length(m, lookup->gradients[1]);
        if (m->texture->sampler.minify == ROUTINE_FILTER_LINEAR) {
            double ratio = fmax(x, y) / fmax(fmin(x, y), 1) + m->detail_nudge;
            probes = fmin(fmax(ceil(ratio - 0.0625), 1), m->texture->max_anisotropy);
        }
        line = lookup->gradients[y > x];
        lambda += log2(fmax(x, y) / probes);
    }
    lambda = fmin(fmax(lambda, m->texture->min_lod), m->texture->max_lod);

    for (int32_t probe = 0; probe < probes; probe++) {
        double coordinates[4];
        memcpy(coordinates, lookup->coordinates, sizeof coordinates);
        for (uint32_t i = 0; i < (routine_is_cube(lookup->target) ? 3 : m->dimensions); i++) {
            coordinates[i] += line[i] * ((probe + 0.5) / probes - 0.5);
        }
        add_probe(m, coordinates, lambda, 1 / probes, sum);
    }
}

static void swizzled(model *m, double result[4]) {
    static const uint32_t gathered_taps[4] = {2, 3, 1, 0};
    double sources[] = {0, 0, 0, 0, 0, 1};
    for (uint32_t i = 0; i < 4; i++) {
        if (i == 0 || m->lookup->gathers) {
            m->gathered_tap = gathered_taps[i];
            memset(sources, 0, 4 * sizeof sources[0]);
            sample(m, sources);
        }
        result[i] =
            sources[m->texture->sampler.swizzle[m->lookup->gathers ? m->lookup->component : i]];
    }
}

test_color_range test_model_sample(const render_texture *texture, const test_lookup *lookup) {
    model m = {.texture = texture,
               .lookup = lookup,
               .layout = &format_layouts[texture->format],
               .dimensions = routine_texture_dimensions(lookup->target)};
    /* The exact lookup counts too, since the nudged ones can straddle a peak. */
    test_color_range range;
    swizzled(&m, range.low);
    memcpy(range.high, range.low, sizeof range.high);

    for (uint32_t corner = 0; corner < 3U << m.dimensions; corner++) {
        m.detail_nudge = DETAIL_FREEDOM * ((int32_t)(corner % 3) - 1);
        for (uint32_t axis = 0; axis < 3; axis++) {
            m.nudges[axis] = corner / 3 >> axis & 1 ? POSITION_FREEDOM : -POSITION_FREEDOM;
        }
        double result[4];
        swizzled(&m, result);
        for (uint32_t i = 0; i < 4; i++) {
            range.low[i] = fmin(range.low[i], result[i]);
            range.high[i] = fmax(range.high[i], result[i]);
        }
    }
    return range;
}

/* Cube maps (OpenGL 4.2, 3.9.10). Where components tie, z wins, and then x. */
#include "routine/texture/sampling.h"

#include "ir/maths.h"

enum {
    ENTRY_BITS = 3,
};

/* The directions in which each face's s and t grow, as face numbers: +x, -x, +y, -y, +z, -z. */
static const uint8_t face_axes[ROUTINE_CUBE_FACES][2] = {{5, 3}, {4, 3}, {0, 4},
                                                         {0, 5}, {0, 3}, {1, 3}};

/* How a face's edge lies on the face beyond it. */
typedef enum edge_flag {
    EDGE_IS_ROW = 1 << 0,
    EDGE_IS_LAST = 1 << 1,     /* The last row or column, and not the first. */
    EDGE_IS_REVERSED = 1 << 2, /* Indices along it run the other way. */
} edge_flag;

/* sc, tc and |ma| of the specification's table, for any vector. */
static void turn_to_face(ir_builder *builder, const routine_face *face, const ir_value vector[3],
                         ir_value turned[3]) {
    ir_value x = vector[0], y = vector[1], z = vector[2];
    ir_value signed_x = ir_binary(builder, IR_XOR, x, face->sign);
    ir_value signed_z = ir_binary(builder, IR_XOR, z, face->sign);
    ir_value is_side = ir_binary(builder, IR_OR, face->is_x, face->is_z);

    turned[0] = ir_select(builder, face->is_x, ir_fnegate(builder, signed_z),
                          ir_select(builder, face->is_z, signed_x, x));
    turned[1] = ir_select(builder, is_side, ir_fnegate(builder, y), signed_z);
    ir_value major = ir_select(builder, face->is_x, x, ir_select(builder, face->is_z, z, y));
    turned[2] = ir_binary(builder, IR_XOR, major, face->sign);
}

routine_face routine_choose_face(ir_builder *builder, const ir_value direction[3]) {
    ir_value x = ir_fabs(builder, direction[0]);
    ir_value y = ir_fabs(builder, direction[1]);
    ir_value z = ir_fabs(builder, direction[2]);

    routine_face face;
    face.is_z = ir_binary(builder, IR_FLESS_EQUAL, ir_binary(builder, IR_FMAX, x, y), z);
    face.is_x = ir_binary(builder, IR_AND_NOT, ir_binary(builder, IR_FLESS_EQUAL, y, x), face.is_z);
    ir_value major = ir_select(builder, face.is_x, direction[0],
                               ir_select(builder, face.is_z, direction[2], direction[1]));
    /* A comparison, since the sign of a NaN differs between processors. */
    face.sign = ir_select(builder, ir_binary_float(builder, IR_FLESS, major, 0),
                          ir_word(builder, 1U << 31), ir_word(builder, 0));
    ir_value positive =
        ir_select(builder, face.is_x, ir_word(builder, 0),
                  ir_select(builder, face.is_z, ir_word(builder, 4), ir_word(builder, 2)));
    face.number =
        ir_binary(builder, IR_OR, positive, ir_binary_word(builder, IR_SHIFT_RIGHT, face.sign, 31));

    ir_value turned[3];
    turn_to_face(builder, &face, direction, turned);
    face.reciprocal = ir_binary(builder, IR_FDIV, ir_float(builder, 1), turned[2]);
    for (uint32_t i = 0; i < 2; i++) {
        ir_value half = ir_float(builder, 0.5F);
        face.ratios[i] = ir_binary(builder, IR_FDIV, turned[i], turned[2]);
        face.coordinates[i] = ir_ternary(builder, IR_FMA, face.ratios[i], half, half);
    }
    return face;
}

/* The product is exact below 98,000 layers, far more than a texture can have. */
ir_value routine_count_cubes(ir_builder *builder, ir_value layers) {
    ir_value scaled = ir_binary_word(builder, IR_MUL, layers, (1 << 18) / ROUTINE_CUBE_FACES + 1);
    return ir_binary_word(builder, IR_SHIFT_RIGHT, scaled, 18);
}

void routine_project_change(ir_builder *builder, const routine_face *face, ir_value change[3]) {
    ir_value turned[3];
    turn_to_face(builder, face, change, turned);
    ir_value scale = ir_binary_float(builder, IR_FMUL, face->reciprocal, 0.5F);
    for (uint32_t i = 0; i < 2; i++) {
        ir_value numerator = ir_ternary(builder, IR_FNMA, face->ratios[i], turned[2], turned[i]);
        change[i] = ir_binary(builder, IR_FMUL, numerator, scale);
    }
}

/* Tables of ENTRY_BITS a face, for the edge at one end of one axis. */
typedef struct edge_tables {
    uint32_t faces, flags;
} edge_tables;

static edge_tables make_edge_tables(uint32_t axis, bool is_high) {
    edge_tables tables = {0};
    for (uint32_t face = 0; face < ROUTINE_CUBE_FACES; face++) {
        uint32_t beyond = face_axes[face][axis] ^ !is_high;
        uint32_t along = face_axes[face][!axis];
        bool is_row = face_axes[beyond][0] / 2 == along / 2;

        uint32_t flags = is_row ? EDGE_IS_ROW : 0;
        flags |= face_axes[beyond][is_row] == face ? EDGE_IS_LAST : 0;
        flags |= face_axes[beyond][!is_row] != along ? EDGE_IS_REVERSED : 0;
        tables.faces |= beyond << (face * ENTRY_BITS);
        tables.flags |= flags << (face * ENTRY_BITS);
    }
    return tables;
}

static ir_value look_up(ir_builder *builder, ir_value face, ir_value is_high, uint32_t high_table,
                        uint32_t low_table) {
    ir_value table =
        ir_select(builder, is_high, ir_word(builder, high_table), ir_word(builder, low_table));
    ir_value place = ir_binary_word(builder, IR_MUL, face, ENTRY_BITS);
    return ir_binary_word(builder, IR_AND, ir_binary(builder, IR_SHIFT_RIGHT, table, place),
                          (1U << ENTRY_BITS) - 1);
}

/* The offsets of the two texels beyond the edge that a footprint crosses on one axis. */
static void find_neighbours(const routine_sampling *sampling, const routine_level *level,
                            const routine_probe *at, const routine_texel_span spans[2],
                            uint32_t axis, ir_value offsets[2]) {
    ir_builder *builder = sampling->builder;
    edge_tables high = make_edge_tables(axis, true), low = make_edge_tables(axis, false);
    ir_value is_high = spans[axis].is_inside[0];
    ir_value beyond = look_up(builder, at->face, is_high, high.faces, low.faces);
    ir_value flags = look_up(builder, at->face, is_high, high.flags, low.flags);
    if (at->layer != at->face) {
        beyond =
            ir_binary(builder, IR_ADD, beyond, ir_binary(builder, IR_SUB, at->layer, at->face));
    }

    ir_value last = level->last[0];
    ir_value is_row = routine_has_bits(builder, flags, EDGE_IS_ROW);
    ir_value across = ir_select(builder, routine_has_bits(builder, flags, EDGE_IS_LAST), last,
                                ir_word(builder, 0));
    for (uint32_t i = 0; i < 2; i++) {
        ir_value along = spans[!axis].indices[i];
        along = ir_select(builder, routine_has_bits(builder, flags, EDGE_IS_REVERSED),
                          ir_binary(builder, IR_SUB, last, along), along);
        ir_value indices[3] = {ir_select(builder, is_row, along, across),
                               ir_select(builder, is_row, across, along), beyond};
        offsets[i] = routine_texel_offset(sampling, level, indices);
    }
}

void routine_cross_edges(const routine_sampling *sampling, const routine_level *level,
                         const routine_probe *at, const routine_texel_span spans[2],
                         ir_value offsets[4]) {
    ir_builder *builder = sampling->builder;
    ir_value neighbours[2][2];
    find_neighbours(sampling, level, at, spans, 0, neighbours[0]);
    find_neighbours(sampling, level, at, spans, 1, neighbours[1]);
    for (uint32_t tap = 0; tap < 4; tap++) {
        uint32_t x = tap % 2, y = tap / 2;
        ir_value offset = ir_select(builder, spans[0].is_inside[x], offsets[tap], neighbours[0][y]);
        offsets[tap] = ir_select(builder, spans[1].is_inside[y], offset, neighbours[1][x]);
    }
}

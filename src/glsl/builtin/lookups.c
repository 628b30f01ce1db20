/* The texture functions. A row says which parts a function has and which samplers it takes, and its
 * parameters follow from those: sampler, coordinates, reference, level or gradients, offset, and
 * last a bias or a component. */
#include "glsl/builtin/builtin.h"

typedef enum part {
    PROJECTS = 1 << 0,
    LEVEL = 1 << 1,
    GRADIENTS = 1 << 2,
    OFFSET = 1 << 3,
    FETCHES = 1 << 4,
    MEASURES = 1 << 5,
    GATHERS = 1 << 6,
    FOUR_OFFSETS = 1 << 7,
    QUERIES = 1 << 8,
    IS_PLAIN = 1 << 9, /* A gather with no choice of component, and only a constant offset. */
    IS_OLD = 1 << 10,  /* From before 1.30: only for float samplers, and always gives a vec4. */
} part;

/* Sets of samplers. */
#define SHADOW(targets) ((targets) << IR_TEXTURE_TARGET_COUNT)
enum {
    D1 = 1 << IR_TEXTURE_1D,
    D2 = 1 << IR_TEXTURE_2D,
    D3 = 1 << IR_TEXTURE_3D,
    CUBE = 1 << IR_TEXTURE_CUBE,
    RECTANGLE = 1 << IR_TEXTURE_RECTANGLE,
    ARRAY1 = 1 << IR_TEXTURE_1D_ARRAY,
    ARRAY2 = 1 << IR_TEXTURE_2D_ARRAY,
    CUBES = 1 << IR_TEXTURE_CUBE_ARRAY,
    BUFFER = 1 << IR_TEXTURE_BUFFER,
    MULTISAMPLE = 1 << IR_TEXTURE_2D_MULTISAMPLE | 1 << IR_TEXTURE_2D_MULTISAMPLE_ARRAY,

    PLAIN = D1 | D2 | D3 | SHADOW(D1 | D2),
    PROJECTIVE = PLAIN | RECTANGLE | SHADOW(RECTANGLE),
    FLAT = PROJECTIVE | ARRAY1 | ARRAY2 | SHADOW(ARRAY1 | ARRAY2),
    GRADED = FLAT | CUBE | CUBES | SHADOW(CUBE),
    FILTERED = GRADED | SHADOW(CUBES),
    FLAT_GATHERS = D2 | ARRAY2 | RECTANGLE | SHADOW(D2 | ARRAY2 | RECTANGLE),
    FLAT_LEVELS = PLAIN | ARRAY1 | ARRAY2 | SHADOW(ARRAY1),
    TEXELS = D1 | D2 | D3 | RECTANGLE | ARRAY1 | ARRAY2,
    ONE_LEVEL = RECTANGLE | SHADOW(RECTANGLE) | BUFFER | MULTISAMPLE,
    UNBIASED = ONE_LEVEL | SHADOW(ARRAY2 | CUBES),
};

struct glsl_lookup {
    char name[26];
    uint16_t parts;
    uint32_t samplers;
    glsl_availability availability;
};

/* clang-format off */
#define NEW(name, parts, samplers) {name, parts, samplers, GLSL_SINCE(130)}
#define OLD(name, parts, samplers) {name, IS_OLD | (parts), samplers, {110, 0, GLSL_ES_100, 0}}
#define EXTENSION(name, parts, samplers, extension) \
    {name, IS_OLD | (parts), samplers, GLSL_ABSORBED(0, 0, extension)}
#define OLD_RECTANGLE(name, parts, samplers) \
    {name, IS_OLD | (parts), samplers, GLSL_ABSORBED(140, 0, ARB_texture_rectangle)}
#define OLD_GRADIENT(name, parts, samplers) \
    EXTENSION(name, GRADIENTS | (parts), samplers, ARB_shader_texture_lod)
/* clang-format on */

/* Of the rows with one name, the first that is available counts. */
static const glsl_lookup lookups[] = {
    NEW("texture", 0, FILTERED),
    {"texture", 0, CUBES | SHADOW(CUBES), GLSL_ABSORBED(0, 0, ARB_texture_cube_map_array)},
    NEW("textureOffset", OFFSET, FLAT),
    NEW("textureLod", LEVEL, FLAT_LEVELS | CUBE | CUBES),
    {"textureLod", LEVEL, CUBES, GLSL_ABSORBED(0, 0, ARB_texture_cube_map_array)},
    NEW("textureLodOffset", LEVEL | OFFSET, FLAT_LEVELS),
    NEW("textureGrad", GRADIENTS, GRADED),
    NEW("textureGradOffset", GRADIENTS | OFFSET, FLAT),
    NEW("textureProj", PROJECTS, PROJECTIVE),
    NEW("textureProjOffset", PROJECTS | OFFSET, PROJECTIVE),
    NEW("textureProjLod", PROJECTS | LEVEL, PLAIN),
    NEW("textureProjLodOffset", PROJECTS | LEVEL | OFFSET, PLAIN),
    NEW("textureProjGrad", PROJECTS | GRADIENTS, PROJECTIVE),
    NEW("textureProjGradOffset", PROJECTS | GRADIENTS | OFFSET, PROJECTIVE),
    NEW("texelFetch", FETCHES, TEXELS | BUFFER | MULTISAMPLE),
    NEW("texelFetchOffset", FETCHES | OFFSET, TEXELS),
    NEW("textureSize", MEASURES, FILTERED | BUFFER | MULTISAMPLE),

    {"textureGather", GATHERS, FLAT_GATHERS | CUBE | CUBES | SHADOW(CUBE | CUBES), GLSL_SHADER5},
    {"textureGatherOffset", GATHERS | OFFSET, FLAT_GATHERS, GLSL_SHADER5},
    {"textureGatherOffsets", GATHERS | FOUR_OFFSETS, FLAT_GATHERS, GLSL_SHADER5},
    {"textureGather", GATHERS | IS_PLAIN, D2 | ARRAY2 | CUBE | CUBES,
     GLSL_ABSORBED(0, 0, ARB_texture_gather)},
    {"textureGatherOffset", GATHERS | OFFSET | IS_PLAIN, D2 | ARRAY2,
     GLSL_ABSORBED(0, 0, ARB_texture_gather)},
    {"textureQueryLod", QUERIES, FILTERED & ~ONE_LEVEL,
     GLSL_ABSORBED(400, GLSL_FRAGMENT, ARB_texture_query_lod)},
    {"textureQueryLOD", QUERIES, FILTERED & ~ONE_LEVEL,
     GLSL_ABSORBED(0, GLSL_FRAGMENT, ARB_texture_query_lod)},

    OLD("texture1D", 0, D1),
    OLD("texture1DLod", LEVEL, D1),
    OLD("texture1DProj", PROJECTS, D1),
    OLD("texture1DProjLod", PROJECTS | LEVEL, D1),
    OLD("texture2D", 0, D2),
    OLD("texture2DLod", LEVEL, D2),
    OLD("texture2DProj", PROJECTS, D2),
    OLD("texture2DProjLod", PROJECTS | LEVEL, D2),
    OLD("texture3D", 0, D3),
    OLD("texture3DLod", LEVEL, D3),
    OLD("texture3DProj", PROJECTS, D3),
    OLD("texture3DProjLod", PROJECTS | LEVEL, D3),
    OLD("textureCube", 0, CUBE),
    OLD("textureCubeLod", LEVEL, CUBE),
    OLD("shadow1D", 0, SHADOW(D1)),
    OLD("shadow1DLod", LEVEL, SHADOW(D1)),
    OLD("shadow1DProj", PROJECTS, SHADOW(D1)),
    OLD("shadow1DProjLod", PROJECTS | LEVEL, SHADOW(D1)),
    OLD("shadow2D", 0, SHADOW(D2)),
    OLD("shadow2DLod", LEVEL, SHADOW(D2)),
    OLD("shadow2DProj", PROJECTS, SHADOW(D2)),
    OLD("shadow2DProjLod", PROJECTS | LEVEL, SHADOW(D2)),

    OLD_RECTANGLE("texture2DRect", 0, RECTANGLE),
    OLD_RECTANGLE("texture2DRectProj", PROJECTS, RECTANGLE),
    OLD_RECTANGLE("shadow2DRect", 0, SHADOW(RECTANGLE)),
    OLD_RECTANGLE("shadow2DRectProj", PROJECTS, SHADOW(RECTANGLE)),

    EXTENSION("texture1DArray", 0, ARRAY1, EXT_texture_array),
    EXTENSION("texture1DArrayLod", LEVEL, ARRAY1, EXT_texture_array),
    EXTENSION("texture2DArray", 0, ARRAY2, EXT_texture_array),
    EXTENSION("texture2DArrayLod", LEVEL, ARRAY2, EXT_texture_array),
    EXTENSION("shadow1DArray", 0, SHADOW(ARRAY1), EXT_texture_array),
    EXTENSION("shadow1DArrayLod", LEVEL, SHADOW(ARRAY1), EXT_texture_array),
    EXTENSION("shadow2DArray", 0, SHADOW(ARRAY2), EXT_texture_array),

    OLD_GRADIENT("texture1DGradARB", 0, D1),
    OLD_GRADIENT("texture1DProjGradARB", PROJECTS, D1),
    OLD_GRADIENT("texture2DGradARB", 0, D2),
    OLD_GRADIENT("texture2DProjGradARB", PROJECTS, D2),
    OLD_GRADIENT("texture3DGradARB", 0, D3),
    OLD_GRADIENT("texture3DProjGradARB", PROJECTS, D3),
    OLD_GRADIENT("textureCubeGradARB", 0, CUBE),
    OLD_GRADIENT("texture2DRectGradARB", 0, RECTANGLE),
    OLD_GRADIENT("texture2DRectProjGradARB", PROJECTS, RECTANGLE),
    OLD_GRADIENT("shadow1DGradARB", 0, SHADOW(D1)),
    OLD_GRADIENT("shadow1DProjGradARB", PROJECTS, SHADOW(D1)),
    OLD_GRADIENT("shadow2DGradARB", 0, SHADOW(D2)),
    OLD_GRADIENT("shadow2DProjGradARB", PROJECTS, SHADOW(D2)),
    OLD_GRADIENT("shadow2DRectGradARB", 0, SHADOW(RECTANGLE)),
    OLD_GRADIENT("shadow2DRectProjGradARB", PROJECTS, SHADOW(RECTANGLE)),
};

static const struct {
    uint8_t dimensions;  /* Of gradients and offsets. */
    uint8_t coordinates; /* With the layer. */
    uint8_t sizes;
} targets[IR_TEXTURE_TARGET_COUNT] = {
    [IR_TEXTURE_1D] = {1, 1, 1},
    [IR_TEXTURE_2D] = {2, 2, 2},
    [IR_TEXTURE_3D] = {3, 3, 3},
    [IR_TEXTURE_CUBE] = {3, 3, 2},
    [IR_TEXTURE_RECTANGLE] = {2, 2, 2},
    [IR_TEXTURE_1D_ARRAY] = {1, 2, 2},
    [IR_TEXTURE_2D_ARRAY] = {2, 3, 3},
    [IR_TEXTURE_CUBE_ARRAY] = {3, 4, 3},
    [IR_TEXTURE_BUFFER] = {1, 1, 1},
    [IR_TEXTURE_2D_MULTISAMPLE] = {2, 2, 2},
    [IR_TEXTURE_2D_MULTISAMPLE_ARRAY] = {2, 3, 3},
};

static bool is_among(const glsl_type *sampler, uint32_t samplers) {
    uint32_t bit = 1U << sampler->target;
    return samplers & (sampler->is_shadow ? SHADOW(bit) : bit);
}

static const glsl_type four_offsets = {.kind = GLSL_TYPE_ARRAY,
                                       .contents = GLSL_HAS_ARRAY | 1 << GLSL_INT,
                                       .depth = 1,
                                       .words = 8,
                                       .length = 4,
                                       .element = &glsl_vector_types[GLSL_INT][1]};

uint32_t glsl_coordinate_count(ir_texture_target target) {
    return targets[target].coordinates;
}

/* Where the reference value is among a shadow lookup's coordinates, unless it has a parameter. */
static uint32_t reference_index(const glsl_type *sampler) {
    return base_max_unsigned(targets[sampler->target].coordinates, 2);
}

static bool compares(const glsl_lookup *lookup, const glsl_type *sampler) {
    return sampler->is_shadow && !(lookup->parts & (MEASURES | QUERIES));
}

static bool takes_reference(const glsl_lookup *lookup, const glsl_type *sampler) {
    return compares(lookup, sampler) && (lookup->parts & GATHERS || reference_index(sampler) == 4);
}

static uint32_t coordinate_count(const glsl_lookup *lookup, const glsl_type *sampler) {
    if (lookup->parts & QUERIES) {
        return targets[sampler->target].dimensions;
    }
    bool has_reference = compares(lookup, sampler) && !takes_reference(lookup, sampler);
    return has_reference ? reference_index(sampler) + 1 : targets[sampler->target].coordinates;
}

static bool takes_level(const glsl_lookup *lookup, const glsl_type *sampler) {
    if (lookup->parts & FETCHES && is_among(sampler, MULTISAMPLE)) {
        return true;
    }
    return lookup->parts & (LEVEL | FETCHES | MEASURES) && !is_among(sampler, ONE_LEVEL);
}

static const glsl_type *result_type(const glsl_lookup *lookup, const glsl_type *sampler) {
    if (lookup->parts & MEASURES) {
        return glsl_vector_type(GLSL_INT, targets[sampler->target].sizes);
    }
    if (lookup->parts & QUERIES) {
        return glsl_vector_type(GLSL_FLOAT, 2);
    }
    bool is_scalar = sampler->is_shadow && !(lookup->parts & (IS_OLD | GATHERS));
    return glsl_vector_type(sampler->scalar, is_scalar ? 1 : 4);
}

static void add_parameter(glsl_signature *signature, glsl_scalar scalar, uint32_t rows) {
    signature->parameters[signature->count++] = glsl_vector_type(scalar, rows);
}

static bool add_optional_parameter(const glsl_language *language, const glsl_lookup *lookup,
                                   glsl_signature *signature) {
    const glsl_type *sampler = signature->parameters[0];
    if (lookup->parts & GATHERS && !(lookup->parts & IS_PLAIN) && !sampler->is_shadow) {
        signature->constants |= (uint8_t)(1 << signature->count);
        signature->ends_with_component = true;
        add_parameter(signature, GLSL_INT, 1);
        return true;
    }
    if (language->stage == IR_STAGE_FRAGMENT && !is_among(sampler, UNBIASED) &&
        !(lookup->parts & ~(PROJECTS | OFFSET | IS_OLD))) {
        add_parameter(signature, GLSL_FLOAT, 1);
        return true;
    }
    return false;
}

static void add_signatures(const glsl_language *language, const glsl_lookup *lookup,
                           const glsl_type *sampler, uint32_t coordinates, glsl_signatures *found) {
    uint32_t dimensions = targets[sampler->target].dimensions;
    glsl_scalar scalar = lookup->parts & (FETCHES | MEASURES) ? GLSL_INT : GLSL_FLOAT;
    glsl_signature signature = {.lookup = lookup,
                                .result = result_type(lookup, sampler),
                                .parameters = {sampler},
                                .count = 1};
    if (!(lookup->parts & MEASURES)) {
        add_parameter(&signature, scalar, coordinates);
    }
    if (takes_reference(lookup, sampler)) {
        add_parameter(&signature, GLSL_FLOAT, 1);
    }
    if (takes_level(lookup, sampler)) {
        add_parameter(&signature, scalar, 1);
    }
    if (lookup->parts & GRADIENTS) {
        add_parameter(&signature, GLSL_FLOAT, dimensions);
        add_parameter(&signature, GLSL_FLOAT, dimensions);
    }
    if (lookup->parts & (OFFSET | FOUR_OFFSETS)) {
        bool may_vary = (lookup->parts & (GATHERS | OFFSET | IS_PLAIN)) == (GATHERS | OFFSET);
        signature.constants = (uint8_t)(!may_vary << signature.count);
        signature.parameters[signature.count++] =
            lookup->parts & OFFSET ? glsl_vector_type(GLSL_INT, dimensions) : &four_offsets;
    }
    found->items[found->count++] = signature;
    if (add_optional_parameter(language, lookup, &signature)) {
        found->items[found->count++] = signature;
    }
}

static bool is_available(const glsl_language *language, const glsl_lookup *lookup) {
    static const glsl_availability fragment_levels = {130, 0, GLSL_ES_300,
                                                      GLSL_WITH(ARB_shader_texture_lod)};
    if (language->stage == IR_STAGE_FRAGMENT && lookup->parts & LEVEL && lookup->parts & IS_OLD &&
        !glsl_is_available(language, fragment_levels)) {
        return false;
    }
    return glsl_is_available(language, lookup->availability);
}

static bool takes_sampler(const glsl_lookup *lookup, const glsl_type *type) {
    return type->kind == GLSL_TYPE_SAMPLER && is_among(type, lookup->samplers) &&
           (type->scalar == GLSL_FLOAT || !(lookup->parts & IS_OLD));
}

void glsl_add_lookups(const glsl_language *language, const char *name, const glsl_type *sampler,
                      glsl_signatures *found) {
    for (const glsl_lookup *row = lookups; row < lookups + BASE_COUNT(lookups); row++) {
        if (row->name[0] != name[0] || strcmp(row->name, name) != 0 ||
            !is_available(language, row)) {
            continue;
        }
        found->is_name_known = true;
        if (!takes_sampler(row, sampler)) {
            return;
        }
        bool projects = row->parts & PROJECTS;
        uint32_t coordinates = coordinate_count(row, sampler);
        add_signatures(language, row, sampler, coordinates + projects, found);
        if (projects && coordinates < 3) {
            add_signatures(language, row, sampler, 4, found);
        }
        return;
    }
}

static void set_coordinates(const glsl_lookup *lookup, const glsl_builtin_call *call,
                            ir_texture_request *request) {
    const glsl_type *sampler = call->arguments[0].type;
    glsl_value given = call->arguments[1];
    ir_value words[4] = {0};
    memcpy(words, given.words, given.type->words * sizeof *words);
    if (lookup->parts & PROJECTS) {
        uint32_t last = given.type->words - 1;
        for (uint32_t i = 0; i < last; i++) {
            words[i] = ir_binary(call->builder, IR_FDIV, words[i], words[last]);
        }
    }
    memcpy(request->coordinates, words, targets[sampler->target].coordinates * sizeof *words);
    if (compares(lookup, sampler) && !takes_reference(lookup, sampler)) {
        request->reference = words[reference_index(sampler)];
    }
}

static ir_texture_operation operation_of(const glsl_lookup *lookup, ir_stage stage) {
    if (lookup->parts & (MEASURES | FETCHES)) {
        return lookup->parts & MEASURES ? IR_TEXTURE_SIZE : IR_FETCH;
    }
    if (lookup->parts & (GATHERS | QUERIES)) {
        return lookup->parts & GATHERS ? IR_GATHER : IR_QUERY_LEVEL;
    }
    if (lookup->parts & GRADIENTS) {
        return IR_SAMPLE_GRADIENT;
    }
    return lookup->parts & LEVEL || stage != IR_STAGE_FRAGMENT ? IR_SAMPLE_LEVEL : IR_SAMPLE;
}

static void take_argument(const glsl_value **next, ir_value *words) {
    memcpy(words, (*next)->words, (*next)->type->words * sizeof *words);
    ++*next;
}

/* Returns the four offsets, where there are that many. */
static const ir_value *fill_request(const glsl_lookup *lookup, const glsl_builtin_call *call,
                                    ir_texture_request *request) {
    const glsl_type *sampler = call->arguments[0].type;
    const glsl_value *next = call->arguments;
    take_argument(&next, &request->sampler);
    if (!(lookup->parts & MEASURES)) {
        set_coordinates(lookup, call, request);
        next++;
    }
    if (takes_reference(lookup, sampler)) {
        take_argument(&next, &request->reference);
    }
    if (takes_level(lookup, sampler)) {
        take_argument(&next, &request->level);
    } else if (request->operation == IR_SAMPLE_LEVEL || lookup->parts & (FETCHES | MEASURES)) {
        request->level = ir_word(call->builder, 0);
    }
    if (lookup->parts & GRADIENTS) {
        take_argument(&next, request->gradient_x);
        take_argument(&next, request->gradient_y);
    }
    if (lookup->parts & OFFSET) {
        take_argument(&next, request->offsets);
    }
    const ir_value *offsets = lookup->parts & FOUR_OFFSETS ? next++->words : NULL;
    if (next < call->arguments + call->count && lookup->parts & GATHERS) {
        ir_is_constant(call->builder, next->words[0], &request->component);
    } else if (next < call->arguments + call->count) {
        take_argument(&next, &request->level);
    }
    return offsets;
}

void glsl_call_lookup(const glsl_lookup *lookup, const glsl_builtin_call *call) {
    ir_texture_request request = {.operation = operation_of(lookup, call->stage),
                                  .target = call->arguments[0].type->target};
    const ir_value *offsets = fill_request(lookup, call, &request);
    ir_value texel[4];
    if (!offsets) {
        ir_texture(call->builder, &request, texel);
        memcpy(call->result.words, texel, call->result.type->words * sizeof *texel);
        return;
    }
    /* Each offset gives the first texel of its footprint, which a gather puts last. */
    for (uint32_t i = 0; i < 4; i++) {
        memcpy(request.offsets, offsets + 2 * i, 2 * sizeof *offsets);
        ir_texture(call->builder, &request, texel);
        call->result.words[i] = texel[3];
    }
}

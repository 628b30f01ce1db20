/* The image functions. Their parameters are the image, its coordinates, a sample if it has those,
 * what an atomic compares with, and the data. */
#include "glsl/builtin/builtin.h"

struct glsl_image_function {
    char name[21];
    uint8_t operation;
    uint8_t atomics[2]; /* For int, and for uint. */
};

static const glsl_image_function functions[] = {
    {"imageLoad", IR_IMAGE_LOAD, {0}},
    {"imageStore", IR_IMAGE_STORE, {0}},
    {"imageAtomicAdd", IR_IMAGE_ATOMIC, {IR_ATOMIC_ADD, IR_ATOMIC_ADD}},
    {"imageAtomicMin", IR_IMAGE_ATOMIC, {IR_ATOMIC_SMIN, IR_ATOMIC_UMIN}},
    {"imageAtomicMax", IR_IMAGE_ATOMIC, {IR_ATOMIC_SMAX, IR_ATOMIC_UMAX}},
    {"imageAtomicAnd", IR_IMAGE_ATOMIC, {IR_ATOMIC_AND, IR_ATOMIC_AND}},
    {"imageAtomicOr", IR_IMAGE_ATOMIC, {IR_ATOMIC_OR, IR_ATOMIC_OR}},
    {"imageAtomicXor", IR_IMAGE_ATOMIC, {IR_ATOMIC_XOR, IR_ATOMIC_XOR}},
    {"imageAtomicExchange", IR_IMAGE_ATOMIC, {IR_ATOMIC_EXCHANGE, IR_ATOMIC_EXCHANGE}},
    {"imageAtomicCompSwap",
     IR_IMAGE_ATOMIC,
     {IR_ATOMIC_COMPARE_EXCHANGE, IR_ATOMIC_COMPARE_EXCHANGE}},
};

static bool has_samples(const glsl_type *image) {
    return image->target == IR_TEXTURE_2D_MULTISAMPLE ||
           image->target == IR_TEXTURE_2D_MULTISAMPLE_ARRAY;
}

static bool compares(const glsl_image_function *function) {
    return function->atomics[0] == IR_ATOMIC_COMPARE_EXCHANGE;
}

static glsl_signature signature_of(const glsl_image_function *function, const glsl_type *image) {
    bool loads = function->operation != IR_IMAGE_STORE;
    bool stores = function->operation != IR_IMAGE_LOAD;
    const glsl_type *data = glsl_vector_type(image->scalar, loads && stores ? 1 : 4);
    /* An array of cubes has one coordinate for both its layer and its face. */
    uint32_t coordinates = base_min_unsigned(glsl_coordinate_count(image->target), 3);
    glsl_signature signature = {
        .image_function = function,
        .result = loads ? data : &glsl_void_type,
        .parameters = {image, glsl_vector_type(GLSL_INT, coordinates)},
        .count = 2,
        .barred_access = (loads ? GLSL_WRITE_ONLY : 0) | (stores ? GLSL_READ_ONLY : 0),
    };
    if (has_samples(image)) {
        signature.parameters[signature.count++] = glsl_scalar_type(GLSL_INT);
    }
    for (int i = 0; i < stores + compares(function); i++) {
        signature.parameters[signature.count++] = data;
    }
    return signature;
}

void glsl_add_image_functions(const glsl_language *language, const char *name,
                              const glsl_type *image, glsl_signatures *found) {
    for (size_t i = 0; GLSL_HAS(language, GLSL_IMAGES) && i < BASE_COUNT(functions); i++) {
        if (strcmp(functions[i].name, name) != 0) {
            continue;
        }
        found->is_name_known = true;
        if (image->kind == GLSL_TYPE_IMAGE &&
            (functions[i].operation != IR_IMAGE_ATOMIC || image->scalar != GLSL_FLOAT)) {
            found->items[found->count++] = signature_of(&functions[i], image);
        }
    }
}

void glsl_call_image_function(const glsl_image_function *function, const glsl_builtin_call *call) {
    const glsl_value *arguments = call->arguments;
    const glsl_value *last = &arguments[call->count - 1];
    const glsl_type *image = arguments[0].type;
    ir_image_request request = {.operation = function->operation,
                                .atomic = function->atomics[image->scalar == GLSL_UINT],
                                .target = image->target,
                                .image = arguments[0].words[0],
                                .sample = has_samples(image) ? arguments[2].words[0] : IR_NONE,
                                .compare = compares(function) ? last[-1].words[0] : IR_NONE};
    memcpy(request.coordinates, arguments[1].words, arguments[1].type->words * sizeof(ir_value));
    if (function->operation != IR_IMAGE_LOAD) {
        memcpy(request.data, last->words, last->type->words * sizeof(ir_value));
    }

    ir_value texel[4];
    ir_image(call->builder, &request, texel);
    memcpy(call->result.words, texel, call->result.type->words * sizeof *texel);
}

/* Texture and image requests as instructions.
 *
 * The immediate holds the operation, the target, a variant, and a bit for each of the request's
 * values that is present. Those values are in a list of PACKs, in order. */
#include "ir/request.h"

enum {
    TARGET_SHIFT = 4,
    VARIANT_SHIFT = 8,
    PRESENCE_SHIFT = 12,
    FIELD_MASK = 15,
    MAX_VALUES = 16,
    PACK_WORDS = 3,
};

/* Where a kind of request keeps its values, which are all together. */
typedef struct request_form {
    ir_opcode opcode;
    size_t start, end;
} request_form;

static const request_form texture_form = {IR_TEXTURE, offsetof(ir_texture_request, sampler),
                                          offsetof(ir_texture_request, component)};
static const request_form image_form = {IR_IMAGE, offsetof(ir_image_request, image),
                                        sizeof(ir_image_request)};
_Static_assert(offsetof(ir_texture_request, component) - offsetof(ir_texture_request, sampler) ==
                   MAX_VALUES * sizeof(ir_value),
               "a texture request has the most values");

static uint32_t fields(uint32_t operation, uint32_t target, uint32_t variant) {
    return operation | target << TARGET_SHIFT | variant << VARIANT_SHIFT;
}

static void write_request(ir_builder *builder, request_form form, const void *request,
                          uint32_t immediate, ir_value result[4]) {
    ir_value values[MAX_VALUES] = {0};
    memcpy(values, (const char *)request + form.start, form.end - form.start);
    ir_value present[MAX_VALUES + PACK_WORDS] = {0};
    uint32_t count = 0;
    for (uint32_t i = 0; i < MAX_VALUES; i++) {
        if (values[i]) {
            present[count++] = values[i];
            immediate |= 1U << (PRESENCE_SHIFT + i);
        }
    }

    ir_value pack = IR_NONE;
    for (uint32_t packs = count ? (count + PACK_WORDS - 1) / PACK_WORDS : 1; packs; packs--) {
        const ir_value *words = &present[(packs - 1) * PACK_WORDS];
        ir_instruction link = {.opcode = IR_PACK, .operands = {words[0], words[1], words[2], pack}};
        pack = ir_insert(builder, link);
    }
    ir_instruction access = {
        .opcode = (uint8_t)form.opcode, .immediate = immediate, .operands = {pack}};
    ir_instruction extract = {.opcode = IR_EXTRACT, .operands = {ir_insert(builder, access)}};
    for (; extract.immediate < 4; extract.immediate++) {
        result[extract.immediate] = ir_insert(builder, extract);
    }
}

static void read_values(const ir_program *program, ir_value access, const ir_value *map,
                        request_form form, void *request) {
    const ir_instruction *instructions = program->instructions;
    const ir_instruction *pack = &instructions[instructions[access].operands[0]];
    ir_value values[MAX_VALUES] = {0};
    uint32_t word = 0;
    for (uint32_t i = 0; i < MAX_VALUES && map; i++) {
        if (instructions[access].immediate & (1U << (PRESENCE_SHIFT + i))) {
            if (word == PACK_WORDS) {
                pack = &instructions[pack->operands[PACK_WORDS]];
                word = 0;
            }
            values[i] = map[pack->operands[word++]];
        }
    }
    memcpy((char *)request + form.start, values, form.end - form.start);
}

void ir_texture(ir_builder *builder, const ir_texture_request *request, ir_value result[4]) {
    write_request(builder, texture_form, request,
                  fields(request->operation, request->target, request->component), result);
}

void ir_image(ir_builder *builder, const ir_image_request *request, ir_value result[4]) {
    write_request(builder, image_form, request,
                  fields(request->operation, request->target, request->atomic), result);
}

ir_texture_request ir_texture_request_of(const ir_program *program, ir_value texture,
                                         const ir_value *map) {
    uint32_t immediate = program->instructions[texture].immediate;
    ir_texture_request request = {.operation = immediate & FIELD_MASK,
                                  .target = (immediate >> TARGET_SHIFT) & FIELD_MASK,
                                  .component = (immediate >> VARIANT_SHIFT) & FIELD_MASK};
    read_values(program, texture, map, texture_form, &request);
    return request;
}

ir_image_request ir_image_request_of(const ir_program *program, ir_value image,
                                     const ir_value *map) {
    uint32_t immediate = program->instructions[image].immediate;
    ir_image_request request = {.operation = immediate & FIELD_MASK,
                                .target = (immediate >> TARGET_SHIFT) & FIELD_MASK,
                                .atomic = (immediate >> VARIANT_SHIFT) & FIELD_MASK};
    read_values(program, image, map, image_form, &request);
    return request;
}

uint32_t ir_texture_samplers(const ir_program *program, ir_value texture) {
    const ir_instruction *instructions = program->instructions;
    const ir_instruction *pack = &instructions[instructions[texture].operands[0]];
    const ir_instruction *sampler = &instructions[pack->operands[0]];
    bool is_known = sampler->opcode == IR_CONSTANT && sampler->immediate < IR_MAX_SAMPLERS;
    return is_known ? 1U << sampler->immediate : UINT32_MAX;
}

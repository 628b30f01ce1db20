/* The qualifiers of samplers, images and atomic counters. */
#include "glsl/parse/parser.h"

glsl_qualifier_set glsl_opaque_qualifiers(const glsl_type *type) {
    switch (glsl_without_array(type)->kind) {
    case GLSL_TYPE_SAMPLER:
        return GLSL_ONLY(BINDING);
    case GLSL_TYPE_IMAGE:
        return GLSL_ONLY(BINDING) | GLSL_ONLY(FORMAT) | GLSL_ACCESSES;
    case GLSL_TYPE_COUNTER:
        return GLSL_ONLY(BINDING) | GLSL_ONLY(OFFSET);
    default:
        return 0;
    }
}

int32_t glsl_check_binding(glsl_parser *parser, const glsl_qualifiers *qualifiers,
                           const glsl_type *type, uint32_t limit) {
    if (!(qualifiers->set & GLSL_ONLY(BINDING))) {
        return GLSL_UNDECLARED;
    }
    uint32_t binding = GLSL_VALUE(qualifiers, BINDING);
    uint32_t count = glsl_is_array(type) ? base_max_unsigned(type->length, 1) : 1;
    if (binding + count > limit) {
        glsl_fail(parser->job, qualifiers->position, "the binding %u is outside 0 to %u",
                  binding + count - 1, limit - 1);
    }
    return (int32_t)binding;
}

void glsl_set_counter_offset(glsl_parser *parser, const glsl_qualifiers *qualifiers) {
    int32_t binding =
        glsl_check_binding(parser, qualifiers, &glsl_counter_type, IR_MAX_COUNTER_BUFFERS);
    if (binding == GLSL_UNDECLARED) {
        glsl_fail(parser->job, qualifiers->position, "an atomic counter needs a binding");
    }
    if (qualifiers->set & GLSL_ONLY(OFFSET)) {
        parser->counter_offsets[binding] = GLSL_VALUE(qualifiers, OFFSET);
    }
    if (parser->counter_offsets[binding] % 4) {
        glsl_fail(parser->job, qualifiers->position, "a counter's offset must be a multiple of 4");
    }
}

/* glsl_set_counter_offset has checked the binding, once for all of the declaration's names. */
static void place_counter(glsl_parser *parser, glsl_variable *variable,
                          const glsl_qualifiers *qualifiers) {
    variable->binding = (int32_t)GLSL_VALUE(qualifiers, BINDING);
    uint32_t *next = &parser->counter_offsets[variable->binding];
    variable->offset = *next;
    *next += glsl_counter_bytes(variable->type);
    if (glsl_is_unsized(variable->type) || *next > GLSL_MAX_COUNTER_BYTES) {
        glsl_fail(parser->job, variable->position,
                  "'%s' needs a size that fits the limit of %d bytes in its buffer", variable->name,
                  GLSL_MAX_COUNTER_BYTES);
    }
}

static void qualify_image(glsl_parser *parser, glsl_variable *variable,
                          const glsl_qualifiers *qualifiers) {
    variable->binding = glsl_check_binding(parser, qualifiers, variable->type, GLSL_IMAGE_UNITS);
    variable->access = GLSL_BITS(qualifiers->set, COHERENT, WRITEONLY);
    variable->format = qualifiers->format;
    if (!variable->format && !(variable->access & GLSL_WRITE_ONLY)) {
        glsl_fail(parser->job, variable->position,
                  "the image '%s' needs a format, unless it is writeonly", variable->name);
    }
    if (variable->format &&
        qualifiers->format_scalar != glsl_without_array(variable->type)->scalar) {
        glsl_fail(parser->job, qualifiers->position, "the format does not suit '%s'",
                  glsl_type_name(parser->job, variable->type));
    }
}

void glsl_qualify_opaque(glsl_parser *parser, glsl_variable *variable,
                         const glsl_qualifiers *qualifiers) {
    glsl_type_kind kind = glsl_without_array(variable->type)->kind;
    if (kind == GLSL_TYPE_COUNTER) {
        place_counter(parser, variable, qualifiers);
    } else if (kind == GLSL_TYPE_IMAGE) {
        qualify_image(parser, variable, qualifiers);
    } else {
        variable->binding =
            glsl_check_binding(parser, qualifiers, variable->type, GLSL_TEXTURE_UNITS);
    }
}

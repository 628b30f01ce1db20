#include "glsl/language.h"

const glsl_extension_info glsl_extensions[GLSL_EXTENSION_COUNT] = {
#define ROW(name, is_on) {"GL_" #name, is_on},
    GLSL_EXTENSIONS(ROW)
#undef ROW
};

bool glsl_is_available(const glsl_language *language, glsl_availability availability) {
    if (availability.stages && !(availability.stages >> language->stage & 1)) {
        return false;
    }
    return (availability.since && language->version >= availability.since) ||
           (availability.extensions & language->extensions);
}

bool glsl_is_version(uint32_t number) {
    static const uint16_t versions[] = {110, 120, 130, 140, 150, 330};
    for (size_t i = 0; i < BASE_COUNT(versions); i++) {
        if (versions[i] == number) {
            return true;
        }
    }
    return false;
}

const char *glsl_stage_name(ir_stage stage) {
    static const char *const names[IR_STAGE_COUNT] = {
        [IR_STAGE_VERTEX] = "vertex",
        [IR_STAGE_GEOMETRY] = "geometry",
        [IR_STAGE_FRAGMENT] = "fragment",
    };
    return names[stage];
}

uint32_t glsl_primitive_vertices(ir_primitive primitive) {
    static const uint8_t counts[] = {
        [IR_POINTS] = 1,
        [IR_LINES] = 2,
        [IR_TRIANGLES] = 3,
        [IR_LINES_ADJACENCY] = 4,
        [IR_TRIANGLES_ADJACENCY] = 6,
    };
    return counts[primitive];
}

#include "glsl/language.h"

const glsl_extension_info glsl_extensions[GLSL_EXTENSION_COUNT] = {
#define ROW(name, is_on, es) {"GL_" #name, is_on, es},
    GLSL_EXTENSIONS(ROW)
#undef ROW
};

static bool version_has(const glsl_language *language, glsl_availability availability) {
    if (!language->is_es || availability.es == GLSL_ES_ALIKE) {
        return availability.since && language->version >= availability.since;
    }
    return availability.es == GLSL_ALL_ES ||
           availability.es == (language->number == 100 ? GLSL_ES_100 : GLSL_ES_300);
}

bool glsl_is_available(const glsl_language *language, glsl_availability availability) {
    if (availability.stages && !(availability.stages >> language->stage & 1)) {
        return false;
    }
    return version_has(language, availability) || (availability.extensions & language->extensions);
}

bool glsl_set_version(glsl_language *language, uint32_t number, const char *profile) {
    static const struct {
        uint16_t number, version;
        char profile[5];
    } versions[] = {
        {110, 110, ""},     {120, 120, ""},     {130, 130, ""},     {140, 140, ""},
        {150, 150, "core"}, {330, 330, "core"}, {400, 400, "core"}, {410, 410, "core"},
        {420, 420, "core"}, {100, 110, ""},     {300, 330, "es"},
    };
    for (size_t i = 0; i < BASE_COUNT(versions); i++) {
        bool is_es = versions[i].number != versions[i].version;
        if (versions[i].number == number &&
            (strcmp(versions[i].profile, profile) == 0 || (!is_es && !profile[0]))) {
            language->number = number;
            language->version = versions[i].version;
            language->is_es = is_es;
            return true;
        }
    }
    return false;
}

const char *glsl_stage_name(ir_stage stage) {
    static const char *const names[IR_STAGE_COUNT] = {
        [IR_STAGE_VERTEX] = "vertex",
        [IR_STAGE_CONTROL] = "tessellation control",
        [IR_STAGE_EVALUATION] = "tessellation evaluation",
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

/* Which versions a context takes, and what each version and extension makes available. */
#include "glsl/language.h"

const glsl_extension_info glsl_extensions[GLSL_EXTENSION_COUNT] = {
#define ROW(name, is_on, dialect) {"GL_" #name, is_on, dialect},
    GLSL_EXTENSIONS(ROW)
#undef ROW
};

static bool version_has(const glsl_language *language, glsl_availability availability) {
    if (availability.dialect == GLSL_COMPATIBILITY) {
        return language->sees_fixed_function;
    }
    if (availability.dialect == GLSL_ALSO_110) {
        return language->version >= availability.since || language->number == 110;
    }
    if (!language->is_es || availability.dialect == GLSL_ES_ALIKE) {
        return availability.since && language->version >= availability.since;
    }
    return availability.dialect == GLSL_ALL_ES ||
           availability.dialect == (language->number == 100 ? GLSL_ES_100 : GLSL_ES_300);
}

bool glsl_is_available(const glsl_language *language, glsl_availability availability) {
    if (availability.stages && !(availability.stages >> language->stage & 1)) {
        return false;
    }
    return version_has(language, availability) || (availability.extensions & language->extensions);
}

static bool is_desktop_version(const glsl_options *options, uint32_t number, const char *profile) {
    static const uint16_t versions[] = {110, 120, 130, 140, 150, 330, 400, 410, 420};
    bool is_known = false;
    for (size_t i = 0; i < BASE_COUNT(versions); i++) {
        is_known |= versions[i] == number;
    }
    bool has_profile =
        strcmp(profile, "core") == 0 ||
        (strcmp(profile, "compatibility") == 0 && options->profile == GLSL_PROFILE_COMPATIBILITY);
    return is_known && number <= options->newest_version && options->profile != GLSL_PROFILE_ES &&
           (!profile[0] || (number >= 150 && has_profile));
}

bool glsl_set_version(glsl_language *language, const glsl_options *options, uint32_t number,
                      const char *profile) {
    language->number = language->version = number;
    language->is_es =
        (number == 100 && !profile[0]) || (number == 300 && strcmp(profile, "es") == 0);
    if (language->is_es) {
        language->version = number == 100 ? 110 : 330;
        return true;
    }
    language->sees_fixed_function = options->profile == GLSL_PROFILE_COMPATIBILITY &&
                                    (number < 150 || strcmp(profile, "compatibility") == 0);
    return is_desktop_version(options, number, profile);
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

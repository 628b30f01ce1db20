/* What both the parser and the linker ask of a tree. */
#include "glsl/tree.h"

bool glsl_functions_agree(const glsl_function *a, const glsl_function *b) {
    bool is_alike =
        glsl_types_match(a->result, b->result) && a->parameters.count == b->parameters.count;
    for (uint32_t i = 0; is_alike && i < a->parameters.count; i++) {
        const glsl_variable *first = a->parameters.items[i];
        const glsl_variable *second = b->parameters.items[i];
        is_alike =
            first->direction == second->direction && glsl_types_match(first->type, second->type);
    }
    return is_alike;
}

bool glsl_is_subroutine_of(const glsl_function *function, const glsl_function *type) {
    for (uint32_t i = 0; i < function->subroutine_types.count; i++) {
        if (strcmp(function->subroutine_types.items[i]->name, type->name) == 0) {
            return glsl_functions_agree(function, type);
        }
    }
    return false;
}

const char *glsl_layout_field_name(glsl_layout_field field) {
    static const char *const names[GLSL_LAYOUT_FIELD_COUNT] = {
        [GLSL_INPUT_PRIMITIVE] = "input primitive",
        [GLSL_OUTPUT_PRIMITIVE] = "output primitive",
        [GLSL_OUTPUT_VERTICES] = "max_vertices",
        [GLSL_INVOCATIONS] = "number of invocations",
        [GLSL_PATCH_VERTICES] = "number of vertices",
        [GLSL_DOMAIN] = "primitive mode",
        [GLSL_SPACING] = "spacing",
        [GLSL_IS_CLOCKWISE] = "vertex order",
        [GLSL_MAKES_POINTS] = "point_mode",
        [GLSL_TESTS_EARLY] = "early_fragment_tests",
        [GLSL_COORDINATE_LAYOUT] = "layout of gl_FragCoord",
        [GLSL_DEPTH_LAYOUT] = "layout of gl_FragDepth",
    };
    return names[field];
}

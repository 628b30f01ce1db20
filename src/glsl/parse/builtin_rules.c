/* What some built-ins ask of their arguments beyond their types, and of where they are called. */
#include "glsl/parse/parser.h"

static void check_constants(glsl_parser *parser, const glsl_token *name,
                            const glsl_signature *signature, const glsl_expression *call) {
    for (uint32_t i = 0; i < call->operands.count; i++) {
        const glsl_expression *argument = call->operands.items[i];
        if (signature->constants >> i & 1 && !argument->constant) {
            glsl_fail(parser->job, argument->position,
                      "argument %u of '%s' must be a constant expression", i + 1, name->name->text);
        }
    }
    const glsl_expression *last =
        signature->ends_with_component ? call->operands.items[call->operands.count - 1] : NULL;
    if (last && last->constant[0] > 3) {
        glsl_fail(parser->job, last->position, "the component must be 0, 1, 2 or 3");
    }
}

static void check_image(glsl_parser *parser, const glsl_token *name,
                        const glsl_signature *signature, const glsl_expression *argument) {
    const glsl_variable *image = glsl_root_variable(argument);
    uint32_t barred = image ? image->access & signature->barred_access : 0;
    if (barred) {
        glsl_fail(parser->job, argument->position, "'%s' cannot take '%s', which is %s",
                  name->name->text, image->name,
                  barred & GLSL_READ_ONLY ? "readonly" : "writeonly");
    }
}

static void check_interpolant(glsl_parser *parser, const glsl_token *name,
                              const glsl_expression *argument) {
    const glsl_variable *input = glsl_root_variable(argument);
    if (!input || input->storage != GLSL_INPUT || argument->kind == GLSL_EXPRESSION_SWIZZLE) {
        glsl_fail(parser->job, argument->position, "'%s' takes an input variable, with no swizzle",
                  name->name->text);
    }
}

/* Every invocation must reach each barrier, so the stage can be cut into phases there. */
static void check_barrier(glsl_parser *parser, const glsl_token *name) {
    const char *function = parser->function->name;
    bool is_statement = strchr(";{}", name[-1].name->text[0]) && glsl_next_is(parser, ";");
    if (!function || strcmp(function, "main") != 0 || parser->control_depth ||
        parser->has_returned || !is_statement) {
        glsl_fail(parser->job, name->position,
                  "barrier() must be a statement of main(), outside control flow and before any "
                  "'return'");
    }
}

void glsl_check_builtin_call(glsl_parser *parser, const glsl_token *name,
                             const glsl_signature *signature, const glsl_expression *call) {
    check_constants(parser, name, signature, call);
    const glsl_expression *first = call->operands.count ? call->operands.items[0] : NULL;
    glsl_action action =
        signature->builtin ? glsl_builtin_action(signature->builtin) : GLSL_NO_ACTION;
    if (action == GLSL_WAIT_AT_BARRIER) {
        check_barrier(parser, name);
    } else if (first && signature->image_function) {
        check_image(parser, name, signature, first);
    } else if (first && (action == GLSL_EMIT_VERTEX || action == GLSL_END_PRIMITIVE)) {
        parser->shader->streams |= 1U << base_min_unsigned(first->constant[0], IR_MAX_STREAMS);
    } else if (first && action == GLSL_INTERPOLATE) {
        check_interpolant(parser, name, first);
    }
}

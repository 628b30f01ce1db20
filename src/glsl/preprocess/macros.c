/* Defining and undefining macros. */
#include "glsl/preprocess/preprocessor.h"

glsl_token glsl_number_token(glsl_preprocessor *preprocessor, uint32_t value) {
    const char *text = glsl_print(preprocessor->job, "%u", value);
    return (glsl_token){.kind = GLSL_TOKEN_NUMBER, .name = glsl_intern(preprocessor->source, text)};
}

static glsl_macro *predefine(glsl_preprocessor *preprocessor, const char *name,
                             glsl_macro_kind kind) {
    glsl_macro *macro = GLSL_NEW(&preprocessor->job->scratch, glsl_macro, 1);
    macro->kind = kind;
    macro->is_predefined = true;
    glsl_intern(preprocessor->source, name)->macro = macro;
    return macro;
}

void glsl_predefine(glsl_preprocessor *preprocessor, const char *name, uint32_t value) {
    base_arena *arena = &preprocessor->job->scratch;
    glsl_token token = glsl_number_token(preprocessor, value);
    glsl_macro *macro = predefine(preprocessor, name, GLSL_MACRO_OBJECT);
    macro->length = 1;
    macro->body = base_arena_duplicate(arena, &token, sizeof token);
    macro->parameter_at = GLSL_NEW(arena, uint16_t, 1);
}

void glsl_predefine_position_macros(glsl_preprocessor *preprocessor) {
    predefine(preprocessor, "__LINE__", GLSL_MACRO_LINE);
    predefine(preprocessor, "__FILE__", GLSL_MACRO_FILE);
}

static void check_name(glsl_job *job, const glsl_token *token) {
    const char *text = token->name->text;
    if (token->kind != GLSL_TOKEN_WORD || glsl_token_is(token, "defined")) {
        glsl_fail(job, token->position, "expected a macro's name, not '%s'", text);
    }
    if (strncmp(text, "GL_", 3) == 0 || (token->name->macro && token->name->macro->is_predefined)) {
        glsl_fail(job, token->position, "the macro name '%s' is reserved", text);
    }
}

/* Starts after the "(", numbers the parameters' names, and returns what follows the ")". */
static const glsl_token *read_parameters(glsl_job *job, glsl_macro *macro, const glsl_token *next) {
    macro->parameters = next;
    if (glsl_token_is(next, ")")) {
        return next + 1;
    }
    for (;; next += 2) {
        if (next->kind != GLSL_TOKEN_WORD || next->name->parameter) {
            glsl_fail(job, next->position, "expected a new parameter name, not '%s'",
                      next->name->text);
        }
        if (macro->parameter_count == GLSL_MAX_PARAMETERS) {
            glsl_fail(job, next->position, "the macro has more than the limit of %d parameters",
                      GLSL_MAX_PARAMETERS);
        }
        next->name->parameter = ++macro->parameter_count;
        if (glsl_token_is(&next[1], ")")) {
            return next + 2;
        }
        if (!glsl_token_is(&next[1], ",")) {
            glsl_fail(job, next[1].position, "expected ',' or ')' after a macro's parameter");
        }
    }
}

static void read_body(glsl_job *job, glsl_macro *macro, const glsl_token *body) {
    macro->body = body;
    while (body[macro->length].kind != GLSL_TOKEN_END) {
        macro->length++;
    }
    if (macro->length &&
        (glsl_token_is(body, "##") || glsl_token_is(&body[macro->length - 1], "##"))) {
        glsl_fail(job, body->position, "'##' cannot begin or end a macro");
    }

    macro->parameter_at = GLSL_NEW(&job->scratch, uint16_t, macro->length);
    for (uint32_t i = 0; i < macro->length; i++) {
        if (glsl_token_is(&body[i], "#")) {
            glsl_fail(job, body[i].position, "GLSL has no strings, and so no '#' operator");
        }
        macro->parameter_at[i] = (uint16_t)body[i].name->parameter;
    }
    for (uint32_t i = 0; i < macro->parameter_count; i++) {
        macro->parameters[2 * i].name->parameter = 0;
    }
}

static bool same_definition(const glsl_macro *a, const glsl_macro *b) {
    bool is_same =
        a->kind == b->kind && a->parameter_count == b->parameter_count && a->length == b->length;
    for (uint32_t i = 0; is_same && i < a->parameter_count; i++) {
        is_same = a->parameters[2 * i].name == b->parameters[2 * i].name;
    }
    for (uint32_t i = 0; is_same && i < a->length; i++) {
        is_same = a->body[i].name == b->body[i].name;
    }
    return is_same;
}

void glsl_define_macro(glsl_preprocessor *preprocessor, const glsl_token *line) {
    glsl_job *job = preprocessor->job;
    check_name(job, line);

    glsl_macro *macro = GLSL_NEW(&job->scratch, glsl_macro, 1);
    const glsl_token *body = line + 1;
    if (glsl_token_is(body, "(") && !body->follows_space) {
        macro->kind = GLSL_MACRO_FUNCTION;
        body = read_parameters(job, macro, body + 1);
    }
    read_body(job, macro, body);

    if (line->name->macro && !same_definition(line->name->macro, macro)) {
        glsl_fail(job, line->position, "the macro '%s' is already defined differently",
                  line->name->text);
    }
    line->name->macro = macro;
}

void glsl_undefine_macro(glsl_preprocessor *preprocessor, const glsl_token *line) {
    check_name(preprocessor->job, line);
    line->name->macro = NULL;
}

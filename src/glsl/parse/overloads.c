/* Choosing among overloads. An exact match wins. Otherwise only one may fit by conversions, or,
 * from GLSL 4.00, one must fit better than each of the others. */
#include "glsl/parse/parser.h"

/* How an argument fits its parameter, from best to worst. */
typedef enum fit {
    EXACT,
    FLOAT_TO_DOUBLE,
    INTEGER_TO_FLOAT,
    INTEGER_TO_DOUBLE,
    INT_TO_UINT, /* Neither better nor worse than the two before it. */
    NO_FIT,
} fit;

typedef struct search {
    glsl_parser *parser;
    glsl_expression_list arguments;
    GLSL_LIST(glsl_overload) fitting;
} search;

static fit fit_conversion(const glsl_parser *parser, const glsl_type *from, const glsl_type *to) {
    if (glsl_same_type(from, to)) {
        return EXACT;
    }
    if (!glsl_converts(parser, from, to)) {
        return NO_FIT;
    }
    if (to->scalar == GLSL_DOUBLE) {
        return from->scalar == GLSL_FLOAT ? FLOAT_TO_DOUBLE : INTEGER_TO_DOUBLE;
    }
    return to->scalar == GLSL_FLOAT ? INTEGER_TO_FLOAT : INT_TO_UINT;
}

static fit fit_argument(const search *state, glsl_overload overload, uint32_t index) {
    const glsl_type *given = state->arguments.items[index]->type;
    if (!overload.function) {
        fit result = fit_conversion(state->parser, given, overload.signature->parameters[index]);
        return result != EXACT && overload.signature->outputs >> index & 1 ? NO_FIT : result;
    }
    const glsl_variable *parameter = overload.function->parameters.items[index];
    if (parameter->direction == GLSL_PASS_OUT) {
        return fit_conversion(state->parser, parameter->type, given);
    }
    fit result = fit_conversion(state->parser, given, parameter->type);
    return result != EXACT && parameter->direction & GLSL_PASS_OUT ? NO_FIT : result;
}

/* Notes the overload if it fits, and returns whether it does so exactly. */
static bool consider(search *state, glsl_overload overload) {
    uint32_t count =
        overload.function ? overload.function->parameters.count : overload.signature->count;
    fit worst = count == state->arguments.count ? EXACT : NO_FIT;
    for (uint32_t i = 0; worst != NO_FIT && i < count; i++) {
        worst = (fit)base_max_unsigned(worst, fit_argument(state, overload, i));
    }
    if (worst != NO_FIT && worst != EXACT) {
        GLSL_APPEND(&state->parser->job->scratch, state->fitting, overload);
    }
    return worst == EXACT;
}

static bool fits_better(fit a, fit b) {
    return a < b && !(a >= INTEGER_TO_FLOAT && b == INT_TO_UINT);
}

static bool is_better(const search *state, glsl_overload a, glsl_overload b) {
    bool is_ever_better = false;
    for (uint32_t i = 0; i < state->arguments.count; i++) {
        fit first = fit_argument(state, a, i);
        fit second = fit_argument(state, b, i);
        if (fits_better(second, first)) {
            return false;
        }
        is_ever_better |= fits_better(first, second);
    }
    return is_ever_better;
}

/* NULL if none is better than all the others. */
static const glsl_overload *best_fitting(const search *state) {
    const glsl_language *language = &state->parser->language;
    const glsl_overload *items = state->fitting.items;
    uint32_t count = state->fitting.count;
    if (count <= 1 || !(GLSL_HAS(language, GLSL_SHADER5) || GLSL_HAS(language, GLSL_DOUBLES))) {
        return count == 1 ? items : NULL;
    }
    uint32_t best = 0;
    for (uint32_t i = 1; i < count; i++) {
        best = is_better(state, items[i], items[best]) ? i : best;
    }
    for (uint32_t i = 0; i < count; i++) {
        if (i != best && !is_better(state, items[best], items[i])) {
            return NULL;
        }
    }
    return &items[best];
}

static _Noreturn void fail_to_choose(const search *state, glsl_position position,
                                     const char *name) {
    glsl_job *job = state->parser->job;
    const char *types = "";
    for (uint32_t i = 0; i < state->arguments.count; i++) {
        types = glsl_print(job, "%s%s%s", types, i ? ", " : "",
                           glsl_type_name(job, state->arguments.items[i]->type));
    }
    glsl_fail(job, position, "%s overload of '%s' takes (%s)",
              state->fitting.count ? "more than one" : "no", name, types);
}

glsl_overload glsl_choose_overload(glsl_parser *parser, glsl_position position, const char *name,
                                   glsl_function *functions, const glsl_signatures *signatures,
                                   glsl_expression_list arguments) {
    if (arguments.count > GLSL_MAX_PARAMETERS) {
        glsl_fail(parser->job, position, "the call has more than the limit of %d arguments",
                  GLSL_MAX_PARAMETERS);
    }
    search state = {.parser = parser, .arguments = arguments};
    for (glsl_function *function = functions; function; function = function->next_overload) {
        if (consider(&state, (glsl_overload){.function = function})) {
            return (glsl_overload){.function = function};
        }
    }
    for (uint32_t i = 0; signatures && i < signatures->count; i++) {
        if (consider(&state, (glsl_overload){.signature = &signatures->items[i]})) {
            return (glsl_overload){.signature = &signatures->items[i]};
        }
    }
    const glsl_overload *best = best_fitting(&state);
    if (!best) {
        fail_to_choose(&state, position, name);
    }
    return *best;
}

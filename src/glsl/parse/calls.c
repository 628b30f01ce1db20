/* Calls: choosing among overloads, and passing arguments. */
#include "glsl/parse/parser.h"

/* How well arguments fit parameters, from worst to best. */
typedef enum fit {
    NO_FIT,
    FITS_CONVERTED,
    FITS_EXACTLY,
} fit;

/* The best overload so far. */
typedef struct choice {
    fit fit;
    bool is_ambiguous;
    glsl_function *function;
    const glsl_signature *signature;
} choice;

static fit fit_argument(const glsl_parser *parser, fit so_far, const glsl_type *argument,
                        const glsl_type *parameter, glsl_direction direction) {
    if (glsl_same_type(argument, parameter)) {
        return so_far;
    }
    bool converts = (!(direction & GLSL_PASS_IN) || glsl_converts(parser, argument, parameter)) &&
                    (!(direction & GLSL_PASS_OUT) || glsl_converts(parser, parameter, argument));
    return converts && so_far ? FITS_CONVERTED : NO_FIT;
}

static void consider(choice *best, choice candidate) {
    if (candidate.fit > best->fit) {
        *best = candidate;
    } else if (candidate.fit && candidate.fit == best->fit) {
        best->is_ambiguous = true;
    }
}

static choice choose_function(const glsl_parser *parser, glsl_function *overloads,
                              glsl_expression_list arguments) {
    choice best = {0};
    for (glsl_function *function = overloads; function; function = function->next_overload) {
        fit result = function->parameters.count == arguments.count ? FITS_EXACTLY : NO_FIT;
        for (uint32_t i = 0; result && i < arguments.count; i++) {
            const glsl_variable *parameter = function->parameters.items[i];
            result = fit_argument(parser, result, arguments.items[i]->type, parameter->type,
                                  parameter->direction);
        }
        consider(&best, (choice){.fit = result, .function = function});
    }
    return best;
}

static glsl_direction direction_of(const glsl_signature *signature, uint32_t parameter) {
    return signature->outputs >> parameter & 1 ? GLSL_PASS_OUT : GLSL_PASS_IN;
}

static choice choose_builtin(const glsl_parser *parser, const glsl_signatures *signatures,
                             glsl_expression_list arguments) {
    choice best = {0};
    for (uint32_t n = 0; n < signatures->count; n++) {
        const glsl_signature *signature = &signatures->items[n];
        fit result = signature->count == arguments.count ? FITS_EXACTLY : NO_FIT;
        for (uint32_t i = 0; result && i < arguments.count; i++) {
            result = fit_argument(parser, result, arguments.items[i]->type,
                                  signature->parameters[i], direction_of(signature, i));
        }
        consider(&best, (choice){.fit = result, .signature = signature});
    }
    return best;
}

/* An "out" argument keeps its own type, and is converted as it is copied back. */
static void pass(glsl_parser *parser, glsl_expression *call, glsl_expression *argument,
                 const glsl_type *type, glsl_direction direction) {
    if (direction & GLSL_PASS_OUT) {
        glsl_note_write(parser, argument);
        call->needs_branch = true;
    } else {
        argument = glsl_convert(parser, argument, type, "the argument");
    }
    glsl_add_operand(parser, call, argument);
}

static void note_unknown_effects(glsl_parser *parser, glsl_expression *call) {
    call->needs_branch = true;
    parser->reach = (glsl_reach){0};
}

static glsl_expression *call_function(glsl_parser *parser, glsl_position position,
                                      glsl_function *function, glsl_expression_list arguments) {
    glsl_expression *call =
        glsl_new_expression(parser, GLSL_EXPRESSION_CALL, position, function->result, NULL, NULL);
    call->function = function;
    for (uint32_t i = 0; i < arguments.count; i++) {
        const glsl_variable *parameter = function->parameters.items[i];
        pass(parser, call, arguments.items[i], parameter->type, parameter->direction);
    }
    if (function->last_caller != parser->function) {
        function->last_caller = parser->function;
        GLSL_APPEND(parser->arena, parser->function->callees, function);
    }
    note_unknown_effects(parser, call);
    return call;
}

static glsl_expression *call_builtin(glsl_parser *parser, const glsl_token *name,
                                     const glsl_signature *signature,
                                     glsl_expression_list arguments) {
    glsl_expression *call = glsl_new_expression(parser, GLSL_EXPRESSION_BUILTIN, name->position,
                                                signature->result, NULL, NULL);
    for (uint32_t i = 0; i < arguments.count; i++) {
        if (signature->constants >> i & 1 && !arguments.items[i]->constant) {
            glsl_fail(parser->job, arguments.items[i]->position,
                      "argument %u of '%s' must be a constant expression", i + 1, name->name->text);
        }
        pass(parser, call, arguments.items[i], signature->parameters[i],
             direction_of(signature, i));
    }

    if (signature->lookup) {
        call->kind = GLSL_EXPRESSION_LOOKUP;
        call->lookup = signature->lookup;
        call->needs_branch = true;
        return call;
    }
    call->builtin = signature->builtin;
    if (glsl_builtin_effect(call->builtin)) {
        note_unknown_effects(parser, call);
        return call;
    }
    return glsl_builtin_folds(&parser->language, call->builtin) ? glsl_fold(parser, call) : call;
}

static _Noreturn void fail_to_choose(glsl_parser *parser, const glsl_token *name,
                                     glsl_expression_list arguments, const char *problem) {
    const char *types = "";
    for (uint32_t i = 0; i < arguments.count; i++) {
        types = glsl_print(parser->job, "%s%s%s", types, i ? ", " : "",
                           glsl_type_name(parser->job, arguments.items[i]->type));
    }
    glsl_fail(parser->job, name->position, "%s overload of '%s' takes (%s)", problem,
              name->name->text, types);
}

/* A shader's own function hides every built-in of its name. */
glsl_expression *glsl_make_call(glsl_parser *parser, const glsl_token *name,
                                glsl_expression_list arguments) {
    const glsl_name *word = name->name;
    if (word->symbol && parser->language.version >= 120) {
        glsl_fail(parser->job, name->position, "'%s' is a variable, not a function", word->text);
    }
    if (arguments.count > GLSL_MAX_PARAMETERS) {
        glsl_fail(parser->job, name->position, "the call has more than the limit of %d arguments",
                  GLSL_MAX_PARAMETERS);
    }

    glsl_signatures signatures;
    signatures.count = 0;
    signatures.is_name_known = word->overloads;
    choice best = choose_function(parser, word->overloads, arguments);
    if (!word->overloads) {
        glsl_find_builtins(&parser->language, word->text, &signatures);
        const glsl_type *first = arguments.count ? arguments.items[0]->type : &glsl_void_type;
        glsl_find_lookups(&parser->language, word->text, first, &signatures);
        best = choose_builtin(parser, &signatures, arguments);
    }

    if (!signatures.is_name_known) {
        glsl_fail(parser->job, name->position, "there is no function '%s'", word->text);
    }
    if (!best.fit || best.is_ambiguous) {
        fail_to_choose(parser, name, arguments, best.fit ? "more than one" : "no");
    }
    return best.function ? call_function(parser, name->position, best.function, arguments)
                         : call_builtin(parser, name, best.signature, arguments);
}

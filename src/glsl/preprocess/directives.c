/* The preprocessor's main loop, and its directives. */
#include "glsl/preprocess/preprocessor.h"

/* A directive: its name, and the rest of its line up to a GLSL_TOKEN_END. */
typedef struct directive {
    glsl_token name;
    glsl_token_list line;
} directive;

static glsl_conditional *innermost(const glsl_preprocessor *preprocessor) {
    uint32_t count = preprocessor->conditionals.count;
    return count ? &preprocessor->conditionals.items[count - 1] : NULL;
}

static bool is_skipping(const glsl_preprocessor *preprocessor) {
    const glsl_conditional *conditional = innermost(preprocessor);
    return conditional && conditional->is_skipping;
}

static void expect_end(glsl_preprocessor *preprocessor, const directive *given, uint32_t index) {
    const glsl_token *token = &given->line.items[index];
    if (token->kind != GLSL_TOKEN_END) {
        glsl_fail(preprocessor->job, token->position, "unexpected '%s' at the end of #%s",
                  token->name->text, given->name.name->text);
    }
}

static bool has_extension(const glsl_preprocessor *preprocessor, glsl_extension extension) {
    const glsl_language *language = &preprocessor->source->language;
    uint8_t dialect = glsl_extensions[extension].dialect;
    if (dialect == GLSL_COMPATIBILITY) {
        return preprocessor->options->profile == GLSL_PROFILE_COMPATIBILITY && !language->is_es;
    }
    uint16_t since = dialect == GLSL_NOT_ES ? 110 : 0;
    return glsl_is_available(language, (glsl_availability){.since = since, .dialect = dialect});
}

static void define_version_macros(glsl_preprocessor *preprocessor) {
    glsl_language *language = &preprocessor->source->language;
    preprocessor->has_version = true;

    glsl_predefine_position_macros(preprocessor);
    glsl_predefine(preprocessor, "__VERSION__", language->number);
    if (language->version >= 130 || language->is_es) {
        glsl_predefine(preprocessor, "GL_FRAGMENT_PRECISION_HIGH", 1);
    }
    if (language->version >= 150 || language->is_es) {
        glsl_predefine(preprocessor, language->is_es ? "GL_ES" : "GL_core_profile", 1);
    }
    if (language->version >= 150 && language->sees_fixed_function) {
        glsl_predefine(preprocessor, "GL_compatibility_profile", 1);
    }
    for (glsl_extension i = 0; i < GLSL_EXTENSION_COUNT; i++) {
        if (has_extension(preprocessor, i)) {
            glsl_predefine(preprocessor, glsl_extensions[i].name, 1);
            language->extensions |= (uint32_t)glsl_extensions[i].is_on_by_default << i;
        }
    }
}

static void settle_version(glsl_preprocessor *preprocessor) {
    if (!preprocessor->has_version) {
        const glsl_options *options = preprocessor->options;
        glsl_set_version(&preprocessor->source->language, options,
                         options->profile == GLSL_PROFILE_ES ? 100 : 110, "");
        define_version_macros(preprocessor);
    }
}

static const char *describe_desktop_versions(glsl_preprocessor *preprocessor) {
    const glsl_options *options = preprocessor->options;
    if (options->profile == GLSL_PROFILE_ES) {
        return "";
    }
    return glsl_print(preprocessor->job, "110 to %u%s, ", options->newest_version,
                      options->profile == GLSL_PROFILE_CORE ? " core" : "");
}

static void obey_version(glsl_preprocessor *preprocessor, const directive *given) {
    glsl_job *job = preprocessor->job;
    glsl_language *language = &preprocessor->source->language;
    const glsl_token *line = given->line.items;
    if (preprocessor->has_version) {
        glsl_fail(job, given->name.position, "#version must come first, and only once");
    }
    if (line[0].kind != GLSL_TOKEN_NUMBER) {
        glsl_fail(job, line[0].position, "#version needs a number");
    }

    glsl_literal number = glsl_read_literal(job, line);
    const char *profile = line[1].kind == GLSL_TOKEN_WORD ? line[1].name->text : "";
    if (number.scalar != GLSL_INT || number.is_too_large ||
        !glsl_set_version(language, preprocessor->options, number.words[0], profile)) {
        glsl_fail(job, line[0].position,
                  "version '%s%s%s' is not supported: this context has %s100 and 300 es",
                  line[0].name->text, profile[0] ? " " : "", profile,
                  describe_desktop_versions(preprocessor));
    }
    if (language->is_es && !(1 << language->stage & (GLSL_VERTEX | GLSL_FRAGMENT))) {
        glsl_fail(job, line[0].position, "GLSL ES has no %s shaders",
                  glsl_stage_name(language->stage));
    }
    expect_end(preprocessor, given, profile[0] ? 2 : 1);
    define_version_macros(preprocessor);
}

static uint32_t extensions_named(const glsl_preprocessor *preprocessor, const glsl_token *name) {
    uint32_t bits = 0;
    for (glsl_extension i = 0; i < GLSL_EXTENSION_COUNT; i++) {
        bool is_named = glsl_token_is(name, glsl_extensions[i].name) || glsl_token_is(name, "all");
        bits |= (uint32_t)(is_named && has_extension(preprocessor, i)) << i;
    }
    return bits;
}

/* An extension's scope is the whole shader, so one that is on when the code starts stays on. */
static void obey_extension(glsl_preprocessor *preprocessor, const directive *given) {
    glsl_job *job = preprocessor->job;
    glsl_source *source = preprocessor->source;
    const glsl_token *line = given->line.items;
    if (line[0].kind != GLSL_TOKEN_WORD || !glsl_token_is(&line[1], ":")) {
        glsl_fail(job, line[0].position, "expected '#extension name : behavior'");
    }
    bool is_required = glsl_token_is(&line[2], "require");
    bool enables = is_required || glsl_token_is(&line[2], "enable");
    bool disables = glsl_token_is(&line[2], "disable");
    bool is_all = glsl_token_is(line, "all");
    if (enables ? is_all : !disables && !glsl_token_is(&line[2], "warn")) {
        glsl_fail(job, line[2].position, "'%s' is not a behavior for '%s'", line[2].name->text,
                  line[0].name->text);
    }
    expect_end(preprocessor, given, 3);

    uint32_t bits = extensions_named(preprocessor, line);
    if (!bits && is_all) {
        return;
    }
    if (!bits && is_required) {
        glsl_fail(job, line->position, "the extension '%s' is not supported", line->name->text);
    } else if (!bits) {
        glsl_warn(job, line->position, "the extension '%s' is not supported", line->name->text);
    } else if (!disables) {
        source->language.extensions |= bits;
        source->language.sees_fixed_function |= (bits & GLSL_WITH(ARB_compatibility)) != 0;
    } else if (!source->tokens.count) {
        source->language.extensions &= ~bits;
    }
}

static void obey_line(glsl_preprocessor *preprocessor, const directive *given) {
    int64_t values[2];
    glsl_position *position = &preprocessor->lexer.position;
    if (glsl_evaluate_line(preprocessor, given->line, values, 2) == 2) {
        position->source = (uint32_t)values[1];
    }
    /* Before 3.30 the number is the directive's own line; from then on it is the next line's. */
    const glsl_language *language = &preprocessor->source->language;
    position->line = (uint32_t)values[0] - (language->version >= 330 || language->is_es);
}

/* Only "STDGL invariant(all)" has an effect. */
static void obey_pragma(glsl_preprocessor *preprocessor, const directive *given) {
    glsl_language *language = &preprocessor->source->language;
    const glsl_token *line = given->line.items;
    if (preprocessor->brace_depth &&
        (glsl_token_is(line, "debug") || glsl_token_is(line, "optimize"))) {
        glsl_fail(preprocessor->job, line->position, "'#pragma %s' must be outside any function",
                  line->name->text);
    }
    if ((language->version < 120 && !language->is_es) || !glsl_token_is(&line[0], "STDGL") ||
        !glsl_token_is(&line[1], "invariant") || !glsl_token_is(&line[2], "(") ||
        !glsl_token_is(&line[3], "all")) {
        return;
    }
    if (language->stage == IR_STAGE_FRAGMENT && language->number != 100) {
        glsl_fail(preprocessor->job, line->position,
                  "a fragment shader cannot use '#pragma STDGL invariant(all)'");
    }
    language->is_all_invariant = true;
}

static void obey_error(glsl_preprocessor *preprocessor, const directive *given) {
    const glsl_token *end = &given->line.items[given->line.count - 1];
    size_t size = 1;
    for (const glsl_token *token = given->line.items; token < end; token++) {
        size += strlen(token->name->text) + 1;
    }
    char *message = base_arena_allocate(&preprocessor->job->scratch, size);
    char *next = message;
    for (const glsl_token *token = given->line.items; token < end; token++) {
        next = stpcpy(stpcpy(next, token->follows_space ? " " : ""), token->name->text);
    }
    glsl_fail(preprocessor->job, given->name.position, "#error%s", message);
}

static void obey_define(glsl_preprocessor *preprocessor, const directive *given) {
    glsl_define_macro(preprocessor, given->line.items);
}

static void obey_undef(glsl_preprocessor *preprocessor, const directive *given) {
    glsl_undefine_macro(preprocessor, given->line.items);
    expect_end(preprocessor, given, 1);
}

static bool condition_holds(glsl_preprocessor *preprocessor, const directive *given) {
    bool wants_defined = glsl_token_is(&given->name, "ifdef");
    if (!wants_defined && !glsl_token_is(&given->name, "ifndef")) {
        int64_t value;
        glsl_evaluate_line(preprocessor, given->line, &value, 1);
        return value != 0;
    }
    const glsl_token *name = given->line.items;
    if (name->kind != GLSL_TOKEN_WORD) {
        glsl_fail(preprocessor->job, name->position, "#%s needs a macro's name",
                  given->name.name->text);
    }
    expect_end(preprocessor, given, 1);
    return (name->name->macro != NULL) == wants_defined;
}

static void obey_if(glsl_preprocessor *preprocessor, const directive *given) {
    bool is_skipped = is_skipping(preprocessor);
    bool is_taken = !is_skipped && condition_holds(preprocessor, given);
    glsl_conditional conditional = {.position = given->name.position,
                                    .is_skipping = !is_taken,
                                    .is_settled = is_skipped || is_taken};
    GLSL_APPEND(&preprocessor->job->scratch, preprocessor->conditionals, conditional);
}

static glsl_conditional *open_conditional(glsl_preprocessor *preprocessor, const directive *given) {
    glsl_conditional *conditional = innermost(preprocessor);
    if (!conditional) {
        glsl_fail(preprocessor->job, given->name.position, "#%s has no #if",
                  given->name.name->text);
    }
    return conditional;
}

/* Also for #elif. */
static void obey_else(glsl_preprocessor *preprocessor, const directive *given) {
    glsl_conditional *conditional = open_conditional(preprocessor, given);
    if (conditional->has_else) {
        glsl_fail(preprocessor->job, given->name.position, "#%s follows #else",
                  given->name.name->text);
    }
    conditional->has_else = glsl_token_is(&given->name, "else");
    bool is_taken =
        !conditional->is_settled && (conditional->has_else || condition_holds(preprocessor, given));
    conditional->is_skipping = !is_taken;
    conditional->is_settled |= is_taken;
}

static void obey_endif(glsl_preprocessor *preprocessor, const directive *given) {
    open_conditional(preprocessor, given);
    preprocessor->conditionals.count--;
}

static const struct {
    char name[10];
    bool is_conditional;
    void (*obey)(glsl_preprocessor *preprocessor, const directive *given);
} directives[] = {
    {"define", false, obey_define},
    {"undef", false, obey_undef},
    {"if", true, obey_if},
    {"ifdef", true, obey_if},
    {"ifndef", true, obey_if},
    {"elif", true, obey_else},
    {"else", true, obey_else},
    {"endif", true, obey_endif},
    {"version", false, obey_version},
    {"extension", false, obey_extension},
    {"line", false, obey_line},
    {"pragma", false, obey_pragma},
    {"error", false, obey_error},
};

static void read_directive(glsl_preprocessor *preprocessor) {
    directive given = {.name = glsl_lex_in_line(&preprocessor->lexer)};
    glsl_token token;
    do {
        token = glsl_lex_in_line(&preprocessor->lexer);
        glsl_add_token(preprocessor, &given.line, token);
    } while (token.kind != GLSL_TOKEN_END);

    if (!glsl_token_is(&given.name, "version")) {
        settle_version(preprocessor);
    }
    for (size_t i = 0; i < BASE_COUNT(directives); i++) {
        if (glsl_token_is(&given.name, directives[i].name) &&
            (directives[i].is_conditional || !is_skipping(preprocessor))) {
            directives[i].obey(preprocessor, &given);
            return;
        }
    }
    if (given.name.kind != GLSL_TOKEN_END && !is_skipping(preprocessor)) {
        glsl_fail(preprocessor->job, given.name.position, "'#%s' is not a directive",
                  given.name.name->text);
    }
}

glsl_token glsl_next_text_token(glsl_preprocessor *preprocessor) {
    for (;;) {
        glsl_token token = glsl_lex(&preprocessor->lexer);
        if (token.starts_line && glsl_token_is(&token, "#")) {
            read_directive(preprocessor);
        } else if (token.kind == GLSL_TOKEN_END || !is_skipping(preprocessor)) {
            settle_version(preprocessor);
            return token;
        }
    }
}

static void check_character(glsl_job *job, const glsl_token *token) {
    if (token->kind != GLSL_TOKEN_STRAY) {
        return;
    }
    unsigned char byte = (unsigned char)token->name->text[0];
    if (byte > ' ' && byte <= '~') {
        glsl_fail(job, token->position, "the character '%c' is not part of GLSL", byte);
    }
    /* UTF-8 has neither byte, and they make up the byte-order mark of UTF-16. */
    if (byte == 0xfe || byte == 0xff) {
        glsl_fail(job, token->position, "the text seems to be UTF-16; save it as UTF-8");
    }
    glsl_fail(job, token->position, "the byte 0x%02x is allowed only in comments", byte);
}

void glsl_preprocess(glsl_source *source, const char *text, size_t length,
                     const glsl_options *options) {
    glsl_job *job = source->job;
    if (length > GLSL_MAX_SOURCE_BYTES) {
        glsl_fail(job, GLSL_NOWHERE, "the source is longer than the limit of %d bytes",
                  GLSL_MAX_SOURCE_BYTES);
    }
    glsl_preprocessor preprocessor = {.source = source,
                                      .job = job,
                                      .lexer = glsl_start_lexer(source, length ? text : "", length),
                                      .options = options};
    glsl_reader reader = {.preprocessor = &preprocessor, .reads_text = true};

    glsl_token token;
    do {
        token = glsl_read_expanded(&reader);
        check_character(job, &token);
        preprocessor.brace_depth += glsl_token_is(&token, "{") - glsl_token_is(&token, "}");
        glsl_add_token(&preprocessor, &source->tokens, token);
    } while (token.kind != GLSL_TOKEN_END);

    if (preprocessor.conditionals.count) {
        glsl_fail(job, innermost(&preprocessor)->position, "#if has no #endif");
    }
}

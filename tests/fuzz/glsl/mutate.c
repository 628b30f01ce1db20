/* A mutation replaces one span of one shader with new text. Most keep the shader well formed. */
#include "mutate.h"

#include "base/hash.h"
#include "grammar.h"
#include "input.h"
#include "tokens.h"

enum {
    MAX_INPUT = 4096,
    KEPT_INPUTS = 256,
    KNOWN_HASHES = 1 << 20,
    ATTEMPTS = 20,
    NEIGHBOURHOOD = 6, /* In the list of words. */
};

size_t LLVMFuzzerMutate(uint8_t *data, size_t size, size_t max_size);

static const char *const words[] = {
#include "words.def"
};

static bool has_linked[KNOWN_HASHES];
static struct {
    uint8_t bytes[MAX_INPUT];
    size_t size;
} kept[KEPT_INPUTS];
static size_t kept_count;

typedef struct mutation {
    fuzz_chance *chance;
    const fuzz_section *section;
    const fuzz_tokens *tokens;
    const fuzz_tokens *donor; /* Where copied text comes from. */
    base_text text;
} mutation;

/* Returns the span that `text` replaces, or NULLs if it finds no place. */
typedef fuzz_span mutator(mutation *change);

void fuzz_note_linked(const uint8_t *data, size_t size) {
    has_linked[base_hash(data, size) % KNOWN_HASHES] = true;
    if (size <= MAX_INPUT) {
        size_t place = kept_count++ % KEPT_INPUTS;
        memcpy(kept[place].bytes, data, size);
        kept[place].size = size;
    }
}

static void copy(mutation *change, fuzz_span span) {
    if (span.start) {
        base_text_append(&change->text, span.start, (size_t)(span.end - span.start));
    }
}

static void expand(mutation *change, const char *pattern) {
    fuzz_expand(change->chance, change->section->kind, pattern, &change->text);
}

static fuzz_span pick_token(const mutation *change, fuzz_token_kind kind) {
    return fuzz_pick_token(change->chance, change->tokens, kind, !fuzz_one_in(change->chance, 4));
}

static fuzz_span pick_statement(const mutation *change) {
    return fuzz_pick_statement(change->chance, change->tokens, true);
}

static fuzz_span change_integer(mutation *change) {
    static const char *const integers[] = {"0",   "1",    "2",     "3",         "4",  "5",
                                           "8",   "16",   "31",    "32",        "33", "65",
                                           "256", "4097", "70000", "0x7fffffff"};
    expand(change, FUZZ_PICK(change->chance, integers));
    return pick_token(change, FUZZ_INTEGER);
}

static fuzz_span change_float(mutation *change) {
    static const char *const floats[] = {"0.0",        "(-0.0)",     "1.0",    "2.0",
                                         "(-1.5)",     "1.0e-40",    "3.0e38", "(1.0 / 0.0)",
                                         "16777216.0", "(0.0 / 0.0)"};
    expand(change, FUZZ_PICK(change->chance, floats));
    return pick_token(change, FUZZ_FLOAT);
}

static fuzz_span change_operator(mutation *change) {
    fuzz_span old = pick_token(change, FUZZ_OPERATOR);
    if (old.start && old.end[-1] == '=') {
        expand(change, strchr("<>!=", *old.start) && old.end - old.start == 2 ? "$<" : "$=");
    } else {
        expand(change, old.start && strchr("<>", *old.start) ? "$<" : "$+");
    }
    return old;
}

static fuzz_span swap_word(mutation *change) {
    copy(change, fuzz_pick_token(change->chance, change->donor, FUZZ_WORD, true));
    return pick_token(change, FUZZ_WORD);
}

/* A built-in name becomes one that stands near it in the compiler's tables. */
static fuzz_span change_builtin(mutation *change) {
    fuzz_span old = pick_token(change, FUZZ_WORD);
    size_t length = (size_t)(old.end - old.start);
    for (size_t i = 0; old.start && i < BASE_COUNT(words); i++) {
        if (strlen(words[i]) == length && memcmp(words[i], old.start, length) == 0) {
            size_t near = i + fuzz_below(change->chance, 2 * NEIGHBOURHOOD + 1) - NEIGHBOURHOOD;
            expand(change, words[near % BASE_COUNT(words)]);
            return old;
        }
    }
    return (fuzz_span){0};
}

static fuzz_span qualify_declaration(mutation *change) {
    static const char *const qualifiers[] = {
        "const",  "uniform", "in",    "out",  "flat",      "centroid",
        "sample", "precise", "patch", "lowp", "invariant", "layout(location = 3)"};
    fuzz_span place = fuzz_pick_statement(change->chance, change->tokens, false);
    base_text_print(&change->text, " %s ",
                    fuzz_one_in(change->chance, 4) ? FUZZ_PICK(change->chance, words)
                                                   : FUZZ_PICK(change->chance, qualifiers));
    return (fuzz_span){place.start, place.start};
}

static fuzz_span swap_bracketed(mutation *change) {
    copy(change, fuzz_pick_bracketed(change->chance, change->donor));
    return fuzz_pick_bracketed(change->chance, change->tokens);
}

static fuzz_span copy_statement(mutation *change) {
    bool is_in_braces = !fuzz_one_in(change->chance, 6);
    copy(change, fuzz_pick_statement(change->chance, change->donor, is_in_braces));
    fuzz_span place = fuzz_pick_statement(change->chance, change->tokens, is_in_braces);
    return (fuzz_span){place.start, place.start};
}

static fuzz_span delete_statement(mutation *change) {
    return pick_statement(change);
}

static fuzz_span wrap_statement(mutation *change) {
    static const char *const heads[] = {"for (int z = 0; z < 3; z++) {", "for (;;) {",
                                        "for (int z = 0; z < 99; z++) {", "if (true) {"};
    static const char *const typed_heads[] = {"$L {", "if ($b) {", "if ($b) { $S } else {"};
    fuzz_span old = pick_statement(change);
    expand(change, change->section->has_prelude ? FUZZ_PICK(change->chance, typed_heads)
                                                : FUZZ_PICK(change->chance, heads));
    copy(change, old);
    expand(change, "}");
    return old;
}

static fuzz_span write_statement(mutation *change) {
    fuzz_span old = change->section->has_prelude ? pick_statement(change) : (fuzz_span){0};
    expand(change, " $S");
    return (fuzz_span){old.start, fuzz_one_in(change->chance, 3) ? old.end : old.start};
}

/* The prelude's names tell their types. */
static fuzz_span write_expression(mutation *change) {
    static const struct {
        char name;
        const char *pattern;
    } types[] = {{'x', "$f"}, {'y', "$f"}, {'X', "$f"}, {'i', "$i"}, {'j', "$i"}, {'I', "$i"},
                 {'u', "$u"}, {'b', "$b"}, {'d', "$d"}, {'v', "$v"}, {'n', "$n"}};
    fuzz_span old = fuzz_pick_token(change->chance, change->tokens, FUZZ_WORD, true);
    bool is_a_read = change->section->has_prelude && old.start && old.end == old.start + 1 &&
                     old.start[-1] != '.' &&
                     old.end < change->section->text + change->section->length &&
                     strchr("),];", *old.end);
    for (size_t i = 0; is_a_read && i < BASE_COUNT(types); i++) {
        if (*old.start == types[i].name) {
            expand(change, types[i].pattern);
            return old;
        }
    }
    return (fuzz_span){0};
}

/* Those that are listed twice are tried twice as often. */
static mutator *const mutators[] = {
    change_integer,   change_integer,   change_float,        change_operator,  swap_word,
    change_builtin,   change_builtin,   qualify_declaration, swap_bracketed,   copy_statement,
    copy_statement,   delete_statement, delete_statement,    wrap_statement,   wrap_statement,
    write_statement,  write_statement,  write_statement,     write_expression, write_expression,
    write_expression, write_expression, write_expression,    write_expression,
};

/* Returns the new size, or zero if it would not fit. It frees the text. */
static size_t replace(uint8_t *data, size_t size, size_t max_size, fuzz_span old, base_text *text) {
    size_t start = (size_t)(old.start - (char *)data);
    size_t end = (size_t)(old.end - (char *)data);
    size_t new_size = size - (end - start) + text->length;
    if (new_size <= max_size) {
        memmove(data + start + text->length, data + end, size - end);
        memcpy(data + start, base_text_string(text), text->length);
    }
    base_text_free(text);
    return new_size <= max_size ? new_size : 0;
}

/* NULL if it is not a shader. */
static const fuzz_section *pick_shader(fuzz_chance *chance, const fuzz_input *input,
                                       fuzz_tokens *tokens) {
    const fuzz_section *section = &input->sections[fuzz_below(chance, input->section_count)];
    fuzz_tokenise(section->length ? section->text : "", section->length, tokens);
    return section->length && section->kind != FUZZ_CAPTURES ? section : NULL;
}

/* With no other input, text is copied within the shader. Returns zero on failure. */
static size_t mutate_shader(fuzz_chance *chance, uint8_t *data, size_t size, size_t max_size,
                            const fuzz_input *other) {
    static fuzz_tokens tokens;
    static fuzz_tokens donor;
    fuzz_input input = fuzz_parse_input((const char *)data, size);
    const fuzz_section *section = pick_shader(chance, &input, &tokens);
    if (!section || (other && !pick_shader(chance, other, &donor))) {
        return 0;
    }
    for (uint32_t attempt = 0; attempt < ATTEMPTS; attempt++) {
        mutation change = {chance, section, &tokens, other ? &donor : &tokens, {0}};
        fuzz_span old = (other ? copy_statement : FUZZ_PICK(chance, mutators))(&change);
        if (old.start) {
            return replace(data, size, max_size, old, &change.text);
        }
        base_text_free(&change.text);
    }
    return 0;
}

static size_t reseed(fuzz_chance *chance, uint8_t *data, size_t size, size_t max_size) {
    const char *newline = memchr(data, '\n', size);
    base_text text = {0};
    base_text_print(&text, "%u", fuzz_bits(chance));
    fuzz_span line = {(char *)data, newline ? newline : (char *)data};
    return replace(data, size, max_size, line, &text);
}

static size_t write_program(fuzz_chance *chance, uint8_t *data, size_t size, size_t max_size) {
    bool tessellates = fuzz_one_in(chance, 6);
    bool has_stage[IR_STAGE_COUNT] = {true, tessellates, tessellates, fuzz_one_in(chance, 6), true};
    base_text text = {0};
    base_text_print(&text, "%u\n%s", fuzz_bits(chance),
                    fuzz_one_in(chance, 6) ? "@x\nData.v gl_Position\n" : "");
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        if (has_stage[stage]) {
            base_text_print(&text, "@%c\n", "VCEGF"[stage]);
            fuzz_expand(chance, stage, "$M", &text);
        }
    }
    return replace(data, size, max_size, (fuzz_span){(char *)data, (char *)data + size}, &text);
}

/* Returns the new size. */
static size_t prefer_linked(fuzz_chance *chance, uint8_t *data, size_t size, size_t max_size) {
    if (!kept_count || has_linked[base_hash(data, size) % KNOWN_HASHES] || fuzz_one_in(chance, 8)) {
        return size;
    }
    size_t place = fuzz_below(chance, base_min_size(kept_count, KEPT_INPUTS));
    size = base_min_size(kept[place].size, max_size);
    memcpy(data, kept[place].bytes, size);
    return size;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed) {
    fuzz_chance chance = {seed};
    size = prefer_linked(&chance, data, size, max_size);
    size_t new_size = 0;
    if (fuzz_one_in(&chance, 12)) {
        new_size = write_program(&chance, data, size, max_size);
    } else if (fuzz_one_in(&chance, 12)) {
        new_size = reseed(&chance, data, size, max_size);
    } else if (!fuzz_one_in(&chance, 10)) {
        new_size = mutate_shader(&chance, data, size, max_size, NULL);
    }
    return new_size ? new_size : LLVMFuzzerMutate(data, size, max_size);
}

size_t LLVMFuzzerCustomCrossOver(const uint8_t *data, size_t size, const uint8_t *other,
                                 size_t other_size, uint8_t *result, size_t max_size,
                                 unsigned seed) {
    fuzz_chance chance = {seed};
    fuzz_input donor = fuzz_parse_input((const char *)other, other_size);
    size = base_min_size(size, max_size);
    memcpy(result, data, size);
    size = prefer_linked(&chance, result, size, max_size);
    /* Text from another shader seldom finds its names declared, so most turns are passed up. */
    return fuzz_one_in(&chance, 6) ? mutate_shader(&chance, result, size, max_size, &donor) : 0;
}

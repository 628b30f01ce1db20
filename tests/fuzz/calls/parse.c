/* Reads scripts: see script.h. */
#include "fuzz/calls/script.h"

#include <ctype.h>
#include <stdlib.h>

enum {
    LONGEST_WORD = 95
};

static void skip(script_text *text, size_t count) {
    text->start += count;
    text->length -= count;
}

/* The length of the first statement, or of the whole text if that has no end. */
static size_t measure_statement(script_text text) {
    size_t end = 0;
    while (end < text.length &&
           (text.start[end] != '\n' || (end + 1 < text.length && text.start[end + 1] == ' '))) {
        end++;
    }
    return end;
}

bool script_take_statement(script_text *rest, script_text *statement) {
    do {
        *statement = (script_text){rest->start, measure_statement(*rest)};
        if (statement->length == rest->length) {
            return false;
        }
        skip(rest, statement->length + 1);
    } while (!statement->length || statement->start[0] == '#');
    return true;
}

/* The next character that is not a space, or zero. */
static char peek(script_text *text) {
    while (text->length && isspace((unsigned char)*text->start)) {
        skip(text, 1);
    }
    return (char)(text->length ? *text->start : 0);
}

static bool accept(script_text *text, char character) {
    bool is_next = peek(text) == character;
    skip(text, is_next);
    return is_next;
}

static bool is_in_word(char character) {
    return isalnum((unsigned char)character) || (character && strchr("_.+-", character));
}

static void take_word(script_text *text, char word[LONGEST_WORD + 1]) {
    size_t length = 0;
    peek(text);
    while (length < LONGEST_WORD && length < text->length && is_in_word(text->start[length])) {
        word[length] = text->start[length];
        length++;
    }
    word[length] = 0;
    skip(text, length);
}

/* Each kind of row starts with its name. */
static int compare_names(const void *name, const void *row) {
    return strcmp(name, *(const char *const *)row);
}

const table_entry *script_find_entry(const char *name) {
    return bsearch(name, table_entries, table_entry_count, sizeof(table_entry), compare_names);
}

/* term: constant | integer | real */
static bool parse_term(script_text *text, script_value *value) {
    char word[LONGEST_WORD + 1];
    take_word(text, word);
    if (isupper((unsigned char)word[0])) {
        const table_constant *constant = bsearch(word, table_constants, table_constant_count,
                                                 sizeof(table_constant), compare_names);
        *value = (script_value){FORM_INTEGER, .integer = constant ? constant->value : 0};
        return constant;
    }
    char *end;
    *value = (script_value){FORM_INTEGER, .integer = strtoll(word, &end, 0)};
    if (*end) {
        *value = (script_value){FORM_REAL, .real = strtod(word, &end)};
    }
    return word[0] && !*end;
}

/* value: '@' term | term ('|' term)* */
static bool parse_value(script_text *text, script_value *value) {
    bool is_recent = accept(text, '@');
    bool is_good = parse_term(text, value);
    while (is_good && accept(text, '|')) {
        script_value more;
        is_good = parse_term(text, &more);
        value->integer |= more.integer;
    }
    value->form = is_recent ? FORM_RECENT : value->form;
    return is_good;
}

/* list: '{' (value ','?)* '}' */
static bool parse_list(script_text *text, script_argument *argument) {
    argument->value.form = FORM_LIST;
    while (!accept(text, '}')) {
        if (argument->length == SCRIPT_MOST_VALUES ||
            !parse_value(text, &argument->list[argument->length++])) {
            return false;
        }
        accept(text, ',');
    }
    return true;
}

static char take_character(script_text *text) {
    bool is_escaped = text->start[0] == '\\' && text->length > 1;
    char character = text->start[is_escaped];
    skip(text, 1 + is_escaped);
    return (char)(!is_escaped        ? character
                  : character == 'n' ? '\n'
                  : character == '0' ? 0
                                     : character);
}

/* string: ('"' character* '"')+ */
static bool parse_string(script_text *text, script_call *call) {
    call->string_length = 0;
    while (accept(text, '"')) {
        while (text->length && *text->start != '"' && call->string_length < sizeof call->string) {
            call->string[call->string_length++] = take_character(text);
        }
        if (!accept(text, '"')) {
            return false;
        }
    }
    return true;
}

static void take_type(script_text *text, table_type *type) {
    script_text rest = *text;
    char word[LONGEST_WORD + 1];
    take_word(&rest, word);
    for (table_type each = TYPE_BYTE; peek(&rest) == '{' && each < TYPE_COUNT; each++) {
        if (strcmp(word, script_type_names[each]) == 0) {
            *type = each;
            *text = rest;
        }
    }
}

/* argument: string | type? list | value */
static bool parse_argument(script_text *text, script_call *call, script_argument *argument) {
    if (peek(text) == '"') {
        argument->value.form = FORM_STRING;
        return parse_string(text, call);
    }
    take_type(text, &argument->type);
    return accept(text, '{') ? parse_list(text, argument) : parse_value(text, &argument->value);
}

void script_start_call(script_call *call, const table_entry *entry) {
    call->entry = entry;
    call->string_length = 0;
    for (uint32_t index = 0; index < entry->parameter_count; index++) {
        call->arguments[index].value = (script_value){.form = FORM_INTEGER};
        call->arguments[index].type = entry->parameters[index].type;
        call->arguments[index].length = 0;
    }
}

/* statement: name '(' (argument ','?)* ')' */
bool script_parse(script_text statement, script_call *call) {
    char name[LONGEST_WORD + 1];
    take_word(&statement, name);
    const table_entry *entry = script_find_entry(name);
    if (!entry || !accept(&statement, '(')) {
        return false;
    }
    script_start_call(call, entry);
    for (uint32_t index = 0; !accept(&statement, ')'); index++) {
        if (index == entry->parameter_count ||
            !parse_argument(&statement, call, &call->arguments[index])) {
            return false;
        }
        accept(&statement, ',');
    }
    return !peek(&statement);
}

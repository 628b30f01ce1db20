/* Changes scripts a statement at a time. A run costs far more than a change, so each input gets
 * several. Shaders are left whole, since they have a fuzzer of their own. */
#include "fuzz/calls/invent.h"
#include "fuzz/calls/play.h"

#include <stdlib.h>

enum {
    MOST_STATEMENTS = 600,
    MOST_CHANGES = 8,
    LONGEST_RUN = 12,
    LONGEST_BURST = 100,
    EXTRA_BURSTS = 4, /* For a script that does not draw. */
    SPARE_SIZE = 1 << 18,
};

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed);
size_t LLVMFuzzerCustomCrossOver(const uint8_t *first, size_t first_size, const uint8_t *second,
                                 size_t second_size, uint8_t *out, size_t max_size, unsigned seed);

typedef struct editor {
    inventor chance;
    script_text statements[MOST_STATEMENTS];
    uint32_t count;
    bool draws;
    script_call call;
    char spare[SPARE_SIZE]; /* Holds the text of new statements. */
    FILE *spare_file;
} editor;

static uint32_t below(editor *self, size_t count) {
    return invent_below(&self->chance, count);
}

static void insert(editor *self, uint32_t place, script_text statement) {
    if (self->count < MOST_STATEMENTS && place <= self->count && statement.length) {
        memmove(&self->statements[place + 1], &self->statements[place],
                (self->count++ - place) * sizeof statement);
        self->statements[place] = statement;
    }
}

static script_text text_of(const char *string) {
    return (script_text){string, strlen(string)};
}

/* Empty if there is no room. */
static script_text print_call(editor *self) {
    long start = ftell(self->spare_file);
    script_print(self->spare_file, &self->call);
    bool fits = fflush(self->spare_file) == 0 && ftell(self->spare_file) < SPARE_SIZE - 1;
    return (script_text){self->spare + start, fits ? ftell(self->spare_file) - start - 1 : 0};
}

/* A place after the first statement. Late ones have more state to work on. */
static uint32_t find_gap(editor *self) {
    return 1 + base_max_unsigned(below(self, self->count), below(self, self->count));
}

/* Left open, these would keep most later calls from doing anything. */
static void close_soon(editor *self, uint32_t place) {
    static const char *const closers[][2] = {
        {"glBegin", "glEnd()"},
        {"glNewList", "glEndList()"},
        {"glBeginConditionalRender", "glEndConditionalRender()"},
    };
    for (size_t index = 0; index < BASE_COUNT(closers); index++) {
        if (strcmp(self->call.entry->name, closers[index][0]) == 0 && below(self, 8)) {
            insert(self, base_min_unsigned(place + below(self, LONGEST_RUN), self->count),
                   text_of(closers[index][1]));
        }
    }
}

/* Where nothing is drawn there is no later call to act on, and the objects are best left whole. */
static void add_new_calls(editor *self) {
    uint32_t place = self->draws ? find_gap(self) : self->count;
    uint32_t longest = self->draws && below(self, 4) ? LONGEST_RUN : LONGEST_BURST;
    for (uint32_t count = 1 + below(self, longest); count; count--) {
        invent_call(&self->chance, invent_entry(&self->chance), &self->call);
        close_soon(self, place);
        insert(self, place, print_call(self));
    }
}

static script_text changed(editor *self, script_text statement) {
    if (!script_parse(statement, &self->call) ||
        self->call.entry == script_find_entry("glShaderSource")) {
        return statement;
    }
    do {
        invent_change(&self->chance, &self->call);
    } while (below(self, 3) == 0);
    script_text result = print_call(self);
    return result.length ? result : statement;
}

static void change_call(editor *self) {
    uint32_t place = below(self, 20) ? find_gap(self) - 1 : 0;
    self->statements[place] = changed(self, self->statements[place]);
}

static void add_variations(editor *self) {
    uint32_t place = find_gap(self) - 1;
    for (uint32_t count = 1 + below(self, LONGEST_RUN); count; count--) {
        insert(self, place + 1, changed(self, self->statements[place]));
    }
}

/* Names that sort together mostly take the same arguments. */
static void add_relative(editor *self) {
    static script_call old;
    uint32_t place = find_gap(self) - 1;
    if (!script_parse(self->statements[place], &old)) {
        return;
    }
    size_t index = (old.entry - table_entries + table_entry_count - 4 + below(self, 9));
    const table_entry *entry = &table_entries[index % table_entry_count];
    invent_call(&self->chance, below(self, 2) ? entry : invent_entry(&self->chance), &self->call);
    for (uint32_t each = 0; each < self->call.entry->parameter_count; each++) {
        const table_parameter *parameter = &self->call.entry->parameters[each];
        int source = table_find_parameter(old.entry, parameter->name);
        if (source >= 0 && old.arguments[source].value.form != FORM_STRING) {
            self->call.arguments[each] = old.arguments[source];
        }
    }
    insert(self, place + 1, print_call(self));
}

static void remove_calls(editor *self) {
    uint32_t place = find_gap(self);
    uint32_t count =
        base_min_unsigned(1 + below(self, 1 + below(self, LONGEST_RUN)), self->count - place);
    self->count -= count;
    memmove(&self->statements[place], &self->statements[place + count],
            (self->count - place) * sizeof(script_text));
}

/* Gives a long script room to grow again. */
static void thin_out(editor *self) {
    uint32_t kept = find_gap(self);
    for (uint32_t index = kept; index < self->count; index++) {
        self->statements[kept] = self->statements[index];
        kept += below(self, 2);
    }
    self->count = kept;
}

static void repeat_calls(editor *self) {
    script_text run[LONGEST_RUN];
    uint32_t start = find_gap(self) - 1;
    uint32_t count = base_min_unsigned(1 + below(self, LONGEST_RUN), self->count - start);
    memcpy(run, &self->statements[start], count * sizeof *run);
    for (uint32_t place = find_gap(self); count--;) {
        insert(self, place, run[count]);
    }
}

static void bracket_calls(editor *self) {
    static const char *const brackets[][3] = {
        {"switch_context()", "switch_context()", ""},
        {"glNewList(1, GL_COMPILE)", "glEndList()", "glCallList(1)"},
        {"glNewList(2, GL_COMPILE_AND_EXECUTE)", "glEndList()", "glCallList(2)"},
        {"glPushAttrib(GL_ALL_ATTRIB_BITS)", "glPopAttrib()", ""},
        {"glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS)", "glPopClientAttrib()", ""},
    };
    bool is_compatible = self->chance.profile == SOFTGL_PROFILE_COMPATIBILITY;
    const char *const *bracket = brackets[is_compatible ? below(self, BASE_COUNT(brackets)) : 0];
    uint32_t start = find_gap(self);
    uint32_t end = base_min_unsigned(start + 1 + below(self, LONGEST_RUN), self->count);
    insert(self, end, text_of(bracket[2]));
    insert(self, end, text_of(bracket[1]));
    insert(self, start, text_of(bracket[0]));
}

/* The script then starts with `context`. */
static editor *open_script(const uint8_t *data, size_t size, unsigned seed) {
    static editor self;
    script_text rest = {(const char *)data, size};
    self.chance = (inventor){.random = seed, .script = rest};
    self.spare_file = fmemopen(self.spare, sizeof self.spare, "w");
    self.count = 0;
    for (script_text statement; script_take_statement(&rest, &statement);) {
        insert(&self, self.count, statement);
    }
    const table_entry *context = script_find_entry("context");
    if (!self.count || !script_parse(self.statements[0], &self.call) ||
        self.call.entry != context) {
        invent_call(&self.chance, context, &self.call);
        insert(&self, 0, print_call(&self));
    }
    self.chance.profile = (uint32_t)self.call.arguments[0].value.integer % (SOFTGL_PROFILE_ES + 1);
    int options = table_find_parameter(context, "options");
    self.draws = !(self.call.arguments[options].value.integer & PLAY_WITHOUT_DRAWING);
    return &self;
}

/* Leaves out the statements that do not fit. */
static size_t close_script(editor *self, uint8_t *out, size_t max_size) {
    uint8_t *text = malloc(max_size);
    size_t size = 0;
    for (uint32_t index = 0; index < self->count; index++) {
        script_text statement = self->statements[index];
        if (statement.length < max_size - size) {
            memcpy(text + size, statement.start, statement.length);
            size += statement.length;
            text[size++] = '\n';
        }
    }
    memcpy(out, text, size);
    free(text);
    fclose(self->spare_file);
    return size;
}

size_t LLVMFuzzerCustomMutator(uint8_t *data, size_t size, size_t max_size, unsigned seed) {
    static void (*const changes[])(editor *) = {
        add_new_calls, add_new_calls,  change_call,    change_call,   change_call,
        change_call,   add_variations, add_variations, add_relative,  add_relative,
        remove_calls,  remove_calls,   repeat_calls,   bracket_calls,
    };
    editor *self = open_script(data, size, seed);
    if (!self->draws) {
        self->count = base_min_unsigned(self->count, LONGEST_BURST + below(self, LONGEST_BURST));
    } else if (size > max_size / 2 && below(self, 2)) {
        thin_out(self);
    }
    for (uint32_t count = self->draws ? 0 : EXTRA_BURSTS; count; count--) {
        add_new_calls(self);
    }
    for (uint32_t count = 1 + below(self, MOST_CHANGES); count; count--) {
        changes[below(self, BASE_COUNT(changes))](self);
    }
    return close_script(self, data, max_size);
}

/* Puts a stretch of the second script into the first. */
size_t LLVMFuzzerCustomCrossOver(const uint8_t *first, size_t first_size, const uint8_t *second,
                                 size_t second_size, uint8_t *out, size_t max_size, unsigned seed) {
    editor *self = open_script(first, first_size, seed);
    script_text rest = {(const char *)second, second_size};
    size_t start = below(self, 2) ? 0 : below(self, second_size + 1);
    uint32_t place = find_gap(self);
    uint32_t end = place + 1 + below(self, (size_t)4 * LONGEST_RUN);
    for (script_text statement; place < end && script_take_statement(&rest, &statement);) {
        if (second_size - rest.length > start) {
            insert(self, place++, statement);
        }
    }
    return close_script(self, out, max_size);
}

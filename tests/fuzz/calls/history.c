#include "fuzz/calls/history.h"

static void note(history *past, table_class object_class, uint32_t name) {
    uint32_t *names = past->names[object_class];
    if (name && object_class != CLASS_NONE) {
        memmove(names + 1, names, (HISTORY_LENGTH - 1) * sizeof *names);
        names[0] = name;
        past->counts[object_class] += past->counts[object_class] < HISTORY_LENGTH;
    }
}

void history_note_call(history *past, const table_entry *entry, const table_word *arguments,
                       int64_t result) {
    note(past, entry->result_class, (uint32_t)result);
    bool generates = entry->parameter_count == 2 && entry->parameters[1].passing == PASS_OUTPUT &&
                     entry->parameters[1].object_class != CLASS_NONE && arguments[1].pointer;
    for (GLsizei index = 0; generates && index < (GLsizei)arguments[0].integer; index++) {
        const GLuint *names = arguments[1].pointer;
        note(past, entry->parameters[1].object_class, names[index]);
    }
}

uint32_t history_name(const history *past, table_class object_class, uint64_t age) {
    uint32_t count = past->counts[object_class];
    return count ? past->names[object_class][age % count] : 0;
}

int history_age(const history *past, table_class object_class, int64_t name) {
    for (uint32_t age = 0; age < past->counts[object_class]; age++) {
        if (past->names[object_class][age] == name) {
            return (int)age;
        }
    }
    return -1;
}

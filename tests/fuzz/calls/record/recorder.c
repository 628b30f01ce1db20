/* A library to preload into a program that uses libsoftgl. For each context, it writes the calls as
 * a script into the folder that FUZZ_RECORDINGS names. They are seeds and not replays: long lists
 * are cut short, and so are loops. */
#include "fuzz/calls/record/recorder.h"

#include "fuzz/calls/extents.h"
#include "fuzz/calls/history.h"
#include "fuzz/calls/script.h"

#include <dlfcn.h>
#include <errno.h>
#include <limits.h>
#include <math.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    MOST_ENTRIES = 2048,
    MOST_REPEATS = 8,
    MOST_CALLS = 120,
    LARGEST_SCRIPT = 12000,
    SMALLEST_PAGE = 4096,
};

typedef struct recording {
    FILE *file;
    history past;
    uint8_t repeats[MOST_ENTRIES];
    uint32_t call_count;
    bool is_noted; /* The call that is running. */
    script_call call;
} recording;

static _Thread_local recording *current;

static script_value value_of(const table_parameter *parameter, table_type type, table_word word) {
    if (table_type_is_real(type)) {
        return (script_value){FORM_REAL, .real = word.real};
    }
    int age = history_age(&current->past, parameter->object_class, word.integer);
    return age < 0 ? (script_value){FORM_INTEGER, .integer = word.integer}
                   : (script_value){FORM_RECENT, .integer = age};
}

static table_word load(const uint8_t *bytes, table_type type) {
    table_word word = {0};
    memcpy(&word, bytes, table_type_size(type));
    if (type == TYPE_FLOAT) {
        word.real = base_bits_float((uint32_t)word.integer);
    } else if (type == TYPE_INT) {
        word.integer = (int32_t)word.integer;
    }
    return word;
}

static table_type guess_type(const uint8_t *bytes, size_t size) {
    size_t floats = 0;
    size_t integers = 0;
    for (size_t offset = 0; offset + sizeof(float) <= size; offset += sizeof(float)) {
        double magnitude = fabs(load(bytes + offset, TYPE_FLOAT).real);
        floats += magnitude > 1e-6 && magnitude < 1e6;
        integers += (uint64_t)load(bytes + offset, TYPE_INT).integer <= UINT16_MAX;
    }
    return floats * 16 > size                 ? TYPE_FLOAT
           : integers && integers * 4 == size ? TYPE_INT
                                              : TYPE_BYTE;
}

/* The size of a vertex array is not known, but the rest of its first page can be read. */
static void read_list(const table_parameter *parameter, const table_word *words,
                      const volatile uint8_t *source, script_argument *argument) {
    uint8_t bytes[SCRIPT_MOST_VALUES * sizeof(float)];
    int64_t extent = parameter->extent ? parameter->extent(words)
                                       : SMALLEST_PAGE - (intptr_t)source % SMALLEST_PAGE;
    size_t size = extent > 0 ? extent * table_type_size(parameter->type) : 0;
    size = base_min_size(size, sizeof bytes);
    for (size_t offset = 0; offset < size; offset++) {
        bytes[offset] = source[offset];
    }
    table_type type = parameter->type == TYPE_VOID ? guess_type(bytes, size) : parameter->type;
    argument->type = type;
    argument->length = (uint32_t)base_min_size(size / table_type_size(type), SCRIPT_MOST_VALUES);
    for (uint32_t index = 0; index < argument->length; index++) {
        argument->list[index] =
            value_of(parameter, type, load(bytes + index * table_type_size(type), type));
    }
}

static void add_string(script_call *call, const char *string, int64_t length) {
    size_t room = sizeof call->string - call->string_length;
    size_t size = string ? strnlen(string, length < 0 ? room : base_min_size(length, room)) : 0;
    memcpy(call->string + call->string_length, string ? string : "", size);
    call->string_length += (uint32_t)size;
}

static void read_strings(script_call *call, uint32_t place, const table_word *words) {
    const table_parameter *parameter = &call->entry->parameters[place];
    const char *const *strings = words[place].pointer;
    bool has_lengths =
        place + 1 < call->entry->parameter_count && parameter[1].passing == PASS_LENGTHS;
    const GLint *lengths = has_lengths ? words[place + 1].pointer : NULL;
    for (int64_t index = 0; index < parameter->extent(words); index++) {
        if (index && call->string_length < sizeof call->string) {
            call->string[call->string_length++] = 0;
        }
        add_string(call, strings[index], lengths ? lengths[index] : -1);
    }
}

static void read_argument(script_call *call, uint32_t place, const table_word *words) {
    const table_parameter *parameter = &call->entry->parameters[place];
    script_argument *argument = &call->arguments[place];
    table_passing passing = parameter->passing;
    table_word word = words[place];
    argument->value.form =
        passing == PASS_STRING || passing == PASS_STRINGS ? FORM_STRING : FORM_LIST;
    if (passing == PASS_VALUE) {
        argument->value = value_of(parameter, parameter->type, word);
    } else if (!word.pointer ||
               (passing != PASS_INDEX_LISTS && extent_is_offset(parameter->buffer))) {
        argument->value = (script_value){FORM_INTEGER, .integer = word.integer};
    } else if (passing == PASS_STRING) {
        add_string(call, word.pointer, parameter->extent(words));
    } else if (passing == PASS_STRINGS) {
        read_strings(call, place, words);
    } else if (passing == PASS_INPUT || passing == PASS_CLIENT_ARRAY) {
        read_list(parameter, words, word.pointer, argument);
    }
}

/* Calls that make shaders and programs are of no use unless all of them are there. */
static bool is_wanted(uint32_t entry) {
    const char *name = table_entries[entry].name;
    uint32_t most = strstr(name, "Shader") ? 2 * MOST_REPEATS : MOST_REPEATS;
    most = strncmp(name, "glGet", strlen("glGet")) == 0 ? 2 : most;
    return current && extent_context() && current->repeats[entry] < most &&
           current->call_count < MOST_CALLS && ftell(current->file) < LARGEST_SCRIPT;
}

softgl_proc recorder_begin(uint32_t entry, const table_word *words) {
    static _Atomic softgl_proc functions[MOST_ENTRIES];
    if (is_wanted(entry)) {
        script_start_call(&current->call, &table_entries[entry]);
        for (uint32_t place = 0; place < table_entries[entry].parameter_count; place++) {
            read_argument(&current->call, place, words);
        }
        script_print(current->file, &current->call);
        current->repeats[entry]++;
        current->call_count++;
        current->is_noted = true;
    }
    if (!functions[entry]) {
        functions[entry] = softgl_get_proc_address(table_entries[entry].name);
    }
    return functions[entry];
}

void recorder_end(uint32_t entry, const table_word *words, int64_t result) {
    if (current && current->is_noted) {
        history_note_call(&current->past, &table_entries[entry], words, result);
        current->is_noted = false;
    }
}

static void start_script(const char *folder, const softgl_context_desc *desc) {
    static atomic_uint count;
    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%s-%u", folder, program_invocation_short_name, count++);
    if (current) {
        fclose(current->file);
        free(current);
    }
    FILE *file = fopen(path, "w");
    current = file ? calloc(1, sizeof *current) : NULL;
    if (current) {
        current->file = file;
        fprintf(file, "context(%d, %d, %d, %d, %d, %d)\n", desc->profile, desc->width, desc->height,
                desc->color_format, desc->depth_format, desc->samples);
    }
}

softgl_status softgl_create_context(const softgl_context_desc *desc, softgl_context **context) {
    __typeof__(softgl_create_context) *create = dlsym(RTLD_NEXT, "softgl_create_context");
    softgl_status status = create(desc, context);
    const char *folder = getenv("FUZZ_RECORDINGS");
    if (status == SOFTGL_OK && folder) {
        start_script(folder, desc);
    }
    return status;
}

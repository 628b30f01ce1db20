#include "fuzz/calls/arguments.h"

#include "fuzz/calls/extents.h"

#include <math.h>
#include <sanitizer/asan_interface.h>
#include <stdlib.h>

enum {
    LARGEST_BLOCK = 1 << 20,
    LONGEST_ARRAY_OF_POINTERS = 64,
};

typedef struct maker {
    argument_memory *memory;
    const script_call *call;
    const history *past;
    table_word *words;
    bool has_failed;
} maker;

static void *allocate(maker *self, int64_t count, size_t element_size, table_passing passing) {
    argument_memory *memory = self->memory;
    if (count > (int64_t)(LARGEST_BLOCK / element_size) || memory->count == ARGUMENTS_MOST_BLOCKS) {
        self->has_failed = true;
        return NULL;
    }
    size_t size = count > 0 ? (size_t)count * element_size : 0;
    uint8_t *bytes = calloc(1, base_max_size(size, 1));
    if (!size) {
        ASAN_POISON_MEMORY_REGION(bytes, 1);
    }
    memory->blocks[memory->count++] = (argument_block){bytes, size, passing};
    return bytes;
}

static table_word word_of(const maker *self, const table_parameter *parameter, table_type type,
                          script_value value) {
    int64_t integer = value.integer;
    if (value.form == FORM_RECENT) {
        integer = history_name(self->past, parameter->object_class, value.integer);
    } else if (value.form == FORM_REAL) {
        integer = fabs(value.real) < 0x1p63 ? (int64_t)value.real : INT64_MIN;
    }
    if (table_type_is_real(type)) {
        return (table_word){.real = value.form == FORM_REAL ? value.real : (double)integer};
    }
    return (table_word){.integer = type == TYPE_INT ? (int32_t)integer : integer};
}

/* A number counts as a list of one, and a list goes round for ever. */
static table_word element_of(const maker *self, uint32_t place, table_type type, size_t index) {
    const script_argument *argument = &self->call->arguments[place];
    script_value value =
        argument->length ? argument->list[index % argument->length] : argument->value;
    return word_of(self, &self->call->entry->parameters[place], type, value);
}

static void repeat(uint8_t *bytes, size_t size, const void *pattern, size_t length) {
    size_t done = base_min_size(size, length);
    memcpy(bytes, pattern, done);
    for (; done && done < size; done *= 2) {
        memcpy(bytes + done, bytes, base_min_size(done, size - done));
    }
}

static void fill(const maker *self, uint32_t place, uint8_t *bytes, size_t whole_size) {
    const script_argument *argument = &self->call->arguments[place];
    uint8_t pattern[SCRIPT_MOST_VALUES * sizeof(table_word)];
    size_t size = table_type_size(argument->type);
    size_t length = base_max_size(argument->length, 1);
    for (size_t index = 0; index < length; index++) {
        table_word word = element_of(self, place, argument->type, index);
        float narrow = argument->type == TYPE_FLOAT ? (float)word.real : 0;
        memcpy(pattern + index * size, argument->type == TYPE_FLOAT ? (void *)&narrow : &word,
               size);
    }
    repeat(bytes, whole_size, pattern, length * size);
}

static void *make_list(maker *self, uint32_t place, int64_t count) {
    size_t element_size = table_type_size(self->call->entry->parameters[place].type);
    uint8_t *bytes = allocate(self, count, element_size, PASS_INPUT);
    if (bytes && count > 0) {
        fill(self, place, bytes, count * element_size);
    }
    return bytes;
}

/* With a negative `length`, it ends in a zero. */
static char *make_string(maker *self, script_text text, int64_t length) {
    int64_t whole = (int64_t)strnlen(text.start, text.length);
    char *string = allocate(self, length < 0 ? whole + 1 : length, 1, PASS_STRING);
    if (string) {
        repeat((uint8_t *)string, length < 0 ? whole : length, text.start, text.length);
    }
    return string;
}

static void *allocate_pointers(maker *self, int64_t count) {
    self->has_failed |= count > LONGEST_ARRAY_OF_POINTERS;
    return self->has_failed ? NULL : allocate(self, count, sizeof(void *), PASS_INPUT);
}

static char **make_strings(maker *self, int64_t count) {
    const script_call *call = self->call;
    char **strings = allocate_pointers(self, count);
    size_t start = 0;
    for (int64_t index = 0; strings && index < count; index++) {
        script_text text = {call->string + start, call->string_length - start};
        strings[index] = make_string(self, text, -1);
        start += strnlen(text.start, text.length) + 1;
        start = start > call->string_length ? 0 : start;
    }
    return strings;
}

/* A string that has a length no longer owns its zero. */
static GLint *make_lengths(maker *self, char *const *strings, int64_t count) {
    GLint *lengths = allocate(self, count, sizeof(GLint), PASS_INPUT);
    for (int64_t index = 0; lengths && index < count; index++) {
        lengths[index] = (GLint)strlen(strings[index]);
        ASAN_POISON_MEMORY_REGION(strings[index] + lengths[index], 1);
    }
    return lengths;
}

static table_word word_named(const maker *self, const char *name) {
    return self->words[table_find_parameter(self->call->entry, name)];
}

/* The list is the offsets into the element buffer, or without one the indices of each draw. */
static void **make_index_lists(maker *self, uint32_t place) {
    int64_t count = word_named(self, "drawcount").integer;
    int64_t size = extent_of_type(word_named(self, "type").integer);
    const GLsizei *counts = word_named(self, "count").pointer;
    void **lists = allocate_pointers(self, count);
    for (int64_t index = 0; lists && index < count; index++) {
        lists[index] = extent_is_offset(BUFFER_ELEMENTS)
                           ? element_of(self, place, TYPE_LONG, index).pointer
                           : make_list(self, place, counts[index] * size);
    }
    return lists;
}

static void hear(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                 const GLchar *message, const void *data) {
    (void)source, (void)type, (void)id, (void)severity, (void)data;
    if (strlen(message) > (size_t)length || message[length]) {
        fprintf(stderr, "a debug message does not have its length of %d: %s\n", length, message);
        abort();
    }
}

static void *make_client_array(maker *self, uint32_t place) {
    uint8_t bytes[ARGUMENTS_ARRAY_SIZE];
    fill(self, place, bytes, sizeof bytes);
    self->has_failed |= self->memory->array_count == ARGUMENTS_MOST_ARRAYS;
    return self->has_failed ? NULL : arguments_add_array(self->memory, bytes);
}

static void *make_pointer(maker *self, uint32_t place) {
    const table_parameter *parameter = &self->call->entry->parameters[place];
    script_value value = self->call->arguments[place].value;
    if (parameter->passing == PASS_INDEX_LISTS) {
        return make_index_lists(self, place);
    }
    if (extent_is_offset(parameter->buffer)) {
        return element_of(self, place, TYPE_LONG, 0).pointer;
    }
    if (parameter->may_be_null && value.form == FORM_INTEGER && !value.integer) {
        return NULL;
    }
    int64_t count = parameter->extent ? parameter->extent(self->words) : 0;
    switch (parameter->passing) {
    case PASS_CLIENT_ARRAY:
        return make_client_array(self, place);
    case PASS_STRING:
        return make_string(self, (script_text){self->call->string, self->call->string_length},
                           count);
    case PASS_STRINGS:
        return make_strings(self, count);
    case PASS_LENGTHS:
        return make_lengths(self, self->words[place - 1].pointer, count);
    case PASS_CALLBACK:
        return (void *)hear;
    case PASS_INPUT:
        return make_list(self, place, count);
    default:
        return allocate(self, count, table_type_size(parameter->type), parameter->passing);
    }
}

/* Extents depend on the values, so those come first. */
bool arguments_make(argument_memory *memory, const script_call *call, const history *past,
                    table_word *words) {
    const table_entry *entry = call->entry;
    maker self = {memory, call, past, words, false};
    for (uint32_t place = 0; place < entry->parameter_count; place++) {
        words[place] = element_of(&self, place, entry->parameters[place].type, 0);
    }
    for (uint32_t place = 0; place < entry->parameter_count && !self.has_failed; place++) {
        if (entry->parameters[place].passing != PASS_VALUE) {
            words[place].pointer = make_pointer(&self, place);
        }
    }
    return !self.has_failed;
}

void arguments_end_call(argument_memory *memory) {
    uint32_t kept = 0;
    for (uint32_t index = 0; index < memory->count; index++) {
        argument_block block = memory->blocks[index];
        if (block.passing == PASS_KEPT_OUTPUT) {
            memory->blocks[kept++] = block;
        } else {
            free(block.bytes);
        }
    }
    memory->count = kept;
}

void arguments_free(argument_memory *memory) {
    while (memory->count) {
        free(memory->blocks[--memory->count].bytes);
    }
}

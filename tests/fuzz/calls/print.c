/* Writes scripts: see script.h. */
#include "fuzz/calls/script.h"

#include <inttypes.h>

enum {
    /* Where a parameter may be a number or a constant, smaller values are taken for numbers. */
    LEAST_SETTING = 0x200
};

const char *const script_type_names[TYPE_COUNT] = {
    "byte", "byte", "short", "int", "long", "float", "double", "address",
};

static const char *name_of(const table_parameter *parameter, int64_t value) {
    for (uint32_t index = 0; index < parameter->group_size; index++) {
        if (table_constants[parameter->group[index]].value == value) {
            return table_constants[parameter->group[index]].name;
        }
    }
    for (uint32_t index = 0; value >= LEAST_SETTING && index < table_constant_count; index++) {
        if (table_constants[index].value == value && parameter->choice != CHOOSE_BITS) {
            return table_constants[index].name;
        }
    }
    return NULL;
}

static void print_integer(FILE *file, const table_parameter *parameter, int64_t value) {
    bool is_number = parameter->choice == CHOOSE_NONE ||
                     (parameter->choice == CHOOSE_ONE_OR_NUMBER && value < LEAST_SETTING);
    const char *name = is_number ? NULL : name_of(parameter, value);
    if (name) {
        fputs(name, file);
    } else if (!is_number && value > 0) {
        fprintf(file, "0x%" PRIx64, value);
    } else {
        fprintf(file, "%" PRId64, value);
    }
}

static void print_value(FILE *file, const table_parameter *parameter, table_type type,
                        script_value value) {
    if (value.form == FORM_RECENT) {
        fprintf(file, "@%" PRId64, value.integer);
    } else if (value.form == FORM_INTEGER) {
        print_integer(file, parameter, value.integer);
    } else if (value.real == 0) {
        fprintf(file, "%.1f", value.real); /* "-0" would be read as an integer, with no sign. */
    } else {
        fprintf(file, "%.*g", type == TYPE_FLOAT ? 9 : 17, value.real);
    }
}

static void print_list(FILE *file, const table_parameter *parameter,
                       const script_argument *argument) {
    fprintf(file, "%s{",
            argument->type == parameter->type ? "" : script_type_names[argument->type]);
    for (uint32_t index = 0; index < argument->length; index++) {
        fputs(index ? ", " : "", file);
        print_value(file, parameter, argument->type, argument->list[index]);
    }
    fputc('}', file);
}

static void print_string(FILE *file, const script_call *call) {
    fputc('"', file);
    for (uint32_t index = 0; index < call->string_length; index++) {
        char character = call->string[index];
        if (!character || strchr("\n\"\\", character)) {
            fputc('\\', file);
        }
        fputc(character == '\n' ? 'n' : character ? character : '0', file);
    }
    fputc('"', file);
}

void script_print(FILE *file, const script_call *call) {
    fprintf(file, "%s(", call->entry->name);
    for (uint32_t index = 0; index < call->entry->parameter_count; index++) {
        const table_parameter *parameter = &call->entry->parameters[index];
        const script_argument *argument = &call->arguments[index];
        fputs(index ? ", " : "", file);
        if (argument->value.form == FORM_STRING) {
            print_string(file, call);
        } else if (argument->value.form == FORM_LIST) {
            print_list(file, parameter, argument);
        } else {
            print_value(file, parameter, parameter->type, argument->value);
        }
    }
    fputs(")\n", file);
}

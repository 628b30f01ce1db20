#include "fuzz/calls/invent.h"

#include "base/hash.h"

#include <ctype.h>
#include <float.h>
#include <math.h>

enum {
    /* One value in so many is wild: in a new call, which should mostly be legal, and in a change.
     */
    RARELY = 14,
    OFTEN = 3,
};

uint32_t invent_below(inventor *self, size_t count) {
    self->random += 0x9e3779b97f4a7c15U;
    return (uint32_t)(base_hash_mix(base_hash_mix(0, self->random), 1) % count);
}

bool invent_one_in(inventor *self, uint32_t count) {
    return invent_below(self, count) == 0;
}

#define ONE_OF(self, array) ((array)[invent_below(self, BASE_COUNT(array))])

static script_value integer(int64_t value) {
    return (script_value){FORM_INTEGER, .integer = value};
}

static script_value wild_real(inventor *self, table_type type) {
    static const double values[] = {
        NAN,    NAN,    INFINITY, INFINITY, FLT_MAX, FLT_MIN, FLT_TRUE_MIN, 0,      0x1p31, 0x1p32,
        0x1p63, 0x1p24, 1e10,     1e20,     1e-20,   8000,    24384,        0x1p15, 255,    1e-6,
    };
    double value = invent_one_in(self, 4) ? ldexp(1, (int)invent_below(self, 40) - 12)
                   : type == TYPE_DOUBLE && invent_one_in(self, 8) ? DBL_MAX
                                                                   : ONE_OF(self, values);
    return (script_value){FORM_REAL, .real = invent_one_in(self, 3) ? -value : value};
}

static script_value wild_integer(inventor *self, table_type type) {
    static const int64_t ends[] = {0, 0, INT32_MAX, INT32_MAX, INT32_MIN, 1 << 30, 16384};
    uint64_t value =
        invent_one_in(self, 2) ? (uint64_t)ONE_OF(self, ends) : 1ULL << invent_below(self, 32);
    if (type == TYPE_LONG && invent_one_in(self, 3)) {
        value = 1ULL << (invent_one_in(self, 2) ? 63 : 32);
    }
    value += invent_one_in(self, 2) ? 0 : invent_below(self, 9) - 4ULL;
    value = invent_one_in(self, 6) ? -value : value;
    return integer(type == TYPE_LONG ? (int64_t)value : (int32_t)value);
}

/* Small values, and multiples of four, are likelier to be legal. */
static script_value usual_number(inventor *self, const table_parameter *parameter,
                                 table_type type) {
    uint32_t span = parameter->most - parameter->least;
    if (table_type_is_real(type)) {
        double steps = invent_below(self, span * 8 + 3);
        double value = parameter->least + (steps - 1) / 8;
        return (script_value){FORM_REAL, .real = invent_one_in(self, 8) ? value * 16 : value};
    }
    int32_t value = (int32_t)invent_below(self, span + 1);
    value = invent_one_in(self, 2) ? value : (int32_t)invent_below(self, value / 2 + 1);
    value += parameter->least;
    return integer(span > 8 && invent_one_in(self, 2) ? value & ~3 : value);
}

static int64_t member_of_group(inventor *self, const table_parameter *parameter) {
    return table_constants[parameter->group[invent_below(self, parameter->group_size)]].value;
}

static script_value constant(inventor *self, const table_parameter *parameter, bool is_wild) {
    int64_t value = member_of_group(self, parameter);
    if (is_wild) {
        return integer(invent_one_in(self, 3)
                           ? value + invent_below(self, 5) - 2
                           : table_constants[invent_below(self, table_constant_count)].value);
    }
    while (parameter->choice == CHOOSE_BITS && !invent_one_in(self, 3)) {
        value |= member_of_group(self, parameter);
    }
    return integer(value);
}

static script_value invent_value(inventor *self, const table_parameter *parameter, table_type type,
                                 uint32_t wildness) {
    bool is_wild = invent_one_in(self, wildness);
    bool is_constant = parameter->choice == CHOOSE_ONE_OR_NUMBER ? invent_one_in(self, 2)
                                                                 : parameter->choice != CHOOSE_NONE;
    if (is_constant && !(is_wild && invent_one_in(self, 4))) {
        return constant(self, parameter, is_wild);
    }
    if (is_wild) {
        return table_type_is_real(type) ? wild_real(self, type) : wild_integer(self, type);
    }
    if (parameter->object_class != CLASS_NONE && !invent_one_in(self, 5)) {
        uint32_t age = invent_one_in(self, 2) ? 0 : invent_below(self, 6);
        return (script_value){FORM_RECENT, .integer = age};
    }
    if (type == TYPE_BYTE && parameter->type == TYPE_VOID && invent_one_in(self, 2)) {
        return integer(invent_below(self, UINT8_MAX + 1));
    }
    return usual_number(self, parameter, type);
}

static void invent_list(inventor *self, const table_parameter *parameter,
                        script_argument *argument) {
    static const table_type types[] = {TYPE_BYTE, TYPE_BYTE,  TYPE_SHORT,
                                       TYPE_INT,  TYPE_FLOAT, TYPE_FLOAT};
    bool is_typed = parameter->type != TYPE_VOID;
    argument->value = (script_value){.form = FORM_LIST};
    argument->type = is_typed ? parameter->type : ONE_OF(self, types);
    argument->length = 1 + invent_below(self, is_typed ? 5 : 13);

    table_parameter ranged = *parameter;
    ranged.least = !is_typed && argument->type == TYPE_FLOAT ? -1 : parameter->least;
    ranged.most = !is_typed && argument->type == TYPE_FLOAT ? 1 : parameter->most;
    for (uint32_t index = 0; index < argument->length; index++) {
        argument->list[index] = invent_value(self, &ranged, argument->type, RARELY);
    }
}

static bool is_in_name(char character) {
    return isalnum((unsigned char)character) || character == '_';
}

static void add_text(script_call *call, const char *text, size_t length) {
    memcpy(call->string + call->string_length, text, length);
    call->string_length += (uint32_t)length;
}

/* A word from a shader is likely to be a name in its program. */
static void add_name(inventor *self, script_call *call) {
    static const char *const endings[] = {"",     "",  "",   "",     "[0]",         "[1]",
                                          "[-1]", "[", ".x", "%n%s", "[4294967296]"};
    static const char *const names[] = {"gl_Position", "gl_NextBuffer", "gl_SkipComponents3", ""};
    script_text text = self->script;
    size_t start = invent_below(self, text.length + 1);
    const char *marker = invent_one_in(self, 4) ? "[" : invent_one_in(self, 4) ? "(" : ";";
    const char *found = memmem(text.start + start, text.length - start, marker, strlen(marker));
    size_t end = found ? (size_t)(found - text.start) : start;
    for (start = end; start && end - start < 64 && is_in_name(text.start[start - 1]);) {
        start--;
    }
    const char *more = start < end ? ONE_OF(self, endings) : ONE_OF(self, names);
    add_text(call, text.start + start, end - start);
    add_text(call, more, strlen(more));
}

static void invent_string(inventor *self, script_call *call, bool is_array) {
    call->string_length = 0;
    add_name(self, call);
    for (uint32_t more = is_array ? invent_below(self, 3) : 0; more; more--) {
        add_text(call, "", 1);
        add_name(self, call);
    }
}

static void invent_argument(inventor *self, script_call *call, uint32_t place, uint32_t wildness) {
    const table_parameter *parameter = &call->entry->parameters[place];
    script_argument *argument = &call->arguments[place];
    table_passing passing = parameter->passing;
    argument->length = 0;
    argument->type = parameter->type;
    if (passing == PASS_VALUE) {
        argument->value = invent_value(self, parameter, parameter->type, wildness);
    } else if (parameter->may_be_null && invent_one_in(self, 4)) {
        argument->value = integer(0);
    } else if (parameter->buffer != BUFFER_NONE && invent_one_in(self, 4)) {
        argument->value = invent_value(self, parameter, TYPE_LONG, OFTEN);
    } else if (passing == PASS_STRING || passing == PASS_STRINGS) {
        argument->value = (script_value){.form = FORM_STRING};
        invent_string(self, call, passing == PASS_STRINGS);
    } else if (passing == PASS_INPUT || passing == PASS_CLIENT_ARRAY ||
               passing == PASS_INDEX_LISTS) {
        invent_list(self, parameter, argument);
    } else {
        argument->value = (script_value){.form = FORM_LIST};
    }
}

/* Now and then, one that the profile lacks. */
const table_entry *invent_entry(inventor *self) {
    uint32_t profiles = invent_one_in(self, 30) ? UINT32_MAX : 1U << self->profile;
    const table_entry *end = table_entries + table_entry_count;
    uint32_t total = 0;
    for (const table_entry *entry = table_entries; entry < end; entry++) {
        total += entry->profiles & profiles ? entry->weight : 0;
    }
    const table_entry *entry = table_entries;
    for (int64_t left = invent_below(self, base_max_unsigned(total, 1));; entry++) {
        left -= entry->profiles & profiles ? entry->weight : 0;
        if (left < 0) {
            return entry;
        }
    }
}

void invent_call(inventor *self, const table_entry *entry, script_call *call) {
    script_start_call(call, entry);
    for (uint32_t place = 0; place < entry->parameter_count; place++) {
        invent_argument(self, call, place, RARELY);
    }
}

void invent_change(inventor *self, script_call *call) {
    if (!call->entry->parameter_count) {
        return;
    }
    uint32_t place = invent_below(self, call->entry->parameter_count);
    const table_parameter *parameter = &call->entry->parameters[place];
    script_argument *argument = &call->arguments[place];
    if (argument->length && !invent_one_in(self, 4)) {
        argument->list[invent_below(self, argument->length)] =
            invent_value(self, parameter, argument->type, 2);
    } else if (argument->value.form == FORM_INTEGER && invent_one_in(self, 5)) {
        uint64_t moved = (uint64_t)argument->value.integer + invent_below(self, 5) - 2;
        argument->value.integer = (int64_t)moved;
    } else {
        invent_argument(self, call, place, OFTEN);
    }
}

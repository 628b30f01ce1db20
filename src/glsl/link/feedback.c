/* Transform feedback: finding the outputs, or parts of outputs, that the program names. */
#include "glsl/link/linker.h"

/* Some words of an output, and the part of the name that has not been followed yet. */
typedef struct selection {
    glsl_global *output;
    const glsl_type *type;
    uint32_t first_word;
    const char *rest;
} selection;

typedef GLSL_LIST(uint16_t) slot_list;

static const char *take_name(glsl_linker *linker, selection *part) {
    size_t length = strcspn(part->rest, ".[");
    part->rest += length;
    return base_arena_string(&linker->job.scratch, part->rest - length, length);
}

/* Reads "[digits]". */
static bool take_index(selection *part, uint32_t *index) {
    size_t digits = part->rest[0] == '[' ? strspn(part->rest + 1, "0123456789") : 0;
    if (!digits || digits > 9 || part->rest[digits + 1] != ']') {
        return false;
    }
    *index = 0;
    for (size_t i = 1; i <= digits; i++) {
        *index = *index * 10 + (uint32_t)(part->rest[i] - '0');
    }
    part->rest += digits + 2;
    return true;
}

static bool select_element(selection *part, uint32_t index) {
    if (!glsl_is_array(part->type) || index >= part->type->length) {
        return false;
    }
    part->type = part->type->element;
    part->first_word += index * part->type->words;
    return true;
}

static bool select_field(selection *part, const char *name) {
    for (uint32_t i = 0; part->type->kind == GLSL_TYPE_STRUCT && i < part->type->length; i++) {
        const glsl_field *field = &part->type->fields[i];
        if (strcmp(field->name, name) == 0) {
            part->type = field->type;
            part->first_word += field->first_word;
            return true;
        }
    }
    return false;
}

/* The name starts with a variable, or with "Block.member" or "Block[index].member". */
static bool select_output(glsl_linker *linker, const glsl_stage *stage, selection *part) {
    const char *key = take_name(linker, part);
    const glsl_linked_block *block =
        glsl_table_find(&stage->names.blocks, glsl_block_key(linker, key, GLSL_OUTPUT));
    uint32_t index = 0;
    if (block) {
        if (block->is_array != take_index(part, &index) || *part->rest != '.') {
            return false;
        }
        part->rest++;
        key = glsl_print(&linker->job, "%s.%s", key, take_name(linker, part));
        key = glsl_block_key(linker, key, GLSL_OUTPUT);
    }
    part->output = glsl_table_find(&stage->names.globals, key);
    if (!part->output || part->output->variable->storage != GLSL_OUTPUT) {
        return false;
    }
    part->type = part->output->type;
    return !part->output->is_in_block_array || select_element(part, index);
}

static selection find(glsl_linker *linker, const glsl_stage *stage, const char *name) {
    selection part = {.rest = name};
    bool is_found = select_output(linker, stage, &part);
    while (is_found && *part.rest) {
        uint32_t index;
        if (take_index(&part, &index)) {
            is_found = select_element(&part, index);
        } else {
            is_found = *part.rest++ == '.' && select_field(&part, take_name(linker, &part));
        }
    }
    if (!is_found) {
        glsl_link_fail(linker, "cannot capture '%s': the %s shader has no such output", name,
                       glsl_stage_name(stage->plan.stage));
    }
    if (part.type->contents & GLSL_HAS_STRUCT) {
        glsl_link_fail(linker, "cannot capture the struct '%s': name its fields", name);
    }
    return part;
}

typedef struct recorder {
    glsl_linker *linker;
    glsl_stage *stage;
    glsl_resource_draft captured;
    uint32_t buffer;
    slot_list slots; /* Of that buffer. */
    bool has_stream;
    bool is_captured[IR_SLOT_COUNT];
} recorder;

static void add_slot(recorder *state, const char *name, uint16_t slot) {
    glsl_program *program = state->linker->program;
    if (state->buffer >= GLSL_MAX_FEEDBACK_BUFFERS || state->slots.count == IR_MAX_VARYINGS) {
        glsl_link_fail(state->linker,
                       "capturing '%s' exceeds the limit of %d buffers of %d components", name,
                       GLSL_MAX_FEEDBACK_BUFFERS, IR_MAX_VARYINGS);
    }
    GLSL_APPEND(&state->linker->job.kept, state->slots, slot);
    program->feedback[state->buffer].slots = state->slots.items;
    program->feedback[state->buffer].slot_count = state->slots.count;
    program->feedback_buffer_count = state->buffer + 1;
}

static void start_next_buffer(recorder *state) {
    state->buffer++;
    state->slots = (slot_list){0};
    state->has_stream = false;
}

static void capture(recorder *state, const char *name) {
    glsl_linker *linker = state->linker;
    selection part = find(linker, state->stage, name);
    for (uint32_t word = 0; word < part.type->words; word++) {
        uint16_t slot = glsl_claim_slot(linker, state->stage, part.output, part.first_word + word);
        if (state->is_captured[slot]) {
            glsl_link_fail(linker, "'%s' is captured twice", name);
        }
        state->is_captured[slot] = true;
        add_slot(state, name, slot);
    }

    uint32_t *stream = &linker->program->feedback[state->buffer].stream;
    if (state->has_stream && *stream != part.output->variable->stream) {
        glsl_link_fail(linker, "'%s' is captured into the same buffer as another stream", name);
    }
    *stream = part.output->variable->stream;
    state->has_stream = true;
    glsl_add_resource(linker, &state->captured, name, part.type, GLSL_UNDECLARED);
}

/* Returns whether the name is gl_NextBuffer, or one of gl_SkipComponents1 to 4. */
static bool obey_special_name(recorder *state, const char *name) {
    static const char skip[] = "gl_SkipComponents";
    const char *digit = strncmp(name, skip, strlen(skip)) == 0 ? name + strlen(skip) : "";
    uint32_t skipped = *digit >= '1' && *digit <= '4' && !digit[1] ? (uint32_t)(*digit - '0') : 0;
    if (!skipped && strcmp(name, "gl_NextBuffer") != 0) {
        return false;
    }
    if (state->linker->request->captures_separately) {
        glsl_link_fail(state->linker, "'%s' is only for interleaved capture", name);
    }
    for (uint32_t i = 0; i < skipped; i++) {
        add_slot(state, name, GLSL_NO_SLOT);
    }
    if (!skipped) {
        start_next_buffer(state);
    }
    glsl_add_resource(state->linker, &state->captured, name, &glsl_void_type, GLSL_UNDECLARED);
    state->captured.items[state->captured.count - 1].array_length = skipped;
    return true;
}

void glsl_capture_outputs(glsl_linker *linker, glsl_stage *stage) {
    const glsl_link_request *request = linker->request;
    recorder state = {.linker = linker, .stage = stage};
    for (uint32_t i = 0; i < request->captured_count; i++) {
        if (!obey_special_name(&state, request->captured_names[i])) {
            capture(&state, request->captured_names[i]);
        }
        if (request->captures_separately) {
            start_next_buffer(&state);
        }
    }
    linker->program->captured = glsl_finish_resources(state.captured);
}

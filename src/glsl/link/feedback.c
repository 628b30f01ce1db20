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

void glsl_capture_outputs(glsl_linker *linker, glsl_stage *stage) {
    const glsl_link_request *request = linker->request;
    glsl_program *program = linker->program;
    glsl_resource_draft captured = {0};
    slot_list buffers[GLSL_MAX_FEEDBACK_BUFFERS] = {0};
    bool is_captured[IR_SLOT_COUNT] = {0};

    for (uint32_t i = 0; i < request->captured_count; i++) {
        const char *name = request->captured_names[i];
        selection part = find(linker, stage, name);
        uint32_t buffer = request->captures_separately ? i : 0;
        if (buffer >= GLSL_MAX_FEEDBACK_BUFFERS ||
            buffers[buffer].count + part.type->words > IR_MAX_VARYINGS) {
            glsl_link_fail(linker,
                           "capturing '%s' exceeds the limit of %d buffers of %d components", name,
                           GLSL_MAX_FEEDBACK_BUFFERS, IR_MAX_VARYINGS);
        }
        for (uint32_t word = 0; word < part.type->words; word++) {
            uint16_t slot = glsl_claim_slot(linker, stage, part.output, part.first_word + word);
            if (is_captured[slot]) {
                glsl_link_fail(linker, "'%s' is captured twice", name);
            }
            is_captured[slot] = true;
            GLSL_APPEND(&linker->job.kept, buffers[buffer], slot);
        }
        glsl_add_resource(linker, &captured, name, part.type, GLSL_NO_LOCATION);
        program->feedback[buffer] =
            (glsl_feedback_buffer){buffers[buffer].items, buffers[buffer].count, 0};
        program->feedback_buffer_count = buffer + 1;
    }
    program->captured = glsl_finish_resources(captured);
}

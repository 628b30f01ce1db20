/* Names display lists, and gives them their code. */
#include "gl/legacy/list/code.h"

static void destroy_list(void *object) {
    gl_object_release(((gl_list *)object)->code);
}

/* NULL if it reports that memory ran out. */
static gl_list *find_or_create(gl_context *context, GLuint name) {
    gl_list *list = gl_object_find(context, GL_KIND_LIST, name);
    return list ? list : gl_object_create(context, GL_KIND_LIST, name, sizeof *list, destroy_list);
}

GLboolean gl_is_list(gl_context *context, GLuint list) {
    return gl_object_find(context, GL_KIND_LIST, list) != NULL;
}

/* The first of `count` unused names in a row, from `first` on. Zero if there are not so many. */
static GLuint find_unused(gl_context *context, uint64_t first, uint32_t count) {
    for (uint64_t name = first; first + count - 1 <= UINT32_MAX; name++) {
        if (gl_is_list(context, (GLuint)name)) {
            first = name + 1;
        } else if (name == first + count - 1) {
            return (GLuint)first;
        }
    }
    return 0;
}

GLuint gl_gen_lists(gl_context *context, GLsizei range) {
    /* Each name costs memory, so a request beyond all reason is refused before it takes any. */
    enum {
        LONGEST_RANGE = 1 << 24
    };
    if (!gl_check_not_negative(context, "range", range) || !range || range > LONGEST_RANGE) {
        return 0;
    }
    gl_names *names = &context->share->names[GL_KIND_LIST];
    GLuint first = find_unused(context, (uint64_t)names->newest + 1, range);
    first = first ? first : find_unused(context, 1, range);
    for (GLsizei index = 0; first && index < range; index++) {
        if (!find_or_create(context, first + index)) {
            gl_delete_lists(context, first, index);
            return 0;
        }
    }
    names->newest = first + range - 1;
    return first;
}

/* Deleting a name may move another into its slot. */
static void delete_by_slot(gl_context *context, GLuint first, uint32_t count) {
    const gl_names *names = &context->share->names[GL_KIND_LIST];
    for (uint32_t slot = 0; slot < names->capacity;) {
        GLuint name = names->slots[slot].name;
        if (name && name >= first && name - first < count) {
            gl_names_delete(context, GL_KIND_LIST, 1, &name, NULL);
        } else {
            slot++;
        }
    }
}

void gl_delete_lists(gl_context *context, GLuint list, GLsizei range) {
    if (!gl_check_not_negative(context, "range", range)) {
        return;
    }
    if ((uint32_t)range > context->share->names[GL_KIND_LIST].capacity) {
        delete_by_slot(context, list, range);
        return;
    }
    for (GLuint name = list; name >= list && name - list < (GLuint)range; name++) {
        gl_names_delete(context, GL_KIND_LIST, 1, &name, NULL);
    }
}

GL_LOCK_FREE void gl_new_list(gl_context *context, GLuint list, GLenum mode) {
    gl_list_state *state = &context->legacy.lists;
    bool is_allowed = (list || gl_fail(context, LIST_ZERO)) &&
                      gl_check_choice(context, "mode", mode, GL_COMPILE, GL_COMPILE_AND_EXECUTE) &&
                      (!state->recording || gl_fail(context, LIST_ALREADY_OPEN, state->name));
    if (!is_allowed) {
        return;
    }
    state->recording = gl_recording_create();
    if (!state->recording) {
        gl_fail(context, OUT_OF_MEMORY);
        return;
    }
    state->name = list;
    state->mode = mode;
    context->legacy.is_compiling = true;
}

void gl_end_list(gl_context *context) {
    gl_list_state *state = &context->legacy.lists;
    gl_recording *recording = state->recording;
    GLuint name = state->name;
    if (!recording) {
        gl_fail(context, LIST_NOT_OPEN);
        return;
    }
    *state = (gl_list_state){.base = state->base, .depth = state->depth};
    context->legacy.is_compiling = false;

    if (gl_recording_finish(context, recording) || gl_fail(context, OUT_OF_MEMORY)) {
        gl_list *list = find_or_create(context, name);
        if (list) {
            gl_object_bind(&list->code, recording->code);
        }
    }
    gl_recording_destroy(recording);
}

void gl_list_state_free(gl_list_state *state) {
    gl_recording_destroy(state->recording);
}

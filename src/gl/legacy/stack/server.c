/* glPushAttrib and glPopAttrib. Most state is plain bytes of the context, which groups.def lists.
 */
#include "gl/context.h"
#include "gl/legacy/stack/textures.h"
#include "gl/legacy/state/parameters.h"

typedef struct saved_row {
    GLbitfield bits;
    uint32_t offset;
    uint16_t size, stride, count;
} saved_row;

#define SIZE(member) sizeof(((gl_context *)0)->member)
#define GL_SAVED(bits, member) {bits, offsetof(gl_context, member), SIZE(member), 0, 1},
#define GL_SAVED_SWITCH(bits, member) GL_SAVED((bits) | GL_ENABLE_BIT, member)
/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are designators. */
#define GL_SAVED_EACH(bits, array, member)                                               \
    {bits, offsetof(gl_context, array[0].member), SIZE(array[0].member), SIZE(array[0]), \
     SIZE(array) / SIZE(array[0])},
/* NOLINTEND(bugprone-macro-parentheses) */

static const saved_row rows[] = {
#include "gl/legacy/stack/groups.def"
};

/* A window's buffers and an object's have different names, so neither can be given the other's. */
typedef struct saved_buffers {
    GLenum draws[IR_MAX_COLORS], read;
    bool draws_to_window, reads_from_window;
} saved_buffers;

typedef struct gl_saved_groups {
    struct gl_saved_groups *below;
    GLbitfield mask;
    saved_buffers buffers;
    gl_saved_textures *textures; /* NULL without GL_TEXTURE_BIT. */
    char bytes[];                /* Those of the rows in the mask, in order. */
} gl_saved_groups;

static size_t size_of_rows(GLbitfield mask) {
    size_t size = 0;
    for (const saved_row *row = rows; row < rows + BASE_COUNT(rows); row++) {
        size += row->bits & mask ? (size_t)row->size * row->count : 0;
    }
    return size;
}

static void copy_rows(gl_context *context, gl_saved_groups *saved, bool restores) {
    char *bytes = saved->bytes;
    for (const saved_row *row = rows; row < rows + BASE_COUNT(rows); row++) {
        for (size_t index = 0; row->bits & saved->mask && index < row->count; index++) {
            char *member = (char *)context + row->offset + index * row->stride;
            memcpy(restores ? member : bytes, restores ? bytes : member, row->size);
            bytes += row->size;
        }
    }
}

static void save_buffers(gl_context *context, saved_buffers *saved) {
    const gl_framebuffer *draw = gl_bound_framebuffer(context, GL_ROLE_DRAW);
    const gl_framebuffer *read = gl_bound_framebuffer(context, GL_ROLE_READ);
    memcpy(saved->draws, draw->draw_buffers, sizeof saved->draws);
    saved->read = read->read_buffer;
    saved->draws_to_window = gl_framebuffer_is_window(draw);
    saved->reads_from_window = gl_framebuffer_is_window(read);
}

static void restore_buffers(gl_context *context, const saved_buffers *saved, GLbitfield mask) {
    gl_framebuffer *draw = gl_bound_framebuffer(context, GL_ROLE_DRAW);
    gl_framebuffer *read = gl_bound_framebuffer(context, GL_ROLE_READ);
    if (mask & GL_COLOR_BUFFER_BIT && saved->draws_to_window == gl_framebuffer_is_window(draw)) {
        memcpy(draw->draw_buffers, saved->draws, sizeof saved->draws);
    }
    if (mask & GL_PIXEL_MODE_BIT && saved->reads_from_window == gl_framebuffer_is_window(read)) {
        read->read_buffer = saved->read;
    }
}

void gl_push_attrib(gl_context *context, GLbitfield mask) {
    gl_attribute_stacks *stacks = &context->legacy.attribute_stacks;
    if (stacks->depth == GL_LIMIT_ATTRIBUTE_DEPTH) {
        gl_fail(context, ATTRIBUTE_STACK_FULL, GL_LIMIT_ATTRIBUTE_DEPTH);
        return;
    }
    gl_saved_groups *saved = base_allocate(sizeof *saved + size_of_rows(mask));
    if (saved && mask & GL_TEXTURE_BIT) {
        saved->textures = gl_textures_save(context);
    }
    if (!saved || (mask & GL_TEXTURE_BIT && !saved->textures)) {
        base_free(saved);
        gl_fail(context, OUT_OF_MEMORY);
        return;
    }

    saved->mask = mask;
    copy_rows(context, saved, false);
    save_buffers(context, &saved->buffers);
    saved->below = stacks->top;
    stacks->top = saved;
    stacks->depth++;
}

static void drop_top(gl_attribute_stacks *stacks) {
    gl_saved_groups *saved = stacks->top;
    stacks->top = saved->below;
    stacks->depth--;
    gl_saved_textures_free(saved->textures);
    base_free(saved);
}

void gl_pop_attrib(gl_context *context) {
    gl_attribute_stacks *stacks = &context->legacy.attribute_stacks;
    gl_saved_groups *saved = stacks->top;
    if (!saved) {
        gl_fail(context, ATTRIBUTE_STACK_EMPTY);
        return;
    }
    copy_rows(context, saved, true);
    restore_buffers(context, &saved->buffers, saved->mask);
    if (saved->textures) {
        gl_textures_restore(context, saved->textures);
    }
    drop_top(stacks);

    if (context->legacy.lighting.tracks_color) {
        gl_track_color(context);
    }
    gl_legacy_touch_all(context);
}

void gl_attribute_stack_free(gl_attribute_stacks *stacks) {
    while (stacks->top) {
        drop_top(stacks);
    }
}

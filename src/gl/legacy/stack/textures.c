/* Saves and restores texture bindings and parameters. */
#include "gl/legacy/stack/textures.h"

#include "gl/context.h"

enum {
    NO_UNIT = GL_LIMIT_TEXTURE_UNITS, /* A default texture's. */
};

typedef struct saved_texture {
    gl_texture *texture; /* Holds a reference. */
    uint32_t unit;
    gl_sampling sampling;
    uint32_t base_level, max_level;
    GLenum swizzle[4];
    gl_legacy_texture legacy;
} saved_texture;

struct gl_saved_textures {
    saved_texture *entries;
    uint32_t count, capacity;
};

static bool save(gl_saved_textures *saved, gl_texture *texture, uint32_t unit) {
    if (!base_reserve(&saved->entries, &saved->capacity, saved->count + 1, sizeof(saved_texture))) {
        return false;
    }
    saved_texture *entry = &saved->entries[saved->count++];
    *entry = (saved_texture){
        .texture = gl_object_retain(texture),
        .unit = unit,
        .sampling = texture->sampling,
        .base_level = texture->asked_base_level,
        .max_level = texture->asked_max_level,
        .legacy = texture->legacy,
    };
    memcpy(entry->swizzle, texture->swizzle, sizeof entry->swizzle);
    return true;
}

static void restore_parameters(const saved_texture *entry) {
    gl_texture *texture = entry->texture;
    texture->sampling = entry->sampling;
    texture->legacy = entry->legacy;
    memcpy(texture->swizzle, entry->swizzle, sizeof entry->swizzle);
    if (texture->asked_base_level != entry->base_level ||
        texture->asked_max_level != entry->max_level) {
        gl_texture_set_level_range(texture, entry->base_level, entry->max_level);
    }
}

gl_saved_textures *gl_textures_save(gl_context *context) {
    gl_saved_textures *saved = base_allocate(sizeof *saved);
    bool is_whole = saved;
    for (ir_texture_target target = 0; is_whole && target < IR_TEXTURE_TARGET_COUNT; target++) {
        is_whole = save(saved, context->image.default_textures[target], NO_UNIT);
        for (uint32_t unit = 0; is_whole && unit < GL_LIMIT_TEXTURE_UNITS; unit++) {
            gl_texture *texture = context->image.units[unit].textures[target];
            is_whole = !texture || save(saved, texture, unit);
        }
    }
    if (!is_whole) {
        gl_saved_textures_free(saved);
        return NULL;
    }
    return saved;
}

void gl_textures_restore(gl_context *context, const gl_saved_textures *saved) {
    gl_texture_unit *units = context->image.units;
    for (uint32_t unit = 0; unit < GL_LIMIT_TEXTURE_UNITS; unit++) {
        for (ir_texture_target target = 0; target < IR_TEXTURE_TARGET_COUNT; target++) {
            gl_object_bind(&units[unit].textures[target], NULL);
        }
    }

    for (uint32_t index = 0; index < saved->count; index++) {
        const saved_texture *entry = &saved->entries[index];
        gl_texture *texture = entry->texture;
        if (entry->unit == NO_UNIT) {
            restore_parameters(entry);
        } else if (gl_object_find(context, GL_KIND_TEXTURE, texture->object.name) == texture) {
            restore_parameters(entry);
            gl_object_bind(&units[entry->unit].textures[texture->target], texture);
        }
    }
    gl_mark_shared(context, GL_DIRTY_TEXTURES);
}

void gl_saved_textures_free(gl_saved_textures *saved) {
    if (saved) {
        for (uint32_t index = 0; index < saved->count; index++) {
            gl_object_release(saved->entries[index].texture);
        }
        base_free(saved->entries);
        base_free(saved);
    }
}

/* Texture objects. They are shared: use them under the share group's lock.
 *
 * texture.c has their names, targets and bindings, and texture_storage.c decides where their images
 * live. */
#pragma once

#include "gl/buffer/buffer.h"
#include "gl/image/image.h"
#include "gl/image/sampler.h"
#include "ir/shader.h"

enum {
    GL_CUBE_FACES = 6,
    GL_LIMIT_BUFFER_TEXELS = 1 << 26, /* So many of the widest format still fit in a buffer. */
};

typedef struct gl_target_traits {
    uint16_t name, proxy, binding;
    uint8_t dimensions; /* Of the calls that define its images. */
    uint8_t levels;
    bool is_array; /* Its last dimension counts layers, which mipmaps do not halve. */
    bool is_multisample;
    bool takes_compression;
    gl_extent largest;
} gl_target_traits;

extern const gl_target_traits gl_targets[IR_TEXTURE_TARGET_COUNT];

/* What an enum says as a target. */
typedef struct gl_target_name {
    ir_texture_target target;
    uint32_t face;
    bool is_proxy;
    bool is_whole_cube; /* GL_TEXTURE_CUBE_MAP itself, which names no image. */
} gl_target_name;

/* The levels that sampling may use, from the base level on. */
typedef struct gl_chain {
    bool is_known;        /* Cleared by a change to an image's shape or place, or to the range. */
    bool has_all_mipmaps; /* The texture is mipmap complete. */
    uint8_t level_count;  /* Zero if even the base level is incomplete. */
} gl_chain;

/* The storage that a texture's images are meant to end up in. */
typedef struct gl_home {
    render_image *storage; /* Holds a reference. May be NULL. */
    uint32_t first_level;  /* The texture's level that is the storage's level 0. */
    /* A bit for each level that has had an image, and so may not hold zeros. */
    uint16_t used_levels[GL_CUBE_FACES];
} gl_home;

/* The parameters that only the compatibility profile has. */
typedef struct gl_legacy_texture {
    GLenum depth_mode; /* GL_NONE until it is set. */
    GLfloat priority;
    bool generates_mipmaps;
} gl_legacy_texture;

typedef struct gl_texture {
    gl_object object;
    ir_texture_target target;
    gl_sampling sampling;
    uint32_t asked_base_level, asked_max_level;
    uint32_t base_level, max_level; /* The same, kept inside immutable storage. */
    uint32_t immutable_levels;      /* Zero while its images may be redefined. */
    GLenum swizzle[4];
    gl_legacy_texture legacy;

    gl_buffer *buffer; /* A buffer texture's. Its one image has a format and nothing more. */
    gl_home home;
    gl_chain chain;
    gl_image images[]; /* Face by face within each level. */
} gl_texture;

typedef struct gl_texture_unit {
    gl_texture *textures[IR_TEXTURE_TARGET_COUNT]; /* NULL for the default texture. */
    gl_sampler *sampler;
} gl_texture_unit;

/* One image of a texture, as a call names it. */
typedef struct gl_slot {
    gl_texture *texture;
    uint32_t level, face;
    bool is_proxy;
} gl_slot;

static inline const gl_target_traits *gl_target_traits_of(const gl_texture *texture) {
    return &gl_targets[texture->target];
}

static inline uint32_t gl_target_faces(ir_texture_target target) {
    return target == IR_TEXTURE_CUBE ? GL_CUBE_FACES : 1;
}

/* Whether a level is several images, of which one or all may be attached or bound. */
static inline bool gl_texture_is_layered(const gl_texture *texture) {
    return gl_target_traits_of(texture)->largest.layers > 1 || texture->target == IR_TEXTURE_CUBE;
}

static inline gl_image *gl_texture_image(gl_texture *texture, uint32_t level, uint32_t face) {
    return &texture->images[level * gl_target_faces(texture->target) + face];
}

static inline gl_image *gl_slot_image(const gl_slot *slot) {
    return gl_texture_image(slot->texture, slot->level, slot->face);
}

/* Neither reports an error. The second takes only what glBindTexture does. */
bool gl_target_find(GLenum name, gl_target_name *found);
bool gl_binding_target_find(GLenum name, ir_texture_target *target);

/* A texture with no name: a default one, or a proxy. NULL when memory runs out. */
gl_texture *gl_texture_allocate(ir_texture_target target);
gl_texture *gl_texture_of_unit(const gl_context *context, uint32_t unit, ir_texture_target target);
gl_texture *gl_active_texture_of(const gl_context *context, ir_texture_target target);
/* Those of the unit's sampler object, or else the texture's own. */
const gl_sampling *gl_sampling_of_unit(const gl_context *context, uint32_t unit,
                                       const gl_texture *texture);

/* The targets that a call takes. The low bits are its dimensions, or zero for any. */
typedef enum gl_slot_filter {
    GL_TAKES_DIMENSIONS = 3,
    GL_TAKES_PROXY = 1 << 2,
    GL_TAKES_ONLY_MULTISAMPLE = 1 << 3,
    GL_TAKES_ANY_IMAGE = 1 << 4,     /* Multisample and buffer textures too. */
    GL_TAKES_WHOLE_TEXTURE = 1 << 5, /* GL_TEXTURE_CUBE_MAP instead of its faces. */
} gl_slot_filter;

/* These return false if they report an error. */
bool gl_check_level(gl_context *context, ir_texture_target target, GLint level);
bool gl_slot_find(gl_context *context, GLenum target, GLint level, uint32_t filter, gl_slot *slot);

/* texture_storage.c. Each that takes a context returns false, with nothing changed, if it reports
 * that memory ran out. */

void gl_texture_set_level_range(gl_texture *texture, uint32_t base_level, uint32_t max_level);
/* How many levels there are from `level`, of this size, down to one pixel or to the last level. */
uint32_t gl_texture_level_count(const gl_texture *texture, uint32_t level, gl_extent size);
gl_image_shape gl_texture_mipmap_shape(const gl_texture *texture, gl_image_shape shape,
                                       uint32_t steps);
/* Whether every face of a level has pixels, and all have one shape. */
bool gl_texture_has_level(gl_texture *texture, uint32_t level);
/* Whether storage of this shape could exist, given the memory. */
bool gl_texture_could_hold(ir_texture_target target, const gl_image_shape *shape);

/* Gives an image a shape. Its pixels are zero, unless the caller is about to write all of them. */
bool gl_texture_define(gl_context *context, const gl_slot *slot, const gl_image_shape *shape,
                       bool will_be_filled);
/* Replaces every image with immutable storage, whose level 0 has the shape given. */
bool gl_texture_define_all(gl_context *context, gl_texture *texture, const gl_image_shape *top,
                           uint32_t count);
/* Brings consistent levels into one render_image, in order, with a cube's faces as its layers. */
bool gl_texture_gather(gl_context *context, gl_texture *texture, uint32_t first, uint32_t count);
/* Renews the chain if need be, and gathers its levels. If it cannot, the chain is empty. */
gl_chain gl_texture_validate(gl_context *context, gl_texture *texture);
/* The base level must be complete. */
bool gl_texture_build_mipmaps(gl_context *context, gl_texture *texture);

void gl_texture_free_storage(gl_texture *texture);

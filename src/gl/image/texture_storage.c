/* Where a texture's images live.
 *
 * The renderer samples one render_image that holds every level and face. OpenGL defines them one at
 * a time, in any order, with shapes that need not agree, and never loses one. So each image has its
 * own reference to a surface:
 *
 * - An image that is redefined with the same shape stays where it is.
 * - Otherwise it goes to its place in the texture's home, if that has the right shape.
 * - Otherwise the base level, or a level that agrees with it, founds a new home. That has room for
 *   mipmaps only where there is a sign that they will come.
 * - Any other image is a stray, with storage of its own.
 *
 * When a draw needs levels that are not together, they are copied into the home, or into a new one.
 * The usual orders of definition never copy. */
#include "gl/context.h"

static uint32_t halve(uint32_t side, uint32_t times) {
    return base_max_unsigned(side >> times, 1);
}

gl_image_shape gl_texture_mipmap_shape(const gl_texture *texture, gl_image_shape shape,
                                       uint32_t steps) {
    shape.size.width = halve(shape.size.width, steps);
    shape.size.height = halve(shape.size.height, steps);
    if (texture->target == IR_TEXTURE_3D) {
        shape.size.layers = halve(shape.size.layers, steps);
    }
    return shape;
}

static bool shapes_agree(const gl_image_shape *a, const gl_image_shape *b) {
    return a->format == b->format && gl_extents_are_equal(a->size, b->size);
}

uint32_t gl_texture_level_count(const gl_texture *texture, uint32_t level, gl_extent size) {
    uint32_t sides =
        size.width | size.height | (texture->target == IR_TEXTURE_3D ? size.layers : 1);
    uint32_t count = 32 - __builtin_clz(sides);
    return base_min_unsigned(count, gl_target_traits_of(texture)->levels - level);
}

void gl_texture_set_level_range(gl_texture *texture, uint32_t base_level, uint32_t max_level) {
    texture->asked_base_level = base_level;
    texture->asked_max_level = max_level;
    if (texture->immutable_levels) {
        uint32_t last = texture->immutable_levels - 1;
        base_level = base_min_unsigned(base_level, last);
        max_level = base_max_unsigned(base_min_unsigned(max_level, last), base_level);
    }
    texture->base_level = base_level;
    texture->max_level = max_level;
    texture->chain.is_known = false;
}

static uint32_t image_count(const gl_texture *texture) {
    return gl_target_traits_of(texture)->levels * gl_target_faces(texture->target);
}

static bool level_has_shape(gl_texture *texture, uint32_t level, const gl_image_shape *shape) {
    for (uint32_t face = 0; face < gl_target_faces(texture->target); face++) {
        if (!shapes_agree(&gl_texture_image(texture, level, face)->shape, shape)) {
            return false;
        }
    }
    return true;
}

bool gl_texture_has_level(gl_texture *texture, uint32_t level) {
    if (level >= gl_target_traits_of(texture)->levels) {
        return false;
    }
    const gl_image_shape *first = &gl_texture_image(texture, level, 0)->shape;
    return !gl_extent_is_empty(first->size) && level_has_shape(texture, level, first);
}

bool gl_texture_could_hold(ir_texture_target target, const gl_image_shape *shape) {
    uint64_t pixels = (uint64_t)base_align(shape->size.width, FORMAT_BLOCK_SIDE) *
                      base_align(shape->size.height, FORMAT_BLOCK_SIDE) * shape->size.layers *
                      gl_target_faces(target) * base_max_unsigned(shape->samples, 1);
    return pixels * format_layouts[gl_format_storage(shape->format)].size <= INT32_MAX;
}

static void note_change(gl_context *context, gl_texture *texture) {
    texture->chain.is_known = false;
    gl_mark_shared(context, GL_DIRTY_TEXTURES | GL_DIRTY_FRAMEBUFFER);
}

static void set_home(gl_texture *texture, render_image *storage, uint32_t first_level) {
    render_image_release(texture->home.storage);
    texture->home = (gl_home){.storage = storage, .first_level = first_level};
}

static void leave_home_if_empty(gl_texture *texture) {
    for (uint32_t index = 0; index < image_count(texture); index++) {
        if (texture->images[index].surface.image == texture->home.storage) {
            return;
        }
    }
    set_home(texture, NULL, 0);
}

void gl_texture_free_storage(gl_texture *texture) {
    for (uint32_t index = 0; index < image_count(texture); index++) {
        gl_image_free(&texture->images[index]);
    }
    set_home(texture, NULL, 0);
}

static render_image_shape storage_shape(const gl_texture *texture, const gl_image_shape *shape,
                                        uint32_t faces, uint32_t levels) {
    render_image_shape storage = gl_image_storage_shape(shape);
    storage.layers *= faces;
    storage.levels = levels;
    storage.is_volume = texture->target == IR_TEXTURE_3D;
    return storage;
}

static render_image *create_storage(gl_context *context, const gl_texture *texture,
                                    const gl_image_shape *shape, uint32_t faces, uint32_t levels) {
    render_image_shape storage = storage_shape(texture, shape, faces, levels);
    return gl_image_create_storage(context, &storage);
}

static bool fail_for_levels(gl_context *context, const gl_texture *texture,
                            const gl_image_shape *top, uint32_t levels) {
    return gl_fail_for_storage(
        context, storage_shape(texture, top, gl_target_faces(texture->target), levels));
}

/* `shape` is that of `level`, the home's first. */
static bool found_home(gl_context *context, gl_texture *texture, uint32_t level,
                       const gl_image_shape *shape, bool has_mipmaps) {
    uint32_t levels = has_mipmaps ? gl_texture_level_count(texture, level, shape->size) : 1;
    render_image *storage =
        create_storage(context, texture, shape, gl_target_faces(texture->target), levels);
    if (storage) {
        set_home(texture, storage, level);
    }
    return storage != NULL;
}

/* Whether a level of some storage suits an image. With `faces`, it must suit that many. */
static bool storage_suits(const render_image *storage, uint32_t level, uint32_t faces,
                          const gl_image_shape *shape) {
    render_image_shape needed = gl_image_storage_shape(shape);
    if (!storage || level >= storage->shape.levels) {
        return false;
    }
    const render_level *there = &storage->levels[level];
    return storage->shape.format == needed.format &&
           storage->shape.has_stencil == needed.has_stencil && there->width == needed.width &&
           there->height == needed.height && there->layers == needed.layers * faces;
}

static bool home_suits(const gl_texture *texture, uint32_t level, const gl_image_shape *shape) {
    return storage_suits(texture->home.storage, level - texture->home.first_level,
                         gl_target_faces(texture->target), shape);
}

/* Takes an image's place at home. Returns whether that is still zero. */
static bool claim_place(gl_texture *texture, uint32_t level, uint32_t face, render_surface *place) {
    gl_home *home = &texture->home;
    *place = (render_surface){home->storage, level - home->first_level, face};
    bool was_used = home->used_levels[face] >> level & 1;
    home->used_levels[face] |= (uint16_t)(1 << level);
    return !was_used;
}

/* A filter that uses mipmaps is the default one, so it is no sign for a texture that starts with no
 * pixels: that is more likely a render target. */
static bool expects_mipmaps(const gl_slot *slot, bool will_be_filled) {
    gl_texture *texture = slot->texture;
    uint32_t next = slot->level + 1;
    if (next >= gl_target_traits_of(texture)->levels) {
        return false;
    }
    return gl_texture_image(texture, next, slot->face)->surface.image ||
           (will_be_filled && texture->max_level >= next &&
            gl_filter_uses_mipmaps(texture->sampling.min_filter));
}

static bool found_home_for(gl_context *context, const gl_slot *slot, const gl_image_shape *shape,
                           bool will_be_filled) {
    gl_texture *texture = slot->texture;
    uint32_t base = texture->base_level;
    if (slot->level == base) {
        return (expects_mipmaps(slot, will_be_filled) &&
                found_home(context, texture, base, shape, true)) ||
               found_home(context, texture, base, shape, false);
    }
    if (slot->level < base) {
        return false;
    }

    const gl_image_shape *top = &gl_texture_image(texture, base, slot->face)->shape;
    uint32_t steps = slot->level - base;
    gl_image_shape expected = gl_texture_mipmap_shape(texture, *top, steps);
    return !gl_extent_is_empty(top->size) && shapes_agree(&expected, shape) &&
           steps < gl_texture_level_count(texture, base, top->size) &&
           found_home(context, texture, base, top, true);
}

/* Moves the slot's image, without its pixels, to somewhere that suits a shape. */
static bool rehouse(gl_context *context, const gl_slot *slot, const gl_image_shape *shape,
                    bool will_be_filled, bool *is_zero) {
    gl_texture *texture = slot->texture;
    gl_image *image = gl_slot_image(slot);
    render_surface place = {0};
    if (home_suits(texture, slot->level, shape) ||
        found_home_for(context, slot, shape, will_be_filled)) {
        *is_zero = claim_place(texture, slot->level, slot->face, &place);
        gl_image_place(image, place);
        return true;
    }

    /* A base level that has no home would only fail later, when it is gathered. */
    if (slot->level != texture->base_level) {
        place.image = create_storage(context, texture, shape, 1, 1);
    }
    if (!place.image) {
        return false;
    }
    *is_zero = true;
    gl_image_place(image, place);
    render_image_release(place.image);
    return true;
}

static bool allocate_blocks(gl_context *context, const gl_image_shape *shape, uint8_t **blocks) {
    *blocks = NULL;
    if (!shape->format->compression || gl_extent_is_empty(shape->size)) {
        return true;
    }
    *blocks =
        base_allocate_bulk(gl_budget(context), gl_compressed_size(shape->format, shape->size));
    return *blocks != NULL;
}

static void set_shape(gl_image *image, const gl_image_shape *shape, uint8_t *blocks) {
    base_free_bulk(image->blocks);
    image->blocks = blocks;
    image->shape = *shape;
}

bool gl_texture_define(gl_context *context, const gl_slot *slot, const gl_image_shape *shape,
                       bool will_be_filled) {
    gl_image *image = gl_slot_image(slot);
    uint8_t *blocks;
    if (!allocate_blocks(context, shape, &blocks)) {
        return gl_fail(context, OUT_OF_MEMORY);
    }

    bool is_zero = gl_extent_is_empty(shape->size);
    if (is_zero) {
        gl_image_place(image, (render_surface){0});
    } else if (!shapes_agree(&image->shape, shape) &&
               !rehouse(context, slot, shape, will_be_filled, &is_zero)) {
        base_free_bulk(blocks);
        return fail_for_levels(context, slot->texture, shape, 1);
    }

    set_shape(image, shape, blocks);
    if (!is_zero && !will_be_filled) {
        gl_image_erase(context, image);
    }
    leave_home_if_empty(slot->texture);
    note_change(context, slot->texture);
    return true;
}

static bool are_together(gl_texture *texture, uint32_t first, uint32_t count) {
    render_surface top = gl_texture_image(texture, first, 0)->surface;
    for (uint32_t step = 0; step < count; step++) {
        for (uint32_t face = 0; face < gl_target_faces(texture->target); face++) {
            if (gl_texture_image(texture, first + step, face)->surface.image != top.image) {
                return false;
            }
        }
    }
    /* Images that share storage had their places from one home, so they are in order. */
    return true;
}

static void move_home(gl_context *context, gl_texture *texture, uint32_t level) {
    for (uint32_t face = 0; face < gl_target_faces(texture->target); face++) {
        gl_image *image = gl_texture_image(texture, level, face);
        render_surface place;
        claim_place(texture, level, face, &place);
        if (image->surface.image == place.image) {
            continue;
        }
        for (uint32_t layer = 0; layer < image->shape.size.layers; layer++) {
            render_surface destination = {place.image, place.level, place.layer + layer};
            render_copy_surface(context->renderer, gl_image_surface(image, layer, GL_COMPONENT_RED),
                                destination);
        }
        gl_image_place(image, place);
    }
}

/* Sees that the home has room for `count` levels, of which the first is complete. */
static bool make_room(gl_context *context, gl_texture *texture, uint32_t first, uint32_t count) {
    const gl_image_shape *top = &gl_texture_image(texture, first, 0)->shape;
    bool has_room = home_suits(texture, first, top) && first - texture->home.first_level + count <=
                                                           texture->home.storage->shape.levels;
    return has_room || found_home(context, texture, first, top, count > 1) ||
           fail_for_levels(context, texture, top, count);
}

bool gl_texture_gather(gl_context *context, gl_texture *texture, uint32_t first, uint32_t count) {
    if (are_together(texture, first, count)) {
        return true;
    }
    if (!make_room(context, texture, first, count)) {
        return false;
    }
    for (uint32_t level = first; level < first + count; level++) {
        move_home(context, texture, level);
    }
    note_change(context, texture);
    return true;
}

/* From the base level, which is complete, to q (section 3.9.11). */
static uint32_t wanted_level_count(gl_texture *texture) {
    uint32_t base = texture->base_level;
    uint32_t natural =
        gl_texture_level_count(texture, base, gl_texture_image(texture, base, 0)->shape.size);
    return texture->max_level < base ? 0
                                     : base_min_unsigned(natural, texture->max_level - base + 1);
}

/* Section 3.9.14. */
static gl_chain find_chain(gl_texture *texture) {
    uint32_t base = texture->base_level;
    if (!gl_texture_has_level(texture, base)) {
        return (gl_chain){.is_known = true};
    }
    uint32_t count = wanted_level_count(texture);
    bool is_complete = count > 0;
    for (uint32_t step = 1; is_complete && step < count; step++) {
        gl_image_shape expected =
            gl_texture_mipmap_shape(texture, gl_texture_image(texture, base, 0)->shape, step);
        is_complete = level_has_shape(texture, base + step, &expected);
    }
    return (gl_chain){true, is_complete, (uint8_t)(is_complete ? count : 1)};
}

gl_chain gl_texture_validate(gl_context *context, gl_texture *texture) {
    if (!texture->chain.is_known) {
        gl_chain chain = find_chain(texture);
        if (chain.level_count &&
            !gl_texture_gather(context, texture, texture->base_level, chain.level_count)) {
            return (gl_chain){0};
        }
        texture->chain = chain;
    }
    return texture->chain;
}

/* The blocks of a run of levels, indexed as their images are from the first. */
typedef struct block_list {
    uint8_t *items[FORMAT_MAX_LEVELS * GL_CUBE_FACES];
} block_list;

/* Always false, like gl_fail. */
static bool give_up_blocks(const block_list *blocks) {
    for (size_t index = 0; index < BASE_COUNT(blocks->items); index++) {
        base_free_bulk(blocks->items[index]);
    }
    return false;
}

static bool allocate_run_blocks(gl_context *context, const gl_texture *texture,
                                const gl_image_shape *top, uint32_t count, block_list *blocks) {
    uint32_t faces = gl_target_faces(texture->target);
    for (uint32_t index = 0; index < count * faces; index++) {
        gl_image_shape shape = gl_texture_mipmap_shape(texture, *top, index / faces);
        if (!allocate_blocks(context, &shape, &blocks->items[index])) {
            return gl_fail(context, OUT_OF_MEMORY);
        }
    }
    return true;
}

/* Redefines a run of levels as whatever their places at home hold. */
static void define_run(gl_texture *texture, uint32_t first, const gl_image_shape *top,
                       uint32_t count, const block_list *blocks) {
    uint32_t faces = gl_target_faces(texture->target);
    for (uint32_t index = 0; index < count * faces; index++) {
        gl_image *image = gl_texture_image(texture, first, 0) + index;
        gl_image_shape shape = gl_texture_mipmap_shape(texture, *top, index / faces);
        render_surface place;
        claim_place(texture, first + index / faces, index % faces, &place);
        gl_image_place(image, place);
        set_shape(image, &shape, blocks->items[index]);
    }
}

bool gl_texture_build_mipmaps(gl_context *context, gl_texture *texture) {
    uint32_t count = wanted_level_count(texture);
    if (count <= 1) {
        return true;
    }
    uint32_t base = texture->base_level;
    gl_image *images = gl_texture_image(texture, base, 0);
    gl_image_shape next = gl_texture_mipmap_shape(texture, images->shape, 1);
    block_list blocks = {0};
    if (!allocate_run_blocks(context, texture, &next, count - 1, &blocks) ||
        !make_room(context, texture, base, count)) {
        return give_up_blocks(&blocks);
    }

    move_home(context, texture, base);
    define_run(texture, base + 1, &next, count - 1, &blocks);
    render_surface top = images->surface;
    render_generate_mipmaps(context->renderer, top.image, top.level, top.level + count - 1);
    uint32_t faces = gl_target_faces(texture->target);
    for (uint32_t index = faces; index < count * faces; index++) {
        gl_image_compress(context, &images[index], gl_image_whole(&images[index]));
    }
    note_change(context, texture);
    return true;
}

bool gl_texture_define_all(gl_context *context, gl_texture *texture, const gl_image_shape *top,
                           uint32_t count) {
    block_list blocks = {0};
    if (!allocate_run_blocks(context, texture, top, count, &blocks)) {
        return give_up_blocks(&blocks);
    }
    render_image *storage =
        create_storage(context, texture, top, gl_target_faces(texture->target), count);
    if (!storage) {
        fail_for_levels(context, texture, top, count);
        return give_up_blocks(&blocks);
    }

    gl_texture_free_storage(texture);
    set_home(texture, storage, 0);
    define_run(texture, 0, top, count, &blocks);
    texture->immutable_levels = count;
    gl_texture_set_level_range(texture, texture->asked_base_level, texture->asked_max_level);
    note_change(context, texture);
    return true;
}

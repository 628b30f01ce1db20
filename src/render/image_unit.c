/* An image unit is addressed as a texture of one level, or of one layer of it. */
#include "render/image_unit.h"

#include "render/texture.h"

static bool is_usable(const render_image_unit *unit, ir_texture_target target) {
    if (target == IR_TEXTURE_BUFFER) {
        return unit->buffer && unit->format != FORMAT_NONE;
    }
    const render_image *image = unit->image;
    return image && format_layouts[unit->format].size == format_layouts[image->shape.format].size &&
           unit->level < image->shape.levels &&
           (unit->is_layered || unit->layer < image->levels[unit->level].layers);
}

void render_image_unit_describe(const render_image_unit *unit, ir_texture_target target,
                                uint8_t *bytes, size_t size, routine_image_key *key,
                                routine_image_data *data) {
    render_texture texture = {.base_level = unit->level, .level_count = 1};
    if (is_usable(unit, target)) {
        texture.image = unit->image;
        texture.buffer = unit->buffer;
        texture.format = unit->format;
    }
    routine_texture_key texture_key;
    render_texture_describe(&texture, target, bytes, size, &texture_key, data);
    key->format = texture_key.format;

    if (!unit->is_layered) {
        data->levels[0].offset += unit->layer * data->levels[0].layer_stride;
        data->size[2] = 1;
    }
}

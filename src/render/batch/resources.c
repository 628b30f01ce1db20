/* Snapshots of the memory that shaders read: textures, uniform blocks and vertex attributes. */
#include "render/batch/batch.h"

/* A range that is too short for its block is copied, and reads as zero beyond its end. */
static bool lengthen(base_arena *arena, routine_block *block, uint32_t size) {
    uint8_t *copy = base_arena_allocate(arena, size + ROUTINE_READ_SLACK);
    if (copy) {
        *block = (routine_block){memcpy(copy, block->bytes, block->size), size};
    }
    return copy != NULL;
}

/* `least_sizes` may be NULL. */
static const routine_block *describe_blocks(render_context *context,
                                            const render_buffer_range *ranges,
                                            const uint32_t *least_sizes, uint32_t count) {
    base_arena *arena = &context->batch.arena;
    routine_block *blocks = base_arena_array(arena, count, sizeof *blocks);
    for (uint32_t i = 0; blocks && i < count; i++) {
        render_bytes held = render_hold_range(context, &ranges[i]);
        blocks[i] = (routine_block){held.bytes, (uint32_t)held.size & ~3U};
        bool is_short = least_sizes && blocks[i].size < least_sizes[i];
        if (!held.bytes || (is_short && !lengthen(arena, &blocks[i], least_sizes[i]))) {
            return NULL;
        }
    }
    return blocks;
}

static bool describe_texture(render_context *context, const render_texture *texture,
                             ir_texture_target target, routine_texture_key *key,
                             routine_texture_data *data) {
    const render_storage *storage =
        texture->buffer ? render_hold_buffer(context, texture->buffer) : NULL;
    if ((texture->buffer && !storage) || !render_hold_image(context, texture->image)) {
        return false;
    }
    render_texture_describe(texture, target, storage ? storage->bytes : NULL,
                            storage ? storage->size : 0, key, data);
    return true;
}

static bool add_meter(render_context *context, atomic_uint_least64_t *count, uint32_t per_pixel) {
    raster_meter meter = {context->snapshots.meters, count, per_pixel};
    context->snapshots.meters = base_arena_duplicate(&context->batch.arena, &meter, sizeof meter);
    return context->snapshots.meters != NULL;
}

/* Cells are only a saving, so they never take from a limit that real storage may need. */
static bool offer_cells(render_context *context, const render_state *state, ir_stage stage,
                        uint32_t sampler, routine_texture_data *data) {
    const routine_stage *own = &state->program->stages[stage];
    const render_texture *texture = &state->resources[stage].textures[sampler];
    routine_texture_key *key = &context->snapshots.keys[stage].textures[sampler];
    render_cells_shape shape;
    if (stage != IR_STAGE_FRAGMENT || !own->usage.lookups[sampler] ||
        !render_cells_shape_for(texture, own->shader.sampler_targets[sampler], key, &shape) ||
        render_framebuffer_has(&state->framebuffer, texture->image) || context->options.budget) {
        return true;
    }
    const render_cells *cells = render_hold_cells(context, texture->image, &shape);
    if (cells) {
        render_cells_describe(cells, key, data);
    }
    atomic_uint_least64_t *count = render_cells_counter(texture->image, &shape);
    return !count || add_meter(context, count, own->usage.lookups[sampler]);
}

static bool describe_image(render_context *context, const render_image_unit *unit,
                           ir_texture_target target, routine_image_key *key,
                           routine_image_data *data) {
    render_storage *storage = render_hold_buffer(context, unit->buffer);
    if (!storage || !render_hold_written_image(context, unit->image)) {
        return false;
    }
    render_image_unit_describe(unit, target, storage->bytes, storage->size, key, data);
    return true;
}

bool render_snapshot_resources(render_context *context, const render_state *state, ir_stage stage) {
    const ir_shader *shader = &state->program->stages[stage].shader;
    const render_stage_resources *source = &state->resources[stage];
    base_arena *arena = &context->batch.arena;
    routine_key *key = &context->snapshots.keys[stage];
    routine_resources *resources = &context->snapshots.resources[stage];
    *key = (routine_key){.backend = (uint8_t)context->options.backend, .stage = (uint8_t)stage};
    key->loop_budget_log2 = (uint8_t)(31 - __builtin_clz(context->options.loop_budget));

    context->snapshots.meters = NULL;

    routine_texture_data *textures =
        base_arena_array(arena, shader->sampler_count, sizeof *textures);
    routine_image_data *images = base_arena_array(arena, shader->image_count, sizeof *images);
    uint32_t counters =
        state->program->stages[stage].usage.uses_counters ? IR_MAX_COUNTER_BUFFERS : 0;
    *resources =
        (routine_resources){.textures = textures, .images = images, .watch = &context->watch};
    resources->blocks =
        describe_blocks(context, source->blocks, shader->block_sizes, shader->block_count);
    resources->counter_buffers = describe_blocks(context, state->counter_buffers, NULL, counters);

    bool is_whole = textures && images && resources->blocks && resources->counter_buffers;
    for (uint32_t i = 0; is_whole && i < shader->sampler_count; i++) {
        is_whole = describe_texture(context, &source->textures[i], shader->sampler_targets[i],
                                    &key->textures[i], &textures[i]) &&
                   offer_cells(context, state, stage, i, &textures[i]);
    }
    for (uint32_t i = 0; is_whole && i < shader->image_count; i++) {
        is_whole = describe_image(context, &source->images[i], shader->image_targets[i],
                                  &key->images[i], &images[i]);
    }
    return is_whole;
}

static bool describe_array(render_context *context, const render_attribute *source,
                           routine_attribute *attribute) {
    static const uint8_t zeros[ROUTINE_READ_SLACK];
    const render_storage *storage = render_hold_buffer(context, source->buffer);
    if (!storage) {
        return false;
    }

    *attribute =
        (routine_attribute){.bytes = zeros, .last = UINT32_MAX, .divisor = source->divisor};
    if (source->offset <= storage->size && source->layout.size <= storage->size - source->offset) {
        size_t room = storage->size - source->offset - source->layout.size;
        attribute->bytes = storage->bytes + source->offset;
        attribute->first = source->first;
        attribute->stride = source->stride;
        attribute->last = source->stride ? (uint32_t)(room / source->stride) : UINT32_MAX;
    }
    return true;
}

static routine_attribute_rate rate_of(uint32_t divisor) {
    if (divisor <= 1) {
        return divisor ? ROUTINE_EACH_INSTANCE : ROUTINE_EACH_VERTEX;
    }
    return ROUTINE_DIVIDED;
}

bool render_snapshot_attributes(render_context *context, const render_state *state) {
    uint32_t read = state->program->read_attributes;
    uint32_t count = read ? 32 - (uint32_t)__builtin_clz(read) : 0;
    routine_attribute *attributes =
        base_arena_array(&context->batch.arena, count, sizeof *attributes);
    routine_attribute_key keys[IR_ATTRIBUTE_COUNT] = {0};
    context->snapshots.attributes = attributes;

    bool is_whole = attributes != NULL;
    for (uint32_t i = 0; is_whole && i < count; i++) {
        const render_attribute *source = &state->attributes[i];
        if (source->is_array && (read >> i & 1)) {
            keys[i] = (routine_attribute_key){(uint8_t)rate_of(source->divisor), source->layout};
            is_whole = describe_array(context, source, &attributes[i]);
        } else {
            attributes[i].values[0] = source->value;
            attributes[i].values[1] = source->upper_value;
        }
    }
    if (memcmp(context->snapshots.attribute_keys, keys, sizeof keys) != 0) {
        memcpy(context->snapshots.attribute_keys, keys, sizeof keys);
        context->snapshots.geometry = NULL;
    }
    return is_whole;
}

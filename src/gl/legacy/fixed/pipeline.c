/* When state changes, finds or builds the shaders and their variant. Before each draw, gathers the
 * uniforms that they read. */
#include "gl/legacy/fixed/pipeline.h"

#include "base/cpu.h"
#include "geometry/tessellator.h"
#include "gl/context.h"
#include "gl/legacy/state/parameters.h"
#include "gl/legacy/vertex/immediate.h"
#include "gl/legacy/vertex/selection.h"

#include <math.h>

gl_fixed_pipeline *gl_fixed_pipeline_create(void) {
    return base_allocate(sizeof(gl_fixed_pipeline));
}

void gl_fixed_forget_programs(gl_fixed_pipeline *pipeline) {
    gl_cache_free(&pipeline->vertex_shaders);
    gl_cache_free(&pipeline->fragment_shaders);
    gl_cache_free(&pipeline->variants);
    pipeline->variant = NULL;
}

void gl_fixed_pipeline_destroy(gl_fixed_pipeline *pipeline) {
    if (pipeline) {
        gl_fixed_forget_programs(pipeline);
        base_free(pipeline);
    }
}

/* Frees the source. The shaders are valid, so only a lack of memory gives NULL. */
static gl_executable *build(gl_context *context, ir_stage stage, base_text *source) {
    static const glsl_options options = {.newest_version = 420,
                                         .profile = GLSL_PROFILE_COMPATIBILITY};
    base_text log = {0};
    base_float_mode mode = base_float_mode_enter();
    glsl_shader *shader =
        source->failed ? NULL
                       : glsl_compile(stage, source->characters, source->length, &options, &log);
    const glsl_shader *const shaders[] = {shader};
    glsl_program *linked = shader ? glsl_link(&(glsl_link_request){.shaders = shaders,
                                                                   .shader_count = 1,
                                                                   .profile = options.profile},
                                              &log)
                                  : NULL;
    gl_executable *executable = linked ? gl_executable_create(linked) : NULL;
    base_float_mode_leave(mode);

    if (!executable) {
        gl_fail(context, FIXED_SHADER_FAILED, base_text_string(&log));
    }
    glsl_shader_destroy(shader);
    base_text_free(&log);
    base_text_free(source);
    return executable;
}

/* `built` is NULL if it has reported that memory ran out. */
static gl_executable *keep(gl_context *context, gl_cache *cache, const void *key, size_t size,
                           gl_executable *built) {
    gl_executable *kept = gl_cache_add(cache, key, size, built);
    if (built && !kept) {
        gl_fail(context, OUT_OF_MEMORY);
    }
    return kept;
}

static gl_executable *find_vertex_shader(gl_context *context, gl_fixed_pipeline *pipeline) {
    gl_vertex_key key;
    gl_find_vertex_key(context, &pipeline->purpose, &key);
    gl_executable *found = gl_cache_find(&pipeline->vertex_shaders, &key, sizeof key);
    if (found) {
        return found;
    }
    base_text source = {0};
    gl_write_vertex_source(&key, &source);
    return keep(context, &pipeline->vertex_shaders, &key, sizeof key,
                build(context, IR_STAGE_VERTEX, &source));
}

static gl_executable *find_fragment_shader(gl_context *context, gl_fixed_pipeline *pipeline) {
    gl_fragment_key key;
    gl_find_fragment_key(context, &key);
    gl_executable *found = gl_cache_find(&pipeline->fragment_shaders, &key, sizeof key);
    if (found) {
        return found;
    }
    base_text source = {0};
    gl_write_fragment_source(&key, &source);
    return keep(context, &pipeline->fragment_shaders, &key, sizeof key,
                build(context, IR_STAGE_FRAGMENT, &source));
}

/* The library's own points are not checked against what the later vertex stages take, and a raster
 * position is the vertex shader's alone (compatibility 2.25). */
static bool is_passed_over(const gl_draw_purpose *purpose, ir_stage stage) {
    return stage != IR_STAGE_FRAGMENT &&
           (purpose->passes_fragments ||
            (purpose->finds_raster_position && stage != IR_STAGE_VERTEX));
}

static void choose_stages(gl_context *context, gl_fixed_pipeline *pipeline) {
    gl_executable **stages = pipeline->stages;
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        stages[stage] =
            is_passed_over(&pipeline->purpose, stage) ? NULL : context->program.stages[stage];
    }
    if (!stages[IR_STAGE_VERTEX]) {
        stages[IR_STAGE_VERTEX] = find_vertex_shader(context, pipeline);
    }

    gl_executable *fixed =
        stages[IR_STAGE_FRAGMENT] ? NULL : find_fragment_shader(context, pipeline);
    if (fixed != context->draw.fixed_fragment) {
        gl_object_bind(&context->draw.fixed_fragment, fixed);
        context->dirty |= GL_DIRTY_TEXTURES;
    }
    stages[IR_STAGE_FRAGMENT] = fixed ? fixed : stages[IR_STAGE_FRAGMENT];
}

static gl_variant *find_variant(gl_context *context, gl_fixed_pipeline *pipeline) {
    gl_adapter_key key;
    if (!pipeline->stages[IR_STAGE_VERTEX] || !pipeline->stages[IR_STAGE_FRAGMENT] ||
        context->draw.pipeline_fault) {
        return NULL;
    }
    gl_find_adapter_key(context, &pipeline->purpose, &key);
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        key.serials[stage] = pipeline->stages[stage] ? pipeline->stages[stage]->serial : 0;
    }
    gl_variant *found = gl_cache_find(&pipeline->variants, &key, sizeof key);
    if (found) {
        return found;
    }

    base_float_mode mode = base_float_mode_enter();
    found = gl_cache_add(&pipeline->variants, &key, sizeof key,
                         gl_variant_create(pipeline->stages, &key));
    base_float_mode_leave(mode);
    if (!found) {
        gl_fail(context, OUT_OF_MEMORY);
    }
    return found;
}

static void install(gl_context *context, gl_fixed_pipeline *pipeline, gl_variant *variant) {
    gl_draw_state *draw = &context->draw;
    if (variant != pipeline->variant) {
        draw->changes |=
            RENDER_CHANGED_PROGRAM | RENDER_CHANGED_UNIFORMS | RENDER_CHANGED_RESOURCES;
    }
    pipeline->variant = variant;
    draw->render.program = variant ? variant->render : NULL;
    for (ir_stage stage = 0; variant && stage < IR_STAGE_COUNT; stage++) {
        const gl_variant_stage *adapted = &variant->stages[stage];
        const uint32_t *own =
            pipeline->stages[stage] ? pipeline->stages[stage]->uniforms + adapted->first_own : NULL;
        draw->render.uniforms[stage] = adapted->uniforms ? adapted->uniforms : own;
        draw->render.choices[stage] =
            gl_subroutines_describe(&context->program, pipeline->stages[stage], stage);
    }

    render_observer *observer = gl_choose_observer(context);
    draw->changes |= observer != draw->render.counting.observer ? RENDER_CHANGED_COUNTING : 0;
    draw->render.counting.observer = observer;
    draw->render.counting.observer_data = context;
}

void gl_fixed_update(gl_context *context, uint32_t dirty) {
    gl_fixed_pipeline *pipeline = context->legacy.pipeline;
    if (dirty & GL_DIRTY_VERTICES) {
        context->legacy.immediate->source = GL_SOURCE_UNKNOWN;
    }
    if (dirty & (GL_DIRTY_RASTER | GL_DIRTY_FRAMEBUFFER)) {
        context->legacy.stale |= GL_DERIVED_REST;
    }
    if (dirty & ~(GL_DIRTY_VERTICES | GL_DIRTY_OUTPUT | GL_DIRTY_BLOCKS)) {
        gl_track_color(context);
        choose_stages(context, pipeline);
        install(context, pipeline, find_variant(context, pipeline));
    }
}

/* Each fragment is a point of one pixel, in a viewport that maps its coordinates exactly. */
static void adjust_for_fragments(render_raster_state *description) {
    *description = (render_raster_state){
        .viewports[0] = {0, 0, FORMAT_MAX_SIDE, FORMAT_MAX_SIDE, 0, 1,
                         description->viewports[0].scissor},
        .depth_is_from_zero = true,
        .discards = description->discards,
        .clamps_depth = true,
        .multisamples = description->multisamples,
        .line_width = 1,
        .point_size = 1,
    };
}

void gl_fixed_adjust_raster(const gl_context *context, render_raster_state *description) {
    const gl_point_group *point = &context->legacy.point;
    const gl_draw_purpose *purpose = &context->legacy.pipeline->purpose;
    if (purpose->passes_fragments) {
        adjust_for_fragments(description);
        return;
    }
    float size = description->point_size;
    size = size > point->largest ? point->largest : size < point->smallest ? point->smallest : size;
    bool multisamples = description->multisamples && context->draw.render.framebuffer.samples > 1;
    description->point_size =
        point->makes_sprites || point->is_smooth || multisamples ? size : floorf(size + 0.5F);
    description->shader_sets_point_size |= !context->program.stages[IR_STAGE_VERTEX];
    description->discards &= !purpose->finds_raster_position;
}

static ir_primitive assembled_by(const gl_context *context, geometry_topology topology) {
    const ir_shader *geometry =
        gl_executable_stage(context->program.stages[IR_STAGE_GEOMETRY], IR_STAGE_GEOMETRY);
    const ir_shader *evaluation =
        gl_executable_stage(context->program.stages[IR_STAGE_EVALUATION], IR_STAGE_EVALUATION);
    if (geometry) {
        return geometry->geometry.output;
    }
    return evaluation ? geometry_tessellated_primitive(evaluation->tessellation)
                      : geometry_drawn_primitive(topology);
}

static void gather_uniforms(const gl_fixed_pipeline *pipeline) {
    const char *state = (const char *)&pipeline->uniforms;
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        const gl_variant_stage *adapted = &pipeline->variant->stages[stage];
        if (!adapted->uniforms) {
            continue;
        }
        memcpy(adapted->uniforms, pipeline->stages[stage]->uniforms + adapted->first_own,
               sizeof(uint32_t) * adapted->own_count);
        uint32_t *words = adapted->uniforms + adapted->own_count;
        for (size_t index = 0; index < adapted->state_count; index++) {
            memcpy(&words[index], state + sizeof(uint32_t) * adapted->state_words[index],
                   sizeof(uint32_t));
        }
    }
}

static void feed_uniforms(gl_context *context, gl_fixed_pipeline *pipeline) {
    uint32_t due = context->legacy.stale & pipeline->variant->derived;
    if (due) {
        base_float_mode mode = base_float_mode_enter();
        gl_derive_uniforms(context, due, &pipeline->uniforms);
        base_float_mode_leave(mode);
        context->legacy.stale &= ~due;
        context->draw.changes |= RENDER_CHANGED_UNIFORMS;
    }
    if (pipeline->variant->derived && (context->draw.changes & RENDER_CHANGED_UNIFORMS)) {
        gather_uniforms(pipeline);
    }
}

bool gl_fixed_prepare(gl_context *context, geometry_topology topology) {
    gl_fixed_pipeline *pipeline = context->legacy.pipeline;
    ir_primitive assembled = assembled_by(context, topology);
    /* The shaders depend on the kind of primitive, which no update knows before the draw. */
    if (assembled != pipeline->purpose.assembled) {
        pipeline->purpose.assembled = assembled;
        gl_legacy_touch(context, 0);
        gl_draw_update(context);
    }
    if (!pipeline->variant || context->lacked_memory) {
        return false;
    }
    feed_uniforms(context, pipeline);
    return gl_describe_legacy_attributes(context);
}

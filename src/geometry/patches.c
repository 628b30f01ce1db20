/* Runs a group of patches through the tessellation stages.
 *
 * The control shader takes them all at once. Then the points of as many patches as make a good
 * batch are evaluated together, so that coarse patches still fill the lanes. */
#include "geometry/worker.h"

enum {
    USUAL_POINTS = 1024
};

/* The group's patches, as the evaluation shader reads them. */
typedef struct patch_array {
    uint8_t *bytes;
    uint32_t count;
    uint32_t size;
    uint32_t vertex_count; /* In each. */
} patch_array;

static const routine_stage *evaluator_of(const geometry_worker *worker) {
    return worker->state->shaders[IR_STAGE_EVALUATION]->stage;
}

static void run_control_shader(geometry_worker *worker, const patch_array *patches) {
    routine_control_job job = {
        .count = patches->count,
        .patch_vertices = worker->draw->shape.corners,
        .inputs = worker->shader_inputs.bytes,
        .corners = worker->corners,
        .primitive_ids = worker->primitive_ids,
        .patches = patches->bytes,
    };
    geometry_run_shader(worker, IR_STAGE_CONTROL, &job);
}

static void pass_through(const geometry_worker *worker, const patch_array *patches) {
    const routine_layout *layout = &evaluator_of(worker)->input;
    const uint32_t *corner = worker->corners;
    for (size_t i = 0; i < patches->count; i++) {
        uint8_t *patch = patches->bytes + i * patches->size;
        memcpy(patch + 4 * ROUTINE_LEVELS_WORD, &worker->state->default_levels,
               sizeof(geometry_levels));
        for (size_t vertex = 0; vertex < patches->vertex_count; vertex++) {
            memcpy(patch + layout->patch_size + vertex * layout->size,
                   worker->shader_inputs.bytes + *corner++, layout->size);
        }
    }
}

static bool make_patches(geometry_worker *worker, patch_array *patches) {
    const geometry_shader *control = worker->state->shaders[IR_STAGE_CONTROL];
    const routine_layout *layout = &evaluator_of(worker)->input;
    size_t record_size = worker->state->shaders[IR_STAGE_VERTEX]->stage->output.size;
    patches->count = worker->primitive_count;
    patches->vertex_count =
        control ? control->stage->shader.control_vertices : worker->draw->shape.corners;
    patches->size = layout->patch_size + patches->vertex_count * layout->size;

    size_t size = base_align(patches->count, IR_MAX_LANES) * patches->size;
    if (!geometry_grow(worker, &worker->patches, size) ||
        !geometry_grow(worker, &worker->shader_inputs,
                       base_align(worker->vertex_count, IR_MAX_LANES) * record_size)) {
        return false;
    }
    patches->bytes = memset(worker->patches.bytes, 0, size);
    geometry_shade_vertices(worker,
                            (routine_vertex_output){.count = worker->vertex_count,
                                                    .records = worker->shader_inputs.bytes});
    if (control) {
        run_control_shader(worker, patches);
    } else {
        pass_through(worker, patches);
    }
    return true;
}

/* One patch can make more primitives than the later steps take at a time. */
static void forward_in_parts(geometry_worker *worker, ir_primitive primitive) {
    const geometry_points *points = &worker->points;
    size_t each = routine_corner_count(primitive);
    size_t total = points->corner_count / each;
    for (size_t first = 0; first < total && !worker->has_failed;
         first += GEOMETRY_MAX_CHUNK_PRIMITIVES) {
        size_t count = base_min_size(total - first, GEOMETRY_MAX_CHUNK_PRIMITIVES);
        memcpy(worker->corners, points->corners + first * each, sizeof(uint32_t) * count * each);
        memcpy(worker->primitive_ids, points->primitive_ids + first, sizeof(uint32_t) * count);
        worker->primitive_count = (uint32_t)count;
        geometry_forward(worker, primitive);
    }
}

static void evaluate(geometry_worker *worker, const patch_array *patches) {
    geometry_points *points = &worker->points;
    routine_evaluation_job job = {
        .output = geometry_open_records(worker, points->count),
        .patch_vertices = patches->vertex_count,
        .patches = patches->bytes,
        .patch_offsets = points->patch_offsets,
        .primitive_ids = points->point_ids,
        .u = points->u,
        .v = points->v,
    };
    if (job.output.records) {
        geometry_pad(worker, points->u, points->count);
        geometry_pad(worker, points->v, points->count);
        geometry_pad(worker, points->patch_offsets, points->count);
        geometry_pad(worker, points->point_ids, points->count);
        geometry_run_shader(worker, IR_STAGE_EVALUATION, &job);
        forward_in_parts(worker,
                         geometry_tessellated_primitive(evaluator_of(worker)->shader.tessellation));
    }
    points->count = points->corner_count = 0;
}

static void add_points(geometry_worker *worker, const geometry_pattern *pattern, uint32_t offset,
                       uint32_t id) {
    const geometry_index_kernels *kernels = worker->indices;
    geometry_points *points = &worker->points;
    uint32_t size = evaluator_of(worker)->output.size;
    uint32_t each = routine_corner_count(geometry_tessellated_primitive(pattern->mode));
    memcpy(points->u + points->count, pattern->u, sizeof(float) * pattern->point_count);
    memcpy(points->v + points->count, pattern->v, sizeof(float) * pattern->point_count);
    kernels->count_up(points->patch_offsets + points->count, pattern->point_count, offset, 0);
    kernels->count_up(points->point_ids + points->count, pattern->point_count, id, 0);
    kernels->count_up(points->primitive_ids + points->corner_count / each,
                      pattern->corner_count / each, id, 0);
    kernels->transform(points->corners + points->corner_count, pattern->corners,
                       pattern->corner_count, size, points->count * size);
    points->count += pattern->point_count;
    points->corner_count += pattern->corner_count;
}

static void add_patch(geometry_worker *worker, const patch_array *patches, uint32_t number) {
    geometry_levels levels;
    uint32_t offset = number * patches->size;
    memcpy(&levels, patches->bytes + offset + 4 * ROUTINE_LEVELS_WORD, sizeof levels);
    const geometry_pattern *pattern = geometry_find_pattern(
        &worker->tessellator, evaluator_of(worker)->shader.tessellation, &levels);
    worker->has_failed |= !pattern;
    if (!pattern || !pattern->point_count) {
        return;
    }
    if (worker->points.count && worker->points.count + pattern->point_count > USUAL_POINTS) {
        evaluate(worker, patches);
    }
    add_points(worker, pattern, offset, worker->points.patch_ids[number]);
}

void geometry_tessellate(geometry_worker *worker) {
    patch_array patches;
    if (!make_patches(worker, &patches)) {
        return;
    }
    memcpy(worker->points.patch_ids, worker->primitive_ids, sizeof(uint32_t) * patches.count);
    for (uint32_t number = 0; number < patches.count && !worker->has_failed; number++) {
        add_patch(worker, &patches, number);
    }
    if (worker->points.count) {
        evaluate(worker, &patches);
    }
}

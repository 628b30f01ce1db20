#include "texture_runner.h"

#include "render/cells.h"
#include "testing.h"

#include <math.h>

static ir_value load(ir_builder *builder, const test_request *request, const test_lanes *lanes) {
    uint32_t displacement = (uint32_t)((const char *)lanes - (const char *)request);
    return ir_load_lanes(builder,
                         (ir_address){ir_argument(builder, 0), IR_NONE, displacement, false});
}

static ir_program *build(const routine_texture_key *key, const test_request *request) {
    ir_builder *builder = ir_builder_create();
    ir_texture_request built = {.operation = request->operation, .target = request->target};
    for (uint32_t i = 0; i < 3; i++) {
        built.coordinates[i] = load(builder, request, &request->coordinates[i]);
        built.gradient_x[i] = load(builder, request, &request->gradients[0][i]);
        built.gradient_y[i] = load(builder, request, &request->gradients[1][i]);
        built.offsets[i] =
            request->has_offsets ? ir_word(builder, (uint32_t)request->offsets[i]) : IR_NONE;
    }
    built.coordinates[3] = load(builder, request, &request->coordinates[3]);
    built.component = request->component;
    built.reference = load(builder, request, &request->reference);
    if (request->has_level) {
        built.level = request->has_constant_level ? ir_word(builder, request->level.words[0])
                                                  : load(builder, request, &request->level);
    }

    ir_value result[4];
    routine_sample(builder, key, ir_argument(builder, 1), &built, result);
    for (uint32_t i = 0; i < 4; i++) {
        ir_address address = {ir_argument(builder, 2), .displacement = i * sizeof(test_lanes)};
        ir_store_lanes(builder, address, result[i]);
    }
    return ir_finish(builder);
}

/* NULL if the texture can have none. */
static render_cells *make_cells(const render_texture *texture, const test_request *request) {
    routine_texture_key key;
    routine_texture_data data;
    render_cells_shape shape;
    render_texture_describe(texture, request->target, request->bytes, request->size, &key, &data);
    if (!render_cells_shape_for(texture, request->target, &key, &shape)) {
        return NULL;
    }
    render_context *context = render_create(&(render_options){.threads = 1});
    render_image_finish_write(texture->image);
    atomic_store(&texture->image->lookups, UINT32_MAX);
    render_cells *cells = render_cells_get(context, texture->image, &shape, 0);
    assert_non_null(cells);
    render_destroy(context);
    return cells;
}

static void run(const render_texture *texture, const render_cells *cells,
                const test_request *request, backend_kind kind, test_lanes result[4]) {
    routine_texture_key key;
    routine_texture_data data;
    render_texture_describe(texture, request->target, request->bytes, request->size, &key, &data);
    if (cells) {
        render_cells_describe(cells, &key, &data);
    }
    backend_code *code =
        backend_compile(build(&key, request), &(backend_options){kind, 0, "texture"});
    assert_non_null(code);

    void *scratch = base_allocate_bulk(NULL, code->scratch_size + 1);
    for (uint32_t lane = 0; lane < IR_MAX_LANES; lane += backend_lanes(kind)) {
        backend_run(code, &request->coordinates[0].words[lane], &data, &result[0].words[lane],
                    scratch);
    }
    base_free_bulk(scratch);
    backend_destroy(code);
}

static void assert_same_bits(const test_lanes expected[4], const test_lanes actual[4]) {
    for (uint32_t i = 0; i < 4 * IR_MAX_LANES; i++) {
        uint32_t a = expected[i % 4].words[i / 4], b = actual[i % 4].words[i / 4];
        assert_true(a == b || (isnan(base_bits_float(a)) && isnan(base_bits_float(b))));
    }
}

void test_run_request(const render_texture *texture, const test_request *request,
                      test_lanes result[4]) {
    test_lanes other[4];
    run(texture, NULL, request, BACKEND_INTERPRETER, result);
    for (backend_kind kind = BACKEND_INTERPRETER + 1; kind < BACKEND_KIND_COUNT; kind++) {
        if (backend_is_available(kind)) {
            run(texture, NULL, request, kind, other);
            assert_same_bits(result, other);
        }
    }

    render_cells *cells = make_cells(texture, request);
    if (cells) {
        run(texture, cells, request, BACKEND_INTERPRETER, other);
        assert_same_bits(result, other);
        render_cells_release(cells);
    }
}

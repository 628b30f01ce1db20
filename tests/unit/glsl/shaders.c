#include "shaders.h"

#include "backend/backend.h"
#include "base/memory.h"

static glsl_shader *compile(ir_stage stage, const char *source, glsl_profile profile,
                            base_text *log) {
    glsl_options options = {.newest_version = 420, .profile = profile};
    return glsl_compile(stage, source, strlen(source), &options, log);
}

void test_check_compile(const test_compile_case *given) {
    base_text log = {0};
    glsl_shader *shader = compile(given->stage, given->source, GLSL_PROFILE_CORE, &log);
    const char *text = base_text_string(&log);
    if (given->log ? shader || strncmp(text, given->log, strlen(given->log)) != 0 : !shader) {
        fail_msg("%.400s\nexpected: %s\ngot: %s", given->source,
                 given->log ? given->log : "success", text);
    }
    glsl_shader_destroy(shader);
    base_text_free(&log);
}

glsl_program *test_try_link(const test_sources *sources, base_text *log) {
    const char *texts[] = {sources->vertex,         sources->control,  sources->evaluation,
                           sources->geometry,       sources->fragment, sources->second_vertex,
                           sources->second_geometry};
    static const ir_stage stages[] = {IR_STAGE_VERTEX,   IR_STAGE_CONTROL,  IR_STAGE_EVALUATION,
                                      IR_STAGE_GEOMETRY, IR_STAGE_FRAGMENT, IR_STAGE_VERTEX,
                                      IR_STAGE_GEOMETRY};
    glsl_shader *shaders[BASE_COUNT(texts)];
    glsl_link_request request = sources->request;
    request.shaders = (const glsl_shader *const *)shaders;
    for (size_t i = 0; i < BASE_COUNT(texts); i++) {
        if (texts[i]) {
            shaders[request.shader_count] = compile(stages[i], texts[i], request.profile, log);
            if (!shaders[request.shader_count++]) {
                fail_msg("%.400s\n%s", texts[i], base_text_string(log));
            }
        }
    }
    request.captured_names = sources->captured;
    while (request.captured_count < BASE_COUNT(sources->captured) &&
           sources->captured[request.captured_count]) {
        request.captured_count++;
    }

    glsl_program *program = glsl_link(&request, log);
    for (uint32_t i = 0; i < request.shader_count; i++) {
        glsl_shader_destroy(shaders[i]);
    }
    return program;
}

glsl_program *test_link(const test_sources *sources) {
    base_text log = {0};
    glsl_program *program = test_try_link(sources, &log);
    if (!program) {
        fail_msg("%s", base_text_string(&log));
    }
    base_text_free(&log);
    return program;
}

void test_check_link_fails(const test_sources *sources, const char *message) {
    base_text log = {0};
    if (test_try_link(sources, &log) || !strstr(base_text_string(&log), message)) {
        fail_msg("expected: %s\ngot: %s", message, base_text_string(&log));
    }
    base_text_free(&log);
}

const glsl_resource *test_find_resource(glsl_resource_list list, const char *name) {
    for (uint32_t i = 0; i < list.count; i++) {
        if (strcmp(list.items[i].name, name) == 0) {
            return &list.items[i];
        }
    }
    return NULL;
}

uint32_t test_count_instructions(const glsl_program *program, ir_stage stage, ir_opcode opcode) {
    const ir_program *code = program->stages[stage].shader.program;
    uint32_t count = 0;
    for (uint32_t i = 0; i < code->count; i++) {
        count += code->instructions[i].opcode == opcode;
    }
    return count;
}

test_world *test_new_world(const glsl_program *program) {
    static test_world world;
    memset(&world, 0, sizeof world);
    for (uint32_t i = 0; i < IR_SYSTEM_VALUE_COUNT * IR_MAX_LANES; i++) {
        world.system[i / IR_MAX_LANES][i % IR_MAX_LANES] = i % IR_MAX_LANES;
    }
    assert_true(program->uniform_word_count <= TEST_BLOCK_WORDS);
    for (uint32_t i = 0; i < program->uniform_word_count; i++) {
        world.uniforms[0][i] = program->initial_uniforms[i];
    }
    return &world;
}

typedef struct routine {
    ir_builder *builder;
    const ir_shader *shader;
    ir_variable emitted, discarded;
    test_world *world;
} routine;

/* This lane's word of the test_lanes at `displacement`, in the rows of one vertex. */
static ir_address lane_address(const routine *self, size_t displacement, ir_value vertex) {
    ir_builder *builder = self->builder;
    ir_value offset = ir_binary_word(builder, IR_MUL, ir_lane_index(builder), 4);
    if (vertex) {
        ir_value rows = ir_binary_word(builder, IR_MUL, vertex, sizeof self->world->inputs[0]);
        offset = ir_binary(builder, IR_ADD, offset, rows);
    }
    return (ir_address){ir_argument(builder, 0), offset, (uint32_t)displacement, false};
}

static ir_value read_input(void *context, uint32_t slot, ir_value vertex) {
    const routine *self = context;
    size_t place = offsetof(test_world, inputs) + slot * sizeof(test_lanes);
    return ir_load(self->builder, lane_address(self, place, vertex));
}

static ir_value read_system(void *context, ir_system_value value) {
    const routine *self = context;
    size_t place = offsetof(test_world, system) + value * sizeof(test_lanes);
    return ir_load(self->builder, lane_address(self, place, IR_NONE));
}

/* A block reads zero out of range. Outside the range that it declares, the default block reads a
 * value that no test expects. */
static ir_value read_uniform(void *context, uint32_t block, ir_value offset) {
    const routine *self = context;
    ir_builder *builder = self->builder;
    if (block == IR_FIXED_STATE_BLOCK) {
        return offset;
    }
    uint32_t start = block ? 0 : self->shader->first_uniform * 4;
    uint32_t size = (block ? TEST_BLOCK_WORDS : self->shader->uniform_count) * 4;
    ir_value is_inside =
        ir_binary_word(builder, IR_ULESS, ir_binary_word(builder, IR_SUB, offset, start), size);
    size_t place = offsetof(test_world, uniforms) + block * sizeof self->world->uniforms[0];
    ir_value safe = ir_select(builder, is_inside, offset, ir_word(builder, 0));
    ir_value word =
        ir_load(builder, (ir_address){ir_argument(builder, 0), safe, (uint32_t)place, false});
    return ir_select(builder, is_inside, word, ir_word(builder, block ? 0 : TEST_ABSENT));
}

static void write_output(void *context, uint32_t slot, ir_value value) {
    const routine *self = context;
    size_t place = offsetof(test_world, outputs) + slot * sizeof(test_lanes);
    ir_address address = lane_address(self, place, ir_get(self->builder, self->emitted));
    ir_store(self->builder, address, value, IR_NONE);
}

static ir_value read_output(void *context, uint32_t slot, ir_value vertex) {
    (void)vertex;
    const routine *self = context;
    ir_address address =
        lane_address(self, offsetof(test_world, outputs) + slot * sizeof(test_lanes), IR_NONE);
    address.is_mutable = true;
    return ir_load(self->builder, address);
}

static ir_value name_counter(void *context, uint32_t binding, ir_value byte_offset,
                             int32_t amount) {
    (void)amount;
    const routine *self = context;
    return ir_binary_word(self->builder, IR_ADD, byte_offset, 1000 * binding);
}

static void record_request(void *context, const ir_texture_request *request, ir_value result[4]) {
    const routine *self = context;
    ir_builder *builder = self->builder;
    ir_value is_first = ir_binary_word(builder, IR_EQUAL, ir_lane_index(builder), 0);
    self->world->request = *request;
    for (size_t place = offsetof(ir_texture_request, sampler);
         place < offsetof(ir_texture_request, component); place += 4) {
        ir_value value;
        memcpy(&value, (const char *)request + place, sizeof value);
        ir_store(builder, lane_address(self, offsetof(test_world, request) + place, IR_NONE),
                 value ? value : ir_word(builder, TEST_ABSENT), is_first);
    }
    for (int i = 0; i < 4; i++) {
        result[i] = ir_float(builder, (float)(i + 1));
    }
}

static void count_event(const routine *self, ir_variable counter, size_t place) {
    ir_value count = ir_binary_word(self->builder, IR_ADD, ir_get(self->builder, counter), 1);
    ir_set(self->builder, counter, count);
    ir_store(self->builder, lane_address(self, place, IR_NONE), count, IR_NONE);
}

static void record_effect(void *context, ir_opcode opcode, uint32_t immediate) {
    (void)immediate;
    const routine *self = context;
    if (opcode == IR_DISCARD) {
        count_event(self, self->discarded, offsetof(test_world, discarded));
    } else if (opcode == IR_EMIT_VERTEX) {
        count_event(self, self->emitted, offsetof(test_world, emitted));
    }
}

void test_run(const glsl_program *program, ir_stage stage, test_world *world) {
    static const ir_shader_hooks hooks = {
        .input = read_input,
        .system = read_system,
        .uniform = read_uniform,
        .output = write_output,
        .texture = record_request,
        .effect = record_effect,
        .read_output = read_output,
        .counter = name_counter,
    };
    routine self = {ir_builder_create(), &program->stages[stage].shader, 0, 0, world};
    self.discarded = ir_declare(self.builder, IR_TYPE_WORD, 1);
    self.emitted = ir_declare(self.builder, IR_TYPE_WORD, 1);
    ir_inline(self.builder, self.shader->program, &hooks, &self);

    backend_options options = {.kind = BACKEND_INTERPRETER};
    backend_code *code = backend_compile(ir_finish(self.builder), &options);
    assert_non_null(code);
    void *scratch = base_allocate_bulk(NULL, code->scratch_size + 1);
    backend_run(code, world, NULL, NULL, scratch);
    base_free_bulk(scratch);
    backend_destroy(code);
}

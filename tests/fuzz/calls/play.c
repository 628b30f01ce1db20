#include "fuzz/calls/play.h"

#include "fuzz/calls/arguments.h"
#include "fuzz/calls/draws.h"
#include "fuzz/calls/extents.h"
#include "fuzz/calls/watchdog.h"
#include "system/guards.h"

#include <stdlib.h>

enum {
    MEMORY_LIMIT = 48 << 20,
    LOOP_BUDGET = 200,
    LONGEST_SIDE = 200,
    DEFAULT_SIDE = 32,
    THREADS = 3,
    LARGEST_PIXEL = 16,
};

typedef struct player {
    bool interprets, traces;
    transcript *results;
    softgl_context_desc desc;
    softgl_context *contexts[2]; /* The second shares with the first, and is made when needed. */
    void *pixels;
    history past;
    argument_memory memory;
    script_call call;
} player;

static void describe_context(player *self, const table_word *words) {
    uint32_t options = (uint32_t)words[6].integer;
    bool takes_avx2 = options & PLAY_ON_AVX2 && backend_is_available(BACKEND_AVX2);
    self->desc = (softgl_context_desc){
        .size = sizeof self->desc,
        .profile = (uint32_t)words[0].integer % (SOFTGL_PROFILE_ES + 1),
        .width = (int32_t)(((uint32_t)words[1].integer - 1) % LONGEST_SIDE + 1),
        .height = (int32_t)(((uint32_t)words[2].integer - 1) % LONGEST_SIDE + 1),
        .color_format = (uint32_t)words[3].integer % (SOFTGL_COLOR_RGBA32F + 1),
        .depth_format = (uint32_t)words[4].integer % (SOFTGL_DEPTH_32F_STENCIL_8 + 1),
        .samples = words[5].integer == 4 ? 4 : 0,
        .debug = !(options & PLAY_WITHOUT_DEBUG),
        .reference_page_draws = options & PLAY_BY_REFERENCE_PAGES,
        .threads = options & PLAY_ON_THREADS && !self->interprets ? THREADS : 1,
        .backend = self->interprets ? "interpreter"
                   : takes_avx2     ? "avx2"
                                    : NULL,
        .memory_limit = MEMORY_LIMIT,
        .loop_budget = LOOP_BUDGET,
    };
    draws_begin(self->results, !self->interprets, options & PLAY_WITHOUT_DRAWING);
    test_guard(options & PLAY_GUARDING_STARTS ? TEST_GUARD_START : TEST_GUARD_END);
    if (options & PLAY_TO_OWN_PIXELS) {
        size_t size = self->desc.color_format == SOFTGL_COLOR_RGBA32F ? LARGEST_PIXEL : 4;
        self->pixels = calloc((size_t)self->desc.width * self->desc.height, size);
    }
}

static void use_context(player *self, uint32_t number) {
    softgl_context_desc desc = self->desc;
    desc.share = self->contexts[0];
    desc.pixels = number == 0 ? self->pixels : NULL;
    softgl_status status =
        self->contexts[number] ? SOFTGL_OK : softgl_create_context(&desc, &self->contexts[number]);
    if (status == SOFTGL_OK) {
        softgl_make_current(self->contexts[number]);
    } else if (number == 0 || status != SOFTGL_ERROR_OUT_OF_MEMORY) {
        fprintf(stderr, "no context: %s\n", softgl_status_string(status));
        abort();
    }
}

/* `context` counts only as the first statement. */
static void start(player *self, bool is_described) {
    table_word words[TABLE_MOST_PARAMETERS] = {{0}, {DEFAULT_SIDE}, {DEFAULT_SIDE}};
    if (is_described) {
        arguments_make(&self->memory, &self->call, &self->past, words);
    }
    describe_context(self, words);
    use_context(self, 0);
}

static int64_t integer_named(const table_entry *entry, const table_word *words, const char *name) {
    int place = table_find_parameter(entry, name);
    return place < 0 ? 0 : words[place].integer;
}

/* Reads and writes all that the mapping allows. */
static void use_mapping(player *self, uint8_t *bytes, const table_word *words) {
    const gl_buffer *buffer = gl_buffer_at(extent_context(), (GLenum)words[0].integer);
    if (buffer->mapping.access & GL_MAP_READ_BIT) {
        transcript_add(self->results, "mapping", bytes, buffer->mapping.length, true);
    }
    if (buffer->mapping.access & (GL_MAP_UNSYNCHRONIZED_BIT | GL_MAP_PERSISTENT_BIT)) {
        glFinish();
    }
    if (buffer->mapping.access & GL_MAP_WRITE_BIT && buffer->mapping.length) {
        bytes[0] ^= 1;
        bytes[buffer->mapping.length - 1] ^= 1;
    }
}

static void note_outputs(player *self, table_passing passing, bool may_hold_nan) {
    for (uint32_t index = 0; index < self->memory.count; index++) {
        const argument_block *block = &self->memory.blocks[index];
        if (block->passing == passing) {
            transcript_add(self->results, "output", block->bytes, block->size, may_hold_nan);
        }
    }
}

static void note_results(player *self, const table_word *words, table_word result) {
    const table_entry *entry = self->call.entry;
    transcript_add(self->results, "error", &extent_context()->error, sizeof(GLenum), false);
    if (!entry->returns_address) {
        transcript_add(self->results, "result", &result, sizeof result, false);
    } else if (result.pointer && table_find_parameter(entry, "access") >= 0) {
        use_mapping(self, result.pointer, words);
    }
    uint32_t count = entry->parameter_count;
    if (count && entry->parameters[count - 1].type != TYPE_ADDRESS) {
        note_outputs(self, PASS_OUTPUT, integer_named(entry, words, "type") != GL_UNSIGNED_BYTE);
    }
}

static bool starts_timer(const table_entry *entry, const table_word *words) {
    int64_t target = integer_named(entry, words, "target");
    return target == GL_TIMESTAMP || target == GL_TIME_ELAPSED ||
           integer_named(entry, words, "pname") == GL_TIMESTAMP;
}

static void make_call(player *self) {
    const table_entry *entry = self->call.entry;
    table_word words[TABLE_MOST_PARAMETERS];
    if (arguments_make(&self->memory, &self->call, &self->past, words) &&
        (!entry->reads_arrays || arguments_open_arrays(entry, words))) {
        if (starts_timer(entry, words)) {
            transcript_close(self->results);
        }
        extent_context()->error = GL_NO_ERROR;
        table_word result = entry->invoke(words);
        history_note_call(&self->past, entry, words, result.integer);
        note_results(self, words, result);
    }
    if (entry->reads_arrays) {
        arguments_close_arrays(&self->memory);
    }
    arguments_end_call(&self->memory);
}

static void play_statement(player *self, script_text statement) {
    if (self->traces) {
        fprintf(stderr, "%.*s\n", (int)statement.length, statement.start);
    }
    if (!script_parse(statement, &self->call)) {
        fprintf(stderr, "not a statement: %.*s\n", (int)statement.length, statement.start);
        abort();
    }
    bool is_description = strcmp(self->call.entry->name, "context") == 0;
    if (!self->contexts[0]) {
        start(self, is_description);
    }
    self->results->statement = statement;
    watchdog_watch(softgl_get_current_context());
    if (self->call.entry->invoke) {
        make_call(self);
    } else if (!is_description) {
        use_context(self, softgl_get_current_context() == self->contexts[0]);
    }
}

static void note_buffers(player *self) {
    gl_context *context = extent_context();
    const gl_names *names = &context->share->names[GL_KIND_BUFFER];
    for (uint32_t slot = 0; slot < names->capacity; slot++) {
        const gl_buffer *buffer = (const gl_buffer *)names->slots[slot].object;
        if (buffer) {
            transcript_add(self->results, "buffers",
                           render_buffer_access(context->renderer, buffer->storage, RENDER_READ),
                           render_buffer_size(buffer->storage), true);
        }
    }
}

static bool finish(player *self) {
    static const char end[] = "the end";
    render_context *renderer = extent_context()->renderer;
    self->results->statement = (script_text){end, sizeof end - 1};
    watchdog_watch(softgl_get_current_context());
    render_flush(renderer);
    render_take_failure(renderer);
    note_outputs(self, PASS_KEPT_OUTPUT, true);
    note_buffers(self);
    bool has_drawn = draws_end(renderer);
    watchdog_watch(NULL);

    softgl_destroy_context(self->contexts[0]);
    softgl_destroy_context(self->contexts[1]);
    arguments_free(&self->memory);
    free(self->pixels);
    return has_drawn;
}

bool play_script(script_text script, bool interprets, transcript *results) {
    player *self = calloc(1, sizeof *self);
    self->interprets = interprets;
    self->traces = getenv("FUZZ_TRACE");
    self->results = results;
    script_text statement;
    while (!watchdog_has_barked() && script_take_statement(&script, &statement)) {
        play_statement(self, statement);
    }
    bool has_drawn = self->contexts[0] && finish(self);
    free(self);
    return has_drawn;
}

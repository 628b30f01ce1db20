/* Sources that are huge, deep or damaged get a program or a message, on a 256 KB stack. */
#include "glsl/bounds.h"
#include "shaders.h"

#include <pthread.h>

enum {
    STACK_BYTES = 256 << 10
};

typedef struct attempt {
    base_text source;
    base_text log;
    bool has_linked;
} attempt;

static void *compile_and_link(void *context) {
    attempt *work = context;
    glsl_shader *shader =
        glsl_compile(IR_STAGE_VERTEX, work->source.characters, work->source.length,
                     &(glsl_options){.newest_version = 420}, &work->log);
    const glsl_shader *shaders[] = {shader};
    glsl_program *program =
        shader ? glsl_link(&(glsl_link_request){.shaders = shaders, .shader_count = 1}, &work->log)
               : NULL;
    work->has_linked = program;
    glsl_program_destroy(program);
    glsl_shader_destroy(shader);
    return NULL;
}

/* `message` is NULL where the source should link. It frees the source. */
static void check(base_text source, const char *message) {
    attempt work = {.source = source};
    pthread_attr_t attributes;
    pthread_t thread;
    pthread_attr_init(&attributes);
    pthread_attr_setstacksize(&attributes, STACK_BYTES);
    assert_int_equal(pthread_create(&thread, &attributes, compile_and_link, &work), 0);
    pthread_join(thread, NULL);
    pthread_attr_destroy(&attributes);

    const char *log = base_text_string(&work.log);
    if (message ? work.has_linked || !strstr(log, message) : !work.has_linked) {
        fail_msg("%.200s\nexpected: %s\ngot: %s", source.characters, message ? message : "success",
                 log);
    }
    base_text_free(&work.log);
    base_text_free(&work.source);
}

/* A "@" stands for the repetition's number, and a "$" for the one before. */
static void repeat(base_text *text, const char *piece, int count) {
    for (int i = 1; i <= count; i++) {
        for (const char *next = piece; *next; next++) {
            if (*next == '@' || *next == '$') {
                base_text_print(text, "%d", i - (*next == '$'));
            } else {
                base_text_append(text, next, 1);
            }
        }
    }
}

typedef struct pattern {
    const char *start, *opening, *middle, *closing, *end;
} pattern;

static base_text expand(pattern shape, int count) {
    base_text text = {0};
    base_text_print(&text, V330 "in float x;\n%s", shape.start);
    repeat(&text, shape.opening, count);
    base_text_print(&text, "%s", shape.middle);
    repeat(&text, shape.closing, count);
    base_text_print(&text, "%s", shape.end);
    return text;
}

#define ASSIGN "void main() { gl_PointSize = "

static void nesting_is_bounded(void **state) {
    (void)state;
    static const pattern shapes[] = {
        {ASSIGN, "(", "x", ")", "; }"},
        {ASSIGN, "abs(", "x", ")", "; }"},
        {ASSIGN, "- ", "x", "", "; }"},
        {ASSIGN, "x > @. ? x : ", "x", "", "; }"},
        {ASSIGN "vec2(x)", ".yx", ".x", "", "; }"},
        {"void main() {", "if (x > @.) {", "gl_PointSize = x;", "}", "}"},
        {"void main() {", "switch (int(x)) { case @:", "gl_PointSize = x;", "}", "}"},
        {"#define F(a) a\n" ASSIGN, "F(", "x", ")", "; }"},
        {"#if ", "(", "1", ")", "\n#endif\nvoid main() {}"},
        {"struct S0 { int a; };", "struct S@ { S$ a; };", "", "", "void main() {}"},
    };
    for (size_t i = 0; i < BASE_COUNT(shapes); i++) {
        check(expand(shapes[i], GLSL_MAX_NESTING / 2 - 4), NULL);
        check(expand(shapes[i], 3 * GLSL_MAX_NESTING), "nested deeper than the limit");
    }
}

static void inlining_is_bounded(void **state) {
    (void)state;
    pattern chain = {"float f0() { return x; }", "float f@() { return f$() + 1.; }", "", "",
                     ASSIGN "f60(); }"};
    check(expand(chain, 60), NULL);
    chain.end = ASSIGN "f99(); }";
    check(expand(chain, 99), "nested deeper than the limit");
    chain.opening = "float f@() { for (;;) { if (x > 0.) { return abs(abs(abs(-f$()))); } } }";
    chain.end = ASSIGN "f60(); }";
    check(expand(chain, 60), "with its calls inlined, the shader is nested deeper");

    pattern doubling = {"float a[9999]; void f0() { a; }", "void f@() { f$(); f$(); }", "", "",
                        "void main() { f40(); }"};
    check(expand(doubling, 40), "with its calls inlined, the shader exceeds the limit");
}

static void sizes_are_bounded(void **state) {
    (void)state;
    check(expand((pattern){"#define M0\n", "#define M@ M$ M$\n", "M40", "", ""}, 40),
          "limit of 2097152 tokens");
    check(expand((pattern){"mat4 a[2000000000];", "", "", "", ""}, 0), "the type is larger");
    check(expand((pattern){"int ", "aaaaaaaaaa", ";", "", ""}, 4000), "the token is longer");
    check(expand((pattern){"uniform vec4 u[4097];" ASSIGN "u[0].x; }", "", "", "", ""}, 0),
          "over the limit of 16384");
    check(expand((pattern){"void main() {", "float a@[99999]; a@[int(x)] = x;", "}", "", ""}, 3),
          "dynamically indexed variables exceed");
}

static void text_is_bounded(void **state) {
    (void)state;
    check(expand((pattern){"", "/* Sixteen.  */\n", "", "", ""}, 1 << 20), "source is longer");
    base_text source = expand((pattern){"#define M0 0.", "0000000000", "\n", "", ""}, 3000);
    repeat(&source, "#define M@ M$ + M$\n", 16);
    base_text_print(&source, ASSIGN "M16; }");
    check(source, "limit of 2097152 tokens");

    source = expand((pattern){"struct S { float ", "aaaaaaaaaa", "; };", "", ""}, 3000);
    base_text_print(&source, "uniform S s[16000]; void main() { s; }");
    check(source, "the names, written out in full, exceed");
}

static void what_lowering_multiplies_is_bounded(void **state) {
    (void)state;
    check(expand((pattern){"", "out float a@[262144];", "", "", "void main() {}"}, 100),
          "global variables exceed");
    pattern nest = {"float a[9000], b[9000]; void main() { b[0] = x;", "if (x > @.) {", "a = b;",
                    "}", "gl_PointSize = float(a == b); }"};
    check(expand(nest, 2), NULL);
    check(expand(nest, 60), "branches and loops carry out more than the limit");

    pattern lookups = {"uniform sampler1D s[32]; void main() {",
                       "gl_Position += texture(s[int(x)], @.);", "", "", "}"};
    base_text source = expand(lookups, 300);
    memcpy(source.characters, V420, strlen(V420));
    check(source, "lookups, indexing and barriers written out");
}

static void what_barriers_multiply_is_bounded(void **state) {
    (void)state;
    test_sources sources = {
        .vertex = V420 MAIN(""),
        .control = V420 "layout(vertices = 32) out; float a[9000];" MAIN(
            "a[gl_InvocationID] = 1; barrier(); gl_TessLevelOuter[0] = a[gl_PrimitiveID];"),
        .evaluation = V420 "layout(quads) in;" MAIN("")};
    test_check_link_fails(&sources, "scalars across barriers");

    base_text source = {0};
    base_text_print(&source, V420 "layout(vertices = 1) out; void main() {");
    repeat(&source, "barrier();", 10000);
    base_text_print(&source, "}");
    sources.control = base_text_string(&source);
    test_check_link_fails(&sources, "barriers written out");
    base_text_free(&source);
}

/* Nested in full, the chain would have a merge for each variable at each level. */
static void a_long_chain_of_branches_stays_small(void **state) {
    (void)state;
    enum {
        LINKS = 500
    };
    base_text source = expand((pattern){"void main() {", "float v@;", "", "", ""}, LINKS);
    repeat(&source, "if (x < @. / 2) v@ = @.; else ", LINKS);
    repeat(&source, "; gl_PointSize += v@", LINKS);
    base_text_print(&source, "; }");
    glsl_program *program = test_link(&(test_sources){.vertex = base_text_string(&source)});
    assert_in_range(program->stages[IR_STAGE_VERTEX].shader.program->count, LINKS, 30 * LINKS);

    static const float inputs[TEST_LANES] = {0, 7.6F, 8, 15.9F, 16, 101, 249.9F, 250};
    test_world *world = test_new_world(program);
    memcpy(world->inputs[0][0], inputs, sizeof inputs);
    test_run(program, IR_STAGE_VERTEX, world);
    for (int lane = 0; lane < TEST_LANES; lane++) {
        int taken = (int)(2 * inputs[lane]) + 1;
        assert_int_equal(base_bits_float(world->outputs[0][IR_SLOT_POINT_SIZE][lane]),
                         taken <= LINKS ? taken : 0);
    }
    glsl_program_destroy(program);
    base_text_free(&source);
}

static void long_code_is_not_nesting(void **state) {
    (void)state;
    static const pattern shapes[] = {
        {ASSIGN "x", " + x * @.", "", "", "; }"},
        {"void main() { float v0 = x;", "float v@ = v$ * x;", "gl_PointSize = v2000;", "", "}"},
        {"void main() {", "if (x < @.) gl_PointSize = @.; else ", ";", "", "}"},
        {"void main() {", "gl_PointSize = @.; if (x < @.) return;", "", "", "}"},
    };
    for (size_t i = 0; i < BASE_COUNT(shapes); i++) {
        check(expand(shapes[i], 2000), NULL);
    }
}

static void every_prefix_of_a_shader_gets_an_answer(void **state) {
    (void)state;
    static const char whole[] =
        V330 "#define F(a, b) a ## b /* c */\n#if defined F\nstruct S { int a[2]; };\n#endif\n"
             "layout(std140) uniform B { S s; } b[2]; out vec4 c; int f(in int, out float y);\n"
             "void main() { for (int i = 0; i < F(1, 0); i++) { switch (b[1].s.a[i]) {"
             "case 1: c.xy += float[2](1., 2e0)[i] > 0 ? vec2(i) : -c.zw; default: break; } } }";
    for (size_t length = 0; length < sizeof whole; length++) {
        attempt work = {0};
        base_text_append(&work.source, whole, length);
        compile_and_link(&work);
        assert_int_equal(work.has_linked, length == sizeof whole - 1);
        assert_int_equal(work.has_linked, !strstr(base_text_string(&work.log), "error: "));
        base_text_free(&work.source);
        base_text_free(&work.log);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(nesting_is_bounded),
        cmocka_unit_test(inlining_is_bounded),
        cmocka_unit_test(sizes_are_bounded),
        cmocka_unit_test(text_is_bounded),
        cmocka_unit_test(what_lowering_multiplies_is_bounded),
        cmocka_unit_test(what_barriers_multiply_is_bounded),
        cmocka_unit_test(a_long_chain_of_branches_stays_small),
        cmocka_unit_test(long_code_is_not_nesting),
        cmocka_unit_test(every_prefix_of_a_shader_gets_an_answer),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

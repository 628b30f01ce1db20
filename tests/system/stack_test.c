/* Everything works from a small stack. */
#include "testing.h"

#include "base/basics.h"
#include "base/text.h"
#include "glsl/bounds.h"
#include "system/workloads/workloads.h"

#include <pthread.h>
#include <sys/mman.h>

enum {
#ifdef TEST_IS_SANITIZED /* Frames are several times as large. */
    STACK_SIZE = 4 << 20,
#else
    STACK_SIZE = 256 << 10,
#endif
    /* Larger than any one frame, so that none can step over it. */
    GUARD_SIZE = 1 << 20,
    PAINT = 0x5a,
};

/* `work` returns NULL for failure. */
static void run_on_small_stack(void *(*work)(void *)) {
    uint8_t *pages =
        mmap(NULL, GUARD_SIZE + STACK_SIZE, PROT_NONE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    uint8_t *stack = pages + GUARD_SIZE;
    assert_int_equal(mprotect(stack, STACK_SIZE, PROT_READ | PROT_WRITE), 0);
    memset(stack, PAINT, STACK_SIZE);

    pthread_attr_t attributes;
    pthread_t thread;
    void *result = NULL;
    pthread_attr_init(&attributes);
    pthread_attr_setstack(&attributes, stack, STACK_SIZE);
    assert_int_equal(pthread_create(&thread, &attributes, work, stack), 0);
    pthread_join(thread, &result);
    assert_non_null(result);

    size_t untouched = 0;
    while (stack[untouched] == PAINT) {
        untouched++;
    }
    print_message("%zu kB of stack\n", (STACK_SIZE - untouched) >> 10);
    munmap(pages, GUARD_SIZE + STACK_SIZE);
}

static void *run_workloads(void *success) {
    for (test_workload_number number = 0; number < TEST_WORKLOAD_COUNT; number++) {
        success = test_run_alone(number, 1).error ? NULL : success;
    }
    return success;
}

static void repeat(base_text *text, const char *part, uint32_t count) {
    while (count--) {
        base_text_print(text, "%s", part);
    }
}

/* Functions call each other as deeply as they may, each from inside `depth` constructs. */
static GLuint use_nested_program(const char *opening, const char *closing, uint32_t functions,
                                 uint32_t depth) {
    base_text source = {0};
    bool are_statements = strchr(opening, '{');
    base_text_print(&source, "#version 120\nfloat f0(float x) { return x * x; }\n");
    for (uint32_t i = 1; i <= functions; i++) {
        base_text_print(&source, "float f%u(float x) { %s", i, are_statements ? "" : "x = ");
        repeat(&source, opening, depth);
        base_text_print(&source, are_statements ? "x = f%u(x);" : "f%u(x)", i - 1);
        repeat(&source, closing, depth);
        base_text_print(&source, "; return x; }\n");
    }
    base_text_print(&source, "void main() { gl_FragColor = vec4(f%u(gl_FragCoord.x)); }",
                    functions);
    GLuint program = test_use_program((test_sources){.fragment = source.characters});
    base_text_free(&source);
    return program;
}

/* The draw, and so the code generator, runs beneath as many lists as may be nested. */
static void draw_from_deepest_list(void) {
    GLint depth;
    glGetIntegerv(GL_MAX_LIST_NESTING, &depth);
    for (GLuint list = 1; list <= (GLuint)depth; list++) {
        glNewList(list, GL_COMPILE);
        if (list == 1) {
            glRectf(0, 0, 0.1F, 0.1F);
        } else {
            glCallLists(1, GL_UNSIGNED_INT, &(GLuint){list - 1});
        }
        glEndList();
    }
    glCallList(depth);
    glFinish();
}

/* Depths come down from well past the limits, so the first that is accepted is close to them. */
static bool draw_deepest(const char *opening, const char *closing, uint32_t functions) {
    for (uint32_t depth = 2 * GLSL_MAX_NESTING; depth; depth -= depth / 16 + 1) {
        GLuint program = use_nested_program(opening, closing, functions, depth);
        if (glGetError() == GL_NO_ERROR) {
            draw_from_deepest_list();
            test_drop_program(program);
            return glGetError() == GL_NO_ERROR;
        }
    }
    return false;
}

static void *draw_deep_shaders(void *success) {
    softgl_context *context = test_open_context(
        (softgl_context_desc){.profile = SOFTGL_PROFILE_COMPATIBILITY, .threads = 1});
    bool have_drawn = draw_deepest("abs(x + ", ")", 1) && draw_deepest("vec2(x, ", ").y", 4) &&
                      draw_deepest("if (x > 1.0) { x -= 1.0; ", "}", 4) &&
                      draw_deepest("(x > 1.0 ? x : ", ")", 4);
    softgl_destroy_context(context);
    return have_drawn ? success : NULL;
}

static void the_workloads_fit(void **state) {
    (void)state;
    run_on_small_stack(run_workloads);
}

static void the_deepest_shaders_and_lists_fit(void **state) {
    (void)state;
    run_on_small_stack(draw_deep_shaders);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(the_workloads_fit),
        cmocka_unit_test(the_deepest_shaders_and_lists_fit),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

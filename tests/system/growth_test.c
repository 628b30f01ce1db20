/* Ten times the statements take about ten times the memory to compile, link and first draw. */
#include "testing.h"

#include "base/text.h"
#include "system/faults.h"
#include "system/workloads/workloads.h"

enum {
    FEW = 100,
    MANY = 10 * FEW,
    /* Arrays grow by doubling, so one size can be just short of a step and the other just past. */
    MOST_GROWTH = 20,
    PARTS = 4,
};

/* Each part is written once for each number, which stands for "@". The first is outside main(). */
static const char *const shapes[][PARTS] = {
    {"", "x = x * y + @.;"},
    {"", "if (x > @.) { x = sqrt(x) / y; } else { y += x; }"},
    {"", "float v@ = 0.;", "if (x < @.) v@ = y; else ", "x += v@;"},
    {"", "float v@ = x * @.; if (v@ < y) return;", "x += v@;"},
    {"float f@(float a) { return a * a + @.; }", "x = f@(x);"},
    {"", "float v@ = x = x * y + @.;", "for (int i = 0; i < n; i++) y = y * x + v@;"},
    {"", "float a@[5]; a@[int(x)] = y; x += a@[n];"},
};

static void repeat(base_text *text, const char *part, int count) {
    for (int number = 1; part && number <= count; number++) {
        for (const char *next = part; *next; next++) {
            if (*next == '@') {
                base_text_print(text, "%d", number);
            } else {
                base_text_append(text, next, 1);
            }
        }
    }
}

static size_t bytes_to_draw(const char *const parts[PARTS], int count) {
    base_text source = {0};
    base_text_print(&source, "#version 120\nuniform int n;");
    repeat(&source, parts[0], count);
    base_text_print(&source, "void main() { float x = gl_FragCoord.x, y = gl_FragCoord.y;");
    for (int i = 1; i < PARTS; i++) {
        repeat(&source, parts[i], count);
    }
    base_text_print(&source, "gl_FragColor = vec4(x, y, 0, 1); }");

    size_t before = test_held_bytes();
    test_peak_bytes();
    GLuint program = test_use_program((test_sources){.fragment = source.characters});
    glRectf(0, 0, 0.1F, 0.1F);
    size_t peak = test_peak_bytes();
    assert_int_equal(glGetError(), GL_NO_ERROR);
    glFinish();
    test_drop_program(program);
    base_text_free(&source);
    return peak - before;
}

static void memory_grows_with_the_length_of_a_shader(void **state) {
    (void)state;
    softgl_context *context = test_open_context(
        (softgl_context_desc){.profile = SOFTGL_PROFILE_COMPATIBILITY, .threads = 1});
    for (size_t i = 0; i < BASE_COUNT(shapes); i++) {
        size_t few = bytes_to_draw(shapes[i], FEW);
        assert_in_range(bytes_to_draw(shapes[i], MANY), few, MOST_GROWTH * few);
    }
    softgl_destroy_context(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(memory_grows_with_the_length_of_a_shader),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

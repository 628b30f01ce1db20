/* The caller's floating-point mode is left as it was, and changes no result. */
#include "testing.h"

#include "base/basics.h"
#include "system/workloads/workloads.h"

#include <fenv.h>
#include <float.h>
#include <math.h>

/* The registers whole, with the status flags and the bits that <fenv.h> does not name. */
#if defined(__x86_64__)
#include <xmmintrin.h>

static uint64_t read_mode(void) {
    return (uint64_t)fegetround() << 32 | _mm_getcsr();
}

static void flush_denormals(void) {
    _mm_setcsr(_mm_getcsr() | 0x8040);
}
#elif defined(__aarch64__)
static uint64_t read_mode(void) {
    uint64_t control;
    __asm__ volatile("mrs %0, fpcr" : "=r"(control));
    return control << 32 | (uint32_t)fetestexcept(FE_ALL_EXCEPT);
}

static void flush_denormals(void) {
    __asm__ volatile("msr fpcr, %0" : : "r"(read_mode() >> 32 | 1 << 24));
}
#else
static uint64_t read_mode(void) {
    return (uint64_t)fegetround() << 32 | (uint32_t)fetestexcept(FE_ALL_EXCEPT);
}

static void flush_denormals(void) {
}
#endif

static void keep_flags_clear(void) {
}

static void round_down_and_flush(void) {
    fesetround(FE_DOWNWARD);
    flush_denormals();
    feraiseexcept(FE_DIVBYZERO);
}

/* Where the processor can trap, a single inexact sum outside softgl's mode is a SIGFPE. */
static void round_up_and_trap(void) {
    fesetround(FE_UPWARD);
    feenableexcept(FE_ALL_EXCEPT);
}

static void (*const modes[])(void) = {keep_flags_clear, round_down_and_flush, round_up_and_trap};

static uint64_t enter_mode(size_t number) {
    fesetenv(FE_DFL_ENV);
    modes[number]();
    return read_mode();
}

static void leave_mode(uint64_t entered) {
    uint64_t found = read_mode();
    fesetenv(FE_DFL_ENV);
    assert_int_equal(found, entered);
}

static void workloads_neither_change_the_mode_nor_feel_it(void **state) {
    (void)state;
    for (test_workload_number number = 0; number < TEST_WORKLOAD_COUNT; number++) {
        test_outcome expected = test_run_alone(number, 2);
        for (size_t mode = 0; mode < BASE_COUNT(modes); mode++) {
            uint64_t entered = enter_mode(mode);
            test_outcome outcome = test_run_alone(number, 2);
            leave_mode(entered);
            if (!test_outcomes_agree(outcome, expected)) {
                fail_msg("%s differs in mode %zu", test_workloads[number].name, mode);
            }
        }
    }
}

static const GLint odd = 0x1234567;
static const GLfloat tiny = 1e-40F;
static const GLdouble third = 1.0 / 3;

/* Nearly every one of these values must be rounded, or is a denormal. */
static void set_state(void) {
    glClearColor(tiny, 0.1F, NAN, FLT_MAX);
    glClearDepth(third);
    glDepthRange(third, 0.7);
    glViewport(odd, 1, odd, 1);
    glPolygonOffset(tiny, NAN);
    glLineWidth(1.7F);
    glSampleCoverage(tiny, GL_FALSE);
    glPixelStoref(GL_PACK_SKIP_ROWS, 2.5F);
    glPointParameteri(GL_POINT_FADE_THRESHOLD_SIZE, odd);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, odd);
    glVertexAttrib4d(1, third, 1e300, 1e-300, 1);
    glColor4i(odd, -odd, 1, 0);
    glTexCoord2d(third, 0.1);
    glFogi(GL_FOG_END, odd);
    glAlphaFunc(GL_LESS, tiny);
    glFrustum(-third, 0.7, -0.1, 0.3, 0.1, 77);
    glTranslatef(tiny, 0.1F, 0.3F);
    glLightiv(GL_LIGHT1, GL_POSITION, (const GLint[]){odd, 3, 7, 1});
    glClipPlane(GL_CLIP_PLANE0, (const GLdouble[]){third, 0.1, 0.7, 0.3});
    glMapGrid1d(3, third, 0.7);
    glWindowPos3d(third, 0.1, 0.3);
}

typedef struct readings {
    GLfloat floats[24][16];
    GLint integers[24][16];
    GLdouble plane[4];
    GLfloat literal;
} readings;

static void read_state(readings *result) {
    static const GLenum names[] = {
        GL_COLOR_CLEAR_VALUE,
        GL_DEPTH_CLEAR_VALUE,
        GL_DEPTH_RANGE,
        GL_VIEWPORT,
        GL_POLYGON_OFFSET_FACTOR,
        GL_LINE_WIDTH,
        GL_SAMPLE_COVERAGE_VALUE,
        GL_PACK_SKIP_ROWS,
        GL_CURRENT_COLOR,
        GL_POINT_FADE_THRESHOLD_SIZE,
        GL_FOG_END,
        GL_CURRENT_TEXTURE_COORDS,
        GL_ALPHA_TEST_REF,
        GL_MODELVIEW_MATRIX,
        GL_MAP1_GRID_DOMAIN,
        GL_CURRENT_RASTER_POSITION,
    };
    size_t row = 0;
    for (; row < BASE_COUNT(names); row++) {
        glGetFloatv(names[row], result->floats[row]);
        glGetIntegerv(names[row], result->integers[row]);
    }
    glGetTexParameterfv(GL_TEXTURE_2D, GL_TEXTURE_MIN_LOD, result->floats[row++]);
    glGetVertexAttribiv(1, GL_CURRENT_VERTEX_ATTRIB, result->integers[row]);
    glGetVertexAttribfv(1, GL_CURRENT_VERTEX_ATTRIB, result->floats[row++]);
    glGetLightiv(GL_LIGHT1, GL_POSITION, result->integers[row]);
    glGetLightfv(GL_LIGHT1, GL_POSITION, result->floats[row]);
    glGetClipPlane(GL_CLIP_PLANE0, result->plane);

    GLuint program = test_use_program((test_sources){
        .vertex = TEST_GLSL "uniform float x = 0.1; void main() { gl_Position = vec4(x); }"});
    glGetUniformfv(program, 0, &result->literal);
}

static GLenum store_and_read(bool is_listed, readings *result) {
    memset(result, 0, sizeof *result);
    softgl_context *context =
        test_open_context((softgl_context_desc){.profile = SOFTGL_PROFILE_COMPATIBILITY});
    if (is_listed) {
        glNewList(1, GL_COMPILE);
        set_state();
        glEndList();
        glCallList(1);
    } else {
        set_state();
    }
    read_state(result);
    GLenum error = glGetError();
    softgl_destroy_context(context);
    return error;
}

static void stored_values_do_not_depend_on_the_mode(void **state) {
    (void)state;
    readings expected;
    readings found;
    assert_int_equal(store_and_read(false, &expected), GL_NO_ERROR);
    assert_int_equal(base_float_bits(expected.literal), base_float_bits(0.1F));
    for (size_t turn = 0; turn < 2 * BASE_COUNT(modes); turn++) {
        uint64_t entered = enter_mode(turn / 2);
        store_and_read(turn % 2, &found);
        leave_mode(entered);
        assert_memory_equal(&found, &expected, sizeof found);
    }
}

static uint64_t callbacks_mode;

static void note_mode(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                      const GLchar *message, const void *data) {
    (void)source, (void)type, (void)id, (void)severity, (void)length, (void)message, (void)data;
    callbacks_mode = read_mode();
}

static void a_debug_callback_runs_in_the_callers_mode(void **state) {
    (void)state;
    softgl_context *context = test_open_context((softgl_context_desc){.debug = true});
    glDebugMessageCallback(note_mode, NULL);
    uint64_t entered = enter_mode(1);
    glBindTexture(GL_NONE, 0);
    leave_mode(entered);
    assert_int_equal(callbacks_mode, entered);
    softgl_destroy_context(context);
}

static void the_callers_own_pixels_come_and_go_in_any_mode(void **state) {
    static float pixels[TEST_WIDTH * TEST_HEIGHT * 4] = {0.1F, 1e-40F};
    (void)state;
    uint64_t entered = enter_mode(2);
    softgl_destroy_context(test_open_context((softgl_context_desc){
        .color_format = SOFTGL_COLOR_RGBA32F, .samples = 4, .pixels = pixels}));
    leave_mode(entered);
    assert_true(pixels[0] == 0.1F && pixels[1] == tiny);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(workloads_neither_change_the_mode_nor_feel_it),
        cmocka_unit_test(stored_values_do_not_depend_on_the_mode),
        cmocka_unit_test(a_debug_callback_runs_in_the_callers_mode),
        cmocka_unit_test(the_callers_own_pixels_come_and_go_in_any_mode),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

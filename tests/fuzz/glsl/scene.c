#include "scene.h"

#include "gl/context.h"
#include "grammar.h"
#include "system/guards.h"

#include <signal.h>
#include <softgl/softgl.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>

enum {
    LOOP_BUDGET = 70,
    MEMORY_LIMIT = 256 << 20,
    PATIENCE_MICROSECONDS = 400000, /* Of the processor's time. */
    LARGEST_DRAWN = 40000, /* Compiling is not cancelled, and is slow under the sanitizers. */
    MAX_CAPTURES = 8,
    MAX_CAPTURE_TEXT = 256,
};

static softgl_context *_Atomic watched;

static void cancel_watched(int signal_number) {
    (void)signal_number;
    softgl_cancel(watched); /* NOLINT(bugprone-signal-handler): it is safe in one. */
}

/* NULL stops watching. */
static void watch(softgl_context *context) {
    watched = context;
    sigaction(SIGPROF, &(struct sigaction){.sa_handler = cancel_watched, .sa_flags = SA_RESTART},
              NULL);
    setitimer(ITIMER_PROF,
              &(struct itimerval){.it_value.tv_usec = context ? PATIENCE_MICROSECONDS : 0}, NULL);
}

static void note_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                         const GLchar *message, const void *picture) {
    (void)source;
    (void)type;
    (void)severity;
    (void)length;
    (void)message;
    ((fuzz_picture *)picture)->has_overrun |= id == GL_RULE_DRAW_LOOP_STOPPED;
}

static bool mentions(const fuzz_input *input, const char *words) {
    const fuzz_section *first = &input->sections[0];
    return input->section_count && memmem(first->text, first->length, words, strlen(words));
}

static softgl_profile choose_profile(fuzz_chance *chance, const fuzz_input *input) {
    bool is_rare = fuzz_one_in(chance, 3);
    if (mentions(input, "#version 100") || mentions(input, "#version 300 es")) {
        return is_rare ? SOFTGL_PROFILE_CORE : SOFTGL_PROFILE_ES;
    }
    return is_rare && !mentions(input, "compatibility") ? SOFTGL_PROFILE_CORE
                                                        : SOFTGL_PROFILE_COMPATIBILITY;
}

/* Returns whether it compiled. */
static bool add_shader(GLuint program, const fuzz_section *section) {
    static const GLenum types[IR_STAGE_COUNT] = {GL_VERTEX_SHADER, GL_TESS_CONTROL_SHADER,
                                                 GL_TESS_EVALUATION_SHADER, GL_GEOMETRY_SHADER,
                                                 GL_FRAGMENT_SHADER};
    GLuint shader = glCreateShader(types[section->kind]);
    const char *strings[] = {section->has_prelude ? fuzz_prelude : "", section->text};
    glShaderSource(shader, 2, strings, (GLint[]){-1, (GLint)section->length});
    glCompileShader(shader);
    glAttachShader(program, shader);
    GLint has_compiled = GL_FALSE;
    glGetShaderiv(shader, GL_COMPILE_STATUS, &has_compiled);
    return has_compiled;
}

static void name_captures(GLuint program, const fuzz_section *section) {
    char text[MAX_CAPTURE_TEXT] = "";
    memcpy(text, section->text, base_min_size(section->length, sizeof text - 1));
    const char *names[MAX_CAPTURES];
    GLsizei count = 0;
    char *rest = NULL;
    for (const char *name = strtok_r(text, " \n", &rest); name && count < MAX_CAPTURES;
         name = strtok_r(NULL, " \n", &rest)) {
        names[count++] = name;
    }
    glTransformFeedbackVaryings(program, count, names, GL_INTERLEAVED_ATTRIBS);
}

/* NULL if the program is refused. Otherwise it is in use. */
static const glsl_program *build_program(fuzz_chance *chance, const fuzz_input *input) {
    GLuint program = glCreateProgram();
    for (uint32_t i = 0; i < input->section_count; i++) {
        if (input->sections[i].kind == FUZZ_CAPTURES) {
            name_captures(program, &input->sections[i]);
        } else if (!add_shader(program, &input->sections[i])) {
            return NULL;
        }
    }
    if (fuzz_one_in(chance, 8)) {
        glProgramParameteri(program, GL_PROGRAM_SEPARABLE, GL_TRUE);
    }
    glLinkProgram(program);
    glUseProgram(program);
    const gl_executable *executable = gl_current_context->program.executable;
    return executable ? executable->linked : NULL;
}

static void choose_state(fuzz_chance *chance) {
    static const GLenum capabilities[] = {
        GL_BLEND,          GL_DEPTH_TEST,         GL_PROGRAM_POINT_SIZE,       GL_DEPTH_CLAMP,
        GL_SAMPLE_SHADING, GL_CLIP_DISTANCE0 + 1, GL_SAMPLE_ALPHA_TO_COVERAGE, GL_FOG,
    };
    for (size_t i = 0; i < BASE_COUNT(capabilities); i++) {
        if (fuzz_one_in(chance, 5)) {
            glEnable(capabilities[i]);
        }
    }
    glBlendFunc(GL_ONE, GL_ONE);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
}

static GLenum choose_mode(fuzz_chance *chance, const glsl_program *program) {
    static const GLenum modes[] = {[IR_POINTS] = GL_POINTS,
                                   [IR_LINES] = GL_LINES,
                                   [IR_TRIANGLES] = GL_TRIANGLE_STRIP,
                                   [IR_LINES_ADJACENCY] = GL_LINES_ADJACENCY,
                                   [IR_TRIANGLES_ADJACENCY] = GL_TRIANGLES_ADJACENCY};
    const ir_shader *geometry = &program->stages[IR_STAGE_GEOMETRY].shader;
    if (program->stages[IR_STAGE_EVALUATION].shader.program) {
        glPatchParameteri(GL_PATCH_VERTICES, 1 + (GLint)fuzz_below(chance, 4));
        return GL_PATCHES;
    }
    if (geometry->program) {
        return modes[geometry->geometry.input];
    }
    return fuzz_one_in(chance, 4) ? modes[fuzz_below(chance, IR_TRIANGLES)] : GL_TRIANGLE_STRIP;
}

/* Feedback refuses a draw of any other kind of primitive than its own. */
static void draw_capturing(GLenum mode, GLsizei count, fuzz_picture *picture) {
    static const GLenum kinds[] = {GL_TRIANGLES, GL_LINES, GL_POINTS};
    GLuint buffer;
    glGenBuffers(1, &buffer);
    for (GLuint binding = 0; binding < GLSL_MAX_FEEDBACK_BUFFERS; binding++) {
        GLsizeiptr size = sizeof picture->feedback / GLSL_MAX_FEEDBACK_BUFFERS;
        glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, binding, buffer, binding * size, size);
    }
    glBufferData(GL_TRANSFORM_FEEDBACK_BUFFER, sizeof picture->feedback, NULL, GL_STREAM_READ);
    for (size_t i = 0; i < BASE_COUNT(kinds); i++) {
        glBeginTransformFeedback(kinds[i]);
        glDrawArrays(mode, 0, count);
        glEndTransformFeedback();
    }
    const void *captured = glMapBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0,
                                            sizeof picture->feedback, GL_MAP_READ_BIT);
    if (captured) {
        memcpy(picture->feedback, captured, sizeof picture->feedback);
    }
}

static void draw(fuzz_chance *chance, const glsl_program *program, fuzz_picture *picture) {
    GLenum mode = choose_mode(chance, program);
    GLsizei count = 4 + (GLsizei)fuzz_below(chance, 8);
    GLuint query = 0;
    if (fuzz_one_in(chance, 4)) {
        glGenQueries(1, &query);
        glBeginQuery(GL_SAMPLES_PASSED, query);
    }
    if (program->captured.count) {
        draw_capturing(mode, count, picture);
    } else {
        glDrawArraysInstanced(mode, 0, count, 1 + (GLsizei)fuzz_below(chance, 2));
    }
    if (query) {
        glEndQuery(GL_SAMPLES_PASSED);
        glGetQueryObjectuiv(query, GL_QUERY_RESULT, &picture->samples_passed);
    }
    glReadPixels(0, 0, FUZZ_WIDTH, FUZZ_HEIGHT, GL_RGBA, GL_FLOAT, picture->colors);
    glReadPixels(0, 0, FUZZ_WIDTH, FUZZ_HEIGHT, GL_DEPTH_COMPONENT, GL_FLOAT, picture->depths);
    glFinish();
}

/* The best that can come of drawing with it. */
static fuzz_outcome foresee(const glsl_program *program) {
    fuzz_outcome outcome = FUZZ_DRAWN;
    for (ir_stage stage = 0; stage < IR_STAGE_COUNT; stage++) {
        const ir_shader *shader = &program->stages[stage].shader;
        if (!shader->program) {
            continue;
        }
        ir_shader_usage usage;
        ir_shader_find_usage(shader->program, &usage);
        if (ir_expanded_size(shader, &usage) > LARGEST_DRAWN) {
            return FUZZ_UNFINISHED;
        }
        outcome = usage.has_side_effects ? FUZZ_UNORDERED : outcome;
    }
    return outcome;
}

static fuzz_outcome run(fuzz_chance *chance, const fuzz_input *input, softgl_profile profile,
                        fuzz_picture *picture) {
    const glsl_program *program = build_program(chance, input);
    fuzz_outcome outcome = program ? foresee(program) : FUZZ_REFUSED;
    if (outcome < FUZZ_UNORDERED) {
        return outcome;
    }
    fuzz_bind_resources(chance, program, profile == SOFTGL_PROFILE_COMPATIBILITY);
    choose_state(chance);
    glGetError(); /* Some of those choices are not in every profile. */
    glEnable(GL_DEBUG_OUTPUT);
    glDebugMessageCallback(note_message, picture);
    draw(chance, program, picture);

    return softgl_resume() || glGetError() == GL_OUT_OF_MEMORY ? FUZZ_UNFINISHED : outcome;
}

fuzz_outcome fuzz_draw(const fuzz_input *input, const char *backend, fuzz_picture *picture) {
    fuzz_chance chance = {input->seed};
    test_guard(fuzz_one_in(&chance, 3) ? TEST_GUARD_START : TEST_GUARD_END);
    softgl_context_desc desc = {.size = sizeof desc,
                                .width = FUZZ_WIDTH,
                                .height = FUZZ_HEIGHT,
                                .threads = 1,
                                .backend = backend,
                                .memory_limit = MEMORY_LIMIT,
                                .loop_budget = LOOP_BUDGET};
    desc.color_format = fuzz_one_in(&chance, 5) ? SOFTGL_COLOR_RGBA8 : SOFTGL_COLOR_RGBA32F;
    desc.samples = fuzz_one_in(&chance, 6) ? 4 : 1;
    desc.profile = choose_profile(&chance, input);
    softgl_context *context;
    softgl_status status = softgl_create_context(&desc, &context);
    if (status != SOFTGL_OK) {
        fprintf(stderr, "no context: %s\n", softgl_status_string(status));
        abort();
    }

    *picture = (fuzz_picture){0};
    softgl_make_current(context);
    watch(context);
    fuzz_outcome outcome = run(&chance, input, desc.profile, picture);
    watch(NULL);
    softgl_destroy_context(context);
    return outcome;
}

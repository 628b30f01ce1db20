/* The state of the operations after the fragment shader: tests, blending and masks. */
#include "gl/context.h"

enum {
    ALL_CHANNELS = 0xf,
    ALL_SAMPLES = (1 << FORMAT_MAX_SAMPLES) - 1,
};

/* OpenGL's name for each of the routines' values. */
typedef struct enum_table {
    uint32_t count;
    uint16_t names[ROUTINE_FACTOR_ALPHA_SATURATE + 1];
} enum_table;

static const enum_table comparisons = {
    ROUTINE_ALWAYS + 1,
    {GL_NEVER, GL_LESS, GL_EQUAL, GL_LEQUAL, GL_GREATER, GL_NOTEQUAL, GL_GEQUAL, GL_ALWAYS},
};

static const enum_table stencil_operations = {
    ROUTINE_STENCIL_DECREMENT_WRAP + 1,
    {GL_KEEP, GL_ZERO, GL_REPLACE, GL_INCR, GL_DECR, GL_INVERT, GL_INCR_WRAP, GL_DECR_WRAP},
};

static const enum_table equations = {
    ROUTINE_BLEND_MAX + 1,
    {GL_FUNC_ADD, GL_FUNC_SUBTRACT, GL_FUNC_REVERSE_SUBTRACT, GL_MIN, GL_MAX},
};

static const enum_table factors = {
    ROUTINE_FACTOR_ALPHA_SATURATE + 1,
    {GL_ZERO, GL_ONE, GL_SRC_COLOR, GL_ONE_MINUS_SRC_COLOR, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA,
     GL_DST_COLOR, GL_ONE_MINUS_DST_COLOR, GL_DST_ALPHA, GL_ONE_MINUS_DST_ALPHA, GL_CONSTANT_COLOR,
     GL_ONE_MINUS_CONSTANT_COLOR, GL_CONSTANT_ALPHA, GL_ONE_MINUS_CONSTANT_ALPHA, GL_SRC1_COLOR,
     GL_ONE_MINUS_SRC1_COLOR, GL_SRC1_ALPHA, GL_ONE_MINUS_SRC1_ALPHA, GL_SRC_ALPHA_SATURATE},
};

/* The table's count if the name is not in it. */
static uint8_t translate(const enum_table *table, GLenum name) {
    uint8_t value = 0;
    while (value < table->count && table->names[value] != name) {
        value++;
    }
    return value;
}

static bool check(gl_context *context, const enum_table *table, const char *what, GLenum name) {
    return (translate(table, name) < table->count && !gl_es_lacks(context, name)) ||
           gl_fail(context, BAD_ENUM, what, name);
}

void gl_output_state_start(gl_output_state *state) {
    gl_stencil_face stencil = {GL_ALWAYS, 0, UINT32_MAX, UINT32_MAX, GL_KEEP, GL_KEEP, GL_KEEP};
    gl_blend_function blend = {GL_FUNC_ADD, GL_ONE, GL_ZERO};
    *state = (gl_output_state){
        .writes_depth = true,
        .depth_function = GL_LESS,
        .stencil = {stencil, stencil},
        .dithers = true,
        .logic = GL_COPY,
        .coverage = 1,
        .sample_mask = UINT32_MAX,
    };
    for (size_t buffer = 0; buffer < IR_MAX_COLORS; buffer++) {
        state->functions[buffer] = (gl_blend){blend, blend};
        state->color_masks[buffer] = ALL_CHANNELS;
    }
}

static render_stencil_face describe_stencil(const gl_stencil_face *face) {
    return (render_stencil_face){
        .test = {translate(&comparisons, face->function),
                 translate(&stencil_operations, face->on_stencil_fail),
                 translate(&stencil_operations, face->on_depth_fail),
                 translate(&stencil_operations, face->on_pass)},
        .reference = (uint8_t)base_clamp(face->reference, 0, UINT8_MAX),
        .compare_mask = (uint8_t)face->compare_mask,
        .write_mask = (uint8_t)face->write_mask,
    };
}

static routine_blend_function describe_blend(const gl_blend_function *function) {
    return (routine_blend_function){translate(&equations, function->equation),
                                    translate(&factors, function->source),
                                    translate(&factors, function->destination)};
}

static uint8_t describe_samples(const gl_output_state *state) {
    uint32_t samples = state->uses_sample_mask ? state->sample_mask : ALL_SAMPLES;
    if (state->uses_coverage) {
        uint32_t halves = (uint32_t)(state->coverage * 2 * FORMAT_MAX_SAMPLES);
        uint32_t covered = (1U << (halves + 1) / 2) - 1;
        samples &= state->inverts_coverage ? ~covered : covered;
    }
    return samples & ALL_SAMPLES;
}

void gl_output_describe(const gl_output_state *state, render_output_state *description) {
    description->tests_depth = state->tests_depth;
    description->writes_depth = state->tests_depth && state->writes_depth;
    description->depth_compare = translate(&comparisons, state->depth_function);
    description->tests_stencil = state->tests_stencil;
    description->stencil[0] = describe_stencil(&state->stencil[0]);
    description->stencil[1] = describe_stencil(&state->stencil[1]);

    for (size_t buffer = 0; buffer < IR_MAX_COLORS; buffer++) {
        routine_blend *blend = &description->blends[buffer];
        blend->write_mask = state->color_masks[buffer];
        if (state->blends[buffer]) {
            blend->enabled = true;
            blend->color = describe_blend(&state->functions[buffer].color);
            blend->alpha = describe_blend(&state->functions[buffer].alpha);
        }
    }
    memcpy(description->blend_color, state->blend_color, sizeof state->blend_color);
    description->uses_logic = state->uses_logic;
    description->logic = (uint8_t)(state->logic - GL_CLEAR);
    description->converts_srgb = state->converts_srgb;

    description->alpha_to_coverage = state->alpha_to_coverage;
    description->alpha_to_one = state->alpha_to_one;
    description->shades_each_sample =
        state->shades_samples && state->shaded_fraction * FORMAT_MAX_SAMPLES > 1;
    description->sample_mask = describe_samples(state);
}

static bool is_second_color(uint8_t factor) {
    return factor >= ROUTINE_FACTOR_SECOND_COLOR && factor <= ROUTINE_FACTOR_ONE_MINUS_SECOND_ALPHA;
}

bool gl_output_uses_second_color(const render_output_state *description) {
    for (size_t buffer = 0; buffer < IR_MAX_COLORS; buffer++) {
        const routine_blend *blend = &description->blends[buffer];
        if (blend->enabled &&
            (is_second_color(blend->color.source) || is_second_color(blend->color.destination) ||
             is_second_color(blend->alpha.source) || is_second_color(blend->alpha.destination))) {
            return true;
        }
    }
    return false;
}

static gl_output_state *change(gl_context *context) {
    context->dirty |= GL_DIRTY_OUTPUT;
    return &context->output;
}

GL_LOCK_FREE void gl_depth_func(gl_context *context, GLenum func) {
    if (check(context, &comparisons, "func", func)) {
        change(context)->depth_function = func;
    }
}

GL_LOCK_FREE void gl_depth_mask(gl_context *context, GLboolean flag) {
    change(context)->writes_depth = flag;
}

/* Takes the lowest of the gl_faces bits, and returns its face. */
static gl_stencil_face *take_face(gl_context *context, uint32_t *faces) {
    uint32_t face = *faces & 1 ? 0 : 1;
    *faces &= *faces - 1;
    return &change(context)->stencil[face];
}

GL_LOCK_FREE void gl_stencil_func_separate(gl_context *context, GLenum face, GLenum func, GLint ref,
                                           GLuint mask) {
    if (!check(context, &comparisons, "func", func)) {
        return;
    }
    for (uint32_t faces = gl_faces(context, face); faces;) {
        gl_stencil_face *stencil = take_face(context, &faces);
        stencil->function = func;
        stencil->reference = ref;
        stencil->compare_mask = mask;
    }
}

GL_LOCK_FREE void gl_stencil_op_separate(gl_context *context, GLenum face, GLenum sfail,
                                         GLenum dpfail, GLenum dppass) {
    if (!check(context, &stencil_operations, "sfail", sfail) ||
        !check(context, &stencil_operations, "dpfail", dpfail) ||
        !check(context, &stencil_operations, "dppass", dppass)) {
        return;
    }
    for (uint32_t faces = gl_faces(context, face); faces;) {
        gl_stencil_face *stencil = take_face(context, &faces);
        stencil->on_stencil_fail = sfail;
        stencil->on_depth_fail = dpfail;
        stencil->on_pass = dppass;
    }
}

GL_LOCK_FREE void gl_stencil_mask_separate(gl_context *context, GLenum face, GLuint mask) {
    for (uint32_t faces = gl_faces(context, face); faces;) {
        take_face(context, &faces)->write_mask = mask;
    }
}

GL_LOCK_FREE void gl_stencil_func(gl_context *context, GLenum func, GLint ref, GLuint mask) {
    gl_stencil_func_separate(context, GL_FRONT_AND_BACK, func, ref, mask);
}

GL_LOCK_FREE void gl_stencil_op(gl_context *context, GLenum fail, GLenum zfail, GLenum zpass) {
    gl_stencil_op_separate(context, GL_FRONT_AND_BACK, fail, zfail, zpass);
}

GL_LOCK_FREE void gl_stencil_mask(gl_context *context, GLuint mask) {
    gl_stencil_mask_separate(context, GL_FRONT_AND_BACK, mask);
}

static void set_equations(gl_context *context, GLuint first, GLuint count, GLenum color,
                          GLenum alpha) {
    if (!gl_check_index(context, "buf", first, IR_MAX_COLORS) ||
        !check(context, &equations, "the mode", color) ||
        !check(context, &equations, "modeAlpha", alpha)) {
        return;
    }
    for (gl_blend *blend = &change(context)->functions[first]; count--; blend++) {
        blend->color.equation = color;
        blend->alpha.equation = alpha;
    }
}

/* The source and destination factors of colour, and then of alpha. */
static void set_factors(gl_context *context, GLuint first, GLuint count, const GLenum names[4]) {
    for (size_t index = 0; index < 4; index++) {
        if (!check(context, &factors, index % 2 ? "a destination factor" : "a source factor",
                   names[index])) {
            return;
        }
    }
    if (!gl_check_index(context, "buf", first, IR_MAX_COLORS)) {
        return;
    }
    for (gl_blend *blend = &change(context)->functions[first]; count--; blend++) {
        *blend = (gl_blend){{blend->color.equation, names[0], names[1]},
                            {blend->alpha.equation, names[2], names[3]}};
    }
}

GL_LOCK_FREE void gl_blend_equation_separate(gl_context *context, GLenum modeRGB,
                                             GLenum modeAlpha) {
    set_equations(context, 0, IR_MAX_COLORS, modeRGB, modeAlpha);
}

GL_LOCK_FREE void gl_blend_equation_separatei(gl_context *context, GLuint buf, GLenum modeRGB,
                                              GLenum modeAlpha) {
    set_equations(context, buf, 1, modeRGB, modeAlpha);
}

GL_LOCK_FREE void gl_blend_equationi(gl_context *context, GLuint buf, GLenum mode) {
    set_equations(context, buf, 1, mode, mode);
}

GL_LOCK_FREE void gl_blend_func_separate(gl_context *context, GLenum sfactorRGB, GLenum dfactorRGB,
                                         GLenum sfactorAlpha, GLenum dfactorAlpha) {
    set_factors(context, 0, IR_MAX_COLORS,
                (const GLenum[]){sfactorRGB, dfactorRGB, sfactorAlpha, dfactorAlpha});
}

GL_LOCK_FREE void gl_blend_func_separatei(gl_context *context, GLuint buf, GLenum srcRGB,
                                          GLenum dstRGB, GLenum srcAlpha, GLenum dstAlpha) {
    set_factors(context, buf, 1, (const GLenum[]){srcRGB, dstRGB, srcAlpha, dstAlpha});
}

GL_LOCK_FREE void gl_blend_funci(gl_context *context, GLuint buf, GLenum src, GLenum dst) {
    gl_blend_func_separatei(context, buf, src, dst, src, dst);
}

GL_LOCK_FREE void gl_blend_equation(gl_context *context, GLenum mode) {
    gl_blend_equation_separate(context, mode, mode);
}

GL_LOCK_FREE void gl_blend_func(gl_context *context, GLenum sfactor, GLenum dfactor) {
    gl_blend_func_separate(context, sfactor, dfactor, sfactor, dfactor);
}

GL_LOCK_FREE void gl_blend_color(gl_context *context, GLfloat red, GLfloat green, GLfloat blue,
                                 GLfloat alpha) {
    const GLfloat color[] = {red, green, blue, alpha};
    memcpy(change(context)->blend_color, color, sizeof color);
}

GL_LOCK_FREE void gl_logic_op(gl_context *context, GLenum opcode) {
    if (opcode < GL_CLEAR || opcode > GL_SET) {
        gl_fail(context, BAD_ENUM, "opcode", opcode);
    } else {
        change(context)->logic = opcode;
    }
}

GL_LOCK_FREE void gl_color_maski(gl_context *context, GLuint index, GLboolean r, GLboolean g,
                                 GLboolean b, GLboolean a) {
    if (gl_check_index(context, "index", index, IR_MAX_COLORS)) {
        change(context)->color_masks[index] =
            (uint8_t)((r ? 1 : 0) | (g ? 2 : 0) | (b ? 4 : 0) | (a ? 8 : 0));
    }
}

GL_LOCK_FREE void gl_color_mask(gl_context *context, GLboolean red, GLboolean green, GLboolean blue,
                                GLboolean alpha) {
    for (GLuint index = 0; index < IR_MAX_COLORS; index++) {
        gl_color_maski(context, index, red, green, blue, alpha);
    }
}

GL_LOCK_FREE void gl_sample_coverage(gl_context *context, GLfloat value, GLboolean invert) {
    gl_output_state *state = change(context);
    state->coverage = gl_saturate(value);
    state->inverts_coverage = invert;
}

GL_LOCK_FREE void gl_min_sample_shading(gl_context *context, GLfloat value) {
    change(context)->shaded_fraction = gl_saturate(value);
}

GL_LOCK_FREE void gl_sample_maski(gl_context *context, GLuint maskNumber, GLbitfield mask) {
    if (gl_check_index(context, "maskNumber", maskNumber, 1)) {
        change(context)->sample_mask = mask;
    }
}

/* The reference reads as clamped to what the draw framebuffer's stencil can hold. */
bool gl_get_stencil_reference(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)index;
    render_framebuffer framebuffer = {0};
    bool has_stencil =
        gl_image_describe_framebuffer(context, &framebuffer) && framebuffer.stencil.image;
    GLint reference = context->output.stencil[name == GL_STENCIL_BACK_REF].reference;
    value->integers[0] = base_clamp(reference, 0, has_stencil ? UINT8_MAX : 0);
    return true;
}

bool gl_get_color_mask(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)name;
    value->count = 4;
    for (uint32_t channel = 0; channel < value->count; channel++) {
        value->integers[channel] = context->output.color_masks[index] >> channel & 1;
    }
    return true;
}

bool gl_get_sample_mask(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)name;
    (void)index;
    value->kind = GL_VALUE_BITS;
    value->integers[0] = context->output.sample_mask;
    return true;
}

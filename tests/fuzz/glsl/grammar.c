#include "grammar.h"

enum {
    /* Past either, a symbol takes only the rules that end soonest. */
    MAX_DEPTH = 7,
    USUAL_LENGTH = 320,
};

typedef struct rule {
    char symbol;
    uint8_t stages; /* A bit for each that it suits, or zero for all. */
    bool is_last_resort;
    const char *pattern;
} rule;

static const rule rules[] = {
#include "grammar.def"
};

/* Shaders reuse these names for locals and parameters, so any rule may name them anywhere. */
const char fuzz_prelude[] =
    "#version 420\n"
    "struct R { float x; ivec2 n; vec4 a[2]; bool b; };\n"
    "uniform float X, T[6]; uniform int I; uniform uint U; uniform bool B; uniform vec4 V[3];\n"
    "uniform mat2 M; uniform double D; uniform R Q[2];\n"
    "layout(std140, binding = 1) uniform K { vec4 a[4]; layout(row_major) mat2x4 m; int i; } "
    "k[2];\n"
    "uniform sampler1D s1; uniform sampler2D s2[2]; uniform sampler3D s3; uniform samplerCube sc;\n"
    "uniform sampler2DArray sa; uniform sampler2DRect sr; uniform samplerCubeArray sca;\n"
    "uniform sampler2DShadow ss; uniform samplerCubeShadow scs; uniform samplerBuffer sb;\n"
    "uniform sampler2DMS sm; uniform isampler2D si; uniform usampler1DArray su;\n"
    "layout(rgba8) uniform image3D m3; layout(r32i) uniform iimage2D mi;\n"
    "layout(r32ui) uniform uimageBuffer mb; layout(rgba32f) uniform imageCube mc;\n"
    "layout(binding = 0) uniform atomic_uint counters[3];\n"
    "float x, y, t[7], l[70]; int i, j; uint u; bool b, c[5]; vec4 v; ivec4 n; mat2 m; double d;\n"
    "R r, q[2];\n"
    "const float table[] = float[](1, 2, 3, 5, 8, 13, .1, .2, .3, .4, .5, .6, .7, .8, .9, 1, -1,\n"
    "    -2, -3, -4, -5, -6, -7, -8, -9, 4, 9, 16, 25, 36, 49, 64, 81, 0);\n"
    "#define START(from) v = from; x = v.x; y = v.y; n = ivec4(v * 7); i = n.x; j = n.y; \\\n"
    "    u = uint(n.z); b = x < y; m = mat2(v); d = v.z\n"
    "#define SUM v + vec4(x + t[1] + float(d), y + r.x, i + j + int(u), b) + m[0].xyxy + n\n"
    "#define CALL(x, v) (v.y += x)\n";

typedef struct expander {
    fuzz_chance *chance;
    ir_stage stage;
    base_text *text;
    size_t start;
} expander;

static const rule *choose_rule(const expander *state, char symbol, bool must_end) {
    const rule *chosen = NULL;
    uint32_t count = 0;
    for (const rule *next = rules; next < rules + BASE_COUNT(rules); next++) {
        if (next->symbol == symbol && (!next->stages || next->stages >> state->stage & 1) &&
            (next->is_last_resort || !must_end) && fuzz_one_in(state->chance, ++count)) {
            chosen = next;
        }
    }
    return chosen;
}

static void expand(const expander *state, const char *pattern, uint32_t depth) {
    for (; *pattern; pattern++) {
        if (*pattern != '$') {
            base_text_append(state->text, pattern, 1);
            continue;
        }
        bool must_end = fuzz_below(state->chance, MAX_DEPTH) < depth ||
                        state->text->length - state->start > USUAL_LENGTH;
        expand(state, choose_rule(state, *++pattern, must_end)->pattern, depth + 1);
    }
}

void fuzz_expand(fuzz_chance *chance, ir_stage stage, const char *pattern, base_text *text) {
    expand(&(expander){chance, stage, text, text->length}, pattern, 0);
}

/* Writes the fragment shader that does what the fixed-function state says: OpenGL 4.6
 * compatibility, chapter 16. */
#include "gl/legacy/fixed/keys.h"

/* For each target: its sampler, and the parts of the coordinate for a plain and a shadow look-up.
 */
static const struct {
    const char *sampler, *function, *plain, *shadow;
} targets[] = {
    [IR_TEXTURE_1D] = {"sampler1D", "textureProj", "stpq", "stpq"},
    [IR_TEXTURE_2D] = {"sampler2D", "textureProj", "stpq", "stpq"},
    [IR_TEXTURE_3D] = {"sampler3D", "textureProj", "stpq", NULL},
    [IR_TEXTURE_CUBE] = {"samplerCube", "texture", "stp", "stpq"},
    [IR_TEXTURE_RECTANGLE] = {"sampler2DRect", "textureProj", "stpq", "stpq"},
};

static void write_sampler(const gl_unit_key *unit, uint32_t number, base_text *source) {
    base_text_print(source, "layout(binding = %u) uniform %s%s unit%u;\n", number,
                    targets[unit->target].sampler, unit->compares ? "Shadow" : "", number);
}

/* A comparison gives one number, which is spread as the depth texture mode says. */
static void write_look_up(const gl_unit_key *unit, uint32_t number, base_text *source) {
    base_text_print(source, "    vec4 texel%u = vec4(%s(unit%u, gl_TexCoord[%u].%s));\n", number,
                    targets[unit->target].function, number, number,
                    unit->compares ? targets[unit->target].shadow : targets[unit->target].plain);
    if (unit->compares && unit->base_format != GL_INTENSITY) {
        const char *rest = unit->base_format == GL_ALPHA ? "rgb = vec3(0)"
                           : unit->base_format == GL_RED ? "gba = vec3(0, 0, 1)"
                                                         : "a = 1.0";
        base_text_print(source, "    texel%u.%s;\n", number, rest);
    }
}

static void write_argument(const gl_fragment_key *key, uint32_t number, GLenum from, GLenum operand,
                           base_text *source) {
    bool is_inverted = operand == GL_ONE_MINUS_SRC_COLOR || operand == GL_ONE_MINUS_SRC_ALPHA;
    uint32_t other = from == GL_TEXTURE ? number : from - GL_TEXTURE0;
    base_text_print(source, "%s", is_inverted ? "1.0 - " : "");
    if (other < GLSL_MAX_FIXED_TEXTURES && key->units[other].base_format) {
        base_text_print(source, "texel%u", other);
    } else if (other < GLSL_MAX_FIXED_TEXTURES) {
        base_text_print(source, "vec4(0, 0, 0, 1)");
    } else if (from == GL_CONSTANT) {
        base_text_print(source, "gl_TextureEnvColor[%u]", number);
    } else {
        base_text_print(source, "%s", from == GL_PREVIOUS ? "color" : "gl_Color");
    }
    base_text_print(source, "%s;\n", operand >= GL_SRC_ALPHA ? ".aaaa" : "");
}

static const char *formula_of(GLenum function) {
    switch (function) {
    case GL_MODULATE:
        return "a0 * a1";
    case GL_ADD:
        return "a0 + a1";
    case GL_ADD_SIGNED:
        return "a0 + a1 - 0.5";
    case GL_SUBTRACT:
        return "a0 - a1";
    case GL_INTERPOLATE:
        return "a0 * a2 + a1 * (1.0 - a2)";
    case GL_DOT3_RGB:
    case GL_DOT3_RGBA:
        return "vec4(4.0 * dot(a0.rgb - 0.5, a1.rgb - 0.5))";
    default:
        return "a0";
    }
}

static void write_environment(const gl_fragment_key *key, uint32_t number, base_text *source) {
    const gl_combiner_key *combiners = key->units[number].combiners;
    uint32_t count = combiners[0].function == GL_DOT3_RGBA ? 1 : 2;
    for (uint32_t is_alpha = 0; is_alpha < count; is_alpha++) {
        const gl_combiner_key *combiner = &combiners[is_alpha];
        for (uint32_t index = 0; index < 3; index++) {
            base_text_print(source, "    a%u = ", index);
            write_argument(key, number, combiner->sources[index], combiner->operands[index],
                           source);
        }
        const char *part = is_alpha ? ".a" : "";
        base_text_print(source, "    next%s = (%s)%s * %u.0;\n", part,
                        formula_of(combiner->function), part, combiner->scale);
    }
    base_text_print(source, "    color = limit(next);\n");
}

static void write_fog(GLenum mode, base_text *source) {
    const char *clearness = mode == GL_LINEAR ? "(gl_Fog.end - depth) * gl_Fog.scale"
                            : mode == GL_EXP
                                ? "exp(-gl_Fog.density * depth)"
                                : "exp(-gl_Fog.density * gl_Fog.density * depth * depth)";
    base_text_print(
        source,
        "    float depth = abs(gl_FogFragCoord);\n"
        "    color.rgb = mix(gl_Fog.color.rgb, limit(color).rgb, clamp(%s, 0.0, 1.0));\n",
        clearness);
}

void gl_write_fragment_source(const gl_fragment_key *key, base_text *source) {
    base_text_print(source, "#version 420 compatibility\nvec4 limit(vec4 color) { return %s; }\n",
                    key->clamps ? "clamp(color, 0.0, 1.0)" : "color");
    for (uint32_t number = 0; number < GLSL_MAX_FIXED_TEXTURES; number++) {
        if (key->units[number].base_format) {
            write_sampler(&key->units[number], number, source);
        }
    }
    base_text_print(source, "void main() {\n    vec4 color = gl_Color, next, a0, a1, a2;\n");
    for (uint32_t number = 0; number < GLSL_MAX_FIXED_TEXTURES; number++) {
        if (key->units[number].base_format) {
            write_look_up(&key->units[number], number, source);
        }
    }
    for (uint32_t number = 0; number < GLSL_MAX_FIXED_TEXTURES; number++) {
        if (key->units[number].base_format) {
            write_environment(key, number, source);
        }
    }
    if (key->sums_colors) {
        base_text_print(source, "    color.rgb += gl_SecondaryColor.rgb;\n");
    }
    if (key->fog_mode) {
        write_fog(key->fog_mode, source);
    }
    base_text_print(source, "    gl_FragColor = color;\n}\n");
}

/* GLSL's arithmetic, into floats, so that every bit shows. */
#include "scene.h"

enum {
    TRIGONOMETRY,
    EXPONENTIALS,
    FOLDED,
    OUT_OF_RANGE,
    NOT_NUMBERS,
    INTEGERS,
    PACKING,
    DOUBLES,
    MATRICES,
    CONTROL_FLOW,
};

static const char *const sources[] = {
    [TRIGONOMETRY] = "void main() {\n"
                     "    vec4 x = color * 2 - 1;\n"
                     "    result = vec4(sin(x.x * 40) + cos(x.y * 3000), tan(x.y * 9),\n"
                     "                  asin(x.x) + acos(x.y), atan(x.z * 9) + atan(x.y, x.x));\n"
                     "}\n",
    [EXPONENTIALS] =
        "void main() {\n"
        "    vec4 x = color + 0.001;\n"
        "    result = vec4(pow(x.x, x.y * 5) + log2(x.z) / 9, exp(x.y * 180 - 100) + log(x.x),\n"
        "                  sinh(x.x * 3) * tanh(x.y) / cosh(x.z) + inversesqrt(x.w),\n"
        "                  asinh(x.x * 9) + acosh(x.y + 1) + atanh(x.z * 0.9) + exp2(-x.w));\n"
        "}\n",
    /* The compiler works these out itself. */
    [FOLDED] = "const vec4 k = vec4(sin(1.3), pow(0.7, 3.1), atan(0.3, 0.9), log(1.7));\n"
               "const double d = sqrt(2.0lf) / 3.1lf;\n"
               "void main() { result = color * k + float(d) * exp(-0.37) * cos(12.3456789); }\n",
    /* GLSL leaves these undefined, and processors' instructions differ in them. */
    [OUT_OF_RANGE] =
        "void main() {\n"
        "    vec2 huge = (color.xy - 0.5) * 2e10;\n"
        "    int count = int(color.z * 300) - 20;\n"
        "    int word = int(huge.x) ^ int(uint(huge.y));\n"
        "    ivec4 bits = ivec4(word, word << count, word >> count, word / (count / 40));\n"
        "    bits.w += int(uint(word) >> count) + word % (count / 50) + int(round(huge.y));\n"
        "    result = vec4(bits >> 16) / 65536 + vec4(bits & 0xffff) / 131072;\n"
        "}\n",
    [NOT_NUMBERS] =
        "void main() {\n"
        "    vec4 x = color - 0.4;\n"
        "    float maybe = sqrt(x.x), zero = floor(x.y * 9) * 0.0 * x.z, endless = x.w / zero;\n"
        "    result = vec4(min(maybe, x.y) + max(x.z, zero / zero * 0.0 < 1 ? 0 : x.w),\n"
        "                  clamp(endless - endless * x.x, 0, 1) + step(maybe, 0.3) + sign(maybe),\n"
        "                  float(int(maybe) % 7) + 1 / min(zero, -zero) * 1e-40,\n"
        "                  x.x * 1e-20 * x.y * 1e-20);\n"
        "}\n",
    [INTEGERS] =
        "void main() {\n"
        "    uvec4 x = floatBitsToUint(color) * 2654435761u;\n"
        "    uint high, low, carry;\n"
        "    umulExtended(x.x, x.y, high, low);\n"
        "    x.x = high ^ uaddCarry(low, x.z, carry) ^ bitfieldReverse(x.w) + carry;\n"
        "    x.y = x.y / (x.z >> 20) + x.w % 1021u + uint(bitCount(x.z) << findMSB(x.w));\n"
        "    x.z = bitfieldInsert(x.z, x.x, findLSB(x.y | 256u), 11) + bitfieldExtract(x.w, 7, "
        "9);\n"
        "    result = vec4(x) / 4294967296.0;\n"
        "}\n",
    [PACKING] =
        "void main() {\n"
        "    int exponent;\n"
        "    vec2 wide = ldexp(color.xy - 0.5, ivec2(color.zw * 48) - 28);\n"
        "    result.zw = unpackHalf2x16(packHalf2x16(wide));\n"
        "    result.xy = unpackSnorm2x16(packUnorm2x16(color.xy)) + frexp(wide.x, exponent) / 4;\n"
        "    result.xy += unpackUnorm4x8(packSnorm4x8(color * 3 - 1)).zw / (40 + exponent);\n"
        "}\n",
    [DOUBLES] =
        "void main() {\n"
        "    dvec4 x = dvec4(color) + 0.1lf;\n"
        "    dmat2 m = inverse(dmat2(x.xy, x.wz + dvec2(0, 3)));\n"
        "    dvec4 y = dvec4(sqrt(x.x) / x.y, fma(x.x, x.y, inversesqrt(x.z)), length(m * x.xy),\n"
        "                    mod(x.w * 1e3lf, x.x) + roundEven(x.y * 99));\n"
        "    result = vec4(fract(y * 1e9lf)) + float(unpackDouble2x32(y.x).x & 255u) / 4096;\n"
        "}\n",
    [MATRICES] =
        "void main() {\n"
        "    vec3 n = normalize(cross(dFdx(color.xyz), dFdy(color.xyz)) + 1e-4);\n"
        "    mat4 m = outerProduct(color, color.wzxy) + mat4(1);\n"
        "    result = inverse(m) * vec4(refract(normalize(color.xyz), n, 0.7), determinant(m));\n"
        "    result += smoothstep(0.1, 0.9, color) + fwidth(color) + reflect(n, color.zyx).xyzx / "
        "4;\n"
        "}\n",
    [CONTROL_FLOW] = "void main() {\n"
                     "    float history[7] = float[](0, 0, 0, 0, 0, 0, 0);\n"
                     "    vec2 c = color.xy * vec2(2.6, 2.2) - vec2(2, 0.4), z = c;\n"
                     "    int turn;\n"
                     "    for (turn = 0; turn < 24 && dot(z, z) < 4; turn++) {\n"
                     "        z = vec2(z.x * z.x - z.y * z.y, 2 * z.x * z.y) + c;\n"
                     "        if (z.x < 0) continue;\n"
                     "        history[int(abs(z.y) * 5) % 7] += z.x;\n"
                     "    }\n"
                     "    switch (turn % 3) {\n"
                     "    case 0: z = z.yx;\n"
                     "    case 1: z /= 3; break;\n"
                     "    default: z = -z;\n"
                     "    }\n"
                     "    result = vec4(z, history[turn % 7], turn);\n"
                     "}\n",
};

static void draw_source(uint32_t index) {
    scene_fragment_program(sources[index]);
    scene_draw_floor();
    scene_draw_random(GL_TRIANGLES, 45, 0.7F);
}

/* Only operations whose results do not depend on their order. */
static void draw_atomics(uint32_t variant) {
    enum {
        SIDE = 16
    };
    (void)variant;
    uint32_t words[SIDE * SIDE] = {0};
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexStorage2D(GL_TEXTURE_2D, 1, GL_R32UI, SIDE, SIDE);
    glBindImageTexture(0, texture, 0, GL_FALSE, 0, GL_READ_WRITE, GL_R32UI);
    scene_fragment_program("layout(r32ui) coherent uniform uimage2D counts;\n"
                           "void main() {\n"
                           "    ivec2 bin = ivec2(color.xy * vec2(15.9, 7.9));\n"
                           "    imageAtomicAdd(counts, bin, floatBitsToUint(color.z));\n"
                           "    memoryBarrier();\n"
                           "    imageAtomicMax(counts, bin + ivec2(0, 8), uint(color.w * 1e9));\n"
                           "    result = color;\n"
                           "}\n");
    scene_draw_random(GL_TRIANGLES, 150, 1);
    glMemoryBarrier(GL_ALL_BARRIER_BITS);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RED_INTEGER, GL_UNSIGNED_INT, words);
    scene_record_bytes(words, sizeof words);
}

#define SHADING(name, index) \
    { name, draw_source, index, .color_format = SOFTGL_COLOR_RGBA32F }

const scene shading_scenes[] = {
    SHADING("trigonometry", TRIGONOMETRY),
    SHADING("exponentials", EXPONENTIALS),
    SHADING("folded_constants", FOLDED),
    SHADING("out_of_range", OUT_OF_RANGE),
    SHADING("not_numbers", NOT_NUMBERS),
    SHADING("integers", INTEGERS),
    SHADING("packing", PACKING),
    SHADING("doubles", DOUBLES),
    SHADING("matrices", MATRICES),
    SHADING("control_flow", CONTROL_FLOW),
    {"image_atomics", draw_atomics, .variant = 0},
    {0},
};

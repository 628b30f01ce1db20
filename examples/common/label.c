/* stb_truetype draws the characters into a texture, and each character is a quad of that. */
#include "common/label.h"

#include "common/example.h"

#include <stb_truetype.h>

#include <stdio.h>
#include <string.h>

enum {
    ATLAS_SIDE = 512,
    FONT_HEIGHT = 40,
    FIRST_CHARACTER = ' ',
    CHARACTER_COUNT = 95,
};

static const char vertex_source[] =
    "uniform vec4 place, part;\n"
    "out vec2 uv;\n"
    "void main() {\n"
    "    vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);\n"
    "    uv = mix(part.xy, part.zw, corner);\n"
    "    gl_Position = vec4(mix(place.xy, place.zw, corner) * vec2(2, -2) + vec2(-1, 1), 0, 1);\n"
    "}\n";

static const char fragment_source[] = "uniform sampler2D atlas;\n"
                                      "uniform vec3 color;\n"
                                      "in vec2 uv;\n"
                                      "out vec4 pixel;\n"
                                      "void main() {\n"
                                      "    pixel = vec4(color, texture(atlas, uv, -0.5).r);\n"
                                      "}\n";

static stbtt_packedchar characters[CHARACTER_COUNT];
static GLuint program, vertex_array;

void label_load_font(void) {
    static unsigned char font[1 << 20];
    FILE *file = fopen(LABEL_FONT, "rb");
    if (!file || !fread(font, 1, sizeof font, file) || !feof(file)) {
        example_fail("cannot read the font %s", LABEL_FONT);
    }
    fclose(file);

    static unsigned char atlas[ATLAS_SIDE][ATLAS_SIDE];
    stbtt_pack_context packer;
    stbtt_PackBegin(&packer, atlas[0], ATLAS_SIDE, ATLAS_SIDE, 0, 8, NULL);
    stbtt_PackFontRange(&packer, font, 0, FONT_HEIGHT, FIRST_CHARACTER, CHARACTER_COUNT,
                        characters);
    stbtt_PackEnd(&packer);

    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_R8, ATLAS_SIDE, ATLAS_SIDE, 0, GL_RED, GL_UNSIGNED_BYTE,
                 atlas);
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);

    program = example_link(glCreateProgram(), vertex_source, fragment_source);
    glGenVertexArrays(1, &vertex_array);
}

void label_draw(const char *text, float x, float y, float size, const float color[3]) {
    glUseProgram(program);
    glBindVertexArray(vertex_array);
    glUniform3fv(example_uniform("color"), 1, color);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glEnable(GL_BLEND);

    /* The font has one width, and its capitals stand 0.62 of its height. */
    float scale = size / FONT_HEIGHT;
    float pen_x = x / scale - characters[0].xadvance * (float)strlen(text) / 2;
    float pen_y = y / scale + 0.31F * FONT_HEIGHT;
    float across = scale / LABEL_SHEET_WIDTH;
    float down = scale / LABEL_SHEET_HEIGHT;
    for (; *text; text++) {
        stbtt_aligned_quad quad;
        stbtt_GetPackedQuad(characters, ATLAS_SIDE, ATLAS_SIDE, *text - FIRST_CHARACTER, &pen_x,
                            &pen_y, &quad, 0);
        glUniform4f(example_uniform("place"), quad.x0 * across, quad.y0 * down, quad.x1 * across,
                    quad.y1 * down);
        glUniform4f(example_uniform("part"), quad.s0, quad.t0, quad.s1, quad.t1);
        glDrawArrays(GL_TRIANGLE_STRIP, 0, 4);
    }
    glDisable(GL_BLEND);
}

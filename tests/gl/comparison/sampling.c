/* Samples a random texture with random parameters, into a framebuffer that loses nothing.
 *
 * Coordinates are odd multiples of 1/128 and textures are at most 16 texels wide, so no coordinate
 * is on a texel's edge. Levels of detail are odd multiples of 1/8, so none is between two choices.
 */
#include "comparison/scene.h"

#include <math.h>
#include <stdio.h>

typedef struct target {
    GLenum name;
    const char *sampler;
    int halved_sides, sides;
    const char *coordinates,
        *shadow_coordinates; /* From the vec3 `at` and the float `reference`. */
} target;

static const target targets[] = {
    {GL_TEXTURE_2D, "2D", 2, 2, "at.xy", "vec3(at.xy, reference)"},
    {GL_TEXTURE_1D, "1D", 1, 1, "at.x", "vec3(at.xy, reference)"},
    {GL_TEXTURE_3D, "3D", 3, 3, "at", NULL},
    {GL_TEXTURE_CUBE_MAP, "Cube", 2, 2, "at - 0.5", NULL},
    {GL_TEXTURE_RECTANGLE, "2DRect", 2, 2, "at.xy * 8.0", "vec3(at.xy * 8.0, reference)"},
    {GL_TEXTURE_1D_ARRAY, "1DArray", 1, 2, "at.xy * vec2(1, 4)",
     "vec3(at.xy * vec2(1, 4), reference)"},
    {GL_TEXTURE_2D_ARRAY, "2DArray", 2, 3, "at * vec3(1, 1, 4)", NULL},
};

static const test_format depth_format = {GL_DEPTH_COMPONENT32F, TEST_FLOAT, {32}, 0};
static const test_format result_format = {GL_RGBA32F, TEST_FLOAT, {32, 32, 32, 32}, 0};

typedef struct setting {
    const target *target;
    const test_format *format;
    bool is_shadow;
    /* The level of detail comes from derivatives. They are along the axes, and sides are one power
     * of two, so that every permitted approximation of the scale is exact. */
    bool is_implicit;
    int size[3];
    int levels;
    bool is_filtered;
} setting;

static void pick_size(scene *self, setting *chosen) {
    int power_of_two = 1 << scene_below(self, 5);
    for (int axis = 0; axis < 3; axis++) {
        bool is_free = !chosen->is_implicit && scene_chance(self, 2);
        chosen->size[axis] = axis >= chosen->target->sides ? 1
                             : is_free                     ? 1 + scene_below(self, 16)
                                                           : power_of_two;
    }
    if (chosen->target->name == GL_TEXTURE_CUBE_MAP) {
        chosen->size[1] = chosen->size[0];
    }
    /* llvmpipe 22.3 loses mipmaps of some 1D arrays of other widths. */
    if (chosen->target->name == GL_TEXTURE_1D_ARRAY) {
        chosen->size[0] = power_of_two;
    }
    scene_note(self, " size=%dx%dx%d", chosen->size[0], chosen->size[1], chosen->size[2]);
}

static void define_levels(scene *self, setting *chosen) {
    GLenum name = chosen->target->name;
    int size[3] = {chosen->size[0], chosen->size[1], chosen->size[2]};
    for (bool has_more = true; has_more; chosen->levels++) {
        bool is_cube = name == GL_TEXTURE_CUBE_MAP;
        for (int face = 0; face < (is_cube ? 6 : 1); face++) {
            GLenum image = is_cube ? (GLenum)(GL_TEXTURE_CUBE_MAP_POSITIVE_X + face) : name;
            scene_fill_level(self, image, chosen->levels, chosen->format, size);
        }
        has_more = false;
        for (int axis = 0; axis < 3 && axis < chosen->target->halved_sides; axis++) {
            has_more |= size[axis] > 1 && name != GL_TEXTURE_RECTANGLE;
            size[axis] = size[axis] > 1 ? size[axis] / 2 : 1;
        }
    }
}

static float pick_lod(scene *self, const char *what, int lowest, int range) {
    float lod = (float)lowest + (float)scene_below(self, 4 * range) / 4 + 0.125F;
    scene_note(self, " %s=%g", what, lod);
    return lod;
}

static void pick_filters(scene *self, setting *chosen) {
    static const GLenum filters[] = {
        GL_NEAREST,
        GL_NEAREST_MIPMAP_NEAREST,
        GL_LINEAR,
        GL_LINEAR_MIPMAP_NEAREST,
        GL_NEAREST_MIPMAP_LINEAR,
        GL_LINEAR_MIPMAP_LINEAR,
    };
    static const GLenum plain_filters[] = {GL_NEAREST, GL_LINEAR};
    GLenum name = chosen->target->name;
    bool is_integer = test_format_is_integer(chosen->format);
    GLenum magnify = scene_pick_from(self, "mag", plain_filters, is_integer ? 1 : 2);
    /* llvmpipe 22.3 reads an integer texture's mipmaps even when the filter is GL_NEAREST. */
    GLenum minify = name == GL_TEXTURE_RECTANGLE ? magnify
                    : is_integer                 ? GL_NEAREST_MIPMAP_NEAREST
                                                 : scene_pick(self, "min", filters);
    glTexParameteri(name, GL_TEXTURE_MAG_FILTER, (GLint)magnify);
    glTexParameteri(name, GL_TEXTURE_MIN_FILTER, (GLint)minify);
    chosen->is_filtered = magnify == GL_LINEAR || (minify != filters[0] && minify != filters[1]);
}

static void pick_levels(scene *self, const setting *chosen) {
    GLenum name = chosen->target->name;
    if (name != GL_TEXTURE_RECTANGLE && scene_chance(self, 3)) {
        int base = scene_below(self, chosen->levels);
        int last = base + scene_below(self, 3);
        scene_note(self, " levels=%d..%d", base, last);
        glTexParameteri(name, GL_TEXTURE_BASE_LEVEL, base);
        glTexParameteri(name, GL_TEXTURE_MAX_LEVEL, last);
    }
    if (scene_chance(self, 4)) {
        glTexParameterf(name, GL_TEXTURE_MIN_LOD, pick_lod(self, "min_lod", -1, 2));
        glTexParameterf(name, GL_TEXTURE_MAX_LOD, pick_lod(self, "max_lod", 1, 2));
    }
    if (scene_chance(self, 4)) {
        float bias = (float)(scene_below(self, 9) - 4) / 4;
        scene_note(self, " bias=%g", bias);
        glTexParameterf(name, GL_TEXTURE_LOD_BIAS, bias);
    }
}

static void pick_wraps(scene *self, const setting *chosen) {
    static const GLenum wraps[] = {GL_CLAMP_TO_EDGE, GL_CLAMP_TO_BORDER, GL_REPEAT,
                                   GL_MIRRORED_REPEAT, GL_MIRROR_CLAMP_TO_EDGE};
    static const GLenum axes[] = {GL_TEXTURE_WRAP_S, GL_TEXTURE_WRAP_T, GL_TEXTURE_WRAP_R};
    GLenum name = chosen->target->name;
    /* llvmpipe 22.3 clamps a cube's faces to their edges, whatever the wraps. */
    size_t count = name == GL_TEXTURE_CUBE_MAP    ? 1
                   : name == GL_TEXTURE_RECTANGLE ? 2
                                                  : COUNT_OF(wraps);
    for (int axis = 0; axis < 3 && axis < chosen->target->halved_sides; axis++) {
        glTexParameteri(name, axes[axis], (GLint)scene_pick_from(self, "wrap", wraps, count));
    }
    uint32_t border[4];
    scene_pick_color(self, chosen->format, border);
    glTexParameterIuiv(name, GL_TEXTURE_BORDER_COLOR, border);
    if (name == GL_TEXTURE_CUBE_MAP) {
        scene_toggle(self, "seamless", GL_TEXTURE_CUBE_MAP_SEAMLESS, 2);
    }
}

static void pick_result(scene *self, const setting *chosen) {
    static const GLenum sources[] = {GL_RED, GL_GREEN, GL_BLUE, GL_ALPHA, GL_ZERO, GL_ONE};
    GLenum name = chosen->target->name;
    if (chosen->is_shadow) {
        glTexParameteri(name, GL_TEXTURE_COMPARE_MODE, GL_COMPARE_REF_TO_TEXTURE);
        glTexParameteri(name, GL_TEXTURE_COMPARE_FUNC,
                        (GLint)scene_pick_comparison(self, "compare"));
    } else if (scene_chance(self, 4)) {
        for (int channel = 0; channel < 4; channel++) {
            glTexParameteri(name, GL_TEXTURE_SWIZZLE_R + channel,
                            (GLint)scene_pick(self, "swizzle", sources));
        }
    }
}

static GLuint make_program(const setting *chosen) {
    const target *kind = chosen->target;
    bool has_lod = kind->name != GL_TEXTURE_RECTANGLE;
    char source[1024];
    snprintf(source, sizeof source,
             "uniform %ssampler%s%s image; uniform mat3 placing; uniform float lod; out vec4 color;"
             "void main() { vec3 at = placing * vec3(floor(gl_FragCoord.xy), 1);"
             "float reference = floor(gl_FragCoord.y) / 32.0;"
             "color = vec4(texture%s(image, %s%s)); }",
             scene_prefix(chosen->format), kind->sampler, chosen->is_shadow ? "Shadow" : "",
             has_lod && !chosen->is_implicit ? "Lod" : "",
             chosen->is_shadow ? kind->shadow_coordinates : kind->coordinates,
             has_lod ? ", lod" : "");
    return scene_program("void main() { vec2 corner = vec2(gl_VertexID & 1, gl_VertexID >> 1);"
                         "gl_Position = vec4(corner * 4.0 - 1.0, 0, 1); }",
                         source);
}

static void draw(scene *self, const setting *chosen) {
    float placing[3][3] = {0};
    for (int axis = 0; axis < 3; axis++) {
        placing[0][axis] = (float)(scene_below(self, 13) - 6) / 64;
        placing[1][axis] = (float)(scene_below(self, 13) - 6) / 64;
        placing[2][axis] = (float)(2 * scene_below(self, 64) + 1) / 128;
    }
    if (chosen->is_implicit) {
        float step = ldexpf(1, scene_below(self, 5) - 6);
        placing[0][0] = placing[1][1] = step;
        placing[0][1] = placing[0][2] = placing[1][0] = placing[1][2] = 0;
        scene_note(self, " step=%g", step);
    }
    GLuint program = make_program(chosen);
    glUniformMatrix3fv(glGetUniformLocation(program, "placing"), 1, GL_FALSE, placing[0]);
    glUniform1f(glGetUniformLocation(program, "lod"), pick_lod(self, "lod", -1, 4));
    glBindFramebuffer(GL_READ_FRAMEBUFFER, scene_framebuffer(result_format.name, GL_NONE, 0));
    glDrawArrays(GL_TRIANGLES, 0, 3);
    scene_read_colors(self, &result_format);
}

/* Weights and 8-bit results may have 8 bits, at each of up to four steps of blending. A format may
 * be stored with more bits than it asks for, and sRGB decoded to within a step or so. */
static void set_tolerances(scene *self, const setting *chosen) {
    const test_format *format = chosen->format;
    double step = fmax(scene_step(format, 0), fmax(scene_step(format, 2), scene_step(format, 3)));
    double range = format->number == TEST_SNORM ? 2 : 1;
    for (int channel = 0; channel < 4; channel++) {
        self->tolerances[channel] = step / 2 + (chosen->is_filtered ? range * 4 / 256 : 0) +
                                    (format->flags & TEST_SRGB ? 1.0 / 256 : 0);
    }
    /* Directions are divided, and may fall on the edge of a face or of a texel. */
    self->allowed_outliers = chosen->target->name == GL_TEXTURE_CUBE_MAP ? SCENE_PIXELS / 16 : 0;
}

void scene_draw_sampling(scene *self) {
    setting chosen = {
        .target = &targets[scene_chance(self, 3) ? 0 : scene_below(self, COUNT_OF(targets))]};
    GLenum name = chosen.target->name;
    chosen.is_shadow = chosen.target->shadow_coordinates && scene_chance(self, 8);
    chosen.is_implicit = name != GL_TEXTURE_CUBE_MAP && scene_chance(self, 3);
    scene_note(self, "sampling %s%s", chosen.target->sampler, chosen.is_shadow ? "Shadow" : "");
    chosen.format = chosen.is_shadow ? &depth_format : scene_pick_format(self, false);

    pick_size(self, &chosen);
    define_levels(self, &chosen);
    pick_filters(self, &chosen);
    pick_levels(self, &chosen);
    pick_wraps(self, &chosen);
    pick_result(self, &chosen);
    draw(self, &chosen);
    set_tolerances(self, &chosen);
}

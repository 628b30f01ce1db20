/* Blits a random texture to a framebuffer of another format: scaled, mirrored and scissored.
 *
 * The source's sides are odd, so no pixel's centre maps to a texel's edge. A filtered blit reads
 * the whole source, since it may or may not read past the edge of a part. */
#include "comparison/scene.h"

static const test_format *pick_destination(scene *self, const test_format *source) {
    const test_format *format;
    do {
        format = &test_formats[scene_below(self, (int)test_format_count)];
    } while (!scene_can_render(format) || *scene_prefix(format) != *scene_prefix(source));
    scene_note(self, " to=0x%x", format->name);
    return format;
}

/* Sets two corners of an area, in either order, along one axis. */
static void place(scene *self, int side, int length, int *corners) {
    int start = scene_below(self, side - length + 1);
    bool is_reversed = scene_chance(self, 4);
    corners[0] = is_reversed ? start + length : start;
    corners[2] = is_reversed ? start : start + length;
    scene_note(self, " %d..%d", corners[0], corners[2]);
}

static void bind_source(scene *self, const test_format *format, const int size[3]) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    scene_fill_level(self, GL_TEXTURE_2D, 0, format, size);
    GLuint framebuffer;
    glGenFramebuffers(1, &framebuffer);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    glFramebufferTexture(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, texture, 0);
}

void scene_draw_blit(scene *self) {
    scene_note(self, "blit");
    const test_format *source = scene_pick_format(self, true);
    const test_format *destination = pick_destination(self, source);
    bool is_linear = !test_format_is_integer(source) && scene_chance(self, 2);
    scene_note(self, is_linear ? " linear" : " nearest");

    int size[3] = {1, 1, 1};
    int from[4];
    int to[4];
    for (int axis = 0; axis < 2; axis++) {
        size[axis] = 1 + 2 * scene_below(self, SCENE_SIDE / 2);
        int length = is_linear ? size[axis] : 1 + 2 * scene_below(self, size[axis] / 2 + 1);
        place(self, size[axis], length, from + axis);
        place(self, SCENE_SIDE, scene_chance(self, 3) ? length : 1 + scene_below(self, SCENE_SIDE),
              to + axis);
    }

    bind_source(self, source, size);
    GLuint framebuffer = scene_framebuffer(destination->name, GL_NONE, 0);
    glClear(GL_COLOR_BUFFER_BIT);
    scene_pick_scissor(self);
    bool converts = scene_toggle(self, "srgb", GL_FRAMEBUFFER_SRGB, 2);
    glBlitFramebuffer(from[0], from[1], from[2], from[3], to[0], to[1], to[2], to[3],
                      GL_COLOR_BUFFER_BIT, is_linear ? GL_LINEAR : GL_NEAREST);
    glBindFramebuffer(GL_READ_FRAMEBUFFER, framebuffer);
    scene_read_colors(self, destination);

    /* Near black, encoding sRGB makes an error thirteen times as large. */
    double gain = converts && (destination->flags & TEST_SRGB) ? 13 : 1;
    double filtering = is_linear ? (source->number == TEST_SNORM ? 4.0 : 2.0) / 256 : 0;
    for (int channel = 0; channel < 4; channel++) {
        self->tolerances[channel] = gain * (scene_step(source, channel) + filtering) +
                                    1.01 * scene_step(destination, channel);
    }
}

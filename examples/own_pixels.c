/* Draws into part of a picture that the program already has, such as a window or a video frame.
 *
 *     cc own_pixels.c $(pkg-config --cflags --libs softgl stb) && ./a.out own_pixels.png */
#include <softgl/softgl.h>
#include <stb_image_write.h>

#include <stdio.h>
#include <string.h>

enum {
    WIDTH = 640,
    HEIGHT = 360,
    SQUARE = 20,

    /* The part that OpenGL draws in, from the top left corner. */
    PANEL_X = 300,
    PANEL_Y = 40,
    PANEL_WIDTH = 300,
    PANEL_HEIGHT = 200,
};

/* RGBA, with the top row first. */
static uint8_t canvas[HEIGHT][WIDTH][4];

static void paint_checks(void) {
    static const uint8_t greys[2][4] = {{200, 200, 200, 255}, {240, 240, 240, 255}};
    for (int y = 0; y < HEIGHT; y++) {
        for (int x = 0; x < WIDTH; x++) {
            memcpy(canvas[y][x], greys[(x / SQUARE + y / SQUARE) % 2], sizeof greys[0]);
        }
    }
}

/* There is no glClear, so the checks show through. */
static void draw_overlay(void) {
    glEnable(GL_BLEND);
    glBlendFuncSeparate(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE);
    glColor4f(0, 0, 0.5F, 0.5F);
    glRectf(-1, -1, 1, 1);

    glColor4f(1, 0.5F, 0, 1);
    glBegin(GL_TRIANGLES);
    glVertex2f(-0.6F, -0.8F);
    glVertex2f(0.6F, -0.8F);
    glVertex2f(0, 0.8F);
    glEnd();
}

int main(int argc, char **argv) {
    if (argc != 2 || argv[1][0] == '-') {
        fprintf(stderr, "usage: own_pixels OUT.png\n");
        return 2;
    }
    paint_checks();

    /* OpenGL starts at the panel's bottom row, and the row above that is earlier in memory. */
    softgl_context_desc desc = {.size = sizeof desc,
                                .width = PANEL_WIDTH,
                                .height = PANEL_HEIGHT,
                                .color_format = SOFTGL_COLOR_RGBA8,
                                .profile = SOFTGL_PROFILE_COMPATIBILITY,
                                .pixels = canvas[PANEL_Y + PANEL_HEIGHT - 1][PANEL_X],
                                .stride = -(ptrdiff_t)sizeof canvas[0]};
    softgl_context *context;
    softgl_status status = softgl_create_context(&desc, &context);
    if (status != SOFTGL_OK) {
        fprintf(stderr, "own_pixels: %s\n", softgl_status_string(status));
        return 1;
    }
    softgl_make_current(context);

    draw_overlay();
    /* After this the canvas holds the picture, with no glReadPixels. */
    glFinish();

    bool is_saved = stbi_write_png(argv[1], WIDTH, HEIGHT, 4, canvas, 0);
    if (!is_saved) {
        perror(argv[1]);
    }
    softgl_destroy_context(context);
    return is_saved ? 0 : 1;
}

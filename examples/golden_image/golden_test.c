/* A golden-image test: draws a scene, and fails unless it matches a picture kept in the repository.
 *
 * One release of softgl gives the same pixels on every machine, so there is no tolerance to tune. A
 * failure leaves actual.png and difference.png in the current folder, for CI to keep. */
#include <softgl/softgl.h>
#include <stb_image.h>
#include <stb_image_write.h>

#include <stdio.h>
#include <string.h>

enum {
    WIDTH = 160,
    HEIGHT = 120,
    PIXELS = WIDTH * HEIGHT
};

typedef uint8_t pixel[4];

/* Your own drawing goes here. */
static void draw_scene(void) {
    glClearColor(1, 1, 1, 1);
    glClear(GL_COLOR_BUFFER_BIT | GL_DEPTH_BUFFER_BIT);
    glEnable(GL_DEPTH_TEST);

    glBegin(GL_TRIANGLES);
    glColor3ub(220, 60, 40);
    glVertex3f(-0.875F, -0.75F, -0.5F);
    glVertex3f(0.75F, -0.25F, 0.5F);
    glVertex3f(-0.5F, 0.875F, -0.5F);
    glColor3ub(40, 100, 200);
    glVertex3f(0.875F, -0.875F, -0.5F);
    glVertex3f(0.625F, 0.75F, -0.5F);
    glVertex3f(-0.75F, 0.125F, 0.5F);
    glEnd();
}

static bool render(pixel *picture) {
    /* The top row comes first, as in a PNG file. */
    softgl_context_desc desc = {.size = sizeof desc,
                                .width = WIDTH,
                                .height = HEIGHT,
                                .samples = 4,
                                .profile = SOFTGL_PROFILE_COMPATIBILITY,
                                .pixels = picture + PIXELS - WIDTH,
                                .stride = -WIDTH * (ptrdiff_t)sizeof(pixel)};
    softgl_context *context;
    softgl_status status = softgl_create_context(&desc, &context);
    if (status != SOFTGL_OK) {
        fprintf(stderr, "%s\n", softgl_status_string(status));
        return false;
    }
    softgl_make_current(context);
    draw_scene();
    GLenum error = glGetError();
    softgl_destroy_context(context);

    if (error != GL_NO_ERROR) {
        fprintf(stderr, "OpenGL error 0x%04x; SOFTGL_DEBUG=errors says why\n", error);
    }
    return error == GL_NO_ERROR;
}

static bool save(const char *path, pixel *picture) {
    bool is_saved = stbi_write_png(path, WIDTH, HEIGHT, 4, picture, 0);
    if (!is_saved) {
        perror(path);
    }
    return is_saved;
}

static bool matches(pixel *actual, pixel *golden) {
    static const pixel black = {0, 0, 0, 255};
    static const pixel red = {255, 0, 0, 255};
    static pixel difference[PIXELS];
    int count = 0;
    for (int i = 0; i < PIXELS; i++) {
        bool differs = memcmp(actual[i], golden[i], sizeof(pixel)) != 0;
        memcpy(difference[i], differs ? red : black, sizeof(pixel));
        count += differs;
    }
    if (count > 0) {
        fprintf(stderr, "%d of %d pixels differ: see actual.png and difference.png\n", count,
                PIXELS);
        save("actual.png", actual);
        save("difference.png", difference);
    }
    return count == 0;
}

/* A missing picture fails too: a test that made its own would always pass in CI. */
static bool matches_file(pixel *actual, const char *path) {
    int width;
    int height;
    pixel *golden = (pixel *)stbi_load(path, &width, &height, NULL, 4);
    bool passes = false;
    if (!golden) {
        fprintf(stderr, "cannot read %s: %s; --update makes it\n", path, stbi_failure_reason());
    } else if (width != WIDTH || height != HEIGHT) {
        fprintf(stderr, "%s is %dx%d, not %dx%d\n", path, width, height, WIDTH, HEIGHT);
    } else {
        passes = matches(actual, golden);
    }
    stbi_image_free(golden);
    return passes;
}

int main(int argc, char **argv) {
    bool updates = argc == 3 && strcmp(argv[1], "--update") == 0;
    if (argc != 2 + updates || argv[argc - 1][0] == '-') {
        fprintf(stderr, "usage: golden_test [--update] GOLDEN.png\n");
        return 2;
    }
    static pixel actual[PIXELS];
    if (!render(actual)) {
        return 1;
    }
    const char *path = argv[argc - 1];
    return (updates ? save(path, actual) : matches_file(actual, path)) ? 0 : 1;
}

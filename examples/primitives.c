/* A sheet of every primitive mode, each drawn by glDrawElements from the indices 0, 1, 2 and so on.
 *
 * A primitive has the colour of its last vertex. The grey vertices are neighbours, which only a
 * geometry shader would see. The last panel has the restart index between 3 and 4. */
#include "common/example.h"
#include "common/label.h"

#include <stdio.h>

enum {
    PANEL_WIDTH = LABEL_SHEET_WIDTH / 4,
    PANEL_HEIGHT = LABEL_SHEET_HEIGHT / 3,
    MOST_VERTICES = 12,
    RESTART = 255,
};

typedef struct panel {
    const char *title;
    GLenum mode;
    int count;
    unsigned neighbours; /* A bit for each vertex. */
    int restart_before;
    float points[MOST_VERTICES][2];
} panel;

/* clang-format off */
#define WAVE {{-110, 45}, {-66, -50}, {-22, 45}, {22, -50}, {66, 45}, {110, -50}}
#define HEXAGON {-95, 0}, {-48, -58}, {48, -58}, {95, 0}, {48, 58}, {-48, 58}
static const panel panels[] = {
    {"GL_POINTS", GL_POINTS, 6, 0, 0, WAVE},
    {"GL_LINES", GL_LINES, 6, 0, 0, WAVE},
    {"GL_LINE_STRIP", GL_LINE_STRIP, 6, 0, 0, WAVE},
    {"GL_LINE_LOOP", GL_LINE_LOOP, 6, 0, 0, {HEXAGON}},
    {"GL_TRIANGLES", GL_TRIANGLES, 6, 0, 0, WAVE},
    {"GL_TRIANGLE_STRIP", GL_TRIANGLE_STRIP, 6, 0, 0, WAVE},
    {"GL_TRIANGLE_FAN", GL_TRIANGLE_FAN, 6, 0, 0,
     {{0, 55}, {-112, 42}, {-76, -32}, {0, -62}, {76, -32}, {112, 42}}},
    {"strip with primitive restart", GL_TRIANGLE_STRIP, 8, 0, 4,
     {{-120, 45}, {-100, -50}, {-34, 45}, {-14, -50}, {14, 45}, {34, -50}, {100, 45}, {120, -50}}},
    {"GL_LINES_ADJACENCY", GL_LINES_ADJACENCY, 8, 0x99, 0,
     {{-115, -15}, {-50, -55}, {50, -55}, {115, -15}, {-115, 15}, {-50, 55}, {50, 55}, {115, 15}}},
    {"GL_LINE_STRIP_ADJACENCY", GL_LINE_STRIP_ADJACENCY, 6, 0x21, 0, WAVE},
    {"GL_TRIANGLES_ADJACENCY", GL_TRIANGLES_ADJACENCY, 6, 0x2a, 0,
     {{-58, 22}, {-100, -52}, {0, -62}, {100, -52}, {58, 22}, {0, 66}}},
    {"GL_TRIANGLE_STRIP_ADJACENCY", GL_TRIANGLE_STRIP_ADJACENCY, 10, 0x2aa, 0,
     {{-86, 30}, {-118, -34}, {-43, -34}, {-43, 68}, {0, 30}, {0, -68}, {43, -34}, {43, 68},
      {86, 30}, {118, -34}}},
};
/* clang-format on */

static const char vertex_source[] =
    "layout(location = 0) in vec2 point;\n"
    "uniform vec2 center;\n"
    "uniform int neighbours;\n"
    "uniform bool is_marker;\n"
    "flat out vec3 color;\n"
    "const vec3 palette[] = vec3[](vec3(0.96, 0.42, 0.36), vec3(0.99, 0.72, 0.28),\n"
    "    vec3(0.25, 0.76, 0.68), vec3(0.33, 0.6, 0.96), vec3(0.7, 0.5, 0.95));\n"
    "void main() {\n"
    "    bool is_grey = is_marker && (neighbours >> gl_VertexID & 1) == 1;\n"
    "    color = is_grey ? vec3(0.45, 0.48, 0.56) : palette[gl_VertexID % 5];\n"
    "    color = is_marker && !is_grey ? mix(color, vec3(1), 0.6) : color;\n"
    "    gl_Position = vec4((center + point) / vec2(640, -360) + vec2(-1, 1), 0, 1);\n"
    "}\n";

/* A marker is a point, made round by its alpha. */
static const char fragment_source[] =
    "uniform bool is_marker;\n"
    "flat in vec3 color;\n"
    "out vec4 pixel;\n"
    "void main() {\n"
    "    float edge = is_marker ? length(gl_PointCoord - 0.5) : 0.0;\n"
    "    pixel = vec4(color, 1.0 - smoothstep(0.43, 0.48, edge));\n"
    "}\n";

static void draw_primitives(const panel *shown, float scale) {
    GLubyte indices[MOST_VERTICES + 1];
    int count = 0;
    for (int i = 0; i < shown->count; i++) {
        if (i > 0 && i == shown->restart_before) {
            indices[count++] = RESTART;
        }
        indices[count++] = (GLubyte)i;
    }
    example_buffer(GL_ELEMENT_ARRAY_BUFFER, count, indices);
    example_buffer(GL_ARRAY_BUFFER, sizeof shown->points, shown->points);
    example_attribute(0, 2, 0, 0);

    glLineWidth(5 * scale);
    glPointSize(36 * scale);
    glUniform1i(example_uniform("is_marker"), GL_FALSE);
    glDrawElements(shown->mode, count, GL_UNSIGNED_BYTE, NULL);
}

static void draw_markers(const panel *shown, float scale) {
    glUniform1i(example_uniform("is_marker"), GL_TRUE);
    glUniform1i(example_uniform("neighbours"), (int)shown->neighbours);
    glPointSize(26 * scale);
    glBlendFunc(GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA);
    glEnable(GL_BLEND);
    glDrawArrays(GL_POINTS, 0, shown->count);
}

static void draw_labels(const panel *shown, float x, float y) {
    label_draw(shown->title, x, y - 106, 18, (float[]){0.88F, 0.9F, 0.95F});
    for (int i = 0; i < shown->count; i++) {
        char number[12];
        snprintf(number, sizeof number, "%d", i);
        label_draw(number, x + shown->points[i][0], y + shown->points[i][1], 17,
                   (float[]){0.04F, 0.05F, 0.08F});
    }
}

static void clear_card(const picture *output, int column, int row) {
    int width = output->width / 4;
    int height = output->height / 3;
    int gap = height / 40;
    glEnable(GL_SCISSOR_TEST);
    glScissor(column * width + gap, (2 - row) * height + gap, width - 2 * gap, height - 2 * gap);
    glClearColor(0.12F, 0.135F, 0.19F, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    glDisable(GL_SCISSOR_TEST);
}

int main(int argc, char **argv) {
    picture output = picture_from_arguments(argc, argv);
    picture_begin(&output);
    label_load_font();

    GLuint program = example_link(glCreateProgram(), vertex_source, fragment_source);
    GLuint vertex_array;
    glGenVertexArrays(1, &vertex_array);
    glEnable(GL_PRIMITIVE_RESTART);
    glPrimitiveRestartIndex(RESTART);
    glClearColor(0.07F, 0.08F, 0.12F, 1);
    glClear(GL_COLOR_BUFFER_BIT);

    float scale = (float)output.height / LABEL_SHEET_HEIGHT;
    for (int i = 0; i < COUNT(panels); i++) {
        int column = i % 4;
        int row = i / 4;
        float x = ((float)column + 0.5F) * PANEL_WIDTH;
        float y = ((float)row + 0.58F) * PANEL_HEIGHT;
        clear_card(&output, column, row);

        glUseProgram(program);
        glBindVertexArray(vertex_array);
        glUniform2f(example_uniform("center"), x, y);
        draw_primitives(&panels[i], scale);
        draw_markers(&panels[i], scale);
        draw_labels(&panels[i], x, y);
    }
    picture_end(&output);
    return 0;
}

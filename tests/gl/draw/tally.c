#include "draw/tally.h"

#include <stdio.h>
#include <stdlib.h>

typedef struct sighting {
    int columns[TALLY_INSTANCE_IDS + 1];
} sighting;

enum {
    MOST_SIGHTINGS = 256
};

GLuint tally_buffers[2];
static sighting sightings[MOST_SIGHTINGS];
static int sighting_count;

static GLuint add_array(GLuint location, int first) {
    static float elements[TALLY_ELEMENTS];
    for (int i = 0; i < TALLY_ELEMENTS; i++) {
        elements[i] = (float)(first + i);
    }
    GLuint buffer = test_buffer(GL_ARRAY_BUFFER, sizeof elements, elements);
    glVertexAttribPointer(location, 1, GL_FLOAT, GL_FALSE, 0, NULL);
    glEnableVertexAttribArray(location);
    return buffer;
}

void tally_begin(void) {
    test_framebuffer(GL_RGBA32F, TEST_SIDE, TEST_SIDE);
    test_program(GLSL_330 "layout(location = 0) in float value;\n"
                          "layout(location = 1) in float other;\n"
                          "flat out vec4 record;\n"
                          "void main() {\n"
                          "    record = vec4(1, value, other, gl_VertexID);\n"
                          "    vec2 pixel = vec2(int(value) % 64, gl_InstanceID);\n"
                          "    gl_Position = vec4((pixel + 0.5) / 32.0 - 1.0, 0, 1);\n"
                          "}\n",
                 GLSL_330 "flat in vec4 record;\n"
                          "out vec4 sum;\n"
                          "void main() { sum = record; }\n");
    glBlendFunc(GL_ONE, GL_ONE);
    glEnable(GL_BLEND);
    tally_buffers[0] = add_array(0, TALLY_VALUE);
    tally_buffers[1] = add_array(1, TALLY_OTHER);
}

static int compare_sightings(const void *first, const void *second) {
    const int *a = ((const sighting *)first)->columns;
    const int *b = ((const sighting *)second)->columns;
    int order = a[TALLY_INSTANCE_IDS] - b[TALLY_INSTANCE_IDS];
    return order ? order : a[TALLY_VALUES] - b[TALLY_VALUES];
}

void tally_take(void) {
    static float pixels[TEST_SIDE * TEST_SIDE][4];
    glReadPixels(0, 0, TEST_SIDE, TEST_SIDE, GL_RGBA, GL_FLOAT, pixels);
    glClearBufferfv(GL_COLOR, 0, (float[4]){0});

    sighting_count = 0;
    for (int i = 0; i < TEST_SIDE * TEST_SIDE; i++) {
        const float *sums = pixels[i];
        for (int repeat = 0; repeat < (int)sums[0] && sighting_count < MOST_SIGHTINGS; repeat++) {
            sightings[sighting_count++] =
                (sighting){{0, (int)(sums[1] / sums[0]), (int)(sums[2] / sums[0]),
                            (int)(sums[3] / sums[0]), i / TEST_SIDE}};
        }
    }
    qsort(sightings, sighting_count, sizeof sightings[0], compare_sightings);
}

const char *tally_list(tally_column column) {
    static char list[MOST_SIGHTINGS * 12 + 1];
    int length = 0;
    list[0] = '\0';
    for (int i = 0; i < sighting_count; i++) {
        length += sprintf(list + length, i ? " %d" : "%d", sightings[i].columns[column]);
    }
    return list;
}

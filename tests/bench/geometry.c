/* Scenes that are limited by vertices, primitives or calls. */
#include "bench.h"

enum {
    USUAL_COPIES = 10000
};

static GLsizei index_count;
static int copies;
static float (*places)[4];

static void use_lighting(void) {
    bench_use_program((bench_stages){.vertex = bench_mesh_shader, .fragment = bench_lit_shader});
    glEnable(GL_DEPTH_TEST);
    glEnable(GL_CULL_FACE);
}

static void prepare_dense(const bench_scene *scene) {
    (void)scene;
    use_lighting();
    index_count = bench_upload_surface(bench_ring, 1250 * bench_growth, 400);
}

static void prepare_shuffled(const bench_scene *scene) {
    prepare_dense(scene);
    GLuint(*triangles)[3] = glMapBuffer(GL_ELEMENT_ARRAY_BUFFER, GL_READ_WRITE);
    for (int i = 1; i < index_count / 3; i++) {
        GLuint *other = triangles[(int)bench_random(0, (float)i)];
        for (int corner = 0; corner < 3; corner++) {
            GLuint index = other[corner];
            other[corner] = triangles[i][corner];
            triangles[i][corner] = index;
        }
    }
    glUnmapBuffer(GL_ELEMENT_ARRAY_BUFFER);
}

static void prepare_light(const bench_scene *scene) {
    (void)scene;
    use_lighting();
    index_count = bench_upload_surface(bench_ring, 100, 25);
}

static void draw_ring(float time) {
    bench_circle_camera(time, 2, 1.6F);
    glDrawElements(GL_TRIANGLES, index_count, GL_UNSIGNED_INT, NULL);
}

static void prepare_calls(const bench_scene *scene) {
    (void)scene;
    use_lighting();
    index_count = bench_upload_surface(bench_ring, 8, 4);
    copies = USUAL_COPIES * bench_growth;
    places = bench_allocate(copies, sizeof *places);
    for (int i = 0; i < copies; i++) {
        for (int axis = 0; axis < 3; axis++) {
            places[i][axis] = bench_random(-1, 1);
        }
        places[i][3] = bench_random(0.01F, 0.03F);
    }
}

static void draw_calls(float time) {
    bench_circle_camera(time, 3, 1);
    GLint paint = bench_uniform("paint");
    for (int i = 0; i < copies; i++) {
        glVertexAttrib4fv(BENCH_PLACE_ATTRIBUTE, places[i]);
        glUniform3f(paint, fabsf(places[i][0]), fabsf(places[i][1]), fabsf(places[i][2]));
        glDrawElements(GL_TRIANGLES, index_count, GL_UNSIGNED_INT, NULL);
    }
}

static void prepare_instances(const bench_scene *scene) {
    prepare_calls(scene);
    bench_buffer(GL_ARRAY_BUFFER, copies * sizeof *places, places);
    glEnableVertexAttribArray(BENCH_PLACE_ATTRIBUTE);
    glVertexAttribPointer(BENCH_PLACE_ATTRIBUTE, 4, GL_FLOAT, GL_FALSE, 0, NULL);
    glVertexAttribDivisor(BENCH_PLACE_ATTRIBUTE, 1);
}

static void draw_instances(float time) {
    bench_circle_camera(time, 3, 1);
    glDrawElementsInstanced(GL_TRIANGLES, index_count, GL_UNSIGNED_INT, NULL, copies);
}

static void prepare_tessellated(const bench_scene *scene) {
    (void)scene;
    bench_use_program((bench_stages){
        .vertex = "layout(location = 0) in vec4 position;\n"
                  "void main() { gl_Position = position; }\n",
        .evaluation = "layout(triangles) in;\n"
                      "uniform mat4 camera;\n"
                      "out Surface { vec3 normal; vec2 uv; };\n"
                      "void main() {\n"
                      "    vec4 point = vec4(0);\n"
                      "    for (int i = 0; i < 3; i++)\n"
                      "        point += gl_in[i].gl_Position * gl_TessCoord[i];\n"
                      "    uv = 9.0 * point.xz;\n"
                      "    point.y += 0.03 * (sin(uv.x) + sin(uv.y));\n"
                      "    normal = vec3(-0.27 * cos(uv), 1).xzy;\n"
                      "    gl_Position = camera * point;\n"
                      "}\n",
        .fragment = bench_lit_shader,
    });
    glPatchParameterfv(GL_PATCH_DEFAULT_OUTER_LEVEL, (float[]){12, 12, 12, 12});
    glPatchParameterfv(GL_PATCH_DEFAULT_INNER_LEVEL, (float[]){12, 12});
    glEnable(GL_DEPTH_TEST);
    index_count = bench_upload_surface(bench_ground, 30, 30);
}

static void draw_tessellated(float time) {
    bench_circle_camera(time, 6, 4);
    glDrawElements(GL_PATCHES, index_count, GL_UNSIGNED_INT, NULL);
}

const bench_scene bench_geometry_scenes[] = {
    {"dense", "One mesh of a million lit triangles", BENCH_FULL_HD, 0, .prepare = prepare_dense,
     .draw = draw_ring},
    {"shuffled", "The same with its triangles in random order", BENCH_FULL_HD, 0,
     .prepare = prepare_shuffled, .draw = draw_ring},
    {"instances", "10,000 instances of 64 triangles", BENCH_FULL_HD, 0,
     .prepare = prepare_instances, .draw = draw_instances},
    {"calls", "The same as 10,000 draws, each with its own colour", BENCH_FULL_HD, 0,
     .prepare = prepare_calls, .draw = draw_calls},
    {"tessellated", "1,800 patches at level 12", BENCH_FULL_HD, 0, .prepare = prepare_tessellated,
     .draw = draw_tessellated},
    {"multisampled", "5,000 triangles with 4x multisampling", BENCH_FULL_HD, 4,
     .prepare = prepare_light, .draw = draw_ring},
    {"thumbnail", "5,000 triangles", 128, 128, 0, .prepare = prepare_light, .draw = draw_ring},
    {0},
};

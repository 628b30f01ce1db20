/* The fixed-function pipeline, much of whose arithmetic is the library's own C. */
#include "scene.h"

enum {
    IMAGE_SIDE = 32
};

static void look_at_origin(void) {
    glMatrixMode(GL_PROJECTION);
    glFrustum(-0.7, 0.7, -0.4, 0.4, 1, 9);
    glMatrixMode(GL_MODELVIEW);
    glTranslatef(0.1F, -0.05F, -2.7F);
    glRotatef(37.3F, 0.3F, 1, -0.2F);
    glRotated(-1234.5, 1, 0.1, 0.4);
    glScalef(1.3F, 0.9F, 1.1F);
    glEnable(GL_DEPTH_TEST);
}

static void send_vertices(GLenum mode, int count) {
    glBegin(mode);
    for (int i = 0; i < count; i++) {
        float numbers[10];
        scene_fill(numbers, 6, -1, 1);
        scene_fill(numbers + 6, 4, 0, 1);
        glNormal3fv(numbers + 3);
        glColor4fv(numbers + 6);
        glTexCoord2fv(numbers + 4);
        glVertex3fv(numbers);
    }
    glEnd();
}

static void add_lights(void) {
    glEnable(GL_LIGHTING);
    glEnable(GL_NORMALIZE);
    glEnable(GL_COLOR_MATERIAL);
    glEnable(GL_LIGHT0);
    glEnable(GL_LIGHT1);
    glLightModeli(GL_LIGHT_MODEL_TWO_SIDE, GL_TRUE);
    glLightModeli(GL_LIGHT_MODEL_LOCAL_VIEWER, GL_TRUE);
    glLightfv(GL_LIGHT1, GL_POSITION, (const float[]){0.3F, 0.4F, 2, 1});
    glLightfv(GL_LIGHT1, GL_DIFFUSE, (const float[]){0.9F, 0.7F, 0.3F, 1});
    glLightfv(GL_LIGHT1, GL_SPECULAR, (const float[]){0.4F, 0.6F, 1, 1});
    glLightf(GL_LIGHT1, GL_SPOT_CUTOFF, 31.7F);
    glLightf(GL_LIGHT1, GL_SPOT_EXPONENT, 3.3F);
    glLightf(GL_LIGHT1, GL_QUADRATIC_ATTENUATION, 0.07F);
    glMaterialfv(GL_FRONT_AND_BACK, GL_SPECULAR, (const float[]){0.8F, 0.8F, 0.8F, 1});
    glMaterialf(GL_FRONT_AND_BACK, GL_SHININESS, 7.7F);
}

static void draw_lit(uint32_t fog) {
    look_at_origin();
    add_lights();
    glEnable(GL_FOG);
    glFogi(GL_FOG_MODE, (GLint)fog);
    glFogf(GL_FOG_DENSITY, 0.21F);
    glEnable(GL_CLIP_PLANE0);
    glClipPlane(GL_CLIP_PLANE0, (const double[]){0.3, -1, 0.2, 0.7});

    GLuint list = glGenLists(1);
    glNewList(list, GL_COMPILE_AND_EXECUTE);
    send_vertices(GL_QUADS, 60);
    glEndList();
    glRotatef(101.1F, 0, 0, 1);
    glCallList(list);
}

static void draw_textured(uint32_t generation) {
    uint8_t texels[IMAGE_SIDE * IMAGE_SIDE * 4];
    scene_fill_bytes(texels, sizeof texels);
    glTexParameteri(GL_TEXTURE_2D, GL_GENERATE_MIPMAP, GL_TRUE);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, IMAGE_SIDE, IMAGE_SIDE, 0, GL_RGBA, GL_UNSIGNED_BYTE,
                 texels);
    glEnable(GL_TEXTURE_2D);
    glEnable(GL_TEXTURE_GEN_S);
    glTexGeni(GL_S, GL_TEXTURE_GEN_MODE, (GLint)generation);
    glTexEnvi(GL_TEXTURE_ENV, GL_TEXTURE_ENV_MODE, GL_COMBINE);
    glTexEnvi(GL_TEXTURE_ENV, GL_COMBINE_RGB, GL_INTERPOLATE);
    glMatrixMode(GL_TEXTURE);
    glRotatef(12.3F, 0, 0, 1);

    look_at_origin();
    glEnable(GL_ALPHA_TEST);
    glAlphaFunc(GL_GREATER, 0.17F);
    send_vertices(GL_TRIANGLE_FAN, 30);
    glPointSize(7.3F);
    glPointParameterfv(GL_POINT_DISTANCE_ATTENUATION, (const float[]){0.3F, 0.1F, 0.05F});
    glEnable(GL_POINT_SMOOTH);
    send_vertices(GL_POINTS, 60);
}

static void draw_evaluated(uint32_t steps) {
    float points[4][4][3];
    for (int row = 0; row < 4; row++) {
        for (int column = 0; column < 4; column++) {
            points[row][column][0] = (float)column - 1.5F;
            points[row][column][1] = (float)row - 1.5F;
            points[row][column][2] = scene_between(-2, 2);
        }
    }
    look_at_origin();
    add_lights();
    /* A mesh's strips wind clockwise about its normals. */
    glFrontFace(GL_CW);
    glEnable(GL_AUTO_NORMAL);
    glEnable(GL_MAP2_VERTEX_3);
    glMap2f(GL_MAP2_VERTEX_3, 0, 1, 3, 4, 0, 1, 12, 4, &points[0][0][0]);
    glMapGrid2f((GLint)steps, 0, 1, (GLint)steps, 0, 1);
    glEvalMesh2(GL_FILL, 0, (GLint)steps, 0, (GLint)steps);
}

static void draw_pixels(uint32_t variant) {
    (void)variant;
    uint8_t bytes[IMAGE_SIDE * IMAGE_SIDE * 4];
    scene_fill_bytes(bytes, sizeof bytes);
    look_at_origin();
    add_lights();
    glDisable(GL_DEPTH_TEST);
    glRasterPos3f(0.1F, -0.2F, 0.3F);
    glBitmap(IMAGE_SIDE, IMAGE_SIDE, 3.3F, 7.7F, -60.4F, -30.2F, bytes);

    glPixelZoom(1.7F, 1.3F);
    glPixelTransferf(GL_RED_SCALE, 0.83F);
    glPixelTransferf(GL_GREEN_BIAS, 0.11F);
    glDrawPixels(IMAGE_SIDE, IMAGE_SIDE, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
    glWindowPos2f(90.3F, 20.6F);
    glCopyPixels(20, 10, 30, 30, GL_COLOR);
}

const scene legacy_scenes[] = {
    {"fixed_lighting", draw_lit, GL_EXP2, .color_format = SOFTGL_COLOR_RGBA32F},
    {"fixed_lighting_multisampled", draw_lit, GL_EXP, .samples = 4},
    {"fixed_sphere_map", draw_textured, GL_SPHERE_MAP, .color_format = SOFTGL_COLOR_RGBA32F},
    {"fixed_eye_linear", draw_textured, .variant = GL_EYE_LINEAR},
    {"fixed_evaluator", draw_evaluated, 19, .color_format = SOFTGL_COLOR_RGBA32F},
    {"fixed_pixels", draw_pixels, .color_format = SOFTGL_COLOR_RGBA32F},
    {0},
};

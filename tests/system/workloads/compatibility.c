/* The workloads of the compatibility profile. They undo their changes by hand, since a push onto a
 * stack of attributes may fail. */
#include "system/workloads/workloads.h"

static const float corners[][2] = {{-0.9F, -0.8F}, {0.9F, -0.7F}, {0.7F, 0.9F}, {-0.6F, 0.7F}};

/* The colour starts to vary only after the first vertex. */
static void give_quad(void) {
    glBegin(GL_QUADS);
    for (int i = 0; i < 4; i++) {
        glNormal3s(300, (GLshort)(7000 * i), 30000);
        glVertex2fv(corners[i]);
        glColor3ub((GLubyte)(60 * i), 77, 201);
    }
    glEnd();
    glColor3f(1, 1, 1);
}

static void draw_client_arrays(void) {
    glVertexPointer(2, GL_FLOAT, 0, corners);
    glEnableClientState(GL_VERTEX_ARRAY);
    glDrawElements(GL_QUADS, 4, GL_UNSIGNED_BYTE, (const GLubyte[]){3, 2, 1, 0});
    glDisableClientState(GL_VERTEX_ARRAY);
}

void test_draw_fixed_function(void) {
    glBindVertexArray(0);
    glPushAttrib(GL_ALL_ATTRIB_BITS);
    glPushClientAttrib(GL_CLIENT_ALL_ATTRIB_BITS);
    glPopClientAttrib();
    glPopAttrib();

    glRotated(17.3, 0.1, 0.2, 0.9);
    glEnable(GL_LIGHTING);
    glLightfv(GL_LIGHT0, GL_POSITION, (const GLfloat[]){0.3F, 0.1F, 0.7F, 0});
    glEnable(GL_LIGHT0);
    give_quad();
    glScalef(0.3F, 0.7F, 1);
    draw_client_arrays();
    test_note_picture();
    glDisable(GL_LIGHTING);
    glLoadIdentity();
}

void test_draw_lists(void) {
    static const float points[] = {-0.9F, -0.9F, 0, 0.1F, 1.9F, 0, 0.9F, -0.3F, 0};
    glBindVertexArray(0);
    GLuint lists = glGenLists(2);
    glNewList(lists, GL_COMPILE);
    for (int repeats = 0; repeats < 20; repeats++) {
        give_quad();
    }
    glTranslatef(0.1F, 0.3F, 0);
    glMultMatrixd((const GLdouble[16]){0.3, [5] = 0.7, [10] = 1, [15] = 1});
    draw_client_arrays();
    glPolygonStipple(test_noise());
    glMap1f(GL_MAP1_VERTEX_3, 0, 1, 3, 3, points);
    glEndList();

    glNewList(lists + 1, GL_COMPILE_AND_EXECUTE);
    glCallLists(1, GL_UNSIGNED_INT, &lists);
    glEndList();
    glCallList(lists + 1);
    glEnable(GL_MAP1_VERTEX_3);
    glMapGrid1f(7, 0, 1);
    glEvalMesh1(GL_LINE, 0, 7);
    test_note_picture();
    glDeleteLists(lists, 2);
    glLoadIdentity();
}

void test_draw_pixels(void) {
    uint8_t grey[16] = {0};
    glWindowPos2d(1.3, 2.7);
    glPixelTransferf(GL_RED_SCALE, 0.7F);
    glDrawPixels(9, 7, GL_RGBA, GL_UNSIGNED_SHORT, test_noise());
    glDrawPixels(4, 4, GL_STENCIL_INDEX, GL_UNSIGNED_BYTE, test_noise());
    GLuint texture = test_new_texture(GL_TEXTURE_2D);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE8, 4, 4, 0, GL_RGB, GL_BYTE, test_noise());
    glCopyTexImage2D(GL_TEXTURE_2D, 1, GL_INTENSITY8, 2, 3, 2, 2, 0);
    glPixelTransferf(GL_RED_SCALE, 1);
    glGetTexImage(GL_TEXTURE_2D, 0, GL_LUMINANCE, GL_UNSIGNED_BYTE, grey);
    test_note(grey, sizeof grey);
    glDeleteTextures(1, &texture);

    glBitmap(8, 8, 0.3F, 0.1F, 20.1F, 0, test_noise());
    glPixelZoom(1.7F, 0.9F);
    glEnable(GL_BLEND);
    glCopyPixels(0, 0, 12, 9, GL_COLOR);
    glDisable(GL_BLEND);
    glPixelZoom(1, 1);
    glAccum(GL_LOAD, 0.3F);
    glAccum(GL_RETURN, 2.1F);
    glReadPixels(2, 3, 4, 4, GL_LUMINANCE, GL_UNSIGNED_BYTE, grey);
    test_note(grey, sizeof grey);
    test_note_picture();
}

void test_select(void) {
    static _Thread_local GLuint hits[8];
    static _Thread_local GLfloat tokens[64];
    glSelectBuffer(8, hits);
    glRenderMode(GL_SELECT);
    glInitNames();
    glPushName(7);
    glRectf(-0.3F, -0.3F, 1.7F, 0.3F);
    GLint count = glRenderMode(GL_RENDER);
    test_note(hits, count == 1 ? 4 * sizeof *hits : 0);

    glFeedbackBuffer(64, GL_3D_COLOR, tokens);
    glRenderMode(GL_FEEDBACK);
    glRectf(-0.3F, -0.3F, 0.7F, 0.3F);
    count = glRenderMode(GL_RENDER);
    test_note(tokens, count > 0 ? count * sizeof *tokens : 0);

    GLfloat position[4];
    glRasterPos3d(0.1, 0.3, 0.7);
    glGetFloatv(GL_CURRENT_RASTER_POSITION, position);
    test_note(position, sizeof position);
}

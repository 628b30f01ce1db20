/* usage: PROGRAM MODEL.xml OUT.rgb
 * Has MuJoCo draw a model offscreen, with shadows, reflections and text, and prints the renderer.
 * It is built twice: for EGL's device platform, and with THROUGH_OSMESA. */
#include <mujoco/mujoco.h>

#include <stdbool.h>
#include <stdio.h>

#ifdef THROUGH_OSMESA
#include <GL/osmesa.h>
#else
#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <GL/gl.h>
#endif

enum {
    WIDTH = 640,
    HEIGHT = 480
};

static unsigned char pixels[HEIGHT][WIDTH][3];

#ifdef THROUGH_OSMESA
static bool open_context(void) {
    static float unused[HEIGHT][WIDTH][4];
    OSMesaContext context = OSMesaCreateContextExt(OSMESA_RGBA, 24, 8, 0, NULL);
    return OSMesaMakeCurrent(context, unused, GL_FLOAT, WIDTH, HEIGHT);
}
#else
static bool open_context(void) {
    PFNEGLQUERYDEVICESEXTPROC query_devices =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    EGLDeviceEXT devices[16];
    EGLint count = 0;
    if (!query_devices(16, devices, &count) || count == 0) {
        return false;
    }
    /* Mesa lists its software device after any GPUs. */
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[count - 1], NULL);
    const EGLint wishes[] = {EGL_SURFACE_TYPE, EGL_PBUFFER_BIT, EGL_RENDERABLE_TYPE,
                             EGL_OPENGL_BIT,   EGL_DEPTH_SIZE,  24,
                             EGL_NONE};
    EGLConfig config;
    return eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API) &&
           eglChooseConfig(display, wishes, &config, 1, &count) && count == 1 &&
           eglMakeCurrent(display, NULL, NULL, eglCreateContext(display, config, NULL, NULL));
}
#endif

static void draw(const mjModel *model, mjData *data) {
    static mjvScene scene;
    static mjrContext context;
    mjvCamera camera;
    mjvOption options;
    mjv_defaultFreeCamera(model, &camera);
    mjv_defaultOption(&options);
    mjv_makeScene(model, &scene, 1000);
    mjv_updateScene(model, data, &options, NULL, &camera, mjCAT_ALL, &scene);
    scene.flags[mjRND_SHADOW] = true;
    scene.flags[mjRND_REFLECTION] = true;

    mjrRect viewport = {0, 0, WIDTH, HEIGHT};
    mjr_makeContext(model, &context, mjFONTSCALE_150);
    mjr_setBuffer(mjFB_OFFSCREEN, &context);
    mjr_render(viewport, &scene, &context);
    mjr_overlay(mjFONT_NORMAL, mjGRID_TOPLEFT, viewport, "Model\nTime", "humanoid\n0.000",
                &context);
    mjr_readPixels(pixels[0][0], NULL, viewport, &context);
    mjr_freeContext(&context);
    mjv_freeScene(&scene);
}

int main(int argc, char **argv) {
    char problem[1000] = "there is no OpenGL context";
    mjModel *model =
        argc == 3 && open_context() ? mj_loadXML(argv[1], NULL, problem, sizeof problem) : NULL;
    if (!model) {
        fprintf(stderr, "%s\n", problem);
        return 1;
    }
    model->vis.global.offwidth = WIDTH;
    model->vis.global.offheight = HEIGHT;
    mjData *data = mj_makeData(model);
    mj_forward(model, data);
    draw(model, data);
    mj_deleteData(data);
    mj_deleteModel(model);

    printf("%s\n", glGetString(GL_RENDERER));
    FILE *file = fopen(argv[2], "wb");
    bool is_written = file && fwrite(pixels, sizeof pixels, 1, file) == 1 && fclose(file) == 0;
    return !is_written || glGetError() != GL_NO_ERROR;
}

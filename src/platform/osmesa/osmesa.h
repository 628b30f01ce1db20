/* The interface of Mesa's libOSMesa.so.8, which programs are built against. Only names, values and
 * signatures are here, so that softgl builds without Mesa's header. */
#pragma once

#include <softgl/gl.h>

enum {
    /* Formats. GL_RGBA and GL_RGB are the other two. */
    OSMESA_BGRA = 0x1,
    OSMESA_ARGB = 0x2,
    OSMESA_BGR = 0x4,
    OSMESA_RGB_565 = 0x5,

    OSMESA_ROW_LENGTH = 0x10,
    OSMESA_Y_UP = 0x11,

    OSMESA_WIDTH = 0x20,
    OSMESA_HEIGHT = 0x21,
    OSMESA_FORMAT = 0x22,
    OSMESA_TYPE = 0x23,
    OSMESA_MAX_WIDTH = 0x24,
    OSMESA_MAX_HEIGHT = 0x25,

    OSMESA_DEPTH_BITS = 0x30,
    OSMESA_STENCIL_BITS = 0x31,
    OSMESA_ACCUM_BITS = 0x32,
    OSMESA_PROFILE = 0x33,
    OSMESA_CORE_PROFILE = 0x34,
    OSMESA_COMPAT_PROFILE = 0x35,
    OSMESA_CONTEXT_MAJOR_VERSION = 0x36,
    OSMESA_CONTEXT_MINOR_VERSION = 0x37,
};

typedef struct osmesa_context osmesa_context;
typedef void osmesa_function(void);

#pragma GCC visibility push(default)

osmesa_context *OSMesaCreateContext(GLenum format, osmesa_context *share);
osmesa_context *OSMesaCreateContextExt(GLenum format, GLint depth_bits, GLint stencil_bits,
                                       GLint accumulation_bits, osmesa_context *share);
osmesa_context *OSMesaCreateContextAttribs(const int *attributes, osmesa_context *share);
void OSMesaDestroyContext(osmesa_context *context);
GLboolean OSMesaMakeCurrent(osmesa_context *context, void *buffer, GLenum type, GLsizei width,
                            GLsizei height);
osmesa_context *OSMesaGetCurrentContext(void);
void OSMesaPixelStore(GLint name, GLint value);
void OSMesaGetIntegerv(GLint name, GLint *value);
GLboolean OSMesaGetDepthBuffer(osmesa_context *context, GLint *width, GLint *height,
                               GLint *value_size, void **buffer);
GLboolean OSMesaGetColorBuffer(osmesa_context *context, GLint *width, GLint *height, GLint *format,
                               void **buffer);
osmesa_function *OSMesaGetProcAddress(const char *name);
void OSMesaColorClamp(GLboolean enable);
void OSMesaPostprocess(osmesa_context *context, const char *filter, unsigned strength);

#pragma GCC visibility pop

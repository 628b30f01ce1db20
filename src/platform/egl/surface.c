/* EGL 1.5, sections 3.5.2 and 3.5.6. */
#include "platform/egl/surface.h"

#include "platform/egl/config.h"

static bool read_attribute(egl_surface *surface, EGLint name, EGLint value) {
    switch (name) {
    case EGL_WIDTH:
        surface->width = value;
        return value >= 0 || egl_fail(EGL_BAD_PARAMETER);
    case EGL_HEIGHT:
        surface->height = value;
        return value >= 0 || egl_fail(EGL_BAD_PARAMETER);
    case EGL_LARGEST_PBUFFER:
        surface->is_largest = value != EGL_FALSE;
        return true;
    case EGL_GL_COLORSPACE:
        surface->colorspace = value;
        return value == EGL_GL_COLORSPACE_LINEAR || value == EGL_GL_COLORSPACE_SRGB ||
               egl_fail(EGL_BAD_ATTRIBUTE);
    case EGL_TEXTURE_FORMAT:
    case EGL_TEXTURE_TARGET:
        return value == EGL_NO_TEXTURE || egl_fail(EGL_BAD_ATTRIBUTE);
    case EGL_MIPMAP_TEXTURE:
        return value == EGL_FALSE || egl_fail(EGL_BAD_ATTRIBUTE);
    case EGL_VG_COLORSPACE:
        return value == EGL_VG_COLORSPACE_sRGB || egl_fail(EGL_BAD_MATCH);
    case EGL_VG_ALPHA_FORMAT:
        return value == EGL_VG_ALPHA_FORMAT_NONPRE || egl_fail(EGL_BAD_MATCH);
    default:
        return egl_fail(EGL_BAD_ATTRIBUTE);
    }
}

static bool try_allocate(egl_surface *surface) {
    bool is_srgb = surface->colorspace == EGL_GL_COLORSPACE_SRGB;
    return surface->width <= FORMAT_MAX_SIDE && surface->height <= FORMAT_MAX_SIDE &&
           platform_drawable_create(&surface->drawable, egl_config_format(surface->config, is_srgb),
                                    base_max(surface->width, 1), base_max(surface->height, 1),
                                    NULL);
}

static bool allocate(egl_surface *surface) {
    if (surface->is_largest) {
        surface->width = base_min(surface->width, FORMAT_MAX_SIDE);
        surface->height = base_min(surface->height, FORMAT_MAX_SIDE);
    }
    while (!try_allocate(surface)) {
        if (!surface->is_largest || surface->height <= 1) {
            return egl_fail(EGL_BAD_ALLOC);
        }
        surface->height /= 2;
    }
    return true;
}

static void free_surface(egl_object *object) {
    platform_drawable_free(&((egl_surface *)object)->drawable);
}

static EGLSurface create_pbuffer(egl_display *display, EGLint config, const EGLint *attributes) {
    egl_surface *surface = egl_add_object(display, EGL_KIND_SURFACE, sizeof *surface);
    if (!surface) {
        return EGL_NO_SURFACE;
    }
    surface->object.free_contents = free_surface;
    surface->config = config;
    surface->colorspace = EGL_GL_COLORSPACE_LINEAR;
    surface->swap_behavior = EGL_BUFFER_PRESERVED;

    bool is_good = true;
    for (; is_good && attributes && attributes[0] != EGL_NONE; attributes += 2) {
        is_good = read_attribute(surface, attributes[0], attributes[1]);
    }
    if (!is_good || !allocate(surface)) {
        egl_remove_object(display, &surface->object);
        return EGL_NO_SURFACE;
    }
    return surface->object.handle;
}

EGLSurface egl_create_pbuffer_surface(EGLDisplay display, EGLConfig config,
                                      const EGLint *attributes) {
    egl_display *owner = egl_enter(display);
    EGLint id = egl_find_config(owner, config);
    EGLSurface handle = id ? create_pbuffer(owner, id, attributes) : EGL_NO_SURFACE;
    egl_leave();
    return handle;
}

EGLBoolean egl_destroy_surface(EGLDisplay display, EGLSurface handle) {
    return egl_destroy_object(display, EGL_KIND_SURFACE, handle);
}

static bool query(const egl_surface *surface, EGLint name, EGLint *value) {
    const EGLint answers[][2] = {
        {EGL_CONFIG_ID, surface->config},
        {EGL_WIDTH, surface->width},
        {EGL_HEIGHT, surface->height},
        {EGL_LARGEST_PBUFFER, surface->is_largest},
        {EGL_GL_COLORSPACE, surface->colorspace},
        {EGL_SWAP_BEHAVIOR, surface->swap_behavior},
        {EGL_RENDER_BUFFER, EGL_BACK_BUFFER},
        {EGL_MULTISAMPLE_RESOLVE, EGL_MULTISAMPLE_RESOLVE_DEFAULT},
        {EGL_HORIZONTAL_RESOLUTION, EGL_UNKNOWN},
        {EGL_VERTICAL_RESOLUTION, EGL_UNKNOWN},
        {EGL_PIXEL_ASPECT_RATIO, EGL_UNKNOWN},
        {EGL_TEXTURE_FORMAT, EGL_NO_TEXTURE},
        {EGL_TEXTURE_TARGET, EGL_NO_TEXTURE},
        {EGL_MIPMAP_TEXTURE, EGL_FALSE},
        {EGL_MIPMAP_LEVEL, 0},
        {EGL_VG_COLORSPACE, EGL_VG_COLORSPACE_sRGB},
        {EGL_VG_ALPHA_FORMAT, EGL_VG_ALPHA_FORMAT_NONPRE},
    };
    for (size_t i = 0; i < BASE_COUNT(answers); i++) {
        if (answers[i][0] == name) {
            return egl_answer(value, answers[i][1]);
        }
    }
    return egl_fail(EGL_BAD_ATTRIBUTE);
}

EGLBoolean egl_query_surface(EGLDisplay display, EGLSurface handle, EGLint name, EGLint *value) {
    egl_surface *surface = egl_find_object(egl_enter(display), EGL_KIND_SURFACE, handle);
    if (surface) {
        query(surface, name, value);
    }
    return egl_leave();
}

static bool set_attribute(egl_surface *surface, EGLint name, EGLint value) {
    switch (name) {
    case EGL_SWAP_BEHAVIOR:
        if (value != EGL_BUFFER_PRESERVED && value != EGL_BUFFER_DESTROYED) {
            return egl_fail(EGL_BAD_PARAMETER);
        }
        surface->swap_behavior = value;
        return true;
    case EGL_MULTISAMPLE_RESOLVE:
        return value == EGL_MULTISAMPLE_RESOLVE_DEFAULT ||
               egl_fail(value == EGL_MULTISAMPLE_RESOLVE_BOX ? EGL_BAD_MATCH : EGL_BAD_PARAMETER);
    case EGL_MIPMAP_LEVEL:
        return egl_fail(EGL_BAD_PARAMETER);
    default:
        return egl_fail(EGL_BAD_ATTRIBUTE);
    }
}

EGLBoolean egl_surface_attrib(EGLDisplay display, EGLSurface handle, EGLint name, EGLint value) {
    egl_surface *surface = egl_find_object(egl_enter(display), EGL_KIND_SURFACE, handle);
    if (surface) {
        set_attribute(surface, name, value);
    }
    return egl_leave();
}

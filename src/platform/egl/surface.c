/* EGL 1.5, sections 3.5.1, 3.5.2 and 3.5.6. */
#include "platform/egl/surface.h"

#include "platform/egl/config.h"
#include "platform/egl/current.h"

static bool read_pbuffer_attribute(egl_surface *surface, EGLint name, EGLint value) {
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
    case EGL_TEXTURE_FORMAT:
    case EGL_TEXTURE_TARGET:
        return value == EGL_NO_TEXTURE || egl_fail(EGL_BAD_ATTRIBUTE);
    case EGL_MIPMAP_TEXTURE:
        return value == EGL_FALSE || egl_fail(EGL_BAD_ATTRIBUTE);
    default:
        return egl_fail(EGL_BAD_ATTRIBUTE);
    }
}

static bool read_attribute(egl_surface *surface, EGLint name, EGLint value) {
    switch (name) {
    case EGL_GL_COLORSPACE:
        surface->colorspace = value;
        return value == EGL_GL_COLORSPACE_LINEAR || value == EGL_GL_COLORSPACE_SRGB ||
               egl_fail(EGL_BAD_ATTRIBUTE);
    case EGL_RENDER_BUFFER:
        /* Only a wish: a context always draws to the back buffer. */
        surface->render_buffer = value;
        return (surface->native && (value == EGL_BACK_BUFFER || value == EGL_SINGLE_BUFFER)) ||
               egl_fail(EGL_BAD_ATTRIBUTE);
    case EGL_VG_COLORSPACE:
        return value == EGL_VG_COLORSPACE_sRGB || egl_fail(EGL_BAD_MATCH);
    case EGL_VG_ALPHA_FORMAT:
        return value == EGL_VG_ALPHA_FORMAT_NONPRE || egl_fail(EGL_BAD_MATCH);
    default:
        return surface->native ? egl_fail(EGL_BAD_ATTRIBUTE)
                               : read_pbuffer_attribute(surface, name, value);
    }
}

/* A failure changes nothing. */
static bool try_resize(egl_surface *surface, EGLint width, EGLint height) {
    bool is_srgb = surface->colorspace == EGL_GL_COLORSPACE_SRGB;
    gl_drawable drawable;
    if (width > FORMAT_MAX_SIDE || height > FORMAT_MAX_SIDE ||
        !platform_drawable_create(&drawable, egl_config_format(surface->config, is_srgb),
                                  base_max(width, 1), base_max(height, 1), NULL)) {
        return false;
    }
    platform_drawable_free(&surface->drawable);
    surface->drawable = drawable;
    surface->width = width;
    surface->height = height;
    return true;
}

bool egl_follow_window(egl_surface *surface) {
    EGLint width;
    EGLint height;
    if (!surface || !surface->window || !x11_window_size(surface->window, &width, &height)) {
        return false;
    }
    width = base_min(width, FORMAT_MAX_SIDE);
    height = base_min(height, FORMAT_MAX_SIDE);
    return (width != surface->width || height != surface->height) &&
           try_resize(surface, width, height);
}

static bool allocate_pbuffer(egl_surface *surface) {
    if (surface->is_largest) {
        surface->width = base_min(surface->width, FORMAT_MAX_SIDE);
        surface->height = base_min(surface->height, FORMAT_MAX_SIDE);
    }
    while (!try_resize(surface, surface->width, surface->height)) {
        if (!surface->is_largest || surface->height <= 1) {
            return egl_fail(EGL_BAD_ALLOC);
        }
        surface->height /= 2;
    }
    return true;
}

static bool open_window(egl_display *display, egl_surface *surface) {
    for (egl_object *other = display->objects; other; other = other->next) {
        if (other != &surface->object && other->kind == EGL_KIND_SURFACE &&
            ((egl_surface *)other)->native == surface->native) {
            return egl_fail(EGL_BAD_ALLOC);
        }
    }
    surface->window = x11_open_window(display->server, (uint32_t)surface->native);
    if (!surface->window) {
        return egl_fail(EGL_BAD_NATIVE_WINDOW);
    }
    return egl_follow_window(surface) || egl_fail(EGL_BAD_ALLOC);
}

/* A program may close its X connection once the handle is gone, though the surface is current. */
static void close_surface(egl_object *object) {
    egl_surface *surface = (egl_surface *)object;
    if (surface->window) {
        x11_close_window(surface->window);
    }
}

static void free_surface(egl_object *object) {
    egl_surface *surface = (egl_surface *)object;
    platform_drawable_free(&surface->drawable);
    if (surface->window) {
        x11_free_window(surface->window);
    }
}

/* A list of attributes in either of EGL's two forms. */
typedef struct attribute_list {
    const EGLint *narrow;
    const EGLAttrib *wide;
} attribute_list;

static EGLint item(attribute_list list, size_t index) {
    return list.narrow ? list.narrow[index] : list.wide ? (EGLint)list.wide[index] : EGL_NONE;
}

/* `native` is 0 for a pbuffer. */
static EGLSurface create(egl_display *display, EGLConfig config, uintptr_t native,
                         attribute_list attributes) {
    EGLint id = egl_find_config(display, config);
    egl_surface *surface = id ? egl_add_object(display, EGL_KIND_SURFACE, sizeof *surface) : NULL;
    if (!surface) {
        return EGL_NO_SURFACE;
    }
    surface->object.close = close_surface;
    surface->object.free_contents = free_surface;
    surface->config = id;
    surface->native = native;
    surface->colorspace = EGL_GL_COLORSPACE_LINEAR;
    surface->swap_behavior = EGL_BUFFER_PRESERVED;
    surface->render_buffer = EGL_BACK_BUFFER;

    bool is_good = true;
    for (size_t i = 0; is_good && item(attributes, i) != EGL_NONE; i += 2) {
        is_good = read_attribute(surface, item(attributes, i), item(attributes, i + 1));
    }
    if (!is_good || !(native ? open_window(display, surface) : allocate_pbuffer(surface))) {
        egl_remove_object(display, &surface->object);
        return EGL_NO_SURFACE;
    }
    return surface->object.handle;
}

EGLSurface egl_create_pbuffer_surface(EGLDisplay display, EGLConfig config,
                                      const EGLint *attributes) {
    EGLSurface handle =
        create(egl_enter(display), config, 0, (attribute_list){.narrow = attributes});
    egl_leave();
    return handle;
}

static EGLSurface create_window(egl_display *display, EGLConfig config, uintptr_t native,
                                attribute_list attributes) {
    if (!display || !display->server || !native) {
        egl_fail(EGL_BAD_NATIVE_WINDOW);
        return EGL_NO_SURFACE;
    }
    return create(display, config, native, attributes);
}

EGLSurface egl_create_window_surface(EGLDisplay display, EGLConfig config,
                                     EGLNativeWindowType window, const EGLint *attributes) {
    EGLSurface handle = create_window(egl_enter(display), config, (uintptr_t)window,
                                      (attribute_list){.narrow = attributes});
    egl_leave();
    return handle;
}

/* `window` points to an xcb_window_t, or to Xlib's Window. */
static EGLSurface create_platform_window(EGLDisplay display, EGLConfig config, void *window,
                                         attribute_list attributes) {
    egl_display *owner = egl_enter(display);
    uintptr_t native = 0;
    if (owner && owner->server && window) {
        native = owner->platform == EGL_PLATFORM_XCB_EXT ? *(uint32_t *)window
                                                         : *(unsigned long *)window;
    }
    EGLSurface handle = create_window(owner, config, native, attributes);
    egl_leave();
    return handle;
}

EGLSurface egl_create_platform_window_surface(EGLDisplay display, EGLConfig config, void *window,
                                              const EGLAttrib *attributes) {
    return create_platform_window(display, config, window, (attribute_list){.wide = attributes});
}

EGLSurface egl_create_platform_window_surface_ext(EGLDisplay display, EGLConfig config,
                                                  void *window, const EGLint *attributes) {
    return create_platform_window(display, config, window, (attribute_list){.narrow = attributes});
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
        {EGL_RENDER_BUFFER, surface->render_buffer},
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
        if (name == EGL_WIDTH || name == EGL_HEIGHT) {
            egl_update_size(surface);
        }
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

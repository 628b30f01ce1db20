/* Choosing follows EGL 1.5, section 3.4.1. */
#include "platform/egl/config.h"

enum {
    APIS = EGL_OPENGL_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT
};

typedef enum criterion {
    AT_LEAST,
    EXACT,
    MASK,
    IGNORED,
} criterion;

typedef struct attribute {
    EGLint name;
    criterion criterion;
    EGLint default_wish;
    EGLint value; /* Where it is the same in every config. */
} attribute;

static const attribute attributes[] = {
    {EGL_CONFIG_ID, EXACT, EGL_DONT_CARE, 0},
    {EGL_BUFFER_SIZE, AT_LEAST, 0, 0},
    {EGL_RED_SIZE, AT_LEAST, 0, 8},
    {EGL_GREEN_SIZE, AT_LEAST, 0, 8},
    {EGL_BLUE_SIZE, AT_LEAST, 0, 8},
    {EGL_ALPHA_SIZE, AT_LEAST, 0, 0},
    {EGL_LUMINANCE_SIZE, AT_LEAST, 0, 0},
    {EGL_ALPHA_MASK_SIZE, AT_LEAST, 0, 0},
    {EGL_DEPTH_SIZE, AT_LEAST, 0, 0},
    {EGL_STENCIL_SIZE, AT_LEAST, 0, 0},
    {EGL_SAMPLE_BUFFERS, AT_LEAST, 0, 0},
    {EGL_SAMPLES, AT_LEAST, 0, 0},
    {EGL_BIND_TO_TEXTURE_RGB, EXACT, EGL_DONT_CARE, EGL_FALSE},
    {EGL_BIND_TO_TEXTURE_RGBA, EXACT, EGL_DONT_CARE, EGL_FALSE},
    {EGL_COLOR_BUFFER_TYPE, EXACT, EGL_RGB_BUFFER, EGL_RGB_BUFFER},
    {EGL_CONFIG_CAVEAT, EXACT, EGL_DONT_CARE, EGL_NONE},
    {EGL_CONFORMANT, MASK, 0, APIS},
    {EGL_RENDERABLE_TYPE, MASK, EGL_OPENGL_ES_BIT, APIS},
    {EGL_SURFACE_TYPE, MASK, EGL_WINDOW_BIT, EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT},
    {EGL_LEVEL, EXACT, 0, 0},
    {EGL_MAX_PBUFFER_WIDTH, IGNORED, 0, FORMAT_MAX_SIDE},
    {EGL_MAX_PBUFFER_HEIGHT, IGNORED, 0, FORMAT_MAX_SIDE},
    {EGL_MAX_PBUFFER_PIXELS, IGNORED, 0, (FORMAT_MAX_SIDE * FORMAT_MAX_SIDE)},
    {EGL_MIN_SWAP_INTERVAL, EXACT, EGL_DONT_CARE, 0},
    {EGL_MAX_SWAP_INTERVAL, EXACT, EGL_DONT_CARE, 0},
    {EGL_NATIVE_RENDERABLE, EXACT, EGL_DONT_CARE, EGL_FALSE},
    {EGL_NATIVE_VISUAL_ID, IGNORED, 0, 0},
    {EGL_NATIVE_VISUAL_TYPE, IGNORED, 0, EGL_NONE},
    {EGL_MATCH_NATIVE_PIXMAP, EXACT, EGL_NONE, EGL_NONE},
    {EGL_TRANSPARENT_TYPE, EXACT, EGL_NONE, EGL_NONE},
    {EGL_TRANSPARENT_RED_VALUE, IGNORED, 0, 0},
    {EGL_TRANSPARENT_GREEN_VALUE, IGNORED, 0, 0},
    {EGL_TRANSPARENT_BLUE_VALUE, IGNORED, 0, 0},
};

static const struct {
    format_id format;
    EGLint depth_size, stencil_size;
} depths[] = {
    {FORMAT_NONE, 0, 0},     {FORMAT_DEPTH16, 16, 0},       {FORMAT_DEPTH24, 24, 0},
    {FORMAT_DEPTH24, 24, 8}, {FORMAT_DEPTH32_FLOAT, 32, 0},
};

/* Configs are numbered in the order that eglChooseConfig must give them: by buffer size, then
 * samples, then depth and stencil. The one rule before those prefers more bits in the channels that
 * were asked for, and asking for alpha, the only channel that varies, leaves no choice. */
enum {
    ATTRIBUTE_COUNT = BASE_COUNT(attributes),
    DEPTH_COUNT = BASE_COUNT(depths),
    CONFIG_COUNT = 4 * DEPTH_COUNT,
};

static int depth_row(EGLint config) {
    return (config - 1) % DEPTH_COUNT;
}

static bool is_multisampled(EGLint config) {
    return (config - 1) / DEPTH_COUNT % 2 == 1;
}

static bool has_alpha(EGLint config) {
    return config > 2 * DEPTH_COUNT;
}

static EGLint value_of(const egl_display *display, EGLint config, const attribute *row) {
    switch (row->name) {
    case EGL_CONFIG_ID:
        return config;
    case EGL_BUFFER_SIZE:
        return has_alpha(config) ? 32 : 24;
    case EGL_ALPHA_SIZE:
        return has_alpha(config) ? 8 : 0;
    case EGL_DEPTH_SIZE:
        return depths[depth_row(config)].depth_size;
    case EGL_STENCIL_SIZE:
        return depths[depth_row(config)].stencil_size;
    case EGL_SAMPLE_BUFFERS:
        return is_multisampled(config);
    case EGL_SAMPLES:
        return is_multisampled(config) ? FORMAT_MAX_SAMPLES : 0;
    case EGL_SURFACE_TYPE:
        return row->value | (display->server ? EGL_WINDOW_BIT : 0);
    case EGL_NATIVE_VISUAL_ID:
        return display->server ? (EGLint)x11_visual(display->server) : 0;
    case EGL_NATIVE_VISUAL_TYPE:
        return display->server ? X11_TRUE_COLOR : EGL_NONE;
    default:
        return row->value;
    }
}

EGLint egl_find_config(egl_display *display, EGLConfig handle) {
    uintptr_t config = (uintptr_t)handle;
    if (!display || config < 1 || config > CONFIG_COUNT) {
        egl_fail(EGL_BAD_CONFIG);
        return 0;
    }
    return (EGLint)config;
}

platform_pixel_format egl_config_format(EGLint config, bool is_srgb) {
    static const format_id colors[2][2] = {{FORMAT_RGBX8_UNORM, FORMAT_RGBX8_SRGB},
                                           {FORMAT_RGBA8_UNORM, FORMAT_RGBA8_SRGB}};
    return (platform_pixel_format){.color = colors[has_alpha(config)][is_srgb],
                                   .depth = depths[depth_row(config)].format,
                                   .has_stencil = depths[depth_row(config)].stencil_size > 0,
                                   .samples = is_multisampled(config) ? FORMAT_MAX_SAMPLES : 1};
}

static const attribute *find_attribute(EGLint name) {
    for (size_t i = 0; i < ATTRIBUTE_COUNT; i++) {
        if (attributes[i].name == name) {
            return &attributes[i];
        }
    }
    egl_fail(EGL_BAD_ATTRIBUTE);
    return NULL;
}

static bool is_valid_wish(const attribute *row, EGLint wish) {
    if (wish == EGL_DONT_CARE) {
        return row->name != EGL_LEVEL && row->name != EGL_MATCH_NATIVE_PIXMAP;
    }
    switch (row->name) {
    case EGL_BIND_TO_TEXTURE_RGB:
    case EGL_BIND_TO_TEXTURE_RGBA:
    case EGL_NATIVE_RENDERABLE:
        return wish == EGL_FALSE || wish == EGL_TRUE;
    case EGL_COLOR_BUFFER_TYPE:
        return wish == EGL_RGB_BUFFER || wish == EGL_LUMINANCE_BUFFER;
    case EGL_CONFIG_CAVEAT:
        return wish == EGL_NONE || wish == EGL_SLOW_CONFIG || wish == EGL_NON_CONFORMANT_CONFIG;
    case EGL_TRANSPARENT_TYPE:
        return wish == EGL_NONE || wish == EGL_TRANSPARENT_RGB;
    default:
        return row->criterion != AT_LEAST || wish >= 0;
    }
}

/* Gives a wish for each row of the table. */
static bool read_wishes(const EGLint *list, EGLint *wishes) {
    for (size_t i = 0; i < ATTRIBUTE_COUNT; i++) {
        wishes[i] = attributes[i].default_wish;
    }
    for (; list && list[0] != EGL_NONE; list += 2) {
        const attribute *row = find_attribute(list[0]);
        if (!row || !is_valid_wish(row, list[1])) {
            return egl_fail(EGL_BAD_ATTRIBUTE);
        }
        wishes[row - attributes] = list[1];
    }
    return true;
}

static bool grants(const attribute *row, EGLint value, EGLint wish) {
    switch (wish == EGL_DONT_CARE ? IGNORED : row->criterion) {
    case AT_LEAST:
        return value >= wish;
    case EXACT:
        return value == wish;
    case MASK:
        return (value & wish) == wish;
    default:
        return true;
    }
}

static bool matches(const egl_display *display, EGLint config, const EGLint *wishes) {
    /* A wish for the first row, the ID, overrides the others. */
    size_t count = wishes[0] == EGL_DONT_CARE ? ATTRIBUTE_COUNT : 1;
    for (size_t i = 0; i < count; i++) {
        if (!grants(&attributes[i], value_of(display, config, &attributes[i]), wishes[i])) {
            return false;
        }
    }
    return true;
}

/* With no wishes, lists every config. With no `configs`, only counts. */
static void list_configs(const egl_display *display, const EGLint *wishes, EGLConfig *configs,
                         EGLint room, EGLint *count) {
    if (!egl_answer(count, 0)) {
        return;
    }
    for (EGLint config = 1; config <= CONFIG_COUNT && (!configs || *count < room); config++) {
        if (!wishes || matches(display, config, wishes)) {
            if (configs) {
                configs[*count] = (EGLConfig)(uintptr_t)config;
            }
            ++*count;
        }
    }
}

EGLBoolean egl_get_configs(EGLDisplay display, EGLConfig *configs, EGLint room, EGLint *count) {
    if (egl_enter(display)) {
        list_configs(display, NULL, configs, room, count);
    }
    return egl_leave();
}

EGLBoolean egl_choose_config(EGLDisplay display, const EGLint *wishes, EGLConfig *configs,
                             EGLint room, EGLint *count) {
    EGLint by_row[ATTRIBUTE_COUNT];
    if (egl_enter(display) && read_wishes(wishes, by_row)) {
        list_configs(display, by_row, configs, room, count);
    }
    return egl_leave();
}

EGLBoolean egl_get_config_attrib(EGLDisplay display, EGLConfig handle, EGLint name, EGLint *value) {
    EGLint config = egl_find_config(egl_enter(display), handle);
    const attribute *row = find_attribute(name);
    if (name == EGL_MATCH_NATIVE_PIXMAP) {
        egl_fail(EGL_BAD_ATTRIBUTE);
    } else if (config && row) {
        egl_answer(value, value_of(display, config, row));
    }
    return egl_leave();
}

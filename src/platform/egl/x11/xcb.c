/* A picture goes to a local server in shared memory, and to any other down the connection.
 *
 * Every request is a checked one whose answer is read or discarded here. Otherwise an error about a
 * window that has gone would reach the program's Xlib handler, which by default exits. */
#include "platform/egl/x11.h"

#include <dlfcn.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>
#include <xcb/shm.h>
#include <xcb/xcb.h>

/* clang-format off */
#define CORE_FUNCTIONS(ROW) \
    ROW(connect) ROW(disconnect) ROW(connection_has_error) ROW(get_file_descriptor) ROW(get_setup) \
    ROW(get_maximum_request_length) ROW(get_extension_data) ROW(generate_id) ROW(request_check) \
    ROW(discard_reply) ROW(setup_roots_iterator) ROW(screen_next) ROW(depth_next) \
    ROW(screen_allowed_depths_iterator) ROW(depth_visuals) ROW(setup_pixmap_formats) \
    ROW(get_geometry) ROW(get_geometry_reply) ROW(get_window_attributes) \
    ROW(get_window_attributes_reply) ROW(create_gc_checked) ROW(free_gc_checked) \
    ROW(put_image_checked)
#define SHARING_FUNCTIONS(ROW) \
    ROW(shm_query_version) ROW(shm_query_version_reply) ROW(shm_attach_fd_checked) \
    ROW(shm_detach_checked) ROW(shm_put_image_checked)
/* clang-format on */

#define DECLARE(name) __typeof__(xcb_##name) *name; /* NOLINT(bugprone-macro-parentheses) */
#define LOAD(name) is_whole &= (xcb.name = dlsym(library, "xcb_" #name)) != NULL;

static struct {
    CORE_FUNCTIONS(DECLARE)
    SHARING_FUNCTIONS(DECLARE)
} xcb;

struct x11_server {
    xcb_connection_t *connection;
    bool owns_connection, shares_memory;
    uint32_t visual;
};

struct x11_window {
    x11_server *server;
    xcb_window_t id;
    xcb_gcontext_t graphics;
    uint8_t depth;
    int32_t width, height;
    render_rows rows;
    uint8_t *pixels; /* A mapping of `size` bytes, from the top row down. */
    size_t size;
    xcb_shm_seg_t segment; /* 0 if the server does not share the mapping. */
};

static bool load_core(void) {
    void *library = dlopen("libxcb.so.1", RTLD_NOW);
    bool is_whole = library != NULL;
    if (library) {
        CORE_FUNCTIONS(LOAD)
    }
    return is_whole;
}

/* Returns the extension's key, or NULL. */
static xcb_extension_t *load_sharing(void) {
    void *library = dlopen("libxcb-shm.so.0", RTLD_NOW);
    bool is_whole = library != NULL;
    if (library) {
        SHARING_FUNCTIONS(LOAD)
    }
    return is_whole ? dlsym(library, "xcb_shm_id") : NULL;
}

static xcb_connection_t *connection_of_xlib(void *display, int *default_screen) {
    void *library = dlopen("libX11-xcb.so.1", RTLD_NOW);
    void *xlib = dlopen("libX11.so.6", RTLD_NOW);
    xcb_connection_t *(*get_connection)(void *) =
        library ? dlsym(library, "XGetXCBConnection") : NULL;
    int (*get_screen)(void *) = xlib ? dlsym(xlib, "XDefaultScreen") : NULL;
    if (!get_connection || !get_screen) {
        return NULL;
    }
    *default_screen = get_screen(display);
    return get_connection(display);
}

/* Sharing sends a file descriptor, which needs MIT-SHM 1.2 and would break any but a Unix socket.
 */
static bool can_share_memory(xcb_connection_t *connection) {
    struct sockaddr_storage address = {0};
    socklen_t length = sizeof address;
    getsockname(xcb.get_file_descriptor(connection), (struct sockaddr *)&address, &length);
    xcb_extension_t *key = address.ss_family == AF_UNIX ? load_sharing() : NULL;
    const xcb_query_extension_reply_t *extension =
        key ? xcb.get_extension_data(connection, key) : NULL;
    if (!extension || !extension->present) {
        return false;
    }
    xcb_shm_query_version_reply_t *version =
        xcb.shm_query_version_reply(connection, xcb.shm_query_version(connection), NULL);
    bool is_recent = version && (version->major_version > 1 || version->minor_version >= 2);
    base_free_foreign(version);
    return is_recent;
}

static uint32_t root_visual(xcb_connection_t *connection, int screen) {
    xcb_screen_iterator_t screens = xcb.setup_roots_iterator(xcb.get_setup(connection));
    for (; screen > 0 && screens.rem > 0; screen--) {
        xcb.screen_next(&screens);
    }
    return screens.rem > 0 ? screens.data->root_visual : 0;
}

x11_server *x11_open_server(void *native, bool is_xlib, int screen) {
    const char *name = getenv("DISPLAY");
    bool may_exist = native || (name && *name);
    x11_server *server = may_exist && load_core() ? base_allocate(sizeof *server) : NULL;
    if (!server) {
        return NULL;
    }
    int default_screen = 0;
    server->owns_connection = native == NULL;
    server->connection = !native   ? xcb.connect(NULL, &default_screen)
                         : is_xlib ? connection_of_xlib(native, &default_screen)
                                   : native;
    if (server->connection && !xcb.connection_has_error(server->connection)) {
        server->visual = root_visual(server->connection, screen < 0 ? default_screen : screen);
    }
    if (!server->visual) {
        x11_close_server(server);
        return NULL;
    }
    server->shares_memory = can_share_memory(server->connection);
    return server;
}

void x11_close_server(x11_server *server) {
    if (server->owns_connection) {
        xcb.disconnect(server->connection);
    }
    base_free(server);
}

uint32_t x11_visual(const x11_server *server) {
    return server->visual;
}

static const xcb_visualtype_t *find_visual(const xcb_setup_t *setup, xcb_visualid_t id,
                                           uint8_t *depth) {
    for (xcb_screen_iterator_t screens = xcb.setup_roots_iterator(setup); screens.rem > 0;
         xcb.screen_next(&screens)) {
        for (xcb_depth_iterator_t depths = xcb.screen_allowed_depths_iterator(screens.data);
             depths.rem > 0; xcb.depth_next(&depths)) {
            const xcb_visualtype_t *visuals = xcb.depth_visuals(depths.data);
            for (int i = 0; i < depths.data->visuals_len; i++) {
                if (visuals[i].visual_id == id) {
                    *depth = depths.data->depth;
                    return &visuals[i];
                }
            }
        }
    }
    return NULL;
}

/* 0 unless the server stores this depth in 2 or 4 bytes, with rows padded to 4. */
static uint8_t pixel_size(const xcb_setup_t *setup, uint8_t depth) {
    const xcb_format_t *formats = xcb.setup_pixmap_formats(setup);
    for (int i = 0; i < setup->pixmap_formats_len; i++) {
        bool is_usable = (formats[i].bits_per_pixel == 16 || formats[i].bits_per_pixel == 32) &&
                         formats[i].scanline_pad == 32;
        if (formats[i].depth == depth && is_usable) {
            return formats[i].bits_per_pixel / 8;
        }
    }
    return 0;
}

static bool describe_pixels(x11_window *window, xcb_visualid_t id) {
    const xcb_setup_t *setup = xcb.get_setup(window->server->connection);
    const xcb_visualtype_t *visual = find_visual(setup, id, &window->depth);
    format_layout *layout = &window->rows.layout;
    layout->size = visual ? pixel_size(setup, window->depth) : 0;
    if (!visual || !layout->size || visual->_class < XCB_VISUAL_CLASS_TRUE_COLOR) {
        return false;
    }
    uint32_t colors = visual->red_mask | visual->green_mask | visual->blue_mask;
    uint32_t masks[] = {visual->red_mask, visual->green_mask, visual->blue_mask,
                        window->depth == 32 ? ~colors : 0};
    for (size_t i = 0; i < BASE_COUNT(masks) && masks[i]; i++) {
        layout->channels[i] = (format_channel){FORMAT_UNORM, (uint8_t)__builtin_popcount(masks[i]),
                                               (uint8_t)__builtin_ctz(masks[i])};
    }
    window->rows.swapped_size =
        setup->image_byte_order == XCB_IMAGE_ORDER_MSB_FIRST ? layout->size : 0;
    return true;
}

static bool succeeds(const x11_window *window, xcb_void_cookie_t request) {
    xcb_generic_error_t *error = xcb.request_check(window->server->connection, request);
    bool has_succeeded = error == NULL;
    base_free_foreign(error);
    return has_succeeded;
}

static void send_unheeded(const x11_window *window, xcb_void_cookie_t request) {
    xcb.discard_reply(window->server->connection, request.sequence);
}

static bool adopt(x11_window *window) {
    xcb_connection_t *connection = window->server->connection;
    xcb_get_window_attributes_reply_t *attributes = xcb.get_window_attributes_reply(
        connection, xcb.get_window_attributes(connection, window->id), NULL);
    bool is_usable = attributes && describe_pixels(window, attributes->visual);
    base_free_foreign(attributes);
    if (!is_usable) {
        return false;
    }
    window->graphics = xcb.generate_id(connection);
    return succeeds(window,
                    xcb.create_gc_checked(connection, window->graphics, window->id, 0, NULL));
}

x11_window *x11_open_window(x11_server *server, uint32_t id) {
    x11_window *window = base_allocate(sizeof *window);
    if (!window) {
        return NULL;
    }
    window->server = server;
    window->id = id;
    if (!adopt(window)) {
        base_free(window);
        return NULL;
    }
    return window;
}

static void detach(x11_window *window) {
    if (window->segment) {
        send_unheeded(window, xcb.shm_detach_checked(window->server->connection, window->segment));
        window->segment = 0;
    }
}

static void unmap(x11_window *window) {
    if (window->pixels) {
        munmap(window->pixels, window->size);
        window->pixels = NULL;
    }
}

void x11_close_window(x11_window *window) {
    detach(window);
    succeeds(window, xcb.free_gc_checked(window->server->connection, window->graphics));
    window->server = NULL;
}

void x11_free_window(x11_window *window) {
    unmap(window);
    base_free(window);
}

bool x11_window_size(x11_window *window, int32_t *width, int32_t *height) {
    if (!window->server) {
        return false;
    }
    xcb_connection_t *connection = window->server->connection;
    xcb_get_geometry_reply_t *geometry =
        xcb.get_geometry_reply(connection, xcb.get_geometry(connection, window->id), NULL);
    if (!geometry) {
        return false;
    }
    *width = geometry->width;
    *height = geometry->height;
    base_free_foreign(geometry);
    return true;
}

/* -1 if memory cannot be shared. */
static int create_shared_file(const x11_window *window) {
    int file = window->server->shares_memory ? memfd_create("softgl", MFD_CLOEXEC) : -1;
    if (file >= 0 && ftruncate(file, (off_t)window->size) != 0) {
        close(file);
        return -1;
    }
    return file;
}

static void map(x11_window *window) {
    int file = create_shared_file(window);
    void *pixels = mmap(NULL, window->size, PROT_READ | PROT_WRITE,
                        file < 0 ? MAP_PRIVATE | MAP_ANONYMOUS : MAP_SHARED, file, 0);
    window->pixels = pixels == MAP_FAILED ? NULL : pixels;
    if (file >= 0) {
        /* XCB closes the file. */
        xcb_connection_t *connection = window->server->connection;
        xcb_shm_seg_t segment = xcb.generate_id(connection);
        bool is_attached =
            succeeds(window, xcb.shm_attach_fd_checked(connection, segment, file, true));
        window->segment = is_attached ? segment : 0;
    }
}

const render_rows *x11_rows(x11_window *window, int32_t width, int32_t height) {
    if (window->pixels && width == window->width && height == window->height) {
        return &window->rows;
    }
    detach(window);
    unmap(window);
    size_t stride = base_align((size_t)width * window->rows.layout.size, 4);
    window->width = width;
    window->height = height;
    window->size = stride * height;
    map(window);
    if (!window->pixels) {
        return NULL;
    }
    window->rows.first = window->pixels + window->size - stride;
    window->rows.stride = -(ptrdiff_t)stride;
    return &window->rows;
}

/* In bands, since the length of a request is limited. */
static void send_pixels(const x11_window *window) {
    xcb_connection_t *connection = window->server->connection;
    size_t stride = window->size / window->height;
    size_t room = base_min_size(xcb.get_maximum_request_length(connection) * (size_t)2, 1 << 20);
    int32_t band = base_max((int32_t)(room / stride), 1);
    for (int32_t y = 0; y < window->height; y += band) {
        int32_t rows = base_min(band, window->height - y);
        send_unheeded(
            window, xcb.put_image_checked(connection, XCB_IMAGE_FORMAT_Z_PIXMAP, window->id,
                                          window->graphics, (uint16_t)window->width, (uint16_t)rows,
                                          0, (int16_t)y, 0, window->depth,
                                          (uint32_t)(rows * stride), window->pixels + y * stride));
    }
}

void x11_show(x11_window *window) {
    if (!window->segment) {
        send_pixels(window);
        return;
    }
    uint16_t width = (uint16_t)window->width;
    uint16_t height = (uint16_t)window->height;
    send_unheeded(
        window, xcb.shm_put_image_checked(window->server->connection, window->id, window->graphics,
                                          width, height, 0, 0, width, height, 0, 0, window->depth,
                                          XCB_IMAGE_FORMAT_Z_PIXMAP, false, window->segment, 0));
}

/* Stands in for xcb.c in a build without XCB's headers: no server opens, so nothing else is called.
 */
#include "platform/egl/x11.h"

#define UNUSED __attribute__((unused))

x11_server *x11_open_server(UNUSED void *native, UNUSED bool is_xlib, UNUSED int screen) {
    return NULL;
}

void x11_close_server(UNUSED x11_server *server) {
}

uint32_t x11_visual(UNUSED const x11_server *server) {
    return 0;
}

x11_window *x11_open_window(UNUSED x11_server *server, UNUSED uint32_t id) {
    return NULL;
}

void x11_close_window(UNUSED x11_window *window) {
}

void x11_free_window(UNUSED x11_window *window) {
}

bool x11_window_size(UNUSED x11_window *window, UNUSED int32_t *width, UNUSED int32_t *height) {
    return false;
}

const render_rows *x11_rows(UNUSED x11_window *window, UNUSED int32_t width,
                            UNUSED int32_t height) {
    return NULL;
}

void x11_show(UNUSED x11_window *window) {
}

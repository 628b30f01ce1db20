/* X11 servers and windows, through XCB. The X libraries are loaded when they are first needed, so
 * the EGL library works on a machine that has none. Every call needs the EGL lock. */
#pragma once

#include "gl/drawable.h"

enum {
    X11_TRUE_COLOR = 4 /* The class of visual. */
};

typedef struct x11_server x11_server;
typedef struct x11_window x11_window;

/* `native` is an Xlib Display or an XCB connection, or NULL to connect to $DISPLAY. A negative
 * screen is the default one. NULL if there is no such server or screen, or no X libraries. */
x11_server *x11_open_server(void *native, bool is_xlib, int screen);
/* Its windows must be closed first. */
void x11_close_server(x11_server *server);
/* The TrueColor visual that windows should have. */
uint32_t x11_visual(const x11_server *server);

/* NULL unless `id` is a window with a TrueColor visual of 16 or 32 bits a pixel. */
x11_window *x11_open_window(x11_server *server, uint32_t id);
/* After this the server is never used again, but the rows stay until x11_free_window. */
void x11_close_window(x11_window *window);
void x11_free_window(x11_window *window);

/* Waits for the server to answer, and so to finish with the rows. False once the window is gone. */
bool x11_window_size(x11_window *window, int32_t *width, int32_t *height);

/* Where to put a picture of this size for x11_show. NULL when memory runs out. */
const render_rows *x11_rows(x11_window *window, int32_t width, int32_t height);
void x11_show(x11_window *window);

/* Text, on a sheet of LABEL_SHEET_WIDTH by LABEL_SHEET_HEIGHT units whose y runs down. */
#pragma once

enum {
    LABEL_SHEET_WIDTH = 1280,
    LABEL_SHEET_HEIGHT = 720,
};

/* Call once the context is current. */
void label_load_font(void);

/* Draws ASCII text centred on a point. It leaves its own program and vertex array bound. */
void label_draw(const char *text, float x, float y, float size, const float color[3]);

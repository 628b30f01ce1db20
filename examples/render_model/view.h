/* Frames, lights and draws one model. A context must be current. */
#pragma once

#include "common/stage.h"

typedef struct view {
    float angle, elevation; /* Where the eye is, in degrees. */
    bool is_z_up;
} view;

/* Takes the value of the option -a, -e or -u. */
void view_read_option(view *chosen, int letter, const char *value);

void view_load(const char *path, const view *chosen, const picture *output);

/* A stage that the model fills. */
stage view_close(const view *chosen, const picture *output);
/* A stage that holds the model from every angle, at one distance. */
stage view_steady(const view *chosen, const picture *output);

void view_draw(const stage *scene, const picture *output);

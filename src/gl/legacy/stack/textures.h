/* The part of GL_TEXTURE_BIT that is in objects: every unit's textures, and their parameters. Use
 * these under the share group's lock. */
#pragma once

#include "gl/entry/prototypes.h"

typedef struct gl_saved_textures gl_saved_textures;

/* NULL when memory runs out. */
gl_saved_textures *gl_textures_save(gl_context *context);
/* The default texture takes the place of any that has been deleted since. */
void gl_textures_restore(gl_context *context, const gl_saved_textures *saved);
/* Takes NULL too. */
void gl_saved_textures_free(gl_saved_textures *saved);

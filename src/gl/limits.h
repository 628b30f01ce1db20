/* The limits that are this folder's to choose. The renderer and the compiler have their own. */
#pragma once

#include "ir/shader.h"

enum {
    GL_LIMIT_TEXTURE_UNITS = IR_MAX_SAMPLERS * IR_STAGE_COUNT,
    GL_LIMIT_BLOCK_BINDINGS = IR_MAX_UNIFORM_BLOCKS * IR_STAGE_COUNT,
    GL_LIMIT_BLOCK_ALIGNMENT = 16,
    GL_LIMIT_VIEWPORT_SIDE = 16384,
    GL_LIMIT_LABEL_LENGTH = 256,
    GL_LIMIT_MESSAGE_LENGTH = 1024,
    GL_LIMIT_LOGGED_MESSAGES = 64,
    GL_LIMIT_DEBUG_GROUPS = 64,
};

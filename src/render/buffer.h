/* The contents of a buffer object.
 *
 * A buffer is a stable handle to storage. Recorded draws hold the storage, so a write can give the
 * handle fresh storage and leave them the old. Contexts on several threads may share a buffer. */
#pragma once

#include "render/context.h"

/* Routines address a buffer with 31 bits. */
#define RENDER_MAX_BUFFER_SIZE ((size_t)0x7fff0000)

typedef struct render_buffer render_buffer;

/* A new buffer has no bytes. */
render_buffer *render_buffer_create(void);
/* Recorded draws are not disturbed. */
void render_buffer_destroy(render_buffer *buffer);
size_t render_buffer_size(const render_buffer *buffer);

/* Replaces the contents with a copy of `bytes`, or with zeros. Failure changes nothing. */
bool render_buffer_define(render_context *context, render_buffer *buffer, size_t size,
                          const void *bytes);

/* While a buffer is pinned, as for a persistent mapping, its storage stays where it is: a write
 * waits for the draws that use it. */
void render_buffer_pin(render_buffer *buffer, bool is_pinned);

typedef enum render_access {
    RENDER_READ,
    RENDER_WRITE,          /* And read. Recorded draws keep the old contents. */
    RENDER_OVERWRITE,      /* The same, and the caller needs none of the old contents. */
    RENDER_UNSYNCHRONISED, /* The caller keeps clear of what recorded draws use. */
} render_access;

/* Returns the first byte, and never fails. The pointer is good until the buffer is next defined,
 * or accessed to write. */
uint8_t *render_buffer_access(render_context *context, render_buffer *buffer, render_access access);

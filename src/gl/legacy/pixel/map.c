/* The pixel maps (compatibility 3.7.3). Every entry is kept as a float. */
#include "gl/legacy/pixel/transfer.h"

#include "format/number.h"
#include "gl/context.h"
#include "gl/legacy/pixel/memory.h"

#include <math.h>

static bool check_map(gl_context *context, GLenum name) {
    return gl_check_choice(context, "map", name, GL_PIXEL_MAP_I_TO_I, GL_PIXEL_MAP_A_TO_A);
}

static bool gives_indices(GLenum name) {
    return name == GL_PIXEL_MAP_I_TO_I || name == GL_PIXEL_MAP_S_TO_S;
}

/* An integer entry is a whole index, or a normalised colour. */
static format_layout entry_layout(GLenum name, GLenum type) {
    format_number integer = gives_indices(name) ? FORMAT_USCALED : FORMAT_UNORM;
    return format_array(type == GL_FLOAT ? FORMAT_FLOAT : integer,
                        type == GL_UNSIGNED_SHORT ? 16 : 32, 1);
}

static bool check_size(gl_context *context, GLenum name, GLsizei size) {
    bool takes_indices = name <= GL_PIXEL_MAP_I_TO_A;
    return (size >= 1 && size <= GL_LIMIT_PIXEL_MAP && !(takes_indices && (size & (size - 1)))) ||
           gl_fail(context, BAD_PIXEL_MAP_SIZE, size, GL_LIMIT_PIXEL_MAP);
}

static void set_map(gl_context *context, GLenum name, GLsizei size, GLenum type,
                    const void *values) {
    format_layout layout = entry_layout(name, type);
    void *entries;
    if (!check_map(context, name) || !check_size(context, name, size) ||
        !gl_locate_table(context, GL_DIRECTION_UNPACK, (gl_client_memory){.pointer = values}, size,
                         layout.size, &entries) ||
        !gl_check_pointer(context, "values", entries)) {
        return;
    }

    gl_pixel_map *map = &context->legacy.pixel.maps[name - GL_PIXEL_MAP_I_TO_I];
    map->last = (uint32_t)size - 1;
    for (size_t i = 0; i <= map->last; i++) {
        format_color entry;
        format_unpack(&layout, (const uint8_t *)entries + i * layout.size, &entry);
        float value =
            name == GL_PIXEL_MAP_S_TO_S ? floorf(entry.floats[0] + 0.5F) : entry.floats[0];
        map->values[i] = gives_indices(name) ? value : format_clamp(value, 0, 1);
    }
}

static void get_map(gl_context *context, GLenum name, GLenum type, gl_client_memory memory) {
    if (!check_map(context, name)) {
        return;
    }
    const gl_pixel_map *map = gl_pixel_map_of(&context->legacy.pixel, name);
    format_layout layout = entry_layout(name, type);
    void *entries;
    if (!gl_locate_table(context, GL_DIRECTION_PACK, memory, map->last + 1, layout.size,
                         &entries)) {
        return;
    }
    for (size_t i = 0; i <= map->last; i++) {
        format_color entry = {.floats = {map->values[i]}};
        format_pack(&layout, &entry, (uint8_t *)entries + i * layout.size);
    }
}

bool gl_get_pixel_map_size(gl_context *context, GLenum name, GLuint index, gl_value *value) {
    (void)index;
    value->integers[0] = context->legacy.pixel.maps[name - GL_PIXEL_MAP_I_TO_I_SIZE].last + 1;
    return true;
}

void gl_pixel_mapfv(gl_context *context, GLenum map, GLsizei mapsize, const GLfloat *values) {
    set_map(context, map, mapsize, GL_FLOAT, values);
}

void gl_get_pixel_mapfv(gl_context *context, GLenum map, GLfloat *values) {
    get_map(context, map, GL_FLOAT, (gl_client_memory){.pointer = values});
}

void gl_getn_pixel_mapfv_arb(gl_context *context, GLenum map, GLsizei bufSize, GLfloat *values) {
    get_map(context, map, GL_FLOAT, (gl_client_memory){values, true, bufSize});
}

void gl_pixel_mapuiv(gl_context *context, GLenum map, GLsizei mapsize, const GLuint *values) {
    set_map(context, map, mapsize, GL_UNSIGNED_INT, values);
}

void gl_get_pixel_mapuiv(gl_context *context, GLenum map, GLuint *values) {
    get_map(context, map, GL_UNSIGNED_INT, (gl_client_memory){.pointer = values});
}

void gl_getn_pixel_mapuiv_arb(gl_context *context, GLenum map, GLsizei bufSize, GLuint *values) {
    get_map(context, map, GL_UNSIGNED_INT, (gl_client_memory){values, true, bufSize});
}

void gl_pixel_mapusv(gl_context *context, GLenum map, GLsizei mapsize, const GLushort *values) {
    set_map(context, map, mapsize, GL_UNSIGNED_SHORT, values);
}

void gl_get_pixel_mapusv(gl_context *context, GLenum map, GLushort *values) {
    get_map(context, map, GL_UNSIGNED_SHORT, (gl_client_memory){.pointer = values});
}

void gl_getn_pixel_mapusv_arb(gl_context *context, GLenum map, GLsizei bufSize, GLushort *values) {
    get_map(context, map, GL_UNSIGNED_SHORT, (gl_client_memory){values, true, bufSize});
}

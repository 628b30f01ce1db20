/* How much of the caller's memory the specification lets a call touch, in the current context.
 *
 * This is worked out apart from the library's own code, since it is what that code is checked
 * against. Pixels and indices are counted in bytes, and the rest in elements. A call that is in
 * error for its sizes or types gets nothing. */
#pragma once

#include "fuzz/calls/table.h"
#include "gl/context.h"

/* NULL if none is current. State is read from here where a query could fail or be recorded. */
gl_context *extent_context(void);
bool extent_is_offset(table_buffer buffer);

int64_t extent_of_type(int64_t type);

/* `depth` is negative where there are fewer than three dimensions. */
int64_t extent_of_pixels(table_buffer buffer, int64_t width, int64_t height, int64_t depth,
                         int64_t format, int64_t type);
int64_t extent_of_blocks(table_buffer buffer, int64_t width, int64_t height, int64_t depth,
                         int64_t size);
int64_t extent_of_bits(table_buffer buffer, int64_t width, int64_t height);
int64_t extent_of_level(int64_t target, int64_t level, int64_t format, int64_t type);
int64_t extent_of_compressed_level(int64_t target, int64_t level);

int64_t extent_of_parameter(int64_t name);
int64_t extent_of_map(int64_t target, int64_t u_stride, int64_t u_order, int64_t v_stride,
                      int64_t v_order);
int64_t extent_of_map_query(int64_t target, int64_t query);
int64_t extent_of_pixel_map(int64_t map);
int64_t extent_of_uniform(int64_t program, int64_t location);
int64_t extent_of_block_query(int64_t program, int64_t index, int64_t name);
int64_t extent_of_counter_query(int64_t program, int64_t index, int64_t name);
int64_t extent_of_subroutine_query(int64_t program, int64_t stage, int64_t index, int64_t name);

/* Shaders, programs and what linking makes. All are shared: use them under the share group's lock.
 */
#pragma once

#include "base/text.h"
#include "gl/object.h"
#include "glsl/glsl.h"
#include "render/program.h"

/* One location: a uniform, or one element of an array. */
typedef struct gl_uniform_location {
    uint32_t *words;
    uint32_t plain_shape; /* The gl_uniform_shape that is stored as it comes, or zero. */
    uint32_t uniform;     /* Its index among the program's uniforms. */
} gl_uniform_location;

typedef struct gl_program_state {
    struct gl_program *current;
    /* What the current program last linked to with success. */
    struct gl_executable *executable;
    /* The executable's, or none. */
    const gl_uniform_location *locations;
    uint32_t location_count;
} gl_program_state;

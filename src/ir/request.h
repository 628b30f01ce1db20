/* Reads back the requests that ir_texture and ir_image write as instructions. */
#pragma once

#include "ir/shader.h"

/* The request's values go through `map`. Without one they are left out. */
ir_texture_request ir_texture_request_of(const ir_program *program, ir_value texture,
                                         const ir_value *map);
ir_image_request ir_image_request_of(const ir_program *program, ir_value image,
                                     const ir_value *map);

/* A bit for each sampler that the request may use. */
uint32_t ir_texture_samplers(const ir_program *program, ir_value texture);

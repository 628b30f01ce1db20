/* Copies one stage's IR, with changes. For use inside this folder. */
#pragma once

#include "gl/legacy/fixed/uniforms.h"
#include "gl/legacy/fixed/variant.h"

typedef struct gl_adapter {
    ir_builder *builder;
    const gl_adapter_key *key;
    const ir_shader *shader;
    const ir_shader_usage *usage;
    gl_variant_stage *result;
    bool has_failed;

    /* For the last stage before rasterisation: the slots that are wanted. Otherwise NULL. */
    const bool *wanted;
    ir_value outputs[IR_SLOT_COUNT]; /* They are held back until the vertex or fragment is done. */
    uint16_t places[GL_FIXED_WORDS]; /* Of each state word that is in use, plus one. */
} gl_adapter;

/* The adapter has its first five members set, and the rest zero. NULL when memory runs out. */
ir_program *gl_adapt(gl_adapter *adapter);

/* A word of gl_fixed_uniforms at a constant offset, or `index` words further on among `count`. */
ir_value gl_adapter_state(gl_adapter *adapter, size_t offset);
ir_value gl_adapter_state_element(gl_adapter *adapter, size_t offset, uint32_t count,
                                  ir_value index);

/* steps.c. `read` gives a fragment's input in whatever way the shader asked for it. */
typedef struct gl_input_request {
    ir_value (*read)(ir_builder *builder, uint32_t slot, const struct gl_input_request *request);
    ir_value first, second;
} gl_input_request;

ir_value gl_adapt_fragment_input(gl_adapter *adapter, uint32_t slot,
                                 const gl_input_request *request);
void gl_finish_vertex(gl_adapter *adapter);
void gl_finish_fragment(gl_adapter *adapter);

/* What every routine's builder starts from: its arguments, its loops, and the shader's access to
 * uniforms and textures. For use inside src/routine. */
#pragma once

#include "routine/routine.h"

/* The first member of each stage's builder state, so that hooks can take either. */
typedef struct routine_frame {
    ir_builder *builder;
    const routine_stage *stage;
    const routine_key *key;
    uint32_t lanes;
    ir_value data, job, uniforms;
    ir_variable may_act; /* Whether a lane's stores and atomics take effect. */
} routine_frame;

routine_frame routine_frame_open(ir_builder *builder, const routine_stage *stage,
                                 const routine_key *key);

/* The hooks of ir_shader_hooks that are the same in every stage. */
ir_value routine_read_uniform(void *data, uint32_t block, ir_value byte_offset);
void routine_read_texture(void *frame, const ir_texture_request *request, ir_value result[4]);
void routine_use_image(void *frame, const ir_image_request *request, ir_value result[4]);
ir_value routine_count(void *data, uint32_t binding, ir_value byte_offset, int32_t amount);
ir_loop_budget routine_loop_budget(void *frame);
#define ROUTINE_RESOURCE_HOOKS                                                                    \
    .uniform = routine_read_uniform, .texture = routine_read_texture, .image = routine_use_image, \
    .counter = routine_count, .loop_budget = routine_loop_budget

/* The system values that every stage has. Any other is zero. */
ir_value routine_read_system(const routine_frame *frame, ir_system_value value);

/* A loop that counts from `first`, and runs at least once. */
typedef struct routine_loop {
    ir_variable counter;
    ir_value index;
} routine_loop;

routine_loop routine_loop_open(ir_builder *builder, ir_value first);
/* Round a slow shader, the loop also ends when the work is cancelled. */
void routine_loop_close(const routine_frame *frame, routine_loop loop, uint32_t step, ir_value end);

/* Returns the number of each lane's item in a job of `count`, of which lane 0 has `index`. A spare
 * lane repeats the last item, and may not act. */
ir_value routine_lane_item(const routine_frame *frame, ir_value index, ir_value count);

/* A word or a pointer that the job holds at `field`. */
ir_value routine_job_word(const routine_frame *frame, size_t field);
ir_value routine_job_pointer(const routine_frame *frame, size_t field);
/* Each lane's word is array[index], where the job holds the array's pointer at `field`. */
ir_value routine_job_element(const routine_frame *frame, size_t field, ir_value index);
/* Lane i's word is array[index + i], where the job holds the array's pointer at `field`. */
ir_value routine_job_lanes(const routine_frame *frame, size_t field, ir_value index);

/* Each lane's four words at its own address. */
void routine_load_rows(ir_builder *builder, ir_address address, ir_value words[4]);
void routine_store_rows(ir_builder *builder, ir_address address, const ir_value words[4]);

/* One word of each lane's record, or zero for word 0. Words of one row share their loads. */
ir_value routine_record_word(ir_builder *builder, ir_address record, uint32_t word);

/* Every lane of a quad gets lane `lane`'s value. */
ir_value routine_spread(ir_builder *builder, ir_value value, uint32_t lane);
/* Whether any of `bits` is set in a word. */
ir_value routine_has_bits(ir_builder *builder, ir_value word, uint32_t bits);

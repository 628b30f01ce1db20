/* IR that turns a shader's outputs into a vertex record. For use inside src/routine. */
#pragma once

#include "routine/frame.h"

/* Projects the position if the key says so, and stores each lane's record at its address. A slot
 * that is IR_NONE is zero. */
void routine_store_record(const routine_frame *frame, const ir_value slots[IR_SLOT_COUNT],
                          ir_address address);

/* Stores the vertices from `index` on, where a job's routine_vertex_output says. */
void routine_store_vertex(const routine_frame *frame, const ir_value slots[IR_SLOT_COUNT],
                          ir_value index);

/* What may keep an entry point from going straight to its function.
 *
 * A context's gates are the conditions that hold in it now. An entry point names those that stop
 * it, so one test serves for all of them. */
#pragma once

#include "gl/context.h"

/* A byte for each member of the union in gl_legacy_state. */
enum {
    GL_GATE_BEGUN = 1 << 0,
    GL_GATE_COMPILING = 1 << 8,
    GL_GATE_CORE = 1 << (16 + GL_PROFILE_CORE),
    GL_GATE_COMPATIBILITY = 1 << (16 + GL_PROFILE_COMPATIBILITY),
    GL_GATE_ES = 1 << (16 + GL_PROFILE_ES),
    GL_GATE_APIS = GL_GATE_CORE | GL_GATE_COMPATIBILITY | GL_GATE_ES,
    GL_OPCODE_SHIFT = 20,
};
_Static_assert(__BYTE_ORDER__ == __ORDER_LITTLE_ENDIAN__, "gates are bytes of one word");

/* Marks what the entry points of a family have in common. */
#define GL_SHARED_PART static __attribute__((noinline))

BASE_INLINE bool gl_passes(const gl_context *context, uint32_t gates) {
    return __builtin_expect(context && !(context->legacy.gates & gates), 1);
}

/* Neither of these is marked cold, which would split every entry point in two and double its
 * unwinding tables. */

/* Reports which of the gates has stopped a call, if a context is current. */
void gl_refuse(uint32_t gates);
/* The same for a call that lists hold: it is recorded, if that is what stopped it. `selector` has
 * the gates and the opcode. It stands where the opcode's function takes the context, so that the
 * other arguments go in the same registers either way. */
void gl_divert(uint32_t selector, ...);

/* Turns a script's call into real arguments. Each pointer gets an allocation of exactly the size
 * that the call is entitled to, so ASan reports any access beyond that. */
#pragma once

#include "fuzz/calls/history.h"
#include "fuzz/calls/script.h"

enum {
    ARGUMENTS_MOST_BLOCKS = 1024,
    /* How much the caller owns behind the pointer of a vertex array. */
    ARGUMENTS_ARRAY_SIZE = 4096,
    ARGUMENTS_MOST_ARRAYS = 64,
};

typedef struct argument_block {
    uint8_t *bytes;
    size_t size;
    table_passing passing;
} argument_block;

/* The caller's memory. A zeroed one is empty. */
typedef struct argument_memory {
    argument_block blocks[ARGUMENTS_MOST_BLOCKS];
    uint32_t count, array_count;
} argument_memory;

/* False if the call is entitled to more memory than the fuzzer gives, and so cannot be made. */
bool arguments_make(argument_memory *memory, const script_call *call, const history *past,
                    table_word *words);
/* Frees all but what the context keeps pointers to. */
void arguments_end_call(argument_memory *memory);
void arguments_free(argument_memory *memory);

/* client_arrays.c. Copies a vertex array to an address that is the same in every run, since queries
 * and messages give it back. */
void *arguments_add_array(argument_memory *memory, const uint8_t bytes[ARGUMENTS_ARRAY_SIZE]);
/* Vertex arrays are poisoned, but for the part that the next call may read. False
 * if that is more than the caller owns, and the call cannot be made. */
bool arguments_open_arrays(const table_entry *entry, const table_word *words);
void arguments_close_arrays(const argument_memory *memory);

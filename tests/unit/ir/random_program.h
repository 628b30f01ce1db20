/* Random IR programs, the memory that they work on, and what they should leave in it.
 *
 * A program is written straight into an array, so no fold has touched it. It uses every operation
 * that a back end knows, under nested uniform and divergent control flow. It always ends, keeps its
 * addresses in range, and never lets a NaN's payload show. */
#pragma once

#include "backend/backend.h"

enum {
    TEST_INPUT_SIZE = 1024,
    TEST_OUTPUT_SIZE = 16384,
};

/* A program's three arguments are the addresses of these three fields. */
typedef struct test_memory {
    uint8_t input[TEST_INPUT_SIZE];
    _Alignas(uint32_t) uint8_t output[TEST_OUTPUT_SIZE];
    const uint8_t *pointers[2]; /* Into `input`. */
} test_memory;

typedef struct test_program_shape {
    uint32_t statements;
    /* Shuffles read inactive lanes, which the model knows nothing about. In return each lane writes
     * only its own column of the output's rows, and only LOAD_LANES tells the lanes apart. */
    bool reads_inactive_lanes;
} test_program_shape;

/* How many programs to try: SOFTGL_TEST_ROUNDS multiplies the count, for a longer search. */
uint64_t test_scaled(uint64_t count);

ir_program *test_random_program(uint64_t seed, test_program_shape shape);
void test_random_memory(uint64_t seed, test_memory *memory);

/* Runs a program that has not been vectorised, one lane at a time for each instruction. It shares
 * no arithmetic with the library. */
void test_run_model(const ir_program *program, uint32_t lanes, test_memory *memory);

/* Compiles and runs a copy of the program, in scratch memory full of rubbish. */
void test_run_backend(const ir_program *program, backend_kind kind, test_memory *memory);

/* Whether the back end leaves the model's bits. If not, it prints the first difference. */
bool test_backend_matches_model(const ir_program *program, backend_kind kind, uint64_t memory_seed);
bool test_lanes_match_model(const ir_program *program, backend_kind kind, uint32_t lanes,
                            uint64_t memory_seed);

/* Compiling, linking and running shaders, with no OpenGL around them. */
#pragma once

#include "glsl/glsl.h"
#include "testing.h"

#define V110 "#version 110\n"
#define V120 "#version 120\n"
#define V130 "#version 130\n"
#define V140 "#version 140\n"
#define V150 "#version 150\n"
#define V330 "#version 330\n"
#define V420 "#version 420\n"
#define ES100 "#version 100\n"
#define ES300 "#version 300 es\n"
#define MAIN(body) "void main() {\n" body "\n}"

/* A shader, and the start of its log: NULL where it compiles. */
typedef struct test_compile_case {
    ir_stage stage;
    const char *source;
    const char *log;
} test_compile_case;

void test_check_compile(const test_compile_case *given);
#define TEST_CHECK_COMPILES(cases)                   \
    for (size_t i = 0; i < BASE_COUNT(cases); i++) { \
        test_check_compile(&(cases)[i]);             \
    }

/* All of them must compile. */
typedef struct test_sources {
    const char *vertex, *control, *evaluation, *geometry, *fragment;
    const char *second_vertex, *second_geometry;
    const char *captured[5];
    glsl_link_request request; /* For all but the shaders and the captured names. */
} test_sources;

glsl_program *test_try_link(const test_sources *sources, base_text *log);
glsl_program *test_link(const test_sources *sources);
void test_check_link_fails(const test_sources *sources, const char *message);
const glsl_resource *test_find_resource(glsl_resource_list list, const char *name);
uint32_t test_count_instructions(const glsl_program *program, ir_stage stage, ir_opcode opcode);

enum {
    TEST_LANES = 8, /* That every back end has. */
    TEST_VERTICES = 6,
    TEST_BLOCKS = 4,
    TEST_BLOCK_WORDS = 256,
};

typedef uint32_t test_lanes[IR_MAX_LANES];

/* What a stage sees and leaves. A word of fixed state reads as its own byte offset, and a counter
 * as 1000 times its binding, plus its offset. */
typedef struct test_world {
    test_lanes inputs[TEST_VERTICES][IR_SLOT_COUNT];
    test_lanes system[IR_SYSTEM_VALUE_COUNT];
    uint32_t uniforms[TEST_BLOCKS][TEST_BLOCK_WORDS];
    test_lanes outputs[TEST_VERTICES][IR_SLOT_COUNT]; /* For each vertex emitted. */
    test_lanes emitted, discarded;                    /* How many times. */
    /* The last texture request, with lane 0's values in place of the ir_values. A value that it
     * lacks is TEST_ABSENT. Each lookup gives (1, 2, 3, 4). */
    ir_texture_request request;
} test_world;

#define TEST_ABSENT 0xabababab

/* A cleared world, in which every system value is the lane's number and the default block has the
 * program's initial values. It lasts until the next call. */
test_world *test_new_world(const glsl_program *program);
void test_run(const glsl_program *program, ir_stage stage, test_world *world);

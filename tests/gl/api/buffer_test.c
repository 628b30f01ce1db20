/* Buffer objects: names, contents, mapping and indexed bindings. */
#include "api/reading.h"

static const uint8_t digits[] = {0, 1, 2, 3, 4, 5, 6, 7};

static GLint buffer_parameter(GLenum name) {
    GLint value = -1;
    glGetBufferParameteriv(GL_ARRAY_BUFFER, name, &value);
    return value;
}

static void assert_contents(GLenum target, const uint8_t *expected) {
    uint8_t bytes[sizeof digits];
    glGetBufferSubData(target, 0, sizeof bytes, bytes);
    assert_memory_equal(bytes, expected, sizeof bytes);
}

static void a_name_is_a_buffer_from_its_first_binding_until_it_is_deleted(void **state) {
    (void)state;
    GLuint name;
    glGenBuffers(1, &name);
    assert_false(glIsBuffer(name));
    glBindBuffer(GL_COPY_READ_BUFFER, name);
    assert_true(glIsBuffer(name));
    assert_int_equal(test_integer(GL_COPY_READ_BUFFER), name);

    glDeleteBuffers(1, &name);
    assert_false(glIsBuffer(name));
    assert_int_equal(test_integer(GL_COPY_READ_BUFFER), 0);
    glBindBuffer(GL_COPY_READ_BUFFER, name);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_NAME_NOT_GENERATED, "glBindBuffer");
}

static void names_survive_the_deletion_of_their_neighbours(void **state) {
    (void)state;
    enum {
        COUNT = 2000
    };
    static GLuint names[COUNT];
    static bool is_deleted[COUNT];
    glGenBuffers(COUNT, names);
    for (int index = 0; index < COUNT; index++) {
        glBindBuffer(GL_ARRAY_BUFFER, names[index]);
    }
    test_random random = {1};
    for (int round = 0; round < COUNT; round++) {
        uint32_t index = test_random_below(&random, COUNT);
        glDeleteBuffers(1, &names[index]);
        is_deleted[index] = true;
    }
    for (int index = 0; index < COUNT; index++) {
        assert_int_equal(glIsBuffer(names[index]), !is_deleted[index]);
    }
}

static void new_storage_is_zero_and_takes_writes(void **state) {
    (void)state;
    test_buffer(GL_ARRAY_BUFFER, sizeof digits, digits);
    glBufferData(GL_ARRAY_BUFFER, sizeof digits, NULL, GL_DYNAMIC_COPY);
    glBufferSubData(GL_ARRAY_BUFFER, 2, 3, digits + 5);
    assert_contents(GL_ARRAY_BUFFER, (const uint8_t[]){0, 0, 5, 6, 7, 0, 0, 0});
    assert_int_equal(buffer_parameter(GL_BUFFER_SIZE), sizeof digits);
    assert_int_equal(buffer_parameter(GL_BUFFER_USAGE), GL_DYNAMIC_COPY);
}

static void a_refused_write_changes_nothing(void **state) {
    (void)state;
    glBufferData(GL_ARRAY_BUFFER, 4, NULL, GL_STATIC_DRAW);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BUFFER_NOT_BOUND, "0x8892");
    test_buffer(GL_ARRAY_BUFFER, sizeof digits, digits);
    glBufferData(GL_ARRAY_BUFFER, 4, NULL, GL_STREAM_COPY + 1);
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "usage is 0x88e3");
    glBufferData(GL_ARRAY_BUFFER, -4, NULL, GL_STATIC_DRAW);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_NEGATIVE, "size is -4");
    glBufferData(GL_ARRAY_BUFFER, PTRDIFF_MAX, NULL, GL_STATIC_DRAW);
    assert_gl_rule(GL_OUT_OF_MEMORY, GL_RULE_OUT_OF_MEMORY, "");
    glBufferSubData(GL_ARRAY_BUFFER, 5, 4, digits);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BUFFER_RANGE_OUTSIDE, "4 bytes at offset 5");
    glBufferSubData(GL_ARRAY_BUFFER, PTRDIFF_MAX, PTRDIFF_MAX, digits);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BUFFER_RANGE_OUTSIDE, "");
    assert_contents(GL_ARRAY_BUFFER, digits);
}

static void the_memory_limit_refuses_a_buffer_and_keeps_the_old_one(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){.memory_limit = 1 << 20});
    test_buffer(GL_ARRAY_BUFFER, sizeof digits, digits);
    glBufferData(GL_ARRAY_BUFFER, 2 << 20, NULL, GL_STATIC_DRAW);
    assert_gl_rule(GL_OUT_OF_MEMORY, GL_RULE_OUT_OF_MEMORY, "glBufferData");
    assert_contents(GL_ARRAY_BUFFER, digits);
}

static void a_deleted_target_gives_its_memory_back_once_its_draws_have_run(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){.memory_limit = 24 << 20});
    GLuint framebuffer = test_framebuffer(GL_RGBA8, 2048, 2048);
    GLuint renderbuffer = test_integer(GL_RENDERBUFFER_BINDING);
    test_screen_program(GLSL_330 "out vec4 color; void main() { color = vec4(1); }");
    glViewport(0, 0, 1, 1);
    test_draw_screen();
    glDeleteFramebuffers(1, &framebuffer);
    glDeleteRenderbuffers(1, &renderbuffer);
    glFinish();
    test_buffer(GL_ARRAY_BUFFER, 16 << 20, NULL);
    assert_no_gl_error();
}

static void copies_go_between_buffers_and_within_one(void **state) {
    (void)state;
    test_buffer(GL_COPY_READ_BUFFER, sizeof digits, digits);
    test_buffer(GL_COPY_WRITE_BUFFER, sizeof digits, NULL);
    glCopyBufferSubData(GL_COPY_READ_BUFFER, GL_COPY_WRITE_BUFFER, 1, 0, 4);
    glCopyBufferSubData(GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER, 0, 5, 3);
    glCopyBufferSubData(GL_COPY_WRITE_BUFFER, GL_COPY_WRITE_BUFFER, 0, 2, 3);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BUFFER_COPY_OVERLAPS, "offsets 0 and 2");
    assert_contents(GL_COPY_WRITE_BUFFER, (const uint8_t[]){1, 2, 3, 4, 0, 1, 2, 3});
}

static void a_mapping_shows_its_range_and_is_reported(void **state) {
    (void)state;
    test_buffer(GL_ARRAY_BUFFER, sizeof digits, digits);
    uint8_t *bytes = glMapBufferRange(GL_ARRAY_BUFFER, 2, 4, GL_MAP_READ_BIT | GL_MAP_WRITE_BIT);
    assert_memory_equal(bytes, digits + 2, 4);
    void *pointer;
    glGetBufferPointerv(GL_ARRAY_BUFFER, GL_BUFFER_MAP_POINTER, &pointer);
    assert_ptr_equal(pointer, bytes);
    assert_int_equal(buffer_parameter(GL_BUFFER_MAP_OFFSET), 2);
    assert_int_equal(buffer_parameter(GL_BUFFER_MAP_LENGTH), 4);
    assert_int_equal(buffer_parameter(GL_BUFFER_ACCESS), GL_READ_WRITE);

    glBufferSubData(GL_ARRAY_BUFFER, 6, 2, digits);
    bytes[1] = 9;
    glBufferSubData(GL_ARRAY_BUFFER, 5, 2, digits);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BUFFER_IS_MAPPED, "");
    assert_true(glUnmapBuffer(GL_ARRAY_BUFFER));
    assert_false(buffer_parameter(GL_BUFFER_MAPPED));
    assert_contents(GL_ARRAY_BUFFER, (const uint8_t[]){0, 1, 2, 9, 4, 5, 0, 1});
}

static void each_bad_mapping_names_its_rule(void **state) {
    (void)state;
    static const struct {
        GLintptr offset, length;
        GLbitfield access;
        GLenum error;
        gl_rule rule;
    } cases[] = {
        {-1, 4, GL_MAP_READ_BIT, GL_INVALID_VALUE, GL_RULE_NEGATIVE},
        {6, 4, GL_MAP_READ_BIT, GL_INVALID_VALUE, GL_RULE_BUFFER_RANGE_OUTSIDE},
        {0, 0, GL_MAP_READ_BIT, GL_INVALID_OPERATION, GL_RULE_BUFFER_MAPPING_EMPTY},
        {0, 4, GL_MAP_READ_BIT | 0x1000, GL_INVALID_VALUE, GL_RULE_BUFFER_ACCESS_UNKNOWN},
        {0, 4, 0, GL_INVALID_OPERATION, GL_RULE_BUFFER_ACCESS_CONFLICT},
        {0, 4, GL_MAP_READ_BIT | GL_MAP_UNSYNCHRONIZED_BIT, GL_INVALID_OPERATION,
         GL_RULE_BUFFER_ACCESS_CONFLICT},
        {0, 4, GL_MAP_READ_BIT | GL_MAP_FLUSH_EXPLICIT_BIT, GL_INVALID_OPERATION,
         GL_RULE_BUFFER_ACCESS_CONFLICT},
    };
    test_buffer(GL_ARRAY_BUFFER, sizeof digits, digits);
    for (size_t row = 0; row < TEST_COUNT(cases); row++) {
        assert_null(glMapBufferRange(GL_ARRAY_BUFFER, cases[row].offset, cases[row].length,
                                     cases[row].access));
        assert_gl_rule(cases[row].error, cases[row].rule, "glMapBufferRange");
    }
    assert_false(glUnmapBuffer(GL_ARRAY_BUFFER));
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BUFFER_NOT_MAPPED, "");
    assert_non_null(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY));
    assert_null(glMapBuffer(GL_ARRAY_BUFFER, GL_WRITE_ONLY));
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BUFFER_IS_MAPPED, "");
    glFlushMappedBufferRange(GL_ARRAY_BUFFER, 0, 4);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BUFFER_FLUSH_NOT_EXPLICIT, "");
}

static void defining_a_buffer_ends_its_mapping(void **state) {
    (void)state;
    test_buffer(GL_ARRAY_BUFFER, sizeof digits, digits);
    glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY);
    assert_int_equal(buffer_parameter(GL_BUFFER_ACCESS_FLAGS), GL_MAP_READ_BIT);
    glBufferData(GL_ARRAY_BUFFER, 4, NULL, GL_STATIC_DRAW);
    assert_false(buffer_parameter(GL_BUFFER_MAPPED));
    assert_int_equal(buffer_parameter(GL_BUFFER_ACCESS_FLAGS), 0);
}

static void an_indexed_binding_keeps_its_range_until_the_buffer_is_deleted(void **state) {
    (void)state;
    GLuint buffer = test_buffer(GL_ARRAY_BUFFER, 256, NULL);
    GLint alignment = test_integer(GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT);
    glBindBufferRange(GL_UNIFORM_BUFFER, 3, buffer, alignment, 20);
    glBindBufferRange(GL_UNIFORM_BUFFER, 3, buffer, alignment + 4, 20);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BUFFER_BINDING_MISALIGNED, "offset");
    glBindBufferRange(GL_TRANSFORM_FEEDBACK_BUFFER, 0, buffer, 4, 6);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BUFFER_BINDING_MISALIGNED, "size is 6");
    glBindBufferRange(GL_UNIFORM_BUFFER, 3, buffer, 0, 0);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BUFFER_SIZE_NOT_POSITIVE, "");
    glBindBufferBase(GL_UNIFORM_BUFFER, test_integer(GL_MAX_UNIFORM_BUFFER_BINDINGS), buffer);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_INDEX, "");

    assert_int_equal(test_integer(GL_UNIFORM_BUFFER_BINDING), buffer);
    assert_int_equal(test_indexed_integer(GL_UNIFORM_BUFFER_BINDING, 3), buffer);
    assert_int_equal(test_indexed_integer(GL_UNIFORM_BUFFER_START, 3), alignment);
    assert_int_equal(test_indexed_integer(GL_UNIFORM_BUFFER_SIZE, 3), 20);
    glDeleteBuffers(1, &buffer);
    assert_int_equal(test_indexed_integer(GL_UNIFORM_BUFFER_BINDING, 3), 0);
}

static void immutable_storage_allows_only_what_its_flags_say(void **state) {
    (void)state;
    test_buffer(GL_ARRAY_BUFFER, 4, NULL);
    assert_null(glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, GL_MAP_READ_BIT | GL_MAP_PERSISTENT_BIT));
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BUFFER_STORAGE_FORBIDS, "flags 0x40");
    glBufferStorage(GL_ARRAY_BUFFER, 4, NULL, GL_MAP_READ_BIT | GL_MAP_COHERENT_BIT);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BUFFER_STORAGE_FLAGS, "not persistent");
    glBufferStorage(GL_ARRAY_BUFFER, sizeof digits, digits, GL_MAP_READ_BIT);
    glBufferData(GL_ARRAY_BUFFER, 4, NULL, GL_STATIC_DRAW);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BUFFER_IMMUTABLE, "");
    glBufferSubData(GL_ARRAY_BUFFER, 1, 4, digits);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_BUFFER_STORAGE_FORBIDS, "");
    assert_true(buffer_parameter(GL_BUFFER_IMMUTABLE_STORAGE));
    assert_contents(GL_ARRAY_BUFFER, digits);
}

static void a_persistent_mapping_is_drawn_from_and_stays_where_it_is(void **state) {
    (void)state;
    const GLbitfield access = GL_MAP_WRITE_BIT | GL_MAP_PERSISTENT_BIT | GL_MAP_COHERENT_BIT;
    test_program(GLSL_330 "in vec4 given; out vec4 color; void main() { gl_Position = vec4(0, 0, "
                          "0, 1); color = given; }",
                 GLSL_330 "in vec4 color; out vec4 result; void main() { result = color; }");
    test_buffer(GL_ARRAY_BUFFER, 4, NULL);
    glBufferStorage(GL_ARRAY_BUFFER, 4, NULL, access | GL_DYNAMIC_STORAGE_BIT);
    glVertexAttribPointer(0, 4, GL_UNSIGNED_BYTE, GL_TRUE, 0, NULL);
    glEnableVertexAttribArray(0);
    uint8_t *bytes = glMapBufferRange(GL_ARRAY_BUFFER, 0, 4, access);
    assert_int_equal((uintptr_t)bytes % test_integer(GL_MIN_MAP_BUFFER_ALIGNMENT), 0);

    for (int x = 0; x < 4; x++) {
        bytes[x] = 0xff;
        glViewport(x, 0, 1, 1);
        glDrawArrays(GL_POINTS, 0, 1);
        if (x == 1) {
            glBufferSubData(GL_ARRAY_BUFFER, 0, 4, digits);
        }
        glClientWaitSync(glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0), 0, 0);
    }
    assert_pixel(0, 0, 0xff000000);
    assert_pixel(1, 0, 0xffff0000);
    assert_pixel(2, 0, 0x0001ff03);
    assert_pixel(3, 0, 0x0001ffff);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(a_name_is_a_buffer_from_its_first_binding_until_it_is_deleted),
        gl_test(names_survive_the_deletion_of_their_neighbours),
        gl_test(new_storage_is_zero_and_takes_writes),
        gl_test(a_refused_write_changes_nothing),
        gl_test(the_memory_limit_refuses_a_buffer_and_keeps_the_old_one),
        gl_test(a_deleted_target_gives_its_memory_back_once_its_draws_have_run),
        gl_test(copies_go_between_buffers_and_within_one),
        gl_test(a_mapping_shows_its_range_and_is_reported),
        gl_test(each_bad_mapping_names_its_rule),
        gl_test(defining_a_buffer_ends_its_mapping),
        gl_test(an_indexed_binding_keeps_its_range_until_the_buffer_is_deleted),
        gl_test(immutable_storage_allows_only_what_its_flags_say),
        gl_test(a_persistent_mapping_is_drawn_from_and_stays_where_it_is),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

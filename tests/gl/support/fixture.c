/* The context that each test runs in, and the record of its debug messages. */
#include "support/fixture.h"

#include <stdio.h>
#include <string.h>

enum {
    MESSAGE_SIZE = 1024
};

static softgl_context *context;
/* glGetError gives the first error since it was last called, so this keeps the first too. */
static char first_error[MESSAGE_SIZE];
static GLuint first_rule;
static char last_message[MESSAGE_SIZE];

static void record_message(GLenum source, GLenum type, GLuint id, GLenum severity, GLsizei length,
                           const GLchar *message, const void *data) {
    (void)severity;
    (void)data;
    snprintf(last_message, sizeof last_message, "%.*s", length, message);
    if (source == GL_DEBUG_SOURCE_API && type == GL_DEBUG_TYPE_ERROR && !first_error[0]) {
        memcpy(first_error, last_message, sizeof first_error);
        first_rule = id;
    }
}

static void forget_messages(void) {
    first_error[0] = '\0';
    first_rule = 0;
    last_message[0] = '\0';
}

softgl_context *test_replace_context(softgl_context_desc desc) {
    desc.size = sizeof desc;
    desc.debug = true;
    softgl_context *replacement;
    softgl_status status = softgl_create_context(&desc, &replacement);
    if (status != SOFTGL_OK) {
        fail_msg("no context: %s", softgl_status_string(status));
    }
    softgl_destroy_context(context);
    context = replacement;
    assert_int_equal(softgl_make_current(context), SOFTGL_OK);

    forget_messages();
    glDebugMessageCallback(record_message, NULL);
    GLuint vertex_array;
    glGenVertexArrays(1, &vertex_array);
    glBindVertexArray(vertex_array);
    return context;
}

bool test_has_backend(const char *name) {
    softgl_context_desc desc = {.size = sizeof desc, .backend = name};
    softgl_context *trial;
    softgl_status status = softgl_create_context(&desc, &trial);
    softgl_destroy_context(trial);
    return status == SOFTGL_OK;
}

int test_set_up(void **state) {
    (void)state;
    test_replace_context((softgl_context_desc){.width = TEST_SIDE, .height = TEST_SIDE});
    return 0;
}

int test_tear_down(void **state) {
    (void)state;
    GLenum error = glGetError();
    if (error != GL_NO_ERROR) {
        print_error("the test left GL error 0x%04x unchecked: %s\n", error, first_error);
    }
    softgl_destroy_context(context);
    context = NULL;
    return error == GL_NO_ERROR ? 0 : -1;
}

const char *test_last_message(void) {
    return last_message;
}

void test_check_error(GLenum error, GLuint rule, const char *words, const char *file, int line) {
    GLenum actual = glGetError();
    bool matches = actual == error && (!rule || rule == first_rule) && strstr(first_error, words);
    if (!matches) {
        print_error("expected GL error 0x%04x, rule %u, \"%s\", but got 0x%04x, rule %u, \"%s\"\n",
                    error, rule, words, actual, first_rule, first_error);
    }
    forget_messages();
    if (!matches) {
        _fail(file, line);
    }
}

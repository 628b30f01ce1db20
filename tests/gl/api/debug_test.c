/* KHR_debug: the log, the callback, filters, groups and labels. */
#include "api/reading.h"

#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

typedef struct logged {
    GLenum source, type, severity;
    GLuint id;
    GLsizei length;
    char text[256];
} logged;

static bool take(logged *message) {
    *message = (logged){0};
    return glGetDebugMessageLog(1, sizeof message->text, &message->source, &message->type,
                                &message->id, &message->severity, &message->length, message->text);
}

static void insert(GLuint id, GLenum severity) {
    glDebugMessageInsert(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, id, severity, -1,
                         "100%s");
}

static bool is_heard(GLuint id, GLenum severity) {
    logged message;
    insert(id, severity);
    return take(&message);
}

static void control_id(GLuint id, GLboolean is_enabled) {
    glDebugMessageControl(GL_DEBUG_SOURCE_APPLICATION, GL_DEBUG_TYPE_MARKER, GL_DONT_CARE, 1, &id,
                          is_enabled);
}

static void an_error_is_logged_with_its_call_value_and_section(void **state) {
    (void)state;
    glDebugMessageCallback(NULL, NULL);
    glDrawArrays(GL_POINTS, 0, -7);
    assert_int_equal(glGetError(), GL_INVALID_VALUE);
    GLint length = test_integer(GL_DEBUG_NEXT_LOGGED_MESSAGE_LENGTH);
    logged message;
    assert_true(take(&message));
    assert_string_equal(
        message.text,
        "GL_INVALID_VALUE in glDrawArrays: count is -7, and must not be negative [2.5]");
    assert_int_equal(message.length, strlen(message.text) + 1);
    assert_int_equal(message.length, length);
    assert_int_equal(message.id, GL_RULE_NEGATIVE);
    assert_int_equal(message.source, GL_DEBUG_SOURCE_API);
    assert_int_equal(message.type, GL_DEBUG_TYPE_ERROR);
    assert_int_equal(message.severity, GL_DEBUG_SEVERITY_HIGH);
    assert_false(take(&message));
}

static void disabled_output_still_sets_the_error(void **state) {
    (void)state;
    glDisable(GL_DEBUG_OUTPUT);
    glLineWidth(0);
    assert_string_equal(test_last_message(), "");
    assert_int_equal(glGetError(), GL_INVALID_VALUE);
}

static void a_draw_with_no_program_warns_without_an_error(void **state) {
    (void)state;
    glDrawArrays(GL_POINTS, 0, 1);
    assert_non_null(strstr(test_last_message(), "warning in glDrawArrays: no program"));
    assert_no_gl_error();
}

static void smoothing_is_warned_of_once(void **state) {
    (void)state;
    test_screen_program(GLSL_330 "void main() {}");
    glEnable(GL_POLYGON_SMOOTH);
    glDrawArrays(GL_LINES, 0, 2);
    assert_non_null(strstr(test_last_message(), "GL_POLYGON_SMOOTH has no effect"));
    assert_no_gl_error();
    glDrawArrays(GL_LINES, 0, 2);
    assert_string_equal(test_last_message(), "");
}

/* What an error prints, in a new context with debug output off. */
static void read_printed(char *text, size_t size) {
    test_replace_context((softgl_context_desc){0});
    glDisable(GL_DEBUG_OUTPUT);
    FILE *file = tmpfile();
    int saved = dup(STDERR_FILENO);
    dup2(fileno(file), STDERR_FILENO);
    glLineWidth(-2);
    dup2(saved, STDERR_FILENO);
    close(saved);

    rewind(file);
    text[fread(text, 1, size - 1, file)] = '\0';
    (void)fclose(file);
    assert_int_equal(glGetError(), GL_INVALID_VALUE);
}

static void errors_are_printed_only_when_the_environment_asks(void **state) {
    (void)state;
    char text[256];
    setenv("SOFTGL_DEBUG", "errors", 1);
    read_printed(text, sizeof text);
    unsetenv("SOFTGL_DEBUG");
    assert_string_equal(
        text, "softgl: GL_INVALID_VALUE in glLineWidth: width is -2, and must be positive [3.4]\n");
    read_printed(text, sizeof text);
    assert_string_equal(text, "");
}

static void a_full_log_keeps_its_oldest_messages(void **state) {
    (void)state;
    glDebugMessageCallback(NULL, NULL);
    GLint capacity = test_integer(GL_MAX_DEBUG_LOGGED_MESSAGES);
    for (GLint id = 0; id < capacity + 5; id++) {
        insert(id, GL_DEBUG_SEVERITY_HIGH);
    }
    char text[2 * sizeof "100%s" + 1];
    GLuint ids[3];
    assert_int_equal(glGetDebugMessageLog(3, sizeof text, NULL, NULL, ids, NULL, NULL, text), 2);
    assert_memory_equal(text, "100%s\000100%s", 2 * sizeof "100%s");
    assert_int_equal(ids[1], 1);
    assert_int_equal(test_integer(GL_DEBUG_LOGGED_MESSAGES), capacity - 2);
}

static void the_latest_matching_filter_decides(void **state) {
    (void)state;
    glDebugMessageCallback(NULL, NULL);
    assert_false(is_heard(1, GL_DEBUG_SEVERITY_LOW));
    assert_true(is_heard(1, GL_DEBUG_SEVERITY_NOTIFICATION));
    control_id(1, GL_FALSE);
    assert_false(is_heard(1, GL_DEBUG_SEVERITY_HIGH));
    assert_true(is_heard(2, GL_DEBUG_SEVERITY_HIGH));
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DEBUG_SEVERITY_LOW, 0, NULL, GL_TRUE);
    assert_true(is_heard(1, GL_DEBUG_SEVERITY_LOW));
    assert_false(is_heard(1, GL_DEBUG_SEVERITY_HIGH));
}

static void a_group_inherits_filters_and_takes_its_own_away(void **state) {
    (void)state;
    glDebugMessageCallback(NULL, NULL);
    logged message;
    control_id(1, GL_FALSE);
    glPushDebugGroup(GL_DEBUG_SOURCE_THIRD_PARTY, 9, 4, "shadows");
    assert_true(take(&message));
    assert_int_equal(message.type, GL_DEBUG_TYPE_PUSH_GROUP);
    assert_int_equal(test_integer(GL_DEBUG_GROUP_STACK_DEPTH), 2);
    assert_false(is_heard(1, GL_DEBUG_SEVERITY_HIGH));
    glDebugMessageControl(GL_DONT_CARE, GL_DONT_CARE, GL_DONT_CARE, 0, NULL, GL_TRUE);
    assert_true(is_heard(1, GL_DEBUG_SEVERITY_HIGH));

    glPopDebugGroup();
    assert_true(take(&message));
    assert_int_equal(message.type, GL_DEBUG_TYPE_POP_GROUP);
    assert_int_equal(message.id, 9);
    assert_string_equal(message.text, "shad");
    assert_false(is_heard(1, GL_DEBUG_SEVERITY_HIGH));
}

static void misuse_names_its_rule(void **state) {
    (void)state;
    glPopDebugGroup();
    assert_gl_rule(GL_STACK_UNDERFLOW, GL_RULE_DEBUG_GROUP_UNDERFLOW, "");
    GLint deepest = test_integer(GL_MAX_DEBUG_GROUP_STACK_DEPTH);
    for (GLint depth = 0; depth < deepest; depth++) {
        glPushDebugGroup(GL_DEBUG_SOURCE_APPLICATION, 0, -1, "");
    }
    assert_gl_rule(GL_STACK_OVERFLOW, GL_RULE_DEBUG_GROUP_OVERFLOW, "");
    assert_int_equal(test_integer(GL_DEBUG_GROUP_STACK_DEPTH), deepest);

    GLuint id = 1;
    glDebugMessageControl(GL_DONT_CARE, GL_DEBUG_TYPE_ERROR, GL_DONT_CARE, 1, &id, GL_FALSE);
    assert_gl_rule(GL_INVALID_OPERATION, GL_RULE_DEBUG_IDS_AMBIGUOUS, "");
    glDebugMessageInsert(GL_DEBUG_SOURCE_API, GL_DEBUG_TYPE_OTHER, 0, GL_DEBUG_SEVERITY_LOW, -1,
                         "");
    assert_gl_rule(GL_INVALID_ENUM, GL_RULE_BAD_ENUM, "source");
}

static void count_and_call_opengl(GLenum source, GLenum type, GLuint id, GLenum severity,
                                  GLsizei length, const GLchar *text, const void *count) {
    (void)source;
    (void)type;
    (void)id;
    (void)severity;
    *(int *)count += !glIsBuffer(1) && (size_t)length == strlen(text);
}

static void a_callback_gets_its_data_and_may_call_opengl(void **state) {
    (void)state;
    static int count;
    glDebugMessageCallback(count_and_call_opengl, &count);
    glBindBuffer(GL_NONE, 0);
    assert_int_equal(glGetError(), GL_INVALID_ENUM);
    assert_int_equal(count, 1);
    assert_int_equal(test_integer(GL_DEBUG_LOGGED_MESSAGES), 0);
    void *data;
    glGetPointerv(GL_DEBUG_CALLBACK_USER_PARAM, &data);
    assert_ptr_equal(data, &count);
}

static void labels_are_kept_cut_and_removed(void **state) {
    (void)state;
    GLuint buffer = test_buffer(GL_ARRAY_BUFFER, 4, NULL);
    char label[256] = {0};
    GLsizei length;
    glObjectLabel(GL_BUFFER, buffer, -1, "terrain");
    glObjectLabel(GL_BUFFER, buffer, sizeof label, label);
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_DEBUG_TEXT_TOO_LONG, "256 characters");
    glGetObjectLabel(GL_BUFFER, buffer, 0, &length, NULL);
    assert_int_equal(length, 7);
    glGetObjectLabel(GL_BUFFER, buffer, 5, &length, label);
    assert_string_equal(label, "terr");
    assert_int_equal(length, 4);
    glObjectLabel(GL_BUFFER, buffer, 0, NULL);
    glGetObjectLabel(GL_BUFFER, buffer, sizeof label, &length, label);
    assert_string_equal(label, "");

    glObjectLabel(GL_SHADER, glCreateProgram(), -1, "");
    assert_gl_rule(GL_INVALID_VALUE, GL_RULE_BAD_OBJECT_NAME, "shader");
    GLsync sync = glFenceSync(GL_SYNC_GPU_COMMANDS_COMPLETE, 0);
    glObjectPtrLabel(sync, -1, "frame");
    glGetObjectPtrLabel(sync, sizeof label, NULL, label);
    assert_string_equal(label, "frame");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        gl_test(an_error_is_logged_with_its_call_value_and_section),
        gl_test(disabled_output_still_sets_the_error),
        gl_test(a_draw_with_no_program_warns_without_an_error),
        gl_test(smoothing_is_warned_of_once),
        gl_test(errors_are_printed_only_when_the_environment_asks),
        gl_test(a_full_log_keeps_its_oldest_messages),
        gl_test(the_latest_matching_filter_decides),
        gl_test(a_group_inherits_filters_and_takes_its_own_away),
        gl_test(misuse_names_its_rule),
        gl_test(a_callback_gets_its_data_and_may_call_opengl),
        gl_test(labels_are_kept_cut_and_removed),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

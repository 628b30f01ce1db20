/* Reads single pieces of state. A refused query reads as TEST_UNWRITTEN. */
#pragma once

#include "support/fixture.h"

#include <string.h>

#define TEST_COUNT(array) (sizeof(array) / sizeof((array)[0]))

enum {
    TEST_UNWRITTEN = -12345
};

static inline GLint test_integer(GLenum name) {
    GLint value = TEST_UNWRITTEN;
    glGetIntegerv(name, &value);
    return value;
}

static inline GLint test_indexed_integer(GLenum name, GLuint index) {
    GLint value = TEST_UNWRITTEN;
    glGetIntegeri_v(name, index, &value);
    return value;
}

/* `get` is a function such as glGetProgramiv or glGetQueryObjectiv. */
static inline GLint test_parameter(void (*get)(GLuint, GLenum, GLint *), GLuint object,
                                   GLenum name) {
    GLint value = TEST_UNWRITTEN;
    get(object, name, &value);
    return value;
}

static inline GLuint test_begin_query(GLenum target) {
    GLuint query;
    glGenQueries(1, &query);
    glBeginQuery(target, query);
    return query;
}

static inline GLint test_end_query(GLenum target) {
    GLuint query = test_parameter(glGetQueryiv, target, GL_CURRENT_QUERY);
    glEndQuery(target);
    return test_parameter(glGetQueryObjectiv, query, GL_QUERY_RESULT);
}

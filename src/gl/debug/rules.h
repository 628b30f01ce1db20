/* The number of each rule, which is the id of its KHR_debug message. Tests include this alone. */
#pragma once

typedef enum gl_rule {
#define GL_RULE(number, name, error, section, message) GL_RULE_##name = (number),
#include "gl/debug/rules.def"
#undef GL_RULE
} gl_rule;

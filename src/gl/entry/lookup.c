/* Finds an entry point by name, for loaders. */
#include "gl/context.h"

#include <stdlib.h>

typedef struct named_function {
    const char *name;
    gl_function *function;
} named_function;

static const named_function functions[] = {
#define GL_ENTRY(name, function) {name, (gl_function *)(function)},
#include "gl/entry/names.def"
#undef GL_ENTRY
};

static int compare_names(const void *name, const void *row) {
    return strcmp(name, ((const named_function *)row)->name);
}

gl_function *gl_find_function(const char *name) {
    if (!name) {
        return NULL;
    }
    const named_function *row =
        bsearch(name, functions, BASE_COUNT(functions), sizeof functions[0], compare_names);
    return row ? row->function : NULL;
}

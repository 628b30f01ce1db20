/* Gives a linked program what OpenGL needs of it: uniform storage, and quick ways to find things.
 */
#include "gl/program/uniform.h"

#include "base/hash.h"

static uint32_t first_bucket(const gl_resource_index *index, const char *name, size_t length) {
    return (uint32_t)base_hash(name, length) & index->mask;
}

static bool build_index(gl_resource_index *index, const glsl_resource_list *list) {
    index->items = list->items;
    while (index->mask < 2 * list->count) {
        index->mask = 2 * index->mask + 1;
    }
    index->buckets = base_allocate_array((size_t)index->mask + 1, sizeof(uint32_t));
    for (uint32_t position = 0; index->buckets && position < list->count; position++) {
        const char *name = list->items[position].name;
        uint32_t bucket = first_bucket(index, name, strlen(name));
        while (index->buckets[bucket]) {
            bucket = (bucket + 1) & index->mask;
        }
        index->buckets[bucket] = position + 1;
    }
    return index->buckets;
}

static const glsl_resource *find_exactly(const gl_resource_index *index, const char *name,
                                         size_t length) {
    for (uint32_t at = first_bucket(index, name, length); index->buckets[at];
         at = (at + 1) & index->mask) {
        const glsl_resource *resource = &index->items[index->buckets[at] - 1];
        if (strncmp(resource->name, name, length) == 0 && !resource->name[length]) {
            return resource;
        }
    }
    return NULL;
}

/* Reads "[digits]" to the end of the string. A sign, a space or a leading zero is no subscript. */
static bool read_subscript(const char *bracket, uint32_t *element) {
    enum {
        MAX_DIGITS = 9
    };
    const char *digits = bracket + 1;
    size_t count = strspn(digits, "0123456789");
    if (count == 0 || count > MAX_DIGITS || (count > 1 && digits[0] == '0') ||
        strcmp(digits + count, "]") != 0) {
        return false;
    }
    for (size_t index = 0; index < count; index++) {
        *element = 10 * *element + (digits[index] - '0');
    }
    return true;
}

size_t gl_split_subscript(const char *name, uint32_t *element) {
    *element = 0;
    const char *bracket = strrchr(name, '[');
    return bracket && read_subscript(bracket, element) ? (size_t)(bracket - name) : strlen(name);
}

const glsl_resource *gl_resource_find(const gl_resource_index *index, const char *name,
                                      uint32_t *element) {
    if (!name) {
        return NULL;
    }
    size_t length = gl_split_subscript(name, element);
    const glsl_resource *resource = find_exactly(index, name, length);
    return resource && (!name[length] || *element < resource->array_length) ? resource : NULL;
}

static void add_locations(gl_executable *executable, uint32_t position) {
    const glsl_resource *uniform = &executable->linked->uniforms.items[position];
    const glsl_reflected_type *type = &uniform->type;
    bool is_plain = !gl_type_holds_unit(type) && type->scalar != GLSL_BOOL;
    uint32_t *words = executable->uniforms + uniform->offset / sizeof(uint32_t);
    for (uint32_t element = 0; element < gl_resource_size(uniform); element++) {
        executable->locations[uniform->location + element] = (gl_uniform_location){
            .words = words + element * gl_shape_words(gl_type_shape(type)),
            .plain_shape = is_plain ? gl_type_shape(type) : 0,
            .uniform = position,
        };
    }
}

/* Each array has one element to spare, so that none is empty. */
static bool build_uniforms(gl_executable *executable) {
    const glsl_program *linked = executable->linked;
    executable->uniforms = base_allocate_array(linked->uniform_word_count + 1, sizeof(uint32_t));
    executable->locations =
        base_allocate_array(linked->location_count + 1, sizeof(gl_uniform_location));
    executable->block_bindings = base_allocate_array(linked->block_count + 1, sizeof(uint32_t));
    if (!executable->uniforms || !executable->locations || !executable->block_bindings) {
        return false;
    }

    if (linked->uniform_word_count) {
        memcpy(executable->uniforms, linked->initial_uniforms,
               linked->uniform_word_count * sizeof(uint32_t));
    }
    for (uint32_t block = 0; block < linked->block_count; block++) {
        executable->block_bindings[block] = linked->blocks[block].binding;
    }
    for (uint32_t position = 0; position < linked->uniforms.count; position++) {
        if (linked->uniforms.items[position].location >= 0) {
            add_locations(executable, position);
        }
    }
    return true;
}

static bool build_render_program(gl_executable *executable) {
    gl_executable *stages[IR_STAGE_COUNT];
    gl_executable_stages(executable, stages);
    executable->render = gl_stages_join(stages);
    return executable->render || !stages[IR_STAGE_VERTEX];
}

static void destroy_executable(void *object) {
    gl_executable *executable = object;
    render_program_release(executable->render);
    base_free(executable->uniforms);
    base_free(executable->locations);
    base_free(executable->block_bindings);
    base_free(executable->uniform_index.buckets);
    base_free(executable->attribute_index.buckets);
    base_free(executable->output_index.buckets);
    glsl_program_destroy(executable->linked);
}

gl_executable *gl_executable_create(glsl_program *linked) {
    gl_executable *executable = gl_object_allocate(sizeof *executable, destroy_executable);
    if (!executable) {
        glsl_program_destroy(linked);
        return NULL;
    }
    static atomic_uint_least64_t last_serial;
    executable->serial = atomic_fetch_add(&last_serial, 1) + 1;
    executable->linked = linked;
    if (build_uniforms(executable) && build_index(&executable->uniform_index, &linked->uniforms) &&
        build_index(&executable->attribute_index, &linked->attributes) &&
        build_index(&executable->output_index, &linked->outputs) &&
        build_render_program(executable)) {
        return executable;
    }
    gl_object_release(executable);
    return NULL;
}

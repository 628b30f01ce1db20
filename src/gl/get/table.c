/* glGet*, glEnable and their relatives, driven by the rows of state.def. */
#include "gl/context.h"

#include "gl/legacy/state/parameters.h"

typedef enum row_kind {
    ROW_CONSTANT,
    ROW_BOOL,
    ROW_INT,
    ROW_UINT,
    ROW_FLOAT,
    ROW_NORMALIZED,
    ROW_BINDING,
    ROW_COMPUTED,
    ROW_CAPABILITY,
    ROW_SWITCH,
    ROW_END_OF_CORE,
} row_kind;

/* The calls that take a row. */
typedef enum row_use {
    USE_GET = 1 << 0,
    USE_INDEXED_GET = 1 << 1,
    USE_ENABLE = 1 << 2,
    USE_INDEXED_ENABLE = 1 << 3,
    USE_EITHER_GET = USE_GET | USE_INDEXED_GET,
    USE_ALL = USE_EITHER_GET | USE_ENABLE | USE_INDEXED_ENABLE,
} row_use;

typedef struct state_row {
    uint16_t name;
    uint8_t kind, uses;
    uint8_t limit; /* Of indices. */
    uint8_t count; /* Of a field's values. */
    union {
        uint16_t stride; /* A field's, from one index to the next. */
        uint16_t dirty;  /* A capability's. */
    };
    union {
        int64_t constant;
        size_t offset;
        gl_getter *getter;
        gl_flag_finder *finder;
    };
} state_row;

#define AT(member) .offset = offsetof(gl_context, member)
#define SIZE(member) sizeof(((gl_context *)0)->member)
#undef GL_CONSTANT /* The texture environment's enum, which no row needs. */
#define GL_CONSTANT(name, value) {name, ROW_CONSTANT, USE_GET, 1, .constant = (value)},
#define GL_FIELD(name, type, count, member) {name, ROW_##type, USE_GET, 1, count, AT(member)},
#define GL_FIELDS(name, type, count, limit, array, first) \
    {name, ROW_##type, USE_EITHER_GET, limit, count, .stride = SIZE(array) / (limit), AT(first)},
#define GL_BINDING(name, member) {name, ROW_BINDING, USE_GET, 1, AT(member)},
#define GL_COMPUTED(name, function) {name, ROW_COMPUTED, USE_GET, 1, .getter = (function)},
#define GL_INDEXED(name, limit, function) \
    {name, ROW_COMPUTED, USE_INDEXED_GET, limit, .getter = (function)},
#define GL_CAPABILITY(name, member, bits) \
    {name, ROW_CAPABILITY, USE_GET | USE_ENABLE, 1, .dirty = (bits), AT(member)},
#define GL_CAPABILITIES(name, member, bits) \
    {name, ROW_CAPABILITY, USE_ALL, SIZE(member), .dirty = (bits), AT(member)},

#define GL_CLIENT_ARRAY(name, function) \
    {name, ROW_COMPUTED, USE_GET | USE_ENABLE, 1, .getter = (function)},
#define GL_SWITCH(name, function, bits) \
    {name, ROW_SWITCH, USE_GET | USE_ENABLE, 1, .dirty = (bits), .finder = (function)},

static const state_row rows[] = {
#include "gl/get/state.def"
    {.kind = ROW_END_OF_CORE},
#include "gl/legacy/state.def"
};

static const uint16_t es_names[] = {
#include "gl/es/state_names.def"
};

enum {
    BUCKET_COUNT = 2048,
};
_Static_assert(BASE_COUNT(rows) < BUCKET_COUNT / 2, "the index must stay sparse");

/* A hash table of row numbers plus one, since programs toggle capabilities between draws. */
static uint16_t buckets[BUCKET_COUNT];
static uint8_t row_profiles[BASE_COUNT(rows)]; /* A bit for each gl_profile. */
static pthread_once_t buckets_once = PTHREAD_ONCE_INIT;

static uint32_t first_bucket(GLenum name) {
    return (name * 0x9e3779b9U >> 16) % BUCKET_COUNT;
}

static void fill_buckets(void) {
    uint8_t profiles = 1 << GL_PROFILE_CORE | 1 << GL_PROFILE_COMPATIBILITY;
    for (size_t row = 0; row < BASE_COUNT(rows); row++) {
        profiles = rows[row].kind == ROW_END_OF_CORE ? 1 << GL_PROFILE_COMPATIBILITY : profiles;
        row_profiles[row] = profiles;
        uint32_t bucket = first_bucket(rows[row].name);
        while (buckets[bucket]) {
            bucket = (bucket + 1) % BUCKET_COUNT;
        }
        buckets[bucket] = (uint16_t)(row + 1);
    }

    for (size_t index = 0; index < BASE_COUNT(es_names); index++) {
        for (uint32_t at = first_bucket(es_names[index]); buckets[at];
             at = (at + 1) % BUCKET_COUNT) {
            row_profiles[buckets[at] - 1] |=
                rows[buckets[at] - 1].name == es_names[index] ? 1 << GL_PROFILE_ES : 0;
        }
    }
}

/* Reports the error if there is no such row, or no such index in it. */
static const state_row *find_row(gl_context *context, row_use use, GLenum name, GLuint index) {
    pthread_once(&buckets_once, fill_buckets);
    for (uint32_t at = first_bucket(name); buckets[at]; at = (at + 1) % BUCKET_COUNT) {
        const state_row *row = &rows[buckets[at] - 1];
        if (row->name == name && row->uses & use &&
            row_profiles[row - rows] >> context->profile & 1) {
            return gl_check_index(context, "index", index, row->limit) ? row : NULL;
        }
    }
    gl_fail(context, BAD_ENUM, "the name", name);
    return NULL;
}

static void *member_of(gl_context *context, const state_row *row) {
    return (char *)context + row->offset;
}

void *gl_field_find(gl_context *context, GLenum name) {
    const state_row *row = find_row(context, USE_GET, name, 0);
    return row ? member_of(context, row) : NULL;
}

/* NULL if it reports an error. */
static bool *flag_of(gl_context *context, const state_row *row, GLuint index) {
    return row->kind == ROW_SWITCH ? row->finder(context, row->name)
                                   : (bool *)member_of(context, row) + index;
}

static void read_field(const state_row *row, const void *member, gl_value *value) {
    value->count = row->count;
    for (uint32_t index = 0; index < row->count; index++) {
        if (row->kind == ROW_BOOL) {
            value->integers[index] = ((const bool *)member)[index];
        } else if (row->kind == ROW_INT) {
            value->integers[index] = ((const GLint *)member)[index];
        } else if (row->kind == ROW_UINT) {
            value->kind = GL_VALUE_BITS;
            value->integers[index] = ((const GLuint *)member)[index];
        } else {
            value->kind = row->kind == ROW_FLOAT ? GL_VALUE_FLOAT : GL_VALUE_NORMALIZED;
            value->floats[index] = ((const GLfloat *)member)[index];
        }
    }
}

static bool read_row(gl_context *context, const state_row *row, GLuint index, gl_value *value) {
    const void *object;
    const bool *flag;
    switch (row->kind) {
    case ROW_CONSTANT:
        value->integers[0] = row->constant;
        return true;
    case ROW_BINDING:
        memcpy(&object, member_of(context, row), sizeof object);
        value->integers[0] = gl_object_name(object);
        return true;
    case ROW_COMPUTED:
        return row->getter(context, row->name, index, value);
    case ROW_CAPABILITY:
    case ROW_SWITCH:
        flag = flag_of(context, row, index);
        value->integers[0] = flag && *flag;
        return flag;
    default:
        read_field(row, (char *)member_of(context, row) + index * row->stride, value);
        return true;
    }
}

static void get(gl_context *context, row_use use, GLenum name, GLuint index, gl_result_type type,
                void *results) {
    const state_row *row = find_row(context, use, name, index);
    gl_value value = {.count = 1};
    if (row && read_row(context, row, index, &value)) {
        gl_value_return(context, &value, type, results);
    }
}

void gl_get_booleanv(gl_context *context, GLenum pname, GLboolean *data) {
    get(context, USE_GET, pname, 0, GL_RESULT_BOOLEAN, data);
}

void gl_get_integerv(gl_context *context, GLenum pname, GLint *data) {
    get(context, USE_GET, pname, 0, GL_RESULT_INT, data);
}

void gl_get_integer64v(gl_context *context, GLenum pname, GLint64 *data) {
    get(context, USE_GET, pname, 0, GL_RESULT_INT64, data);
}

void gl_get_floatv(gl_context *context, GLenum pname, GLfloat *data) {
    get(context, USE_GET, pname, 0, GL_RESULT_FLOAT, data);
}

void gl_get_doublev(gl_context *context, GLenum pname, GLdouble *data) {
    get(context, USE_GET, pname, 0, GL_RESULT_DOUBLE, data);
}

void gl_get_booleani_v(gl_context *context, GLenum target, GLuint index, GLboolean *data) {
    get(context, USE_INDEXED_GET, target, index, GL_RESULT_BOOLEAN, data);
}

void gl_get_integeri_v(gl_context *context, GLenum target, GLuint index, GLint *data) {
    get(context, USE_INDEXED_GET, target, index, GL_RESULT_INT, data);
}

void gl_get_integer64i_v(gl_context *context, GLenum target, GLuint index, GLint64 *data) {
    get(context, USE_INDEXED_GET, target, index, GL_RESULT_INT64, data);
}

void gl_get_floati_v(gl_context *context, GLenum target, GLuint index, GLfloat *data) {
    get(context, USE_INDEXED_GET, target, index, GL_RESULT_FLOAT, data);
}

void gl_get_doublei_v(gl_context *context, GLenum target, GLuint index, GLdouble *data) {
    get(context, USE_INDEXED_GET, target, index, GL_RESULT_DOUBLE, data);
}

/* No row can hold a pointer. */
GL_LOCK_FREE void gl_get_pointerv(gl_context *context, GLenum pname, void **params) {
    if (!gl_check_pointer(context, "params", params)) {
        return;
    }
    if (pname == GL_DEBUG_CALLBACK_FUNCTION) {
        *params = (void *)context->debug.callback;
    } else if (pname == GL_DEBUG_CALLBACK_USER_PARAM) {
        *params = (void *)context->debug.callback_data;
    } else if (!gl_get_legacy_pointer(context, pname, params)) {
        gl_fail(context, BAD_ENUM, "pname", pname);
    }
}

static void set_flag(gl_context *context, const state_row *row, GLuint index, bool is_on) {
    bool *flag = flag_of(context, row, index);
    if (flag && *flag != is_on) {
        *flag = is_on;
        context->dirty |= row->dirty;
    }
}

static void set_capability(gl_context *context, GLenum name, bool is_on) {
    const state_row *row = find_row(context, USE_ENABLE, name, 0);
    /* EXT_vertex_array enabled its arrays this way, and programs still do. */
    if (row && row->kind == ROW_COMPUTED) {
        (is_on ? gl_enable_client_state : gl_disable_client_state)(context, name);
        return;
    }
    for (GLuint index = 0; row && index < row->limit; index++) {
        set_flag(context, row, index, is_on);
    }
    /* The material takes the current colour at once, and keeps it when tracking ends. */
    if (row && name == GL_COLOR_MATERIAL) {
        gl_track_color(context);
    }
}

static void set_indexed_capability(gl_context *context, GLenum name, GLuint index, bool is_on) {
    const state_row *row = find_row(context, USE_INDEXED_ENABLE, name, index);
    if (row) {
        set_flag(context, row, index, is_on);
    }
}

GL_LOCK_FREE void gl_enable(gl_context *context, GLenum cap) {
    set_capability(context, cap, true);
}

GL_LOCK_FREE void gl_disable(gl_context *context, GLenum cap) {
    set_capability(context, cap, false);
}

GL_LOCK_FREE void gl_enablei(gl_context *context, GLenum target, GLuint index) {
    set_indexed_capability(context, target, index, true);
}

GL_LOCK_FREE void gl_disablei(gl_context *context, GLenum target, GLuint index) {
    set_indexed_capability(context, target, index, false);
}

GL_LOCK_FREE GLboolean gl_is_enabled(gl_context *context, GLenum cap) {
    GLboolean is_on = GL_FALSE;
    get(context, USE_ENABLE, cap, 0, GL_RESULT_BOOLEAN, &is_on);
    return is_on;
}

GL_LOCK_FREE GLboolean gl_is_enabledi(gl_context *context, GLenum target, GLuint index) {
    GLboolean is_on = GL_FALSE;
    get(context, USE_INDEXED_ENABLE, target, index, GL_RESULT_BOOLEAN, &is_on);
    return is_on;
}

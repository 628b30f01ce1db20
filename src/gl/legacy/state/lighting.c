/* Lights and materials. */
#include "gl/context.h"

#include "gl/legacy/state/matrix.h"
#include "gl/legacy/state/parameters.h"
#include "gl/legacy/vertex/immediate.h"

#include <math.h>

enum {
    NO_SPOT = 180
};

typedef struct light_row {
    uint16_t name;
    uint8_t offset, count;
    bool is_color;
    float highest; /* Of a single number. The lowest is zero. */
} light_row;

#define AT(member) offsetof(glsl_light_parameters, member)
static const light_row light_rows[] = {
    {GL_AMBIENT, AT(ambient), 4, true, 0},
    {GL_DIFFUSE, AT(diffuse), 4, true, 0},
    {GL_SPECULAR, AT(specular), 4, true, 0},
    {GL_POSITION, AT(position), 4, false, 0},
    {GL_SPOT_DIRECTION, AT(spot_direction), 3, false, 0},
    {GL_SPOT_EXPONENT, AT(spot_exponent), 1, false, 128},
    {GL_SPOT_CUTOFF, AT(spot_cutoff), 1, false, 90},
    {GL_CONSTANT_ATTENUATION, AT(attenuation[0]), 1, false, INFINITY},
    {GL_LINEAR_ATTENUATION, AT(attenuation[1]), 1, false, INFINITY},
    {GL_QUADRATIC_ATTENUATION, AT(attenuation[2]), 1, false, INFINITY},
};

/* The rows are in the order of their names. NULL after an error. */
static float *find_light_values(gl_context *context, GLenum light, GLenum name,
                                const light_row **row) {
    if (!gl_check_choice(context, "light", light, GL_LIGHT0, GL_LIGHT0 + GLSL_MAX_LIGHTS - 1) ||
        !gl_check_choice(context, "pname", name, GL_AMBIENT, GL_QUADRATIC_ATTENUATION)) {
        return NULL;
    }
    *row = &light_rows[name - GL_AMBIENT];
    return (float *)((char *)&context->legacy.lighting.lights[light - GL_LIGHT0] + (*row)->offset);
}

static bool take_light_values(gl_context *context, const light_row *row, gl_numbers numbers,
                              float values[4]) {
    if (row->is_color) {
        return gl_take_color(context, numbers, values);
    }
    if (!gl_take_numbers(context, numbers, row->count, values)) {
        return false;
    }
    if (row->count > 1) {
        gl_transform_point(gl_current_matrix(&context->legacy, GL_STACK_MODEL_VIEW), values,
                           values);
        return true;
    }
    return (row->name == GL_SPOT_CUTOFF && values[0] == NO_SPOT) ||
           gl_take_between(context, numbers, 0, row->highest, values);
}

void gl_set_light(gl_context *context, GLenum light, GLenum pname, GLenum type, bool is_vector,
                  const void *values) {
    const light_row *row;
    float taken[4] = {0};
    float *stored = find_light_values(context, light, pname, &row);
    if (stored && take_light_values(context, row, (gl_numbers){type, is_vector, values}, taken)) {
        memcpy(stored, taken, sizeof(float) * row->count);
        gl_legacy_touch(context, GL_DERIVED_LIGHTS | GL_DERIVED_MATERIALS);
    }
}

void gl_read_light(gl_context *context, GLenum light, GLenum pname, gl_result_type type,
                   void *results) {
    const light_row *row;
    const float *stored = find_light_values(context, light, pname, &row);
    if (stored) {
        gl_floats_return(context, stored, row->count,
                         row->is_color ? GL_VALUE_NORMALIZED : GL_VALUE_FLOAT, type, results);
    }
}

void gl_set_light_model(gl_context *context, GLenum pname, GLenum type, bool is_vector,
                        const void *values) {
    static const uint16_t controls[] = {GL_SINGLE_COLOR, GL_SEPARATE_SPECULAR_COLOR,
                                        GL_INVALID_ENUM};
    gl_lighting_group *lighting = &context->legacy.lighting;
    gl_numbers numbers = {type, is_vector, values};
    switch (pname) {
    case GL_LIGHT_MODEL_AMBIENT:
        gl_take_color(context, numbers, lighting->ambient);
        break;
    case GL_LIGHT_MODEL_LOCAL_VIEWER:
        gl_take_flag(context, numbers, &lighting->has_local_viewer);
        break;
    case GL_LIGHT_MODEL_TWO_SIDE:
        gl_take_flag(context, numbers, &lighting->is_two_sided);
        break;
    case GL_LIGHT_MODEL_COLOR_CONTROL:
        gl_take_choice(context, numbers, controls, &lighting->color_control);
        break;
    default:
        gl_fail(context, BAD_ENUM, "pname", pname);
    }
    gl_legacy_touch(context, GL_DERIVED_LIGHTS | GL_DERIVED_MATERIALS);
}

float *gl_material_values(gl_lighting_group *lighting, uint32_t bit) {
    char *material = (char *)&lighting->materials[bit / GL_PROPERTY_COUNT];
    return (float *)(material + bit % GL_PROPERTY_COUNT * sizeof(float[4]));
}

/* The front's, or zero if the name is of none. */
static uint32_t properties_named(GLenum name) {
    switch (name) {
    case GL_EMISSION:
        return 1 << GL_PROPERTY_EMISSION;
    case GL_AMBIENT:
        return 1 << GL_PROPERTY_AMBIENT;
    case GL_DIFFUSE:
        return 1 << GL_PROPERTY_DIFFUSE;
    case GL_AMBIENT_AND_DIFFUSE:
        return 1 << GL_PROPERTY_AMBIENT | 1 << GL_PROPERTY_DIFFUSE;
    case GL_SPECULAR:
        return 1 << GL_PROPERTY_SPECULAR;
    case GL_SHININESS:
        return 1 << GL_PROPERTY_SHININESS;
    default:
        return 0;
    }
}

static uint32_t properties_of(GLenum face, GLenum name) {
    uint32_t front = properties_named(name);
    return (face != GL_BACK ? front : 0) | (face != GL_FRONT ? front << GL_PROPERTY_COUNT : 0);
}

uint32_t gl_tracked_properties(const gl_lighting_group *lighting) {
    return lighting->tracks_color
               ? properties_of(lighting->tracked_face, lighting->tracked_parameter)
               : 0;
}

static void store_properties(gl_context *context, uint32_t properties, const float *values,
                             size_t size) {
    for (uint32_t rest = properties; rest; rest &= rest - 1) {
        float *stored =
            gl_material_values(&context->legacy.lighting, (uint32_t)__builtin_ctz(rest));
        if (memcmp(stored, values, size) != 0) {
            memcpy(stored, values, size);
            context->legacy.stale |= GL_DERIVED_MATERIALS;
        }
    }
}

void gl_track_color(gl_context *context) {
    store_properties(context, gl_tracked_properties(&context->legacy.lighting),
                     context->vertices.values[IR_ATTRIBUTE_COLOR]->floats, sizeof(float[4]));
}

static void set_color_indexes(gl_context *context, uint32_t faces, gl_numbers numbers) {
    for (size_t face = 0; face < 2; face++) {
        if ((faces >> face & 1) &&
            !gl_take_numbers(context, numbers, 3, context->legacy.lighting.color_indexes[face])) {
            return;
        }
    }
}

void gl_set_material(gl_context *context, GLenum face, GLenum pname, GLenum type, bool is_vector,
                     const void *values) {
    gl_numbers numbers = {type, is_vector, values};
    uint32_t faces = gl_faces(context, face);
    if (!faces || pname == GL_COLOR_INDEXES) {
        set_color_indexes(context, faces, numbers);
        return;
    }
    if (!properties_named(pname)) {
        gl_fail(context, BAD_ENUM, "pname", pname);
        return;
    }

    float taken[4];
    bool is_number = pname == GL_SHININESS;
    if (is_number ? gl_take_between(context, numbers, 0, 128, taken)
                  : gl_take_color(context, numbers, taken)) {
        uint32_t properties =
            properties_of(face, pname) & ~gl_tracked_properties(&context->legacy.lighting);
        gl_vary_materials(context, properties);
        store_properties(context, properties, taken, is_number ? sizeof(float) : sizeof taken);
    }
}

void gl_read_material(gl_context *context, GLenum face, GLenum pname, gl_result_type type,
                      void *results) {
    gl_lighting_group *lighting = &context->legacy.lighting;
    if (!gl_check_choice(context, "face", face, GL_FRONT, GL_BACK)) {
        return;
    }
    gl_track_color(context);
    if (pname == GL_COLOR_INDEXES) {
        gl_floats_return(context, lighting->color_indexes[face == GL_BACK], 3, GL_VALUE_FLOAT, type,
                         results);
    } else if (!properties_named(pname) || pname == GL_AMBIENT_AND_DIFFUSE) {
        gl_fail(context, BAD_ENUM, "pname", pname);
    } else {
        bool is_number = pname == GL_SHININESS;
        gl_floats_return(
            context,
            gl_material_values(lighting, (uint32_t)__builtin_ctz(properties_of(face, pname))),
            is_number ? 1 : 4, is_number ? GL_VALUE_FLOAT : GL_VALUE_NORMALIZED, type, results);
    }
}

GL_LOCK_FREE void gl_color_material(gl_context *context, GLenum face, GLenum mode) {
    if (!gl_faces(context, face)) {
        return;
    }
    if (!properties_named(mode) || mode == GL_SHININESS) {
        gl_fail(context, BAD_ENUM, "mode", mode);
        return;
    }
    gl_track_color(context);
    context->legacy.lighting.tracked_face = face;
    context->legacy.lighting.tracked_parameter = mode;
    gl_legacy_touch(context, 0);
}

GL_LOCK_FREE void gl_shade_model(gl_context *context, GLenum mode) {
    if (gl_check_choice(context, "mode", mode, GL_FLAT, GL_SMOOTH)) {
        context->legacy.lighting.shade_model = mode;
        gl_legacy_touch(context, 0);
    }
}

/* The calls that set and read the fixed-function state. Each family of them has one function, which
 * takes the type of the caller's values: GL_FLOAT, GL_INT or GL_DOUBLE. */
#pragma once

#include "gl/legacy/state.h"

void gl_set_light(gl_context *context, GLenum light, GLenum pname, GLenum type, bool is_vector,
                  const void *values);
void gl_set_light_model(gl_context *context, GLenum pname, GLenum type, bool is_vector,
                        const void *values);
void gl_set_material(gl_context *context, GLenum face, GLenum pname, GLenum type, bool is_vector,
                     const void *values);
void gl_set_fog(gl_context *context, GLenum pname, GLenum type, bool is_vector, const void *values);
void gl_set_texture_environment(gl_context *context, GLenum target, GLenum pname, GLenum type,
                                bool is_vector, const void *values);
void gl_set_generator(gl_context *context, GLenum coord, GLenum pname, GLenum type, bool is_vector,
                      const void *values);

void gl_read_light(gl_context *context, GLenum light, GLenum pname, gl_result_type type,
                   void *results);
void gl_read_material(gl_context *context, GLenum face, GLenum pname, gl_result_type type,
                      void *results);
void gl_read_texture_environment(gl_context *context, GLenum target, GLenum pname,
                                 gl_result_type type, void *results);
void gl_read_generator(gl_context *context, GLenum coord, GLenum pname, gl_result_type type,
                       void *results);

/* What those functions share. */

typedef struct gl_numbers {
    GLenum type;
    bool is_vector;
    const void *values;
} gl_numbers;

/* Each returns false, with nothing written, if it reports an error. */
bool gl_take_numbers(gl_context *context, gl_numbers numbers, uint32_t count, float *results);
/* As an integer, 1.0 is the greatest one. */
bool gl_take_color(gl_context *context, gl_numbers numbers, float results[4]);
bool gl_take_between(gl_context *context, gl_numbers numbers, float low, float high, float *result);
/* `choices` ends with GL_INVALID_ENUM. */
bool gl_take_choice(gl_context *context, gl_numbers numbers, const uint16_t *choices,
                    GLenum *result);
bool gl_take_flag(gl_context *context, gl_numbers numbers, bool *result);

gl_value gl_floats_value(const float *floats, uint32_t count, gl_value_kind kind);
void gl_floats_return(gl_context *context, const float *floats, uint32_t count, gl_value_kind kind,
                      gl_result_type type, void *results);
/* A colour as fragments see it: clamped, if they are. */
gl_value gl_fragment_color_value(gl_context *context, const float *floats, uint32_t count);

/* Whether back faces take the back colours. */
bool gl_colors_are_two_sided(const gl_context *context);

/* After a change that may call for other shaders. `stale` has gl_derived bits. */
void gl_legacy_touch(gl_context *context, uint32_t stale);
/* NULL, after reporting it, if the active texture unit has no fixed-function state. */
gl_fixed_unit *gl_active_fixed_unit(gl_context *context);

/* The properties of a material. Sets of them have a bit for each, the back's after the front's. */
typedef enum gl_material_property {
    GL_PROPERTY_EMISSION,
    GL_PROPERTY_AMBIENT,
    GL_PROPERTY_DIFFUSE,
    GL_PROPERTY_SPECULAR,
    GL_PROPERTY_SHININESS,
    GL_PROPERTY_COUNT,
} gl_material_property;

/* Four floats can be read there, even for the shininess. */
float *gl_material_values(gl_lighting_group *lighting, uint32_t bit);
uint32_t gl_tracked_properties(const gl_lighting_group *lighting);
/* Gives those properties the current colour. */
void gl_track_color(gl_context *context);

/* Rows of state.def. */
gl_getter gl_get_matrix, gl_get_matrix_depth, gl_get_fragment_color, gl_get_client_unit;
gl_getter gl_get_current_value, gl_get_raster_coordinates, gl_get_array_parameter;
gl_getter gl_get_selection_parameter;
/* The active unit's flag for a texture target or a generator. NULL after an error. */
gl_flag_finder gl_find_unit_switch;

/* For core calls that take more in this profile. Each says whether the name was one of those. */
bool gl_set_legacy_point(gl_context *context, GLenum pname, GLenum type, bool is_vector,
                         const void *values);
bool gl_get_legacy_pointer(gl_context *context, GLenum pname, void **result);

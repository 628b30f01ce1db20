/* Works out the built-in uniforms from the state, with one step for each gl_derived bit. */
#include "gl/legacy/fixed/uniforms.h"

#include "gl/context.h"
#include "gl/legacy/state/matrix.h"
#include "gl/legacy/state/parameters.h"

#include <float.h>
#include <math.h>

#define FROM(member) (offsetof(gl_fixed_uniforms, member) / sizeof(uint32_t))

uint32_t gl_derived_of_word(uint32_t word) {
    static const struct {
        uint16_t first, derived;
    } parts[] = {
        {FROM(built_in.clip_planes), GL_DERIVED_REST},
        {FROM(built_in.materials), GL_DERIVED_MATERIALS},
        {FROM(built_in.lights), GL_DERIVED_LIGHTS},
        {FROM(built_in.texture_matrices), GL_DERIVED_TEXTURE_MATRICES},
        {FROM(built_in.normal_matrix), GL_DERIVED_MODEL_VIEW_INVERSE},
        {FROM(built_in.model_view_projection[GLSL_MATRIX_INVERSE]), GL_DERIVED_PRODUCT_INVERSE},
        {FROM(built_in.model_view_projection), GL_DERIVED_PRODUCT},
        {FROM(built_in.projection), GL_DERIVED_PROJECTION},
        {FROM(built_in.model_view[GLSL_MATRIX_INVERSE]), GL_DERIVED_MODEL_VIEW_INVERSE},
        {0, GL_DERIVED_MODEL_VIEW},
    };
    size_t index = 0;
    while (word < parts[index].first) {
        index++;
    }
    return parts[index].derived;
}

static void store_both_ways(const gl_matrix *matrix, float *plain, float *transposed) {
    gl_matrix transpose = gl_matrix_transpose(matrix);
    memcpy(plain, matrix->values, sizeof *matrix);
    memcpy(transposed, transpose.values, sizeof transpose);
}

static gl_matrix store_inverse(const gl_matrix *matrix, float (*forms)[16]) {
    gl_matrix inverse = gl_matrix_inverse(matrix);
    store_both_ways(&inverse, forms[GLSL_MATRIX_INVERSE], forms[GLSL_MATRIX_INVERSE_TRANSPOSE]);
    return inverse;
}

static gl_matrix product_of(const gl_legacy_state *legacy) {
    return gl_matrix_product(gl_current_matrix(legacy, GL_STACK_PROJECTION),
                             gl_current_matrix(legacy, GL_STACK_MODEL_VIEW));
}

static void derive_model_view(gl_context *context, gl_fixed_uniforms *uniforms) {
    float(*forms)[16] = uniforms->built_in.model_view;
    store_both_ways(gl_current_matrix(&context->legacy, GL_STACK_MODEL_VIEW), forms[0], forms[1]);
}

static void derive_model_view_inverse(gl_context *context, gl_fixed_uniforms *uniforms) {
    glsl_fixed_state *state = &uniforms->built_in;
    gl_matrix inverse =
        store_inverse(gl_current_matrix(&context->legacy, GL_STACK_MODEL_VIEW), state->model_view);
    for (size_t i = 0; i < 9; i++) {
        state->normal_matrix[i] = inverse.values[i % 3 * 4 + i / 3];
    }
    const float *last = state->normal_matrix + 6;
    state->normal_scale = 1 / sqrtf(last[0] * last[0] + last[1] * last[1] + last[2] * last[2]);
}

static void derive_projection(gl_context *context, gl_fixed_uniforms *uniforms) {
    const gl_matrix *projection = gl_current_matrix(&context->legacy, GL_STACK_PROJECTION);
    float(*forms)[16] = uniforms->built_in.projection;
    store_both_ways(projection, forms[0], forms[1]);
    store_inverse(projection, forms);
}

static void derive_product(gl_context *context, gl_fixed_uniforms *uniforms) {
    gl_matrix product = product_of(&context->legacy);
    float(*forms)[16] = uniforms->built_in.model_view_projection;
    store_both_ways(&product, forms[0], forms[1]);
}

static void derive_product_inverse(gl_context *context, gl_fixed_uniforms *uniforms) {
    gl_matrix product = product_of(&context->legacy);
    store_inverse(&product, uniforms->built_in.model_view_projection);
}

static void derive_texture_matrices(gl_context *context, gl_fixed_uniforms *uniforms) {
    float(*forms)[GLSL_MAX_TEXTURE_COORDINATES][16] = uniforms->built_in.texture_matrices;
    for (uint32_t unit = 0; unit < GLSL_MAX_TEXTURE_COORDINATES; unit++) {
        const gl_matrix *matrix = gl_current_matrix(&context->legacy, GL_STACK_TEXTURE + unit);
        gl_matrix inverse = gl_matrix_is_identity(matrix) ? gl_identity : gl_matrix_inverse(matrix);
        store_both_ways(matrix, forms[GLSL_MATRIX_PLAIN][unit], forms[GLSL_MATRIX_TRANSPOSE][unit]);
        store_both_ways(&inverse, forms[GLSL_MATRIX_INVERSE][unit],
                        forms[GLSL_MATRIX_INVERSE_TRANSPOSE][unit]);
    }
}

static void normalise(float vector[3]) {
    float length = sqrtf(vector[0] * vector[0] + vector[1] * vector[1] + vector[2] * vector[2]);
    for (size_t i = 0; length > 0 && i < 3; i++) {
        vector[i] /= length;
    }
}

static void derive_lights(gl_context *context, gl_fixed_uniforms *uniforms) {
    const gl_lighting_group *lighting = &context->legacy.lighting;
    memcpy(uniforms->built_in.light_model_ambient, lighting->ambient, sizeof lighting->ambient);
    for (size_t index = 0; index < GLSL_MAX_LIGHTS; index++) {
        glsl_light_parameters *light = &uniforms->built_in.lights[index];
        double sine;
        double cosine;
        *light = lighting->lights[index];
        gl_sine_and_cosine(light->spot_cutoff, &sine, &cosine);
        light->spot_cos_cutoff = (float)cosine;

        memcpy(light->half_vector, light->position, sizeof light->position);
        normalise(light->half_vector);
        light->half_vector[2] += 1;
        normalise(light->half_vector);
        light->half_vector[3] = 1;
    }
}

static void derive_side(const gl_lighting_group *lighting, size_t side, glsl_fixed_state *state) {
    const glsl_material_parameters *material = &lighting->materials[side];
    state->materials[side] = *material;
    for (size_t i = 0; i < 3; i++) {
        state->scene_colors[side][i] =
            material->emission[i] + material->ambient[i] * lighting->ambient[i];
    }
    state->scene_colors[side][3] = material->diffuse[3];
    for (size_t index = 0; index < GLSL_MAX_LIGHTS; index++) {
        const glsl_light_parameters *light = &lighting->lights[index];
        glsl_light_products *products = &state->light_products[side][index];
        for (size_t i = 0; i < 4; i++) {
            products->ambient[i] = material->ambient[i] * light->ambient[i];
            products->diffuse[i] = material->diffuse[i] * light->diffuse[i];
            products->specular[i] = material->specular[i] * light->specular[i];
        }
    }
}

static void derive_materials(gl_context *context, gl_fixed_uniforms *uniforms) {
    derive_side(&context->legacy.lighting, 0, &uniforms->built_in);
    derive_side(&context->legacy.lighting, 1, &uniforms->built_in);
}

static void store_color(gl_context *context, const float *color, uint32_t count, float *result) {
    gl_value value = gl_fragment_color_value(context, color, count);
    for (size_t i = 0; i < count; i++) {
        result[i] = (float)value.floats[i];
    }
}

static void derive_units(gl_context *context, glsl_fixed_state *state) {
    for (size_t number = 0; number < GLSL_MAX_FIXED_TEXTURES; number++) {
        const gl_fixed_unit *unit = &context->legacy.texture.units[number];
        store_color(context, unit->color, 4, state->texture_environment_colors[number]);
        for (size_t axis = 0; axis < 4; axis++) {
            const gl_generator *generator = &unit->generators[axis];
            memcpy(state->eye_planes[axis][number], generator->eye_plane,
                   sizeof generator->eye_plane);
            memcpy(state->object_planes[axis][number], generator->object_plane,
                   sizeof generator->object_plane);
        }
    }
}

static void derive_rest(gl_context *context, gl_fixed_uniforms *uniforms) {
    const gl_legacy_state *legacy = &context->legacy;
    glsl_fixed_state *state = &uniforms->built_in;
    memcpy(state->clip_planes, legacy->transform.clip_planes, sizeof state->clip_planes);
    derive_units(context, state);
    state->point = (glsl_point_parameters){context->raster.point_size, legacy->point.smallest,
                                           legacy->point.largest,
                                           .fade_threshold_size = context->raster.point_fade_size};
    memcpy(state->point.attenuation, legacy->point.attenuation, sizeof state->point.attenuation);

    state->fog = legacy->fog.parameters;
    /* Fog with no length is a step. The factor stays finite, so that zero times it is zero. */
    state->fog.scale =
        state->fog.end != state->fog.start ? 1 / (state->fog.end - state->fog.start) : FLT_MAX;
    store_color(context, legacy->fog.parameters.color, 4, state->fog.color);
    store_color(context, &legacy->color.alpha_reference, 1, &uniforms->alpha_reference);

    uniforms->line_stipple_step = 1 / (float)legacy->line.stipple_factor;
    uniforms->line_stipple = legacy->line.stipple_pattern;
    memcpy(uniforms->polygon_stipple, legacy->polygon_stipple, sizeof uniforms->polygon_stipple);
}

void gl_derive_uniforms(gl_context *context, uint32_t derived, gl_fixed_uniforms *uniforms) {
    /* In the order of the gl_derived bits. */
    static void (*const steps[])(gl_context *, gl_fixed_uniforms *) = {
        derive_model_view, derive_model_view_inverse, derive_projection,
        derive_product,    derive_product_inverse,    derive_texture_matrices,
        derive_lights,     derive_materials,          derive_rest,
    };
    _Static_assert((1 << BASE_COUNT(steps)) - 1 == GL_DERIVED_ALL, "each bit needs a step");
    for (uint32_t rest = derived; rest; rest &= rest - 1) {
        steps[__builtin_ctz(rest)](context, uniforms);
    }
}

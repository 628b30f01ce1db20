/* Writes the vertex shader that does what the fixed-function state says: OpenGL 4.6 compatibility,
 * chapter 12. It sets every output, and what the fragment shader does not read is removed later. */
#include "gl/legacy/fixed/keys.h"

#include "gl/legacy/state/parameters.h"

static const char *const sides[] = {"Front", "Back"};
static const char *const property_names[] = {"emission", "ambient", "diffuse", "specular",
                                             "shininess"};

/* The viewport is then FORMAT_MAX_SIDE pixels square, and 8192 is half of that. */
static const char passing_fragments[] =
    "void main() {\n"
    "    gl_Position = vec4((gl_Vertex.xy + 0.5) / 8192.0 - 1.0, gl_Vertex.z, 1.0);\n"
    "    gl_FrontColor = gl_Color;\n"
    "    gl_FrontSecondaryColor = gl_SecondaryColor;\n"
    "    gl_FogFragCoord = gl_FogCoord;\n";

static const char transforming[] = "void main() {\n"
                                   "    vec4 eye = gl_ModelViewMatrix * gl_Vertex;\n"
                                   "    vec3 place = eye.xyz / eye.w;\n"
                                   "    vec3 normal = gl_NormalMatrix * gl_Normal;\n"
                                   "    gl_Position = ftransform();\n"
                                   "    gl_ClipVertex = eye;\n";

/* Names each property of each side, wherever it comes from. */
static void write_materials(const gl_vertex_key *key, base_text *source) {
    for (uint32_t bit = 0; bit < 2 * GL_PROPERTY_COUNT; bit++) {
        const char *side = sides[bit / GL_PROPERTY_COUNT];
        const char *name = property_names[bit % GL_PROPERTY_COUNT];
        base_text_print(source, "    vec4 %s%s = vec4(", name, side);
        if (key->tracked_properties >> bit & 1) {
            base_text_print(source, "gl_Color);\n");
        } else if (key->varying_properties >> bit & 1) {
            base_text_print(source, "material%u);\n", bit);
        } else {
            base_text_print(source, "gl_%sMaterial.%s);\n", side, name);
        }
    }
}

/* Leaves `toward` the light, its `strength` here, and the `halfway` vector. */
static void write_light_geometry(const gl_vertex_key *key, uint32_t traits, base_text *source) {
    if (traits & GL_LIGHT_IS_POSITIONAL) {
        base_text_print(source, "    vec3 offset = light.position.xyz / light.position.w - place;\n"
                                "    vec3 toward = normalize(offset);\n");
    } else {
        base_text_print(source, "    vec3 toward = normalize(light.position.xyz);\n");
    }
    base_text_print(source,
                    "    vec3 halfway = normalize(toward + %s);\n    float strength = 1.0;\n",
                    key->has_local_viewer ? "normalize(-place)" : "vec3(0, 0, 1)");
    if (traits & GL_LIGHT_ATTENUATES) {
        base_text_print(
            source,
            "    float reach = length(offset);\n"
            "    strength /= light.constantAttenuation +\n"
            "        reach * (light.linearAttenuation + reach * light.quadraticAttenuation);\n");
    }
    if (traits & GL_LIGHT_IS_SPOT) {
        base_text_print(
            source,
            "    float aim = dot(-toward, normalize(light.spotDirection));\n"
            "    strength *= aim >= light.spotCosCutoff ? power(aim, light.spotExponent) : 0.0;\n");
    }
}

/* The sums are of light alone: the material is the same for every light, and comes in last. */
static void write_light(const gl_vertex_key *key, uint32_t number, base_text *source) {
    base_text_print(source, "    {\n    gl_LightSourceParameters light = gl_LightSource[%u];\n",
                    number);
    write_light_geometry(key, key->light_traits[number], source);
    base_text_print(source,
                    "    surrounding += strength * light.ambient.rgb;\n    float facing;\n");
    for (uint32_t is_back = 0; is_back <= key->is_two_sided; is_back++) {
        const char *side = sides[is_back];
        const char *sign = is_back ? "-" : "";
        base_text_print(
            source,
            "    facing = %sdot(normal, toward);\n"
            "    scattered%s += strength * max(facing, 0.0) * light.diffuse.rgb;\n"
            "    facing = facing > 0.0 ? power(%sdot(normal, halfway), shininess%s.x) : 0.0;\n"
            "    reflected%s += strength * facing * light.specular.rgb;\n",
            sign, side, sign, side, side);
    }
    base_text_print(source, "    }\n");
}

static void write_lighting(const gl_vertex_key *key, base_text *source) {
    write_materials(key, source);
    base_text_print(source, "    vec3 surrounding = gl_LightModel.ambient.rgb;\n"
                            "    vec3 scatteredFront = vec3(0), reflectedFront = vec3(0);\n"
                            "    vec3 scatteredBack = vec3(0), reflectedBack = vec3(0);\n");
    for (uint32_t number = 0; number < GLSL_MAX_LIGHTS; number++) {
        if (key->light_traits[number]) {
            write_light(key, number, source);
        }
    }
    for (uint32_t is_back = 0; is_back <= key->is_two_sided; is_back++) {
        const char *side = sides[is_back];
        base_text_print(source,
                        "    gl_%sColor = vec4(emission%s.rgb + ambient%s.rgb * surrounding +\n"
                        "                      diffuse%s.rgb * scattered%s, diffuse%s.a);\n"
                        "    gl_%sSecondaryColor = vec4(0, 0, 0, 1);\n"
                        "    gl_%s%sColor.rgb += specular%s.rgb * reflected%s;\n",
                        side, side, side, side, side, side, side, side,
                        key->separates_specular ? "Secondary" : "", side, side);
    }
}

static void write_generator(GLenum mode, uint32_t unit, uint32_t axis, base_text *source) {
    char plane = "STRQ"[axis];
    base_text_print(source, "    coordinate[%u] = ", axis);
    switch (mode) {
    case GL_OBJECT_LINEAR:
        base_text_print(source, "dot(gl_ObjectPlane%c[%u], gl_Vertex);\n", plane, unit);
        break;
    case GL_EYE_LINEAR:
        base_text_print(source, "dot(gl_EyePlane%c[%u], eye);\n", plane, unit);
        break;
    case GL_SPHERE_MAP:
        base_text_print(source, "normalize(mirrored + vec3(0, 0, 1))[%u] * 0.5 + 0.5;\n", axis);
        break;
    default:
        base_text_print(source, "%s[%u];\n", mode == GL_NORMAL_MAP ? "normal" : "mirrored", axis);
    }
}

static void write_coordinates(const gl_vertex_key *key, base_text *source) {
    base_text_print(source, "    vec4 coordinate;\n");
    for (uint32_t unit = 0; unit < GLSL_MAX_TEXTURE_COORDINATES; unit++) {
        base_text_print(source, "    coordinate = gl_MultiTexCoord%u;\n", unit);
        for (uint32_t axis = 0; axis < 4; axis++) {
            if (key->generators[unit][axis]) {
                write_generator(key->generators[unit][axis], unit, axis, source);
            }
        }
        if (key->texture_matrices >> unit & 1) {
            base_text_print(source, "    coordinate = gl_TextureMatrix[%u] * coordinate;\n", unit);
        }
        base_text_print(source, "    gl_TexCoord[%u] = coordinate;\n", unit);
    }
}

static void write_vertex(const gl_vertex_key *key, base_text *source) {
    base_text_print(source, "%s", transforming);
    if (key->normalizes) {
        base_text_print(source, "    normal *= inversesqrt(max(dot(normal, normal), 1e-37));\n");
    } else if (key->rescales_normals) {
        base_text_print(source, "    normal *= gl_NormalScale;\n");
    }
    base_text_print(
        source,
        "    vec3 mirrored = reflect(normalize(place), normal);\n    gl_FogFragCoord = %s;\n",
        key->uses_fog_coordinate ? "gl_FogCoord" : "eye.z");
    if (key->lights) {
        write_lighting(key, source);
    } else {
        base_text_print(
            source,
            "    gl_FrontColor = gl_Color;\n    gl_FrontSecondaryColor = gl_SecondaryColor;\n");
    }
    if (key->attenuates_points) {
        base_text_print(source, "    float range = length(place);\n"
                                "    gl_PointSize = clamp(gl_Point.size * "
                                "inversesqrt(gl_Point.distanceConstantAttenuation +\n"
                                "        range * (gl_Point.distanceLinearAttenuation + range * "
                                "gl_Point.distanceQuadraticAttenuation)),\n"
                                "        gl_Point.sizeMin, gl_Point.sizeMax);\n");
    }
}

void gl_write_vertex_source(const gl_vertex_key *key, base_text *source) {
    base_text_print(
        source, "#version 420 compatibility\n"
                "float power(float x, float y) { return y == 0.0 ? 1.0 : pow(max(x, 0.0), y); }\n");
    for (uint32_t rest = key->varying_properties; rest; rest &= rest - 1) {
        uint32_t bit = (uint32_t)__builtin_ctz(rest);
        base_text_print(source, "layout(location = %u) in vec4 material%u;\n",
                        GL_FIRST_MATERIAL_LOCATION + bit, bit);
    }
    if (key->passes_fragments) {
        base_text_print(source, "%s", passing_fragments);
    } else {
        write_vertex(key, source);
    }
    write_coordinates(key, source);
    base_text_print(source, "}\n");
}

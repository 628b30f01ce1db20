/* Each material's base colour and texture. A texture is embedded in the model or is a file near it,
 * and one that cannot be read is left out with a warning. */
#include "model.h"

#include <assimp/material.h>
#include <stb_image.h>

#include <stdlib.h>
#include <string.h>
#include <strings.h>

float material_decode_srgb(float value) {
    return value <= 0.04045F ? value / 12.92F : powf((value + 0.055F) / 1.055F, 2.4F);
}

/* Embedded textures are named "*0", "*1" and so on, or by the file that they once were. */
static const struct aiTexture *find_embedded(const struct aiScene *scene, const char *name) {
    for (unsigned i = 0; i < scene->mNumTextures; i++) {
        const char *origin = scene->mTextures[i]->mFilename.data;
        if (name[0] == '*' ? strtoul(name + 1, NULL, 10) == i
                           : strcmp(path_base_name(name), path_base_name(origin)) == 0) {
            return scene->mTextures[i];
        }
    }
    return NULL;
}

static GLuint upload(int width, int height, GLenum order, const void *texels) {
    GLuint texture;
    glGenTextures(1, &texture);
    glBindTexture(GL_TEXTURE_2D, texture);
    glTexImage2D(GL_TEXTURE_2D, 0, GL_SRGB8_ALPHA8, width, height, 0, order, GL_UNSIGNED_BYTE,
                 texels);
    glGenerateMipmap(GL_TEXTURE_2D);
    glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR_MIPMAP_LINEAR);
    return texture;
}

static GLuint load_texture(const struct aiScene *scene, const char *name) {
    const struct aiTexture *embedded = find_embedded(scene, name);
    if (embedded && embedded->mHeight > 0) {
        return upload((int)embedded->mWidth, (int)embedded->mHeight, GL_BGRA, embedded->pcData);
    }

    char path[PATH_MAX];
    if (!embedded && !files_find_texture(name, path)) {
        example_warn("leaving out the texture %s: there is no such file", name);
        return 0;
    }

    /* With no height, an embedded texture is a whole image file of mWidth bytes. */
    int width = 0;
    int height = 0;
    stbi_uc *texels = embedded
                          ? stbi_load_from_memory((const stbi_uc *)embedded->pcData,
                                                  (int)embedded->mWidth, &width, &height, NULL, 4)
                          : stbi_load(path, &width, &height, NULL, 4);
    if (!texels) {
        example_warn("leaving out the texture %s: %s", name, stbi_failure_reason());
        return 0;
    }
    GLuint texture = upload(width, height, GL_RGBA, texels);
    stbi_image_free(texels);
    return texture;
}

/* Returns the texture's name, which is empty if there is none. */
static struct aiString read_texture_use(const struct aiMaterial *source, material *result) {
    struct aiString name = {0};
    enum aiTextureMapMode modes[3] = {aiTextureMapMode_Wrap, aiTextureMapMode_Wrap};
    enum aiTextureType type = aiGetMaterialTextureCount(source, aiTextureType_BASE_COLOR)
                                  ? aiTextureType_BASE_COLOR
                                  : aiTextureType_DIFFUSE;
    aiGetMaterialTexture(source, type, 0, &name, NULL, &result->uv_set, NULL, NULL, modes, NULL);
    for (int i = 0; i < 2; i++) {
        result->wraps[i] = modes[i] == aiTextureMapMode_Wrap     ? GL_REPEAT
                           : modes[i] == aiTextureMapMode_Mirror ? GL_MIRRORED_REPEAT
                                                                 : GL_CLAMP_TO_EDGE;
    }
    return name;
}

static void read_color(const struct aiMaterial *source, material *result) {
    struct aiString name = {0};
    struct aiString alpha_mode = {0};
    struct aiColor4D color = {1, 1, 1, 1};
    float opacity = 1;
    aiGetMaterialString(source, AI_MATKEY_NAME, &name);
    aiGetMaterialFloatArray(source, AI_MATKEY_OPACITY, &opacity, NULL);
    result->is_gltf =
        aiGetMaterialString(source, "$mat.gltf.alphaMode", 0, 0, &alpha_mode) == AI_SUCCESS;
    result->is_opaque = strcmp(alpha_mode.data, "OPAQUE") == 0;
    bool has_color = aiGetMaterialColor(source, AI_MATKEY_COLOR_DIFFUSE, &color) == AI_SUCCESS;

    /* Assimp makes up a material where a file has none: white or grey, with this name or none. */
    bool is_grey = color.r == color.g && color.g == color.b && color.r > 0.5F;
    bool is_unnamed = name.length == 0 || strcasecmp(name.data, AI_DEFAULT_MATERIAL_NAME) == 0;
    result->is_default = !result->texture && (!has_color || (is_unnamed && is_grey));

    /* Outside glTF, a texture replaces the colour, and exporters write opacity 0 for "unset". */
    float channels[] = {color.r, color.g, color.b};
    for (int i = 0; i < 3; i++) {
        result->color[i] = result->is_gltf   ? channels[i]
                           : result->texture ? 1
                                             : material_decode_srgb(channels[i]);
    }
    result->color[3] = result->is_gltf || opacity > 0 ? opacity : 1;
}

material *material_load_all(const struct aiScene *scene) {
    material *materials = example_resize(NULL, scene->mNumMaterials, sizeof *materials);
    struct aiString *names = example_resize(NULL, scene->mNumMaterials, sizeof *names);
    for (unsigned i = 0; i < scene->mNumMaterials; i++) {
        materials[i] = (material){0};
        names[i] = read_texture_use(scene->mMaterials[i], &materials[i]);

        unsigned first_user = 0;
        while (strcmp(names[first_user].data, names[i].data) != 0) {
            first_user++;
        }
        if (names[i].length > 0) {
            materials[i].texture =
                first_user < i ? materials[first_user].texture : load_texture(scene, names[i].data);
        }
        read_color(scene->mMaterials[i], &materials[i]);
    }
    free(names);
    return materials;
}

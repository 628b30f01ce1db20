/* A call that fails for lack of memory leaves what it was to replace as it was. */
#include "testing.h"

#include "base/basics.h"
#include "system/faults.h"
#include "system/workloads/workloads.h"

enum {
    SIDE = 8,
    SIZE = 4 * SIDE * SIDE,
    NAME = 1,
};

typedef struct contents {
    uint8_t bytes[SIZE];
} contents;

/* `define` makes version 1 of something, or replaces that with version 2 in one call. */
typedef struct subject {
    const char *name;
    void (*define)(int version);
    void (*read)(contents *result);
} subject;

static void define_buffer(int version) {
    glBindBuffer(GL_ARRAY_BUFFER, NAME);
    glBufferData(GL_ARRAY_BUFFER, (GLsizeiptr)version * SIZE, test_noise() + version,
                 GL_STATIC_DRAW);
}

static void read_buffer(contents *result) {
    glGetBufferSubData(GL_ARRAY_BUFFER, 0, SIZE, result);
}

static void define_texture(int version) {
    glTexImage2D(GL_TEXTURE_2D, 0, version == 1 ? GL_RGBA8 : GL_COMPRESSED_RED_RGTC1, SIDE, SIDE, 0,
                 GL_RGBA, GL_UNSIGNED_BYTE, test_noise());
}

static void read_texture(contents *result) {
    glGetTexImage(GL_TEXTURE_2D, 0, GL_RGBA, GL_UNSIGNED_BYTE, result);
}

static void define_storage(int version) {
    if (version == 1) {
        glBindTexture(GL_TEXTURE_2D, NAME);
        define_texture(1);
    } else {
        glTexStorage2D(GL_TEXTURE_2D, 2, GL_COMPRESSED_RG_RGTC2, SIDE, SIDE);
    }
}

static void define_copy(int version) {
    if (version == 1) {
        define_texture(1);
    } else {
        glCopyTexImage2D(GL_TEXTURE_2D, 0, GL_LUMINANCE8, 0, 0, SIDE, SIDE, 0);
    }
}

static void define_adjusted(int version) {
    glPixelTransferf(GL_RED_BIAS, 0.25F * (GLfloat)version);
    define_texture(version);
    glPixelTransferf(GL_RED_BIAS, 0);
}

static void define_mipmaps(int version) {
    if (version == 1) {
        glTexImage2D(GL_TEXTURE_2D, 1, GL_RG8, 3, 3, 0, GL_RGBA, GL_UNSIGNED_BYTE, test_noise());
        define_texture(2);
    } else {
        glGenerateMipmap(GL_TEXTURE_2D);
    }
}

static void read_mipmap(contents *result) {
    glGetTexImage(GL_TEXTURE_2D, 1, GL_RGBA, GL_UNSIGNED_BYTE, result);
}

static void define_renderbuffer(int version) {
    glBindRenderbuffer(GL_RENDERBUFFER, NAME);
    glRenderbufferStorage(GL_RENDERBUFFER, GL_RGBA8, version * SIDE, SIDE);
    if (version == 1) {
        glBindFramebuffer(GL_FRAMEBUFFER, NAME);
        glFramebufferRenderbuffer(GL_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_RENDERBUFFER, NAME);
        glClearBufferfv(GL_COLOR, 0, (const GLfloat[]){1, 0, 1, 0});
    }
}

static void read_renderbuffer(contents *result) {
    glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, result);
}

static void define_source(int version) {
    const char *const parts[] = {"the first part", ", and a second that makes the text grow"};
    glShaderSource(version == 1 ? glCreateShader(GL_VERTEX_SHADER) : NAME, version, parts, NULL);
}

static void read_source(contents *result) {
    glGetShaderSource(NAME, SIZE, NULL, (GLchar *)result);
}

static void define_label(int version) {
    glBindBuffer(GL_ARRAY_BUFFER, NAME);
    glObjectLabel(GL_BUFFER, NAME, 3 * version, "labels");
}

static void read_label(contents *result) {
    glGetObjectLabel(GL_BUFFER, NAME, SIZE, NULL, (GLchar *)result);
}

static void define_list(int version) {
    GLint open_list;
    glNewList(NAME, GL_COMPILE);
    glGetIntegerv(GL_LIST_INDEX, &open_list);
    if (open_list) {
        glFogfv(GL_FOG_COLOR, (const GLfloat[]){0.25F * (GLfloat)version, 0, 0, 0});
        glEndList();
    }
}

static void read_list(contents *result) {
    GLfloat color[4];
    glCallList(NAME);
    glGetFloatv(GL_FOG_COLOR, color);
    memcpy(result, color, sizeof color);
}

static void define_map(int version) {
    glMap1f(GL_MAP1_INDEX, 0, 1, 1, 2 * version, (const GLfloat[]){1, 2, 3, 4});
}

static void read_map(contents *result) {
    GLfloat points[4] = {0};
    glGetMapfv(GL_MAP1_INDEX, GL_COEFF, points);
    memcpy(result, points, sizeof points);
}

static const subject subjects[] = {
    {"a buffer", define_buffer, read_buffer},
    {"a texture", define_texture, read_texture},
    {"immutable storage", define_storage, read_texture},
    {"a copied texture", define_copy, read_texture},
    {"a texture with pixel transfer", define_adjusted, read_texture},
    {"mipmaps", define_mipmaps, read_mipmap},
    {"a renderbuffer", define_renderbuffer, read_renderbuffer},
    {"a shader's source", define_source, read_source},
    {"a label", define_label, read_label},
    {"a list", define_list, read_list},
    {"an evaluator's map", define_map, read_map},
};

typedef struct attempt {
    contents before, after;
    GLenum error;
    bool was_refused;
} attempt;

static attempt replace(const subject *tried, uint32_t granted, uint32_t refused) {
    attempt result = {0};
    softgl_context *context =
        test_open_context((softgl_context_desc){.profile = SOFTGL_PROFILE_COMPATIBILITY});
    tried->define(1);
    tried->read(&result.before);

    test_refuse(TEST_MEMORY, granted, refused);
    tried->define(2);
    result.was_refused = test_refusals(TEST_MEMORY);
    test_grant(TEST_MEMORY);
    result.error = glGetError();
    tried->read(&result.after);
    softgl_destroy_context(context);
    return result;
}

static void check_subject(const subject *tried, uint32_t refused) {
    attempt whole = replace(tried, 0, 0);
    assert_int_equal(whole.error, GL_NO_ERROR);
    assert_memory_not_equal(&whole.before, &whole.after, SIZE);
    for (uint32_t granted = 0;; granted++) {
        attempt result = replace(tried, granted, refused);
        if (memcmp(&result.after, result.error ? &whole.before : &whole.after, SIZE) != 0) {
            fail_msg("%s is damaged by a refusal after %u allocations", tried->name, granted);
        }
        assert_true(!result.error || result.error == GL_OUT_OF_MEMORY);
        if (!result.was_refused) {
            assert_int_not_equal(granted, 0);
            return;
        }
    }
}

static void what_was_stored_survives_a_failed_replacement(void **state) {
    (void)state;
    for (size_t i = 0; i < BASE_COUNT(subjects); i++) {
        check_subject(&subjects[i], 1);
        check_subject(&subjects[i], TEST_FOR_GOOD);
    }
}

/* Nothing is changed between the two draws, so only the failure can tell the second to try. */
static void a_draw_that_failed_works_when_it_is_repeated(void **state) {
    (void)state;
    for (uint32_t granted = 0; granted < 200; granted += 25) {
        uint32_t pixel = 0;
        softgl_context *context =
            test_open_context((softgl_context_desc){.profile = SOFTGL_PROFILE_COMPATIBILITY});
        test_refuse(TEST_MEMORY, granted, TEST_FOR_GOOD);
        glRecti(-1, -1, 1, 1);
        test_grant(TEST_MEMORY);
        assert_int_equal(glGetError(), GL_OUT_OF_MEMORY);

        glRecti(-1, -1, 1, 1);
        glReadPixels(1, 1, 1, 1, GL_RGBA, GL_UNSIGNED_BYTE, &pixel);
        assert_int_equal(pixel, UINT32_MAX);
        softgl_destroy_context(context);
    }
}

static void assert_zero(const uint8_t *bytes, size_t size) {
    assert_true(!size || (bytes[0] == 0 && memcmp(bytes, bytes + 1, size - 1) == 0));
}

/* The heap is full of a pattern, and storage that is defined again had other contents before. */
static void new_storage_is_zero_whatever_the_heap_held(void **state) {
    static const GLenum formats[] = {GL_RGBA8, GL_RGBA32F, GL_COMPRESSED_RGBA_S3TC_DXT5_EXT};
    uint8_t bytes[SIZE];
    (void)state;
    for (size_t turn = 0; turn < 2 * BASE_COUNT(formats); turn++) {
        softgl_context *context = test_open_context((softgl_context_desc){.samples = 4});
        glReadPixels(0, 0, SIDE, SIDE, GL_RGBA, GL_UNSIGNED_BYTE, bytes);
        assert_zero(bytes, SIZE);
        glReadPixels(0, 0, SIDE, SIDE, GL_DEPTH_STENCIL, GL_UNSIGNED_INT_24_8, bytes);
        assert_zero(bytes, SIZE);

        test_new_buffer(GL_ARRAY_BUFFER, SIZE, test_noise());
        glBufferData(GL_ARRAY_BUFFER, SIZE >> turn % 2, NULL, GL_STATIC_DRAW);
        assert_zero(glMapBuffer(GL_ARRAY_BUFFER, GL_READ_ONLY), SIZE >> turn % 2);

        for (int fills = 0; fills < 3; fills++) {
            glTexImage2D(GL_TEXTURE_2D, 0, (GLint)formats[turn / 2], SIDE, SIDE, 0, GL_RGBA,
                         GL_UNSIGNED_BYTE, fills == 1 ? test_noise() : NULL);
            read_texture((contents *)bytes);
            assert_zero(bytes, fills == 1 ? 0 : SIZE);
        }
        assert_int_equal(glGetError(), GL_NO_ERROR);
        softgl_destroy_context(context);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(what_was_stored_survives_a_failed_replacement),
        cmocka_unit_test(a_draw_that_failed_works_when_it_is_repeated),
        cmocka_unit_test(new_storage_is_zero_whatever_the_heap_held),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Reads a model through Assimp, which gets each file from here: found by paths.c, and tidied by
 * text.c. */
#include "model.h"

#include <assimp/cfileio.h>
#include <assimp/cimport.h>

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

typedef struct open_file {
    struct aiFile methods;
    contents contents;
    size_t position;
} open_file;

static const char *model_path;
/* Assimp opens a model several times to learn its format, so it is loaded once and kept. */
static contents model_contents;
/* The material library that was read last. The names of textures start from its folder. */
static char library_path[PATH_MAX];
/* The first fault that Assimp read past. */
static char complaint[256];

static size_t read_file(struct aiFile *file, char *bytes, size_t size, size_t count) {
    open_file *self = (open_file *)file;
    size_t left = size ? (self->contents.size - self->position) / size : 0;
    count = count < left ? count : left;
    memcpy(bytes, self->contents.bytes + self->position, size * count);
    self->position += size * count;
    return count;
}

static size_t tell(struct aiFile *file) {
    return ((open_file *)file)->position;
}

static size_t size_of(struct aiFile *file) {
    return ((open_file *)file)->contents.size;
}

static enum aiReturn seek(struct aiFile *file, size_t offset, enum aiOrigin origin) {
    size_t from = origin == aiOrigin_SET ? 0 : origin == aiOrigin_CUR ? tell(file) : size_of(file);
    if (from + offset > size_of(file)) {
        return AI_FAILURE;
    }
    ((open_file *)file)->position = from + offset;
    return AI_SUCCESS;
}

static contents load(const char *path) {
    struct stat status;
    FILE *stream = fopen(path, "rb");
    if (!stream || fstat(fileno(stream), &status) != 0) {
        example_fail("cannot read %s: %s", path, strerror(errno));
    }
    if (S_ISDIR(status.st_mode)) {
        example_fail("cannot read %s: %s", path, strerror(EISDIR));
    }
    contents file = {.bytes = example_resize(NULL, status.st_size + 1, 1)};
    file.size = fread(file.bytes, 1, status.st_size, stream);
    if (ferror(stream)) {
        example_fail("cannot read %s: %s", path, strerror(errno));
    }
    fclose(stream);
    file.bytes[file.size] = '\0';
    text_tidy(path, &file);
    return file;
}

/* Assimp puts the model's folder in front of a name that it reads. */
static const char *without_model_folder(const char *name) {
    size_t length = path_base_name(model_path) - model_path;
    return strncmp(name, model_path, length) == 0 ? name + length : name;
}

static struct aiFile *open_for_reading(struct aiFileIO *system, const char *name,
                                       const char *mode) {
    (void)system;
    (void)mode;
    contents opened = model_contents;
    if (strcmp(name, model_path) != 0) {
        char path[PATH_MAX];
        if (!path_find(model_path, without_model_folder(name), path)) {
            return NULL;
        }
        if (text_has_suffix(path, ".mtl")) {
            memcpy(library_path, path, sizeof path);
        }
        opened = load(path);
    }
    open_file *file = example_resize(NULL, 1, sizeof *file);
    *file = (open_file){
        {.ReadProc = read_file, .TellProc = tell, .FileSizeProc = size_of, .SeekProc = seek},
        opened,
        0};
    return &file->methods;
}

static void close_file(struct aiFileIO *system, struct aiFile *file) {
    (void)system;
    char *bytes = ((open_file *)file)->contents.bytes;
    if (bytes != model_contents.bytes) {
        free(bytes);
    }
    free(file);
}

/* A line of Assimp's log is "Level, Thread: message". */
static void note_complaint(const char *line, char *data) {
    (void)data;
    const char *message = strstr(line, ": ");
    if (!complaint[0] && message && strncmp(line, "Error", strlen("Error")) == 0) {
        snprintf(complaint, sizeof complaint, "%.*s", (int)strcspn(message + 2, "\n"), message + 2);
    }
}

const struct aiScene *files_import(const char *path) {
    model_path = path;
    model_contents = load(path);
    if (model_contents.size == 0) {
        example_fail("cannot read %s: it is empty", path);
    }

    aiAttachLogStream(&(struct aiLogStream){.callback = note_complaint});
    const struct aiScene *scene =
        aiImportFileEx(path, 0, &(struct aiFileIO){open_for_reading, close_file, NULL});
    aiDetachAllLogStreams();
    free(model_contents.bytes);

    if (scene && complaint[0]) {
        example_warn("%s may look wrong: %s", path, complaint);
    }
    return scene;
}

bool files_find_texture(const char *name, char found[PATH_MAX]) {
    return (library_path[0] && path_find(library_path, name, found)) ||
           path_find(model_path, name, found);
}

/* Opens files for Assimp, most of whose readers stumble on the byte-order mark that some editors
 * put at the start of a text file. */
#include "model.h"

#include <assimp/cfileio.h>

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

typedef struct open_file {
    struct aiFile methods;
    FILE *stream;
    long start, end;
} open_file;

static size_t read_file(struct aiFile *file, char *bytes, size_t size, size_t count) {
    return fread(bytes, size, count, ((open_file *)file)->stream);
}

static size_t tell(struct aiFile *file) {
    const open_file *self = (open_file *)file;
    return ftell(self->stream) - self->start;
}

static size_t size_of(struct aiFile *file) {
    const open_file *self = (open_file *)file;
    return self->end - self->start;
}

static enum aiReturn seek(struct aiFile *file, size_t offset, enum aiOrigin origin) {
    const open_file *self = (open_file *)file;
    size_t from = origin == aiOrigin_SET ? 0 : origin == aiOrigin_CUR ? tell(file) : size_of(file);
    return fseek(self->stream, (long)(self->start + from + offset), SEEK_SET) ? AI_FAILURE
                                                                              : AI_SUCCESS;
}

static bool may_be_text(const char *path) {
    static const char *const suffixes[] = {".obj", ".mtl", ".gltf", ".ply", ".stl"};
    const char *suffix = strrchr(path, '.');
    for (int i = 0; suffix && i < COUNT(suffixes); i++) {
        if (strcasecmp(suffix, suffixes[i]) == 0) {
            return true;
        }
    }
    return false;
}

static long length_of_mark(const char *path, FILE *stream) {
    char head[3];
    if (!may_be_text(path) || fread(head, sizeof head, 1, stream) != 1) {
        return 0;
    }
    if (memcmp(head, "\xff\xfe", 2) == 0 || memcmp(head, "\xfe\xff", 2) == 0) {
        example_fail("cannot read %s: it is UTF-16 text; save it as UTF-8", path);
    }
    return memcmp(head, "\xef\xbb\xbf", 3) == 0 ? 3 : 0;
}

static struct aiFile *open_for_reading(struct aiFileIO *system, const char *path,
                                       const char *mode) {
    (void)system;
    (void)mode;
    struct stat status;
    FILE *stream = stat(path, &status) == 0 && S_ISREG(status.st_mode) ? fopen(path, "rb") : NULL;
    if (!stream) {
        return NULL;
    }
    open_file *file = example_resize(NULL, 1, sizeof *file);
    *file = (open_file){
        {.ReadProc = read_file, .TellProc = tell, .FileSizeProc = size_of, .SeekProc = seek},
        stream,
        length_of_mark(path, stream),
        status.st_size};
    seek(&file->methods, 0, aiOrigin_SET);
    return &file->methods;
}

static void close_file(struct aiFileIO *system, struct aiFile *file) {
    (void)system;
    fclose(((open_file *)file)->stream);
    free(file);
}

struct aiFileIO model_files = {open_for_reading, close_file, NULL};

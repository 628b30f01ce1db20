/* Finds the files that a model names. The names come from another machine: they may be Windows
 * paths, URLs, or absolute, and may differ from the files' own in case or in how accents are coded.
 */
#include "model.h"

#include <ctype.h>
#include <dirent.h>
#include <iconv.h>
#include <locale.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>
#include <sys/stat.h>

const char *path_base_name(const char *path) {
    const char *name = path + strlen(path);
    while (name > path && name[-1] != '/' && name[-1] != '\\') {
        name--;
    }
    return name;
}

static bool to_ascii(const char *encoding, const char *name, char ascii[PATH_MAX]) {
    iconv_t converter = iconv_open("ASCII//TRANSLIT", encoding);
    if (converter == (iconv_t)-1) {
        return false;
    }
    size_t length = strlen(name) + 1;
    size_t room = PATH_MAX;
    bool is_converted = iconv(converter, (char **)&name, &length, &ascii, &room) != (size_t)-1;
    iconv_close(converter);
    return is_converted;
}

/* False if the name has letters that ASCII cannot spell. */
static bool drop_accents(const char *name, char plain[PATH_MAX]) {
    /* The C locale has no spellings for accented letters. */
    static locale_t unicode;
    if (!unicode) {
        unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", NULL);
    }
    locale_t before = uselocale(unicode);
    bool is_converted = to_ascii("UTF-8", name, plain) || to_ascii("WINDOWS-1252", name, plain);
    uselocale(before);
    return is_converted && !strchr(plain, '?');
}

static bool is_alike(const char *first, const char *second) {
    char plain[2][PATH_MAX];
    return strcasecmp(first, second) == 0 ||
           (drop_accents(first, plain[0]) && drop_accents(second, plain[1]) &&
            strcasecmp(plain[0], plain[1]) == 0);
}

/* Adds to `path` the entry called `name`, or else the only one that is called something like it. */
static bool descend(char path[PATH_MAX], const char *name) {
    size_t length = strlen(path);
    struct stat status;
    if (length + NAME_MAX + 2 > PATH_MAX || strlen(name) > NAME_MAX) {
        return false;
    }
    sprintf(path + length, "/%s", name);
    if (stat(path, &status) == 0) {
        return true;
    }

    path[length + 1] = '\0';
    DIR *folder = opendir(path);
    if (!folder) {
        return false;
    }
    int matches = 0;
    for (const struct dirent *entry; (entry = readdir(folder));) {
        if (is_alike(entry->d_name, name)) {
            sprintf(path + length, "/%s", entry->d_name);
            matches++;
        }
    }
    closedir(folder);
    return matches == 1;
}

static bool is_file(const char *path) {
    struct stat status;
    return stat(path, &status) == 0 && S_ISREG(status.st_mode);
}

/* Follows `name` from the folder that holds the file `origin`. */
static bool follow(const char *origin, const char *name, char found[PATH_MAX]) {
    const char *slash = strrchr(origin, '/');
    snprintf(found, PATH_MAX, "%.*s", slash ? (int)(slash - origin) : 1, slash ? origin : ".");

    char parts[PATH_MAX];
    snprintf(parts, sizeof parts, "%s", name);
    char *rest;
    for (char *part = strtok_r(parts, "/\\\"", &rest); part;
         part = strtok_r(NULL, "/\\\"", &rest)) {
        if (!descend(found, part)) {
            return false;
        }
    }
    return is_file(found);
}

static void decode_url(const char *url, char name[PATH_MAX]) {
    char *end = name;
    while (*url && end < name + PATH_MAX - 1) {
        if (url[0] == '%' && isxdigit((unsigned char)url[1]) && isxdigit((unsigned char)url[2])) {
            *end++ = (char)strtol((char[]){url[1], url[2], '\0'}, NULL, 16);
            url += 3;
        } else {
            *end++ = *url++;
        }
    }
    *end = '\0';
}

static bool find_spelling(const char *origin, const char *name, char found[PATH_MAX]) {
    if (name[0] == '/' && follow("/", name, found)) {
        return true;
    }
    /* A model is often moved with some of its folders, so those in front are dropped one by one. */
    for (; *name; name += strcspn(name, "/\\")) {
        name += strspn(name, "/\\");
        if (follow(origin, name, found)) {
            return true;
        }
    }
    return false;
}

bool path_find(const char *origin, const char *name, char found[PATH_MAX]) {
    char decoded[PATH_MAX];
    decode_url(name, decoded);
    return find_spelling(origin, name, found) || find_spelling(origin, decoded, found);
}

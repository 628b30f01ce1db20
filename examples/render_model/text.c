/* Puts a text file into the one form that all of Assimp's readers get right: UTF-8 with no
 * byte-order mark, and lines that end in LF and have no spaces round them. Then refuses the
 * faults that those readers pass over. */
#include "model.h"

#include <ctype.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static bool starts_with(const char *text, const char *start) {
    return strncasecmp(text, start, strlen(start)) == 0;
}

bool text_has_suffix(const char *path, const char *suffix) {
    const char *dot = strrchr(path, '.');
    return dot && strcasecmp(dot, suffix) == 0;
}

static void convert_utf16(const char *path, contents *file) {
    size_t room = file->size / 2 * 3;
    char *converted = example_resize(NULL, room + 1, 1);
    char *in = file->bytes;
    char *out = converted;
    iconv_t converter = iconv_open("UTF-8", "UTF-16");
    if (converter == (iconv_t)-1 || iconv(converter, &in, &file->size, &out, &room) == (size_t)-1) {
        example_fail("cannot read %s: it is UTF-16 text, and broken at byte %td", path,
                     in - file->bytes);
    }
    iconv_close(converter);
    free(file->bytes);
    *out = '\0';
    *file = (contents){converted, out - converted};
}

static void convert_to_utf8(const char *path, contents *file) {
    if (starts_with(file->bytes, "\xff\xfe") || starts_with(file->bytes, "\xfe\xff")) {
        convert_utf16(path, file);
    } else if (starts_with(file->bytes, "\xef\xbb\xbf")) {
        file->size -= 3;
        memmove(file->bytes, file->bytes + 3, file->size + 1);
    }
}

/* Copies a line without the spaces round it, and returns the copy's end. A no-break space, as text
 * from a web page has, becomes a plain one. */
static char *copy_trimmed(char *out, const char *line, const char *end) {
    char *start = out;
    char *kept = out;
    while (line < end) {
        bool is_no_break = line[0] == '\xc2' && line[1] == '\xa0';
        bool is_space = is_no_break || *line == ' ' || *line == '\t';
        if (!is_space) {
            *out++ = *line;
            kept = out;
        } else if (out > start) {
            *out++ = ' ';
        }
        line += is_no_break ? 2 : 1;
    }
    return kept;
}

static void tidy_lines(contents *file) {
    char *out = file->bytes;
    for (const char *line = file->bytes; *line;) {
        const char *end = line + strcspn(line, "\r\n");
        const char *next = end + (starts_with(end, "\r\n") ? 2 : *end != '\0');
        bool is_last = *next == '\0';
        out = copy_trimmed(out, line, end);
        *out++ = '\n';
        line = is_last ? "" : next;
    }
    *out = '\0';
    file->size = out - file->bytes;
}

static const char *next_line(const char *line) {
    return strchr(line, '\n') + 1;
}

/* Whether the rest of a line is numbers, up to any comment or continuation. */
static bool holds_numbers(const char *word) {
    while (!strchr("\n#\\", *(word += strspn(word, " ")))) {
        char *end;
        (void)strtod(word, &end);
        /* Assimp takes a decimal comma for a point. */
        if (*end == ',' && isdigit((unsigned char)end[1])) {
            (void)strtod(end + 1, &end);
        }
        if (end == word || (*end != ' ' && *end != '\n')) {
            return false;
        }
        word = end;
    }
    return true;
}

static void check_numbers(const char *path, size_t line_number, const char *words) {
    if (!holds_numbers(words)) {
        example_fail("cannot read %s: line %zu has something other than a number", path,
                     line_number);
    }
}

/* Assimp would skip a bad vertex, and so give every later one the wrong index. */
static void check_obj(const char *path, const char *line) {
    for (size_t number = 1; *line; line = next_line(line), number++) {
        if (starts_with(line, "v ")) {
            check_numbers(path, number, line + 2);
        }
    }
}

/* Assimp would make up the numbers that are bad or missing. */
static void check_ply(const char *path, const char *line) {
    size_t number = 1;
    size_t promised = 0;
    for (; *line && !starts_with(line, "end_header"); line = next_line(line), number++) {
        int count_start = 0;
        if (starts_with(line, "element ") && sscanf(line, "%*s %*s%n", &count_start) == 0) {
            promised += strtoul(line + count_start, NULL, 10);
        }
    }
    if (!*line) {
        example_fail("cannot read %s: its header has no end_header line", path);
    }

    size_t found = 0;
    while (*(line = next_line(line))) {
        check_numbers(path, ++number, line);
        found += *line != '\n';
    }
    if (found < promised) {
        example_fail("cannot read %s: it is cut short, with %zu of its %zu rows", path, found,
                     promised);
    }
}

void text_tidy(const char *path, contents *file) {
    bool is_ply = text_has_suffix(path, ".ply");
    bool has_lines = is_ply || text_has_suffix(path, ".obj") || text_has_suffix(path, ".mtl") ||
                     text_has_suffix(path, ".stl");
    if (!has_lines && !text_has_suffix(path, ".gltf")) {
        return;
    }
    convert_to_utf8(path, file);

    /* A binary STL file of under 2^24 triangles has a zero byte in its count. */
    bool is_binary =
        strlen(file->bytes) < file->size || (is_ply && strstr(file->bytes, "format binary_"));
    if (has_lines && !is_binary && file->size > 0) {
        file->bytes = example_resize(file->bytes, file->size + 2, 1);
        tidy_lines(file);
        if (is_ply) {
            check_ply(path, file->bytes);
        } else if (text_has_suffix(path, ".obj")) {
            check_obj(path, file->bytes);
        }
    }
}

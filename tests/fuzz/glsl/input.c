#include "input.h"

#include "base/hash.h"

#include <ctype.h>

static const char kinds[] = {'v', 'c', 'e', 'g', 'f', [FUZZ_CAPTURES] = 'x'};

static const char *next_line(const char *line, const char *end) {
    const char *newline = memchr(line, '\n', (size_t)(end - line));
    return newline ? newline + 1 : end;
}

fuzz_input fuzz_parse_input(const char *text, size_t length) {
    const char *end = text + length;
    const char *line = next_line(text, end);
    fuzz_input input = {.seed = base_hash(text, (size_t)(line - text))};
    for (const char *next; line < end; line = next) {
        next = next_line(line, end);
        bool is_heading = next - line == 3 && line[0] == '@';
        const char *kind = is_heading ? memchr(kinds, tolower((uint8_t)line[1]), sizeof kinds) : 0;
        if (kind && input.section_count < FUZZ_MAX_SECTIONS) {
            input.sections[input.section_count++] =
                (fuzz_section){(uint32_t)(kind - kinds), *kind != line[1], next, 0};
        } else if (input.section_count) {
            input.sections[input.section_count - 1].length += (size_t)(next - line);
        }
    }
    return input;
}

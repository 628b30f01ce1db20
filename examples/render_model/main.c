/* Draws a model file into a PNG file, framed and lit. */
#include "view.h"

#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>

static const char usage[] = "usage: render_model FILE -o OUT.png [OPTION...]\n"
                            "Draws an OBJ, glTF, PLY or STL file, or any other that Assimp reads.\n"
                            "\n"
                            "  -o, --output OUT.png       where to write the picture\n"
                            "  -s, --size WIDTHxHEIGHT    its size in pixels (1280x720)\n"
                            "  -a, --angle DEGREES        how far round the model to stand (30)\n"
                            "  -e, --elevation DEGREES    how far above it, from -90 to 90 (18)\n"
                            "  -u, --up y|z               which of the model's axes points up (y)\n"
                            "  -h, --help                 print this\n";

typedef struct options {
    const char *input;
    picture output;
    view view;
} options;

static void read_option(options *chosen, int letter) {
    switch (letter) {
    case 'o':
        chosen->output.path = optarg;
        break;
    case 's':
        picture_parse_size(&chosen->output, optarg);
        break;
    case 'a':
    case 'e':
    case 'u':
        view_read_option(&chosen->view, letter, optarg);
        break;
    case 'h':
        fputs(usage, stdout);
        exit(0);
    default:
        example_fail("see --help for the options");
    }
}

static bool is_same_file(const char *first, const char *second) {
    struct stat a;
    struct stat b;
    return stat(first, &a) == 0 && stat(second, &b) == 0 && a.st_dev == b.st_dev &&
           a.st_ino == b.st_ino;
}

static options read_options(int argc, char **argv) {
    static const struct option names[] = {{"output", required_argument, NULL, 'o'},
                                          {"size", required_argument, NULL, 's'},
                                          {"angle", required_argument, NULL, 'a'},
                                          {"elevation", required_argument, NULL, 'e'},
                                          {"up", required_argument, NULL, 'u'},
                                          {"help", no_argument, NULL, 'h'},
                                          {0}};
    options chosen = {.output = {NULL, 1280, 720}, .view = {.angle = 30, .elevation = 18}};
    for (int letter; (letter = getopt_long(argc, argv, "o:s:a:e:u:h", names, NULL)) != -1;) {
        read_option(&chosen, letter);
    }
    if (optind != argc - 1) {
        example_fail("name one model file; see --help");
    }
    chosen.input = argv[optind];
    if (!chosen.output.path) {
        example_fail("name the picture with -o OUT.png");
    }
    if (is_same_file(chosen.input, chosen.output.path)) {
        example_fail("the picture would overwrite the model %s", chosen.input);
    }
    return chosen;
}

int main(int argc, char **argv) {
    options chosen = read_options(argc, argv);
    picture_begin(&chosen.output);
    view_load(chosen.input, &chosen.view, &chosen.output);
    stage scene = view_close(&chosen.view, &chosen.output);
    view_draw(&scene, &chosen.output);
    picture_end(&chosen.output);
    return 0;
}

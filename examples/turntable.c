/* One turn of a model, with the frames split between MPI's ranks.
 *
 * softgl's pixels depend on neither the processor nor the threads, so any rank may draw any frame.
 * Rank r of n draws frames r, r + n, r + 2n and so on, and tells rank 0 of each. */
#include "render_model/view.h"

#include <mpi.h>

#include <errno.h>
#include <getopt.h>
#include <limits.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const char usage[] =
    "usage: [mpiexec -n RANKS] turntable FILE -o FOLDER [OPTION...]\n"
    "Draws a model from all round, into FOLDER/0000.png, FOLDER/0001.png and so on.\n"
    "\n"
    "  -o, --output FOLDER        where to write the frames\n"
    "  -f, --frames COUNT         how many, up to 10000 (120)\n"
    "  -s, --size WIDTHxHEIGHT    their size in pixels (1280x720)\n"
    "  -e, --elevation DEGREES    how far above the model to stand, from -90 to 90 (18)\n"
    "  -u, --up y|z               which of the model's axes points up (y)\n"
    "  -h, --help                 print this\n";

enum {
    MOST_FRAMES = 10000
};

typedef struct options {
    const char *input, *folder;
    int frames;
    picture output;
    view view;
} options;

static int rank, ranks;

/* A frame is written under this hidden name, and gets its own only once it is whole. */
static char draft[PATH_MAX];
/* Made beforehand, since a signal handler may not format. */
static char farewell[MPI_MAX_PROCESSOR_NAME + 100];

static int parse_frames(const char *text) {
    char *end;
    long frames = strtol(text, &end, 10);
    if (*end || frames < 1 || frames > MOST_FRAMES) {
        example_fail("the count '%s' is not a number from 1 to %d", text, MOST_FRAMES);
    }
    return (int)frames;
}

static options read_options(int argc, char **argv) {
    static const struct option names[] = {{"output", required_argument, NULL, 'o'},
                                          {"frames", required_argument, NULL, 'f'},
                                          {"size", required_argument, NULL, 's'},
                                          {"elevation", required_argument, NULL, 'e'},
                                          {"up", required_argument, NULL, 'u'},
                                          {"help", no_argument, NULL, 'h'},
                                          {0}};
    options chosen = {.frames = 120, .output = {draft, 1280, 720}, .view = {.elevation = 18}};
    for (int letter; (letter = getopt_long(argc, argv, "o:f:s:e:u:h", names, NULL)) != -1;) {
        if (letter == 'o') {
            chosen.folder = optarg;
        } else if (letter == 'f') {
            chosen.frames = parse_frames(optarg);
        } else if (letter == 's') {
            picture_parse_size(&chosen.output, optarg);
        } else if (letter == 'e' || letter == 'u') {
            view_read_option(&chosen.view, letter, optarg);
        } else if (letter == 'h') {
            fputs(usage, stdout);
            exit(0);
        } else {
            example_fail("see --help for the options");
        }
    }
    if (optind != argc - 1 || !chosen.folder) {
        example_fail("name one model file, and a folder with -o; see --help");
    }
    chosen.input = argv[optind];
    return chosen;
}

/* mpiexec stops the other ranks when one ends without MPI_Finalize. */
static void stop(int signal_number) {
    unlink(draft);
    (void)!write(STDERR_FILENO, farewell, strlen(farewell));
    _exit(signal_number ? 128 + signal_number : 1);
}

static void stop_if_unfinished(void) {
    int is_finished;
    MPI_Finalized(&is_finished);
    if (!is_finished) {
        stop(0);
    }
}

static void prepare_to_stop(const char *folder) {
    char host[MPI_MAX_PROCESSOR_NAME];
    int length;
    MPI_Get_processor_name(host, &length);
    snprintf(farewell, sizeof farewell,
             "turntable: rank %d on %s stopped early; frames may be missing\n", rank, host);
    snprintf(draft, sizeof draft, "%s/.rank-%d.part", folder, rank);

    atexit(stop_if_unfinished);
    const struct sigaction action = {.sa_handler = stop};
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

static void draw_frame(const options *chosen, int frame) {
    view turned = chosen->view;
    turned.angle = 360 * (float)frame / (float)chosen->frames;
    stage scene = view_steady(&turned, &chosen->output);
    view_draw(&scene, &chosen->output);
    picture_save(&chosen->output);

    char path[PATH_MAX];
    snprintf(path, sizeof path, "%s/%04d.png", chosen->folder, frame);
    if (rename(draft, path) != 0) {
        example_fail("cannot write %s: %s", path, strerror(errno));
    }
}

static void count_frame(int *done, int frames) {
    ++*done;
    printf("%d of %d frames\n", *done, frames);
    fflush(stdout);
}

static bool has_report(void) {
    int is_waiting;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &is_waiting, MPI_STATUS_IGNORE);
    return is_waiting;
}

/* Rank 0 counts the frames that others have reported. After its own last, it waits for the rest. */
static void count_reports(int *done, int frames, bool waits) {
    while (*done < frames && (waits || has_report())) {
        MPI_Recv(NULL, 0, MPI_BYTE, MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
        count_frame(done, frames);
    }
}

int main(int argc, char **argv) {
    options chosen = read_options(argc, argv);
    MPI_Init_thread(NULL, NULL, MPI_THREAD_FUNNELED, &(int){0});
    MPI_Comm_rank(MPI_COMM_WORLD, &rank);
    MPI_Comm_size(MPI_COMM_WORLD, &ranks);
    prepare_to_stop(chosen.folder);

    picture_begin(&chosen.output);
    view_load(chosen.input, &chosen.view, &chosen.output);
    if (mkdir(chosen.folder, 0777) != 0 && errno != EEXIST) {
        example_fail("cannot make the folder %s: %s", chosen.folder, strerror(errno));
    }

    int done = 0;
    for (int frame = rank; frame < chosen.frames; frame += ranks) {
        draw_frame(&chosen, frame);
        if (rank == 0) {
            count_frame(&done, chosen.frames);
            count_reports(&done, chosen.frames, frame + ranks >= chosen.frames);
        } else {
            MPI_Send(NULL, 0, MPI_BYTE, 0, 0, MPI_COMM_WORLD);
        }
    }

    softgl_destroy_context(softgl_get_current_context());
    MPI_Finalize();
    return 0;
}

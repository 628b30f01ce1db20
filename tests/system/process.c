#include "system/process.h"

#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    PATIENCE_SECONDS = 120
};

static size_t count_entries(const char *path) {
    size_t count = 0;
    DIR *folder = opendir(path);
    for (const struct dirent *entry; folder && (entry = readdir(folder));) {
        count += entry->d_name[0] != '.';
    }
    if (folder) {
        closedir(folder);
    }
    return count;
}

/* Leaves the last line in `line`. */
static size_t count_lines(const char *path, char *line, int size) {
    size_t count = 0;
    FILE *file = fopen(path, "re");
    while (file && fgets(line, size, file)) {
        count++;
    }
    if (file) {
        fclose(file);
    }
    return count;
}

test_census test_take_census(void) {
    char line[1024] = "";
    test_census census = {count_entries("/proc/self/task"), count_entries("/proc/self/fd"),
                          count_lines("/proc/self/maps", line, sizeof line), 0};
    char *resident;
    count_lines("/proc/self/statm", line, sizeof line);
    strtoul(line, &resident, 10);
    census.resident_bytes = strtoul(resident, NULL, 10) * sysconf(_SC_PAGESIZE);
    return census;
}

bool test_succeeds_in_child(bool (*work)(void)) {
    fflush(NULL);
    pid_t child = fork();
    if (child == 0) {
        /* cmocka would catch these, and go on to the next test. */
        signal(SIGSEGV, SIG_DFL);
        signal(SIGFPE, SIG_DFL);
        alarm(PATIENCE_SECONDS);
        _exit(!work());
    }
    int status;
    return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

/* Fuzzes sequences of OpenGL calls. An input is a script (script.h), which runs on the JIT with
 * guard pages round all bulk memory. If it draws, it runs again on the interpreter, and every
 * error, result, pixel and buffer must be the same. FUZZ_TRACE=1 prints each call before it is
 * made. */
#include "fuzz/calls/play.h"
#include "fuzz/calls/watchdog.h"

#include <stdlib.h>
#include <time.h>

enum {
    SLOWEST_KEPT = CLOCKS_PER_SEC / 5
};

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

extern uint8_t counters_start[] __asm__("__start___sancov_cntrs");
extern uint8_t counters_end[] __asm__("__stop___sancov_cntrs");

/* Keeps the input out of the corpus, where it would slow every later run. */
__attribute__((no_sanitize("address"))) static void forget_coverage(void) {
    for (volatile uint8_t *counter = counters_start; counter < counters_end; counter++) {
        *counter = 0;
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    script_text script = {(const char *)data, size};
    transcript jit = {0};
    transcript interpreter = {0};
    clock_t start = clock();
    watchdog_calm();
    if (play_script(script, false, &jit) && !jit.is_closed) {
        play_script(script, true, &interpreter);
    }
    if (!watchdog_has_barked() && !transcript_agree(&jit, &interpreter)) {
        abort();
    }
    if (watchdog_has_barked() || clock() - start > SLOWEST_KEPT) {
        forget_coverage();
    }
    transcript_free(&jit);
    transcript_free(&interpreter);
    return 0;
}

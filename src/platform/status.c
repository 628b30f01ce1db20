/* What each status of the native API means. */
#include <softgl/softgl.h>

const char *softgl_status_string(softgl_status status) {
    switch (status) {
    case SOFTGL_OK:
        return "success";
    case SOFTGL_ERROR_OUT_OF_MEMORY:
        return "out of memory: there is none left, the memory limit is reached, or an image would "
               "take 2 GiB";
    case SOFTGL_ERROR_NULL_ARGUMENT:
        return "an argument that is needed is NULL";
    case SOFTGL_ERROR_DESC_SIZE:
        return "the description's size is not sizeof(softgl_context_desc), or it sets a field that "
               "this release of softgl lacks";
    case SOFTGL_ERROR_DIMENSIONS:
        return "width and height must both be from 1 to 16384, or both 0 for no default "
               "framebuffer and no pixels";
    case SOFTGL_ERROR_FORMAT:
        return "the colour or depth format is unknown";
    case SOFTGL_ERROR_SAMPLES:
        return "samples must be from 0 to 4";
    case SOFTGL_ERROR_STRIDE:
        return "the stride is shorter than a row of pixels or too long to address, or there are no "
               "pixels for it to describe";
    case SOFTGL_ERROR_VERSION:
        return "softgl does not offer that profile or version of OpenGL";
    case SOFTGL_ERROR_THREADS:
        return "the thread count (the description's, or SOFTGL_THREADS) must be a whole number "
               "from 1 to 1024, or 0 for automatic";
    case SOFTGL_ERROR_BACKEND_UNKNOWN:
        return "the back end (the description's, or SOFTGL_BACKEND) must be avx512, avx2, neon or "
               "interpreter";
    case SOFTGL_ERROR_BACKEND_UNAVAILABLE:
        return "the back end (the description's, or SOFTGL_BACKEND) cannot run here: the processor "
               "lacks its instructions, or the system refuses executable memory";
    case SOFTGL_ERROR_DEBUG_OPTION:
        return "SOFTGL_DEBUG must list some of errors, ir, asm and perf, with commas between";
    case SOFTGL_ERROR_SHARE:
        return "contexts that share objects must use the same back end, and both be OpenGL or both "
               "OpenGL ES";
    case SOFTGL_ERROR_CONTEXT_BUSY:
        return "the context is current on another thread";
    }
    return "unknown status";
}

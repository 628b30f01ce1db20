/* A plug-in that links libsoftgl.a. One reference brings in all of it, with its exported names. */
#include <softgl/softgl.h>

softgl_proc (*const test_plugin_finder)(const char *name) = softgl_get_proc_address;

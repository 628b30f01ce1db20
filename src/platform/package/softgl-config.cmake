# Defines softgl::softgl (shared) and softgl::softgl_static.
include(CMakeFindDependencyMacro)
find_dependency(Threads)

# Found through the link from /lib to /usr/lib, the headers would be looked for in /include.
get_filename_component(_softgl_folder "${CMAKE_CURRENT_LIST_DIR}" REALPATH)
include("${_softgl_folder}/softgl-targets.cmake")
unset(_softgl_folder)

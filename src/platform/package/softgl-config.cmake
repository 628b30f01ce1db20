# Defines softgl::softgl (shared) and softgl::softgl_static.
include(CMakeFindDependencyMacro)
find_dependency(Threads)
include(${CMAKE_CURRENT_LIST_DIR}/softgl-targets.cmake)

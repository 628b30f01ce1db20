# An ordinary EGL program, which tests/bench/run starts on one implementation after another.
find_package(OpenGL COMPONENTS OpenGL EGL)
find_library(MUJOCO_LIBRARY mujoco)
if(NOT OpenGL_EGL_FOUND OR NOT SOFTGL_EXAMPLES OR NOT MUJOCO_LIBRARY OR NOT TARGET EGL_softgl)
  message(STATUS "Leaving out the benchmark: it needs libglvnd, MuJoCo and the examples")
  return()
endif()

add_executable(bench main.c support.c geometry.c pixels.c programs.c)
add_dependencies(bench EGL_softgl)
target_include_directories(bench PRIVATE ${PROJECT_SOURCE_DIR}/examples)
target_link_libraries(bench PRIVATE OpenGL::OpenGL OpenGL::EGL example_stb ${ASSIMP_LIBRARY}
                                    ${MUJOCO_LIBRARY} m)

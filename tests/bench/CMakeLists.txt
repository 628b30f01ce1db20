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
                                    ${MUJOCO_LIBRARY} m ${CMAKE_DL_LIBS})

# softgl again, with a clock round the work that it shares among threads.
add_library(EGL_clocked SHARED pool_clock.c)
add_dependencies(bench EGL_clocked)
target_link_libraries(EGL_clocked PRIVATE softgl_egl softgl_whole)
target_link_options(EGL_clocked PRIVATE LINKER:--wrap=base_pool_run,-Bsymbolic)
set(library_path ${CMAKE_CURRENT_BINARY_DIR}/libEGL_clocked.so)
configure_file(${PROJECT_SOURCE_DIR}/src/platform/package/softgl_egl.json.in clocked_egl.json @ONLY)

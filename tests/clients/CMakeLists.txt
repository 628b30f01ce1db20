# Programs that use softgl from outside: through libglvnd, OSMesa, an installation or a command line.

# Debian's Python modules are for Debian's own interpreter, whatever comes first on the path.
find_program(CLIENT_PYTHON python3 HINTS /usr/bin REQUIRED)
set(here ${CMAKE_CURRENT_SOURCE_DIR})
set(softgl_run ${PROJECT_BINARY_DIR}/softgl-run)

function(add_client name source)
  add_executable(${name} ${source})
  add_dependencies(${name} EGL_softgl OSMesa)
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(${name} PRIVATE ${ARGN} ${CMOCKA_LIBRARY} Threads::Threads)
endfunction()

if(SOFTGL_EXAMPLES)
  add_test(NAME client_render_model
           COMMAND ${CLIENT_PYTHON} ${here}/render_model_test.py $<TARGET_FILE:render_model>)
  # The size is small for the interpreter's sake, and odd so that tiles and quads are cut short.
  if(SOFTGL_SANITIZE)
    set(threads 2)
  endif()
  add_test(NAME client_gallery
           COMMAND ${here}/gallery_test.sh $<TARGET_FILE_DIR:render_model> 243x137 ${threads})
  set_tests_properties(client_gallery PROPERTIES COST 100)
endif()

if(NOT TARGET EGL_softgl)
  message(STATUS "Leaving out the tests of EGL, OSMesa and installation: there is no EGL library")
  return()
endif()

# A client whose packages are missing is left out. tests/run installs them all.
find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
find_library(MESA_OSMESA_LIBRARY OSMesa)
find_library(MUJOCO_LIBRARY mujoco)
find_library(XLIB_LIBRARY X11)
find_program(XVFB_PROGRAM Xvfb)
find_program(GLMARK2_PROGRAM glmark2-es2)

add_client(client_egl egl_test.c OpenGL::OpenGL OpenGL::EGL)
add_test(NAME client_egl COMMAND ${softgl_run} $<TARGET_FILE:client_egl>)

if(MESA_OSMESA_LIBRARY)
  add_client(client_osmesa osmesa_test.c ${MESA_OSMESA_LIBRARY})
  add_test(NAME client_osmesa COMMAND ${softgl_run} $<TARGET_FILE:client_osmesa>)
endif()

if(SOFTGL_XCB_INCLUDE AND XLIB_LIBRARY AND XVFB_PROGRAM)
  add_client(client_x11 x11_test.c OpenGL::OpenGL OpenGL::EGL ${XLIB_LIBRARY})
  set(server_shared "-screen 0 800x600x24")
  set(server_unshared "-screen 0 800x600x24 -extension MIT-SHM")
  set(server_16_bits "-screen 0 800x600x16")
  foreach(kind shared unshared 16_bits)
    add_test(NAME client_x11_${kind}
             COMMAND ${here}/with_xvfb.sh ${server_${kind}} ${softgl_run} $<TARGET_FILE:client_x11>)
  endforeach()
endif()

if(MUJOCO_LIBRARY AND MESA_OSMESA_LIBRARY)
  add_client(client_mujoco_egl mujoco.c ${MUJOCO_LIBRARY} OpenGL::OpenGL OpenGL::EGL)
  add_client(client_mujoco_osmesa mujoco.c ${MUJOCO_LIBRARY} ${MESA_OSMESA_LIBRARY})
  target_compile_definitions(client_mujoco_osmesa PRIVATE THROUGH_OSMESA)
endif()

# Outside projects build this. The target gives clang-tidy its flags.
add_executable(client_user EXCLUDE_FROM_ALL package/user/user.c)
target_link_libraries(client_user PRIVATE softgl::softgl)

# The rest load softgl into programs that have no sanitizer.
if(SOFTGL_SANITIZE)
  return()
endif()

foreach(name exports install cpack)
  add_test(NAME client_package_${name}
           COMMAND ${CLIENT_PYTHON} -B ${here}/package/${name}_test.py ${PROJECT_BINARY_DIR})
endforeach()
# Installing writes in the build folder.
set_tests_properties(client_package_install client_package_cpack PROPERTIES RESOURCE_LOCK install)
foreach(name AddSubdirectory FetchContent)
  add_test(NAME client_package_${name}
           COMMAND ${CLIENT_PYTHON} -B ${here}/package/subproject_test.py ${PROJECT_BINARY_DIR}
                   ${name}Test)
  set_tests_properties(client_package_${name} PROPERTIES COST 200)
endforeach()
add_custom_target(renew_exports
                  COMMAND ${CLIENT_PYTHON} -B ${here}/package/exports_test.py ${PROJECT_BINARY_DIR}
                          --renew)
add_dependencies(renew_exports softgl EGL_softgl OSMesa)

add_test(NAME client_moderngl COMMAND ${softgl_run} ${CLIENT_PYTHON} ${here}/moderngl_test.py)

if(SOFTGL_EXAMPLES)
  add_test(NAME client_examples COMMAND ${softgl_run} ${CLIENT_PYTHON} ${here}/examples_test.py
                                        $<TARGET_FILE_DIR:own_pixels>)
endif()

if(TARGET turntable)
  add_test(NAME client_turntable COMMAND ${CLIENT_PYTHON} ${here}/turntable_test.py
                                         ${MPIEXEC_EXECUTABLE} $<TARGET_FILE:turntable>)
endif()

if(server_shared AND GLMARK2_PROGRAM)
  add_test(NAME client_glmark2
           COMMAND ${here}/with_xvfb.sh ${server_shared} ${softgl_run} ${here}/glmark2_test.sh)
endif()

if(TARGET client_mujoco_egl)
  add_test(NAME client_mujoco
           COMMAND ${CLIENT_PYTHON} ${here}/mujoco_test.py ${softgl_run}
                   $<TARGET_FILE:client_mujoco_egl> $<TARGET_FILE:client_mujoco_osmesa>)
endif()

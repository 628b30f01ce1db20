# libEGL_softgl.so, and the file that tells libglvnd where it is.
find_path(SOFTGL_GLVND_INCLUDE glvnd/libeglabi.h)
find_path(SOFTGL_EGL_INCLUDE EGL/eglext.h)
if(NOT SOFTGL_GLVND_INCLUDE OR NOT SOFTGL_EGL_INCLUDE)
  message(STATUS "Leaving out libEGL_softgl.so: it needs libglvnd-core-dev and libegl-dev")
  return()
endif()

file(GLOB sources CONFIGURE_DEPENDS *.c)
add_library(softgl_egl OBJECT ${sources})
target_include_directories(softgl_egl PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include
                                              ${SOFTGL_GLVND_INCLUDE} ${SOFTGL_EGL_INCLUDE})
target_compile_definitions(softgl_egl PRIVATE EGL_NO_X11)

find_path(SOFTGL_XCB_INCLUDE xcb/shm.h)
if(SOFTGL_XCB_INCLUDE)
  target_sources(softgl_egl PRIVATE x11/xcb.c)
  target_include_directories(softgl_egl PRIVATE ${SOFTGL_XCB_INCLUDE})
  target_link_libraries(softgl_egl PUBLIC ${CMAKE_DL_LIBS})
  # The stand-in is compiled even where it is not used, so that it keeps in step.
  add_library(softgl_without_x11 OBJECT x11/absent.c)
  target_include_directories(softgl_without_x11 PRIVATE ${PROJECT_SOURCE_DIR}/src)
else()
  message(STATUS "Leaving out X11 windows: they need libxcb-shm0-dev")
  target_sources(softgl_egl PRIVATE x11/absent.c)
endif()

softgl_add_shared_library(EGL_softgl ${package}/egl.map)
target_link_libraries(EGL_softgl PRIVATE softgl_egl)

set(library_path ${PROJECT_BINARY_DIR}/libEGL_softgl.so.0)
configure_file(${package}/softgl_egl.json.in ${PROJECT_BINARY_DIR}/softgl_egl.json @ONLY)

# An ordinary EGL program, which runs itself on softgl and on llvmpipe through libglvnd.
find_package(OpenGL COMPONENTS OpenGL EGL)
find_file(MESA_VENDOR_FILE 50_mesa.json PATHS /usr/share/glvnd/egl_vendor.d)
if(NOT OpenGL_EGL_FOUND OR NOT MESA_VENDOR_FILE OR NOT TARGET EGL_softgl)
  message(STATUS "Not comparing with llvmpipe: that needs libglvnd and Mesa's EGL")
  return()
endif()

add_executable(gl_comparison main.c scene.c sampling.c fragments.c blits.c ../image/format_table.c)
target_include_directories(gl_comparison PRIVATE ${PROJECT_SOURCE_DIR}/tests ..
                                                 ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(gl_comparison PRIVATE OpenGL::OpenGL OpenGL::EGL m)
add_dependencies(gl_comparison EGL_softgl)
add_test(NAME gl_comparison
         COMMAND gl_comparison ${PROJECT_BINARY_DIR}/softgl_egl.json ${MESA_VENDOR_FILE})

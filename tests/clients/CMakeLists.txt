# Programs that use softgl from outside: through libglvnd, an installation, or a command line.

# Debian's Python modules are for Debian's own interpreter, whatever comes first on the path.
find_program(CLIENT_PYTHON python3 HINTS /usr/bin REQUIRED)
set(here ${CMAKE_CURRENT_SOURCE_DIR})

if(TARGET EGL_softgl)
  find_package(OpenGL REQUIRED COMPONENTS OpenGL EGL)
  set(vendor __EGL_VENDOR_LIBRARY_FILENAMES=${PROJECT_BINARY_DIR}/softgl_egl.json)

  add_executable(client_egl egl_test.c)
  add_dependencies(client_egl EGL_softgl)
  target_include_directories(client_egl PRIVATE ${PROJECT_SOURCE_DIR}/tests)
  target_link_libraries(client_egl PRIVATE OpenGL::OpenGL OpenGL::EGL ${CMOCKA_LIBRARY}
                                           Threads::Threads)
  add_test(NAME client_egl COMMAND client_egl)
  set_tests_properties(client_egl PROPERTIES ENVIRONMENT ${vendor})

  # A sanitized library cannot be loaded into a plain program.
  if(NOT SOFTGL_SANITIZE)
    add_test(NAME client_moderngl COMMAND ${CLIENT_PYTHON} ${here}/moderngl_test.py)
    set_tests_properties(client_moderngl PROPERTIES ENVIRONMENT ${vendor})
    add_test(NAME client_package COMMAND ${here}/package_test.sh ${PROJECT_BINARY_DIR})
  endif()
endif()

if(SOFTGL_EXAMPLES)
  add_test(NAME client_render_model
           COMMAND ${CLIENT_PYTHON} ${here}/render_model_test.py $<TARGET_FILE:render_model>)
  # The size is small for the interpreter's sake, and odd so that tiles and quads are cut short.
  add_test(NAME client_gallery
           COMMAND ${here}/gallery_test.sh $<TARGET_FILE_DIR:render_model> 323x181)
endif()

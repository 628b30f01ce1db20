# NAME.c is the program build/examples/NAME.
find_path(STB_INCLUDE stb_image_write.h PATH_SUFFIXES stb REQUIRED)
find_path(ASSIMP_INCLUDE assimp/cimport.h REQUIRED)
find_library(ASSIMP_LIBRARY assimp REQUIRED)
find_file(LABEL_FONT DejaVuSansMono-Bold.ttf REQUIRED PATHS /usr/share/fonts
          PATH_SUFFIXES truetype/dejavu dejavu dejavu-sans-mono-fonts TTF truetype)

# stb comes as headers, each of which becomes its library when a macro says so.
foreach(name image image_write truetype)
  string(TOUPPER ${name} macro)
  file(CONFIGURE OUTPUT stb_${name}.c
       CONTENT "#define STB_${macro}_IMPLEMENTATION\n#include <stb_${name}.h>\n")
  list(APPEND stb_sources ${CMAKE_CURRENT_BINARY_DIR}/stb_${name}.c)
endforeach()
add_library(example_stb STATIC ${stb_sources})
target_include_directories(example_stb SYSTEM PUBLIC ${STB_INCLUDE})
target_compile_options(example_stb PRIVATE -w -O1 -fno-sanitize=all)

file(GLOB common CONFIGURE_DEPENDS common/*.c)
add_library(example_common STATIC ${common})
target_include_directories(example_common PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(example_common PRIVATE LABEL_FONT="${LABEL_FONT}")
target_link_libraries(example_common PUBLIC softgl::softgl example_stb m)

file(GLOB programs CONFIGURE_DEPENDS *.c)
list(FILTER programs EXCLUDE REGEX "/turntable\\.c$")
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE example_common)
  list(APPEND names ${name})
endforeach()

# Its own CMakeLists.txt is a user's, and finds an installed softgl.
add_executable(golden_test golden_image/golden_test.c)
target_link_libraries(golden_test PRIVATE softgl::softgl example_stb m)

file(GLOB sources CONFIGURE_DEPENDS render_model/*.c)
list(FILTER sources EXCLUDE REGEX "/main\\.c$")
add_library(example_model STATIC ${sources})
target_include_directories(example_model SYSTEM PRIVATE ${ASSIMP_INCLUDE})
target_link_libraries(example_model PUBLIC example_common PRIVATE ${ASSIMP_LIBRARY})

add_executable(render_model render_model/main.c)
target_link_libraries(render_model PRIVATE example_model)

add_custom_target(examples DEPENDS ${names} golden_test render_model)

find_package(MPI QUIET COMPONENTS C)
if(MPI_C_FOUND)
  add_executable(turntable turntable.c)
  target_link_libraries(turntable PRIVATE example_model MPI::MPI_C)
  add_dependencies(examples turntable)
else()
  message(STATUS "Leaving out the example turntable: it needs libopenmpi-dev")
endif()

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
foreach(source ${programs})
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE example_common)
  list(APPEND names ${name})
endforeach()

file(GLOB sources CONFIGURE_DEPENDS render_model/*.c)
add_executable(render_model ${sources})
target_include_directories(render_model SYSTEM PRIVATE ${ASSIMP_INCLUDE})
target_link_libraries(render_model PRIVATE example_common ${ASSIMP_LIBRARY})

add_custom_target(examples DEPENDS ${names} render_model)

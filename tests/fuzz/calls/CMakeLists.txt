find_package(Python3 REQUIRED COMPONENTS Interpreter)
find_file(GL_REGISTRY gl.xml PATHS /usr/share/khronos-api REQUIRED)

file(GLOB generator CONFIGURE_DEPENDS generate/*.py)
add_custom_command(OUTPUT table.c stand_ins.c
  COMMAND Python3::Interpreter ${CMAKE_CURRENT_SOURCE_DIR}/generate/generate.py ${GL_REGISTRY} .
  DEPENDS ${generator} ${PROJECT_SOURCE_DIR}/src/gl/entry/entry_points.c
          ${PROJECT_SOURCE_DIR}/include/softgl/gl.h
  COMMENT "Writing the fuzzer's table of entry points"
  VERBATIM)
set_source_files_properties(table.c stand_ins.c PROPERTIES COMPILE_OPTIONS "-O0;-fno-sanitize=all")

# The recorder shares these.
add_library(fuzz_scripts OBJECT table.c history.c parse.c print.c pixel_extents.c
            query_extents.c)
target_link_libraries(fuzz_scripts PRIVATE softgl_whole)

softgl_add_fuzzer(calls arguments.c client_arrays.c draws.c invent.c main.c mutate.c play.c
                  transcript.c watchdog.c)
target_link_libraries(fuzz_calls PRIVATE fuzz_scripts test_guards)
target_link_options(fuzz_calls PRIVATE LINKER:--wrap=render_draw,--wrap=render_take_failure
                    LINKER:--wrap=render_snapshot_resources)

# It reads past the ends of vertex arrays, so it has no sanitizer.
add_library(fuzz_recorder MODULE record/recorder.c stand_ins.c)
target_compile_options(fuzz_recorder PRIVATE -fno-sanitize=all)
target_include_directories(fuzz_recorder PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(fuzz_recorder PRIVATE fuzz_scripts softgl m ${CMAKE_DL_LIBS})
set_target_properties(fuzz_recorder PROPERTIES LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/fuzz)

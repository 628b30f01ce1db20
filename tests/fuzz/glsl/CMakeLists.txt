# The mutator's words are the names in the compiler's own tables, in their order, which keeps
# similar ones together.
set(tables parse/keywords.c parse/layouts.c builtin/functions.c builtin/lookups.c builtin/images.c
           builtin/variables.c)
list(TRANSFORM tables PREPEND ${PROJECT_SOURCE_DIR}/src/glsl/)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${tables})
set(words)
foreach(table ${tables})
  file(READ ${table} text)
  string(REGEX MATCHALL "[({]\"[A-Za-z_0-9]+\"," names "${text}")
  list(APPEND words ${names})
endforeach()
list(TRANSFORM words REPLACE "^[({]" "")
list(REMOVE_DUPLICATES words)
list(JOIN words "\n" words)
file(CONFIGURE OUTPUT words.def CONTENT "${words}\n")

softgl_add_fuzzer(glsl grammar.c input.c mutate.c payloads.c resources.c scene.c target.c tokens.c)
target_include_directories(fuzz_glsl PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(fuzz_glsl PRIVATE test_guards)
target_link_options(fuzz_glsl PRIVATE LINKER:--wrap=backend_action_for)

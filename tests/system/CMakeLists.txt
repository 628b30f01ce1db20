# Tests of how the library lives with the system, and the means to put something between the two.

# The public API and every internal symbol, as separate objects whose calls the linker can divert.
add_library(softgl_whole STATIC $<TARGET_OBJECTS:softgl_platform>)
target_include_directories(softgl_whole PUBLIC ${PROJECT_SOURCE_DIR}/tests)
target_link_libraries(softgl_whole PUBLIC softgl_internal)

# The target test_NAME is softgl_whole, with calls of the functions listed sent to NAME.c.
function(softgl_add_wrappers name)
  add_library(test_${name} OBJECT ${name}.c)
  target_link_libraries(test_${name} PUBLIC softgl_whole)
  list(TRANSFORM ARGN PREPEND LINKER:--wrap=)
  target_link_options(test_${name} INTERFACE ${ARGN})
endfunction()

softgl_add_wrappers(guards base_allocate_bulk base_free_bulk)
softgl_add_wrappers(faults malloc calloc aligned_alloc realloc free mmap munmap mprotect
                    pthread_create)

# NAME_test.c is the program system_NAME.
function(softgl_add_system_test name)
  add_executable(system_${name} ${name}_test.c)
  target_link_libraries(system_${name} PRIVATE ${ARGN} ${CMOCKA_LIBRARY})
  add_test(NAME system_${name} COMMAND system_${name})
endfunction()

softgl_add_system_test(guards test_guards)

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

file(GLOB sources CONFIGURE_DEPENDS workloads/*.c)
add_library(test_workloads STATIC ${sources})
target_link_libraries(test_workloads PUBLIC softgl_whole)
add_library(test_process STATIC process.c)
target_include_directories(test_process PUBLIC ${PROJECT_SOURCE_DIR}/tests)
if(SOFTGL_SANITIZE)
  add_compile_definitions(TEST_IS_SANITIZED)
endif()

# What the preset `threads` builds. Its filter in CMakePresets.json names the same tests.
add_custom_target(thread_tests)
add_dependencies(thread_tests unit_base_pool gl_api_sharing gl_platform_native gl_raster_batch
                 gl_stopping_cancel)

# NAME_test.c is the program system_NAME.
function(softgl_add_system_test name)
  add_executable(system_${name} ${name}_test.c)
  target_link_libraries(system_${name} PRIVATE ${ARGN} test_process ${CMOCKA_LIBRARY})
  add_test(NAME system_${name} COMMAND system_${name})
  add_dependencies(thread_tests system_${name})
endfunction()

softgl_add_system_test(guards test_guards)
foreach(name allocation fallback fork growth limit replacement rounds)
  softgl_add_system_test(${name} test_faults test_workloads)
endforeach()
foreach(name float_mode stack threads)
  softgl_add_system_test(${name} test_workloads)
endforeach()

if(NOT TARGET EGL_softgl)
  return()
endif()

set(platform ${PROJECT_SOURCE_DIR}/src/platform)
file(GLOB sources CONFIGURE_DEPENDS ${platform}/egl/*.c ${platform}/osmesa/*.c)
softgl_add_system_test(platforms test_faults softgl_without_x11)
target_sources(system_platforms PRIVATE ${sources})
target_compile_definitions(system_platforms PRIVATE EGL_NO_X11)

# Unlike softgl's own shared libraries, this one is really unmapped by dlclose.
add_library(test_plugin MODULE plugin.c)
target_link_libraries(test_plugin PRIVATE softgl_static)

add_executable(system_unloading unloading_test.c)
add_dependencies(thread_tests system_unloading)
add_dependencies(system_unloading softgl test_plugin OSMesa EGL_softgl)
target_include_directories(system_unloading PRIVATE ${PROJECT_SOURCE_DIR}/src
                                                    ${PROJECT_SOURCE_DIR}/include)
target_link_libraries(system_unloading PRIVATE test_process ${CMOCKA_LIBRARY} Threads::Threads
                                               ${CMAKE_DL_LIBS})
add_test(NAME system_unloading
         COMMAND ${PROJECT_BINARY_DIR}/softgl-run $<TARGET_FILE:system_unloading>
                 $<TARGET_FILE:softgl> $<TARGET_FILE:test_plugin> $<TARGET_FILE:OSMesa>)
# Its contexts are never destroyed.
set_tests_properties(system_unloading PROPERTIES ENVIRONMENT ASAN_OPTIONS=detect_leaks=0)

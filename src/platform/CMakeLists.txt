# The libraries that users link or load, and their installation. Each holds the whole renderer.
include(CheckCSourceCompiles)
include(CheckLinkerFlag)

set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(CMAKE_ARCHIVE_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
set(package ${CMAKE_CURRENT_SOURCE_DIR}/package)

file(GLOB sources CONFIGURE_DEPENDS *.c)
softgl_add_objects(softgl_platform ${sources})

# Packed relocations make a library smaller and quicker to load, but only a recent glibc reads them.
check_linker_flag(C LINKER:--fatal-warnings,-z,pack-relative-relocs SOFTGL_LINKER_PACKS)
check_c_source_compiles("#include <features.h>
                         int main(void) { _Static_assert(__GLIBC_PREREQ(2, 36), \"\"); }"
                        SOFTGL_LOADER_UNPACKS)

function(softgl_add_shared_library name exports)
  add_library(${name} SHARED ${objects} ${ARGN})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR}/src ${PROJECT_SOURCE_DIR}/include)
  target_link_libraries(${name} PRIVATE Threads::Threads m)
  set_target_properties(${name} PROPERTIES SOVERSION 0 LINK_DEPENDS ${exports})
  # nodelete: worker threads and thread-exit handlers must find their code after a dlclose.
  target_link_options(${name} PRIVATE LINKER:--version-script=${exports}
                      LINKER:--gc-sections,--as-needed,-O1,-Bsymbolic-functions,-z,nodelete)
  # A sanitizer's own functions are in the program, and a parent project may have one.
  if(is_top_level AND NOT SOFTGL_SANITIZE AND NOT CMAKE_C_FLAGS MATCHES -fsanitize)
    target_link_options(${name} PRIVATE LINKER:--no-undefined)
  endif()
  if(SOFTGL_LINKER_PACKS AND SOFTGL_LOADER_UNPACKS)
    target_link_options(${name} PRIVATE LINKER:-z,pack-relative-relocs)
  endif()
endfunction()

softgl_add_shared_library(softgl ${package}/softgl.map)
set_target_properties(softgl PROPERTIES VERSION ${PROJECT_VERSION})

# An archive has no private symbols, so it holds one object in which every other name is local.
set(whole ${CMAKE_CURRENT_BINARY_DIR}/softgl.o)
add_custom_command(OUTPUT ${whole}
  COMMAND ${CMAKE_LINKER} -r -o ${whole} ${objects}
  COMMAND ${CMAKE_OBJCOPY} --wildcard --keep-global-symbol=softgl_* ${whole}
  DEPENDS ${objects}
  COMMENT "Joining the objects of libsoftgl.a"
  COMMAND_EXPAND_LISTS VERBATIM)
add_library(softgl_static STATIC ${whole})
add_dependencies(softgl_static softgl)
set_target_properties(softgl_static PROPERTIES OUTPUT_NAME softgl LINKER_LANGUAGE C)
target_link_libraries(softgl_static INTERFACE Threads::Threads m)

foreach(name softgl softgl_static)
  add_library(softgl::${name} ALIAS ${name})
  target_include_directories(${name} INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
endforeach()

if(SOFTGL_DRIVERS)
  add_subdirectory(egl)
  add_subdirectory(osmesa)
  set(vendor_folder .)
  set(private_folder osmesa)
  configure_file(${package}/softgl-run.in ${PROJECT_BINARY_DIR}/softgl-run @ONLY)
endif()

if(SOFTGL_INSTALL)
  include(package/install.cmake)
  if(is_top_level)
    include(package/cpack.cmake)
  endif()
endif()

find_library(CMOCKA_LIBRARY cmocka REQUIRED)

add_subdirectory(unit)
add_subdirectory(gl)
add_subdirectory(system)
add_subdirectory(scenes)

# These need many libraries and programs of the machine that runs them.
if(NOT CMAKE_CROSSCOMPILING)
  add_subdirectory(clients)
  add_subdirectory(bench)
add_subdirectory(docs)
endif()

if(SOFTGL_FUZZERS)
  add_subdirectory(fuzz)
endif()

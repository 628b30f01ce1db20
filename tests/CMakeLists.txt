find_library(CMOCKA_LIBRARY cmocka REQUIRED)

add_subdirectory(unit)
add_subdirectory(gl)
add_subdirectory(system)
add_subdirectory(clients)
add_subdirectory(bench)

if(SOFTGL_FUZZERS)
  add_subdirectory(fuzz)
endif()

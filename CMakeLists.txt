cmake_minimum_required(VERSION 3.20)
project(softgl VERSION 0.1.0 DESCRIPTION "OpenGL on the CPU" LANGUAGES C)

option(SOFTGL_EXAMPLES "Build the examples (needs stb and Assimp)" OFF)
option(SOFTGL_TESTS "Build the tests (needs cmocka, Zydis and Capstone)" OFF)
option(SOFTGL_FUZZERS "Build the fuzzers too (needs the tests, clang and a sanitizer)" OFF)
option(SOFTGL_WERROR "Treat compiler warnings as errors" OFF)
set(SOFTGL_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(NOT CMAKE_BUILD_TYPE AND CMAKE_SOURCE_DIR STREQUAL PROJECT_SOURCE_DIR)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)

find_package(Threads REQUIRED)

# A multiply-add that the C compiler fused would give different pixels on different CPUs.
add_compile_options(-ffp-contract=off -fno-math-errno)
add_compile_options(-ffunction-sections -fdata-sections -fno-semantic-interposition)
add_compile_options(-Wall -Wextra -Wshadow -Wconversion -Wno-sign-conversion -Wstrict-prototypes
                    -Wmissing-prototypes -Wvla -Wformat=2 -Wundef -Wwrite-strings)
add_compile_definitions(_GNU_SOURCE)
if(SOFTGL_WERROR)
  add_compile_options(-Werror)
endif()
if(SOFTGL_SANITIZE)
  add_compile_options(-fsanitize=${SOFTGL_SANITIZE} -fno-sanitize-recover=all
                      -fno-omit-frame-pointer)
  add_link_options(-fsanitize=${SOFTGL_SANITIZE})
endif()

add_subdirectory(src)

if(SOFTGL_EXAMPLES)
  add_subdirectory(examples)
endif()

if(SOFTGL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()

cmake_minimum_required(VERSION 3.20)

string(COMPARE EQUAL "${CMAKE_SOURCE_DIR}" "${CMAKE_CURRENT_SOURCE_DIR}" is_top_level)
set(version 0.1.0)
# A parent that has no version would be given the first one that a subproject declares.
if(is_top_level)
  project(softgl VERSION ${version} DESCRIPTION "OpenGL on the CPU" LANGUAGES C)
else()
  project(softgl DESCRIPTION "OpenGL on the CPU" LANGUAGES C)
  set(PROJECT_VERSION ${version})
endif()

option(SOFTGL_DRIVERS "Build the EGL vendor, OSMesa and softgl-run" ${is_top_level})
option(SOFTGL_INSTALL "Install softgl with cmake --install" ${is_top_level})
option(SOFTGL_EXAMPLES "Build the examples (needs stb and Assimp)" OFF)
option(SOFTGL_TESTS "Build the tests (needs cmocka, Zydis and Capstone)" OFF)
option(SOFTGL_FUZZERS "Build the fuzzers too (needs the tests, clang and a sanitizer)" OFF)
option(SOFTGL_WERROR "Treat compiler warnings as errors" OFF)
set(SOFTGL_SANITIZE "" CACHE STRING "Sanitizers to build with, such as address,undefined")

if(is_top_level)
  if(NOT CMAKE_BUILD_TYPE)
    set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
  endif()
  set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
else()
  include(src/platform/package/subproject.cmake)
endif()
set(CMAKE_C_FLAGS_RELEASE "-O2 -DNDEBUG")
set(CMAKE_C_STANDARD 17)
set(CMAKE_C_STANDARD_REQUIRED ON)
set(CMAKE_C_EXTENSIONS OFF)
set(CMAKE_C_VISIBILITY_PRESET hidden)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
# Files reuse static names, and libsoftgl.a is joined from machine code.
set(CMAKE_UNITY_BUILD OFF)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION OFF)
add_compile_options(-fno-lto)

find_package(Threads REQUIRED)

# Arithmetic that the C compiler reordered or fused would give different pixels on different CPUs.
add_compile_options(-fno-fast-math)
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

# An outside project that adds the folder SOURCE, if it is given, and has habits of its own.
cmake_minimum_required(VERSION 3.20)
project(parent C)

set(CMAKE_C_STANDARD 99)
set(CMAKE_UNITY_BUILD ON)
set(CMAKE_INTERPROCEDURAL_OPTIMIZATION ON)
add_compile_options(-ffast-math -Wall -Wpedantic -Werror)
file(WRITE ${PROJECT_BINARY_DIR}/include/base/memory.h "#error This is the parent's header.\n")
include_directories(${PROJECT_BINARY_DIR}/include)
enable_testing()

if(SOURCE)
  add_subdirectory(${SOURCE} softgl)
endif()

add_executable(user ../user/user.c)
if(SOURCE)
  target_link_libraries(user softgl::softgl_static)
endif()

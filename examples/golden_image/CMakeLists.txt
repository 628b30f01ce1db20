# A project of its own, to copy. It needs an installed softgl, pkg-config and stb.
cmake_minimum_required(VERSION 3.20)
project(golden_image C)

find_package(softgl REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(stb REQUIRED IMPORTED_TARGET stb)

add_executable(golden_test golden_test.c)
target_link_libraries(golden_test softgl::softgl PkgConfig::stb)

enable_testing()
add_test(NAME golden_image COMMAND golden_test ${PROJECT_SOURCE_DIR}/golden.png)

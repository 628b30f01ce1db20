# An outside project that uses an installed softgl.
cmake_minimum_required(VERSION 3.20)
project(user C)

find_package(softgl 0.1 REQUIRED)
foreach(library softgl softgl_static)
  add_executable(with_${library} user.c)
  target_link_libraries(with_${library} softgl::${library})
endforeach()

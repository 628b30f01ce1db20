# softgl inside another project, by add_subdirectory or FetchContent. All of this holds in softgl's
# own folders only.

# The parent's headers must not stand in for softgl's, nor its -Werror stop softgl's build.
set_property(DIRECTORY PROPERTY INCLUDE_DIRECTORIES "")
add_compile_options(-w)

# No build type means no optimisation, which is seldom a choice and makes a renderer crawl.
get_property(has_many_types GLOBAL PROPERTY GENERATOR_IS_MULTI_CONFIG)
get_directory_property(parent_options COMPILE_OPTIONS)
if(NOT CMAKE_BUILD_TYPE AND NOT has_many_types)
  add_compile_definitions(NDEBUG)
  if(NOT " ${CMAKE_C_FLAGS};${parent_options}" MATCHES "[ ;]-O")
    message(STATUS "softgl: there is no build type, so softgl alone is built with -O2")
    add_compile_options(-O2)
  endif()
elseif(CMAKE_BUILD_TYPE MATCHES "^[Dd](ebug|EBUG)$")
  message(STATUS "softgl: a Debug build draws slowly; an installed softgl keeps its speed")
endif()

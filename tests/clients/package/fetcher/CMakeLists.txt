# An outside project, in C++ alone, that fetches softgl from the git URL SOURCE.
cmake_minimum_required(VERSION 3.20)
project(fetcher CXX)

include(FetchContent)
FetchContent_Declare(softgl GIT_REPOSITORY ${SOURCE} GIT_TAG main)
FetchContent_MakeAvailable(softgl)

add_executable(user ../user/user.c)
set_source_files_properties(../user/user.c PROPERTIES LANGUAGE CXX)
target_link_libraries(user softgl::softgl)

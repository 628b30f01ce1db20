# NAME_test.c is the program gl_NAME, and FOLDER/NAME_test.c is gl_FOLDER_NAME. They see only the
# public API. Every other source is support code, which they all share, except for comparison/.
file(GLOB_RECURSE programs CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} *_test.c)
file(GLOB_RECURSE support CONFIGURE_DEPENDS *.c)
list(FILTER support EXCLUDE REGEX "_test\\.c$|/comparison/[^/]*$")

add_library(gl_support STATIC ${support})
# src/ is there only for the numbers of the rules.
target_include_directories(gl_support PUBLIC ${PROJECT_SOURCE_DIR}/tests ${CMAKE_CURRENT_SOURCE_DIR}
                                             ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(gl_support PUBLIC softgl ${CMOCKA_LIBRARY} Threads::Threads m
                                        ${CMAKE_DL_LIBS})

foreach(source ${programs})
  string(REGEX REPLACE "_test\\.c$" "" name gl_${source})
  string(REPLACE "/" "_" name ${name})
  add_executable(${name} ${source})
  target_link_libraries(${name} PRIVATE gl_support)
  add_test(NAME ${name} COMMAND ${name})
endforeach()

add_subdirectory(comparison)

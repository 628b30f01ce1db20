# libOSMesa.so.8, in a folder of its own so that only programs that are pointed at it find it.

# A linker script gives each entry point its usual name.
set(names ${PROJECT_SOURCE_DIR}/src/gl/entry/names.def)
set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${names})
file(STRINGS ${names} aliases REGEX "^GL_ENTRY")
list(TRANSFORM aliases REPLACE "^GL_ENTRY\\(\"([A-Za-z0-9_]+)\", ([A-Za-z0-9_]+).*" "\\1 = \\2")
list(JOIN aliases ";\n" aliases)
file(CONFIGURE OUTPUT aliases.ld CONTENT "@aliases@;\n" @ONLY)

softgl_add_shared_library(OSMesa ${package}/osmesa.map osmesa.c)
target_link_options(OSMesa PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/aliases.ld)
set_property(TARGET OSMesa APPEND PROPERTY LINK_DEPENDS ${CMAKE_CURRENT_BINARY_DIR}/aliases.ld)
set_target_properties(OSMesa PROPERTIES SOVERSION 8
                                        LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/osmesa)

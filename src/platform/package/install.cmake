# What is installed, and where. Installed files find each other by relative paths, so that the tree
# may be moved. Nothing goes where libglvnd or the loader would take it for the machine's driver.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(staged ${CMAKE_CURRENT_BINARY_DIR}/install)
write_basic_package_version_file(${staged}/softgl-config-version.cmake
                                 VERSION ${PROJECT_VERSION} COMPATIBILITY AnyNewerVersion)

# A vendor file that leaves finding the library to the loader, and a link for it to find.
set(library_path libEGL_softgl.so.0)
configure_file(${package}/softgl_egl.json.in ${staged}/softgl_egl.json @ONLY)
file(CREATE_LINK ../${library_path} ${staged}/${library_path} SYMBOLIC)

function(softgl_relative_path result from to)
  cmake_path(ABSOLUTE_PATH from BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  cmake_path(ABSOLUTE_PATH to BASE_DIRECTORY ${CMAKE_INSTALL_PREFIX})
  file(RELATIVE_PATH path ${from} ${to})
  set(${result} ${path} PARENT_SCOPE)
endfunction()

# This and the next are parts of softgl_install, and read its variables.
function(softgl_install_library)
  install(TARGETS softgl softgl_static EXPORT softgl-${name}
          DESTINATION ${to_LIB} ${component} INCLUDES DESTINATION ${to_INCLUDE})
  install(DIRECTORY ${PROJECT_SOURCE_DIR}/include/softgl DESTINATION ${to_INCLUDE} ${component})

  install(EXPORT softgl-${name} FILE softgl-targets.cmake NAMESPACE softgl::
          DESTINATION ${to_LIB}/cmake/softgl ${component})
  install(FILES ${package}/softgl-config.cmake ${staged}/softgl-config-version.cmake
          DESTINATION ${to_LIB}/cmake/softgl ${component})

  softgl_relative_path(library_to_include ${to_LIB} ${to_INCLUDE})
  configure_file(${package}/softgl.pc.in ${staged}/${name}/softgl.pc @ONLY)
  install(FILES ${staged}/${name}/softgl.pc DESTINATION ${to_LIB}/pkgconfig ${component})
endfunction()

function(softgl_install_drivers)
  softgl_relative_path(vendor_folder ${to_BIN} ${to_DATA}/softgl)
  softgl_relative_path(private_folder ${to_BIN} ${to_LIB}/softgl)
  configure_file(${package}/softgl-run.in ${staged}/${name}/softgl-run @ONLY)
  install(PROGRAMS ${staged}/${name}/softgl-run DESTINATION ${to_BIN} ${component})
  install(TARGETS OSMesa DESTINATION ${to_LIB}/softgl ${component})

  if(TARGET EGL_softgl)
    install(TARGETS EGL_softgl DESTINATION ${to_LIB} ${component})
    install(FILES ${staged}/softgl_egl.json ${staged}/${library_path}
            DESTINATION ${to_LIB}/softgl ${component})
    install(FILES ${to_VENDOR_FILE} DESTINATION ${to_DATA}/softgl ${component})
  endif()
endfunction()

# One whole installation, as the component `name`. Each package has its own, with its own folders.
function(softgl_install name)
  cmake_parse_arguments(to EXCLUDE_FROM_ALL "BIN;LIB;INCLUDE;DATA;LICENCE;VENDOR_FILE" "" ${ARGN})
  set(component COMPONENT ${name})
  if(to_EXCLUDE_FROM_ALL)
    list(APPEND component EXCLUDE_FROM_ALL)
  endif()

  softgl_install_library()
  if(SOFTGL_DRIVERS)
    softgl_install_drivers()
  endif()
  install(FILES ${PROJECT_SOURCE_DIR}/LICENSE RENAME ${to_LICENCE}
          DESTINATION ${to_DATA}/doc/softgl ${component})
endfunction()

# Outside the loader's folders, a vendor file works by itself only if it holds an absolute path. So
# this one is written once the prefix is final.
install(CODE "
  set(folder [[${CMAKE_INSTALL_LIBDIR}]])
  cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_PREFIX OUTPUT_VARIABLE prefix)
  cmake_path(APPEND prefix \"\${folder}\" ${library_path} OUTPUT_VARIABLE library_path)
  configure_file([[${package}/softgl_egl.json.in]] [[${staged}/softgl/softgl_egl.json]] @ONLY)"
  COMPONENT softgl)
softgl_install(softgl BIN ${CMAKE_INSTALL_BINDIR} LIB ${CMAKE_INSTALL_LIBDIR}
               INCLUDE ${CMAKE_INSTALL_INCLUDEDIR} DATA ${CMAKE_INSTALL_DATADIR}
               LICENCE LICENSE VENDOR_FILE ${staged}/softgl/softgl_egl.json)

# CMake is about to rewrite this list, and cannot if an earlier `sudo cmake --install` made it.
if(is_top_level)
  install(CODE "
    if(NOT CMAKE_INSTALL_COMPONENT)
      file(REMOVE [[${PROJECT_BINARY_DIR}/install_manifest.txt]])
    endif()"
    COMPONENT softgl)
endif()

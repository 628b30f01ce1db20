# The tarball and the .deb. Their folders are fixed, whatever prefix the build was configured for.
set(layout EXCLUDE_FROM_ALL BIN bin INCLUDE include DATA share VENDOR_FILE ${staged}/softgl_egl.json)

softgl_install(TGZ ${layout} LIB lib LICENCE LICENSE)
set(CPACK_GENERATOR TGZ)

# dpkg-shlibdeps knows only the libraries of the machine that it runs on.
if(EXISTS /etc/debian_version AND CMAKE_LIBRARY_ARCHITECTURE AND NOT CMAKE_CROSSCOMPILING)
  softgl_install(DEB ${layout} LIB lib/${CMAKE_LIBRARY_ARCHITECTURE} LICENCE copyright)
  list(APPEND CPACK_GENERATOR DEB)
endif()

# cpack reads this once for each kind of package, and takes the component of the same name.
set(CPACK_PROJECT_CONFIG_FILE ${staged}/choose-component.cmake)
file(CONFIGURE OUTPUT ${CPACK_PROJECT_CONFIG_FILE} @ONLY CONTENT [=[
if(CPACK_INSTALL_CMAKE_PROJECTS AND CPACK_GENERATOR MATCHES "^(TGZ|DEB)$")
  set(CPACK_INSTALL_CMAKE_PROJECTS "@PROJECT_BINARY_DIR@;softgl;${CPACK_GENERATOR};/")
endif()
]=])

set(CPACK_VERBATIM_VARIABLES ON)
set(CPACK_MONOLITHIC_INSTALL ON)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_DIRECTORY ${PROJECT_BINARY_DIR})
set(CPACK_PACKAGE_FILE_NAME softgl-${PROJECT_VERSION}-linux-${CMAKE_SYSTEM_PROCESSOR})
set(CPACK_PACKAGE_VENDOR "The softgl authors")
set(CPACK_PACKAGE_CONTACT ${CPACK_PACKAGE_VENDOR} CACHE STRING "Who maintains the .deb")
set(CPACK_PACKAGE_DESCRIPTION
    "softgl draws OpenGL and OpenGL ES on machines that have no GPU. This package
holds the libraries and headers, and softgl-run, which runs an EGL or OSMesa
program on softgl. Other programs keep the machine's own driver.")
set(CPACK_RESOURCE_FILE_LICENSE ${PROJECT_SOURCE_DIR}/LICENSE)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE
                                                GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)
set(CPACK_SOURCE_GENERATOR TGZ)
set(CPACK_SOURCE_IGNORE_FILES "/\\.git/" "^${PROJECT_SOURCE_DIR}/build" "^${PROJECT_BINARY_DIR}/")

set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION libs)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# dpkg-shlibdeps goes by symbols, and misses what packed relocations need.
if(SOFTGL_LINKER_PACKS AND SOFTGL_LOADER_UNPACKS)
  set(CPACK_DEBIAN_PACKAGE_DEPENDS "libc6 (>= 2.36)")
endif()
# Only suggested, because libegl1 brings Mesa and LLVM with it.
set(CPACK_DEBIAN_PACKAGE_SUGGESTS "libegl1, libopengl0, libx11-xcb1, libxcb-shm0")

# CPack's own shlibs would offer this package to programs that link Mesa's libOSMesa.
file(CONFIGURE OUTPUT ${staged}/shlibs CONTENT "libsoftgl 0 softgl (>= ${PROJECT_VERSION})\n")
set(CPACK_DEBIAN_PACKAGE_CONTROL_EXTRA ${staged}/shlibs)
set(CPACK_DEBIAN_PACKAGE_CONTROL_STRICT_PERMISSION ON)

include(CPack)

#!/usr/bin/env bash
# usage: package_test.sh BUILD
# Checks what the libraries export and need, then installs them in a temporary folder, and builds and
# runs a program against that with pkg-config and with CMake.
set -euo pipefail
build=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

expect() {
    if [[ $2 != "$3" ]]; then
        printf '%s: expected "%s", but found:\n%s\n' "$1" "$3" "$2" >&2
        exit 1
    fi
}

exports() {
    nm --defined-only --extern-only --format=just-symbols "$@" | sed '/^$/d; /:$/d' | sort
}

shared_exports=$(exports --dynamic "$build/libsoftgl.so")
expect "prefixes in libsoftgl.so" "$(cut -c 1-7 <<<"$shared_exports" | uniq)" softgl_
expect "exports of libsoftgl.a" "$(exports "$build/libsoftgl.a")" "$shared_exports"
expect "exports of libEGL_softgl.so" "$(exports --dynamic "$build/libEGL_softgl.so")" __egl_Main
expect "prefixes in libOSMesa.so.8" \
    "$(exports --dynamic "$build/osmesa/libOSMesa.so.8" | grep -Ev '^(gl[A-Z]|OSMesa)')" ""
for library in libsoftgl.so libEGL_softgl.so osmesa/libOSMesa.so.8; do
    needs=$(objdump -p "$build/$library" | sed -En '/ (lib(c|m|pthread|dl)\.so|ld-linux)/d; /NEEDED/p')
    expect "other libraries that $library needs" "$needs" ""
done

cmake --install "$build" --prefix "$work/prefix" >/dev/null
expect "files where libglvnd looks" "$(find prefix -path '*glvnd*')" ""
vendor=$(sed -En 's/.*"library_path": "(.*)".*/\1/p' prefix/share/softgl/softgl_egl.json)
expect "the installed vendor library" "$(find "$work/prefix" -name libEGL_softgl.so.0)" "$vendor"
expect "OSMesa where the loader looks" "$(find "$(dirname "$vendor")" -maxdepth 1 -name '*OSMesa*')" ""
run=prefix/bin/softgl-run
expect "the vendor file of softgl-run" "$(realpath "$($run printenv __EGL_VENDOR_LIBRARY_FILENAMES)")" \
    "$(realpath prefix/share/softgl/softgl_egl.json)"
expect "the OSMesa of softgl-run" "$(realpath -e "$(LD_LIBRARY_PATH='' $run printenv LD_LIBRARY_PATH)/libOSMesa.so")" \
    "$(find "$(realpath prefix)" -name libOSMesa.so.8)"

cat >user.c <<'END'
#include <softgl/softgl.h>
#include <stdio.h>

/* A name that the library also uses, inside. */
int render_flush;

int main(void) {
    unsigned pixel = 0;
    softgl_context_desc desc = {.size = sizeof desc, .width = 1, .height = 1, .pixels = &pixel};
    softgl_context *context;
    softgl_create_context(&desc, &context);
    softgl_make_current(context);
    glClearColor(0, 1, 0, 1);
    glClear(GL_COLOR_BUFFER_BIT);
    softgl_destroy_context(context);
    printf("%08x\n", pixel);
}
END

PKG_CONFIG_PATH=$(dirname "$vendor")/pkgconfig
export PKG_CONFIG_PATH
read -r -a flags < <(pkg-config --cflags --libs softgl)
"${CC:-cc}" -std=c99 -Wall -Wextra -Wpedantic -Werror user.c "${flags[@]}" -o user
expect "the pixel, by pkg-config" "$(LD_LIBRARY_PATH=$(dirname "$vendor") ./user)" ff00ff00

cat >CMakeLists.txt <<'END'
cmake_minimum_required(VERSION 3.20)
project(user C)
find_package(softgl 0.1 REQUIRED)
foreach(library softgl softgl_static)
  add_executable(with_${library} user.c)
  target_link_libraries(with_${library} softgl::${library})
endforeach()
END
cmake -S . -B out -DCMAKE_PREFIX_PATH="$work/prefix" >/dev/null
cmake --build out >/dev/null
expect "the pixel, by CMake" "$(out/with_softgl)" ff00ff00
expect "the pixel, linked statically" "$(out/with_softgl_static)" ff00ff00

"""usage: exports_test.py BUILD [--renew]

Checks the libraries' size, what they need, and what they export against the lists in exports/.
--renew adds new names to the lists. Nothing takes a name out: a program may be using it.
"""
import re
import sys
import unittest

from support import BUILD, HERE, SOURCE, Case, run

# Each library's list, and the names that it may export.
LIBRARIES = {
    "libsoftgl.so": ("softgl.txt", "softgl_"),
    "libEGL_softgl.so": ("egl.txt", "__egl_Main$"),
    "osmesa/libOSMesa.so.8": ("osmesa.txt", "gl[A-Z]|OSMesa"),
}
MOST_BYTES = 3_000_000


def exported(library):
    table = [] if library.endswith(".a") else ["--dynamic"]
    lines = run("nm", "--defined-only", "--extern-only", "--portability", *table, BUILD / library)
    return {line.split()[0] for line in lines.splitlines() if not line.endswith(":")}


def listed(name):
    return set((HERE / "exports" / name).read_text().split())


def renew():
    for library, (name, _) in LIBRARIES.items():
        names = sorted(listed(name) | exported(library))
        (HERE / "exports" / name).write_text("\n".join(names) + "\n")


class ExportsTest(Case):
    def test_every_listed_name_is_exported(self):
        for library, (name, _) in LIBRARIES.items():
            self.assertEqual(listed(name) - exported(library), set(), f"gone from {library}")

    def test_every_exported_name_is_listed(self):
        for library, (name, _) in LIBRARIES.items():
            self.assertEqual(exported(library) - listed(name), set(),
                             f"new in {library}: build the target renew_exports")

    def test_no_name_has_ever_left_a_list(self):
        if not (SOURCE / ".git").exists():
            self.skipTest("there is no history")
        for name, _ in LIBRARIES.values():
            log = run("git", "-c", f"safe.directory={SOURCE}", "log", "--patch", "--format=",
                      "--no-color", "--", name, cwd=HERE / "exports")
            self.assertEqual(set(re.findall(r"^\+(\w+)$", log, re.M)) - listed(name), set())

    def test_names_have_their_prefixes(self):
        for library, (_, prefix) in LIBRARIES.items():
            self.assertEqual([name for name in exported(library) if not re.match(prefix, name)], [])

    def test_the_archive_exports_the_same_names(self):
        self.assertEqual(exported("libsoftgl.a"), exported("libsoftgl.so"))

    def test_only_the_c_library_is_needed(self):
        # Before glibc 2.34, the dlopen with which EGL loads XCB is in libdl.
        for library in LIBRARIES:
            allowed = "c|m|pthread|dl" if "EGL" in library else "c|m|pthread"
            needs = re.findall(r"NEEDED +(\S+)", run("objdump", "-p", BUILD / library))
            self.assertIn("libc.so.6", needs)
            for need in needs:
                self.assertRegex(need, rf"^(lib({allowed})\.so|ld-linux)")

    def test_the_stripped_library_is_small(self):
        if "CMAKE_BUILD_TYPE:STRING=Debug" in (BUILD / "CMakeCache.txt").read_text():
            self.skipTest("the build is not optimised")
        run("strip", "-o", self.work / "stripped", BUILD / "libsoftgl.so")
        self.assertLess((self.work / "stripped").stat().st_size, MOST_BYTES)


if __name__ == "__main__":
    if sys.argv[1:] == ["--renew"]:
        renew()
    else:
        unittest.main()

"""usage: install_test.py BUILD

Installs softgl in a temporary folder and moves it, then uses it in each way that the docs give.
"""
import re
import unittest

from support import (BUILD, HERE, PRINT_OSMESA, PRINT_RENDERER, SOURCE, USER, USER_OUTPUT, Case,
                     code_blocks, files_under, run)

GUIDE = "docs/getting-started.md"
STRICT = "-Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wundef -Wcast-qual -Werror".split()
MANIFEST = BUILD / "install_manifest.txt"


def setUpModule():
    """Keeps the list of a real installation, with which its owner may want to remove it."""
    if MANIFEST.exists():
        unittest.addModuleCleanup(MANIFEST.write_bytes, MANIFEST.read_bytes())


class UnmovedTest(Case):
    def test_a_manifest_that_cannot_be_written_is_replaced(self):
        # As one that sudo left behind, but this stops root too.
        MANIFEST.unlink(missing_ok=True)
        MANIFEST.symlink_to(self.work / "no such folder/manifest")
        run("cmake", "--install", BUILD, "--prefix", self.work / "prefix")
        self.assertIn("libsoftgl.a", MANIFEST.read_text())

    def test_the_vendor_file_works_by_itself(self):
        run("cmake", "--install", BUILD, "--prefix", "a prefix", cwd=self.work)
        vendor = self.work / "a prefix/share/softgl/softgl_egl.json"
        self.assertRegex(run(*PRINT_RENDERER, __EGL_VENDOR_LIBRARY_FILENAMES=vendor), "^softgl")
        self.assertRegex(run(self.work / "a prefix/bin/softgl-run", "env", "-u", "LD_LIBRARY_PATH",
                             *PRINT_RENDERER), "^softgl")


class MovedTest(Case):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        run("cmake", "--install", BUILD, "--prefix", cls.shared / "first")
        cls.prefix = (cls.shared / "first").rename(cls.shared / "moved")
        cls.libraries = next(cls.prefix.rglob("libsoftgl.a")).parent

    def shell(self, script):
        return run("sh", "-ec", script, cwd=self.work, LD_LIBRARY_PATH=self.libraries,
                   PKG_CONFIG_PATH=self.libraries / "pkgconfig")

    def build_with_cmake(self, project):
        run("cmake", "-S", project, "-B", self.work / "out", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        run("cmake", "--build", self.work / "out")
        return self.work / "out"

    def test_nothing_replaces_the_machines_driver(self):
        self.assertEqual([name for name in files_under(self.prefix) if "glvnd" in name], [])
        for path in self.libraries.glob("lib*"):
            self.assertIn("softgl", path.name)

    def test_the_shared_library_is_versioned(self):
        self.assertRegex((self.libraries / "libsoftgl.so").resolve().name, r"\.so\.0\.\d+\.\d+$")
        self.assertRegex(run("objdump", "-p", self.libraries / "libsoftgl.so"),
                         r"SONAME +libsoftgl\.so\.0\n")

    def test_softgl_run_finds_the_drivers(self):
        (self.work / "link").symlink_to(self.prefix / "bin/softgl-run")
        self.assertRegex(run(self.work / "link", *PRINT_RENDERER), "^softgl")
        self.assertIn(f"{self.libraries}/softgl/libOSMesa", run(self.work / "link", *PRINT_OSMESA))

    def test_each_header_is_clean_by_itself(self):
        dialects = [("gcc", "c99", "-Wstrict-prototypes"), ("gcc", "c2x", "-Wredundant-decls"),
                    ("g++", "c++11", "-Wold-style-cast"), ("g++", "c++20", "-Wredundant-decls"),
                    ("clang", "c99", "-Wstrict-prototypes"), ("clang++", "c++11", "-Wextra-semi")]
        for header in ("gl.h", "softgl.h"):
            (self.work / "twice").write_text(f"#include <softgl/{header}>\n" * 2)
            for compiler, standard, warning in dialects:
                run(compiler, f"-std={standard}", *STRICT, warning, "-fsyntax-only",
                    f"-I{self.prefix}/include", "-x", "c++" if "++" in standard else "c",
                    self.work / "twice")

    def test_the_pkg_config_lines_of_the_guide_link_shared_and_static(self):
        (self.work / "program.c").write_text(USER.read_text())
        is_shared = set()
        for line in re.findall(r"^cc .*", "".join(code_blocks(GUIDE, "sh")), re.M):
            self.assertEqual(self.shell(f"{line}\n./program"), USER_OUTPUT)
            is_shared.add("libsoftgl.so" in run("objdump", "-p", self.work / "program"))
        self.assertEqual(is_shared, {True, False})

    def test_find_package(self):
        out = self.build_with_cmake(HERE / "user")
        self.assertEqual(run(out / "with_softgl"), USER_OUTPUT)
        self.assertEqual(run(out / "with_softgl_static"), USER_OUTPUT)
        self.assertNotIn("libsoftgl", run("objdump", "-p", out / "with_softgl_static"))

    def test_the_program_of_the_readme(self):
        (self.work / "program.c").write_text(code_blocks("README.md", "c")[0])
        commands, = (block for block in code_blocks("README.md", "sh") if block.startswith("cc "))
        self.assertIn("\n./program", commands)
        self.shell(commands)

    def test_the_program_and_the_cmake_project_of_the_guide(self):
        (self.work / "program.c").write_text(code_blocks("README.md", "c")[0])
        (self.work / "CMakeLists.txt").write_text(code_blocks(GUIDE, "cmake")[0])
        run(self.build_with_cmake(self.work) / "program", cwd=self.work)
        head, pixels = (self.work / "first.ppm").read_bytes().split(b"\n", 1)
        self.assertEqual((head, len(pixels)), (b"P6 256 256 255", 3 * 256 * 256))
        rows = [pixels[3 * 256 * y:][:3 * 256] for y in (40, 215)]
        top, bottom = (sum(row[i:i + 3] != row[:3] for i in range(0, len(row), 3)) for row in rows)
        self.assertTrue(0 < top < bottom, "the triangle points up")

    def test_the_golden_image_example_as_a_project_of_its_own(self):
        out = self.build_with_cmake(SOURCE / "examples/golden_image")
        run("ctest", "--test-dir", out, "--no-tests=error", "--output-on-failure")


if __name__ == "__main__":
    unittest.main()

"""usage: cpack_test.py BUILD

Makes the tarball and the .deb, installs each where the machine will not see it, and uses them.
"""
import json
import shutil
import subprocess
import unittest
from pathlib import Path

from support import (BUILD, HERE, PRINT_OSMESA, PRINT_RENDERER, SOURCE, USER, USER_OUTPUT, Case,
                     files_under, run)


class PackageCase(Case):
    @classmethod
    def pack(cls, generator, pattern):
        run("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", cls.shared)
        cls.package, = cls.shared.glob(pattern)

    def assert_usable(self, prefix, libraries):
        self.assertEqual({path.name for path in prefix.iterdir()},
                         {"bin", "include", "lib", "share"})
        self.assertEqual([name for name in files_under(prefix) if "softgl" not in name], [])
        vendor = json.loads((prefix / "share/softgl/softgl_egl.json").read_text())
        self.assertEqual(vendor["ICD"]["library_path"], "libEGL_softgl.so.0")
        self.assertNotIn(".symtab", run("readelf", "--sections", libraries / "libsoftgl.so"))

        self.assertRegex(run(prefix / "bin/softgl-run", *PRINT_RENDERER), "^softgl")
        self.assertIn(f"{libraries}/softgl/", run(prefix / "bin/softgl-run", *PRINT_OSMESA))
        out = self.work / "out"
        run("cmake", "-S", HERE / "user", "-B", out, f"-DCMAKE_PREFIX_PATH={prefix}")
        run("cmake", "--build", out)
        self.assertEqual(run(out / "with_softgl"), USER_OUTPUT)
        self.assertEqual(run(out / "with_softgl_static"), USER_OUTPUT)


class TarballTest(PackageCase):
    def test_it_works_wherever_it_is_unpacked(self):
        self.pack("TGZ", "softgl-*.tar.gz")
        run("tar", "-xf", self.package, cwd=self.work)
        prefix, = self.work.iterdir()
        self.assert_usable(prefix, prefix / "lib")
        self.assertEqual((prefix / "share/doc/softgl/LICENSE").read_text(),
                         (SOURCE / "LICENSE").read_text())


@unittest.skipUnless(Path("/etc/debian_version").exists(), "this is not Debian")
class DebTest(PackageCase):
    @classmethod
    def setUpClass(cls):
        super().setUpClass()
        cls.pack("DEB", "softgl_*.deb")

    def test_it_depends_on_the_c_library_alone(self):
        fields = run("dpkg-deb", "--field", self.package, "Depends", "Pre-Depends", "Recommends")
        self.assertRegex(fields, r"^Depends: libc6 \(>= [\d.]+\)(, libc6 \(>= [\d.]+\))?\n$")
        if "GLIBC_ABI_DT_RELR" in run("objdump", "-p", BUILD / "libsoftgl.so"):
            self.assertIn("libc6 (>= 2.36)", fields)

    def test_its_files_are_for_root_to_write_and_for_all_to_read(self):
        for line in run("dpkg-deb", "--contents", self.package).splitlines():
            self.assertRegex(line, "^(.rwxr-xr-x|-rw-r--r--|lrwxrwxrwx) root/root ")

    def test_dpkg_installs_and_purges_it_under_another_root(self):
        root = self.work / "root"
        (root / "var/lib/dpkg/updates").mkdir(parents=True)
        (root / "var/lib/dpkg/info").mkdir()
        # The machine's C library, against which dpkg checks the dependency.
        record = run("dpkg-query", "--show", "--showformat=${Version} ${Architecture}\n", "libc6")
        version, architecture = record.split()[:2]
        (root / "var/lib/dpkg/status").write_text(
            f"Package: libc6\nStatus: install ok installed\nVersion: {version}\n"
            f"Architecture: {architecture}\n")
        # The package's scripts run outside that root, and must not renew the machine's cache.
        (self.work / "ldconfig").symlink_to(shutil.which("true"))
        dpkg = ["env", f"PATH={self.work}:/usr/bin:/bin", "dpkg", f"--root={root}",
                "--force-not-root,bad-path,script-chrootless",
                "--log=/dev/null", "--path-include=*"]

        run(*dpkg, "--install", self.package)
        multiarch = run("dpkg-architecture", "--query", "DEB_HOST_MULTIARCH").strip()
        self.assert_usable(root / "usr", root / "usr/lib" / multiarch)
        self.assertEqual((root / "usr/share/doc/softgl/copyright").read_text(),
                         (SOURCE / "LICENSE").read_text())
        run(*dpkg, "--purge", "softgl")
        self.assertEqual(files_under(root / "usr"), set())

    def test_installed_in_usr_it_needs_no_settings_and_leaves_the_driver_alone(self):
        overlaid = ["unshare", "--mount", HERE / "overlaid.sh", self.work]
        probe = subprocess.run([*overlaid, "true"], capture_output=True, text=True)
        if probe.returncode != 0:
            self.skipTest(f"there are no private mounts here: {probe.stderr}")

        script = """
            package=$1 source=$2 project=$3
            shift 3
            "$@"
            dpkg --install "$package" >&2
            "$@"
            softgl-run "$@"
            __EGL_VENDOR_LIBRARY_FILENAMES=/usr/share/softgl/softgl_egl.json "$@"
            ldconfig -p | grep -c 'libsoftgl.so.0 '
            cc "$source" $(pkg-config --cflags --libs softgl) -o user
            ./user
            PATH=/bin:$PATH cmake -S "$project" -B out >&2
            cmake --build out >&2
            out/with_softgl
        """
        before, after, wrapped, pointed, cached, *outputs = run(
            *overlaid, "sh", "-ec", script, "sh", self.package, USER, USER.parent, *PRINT_RENDERER,
            cwd=self.work).splitlines(keepends=True)
        self.assertNotIn("softgl", before)
        self.assertEqual(after, before)
        self.assertRegex(wrapped, "^softgl")
        self.assertRegex(pointed, "^softgl")
        self.assertEqual((cached, outputs), ("1\n", [USER_OUTPUT] * 2))


if __name__ == "__main__":
    unittest.main()

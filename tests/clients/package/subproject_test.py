"""usage: subproject_test.py BUILD

Builds softgl inside other projects. It compiles the library twice, and so without optimisation.
"""
import json
import re
import shutil
import unittest

from support import HERE, SOURCE, USER_OUTPUT, Case, files_under, run


def cache(build):
    """The entries that a user can see, and the project's version."""
    text = (build / "CMakeCache.txt").read_text().replace(str(build), "BUILD")
    return dict(re.findall(r"^(\w+):(?!INTERNAL)\w+=(.*)$", text, re.M))


def flags_of(build, file_name):
    commands = json.loads((build / "compile_commands.json").read_text())
    return next(each["command"] for each in commands if file_name in each["file"]).split()


class AddSubdirectoryTest(Case):
    def configure(self, name, *options):
        """With no C++ compiler, and no library, header or package to be found."""
        nowhere = [f"-DCMAKE_FIND_ROOT_PATH_MODE_{kind}=ONLY"
                   for kind in ("INCLUDE", "LIBRARY", "PACKAGE")]
        run("cmake", "-S", HERE / "parent", "-B", self.work / name, "-G", "Unix Makefiles",
            f"-DCMAKE_FIND_ROOT_PATH={self.work}/nowhere", *nowhere, *options, CXX="false")
        return self.work / name

    def test_a_parent_with_no_build_type_is_unchanged_and_softgl_is_optimised(self):
        alone = self.configure("alone", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON", "-DSOURCE=")
        joined = self.configure("joined", "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
                                f"-DSOURCE={SOURCE}")
        others = {name: value for name, value in cache(joined).items()
                  if not name.upper().startswith("SOFTGL_")}
        self.assertEqual({**others, "SOURCE": ""}, cache(alone))

        before, after = ([flag for flag in flags_of(build, "unity") if "/" not in flag]
                         for build in (alone, joined))
        self.assertEqual(after, before)

        flags = flags_of(joined, "platform/native.c")
        self.assertIn("-O2", flags)
        self.assertIn("-DNDEBUG", flags)
        self.assertLess(flags.index("-ffast-math"), flags.index("-fno-fast-math"))

    def test_it_builds_the_library_alone_and_installs_only_when_asked(self):
        # Even unoptimised, no function may take more than a quarter of a 256 KB stack.
        build = self.configure("out", f"-DSOURCE={SOURCE}",
                               "-DCMAKE_C_FLAGS=-O0 -Werror -Wframe-larger-than=65536")
        run("cmake", "--build", build)
        self.assertEqual(run(build / "user"), USER_OUTPUT)
        self.assertEqual([name for name in files_under(build) if re.search(
            "tests/|examples/|EGL|OSMesa|CPack|compile_commands",
            name.replace(str(HERE), ""))], [])
        self.assertIn("Total Tests: 0", run("ctest", "--test-dir", build, "--show-only"))

        prefix = self.work / "prefix"
        run("cmake", "--install", build, "--prefix", prefix)
        self.assertFalse(prefix.exists())
        run("cmake", "-DSOFTGL_INSTALL=ON", build)
        run("cmake", "--build", build)
        run("cmake", "--install", build, "--prefix", prefix)
        version = run("pkg-config", "--modversion", next(prefix.rglob("softgl.pc")))
        self.assertEqual(len(list(prefix.rglob(f"libsoftgl.so.{version.strip()}"))), 1)


class FetchContentTest(Case):
    def commit_working_tree(self):
        """Makes a repository of the files as they are now, committed or not."""
        repository = self.work / "repository"
        for name in ("include", "src"):
            shutil.copytree(SOURCE / name, repository / name)
        for name in ("CMakeLists.txt", "LICENSE"):
            shutil.copy(SOURCE / name, repository)
        for command in ("init --initial-branch=main", "add .",
                        "-c user.name=test -c user.email= commit --message=softgl"):
            run("git", *command.split(), cwd=repository, GIT_CONFIG_GLOBAL="/dev/null")
        return repository

    def test_a_project_in_cxx_fetches_it_and_draws(self):
        build = self.work / "out"
        run("cmake", "-S", HERE / "fetcher", "-B", build, "-DCMAKE_C_FLAGS=-O0",
            f"-DSOURCE={self.commit_working_tree().as_uri()}")
        run("cmake", "--build", build, "--target", "user")
        self.assertEqual(run(build / "user"), USER_OUTPUT)


if __name__ == "__main__":
    unittest.main()

"""What the tests of this folder share. Each takes softgl's build folder as its first argument."""
import os
import re
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).resolve().parent
SOURCE = HERE.parents[2]
BUILD = Path(sys.argv.pop(1)).resolve()

USER = HERE / "user" / "user.c"
USER_OUTPUT = "ff00ff00 ffff0000\n"

PRINT_RENDERER = [sys.executable, "-c", "import moderngl; print(moderngl.create_standalone_context("
                  "backend='egl').info['GL_RENDERER'])"]
PRINT_OSMESA = [sys.executable, "-c", "import ctypes; ctypes.CDLL('libOSMesa.so.8');"
                "print(open('/proc/self/maps').read())"]


def run(*command, cwd=None, **variables):
    """The output of a command that must succeed."""
    done = subprocess.run(command, cwd=cwd, env={**os.environ, **variables}, text=True,
                          errors="replace", capture_output=True)
    if done.returncode != 0:
        raise AssertionError(f"{command} gave {done.returncode}:\n{done.stdout}{done.stderr}")
    return done.stdout


def files_under(folder):
    return {str(path.relative_to(folder)) for path in folder.rglob("*") if not path.is_dir()}


def code_blocks(page, language):
    return re.findall(f"^```{language}\n(.*?)^```$", (SOURCE / page).read_text(), re.M | re.S)


class Case(unittest.TestCase):
    """`shared` is a folder for all the tests of a class, and `work` is one test's own."""

    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory()
        cls.addClassCleanup(folder.cleanup)
        cls.shared = Path(folder.name).resolve()

    def setUp(self):
        self.work = Path(tempfile.mkdtemp(dir=self.shared))

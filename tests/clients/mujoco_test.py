"""usage: mujoco_test.py SOFTGL_RUN EGL_PROGRAM OSMESA_PROGRAM

Runs the two builds of mujoco.c on softgl, and compares their pictures with llvmpipe's.
"""
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

MODEL = "/usr/share/mujoco/model/humanoid/humanoid.xml"
WIDTH, HEIGHT, BLOCK = 640, 480, 16


def draw(*command):
    with tempfile.TemporaryDirectory() as folder:
        environment = dict(os.environ, GALLIUM_DRIVER="llvmpipe", MESA_SHADER_CACHE_DISABLE="true")
        renderer = subprocess.check_output([*command, MODEL, "out.rgb"], cwd=folder, text=True,
                                           env=environment)
        return renderer, (Path(folder) / "out.rgb").read_bytes()


def block_errors(first, second):
    """The mean difference in each square. Edges may differ, but no missing thing can hide."""
    errors = bytes(abs(a - b) for a, b in zip(first, second))
    for top in range(0, HEIGHT, BLOCK):
        for left in range(0, WIDTH, BLOCK):
            starts = (3 * (y * WIDTH + left) for y in range(top, top + BLOCK))
            yield sum(sum(errors[at:at + 3 * BLOCK]) for at in starts) / (3 * BLOCK * BLOCK)


class MuJoCoTest(unittest.TestCase):
    def test_both_ways_match_llvmpipe(self):
        renderer, reference = draw(OSMESA_PROGRAM)
        self.assertRegex(renderer, "^llvmpipe")
        self.assertGreater(len(set(reference)), 200)

        pictures = []
        for program in (EGL_PROGRAM, OSMESA_PROGRAM):
            renderer, picture = draw(SOFTGL_RUN, program)
            self.assertRegex(renderer, "^softgl")
            pictures.append(picture)
        self.assertTrue(pictures[0] == pictures[1], "EGL and OSMesa give different pictures")

        errors = list(block_errors(pictures[0], reference))
        self.assertLess(sum(errors) / len(errors), 1)
        self.assertLess(max(errors), 6)


if __name__ == "__main__":
    SOFTGL_RUN, EGL_PROGRAM, OSMESA_PROGRAM = (Path(name).resolve() for name in sys.argv[1:])
    unittest.main(argv=sys.argv[:1])

"""usage: mujoco_test.py SOFTGL_RUN EGL_PROGRAM OSMESA_PROGRAM

Runs the two builds of mujoco.c on softgl, and compares their pictures with llvmpipe's.
"""
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

MODEL = Path("/usr/share/mujoco/model/humanoid/humanoid.xml").read_text()
WIDTH, HEIGHT, BLOCK = 640, 480, 16


def draw(model, *command):
    with tempfile.TemporaryDirectory() as folder:
        (Path(folder) / "model.xml").write_text(model)
        environment = dict(os.environ, GALLIUM_DRIVER="llvmpipe", MESA_SHADER_CACHE_DISABLE="true")
        renderer = subprocess.check_output([*command, "model.xml", "out.rgb"], cwd=folder,
                                           text=True, env=environment)
        return renderer, (Path(folder) / "out.rgb").read_bytes()


def block_errors(first, second):
    """The mean difference in each square. Edges may differ, but no missing thing can hide."""
    errors = bytes(abs(a - b) for a, b in zip(first, second))
    for top in range(0, HEIGHT, BLOCK):
        for left in range(0, WIDTH, BLOCK):
            starts = (3 * (y * WIDTH + left) for y in range(top, top + BLOCK))
            yield sum(sum(errors[at:at + 3 * BLOCK]) for at in starts) / (3 * BLOCK * BLOCK)


class MuJoCoTest(unittest.TestCase):
    def compare(self, model, program, mean_limit, block_limit):
        renderer, reference = draw(model, OSMESA_PROGRAM)
        self.assertRegex(renderer, "^llvmpipe")
        self.assertGreater(len(set(reference)), 200)
        renderer, picture = draw(model, SOFTGL_RUN, program)
        self.assertRegex(renderer, "^softgl")

        errors = list(block_errors(picture, reference))
        self.assertLess(sum(errors) / len(errors), mean_limit)
        self.assertLess(max(errors), block_limit)
        return picture

    def test_the_humanoid_through_egl_and_osmesa(self):
        # OpenGL leaves the mipmap filter open, and the body's texture shows it: 127 texels wide,
        # with a one-texel cross in the middle. softgl's box filter fades the cross level by level,
        # while llvmpipe's lands on it each time, and keeps it bright.
        picture = self.compare(MODEL, EGL_PROGRAM, mean_limit=0.5, block_limit=16)
        self.assertTrue(picture == draw(MODEL, SOFTGL_RUN, OSMESA_PROGRAM)[1])

    def test_closely_where_the_two_filters_agree(self):
        self.assertIn('width="127"', MODEL)
        even = MODEL.replace('width="127"', 'width="128"')
        self.compare(even, OSMESA_PROGRAM, mean_limit=0.1, block_limit=2)


if __name__ == "__main__":
    SOFTGL_RUN, EGL_PROGRAM, OSMESA_PROGRAM = (Path(name).resolve() for name in sys.argv[1:])
    unittest.main(argv=sys.argv[:1])

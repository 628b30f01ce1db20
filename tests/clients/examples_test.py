"""usage: softgl-run python3 examples_test.py PROGRAMS

Runs the examples golden_test, own_pixels and numpy_array.py, and looks at what they make.
"""
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

import numpy as np
from PIL import Image

EXAMPLES = Path(__file__).resolve().parents[2] / "examples"
GOLDEN = EXAMPLES / "golden_image/golden.png"


class ExamplesTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def run_program(self, *command, status=0):
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(done.returncode, status, done.stderr)
        return done.stdout + done.stderr

    def picture(self, name):
        with Image.open(self.folder / name) as image:
            return np.array(image)

    def test_the_golden_picture_passes_and_leaves_no_files(self):
        self.run_program(PROGRAMS / "golden_test", GOLDEN)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_one_bit_of_difference_fails_until_the_picture_is_updated(self):
        changed = self.picture(GOLDEN)
        changed[10, 20, 1] ^= 1
        Image.fromarray(changed).save(self.folder / "changed.png")
        self.assertIn("1 of 19200 pixels differ",
                      self.run_program(PROGRAMS / "golden_test", "changed.png", status=1))
        self.assertEqual(np.argwhere(self.picture("difference.png")[..., 0]).tolist(), [[10, 20]])
        np.testing.assert_array_equal(self.picture("actual.png"), self.picture(GOLDEN))

        self.run_program(PROGRAMS / "golden_test", "--update", "changed.png")
        self.run_program(PROGRAMS / "golden_test", "changed.png")

    def test_a_missing_or_misshapen_golden_picture_fails(self):
        self.assertIn("--update", self.run_program(PROGRAMS / "golden_test", "a.png", status=1))
        Image.new("RGB", (3, 2)).save(self.folder / "a.png")
        self.assertIn("is 3x2", self.run_program(PROGRAMS / "golden_test", "a.png", status=1))

    def test_own_pixels_are_blended_in_the_panel_and_untouched_outside(self):
        self.run_program(PROGRAMS / "own_pixels", "out.png")
        picture = self.picture("out.png")
        y, x = np.mgrid[:360, :640]
        checks = 200 + 40 * ((x // 20 + y // 20) % 2)
        in_panel = (300 <= x) & (x < 600) & (40 <= y) & (y < 240)
        np.testing.assert_array_equal(picture[..., 0] != checks, in_panel)
        np.testing.assert_array_equal(picture[..., 3], 255)
        # Beside the triangle's tip, and inside its base.
        np.testing.assert_allclose(picture[70, 390], (100, 100, 164, 255), atol=1)
        np.testing.assert_allclose(picture[209, 390], (255, 128, 0, 255), atol=1)

    def test_the_arrays_hold_the_triangle(self):
        said = self.run_program(sys.executable, EXAMPLES / "numpy_array.py", "out.npz")
        self.assertIn("Drawing on softgl", said)
        with np.load(self.folder / "out.npz") as arrays:
            color, depth = arrays["color"], arrays["depth"]

        # Each pixel's centre, as weights of the three corners.
        row, column = np.mgrid[:240, :320] + 0.5
        top = (216 - row) / 192
        right = (column - 32) / 256 - top / 2
        weights = np.dstack([1 - top - right, right, top])
        inside = weights.min(axis=2) > 0
        np.testing.assert_allclose(color, 255 * weights * inside[..., None], atol=0.6)
        np.testing.assert_allclose(depth, np.where(inside, 0.25 + top / 2, 1), atol=1e-5)


if __name__ == "__main__":
    PROGRAMS = Path(sys.argv.pop(1)).resolve()
    unittest.main()

"""usage: turntable_test.py MPIEXEC PROGRAM

Runs the turntable example on ranks of this machine, which talk through shared memory and loopback.
"""
import os
import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from PIL import Image

MODEL = "v 0 0 0\nv 3 0 0\nv 0 2 0\nv 0 0 1\nf 1 2 3\nf 1 3 4\nf 1 4 2\nf 2 4 3\n"

OPEN_MPI = {"OMPI_ALLOW_RUN_AS_ROOT": "1", "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
            "OMPI_MCA_plm": "isolated", "OMPI_MCA_ess_singleton_isolated": "1",
            "OMPI_MCA_pml": "ob1", "OMPI_MCA_btl": "self,vader",
            "OMPI_MCA_oob_tcp_if_include": "lo",
            "OMPI_MCA_rmaps_base_oversubscribe": "1", "OMPI_MCA_mpi_yield_when_idle": "1"}


class TurntableTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)
        (self.folder / "model.obj").write_text(MODEL)

    def start(self, ranks, *options, **variables):
        launcher = [MPIEXEC, "-n", str(ranks)] if ranks else []
        process = subprocess.Popen([*launcher, PROGRAM, "model.obj", "-s", "96x64", *options],
                                   cwd=self.folder, env={**os.environ, **OPEN_MPI, **variables},
                                   stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                                   stderr=subprocess.PIPE, text=True)
        self.addCleanup(process.wait)
        self.addCleanup(process.terminate)
        return process

    def frames(self, ranks, count, **variables):
        process = self.start(ranks, "-o", f"by {ranks}", "-f", str(count), **variables)
        progress, errors = process.communicate(timeout=120)
        self.assertEqual(process.returncode, 0, errors)
        self.assertEqual(progress.splitlines(),
                         [f"{i + 1} of {count} frames" for i in range(count)])
        paths = sorted((self.folder / f"by {ranks}").iterdir())
        self.assertEqual([path.name for path in paths], [f"{i:04}.png" for i in range(count)])
        return [path.read_bytes() for path in paths]

    def assert_stops(self, process, *words):
        _, errors = process.communicate(timeout=120)
        self.assertNotEqual(process.returncode, 0)
        for each in words:
            self.assertRegex(errors, each)
        for path in self.folder.glob("out/*.png"):
            if path.is_file():
                with Image.open(path) as image:
                    image.verify()

    def start_long_run(self, ranks):
        process = self.start(ranks, "-o", "out", "-f", "10000")
        for _ in range(5):
            self.assertIn("of 10000 frames", process.stdout.readline())
        return process

    def test_ranks_draw_the_frames_of_a_single_process(self):
        alone = self.frames(0, 7, SOFTGL_THREADS="2")
        self.assertEqual(len(set(alone)), 7)
        self.assertEqual(self.frames(3, 7, SOFTGL_BACKEND="interpreter"), alone)

    def test_there_may_be_more_ranks_than_frames(self):
        self.frames(3, 2)

    def test_a_rank_that_cannot_write_is_named_and_stops_the_rest(self):
        (self.folder / "out/0003.png").mkdir(parents=True)
        self.assert_stops(self.start(2, "-o", "out", "-f", "10000"),
                          "cannot write out/0003.png: Is a directory", "rank 1 on .* stopped early")
        self.assertFalse((self.folder / "out/.rank-1.part").exists())

    def test_a_full_disk_leaves_no_frame(self):
        (self.folder / "out").mkdir()
        (self.folder / "out/.rank-0.part").symlink_to("/dev/full")
        self.assert_stops(self.start(0, "-o", "out"), "No space left")
        self.assertEqual(list((self.folder / "out").iterdir()), [])

    def test_an_interruption_leaves_only_whole_frames(self):
        process = self.start_long_run(0)
        process.send_signal(signal.SIGINT)
        self.assert_stops(process, "rank 0 on .* stopped early")
        self.assertEqual(list(self.folder.glob("out/.*")), [])

    def test_interrupting_mpiexec_leaves_only_whole_frames(self):
        process = self.start_long_run(2)
        process.send_signal(signal.SIGINT)
        self.assert_stops(process, "rank . on .* stopped early")

    def test_a_killed_rank_stops_the_rest_and_leaves_only_whole_frames(self):
        process = self.start_long_run(2)
        ranks = subprocess.check_output(["pgrep", "--parent", str(process.pid)]).split()
        os.kill(int(ranks[-1]), signal.SIGKILL)
        self.assert_stops(process, r"rank \d .* signal 9")

    def test_bad_input_is_named(self):
        self.assert_stops(self.start(0), "a folder with -o")
        self.assert_stops(self.start(0, "-o", "out", "-f", "0"), "the count '0'")
        (self.folder / "model.obj").unlink()
        self.assert_stops(self.start(2, "-o", "out"), "model.obj: No such file")
        self.assertFalse((self.folder / "out").exists())


if __name__ == "__main__":
    MPIEXEC, PROGRAM = sys.argv.pop(1), Path(sys.argv.pop(1)).resolve()
    unittest.main()

"""Runs the benchmark's processes, which take turns so that a noisy machine treats them alike."""
import os
import re
import statistics
import subprocess
import sys
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, Sequence

WITH_XVFB = Path(__file__).resolve().parent.parent / "clients/with_xvfb.sh"
TURN_MILLISECONDS = 60
WARMING_FRAMES = 2


def environment(vendor: Path, threads: int = 0) -> dict[str, str]:
    variables = dict(os.environ, __EGL_VENDOR_LIBRARY_FILENAMES=str(vendor.resolve()),
                     GALLIUM_DRIVER="llvmpipe", LIBGL_ALWAYS_SOFTWARE="1")
    if threads:
        variables["SOFTGL_THREADS"] = str(threads)
    return variables


@dataclass
class Result:
    milliseconds: float
    serial_share: float
    megabytes: float


class Renderer:
    """A process that has drawn a scene's first frame, and waits to be told to draw more."""

    def __init__(self, program: Path, variables: dict[str, str], scene: str, growth: int = 1):
        self.scene = scene
        with tempfile.TemporaryDirectory() as folder:
            self.process = subprocess.Popen(
                [str(program), scene, str(growth), "out.rgb"], cwd=folder, env=variables,
                text=True, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
            self.name = self.read_line()
            self.picture = Path(folder, "out.rgb").read_bytes()
        self.frames = WARMING_FRAMES
        self.start()
        self.frames = round(TURN_MILLISECONDS / self.finish().milliseconds) or 1

    def read_line(self) -> str:
        assert self.process.stdout
        line = self.process.stdout.readline()
        if not line:
            sys.exit(f"the scene '{self.scene}' failed")
        return line.strip()

    def start(self) -> None:
        print(self.frames, file=self.process.stdin, flush=True)

    def finish(self) -> Result:
        return Result(*map(float, self.read_line().split()))

    def close(self) -> None:
        self.process.communicate()


def median_of(results: Iterable[Result]) -> Result:
    times, shares, peaks = zip(*((r.milliseconds, r.serial_share, r.megabytes) for r in results))
    return Result(statistics.median(times), statistics.median(shares), max(peaks))


def take_turn(team: Sequence[Renderer]) -> Result:
    for renderer in team:
        renderer.start()
    return median_of([renderer.finish() for renderer in team])


def take_turns(teams: Sequence[Sequence[Renderer]], rounds: int) -> list[Result]:
    """The members of a team draw at the same time. Returns each team's median, and ends them."""
    results = [[take_turn(team) for team in teams] for _ in range(rounds)]
    for team in teams:
        for renderer in team:
            renderer.close()
    return [median_of(own) for own in zip(*results)]


def glmark2_score(vendor: Path, seconds: float) -> int:
    command = [str(WITH_XVFB), "-screen 0 1024x768x24", "glmark2-es2", "-b", f":duration={seconds}"]
    report = subprocess.check_output(command, env=environment(vendor), text=True)
    score = re.search(r"glmark2 Score: (\d+)", report)
    if not score:
        sys.exit(f"glmark2-es2 gave no score on {vendor}")
    return int(score[1])

"""Draws the benchmark's ratios as a bar chart. Only this needs Matplotlib."""
import importlib
import sys
from pathlib import Path


def draw_chart(ratios: dict[str, float], other: str, path: Path) -> None:
    try:
        matplotlib = importlib.import_module("matplotlib")
        figure = importlib.import_module("matplotlib.figure").Figure(figsize=(7, 4.4))
    except ImportError:
        sys.exit(f"the chart needs Matplotlib (python3-matplotlib) for {sys.executable}")
    matplotlib.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "softgl"})
    names = sorted(ratios, key=lambda name: ratios[name])
    axes = figure.subplots()
    axes.bar_label(axes.barh(names, [ratios[name] for name in names]), fmt="%.1f", padding=3)
    axes.axvline(1, color="black", linewidth=1)
    axes.set_xlabel(f"Times as fast as {other}")
    axes.spines[["top", "right"]].set_visible(False)
    figure.savefig(path, bbox_inches="tight", metadata={"Date": None})

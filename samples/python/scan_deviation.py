"""Plots how far the points of a scan lie from a model: red outside it, blue inside.

usage: scan_deviation.py MODEL [SCAN]

SCAN has x, y and z in each line. Without it, a scan of a slightly warped part is simulated.
"""

import sys

import numpy as np
from matplotlib.figure import Figure

import rootbox


def simulated_scan(part, count=40_000):
    random = np.random.default_rng(1)
    # The feet of far points span the part. Rays into that box then land all over its top.
    extent = rootbox.project(1e4 * random.normal(size=(200, 3)), part).foot
    low, high = extent.min(axis=0), extent.max(axis=0)
    size = np.linalg.norm(high - low)
    directions = random.normal((0, 0, -3), 1, (count, 3))  # From above.
    directions /= np.linalg.norm(directions, axis=1, keepdims=True)
    starts = random.uniform(low, high, (count, 3)) - size * directions
    shots = rootbox.shoot(np.hstack([starts, directions]), part, first=True)
    points = shots.point[np.isfinite(shots.distance)]
    return points + size / 500 * np.sin(8 * np.roll(points, 2, axis=1) / size)


part = rootbox.read(sys.argv[1])
scan = np.loadtxt(sys.argv[2], ndmin=2) if len(sys.argv) > 2 else simulated_scan(part)
deviation = rootbox.project(scan, part).distance
print(f"{len(scan)} points, from {deviation.min():+.3f} to {deviation.max():+.3f}")

figure = Figure(figsize=(8, 4), layout="constrained")
axes = figure.add_subplot(facecolor="0.35", aspect="equal", xlabel="x", ylabel="y")
order = np.argsort(scan[:, 2])  # Seen from above, the highest points are drawn last.
limit = abs(deviation).max()
dots = axes.scatter(*scan[order, :2].T, 4, deviation[order], cmap="RdBu_r", vmin=-limit, vmax=limit)
figure.colorbar(dots, label="deviation", location="bottom", shrink=0.5)
figure.savefig("deviation.png")

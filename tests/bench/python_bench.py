"""Times rootbox beside CadQuery's own calls, on points and rays round each model.

usage: python_bench.py MODEL...      STEP, IGES or BREP files. It needs CadQuery.

rootbox's times run from CadQuery's shape and a NumPy array to an array of distances, so they
include the conversion of the shape. CadQuery gets as many of the same rows as it does in a second.
"""

import sys
import time
from pathlib import Path

import cadquery as cq
import numpy as np
from OCP.BRep import BRep_Tool
from OCP.IGESControl import IGESControl_Reader
from OCP.TopAbs import TopAbs_EDGE

import rootbox

ROWS = 100_000
SECONDS_OF_CADQUERY = 1
LEAST_ROWS = 5


def read(path):
    if path.suffix.lower() in (".igs", ".iges"):
        reader = IGESControl_Reader()
        reader.ReadFile(str(path))
        reader.TransferRoots()
        return cq.Shape.cast(reader.OneShape())
    if path.suffix.lower() == ".brep":
        return cq.Shape.importBrep(str(path))
    return cq.importers.importStep(str(path)).val()


def timed(call):
    start = time.perf_counter()
    return call(), time.perf_counter() - start


def one_by_one(call, rows):
    """The answers for the first rows, and the seconds for each."""
    answers, start = [], time.perf_counter()
    while len(answers) < LEAST_ROWS or time.perf_counter() - start < SECONDS_OF_CADQUERY:
        answers.append(call(rows[len(answers)].tolist()))
    return np.array(answers), (time.perf_counter() - start) / len(answers)


def compare(shape):
    """For points and for rays: the seconds for a row in CadQuery and in rootbox, and the rows that
    differ among those that both did."""
    random, box = np.random.default_rng(1), shape.BoundingBox()
    extent = np.array([box.xlen, box.ylen, box.zlen])
    points = box.center.toTuple() + extent * random.uniform(-0.6, 0.6, (ROWS, 3))
    rays = np.hstack([points, random.normal(size=(ROWS, 3))])

    feet, seconds = timed(lambda: rootbox.project(points, shape))
    theirs, each = one_by_one(lambda p: shape.distance(cq.Vertex.makeVertex(*p)), points)
    ours = feet.distance[: len(theirs)]
    # Faces end within their edges' tolerance. In a solid, CadQuery gives 0 or the distance to them.
    tolerance = 1e-6 + BRep_Tool.MaxTolerance_s(shape.wrapped, TopAbs_EDGE)
    differ = (abs(abs(ours) - theirs) > tolerance) & ~((ours < 0) & (theirs == 0))
    yield each, seconds / ROWS, differ.sum() + feet.pending.sum()

    shots, seconds = timed(lambda: rootbox.shoot(rays, shape))
    theirs, each = one_by_one(
        lambda r: len(shape.facesIntersectedByLine(r[:3], r[3:], 1e-7, "AlongAxis")), rays
    )
    differ = (shots.count[: len(theirs)] > 0) != (theirs > 0)
    yield each, seconds / ROWS, differ.sum() + shots.pending.sum()


print("| Model | Faces | Point: CadQuery | rootbox | Ratio | Ray: CadQuery | rootbox | Ratio |")
print("|---" + "|--:" * 7 + "|")
for path in map(Path, sys.argv[1:]):
    shape = read(path)
    cells = [f"`{path.name}`", str(len(shape.Faces()))]
    for theirs, ours, differing in compare(shape):
        note = f" ({differing} differ or are pending)" if differing else ""
        cells += [f"{1e3 * theirs:.1f} ms", f"{1e6 * ours:.1f} µs", f"{theirs / ours:.0f}{note}"]
    print("|", " | ".join(cells), "|", flush=True)

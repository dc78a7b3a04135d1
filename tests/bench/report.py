"""Measures, and fills each block between <!-- name --> and <!-- end --> in the manual. See `run`."""

import datetime
import json
import os
import pathlib
import re
import statistics
import subprocess
import sys
import tempfile

ROOT = pathlib.Path(__file__).resolve().parents[2]
SYSTEMS = ROOT / "samples/systems"
LIMIT = 10  # Seconds for a system.

# The name of a benchmark with * for the engine, what it does, and the patches that one box holds.
QUERIES = [
    ("two_curves_*", "Two planar cubics cross", ["curve", "curve"]),
    ("curve_and_sheet_*", "A cubic meets a NURBS sheet", ["curve", "sheet"]),
    ("point_and_sheet_*", "A point's foot on a NURBS sheet", ["sheet"]),
    ("two_edges_*", "The distance of two cubic edges", ["curve", "curve"]),
    ("two_faces_*", "The distance of two NURBS faces", ["sheet", "sheet"]),
    ("lines_*/linkrods", "A line through linkrods.step", None),
    ("lines_*/bearing", "A line through bearing.iges", None),
    ("lines_*/screw", "A line through screw.step", None),
    ("lines_*/bottle", "A line through bottle.brep", None),
    ("points_*/linkrods", "A point's foot on linkrods.step", None),
    ("points_*/bottle", "A point's foot on bottle.brep", None),
    ("axes_*", "A line along a hole or in a face of a drilled plate", None),
    ("centres_*", "The centre of a hole in that plate", None),
    ("fits_*", "A pin, a ball, a screw or an O-ring in its seat", None),
    ("section_sheets_*", "The section of two NURBS sheets", None),
    ("section_planes_*/linkrods", "A plane through linkrods.step", None),
    ("section_planes_*/screw", "A plane through screw.step", None),
    ("section_planes_*/bottle", "A plane through bottle.brep", None),
    ("section_models_*/linkrods", "linkrods.step through a turned copy", None),
    ("section_models_*/screw", "screw.step through a turned copy", None),
    ("section_models_*/bottle", "bottle.brep through a turned copy", None),
    ("clash_*/bolts", "The clashes of 25 turned bolts in a plate", None),
    ("clash_*/splines", "The clashes of 4 bolts in a plate, all as NURBS", None),
    ("clash_*/heap", "The clashes of 4 copies of screw.step in a heap", None),
    ("assembly_*", "Preparing 10,000 placed boxes, and the first line", None),
    ("line_cylinder_*", "A line through a bare cylinder", None),
    ("line_circle_*", "The extrema of a line and a bare circle", None),
    ("line_sphere_*", "The extrema of a line and a bare sphere", None),
    ("point_torus_*", "A point's foot on a bare torus", None),
    ("truss_*/20", "A sketched truss of 20 points", None),
    ("truss_*/100", "A sketched truss of 100 points", None),
    ("truss_*/500", "A sketched truss of 500 points", None),
]
PEERS = {"occt": "OCCT", "sisl": "SISL", "slvs": "libslvs", "common": "Common", "distance": "DistShapeShape"}
GROWTH = {
    "poles/first": "Poles of a sheet: preparing it, and the first line",
    "poles/later": "Poles of a sheet: each later line",
    "copies/first": "Placed copies of linkrods.step: preparing them, and the first line",
    "copies/later": "Placed copies of linkrods.step: each later line",
    "section_rows/across": "Faces in each of two rows of screws: a section in which one pair of screws meets",
    "section_rows/along": "Faces in each of two rows of screws: a section in which each screw meets one",
    "banded": "Unknowns of a tridiagonal system",
    "truss_rootbox": "Points of a sketched truss",
    "drag_rootbox": "One step of a drag that swings 500 bars",
}


def output(*command):
    return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True).stdout


def number(value):
    return f"{float(f'{value:.2g}'):,.10g}"


def duration(seconds):
    unit, scale = next(pair for pair in [("s", 1), ("ms", 1e-3), ("µs", 1e-6), ("ns", 1e-9)] if seconds >= pair[1])
    return f"{number(seconds / scale)} {unit}"


def table(header, rows):
    lines = [header, ["---"] + ["--:"] * (len(header) - 1), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def run_benchmarks():
    with tempfile.NamedTemporaryFile() as file:
        subprocess.run([ROOT / "build/bin/rootbox_bench", f"--benchmark_out={file.name}"], check=True)
        runs = json.load(file)["benchmarks"]
    for run in runs:
        run["seconds"] = run["real_time"] * {"ns": 1e-9, "ms": 1e-3}[run["time_unit"]] / run.get("queries", 1)
    return {re.split("/min_time|/iterations", run["name"])[0]: run for run in runs}


def solve(name, threads=1):
    return json.loads(output(ROOT / "build/bin/rootbox", "solve", SYSTEMS / f"{name}.mbx", "--json",
                             "--threads", str(threads), "--time-limit", str(LIMIT)))


def ibex_seconds(program, name):
    with tempfile.TemporaryDirectory() as folder:
        text = output(program, "-e", "1e-8", "-t", str(LIMIT), "-o", f"{folder}/roots", SYSTEMS / f"{name}.mbx")
    return float(re.search(r"cpu time used:\s*(\S+)s", text)[1])


def geometry(runs, ratios):
    rows = []
    for pattern, title, _ in QUERIES:
        ours = runs[pattern.replace("*", "rootbox")]
        peers = {label: runs[name] for key, label in PEERS.items() if (name := pattern.replace("*", key)) in runs}
        ratios[title] = min(run["seconds"] for run in peers.values()) / ours["seconds"]
        rows.append([title, duration(ours["seconds"]),
                     ", ".join(f"{label} {duration(run['seconds'])}" for label, run in peers.items()),
                     number(ratios[title]), " / ".join(f"{run['hits']:,.0f}" for run in [ours, *peers.values()])])
    return table(["Query", "rootbox", "Peers", "Ratio to the faster", "Answers"], rows)


def systems(solutions, ibex, ratios):
    rows, measured = [], []
    for name, solution in solutions.items():
        ours = solution["stats"]["seconds"]
        theirs = ibex_seconds(ibex, name) if ibex else None
        if max(ours, theirs or 0) < 0.01:
            continue
        ratio = ""
        if theirs and solution["complete"]:
            ratios[name] = theirs / ours
            measured.append(theirs / ours)
            ratio = ("over " if theirs >= LIMIT else "") + number(theirs / ours)
        rows.append([f"`{name}`", f"{solution['stats']['boxes']:,}", duration(ours) if solution["complete"] else "stopped",
                     "" if not theirs else duration(theirs) if theirs < LIMIT else "stopped", ratio])
    mean = f"\n\nThe geometric mean of the ratios is {number(statistics.geometric_mean(measured))}." if measured else ""
    return table(["System", "Boxes", "rootbox", "IBEX", "Ratio"], rows) + mean


def threads():
    rows = []
    for name in ["sin-inverse", "circle-packing-10"]:
        # A shared machine seldom has all its cores at full speed at once.
        rounds = [[solve(name, count)["stats"]["seconds"] for count in (1, os.cpu_count())] for _ in range(10)]
        one, every = map(min, zip(*rounds))
        rows.append([f"`{name}`", duration(one), duration(every), number(one / every)])
    return table(["System", "One thread", f"{os.cpu_count()} threads", "Ratio"], rows)


def growth(runs):
    rows = []
    for prefix, title in GROWTH.items():
        found = {name[len(prefix) + 1:]: run for name, run in runs.items() if name.startswith(prefix)}
        rows.append([title, "; ".join((f"{int(size):,}: " if size else "") + duration(run["seconds"]) for size, run in found.items())])
    return table(["What grows", "Size: time"], rows)


def bolts(runs):
    titles = {"alike": "10,000, all at one angle", "turned": "10,000, each at another angle, so that no pair repeats"}
    return table(["Bolts, 25 to a plate", "Time", "Peak memory"],
                 [[title, duration(runs[f"clash_many/{name}"]["seconds"]), f"{runs[f'clash_many/{name}']['megabytes']:.0f} MB"]
                  for name, title in titles.items()])


def floors(runs, solutions):
    def row(title, seconds, boxes, floor):
        return [title, number(boxes), duration(seconds / boxes), duration(floor), number(seconds / boxes / floor)]

    rows = []
    for pattern, title, patches in QUERIES:
        if patches:
            run = runs[pattern.replace("*", "rootbox")]
            rows.append(row(title, run["seconds"], run["boxes"] / run["queries"],
                            sum(runs[f"floor_patch/{patch}"]["seconds"] for patch in patches)))
    for name, solution in solutions.items():
        if floor := runs.get(f"floor_system/{name}"):
            rows.append(row(f"`{name}`", solution["stats"]["seconds"], solution["stats"]["boxes"], floor["seconds"]))
    return table(["Query", "Boxes", "Time for a box", "One evaluation", "Ratio"], rows)


def methods(runs, family):
    cells = {}
    for name, run in runs.items():
        if name.startswith(family + "/"):
            _, method, size = name.split("/")
            cells.setdefault(method, {})[size] = run.get("label") or f"{run['boxes']:,.0f} / {number(1e3 * run['seconds'])}"
    return table(["Method" if family == "stated" else "n", *next(iter(cells.values()))], [[f"`{method}`", *row.values()] for method, row in cells.items()])


def scans():
    found = re.findall(r"(\d+) points: (\S+) s, (\d+) kB", output(ROOT / "tests/bench/scan"))
    return table(["Points", "Time", "Peak memory"],
                 [[f"{int(count):,}", duration(float(time)), f"{int(memory) // 1024} MB"] for count, time, memory in found])


def machine():
    processor = re.search(r"model name\s*: (.*)", pathlib.Path("/proc/cpuinfo").read_text())
    system = re.search(r'PRETTY_NAME="(.*)"', pathlib.Path("/etc/os-release").read_text())[1]
    return (f"Measured on {datetime.date.today()}: {processor[1] if processor else os.uname().machine}, {os.cpu_count()} cores, "
            f"{system}, GCC {output('c++', '-dumpfullversion').strip()}.")


def plot(ratios):
    data = "\n".join(f'"{name}" {ratio} {0x1565C0 if ratio >= 1 else 0xC62828}' for name, ratio in ratios.items())
    subprocess.run(["gnuplot"], text=True, check=True, input=f"""$ratios << END
{data}
END
set terminal svg size 760,{70 + 18 * len(ratios)} font 'sans,12' background 'white' noenhanced
set output '{ROOT / "docs/performance.svg"}'
set logscale x; set xrange [0.005:*]; set yrange [{len(ratios)}:-1]; set grid xtics; unset key; set style fill solid
set xlabel "The fastest peer's time over rootbox's"
plot $ratios using 2:0:(1):2:($0 - 0.35):($0 + 0.35):3:ytic(1) with boxxyerror linecolor rgb variable
""")


def main():
    runs = run_benchmarks()
    solutions = {file.stem: solve(file.stem) for file in sorted(SYSTEMS.glob("*.mbx"))}
    ratios = {}
    blocks = {"machine": machine(), "geometry": geometry(runs, ratios),
              "systems": systems(solutions, sys.argv[1] if sys.argv[1:] else None, ratios),
              "threads": threads(), "scans": scans(), "growth": growth(runs), "bolts": bolts(runs),
              "floors": floors(runs, solutions),
              **{family: methods(runs, family) for family in ["coupled", "spheres", "stated", "engines_banded", "engines_spheres"]}}
    plot(ratios)
    for page in [ROOT / "docs/performance.md", ROOT / "docs/methods.md"]:
        page.write_text(re.sub(r"<!-- (\w+) -->\n.*?<!-- end -->", lambda m: f"<!-- {m[1]} -->\n{blocks[m[1]]}\n<!-- end -->",
                               page.read_text(), flags=re.DOTALL))


if __name__ == "__main__":
    main()

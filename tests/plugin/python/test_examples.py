"""The samples, and the Python in the README and the manual."""

import re

import hosts
import pytest


def test_the_deviation_of_a_scan_is_plotted(run_python, root, cube_file, tmp_path):
    pytest.importorskip("matplotlib")
    (tmp_path / "scan.xyz").write_text("5 5 10.25\n5 0.5 5\n")
    printed = run_python(root / "samples/python/scan_deviation.py", cube_file, "scan.xyz")
    assert "2 points, from -0.500 to +0.250" in printed
    assert (tmp_path / "deviation.png").read_bytes().startswith(b"\x89PNG")


def test_a_cube_is_sliced_into_squares(run_python, root, cube_file):
    printed = run_python(root / "samples/python/slice.py", cube_file, 2.5, 7.5)
    assert printed.splitlines() == [f"z = {z}: a loop of 40.000" for z in (2.5, 7.5)]


@pytest.mark.skipif("cadquery" not in hosts.NAMES, reason="the sample is drawn in CadQuery")
def test_the_clash_check_passes(run_python, root):
    assert "3 passed" in run_python("-m", "pytest", root / "samples/python/test_clashes.py")


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_manual_runs(run_python, root, models, tmp_path, page):
    (tmp_path / "part.step").symlink_to(models / "step/screw.step")
    blocks = re.findall(r"^```python\n(.*?)^```", (root / page).read_text(), re.M | re.S)
    assert blocks
    if "cadquery" not in hosts.NAMES:
        blocks = [block for block in blocks if "cadquery" not in block]
    program = "\n".join([*blocks, "print('ran to the end')"])
    assert "ran to the end" in run_python("-c", program)

"""What the tests of the Python package share."""

import os
import subprocess
import sys
import textwrap
from pathlib import Path

import hosts
import pytest

ROOT = Path(__file__).parents[3]


@pytest.fixture(params=hosts.NAMES)
def host(request):
    return hosts.ALL[request.param]()


@pytest.fixture
def root():
    return ROOT


@pytest.fixture
def models():
    return Path(os.environ.get("ROOTBOX_MODELS", "/usr/share/opencascade/data"))


@pytest.fixture
def cube_file():
    """The cube from (0, 0, 0) to (10, 10, 10)."""
    return Path(__file__).with_name("cube.brep")


@pytest.fixture
def run_python(tmp_path):
    """Run a new interpreter, in which `hosts` can be imported, and return what it prints."""

    def run(*arguments):
        path = [str(Path(__file__).parent), *os.environ.get("PYTHONPATH", "").split(os.pathsep)]
        path = [os.path.abspath(folder) for folder in path if folder]
        done = subprocess.run(
            [sys.executable, *(textwrap.dedent(str(argument)) for argument in arguments)],
            cwd=tmp_path,
            env={**os.environ, "PYTHONPATH": os.pathsep.join(path)},
            capture_output=True,
            text=True,
            timeout=100,
            check=False,
        )
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    return run

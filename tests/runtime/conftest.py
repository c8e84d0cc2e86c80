import os
import signal
import subprocess
import sys
import threading
from contextlib import suppress
from pathlib import Path

import pytest

from detzoo._registry import registry
from tests.runtime import plugin
from tests.runtime.support import SMALL_MATRIX


@pytest.fixture(autouse=True)
def register(monkeypatch):
    """Registers the test plugin for this test alone, and returns the way to add a function to it."""

    def add(function):
        monkeypatch.setitem(registry().algorithms, ("det", function.__name__), plugin.described(function))
        return function.__name__

    add(plugin.paced)
    add(plugin.stubborn)
    return add


@pytest.fixture(autouse=True)
def nothing_left_behind():
    handler = signal.getsignal(signal.SIGINT)
    yield
    assert [thread.name for thread in threading.enumerate() if thread.name.startswith("detzoo")] == []
    assert signal.getsignal(signal.SIGINT) == handler


@pytest.fixture
def start(tmp_path):
    """Starts `detzoo det` on the small matrix, in its own process group, with the test plugin installed."""
    metadata = tmp_path / "site" / "steered-1.dist-info"
    metadata.mkdir(parents=True)
    (metadata / "METADATA").write_text("Metadata-Version: 2.1\nName: steered\nVersion: 1\n")
    (metadata / "entry_points.txt").write_text("[detzoo]\nsteered = plugin\n")
    (metadata.parent / "plugin.py").write_text(Path(plugin.__file__).read_text())
    (tmp_path / "matrix.txt").write_text("".join(f"{a} {b}\n" for a, b in SMALL_MATRIX))
    started = []

    def run(*arguments, program=("-m", "detzoo"), **keywords):
        streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        process = subprocess.Popen(
            [sys.executable, *program, "det", "matrix.txt", *map(str, arguments)],
            cwd=tmp_path,
            env=os.environ | {"PYTHONPATH": str(metadata.parent)},
            start_new_session=True,
            **streams | keywords,
        )
        started.append(process)
        return process

    yield run
    for process in started:
        if process.poll() is None:
            with suppress(ProcessLookupError):
                os.killpg(process.pid, signal.SIGKILL)
            process.communicate()

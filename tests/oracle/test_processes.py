"""No worker outlives a run, and the progress bar shows on a terminal only."""

import os
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import pytest

from tests.oracle.running import DETZOO

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
HANG = [*DETZOO, "verify", "corpus:one-zero", "-a", "hangs"]


def wait_for(condition):
    deadline = time.monotonic() + 60
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM, signal.SIGKILL], ids=lambda s: s.name)
def test_no_worker_is_left_behind(number, with_plugins, tmp_path):
    marker, scratch = tmp_path / "pid", tmp_path / "scratch"
    scratch.mkdir()
    environment = with_plugins | {"HANGING_PID_FILE": str(marker), "TMPDIR": str(scratch)}

    def as_on_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    with subprocess.Popen(HANG, env=environment, stderr=subprocess.PIPE, preexec_fn=as_on_a_terminal) as run:
        wait_for(lambda: marker.exists() and marker.read_text().endswith("\n"))
        worker = int(marker.read_text())
        assert is_running(worker)
        run.send_signal(number)
        errors = run.communicate(timeout=60)[1]
    if number == signal.SIGKILL:
        wait_for(lambda: not is_running(worker))
    else:
        assert (run.returncode, errors.strip()) == (130, b"detzoo: interrupted")
        assert not is_running(worker) and not list(scratch.iterdir())


def test_the_bar_is_drawn_on_a_terminal_unless_quiet(with_plugins):
    def start(*flags):
        screen, terminal = os.openpty()
        command = [*HANG, "--timeout", "2", *flags]
        run = subprocess.Popen(
            command, env=with_plugins | {"TERM": "xterm"}, stdout=subprocess.PIPE, stderr=terminal
        )
        os.close(terminal)
        return run, screen

    shown = []
    for run, screen in [start(), start("--quiet")]:
        drawn = b""
        with suppress(OSError):  # the terminal closes with the program
            while chunk := os.read(screen, 4096):
                drawn += chunk
        os.close(screen)
        assert b"checking" not in run.communicate()[0]
        shown.append(drawn)
    assert b"checking" in shown[0] and shown[1] == b""

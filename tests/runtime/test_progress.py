import os
import re
from contextlib import suppress

import pytest

import detzoo
from detzoo._runtime import bar
from tests.runtime.support import PROMPTLY, SMALL_DET, SMALL_MATRIX, EnoughError, posix_only, stop_after

SLOW = ("-a", "paced", "-o", "pause=0.04", "--threads", "1")  # 1.6 s


def test_a_callable_receives_every_step():
    events = []
    result = detzoo.compute("det", SMALL_MATRIX, algorithm="paced", progress=events.append)
    total = result.stats["primes"]
    assert [(e.stage, e.done, e.total) for e in events] == [("primes", k, total) for k in range(total + 1)]
    assert [e.seconds for e in events] == sorted(e.seconds for e in events)


def test_what_the_callable_raises_reaches_the_caller(register):
    def swallowing(matrix, context):
        for step in range(10):
            with suppress(Exception):
                context.progress("steps", step, 10)
        return 0

    with pytest.raises(EnoughError):
        detzoo.det([[0]], algorithm=register(swallowing), progress=stop_after(3))


def test_true_draws_without_a_terminal_and_erases(capsys, monkeypatch):
    monkeypatch.setattr(bar, "DELAY", 0)
    assert detzoo.det(SMALL_MATRIX, algorithm="paced", pause=0.02, threads=1, progress=True) == SMALL_DET
    out, err = capsys.readouterr()
    assert out == "" and re.search(r"\rprimes \[#+-*\] \d+/4\d ", err) and re.search(r"\r +\r$", err)


def test_short_work_shows_nothing(capsys, monkeypatch):
    monkeypatch.setattr(bar, "DELAY", PROMPTLY)
    detzoo.det(SMALL_MATRIX, algorithm="paced", pause=0.01, threads=1, progress=True)
    assert capsys.readouterr() == ("", "")


def test_time_left_ignores_the_work_that_was_resumed():
    shown = bar.ProgressBar(show=False)
    shown.update("primes", 5000, 10000)
    assert shown.line(0.2, 79) == "primes [##########----------] 5,000/10,000  ? left"
    shown.update("primes", 5010, 10000)
    assert shown.line(10.2, 79).endswith("5,010/10,000  1:23:10 left")


def test_a_line_fits_and_has_no_control_characters():
    shown = bar.ProgressBar(show=False)
    shown.update("\x1b[2J" + "long " * 30, 7)
    line = shown.line(65, 40)
    assert len(line) == 40 and line.isprintable() and line.endswith(" 7  1:05 elapsed")


@posix_only
def test_only_a_terminal_gets_the_bar_unless_quiet(start):
    terminals = [os.openpty() for _ in range(2)]
    loud, quiet = start(*SLOW, stderr=terminals[0][1]), start(*SLOW, "--quiet", stderr=terminals[1][1])
    assert start(*SLOW).communicate(timeout=PROMPTLY) == (f"{SMALL_DET}\n", "")
    shown = []
    for process, (screen, device) in zip((loud, quiet), terminals, strict=True):
        assert process.communicate(timeout=PROMPTLY)[0] == f"{SMALL_DET}\n"
        os.write(device, b"end")
        shown.append(b"")
        while not shown[-1].endswith(b"end"):
            shown[-1] += os.read(screen, 2**16)
        os.close(screen)
        os.close(device)
    assert re.search(rb"primes \[#+-*\] \d+/4\d  0:0\d left", shown[0])
    assert shown[1] == b"end"


@pytest.mark.parametrize(
    ("keyword", "value"),
    [
        ("progress", "yes"),
        *(("timeout", bad) for bad in (0, -1, float("nan"), "3", True)),
        *(("checkpoint", bad) for bad in (3, True, "", "a\0b")),
        ("executor", "tcp://127.0.0.1:8786"),
    ],
)
def test_a_bad_keyword_is_named(keyword, value):
    with pytest.raises(detzoo.InputError, match=f"^{keyword} must be"):
        detzoo.det([[1]], **{keyword: value})

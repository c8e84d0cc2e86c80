"""Times `detzoo.read`: beside `numpy.loadtxt`, as files grow, and on files that pass a limit.

python benchmarks/reading.py [speed] [growth] [refusals]
"""

from __future__ import annotations

import gzip
import subprocess
import sys
import tempfile
import timeit
import tracemalloc
import warnings
import zipfile
from collections.abc import Callable
from functools import partial
from pathlib import Path

import numpy as np

import detzoo

# Prints the seconds and the peak kilobytes of a fresh process; Linux only.
_REFUSAL = """
import re, sys, time
start = time.perf_counter()
from detzoo._cli.main import run
assert run(["det", sys.argv[1]]) == 2
print(time.perf_counter() - start, re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


def seconds(*functions: Callable[[], object]) -> list[float]:
    """The best of five runs of each, taken in turn so that all meet the same load."""
    times = [[timeit.timeit(function, "gc.enable()", number=1) for function in functions] for _ in range(5)]
    return [min(column) for column in zip(*times, strict=True)]


def peak_bytes(function: Callable[[], object]) -> int:
    tracemalloc.start()
    function()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak


def files(size: int, folder: Path) -> tuple[np.ndarray, dict[str, Path]]:
    """One random matrix of 8-bit entries in several formats."""
    array = np.random.default_rng(size).integers(-128, 128, (size, size))
    paths = {name: folder / f"{name}-{size}" for name in ("plain", "labelled csv", "csv", "json", "sms")}
    np.savetxt(paths["plain"], array, fmt="%d")
    for name in ("csv", "json", "sms"):
        detzoo.write(array, paths[name], name)
    lines = ["name," + ",".join(f"col{j}" for j in range(size))]
    lines += [f"row{i},{line}" for i, line in enumerate(paths["csv"].read_text().splitlines())]
    paths["labelled csv"].write_text("\n".join(lines))
    return array, paths


def speed(folder: Path) -> None:
    array, paths = files(1000, folder)
    (folder / "long").write_text("7" * 10**6)
    floats, integers, long, *times = seconds(
        partial(np.loadtxt, paths["plain"]),
        partial(np.loadtxt, paths["plain"], dtype=np.int64),
        *(partial(detzoo.read, path) for path in (folder / "long", *paths.values())),
    )
    print(f"1000 x 1000; numpy.loadtxt takes {floats:.3f} s, and {integers:.3f} s with dtype=int64")
    for (name, path), ours in zip(paths.items(), times, strict=True):
        assert detzoo.read(path).tolist() == array.tolist()
        print(f"  {name:14} {ours:.3f} s   {ours / floats:.2f} and {ours / integers:.2f} times loadtxt")
    print(f"one entry of a million digits: {long:.3f} s")


def growth(folder: Path) -> None:
    small, large = files(316, folder)[1], files(1000, folder)[1]
    print("ten times the entries, from 316 x 316 to 1000 x 1000")
    for name in small:
        before, after = (partial(detzoo.read, paths[name]) for paths in (small, large))
        short, long = seconds(before, after)
        time_ratio, memory_ratio = long / short, peak_bytes(after) / peak_bytes(before)
        print(f"  {name:14} time x {time_ratio:.1f}   memory x {memory_ratio:.1f}")


def refusals(folder: Path) -> None:
    with (
        zipfile.ZipFile(folder / "book", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive,
        archive.open("xl/workbook.xml", "w") as member,
    ):
        for _ in range(64):
            member.write(b" " * 2**24)
    cases = {
        "1e9999999999": b"1e9999999999",
        "100,000 brackets": b"[" * 100_000,
        "10^9 x 10^9": b"1000000000 1000000000 M\n0 0 0\n",
        "x^99999999999": b"x^99999999999",
        "(a+b+c+d+1)^500": b"(a+b+c+d+1)^500",
        "(x+1)^99999": b"(x+1)^99999",
        "many 1e99999": " ".join(f"{k}e99999" for k in range(1, 10_000)).encode(),
        "gzip of 4 GiB": gzip.compress(b"0 " * 2**23) * 256,
        "xlsx of 1 GiB": (folder / "book").read_bytes(),
    }
    print("refusals by the command, imports included")
    for name, content in cases.items():
        (folder / "case").write_bytes(content)
        command = [sys.executable, "-c", _REFUSAL, str(folder / "case")]
        done = subprocess.run(command, capture_output=True, text=True, check=True)
        assert "--limit" in done.stderr
        taken, kilobytes = map(float, done.stdout.split())
        print(f"  {name:18} {taken:.2f} s   {kilobytes / 1000:.0f} MB")


if __name__ == "__main__":
    warnings.simplefilter("ignore", detzoo.DetzooWarning)
    with tempfile.TemporaryDirectory() as scratch:
        for part in (speed, growth, refusals):
            if part.__name__ in sys.argv or len(sys.argv) == 1:
                part(Path(scratch))

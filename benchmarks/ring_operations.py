"""Counts the ring operations of the division-free algorithms, and fits their exponents.

python benchmarks/ring_operations.py [--operation det|charpoly|adjugate] [--sizes N ...] [--blocks M ...]

The counts do not depend on the machine or on the entries. They include the checks of the input.
"""

from __future__ import annotations

import argparse
from typing import Any

import numpy as np

import detzoo

LARGEST_LEIBNIZ = 9
FITTED_SIZES = 3


class Counted:
    """The only element of the zero ring. It counts what is done to it."""

    operations = 0

    def __add__(self, other: Counted) -> Counted:
        Counted.operations += 1
        return self

    __sub__ = __mul__ = __add__


class Fresh:
    """Every result is a new object, so that the living ones can be counted."""

    __slots__ = ()
    living = most = 0

    def __init__(self) -> None:
        Fresh.living += 1
        Fresh.most = max(Fresh.most, Fresh.living)

    def __del__(self) -> None:
        Fresh.living -= 1

    def __add__(self, other: Fresh) -> Fresh:
        return Fresh()

    __sub__ = __mul__ = __add__


def run(operation: str, n: int, element: Any, keywords: dict[str, Any]) -> None:
    detzoo.compute(operation, [[element] * n] * n, zero=element, one=element, **keywords)


def count_operations(operation: str, n: int, keywords: dict[str, Any]) -> int:
    Counted.operations = 0
    run(operation, n, Counted(), keywords)
    return Counted.operations


def count_elements(operation: str, n: int, keywords: dict[str, Any]) -> int:
    Fresh.most = Fresh.living
    run(operation, n, Fresh(), keywords)
    return Fresh.most


def exponent(counts: dict[int, int]) -> float:
    """The least-squares slope of log(count) against log(n), over the largest sizes."""
    sizes = sorted(counts)[-FITTED_SIZES:]
    return float(np.polyfit(np.log(sizes), np.log([counts[n] for n in sizes]), 1)[0])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--operation", choices=["det", "charpoly", "adjugate"], default="det")
    parser.add_argument("--sizes", type=int, nargs="+", default=[4, 6, 8, 12, 24, 36, 48])
    parser.add_argument("--blocks", type=int, nargs="+", default=[1, 2, 3, 4])
    parser.add_argument("--memory", action="store_true", help="count the elements alive at once instead")
    arguments = parser.parse_args()
    columns: dict[str, dict[str, Any]] = (
        {"leibniz": {"algorithm": "leibniz"}} if arguments.operation == "det" else {}
    )
    columns["berkowitz"] = {"algorithm": "berkowitz"}
    columns |= {f"block {m}": {"algorithm": "division-free", "block": m} for m in arguments.blocks}
    measure = count_elements if arguments.memory else count_operations
    counts: dict[str, dict[int, int]] = {name: {} for name in columns}
    print(f"| n | {' | '.join(columns)} |\n|{'---:|' * (len(columns) + 1)}")
    for n in arguments.sizes:
        for name, keywords in columns.items():
            if name != "leibniz" or n <= LARGEST_LEIBNIZ:
                counts[name][n] = measure(arguments.operation, n, keywords)
        cells = (f"{column[n]:,}" if n in column else "" for column in counts.values())
        print(f"| {n} | {' | '.join(cells)} |", flush=True)
    slopes = (f"{exponent(c):.2f}" if len(c) > 1 and name != "leibniz" else "" for name, c in counts.items())
    print(f"| fitted exponent | {' | '.join(slopes)} |")


if __name__ == "__main__":
    main()

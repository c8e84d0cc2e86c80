"""What the reports share: the grid of algorithms against families, and text made safe to show."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from detzoo_oracle._results import Cell, Failure, Report
from detzoo_oracle._runs import OUTCOMES

SYMBOLS = dict(zip(OUTCOMES, "WCT?u.d-", strict=True))


def printable(text: str) -> str:
    """Control characters become escapes: they could steer a terminal, and XML forbids them."""
    return "".join(c if c.isprintable() else repr(c)[1:-1] for c in text)


def by_algorithm(report: Report) -> dict[tuple[str, str], list[Cell]]:
    """By (operation, algorithm)."""
    rows: dict[tuple[str, str], list[Cell]] = {}
    for cell in report.cells:
        rows.setdefault((cell.operation, cell.algorithm), []).append(cell)
    return rows


def by_family(cells: Iterable[Cell]) -> dict[str, list[Cell]]:
    families: dict[str, list[Cell]] = {}
    for cell in cells:
        families.setdefault(cell.family, []).append(cell)
    return dict(sorted(families.items()))


def gravest(cells: Iterable[Cell]) -> str:
    return min((cell.outcome for cell in cells), key=OUTCOMES.index)


def tally(cells: Iterable[Cell]) -> str:
    counted = Counter(cell.outcome for cell in cells)
    return ", ".join(f"{counted[outcome]} {outcome}" for outcome in OUTCOMES if counted[outcome])


def summary(report: Report) -> str:
    return f"{'passed' if report.passed else 'FAILED'}: {tally(report.cells) or 'no cells'}"


def failure_heading(failure: Failure) -> str:
    mode = "with" if failure.proof else "without"
    return (
        f"{failure.outcome}: {failure.algorithm} ({failure.operation}) on {failure.case}, "
        f"seed {failure.seed}, {mode} proof"
    )


def failure_lines(failure: Failure) -> list[str]:
    lines = [f"{failure.description}{':' if failure.matrix else ''}"]
    lines += [f"  {row}" for row in failure.matrix.splitlines()]
    lines += [failure.detail, f"repeat: {failure.repeat}", *[f"keep:   {failure.keep}"] * bool(failure.keep)]
    return list(map(printable, lines))


def cells_like(report: Report, failure: Failure) -> list[Cell]:
    """All cells that the shrunk failure stands for."""
    key = failure.algorithm, failure.operation, failure.outcome
    return [cell for cell in report.cells if (cell.algorithm, cell.operation, cell.outcome) == key]

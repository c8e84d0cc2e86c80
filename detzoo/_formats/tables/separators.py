"""Chooses between the ways to split the lines of a table, where more than one may fit."""

from __future__ import annotations

import re
from collections.abc import Callable

from detzoo._errors import InputError
from detzoo._formats.source import Source
from detzoo._formats.tables import plain
from detzoo._formats.tables.delimited import declared_delimiter, find_delimiter, read_delimited, sample_lines
from detzoo._matrices.base import Matrix


class _Attempt:
    """One reading of the file: its matrix and warnings, or its error."""

    def __init__(self, source: Source, reader: Callable[[Source], Matrix]) -> None:
        self.source, before = source, (source.warnings, source.limits.spent)
        source.warnings, source.limits.spent = list(before[0]), dict(before[1])
        self.outcome: Matrix | InputError
        try:
            self.outcome = reader(source)
        except InputError as error:
            if "--limit" in str(error):
                raise
            self.outcome = error
        self.warnings = source.warnings
        source.warnings, source.limits.spent = before
        self.shape = None if isinstance(self.outcome, InputError) else self.outcome.shape
        self.is_square = self.shape is not None and self.shape[0] == self.shape[1]

    def taken(self) -> Matrix:
        if isinstance(self.outcome, InputError):
            raise self.outcome
        self.source.warnings = self.warnings
        return self.outcome


def _two_readings(source: Source, *readings: tuple[_Attempt, str, str]) -> InputError:
    one, other = (
        "{} x {} with {} (--format {})".format(*attempt.shape or (), words, flag)
        for attempt, words, flag in readings
    )
    return source.error(f"two readings fit: {one}, or {other}", source.place(0))


def read(source: Source) -> Matrix:
    delimiter = find_delimiter(source)
    if delimiter is None:
        return _undelimited(source)
    first = _Attempt(source, lambda source: read_delimited(source, delimiter))
    if delimiter == ";" and len(source.lines) == 1:
        return _one_line(source, first)
    if delimiter not in ",\t" or declared_delimiter(source):
        return first.taken()
    if first.shape and (first.is_square or not re.search(r"[0-9] [0-9]{3}", source.text)):
        return first.taken()
    if not first.shape and not _spaces_may_separate(source, delimiter):
        return first.taken()
    second = _Attempt(source, plain.read)
    if first.shape and second.shape and first.shape[1] != second.shape[1] > 1:
        flag = "csv" if delimiter == "," else "tsv"
        readings = (first, "spaces between thousands", flag), (second, "spaces between entries", "plain")
        raise _two_readings(source, *readings)
    if first.shape:
        return first.taken()
    if second.shape:
        return (second if second.shape[1] > 1 and (delimiter == "," or second.is_square) else first).taken()
    return (second if "two readings" in str(second.outcome) else first).taken()


def _spaces_may_separate(source: Source, delimiter: str) -> bool:
    """Whether commas may be decimal marks or part of a title, or tabs may be mere white space."""
    if delimiter == ",":
        return any(len(line.split()) > 1 for line in sample_lines(source))
    # Tabs may align columns; but in rows of one length, gaps at different places are empty cells.
    gaps = {tuple(not cell.strip() for cell in line.split("\t")) for line in source.lines}
    return len(gaps) == 1 or len(set(map(len, gaps))) > 1


def _undelimited(source: Source) -> Matrix:
    """Plain rows, or a single column of polynomials."""
    lines = source.lines
    single = len(lines) == 1 or all(line.rstrip().endswith((",", ";")) for line in lines)
    if single and any(re.search(r"[*^]|[^\W\d_]", line) for line in lines):
        column = _Attempt(source, lambda source: read_delimited(source, ","))
        if column.shape or not re.search(r"[\w)]\s++[\w(]", lines[-1]):
            return column.taken()
    return plain.read(source)


def _one_line(source: Source, row: _Attempt) -> Matrix:
    """`1, 2; 3, 4` is a row with decimal commas, or PARI's rows without their brackets."""
    if source.decimal or not re.search(r",|[0-9]\s++-?[0-9]", source.lines[0]):
        return row.taken()
    from detzoo._formats.brackets import semicolon_rows

    rows = _Attempt(source, semicolon_rows.read)
    if row.shape and rows.shape:
        readings = (row, "semicolons between entries", "csv"), (rows, "them between rows", "semicolons")
        raise _two_readings(source, *readings)
    return (rows if rows.shape else row).taken()

"""What a cell may be: an entry, a label, or either."""

from __future__ import annotations

import re
from collections.abc import Sequence

from detzoo._formats.names import SHORT_NAME

EMPTY = "empty"
NUMBER = "number"  # or something made of digits that was meant as one: 1,5 and 50% too
NAME = "name"  # a variable or a label: x, V1
FORMULA = "formula"  # a polynomial, or something that was meant as one: 2x, sin(x), 1O
WORD = "word"  # only a label
DOUBTFUL = "doubtful"  # a label or a spoiled entry: NA, #REF!, 1-Feb

_NUMBER = re.compile(r"[-+($€£ ]*+\.?[0-9][-+0-9.,'_/%)$€£\s]*+(?:[eEdD][-+]?[0-9]++)?")


def kind(cell: str) -> str:
    if not cell:
        return EMPTY
    if cell.lstrip("-").isdigit():
        return NUMBER
    if _NUMBER.fullmatch(cell):
        return DOUBTFUL if re.search(r"[0-9]([/.])[0-9]{1,2}\1[0-9]|[0-9]-[0-9]", cell) else NUMBER
    from detzoo._formats.faults import DATE, STANDS_FOR_A_VALUE

    if cell != "=" and (re.fullmatch(STANDS_FOR_A_VALUE, cell) or re.fullmatch(DATE, cell)):
        return DOUBTFUL
    if re.fullmatch(SHORT_NAME, cell):
        return NAME
    if re.fullmatch(r"[-+*/^(){}.,\w\s]++", cell) and not re.search(r"[^\W\d](?:\s++|\.)\w", cell):
        short = all(re.fullmatch(SHORT_NAME, name) for name in re.findall(r"[^\W\d_]\w*+", cell))
        if short or re.search(r"[*^]|\b(?:a?(?:sin|cos|tan)h?|exp|log|ln|sqrt|abs|Mod|Fraction)\(", cell):
            return FORMULA
    return WORD


def kinds(cells: Sequence[str]) -> set[str]:
    return set(map(kind, set(cells)))


def counts_up(cells: Sequence[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..., as R and pandas number rows and columns."""
    return any(all(cell == str(k) for k, cell in enumerate(cells, start)) for start in (0, 1))

"""Nested brackets: `[[1, 2], [3, 4]]`, NTL's and NumPy's `[[1 2] [3 4]]`, Mathematica's braces."""

from __future__ import annotations

import re

from detzoo._formats.brackets.rows import Row
from detzoo._formats.brackets.tree import Group, Tree


def is_nested(tree: Tree, group: Group) -> bool:
    """Whether a group holds rows, not entries. Round brackets around one entry make no row."""
    if not group.children or tree.text[group.start : group.children[0].start - 1].strip():
        return False
    return group.children[0].opener != "(" or "," in tree.masked(group.children[0])


def nested_rows(tree: Tree, group: Group) -> list[Row]:
    """The rows inside a group, with nothing but a comma or semicolon between them."""
    ends = [group.start, *(child.stop + 1 for child in group.children)]
    starts = [*(child.start - 1 for child in group.children), group.stop]
    for span in list(zip(ends, starts, strict=True))[1:]:
        if not re.fullmatch(r"\s*+[,;]?\s*+", gap := tree.text[span[0] : span[1]]):
            raise tree.unexpected("a row in brackets", (span[1] - len(gap.lstrip(", \n\t")), span[1]))
    return [Row.of(tree, child) for child in group.children]

"""Limits that keep a few bytes of a file from costing minutes or gigabytes."""

from __future__ import annotations

from collections.abc import Mapping

from detzoo._errors import InputError
from detzoo._text import brief

DEFAULTS = {
    "dimension": 10**7,
    "digits": 10**7,
    "exponent": 10**5,
    "degree": 10**5,
    "terms": 400_000,
    "nesting": 100,
    "size": 2**28,
}
_MEANINGS = {
    "dimension": "the number of rows or columns",
    "digits": "the number of digits",
    "exponent": "the decimal exponent",
    "degree": "the degree",
    "terms": "the work of multiplying out brackets, in products of terms,",
    "nesting": "the depth of brackets",
    "size": "the unpacked size in bytes",
}


class EntryError(ValueError):
    """A fault in a piece of text; whoever knows its place in the file turns it into an InputError."""


class LimitError(EntryError):
    """A limit was passed."""


class Limits:
    """The limits for one file, and what it has used of those that add up."""

    def __init__(self, changes: Mapping[str, int] | None = None) -> None:
        if changes is not None and not isinstance(changes, Mapping):
            raise InputError(f"limits must map names to numbers, not be {brief(changes)}")
        for name, value in (changes or {}).items():
            if name not in DEFAULTS:
                raise InputError(f"unknown limit {name!r}; the limits are {', '.join(DEFAULTS)}")
            if type(value) is not int or not 0 < value < 2**62:
                raise InputError(f"the limit {name} must be an integer from 1 to 2^62, not {brief(value)}")
        self.most = {**DEFAULTS, **(changes or {})}
        self.spent = {"terms": 0, "size": 0}

    def check(self, name: str, amount: int) -> None:
        if amount > self.most[name]:
            raise LimitError(
                f"{_MEANINGS[name]} is above the limit of {self.most[name]:,}; --limit {name}=N raises it"
            )

    def spend(self, name: str, amount: int) -> None:
        self.spent[name] += amount
        self.check(name, self.spent[name])

    def spend_digits(self, count: int) -> None:
        """Pay for a long number that is computed: a digit costs several times what an unpacked byte does."""
        if count > 600:
            self.spend("size", 8 * count)

"""The FILE argument and the flags that steer its reading."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import click

from detzoo._errors import InputError
from detzoo._registry import registry


def reading_options(function: Callable[..., None]) -> Callable[..., None]:
    return click.option("--format", metavar="F", help="The file's format; default: from its content.")(
        function
    )


def take_reading_flags(flags: dict[str, Any]) -> dict[str, Any]:
    """Take this module's flags out of `flags`, as keywords for `load`."""
    return {"format": flags.pop("format")}


def load(source: str, **reading: Any) -> tuple[Any, dict[str, Any]]:
    """The matrix of a path, `-` or `corpus:NAME`, and the keywords (a modulus) that come with it."""
    if source.startswith("corpus:"):
        found = registry().manager.hook.detzoo_named_matrix(name=source.removeprefix("corpus:"))
        if found is None:
            raise InputError(f"{source}: no such case; see `detzoo corpus list`")
        return found
    from detzoo._formats.reading import read

    return read(source, **reading), {}

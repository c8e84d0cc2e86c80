"""Reads `-o KEY=VALUE`."""

from __future__ import annotations

import inspect
from collections.abc import Iterable
from contextlib import suppress
from typing import Any

from detzoo._compute import compute
from detzoo._errors import InputError

_WORDS = {"true": True, "false": False, "none": None}


def _value(text: str) -> Any:
    for number in (int, float):
        with suppress(ValueError):
            return number(text)
    return _WORDS.get(text.lower(), text)


def parse_options(pairs: Iterable[str]) -> dict[str, Any]:
    options = {}
    for pair in pairs:
        key, equals, text = pair.partition("=")
        name = key.strip().replace("-", "_")
        if not equals or not name:
            raise InputError(f"-o takes KEY=VALUE, not {pair!r}")
        if name in inspect.signature(compute).parameters:
            raise InputError(f"{name!r} is not an option of an algorithm; see --help for its flag")
        options[name] = _value(text.strip())
    return options

"""Numbers as files spell them."""

from __future__ import annotations

import re

import gmpy2


def parse_integer(text: str) -> int:
    """A decimal integer of any length; ValueError if the text is none."""
    if not re.fullmatch(r"[+-]?[0-9]+", text):
        raise ValueError(text)
    return int(gmpy2.mpz(text))

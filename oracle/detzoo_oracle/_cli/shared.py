"""Flags that several commands take."""

from __future__ import annotations

import click

from detzoo._formats.numbers import parse_integer

TIERS = click.Choice(["smoke", "standard", "large"])


def _modulus(context: click.Context, parameter: click.Parameter, value: str | None) -> int | None:
    from detzoo._poly import checked_modulus

    try:
        number = None if value is None else parse_integer(value)
    except ValueError:
        raise click.BadParameter(f"{value!r} is not an integer") from None
    return checked_modulus(number)


modulus_option = click.option("--mod", "modulus", metavar="M", callback=_modulus, help="Work modulo M.")
tag_option = click.option(
    "--tag", "tags", multiple=True, metavar="T", help="Cases with this tag; repeatable."
)

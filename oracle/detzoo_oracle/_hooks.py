"""The oracle as a plugin of detzoo. Every run of detzoo imports this module, so it imports on need."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from detzoo import hookimpl

if TYPE_CHECKING:
    import click


@hookimpl
def detzoo_commands() -> list[click.Command]:
    from detzoo_oracle._bench import command as bench
    from detzoo_oracle._cli import check, corpus, verify

    return [verify.command, check.command, corpus.command, bench.command]


@hookimpl
def detzoo_named_matrix(name: str) -> tuple[Any, dict[str, Any]]:
    from detzoo_oracle._sources import named_matrix

    return named_matrix(name)

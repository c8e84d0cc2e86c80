"""`detzoo list`."""

from __future__ import annotations

import json
from dataclasses import fields
from typing import Any

import click

from detzoo._algorithm import Algorithm
from detzoo._api import algorithms
from detzoo._cli.output import JSON_VERSION
from detzoo._operations.operation import OPERATIONS


def _record(algorithm: Algorithm) -> dict[str, Any]:
    record = {f.name: getattr(algorithm, f.name) for f in fields(algorithm) if f.name != "function"}
    return record | {"domains": sorted(algorithm.domains), "options": list(algorithm.options)}


@click.command("list")
@click.argument("operation", required=False, type=click.Choice(OPERATIONS), metavar="[OPERATION]")
@click.option("--json", "as_json", is_flag=True, help="Print every field, options included, as JSON.")
def command(operation: str | None, as_json: bool) -> None:
    """List the algorithms."""
    found = algorithms(operation)
    if as_json:
        click.echo(json.dumps({"version": JSON_VERSION, "algorithms": list(map(_record, found))}, indent=1))
        return
    width = max((len(algorithm.name) for algorithm in found), default=0)
    for name in dict.fromkeys((*OPERATIONS, *(algorithm.operation for algorithm in found))):
        if group := [algorithm for algorithm in found if algorithm.operation == name]:
            click.secho(name, bold=True)
        for algorithm in group:
            click.echo(f"  {algorithm.name:{width}}  {algorithm.guarantee:13}  {algorithm.summary}".rstrip())

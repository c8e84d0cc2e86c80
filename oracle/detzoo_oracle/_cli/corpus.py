"""`detzoo corpus list`, `show` and `add`."""

from __future__ import annotations

import json
from typing import TYPE_CHECKING, Any

import click

from detzoo._cli.reading import reading_options, take_reading_flags
from detzoo_oracle._cli.shared import TIERS, modulus_option, tag_option

if TYPE_CHECKING:
    from detzoo_corpus import Case

JSON_VERSION = 1
_LARGEST_SHOWN = 12


def _facts(case: Case) -> dict[str, Any]:
    from detzoo_oracle._entries import text

    facts = {key: getattr(case, key) for key in ("name", "aim", "family", "tier", "domain", "shape", "bits")}
    return facts | {"tags": sorted(case.tags), "modulus": case.modulus and text(case.modulus)}


@click.group("corpus")
def command() -> None:
    """List and show the corpus's cases, and keep your own."""


@command.command("list")
@click.argument("folder", required=False, metavar="[DIR]")
@click.option("--tier", type=TIERS, default="large", help="This tier and the smaller ones; default: all.")
@tag_option
@click.option("--domain", metavar="D", help="Cases of this domain.")
@click.option("--json", "as_json", is_flag=True, help="Print every field as JSON.")
def list_cases(
    folder: str | None, tier: str, tags: tuple[str, ...], domain: str | None, as_json: bool
) -> None:
    """List the built-in cases, or those in DIR."""
    import detzoo_corpus
    from detzoo_oracle._reports.grid import printable
    from detzoo_oracle._sources import corpus_errors

    with corpus_errors():
        if folder is None:
            cases = detzoo_corpus.cases(tier, tags=tags, domain=domain)
        else:
            tiers = detzoo_corpus.TIERS[: detzoo_corpus.TIERS.index(tier) + 1]
            cases = [case for case in detzoo_corpus.load(folder) if case.tier in tiers]
            cases = [
                case for case in cases if domain in (None, case.domain) and (not tags or case.tags & {*tags})
            ]
    if as_json:
        click.echo(json.dumps({"version": JSON_VERSION, "cases": list(map(_facts, cases))}, indent=1))
        return
    width = max((len(case.name) for case in cases), default=0)
    for case in cases:
        shape = f"{case.shape[0]} x {case.shape[1]}"
        click.echo(printable(f"{case.name:{width}}  {case.tier:8}  {case.domain:12}  {shape:11}  {case.aim}"))


@command.command("show")
@click.argument("name")
def show(name: str) -> None:
    """Describe a case, with its known answers and, if it is small, its entries."""
    from detzoo_oracle._entries import brief, text
    from detzoo_oracle._sources import case_source, find_case

    case = find_case(name)
    judge, planted = case_source(case, None).build()
    lines = {"name": case.name, "aim": case.aim, "family": case.family, "tier": case.tier}
    lines |= {"tags": ", ".join(sorted(case.tags)), "matrix": str(judge.problem)}
    for operation in sorted(planted):
        cheap = operation == "det" or case.size <= 100
        lines[operation] = brief(judge.known(operation), 400) if cheap else "known"
    width = max(map(len, lines))
    for key, value in lines.items():
        click.echo(f"{key:{width}}  {value}")
    if case.size <= _LARGEST_SHOWN:
        for row in judge.problem.rows:
            click.echo(brief(text(row), 400))


@command.command("add")
@click.argument("file")
@click.option("--to", "folder", default="regressions", metavar="DIR", help="Default: ./regressions.")
@click.option("--name", help="Default: the file's.")
@click.option("--aim", metavar="TEXT", help="A line on what the case is aimed at.")
@modulus_option
@reading_options
def add(file: str, folder: str, name: str | None, aim: str | None, modulus: int | None, **flags: Any) -> None:
    """Keep a matrix as a regression case, and print its path. `detzoo verify DIR` replays it."""
    from detzoo_oracle._regressions import only_source, save_source
    from detzoo_oracle._sources import sources_of

    click.echo(
        save_source(only_source(sources_of(file, modulus, take_reading_flags(flags))), folder, name, aim)
    )

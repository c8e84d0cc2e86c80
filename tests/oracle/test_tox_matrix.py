"""Every built-in algorithm, operation and corpus case is in some tox environment."""

import configparser
import re
import shlex
from itertools import product

import pytest

import detzoo
import detzoo_corpus
from detzoo_oracle._cli.verify import command
from tests.oracle.running import ROOT

CONFIG = configparser.ConfigParser(interpolation=None)
CONFIG.read(ROOT / "tox.ini")


def expanded(pattern):
    parts = re.split(r"\{(.*?)\}", pattern)
    return map("".join, product(*(part.split(",") if i % 2 else [part] for i, part in enumerate(parts))))


def verify_flags(environment):
    """What `detzoo verify` is given there, by tox's rules for factors; None if it does not run."""
    factors, words = set(environment.split("-")), []
    for line in CONFIG["testenv"]["commands"].strip().splitlines():
        condition, _, rest = line.partition(": ")
        if any(set(alternative.split("-")) <= factors for alternative in condition.split(",")):
            words += shlex.split(
                re.sub(r"\{env:\w+:(\w+)\}", r"\1", rest.rstrip("\\").replace("{posargs}", ""))
            )
    return command.make_context("verify", words[2:]).params if words[:2] == ["detzoo", "verify"] else None


NAMES = [name for pattern in CONFIG["tox"]["env_list"].split() for name in expanded(pattern)]
RUNS = {name: flags for name in NAMES if (flags := verify_flags(name))}
CROSS = [flags for name, flags in RUNS.items() if name.startswith("xval-")]
BUILT_IN = [
    algorithm
    for algorithm in detzoo.algorithms()
    if "detzoo_plugins." in f"{algorithm.function!r} {getattr(algorithm.function, '__module__', '')}"
]


def test_the_modular_group():
    flags = RUNS["xval-modular-adversarial"]
    assert (flags["groups"], flags["tags"]) == (("elimination", "lifting"), ("adversarial",))


@pytest.mark.parametrize("family", sorted({algorithm.family for algorithm in BUILT_IN}))
def test_each_family_of_algorithms_meets_every_case(family):
    tags = {tag for flags in CROSS if family in flags["groups"] for tag in flags["tags"]}
    members = [algorithm.name for algorithm in BUILT_IN if algorithm.family == family]
    assert tags, f"{members} are in no environment: add --group {family} to tox.ini"
    assert [case.name for case in detzoo_corpus.cases() if not case.tags & tags] == []


def test_environments_name_only_what_exists():
    assert {group for flags in CROSS for group in flags["groups"]} == {a.family for a in BUILT_IN}
    operations = {name for flags in RUNS.values() for name in flags["operations"]}
    assert operations == {algorithm.operation for algorithm in BUILT_IN} - {"det"}
    domains = {name for flags in RUNS.values() for name in flags["domains"]}
    assert domains == {case.domain for case in detzoo_corpus.cases()} - {"integer"}

"""Identities, agreement and shrinking, with plain functions in the place of worker processes."""

from fractions import Fraction

import pytest

import detzoo
from detzoo_oracle._checks.judge import Judge
from detzoo_oracle._checks.verdict import TOO_LARGE
from detzoo_oracle._entries import Terms
from detzoo_oracle._examine import Examination
from detzoo_oracle._host import from_host
from detzoo_oracle._identities import IDENTITIES, relations
from detzoo_oracle._plan import EFFORTS
from detzoo_oracle._runs import ANSWERED, DECLINED, Reply, Subject
from detzoo_oracle._shrink import shrink
from detzoo_oracle._sources import problem_source

ROWS = [[3, 1, 4], [1, 5, 9], [2, 6, 5]]


def laplace(rows):
    minors = ([row[:j] + row[j + 1 :] for row in rows[1:]] for j in range(len(rows)))
    return sum((-1) ** j * rows[0][j] * laplace(minor) for j, minor in enumerate(minors)) if rows else 1


class Functions:
    def __init__(self, functions):
        self.functions = functions

    def run(self, subject, problem, seed):
        if subject.name not in self.functions:
            return Reply(DECLINED)
        return Reply(ANSWERED, self.functions[subject.name](problem.rows), ran=subject.name)


def examined(names, **functions):
    source = problem_source(from_host(ROWS)[0], "matrix")
    examination = Examination(Functions(functions), source, EFFORTS["smoke"], 0)
    return examination.findings([Subject(name, "det") for name in names])


@pytest.fixture
def no_checks(monkeypatch):
    monkeypatch.setattr(Judge, "independently", lambda *_: TOO_LARGE)


def absolute(rows):
    return -abs(laplace(rows))


def cubed(rows):
    return laplace(rows) ** 3


def test_checks_convict_a_majority():
    found = examined("abc", a=cubed, b=cubed, c=laplace)
    assert [finding.outcome for finding in found] == ["wrong", "wrong", "agrees"]


def test_a_majority_alone_convicts_nobody(no_checks, monkeypatch):
    monkeypatch.setattr("detzoo_oracle._examine.relations", lambda *_: {})
    found = examined("abc", a=laplace, b=laplace, c=cubed)
    assert [finding.outcome for finding in found] == ["disputed"] * 3
    assert "a, b: -90; c: -729000" in found[0].detail


def test_agreement_needs_a_second_algorithm(no_checks):
    assert examined("ab", a=laplace, b=laplace)[0].detail == "agreement of a, b"
    assert examined("a", a=laplace)[0].outcome == "unchecked"
    assert examined("a", a=laplace, auto=laplace)[0].detail == "agreement of a, auto"
    assert examined("a", a=laplace, auto=cubed)[0].outcome == "disputed"


@pytest.mark.parametrize("function", [absolute, cubed])
def test_identities_convict_with_no_answer_known(function, no_checks):
    found = examined("ab", a=function, b=function)
    assert all(finding.outcome == "wrong" and "identity" in finding.detail for finding in found)


@pytest.mark.parametrize(
    "name", [name for name, (_, operations) in IDENTITIES.items() if "det" in operations]
)
@pytest.mark.parametrize("modulus", [None, 77])
def test_each_identity_holds_and_can_fail(name, modulus):
    problem = from_host(ROWS, modulus)[0]
    for seed in range(10):
        relation = relations(problem, "det", seed, len(IDENTITIES))[name]
        answers = [problem.reduce(laplace(matrix.rows)) for matrix in (problem, *relation.matrices)]
        assert relation.matrices[-1].rows != problem.rows
        assert relation.holds(*answers) and not relation.holds(*answers[:-1], answers[-1] + 1)


def test_similarity_keeps_the_characteristic_polynomial():
    (similar,), _ = relations(from_host(ROWS)[0], "charpoly", 0, 9)["similarity"]
    assert similar.rows != ROWS and Judge(similar)("charpoly", [90, -8, -13, 1])


def shrunk(source, fails, square=True):
    return shrink(from_host(source)[0], fails, square=square, seconds=60).rows


def test_shrinking_finds_the_one_entry_that_matters():
    rows = [[(7 * i + j) % 11 for j in range(40)] for i in range(40)]
    rows[31][5] = 3**100
    assert shrunk(rows, lambda p: any(a >= 2**64 for row in p.rows for a in row)) == [[2**64]]


def test_shrinking_keeps_a_size_that_matters():
    assert shrunk([[5] * 20] * 20, lambda p: p.size >= 9) == [[0] * 9] * 9
    assert shrunk([[5] * 6] * 6, lambda p: len(p.rows) >= 2 and p.width >= 1, square=False) == [[0], [0]]


def test_shrinking_fractions_and_polynomials():
    rows = [[Fraction(355, 113), 2], [1, 7]]
    assert shrunk(rows, lambda p: any(a.denominator > 1 for _, _, a in p.cells())) == [[Fraction(1, 2)]]
    matrix = detzoo.PolyMatrix([[[k + 2, 1], [3, k]] for k in range(9)])
    assert shrunk(matrix, lambda p: any(a.degree >= 3 for _, _, a in p.cells())) == [[Terms({(3,): 1}, 1)]]

"""Checks of the rank, of solutions, and of the minimal polynomial and the Frobenius form."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from detzoo_oracle._checks.elimination import cleared, eliminate
from detzoo_oracle._checks.frobenius import LARGEST_KRYLOV
from detzoo_oracle._checks.verdict import TOO_LARGE, Verdict, agrees, compared, wrong
from detzoo_oracle._problem import product

if TYPE_CHECKING:
    from detzoo_oracle._checks.judge import Judge


def check_rank(judge: Judge, rank: int) -> Verdict:
    return compared(rank, judge.images.take(1)[0].echelon.rank, "independent elimination")


def check_solve(judge: Judge, solution: Any) -> Verdict:
    problem, (image,) = judge.problem, judge.images.take(1)
    rhs, rank = problem.right_hand_side(), image.echelon.rank
    columns = len(rhs[0]) if rhs else 1
    augmented = [a + b for a, b in zip(image.rows, image.of(rhs), strict=True)]
    if rank < len(rhs) and eliminate(augmented, problem.width + columns, image.modulus).rank > rank:
        return compared(solution, "inconsistent", "independent elimination")
    if rank < problem.width:
        return compared(solution, "singular", "independent elimination")
    if isinstance(solution, str):
        return wrong("the system has exactly one solution")
    if len(solution) != problem.width or any(len(row) != columns for row in solution):
        return wrong(f"it is not {problem.width} x {columns}")
    numerators, denominator = cleared(solution)
    for left, right in zip(product(problem.rows, numerators, columns), rhs, strict=True):
        if any(problem.reduce(a - denominator * b) for a, b in zip(left, right, strict=True)):
            return wrong("A x differs from b")
    return agrees("A x = b exactly")


def _same_factors(judge: Judge, factors: list[list[Any]], expected: list[list[int]]) -> Verdict:
    if list(map(len, factors)) != list(map(len, expected)):
        return wrong(f"the degrees must be {[len(factor) - 1 for factor in expected]}")
    if judge.images.take(1)[0].of(factors) != expected:
        return wrong("it differs from an independent Frobenius form modulo a prime")
    return agrees("an independent Frobenius form modulo a prime")


def check_frobenius(judge: Judge, factors: list[list[Any]]) -> Verdict:
    if judge.problem.size > LARGEST_KRYLOV:
        return TOO_LARGE
    return _same_factors(judge, factors, judge.invariant_factors())


def check_minpoly(judge: Judge, coefficients: list[Any]) -> Verdict:
    if judge.problem.size > LARGEST_KRYLOV:
        return TOO_LARGE
    return _same_factors(judge, [coefficients], judge.invariant_factors()[-1:] or [[1]])

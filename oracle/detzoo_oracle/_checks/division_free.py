"""The characteristic polynomial and the adjugate over any commutative ring, for small matrices."""

from __future__ import annotations

from operator import mul
from typing import Any

from detzoo_oracle._entries import Terms
from detzoo_oracle._problem import Problem, Rows, product


def is_practical(problem: Problem) -> bool:
    if isinstance(problem.one, Terms):
        terms = max([1, *(len(entry.terms) for row in problem.rows for entry in row)])
        return problem.size**4 * terms * (problem.size * terms) ** min(problem.one.variables, 2) < 1e7
    return problem.size <= (24 if problem.domain == "ring" else 64)


def charpoly(problem: Problem) -> list[Any]:
    """Samuelson's formula, from each leading submatrix M to the next, [[M, c], [r, a]]. Constant first."""
    rows, reduce, zero = problem.rows, problem.reduce, problem.one * 0
    leading_first = [reduce(problem.one)]
    for k, row in enumerate(rows):
        series, column = [problem.one, -row[k]], [above[k] for above in rows[:k]]
        for _ in range(k):  # 1, -a, -r c, -r M c, -r M^2 c, ...
            series.append(reduce(-sum(map(mul, row, column), zero)))
            column = [reduce(sum(map(mul, above, column), zero)) for above in rows[:k]]
        leading_first = [reduce(sum(map(mul, leading_first, series[i::-1]), zero)) for i in range(k + 2)]
    return leading_first[::-1]


def adjugate(problem: Problem, coefficients: list[Any]) -> Rows:
    """By Cayley and Hamilton, adj A = (-1)^(n-1) (c_1 + c_2 A + ... + c_n A^(n-1))."""
    n = problem.width
    total = [[problem.one * 0] * n for _ in range(n)]
    for coefficient in coefficients[:0:-1]:
        total = product(problem.rows, total, n)
        for i, row in enumerate(total):
            row[i] = row[i] + coefficient * (1 if n % 2 else -1)
            row[:] = map(problem.reduce, row)
    return total

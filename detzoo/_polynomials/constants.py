"""Linear algebra on one constant matrix, over any prime field."""

from __future__ import annotations

import numpy as np

from detzoo._polynomials.approximants import m_basis
from detzoo._polynomials.fields import Coefficients, identity, window


def rank(a: Coefficients, p: int) -> int:
    """One step of M-Basis is an elimination, and raises the degree of each pivot row."""
    return int(m_basis(a[None], 1, 0, p)[1].sum())


def inverse(a: Coefficients, p: int) -> Coefficients | None:
    """None if `a` is singular. Else the rows of `a` clear those of -I, by the multipliers a^-1."""
    n = len(a)
    basis, degrees = m_basis(np.concatenate((a[None], -identity(n, a)), axis=1), 1, 0, p)
    return window(basis, 0, 1)[0, n:, :n] if degrees[:n].all() else None

"""How other matrices reach the algorithms for a general ring."""

from detzoo._operations.operation import Reductions

REDUCTIONS: dict[str, Reductions] = {}

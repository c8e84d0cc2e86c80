"""How polynomial and symbolic matrices reach the domains that algorithms take."""

from detzoo._operations.operation import Reductions

REDUCTIONS: dict[str, Reductions] = {}

"""Determinants by elimination."""

from detzoo import Algorithm, hookimpl
from detzoo._algorithm import Lazy


@hookimpl
def detzoo_algorithms() -> list[Algorithm]:
    return [
        Algorithm(
            name="bareiss",
            operation="det",
            domains={"integer"},
            guarantee="deterministic",
            function=Lazy(f"{__name__}.bareiss", "det"),
            family="elimination",
            summary="fraction-free elimination",
            cost="n^3 products of numbers of up to n b bits",
            reference="Bareiss 1968",
            practical_size=150,
        ),
    ]

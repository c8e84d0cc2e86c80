"""Determinants from the minimal generators of projected matrix powers: Wiedemann's method and its heirs."""

from detzoo import Algorithm, hookimpl
from detzoo._algorithm import Lazy


@hookimpl
def detzoo_algorithms() -> list[Algorithm]:
    return [
        Algorithm(
            name="wiedemann",
            operation="det",
            domains={"integer", "prime-field"},
            guarantee="las-vegas",
            function=Lazy(f"{__name__}.scalar", "det"),
            family="wiedemann",
            summary="products with vectors and Berlekamp/Massey; keeps a sparse matrix sparse",
            cost="n^2 (z + n) b for z nonzero entries",
            reference="Wiedemann 1986; Turner's poster",
            practical_size=400,
            practical_bits=200_000,
        ),
        Algorithm(
            name="bsgs",
            operation="det",
            domains={"integer"},
            guarantee="las-vegas",
            function=Lazy(f"{__name__}.bsgs", "det"),
            family="wiedemann",
            summary="one exact matrix power, then giant steps for each prime",
            cost="n^3.5 b",
            reference="Turner's poster; Kaltofen 2002, section 3",
            practical_size=400,
            practical_bits=50_000,
        ),
        Algorithm(
            name="adaptive-bsgs",
            operation="det",
            domains={"integer"},
            guarantee="las-vegas",
            function=Lazy(f"{__name__}.adaptive", "det"),
            family="wiedemann",
            summary="baby steps/giant steps whose work follows the size of the determinant",
            cost="n^3 sqrt(b (b + log |det|)) without proof, n^3.5 b with it",
            reference="Kaltofen 2002, section 3",
            practical_size=400,
            practical_bits=50_000,
        ),
        Algorithm(
            name="block-bsgs",
            operation="det",
            domains={"integer"},
            guarantee="las-vegas",
            function=Lazy(f"{__name__}.block", "det"),
            family="wiedemann",
            summary="baby steps/giant steps with block projections and a matrix generator",
            cost="n^3.2 b",
            reference="Kaltofen and Villard 2004, sections 2 to 4",
            practical_size=400,
            practical_bits=50_000,
        ),
        Algorithm(
            name="block-bsgs",
            operation="charpoly",
            domains={"integer"},
            guarantee="las-vegas",
            function=Lazy(f"{__name__}.charpoly", "charpoly"),
            family="wiedemann",
            summary="the determinant of the block generator, completed by Hensel lifting",
            cost="n^(3 + 1/3) b, and a certificate if there are over n^(1/3) invariant factors",
            reference="Kaltofen and Villard 2004, section 7.2",
            practical_size=300,
            practical_bits=30_000,
        ),
    ]

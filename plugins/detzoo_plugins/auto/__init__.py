"""`auto` for the determinant and its sign: it only chooses among the other algorithms."""

from detzoo import Algorithm, hookimpl
from detzoo._algorithm import Lazy


@hookimpl
def detzoo_algorithms() -> list[Algorithm]:
    return [
        Algorithm(
            name="auto",
            operation="det",
            domains={"integer", "modular", "polynomial", "multivariate", "ring"},
            guarantee="las-vegas",
            function=Lazy(f"{__name__}.det", "det"),
            family="auto",
            summary="chooses from size, entry length, structure and cheap probes",
        ),
    ]

"""`auto` for the determinant and its sign: it only chooses among the other algorithms."""

from collections.abc import Callable
from typing import Any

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
        Algorithm(
            name="auto",
            operation="sign",
            domains={"integer"},
            guarantee="las-vegas",
            function=Lazy(f"{__name__}.sign", "sign"),
            family="auto",
            summary="the floating enclosure where it decides, else the determinant",
        ),
    ]


@hookimpl
def detzoo_tiny_det() -> Callable[[Any], int | None]:
    from detzoo_plugins.auto.tiny import tiny_det

    return tiny_det

"""The generators. Importing a module registers its families."""

from detzoo_corpus._families import (
    applications,
    degenerate,
    graphs,
    magnitudes,
    modular,
    polynomial,
    propitious,
    rings,
    spectra,
    systems,
    traps,
)

__all__ = [
    "applications",
    "degenerate",
    "graphs",
    "magnitudes",
    "modular",
    "polynomial",
    "propitious",
    "rings",
    "spectra",
    "systems",
    "traps",
]

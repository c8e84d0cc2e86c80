"""The generators. Importing a module registers its families."""

from detzoo_corpus._families import dense

__all__ = ["dense"]

"""Matrices with answers known by construction. The corpus imports nothing from detzoo.

>>> case = generate("complete-graph", 4)
>>> case.shape, case.build().answers["det"]
((4, 4), 125)
"""

from detzoo_corpus._case import TIERS, Case, explicit, generate
from detzoo_corpus._errors import CorpusError
from detzoo_corpus._family import Family, families
from detzoo_corpus._instance import Instance
from detzoo_corpus._lists import cases, find, load, save
from detzoo_corpus._rings import RingElement

__all__ = [
    "TIERS",
    "Case",
    "CorpusError",
    "Family",
    "Instance",
    "RingElement",
    "cases",
    "explicit",
    "families",
    "find",
    "generate",
    "load",
    "save",
]

"""Dense matrices."""

from detzoo_corpus._family import Made, family
from detzoo_corpus._source import Source


@family("propitious", least=0)
def random(n: int, bits: int, source: Source) -> Made:
    """Uniform signed entries: one large invariant factor, and well conditioned."""
    return Made(source.array((n, n), bits))

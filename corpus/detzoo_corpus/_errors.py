"""The corpus's one exception."""


class CorpusError(ValueError):
    """A case, a case list or a family's parameters are not valid."""

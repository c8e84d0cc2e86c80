"""The built-in algorithms. Every module here is private: choose an algorithm by its name."""

__all__: list[str] = []

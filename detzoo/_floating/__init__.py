"""Floating-point linear algebra with rigorous error terms."""

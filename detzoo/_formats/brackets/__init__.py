"""Matrices as programs print and take them: in brackets."""

"""Polynomial and polynomial-matrix arithmetic."""

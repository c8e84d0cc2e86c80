"""Polynomials in one variable with integer coefficients of any length, also modulo any integer.

A polynomial is a list of coefficients, constant term first, with no zero last; zero is the empty list.
"""

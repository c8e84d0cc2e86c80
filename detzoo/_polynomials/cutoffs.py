"""Cutoffs of the polynomial toolkit. `benchmarks/polynomial_cutoffs.py` times both sides of each."""

# A factor with at most this many coefficients is multiplied term by term, not by FFT.
SCHOOLBOOK_LENGTH = 2
# From this many multiplications in one product of spectra, BLAS beats a plain loop.
SPECTRUM_BLAS_VOLUME = 128
# PM-Basis hands orders up to this one to M-Basis, as long as order times rows stays below the width.
M_BASIS_ORDER = 128
M_BASIS_WIDTH = 512

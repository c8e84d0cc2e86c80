"""Cutoffs of the polynomial toolkit. `benchmarks/polynomial_cutoffs.py` times both sides of each."""

# Large matrices modulo large primes are multiplied term by term if a factor has at most this length.
SCHOOLBOOK_LENGTH = 8
# From this many multiplications in one product of spectra, BLAS beats a plain loop.
SPECTRUM_BLAS_VOLUME = 128
# PM-Basis hands orders up to this one to M-Basis, as long as order times rows stays below the width.
M_BASIS_ORDER = 256
M_BASIS_WIDTH = 1024
# From this many rows on, a step of M-Basis is a block elimination and a BLAS product.
M_BASIS_BLAS_ROWS = 192
# From this many coefficients on, the chirp transform evaluates a matrix faster than a table of powers.
CHIRP_LENGTH = 1024

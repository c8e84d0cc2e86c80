"""Products and elimination modulo word primes, on BLAS and compiled kernels."""

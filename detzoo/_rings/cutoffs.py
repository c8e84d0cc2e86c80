"""Where the ring arithmetic changes method."""

# Shortest series that Karatsuba's method splits: time `division-free` at n = 18 over a class of residues.
KARATSUBA_ELEMENTS = 4
# The same for sparse polynomials, which swell when it adds unlike powers: time a symbolic 5 x 5 Vandermonde.
KARATSUBA_SPARSE = 16
# The same for word residues, whose schoolbook product is one BLAS call: time `division-free` modulo 720.
KARATSUBA_RESIDUES = 96
# Leading submatrices that Berkowitz's method treats at once over residues: time it modulo 720 at n = 100.
RESIDUE_PANEL = 32
# Longest modulus, in bits, kept as residues modulo word primes: time both ways at n = 30.
WIDE_MODULUS_BITS = 1024
# Largest n for which long integers beat residues modulo many primes: time both ways with 8-bit entries.
LONG_INTEGER_SIZE = 6

"""The sizes at which these operations change method. `python benchmarks/operations.py cutoffs` times them."""

BERKOWITZ_UP_TO = 10  # order up to which charpoly and adjugate do without primes
BAREISS_UP_TO = 16  # dimension up to which rank, solve and smith do without primes
BAREISS_BITS_PER_ENTRY = 8  # they also do from entries of this many times n^2 bits
KRYLOV_FROM = 100  # order from which `krylov` beats `hessenberg`
ROWS_PER_LIFTED_COLUMN = 16  # primes beat lifting from one right-hand side for this many rows
POOL_BITS = 2**21  # longer answers would take too much of the pool of word primes, which holds 6 million bits

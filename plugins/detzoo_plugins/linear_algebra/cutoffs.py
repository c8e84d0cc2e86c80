"""The sizes at which these operations change method. `python benchmarks/operations.py` times them."""

BERKOWITZ_UP_TO = 8  # order up to which charpoly and adjugate do without primes
BAREISS_UP_TO = 12  # dimension up to which rank, solve and smith do without primes
BAREISS_BITS_PER_ENTRY = 4  # they also do from entries of this many times n^2 bits
COMMAND_WITHOUT_PRIMES_UP_TO = 40  # both limits in a command, for word entries: it saves loading the kernels
KRYLOV_FROM = 70  # order from which `krylov` beats `hessenberg`
ROWS_PER_LIFTED_COLUMN = 16  # primes beat lifting from one right-hand side for this many rows
POOL_BITS = 2**21  # longer answers would take too much of the pool of word primes, which holds 6 million bits

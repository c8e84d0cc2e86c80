"""Every size at which detzoo changes method. They affect speed alone, never an answer.

`python benchmarks/cutoffs.py` times both sides of each.
"""

# Elimination modulo a prime
LANES_UP_TO = 96  # order up to which sixteen matrices share the vector lanes
ELIMINATION_DELAY = 128  # columns gathered for one update of the trailing matrix; at most 448

# Threads
PARALLEL_FROM = 300  # order from which the floating enclosure uses several threads
PARALLEL_LIFTING_FROM = 3e8  # entries read in a step, times bits lifted, from which each side gets a thread
PARALLEL_SECONDS = 2e-3  # estimated work from which a loop over primes uses several threads

# Sparse elimination
DENSE_FROM_SHARE = 0.3  # share of the remaining vertices that the least degree must reach to turn dense
DENSE_FROM_BORDER_SHARE = 0.7  # share of the order that the dense part may reach by repairs of pivots
SPARSE_UP_TO_DENSITY = 0.1  # share of nonzero entries up to which `auto` looks for a sparse ordering
ORDERING_SHARE = 0.07  # share of the dense time that `auto` may spend on that

# `auto` for the determinant
ASSUMED_CORES = 2  # in the estimates of time, unless an executor is given
STRUCTURE_ABOVE = 6  # order above which it looks for blocks and common factors in a long job
TINY_UP_TO = 12  # order up to which plain Python integers skip the registry
TINY_BITS = 128  # ... for entries up to this length
KERNEL_LOADING_SECONDS = 0.5  # to import numba and SciPy and load the kernels
DIXON_UP_TO_SHARE = 0.3  # of the time of all primes; lifting is lost where the divisor turns out small
SPARSE_SIGN_FROM = 3000  # order from which a sparse matrix is not made dense for the sake of its sign

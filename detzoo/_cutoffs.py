"""Every size at which detzoo changes method. They affect speed alone, never an answer.

`python benchmarks/cutoffs.py` times both sides of each.
"""

# Elimination modulo a prime
LANES_UP_TO = 96  # order up to which sixteen matrices share the vector lanes
ELIMINATION_DELAY = 128  # columns gathered for one update of the trailing matrix; at most 448

# Threads
PARALLEL_FROM = 150  # order from which floating products and lifting use several threads
PARALLEL_SECONDS = 1e-3  # estimated work from which a loop over primes uses several threads

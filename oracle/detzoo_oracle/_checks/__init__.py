"""Independent checks, in plain integers. They use none of detzoo's arithmetic, primes or bounds."""

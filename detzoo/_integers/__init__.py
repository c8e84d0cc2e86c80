"""Primes, bounds, Chinese remaindering, reconstruction and lifting."""

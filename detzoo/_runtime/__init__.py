"""What surrounds a running algorithm: randomness, threads, progress and checkpoints."""

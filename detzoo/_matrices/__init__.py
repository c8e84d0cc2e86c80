"""Matrix types, and conversion from what callers pass."""

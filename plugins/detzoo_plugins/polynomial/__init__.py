"""The polynomial family."""

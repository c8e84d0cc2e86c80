"""The division_free family."""

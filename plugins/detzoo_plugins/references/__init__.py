"""The references family."""

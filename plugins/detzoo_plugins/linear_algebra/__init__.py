"""The linear_algebra family."""

"""The oracle's commands."""

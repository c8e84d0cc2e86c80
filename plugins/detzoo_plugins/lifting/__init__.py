"""The lifting family."""

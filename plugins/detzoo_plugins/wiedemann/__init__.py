"""The wiedemann family."""

"""What each operation takes and returns, and how one domain is served through another."""

"""Matrix files: one module per format, and detection."""

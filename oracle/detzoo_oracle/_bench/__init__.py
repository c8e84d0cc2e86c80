"""`detzoo bench`: races algorithms on the same matrices."""

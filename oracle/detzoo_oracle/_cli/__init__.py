"""The commands `verify`, `check` and `corpus`. `detzoo --help` imports them all, so they import on need."""

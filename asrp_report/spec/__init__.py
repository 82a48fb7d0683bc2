"""report.toml: its typed settings, and the files that it names."""

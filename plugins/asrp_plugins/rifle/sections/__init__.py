"""The plugin's chapter of the report."""

"""A composed document -> bytes, one file per format. Nothing here is imported for a JSON-only run."""
